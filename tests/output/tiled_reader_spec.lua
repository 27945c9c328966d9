local maps = require "tests.support.maps"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local domain = maps.dungeons()

local TILESET = [[<tileset firstgid="1" name="t" tilewidth="8" tileheight="8" tilecount="9"
  columns="9"><image source="t.png" width="72" height="8"/><tile id="0" type="wall"/>
  <tile id="1" class=" Floor "/><tile id="3" type="lamp"/>
  <tile id="2"><properties><property name="kind" value="key"/></properties></tile></tileset>]]

local function tmx(inside, attributes, tileset)
  local form = [[<?xml version="1.0"?>
<map version="1.8" %s width="3" height="2" tilewidth="8" tileheight="8">%s%s</map>]]
  return form:format(attributes or 'orientation="orthogonal"', tileset or TILESET, inside)
end

local function layer(data, attributes, encoding)
  local form = '<layer %s width="3" height="2"><data %s>%s</data></layer>'
  return form:format(attributes or 'name="ground"', encoding or 'encoding="csv"', data)
end

local function objects(inside)
  return '<objectgroup name="things">' .. inside .. "</objectgroup>"
end

local GROUND = layer("1,2,2,\n2,2,1")

-- The symbols of the map in a text, or else the message.
local function read(source, options)
  local dir <close> = support.folder()
  local map, message = domain.read(support.write(dir / "a.tmx", source), options)
  return map and tostring(map) or message
end

local function lacks_tiled()
  return support.shell("command -v tmxrasterizer").status ~= 0
end

local function run_tiled(dir, line)
  local prelude = ("cd %s && export QT_QPA_PLATFORM=offscreen HOME=$PWD && "):format(dir.path)
  local result = support.shell(prelude .. line)
  assert.equal(0, result.status, result.err)
end

describe("a map that was saved for Tiled", function()
  local level = assert(vagary.levels.parse("--o-é\n-E<>?\nXX[]X"))
  local sketch = assert(vagary.sketches.parse("B.R#\n#R.B"))
  local cases = {
    { domain.random(vagary.rng(1)), domain.read },
    { level, vagary.levels.read },
    { sketch, vagary.sketches.read },
    { sketch, vagary.sketches.read, { objects = true } },
  }

  it("is read back whole, for tiles, levels and sketches", function()
    local dir <close> = support.folder()
    for _, case in ipairs(cases) do
      for _, name in ipairs { "a: é & <b>.tmx", "A.TMJ" } do
        case[1]:save(dir / name, case[3])
        assert.equal(case[1], assert(case[2](dir / name)))
      end
    end
  end)

  it("is read back after Tiled has saved it again, in each of its encodings", function()
    if lacks_tiled() then
      return pending("needs Tiled")
    end
    local dir <close> = support.folder()
    for _, case in ipairs(cases) do
      case[1]:save(dir / "a.tmj", case[3])
      run_tiled(dir, "tiled --export-map tmx a.tmj b.tmx")
      assert.equal(case[1], assert(case[2](dir / "b.tmx")))
    end

    -- Tiled keeps a map's encoding, which it takes from the last layer that it read.
    local map = maps.parse("#..\n..#")
    for compression, packed in pairs {
      [""] = "AQAAAAIAAAACAAAAAgAAAAIAAAABAAAA",
      zlib = "eJxjZGBgYELDjEAMAACkAAs=",
      gzip = "H4sIAAAAAAACA2NkYGBgQsOMQAwAbwIoeRgAAAA=",
    } do
      local encoding = ('encoding="base64" compression="%s"'):format(compression)
      support.write(dir / "c.tmx", (tmx(layer(packed, nil, encoding)):gsub("class=", "type=")))
      vagary.image.new(72, 8):save(dir / "t.png")
      run_tiled(dir, "tiled --export-map tmx c.tmx d.tmx && tiled --export-map json c.tmx d.tmj")
      for _, name in ipairs { "c.tmx", "d.tmx", "d.tmj" } do
        assert.matches(
          '"' .. (compression == "" and "base64" or compression),
          support.read(dir / name)
        )
        assert.equal(map, assert(domain.read(dir / name)))
      end
    end
  end)

  it("is drawn by Tiled as we draw it, also with a tileset that a set shares", function()
    if lacks_tiled() then
      return pending("needs Tiled")
    end
    local dir <close> = support.folder()
    local set = { cases[1][1], domain.random(vagary.rng(2)) }
    local paths =
      tables.join { vagary.export(set, dir / "a.tmx"), vagary.export(set, dir / "b.tmj") }
    for i, path in ipairs(paths) do
      run_tiled(dir, "tmxrasterizer --no-smoothing " .. path .. " out.png")
      assert.equal(set[(i - 1) % 2 + 1]:draw(), vagary.image.read(dir / "out.png"))
    end
  end)

  it("has its counted kinds as objects", function()
    local dir <close> = support.folder()
    domain.parse("#.k\n@.#"):save(dir / "a.tmj")
    local found = require("dkjson").decode(support.read(dir / "a.tmj")).layers[2].objects
    assert.same({ "key", "start" }, tables.pluck(found, "type"))
    assert.same({ { 16, 0 }, { 8, 16 } }, { tables.pluck(found, "x"), tables.pluck(found, "y") })
  end)

  it("by the first release is read too", function()
    assert.equal(sketch, assert(vagary.sketches.read("tests/fixtures/tiled-1/sketch.tmx")))
    local old = assert(vagary.levels.read("tests/fixtures/tiled-1/level.tmx"))
    assert.equal("--o--\n-E<>!\nXX[]X\n", tostring(old)) -- its tiles have kinds, but no symbols
  end)
end)

