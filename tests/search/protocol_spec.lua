-- Methods that users write, and what every method is given.
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local warnings = require "tests.support.warnings"

local DOMAIN = points.domain()
local CROSSING = {
  crossover = function(a, b)
    return { a[1], b[2] }
  end,
}

local function reloaded(search, options)
  local path = os.tmpname()
  os.remove(path)
  local loaded = assert(
    vagary.search.load(search:save(path) and path, tables.merge({ domain = DOMAIN }, options))
  )
  os.remove(path)
  return loaded
end

-- It edits its state in place, draws from streams, and keeps a genome and a table keyed by members.
local editing = {
  start = function(context)
    return { members = {}, ages = {}, asked = 0, rng = context.rng:split() }
  end,
  ask = function(state, context)
    state.asked = state.asked + 1
    local parent = state.members[1] and state.rng:pick(state.members)
    return { context.random(), parent and context.child(parent) or { state.asked, 0 } }
  end,
  tell = function(state, judged, context)
    for _, one in ipairs(judged) do
      table.insert(state.members, one)
    end
    for i, novelty in ipairs(context.novelty(state.members)) do
      local one = state.members[i]
      state.ages[one] = (state.ages[one] or 0) + 1
      one.score = novelty + state.ages[one] + state.asked + context.rng:integer(0, 3)
    end
  end,
  members = function(state)
    return state.members
  end,
}

