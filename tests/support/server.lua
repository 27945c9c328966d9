-- A `vagary serve` of the spec's own, on a free loopback port.
local assert = require "luassert"
local support = require "tests.support"

local server = {}

-- Whether this build has the HTTP module.
server.available = package.searchpath("vagary.core.http", package.cpath) ~= nil

-- Whether a program is installed.
function server.has(program)
  return support.shell("command -v " .. program).status == 0
end

-- Starts one, with more arguments if given. Returns { port, url, stop }, where `stop` sends Ctrl-C
-- and gives the exit status. Closing the variable stops it too.
function server.start(...)
  local pipe = assert(io.popen("echo $$; exec " .. support.command("serve", "--port", "0", ...)))
  local pid, line = pipe:read("l", "l")
  local self = { port = assert(tonumber((line or ""):match("http://127%.0%.0%.1:(%d+)/"))) }
  self.url = "http://127.0.0.1:" .. self.port
  function self.stop()
    if io.type(pipe) == "file" then
      os.execute("kill -INT " .. pid)
      return select(3, pipe:close())
    end
  end
  return setmetatable(self, { __close = self.stop })
end

return server
