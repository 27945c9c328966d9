-- What a judge may give back, and what it may do to its arguments.
local points = require "tests.support.points"
local snapshot = require "vagary.core.snapshot"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"
local warnings = require "tests.support.warnings"

local DOMAIN = points.domain()
local BARE = { random = DOMAIN.random, mutate = DOMAIN.mutate, distance = "manhattan" }

describe("info", function()
  local scratch = {}
  local INFORMED = {
    domain = BARE,
    evaluate = function(p)
      scratch[1], scratch[2] = p[1], p[2] -- the same table each time
      return { info = scratch }
    end,
    constraints = {
      near = function(_, info)
        return DOMAIN.constraints.near(info)
      end,
    },
    features = vagary.combine.features {
      x = function(_, info)
        return info[1]
      end,
      y = function(_, info)
        return info[2]
      end,
    },
    objective = vagary.combine.objective {
      function(_, info)
        return DOMAIN.objective(info)
      end,
    },
  }
  local function by_info(_, _, a, b)
    return points.apart(a, b)
  end

  it(
    "reaches the constraints, the features, the objective and a distance, under any method",
    function()
      for _, method in ipairs(points.methods) do
        for _, extra in ipairs {
          {},
          { jobs = 2, cache = true },
          { like = { { 2, 2 } } },
          { unlike = { { 9, 9 } } },
        } do
          for _, distance in ipairs { false, by_info } do
            local plain =
              tables.merge(extra, { method = method, distance = distance and points.apart or nil })
            local informed =
              points.search(tables.merge(plain, INFORMED, { distance = distance or nil }))
            plain.jobs = nil
            if method ~= "nsga2" and (method == "spread" or not extra.jobs) then
              assert.same(points.seen(points.search(plain):run()), points.seen(informed:run()))
              assert.same(informed:individuals()[1].genome, informed:individuals()[1].info)
            end
          end
        end
      end
    end
  )

  it("outlasts a checkpoint and `set`, and serves `pick` and `explain`", function()
    local dir <close> = support.folder()
    local search = points.search { domain = BARE, population = 2, initial = { { 0, 0 }, { 1, 0 } } }
    search:ask()
    search
      :tell({ { features = { 0 }, info = { 7, 7 } }, { features = { 1 }, info = false } })
      :save(dir / "s")
    search = assert(vagary.search.load(dir / "s", { domain = BARE }))
    search:set {
      constraints = {
        told = function(_, info)
          return info ~= false
        end,
      },
      features = function()
        return { 0 }
      end,
    }
    assert.same({ 7, 7 }, search:feasible()[1].info)
    assert.same({ told = 1 }, search:explain(search:infeasible()[1]))
    local all = points.search(INFORMED):run():feasible()
    assert.same(
      vagary.pick(all, 3, { distance = points.apart }),
      vagary.pick(all, 3, { distance = by_info })
    )
  end)

  it("does not upset the functions of a built-in domain", function()
    for _, name in ipairs { "hulls", "sprites", "sketches", "ships", "tiles" } do
      local options = { domain = vagary[name] {}, count = 3, evaluations = 40 }
      options.objective = options.domain.metrics[tables.keys(options.domain.metrics)[1]]
      options.features = options.domain.features
      local plain = tables.pluck(vagary.generate(options), "id")
      function options.evaluate()
        return { info = 3 }
      end
      assert.same(plain, tables.pluck(vagary.generate(options), "id"), name)
    end
  end)

  it("must be storable", function()
    local search = points.search {
      evaluate = function()
        return { info = { print } }
      end,
    }
    support.fails(function()
      search:run()
    end, "info[1] is a function, which cannot be stored")
  end)
end)

