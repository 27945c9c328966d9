-- `vagary.pick` and `search:pick`.
local points = require "tests.support.points"
local spaces = require "tests.support.spaces"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local euclidean, manhattan = spaces.distances.euclidean, spaces.distances.manhattan

local function first_number(point)
  return point[1]
end

local function sorted_numbers(line)
  local numbers = tables.map(line, first_number)
  table.sort(numbers)
  return numbers
end

local function artifacts(individuals)
  return tables.pluck(individuals, "artifact")
end

local function is_feasible(one)
  return one.violation == 0
end

-- Calls `check(items, name, distance, rng)` on seeded lists under each distance.
local function each_list(rounds, check)
  for _, name in ipairs(spaces.names) do
    for seed = 1, rounds do
      local rng = vagary.rng(seed)
      local items = spaces.lattice(rng, rng:integer(2, 50), rng:integer(1, 5), rng:pick { 2, 40 })
      check(items, name, spaces.distances[name], rng)
    end
  end
end

describe("vagary.pick", function()
  it("takes the ends of a line and then its middle", function()
    local picked = vagary.pick(spaces.line(4, 0, 1, 5, 9, 10), 3)
    assert.same({ 0, 10 }, sorted_numbers(tables.first(picked, 2)))
    assert.same({ 5 }, picked[3])
  end)

  it("does better than the farthest points, which would take the middle", function()
    local line = spaces.line(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
    assert.same({ 0, 4, 8, 12 }, sorted_numbers(vagary.pick(line, 4)))
  end)

  it("returns the items themselves, and leaves the list alone", function()
    local items = { { 0 }, vagary.vector { 9 }, { 1 } }
    local picked = vagary.pick(items, 2, { objective = first_number })
    assert.is_true(rawequal(items[2], picked[1]) and rawequal(items[3], picked[2]))
    assert.same({ 0, 9, 1 }, tables.map(items, first_number))
  end)

  it("takes anything, given features or a distance", function()
    local words = { "fire", "ash", "conflagration", "ember" }
    for _, options in ipairs {
      {
        features = function(word)
          return { #word }
        end,
      },
      {
        distance = function(a, b)
          return math.abs(#a - #b)
        end,
      },
    } do
      local picked = vagary.pick(words, 2, options)
      table.sort(picked)
      assert.same({ "ash", "conflagration" }, picked)
    end
  end)

  it("gives nothing of nothing, and one of twins", function()
    assert.same({}, vagary.pick({}, 3))
    for _, options in ipairs { {}, { apart = 0 }, { apart = 1 }, { objective = first_number } } do
      assert.same({ { 7 } }, vagary.pick(spaces.line(7, 7, 7), 2, options))
      assert.same({ { 7 } }, vagary.pick(spaces.line(7), math.maxinteger, options))
    end
  end)

  it("gives as many different items as it can, in farthest-point order", function()
    each_list(20, function(items, name, distance, rng)
      for _, objective in ipairs { false, first_number } do
        local count = rng:integer(1, 14)
        local picked = vagary.pick(items, count, { distance = name, objective = objective })
        assert.equal(math.min(count, spaces.count_different(items)), #picked)
        assert.equal(#picked, spaces.count_different(picked))
        assert.is_true(spaces.is_farthest_first(picked, distance))
      end
    end)
  end)

  it("is never under half as spread as the best choice, and on average near it", function()
    local total, rounds = 0, 40
    for seed = 1, rounds do
      local rng = vagary.rng(seed)
      local items, count = spaces.lattice(rng, 11, 2, 1000), rng:integer(2, 5)
      local share = spaces.least(vagary.pick(items, count), euclidean)
        / spaces.best_least(items, count, euclidean)
      assert.is_true(share >= 0.5 and share <= 1)
      total = total + share
    end
    assert.is_true(total / rounds > 0.95)
  end)

  it("picks the same under a function as under its name, on every instruction set", function()
    each_list(8, function(items, name, distance, rng)
      local count, apart = rng:integer(1, 14), distance(items[1], items[2])
      for _, options in ipairs { {}, { apart = apart }, { objective = first_number } } do
        local expected = vagary.pick(items, count, tables.merge(options, { distance = distance }))
        support.each_isa(function(isa)
          local picked = vagary.pick(items, count, tables.merge(options, { distance = name }))
          assert.same(expected, picked, isa)
        end)
      end
    end)
  end)

  it("finds the few outliers among 100,000", function()
    local items = spaces.lattice(vagary.rng(1), 100000, 2, 1000)
    items[17], items[50000], items[100000] = { -9000, 0 }, { 9000, 0 }, { 1, 9000 }
    assert.same({ -9000, 1, 9000 }, sorted_numbers(vagary.pick(items, 3)))
    local picked = vagary.pick(items, 20, { apart = 100 })
    assert.is_true(#picked == 20 and spaces.least(picked, euclidean) >= 100)
  end)

  it("picks more than can be improved by swaps", function()
    local items = tables.map(tables.upto(4200), function(i)
      return { i }
    end)
    for _, options in ipairs { {}, { apart = 1 } } do
      local picked = vagary.pick(items, 4100, options)
      assert.same({ 4100, 4100 }, { #picked, spaces.count_different(picked) })
      assert.same({ 1, 4200 }, sorted_numbers(tables.first(picked, 2)))
    end
  end)
end)

describe("vagary.pick with apart", function()
  it("gives fewer rather than nearer, and allows exactly that distance", function()
    local line = spaces.line(1, 0, 2, 3, 4, 5, 6)
    assert.same({ 0, 3, 6 }, sorted_numbers(vagary.pick(line, 7, { apart = 3 })))
    assert.equal(1, #vagary.pick(line, 7, { apart = 6.5 }))
  end)

  it("keeps the distance, and stops short only when no other item would fit", function()
    local short = 0
    each_list(25, function(items, name, distance, rng)
      local count, apart = rng:pick { 2, 5, 9, 1000 }, distance(items[1], items[2]) * 0.75
      local picked = vagary.pick(items, count, { distance = name, apart = apart })
      local least = spaces.least(picked, distance)
      assert.is_true(#picked <= count and least >= apart * (1 - 1e-12) and least > 0)
      assert.is_true(spaces.is_farthest_first(picked, distance))
      for _, item in ipairs(#picked < count and items or {}) do
        local gap = spaces.nearest(item, picked, distance)
        assert.is_true(gap < apart or gap == 0)
      end
      short = short + (#picked < count and 1 or 0)
    end)
    assert.is_true(short > 20 and short < 70)
  end)

  it("counts as far enough what only rounding makes nearer", function()
    assert.equal(4, #vagary.pick({ { 0.2 }, { 0.4 }, { 0.6 }, { 0.8 } }, 4, { apart = 0.2 }))
  end)

  it("fills the room that trading for better items has left", function()
    for seed = 1, 400 do
      local rng = vagary.rng(seed)
      local items = tables.map(tables.upto(40), function()
        return { rng:uniform(), rng:uniform(), rng:uniform() }
      end)
      local picked = vagary.pick(items, 30, { apart = 0.4, objective = first_number })
      local gaps = tables.map(items, function(item)
        return spaces.nearest(item, picked, euclidean)
      end)
      assert.is_true(math.max(table.unpack(gaps)) < 0.4, seed)
    end
  end)

  it("keeps the distance both ways, where a function depends on the order", function()
    local function uphill(a, b)
      return manhattan(a, b) * (a[1] < b[1] and 3 or 1)
    end
    for seed = 1, 20 do
      local items = spaces.lattice(vagary.rng(seed), 30, 2, 20)
      for _, objective in ipairs { false, first_number } do
        local picked =
          vagary.pick(items, 8, { distance = uphill, apart = 9, objective = objective })
        assert.is_true(#picked > 2 and spaces.least(picked, manhattan) >= 9)
      end
    end
  end)
end)

describe("vagary.pick with an objective", function()
  it("takes the best of each cluster, and the best of all first", function()
    local line = spaces.line(0, 2, 1, 101, 100, 102, 202, 200, 201)
    local picked = vagary.pick(line, 3, { objective = first_number })
    assert.same(spaces.line(202, 2, 102), picked)
  end)

  it("takes simply the best when apart is 0", function()
    local picked =
      vagary.pick(spaces.line(0, 8, 9, 5, 10), 3, { objective = first_number, apart = 0 })
    assert.same({ 8, 9, 10 }, sorted_numbers(picked))
  end)

  it("passes over the best item if it would cost a place", function()
    local function middling(point)
      return -math.abs(point[1] - 5)
    end
    local picked = vagary.pick(spaces.line(5, 0, 9), 2, { objective = middling, apart = 6 })
    assert.same(spaces.line(9, 0), picked)
  end)

  it("keeps about 0.7 of the spread, or else apart, and gains by the rest", function()
    local gain = 0
    each_list(20, function(items, name, distance)
      local plain = vagary.pick(items, 5, { distance = name })
      local least = math.min(spaces.least(plain, distance), 1000)
      for share, apart in pairs { [0.68] = false, [0.5] = least / 2 } do
        local options = { distance = name, objective = first_number, apart = apart or nil }
        local good = vagary.pick(items, 5, options)
        assert.equal(#plain, #good)
        assert.is_true(spaces.least(good, distance) >= share * least)
        assert.equal(sorted_numbers(good)[#good], good[1][1])
        for i = 1, #good do
          gain = gain + good[i][1] - plain[i][1]
        end
      end
    end)
    assert.is_true(gain > 0)
  end)
end)

describe("vagary.pick of individuals", function()
  local all = points.search({ method = "fi2pop", population = 40, generations = 1 }):individuals()
  local feasible = tables.filter(all, is_feasible)

  it("passes over the infeasible", function()
    local infeasible = tables.filter(all, function(one)
      return not is_feasible(one)
    end)
    assert.is_true(#feasible > 5 and #infeasible > 5)
    local picked = vagary.pick(all, #all)
    assert.equal(#picked, #tables.filter(picked, is_feasible))
    assert.equal(spaces.count_different(artifacts(feasible)), #picked)
    assert.same({}, vagary.pick(infeasible, 3))
  end)

  it("uses the distance of their search", function()
    local function by_height(a, b)
      return math.abs(a[2] - b[2])
    end
    for _, distance in ipairs { "manhattan", "hamming", by_height } do
      local some = tables.filter(points.search({ distance = distance }):individuals(), is_feasible)
      local expected = vagary.pick(artifacts(some), 4, { distance = distance })
      assert.same(expected, artifacts(vagary.pick(some, 4)))
    end
  end)

  it("gives the functions their artifacts", function()
    local options = {
      objective = first_number,
      features = function(p)
        return { p[2] }
      end,
    }
    assert.same(
      vagary.pick(artifacts(feasible), 3, options),
      artifacts(vagary.pick(all, 3, options))
    )
  end)

  it("uses their objective only when asked", function()
    local plain, options = artifacts(feasible), { distance = "manhattan" }
    assert.same(vagary.pick(plain, 4, options), artifacts(vagary.pick(all, 4)))
    options.objective = points.domain().objective
    assert.same(
      vagary.pick(plain, 4, options),
      artifacts(vagary.pick(all, 4, { objective = true }))
    )
  end)
end)

describe("a mistake with vagary.pick", function()
  local line = spaces.line(0, 1, 2)
  local function giving(value)
    return function()
      return value
    end
  end

  for _, case in ipairs {
    { "items: expected", "abc", 1 },
    { "items: expected an array", { a = { 1 } }, 1 },
    { "items: expected an array, got a search", points.search(), 1 },
    { "items[2]: expected an individual with features", { { 1 }, "word" }, 1 },
    { "items[1]: expected an individual with features", { {} }, 1 },
    { "items[2]: expected an individual with features", spaces.line(0, 0 / 0), 1 },
    { "items[2]: expected 1 features, as before, got 2", { { 1 }, { 1, 2 } }, 1 },
    { "count: expected", line, 0 },
    { "count: expected", line, 1.5 },
    { "count: expected", line },
    { "apart: expected", line, 2, { apart = -1 } },
    { "apart: expected", line, 2, { apart = 0 / 0 } },
    { "distance: expected", line, 2, { distance = "cosine" } },
    { "apartt", line, 2, { apartt = 1 } },
    { "the result of features", line, 2, { features = giving("a") } },
    { "the result of features", line, 2, { features = giving {} } },
    { "the result of distance: expected", line, 2, { distance = giving(0 / 0) } },
    { "the result of distance: expected", line, 2, { distance = giving(nil), apart = 1 } },
    { "the objective of items[1]: expected", line, 2, { objective = true } },
    { "the objective of items[1]: expected", line, 2, { objective = giving(math.huge) } },
  } do
    it("is named: " .. case[1], function()
      support.fails(function()
        vagary.pick(case[2], case[3], case[4])
      end, "vagary.pick", case[1])
    end)
  end

  it("in one of the caller's functions comes through", function()
    for _, option in ipairs { "features", "distance", "objective" } do
      support.fails(function()
        vagary.pick(line, 2, {
          [option] = function()
            error("no " .. option)
          end,
        })
      end, "no " .. option)
    end
  end)
end)

describe("a distance function of vagary.pick", function()
  it("may pick too", function()
    local items = spaces.lattice(vagary.rng(1), 12, 2, 50)
    local function by_picking(a, b)
      local pair = vagary.pick({ a, b }, 2, { distance = manhattan })
      return manhattan(pair[1], pair[#pair])
    end
    local expected = vagary.pick(items, 4, { distance = "manhattan" })
    assert.same(expected, vagary.pick(items, 4, { distance = by_picking }))
  end)

  it("that answers at random still gives no item twice", function()
    for seed = 1, 60 do
      local rng = vagary.rng(seed)
      local picked = vagary.pick(tables.upto(20), 6, {
        apart = rng:pick { false, 0, 2 } or nil,
        objective = rng:pick { false, math.sin },
        distance = function()
          return rng:integer(0, 4)
        end,
      })
      local seen = {}
      for _, item in ipairs(picked) do
        assert.is_nil(seen[item])
        seen[item] = true
      end
      assert.is_true(#picked >= 1 and #picked <= 6)
    end
  end)
end)

describe("search:pick", function()
  local function search_by(method)
    local options = { method = method }
    if method == "map_elites" then
      options.cells, options.bounds = 5, { { -5, 15 }, { -5, 15 } }
    end
    return points.search(options):run()
  end

  for _, method in ipairs(points.methods) do
    it("gives feasible individuals that are apart, under " .. method, function()
      local search = search_by(method)
      for _, options in ipairs { {}, { apart = 3 }, { objective = true } } do
        local picked = search:pick(4, options)
        assert.is_true(#picked >= 1 and #picked <= 4)
        assert.equal(#picked, #tables.filter(picked, is_feasible))
        assert.is_true(spaces.least(artifacts(picked), manhattan) >= (options.apart or 1))
        assert.is_true(spaces.is_farthest_first(artifacts(picked), manhattan))
        for _, one in ipairs(options.objective and picked or {}) do
          assert.is_true(one.objective <= picked[1].objective)
        end
      end
    end)
  end

  it("draws on the archive as well as the population", function()
    local search = points.search({ generations = 15 }):run()
    local living = tables.filter(search:individuals(), is_feasible)
    local kept = spaces.count_different(artifacts(tables.join { living, (search:archive()) }))
    assert.is_true(kept > spaces.count_different(artifacts(living)))
    assert.equal(kept, #search:pick(1000))
  end)

  it("does not change the course of the search", function()
    local search = points.search():step()
    search:pick(5, { objective = true })
    assert.same(points.seen(points.search():run()), points.seen(search:run()))
  end)

  it("picks the same under a function as under its name", function()
    local named, asked = points.search():run(), points.search({ distance = points.apart }):run()
    assert.same(tables.pluck(named:pick(6), "id"), tables.pluck(asked:pick(6), "id"))
  end)

  it("gives nothing if nothing is feasible", function()
    local never = {
      never = function()
        return 1
      end,
    }
    assert.same({}, points.search({ constraints = never }):step():pick(3))
  end)

  it("names a mistake", function()
    local search = points.search()
    local plain = points.domain()
    plain.objective = nil
    local aimless = vagary.search { domain = plain, population = 20 }
    for text, call in pairs {
      ["count: expected"] = { search, 0 },
      ["apart: expected"] = { search, 2, { apart = -1 } },
      ["objective: expected"] = { search, 2, { objective = first_number } },
      ["objective: the search has none"] = { aimless, 2, { objective = true } },
    } do
      support.fails(function()
        call[1]:pick(call[2], call[3])
      end, "search:pick", text)
    end
  end)
end)
