-- Reads an entry, runs it and prints its values, until the input ends.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local pretty = require "vagary.command.show.pretty"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"
local terminal = require "vagary.core.terminal"

local repl = {}

--- An entry that starts with `local` loses the word, or its variables would end with the entry.
---@param entry string
---@return string
local function lasting(entry)
  local rest = entry:match("^%s*local%s+(.*)")
  local names = rest and rest:match("^[%w_%s,]*")
  if rest and (rest:find("^function%s") or rest:find("^=", #names + 1)) then
    return rest
  end
  return names == rest and rest and load("local " .. rest) and rest .. " = nil" or entry
end

--- An entry as an expression if it is one, or else as statements.
---@param entry string
---@return function? chunk
---@return string? problem
---@return boolean? unfinished whether more lines could make it whole
local function compile(entry)
  -- The variable rules out a tail call, which would leave an error with no line to point at.
  local chunk, as_expression = load("local __ <close>; return " .. entry, "=input", "t")
  if chunk then
    return chunk
  end
  local statements, problem = load(lasting(entry), "=input", "t")
  if statements then
    return statements
  end
  return nil, problem, (problem:find("<eof>$") or as_expression:find("<eof>$")) ~= nil
end

---@param ... any
local function print_values(...)
  local values, width = table.pack(...), screen.current().columns
  if values.n > 0 then
    rawset(_G, "_", values[1])
    for i = 1, values.n do
      values[i] = pretty.text(values[i], width)
    end
    io.stdout:write(table.concat(values, "\t"), "\n")
  end
end

--- An error's text, with its traceback only where that adds to the first line.
---@param problem any
---@return string
local function explained(problem)
  local text = type(problem) == "string" and problem or pretty.text(problem, 80)
  return (text:gsub("\n\tinput:%d+: in function 'chunk'$", ""):gsub("\nstack traceback:$", ""))
end

---@param message string
local function complain(message)
  io.stdout:flush()
  io.stderr:write(pretty.harmless(message), "\n")
end

--- Runs an entry and prints its values.
---@param chunk function
---@return "done"|"failed"|"interrupted"
local function run(chunk)
  local before = tables.merge(context)
  local outcome, problem = terminal.call(function()
    print_values(chunk())
  end, errors.trace)
  if outcome == "interrupted" then
    -- A second Ctrl-C may have cut short the tidying after the first.
    for key in pairs(tables.merge(context, before)) do
      context[key] = before[key]
    end
    collectgarbage()
    complain("")
    io.stderr:write(screen.current().color == "none" and "" or screen.reset, "interrupted\n")
  elseif outcome == "failed" then
    complain(explained(problem))
  end
  return outcome
end

--- A function that gives a line at a time. Text that is pasted arrives whole; an indented line
--- stays with the line above.
---@param source vagary.repl.Input
---@return fun(so_far: string): string|false|nil
local function line_reader(source)
  local pasted
  return function(so_far)
    local text = pasted or source.read(so_far == "" and "> " or ">> ", so_far)
    local line, rest = (text or ""):match("^(.-)\n(%S.*)$")
    pasted = rest
    return line or text
  end
end

--- The loop. Gives the exit status: from a pipe, 1 if any entry failed.
---@param source vagary.repl.Input
---@return integer status
function repl.loop(source)
  local next_line, so_far, failed = line_reader(source), "", false
  while true do
    local line = next_line(so_far)
    local entry = so_far .. (line or "")
    local chunk, problem, unfinished = compile(entry)
    so_far = line and unfinished and entry .. "\n" or ""
    if not line and source.interactive then
      io.stdout:write("\n")
    end
    if line ~= false and so_far == "" and entry:find("%S") then
      source.remember((entry:gsub("%s+$", "")))
      local outcome = chunk and run(chunk) or complain(problem --[[@as string]])
      failed = failed or outcome ~= "done"
      line = (outcome ~= "interrupted" or source.interactive) and line or nil
    end
    if line == nil then
      return failed and not source.interactive and 1 or 0
    end
  end
end

return repl
