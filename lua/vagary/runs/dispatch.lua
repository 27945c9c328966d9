-- Gets runs done: in this process, on forked workers, or on MPI ranks.
local Pool = require "vagary.runs.worker_pool"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"

---@class vagary.runs.Batch
---@field name string
---@field jobs integer
---@field pending integer[] the numbers of the runs to do
---@field perform fun(i: integer): string, string
---@field deliver fun(i: integer, result: string, searches: string)

local REPLY = "<Bi8s8s8" -- whether it succeeded, the run, its result or error, its searches

--- Does a run, and gives the outcome as a message.
---@param batch vagary.runs.Batch
---@param i integer
---@return string
local function attempt(batch, i)
  local ok, result, searches = xpcall(batch.perform, function(problem)
    return errors.trace(tostring(problem))
  end, i)
  return REPLY:pack(ok and 1 or 0, i, result, searches or "")
end

--- Delivers the result in a message, or raises its error.
---@param batch vagary.runs.Batch
---@param reply string
local function accept(batch, reply)
  local ok, i, result, searches = REPLY:unpack(reply)
  if ok == 0 then
    local label = batch.name == "run" and "" or (" (%s)"):format(batch.name)
    error(("run %d%s failed: %s"):format(i, label, result), 0)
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

---@param batch vagary.runs.Batch
return function(batch)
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
