local dkjson = require "dkjson"
local progress = require "vagary.util.progress"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local VILLAGE, ODD = "docs/village/village.tmx", "tests/fixtures/tiled-odd/odd.tmx"

local function saved(map, options)
  local dir <close> = support.folder()
  local _ <close> = progress.unwarned()
  map:save(dir / "a.tmj", options)
  return dkjson.decode(support.read(dir / "a.tmj"))
end

-- The stacks of a map of the village, from its file, by place in reading order.
local function stacks_of(map)
  local layers = saved(map).layers
  return tables.map(layers[1].data, function(ground, at)
    return ground .. "+" .. layers[2].data[at]
  end)
end

local function pairs_in(map, found)
  local stacks = stacks_of(map)
  for at, stack in ipairs(stacks) do
    found[at % map.width > 0 and stack .. " beside " .. stacks[at + 1] or ""] = true
    found[stacks[at + map.width] and stack .. " above " .. stacks[at + map.width] or ""] = true
  end
  return found
end

local function assert_pairs_of(examples, map)
  local known = {}
  for _, example in ipairs(examples) do
    pairs_in(example, known)
  end
  for pair in pairs(pairs_in(map, {})) do
    assert(known[pair], pair)
  end
end

local function run_tiled(line)
  local result = support.shell("QT_QPA_PLATFORM=offscreen " .. line)
  assert.equal(0, result.status, result.err)
end

-- A map of 3 x 1 cells whose middle has the second tile.
local function strip(tiles, layer, more)
  local dir <close> = support.folder()
  local form = [[<map width="3" height="1" tilewidth="8" tileheight="8">
    <tileset firstgid="1" name="t" tilewidth="8" tileheight="8"><image source="t.png"/>%s</tileset>
    <layer %s><data encoding="csv">0,2,0</data></layer>%s</map>]]
  return assert(
    vagary.tiles.read(support.write(dir / "a.tmx", form:format(tiles, layer, more or "")))
  )
end

local function property(name, value)
  return ('<properties><property name="%s" type="bool" value="%s"/></properties>'):format(
    name,
    value
  )
end

