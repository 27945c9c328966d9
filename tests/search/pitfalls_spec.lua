-- What has bitten the users of other evolution libraries.
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function constant(value)
  return function()
    return value
  end
end

-- A search whose function `name` gives `value` from generation 3 on.
local function going_wrong(name, value)
  local search
  local sound = points.domain {
    express = function(p)
      return p
    end,
    distance = points.apart,
    crossover = function(a)
      return a
    end,
    repair = function(p)
      return p
    end,
  }
  local right = sound[name] or sound.constraints[name]
  local function wrong(...)
    if search.generation < 2 then
      return right(...)
    end
    return value
  end
  local holder = sound[name] and sound or sound.constraints
  holder[name] = wrong
  search = points.search { domain = sound }
  return search
end

describe("a bad value from a user's function", function()
  local NAN, INF = 0 / 0, math.huge
  for _, case in ipairs {
    { "objective", NAN, "got NaN" },
    { "objective", INF, "got inf" },
    { "objective", nil, "got nil" },
    { "objective", "1", 'got "1"' },
    { "features", { 1, NAN }, "got NaN" },
    { "features", { 1, -INF }, "got -inf" },
    { "features", nil, "got nil" },
    { "features", { 1, 2, 3 }, "expected 2 numbers, as before, got 3" },
    { "near", NAN, "got NaN" },
    { "near", INF, "got inf" },
    { "near", nil, "got nil" },
    { "near", -0.5, "got -0.5" },
    { "distance", NAN, "got NaN" },
    { "distance", -1, "got -1" },
    { "distance", nil, "got nil" },
    { "mutate", nil, "got nil" },
    { "crossover", nil, "got nil" },
    { "repair", nil, "got nil" },
    { "express", nil, "got nil" },
  } do
    it(("is named: %s, %s"):format(case[1], case[3]), function()
      local search = going_wrong(case[1], case[2])
      support.fails(function()
        search:run()
      end, case[1] .. " (tests/search/pitfalls_spec.lua:", "generation 3", case[3])
      assert.equal(2, search.generation)
    end)
  end
end)

describe("an error in a user's function", function()
  it("keeps its traceback, and the search goes on as if it had not happened", function()
    local mutating = tables.filter(points.methods, function(method)
      return method ~= "random"
    end)
    for _, method in ipairs(mutating) do
      local calls = 0
      local function deep_inside()
        error("out of cheese")
      end
      local search = points.search({ method = method }, {
        mutate = function(p, rng)
          p[1], calls = p[1] + rng:integer(-1, 1), calls + 1
          if calls == 50 then
            deep_inside()
          end
          return { p[1], p[2] + rng:integer(-1, 1) }
        end,
      })
      support.fails(function()
        search:run()
      end, "out of cheese", "stack traceback", "deep_inside")
      assert.same(points.seen(points.search({ method = method }):run()), points.seen(search:run()))
    end
  end)

  it("may come at any instruction, as an interrupt does", function()
    local expected = points.seen(points.search():run())
    local search, rng, stops = points.search(), vagary.rng(1), 0
    while search.generation < 6 and stops < 10000 do
      local ok = pcall(function()
        debug.sethook(function()
          debug.sethook()
          error("interrupted!")
        end, "", rng:integer(1, 12000))
        search:run()
        debug.sethook()
      end)
      stops = stops + (ok and 0 or 1)
    end
    assert.is_true(stops > 3)
    assert.same(expected, points.seen(search))
  end)
end)

