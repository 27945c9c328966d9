local server = require "tests.support.server"
local support = require "tests.support"

local SCRIPT = [[
local vagary = require "vagary"
local sprites = vagary.sprites()
local function slim(sprite)
  return math.max(0, sprites.metrics.area(sprite) - 0.6)
end
local constraints = vagary.combine.constraints(sprites.constraints, { ["<i>slim</i>"] = slim })
return { domain = sprites, constraints = constraints, evaluations = 1500 }
]]

describe("vagary explore", function()
  it("names what is wrong with its arguments", function()
    local dir <close> = support.folder()
    support.write(dir / "notes.txt", "mine")
    for expected, words in pairs {
      ['did you mean "sprites"'] = { "sprite" },
      ["missing.lua"] = { "missing.lua" },
      ["not the folder of a finished run"] = { dir.path },
      ["--port"] = { "sprites", "--port", "x" },
      ["notes.txt"] = { "sprites", "--work", dir / "notes.txt" },
    } do
      local result = support.vagary("explore", table.unpack(words))
      assert.is_true(result.status > 0)
      assert.matches(expected, result.err, 1, true)
    end
    assert.equal("mine", support.read(dir / "notes.txt"))
  end)

  if not server.has_browser() then
    return pending("needs libmicrohttpd, Chromium, Node and playwright-core")
  end

  it("takes a script to a download, by mouse, keys and touch", function()
    local dir <close> = support.folder()
    support.write(dir / "game.lua", SCRIPT)
    local running <close> =
      server.launch(support.command("explore", dir / "game.lua", "--port", "0"))
    server.drive("tests/command/explore/flow.mjs", running, dir.path)
    assert.equal(0, running.stop())
    local favourites =
      require("vagary").explore.favourites(dir / "game.explored.vagary", load(SCRIPT)())
    assert.equal(3, #favourites)
  end)

  it("keeps the work, acts on what is meant, and scores distances against answers", function()
    local dir <close> = support.folder()
    server.drive("tests/command/explore/weapons.mjs", nil, dir.path)
  end)

  it("gives the REPL the favourites among a list, whose text stays text", function()
    local dir <close> = support.folder()
    local entries = support.write(
      dir / "entries",
      [[
words = vagary.generate { domain = vagary.genes.choice { "<b>a</b>", "&amp;", "c" }, count = 3 }
print(vagary.explore(words, { port = 0 })[1].artifact)
]]
    )
    local running <close> = server.launch(support.command("repl") .. " <" .. entries)
    server.drive("tests/command/explore/prompt.mjs", running, dir.path)
    assert.equal("<b>a</b>\n", running.pipe:read("a"))
  end)
end)
