-- Errors that point at the user's own line, however deep in the library they are raised.
local errors = {}

--- How the name of every source file of the library starts, as `debug.getinfo` gives it.
errors.library = debug.getinfo(1, "S").source:gsub("util/errors%.lua$", "")

--- "file:line: " for the nearest caller outside the library, or "".
---@return string
function errors.user_position()
  for level = 2, math.maxinteger do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      break
    elseif frame.currentline > 0 and frame.source:sub(1, #errors.library) ~= errors.library then
      local file = frame.source:match("^@(.*)") or frame.short_src
      return ("%s:%d: "):format(file, frame.currentline)
    end
  end
  return ""
end

debug.getregistry()["vagary:position"] = errors.user_position -- for errors raised in C

--- Where a function that the user wrote is defined, as "file:line". There is no such place for one
--- of the library's own functions.
---@param source? function
---@return string?
function errors.place_of(source)
  if type(source) ~= "function" then
    return nil
  end
  local info = debug.getinfo(source, "S")
  local is_ours = info.what == "C" or info.source:find(errors.library, 1, true) == 1
  if is_ours then
    return nil
  end
  return ("%s:%d"):format(info.short_src, info.linedefined)
end

--- A handler for `xpcall` that adds the traceback to a message, unless it has one. Frames of the
--- library are left out, except the one that failed.
---@param message any
---@return any
function errors.trace(message)
  if type(message) ~= "string" or message:find("\nstack traceback:", 1, true) then
    return message
  end
  local lines = { message, "stack traceback:" }
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sln")
    if not frame then
      break
    end
    local ours = frame.source:sub(1, #errors.library) == errors.library
    if frame.currentline > 0 and (not ours or level == 2) and #lines < 24 then
      local what = frame.name and frame.name ~= "?" and ("function '%s'"):format(frame.name)
        or frame.what == "main" and "main chunk"
        or ("function <%s:%d>"):format(frame.short_src, frame.linedefined)
      local file = frame.source:match("^@(.*)") or frame.short_src
      lines[#lines + 1] = ("\t%s:%d: in %s"):format(file, frame.currentline, what)
    end
  end
  return #lines > 2 and table.concat(lines, "\n") or message
end

--- Calls a function; an error comes out with the traceback of where it was raised, even to `pcall`.
---@generic T
---@param action fun(...): T
---@param ... any
---@return T
function errors.traced(action, ...)
  local ok, result = xpcall(action, errors.trace, ...)
  if not ok then
    error(result, 0)
  end
  return result
end

--- An error's message without the place in the source.
---@param problem any
---@return string
function errors.without_place(problem)
  return (tostring(problem):gsub('^[^\n"]-%.lua:%d+: ', ""))
end

--- Whether an error is what Ctrl-C raises.
---@param problem any
---@return boolean
function errors.is_interrupt(problem)
  return type(problem) == "string" and problem:find("^[^\n]*interrupted!") ~= nil
end

--- Raises a caught error again if it came from outside the work that was tried: from Ctrl-C, or
--- from a lack of memory.
---@param problem any
function errors.pass_on_if_outside(problem)
  local lacks_memory = type(problem) == "string" and problem:find("^[^\n]*not enough memory")
  if lacks_memory or errors.is_interrupt(problem) then
    error(problem, 0)
  end
end

--- A value for a `<close>` variable that calls a function when the variable goes.
---@param action fun(_: table, problem: any)
---@return table
function errors.finally(action)
  return setmetatable({}, { __close = action })
end

--- Raises a formatted error at the user's line.
---@param format string
---@param ... any
function errors.raise(format, ...)
  error(errors.user_position() .. format:format(...), 0)
end

--- A short account of a value, for the "got" of an error.
---@param value any
---@return string
function errors.describe(value)
  local kind = type(value)
  if kind == "string" then
    local short = #value > 60 and value:sub(1, 57):gsub("[\128-\255]+$", "") .. "..." or value
    return (("%q"):format(short):gsub("\\\n", "\\n"))
  elseif kind == "number" and value ~= value then
    return "NaN"
  elseif kind == "number" or kind == "boolean" or kind == "nil" then
    return (tostring(value):gsub(",", ".")) -- a locale may write a decimal comma
  end
  local metatable = debug.getmetatable(value)
  return "a " .. tostring(metatable and metatable.__name or kind)
end

--- Raises "NAME: expected EXPECTED, got VALUE".
---@param name string
---@param expected string
---@param value any
function errors.expected(name, expected, value)
  errors.raise("%s: expected %s, got %s", name, expected, errors.describe(value))
end

return errors
