local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"

-- y = 1/2 + (bias + a x + b C) / 4, clamped.
local function straight(bias, a, b)
  return vagary.cppn.build { nodes = { { activation = "ramp", bias = bias, weights = { a, b } } } }
end

-- Calls `check(domain, hull, genome)` for hulls of many sizes and complexities.
local function each_hull(count, check)
  local rng = vagary.rng(1)
  for _, size in ipairs { { 49, 49 }, { 8, 16 }, { 1, 1 }, { 2, 5 }, { 71, 130 }, { 4, 64 } } do
    for i = 1, count do
      local domain = vagary.hulls { width = size[1], height = size[2], hidden = i % 12 }
      local genome = domain.random(rng)
      check(domain, domain.express(genome), genome)
    end
  end
end

local function violation(domain, hull)
  local constraints = domain.constraints
  return constraints.width(hull) + constraints.height(hull) + constraints.connected(hull)
end

describe("vagary.hulls", function()
  it("draws a worked example", function()
    local expected = vagary.grid.parse [[
      ....#....
      ...###...
      ..#####..
      .#######.
      #########
      ####.####
      ###...###
      ##.....##
      #.......#
    ]]
    local genome = straight(8 / 9, -16 / 9, 20 / 9) -- 5 rows thick, and rising 4 to the middle
    support.each_isa(function()
      assert.equal(tostring(expected), tostring(vagary.hulls.express(genome, 9):grid()))
    end)
    local hull = vagary.hulls.express(genome, 9)
    assert.same({ 2, 6 }, { hull:column(6) })
    assert.equal("hull: 9 x 9 within 9 x 9, 45 pixels, 0 disconnected", tostring(hull))
    assert.same({ 1601, 3600 }, { vagary.hulls.express(genome, 21, 3600):column(1) })
    assert.equal(hull, framed_file.read("tests/fixtures/hull-1.vagary", "value", 1))
  end)

  it("leaves a column empty when its top is below its bottom, and is then infeasible", function()
    local domain = vagary.hulls()
    local hull = domain.express(straight(0, 0, -1))
    assert.is_nil(hull:column(25))
    assert.equal(1, violation(domain, hull))
  end)

  it("holds the pixels whose centres lie between the CPPN's top and bottom", function()
    support.each_isa(function()
      each_hull(12, function(_, hull, genome)
        local half = (hull.width + 1) // 2
        for x = 1, half do
          local along = (x - 1) / math.max(1, half - 1)
          local top, bottom =
            genome:evaluate({ along, -0.5 })[1], genome:evaluate({ along, 0.5 })[1]
          for y = 1, hull.height do
            local centre = (y - 0.5) / hull.height
            if math.min(math.abs(centre - top), math.abs(centre - bottom)) > 1e-6 then
              assert(hull:get(x, y) == (top < centre and centre < bottom))
            end
            assert(hull:get(x, y) == hull:get(hull.width + 1 - x, y))
          end
        end
      end)
    end)
  end)

  it("has the paper's constraints, as a flood fill finds them", function()
    local broken = 0
    each_hull(300, function(domain, hull)
      local grid = hull:grid()
      local _, _, width, height = grid:bounds()
      local area, _, largest = grid:area(), grid:count_segments(4)
      local constraints, metrics = domain.constraints, domain.metrics
      width, height = width or 0, height or 0
      assert.near(math.max(0, 1 - 2 * width / hull.width) / 3, constraints.width(hull), 1e-12)
      assert.near(math.max(0, 1 - 2 * height / hull.height) / 3, constraints.height(hull), 1e-12)
      assert.near((area > 0 and 1 - largest / area or 1) / 3, constraints.connected(hull), 1e-12)
      assert.equal(area / (hull.width * hull.height), metrics.area(hull))
      assert.equal(width / hull.width, metrics.width(hull))
      assert.equal(height / hull.height, metrics.height(hull))
      assert.equal(area > 0 and area / (width * height) or 0, metrics.solidity(hull))
      broken = broken + (largest < area and 1 or 0)
    end)
    assert.is_true(broken > 50)
  end)

  it("gives the input, features and metrics that its pixels give", function()
    each_hull(20, function(domain, hull)
      local half, input = (hull.width + 1) // 2, domain.input(hull)
      local sides, moment, area = 0, 0, 0
      local function at(x, y)
        return x >= 1 and y >= 1 and x <= hull.width and y <= hull.height and hull:get(x, y)
      end
      for x = 0, hull.width do
        for y = 0, hull.height do
          local here = at(x, y)
          sides = sides + (here ~= at(x + 1, y) and 1 or 0) + (here ~= at(x, y + 1) and 1 or 0)
          moment, area = moment + (here and y - 0.5 or 0), area + (here and 1 or 0)
          if x >= 1 and x <= half and y >= 1 then
            assert(input[(x - 1) * hull.height + y] == (here and 1 or 0))
          end
        end
      end
      assert.equal(half * hull.height, #input)
      assert.equal(input, getmetatable(input).__unpack(getmetatable(input).__pack(input)))
      assert.near(sides / 2 / (hull.width + hull.height), domain.metrics.outline(hull), 1e-12)
      assert.near(
        area > 0 and moment / area / hull.height or 0.5,
        domain.metrics.center_of_mass(hull),
        1e-9
      )
    end)
    local domain = vagary.hulls()
    local features = domain.features(domain.express(straight(-2, 0, 8 * 14 / 49))) -- 14 rows
    for i = 1, 25 do
      assert.near(({ 1, 14 / 9.8 - 1, 0, 0, 0 })[(i - 1) % 5 + 1], features[i], 1e-12)
    end
  end)

  it("draws hulls and inputs", function()
    local domain = vagary.hulls { width = 9 }
    local hull = domain.express(straight(8 / 9, -16 / 9, 20 / 9))
    local picture, half = domain.draw(hull), domain.draw_input(domain.input(hull))
    assert.same({ 9, 5, 9 }, { picture.width, half.width, half.height })
    for x = 1, 5 do
      for y = 1, 9 do
        assert.equal(hull:get(x, y) and 255 or 0, select(4, picture:get(x, y)))
        assert.equal(hull:get(x, y) and 255 or 0, (half:get(x, y)))
      end
    end
  end)

  it("paints every pixel of the hull and no other", function()
    each_hull(8, function(_, hull)
      local picture = hull:paint()
      for x = 1, hull.width do
        for y = 1, hull.height do
          assert((hull:get(x, y) and 255 or 0) == select(4, picture:get(x, y)))
        end
      end
    end)
  end)

  it("paints the same hull the same way, unless given a seed or colours", function()
    local hull = vagary.hulls.express(straight(8 / 9, -16 / 9, 20 / 9), 49)
    assert.equal(hull:paint():png(), hull:paint():png())
    assert.not_equal(hull:paint({ seed = 1 }):png(), hull:paint({ seed = 2 }):png())
    local green = "#00ff00"
    local colors = { hull = green, trim = green, accent = green, glass = green, glow = green }
    local picture, tones = hull:paint { colors = colors }, {}
    for y = 1, select(2, hull:column(25)) do
      local r, g, b = picture:get(25, y)
      assert.is_true(g > r and g > b)
      tones[g * 256 + r] = true
    end
    assert.is_true(#require("vagary.util.tables").keys(tones) >= 3)
  end)

  it("refuses other genomes, sizes and damaged bytes", function()
    support.fails(function()
      vagary.hulls().express(vagary.cppn { outputs = 3 })
    end, "genome: expected a CPPN with 2 inputs and 1 outputs, got one with 2 and 3")
    support.fails(function()
      vagary.hulls { width = 5000 }
    end, "width: expected an integer from 1 to 4096")
    local hull = vagary.hulls.express(straight(0, 0, 1), 9)
    local bytes = getmetatable(hull).__pack(hull)
    for _, damaged in ipairs { "", bytes .. "x", bytes:sub(1, -2) .. "\1" } do
      support.fails(function()
        getmetatable(hull).__unpack(damaged)
      end, "stored hull: not valid")
    end
  end)
end)
