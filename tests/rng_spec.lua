local support = require "tests.support"
local vagary = require "vagary"

local function draws(rng, count)
  local numbers = {}
  for i = 1, count do
    numbers[i] = rng:integer(math.mininteger, math.maxinteger)
  end
  return numbers
end

describe("vagary.rng", function()
  it("follows the published xoshiro256++ sequence from the state 1, 2, 3, 4", function()
    local rng = getmetatable(vagary.rng(1)).__unpack(("<I8I8I8I8"):pack(1, 2, 3, 4))
    for _, expected in ipairs { 41943041, 58720359, 3588806011781223 } do
      assert.equal(expected, draws(rng, 1)[1] - math.mininteger)
    end
  end)

  it("repeats for a seed, and differs between seeds", function()
    assert.same(draws(vagary.rng(7), 5), draws(vagary.rng(7), 5))
    assert.not_same(draws(vagary.rng(7), 5), draws(vagary.rng(8), 5))
  end)

  it("splits by key without advancing, and afresh with no key", function()
    local rng = vagary.rng(1)
    assert.same(draws(rng:split(3, "a"), 3), draws(rng:split(3):split("a"), 3))
    assert.not_same(draws(rng:split(1, 2), 3), draws(rng:split(2, 1), 3))
    assert.not_same(draws(rng:split("ab", "c"), 3), draws(rng:split("a", "bc"), 3))
    assert.same(draws(vagary.rng(1), 3), draws(rng:copy(), 3))
    assert.not_same(draws(rng:split(), 3), draws(rng:split(), 3))
  end)

  it("draws normals with the right mean, spread and tails", function()
    local rng, count, sum, squares, far = vagary.rng(2), 200000, 0, 0, 0
    for _ = 1, count do
      local z = (rng:normal(3, 2) - 3) / 2
      sum, squares, far = sum + z, squares + z * z, far + (math.abs(z) > 1.96 and 1 or 0)
    end
    assert.near(0, sum / count, 0.01)
    assert.near(1, squares / count, 0.015)
    assert.near(0.05, far / count, 0.002)
  end)

  it("draws integers and shuffles evenly", function()
    local rng, faces, orders = vagary.rng(3), {}, {}
    for _ = 1, 30000 do
      local face, order = rng:integer(-2, 3), table.concat(rng:shuffle { 1, 2, 3 })
      faces[face], orders[order] = (faces[face] or 0) + 1, (orders[order] or 0) + 1
    end
    for face = -2, 3 do
      assert.near(5000, faces[face], 300)
    end
    for _, count in pairs(orders) do
      assert.near(5000, count, 300)
    end
  end)

  it("names a bad argument", function()
    local rng = vagary.rng(1)
    support.fails(function()
      vagary.rng(1.5)
    end, "seed: expected an integer, got 1.5")
    support.fails(function()
      rng:integer(3, 2)
    end, "b: expected an integer of at least 3, got 2")
    support.fails(function()
      rng:normal(0, -1)
    end, "sd: expected a number of at least 0")
    support.fails(function()
      rng:uniform(1)
    end, "b: expected a finite number, got nil")
    support.fails(function()
      rng.uniform()
    end, "rng (call its methods with a colon): expected a vagary.rng, got nil")
    support.fails(function()
      rng:pick {}
    end, "items: expected at least one item")
  end)
end)
