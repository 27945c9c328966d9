-- Where the REPL's lines come from: readline, a plain terminal, or a pipe.
local complete = require "vagary.command.repl.complete"
local history = require "vagary.command.repl.history"
local system = require "vagary.core.system"
local terminal = require "vagary.core.terminal"

local input = {}

---@class vagary.repl.Input
---@field read fun(prompt: string, so_far: string): string|false|nil a line; false after Ctrl-C, and
--- nil at the end
---@field remember fun(entry: string)
---@field interactive boolean
---@field hint? string why there is no line editing

local function forget() end

local READLINE = package.searchpath("C-readline", package.cpath) or ""

--- Waits until there is a key to read. Gives false if it is Ctrl-C. Meanwhile readline, if it is in
--- use, gets to answer signals: it follows a new size, and restores the terminal for Ctrl-Z.
---@return boolean
local function key_comes()
  local event
  repeat
    terminal.readline(READLINE, "rl_check_signals")
    event = terminal.wait()
  until event
  return event == "input"
end

---@param prompt string
---@return string|false|nil
local function read_plain(prompt)
  io.stdout:write(prompt):flush()
  return key_comes() and io.stdin:read("l")
end

--- Reads through readline's callbacks, since its blocking call cannot be left by Ctrl-C.
---@param readline table
---@param prompt string
---@return string|false|nil
local function read_edited(readline, prompt)
  local line, done = false, false
  io.stdout:flush()
  readline.handler_install(prompt, function(text)
    line, done = text, true
    readline.handler_remove()
  end)
  while not done and key_comes() do
    readline.read_char()
  end
  if not done then
    -- handler_remove closes readline's stream first, and restores the terminal through it after.
    terminal.readline(READLINE, "rl_deprep_terminal")
    readline.handler_remove()
  end
  return line
end

--- Loads the saved history, and gives the function that adds to it.
---@param readline table
---@return fun(entry: string)
local function rememberer(readline)
  local path, last = history.path(), nil
  for _, entry in ipairs(path and history.read(path) or {}) do
    readline.add_history(entry)
    last = entry
  end
  return function(entry)
    if entry ~= last then
      readline.add_history(entry)
      local ok, problem = pcall(path and history.append or forget, path, entry)
      if not ok then
        io.stderr:write("vagary: history is not being saved: ", problem, "\n")
      end
      last, path = entry, ok and path or nil
    end
  end
end

---@param readline table
---@param scope table
---@return vagary.repl.Input
local function edited(readline, scope)
  local earlier = ""
  readline.set_options { histfile = "", auto_add = false }
  readline.set_readline_name("vagary")
  -- An error must not jump out through readline, and what it calls a word may hold dots and commas.
  readline.set_complete_function(function(line, from, cursor)
    local ok, names, stem = pcall(complete, earlier .. line:sub(1, cursor - 1), scope)
    local words = {}
    for i, name in ipairs(ok and names or {}) do
      words[i] = line:sub(from, cursor - 1 - #stem) .. name
    end
    readline.set_completion_append_character("")
    return words
  end)
  local function read(prompt, so_far)
    earlier = so_far
    return read_edited(readline, prompt)
  end
  return { read = read, remember = rememberer(readline), interactive = true }
end

--- The best input that there is. On a terminal, this takes over Ctrl-C.
---@param scope table the globals, for completion
---@return vagary.repl.Input
function input.open(scope)
  if not system.is_terminal(0) then
    local hint = "input is not a terminal, so there is no prompt, line editing or history"
    local function read()
      return io.stdin:read("l")
    end
    return { read = read, remember = forget, interactive = false, hint = hint }
  end
  terminal.catch_interrupts()
  local found, readline = pcall(require, "readline")
  if found and readline.handler_install and terminal.readline(READLINE, "rl_check_signals") then
    terminal.readline(READLINE, "rl_persistent_signal_handlers")
    return edited(readline, scope)
  end
  local hint = "for line editing, history and completion, install lua-readline"
  return { read = read_plain, remember = forget, interactive = true, hint = hint }
end

return input
