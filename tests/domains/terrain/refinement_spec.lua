local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local terrain = vagary.terrain

-- The paper's eq. 2, over the tiles of a level.
local function apart(a, b, side)
  local first, second, sum = a:finish(side):heights(), b:finish(side):heights(), 0
  for i = 1, #first do
    sum = sum + math.abs(first[i] - second[i])
  end
  return sum / #first
end

local function mean_apart(candidate, made)
  return vagary.stats.mean(tables.map(made.candidates, function(other)
    return apart(candidate, other, 27)
  end))
end

describe("a terrain refinement", function()
  local sketch = terrain.parse("0?1\n011\n0?0")
  local made = terrain.refine(sketch, { seed = 4 })
  local chosen = made.candidates[2]

  it("gives maps a level finer whose middle tiles lie in the sketch's zones", function()
    local wildcards = {}
    for _, candidate in ipairs(made.candidates) do
      assert.equal(2, candidate.map.level)
      for at = 0, 8 do
        local x, y = at % 3 + 1, at // 3 + 1
        local zone = candidate.map:get(3 * x - 1, 3 * y - 1) // 2
        assert.equal(sketch:get(x, y) or zone, zone)
      end
      wildcards[candidate.map:get(5, 8) // 2 + 1] = true
    end
    assert.same({ true, true }, wildcards)
  end)

  it("measures eq. 3 on the refined maps", function()
    local sum = 0
    for _, a in ipairs(made.candidates) do
      for _, b in ipairs(made.candidates) do
        sum = sum + apart(a, b, 9)
      end
    end
    assert.near(sum / (8 * 7), made.distance, 1e-9)
  end)

  it("repeats for a seed, actions included, and differs for another", function()
    local function second_step(seed)
      return terrain.refine(sketch, { seed = seed }).candidates[1]:continue().candidates[1].network
    end
    assert.equal(second_step(1), second_step(1))
    assert.not_equal(second_step(1), second_step(2))
    assert.not_equal(made:retry().candidates[1].map, made:retry().candidates[1].map)
  end)

  it("trains the fittest of the paper's novelty search", function()
    local blank = terrain.parse("???\n???\n???") -- so that training changes nothing
    local distances = {}
    for i, novelty in ipairs { false, true } do
      distances[i] = vagary.stats.mean(tables.map({ 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 }, function(seed)
        local options = { trainer = "backprop", novelty = novelty, seed = seed }
        return terrain.refine(blank, options).distance
      end))
    end
    assert.is_true(distances[2] > 1.1 * distances[1])
  end)

  it("shows identical maps once", function()
    local flat =
      terrain.refine(terrain.templates.L1, { trainer = "backprop", weight = 0, step = 0 })
    assert.equal(1, #flat.candidates)
  end)

  it("continues near the chosen candidate, and retries far from it", function()
    local more, others = chosen:continue(), made:retry()
    assert.same({ sketch, sketch }, { more.sketch, others.sketch })
    assert.is_true(mean_apart(chosen, more) < 0.7 * mean_apart(chosen, others))
    assert.is_true(more.candidates[1].network.hidden < chosen.network.hidden + 20)
  end)

  it("refines a map, edited or not, up to level 4, keeping its options", function()
    local edited = chosen.map:with(1, 1, 3):with(9, 1, 0):with(5, 5, nil)
    local finer = chosen:edit_and_refine(edited, { count = 1 }).candidates[1]
    assert.same({ 3, 0, 0 }, { finer.map:get(2, 2) // 2, finer.map:get(26, 2) // 2, finer.missed })
    local finest = finer:refine()
    assert.same({ finer.map, 1, 1 }, { finest.sketch, #finest.candidates, finest.matched })
    assert.is_true(apart(finer, finest.candidates[1], 81) < 0.04)
    support.fails(function()
      finest.candidates[1]:refine()
    end, "refine: level 4 is the finest")
  end)

  it("crosses to another process whole", function()
    local copy = value_codec.decode(value_codec.encode(made))
    assert.equal(tostring(made), tostring(copy))
    assert.equal(chosen:draw(), copy.candidates[2]:draw())
    assert.equal(
      chosen:continue():draw { scale = 1 },
      copy.candidates[2]:continue():draw { scale = 1 }
    )
  end)

  it("names a wrong argument", function()
    support.fails(function()
      terrain.refine("010")
    end, "sketch: expected a vagary.terrain.sketch")
    support.fails(function()
      chosen:continue { traner = "fast" }
    end, 'continue: unknown option "traner" (did you mean "trainer"?)')
    support.fails(function()
      chosen:finish(0)
    end, "finish: width: expected an integer from 1 to 8193")
  end)

  it("goes on from a candidate in version 1 of the format", function()
    local old = assert(vagary.store.load("tests/fixtures/terrain-candidate-1.vagary"))
    assert.equal(terrain.parse("010\n111\n010\n"), old.sketch)
    assert.same({ 0, 2 }, { old.missed, old.map.level })
    assert.equal(3, old:refine().candidates[1].map.level)
  end)
end)

describe("the terrain domain", function()
  it("starts from four hidden nodes, and mutates at the paper's rates", function()
    local domain, rng = terrain(), vagary.rng(1)
    local parent, counts = domain.random(rng), { node = 0, link = 0, weight = 0 }
    assert.equal("cppn: 2 in, 4 hidden, 1 out, 12 links", tostring(parent))
    local before = parent:describe().nodes
    for _ = 1, 2000 do
      local child = domain.mutate(parent, rng)
      local kind = child.hidden == 5 and "node" or tostring(child):find("13") and "link" or "weight"
      counts[kind] = counts[kind] + 1
      local moved = 0
      for n, node in ipairs(kind == "weight" and child:describe().nodes or {}) do
        moved = moved + (node.bias == before[n].bias and 0 or 1)
        for from, weight in pairs(node.weights) do
          moved = moved + (weight == before[n].weights[from] and 0 or 1)
        end
      end
      assert.equal(kind == "weight" and 1 or 0, moved)
    end
    assert.near(0.1, counts.node / 2000, 0.025)
    assert.near(0.15, counts.link / 2000, 0.025)
  end)

  it("searches for terrain that matches a sketch", function()
    local domain = terrain { sketch = terrain.templates.S1 }
    local search = vagary.search { domain = domain, population = 60, generations = 60 }
    local found = search:run():feasible()
    assert.is_true(#found > 5)
    for _, individual in ipairs(found) do
      assert.is_true(individual.artifact:get(1, 3) < 0.5 and individual.artifact:get(2, 1) >= 0.5)
    end
  end)

  it("is a domain whose networks fit a sketch, given as a file, unless they are plain", function()
    local dir <close> = support.folder()
    local path = support.write(dir / "island.txt", "000\n010\n000\n")
    local function feasible(plain)
      local domain = vagary.terrain { sketch = path, plain = plain }
      return #vagary.search({ domain = domain, population = 8, generations = 2 }):run():feasible()
    end
    assert.same({ 8, 0 }, { feasible(false), feasible(true) })
  end)
end)
