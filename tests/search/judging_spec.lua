local points = require "tests.support.points"
local support = require "tests.support"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local DOMAIN = points.domain()
local BARE = { random = DOMAIN.random, mutate = DOMAIN.mutate, distance = "manhattan" }

local function in_one_call(p)
  local result = { features = p, objective = DOMAIN.objective(p) }
  result.constraints = { near = DOMAIN.constraints.near(p) }
  return result
end

local function bytes_of(search)
  return value_codec.encode { search:individuals(), search:archive(), search.history }
end

-- The processes that have judged a search's individuals, which carry them as their objective.
local function judges_of(search, seen)
  for _, one in ipairs(search:newcomers()) do
    seen[math.tointeger(one.objective)] = true
  end
  return seen
end

local function by_process(options)
  options = tables.merge({ domain = BARE, method = "ga", population = 8, generations = 4 }, options)
  function options.evaluate()
    return { objective = system.pid() }
  end
  return vagary.search(options)
end

local function is_alive(pid)
  return support.shell("kill -0 " .. pid).status == 0
end

describe("evaluate", function()
  it("takes every method on the course that separate functions do, in one call each", function()
    for _, method in ipairs(points.methods) do
      local calls = 0
      local search = points.search {
        domain = BARE,
        method = method,
        evaluate = function(p)
          calls = calls + 1
          return in_one_call(p)
        end,
      }
      assert.same(points.seen(points.search({ method = method }):run()), points.seen(search:run()))
      assert.equal(search.evaluations, calls)
      search:explain(search:individuals()[1])
      search:set { k = 2, distance = "euclidean", method = "fi2ns" }
      assert.equal(search.evaluations, calls)
    end
  end)

  it("leaves the rest to the search's functions, and gives way to what is told", function()
    local search = points.search {
      initial = { { 9, 9 }, { 1, 2 } },
      population = 2,
      evaluate = function(p)
        return { constraints = { even = p[1] % 2 }, objective = 1 }
      end,
    }
    search:ask()
    search:tell { {}, { constraints = { even = 0 }, objective = 7 } }
    local first, second = table.unpack(search:newcomers())
    assert.same({ even = 1, near = 9 / 16 }, search:explain(first))
    assert.same({ 0, 7, 2 }, { second.violation, second.objective, second.features[2] })
  end)

  it("serves generate, with favourites, and with its objective or without", function()
    local options = { domain = BARE, evaluate = in_one_call, count = 4, evaluations = 600 }
    assert.equal(-6, vagary.generate(options)[1].objective)
    assert.is_nil(vagary.generate(tables.merge(options, { objective = false }))[1].objective)
    local family = vagary.generate(tables.merge(options, { like = { { 1, 1 } }, within = 2 }))
    assert.equal(4, #family)
    for _, one in ipairs(family) do
      assert.is_true(points.apart(one.genome, { 1, 1 }) <= 2)
    end
  end)

  it("need give no features for the infeasible, under any method", function()
    for _, method in ipairs(points.methods) do
      local function judge(p)
        return DOMAIN.constraints.near(p) > 0 and { violation = 5 } or in_one_call(p)
      end
      local search = points.search { domain = BARE, method = method, evaluate = judge }
      assert.equal(6, search:run().generation)
    end
  end)

  it("is named when it returns something else", function()
    for problem, result in pairs {
      ["result of evaluate .*expected a table, got 3"] = 3,
      ['result of evaluate .*did you mean "features"'] = { featurs = {} },
      ["result of objective .*finite number, got NaN"] = { violation = 0, objective = 0 / 0 },
      ["result of constraint c.* got %-1"] = { constraints = { c = -1 } },
    } do
      local search = points.search {
        evaluate = function()
          return result
        end,
      }
      assert.matches(problem, select(2, pcall(search.run, search)))
    end
  end)
end)

describe("jobs", function()
  it("changes no byte, under any method", function()
    for _, method in ipairs(points.methods) do
      local plain = bytes_of(points.search({ method = method }):run())
      assert.equal(plain, bytes_of(points.search({ method = method, jobs = 3 }):run()), method)
    end
  end)

  it("changes no byte on the built-in domains", function()
    for _, name in ipairs { "hulls", "sprites", "sketches", "ships" } do
      local options = { domain = vagary[name](), count = 5, evaluations = 100 }
      local plain = value_codec.encode(vagary.generate(options))
      options.jobs = 2
      assert.equal(plain, value_codec.encode(vagary.generate(options)), name)
    end
  end)

  it("changes no byte when the judge draws from math.random, nor the script's stream", function()
    local function noisy(jobs)
      math.randomseed(5)
      local search = points.search { jobs = jobs, method = "ga" }
      search:set {
        objective = function()
          return math.random()
        end,
      }
      return search:run(), math.random()
    end
    local one, after_one = noisy(1)
    local three, after_three = noisy(3)
    assert.equal(bytes_of(one), bytes_of(three))
    assert.not_equal(one:feasible()[1].objective, one:feasible()[2].objective)
    math.randomseed(5)
    local untouched = math.random()
    assert.same({ untouched, untouched }, { after_one, after_three })
  end)

  it("keeps the same workers for a whole search, and ends them after `run`", function()
    local seen = {}
    local search = by_process {
      jobs = 2,
      on_generation = function(running)
        judges_of(running, seen)
      end,
    }
    search:step():step():run()
    assert.equal(2, #tables.keys(seen))
    for pid in pairs(seen) do
      assert.is_false(is_alive(pid))
    end
  end)

  it("forks nothing inside a run", function()
    local counts = vagary.runs(2, function()
      local judges = tables.keys(judges_of(by_process({ jobs = 4 }):run(), {}))
      return #judges == 1 and judges[1] == system.pid()
    end, { jobs = 2 })
    assert.same({ true, true }, counts)
  end)

  it("judges genomes that hold constants, metatables and closures", function()
    local SUITS, Card = { {}, {}, {} }, { __index = { rank = 10 } }
    local WORTH = { [SUITS[1]] = 1, [SUITS[2]] = 2, [SUITS[3]] = 3 }
    for _, has_closure in ipairs { false, true } do
      local function random(rng)
        local bonus = rng:integer(0, 9)
        local card = setmetatable({ suit = rng:pick(SUITS), round = math.floor }, Card)
        card.bonus = has_closure and function()
          return bonus
        end
        return card
      end
      local function worth(card)
        return WORTH[card.suit] + card.round(card.rank) + (card.bonus and card.bonus() or 0)
      end
      local domain = { random = random, objective = worth }
      function domain.mutate(_, rng)
        return random(rng)
      end
      local search = vagary.search { domain = domain, method = "ga", population = 9, jobs = 2 }
      for _, one in ipairs(search:set({ generations = 3 }):run():individuals()) do
        assert.equal(worth(one.genome), one.objective)
      end
    end
  end)

  it("names the candidate whose judge fails or dies, and can go on", function()
    for problem, fail in pairs {
      ["candidate %d+ of generation 2 failed: .*no luck"] = error,
      ["the worker doing candidate %d+ of generation 2 died: exit status 3"] = function()
        os.exit(3)
      end,
    } do
      local dir <close> = support.folder()
      local function judge(p)
        return io.open(dir / "broken") and fail("no luck") or in_one_call(p)
      end
      local search = points.search({ jobs = 2, evaluate = judge }):step()
      support.write(dir / "broken", "")
      assert.matches(problem, select(2, pcall(search.step, search)))
      os.remove(dir / "broken")
      assert.same(points.seen(points.search():run()), points.seen(search:run()))
    end
  end)

  it("keeps a budget of evaluations, and stops on time with whole individuals", function()
    assert.equal(47, points.search({ jobs = 2, evaluations = 47 }):run().evaluations)
    local late = points.search({ jobs = 2, seconds = 0 }):run()
    assert.same({ 0, late.evaluations }, { late.generation, #late:individuals() })
  end)
end)

describe("cache", function()
  local function counted(options)
    local judged = {}
    function options.evaluate(p)
      local key = p[1] .. " " .. p[2]
      judged[key] = (judged[key] or 0) + 1
      return in_one_call(p)
    end
    return points.search(options), judged
  end

  it("judges no genome twice, counts the rest, and changes no result", function()
    for _, method in ipairs(points.methods) do
      local search, judged = counted { method = method, cache = true }
      local plain = points.search({ method = method }):run()
      assert.same(points.seen(plain)[1], points.seen(search:run())[1])
      for _, times in pairs(judged) do
        assert.equal(1, times)
      end
      assert.equal(search.evaluations - #tables.keys(judged), search.history[7].cached)
      assert.is_true(search.history[7].cached > 0)
      assert.is_nil(plain.history[7].cached)
    end
  end)

  it("gives the same bytes with workers, and after save and load", function()
    local dir <close> = support.folder()
    local unbroken = points.search({ cache = true }):run()
    assert.equal(bytes_of(unbroken), bytes_of(points.search({ cache = true, jobs = 2 }):run()))
    points.search({ cache = true }):step():step():save(dir / "s")
    local restored = vagary.search.load(dir / "s", { domain = DOMAIN })
    assert.same(points.seen(unbroken), points.seen(restored:run()))
  end)

  it("forgets its verdicts when the judge changes", function()
    local search = points.search({ cache = true, method = "ga" }):run()
    local function second(p)
      return p[2]
    end
    for _, one in ipairs(search:set({ objective = second }):step():feasible()) do
      assert.equal(one.genome[2], one.objective)
    end
  end)

  it("stays within its bound", function()
    local function memory_of(cache)
      local domain = vagary.genes.numbers(8, 0, 1)
      local options = { domain = domain, method = "ga", evaluations = 12000, cache = cache }
      options.objective = function(x)
        return x[1]
      end
      local search = vagary.search(options):run()
      collectgarbage()
      collectgarbage()
      return collectgarbage("count") * 1024, search.evaluations
    end
    local none = memory_of(false)
    assert.is_true(memory_of(true) - none > 1.5e6)
    assert.is_true(memory_of(0.5) - none < 0.5e6)
  end)
end)
