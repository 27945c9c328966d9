local framed_file = require "vagary.storage.framed_file"
local helpers = require "tests.support.ships"
local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local block = helpers.block
local LIBRARY = helpers.library {
  B01 = block(32, 32),
  B02 = block(24, 8),
  B03 = block(8, 24),
  N01 = helpers.shape("##..##\n.####."),
}
local blocks = vagary.ships { parts = LIBRARY }

local function near(expected, got, context)
  for name, value in pairs(expected) do
    assert.near(value, got[name], 1e-12, name .. " of " .. (context or "the ship"))
  end
end

describe("a ship's metrics", function()
  it("are balanced for a square", function()
    local ship = blocks.express("UB01")
    near({ top = 0.5, middle_x = 0.5, middle_y = 0.5, aspect = 0.5, outline = 0.5 }, ship)
    near({ solidity = 1, mismatch = 0, center_of_mass = 0.5, width = 32, area = 1024 }, ship)
  end)

  it("match a T worked out on paper", function()
    -- A bar of 24 x 8 on a stem of 8 x 24, in a box of 24 x 32.
    local ship = blocks.express("UB03UB02")
    near({
      top = (192 + 64) / 128,
      middle_x = (96 + 192) / 96,
      middle_y = 128 / 256,
      aspect = 24 / 32,
      solidity = 384 / 768,
      outline = (384 - 22 * 6 - 6 * 24 - 2) / 108,
      mismatch = 16 / 32,
      center_of_mass = (192 * 4 + 192 * 20) / 384 / 32,
    }, ship:ratios())
    assert.near(1 / (1 + math.exp(-5)), ship.top, 1e-15)
    assert.equal(ship.top, vagary.ships.sigmoid(2))
    assert.equal(0.5, ship.solidity)
    assert.equal(16, ship:grid("mismatch"):area())
    for name, metric in pairs(blocks.metrics) do
      assert.equal(ship[name], metric(ship))
    end
  end)

  it("give the paper's objectives over 3, and its distances", function()
    local a, b = blocks.express("UB01"), blocks.express("UB03UB02")
    local n, styles = vagary.ships.sigmoid, vagary.ships.styles
    local t, x, y, w, o = n(2), n(3), n(0.5), n(0.75), n(106 / 108)
    for name, expected in pairs {
      B = { t + w + 0.5, (t - 0.5) ^ 2 + (w - 0.5) ^ 2 + 0.25 },
      O = { o + 0.5 + 0.5, (o - 0.5) ^ 2 + 0.25 + 0.25 },
      H = { y + x + 0.5, (y - 0.5) ^ 2 + (x - 0.5) ^ 2 + 0.25 },
      S = { 2 - y - t + 0.5, (y - 0.5) ^ 2 + (t - 0.5) ^ 2 + 0.25 },
      all = {
        1.5,
        (t - 0.5) ^ 2 + (x - 0.5) ^ 2 + (y - 0.5) ^ 2 + (w - 0.5) ^ 2 + (o - 0.5) ^ 2 + 0.5,
      },
    } do
      local squares, others = 0, styles[name].features(a)
      for i, value in ipairs(styles[name].features(b)) do
        squares = squares + (value - others[i]) ^ 2
      end
      near({ expected[1] / 3, expected[2] }, { styles[name].objective(b), squares }, name)
    end
  end)
end)

