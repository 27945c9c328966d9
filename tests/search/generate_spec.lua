-- What `vagary.generate` promises, checked by brute force and against random sampling.
local is_same = require("vagary.util.content").alike
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

local genes = vagary.genes

local function euclidean(a, b)
  local sum = 0
  for i = 1, #a do
    sum = sum + (a[i] - b[i]) ^ 2
  end
  return math.sqrt(sum)
end

local function itself(p)
  return p
end

-- The least distance between the artifacts of any two individuals.
local function least_distance(individuals)
  local least = math.huge
  for i = 2, #individuals do
    for j = 1, i - 1 do
      least = math.min(least, euclidean(individuals[i].artifact, individuals[j].artifact))
    end
  end
  return least
end

local function outside_disc(p)
  return math.max(0, p[1] ^ 2 + p[2] ^ 2 - 1)
end

-- Points in the unit disc, with no way to compare them.
local disc = {
  random = function(rng)
    return { 4 * rng:uniform() - 2, 4 * rng:uniform() - 2 }
  end,
  mutate = function(p, rng)
    return { p[1] + rng:normal(0, 0.1), p[2] + rng:normal(0, 0.1) }
  end,
  constraints = { in_disc = outside_disc },
}

-- Twelve points of the disc. `changes` replaces options. Returns the results and the warnings.
local function generate(...)
  local options = tables.merge({ domain = disc, count = 12, evaluations = 500 }, ...)
  return with_warnings(vagary.generate, options)
end

local function artifacts(results)
  return tables.pluck(results, "artifact")
end

local BY_FEATURES = { features = itself }

-- The built-in domains, with the two slow ones made small.
local BUILT_IN = {
  hulls = vagary.hulls(),
  levels = vagary.levels {
    autoencoder = vagary.levels.autoencoder { channels = "tiles", epochs = 1 },
    width = 48,
  },
  ships = vagary.ships(),
  sketches = vagary.sketches(),
  sprites = vagary.sprites(),
  terrain = vagary.terrain { size = 3 },
}
local EVALUATIONS = { levels = 60, terrain = 20 }

