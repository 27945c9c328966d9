local files = require "vagary.storage.files"
local server = require "tests.support.server"
local support = require "tests.support"

local TOOLS = support.root .. "/build/tools"

describe("the terrain page", function()
  local ready = server.available and server.has("node") and server.has("chromium")
  if not (ready and files.kind(TOOLS .. "/node_modules/playwright-core")) then
    return pending("needs libmicrohttpd, Chromium, Node and playwright-core")
  end

  it("takes a sketch to a heightmap, by mouse, keys and touch", function()
    local running <close> = server.start()
    local dir <close> = support.folder()
    -- VAGARY_SCREENSHOTS names a folder that keeps the screenshots.
    local line =
      'env -u LD_PRELOAD node tests/command/serve/flow.mjs %s "$(command -v chromium)" %s %s'
    local folder = os.getenv("VAGARY_SCREENSHOTS") or dir.path
    local result =
      support.shell(line:format(support.quote(TOOLS), running.url, support.quote(folder)))
    assert.equal("the whole flow works\n", result.out, result.err)
    assert.equal(0, running.stop())
  end)
end)
