-- One version of the user's script, loaded in a process of its own.
--
-- The server never runs the user's code, so no script can stall it or bring it down. The host loads
-- the script once, and forks again for each job, so a job is cancelled by killing it. After
-- loading, the host speaks only when it is asked. Otherwise both could wait to write a long
-- message.
local child = require "vagary.runs.child"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local jobs = require "vagary.command.explore.jobs"
local reads = require "vagary.command.explore.reads"
local sources = require "vagary.command.explore.sources"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"
local worker = require "vagary.core.worker"

local encode, decode = value_codec.encode, value_codec.decode

-- The most messages that the host passes on at a time.
local MOST_AT_ONCE = 16

local memo -- the file in which one host leaves a slow result for the next

--- A job's life. Its last message has `is_over`, `paths`, and `problem` if it failed.
---@param studio vagary.explore.Studio
---@param task table
---@param parent userdata
local function do_job(studio, task, parent)
  local is_done, problem = xpcall(jobs[task.job], errors.trace, studio, task, function(news)
    parent:send(encode(news))
  end)
  child.close_all()
  worker.flush()
  problem = not is_done and tostring(problem) or nil
  parent:send(encode { is_over = true, problem = problem, paths = studio.reads.run })
end

--- The messages that jobs have sent, each with its job's number.
---@param running table<integer, userdata> a job that has died is taken out
---@return { number: integer, bytes: string }[]
local function gather(running)
  local messages = {}
  for _, number in ipairs(tables.keys(running)) do
    while running[number] and #messages < MOST_AT_ONCE and worker.wait({ running[number] }, 0) do
      local bytes = running[number]:receive()
      if not bytes then
        local problem = "the script's process ended with " .. running[number]:close()
        bytes, running[number] = encode { is_over = true, problem = problem }, nil
      end
      table.insert(messages, { number = number, bytes = bytes })
    end
  end
  return messages
end

--- The host's life.
---@param source vagary.explore.Source
---@param server userdata
local function serve(source, server)
  context.progress, context.at_prompt, context.session = false, false, nil
  context.search_records = false
  rawset(os, "exit", function()
    errors.raise("os.exit: a script that is explored must return its domain instead")
  end)
  local noted = reads.track()
  local is_loaded, studio = xpcall(sources.load, errors.trace, source)
  local loaded = { paths = noted.run }
  if is_loaded then
    studio.reads, loaded.can_breed, loaded.distance = noted, studio.can_breed, studio.distance
    loaded.constraints = tables.distinct(tables.pluck(studio.settings.rules, "name"))
  else
    loaded.problem = tostring(studio)
  end
  worker.flush()
  server:send(encode(loaded))
  local running = {}
  for bytes in server.receive, server do
    local request = decode(bytes)
    if request.task then
      running[request.number] = worker.spawn(function(parent)
        do_job(studio, request.task, parent)
      end)
    elseif request.number and running[request.number] then
      running[request.number]:close()
      running[request.number] = nil
    elseif not request.number then
      server:send(encode(gather(running)))
    end
  end
end

--- What a host says once it has loaded its script.
---@class vagary.explore.Loaded
---@field problem? string
---@field can_breed boolean
---@field constraints string[]
---@field distance? string the name of the one that it searches by
---@field paths string[] the other files that the script has run

---@class vagary.explore.Host
---@field loaded? vagary.explore.Loaded
---@field private _channel? userdata
---@field private _listeners table<integer, fun(news: table)> by the number of a job
---@field private _last integer the number of the last job
local Host = {}
Host.__index = Host

--- Starts to load a source.
---@param source vagary.explore.Source
---@return vagary.explore.Host
function Host.new(source)
  memo = memo or io.tmpfile()
  local channel = worker.spawn(function(server)
    context.memo = memo
    serve(source, server)
  end)
  return setmetatable({ _channel = channel, _listeners = {}, _last = 0 }, Host)
end

--- Starts a job, and gives a function that cancels it.
---@param task { job: string }
---@param listener fun(news: table) is given each message
---@return fun()
function Host:start(task, listener)
  self._last = self._last + 1
  local number = self._last
  self._listeners[number] = listener
  if self._channel then
    self._channel:send(encode { number = number, task = task })
  end
  return function()
    if self._listeners[number] and self._channel then
      self._channel:send(encode { number = number })
    end
    self._listeners[number] = nil
  end
end

--- Whether it is loading, or has a job.
---@return boolean
function Host:is_busy()
  return not self.loaded or next(self._listeners) ~= nil
end

--- The next message, or nil and how the host has ended.
---@private
---@return table?
---@return string?
function Host:_receive()
  local bytes = self._channel and self._channel:receive()
  if bytes then
    return decode(bytes)
  end
  local ending = self._channel and self._channel:close()
  self._channel = nil
  return nil, "the script's process has ended" .. (ending and " with " .. ending or "")
end

--- Takes in what has happened, and passes it to the listeners. It never waits for the script.
function Host:listen()
  if not self.loaded then
    if worker.wait({ self._channel }, 0) then
      local loaded, ending = self:_receive()
      self.loaded = loaded or { problem = ending, paths = {} }
    end
    return
  elseif not next(self._listeners) then
    return
  end
  if self._channel then
    self._channel:send(encode {})
  end
  local messages, ending = self:_receive()
  messages = messages
    or tables.map(tables.keys(self._listeners), function(number)
      return { number = number, bytes = encode { is_over = true, problem = ending } }
    end)
  for _, message in ipairs(messages) do
    local listener, news = self._listeners[message.number], decode(message.bytes)
    if news.is_over and listener then
      self._listeners[message.number] = nil
      if self._channel then
        self._channel:send(encode { number = message.number })
      end
    end
    if listener then
      listener(news)
    end
  end
end

--- Ends the host and all its jobs.
function Host:close()
  if self._channel then
    self._channel:close()
  end
  self._channel, self._listeners = nil, {}
end

return Host