describe("every method", function()
  local ODD = {
    ["a population of 1"] = { { population = 1 } },
    ["a population of 2"] = { { population = 2, boost = true } },
    ["more elites than individuals"] = { { population = 3, elites = 5 } },
    ["an odd population, with the boost"] = { { population = 7, boost = true } },
    ["fewer neighbours than k"] = { { k = 500, l = 500 } },
    ["identical individuals"] = { {}, { random = constant { 1, 1 }, mutate = constant { 1, 1 } } },
    ["every score zero"] = { { objective = constant(0), features = constant { 0 } } },
    ["nothing feasible"] = { { constraints = { never = constant(false) } } },
    ["huge violations"] = { { constraints = { never = constant(1e308) } } },
    ["nothing infeasible"] = { { constraints = {} } },
  }
  for name, case in pairs(ODD) do
    it("keeps its size and breeds with " .. name, function()
      for _, method in ipairs(points.methods) do
        local search = points.search(tables.merge(case[1], { method = method }), case[2]):run()
        local size = case[1].population or 20
        assert.equal(7, #search.history)
        for i, row in ipairs(search.history) do
          local bred = row.evaluations - (i > 1 and search.history[i - 1].evaluations or 0)
          assert.is_true(bred > 0)
          assert.equal(
            size,
            points.has_fixed_size(method) and row.feasible + row.infeasible or bred
          )
        end
        assert.equal(search.history[7].feasible, #search:feasible())
        assert.equal(search.history[7].infeasible, #search:infeasible())
      end
    end)
  end

  it("says which constraint failed most when nothing is feasible", function()
    local constraints = {
      a_little = function(p)
        return p[1] > 4
      end,
      always = constant(0.5),
    }
    local search = points.search({ constraints = constraints }):run()
    assert.matches('"always" failed most, in 134 of 134', search.warning, 1, true)
    assert.matches(search.warning, tostring(search), 1, true)
    assert.same({ "always", "a_little" }, tables.pluck(search:failures(), "name"))
    assert.is_nil(points.search():run().warning)
  end)
end)

describe("roulette", function()
  local roulette = require("vagary.core.ranking").roulette
  local INF = math.huge
  for name, case in pairs {
    ["is in proportion to the scores"] = { { 1, 0, 3 }, { 0.25, 0, 0.75 } },
    ["raises negative scores until the least is 0"] = { { -5, -4, -2 }, { 0, 0.25, 0.75 } },
    ["is even when all are zero"] = { { 0, 0 }, { 0.5, 0.5 } },
    ["is even when all are equal and negative"] = { { -3, -INF, -3 }, { 0.5, 0, 0.5 } },
    ["is even when all are dead"] = { { -INF, -INF }, { 0.5, 0.5 } },
    ["does not overflow"] = { { 1e308, -1e308, 1e308 }, { 0.5, 0, 0.5 } },
    ["above the least subtracts it"] = { { 11, -INF, 10, 13 }, { 0.25, 0, 0, 0.75 }, true },
    ["above the least is even when all are equal"] = { { 2, 2, -INF }, { 0.5, 0.5, 0 }, true },
    ["above the least is even when none is finite"] = { { INF, -INF, INF }, { 0.5, 0, 0.5 }, true },
  } do
    it(name, function()
      local members = tables.map(case[1], function(score)
        return { score = score, drawn = 0 }
      end)
      for _, member in ipairs(roulette(members, "score", 8000, vagary.rng(1), case[3])) do
        member.drawn = member.drawn + 1
      end
      for i, share in ipairs(case[2]) do
        assert.near(share, members[i].drawn / 8000, share == 0 and 0 or 0.02)
      end
    end)
  end

  it("climbs a negative objective", function()
    local search = points.search({ method = "fi2pop", generations = 40 }, {
      random = constant { 0, 0 },
      objective = function(p)
        return p[1] - 1000
      end,
    })
    assert.equal(-991, search:run():feasible()[1].objective)
  end)
end)

describe("an operator that edits its argument", function()
  it("gives the same search as one that copies", function()
    for _, method in ipairs(points.methods) do
      local copying = points.search({ method = method }, {
        crossover = function(a, b)
          return { a[1], b[2] }
        end,
      })
      local editing = points.search({ method = method }, {
        mutate = function(p, rng)
          p[1], p[2] = p[1] + rng:integer(-1, 1), p[2] + rng:integer(-1, 1)
          return p
        end,
        crossover = function(a, b)
          a[2], b[2] = b[2], a[2]
          return a
        end,
      })
      assert.same(points.seen(copying:run()), points.seen(editing:run()))
    end
  end)

  it(
    "cannot reach a parent through a shallow copy, and shared parts keep their identity",
    function()
      local KIND = { name = "shared" }
      local search = vagary.search {
        population = 10,
        generations = 8,
        domain = {
          random = function(rng)
            return { kind = KIND, at = { rng:uniform() }, picture = vagary.image.new(1, 1) }
          end,
          mutate = function(old, rng)
            old.at[1] = rng:uniform()
            old.picture:set(1, 1, math.floor(old.at[1] * 255), 0, 0)
            return { kind = old.kind, at = old.at, picture = old.picture }
          end,
          features = function(genome)
            return { genome.at[1], (genome.picture:get(1, 1)) }
          end,
        },
      }
      for _, one in ipairs(tables.join { search:run():feasible(), (search:archive()) }) do
        assert.same(one.features:array(), { one.genome.at[1], (one.genome.picture:get(1, 1)) })
        assert.equal(KIND, one.genome.kind)
      end
    end
  )
end)
