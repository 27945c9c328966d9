local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local levels = vagary.levels
local TEXT = "--o--\n-E-<>\nXXXXX\n"

local function utf16(text)
  return "\255\254" .. text:gsub(".", "%0\0")
end

describe("levels.read", function()
  it("gives the size, the symbols and the text back", function()
    local dir <close> = support.folder()
    local level = assert(levels.read(support.write(dir / "first.txt", TEXT)))
    assert.same({ 5, 3, "first", "right" }, { level.width, level.height, level.name, level.scroll })
    assert.same({ "o", "E", ">" }, { level:get(3, 1), level:get(2, 2), level:get(5, 2) })
    assert.equal(TEXT, tostring(level))
  end)

  it("reads the same level however an editor saved it", function()
    local windows = TEXT:gsub("\n", "\r\n")
    for _, bytes in ipairs {
      TEXT:sub(1, -2),
      windows,
      "\239\187\191" .. TEXT,
      utf16(windows),
      TEXT .. "\n  \n",
      "\n" .. TEXT,
      (TEXT:gsub("\n", " \t\n")),
    } do
      assert.equal(TEXT, tostring(assert(levels.parse(bytes))))
    end
  end)

  it("names the file and place of a ragged row, even the first", function()
    local dir <close> = support.folder()
    for text, place in pairs {
      ["---\n--\nXXX"] = "2:3",
      ["\n----\n---\nXXX"] = "2:4",
      ["--\n\nXX"] = "2:1",
    } do
      local level, message = levels.read(support.write(dir / "bad.txt", text))
      assert.is_nil(level)
      assert.matches(("bad.txt:%s: ragged row"):format(place), message, 1, true)
    end
  end)

  it("gives a message for a missing, empty or huge file", function()
    assert.matches("nowhere.txt", select(2, levels.read("nowhere.txt")), 1, true)
    assert.matches("empty", select(2, levels.parse(" \n")))
    assert.matches("limit", select(2, levels.parse(("-"):rep((1 << 22) + 1))))
  end)

  it("keeps and names the symbols that the legend omits, and takes them as empty", function()
    local level = levels.parse("-é~\nXXX\n")
    assert.same({ "~", "é" }, level.unknown)
    assert.equal("-é~\nXXX\n", tostring(level))
    assert.is_true(level:play().playable)
  end)

  it("keeps spaces that are tiles", function()
    local text = "   \n # \n###\n"
    local legend = { [" "] = { "empty" }, ["#"] = { "solid" } }
    assert.equal(text, tostring(levels.parse(text, { legend = legend })))
    assert.equal(" X \nXXX\n", tostring(levels.parse(" X \nXXX\n")))
  end)

  it("keeps whole rows of spaces, though no legend names the space", function()
    for _, text in ipairs { "    \n    \n  X \nXXXX\n", "  \nXX\n", "    \n X  \nXX  \n    \n" } do
      assert.equal(text, tostring(levels.parse(text)))
      assert.equal(text, tostring(levels.parse("\n" .. text .. " \n")))
    end
    assert.equal("--\nXX\n", tostring(levels.parse("--\nXX\n  \n")))
    assert.equal("--\nXX\n", tostring(levels.parse("    \n--  \nXX  \n    \n")))
  end)

  it("takes a tall level to scroll up", function()
    local tall = ("----\n"):rep(20)
    assert.equal("up", levels.parse(tall).scroll)
    assert.equal("right", levels.parse(tall, { scroll = "right" }).scroll)
    assert.equal("right", levels.parse(("----\n"):rep(14)).scroll)
  end)

  it("suggests the nearest option", function()
    support.fails(function()
      levels.parse(TEXT, { legnd = {} })
    end, 'did you mean "legend"')
  end)
end)

describe("levels.legend", function()
  it("finds each symbol's kind from its tags", function()
    local legend = levels.legend {
      ["."] = { "passable", "empty" },
      b = { "solid", "diggable", "ground" },
      G = { "passable", "pickupable", "gold" },
      H = { "solid", "hazard" },
      T = { "platform" },
    }
    for symbol, kind in pairs { ["."] = "empty", b = "brick", G = "coin", H = "hazard" } do
      assert.equal(kind, legend:kind(symbol))
    end
    assert.same({ ".", true, false }, { legend.empty, legend:solid("T"), legend:solid("G") })
  end)

  it("names the file and line of what is broken", function()
    local dir <close> = support.folder()
    for text, wanted in pairs {
      ['{ "tiles": {\n"X": ["solid"],\n"ab": ["solid"] } }'] = ":3:1: not a legend: a symbol is",
      ['{ "tiles": {\n"X": ["solid"],\n\n"[": 4 } }'] = ':4:1: not a legend: "[" needs a list',
      ['{ "tiles": {\n"X": [solid] } }'] = ":2:7: not valid JSON",
      ['{ "tile": 1 }'] = ':1:1: not a legend: expected "tiles"',
    } do
      local legend, message = levels.legend(support.write(dir / "l.json", text))
      assert.is_nil(legend)
      assert.matches("l.json" .. wanted, message, 1, true)
    end
  end)
end)

