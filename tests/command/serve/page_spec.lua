local server = require "tests.support.server"
local support = require "tests.support"

describe("the terrain page", function()
  if not server.has_browser() then
    return pending("needs libmicrohttpd, Chromium, Node and playwright-core")
  end

  it("takes a sketch to a heightmap, by mouse, keys and touch", function()
    local running <close> = server.start()
    local dir <close> = support.folder()
    server.drive("tests/command/serve/flow.mjs", running, dir.path)
    assert.equal(0, running.stop())
  end)

  it("keeps the work over a restart, and makes a large file in the background", function()
    local dir <close> = support.folder()
    server.drive("tests/command/serve/restart.mjs", nil, dir.path)
  end)
end)
