-- A running program that answers each line on its standard input with a line on its output.
local core = require "vagary.core.process"
local format = require "vagary.util.format"
local system = require "vagary.core.system"

local child = {}

--- The most bytes in an answer.
local LONGEST_ANSWER = 64 << 20
--- The bytes that are kept of the end of standard error.
local TAIL = 2000
--- The seconds that a program is given to end, once its input has.
local GRACE = 1
--- The longest wait, in seconds, between two looks at whether the program still runs.
local SLICE = 0.05

--- The seconds after which an answer counts as slow in coming.
child.patience = 10

-- What a program was doing when its time ran out, by what `attend` said of it.
local HELD_UP = {
  terminal = "it had asked at the terminal, which it gets only if Vagary is in the foreground",
  stopped = "a signal had stopped it",
}

--- Why a request has no answer that can be trusted.
---@class vagary.runs.Fault
---@field kind "ended"|"timeout"|"stopped"|"unflushed"|"long"|"unasked"
---@field what string what the program did, as the rest of a sentence
---@field output string what it wrote on its standard output

---@class vagary.runs.Child
---@field error_tail string the end of what it has written on its standard error
---@field private _process? userdata until it is closed
---@field private _owner integer the process that started it
---@field private _busy boolean whether a request is under way, or was left without a sound answer
---@field private _chunks string[] the output since the last answer
---@field private _size integer the bytes of that output
---@field private _has_line boolean whether that output holds the end of a line
---@field private _output_ended? boolean
local Child = {}
Child.__index = Child

---@type table<vagary.runs.Child, true>
local started = setmetatable({}, { __mode = "k" })

--- Starts a command, with no shell.
---@param command string[]
---@return vagary.runs.Child?
---@return string? reason why it cannot be started
function child.start(command)
  local process, reason = core.start(command)
  if not process then
    return nil, reason
  end
  local self = { _process = process, _owner = system.pid(), _busy = false, error_tail = "" }
  self._chunks, self._size, self._has_line = {}, 0, false
  started[setmetatable(self, Child)] = true
  return self
end

--- Whether it can take a request: it is open, this process started it, and no answer is owed.
---@return boolean
function Child:is_ready()
  return self._process ~= nil and not self._busy and self._owner == system.pid()
end

