-- The ranks of an MPI job. Each runs the whole script. The first leads: it writes, hands out runs,
-- and reports any rank's failure. At each step that they take together it tells the others which
-- step it has come to, so a script that goes different ways on two ranks fails and never hangs.
--
--   first to other:  step(description)  run(i)  values  stop(error)  leave
--   other to first:  ready(step, jobs)  reply(step, bytes)  failed(message)  ended
local Mailbox = require "vagary.runs.rank_messages"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local worker = require "vagary.core.worker"

local FAN = 4 -- shared values go down a tree, in which each rank passes them to this many
local FEW = 16 -- with more ranks than this, the first only hands out runs and records them
local END = "the end of the script"

---@class vagary.runs.Ranks
---@field rank integer this one, from 0
---@field count integer
local ranks = {}

local mpi, mailbox ---@type table, vagary.runs.Mailbox
local step, unfinished, failure = 0, false, nil

---@param module table `vagary.core.mpi`
function ranks.start(module)
  mpi, mailbox = module, Mailbox.new(module)
  ranks.rank, ranks.count = mpi.start()
  if ranks.rank > 0 then
    mpi.mute(true)
  end
end

--- On the first rank: a message from another, if one has come. A failure is raised from then on.
---@return table?
local function hear()
  local message = not failure and mailbox:take() or nil
  if message and message[1] == "failed" then
    failure = ("rank %d: %s"):format(message.from, message[2])
  end
  return failure and error(failure, 0) or message
end

--- On the other ranks: the first's next order, if it has come. Its error is raised here too.
---@return table?
local function order()
  local message = mailbox:take(0)
  if message and message[1] == "stop" then
    unfinished = false
    error(message[2], 0)
  end
  return message
end

local function flush()
  mailbox:await(function()
    local _ = ranks.rank == 0 and hear()
    return mailbox:sent()
  end)
end

---@param ... any
local function tell_others(...)
  mailbox:send(1, ranks.count - 1, ...)
end

--- Called when a step is left. An error in it on the first rank is passed on, so that a script that
--- catches it does so on every rank. One of another rank's own ends the job.
---@param problem any
local function close_step(_, problem)
  if unfinished and ranks.rank == 0 then
    tell_others("stop", tostring(problem))
  elseif unfinished then
    ranks.fail(tostring(problem), 1)
  end
end

--- Begins a step that all the ranks take, and gives a value for a `<close>` variable.
---@param description string
---@return table
local function begin(description)
  step, unfinished = step + 1, true
  if ranks.rank == 0 then
    tell_others("step", description)
  end
  local theirs = ranks.rank == 0 and description or mailbox:await(order)[2]
  if theirs ~= description then
    local text = "the script went different ways: this rank came to %s, and the first to %s"
    ranks.fail(errors.user_position() .. text:format(description, theirs), 1)
  end
  return errors.finally(close_step)
end

