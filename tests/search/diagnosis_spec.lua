-- What a search says when it finds nothing of use, and that it says nothing otherwise.
local points = require "tests.support.points"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

-- The methods that go by distances, and so are blind without them.
local BY_DISTANCE =
  { "dominated_novelty", "fi2ns", "fins", "local_competition", "mcns", "ns", "spread" }
local IGNORES_OBJECTIVE = { fi2ns = true, fins = true, mcns = true, ns = true }

-- Runs a short search. Returns it and its warnings.
local function run(changes, domain)
  local search = points.search(changes, domain)
  return with_warnings(search.run, search)
end

local function generate(changes)
  local options = { domain = points.domain(), count = 8, evaluations = 300 }
  return with_warnings(vagary.generate, tables.merge(options, changes))
end

local function zero()
  return 0
end

local function constant()
  return { 1, 2 }
end

local function height(p)
  return p[2]
end

-- Constraints that nothing meets, and a record of what they have seen.
local function impossible()
  local seen = { calls = 0, least = math.huge }
  local function even(p)
    return p[1] % 2
  end
  local function reach(p)
    local violation = 1 + points.apart(p, { 30, 30 })
    seen.calls = seen.calls + 1
    if violation + even(p) < seen.least then
      seen.least, seen.point = violation + even(p), { p[1], p[2] }
      seen.broken = ('%s"reach" by %d'):format(even(p) > 0 and '"even" by 1 and ' or "", violation)
    end
    return violation
  end
  return { even = even, met = zero, reach = reach }, seen
end

local function expected_warning(seen)
  local text = 'nothing is feasible; the constraint "reach" failed most, in %d of %d evaluations; \z
    the nearest miss breaks %s'
  return text:format(seen.calls, seen.calls, seen.broken)
end

describe("when nothing is valid", function()
  for _, method in ipairs(points.methods) do
    it(method .. " names the worst constraint and the nearest miss", function()
      for seed = 1, 2 do
        local constraints, seen = impossible()
        local search, warnings = run { method = method, constraints = constraints, seed = seed }
        assert.same({ expected_warning(seen) }, warnings)
        assert.equal(warnings[1], search.warning)
        assert.matches(warnings[1], tostring(search), 1, true)
        assert.same(seen.point, search.nearest_miss.artifact)
        assert.equal(seen.least, search.nearest_miss.violation)
      end
    end)
  end

  it("vagary.generate gives no results, one warning and the nearest miss", function()
    local constraints, seen = impossible()
    local results, warnings = generate { constraints = constraints }
    assert.is_nil(next(results))
    assert.same({ expected_warning(seen) }, warnings)
    assert.equal(warnings[1], results.warning)
    assert.same(seen.point, results.nearest_miss.artifact)
  end)

  it("the warning goes once `set` has loosened the constraints", function()
    local search = run { constraints = (impossible()) }
    assert.matches("nothing is feasible", search.warning)
    assert.is_nil(search:set({ constraints = { met = zero } }).warning)
  end)

  it("spread tells apart what is infeasible from what is in its starting archive", function()
    local options = { method = "spread", archive = { { 0, 0 } }, apart = 100 }
    assert.matches("nothing new is feasible", run(options).warning)
  end)
end)

describe("measures that tell nothing apart", function()
  for _, method in ipairs(tables.join { BY_DISTANCE, { "map_elites" } }) do
    it("are reported by " .. method .. ": equal features", function()
      local search, warnings = run({ method = method, features = constant }, { constraints = {} })
      assert.matches("^all features are equal", search.warning)
      assert.equal(search.warning, warnings[1])
    end)
  end

  for _, method in ipairs(BY_DISTANCE) do
    it("are reported by " .. method .. ": zero distances", function()
      local search, warnings = run({ method = method, distance = zero }, { constraints = {} })
      assert.matches("^all distances are 0", search.warning)
      assert.equal(search.warning, warnings[1])
    end)
  end

  it("are why vagary.generate says that it found only one", function()
    for text, options in pairs {
      ["all features are equal"] = { features = constant },
      ["all distances are 0"] = { distance = zero },
    } do
      local results, warnings = generate(options)
      assert.equal(1, #results)
      assert.same({ results.warning }, warnings)
      assert.matches("^found only 1 of 8; " .. text, results.warning)
    end
  end)

  it("include cells that have collapsed to one", function()
    local options = { method = "map_elites", cells = { 4, 4 }, bounds = { { 50, 90 }, { 50, 90 } } }
    local search, warnings = run(options)
    assert.equal(1, #search:feasible())
    assert.same({ search.warning }, warnings)
    assert.matches("^the cells have collapsed to one.*`bounds`", search.warning)
  end)
end)

describe("an objective", function()
  for _, method in ipairs(points.methods) do
    local is_ignored = IGNORES_OBJECTIVE[method] == true
    it((is_ignored and "draws a warning from " or "draws none from ") .. method, function()
      local search, warnings = run { method = method, objective = height }
      local text = ("method %s ignores the objective"):format(method)
      assert.equal(is_ignored and 1 or 0, #warnings)
      assert.equal(is_ignored, table.concat(warnings):find(text) ~= nil)
      assert.equal(is_ignored, tostring(search):find(text) ~= nil)
    end)
  end

  it("in the user's own domain draws the warning from fins, unless it is turned off", function()
    assert.matches("fins ignores the objective", select(2, run())[1])
    assert.same({}, select(2, run { objective = false }))
  end)

  it("of a built-in domain draws none", function()
    local search, warnings = run { domain = vagary.ships(), generations = 10 }
    assert.is_number(search:feasible()[1].objective)
    assert.same({}, warnings)
  end)
end)

describe("there is no warning", function()
  local function assert_silent(changes, domain)
    local objective = not IGNORES_OBJECTIVE[changes.method] and height
    local search, warnings = run(tables.merge({ objective = objective }, changes), domain)
    assert.is_true(#search:feasible() > 0)
    assert.same({}, warnings)
    assert.is_nil(search.warning)
  end

  for _, method in ipairs(points.methods) do
    it("from a sound search by " .. method, function()
      for seed = 1, 4 do
        local distance = seed % 2 == 0 and points.apart or nil
        assert_silent { method = method, distance = distance, seed = seed }
      end
    end)

    it("from " .. method .. " about the measures, if there is only one artifact", function()
      local domain = { random = constant, mutate = constant }
      assert_silent({ method = method }, domain)
      assert_silent({ method = method, distance = points.apart }, domain)
    end)
  end

  it("about measures that the method does not use", function()
    assert_silent { method = "ga", features = constant }
    assert_silent { method = "fi2pop", distance = zero }
    assert_silent { method = "fins", features = constant, distance = points.apart }
  end)

  it("if one cell or one result is all that was asked for", function()
    assert_silent { method = "map_elites", cells = { 1, 1 } }
    assert_silent { method = "spread", count = 1 }
    assert_silent { method = "spread", count = 1, distance = points.apart }
  end)

  it("about the distance, if `apart` is what leaves one result", function()
    for _, distance in ipairs { "manhattan", points.apart } do
      assert_silent { method = "spread", apart = 100, distance = distance }
      local results = generate { apart = 100, distance = distance }
      assert.matches("^found only 1 of 8 that are 100 apart", results.warning)
    end
  end)
end)