for _, case in ipairs {
  { name = "features", measure = BY_FEATURES },
  { name = "a distance function", measure = { distance = euclidean } },
} do
  local measure = case.measure

  describe("vagary.generate with " .. case.name, function()
    it("gives `count` valid results that differ, and no warning", function()
      for seed, count in ipairs { 1, 2, 7, 25 } do
        local results, warnings = generate(measure, { count = count, seed = seed })
        assert.equal(count, #results)
        assert.same({}, warnings)
        assert.is_nil(results.warning)
        assert.is_true(least_distance(results) > 0)
        for _, one in ipairs(results) do
          assert.equal(0, outside_disc(one.artifact))
        end
      end
    end)

    it("keeps `apart`, and warns exactly when that leaves too few", function()
      local rng, full, short = vagary.rng(1), 0, 0
      for seed = 1, 6 do
        local apart, count = seed / 5 * (0.9 + 0.1 * rng:uniform()), rng:integer(8, 16)
        local objective = seed % 2 == 0 and function(p)
          return p[1]
        end
        local results, warnings =
          generate(measure, { apart = apart, count = count, objective = objective, seed = seed })
        assert.is_true(#results >= 2 and #results <= count)
        assert.is_true(least_distance(results) >= apart)
        if #results == count then
          full = full + 1
          assert.same({}, warnings)
        else
          short = short + 1
          assert.same({ results.warning }, warnings)
          local start = ("found only %d of %d that are"):format(#results, count)
          assert.matches(start, results.warning, 1, true)
          assert.matches("lower `apart`", results.warning, 1, true)
        end
      end
      assert.is_true(full > 0 and short > 0)
    end)

    it("spreads every first part of the results", function()
      -- The greatest least distance that so many points can have in a unit disc. Farthest-point
      -- order gives half of what the whole set allows, and the set is a little inside the rim.
      local best = { [2] = 2, [3] = 3 ^ 0.5, [4] = 2 ^ 0.5, [7] = 1, [12] = 0.66 }
      for seed = 1, 3 do
        local results = generate(measure, { seed = seed })
        for count, distance in pairs(best) do
          assert.is_true(least_distance(tables.first(results, count)) > 0.4 * distance)
        end
      end
    end)

    it("gives better results with an objective, best first and still apart", function()
      local function height(p)
        return p[2]
      end
      local gain = 0
      for seed = 1, 3 do
        local plain = generate(measure, { seed = seed })
        local good = generate(measure, { seed = seed, objective = height })
        assert.equal(12, #good)
        for i, one in ipairs(good) do
          assert.equal(height(one.artifact), one.objective)
          assert.is_true(one.objective <= good[1].objective)
          gain = gain + one.objective - height(plain[i].artifact)
        end
        assert.is_true(good[1].objective > 0.9)
        assert.is_true(least_distance(good) > 0.45 * least_distance(plain))
      end
      assert.is_true(gain / 36 > 0.15)
    end)

    it("gives the same results for the same seed only", function()
      local first = artifacts(generate(measure, { seed = 5 }))
      assert.same(first, artifacts(generate(measure, { seed = 5 })))
      assert.are_not.same(first, artifacts(generate(measure, { seed = 6 })))
    end)
  end)
end

describe("vagary.generate", function()
  it("gives 20 results for 10,000 evaluations, or 200 for each of many", function()
    for _, case in ipairs { { results = 20, calls = 10000 }, { count = 51, calls = 10200 } } do
      local calls = 0
      local function counted()
        calls = calls + 1
        return true
      end
      local results = vagary.generate {
        domain = genes.numbers(2, 0, 1),
        constraints = { counted = counted },
        count = case.count,
        method = "map_elites", -- the default is the same for all, and this one is quick
      }
      assert.equal(case.count or case.results, #results)
      assert.equal(case.calls, calls)
    end
  end)

  it("uses the domain's objective, unless it is turned off", function()
    local domain = tables.merge(disc, BY_FEATURES, {
      objective = function(p)
        return -p[1]
      end,
    })
    assert.is_true(generate({ domain = domain })[1].artifact[1] < -0.9)
    local dropped = generate { domain = domain, objective = false }
    assert.same(artifacts(generate(BY_FEATURES)), artifacts(dropped))
  end)

  it("gives all the valid things and a warning, if there are fewer than `count`", function()
    for seed, total in ipairs { 0, 3, 6 } do
      local expected = {}
      for x = 0, total do
        expected[x + 1] = { x, total - x }
      end
      local results, warnings = generate {
        domain = genes.list(genes.integer(0, 6), 2),
        constraints = {
          total = function(p)
            return math.abs(p[1] + p[2] - total)
          end,
        },
        seed = seed,
      }
      local found = artifacts(results)
      table.sort(found, function(a, b)
        return a[1] < b[1]
      end)
      assert.same(expected, found)
      assert.same({ results.warning }, warnings)
      assert.matches(("found only %d of 12; no more"):format(total + 1), results.warning)
      assert.matches('broke the constraint "total"', results.warning)
      assert.is_nil(results.nearest_miss)
      assert.same(tables.upto(total + 1), tables.keys(results))
    end
  end)

  it("gives results that differ, and a warning, for a domain with no distance", function()
    local function nested(rng)
      return { inner = { rng:integer(1, 5) } }
    end
    local domain = {
      random = nested,
      mutate = function(_, rng)
        return nested(rng)
      end,
    }
    local results, warnings = generate { domain = domain, count = 5, evaluations = 300 }
    local found = tables.map(results, function(one)
      return one.artifact.inner[1]
    end)
    table.sort(found)
    assert.same({ 1, 2, 3, 4, 5 }, found)
    assert.equal(1, #warnings)
    assert.matches("there is no distance", warnings[1])
  end)

  it("keeps its promises with every method", function()
    for _, method in ipairs(points.methods) do
      local results = generate { domain = points.domain(), method = method, count = 4, apart = 2 }
      assert.is_true(#results > 0 and #results <= 4, method)
      for i, one in ipairs(results) do
        assert.is_true(points.apart(one.artifact, { 0, 0 }) <= 9, method)
        for j = 1, i - 1 do
          assert.is_true(points.apart(one.artifact, results[j].artifact) >= 2, method)
        end
      end
    end
  end)

  it("spreads wider on a thin band than a pick from as many random samples", function()
    local domain, evaluations, ours, theirs = genes.numbers(6, 0, 1), 3000, 0, 0
    local function off_band(x)
      return math.max(0, math.abs(euclidean(x, { 0, 0, 0, 0, 0, 0 }) - 1) - 0.02)
    end
    for seed = 1, 3 do
      local rng, valid = vagary.rng(seed), {}
      for _ = 1, evaluations do
        local x = domain.random(rng)
        valid[#valid + 1] = off_band(x) == 0 and x or nil
      end
      local sampled = tables.map(vagary.pick(valid, 12, BY_FEATURES), function(x)
        return { artifact = x }
      end)
      local results = generate {
        domain = domain,
        constraints = { band = off_band },
        evaluations = evaluations,
        seed = seed,
      }
      assert.same({ 12, 12 }, { #results, #sampled })
      ours, theirs = ours + least_distance(results), theirs + least_distance(sampled)
    end
    assert.is_true(ours > 1.05 * theirs, ("%g against %g"):format(ours, theirs))
  end)
end)

describe("vagary.generate on a built-in domain", function()
  for _, name in ipairs(tables.keys(BUILT_IN)) do
    it("gives valid results that differ: " .. name, function()
      local domain, evaluations = BUILT_IN[name], EVALUATIONS[name] or 400
      local results, warnings = generate { domain = domain, count = 3, evaluations = evaluations }
      assert.same({}, warnings)
      assert.equal(3, #results)
      for i, one in ipairs(results) do
        local artifact = domain.express and domain.express(one.genome) or one.genome
        for constraint, violation_of in pairs(domain.constraints) do
          local violation = violation_of(artifact)
          assert.is_true(violation == 0 or violation == true, constraint)
        end
        for j = 1, i - 1 do
          local other = results[j].artifact
          if type(domain.distance) == "function" then
            assert.is_true(domain.distance(artifact, other) > 0)
          else
            assert.is_true(euclidean(domain.features(artifact), domain.features(other)) > 0)
          end
        end
      end
    end)
  end
end)

describe("bad input to vagary.generate", function()
  local function refused(options, ...)
    return support.fails(function()
      generate(options)
    end, "vagary.generate", ...)
  end

  it("names the option", function()
    support.fails(vagary.generate, "vagary.generate", "a table of options")
    for option, values in pairs {
      count = { 0, -1, 2.5, 4097, "many" },
      apart = { -1, 0 / 0, "far" },
      evaluations = { 0, 1.5 },
      seconds = { -1, 0 / 0 },
      objective = { true, 3 },
      domain = { 3, {}, vagary.ships },
      initial = { 3 },
      cuont = { 3 },
    } do
      for _, value in ipairs(values) do
        refused({ features = itself, [option] = value }, option)
      end
    end
  end)

  it("names `apart` or `like` if there is no distance", function()
    refused({ apart = 0.5 }, "apart: there is no distance")
    refused({ like = { { 0, 0 } } }, "like: there is no distance")
  end)

  it("names `initial` or `archive` if it is one genome or individual, and no array", function()
    local weapon = genes.record { damage = genes.integer(1, 9) }
    local sword = generate({ domain = weapon, count = 1, evaluations = 1 })[1]
    for _, option in ipairs { "initial", "archive" } do
      refused({ domain = weapon, [option] = sword }, option .. ": expected an array")
      refused({ domain = weapon, [option] = sword.genome }, option .. ": expected an array")
      assert.equal(3, #generate { domain = weapon, [option] = {}, count = 3, evaluations = 50 })
    end
  end)

  for _, option in ipairs { "like", "initial", "archive" } do
    it("names a gap in " .. option, function()
      refused({ features = itself, [option] = { { 0, 0 }, nil, { 1, 0 } } }, option .. "[2]", "nil")
    end)

    it("names a genome of another domain in " .. option, function()
      local weapon = genes.record { damage = genes.integer(1, 9) }
      local sword = generate({ domain = weapon, count = 1, evaluations = 1 })[1]
      local sprite = vagary.sprites().random(vagary.rng(1))
      local second = option .. "[2]"
      refused({ domain = weapon, [option] = { sword, { damage = 10 } } }, second, "damage")
      refused({ domain = weapon, [option] = { sword, sprite } }, second)
      for _, stranger in ipairs { sword, sword.genome, sprite, "sword" } do
        refused({ features = itself, [option] = { { 0, 0 }, stranger } }, second, "a genome")
      end
      for _, domain in pairs(BUILT_IN) do
        refused({ domain = domain, [option] = { sword }, population = 2 }, option .. "[1]")
      end
    end)

    it("names an artifact in place of a genome in " .. option, function()
      for _, domain in ipairs { vagary.hulls(), vagary.sprites() } do
        local artifact = domain.express(domain.random(vagary.rng(1)))
        refused({ domain = domain, [option] = { artifact } }, option .. "[1]", "is an artifact")
      end
    end)

    it("does not blame a sound genome for a broken constraint, in " .. option, function()
      local function broken()
        error("out of order")
      end
      local options = { features = itself, constraints = { broken = broken } }
      local message = support.fails(function()
        generate(options, { [option] = { { 0, 0 } } })
      end, "out of order")
      assert.is_nil(message:find(option .. "[1]", 1, true))
    end)
  end
end)

describe("the sameness of content", function()
  it("agrees with the comparison of its text", function()
    local rng, seen = vagary.rng(1), {}
    local function random(depth)
      if depth == 0 or rng:integer(1, 3) == 1 then
        local leaf = rng:integer(0, 1) == 1
        return leaf, tostring(leaf)
      end
      local value, text = {}, "{"
      for _, key in ipairs { 1, "a" } do
        if rng:integer(0, 1) == 1 then
          local inner, inner_text = random(depth - 1)
          value[key], text = inner, ("%s%s=%s,"):format(text, key, inner_text)
        end
      end
      return value, text .. "}"
    end
    for _ = 1, 1000 do
      local a, text_of_a = random(3)
      local b, text_of_b = random(3)
      assert.equal(text_of_a == text_of_b, is_same(a, b))
      seen[is_same(a, b)] = true
    end
    assert.same({ [true] = true, [false] = true }, seen)
  end)

  it("copes with NaN and long cycles", function()
    local function ring(last)
      local first = {}
      local link = first
      for _ = 1, 2000 do
        link.next = {}
        link = link.next
      end
      link.next, link.value = first, last
      return first
    end
    assert.is_true(is_same(ring(0 / 0), ring(0 / 0)))
    assert.is_false(is_same(ring(0 / 0), ring(1)))
  end)
end)
