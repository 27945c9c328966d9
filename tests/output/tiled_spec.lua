local markup = require "tests.support.markup"
local support = require "tests.support"
local vagary = require "vagary"

local TILES, NAMES = {}, {}
for i = 1, 20 do
  TILES[i], NAMES[i] = vagary.image.new(3, 2, { 10 * i, 0, 0 }), markup.awkward .. i
end

describe("tiled", function()
  it("writes a map that Tiled draws", function()
    if support.shell("command -v tmxrasterizer").status ~= 0 then
      return pending("needs Tiled's tmxrasterizer")
    end
    local dir <close> = support.folder()
    local path = dir / "a:é & <b>.tmx"
    vagary.tiled({ { 1, 0 }, { 17, 20 } }, TILES, { names = NAMES, layer = NAMES[1] }):save(path)
    local line = "QT_QPA_PLATFORM=offscreen HOME=%s tmxrasterizer --no-smoothing %s %s"
    local result = support.shell(line:format(dir.path, support.quote(path), dir / "out.png"))
    assert.equal(0, result.status, result.err)
    local expected = vagary.image.new(6, 4):paste(TILES[1], 1, 1)
    expected:paste(TILES[17], 1, 3):paste(TILES[20], 4, 3)
    assert.equal(expected, vagary.image.read(dir / "out.png"))
  end)

  it("names a mistake", function()
    for expected, case in pairs {
      ["rows[2]: expected 1 tiles"] = { { { 1 }, { 1, 1 } }, TILES },
      ["rows[1][1]: expected an integer from 0 to 20, got 21"] = { { { 21 } }, TILES },
      ["tiles[2]: expected image 3 x 2"] = { { { 1 } }, { TILES[1], TILES[1]:scale(2) } },
      ["rows: expected at least one tile"] = { {}, TILES },
    } do
      support.fails(function()
        vagary.tiled(case[1], case[2])
      end, expected)
    end
  end)
end)
