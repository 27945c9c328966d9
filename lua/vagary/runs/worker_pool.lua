-- Forked workers that are given runs one at a time, for a caller with other things to attend to.
local errors = require "vagary.util.errors"
local worker = require "vagary.core.worker"

---@class vagary.runs.Pool
---@field attempt fun(i: integer): string
---@field idle userdata[]
---@field busy userdata[]
---@field running table<userdata, integer>
local Pool = {}
Pool.__index = Pool

--- A pool, to be held in a `<close>` variable.
---@param attempt fun(i: integer): string does a run, in a worker
---@return vagary.runs.Pool
function Pool.new(attempt)
  return setmetatable({ attempt = attempt, idle = {}, busy = {}, running = {} }, Pool)
end

--- Hands a run to an idle worker, or to a new one.
---@param i integer
function Pool:give(i)
  local one = table.remove(self.idle)
    or worker.spawn(function(parent)
      for request in parent.receive, parent do
        local reply = self.attempt(tonumber(request) --[[@as integer]])
        worker.flush()
        parent:send(reply)
      end
    end)
  self.busy[#self.busy + 1], self.running[one] = one, i
  one:send(tostring(i))
end

--- The reply of a run that has ended, if one does within the time.
---@param seconds number
---@return string?
function Pool:take(seconds)
  local ready = self.busy[1] and worker.wait(self.busy, seconds)
  if not ready then
    return nil
  end
  local one = table.remove(self.busy, ready)
  self.idle[#self.idle + 1] = one
  return one:receive()
    or errors.raise("the worker doing run %d died: %s", self.running[one], one:close())
end

function Pool:__close()
  for one in pairs(self.running) do
    one:close()
  end
end

return Pool
