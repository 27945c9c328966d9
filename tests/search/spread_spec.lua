local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function spread(changes, domain)
  local options = { method = "spread", count = 6, objective = false, generations = 15 }
  return points.search(tables.merge(options, changes), domain)
end

local function least_distance(individuals)
  local least = math.huge
  for i = 1, #individuals do
    for j = 1, i - 1 do
      least = math.min(least, points.apart(individuals[i].genome, individuals[j].genome))
    end
  end
  return least
end

describe("the method spread", function()
  it("takes the four corners of the valid diamond, which are the farthest apart", function()
    local corners = { ["9 0"] = true, ["-9 0"] = true, ["0 9"] = true, ["0 -9"] = true }
    for seed = 1, 5 do
      local search = spread { count = 4, generations = 150, seed = seed, distance = "euclidean" }
      local found = {}
      for _, one in ipairs(search:run():feasible()) do
        found[table.concat(one.genome, " ")] = true
      end
      assert.same(corners, found)
    end
  end)

  it("scores each member by its distance from those before it", function()
    local members = spread():run():feasible()
    assert.equal(6, #members)
    for i = 2, #members do
      local nearest = math.huge
      for j = 1, i - 1 do
        nearest = math.min(nearest, points.apart(members[i].genome, members[j].genome))
      end
      assert.equal(nearest, members[i].score)
      assert.is_true(i == 2 or nearest <= members[i - 1].score)
    end
  end)

  it("keeps the promise of `apart` in every generation, with an objective or none", function()
    for seed = 1, 6 do
      local objective = seed % 2 == 0 and points.domain().objective
      local search = spread { count = 30, apart = 5, objective = objective, seed = seed }
      for _ = 1, 15 do
        assert.is_true(least_distance(search:step():feasible()) >= 5)
      end
      assert.is_true(#search:feasible() >= 5)
    end
  end)

  it("takes the same course by a Lua distance as by the named one", function()
    local named, written = spread():run(), spread({ distance = points.apart }):run()
    assert.same(points.seen(named)[1], points.seen(written)[1])
  end)

  it("takes the same course when it is told what it would have worked out", function()
    local domain = points.domain()
    local told = spread({}, { constraints = {} })
    for _ = 0, 15 do
      told:tell(tables.map(told:ask(), function(candidate)
        return { violation = domain.constraints.near(candidate.artifact) }
      end))
    end
    assert.same(points.seen(spread():run())[1], points.seen(told)[1])
  end)

  it("keeps away from a starting archive", function()
    local avoided = { { 9, 0 }, { 0, 9 } }
    for _, one in ipairs(spread({ archive = avoided, apart = 4 }):run():feasible()) do
      assert.is_true(points.apart(one.genome, avoided[1]) >= 4)
      assert.is_true(points.apart(one.genome, avoided[2]) >= 4)
    end
  end)

  it("follows `set` to another count, another constraint and another method", function()
    local search = spread():run()
    assert.equal(12, #search:set({ count = 12 }):feasible())
    local function left(p)
      return math.max(p[1], 0)
    end
    for _, one in ipairs(search:set({ constraints = { left = left } }):step():feasible()) do
      assert.is_true(one.genome[1] <= 0)
    end
    assert.equal(20, #search:set({ method = "fins" }):step():step():individuals())
    assert.equal(12, #search:set({ method = "spread" }):step():feasible())
  end)

  it("goes on exactly from a checkpoint, whatever it is asked for", function()
    local dir <close> = support.folder()
    for _, asked in ipairs { {}, { apart = 4 }, { count = 60 }, { like = { { 2, 2 } } } } do
      spread(tables.merge(asked, { generations = 5 })):run():save(dir / "s")
      local restored = vagary.search.load(dir / "s", { domain = points.domain(), generations = 15 })
      local unbroken = spread(asked):run()
      assert.same(points.seen(unbroken), points.seen(restored:run()))
      assert.same(tables.pluck(unbroken:pick(9), "id"), tables.pluck(restored:pick(9), "id"))
    end
  end)

  it("guards the parents once a gene is given an operator that edits them", function()
    for _, operator in ipairs { "mutate", "crossover", "repair" } do
      local domain = vagary.genes.list(vagary.genes.integer(0, 99), 2)
      domain[operator] = function(genome)
        genome[1] = (genome[1] + 7) % 100
        return genome
      end
      local search = vagary.search { domain = domain, method = "spread", population = 20 }
      for _, one in ipairs(search:step():step():step():feasible()) do
        assert.equal(vagary.vector(domain.features(one.genome)), one.features, operator)
      end
    end
  end)

  it("opens from version 2 of the format", function()
    local path = "tests/fixtures/search-2.vagary"
    local restored = assert(vagary.search.load(path, { domain = points.domain() }))
    assert.same({ 3, 80, 6 }, { restored.generation, restored.evaluations, #restored:feasible() })
    assert.equal(1 / 16, restored.nearest_miss.violation)
    assert.equal(200, restored:run().evaluations)
  end)
end)