--- Ends a step by sending values down the tree. The other ranks have had the order "values".
---@param ... any the first rank's
---@return any ...
local function pass_down(...)
  local values = table.pack(...)
  unfinished = false
  if ranks.rank == 0 then
    tell_others("values")
  else
    values = mailbox:await(function()
      return mailbox:take((ranks.rank - 1) // FAN)
    end)
  end
  local last_child = math.min((ranks.rank + 1) * FAN, ranks.count - 1)
  mailbox:send(ranks.rank * FAN + 1, last_child, table.unpack(values, 1, values.n))
  flush()
  return table.unpack(values, 1, values.n)
end

--- Does some work on the first rank alone, and gives every rank what it returns.
---@param name string
---@param work fun(): ...
---@return any ...
function ranks.once(name, work)
  local _ <close> = begin(errors.describe(name))
  if ranks.rank == 0 then
    flush()
    return pass_down(work())
  end
  mailbox:await(order)
  return pass_down()
end

--- The first rank's values, on every rank.
---@param ... any
---@return any ...
function ranks.share(...)
  local values = table.pack(...)
  return ranks.once("the folder", function()
    return table.unpack(values, 1, values.n)
  end)
end

--- The first rank's part of a batch: gives each free job the next run, and takes in the replies.
--- Its own runs go to a forked worker, so that no other rank waits for one of them to end.
---@param batch vagary.runs.Batch
---@param pool vagary.runs.Pool
---@param accept fun(reply: string)
local function lead(batch, pool, accept)
  local given, left = 0, #batch.pending
  local function employ(rank, jobs)
    for _ = 1, math.min(jobs, #batch.pending - given) do
      given = given + 1
      if rank == 0 then
        pool:give(batch.pending[given], batch.task(batch.pending[given]))
      else
        mailbox:send(rank, rank, "run", batch.pending[given])
      end
    end
  end
  local function news()
    progress.refresh()
    local message = hear()
    local reply = not message and pool:take(0)
    return message or reply and { "reply", step, reply, from = 0 }
  end
  employ(0, (ranks.count <= FEW or batch.jobs > 1) and batch.jobs or 0)
  while left > 0 do
    local message = mailbox:await(news)
    if message[2] == step then -- and not left over from a batch that ended without it
      employ(message.from, message[1] == "ready" and message[3] or 1)
      if message[1] == "reply" then
        left = left - 1
        accept(message[3])
      end
    end
  end
end

--- Another rank's part of a batch: does the runs that it is given, with its output switched on.
---@param batch vagary.runs.Batch
---@param pool vagary.runs.Pool
local function follow(batch, pool)
  local jobs = batch.jobs
  mpi.mute(false)
  local _ <close> = errors.finally(function()
    mpi.mute(true)
  end)
  local function news()
    local reply = pool:take(0)
    return reply and { "reply", reply } or order()
  end
  mailbox:send(0, 0, "ready", step, jobs)
  repeat
    local kind, content = table.unpack(mailbox:await(news))
    if kind == "run" and jobs > 1 then
      pool:give(content, batch.task(content))
    elseif kind ~= "values" then
      mailbox:send(0, 0, "reply", step, kind == "run" and pool.attempt(content) or content)
      worker.flush()
    end
  until kind == "values"
end

--- Gets a batch done. The first rank delivers each result as it comes, the others all at the end.
---@param batch vagary.runs.Batch
---@param pool vagary.runs.Pool this rank's workers
---@param accept fun(batch: table, reply: string)
function ranks.dispatch(batch, pool, accept)
  local _ <close> = begin(("%d runs of %s"):format(#batch.pending, errors.describe(batch.name)))
  if ranks.rank > 0 then
    follow(batch, pool)
    local results = pass_down()
    for _, i in ipairs(batch.pending) do
      batch.deliver(i, results[i], "")
    end
    return
  end
  local results, keeping = {}, tables.merge(batch)
  function keeping.deliver(i, result, searches)
    results[i] = result
    batch.deliver(i, result, searches)
  end
  lead(batch, pool, function(reply)
    accept(keeping, reply)
  end)
  pass_down(results)
end

--- On another rank: waits until the first has come to its next step, and so has written its files.
function ranks.catch_up()
  mailbox:await(function()
    return mpi.waiting(0)
  end)
end

--- Waits for every rank to reach the end of the script, and leaves MPI. None starts to leave before
--- all are sure to, since aborting a job that is half out can crash mpirun.
function ranks.finish()
  begin(END)
  if ranks.rank == 0 then
    local left = ranks.count - 1
    while left > 0 do
      left = left - (mailbox:await(hear)[1] == "ended" and 1 or 0)
    end
    tell_others("leave")
  else
    mailbox:send(0, 0, "ended")
    mailbox:await(order)
  end
  flush()
  mpi.finish()
end

--- Ends the whole job, and never returns. The first rank has printed its message; another sends it
--- there instead.
---@param message string
---@param status integer
function ranks.fail(message, status)
  if ranks.rank == 0 then
    mpi.abort(status)
  end
  mailbox:send(0, 0, "failed", message)
  mailbox:await(function()
    mailbox:take() -- for ever, so that the first is never left waiting to send
  end)
end

return ranks