describe("the reader of Tiled's maps", function()
  it("takes a kind from a tile's type, class or property, however it is flipped", function()
    assert.equal("#.k\n##.\n", read(tmx(layer("1,2,3,2147483649,3758096385,0"))))
    local elements = '<tile gid="1"/><tile/><tile gid="3"/>'
    assert.equal("#.k\n#.k\n", read(tmx(layer(elements:rep(2), nil, ""))))
  end)

  it("stacks the visible layers, or those that are asked for", function()
    local hidden = layer("0,0,0,1,0,0", 'name="secret" visible="0"')
    local group = '<group name="loot">' .. layer("3,3,0,0,0,0", 'name="keys"') .. "</group>"
    local source = tmx(GROUND .. group .. hidden .. '<imagelayer name="sky"/>')
    assert.equal("kk.\n..#\n", read(source))
    assert.equal("#..\n#.#\n", read(source, { layers = { "ground", "secret" } }))
    assert.equal("kk.\n...\n", read(source, { layers = { "loot" } }))
    assert.matches('no layer "grund"', read(source, { layers = { "grund" } }))
  end)

  it("places objects: tiles, points and rectangles, but no notes", function()
    local things = objects [[<object id="1" gid="3" x="8" y="8" width="8" height="8"/>
      <object id="2" name="start" x="20.5" y="3"><point/></object>
      <object id="3" type="door" x="0" y="8" width="16" height="8"/>
      <object id="4" name="exit" x="0" y="0" width="24" height="8"><text>a note</text></object>]]
    assert.equal("#k@\n++#\n", read(tmx(GROUND .. things)))
    local lowered = TILESET:gsub("<image", '<tileoffset x="0" y="8"/>%0')
    local key = objects '<object id="1" gid="3" x="8" y="8"/>'
    assert.equal("#..\n.k#\n", read(tmx(GROUND .. key, nil, lowered)))
  end)

  it("follows tilesets in other files, and their first numbers", function()
    local dir <close> = support.folder()
    assert(require("lfs").mkdir(dir / "sets"))
    support.write(dir / "sets/a.tsx", (TILESET:gsub('firstgid="1"', "")))
    support.write(dir / "b.tsj", '{ "tiles": [{ "id": 1, "type": "exit" }] }')
    local sets =
      '<tileset firstgid="1" source="sets/a.tsx"/><tileset firstgid="10" source="b.tsj"/>'
    local path = support.write(dir / "a.tmx", tmx(layer("1,2,3,11,2,1"), nil, sets))
    assert.equal("#.k\n>.#\n", tostring(domain.read(path)))
    os.remove(dir / "b.tsj")
    assert.matches("its tileset cannot be read: .*b.tsj", select(2, domain.read(path)))
  end)

  it("takes the numbers of tiles with no class from the caller, or from the tileset", function()
    local source = tmx(layer("5,6,7,7,6,5"))
    assert.equal("#..\n..#\n", read(source, { tiles = { wall = 5, floor = { 6, 7 } } }))
    local tileset = { image = vagary.image.new(9, 1), size = 1 }
    tileset.tiles = { wall = { 5, 6 }, floor = 7 }
    local dir <close> = support.folder()
    local map = vagary.tiles({ tileset = tileset }).read(support.write(dir / "a.tmx", source))
    assert.equal("##.\n.##\n", tostring(map))
  end)

  it("refuses the rest by name", function()
    local function packed(data, compression)
      return tmx(layer(data, nil, ('encoding="base64" compression="%s"'):format(compression)))
    end
    local function with(object)
      return tmx(GROUND .. objects(object))
    end
    for expected, source in pairs {
      ["infinite maps are not read"] = tmx(GROUND, 'infinite="1"'),
      ["hexagonal maps are not read"] = tmx(GROUND, 'orientation="hexagonal"'),
      ["zstd compression is not read"] = packed("AAAA", "zstd"),
      ["its data is damaged"] = packed("eJxjZGBg", "zlib"),
      ["expected 6 tiles, got 5"] = tmx(layer("1,1,1,1,1")),
      ['at 2, 1: expected the number of a tile, got "x"'] = tmx(layer("1,x,1,1,1,1")),
      ['at 3, 2: tile 4 is a "lamp", which is no kind'] = tmx(layer("1,1,1,1,1,4")),
      ["tile 5 is of no kind"] = tmx(layer("1,1,1,1,1,5")),
      ["an offset of half a tile"] = tmx(layer("1,1,1,1,1,1", 'name="a" offsetx="4"')),
      ["object templates are not read"] = with '<object id="1" template="a.tx"/>',
      ["polygons"] = with '<object id="1" type="wall"><polygon points="0,0 9,9 0,9"/></object>',
      ["object 7 lies off the map"] = with '<object id="7" type="key" x="99"/>',
      ["the text is empty"] = "",
      ["shares its tile"] = with '<object id="1" type="key"/><object id="2" type="exit" x="1"/>',
      ["not a Tiled map"] = TILESET,
      [":2:"] = tmx("<layer>", nil, ""),
      ["declares an entity"] = '<!DOCTYPE map [<!ENTITY a "b">]><map/>',
    } do
      assert.matches(expected, read(source), 1, true)
    end
  end)

  it("asks LuaExpat for no callback that version 1.3 lacks", function()
    local lxp, asked = require "lxp", {}
    local new = lxp.new
    finally(function()
      lxp.new = new
    end)
    lxp.new = function(callbacks)
      asked = require("vagary.util.tables").keys(callbacks)
      return new(callbacks)
    end
    assert(require("vagary.storage.xml").parse('<!DOCTYPE map SYSTEM "map.dtd"><map/>', "a"))
    assert.same({ "CharacterData", "EndElement", "StartDoctypeDecl", "StartElement" }, asked)
  end)
end)
