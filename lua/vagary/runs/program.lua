local answer = require "vagary.runs.answer"
local check = require "vagary.util.check"
local child = require "vagary.runs.child"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local json = require "vagary.storage.json"
local loaded_files = require "vagary.runs.loaded_files"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"

local WHERE = "vagary.program"

--- The command and its arguments are the items of the table, as in `{ "python3", "judge.py" }`.
---@class vagary.ProgramOptions
---@field timeout? number the seconds that one answer may take, the program's start included; 60
---@field on_failure? "error"|"infeasible" what becomes of a candidate for which the program ends,
--- runs out of time or gives a bad answer; "error" by default
local RULES = {
  timeout = { "number", min = 0.001, default = 60 },
  on_failure = { "string", choices = { "error", "infeasible" }, default = "error" },
}

--- The violation of a candidate that got no answer, which ranks it below those that did.
local UNANSWERED = 1e6
--- The most bytes of a candidate or an answer that a message shows.
local SHOWN = 300

local HOW_TO_FLUSH = "flush standard output after each answer, with print(..., flush=True) in "
  .. "Python, io.stdout:flush() in Lua or fflush(stdout) in C, and read the input a line at a time"

local ADVICE = {
  unflushed = "Unless it was only slow, it does not flush: " .. HOW_TO_FLUSH,
  timeout = "If it is only slow, give vagary.program a longer `timeout`",
  unasked = "Write one line on standard output for each candidate, and all else on standard error",
}

--- A judge that is another program. `judge(artifact)` sends it the artifact as a line of JSON, and
--- gives its answer as the table that `search:tell` takes. A `<close>` variable closes it.
---@class vagary.program
---@field private _command string[]
---@field private _options vagary.ProgramOptions
---@field private _child? vagary.runs.Child
---@field private _past_first? boolean whether the first request has been made
---@field private _has_failed? boolean
---@field private _batches? function
---@overload fun(artifact: any): vagary.Result
local Program = { __name = "vagary.program" }
Program.__index = Program

--- A text for a message: in valid UTF-8, with no control characters but tabs and newlines.
---@param text string
---@return string
local function printable(text)
  while true do
    local _, bad = utf8.len(text)
    if not bad then
      return (text:gsub("\r\n", "\n"):gsub("\n+$", ""):gsub("[\0-\8\11-\31\127]", "?"))
    end
    text = text:sub(1, bad - 1) .. "?" .. text:sub(bad + 1)
  end
end

