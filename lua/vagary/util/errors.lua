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
    return tostring(value)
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