describe("a Tiled map in its own art", function()
  local odd = assert(vagary.tiles.read(ODD))

  it("keeps its layers, objects and properties through both formats", function()
    local dir <close> = support.folder()
    odd:save(dir / "a.tmj")
    vagary.tiles.read(dir / "a.tmj"):save(dir / "b.tmx")
    local again = assert(vagary.tiles.read(dir / "b.tmx"))
    assert.equal(odd, again)
    local map = saved(again)
    assert.same(saved(odd), map)
    assert.same({ 101, 2147483750 }, { map.tilesets[2].firstgid, map.layers[1].data[2] })
    assert.same(
      { "a <b>\n second line", { gold = 2 } },
      { map.properties[1].value, map.properties[3].value }
    )
    assert.same(
      { 50.125, "Hi & bye" },
      { map.layers[3].objects[1].y, map.layers[3].objects[2].text.text }
    )
  end)

  it("is to Tiled the map that it was, and is drawn as Tiled draws it", function()
    if support.shell("command -v tmxrasterizer").status ~= 0 then
      return pending("needs Tiled")
    end
    local dir <close> = support.folder()
    odd:save(dir / "a.tmx")
    run_tiled(("tiled --export-map json %s %s"):format(ODD, dir / "theirs.json"))
    run_tiled(("tiled --export-map json %s %s"):format(dir / "a.tmx", dir / "ours.json"))
    assert.equal(support.read(dir / "theirs.json"), support.read(dir / "ours.json"))
    run_tiled(("tmxrasterizer --no-smoothing --hide-layer things %s %s"):format(ODD, dir / "a.png"))
    local ours, theirs = odd:draw { objects = false }, assert(vagary.image.read(dir / "a.png"))
    for at = 0, ours.width * ours.height - 1 do
      local x, y = at % ours.width + 1, at // ours.width + 1
      local expected = { theirs:get(x, y) }
      for channel, value in ipairs { ours:get(x, y) } do
        assert(math.abs(value - expected[channel]) <= 3, x .. ", " .. y)
      end
    end
    assert.are_not.equal(ours, odd:draw())
  end)

  it("has its tilesets and templates inside it with `embed`", function()
    local map = saved(odd, { embed = true })
    assert.same({ "village", 101 }, { map.tilesets[2].name, map.tilesets[2].firstgid })
    local bush = map.layers[3].objects[1]
    assert.same({ 181, "berries" }, { bush.gid, bush.properties[1].name, bush.template })
  end)

  it("has walls where it says so", function()
    local shape = '<objectgroup><object x="1" y="1" width="3" height="3"/></objectgroup>'
    for expected, cases in pairs {
      [".#.\n"] = {
        { '<tile id="1" type="StoneWall"/>', "" },
        { '<tile id="1">' .. property("isSolid", true) .. "</tile>", "" },
        { '<tile id="1">' .. property("walkable", false) .. "</tile>", "" },
        { '<tile id="1" type="crate">' .. shape .. "</tile>", "" },
        { property("collides", true), "" },
        { "", 'name="Collision layer" visible="0"' },
        { "", "", '<objectgroup><object type="wall" x="9" width="2" height="2"/></objectgroup>' },
      },
      ["...\n"] = {
        { '<tile id="1">' .. property("collides", false) .. shape .. "</tile>", "" },
        { "", 'name="no collision"' },
        { "", 'name="wall torches"' },
      },
      [".c.\n"] = { { '<tile id="1" class="chest"/>', "" } },
    } do
      for _, case in ipairs(cases) do
        assert.equal(expected, tostring(strip(table.unpack(case))), table.concat(case))
      end
    end
    assert.equal("......\n....##\n...p##\n#.....\n", tostring(odd))
  end)

  it("needs its pictures only to be drawn", function()
    local map = strip("", "")
    assert.same({ 0, 2, 0 }, saved(map).layers[1].data)
    support.fails(function()
      map:draw()
    end, "t.png")
  end)

  it("may have thousands of stacks, in the JSON of an old Tiled", function()
    local layer = { type = "tilelayer", data = tables.upto(5000), properties = { a = 1 } }
    local set = { firstgid = 1, tileproperties = { ["7"] = { solid = true } } }
    local old = { width = 100, height = 50, tilewidth = 8, tileheight = 8 }
    old.layers, old.tilesets = { layer }, { set }
    local dir <close> = support.folder()
    local map = assert(vagary.tiles.read(support.write(dir / "a.json", dkjson.encode(old))))
    assert.same({ { x = 8, y = 1 } }, map:find("wall"))
    assert.same({ 4102, 4103 }, saved(map:part(2, 42, 2, 1)).layers[1].data)
  end)

  it("is stored whole, also as this version first did", function()
    local dir <close> = support.folder()
    vagary.store.save(dir / "a.vagary", odd)
    assert.same(saved(odd), saved(assert(vagary.store.load(dir / "a.vagary"))))
    local old = assert(vagary.store.load("tests/fixtures/stacks-1.vagary"))
    assert.same({ ".#.\n", { 1, 2, 3 } }, { tostring(old), saved(old).layers[1].data })
  end)
end)