---@param text string
---@return string
local function shorten(text)
  if #text <= SHOWN then
    return printable(text)
  end
  return ("%s... (%d bytes)"):format(printable(text:sub(1, SHOWN)), #text)
end

--- The command as one would type it.
---@param command string[]
---@return string
local function spell(command)
  local words = tables.map(command, function(word)
    return word:find("^[%w_./=:,+@-]+$") and word or "'" .. word:gsub("'", "'\\''") .. "'"
  end)
  return shorten((table.concat(words, " "):gsub("\n", " ")))
end

--- The message for a failure.
---@param command string[]
---@param fault { kind: string, what: string, output: string }
---@param request string
---@param error_tail string
---@return string
local function describe(command, fault, request, error_tail)
  local lines = { ("%s: %s %s"):format(WHERE, spell(command), fault.what) }
  lines[#lines + 1] = ADVICE[fault.kind]
  local function add(label, text)
    if text ~= "" then
      lines[#lines + 1] = label .. ": " .. text:gsub("\n", "\n    ")
    end
  end
  add("candidate", shorten(request))
  add("answer", shorten(fault.output))
  add("the end of its standard error", printable(error_tail))
  return table.concat(lines, "\n  ")
end

--- The running program of this process, which is started if there is none that is ready.
---@return vagary.runs.Child
function Program:_running()
  if self._child and self._child:is_ready() then
    return self._child
  elseif self._child then
    self._child:kill()
  end
  local running, reason = child.start(self._command)
  if not running then
    local is_sentence = #self._command == 1 and self._command[1]:find(" ")
    local hint = is_sentence and " (there is no shell, so give each word as its own string)" or ""
    errors.raise("%s: cannot start %s: %s%s", WHERE, spell(self._command), reason, hint)
  end
  self._child = running
  return running
end

--- For the first request only, a function that warns that its answer is slow in coming.
---@return function?
function Program:_slow_warning()
  if self._past_first then
    return nil
  end
  self._past_first = true
  return function()
    local text = "%s: %s has given no answer in %s s; if it is not only slow, %s"
    local waited = format.number(child.patience)
    progress.warn(text:format(WHERE, spell(self._command), waited, HOW_TO_FLUSH), "slow program")
  end
end

--- Sends one line, and gives what the answer holds.
---@param artifact any
---@param count? integer how many artifacts it is an array of, if it is a batch
---@return table
function Program:_ask(artifact, count)
  local request =
    json.exact(check.value(artifact, WHERE .. ": artifact", "any"), WHERE .. ": artifact")
  local running = self:_running()
  local _ <close> = errors.finally(function()
    if not running:is_ready() then -- Its late answer must not be taken for the next candidate's.
      running:kill()
    end
  end)

  local line, fault = running:ask(request, self._options.timeout, self:_slow_warning())
  if line then
    local result, problem = answer.read(line, count)
    if not result then
      local what = "answered with something else: " .. shorten(problem)
      fault = { kind = "answer", what = what, output = line }
      running:close()
    elseif not fault then
      return result
    end
  end

  -- Output that came unasked may belong to an earlier candidate, so this one cannot be blamed.
  local message = describe(self._command, fault, request, running.error_tail)
  if self._options.on_failure == "error" or fault.kind == "unasked" then
    errors.raise("%s", message)
  elseif not self._has_failed then
    self._has_failed = true
    local note = "\n  This candidate counts as infeasible, as will any other that fails."
    progress.warn(message .. note, "failed program")
  end
  local function unanswered()
    return { constraints = { answered = UNANSWERED } }
  end
  return count and tables.map(artifact, unanswered) or unanswered()
end

---@param artifact any
---@return vagary.Result
function Program:__call(artifact)
  return self:_ask(artifact)
end

--- The judge for a search with `batch`, whose lines are JSON arrays.
---@return fun(artifacts: any[]): vagary.Result[]
function Program:_for_batches()
  self._batches = self._batches
    or function(artifacts)
      return self:_ask(artifacts, #artifacts)
    end
  return self._batches
end

--- Ends the program's input, gives it a second to end, and then kills it and all that it started.
--- A later call starts it anew.
function Program:close()
  local running = check.value(self, "self", "vagary.program")._child
  if running then
    running:close()
  end
end

Program.__close = Program.close

---@return string
function Program:__tostring()
  return "program " .. spell(self._command)
end

--- A judge in any language: a running program that reads a line of JSON for each artifact, and
--- writes a line of JSON with its `constraints`, `features`, `objective`, `violation` or `info`.
--- The command is found through PATH, with no shell. Each process starts it at its first call.
---@param options vagary.ProgramOptions the words of the command, and the options by name
---@return vagary.program
local function program(options)
  if type(options) ~= "table" or options[1] == nil then
    errors.expected(WHERE, 'the words of a command, such as { "python3", "judge.py" }', options)
  end
  local command, named = {}, tables.merge(options)
  for i, word in ipairs(options) do
    local name = ("%s: word %d"):format(WHERE, i)
    if check.value(word, name, "string"):find("\0", 1, true) then
      errors.expected(name, "a string with no zero byte", word)
    end
    command[i], named[i] = word, nil
  end
  loaded_files.note(command[1])
  loaded_files.note(command[2]) -- an interpreter's script
  return setmetatable(
    { _command = command, _options = check.options(named, WHERE, RULES) },
    Program
  )
end

return program
