-- Forked workers that are given runs one at a time, for a caller with other things to attend to.
local child = require "vagary.runs.child"
local errors = require "vagary.util.errors"
local worker = require "vagary.core.worker"

---@class vagary.runs.Pool
---@field attempt fun(i: integer, task?: string): string
---@field title fun(i: integer): string
---@field idle userdata[]
---@field busy userdata[]
---@field running table<userdata, integer>
local Pool = {}
Pool.__index = Pool

-- A request holds the number of a run, and any task that goes with it.
local REQUEST = "<i8s8"

-- An idle worker has this many seconds to end the programs that it has started.
local TIME_TO_LEAVE = 3

---@param i integer
---@return string
local function plain_title(i)
  return ("run %d"):format(i)
end

--- A pool, to be held in a `<close>` variable.
---@param attempt fun(i: integer, task?: string): string does a run, in a worker
---@param title? fun(i: integer): string what an error calls a run
---@return vagary.runs.Pool
function Pool.new(attempt, title)
  local pool = { attempt = attempt, title = title or plain_title }
  pool.idle, pool.busy, pool.running = {}, {}, {}
  return setmetatable(pool, Pool)
end

--- A worker's life: it does runs until it is sent an empty message.
---@param pool vagary.runs.Pool
---@param parent userdata
local function serve(pool, parent)
  for request in parent.receive, parent do
    if request == "" then
      break
    end
    local i, task = REQUEST:unpack(request)
    local reply = pool.attempt(i, task ~= "" and task or nil)
    worker.flush()
    parent:send(reply)
  end
  child.close_all()
end

--- Hands a run to an idle worker, or to a new one.
---@param i integer
---@param task? string what the worker needs to know that it did not when it was forked
function Pool:give(i, task)
  local one = table.remove(self.idle)
    or worker.spawn(function(parent)
      serve(self, parent)
    end)
  self.busy[#self.busy + 1], self.running[one] = one, i
  one:send(REQUEST:pack(i, task or ""))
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
  local reply = one:receive()
    or errors.raise("the worker doing %s died: %s", self.title(self.running[one]), one:close())
  self.idle[#self.idle + 1] = one
  return reply
end

--- Ends every worker: the idle in good order, and the busy at once. The pool may be used again.
function Pool:close()
  local idle, all = self.idle, self.running
  self.idle, self.busy, self.running = {}, {}, {}
  local _ <close> = errors.finally(function()
    for one in pairs(all) do
      one:close()
    end
  end)
  for _, one in ipairs(idle) do
    one:send("")
  end
  for _, one in ipairs(idle) do
    worker.wait({ one }, TIME_TO_LEAVE)
  end
end

Pool.__close = Pool.close

return Pool
