-- Gets runs done: in this process, on forked workers, or on MPI ranks.
local Pool = require "vagary.runs.worker_pool"
local Warnings = require "vagary.runs.warnings"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"

---@class vagary.runs.Batch
---@field name string
---@field jobs integer
---@field pending integer[] the numbers of the runs to do
---@field perform fun(i: integer): string, string
---@field deliver fun(i: integer, result: string, searches: string)
---@field warnings? vagary.runs.Warnings those of the runs that have replied; `dispatch` sets it

-- A reply holds whether the run succeeded, its number, its result or error, its searches and its
-- warnings.
local REPLY = "<Bi8s8s8s8"

--- What errors and warnings call a run.
---@param batch vagary.runs.Batch
---@param i integer
---@return string
local function title(batch, i)
  local label = batch.name == "run" and "" or (" (%s)"):format(batch.name)
  return ("run %d%s"):format(i, label)
end

--- Does a run, and gives the outcome as a message.
---@param batch vagary.runs.Batch
---@param i integer
---@return string
local function attempt(batch, i)
  local warnings = Warnings.new()
  local _ <close> = context.within {
    on_warning = function(text, kind)
      warnings:note(i, text, kind)
    end,
  }
  local ok, result, searches = xpcall(batch.perform, function(problem)
    return errors.trace(tostring(problem))
  end, i)
  return REPLY:pack(ok and 1 or 0, i, result, searches or "", warnings:encode())
end

--- Takes the warnings in a message, and then delivers its result or raises its error.
---@param batch vagary.runs.Batch
---@param reply string
local function accept(batch, reply)
  local ok, i, result, searches, warnings = REPLY:unpack(reply)
  batch.warnings:merge(warnings)
  if ok == 0 then
    error(("%s failed: %s"):format(title(batch, i), result), 0)
  end
  batch.deliver(i, result, searches)
end

--- Hands each worker its next run as soon as it reports. All of them end when this returns.
---@param batch vagary.runs.Batch
local function on_workers(batch)
  local pool <close> = Pool.new(function(i)
    return attempt(batch, i)
  end)
  local pending, given = batch.pending, 0
  repeat
    local reply = pool:take(0.25)
    while #pool.busy < batch.jobs and given < #pending do
      given = given + 1
      pool:give(pending[given])
    end
    if reply then
      accept(batch, reply)
    end
    progress.refresh()
  until not pool.busy[1]
end

--- Gets a batch done, and then reports its warnings, even if a run has failed.
---@param batch vagary.runs.Batch
return function(batch)
  batch.warnings = Warnings.new()
  local _ <close> = errors.finally(function()
    batch.warnings:report(function(i)
      return title(batch, i)
    end)
  end)
  if context.ranks and not context.in_run then
    context.ranks.dispatch(batch, attempt, accept)
  elseif batch.jobs > 1 and #batch.pending > 1 then
    on_workers(batch)
  else
    for _, i in ipairs(batch.pending) do
      accept(batch, attempt(batch, i))
    end
  end
end