describe("a Tiled map as an example", function()
  local example = assert(vagary.tiles.read(VILLAGE))

  it("gives maps of its own pairs, which move most things and keep most stacks", function()
    local domain, old = vagary.tiles { examples = VILLAGE }, stacks_of(example)
    local found = vagary.generate { domain = domain, count = 5 }
    assert.equal(5, #found)
    assert.is_true(math.max(table.unpack(tables.pluck(found, "id"))) <= 64)
    for _, one in ipairs(found) do
      assert_pairs_of({ example }, one.artifact)
      local new, marked, moved = stacks_of(one.artifact), 0, 0
      for at, stack in ipairs(old) do
        marked = marked + (stack ~= "1+0" and 1 or 0)
        moved = moved + (stack ~= "1+0" and stack ~= new[at] and 1 or 0)
      end
      assert.is_true(moved > 0.7 * marked)
      assert.is_true(#tables.distinct(new) > 0.7 * #tables.distinct(old))
    end
    assert.is_true(domain.constraints.new(example) > 0)
    assert.is_true(domain.constraints.patterns(example:with(5, 5, "floor")) > 0)
  end)

  it("goes with others, and with sizes, pins, counts and named tiles", function()
    local halves = { example:part(1, 1, 32, 10), example:part(1, 10, 32, 15) }
    local options = { examples = halves, width = 40, height = 18, tiles = { well = 85 } }
    options.pinned, options.counts = { { 30, 9, "well" } }, { door = { 2, 3 } }
    local found = vagary.generate { domain = vagary.tiles(options), count = 2, evaluations = 64 }
    assert.equal(2, #found)
    for _, map in ipairs(tables.pluck(found, "artifact")) do
      assert_pairs_of(halves, map)
      assert.equal("1+85", stacks_of(map)[8 * 40 + 30])
      assert.near(2.5, map:count("door"), 0.5)
    end
  end)

  it("lends its tile objects and its collision, and says what else is left out", function()
    local domain, warnings = vagary.tiles { examples = ODD }, {}
    local map = domain.random(vagary.rng(1))
    local dir <close> = support.folder()
    local _ <close> = require("vagary.util.context").within {
      on_warning = function(text)
        warnings[#warnings + 1] = text
      end,
    }
    local path = vagary.export({ map }, dir / "a.tmx")[1]
    assert.matches("left out 2 of the example's objects", table.concat(warnings))
    assert.equal(map, assert(domain.read(path)))
    local moved = saved(domain.read(ODD):part(2, 2, 5, 3)).layers
    assert.same({ 24.5, 34.125 }, { moved[3].objects[1].x, moved[3].objects[1].y })
    local wall = moved[4].objects[1]
    assert.same({ 48, 0, 32, 32 }, { wall.x, wall.y, wall.width, wall.height })
  end)

  it("can be explored", function()
    local sources = require "vagary.command.explore.sources"
    local source = assert(sources.named(VILLAGE))
    local domain = sources.value_of(source.text, source.title)
    assert.equal(example, domain.read(VILLAGE))
    assert.equal("docs/village/village.explored.vagary", source.work)
  end)

  it("refuses what it cannot do by name", function()
    for expected, options in pairs {
      ["symmetry: the tiles of a Tiled map are not mirrored"] = { symmetry = "mirror" },
      ["tiles.lamp: no example has a tile"] = { tiles = { lamp = 999 } },
      ["kinds are its colours"] = { examples = { VILLAGE, "docs/village/village.png" } },
      ["the only pictures that are read are PNG"] = { examples = "a.jpg" },
    } do
      support.fails(function()
        vagary.tiles(tables.merge({ examples = VILLAGE }, options))
      end, expected)
    end
    support.fails(function()
      vagary.tiles({ examples = ODD, width = 32, height = 24 }).mutate(example, vagary.rng(1))
    end, "no example has the tiles that this map has at")
  end)
end)

describe("a picture as an example", function()
  local hook = vagary.image.new(7, 7, "#ffffff"):fill(3, 3, 1, 3, "#000000"):set(4, 3, "#ff0000")

  -- The sides of the black on which a red pixel lies, over some maps.
  local function sides(options)
    local domain, found = vagary.tiles(tables.merge({ examples = hook, size = 24 }, options)), {}
    for seed = 1, 4 do
      local map = domain.random(vagary.rng(seed))
      for _, at in ipairs(map:part(2, 2, 22, 22):find("#ff0000")) do
        for side, step in pairs { right = { 0, 1 }, left = { 2, 1 }, above = { 1, 2 } } do
          found[side] = found[side] or map:get(at.x + step[1], at.y + step[2]) == "#000000" or nil
        end
      end
    end
    return tables.keys(found)
  end

  it("is mirrored without being turned", function()
    assert.same({ "right" }, sides {})
    assert.same({ "left", "right" }, sides { mirrored = true })
    assert.same({ "above", "left", "right" }, sides { turned = true })
  end)

  it("wraps unless it is told not to", function()
    local stripes = vagary.image.new(3, 3, "#ffffff"):fill(1, 1, 1, 3, "#000000")
    local picture = vagary.tiles({ examples = stripes }).random(vagary.rng(1)):draw()
    assert.same({ 48, 48 }, { picture.width, picture.height })
    assert.equal(picture:crop(1, 1, 45, 48), picture:crop(4, 1, 45, 48))
    support.fails(function()
      vagary.tiles({ examples = stripes, wrap = false }).random(vagary.rng(1))
    end, "make no map of 48 x 48")
  end)

  it("keeps a ground at the bottom", function()
    local field = hook:copy():fill(1, 7, 7, 1, "#00ff00")
    local map = vagary.tiles({ examples = field, size = 20 }).random(vagary.rng(1))
    assert.same({ 20, 20 }, { map:count("#00ff00"), map:part(1, 20, 20, 1):count("#00ff00") })
  end)
end)
