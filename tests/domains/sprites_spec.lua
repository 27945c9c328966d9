local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"

local GREYS = { "#202020", "#808080", "#c0c0c0" }

-- Calls `check(domain, sprite, genome)` for sprites of many sizes and complexities.
local function each_sprite(count, check)
  local rng = vagary.rng(1)
  for _, size in ipairs { { 32, 32 }, { 9, 7 }, { 1, 1 }, { 2, 5 }, { 67, 70 } } do
    for i = 1, count do
      local domain =
        vagary.sprites { width = size[1], height = size[2], hidden = i, palette = GREYS }
      local genome = domain.random(rng)
      check(domain, domain.express(genome), genome)
    end
  end
end

-- Solid away from the centre, with the second colour below the first.
local function ring()
  local nodes = {
    { activation = "step", bias = -0.4, weights = { [3] = 1 } },
    { activation = "ramp", weights = {} },
    { activation = "ramp", bias = -0.01, weights = { [2] = 1 } },
  }
  local genome = vagary.cppn.build { inputs = 3, outputs = 3, nodes = nodes }
  return vagary.sprites({ width = 9, palette = { "#ff0000", "#0000ff" } }).express(genome)
end

describe("vagary.sprites", function()
  it("can hold two bars in a column", function()
    local sprite, column = ring(), {}
    for y = 1, 9 do
      column[y] = sprite:get(5, y)
    end
    assert.same({ 1, 1, 1, 0, 0, 0, 2, 2, 2 }, column)
    assert.equal("sprite: 9 x 9 within 9 x 9, 68 pixels, 0 disconnected", tostring(sprite))
    assert.equal(sprite, framed_file.read("tests/fixtures/sprite-1.vagary", "value", 1))
  end)

  it("gives each pixel what the CPPN says there", function()
    support.each_isa(function()
      local wrong, all = 0, 0
      each_sprite(4, function(_, sprite, genome)
        for x = 1, sprite.width do
          for y = 1, sprite.height, 2 do
            local u, v = math.abs((2 * x - 1) / sprite.width - 1), (2 * y - 1) / sprite.height - 1
            local out, color = genome:evaluate { u, v, math.sqrt(u * u + v * v) }, 1
            for i = 2, 3 do
              color = out[i + 1] > out[color + 1] and i or color
            end
            color = out[1] > 0.4 + 0.6 * (u ^ 4 + v ^ 4) and color or 0
            wrong, all = wrong + (color == sprite:get(x, y) and 0 or 1), all + 1
          end
        end
      end)
      assert.is_true(wrong <= all / 2000) -- rounding may settle a tie the other way
    end)
  end)

  it("measures what its pixels show", function()
    local broken = 0
    each_sprite(25, function(domain, sprite)
      local grid, input, half = sprite:grid(), domain.input(sprite), (sprite.width + 1) // 2
      local _, _, width, height = grid:bounds()
      local area, _, largest = grid:area(), grid:count_segments(4)
      assert.near(
        (area > 0 and 1 - largest / area or 1) / 3,
        domain.constraints.connected(sprite),
        1e-12
      )
      assert.equal((width or 0) / sprite.width, domain.metrics.width(sprite))
      assert.equal((height or 0) / sprite.height, domain.metrics.height(sprite))
      local counts, cells = { 0, 0, 0 }, half * sprite.height
      for i = 0, #input - 1 do
        local color = i // cells + 1
        local here = sprite:get(i % cells // sprite.height + 1, i % sprite.height + 1)
        assert(input[i + 1] == (here == color and 1 or 0))
        counts[color] = counts[color] + input[i + 1]
      end
      local plainness = math.max(table.unpack(counts))
        / math.max(1, counts[1] + counts[2] + counts[3])
      assert.equal(3 * cells, #input)
      assert.near(math.max(0, plainness - 0.6) / 3, domain.constraints.colorful(sprite), 1e-12)
      if sprite.height == 32 then
        local shares = domain.features(sprite)
        assert.near(counts[2] / cells, (shares[2] + shares[5] + shares[8] + shares[11]) / 4, 1e-12)
      end
      broken = broken + (largest < area and 1 or 0)
    end)
    assert.is_true(broken > 5)
  end)

  it("draws its colours, and nothing round them", function()
    local picture = ring():draw { scale = 2 }
    local r, _, b, a = picture:get(9, 3)
    assert.is_true(r > b and a == 255)
    r, _, b = picture:get(9, 15)
    assert.is_true(r < b)
    assert.equal(0, select(4, picture:get(9, 9)))
  end)

  it("keeps to its palette with no bevel, also once it has been stored", function()
    local function colors(picture)
      local seen = {}
      for i = 0, 16 * 16 - 1 do
        seen[("%02x%02x%02x%02x"):format(picture:get(i % 16 + 1, i // 16 + 1))] = true
      end
      return table.concat(require("vagary.util.tables").keys(seen), " ")
    end
    local domain = vagary.sprites { size = 16, palette = { "#102030", "#f0a000" }, bevel = false }
    local sprite = vagary.generate({ domain = domain, count = 1 })[1].artifact
    local class = getmetatable(sprite)
    assert.equal("00000000 102030ff f0a000ff", colors(class.__unpack(class.__pack(sprite)):draw()))
    assert.not_equal(colors(sprite:draw()), colors(sprite:draw { bevel = true }))
  end)

  it("refuses a bad palette and damaged bytes", function()
    support.fails(function()
      vagary.sprites { palette = {} }
    end, "palette: expected at least one colour")
    local class = getmetatable(ring())
    local bytes = class.__pack(ring())
    for _, damaged in ipairs { "", bytes .. "\0", bytes:sub(1, -2) .. "\3" } do
      support.fails(function()
        class.__unpack(damaged)
      end, "stored sprite: not valid")
    end
  end)
end)
