-- The `evaluations` and `seconds` budgets. Time passes only when a spec says so.
local system = require "vagary.core.system"

-- The search takes hold of the clock as it loads, so this comes first.
local now, real_clock = 0, system.clock
function system.clock()
  return now
end
teardown(function()
  system.clock = real_clock
end)

local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

-- Options with a constraint that counts its calls in `meter.calls`, and takes a second for each.
local function metered(changes, domain)
  local meter, near = { calls = 0 }, points.domain().constraints.near
  local function counted(p)
    meter.calls, now = meter.calls + 1, now + 1
    return near(p)
  end
  domain = points.domain(tables.merge({ constraints = { near = counted } }, domain))
  return tables.merge({ domain = domain, population = 20, k = 4 }, changes), meter
end

local function metered_search(changes, domain)
  local options, meter = metered(changes, domain)
  return vagary.search(options), meter
end

local function run(search)
  return (with_warnings(search.run, search))
end

-- Asks and tells until there are no candidates. Returns how many there were.
local function ask_until_spent(search)
  local asked = 0
  for _ = 1, 1000 do
    local candidates = search:ask()
    if #candidates == 0 then
      return asked
    end
    asked = asked + #candidates
    search:tell(candidates)
  end
  error("the candidates never end")
end

for _, method in ipairs(points.methods) do
  describe("the budgets of " .. method, function()
    it("judge exactly `evaluations` genomes", function()
      local rng = vagary.rng(1)
      for seed, evaluations in ipairs { 1, 2, 19, 20, 21, 40, 57, 133 } do
        for _, population in ipairs { 20, rng:integer(1, 30) } do
          local search, meter = metered_search {
            method = method,
            evaluations = evaluations,
            population = population,
            seed = seed,
          }
          assert.equal(evaluations, run(search).evaluations)
          assert.equal(evaluations, meter.calls)
        end
      end
    end)

    it("hold with favourites and with initial genomes", function()
      for _, option in ipairs { "like", "initial" } do
        for _, evaluations in ipairs { 1, 47 } do
          local genomes = { { 1, 1 }, { 2, 5 }, { 6, 0 } }
          local search, meter =
            metered_search { method = method, evaluations = evaluations, [option] = genomes }
          run(search)
          assert.equal(evaluations, meter.calls)
        end
      end
    end)

    it("leave a spent search alone, until `set` raises them", function()
      local search, meter = metered_search { method = method, evaluations = 50 }
      local rows = #run(search).history
      assert.same({}, run(search:step()):ask())
      run(search:set { evaluations = 10 }):step()
      assert.same({ 50, rows }, { meter.calls, #search.history })
      run(search:set { evaluations = 51 })
      assert.equal(51, meter.calls)
      run(search:set { evaluations = 125 })
      assert.same({ 125, 125 }, { meter.calls, search.evaluations })
    end)

    it("limit `ask` and `tell`, to the same search as `run` gives", function()
      for _, evaluations in ipairs { 7, 53 } do
        local options = { method = method, evaluations = evaluations }
        local search, meter = metered_search(options)
        assert.equal(evaluations, ask_until_spent(search))
        assert.same(points.seen(run(metered_search(options))), points.seen(search))
        assert.equal(30, ask_until_spent(search:set { evaluations = evaluations + 30 }))
        assert.equal(evaluations + 30, meter.calls)
      end
    end)

    it("cannot be lowered until there is no room for the candidates that wait", function()
      local search, meter = metered_search { method = method, evaluations = 100 }
      local candidates = search:tell(search:ask()):ask()
      support.fails(function()
        search:set { evaluations = 23 }
      end, "evaluations: leaves no room for the")
      search:tell(candidates):set { evaluations = 43 }
      ask_until_spent(search)
      assert.equal(43, meter.calls)
    end)

    it("count what was judged before a checkpoint", function()
      local dir <close> = support.folder()
      local options, meter = metered { method = method, evaluations = 75 }
      vagary.search(options):step():save(dir / "search")
      run(assert(vagary.search.load(dir / "search", { domain = options.domain })))
      assert.equal(75, meter.calls)
    end)

    it("end each run after `seconds`, even within a generation", function()
      for _, seconds in ipairs { 5, 20, 67 } do
        local search, meter = metered_search { method = method, seconds = seconds }
        now = now + 1000 -- time outside a run is free
        assert.equal(seconds, run(search).evaluations)
        now = now + 1000
        assert.equal(2 * seconds, run(search).evaluations)
        assert.equal(2 * seconds, meter.calls)
      end
    end)
  end)
end

describe("the budgets together", function()
  it("end a run when the first is spent", function()
    local ample = { method = "map_elites", generations = 50, evaluations = 900, seconds = 900 }
    for option, expected in pairs { generations = 80, evaluations = 3, seconds = 3 } do
      local search, meter = metered_search(tables.merge(ample, { [option] = 3 }))
      run(search)
      assert.equal(expected, meter.calls, option)
    end
  end)

  it("stop at 100 generations only if none is given", function()
    assert.equal(100, run(metered_search { population = 2 }).generation)
    for _, option in ipairs { "evaluations", "seconds" } do
      assert.is_true(run(metered_search { population = 2, [option] = 300 }).generation > 100)
    end
  end)

  it("leave out a starting archive", function()
    local search, meter = metered_search { evaluations = 30, archive = { { 1, 1 }, { 2, 2 } } }
    assert.same({ 30, 32 }, { run(search).evaluations, meter.calls })
  end)

  it("are shown when the search is printed", function()
    local search = run(metered_search { generations = 9, evaluations = 25 })
    assert.matches("generation 1 of 9, evaluation 25 of 25", tostring(search))
  end)
end)

describe("the `seconds` budget", function()
  it("judges one genome even with no time at all", function()
    assert.equal(1, run(metered_search { seconds = 0 }).evaluations)
  end)

  it("leaves time to judge what a slow `express` has made", function()
    local function express(p)
      now = now + 1
      return p
    end
    local search, began = metered_search({ seconds = 16 }, { express = express }), now
    assert.equal(8, run(search).evaluations)
    assert.equal(16, now - began)
  end)

  it("takes the place of the default evaluations of vagary.generate", function()
    local options, meter = metered { method = "ga", seconds = 10050, count = 1 }
    assert.equal(1, #vagary.generate(options))
    assert.equal(10050, meter.calls)
  end)
end)
