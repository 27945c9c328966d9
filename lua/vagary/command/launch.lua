-- Joins an MPI job when the command is one of its ranks, and makes Lua's own library behave so that
-- a script written for one process does the same on every rank, and touches its files once.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"

local launch = {}

-- Where Open MPI's mpirun, a PMI launcher and Slurm's srun put the number of ranks and this one.
local LAUNCHERS = {
  { "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK" },
  { "PMI_SIZE", "PMI_RANK" },
  { "SLURM_STEP_NUM_TASKS", "SLURM_PROCID" },
}

local MISSING = "running on several ranks needs Open MPI: install it (libopenmpi-dev and "
  .. "openmpi-bin on Debian and Ubuntu), and build Vagary again"
local APART = "%d ranks were started, but MPI joined %d; start them with the mpirun of the "
  .. "Open MPI that Vagary was built with, or with srun --mpi=pmix"

---@return integer count
---@return boolean? first
local function launched()
  for _, names in ipairs(os.getenv("VAGARY_IN_RANK") and {} or LAUNCHERS) do
    local count = math.tointeger(tonumber(os.getenv(names[1]) or ""))
    if count then
      return count, (os.getenv(names[2]) or "0") == "0"
    end
  end
  return 1
end

--- Sets the context up for a job of several ranks, if this is one. If it is and cannot be joined,
--- gives false, and on the first rank the reason.
---@return boolean ok
---@return string? problem
function launch.join()
  local count, first = launched()
  if count < 2 then
    return true
  end
  local built, mpi = pcall(require, "vagary.core.mpi")
  if not built then
    local absent = mpi:find("module 'vagary.core.mpi' not found", 1, true)
    return false, first and (absent and MISSING or mpi:gsub("%s+", " ")) or nil
  end
  local ranks = require "vagary.runs.ranks"
  ranks.start(mpi)
  if ranks.count ~= count then
    mpi.finish()
    return false, first and APART:format(count, ranks.count) or nil
  end
  context.ranks, context.writes = ranks, ranks.rank == 0
  return true
end

--- A table's keys: numbers and strings in order, then the rest.
---@param subject table
---@return any[]
local function ordered_keys(subject)
  local groups = { number = {}, string = {}, other = {} }
  for key in next, subject do
    table.insert(groups[type(key)] or groups.other, key)
  end
  local keys = groups.number
  table.sort(keys)
  table.sort(groups.string)
  table.move(groups.string, 1, #groups.string, #keys + 1, keys)
  return table.move(groups.other, 1, #groups.other, #keys + 1, keys)
end

--- `pairs` has another order in each process, which would pair one rank's runs with another's.
---@param plain function
---@return function
local function ordered_pairs(plain)
  return function(subject)
    local caller = not context.in_run and type(subject) == "table" and debug.getinfo(2, "S")
    if
      not caller
      or caller.source:find(errors.library, 1, true) == 1
      or (debug.getmetatable(subject) or {}).__pairs
    then
      return plain(subject)
    end
    local keys, at = ordered_keys(subject), 0
    local function following()
      repeat
        at = at + 1
      until keys[at] == nil or rawget(subject, keys[at]) ~= nil
      return keys[at], rawget(subject, keys[at])
    end
    return following, subject, nil
  end
end

--- Has `instead(plain, ...)` stand in for a function wherever files are left to the first rank.
---@param library table
---@param name string
---@param instead function
local function divert(library, name, instead)
  local plain = library[name]
  library[name] = function(...)
    if context.writes then
      return plain(...)
    end
    return instead(plain, ...)
  end
end

--- The file may be one that the first rank is about to write.
---@param plain function
---@param ... any
---@return any ...
local function read_later(plain, ...)
  context.ranks.catch_up()
  return plain(...)
end

local function leave_files_to_first()
  divert(io, "open", function(plain, path, mode)
    if type(mode) == "string" and mode:find("^[wa]") then
      return plain("/dev/null", mode)
    end
    return read_later(plain, path, mode)
  end)
  divert(io, "output", function(plain, file)
    return plain(type(file) == "string" and "/dev/null" or file)
  end)
  divert(io, "lines", read_later)
  for _, name in ipairs { "remove", "rename" } do
    divert(os, name, function()
      return true
    end)
  end
end

--- Readies this Lua state for a script that every rank runs.
---@param conclude fun(status: integer, message?: string): integer ends this rank's part in the job
---@return table ending for a `<close>` variable that lasts as long as the script
function launch.adapt(conclude)
  rawset(_G, "pairs", ordered_pairs(pairs))
  local exit = os.exit
  rawset(os, "exit", function(code)
    local status = code == false and 1 or math.tointeger(code) or 0
    exit(context.in_run and status or conclude(status & 255))
  end)
  if not context.writes then
    leave_files_to_first()
  end
  return errors.finally(function()
    rawset(os, "exit", exit)
  end)
end

return launch
