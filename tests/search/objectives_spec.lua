-- Several objectives, NSGA-II, and the baseline of random sampling.
local pareto = require "vagary.core.pareto"
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local zdt = require "tests.support.zdt"

local function dominates(a, b)
  local is_better = false
  for i = 1, #a do
    if a[i] < b[i] then
      return false
    end
    is_better = is_better or a[i] > b[i]
  end
  return is_better
end

local function undominated(all)
  return tables.filter(all, function(point)
    return not tables.filter(all, function(other)
      return dominates(other, point)
    end)[1]
  end)
end

local function coordinate(place)
  return function(point)
    return point[place]
  end
end

local AIMS = { coordinate(1), coordinate(2) }

-- A search whose front is the edge of a quarter of a disc.
local function disc(changes)
  return vagary.search(tables.merge({
    domain = vagary.genes.numbers(2, 0, 1),
    constraints = {
      inside = function(point)
        return math.max(0, point[1] ^ 2 + point[2] ^ 2 - 0.25)
      end,
    },
    objectives = AIMS,
    population = 40,
    generations = 30,
  }, changes))
end

describe("the ranking by several objectives", function()
  it("gives the fronts of brute force, with ties, for one to four objectives", function()
    local rng = vagary.rng(1)
    for trial = 1, 40 do
      local places = tables.upto(trial % 4 + 1)
      local left = tables.map(tables.upto(30), function()
        return tables.map(places, function()
          return rng:integer(1, 5)
        end)
      end)
      local score_of = {}
      local columns = tables.map(places, function(place)
        return tables.pluck(left, place)
      end)
      for i, score in ipairs(pareto.scores(columns)) do
        score_of[left[i]] = score
      end
      local worse = score_of[undominated(left)[1]] // 1
      while left[1] do
        for _, point in ipairs(undominated(left)) do
          assert.equal(worse, score_of[point] // 1)
          score_of[point] = nil
        end
        worse, left = worse - 1, tables.filter(left, function(point)
          return score_of[point]
        end)
      end
      assert.equal(-1, worse)
    end
  end)

  it("sums the crowding over three objectives", function()
    local scores = pareto.scores { { 4, 0, 1, 2 }, { 0, 4, 2, 1 }, { 0, 8, 2, 6 } }
    assert.same({ 4 / 5, 4 / 5, (2 / 4 + 3 / 4 + 6 / 8) / 5, (3 / 4 + 2 / 4 + 6 / 8) / 5 }, scores)
  end)
end)

describe("nsga2", function()
  -- Over 30 seeds, DEAP 1.3 has 0.8693, 0.5361 and 1.3275. See tests/bench/peers/nsga2_peer.py.
  it("reaches DEAP's hypervolume on ZDT1 to ZDT3", function()
    for problem, expected in pairs { zdt1 = 0.8693, zdt2 = 0.5361, zdt3 = 1.3275 } do
      assert.near(expected, zdt.hypervolume(problem, 25000, 1), 0.002)
    end
  end)

  it("spreads its front along a constraint, by falling first objective", function()
    local front, last = disc():run():front(), { 0.5, 0 }
    for _, one in ipairs(front) do
      assert.same(one.genome:array(), one.objectives)
      assert.near(0.49, math.sqrt(one.objectives[1] ^ 2 + one.objectives[2] ^ 2), 0.015)
      assert.is_true(one.objectives[1] <= last[1] and one.objectives[2] - last[2] < 0.1)
      last = one.objectives
    end
    assert.is_true(last[2] > 0.49 and #front[1].parents > 0)
  end)

  it("takes novelty for an objective, and what evaluate found", function()
    local search = points.search {
      evaluate = function(point)
        return { info = { sum = point[1] + point[2] } }
      end,
      objectives = {
        "novelty",
        function(_, info)
          return info.sum
        end,
      },
      generations = 0,
    }
    local feasible = search:feasible()
    local novelty = vagary.novelty(tables.pluck(feasible, "features"), { distance = "manhattan", k = 4 })
    for i, one in ipairs(feasible) do
      assert.near(novelty[i], one.objectives[1], 1e-6)
      assert.equal(one.genome[1] + one.genome[2], one.objectives[2])
    end
    assert.same(feasible[1].objectives, undominated(tables.pluck(feasible, "objectives"))[1])
  end)

  it("goes on exactly from a file, and follows objectives that are set", function()
    local dir <close> = support.folder()
    local search = disc({ generations = 3 }):run():save(dir / "s")
    local given = { domain = search.domain, objectives = AIMS, generations = 6 }
    given.constraints = search._settings.constraints
    local loaded = vagary.search.load(dir / "s", given):run()
    local expected = disc({ generations = 6 }):run():front()
    assert.same(tables.pluck(expected, "objectives"), tables.pluck(loaded:front(), "objectives"))
    local front = loaded:set({ objectives = { AIMS[2] } }):front()
    assert.same({ expected[#expected].objectives[2] }, front[1].objectives)
  end)

  it("undoes what an objective does to its argument", function()
    local function spend(point)
      point[1] = point[1] - 100
      return point[1]
    end
    for _, one in ipairs(points.search({ objectives = { spend, AIMS[1] } }):run():front()) do
      assert.same({ one.genome[1] - 100, one.genome[1] }, one.objectives)
    end
  end)

  it("names a mistake", function()
    for expected, changes in pairs {
      ["objectives: expected a list"] = { objectives = { x = AIMS[1] } },
      ['did you mean "novelty"'] = { objectives = { "novelt" } },
      ['"novelty" needs method "nsga2"'] = { objectives = { "novelty" }, method = "random" },
      ["objectives[2]"] = { objectives = { AIMS[1], tostring } },
    } do
      support.fails(function()
        disc(changes):run()
      end, expected)
    end
    support.fails(function()
      points.search():front()
    end, "the search has no `objectives`")
  end)
end)

describe("random", function()
  it("breeds nothing, keeps the best, and has the front of all that it saw", function()
    local seen = {}
    local search = disc {
      method = "random",
      population = 5,
      objective = AIMS[1],
      on_generation = function(running)
        for _, one in ipairs(running:newcomers()) do
          assert.same({}, one.parents)
          seen[#seen + 1] = one.objectives
        end
      end,
    }
    search:run()
    table.sort(seen, function(a, b)
      return a[1] > b[1]
    end)
    assert.same(tables.first(seen, 5), tables.pluck(search:feasible(), "objectives"))
    assert.same(undominated(seen), tables.pluck(search:front(), "objectives"))
    assert.equal(#seen, #search:pick(1000))
    assert.equal(3, #search:set({ archive_limit = 3 }):archive())
  end)
end)
