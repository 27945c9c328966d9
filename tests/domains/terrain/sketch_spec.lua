local framed_file = require "vagary.storage.framed_file"
local sketches = require "tests.support.terrain"
local support = require "tests.support"
local vagary = require "vagary"

local terrain = vagary.terrain

describe("a terrain sketch", function()
  it("takes its level from its size, and gives its text back", function()
    for level = 1, 4 do
      local sketch = sketches.holes(level, vagary.rng(level))
      assert.same({ level, 3 ^ level, 2 ^ level }, { sketch.level, sketch.width, sketch.zones })
      assert.equal(sketch, terrain.parse(tostring(sketch)))
    end
    local sketch = terrain.parse("01?\n110\n000")
    assert.same({ 1, 0, 8 }, { sketch:get(2, 1), sketch:get(3, 2), sketch.painted })
    assert.is_nil(sketch:get(3, 1))
    assert.equal("01?\n110\n000\n", tostring(sketch))
  end)

  it("reads the same however it was typed or saved", function()
    for _, text in ipairs {
      "\239\187\19101?\r\n110\r\n000\r\n",
      "\n 0 1 ?  \n\n1\t1\t0\n000\n\n",
      "\255\254" .. ("01?\n110\n000"):gsub(".", "%0\0"),
    } do
      assert.equal("01?\n110\n000\n", tostring(terrain.parse(text)))
    end
    assert.equal(15, terrain.parse((("F"):rep(81) .. "\n"):rep(81)):get(81, 81))
  end)

  it("says the line and column of a wrong size or symbol", function()
    for text, message in pairs {
      ["010\n020\n000"] = "text:2:2: expected a zone from 0 to 1 or ? in a sketch of 3 x 3",
      ["010\n\n0 é0\n000"] = "text:3:3: expected a zone",
      ["é00\n000\n000"] = 'got "é"',
      ["010\n01\n000"] = "text:2:3: expected 3 tiles in the row, got 2",
      ["0100\n010\n000"] = "text:1:4: expected 3 tiles in the row, got 4",
      ["0000\n0000\n0000\n0000"] = "text:1:4: expected 3 tiles in the row, got 4",
      ["010\n010\n"] = "text:3:1: expected 3 rows to make a square, got 2",
      ["010\n010\n010\n010"] = "text:4:1: expected 3 rows",
      [""] = "text:1:1: expected a square",
    } do
      local sketch, problem = terrain.parse(text)
      assert.is_nil(sketch)
      assert.matches(message, problem, 1, true)
    end
  end)

  it("gives a sketch or a message for any damage", function()
    local rng, text, read = vagary.rng(1), tostring(terrain.templates.I2), 0
    for _ = 1, 500 do
      local at = rng:integer(1, #text)
      local byte = rng:chance(0.5) and string.char(rng:integer(0, 255))
        or rng:pick { "", "?", "\n" }
      local sketch, problem =
        terrain.parse(text:sub(1, at - 1) .. byte .. text:sub(at + rng:integer(0, 2)))
      assert.is_true(sketch and sketch.level == 2 or problem:find("^text:") ~= nil)
      read = read + (sketch and 1 or 0)
    end
    assert.is_true(read > 10 and read < 400)
  end)

  it("reads a PNG by its greys or its colours", function()
    local dir <close> = support.folder()
    local grey = vagary.image.new(9, 9, "#000000"):set(1, 1, "#404040"):set(2, 1, "#bfbfbf")
    grey:set(3, 1, "#ffffff"):set(4, 1, "#00000000"):save(dir / "grey.png")
    assert.equal("123?00000", tostring(terrain.read(dir / "grey.png")):sub(1, 9))
    local painted = vagary.image.new(3, 3, "#0000ff"):set(2, 2, "#00c000"):set(3, 3, "#000000")
    painted:save(dir / "painted.png")
    assert.equal("000\n010\n00?\n", tostring(terrain.read(dir / "painted.png")))
    for level = 1, 4 do
      local sketch = sketches.holes(level, vagary.rng(level))
      sketch:draw({ scale = 1 }):save(dir / "own.png")
      assert.equal(sketch, terrain.read(dir / "own.png"))
    end
    vagary.image.new(9, 10):save(dir / "odd.png")
    assert.matches(
      "odd.png: expected a square .* got 9 x 10",
      select(2, terrain.read(dir / "odd.png"))
    )
    assert.matches("absent", select(2, terrain.read(dir / "absent")))
  end)

  it("is edited by copying", function()
    local island = terrain.templates.I1
    assert.equal("001\n0?0\n000\n", tostring(island:with(3, 1, 1):with(2, 2, nil)))
    assert.equal("000\n010\n000\n", tostring(island))
    support.fails(function()
      island:with(1, 1, 2)
    end, "zone: expected an integer from 0 to 1")
    support.fails(function()
      island:get(4, 1)
    end, "x: expected an integer from 1 to 3")
  end)

  it("reads its stored form", function()
    local sketch = framed_file.read("tests/fixtures/terrain-sketch-1.vagary", "value", 1)
    assert.equal("01?\n110\n000\n", tostring(sketch))
  end)

  it("saves a picture that reads back as the same sketch", function()
    local dir <close> = support.folder()
    local blank = vagary.terrain.parse "???\n???\n???"
    for _, sketch in ipairs { vagary.terrain.templates.I2:with(2, 2), blank } do
      sketch:save(dir / "sketch.PNG")
      assert.equal(sketch.width, vagary.image.read(dir / "sketch.PNG").width)
      assert.equal(sketch, vagary.terrain.read(dir / "sketch.PNG"))
    end
  end)
end)
