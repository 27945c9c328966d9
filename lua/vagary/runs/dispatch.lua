-- Gets runs done: in this process, on forked workers, or on MPI ranks.
local Pool = require "vagary.runs.worker_pool"
local Warnings = require "vagary.runs.warnings"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"

local dispatch = {}

--- Does a run. A worker that was forked before the batch was made is told the run's task.
---@alias vagary.runs.Perform fun(i: integer, task?: string): string, string?

---@class vagary.runs.Batch
---@field name string
---@field jobs integer
---@field pending integer[] the numbers of the runs to do
---@field perform? vagary.runs.Perform needed unless there is a pool
---@field pool? vagary.runs.Pool from `dispatch.pool`: workers that are kept for later batches
---@field task? fun(i: integer): string? what such a worker must be told
---@field title? fun(i: integer): string what errors and warnings call a run
---@field deadline? number a time on the clock, after which forked workers begin no more runs
---@field deliver fun(i: integer, result: string, searches: string)
---@field warnings? vagary.runs.Warnings those of the runs that have replied; `dispatch` sets it

-- A reply holds whether the run succeeded, its number, its result or error, its searches and its
-- warnings.
local REPLY = "<Bi8s8s8s8"

--- Does a run, and gives the outcome as a message.
---@param perform vagary.runs.Perform
---@param i integer
---@param task? string
---@return string
local function attempt(perform, i, task)
  local warnings = Warnings.new()
  local _ <close> = context.within {
    on_warning = function(text, kind)
      warnings:note(i, text, kind)
    end,
  }
  local ok, result, searches = xpcall(perform, function(problem)
    return errors.trace(tostring(problem))
  end, i, task)
  return REPLY:pack(ok and 1 or 0, i, result, searches or "", warnings:encode())
end

--- Takes the warnings in a message, and then delivers its result or raises its error.
---@param batch vagary.runs.Batch
---@param reply string
local function accept(batch, reply)
  local ok, i, result, searches, warnings = REPLY:unpack(reply)
  batch.warnings:merge(warnings)
  if ok == 0 then
    error(("%s failed: %s"):format(batch.title(i), result), 0)
  end
  batch.deliver(i, result, searches)
end

--- Hands each worker its next run as soon as it reports.
---@param batch vagary.runs.Batch
---@param pool vagary.runs.Pool
local function on_workers(batch, pool)
  local pending, given = batch.pending, 0
  repeat
    local reply = pool:take(0.25)
    local is_late = given > 0 and batch.deadline and system.clock() >= batch.deadline
    while #pool.busy < batch.jobs and given < #pending and not is_late do
      given = given + 1
      pool:give(pending[given], batch.task(pending[given]))
    end
    if reply then
      accept(batch, reply)
    end
    progress.refresh()
  until not pool.busy[1]
end

--- Workers for several batches. None is forked until it is needed.
---@param perform vagary.runs.Perform
---@param title? fun(i: integer): string
---@return vagary.runs.Pool
function dispatch.pool(perform, title)
  return Pool.new(function(i, task)
    return attempt(perform, i, task)
  end, title)
end

--- Gets a batch done, and then reports its warnings, even if a run has failed. The workers end when
--- this returns, unless they are the batch's own pool and nothing has gone wrong.
---@param batch vagary.runs.Batch
function dispatch.batch(batch)
  local label = batch.name == "run" and "" or (" (%s)"):format(batch.name)
  batch.title = batch.title or function(i)
    return ("run %d%s"):format(i, label)
  end
  batch.task = batch.task or function() end
  batch.warnings = Warnings.new()
  local pool = batch.pool or dispatch.pool(batch.perform)
  local _ <close> = errors.finally(function(_, problem)
    if problem ~= nil or not batch.pool then
      pool:close()
    end
    batch.warnings:report(batch.title)
  end)
  if context.ranks and not context.in_run then
    context.ranks.dispatch(batch, pool, accept)
  elseif batch.jobs > 1 and (#batch.pending > 1 or batch.pool) then
    on_workers(batch, pool)
  else
    for _, i in ipairs(batch.pending) do
      accept(batch, pool.attempt(i))
    end
  end
end

return dispatch
