local support = require "tests.support"
local vagary = require "vagary"

local sketches = vagary.sketches
local LARGE = { size = 16, bases = { 2, 10 }, resources = { 4, 30 } }

local function counts_of(map)
  return { map:count("base"), map:count("resource") }
end

local function filled(symbol, side)
  return assert(sketches.parse((symbol:rep(side) .. "\n"):rep(side)))
end

describe("the domain of map sketches", function()
  it("starts from the most bases and resources, or seeded from the fewest and no walls", function()
    local domain, rng = sketches(LARGE), vagary.rng(1)
    assert.same({ 10, 30 }, counts_of(domain.random(rng)))
    local seeded = domain.seeded(rng)
    assert.same({ 2, 4 }, counts_of(seeded))
    assert.same({ 0, 0 }, { seeded:count("wall"), seeded:violation() })
  end)

  it("scatters walls with the chance asked for", function()
    for _, walls in ipairs { 0, 0.3, 0.5, 1 } do
      local map =
        sketches({ size = 301, walls = walls, bases = 0, resources = 0 }).random(vagary.rng(1))
      assert.near(walls, sketches.metrics.wall_share(map), walls % 1 == 0 and 0 or 0.006)
    end
  end)

  it("mutates a copy, keeping the bases and resources", function()
    local rng = vagary.rng(2)
    for _, size in ipairs { 8, 16, { 1, 30 }, { 67, 1 }, { 13, 9 } } do
      local domain = sketches { size = size }
      local map = domain.random(rng)
      for _ = 1, 200 do
        local before, child = tostring(map), domain.mutate(map, rng)
        assert.equal(before, tostring(map))
        assert.same({ 2, 10 }, counts_of(child))
        assert.equal(child, sketches.parse(tostring(child)))
        map = child
      end
    end
  end)

  it("makes half of its changes swaps with a neighbour, and half walls", function()
    local domain, rng =
      sketches { size = 3, bases = 1, resources = 0, changes = 0.1 }, vagary.rng(3)
    local start, seen = sketches.parse("...\n.B.\n..."), {}
    for _ = 1, 18000 do
      local text = tostring(domain.mutate(start, rng)):gsub("\n", "")
      local key = text:find("#") and "wall" or text:find("B")
      seen[key] = (seen[key] or 0) + 1
    end
    assert.near(8000, seen.wall, 250) -- half the changes, on 8 of the 9 tiles
    for place = 1, 9 do -- a side moves it: 1/4 of the swaps from the centre, 1/2 from that side
      assert.near(
        place % 2 == 0 and 750 or place == 5 and 7000 or 0,
        seen[place] or 0,
        place == 5 and 250 or 100
      )
    end
  end)

  it("crosses at two points", function()
    local domain, rng, taken = sketches(LARGE), vagary.rng(4), 0
    for _ = 1, 500 do
      local child = domain.crossover(filled("#", 16), filled("B", 16), rng)
      assert.matches("^#*B*#*$", (tostring(child):gsub("\n", "")))
      assert.equal(child, sketches.parse(tostring(child)))
      taken = taken + child:count("base") / 256 / 500
    end
    assert.near(1 / 3, taken, 0.04)
  end)

  it("repairs the counts, and changes nothing else", function()
    local domain, rng = sketches(), vagary.rng(5)
    for symbol in ("BR#."):gmatch(".") do
      local broken = filled(symbol, 8)
      local map = domain.repair(broken, rng)
      assert.is_true(domain.constraints.counts(broken) > 0)
      assert.equal(0, domain.constraints.counts(map))
      assert.same({ 2, symbol == "R" and 10 or 4 }, counts_of(map))
      assert.equal(symbol == "#" and 58 or 0, map:count("wall"))
      assert.is_true(rawequal(map, domain.repair(map, rng)))
    end
  end)

  it("repairs at every place alike", function()
    local domain, rng = sketches { size = 3, bases = 2, resources = 0 }, vagary.rng(6)
    for _, symbol in ipairs { ".", "B" } do
      local broken, bases = filled(symbol, 3), { 0, 0, 0, 0, 0, 0, 0, 0, 0 }
      for _ = 1, 4500 do
        for place, tile in ipairs(domain.features(domain.repair(broken, rng))) do
          bases[place] = bases[place] + tile // 2
        end
      end
      for _, count in ipairs(bases) do
        assert.near(1000, count, 110)
      end
    end
  end)

  it("breeds the same maps on every instruction set", function()
    local domain, first = sketches(LARGE), nil
    support.each_isa(function()
      local rng = vagary.rng(7)
      local map = domain.random(rng)
      for _ = 1, 50 do
        map = domain.repair(domain.crossover(domain.mutate(map, rng), domain.random(rng), rng), rng)
      end
      first = first or map
      assert.equal(first, map)
    end)
  end)

  it("gives a network a layer for each kind of tile, and draws such layers", function()
    local domain = sketches { size = 2, bases = 1, resources = 1 }
    local input = domain.input(sketches.parse(".#\nBR"))
    assert.same({ 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 }, input:array())
    local picture = domain.draw_input(input)
    assert.same({ 78, 88, 112, 255 }, { picture:get(2, 1) })
    assert.same({ 16, 118, 200, 255 }, { picture:get(1, 2) })
  end)

  it("names a bad option or a map of the wrong size", function()
    for expected, options in pairs {
      ['did you mean "bases"'] = { base = 2 },
      ["bases: expected { least, most }, got { 3, 2 }"] = { bases = { 3, 2 } },
      ["size: expected { width, height }"] = { size = { 8 } },
      ["size: expected an integer from 1 to 1024"] = { size = 5000 },
      ["2 bases and 10 resources do not fit on a map of 3 x 3"] = { size = 3 },
    } do
      support.fails(function()
        sketches(options)
      end, expected)
    end
    support.fails(function()
      sketches().crossover(filled(".", 8), filled(".", 9), vagary.rng(1))
    end, "expected a map of 8 x 8, got one of 9 x 9")
  end)
end)

describe("a search of map sketches", function()
  it("finds feasible large maps, and makes a gallery of them", function()
    local search = vagary.search { domain = sketches(LARGE), generations = 30, seed = 1 }:run()
    local feasible = search:feasible()
    assert.equal(0, search.history[1].feasible)
    assert.equal(feasible[1].artifact:draw(), vagary.gallery({ feasible[1] }, { gap = 0 }))
  end)

  it("scores novelty by the symmetric distance when asked", function()
    local map = sketches.parse("B.R\n...\n.#.")
    local function novelty(symmetric)
      local domain = sketches { size = 3, bases = 1, resources = 1, symmetric = symmetric }
      local initial = { map, (sketches.parse("R.B\n...\n.#.")) }
      return vagary
        .search({ domain = domain, population = 2, initial = initial })
        :feasible()[1].score
    end
    assert.near(2 / 9, novelty(false), 1e-6)
    assert.equal(0, novelty(true))
  end)
end)