describe("levels.corpus", function()
  it("ships four playable levels in each of three styles", function()
    local corpus = levels.corpus()
    assert.equal(12, #corpus)
    assert.same({}, corpus.notes)
    for _, level in ipairs(corpus) do
      assert.equal(level.name:match("%a+"), level:style())
      assert.is_true(level:play({ gap = 5 }).playable)
    end
  end)

  it("reads a folder as people keep it, and says what it did", function()
    local dir <close> = support.folder()
    support.write(dir / "level 10.txt", "..z\n###\n")
    support.write(dir / "level 2.TXT", utf16("#..\r\n...\r\n#.#"))
    support.write(dir / "README.txt", "Some levels.\nEnjoy them!")
    support.write(dir / "LICENSE", "Free")
    support.write(dir / "game.json", '{ "tiles": { "#": ["solid"], ".": ["empty"] } }')
    local corpus = assert(levels.corpus(dir.path))
    assert.same({ 2, "level 2", "level 10" }, { #corpus, corpus[1].name, corpus[2].name })
    assert.equal("...\n..z\n###\n", tostring(corpus[2]))
    local notes = table.concat(corpus.notes)
    for _, words in ipairs { "README.txt", '"z"', "aligned at the bottom" } do
      assert.matches(words, notes, 1, true)
    end
    assert.equal("ground", levels.corpus(dir / "level 10.txt")[1].legend:kind("#"))
  end)

  it("leaves the jump model out where levels have ladders or scroll up", function()
    local dir <close> = support.folder()
    support.write(dir / "a.txt", "-H-\nXXX\n")
    assert.is_true(levels.corpus(dir.path).jumps)
    assert.is_false(levels.corpus(dir.path, { legend = { H = { "climbable" } } }).jumps)
    support.write(dir / "a.txt", ("-X-\n"):rep(20))
    support.write(dir / "b.txt", ("X-\n"):rep(30))
    local upward = levels.corpus(dir.path)
    assert.is_false(upward.jumps)
    assert.equal(("-X-\n"):rep(30), tostring(upward[2]))
  end)

  it("gives a message for a folder with no levels, or a bad one", function()
    local dir <close> = support.folder()
    assert.matches("no levels here", select(2, levels.corpus(dir.path)))
    support.write(dir / "a.txt", "--\n-\nXX\n")
    assert.matches("a.txt:2:", select(2, levels.corpus(dir.path)), 1, true)
    assert.matches("absent", select(2, levels.corpus(dir / "absent")))
  end)
end)

describe("a level", function()
  local level = levels.parse(TEXT)

  it("is edited by copy", function()
    assert.equal("--o--\n-E-oo\nXXXoo\n", tostring(level:fill(4, 2, 9, 9, "o")))
    assert.equal("-XX--\n-XX<>\nXXXXX\n", tostring(level:wall(2, 2)))
    assert.equal("o-\n-<\nXX\n", tostring(level:crop(3, 2)))
    assert.equal(4 / 15, level:difference(level:wall(2, 2)))
    assert.equal(TEXT, tostring(level))
    support.fails(function()
      level:get(6, 1)
    end, "x: expected an integer from 1 to 5")
  end)

  it("opens from version 1 of the format", function()
    local old = assert(vagary.store.load("tests/fixtures/level-1.vagary"))
    assert.equal("-o-<>-\nE--[]S\nXX-XXX\n", tostring(old))
    assert.same({ "right", true }, { old.scroll, old.legend:solid("X") })
  end)

  it("is stored exactly, and damage is refused", function()
    assert.equal(TEXT, tostring(value_codec.decode(value_codec.encode(level))))
    local class = getmetatable(level)
    for _, tiles in ipairs { "", "\1\1", "\1\1\200", "\0\1\1" } do
      support.fails(function()
        class.__unpack { tiles = tiles, height = 3, legend = level.legend }
      end, "not valid")
    end
  end)

  it("is written as text and as a picture", function()
    local dir <close> = support.folder()
    level:save(dir / "a.txt"):save(dir / "a.png")
    assert.equal(TEXT, support.read(dir / "a.txt"))
    local picture = vagary.image.read(dir / "a.png")
    assert.same({ 40, 24 }, { picture.width, picture.height })
    assert.same({ 0xff, 0xd2, 0x3f, 255 }, { picture:get(21, 4) }) -- the coin
  end)

  it("is written as a Tiled map whose tiles are named", function()
    local dir <close> = support.folder()
    level:save(dir / "a.tmx")
    local map, names = support.read(dir / "a.tmx"), {}
    for number in map:match('"csv">(.-)</data>'):gmatch("%d+") do
      names[#names + 1] = number == "0" and "-"
        or map:match(('id="%d" type="(.-)"'):format(number - 1))
    end
    local wanted = "- - coin - - - enemy - pipe_top_left pipe_top_right" .. (" ground_top"):rep(5)
    assert.equal(wanted, table.concat(names, " "))
    assert.equal(128, vagary.image.read(dir / "a-tiles.png").width)
  end)

  it("draws every kind of tile differently", function()
    local tags = { "ladder", "rope", "hazard" }
    local seen, count = {}, 0
    local function look(text, legend)
      local png = levels.parse(text, { legend = legend }):draw({ style = "overground" }):png()
      seen[png], count = true, count + (seen[png] and 0 or 1)
    end
    for symbol in ("-X#S?Q<>[]B%|oEMF"):gmatch(".") do
      look(symbol)
    end
    for _, tag in ipairs(tags) do
      look("a", { a = { tag } })
    end
    assert.equal(20, count)
  end)
end)