describe("a ship's constraints", function()
  local NONE = { bounds = 0, connected = 0, overlap = 0, line_of_fire = 0, thruster_path = 0 }

  it("each grade a fault worked out on paper, and mark its pixels", function()
    for _, case in ipairs {
      { "UB01" .. ("RB01"):rep(3), "bounds", 12 / 112 },
      { "UB01UN01UC00", "connected", 0 },
      { "UB01[RB00]RB00", "overlap", 128 / 1152 },
      { "UB01UW00UB02", "line_of_fire", 64 / 1280 },
      { "UB01DT00DB02", "thruster_path", 64 / 1280 },
      { "UB01DT00DN00", "thruster_path", 0 },
      { "UB01UW00UN00", "line_of_fire", 64 / 1152 },
    } do
      local ship, name = blocks.express(case[1]), case[2]
      near({ [name] = case[3] }, ship:violations(), case[1])
      assert.near(case[3] / 6, blocks.constraints[name](ship), 1e-12)
      for other in pairs(NONE) do
        assert(other == name or ship:violations()[other] == 0, case[1] .. " " .. other)
      end
      assert(name == "bounds" or math.abs(ship:grid(name):area() / ship.area - case[3]) < 1e-9)
    end
    assert.equal(1 - 64 / 1024, blocks.express("UB00"):violations().size)
  end)

  it("count a part that touches only a gap as another segment", function()
    local parts = helpers.library { B01 = helpers.shape("#..#\n####"), C01 = block(2, 2) }
    local ship = vagary.ships({ parts = parts }).express("UB01UC01")
    assert.near(4 / 10, ship:violations().connected, 1e-12)
    assert.equal(".##.\n.##.\n....\n....", tostring(ship:grid("connected")))
  end)

  it("can ask for weapons and thrusters, counting both sides", function()
    local armed = vagary.ships { parts = LIBRARY, min_weapons = 4, min_thrusters = 1 }
    local ship = armed.express("UB01[RW00]UW00")
    near({ weapons = 3, thrusters = 0 }, ship)
    assert.equal(0.25 / 8, armed.constraints.weapons(ship))
    assert.equal(1 / 8, armed.constraints.thrusters(ship))
    assert.is_nil(blocks.constraints.weapons)
  end)
end)

