-- A `vagary serve` or `vagary explore` of the spec's own, on a free loopback port.
local assert = require "luassert"
local support = require "tests.support"

local server = {}

-- Whether this build has the HTTP module.
server.available = package.searchpath("vagary.core.http", package.cpath) ~= nil

-- Whether a program is installed.
function server.has(program)
  return support.shell("command -v " .. program).status == 0
end

-- Starts a command that serves a page. Returns { port, url, pipe, stop }, where `stop` sends Ctrl-C
-- and gives the exit status. Closing the variable stops it too.
function server.launch(line)
  local pipe = assert(io.popen("echo $$; exec " .. line))
  local pid, first = pipe:read("l", "l")
  local self = { port = assert(tonumber((first or ""):match("http://127%.0%.0%.1:(%d+)/"))) }
  self.url, self.pipe = "http://127.0.0.1:" .. self.port, pipe
  function self.stop()
    if io.type(pipe) == "file" then
      os.execute("kill -INT " .. pid)
      return select(3, pipe:close())
    end
  end
  return setmetatable(self, { __close = self.stop })
end

-- Starts `vagary serve`, with more arguments if given. Its work is saved in a folder of its own.
function server.start(...)
  local dir = support.folder()
  local work = dir / "work.vagary"
  local running = server.launch(support.command("serve", "--port", "0", "--work", work, ...))
  local stop = running.stop
  function running.stop()
    local _ <close> = dir
    return stop()
  end
  return setmetatable(running, { __close = running.stop })
end

local TOOLS = support.root .. "/build/tools"

-- Whether a page can be tried in Chromium.
function server.has_browser()
  local has_playwright =
    require("vagary.storage.files").kind(TOOLS .. "/node_modules/playwright-core")
  return server.available and server.has("node") and server.has("chromium") and has_playwright
end

-- Runs a script that drives a page, in a folder. VAGARY_SCREENSHOTS names one for its pictures.
-- With no server running, the script starts its own.
function server.drive(script, running, folder)
  local line =
    'env -u LD_PRELOAD VAGARY_PRELOAD="$LD_PRELOAD" node %s %s "$(command -v chromium)" %s %s'
  local subject = running and running.url or support.command()
  local result =
    support.shell(line:format(script, support.quote(TOOLS), subject, support.quote(folder)))
  assert.equal("the whole flow works\n", result.out, result.err)
end

return server
