local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function count_calls(action)
  local counter = { calls = 0 }
  return function(...)
    counter.calls = counter.calls + 1
    return action(...)
  end, counter
end

local function same(genome)
  return { genome[1], genome[2] }
end

describe("a search", function()
  it("is decided by its seed", function()
    local first = points.seen(points.search({ seed = 4 }):run())
    assert.same(first, points.seen(points.search({ seed = 4 }):run()))
    assert.are_not.same(first, points.seen(points.search({ seed = 5 }):run()))
  end)

  it("gives the feasible half of the offspring with the boost, and their share without", function()
    local function feasible_after(boost)
      local initial = { { 0, 0 }, { 1, 1 } }
      local domain = {
        random = function()
          return { 50, 50 }
        end,
        mutate = same,
      }
      return #points.search({ boost = boost, initial = initial }, domain):step():feasible()
    end
    assert.equal(2, feasible_after(false))
    assert.equal(10, feasible_after(true))
  end)

  it("breeds by crossover and mutation at the stated chances", function()
    for _, case in ipairs { { false, 0, 0, 1 }, { true, 0, 1, 0 }, { 0.5, 0.2, 0.5, 0.6 } } do
      local crossover, crossed = count_calls(same)
      local mutate, mutated = count_calls(same)
      local options = { crossover = case[1], mutation = case[2], elites = 0, population = 500 }
      points.search(options, { crossover = crossover, mutate = mutate }):run()
      assert.near(case[3], crossed.calls / 3000, 0.03)
      assert.near(case[4], mutated.calls / 3000, 0.03)
    end
  end)

  it("selects by tournament or by a function", function()
    local function best(individuals)
      return individuals[1]
    end
    for _, options in ipairs {
      { selection = best },
      { selection = "tournament", tournament_size = 300 },
    } do
      options.method, options.constraints = "ga", {}
      local search = points.search(options, { mutate = same })
      local top = search:feasible()[1].objective
      assert.equal(top, search:step():feasible()[20].objective)
    end
    support.fails(function()
      points
        .search({
          selection = function()
            return 1
          end,
        })
        :run()
    end, "selection: expected one of the individuals, got 1")
  end)

  it("takes a method made of parts", function()
    local function lowest(individuals)
      return tables.map(individuals, function(one)
        return -one.genome[2]
      end)
    end
    local search =
      points.search { method = { feasible = lowest, survival = "best" }, generations = 30 }
    assert.same({ 0, -9 }, search:run():feasible()[1].genome)
    local parts = points.search { method = { feasible = "novelty", infeasible = "novelty" } }
    assert.same(points.seen(points.search({ method = "fi2ns" }):run()), points.seen(parts:run()))
  end)

  it("starts from given genomes and a given archive, and limits the archive", function()
    local search = points.search {
      initial = { { 1, 2 } },
      population = 1,
      archive = { { 0, 0 }, { 50, 50 } },
      archive_limit = 3,
    }
    assert.same({ { 1, 2 }, 3 }, { search:feasible()[1].genome, search:feasible()[1].score })
    local newest = search:run():feasible()[1]
    assert.equal(3, #search:archive())
    assert.equal(newest, search:archive()[3])
  end)

  it("keeps a history with the user's measures, and stops when the callback says so", function()
    local search = points.search {
      measures = {
        twice = function(s)
          return 2 * s.generation
        end,
      },
      on_generation = function(s)
        return s.generation == 3
      end,
    }
    assert.equal(search, search:run())
    assert.same({ 0, 2, 4, 6 }, tables.pluck(search.history, "twice"))
    search.generations = 8
    assert.equal(8, search:run().generation)
  end)

  it(
    "calls a Lua distance once for most pairs in the whole search, with the same result",
    function()
      for _, method in ipairs { "ns", "fins", "fi2ns", "dominated_novelty", "local_competition" } do
        local met, calls, back = {}, 0, 0
        local function distance(a, b)
          local pair = ("%p %p"):format(a, b)
          assert(a ~= b and not met[pair], "asked again")
          met[pair] = { a, b }
          calls, back = calls + 1, back + (met[("%p %p"):format(b, a)] and 1 or 0)
          return points.apart(a, b)
        end
        local search = points.search { method = method, distance = distance, elites = 3 }
        local named = points.search { method = method, elites = 3 }
        assert.same(points.seen(named:run()), points.seen(search:run()))
        assert.is_true(back < calls / 5, ("%s: %d of %d"):format(method, back, calls))
      end
    end
  )

  it("explains an individual", function()
    local domain = points.domain()
    local constraints = vagary.combine.constraints(domain.constraints, {
      left = function(p)
        return p[1] < 5
      end,
      fine = function()
        return true
      end,
    })
    local search =
      points.search { constraints = constraints, initial = { { 9, 8 } }, population = 1 }
    assert.same({ near = 0.5, left = 1, fine = 0 }, search:explain(search:infeasible()[1]))
    assert.equal(1.5, search:infeasible()[1].violation)
  end)

  it("names a wrong option at the user's line", function()
    for text, options in pairs {
      ['unknown option "populaton" (did you mean "population"?)'] = { populaton = 3 },
      ['did you mean "fins"'] = { method = "fin" },
      ["population: expected an integer from 1 to"] = { population = 0 },
      ["domain.mutate: expected a function, got nil"] = { domain = { random = print } },
      ['(did you mean "constraints"?)'] = {
        domain = { random = print, mutate = print, constraint = {} },
      },
      ["constraints: expected names as keys"] = { constraints = { print } },
      ["the domain has no crossover"] = { crossover = true },
      ["method fins needs features"] = { domain = { random = table.pack, mutate = table.pack } },
      ["method ga needs objective"] = {
        method = "ga",
        domain = { random = table.pack, mutate = table.pack },
      },
      ["features are 2 numbers, but cells and bounds are for 1"] = {
        method = "map_elites",
        cells = { 5 },
      },
    } do
      support.fails(function()
        points.search(options):run()
      end, text, "tests/")
    end
  end)
end)

describe("search:set", function()
  it("changes nothing when given what was there", function()
    -- Where parents and offspring compete, the scores also depended on those that lost.
    for _, method in ipairs { "ns", "mcns", "ga", "fins", "fi2ns", "fi2pop", "map_elites" } do
      local search = points.search { method = method }
      search:step():step():set { distance = "manhattan", constraints = search.domain.constraints }
      assert.same(points.seen(points.search({ method = method }):run()), points.seen(search:run()))
    end
  end)

  it("brings scores and the archive up to date", function()
    local search = points.search():run()
    local before = tables.pluck(search:feasible(), "score")
    assert.is_true(before[1] > 0)
    search:set {
      distance = function(a, b)
        return 2 * points.apart(a, b)
      end,
    }
    for i, one in ipairs(search:feasible()) do
      assert.equal(2 * before[i], one.score)
    end
    search:set {
      constraints = {
        even = function(p)
          return p[1] % 2 == 0
        end,
      },
    }
    assert.equal(20, #search:individuals())
    assert.is_true(#search:feasible() > 0 and #search:archive() > 0)
    for _, one in ipairs(tables.join { search:feasible(), (search:archive()) }) do
      assert.equal(0, one.genome[1] % 2)
    end
    search:set {
      features = function(p)
        return { p[1], p[2], 0 }
      end,
      distance = "euclidean",
    }
    assert.equal(3, #search:step():archive()[1].features)
  end)

  it("can go from any method to any other", function()
    local search = points.search()
    for _, from in ipairs(points.methods) do
      for _, to in ipairs(points.methods) do
        search:set({ method = from }):step():set({ method = to }):step()
        assert.equal(20, points.has_fixed_size(to) and #search:individuals() or #search:newcomers())
        assert.equal(to == "map_elites", search.history[#search.history].coverage ~= nil)
      end
    end
  end)

  it("changes nothing if it fails", function()
    local search = points.search():step()
    support.fails(function()
      search:set { objective = function() end }
    end, "objective")
    assert.same(points.seen(points.search():run()), points.seen(search:run()))
  end)
end)

describe("ask and tell", function()
  it("gives the same search as evaluating inside, for every method", function()
    local domain = points.domain()
    for _, method in ipairs(points.methods) do
      local bare = { random = domain.random, mutate = domain.mutate, distance = "manhattan" }
      local search = points.search { method = method, domain = bare }
      for _ = 0, 6 do
        assert.same(search:ask(), search:ask())
        search:tell(tables.map(search:ask(), function(candidate)
          local p = candidate.artifact
          local constraints = { near = domain.constraints.near(p) }
          return { features = p, objective = domain.objective(p), constraints = constraints }
        end))
      end
      assert.same(points.seen(points.search({ method = method }):run()), points.seen(search))
    end
  end)

  it("refuses results that do not fit, and can be told again", function()
    local search = points.search { population = 2 }
    for text, results in pairs {
      ["expected 2 results, got 1"] = { {} },
      ['did you mean "features"'] = { {}, { feature = {} } },
      ["got -1"] = { {}, { violation = -1 } },
    } do
      search:ask()
      support.fails(function()
        search:tell(results)
      end, text)
    end
    assert.equal(2, #search:tell({ { violation = 1 }, { violation = false } }):infeasible())
    support.fails(function()
      search:tell { {}, {} }
    end, "call search:ask first")
  end)
end)

describe("vagary.combine", function()
  local metrics = {
    x = function(p)
      return p[1]
    end,
    y = function(p)
      return p[2]
    end,
  }

  it("weighs objectives and metrics", function()
    assert.equal(2 * 3 + 4, vagary.combine.objective { { 2, metrics.x }, metrics.y } { 3, 4 })
    assert.same({ 4, 3 }, vagary.combine.features(metrics, { "y", "x" }) { 3, 4 })
    assert.same({ 6, -4 }, vagary.combine.features(metrics, { y = -1, x = 2 }) { 3, 4 })
    assert.equal(5, vagary.combine.distance(metrics)({ 0, 0 }, { 3, 4 }))
    assert.same({ y = metrics.y }, vagary.combine.constraints(metrics, { x = false }))
  end)

  it("names an unknown metric, and one that gives no number", function()
    support.fails(function()
      vagary.combine.features(metrics, { "xx" })
    end, 'did you mean "x"')
    support.fails(function()
      vagary.combine.features(metrics) { 1 }
    end, "metric y: expected a finite number, got nil")
  end)

  it("takes the boost from the domain, unless it is given", function()
    local function outside(rng) -- mostly infeasible, so that the boost has work to do
      return { rng:integer(4, 9), rng:integer(3, 9) }
    end
    local function course(changes, domain)
      return points.seen(points.search(changes, domain):run())
    end
    local boosted, plain =
      course { boost = true, seed = 3, initial = outside }, course { seed = 3, initial = outside }
    assert.are_not.same(boosted, plain)
    assert.same(boosted, course({ seed = 3, initial = outside }, { boost = true }))
    assert.same(plain, course({ seed = 3, initial = outside, boost = false }, { boost = true }))
  end)

  it("names a domain that was not made, and features that have names", function()
    support.fails(function()
      vagary.search { domain = vagary.ships }
    end, "call it, as in vagary.ships {}")
    local function named(p)
      return { x = p[1], y = p[2] }
    end
    support.fails(function()
      points.search({ features = named }):run()
    end, "the result of features", "got a table with other keys")
  end)
end)
