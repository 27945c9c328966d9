-- vagary run
local SearchRecords = require "vagary.runs.search_records"
local Session = require "vagary.experiment.session"
local context = require "vagary.util.context"
local converters = require "vagary.command.converters"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local launch = require "vagary.command.launch"
local holdings = require "vagary.runs.holdings"
local loaded_files = require "vagary.runs.loaded_files"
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
  --jobs N                  the cores to use (all, or 1 a rank); the results do not depend on it
  --resume                  go on with the folder's unfinished work, or extend it
  --edited                  with --resume: the script has changed, but its finished work holds
]]

---@param command table
function run.configure(command)
  command:add_help(false)
  command:argument("script"):args("?"):convert(converters.path())
  command:argument("words"):args("*")
  command:option("--out"):convert(converters.path("--out"))
  command:option("--seed"):convert(converters.integer("--seed"))
  command:option("--jobs"):convert(converters.integer("--jobs", 1, 1024))
  command:flag("--resume")
  command:flag("--edited")
  command:flag("-h --help")
end

--- Prints the message, if any, and ends this process's part in an MPI job, if any.
---@param status integer
---@param message? string
---@return integer status
local function conclude(status, message)
  local ranks = context.ranks
  if ranks and status == 0 then
    local ok, problem = pcall(ranks.finish)
    status, message = ok and 0 or 1, problem
  end
  if message then
    io.stderr:write("vagary: ", message, "\n")
  end
  if ranks and status ~= 0 then
    ranks.fail(message or ("the script exited with status %d"):format(status), status)
  end
  return status
end

---@param word? string
---@param script? vagary.command.Script
---@return integer status
---@return string? message
local function help(word, script)
  local found, problem = { described = {}, declared = {} }, nil
  if script then
    found, problem = scripts.describe(script)
  end
  if not found then
    return 1, problem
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
local function apply_flags(arguments)
  context.jobs = context.ranks and 1 or math.min(system.cores(), 1024)
  context.seed, context.jobs = arguments.seed or context.seed, arguments.jobs or context.jobs
end

--- Runs the script, and finishes its experiment if it has one.
---@param script vagary.command.Script
---@param session vagary.experiment.Session
local function perform(script, session)
  scripts.prepare(script.path)
  -- An experiment's folder is not known until it is declared.
  context.search_records = not script.declares and SearchRecords.new("script")
  loaded_files.watch()
  holdings.watch()
  script.chunk()
  if session.experiment then
    local page = session.experiment:finish()
    progress.say("Done in " .. format.duration(system.clock() - session.began))
    if context.writes then
      print("Report: " .. page)
    end
  elseif session.words[1] then
    Session.refuse(select(2, parameters.parse({}, session.words)))
  elseif not session.out and context.search_records then
    context.search_records:discard() -- a plain script that ends leaves no folder unasked
  end
end

--- The exit status for a failure, and what to print.
---@param problem any
---@param session vagary.experiment.Session
---@return integer
---@return string
local function explain(problem, session)
  if errors.is_interrupt(problem) then
    local advice = "; to go on, give the same command with --resume --out "
      .. tostring(session.path)
    return 130, "interrupted" .. (session.path and advice or "")
  end
  return 1, tostring(problem)
end

---@param arguments table
---@return integer status
---@return string? message
local function execute(arguments)
  local script, problem
  if arguments.script then
    script, problem = scripts.load(arguments.script)
  end
  if arguments.help and not problem then
    return help(arguments.script, script)
  elseif not script then
    return 2, problem or "which script? " .. USAGE:format("NAME|FILE.lua")
  end
  apply_flags(arguments)
  problem = not script.declares and select(2, parameters.parse({}, arguments.words))
  if problem then
    return 2, problem
  end
  local session = Session.new {
    name = script.name,
    script = script.path,
    words = arguments.words,
    out = arguments.out and arguments.out:gsub("(.)/+$", "%1"),
    resume = arguments.resume,
    edited = arguments.edited,
  }
  context.session, context.progress = session, context.writes
  launch.adapt(script.chunk, conclude)
  local ok, failure = xpcall(perform, errors.trace, script, session)
  session:close()
  if not ok then
    return explain(failure, session)
  end
  return 0
end

---@param arguments table
---@return integer status
function run.run(arguments)
  local joined, problem = launch.join(arguments)
  if not joined then -- if the others failed too, the launcher might end the first unheard
    return conclude(problem and 1 or 0, problem)
  end
  return conclude(execute(arguments))
end

return run
