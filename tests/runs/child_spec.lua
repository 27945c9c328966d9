-- How an outside program stands among processes: its group, its watchdog and the terminal.
local child = require "vagary.runs.child"
local support = require "tests.support"
local tmux = require "tests.support.tmux"
local vagary = require "vagary"

local PID = [[while read -r line; do echo "{\"objective\": $$}"; done]]

local function is_alive(pid)
  local file <close> = io.open("/proc/" .. pid .. "/stat")
  local status = file and file:read("a")
  return status ~= nil and not status:find("%) Z")
end

describe("a program's process", function()
  it("may be wrapped in setsid, and is still killed", function()
    local judge = vagary.program { "setsid", "sh", "-c", PID .. "; exec sleep 600" }
    local pid = judge({}).objective
    assert.equal(pid, judge({}).objective)
    judge._child:kill()
    assert.is_false(is_alive(pid))
  end)

  it("ends with us, though it has left its group", function()
    local source = ([[
      print(require "vagary".program { "setsid", "sh", "-c", %q }({}).objective)
      io.stdout:flush()
      os.execute("kill -KILL $PPID")
    ]]):format(PID .. "; exec sleep 600")
    local pid = support.shell(support.lua .. " -e " .. support.quote(source)).out:match("%d+")
    local wait = "timeout 30 sh -c 'while grep -qs \"^State:.[^Z]\" /proc/%s/status; do :; done'"
    assert.equal(0, support.shell(wait:format(pid)).status)
  end)

  it("has a shell for its watchdog, and no copy of our heap", function()
    local judge <close> = vagary.program { "sh", "-c", PID }
    local group =
      support.read(("/proc/%d/stat"):format(judge({}).objective)):match("%) . %d+ (%d+)")
    assert.equal("sh\n", support.read(("/proc/%s/comm"):format(group)))
  end)

  it("is not called slow when it is stopped", function()
    for signal, reason in pairs { STOP = "a signal had stopped it", TTIN = "at the terminal" } do
      local running = child.start { "sh", "-c", ("while :; do kill -%s $$; done"):format(signal) }
      repeat
      until running._process:attend()
      assert.matches(reason, select(2, running:ask("1\n", 0)).what)
      running:kill()
    end
  end)

  it("outlives the host's thread that started it, as a worker does", function()
    local dir <close> = support.folder()
    local build = "env -u LD_PRELOAD ${CC:-cc} tests/embed/moving.c -pthread -o %s"
      .. " $(sh src/libraries.sh cflags lua) $(sh src/libraries.sh libs lua)"
    assert.equal(0, support.shell(build:format(support.quote(dir / "host"))).status)
    local first = ([[
      judge = require "vagary".program { "sh", "-c", %q }
      pid = judge({}).objective
      worker = require "vagary.core.worker".spawn(function(parent)
        parent:send("ready")
        parent:send(parent:receive())
      end)
      worker:receive()
    ]]):format(PID)
    local second = "print(judge({}).objective == pid, worker:send('alive'), worker:receive())"
    local line = ("%s %s %s"):format(
      support.quote(dir / "host"),
      support.quote(first),
      support.quote(second)
    )
    assert.equal("true\ttrue\talive\n", support.shell(line).out)
  end)
end)

describe("a program that asks at the terminal", function()
  local in_tmux = tmux.available and it or pending
  local SCRIPT = [=[
    local vagary = require "vagary"
    local judge = vagary.program { "sh", "-c", [[
      exec 3<>/dev/tty; stty -echo <&3; echo password: >&3; read word <&3
      read line; echo "{\"objective\": $word}"]] }
    local words = vagary.runs(2, function()
      local _ <close> = judge
      return judge({}).objective
    end, { jobs = 2 })
    print("sum", words[1] + words[2])
    print("then", io.read())
  ]=]

  in_tmux("has its reply, each job's in turn, and gives the terminal back", function()
    local dir <close> = support.folder()
    local terminal <close> =
      tmux.start(support.command("run", support.write(dir / "a.lua", SCRIPT)))
    terminal:expect("password:$")
    terminal:enter("40"):expect("password:\n.*password:$")
    terminal:enter("2"):expect("sum%s+42$")
    terminal:enter("shown"):expect("shown\nthen%s+shown\nstatus 0")
  end)

  in_tmux("passes Ctrl-C on", function()
    local dir <close> = support.folder()
    local terminal <close> =
      tmux.start(support.command("run", support.write(dir / "a.lua", SCRIPT)))
    terminal:expect("password:$")
    terminal:press("C-c"):expect("status 130")
  end)
end)