--- Moves bytes each way once, waiting at most `seconds` for any to move.
---@param text string
---@param sent integer the bytes of the text that have gone already
---@param seconds number
---@return integer sent
---@return boolean heard whether anything came
function Child:_exchange(text, sent, seconds)
  local now_sent, output, complaints = self._process:exchange(text, sent, seconds)
  self._output_ended = not output
  output, complaints = output or "", complaints or ""
  if output ~= "" and self._size <= LONGEST_ANSWER then
    self._chunks[#self._chunks + 1] = output
    self._size = self._size + #output
    self._has_line = self._has_line or output:find("\n", 1, true) ~= nil
  end
  if complaints ~= "" then
    self.error_tail = (self.error_tail .. complaints):sub(-TAIL)
  end
  return now_sent, output ~= "" or complaints ~= ""
end

--- Ends the program's input, and reads what it writes until it ends or its time is up.
---@param deadline? number on the clock; a short while from now unless given
---@return string? ending how it ended, if it did
function Child:_wind_down(deadline)
  deadline = deadline or system.clock() + GRACE
  self._busy = true
  self._process:end_input()
  local ending, heard
  repeat
    ending = self._process:ending()
    heard = select(2, self:_exchange("", 0, ending and 0 or 0.002))
  until ending and not heard or system.clock() >= deadline
  return ending
end

---@param kind string
---@param what string
---@return vagary.runs.Fault
function Child:_fault(kind, what)
  return { kind = kind, what = what, output = table.concat(self._chunks) }
end

--- Kills the program and all that it started, at once. A process that only inherited it lets go of
--- the pipes, and leaves it running.
function Child:kill()
  local process = self._process
  self._process, started[self] = nil, nil
  if process then
    process:close()
  end
end

--- Ends the program's input, gives it a moment to end, and then kills whatever is left.
function Child:close()
  local _ <close> = self._process -- It is killed even if Ctrl-C cuts the wait short.
  if self:is_ready() then
    self:_wind_down()
  end
  self:kill()
end

Child.__gc = Child.close

--- The fault of a program whose time is up. One that holds its answer in a buffer gives it up when
--- its input ends.
---@param timeout number
---@param held_up? "terminal"|"stopped"
---@return vagary.runs.Fault
function Child:_timed_out(timeout, held_up)
  local what = ("gave no answer within its timeout of %s s"):format(format.number(timeout))
  if held_up then
    return self:_fault("stopped", what .. "; " .. HELD_UP[held_up])
  end
  self:_wind_down()
  if self._has_line then
    return self:_fault("unflushed", what .. ", but gave one once its input was closed")
  elseif self._size > 0 then
    what = what .. ", only text with no newline after it"
  end
  return self:_fault("timeout", what)
end

--- Sends a request, and waits until a line has come back.
---@param request string
---@param timeout? number
---@param on_slow? function
---@return vagary.runs.Fault? fault if none comes
---@return boolean? early whether the line came before the request had been read
function Child:_await(request, timeout, on_slow)
  local began, sent = system.clock(), 0
  while true do
    -- The program is looked at before its pipes, so that its last words are not missed.
    local ending = self._process:ending()
    local heard
    sent, heard = self:_exchange(request, sent, ending and 0 or SLICE)
    local held_up = self._process:attend()
    local waited = system.clock() - began
    if self._size > LONGEST_ANSWER then
      return self:_fault(
        "long",
        ("gave an answer of more than %d MiB"):format(LONGEST_ANSWER >> 20)
      )
    elseif self._has_line then
      -- A parser that reads no further than the value leaves the newline.
      return nil, #request - sent + self._process:unread() > 1
    elseif self._output_ended or ending and not heard then
      ending = self:_wind_down()
      self._process:attend() -- Ctrl-C may be what ended it.
      local what = ending and "ended with " .. ending or "closed its standard output"
      return self:_fault("ended", what .. " before it answered")
    elseif timeout and waited >= timeout then
      return self:_timed_out(timeout, held_up)
    elseif on_slow and not held_up and waited >= child.patience then
      on_slow()
      on_slow = nil
    end
  end
end

--- Sends a line and gives the line that answers it, without its ending. After a fault, or an error
--- such as Ctrl-C, the child is not ready and should be killed. If more came than was asked for,
--- it gives both the first line and a fault.
---@param request string one line, with its newline
---@param timeout? number in seconds
---@param on_slow? function is called once if the answer takes longer than `child.patience`
---@return string? line
---@return vagary.runs.Fault? fault
function Child:ask(request, timeout, on_slow)
  self._busy = true
  self:_exchange("", 0, 0)
  if self._size > 0 then
    return nil, self:_fault("unasked", "wrote more after its answer to the candidate before")
  end
  local fault, early = self:_await(request, timeout, on_slow)
  self._process:reclaim_terminal()
  if fault then
    return nil, fault
  end
  local output = table.concat(self._chunks)
  local newline = output:find("\n", 1, true)
  local line = output:sub(1, newline - (output:sub(newline - 1, newline) == "\r\n" and 2 or 1))
  if early then
    return line, self:_fault("unasked", "wrote a line before it had read the candidate")
  elseif newline < #output then
    return line, self:_fault("unasked", "wrote more than one line for one candidate")
  end
  self._chunks, self._size, self._has_line = {}, 0, false
  self._busy = false
  return line
end

--- Closes every program that this process has started. They share one wait.
function child.close_all()
  local ready = {}
  for running in pairs(started) do
    if running:is_ready() then
      ready[#ready + 1] = running
      running._busy = true
      running._process:end_input()
    else
      running:kill()
    end
  end
  local deadline = system.clock() + GRACE
  for _, running in ipairs(ready) do
    running:_wind_down(deadline)
    running:kill()
  end
end

-- A new worker calls this. While it held its parent's pipes, their programs would see no end.
debug.getregistry()["vagary:forked"] = function()
  for inherited in pairs(started) do
    inherited:kill()
  end
end

return child