describe("a ship", function()
  local rng = vagary.rng(1)

  local function ragged(width, height)
    local picture = block(width, height)
    for _ = 1, width * height // 3 do
      picture:set(rng:integer(1, width), rng:integer(1, height), "#00000000")
    end
    return picture:set(width, 1, "#ffffff"):set(1, height, "#ffffff")
  end

  local function wild_schema(library)
    local text, depth = "", 0
    for i = 1, rng:integer(1, 10) do
      local opens, side = i > 1 and rng:uniform() < 0.4, rng:integer(1, 4)
      local name = library.names[rng:integer(1, #library.names)]
      depth = depth + (opens and 1 or 0)
      local closes = rng:integer(0, depth)
      text = text .. (opens and "[" or "") .. ("UDLR"):sub(side, side) .. name .. ("]"):rep(closes)
      depth = depth - closes
    end
    return text .. ("]"):rep(depth)
  end

  it("agrees with one built a pixel at a time, on every instruction set", function()
    local pictures = { B09 = ragged(131, 3), W09 = ragged(2, 70), T09 = ragged(66, 2) }
    for i = 1, 15 do
      pictures[("BCNTW"):sub(i % 5 + 1, i % 5 + 1) .. i // 5] =
        ragged(rng:integer(1, 17), rng:integer(1, 12))
    end
    local library = vagary.ships.parts(pictures)
    for _, size in ipairs { { 200, 360 }, { 30, 21 }, { 400, 60 } } do
      local domain = vagary.ships { parts = library, width = size[1], height = size[2] }
      for _ = 1, 80 do
        local text = wild_schema(library)
        local footprint, ratios, violations = helpers.reference(library, text, size[1], size[2])
        support.each_isa(function()
          local ship = domain.express(text)
          assert.equal(footprint, ship:grid(), text)
          near(ratios, ship:ratios(), text)
          near(violations, ship:violations(), text)
        end)
        local ship = domain.express(text)
        assert.equal(footprint:outline(), ship:grid("outline"), text)
        local sprite = ship:draw()
        for _ = 1, 20 do
          local x, y = rng:integer(1, ship.width), rng:integer(1, ship.height)
          assert(ship:get(x, y) == (select(4, sprite:get(x, y)) == 255), text)
        end
      end
    end
  end)

  it("keeps its measures in range at the extremes of canvas, part and schema", function()
    local library =
      helpers.library { B01 = ragged(256, 256), W01 = block(1, 1), T01 = ragged(3, 9) }
    local texts = { ("UB00"):rep(1000), "UW01" .. ("LB01"):rep(997), "UT01DB01LW01" }
    for i = 4, 12 do
      texts[i] = wild_schema(library)
    end
    for _, size in ipairs { { 2, 1 }, { 4, 2048 }, { 2048, 3 }, { 130, 130 } } do
      local domain =
        vagary.ships { parts = library, width = size[1], height = size[2], max_commands = 1000 }
      for _, text in ipairs(texts) do
        local ship = domain.express(domain.mutate(text, rng))
        for _, measures in ipairs { domain.metrics, domain.constraints } do
          for name, measure in pairs(measures) do
            assert(measure(ship) >= 0 and measure(ship) <= 1, name)
          end
        end
        assert.equal(ship.area, ship:grid():area())
        assert.equal(24 * 48, #domain.input(ship))
      end
      assert.is_true(domain.express(texts[3]):draw({ explain = true }).width > 100)
    end
  end)

  it("draws on its canvas, in any palette, and explains itself", function()
    local domain = vagary.ships { palette = "ember" }
    local ship = domain.express("UT01UB04[RN05]UC00")
    assert.equal(ship:draw { palette = 2 }, domain.draw(ship))
    assert.equal(ship:draw { palette = 6 }, domain.draw(ship))
    assert.not_equal(ship:draw { palette = "cobalt" }, ship:draw())
    assert.equal(ship:draw():mirror(), ship:draw())
    local square = blocks.express("UB01")
    local canvas = square:draw { canvas = true }
    assert.same({ 200, 360 }, { canvas.width, canvas.height })
    assert.equal(square:draw(), canvas:crop(85, 165, 32, 32))
    assert.equal("ship 32 x 32: UB01", tostring(square))
    local faulty = blocks.express("UB01[RB00]RB00DT00DB02" .. ("RB01"):rep(3))
    assert.is_true(faulty:draw({ explain = true, scale = 2 }).width > 6 * 2 * faulty.width)
    assert.is_true(square:draw({ explain = true, scale = 2 }).width < 6 * 128)
  end)

  it("gives DeLeNoX its half silhouette in columns, scaled to fit", function()
    -- The T is 32 tall, so a pixel is 1.5 cells: the stem has 6 columns, and the bar 18 of 12 rows.
    local input = blocks.input(blocks.express("UB03UB02"))
    local picture = blocks.draw_input(input)
    assert.equal(24 * 48, #input)
    for i = 0, #input - 1 do
      local column, row = i // 48, i % 48
      local expected = (column < 6 or column < 18 and row < 12) and 1 or 0
      assert(input[i + 1] == expected and picture:get(24 - column, row + 1) == 255 * expected, i)
    end
    local wide = blocks.input(blocks.express("UB02")) -- 24 x 8: rows 17 to 32
    assert.same({ 0, 1, 1, 0 }, { wide[23 * 48 + 16], wide[23 * 48 + 17], wide[32], wide[33] })
  end)

  it("is stored with its parts and rules, and briefly if the parts are built in", function()
    local ship = vagary.ships({ parts = LIBRARY, min_weapons = 2 }).express("UB03UB02")
    local copy = value_codec.decode(value_codec.encode(ship))
    assert.equal(ship:draw(), copy:draw())
    assert.same(ship:violations(), copy:violations())
    assert.is_true(#value_codec.encode(vagary.ships().express("UT01UB04UC00")) < 300)
    local old = framed_file.read("tests/fixtures/ship-1.vagary", "value", 1)
    assert.equal(ship, old.own)
    assert.equal(vagary.ships().express("UT01UB04UC00"), old.built_in)
  end)

  it("names what is wrong with bad input", function()
    for _, case in ipairs {
      { "command 2: the part library has no C07", blocks.express, "UB01UC07" },
      { "width: expected an even number, got 99", vagary.ships.new, { width = 99 } },
      { "style: expected one of B, H, O, S, all", vagary.ships.new, { style = "X" } },
      { 'did you mean "moss"', vagary.ships.new, { palette = "mos" } },
      { "ship: expected a vagary.ship", blocks.metrics.top, {} },
      { "expected 1152 numbers, got 1", blocks.draw_input, { 1 } },
      { "stored ship", getmetatable(blocks.express("UB00")).__unpack, {} },
    } do
      support.fails(function()
        case[2](case[3])
      end, case[1])
    end
  end)
end)
