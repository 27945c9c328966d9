-- Gets runs done: in this process, on forked workers, or on MPI ranks.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"
local worker = require "vagary.core.worker"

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

---@param batch vagary.runs.Batch
---@return userdata
local function start_worker(batch)
  return worker.spawn(function(parent)
    for request in parent.receive, parent do
      local reply = attempt(batch, tonumber(request) --[[@as integer]])
      worker.flush()
      parent:send(reply)
    end
  end)
end

--- Hands each worker its next run as soon as it reports. All of them end when this returns.
---@param batch vagary.runs.Batch
local function on_workers(batch)
  local all, busy, running, given = {}, {}, {}, 0
  local _ <close> = errors.finally(function()
    for _, one in ipairs(all) do
      one:close()
    end
  end)
  local function employ(one)
    if given < #batch.pending then
      given = given + 1
      busy[#busy + 1], running[one] = one, batch.pending[given]
      one:send(tostring(running[one]))
    end
  end
  for i = 1, math.min(batch.jobs, #batch.pending) do
    all[i] = start_worker(batch)
    employ(all[i])
  end
  while busy[1] do
    local ready = worker.wait(busy, 0.25)
    if ready then
      local one = table.remove(busy, ready)
      local reply = one:receive()
      if not reply then
        errors.raise("the worker doing run %d died: %s", running[one], one:close())
      end
      employ(one)
      accept(batch, reply)
    end
    progress.refresh()
  end
end

---@param batch vagary.runs.Batch
return function(batch)
  if context.ranks and not context.in_run then
    context.ranks.spread(batch, attempt, accept)
  elseif batch.jobs > 1 and #batch.pending > 1 then
    on_workers(batch)
  else
    for _, i in ipairs(batch.pending) do
      accept(batch, attempt(batch, i))
    end
  end
end
