local context = require "vagary.util.context"
local support = require "tests.support"
local vagary = require "vagary"

describe("the names and symbols of kinds", function()
  it("come back from every file of a map", function()
    local dir <close> = support.folder()
    local names =
      { "", " ", "key", "key ", " key", "Key", "a\tb", "a b", "a\nb", "cl\233", "cl\232" }
    table.move({ "<&\"'>", "12", "%", "%20", "\1", "\u{FFFF}", "鍵" }, 1, 7, #names + 1, names)
    local row, kinds, counts = '<map ?"&\\{\127é\u{A0}\u{FFFD}🗝:,1', { floor = "." }, {}
    local next_symbol = row:gmatch(utf8.charpattern)
    for _, name in ipairs(names) do
      kinds[name], counts[name] = next_symbol(), { 0, 2 }
    end
    for i, options in ipairs { { kinds = kinds }, { kinds = kinds, counts = counts } } do
      options.ground = "floor"
      local domain = vagary.tiles(options)
      local map = assert(domain.parse(row .. "\n" .. (" "):rep(#names)))
      for _, ending in ipairs { ".txt", ".tmx", ".tmj" } do
        map:save(dir / (i .. ending))
        assert.equal(map, assert(domain.read(dir / (i .. ending))))
      end
      assert.equal(map, assert(domain.read(vagary.export({ map }, dir / "set.tmx")[1])))
    end
    support.fails(function()
      vagary.tiles { kinds = { floor = "\u{FEFF}" } }
    end, "byte-order mark")
  end)

  it("come back from a level's Tiled map", function()
    local dir <close> = support.folder()
    local level = assert(vagary.levels.parse('-\t\127"& é-\nXXXXXXXX'))
    level:save(dir / "a.tmx")
    assert.equal(tostring(level), tostring(vagary.levels.read(dir / "a.tmx")))
  end)

  it('leave "?" free in a pinned text, with a warning', function()
    local warned, seen = {}, {}
    local _ <close> = context.within {
      on_warning = function(text)
        warned[#warned + 1] = text
      end,
    }
    local kinds = { wall = "#", floor = ".", bonus = "?" }
    local domain = vagary.tiles { size = 2, kinds = kinds, pinned = "??\n##" }
    for seed = 1, 40 do
      local map = domain.random(vagary.rng(seed))
      assert.equal("wall", map:get(1, 2))
      seen[map:get(1, 1)] = true
    end
    assert.same({ wall = true, floor = true, bonus = true }, seen)
    assert.matches("to pin a bonus", warned[1])
  end)
end)