describe("batch", function()
  local function noisy(p)
    return { objective = p[1] + math.random() }
  end
  local function run(options)
    local sizes = {}
    function options.evaluate(all)
      sizes[#sizes + 1] = #all
      return tables.map(all, options.jobs and noisy or function(p)
        return { objective = p[2] }
      end)
    end
    return points.search(tables.merge({ method = "ga", generations = 2 }, options)):run(), sizes
  end

  it("gives `evaluate` a generation, or pieces of it, and changes no result", function()
    local expected = points.search {
      method = "ga",
      generations = 2,
      objective = function(p)
        return p[2]
      end,
    }
    local whole, sizes = run { batch = true }
    assert.same({ 20, 19, 19 }, sizes)
    assert.same(points.seen(expected:run()), points.seen(whole))
    assert.same({ 8, 8, 4, 8, 8, 3, 8, 8, 3 }, select(2, run { batch = 8 }))
  end)

  it("gives the same bytes for any number of workers, though the judge is noisy", function()
    local one, three = run { batch = 3, jobs = 1 }, run { batch = 3, jobs = 3 }
    assert.equal(value_codec.encode(one:individuals()), value_codec.encode(three:individuals()))
    local noise = tables.map(one:newcomers(), function(found)
      return (found.objective or found.id / 99) % 1
    end)
    assert.equal(#noise, #tables.distinct(tables.map(noise, function(x)
      return ("%.9f"):format(x)
    end)))
    assert.matches("`jobs` cannot share", select(2, warnings(run, { batch = true, jobs = 2 }))[1])
  end)

  it("names a wrong number of results, and needs `evaluate`", function()
    support.fails(function()
      points
        .search({
          batch = true,
          evaluate = function()
            return { {} }
          end,
        })
        :run()
    end, "expected an array of 20 results, got 1")
    support.fails(function()
      points.search { batch = true }
    end, "batch: there is no `evaluate`")
  end)
end)

describe("a judge that edits its argument", function()
  local function spoiling(work)
    return function(p, ...)
      local result = work({ p[1], p[2] }, ...)
      p[1], p[3], p.note = nil, 99, true
      return result
    end
  end

  it("changes nothing, whichever function it is", function()
    local expected = points.seen(points.search():run())
    for _, options in ipairs {
      { constraints = { near = spoiling(DOMAIN.constraints.near) } },
      { features = spoiling(DOMAIN.features) },
      { objective = spoiling(DOMAIN.objective) },
      { evaluate = spoiling(function()
        return {}
      end) },
      {
        evaluate = function(all)
          return tables.map(
            all,
            spoiling(function()
              return {}
            end)
          )
        end,
        batch = true,
      },
      { domain = points.domain { express = spoiling(DOMAIN.features) } },
    } do
      local search = points.search(options)
      warnings(search.run, search)
      assert.same(expected, points.seen(search))
      assert.same({ 1, 2 }, tables.keys(search:individuals()[1].genome))
    end
  end)

  it("may leave a named field for the candidate's next function", function()
    local search = points.search {
      constraints = {
        solved = function(p)
          p.path = 2 * p[1]
          return true
        end,
      },
      objective = function(p)
        return p.path
      end,
      method = "ga",
    }
    local best = search:feasible()[1]
    assert.same({ 2 * best.genome[1] }, { best.objective, best.genome.path })
  end)

  it("leaves a waiting candidate whole when it fails half way", function()
    local search = points.search {
      features = spoiling(DOMAIN.features),
      objective = function(p)
        p[2] = nil
        error("planted")
      end,
    }
    local asked = value_codec.encode(search:ask())
    assert.is_false(pcall(search.step, search))
    assert.equal(asked, value_codec.encode(search:ask()))
  end)
end)

describe("a snapshot", function()
  it("undoes any edits to nested, shared and cyclic tables, and to pictures and streams", function()
    local rng = vagary.rng(1)
    for _ = 1, 200 do
      local all = tables.map(tables.upto(rng:integer(1, 6)), function()
        return {}
      end)
      local picture, stream = vagary.image.new(1, 1), vagary.rng(2)
      local function edit()
        local key = rng:pick { 1, 2, 3, "a", "b", 0.5, true }
        local values = { rng:pick(all), rng:integer(1, 3), 0 / 0, "x", picture, stream }
        rng:pick(all)[key] = values[rng:integer(1, 7)]
      end
      for _ = 1, 20 do
        edit()
      end
      local before = value_codec.encode(all[1])
      do
        local held <close> = snapshot.take(all[1])
        for _ = 1, rng:integer(0, 9) do
          edit()
        end
        picture:set(1, 1, 9, 9, 9)
        stream:uniform()
        assert.is_true(held:edited() ~= nil or value_codec.encode(all[1]) == before)
      end
      assert.equal(before, value_codec.encode(all[1]))
    end
  end)
end)