describe("a method of the user's", function()
  it("does what the same loop does when it is written by hand", function()
    local rng, best = vagary.rng(4), {}
    for generation = 0, 6 do
      for i = 1, 20 do
        local genome = generation == 0 and DOMAIN.random(rng) or DOMAIN.mutate(best[i], rng)
        local near = DOMAIN.constraints.near
        best[i] = best[i] and near(best[i]) < near(genome) and best[i] or genome
      end
    end
    local search = points.search({ method = points.climbers, seed = 4 }):run()
    assert.same(best, tables.pluck(search:individuals(), "genome"))
    assert.same({ 140, #search:feasible() }, { search.evaluations, search.history[7].feasible })
  end)

  it("goes on exactly from a checkpoint, with or without candidates that wait", function()
    for _, method in ipairs { points.climbers, editing } do
      local expected = points.seen(points.search({ method = method }):run())
      local search = points.search { method = method }
      for step = 0, 6 do
        if step % 2 == 0 then
          search:ask()
        end
        search = reloaded(search, { method = method })
        search:tell(search:ask())
      end
      assert.same(expected, points.seen(search))
    end
  end)

  it("is put back after an error, though it edits its state in place", function()
    local calls = 0
    local function features(p)
      calls = calls + 1
      return assert(calls % 5 ~= 0, "planted") and p
    end
    local failing = tables.merge(editing)
    function failing.tell(...)
      editing.tell(...)
      features {}
    end
    local search, stops = points.search({ method = failing }, { features = features }), 0
    while not pcall(search.run, search) do
      stops = stops + 1
    end
    assert.is_true(stops > 3)
    assert.same(points.seen(points.search({ method = editing }):run()), points.seen(search))
  end)

  it("keeps its state through `set`, with each individual judged again", function()
    local search = points.search({ method = editing }):run()
    local ids = tables.pluck(search:individuals(), "id")
    search:set { constraints = {
      low = function(p)
        return p[2] < 4
      end,
    } }
    assert.same(ids, tables.pluck(search:individuals(), "id"))
    for _, one in ipairs(search:individuals()) do
      assert.equal(one.genome[2] < 4 and 0 or 1, one.violation)
    end
    assert.is_true(search:step():individuals()[1].score >= 8 + 8) -- its age, and the asks so far
  end)

  it("takes over from one of ours, and hands back", function()
    local search = points.search():run()
    local ids = tables.pluck(search:individuals(), "id")
    assert.same(ids, tables.pluck(search:set({ method = points.climbers }):individuals(), "id"))
    assert.equal(20, #search:step():set({ method = "ga" }):step():individuals())
  end)

  it("starts from `initial`, and has its own genomes checked and repaired", function()
    local search = points.search { method = points.climbers, initial = { { 1, 2 } } }
    assert.same({ 1, 2 }, search:individuals()[1].genome)
    local function gives(genome, domain)
      local method = tables.merge(points.climbers, {
        ask = function()
          return { genome }
        end,
      })
      return vagary.search({ domain = domain, method = method }):individuals()[1].genome
    end
    assert.same(
      { 0, 5 },
      gives(
        { 5, 5 },
        points.domain {
          repair = function(p)
            return { 0, p[2] }
          end,
        }
      )
    )
    assert.equal(vagary.vector { 0.5 }, gives({ 0.5 }, vagary.genes.numbers(1, 0, 1)))
    support.fails(function()
      gives(11, vagary.genes.integer(1, 10))
    end, "the result of ask (tests/search/protocol_spec.lua:", "[1]")
  end)

  it("is told what it lacks or gives wrongly", function()
    for problem, changes in pairs {
      ["method.tell: expected a function"] = { tell = false },
      ["expected an array of at least one genome"] = {
        ask = function()
          return {}
        end,
      },
      ["members[1]: expected a vagary.individual"] = {
        members = function()
          return { 1 }
        end,
      },
      ["call it with a dot"] = {
        start = function(context)
          context:child()
        end,
      },
      ["the domain has no crossover"] = {
        tell = function(_, judged, context)
          context.child(judged[1], judged[2])
        end,
      },
    } do
      support.fails(function()
        points.search({ method = tables.merge(points.climbers, changes) }):run()
      end, problem)
    end
  end)

  it("is the surprise search of the example, which goes on exactly from a checkpoint", function()
    local source =
      support.read("experiments/custom_method.lua"):match("local CLUSTERS.-\n%-%- The baseline")
    local surprise = load("local vagary = ... " .. source .. "\nreturn surprise")(vagary)
    local half = points.search({ method = surprise }):step():step()
    local resumed = reloaded(half, { method = surprise }):run()
    assert.same(points.seen(points.search({ method = surprise }):run()), points.seen(resumed))
  end)
end)

describe("context", function()
  it("mutates a child of two only by the chance `mutation`", function()
    local method = tables.merge(points.climbers)
    function method.ask(state, context)
      return { state.best[1] and context.child(state.best[1], state.best[1]) or context.random() }
    end
    for mutation, expected in pairs { [0] = 1, [1] = 11 } do
      local domain = tables.merge(CROSSING, {
        mutate = function(p)
          return { p[1] + 10, 0 }
        end,
      })
      local search =
        points.search({ method = method, mutation = mutation, initial = { { 1, 0 } } }, domain)
      assert.equal(expected, search:step():newcomers()[1].genome[1])
    end
  end)

  it("has the same stream when candidates are told again after an error", function()
    local draws, method = {}, tables.merge(points.climbers)
    function method.tell(state, judged, context)
      draws[#draws + 1] = context.rng:uniform()
      return assert(draws[2], "planted") and points.climbers.tell(state, judged)
    end
    local search = points.search { method = method }
    assert.is_false(pcall(search.tell, search, search:ask()))
    search:tell(search:ask())
    assert.equal(draws[1], draws[2])
  end)

  it("keeps its state as it was if `set` turns out to change nothing", function()
    local function score(individuals, context)
      context.state.calls = (context.state.calls or 0) + 1
      return tables.map(individuals, function()
        return context.generation > 0 and context.state.calls or 0
      end)
    end
    local method = { score = score }
    local search = points.search { method = method }
    search:individuals()
    assert.equal(2, search:set({ method = method }):step():individuals()[1].score)
  end)

  it("gives the novelty among the individuals and the others", function()
    local seen = nil
    local function score(individuals, context)
      seen = context.novelty({ individuals[1], individuals[2] }, { individuals[3] })
      return { 0, 0, 0 }
    end
    local options = { method = { score = score }, k = 1, population = 3 }
    options.initial = { { 0, 0 }, { 5, 0 }, { 4, 0 } }
    points.search(options):individuals()
    assert.same({ 4, 1 }, seen)
  end)

  it("keeps a score function's state through an error, a checkpoint and `set`", function()
    local fails_at = 3
    local function score(individuals, context)
      context.state.calls, context.state.first =
        (context.state.calls or 0) + 1, context.state.first or individuals[1]
      if context.generation == fails_at then
        fails_at = nil
        error("planted")
      end
      return tables.map(individuals, function()
        return context.state.calls + 100 * context.state.first.features[1]
      end)
    end
    local method = { score = score }
    local search = points.search { method = method, initial = { { 1, 0 } } }
    assert.is_false(pcall(search.run, search))
    search = reloaded(search, { method = method }):run()
    assert.equal(107, search:individuals()[1].score)
    search:set {
      features = function(p)
        return { 2 * p[1] }
      end,
    }
    assert.equal(208, search:individuals()[1].score)
  end)
end)

describe("an individual's parents", function()
  it("are those that the operators were given, under every method", function()
    for _, method in ipairs(tables.join { points.methods, { points.climbers } }) do
      local domain = {
        mutate = function(p, rng)
          return { p[1] + rng:integer(-1, 1), p[2], from = p.is_judged and { p.id } or p.from }
        end,
        crossover = function(a, b)
          return { a[1], b[2], from = { a.id, b.id } }
        end,
      }
      local search, bred = points.search({ method = method }, domain), 0
      for _ = 1, 5 do
        for _, one in ipairs(search:newcomers()) do
          assert.same(one.genome.from or {}, one.parents)
          one.genome.id, one.genome.is_judged, bred = one.id, true, bred + #one.parents
        end
        search:step()
      end
      assert.is_true(bred > 0 or method == "random")
    end
  end)

  it("are the same whether numbers are bred all at once or one by one", function()
    local numbers = vagary.genes.numbers(3, 0, 1)
    local function parents(domain)
      local search = vagary.search { domain = domain, population = 12 }
      return tables.pluck(search:step():step():newcomers(), "parents")
    end
    assert.same(
      parents(tables.merge(numbers, {
        mutate = function(...)
          return numbers.mutate(...)
        end,
      })),
      parents(numbers)
    )
  end)

  it("follow a genome that `ask` gives in another order", function()
    local method = tables.merge(points.climbers)
    function method.ask(state, context)
      local genomes = points.climbers.ask(state, context)
      return { genomes[2], genomes[1] }
    end
    local newcomers = points.search({ method = method }):step():newcomers()
    assert.same({ { 2 }, { 1 } }, tables.pluck(newcomers, "parents"))
  end)
end)

describe("an individual of map_elites", function()
  it("is one object, whether it is met as a newcomer or as a member", function()
    local search = points.search({ method = "map_elites" }):step()
    local by_id, shared = {}, 0
    for _, one in ipairs(search:newcomers()) do
      by_id[one.id] = one
      assert.equal(one.objective or 1 - one.violation, one.score)
    end
    for _, one in ipairs(search:individuals()) do
      assert.equal(by_id[one.id] or one, one)
      shared = shared + (by_id[one.id] and 1 or 0)
    end
    assert.is_true(shared > 0)
  end)
end)

describe("every method with every option", function()
  local function evaluate(p)
    return { features = p, objective = p[2], info = { sum = p[1] + p[2] } }
  end
  local OPTIONS = {
    { population = 7 },
    { evaluations = 33 },
    { seconds = 100 },
    { count = 3 },
    { apart = 0.1 },
    { like = true },
    { like = true, closeness = 0.2 },
    { like = true, within = 4 },
    { unlike = true },
    { seed = 9 },
    { constraints = {} },
    {
      features = function(p)
        return { p[2] }
      end,
    },
    { distance = "euclidean" },
    { distance = "hamming" },
    { distance = points.apart },
    {
      objective = function(p)
        return p[2]
      end,
    },
    { evaluate = evaluate },
    { jobs = 1 },
    { cache = true },
    {
      evaluate = function(all)
        return tables.map(all, evaluate)
      end,
      batch = 3,
    },
    { k = 1 },
    { l = 0 },
    { archive_limit = 2 },
    { archive = true },
    { boost = true },
    { selection = "roulette" },
    { selection = "roulette_above_least" },
    { selection = "uniform" },
    { selection = "tournament", tournament_size = 3 },
    {
      selection = function(all)
        return all[1]
      end,
    },
    { elites = 0 },
    { crossover = 1, mutation = 1 },
    { crossover = false },
    { initial = true },
    { on_generation = function() end },
    {
      measures = {
        size = function(search)
          return #search:individuals()
        end,
      },
    },
    { cells = 5 },
    { cells = { 2, 3 }, bounds = { { 0, 9 }, { 0, 9 } } },
    { qd_offset = -20 },
    { learning_rate = 1 },
    { separable = true },
  }

  for _, method in
    ipairs(tables.join { require("vagary.search.methods").names, { points.climbers } })
  do
    it(
      "runs, picks, and goes on from a checkpoint: "
        .. (type(method) == "string" and method or "the user's"),
      function()
        local domain = points.domain(CROSSING)
        if method == "cma_mae" then
          domain = tables.merge(vagary.genes.numbers(2, 0, 9), { objective = DOMAIN.objective })
        end
        for _, changes in ipairs(OPTIONS) do
          local options =
            tables.merge({ domain = domain, method = method, population = 10 }, changes)
          options.objectives = method == "nsga2" and { DOMAIN.objective, "novelty" } or nil
          for _, name in ipairs { "like", "unlike", "archive", "initial" } do
            options[name] = options[name] and { { 2, 2 }, { 5, 1 } }
          end
          options.generations = 4
          warnings(function()
            local whole, half = vagary.search(options):run(), vagary.search(options):step():step()
            assert.same(
              points.seen(whole),
              points.seen(reloaded(half, options):run()),
              next(changes)
            )
            for _, one in ipairs(vagary.generate(tables.merge({ count = 3 }, options))) do
              assert.equal(0, one.violation)
            end
          end)
        end
      end
    )
  end
end)

describe("likeness", function()
  it("leaves no objective on one that is too far, until `set` lets it in", function()
    local options = { like = { { 0, 0 } }, within = 1, population = 1, initial = { { 4, 0 } } }
    local search = points.search(options)
    assert.is_nil(search:infeasible()[1].objective)
    assert.equal(-8, search:set({ within = 5 }):feasible()[1].objective)
  end)

  it(
    "keeps away from each item of `unlike` once, though it is invalid and `set` is called",
    function()
      local search = points.search({ unlike = { { 20, 20 } }, l = 0 }):step():set { k = 1 }
      assert.same({ { 20, 20 } }, tables.pluck(search:archive(), "genome"))
      assert.same(
        { { 30, 0 } },
        tables.pluck(search:set({ unlike = { { 30, 0 } } }):archive(), "genome")
      )
    end
  )
end)

describe("a budget of seconds", function()
  it("stops the breeding of a slow domain", function()
    local made = 0
    local function random()
      made = made + 1
      return { 0, 0 }
    end
    points.search({ seconds = 0 }, { random = random }):run()
    assert.equal(1, made)
  end)
end)

describe("run and step", function()
  it("warn of an argument, which they ignore", function()
    local search = points.search { objective = false }
    local _, said = warnings(function()
      search:step(3):run { generations = 9 }
    end)
    assert.matches("protocol_spec.lua:%d+: search:step takes no argument, and ignores 3", said[1])
    assert.matches("search:run takes no argument, and ignores a table", said[2])
  end)
end)
