-- A real terminal: a tmux server of its own, which ends when its variable goes.
local support = require "tests.support"
local system = require "vagary.core.system"

local tmux = { available = support.shell("command -v tmux").status == 0 }

local Terminal = {}
Terminal.__index = Terminal

local PATIENCE = 30 -- seconds

function Terminal:command(...)
  local words = { "TMUX_TMPDIR=" .. support.quote(self.dir.path), "tmux -u -L vagary -f /dev/null" }
  for _, word in ipairs { ... } do
    words[#words + 1] = support.quote(word)
  end
  return support.shell(table.concat(words, " ")).out
end

-- Presses keys by tmux's names, such as "Tab" and "C-c"; other words are typed as they are.
function Terminal:press(...)
  self:command("send-keys", ...)
  return self
end

function Terminal:enter(line)
  return self:press("-l", line .. "\r")
end

-- All that has been shown, with its escape sequences if `colored`.
function Terminal:screen(colored)
  return (self:command("capture-pane", colored and "-pe" or "-p", "-S", "-500"):gsub("%s+$", ""))
end

-- Waits until the screen matches a pattern, and returns the captures.
function Terminal:expect(pattern)
  local deadline = system.clock() + PATIENCE
  local shown = self:screen()
  while not shown:find(pattern) do
    if system.clock() > deadline then
      error(("never saw %q in:\n%s"):format(pattern, shown), 2)
    end
    os.execute("sleep 0.1")
    shown = self:screen()
  end
  return shown:match(pattern)
end

function Terminal:__close()
  self:command("kill-server")
  getmetatable(self.dir).__close()
end

-- Runs a shell line in a new terminal of 100 x 30, and then prints its exit status.
function tmux.start(line)
  local self = setmetatable({ dir = support.folder() }, Terminal)
  -- lua-readline frees neither its lines nor its lists of completions.
  local script = [[
    trap : INT
    unset NO_COLOR COLORTERM
    export LC_ALL=C.UTF-8 INPUTRC=/dev/null XDG_STATE_HOME=%s MALLOC_PERTURB_=165
    export ASAN_OPTIONS="$ASAN_OPTIONS:detect_leaks=0"
    %s
    echo "status $?"
    exec sleep 120]]
  script = script:format(support.quote(self.dir.path), line)
  self:command("new-session", "-d", "-x", 100, "-y", 30, "-c", support.root, "sh", "-c", script)
  return self
end

return tmux