describe("a domain's promise", function()
  local maps = vagary.tiles { size = 6, connected = true }
  local split = maps.parse(("..#...\n"):rep(6))
  local function met()
    return true
  end

  it("holds beside a constraint, a result or a total that would cancel it", function()
    local replaced =
      tables.merge(maps, { constraints = tables.merge(maps.constraints, { connected = met }) })
    for _, options in ipairs {
      { constraints = { connected = met } },
      {
        evaluate = function()
          return { constraints = { connected = 0 } }
        end,
      },
      {
        evaluate = function()
          return { violation = 0 }
        end,
      },
      { domain = replaced },
    } do
      local search =
        vagary.search(tables.merge({ domain = maps, population = 1, initial = { split } }, options))
      assert.equal(maps.constraints.connected(split), search:infeasible()[1].violation)
    end
  end)

  it("does not cancel the user's constraint either", function()
    local search = vagary.search {
      domain = maps,
      population = 4,
      constraints = {
        connected = function()
          return 5
        end,
      },
    }
    assert.equal(5, search:explain(search:infeasible()[1]).connected)
  end)
end)

describe("huge numbers", function()
  it("do not wrap round or reach infinity when they are added up", function()
    for huge, total in pairs { [math.maxinteger] = 2.0 ^ 64, [1e308] = 1.7976931348623157e308 } do
      local function far()
        return huge
      end
      assert.equal(
        total,
        points.search({ constraints = { a = far, b = far } }):infeasible()[1].violation
      )
    end
    local options = {
      method = "map_elites",
      objective = function()
        return math.maxinteger
      end,
    }
    local search = points.search(options):run()
    assert.equal(#search:feasible() * 2.0 ^ 63, search.history[7].qd_score)
    assert.equal(#search:feasible() * 2.0 ^ 63, search:map().qd_score)
  end)
end)

describe("math.random in a judge", function()
  it("is seeded afresh for each candidate of each generation", function()
    local search, drawn =
      points.search {
        evaluate = function()
          return { info = math.random(0) }
        end,
      }, {}
    for _ = 1, 3 do
      for _, one in ipairs(search:newcomers()) do
        assert.is_nil(drawn[one.info])
        drawn[one.info] = true
      end
      search:step()
    end
  end)
end)

describe("the cache", function()
  it("forgets after a checkpoint just what it would have forgotten", function()
    local dir <close> = support.folder()
    local options = { cache = 0.01, generations = 20 }
    points.search(options):step():step():step():save(dir / "s")
    local restored = assert(vagary.search.load(dir / "s", { domain = DOMAIN }))
    assert.same(points.search(options):run().history, restored:run().history)
  end)

  it(
    "finds a verdict in its older half, even after a checkpoint, and forgets the oldest",
    function()
      local dir <close> = support.folder()
      local function calls_for_first_again(others)
        local calls, method = 0, tables.merge(points.climbers)
        function method.ask(_, context)
          return context.generation == 0 and tables.upto(others + 1) or { 1 }
        end
        local options = { domain = BARE, method = method, cache = 0.01 }
        function options.evaluate()
          calls = calls + 1
          return {}
        end
        vagary.search(options):save(dir / "s")
        assert(vagary.search.load(dir / "s", options)):step()
        return calls - others - 1
      end
      assert.equal(0, calls_for_first_again(14)) -- a half holds about 10
      assert.equal(1, calls_for_first_again(30))
    end
  )
end)
