-- vagary run
local Session = require "vagary.experiment.session"
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local parameters = require "vagary.experiment.parameters"
local progress = require "vagary.util.progress"
local scripts = require "vagary.command.scripts"
local system = require "vagary.core.system"

local run = { summary = "Run a built-in experiment, or any Lua script." }

local USAGE = "vagary run %s [key=value ...] [--out DIR] [--seed N] [--jobs N] [--resume]"
local FLAGS = [[
Options:
  --out DIR                 the folder to write; out/NAME, or out/NAME-2 if that is taken
  --seed N                  the seed of all that is random (1)
  --jobs N                  the cores to use (all); the results are the same for any number
  --resume                  go on with the folder's unfinished work, or extend it
  --edited                  with --resume: the script has changed, but its finished work holds
]]

---@param command table
function run.configure(command)
  command:add_help(false)
  command:argument("script"):args("?")
  command:argument("words"):args("*")
  command:option("--out")
  command:option("--seed")
  command:option("--jobs")
  command:flag("--resume")
  command:flag("--edited")
  command:flag("-h --help")
end

---@param message any
---@param status integer
---@return integer
local function complain(message, status)
  io.stderr:write("vagary: ", tostring(message), "\n")
  return status
end

---@param word? string
---@param script? vagary.command.Script
---@return integer status
local function help(word, script)
  local found, problem = { described = {}, declared = {} }, nil
  if script then
    found, problem = scripts.describe(script)
  end
  if not found then
    return complain(problem, 1)
  end
  io.write("Usage: ", USAGE:format(word or "NAME|FILE.lua"), "\n\n")
  io.write(found.described.summary or run.summary, "\n\n")
  if found.declared[1] then
    io.write("Parameters:\n", parameters.help(found.declared), "\n")
  end
  io.write(FLAGS)
  return 0
end

--- Sets the seed and jobs from the flags.
---@param arguments table
---@return string? problem
local function apply_flags(arguments)
  local rules = { seed = { "integer" }, jobs = { "integer", min = 1, max = 1024 } }
  context.jobs = math.min(system.cores(), 1024)
  for _, flag in ipairs { "seed", "jobs" } do
    local value = arguments[flag] and (tonumber(arguments[flag]) or arguments[flag])
      or context[flag]
    local problem = check.problem(value, rules[flag])
    if problem then
      return ("--%s: %s"):format(flag, problem)
    end
    context[flag] = math.tointeger(value)
  end
  return arguments.out == "" and "--out: expected the name of a folder" or nil
end

--- Runs the script, and finishes its experiment if it has one.
---@param script vagary.command.Script
---@param session vagary.experiment.Session
local function perform(script, session)
  local folder = (script.path:match("^(.*)/") or "."):gsub("[?;]", "")
  package.path = ("%s;%s/?.lua;%s/?/init.lua"):format(package.path, folder, folder)
  math.randomseed(context.seed)
  rawset(_G, "arg", { [0] = script.path })
  script.chunk()
  if session.experiment then
    local page = session.experiment:finish()
    progress.say("Done in " .. format.duration(system.clock() - session.began))
    if context.writes then
      print("Report: " .. page)
    end
  elseif session.words[1] then
    Session.refuse(select(2, parameters.parse({}, session.words)))
  end
end

--- What to print for a failure, and the exit status.
---@param problem any
---@param session vagary.experiment.Session
---@return string
---@return integer
local function explain(problem, session)
  if type(problem) == "string" and problem:find("^[^\n]*interrupted!") then
    local advice = "; to go on, give the same command with --resume --out "
      .. tostring(session.path)
    return "interrupted" .. (session.path and advice or ""), 130
  end
  return tostring(problem), 1
end

---@param arguments table
---@return integer status
function run.run(arguments)
  local script, problem
  if arguments.script then
    script, problem = scripts.load(arguments.script)
  end
  if arguments.help and not problem then
    return help(arguments.script, script)
  elseif not script then
    return complain(problem or "which script? " .. USAGE:format("NAME|FILE.lua"), 2)
  end
  problem = apply_flags(arguments)
    or not script.declares and select(2, parameters.parse({}, arguments.words))
  if problem then
    return complain(problem, 2)
  end
  local session = Session.new {
    name = script.name,
    script = script.path,
    words = arguments.words,
    out = arguments.out and arguments.out:gsub("(.)/+$", "%1"),
    resume = arguments.resume,
    edited = arguments.edited,
  }
  context.session, context.progress = session, true
  local ok, failure = xpcall(perform, errors.trace, script, session)
  session:close()
  return ok and 0 or complain(explain(failure, session))
end

return run
