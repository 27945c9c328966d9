-- What the commands that serve a page have in common: their flags, and how they fail.
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local system = require "vagary.core.system"

local command = {}

--- The port that is tried first.
command.port = 8642

local FLAGS = {
  { "port", { "integer", min = 0, max = 65535 } },
  { "seed", { "integer", default = 1 } },
  { "jobs", { "integer", min = 1, max = 1024 } },
}

---@param parser table
function command.add_flags(parser)
  parser:option(
    "--port",
    ("The port on 127.0.0.1; 0 is any that is free (%d)."):format(command.port)
  )
  parser:option("--seed", "The seed of new work (1).")
  parser:option("--jobs", "The cores to use (all).")
end

--- The values of the flags. It applies `--jobs`.
---@param arguments table
---@return { port: integer?, seed: integer }?
---@return string? problem
function command.read_flags(arguments)
  local flags = {}
  for _, flag in ipairs(FLAGS) do
    local name, given = flag[1], arguments[flag[1]]
    local value = given and (tonumber(given) or given) or flag[2].default
    local problem = value and check.problem(value, flag[2])
    if problem then
      return nil, ("--%s: %s"):format(name, problem)
    end
    flags[name] = value and math.tointeger(value)
  end
  context.jobs = flags.jobs or system.cores()
  return flags
end

--- Prints why a command fails, and returns its status.
---@param message string
---@param status integer
---@return integer
function command.complain(message, status)
  io.stderr:write("vagary: ", message, "\n")
  return status
end

return command
