-- A search's state is never silently wrong, whatever is done to it and in whatever order.
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local warnings = require "tests.support.warnings"

local DOMAIN = points.domain()

local function genomes_of(candidates)
  return tables.map(candidates, function(candidate)
    return table.concat(candidate.genome, " ")
  end)
end

local function load(path, options)
  return assert(vagary.search.load(path, tables.merge({ domain = DOMAIN }, options)))
end

describe("any sequence of calls", function()
  -- Real changes, which the model is given too.
  local CHANGES = {
    { k = 2 },
    { k = 4 },
    { l = 1 },
    { population = 9 },
    { population = 14 },
    { distance = "euclidean" },
    { cells = { 3, 4 } },
    { qd_offset = -20 },
    { count = 5 },
    { boost = true },
    { selection = "roulette" },
    { like = { { 2, 2 }, { 5, 1 } }, within = 6 },
  }

  -- The subject suffers errors, detours and changes that change nothing. The model is a plain
  -- search that only asks, steps and takes the real changes, with a count and the definitions.
  local function trial(method, seed, path)
    local rng, fails = vagary.rng(seed), {}
    local function failing(name, work)
      return function(...)
        fails[name] = fails[name] and fails[name] - 1
        assert(not fails[name] or fails[name] > 0, "planted")
        return work(...)
      end
    end
    local domain = points.domain {
      mutate = failing("mutate", DOMAIN.mutate),
      features = failing("features", DOMAIN.features),
      constraints = { near = failing("near", DOMAIN.constraints.near) },
    }
    local function size(search)
      return #search:individuals()
    end
    local functions = { measures = { size = failing("measure", size) } }
    functions.distance = seed % 3 == 0 and points.apart or nil
    local options = { method = method, population = 12, seed = seed, k = 4, l = 2 }
    local subject = points.search(tables.merge(options, functions, { domain = domain }))
    local model = points.search(tables.merge(options, functions, { measures = { size = size } }))
    local judged = #model:newcomers()
    subject:individuals()

    local waiting = nil
    local function advance()
      waiting, judged = nil, judged + #model:ask()
      model:step()
    end
    local function reload(changes)
      subject:save(path)
      subject = load(path, tables.merge({ domain = domain, seed = seed }, functions, changes))
    end
    local function real_change()
      local change = rng:chance(0.2) and { method = rng:pick(points.methods) } or rng:pick(CHANGES)
      options = tables.merge(options, change)
      model:set(change)
      return change
    end
    local ACTIONS = {
      function()
        subject:step()
        advance()
      end,
      function()
        waiting = subject:ask()
        assert.same(genomes_of(model:ask()), genomes_of(waiting))
      end,
      function()
        local candidates = waiting or subject:ask()
        subject:tell(rng:shuffle(tables.copy(candidates)))
        advance()
      end,
      function()
        local change = real_change()
        subject:set(change)
        functions.distance = not change.distance and functions.distance or nil
      end,
      function()
        local change = real_change()
        reload(change)
        functions.distance = not change.distance and functions.distance or nil
      end,
      reload,
      function()
        local same = tables.merge(options, { features = domain.features })
        same.seed, same.constraints = nil, domain.constraints
        subject:set(same)
        functions.features, functions.constraints = same.features, same.constraints
      end,
      function()
        fails[rng:pick { "mutate", "features", "near", "measure" }] = rng:integer(1, 3)
        local ok, problem = pcall(subject.step, subject)
        fails = {}
        if ok then
          advance()
        else
          assert.matches("planted", problem)
        end
      end,
      function()
        fails.near = 2
        local function other(p)
          return domain.constraints.near(p) + 1
        end
        local ok = pcall(subject.set, subject, { constraints = { other = other }, k = 1 })
        fails = {}
        assert.is_false(ok)
      end,
    }

    for _ = 1, 40 do
      rng:pick(ACTIONS)()
      assert.same(points.seen(model), points.seen(subject))
      assert.same({ judged, subject.generation + 1 }, { subject.evaluations, #subject.history })
      if waiting then
        assert.same(genomes_of(waiting), genomes_of(subject:ask()))
      end
      for _, list in ipairs { subject:individuals(), (subject:archive()) } do
        local is_seen = {}
        for _, one in ipairs(list) do
          local violation = DOMAIN.constraints.near(one.genome)
          assert(not is_seen[one.id] and one.id <= judged, "an id comes twice, or from nowhere")
          assert(one.violation == violation or options.like and violation == 0, "a wrong violation")
          assert(not one.features or one.features == vagary.vector(one.genome), "wrong features")
          assert(one.violation > 0 or one.objective == DOMAIN.objective(one.genome), "an objective")
          is_seen[one.id] = true
        end
      end
    end
  end

  for _, method in ipairs(points.methods) do
    it("leaves a search as it does a plain model: " .. method, function()
      local dir <close> = support.folder()
      for seed = 1, tonumber(os.getenv("VAGARY_STATE_SEEDS")) or 4 do
        trial(method, seed, dir / "s")
      end
    end)
  end
end)

describe("search:set", function()
  it("changes nothing when it is given what the search has, functions included", function()
    for _, method in ipairs(points.methods) do
      local same = tables.merge(DOMAIN, { method = method, l = 2, k = 4, distance = points.apart })
      same.random, same.mutate = nil, nil
      local untouched, search = points.search(same):run(), points.search(same)
      for _ = 1, 6 do
        search:step():set(same)
      end
      assert.same(points.seen(untouched), points.seen(search), method)
    end
  end)

  it("notices that a function which is given again has come to behave otherwise", function()
    local scale = 1
    local function distance(a, b)
      return scale * points.apart(a, b)
    end
    for _, method in ipairs { "fins", "dominated_novelty", "spread" } do
      local search = points.search({ method = method, distance = distance, objective = false })
      if method == "dominated_novelty" then
        search:set { objective = DOMAIN.objective }
      end
      scale = 1
      local before = search:run().history[7].score
      scale = 100
      assert.is_true(search:set({ distance = distance }).history[7].score > 10 * before, method)
    end
  end)

  it("calls only the functions that it is given", function()
    local calls = {}
    local function counted(name, work)
      return function(p)
        calls[name] = true
        return work(p)
      end
    end
    local search = points.search({ like = { { 3, 3 } }, within = 3, method = "spread" }, {
      constraints = { near = counted("near", DOMAIN.constraints.near) },
      objective = counted("objective", DOMAIN.objective),
    })
    search:run()
    calls.near, calls.objective = nil, nil
    search:set({ count = 7, distance = "euclidean" }):set({ within = 9 }):set { method = "fins" }
    search:set { features = counted("features", DOMAIN.features) }
    assert.same({ features = true }, calls)
  end)

  it("brings the last row of the history up to a new qd_offset", function()
    local search = points.search({ method = "map_elites" }):run()
    local before, filled = search.history[7].qd_score, #search:feasible()
    assert.equal(before + 20 * filled, search:set({ qd_offset = -20 }).history[7].qd_score)
  end)
end)

describe("search:tell", function()
  local function reversed(search, copy)
    local results = {}
    for _, candidate in ipairs(search:ask()) do
      local result = copy(candidate)
      result.objective = candidate.genome[1] * 10 + candidate.genome[2]
      table.insert(results, 1, result)
    end
    return results
  end

  it("matches results by a copy of the genome, or by the artifact", function()
    for _, field in ipairs { "genome", "artifact" } do
      local search = points.search { constraints = {} }
      search:tell(reversed(search, function(candidate)
        return { [field] = tables.copy(candidate[field]) }
      end))
      for _, one in ipairs(search:individuals()) do
        assert.equal(one.genome[1] * 10 + one.genome[2], one.objective)
      end
    end
  end)

  it("refuses a stranger, a candidate told twice, and last generation's", function()
    local search = points.search { initial = { { 1, 1 }, { 2, 2 } }, population = 2, elites = 0 }
    local asked = search:ask()
    local function refuses(results)
      support.fails(function()
        search:tell(results)
      end, "its genome is not that of a candidate that is waiting")
    end
    refuses { asked[1], { genome = { 7, 7 } } }
    refuses { asked[2], asked[2] }
    search:tell(asked):ask()
    refuses(asked)
  end)

  it("takes in their order genomes that have lost digits in a file", function()
    local search = points.search { initial = { { 1 / 3, 0 }, { 2 / 3, 0 } }, population = 2 }
    search:ask()
    search:tell { { genome = { 0.33333333, 0 }, objective = 1 }, { genome = { 0.66666667, 0 } } }
    assert.equal(1, search:newcomers()[1].objective)
  end)
end)

describe("vagary.search.load", function()
  it("takes the seed, initial and archive that the search had, and refuses others", function()
    local dir <close> = support.folder()
    local start = { seed = 4, initial = { { 1, 1 }, { 2, 1 }, { 3, 1 } }, archive = { { 0, 0 } } }
    points.search(start):run():set({ population = 2 }):save(dir / "s")
    load(dir / "s"):save(dir / "s")
    assert.equal(6, load(dir / "s", start).generation)
    for name, other in pairs { seed = 5, initial = { { 1, 1 } }, archive = {} } do
      support.fails(function()
        load(dir / "s", { [name] = other })
      end, "vagary.search.load: " .. name .. " cannot be changed")
    end
  end)

  it("says that a seed does nothing, if the file is too old to tell", function()
    local _, said = warnings(function()
      load("tests/fixtures/search-1.vagary", { seed = 77 })
    end)
    assert.same({ "vagary.search.load: seed has no effect on a search that has begun" }, said)
  end)

  it("opens a search whose history the script has trimmed", function()
    local dir <close> = support.folder()
    local options = { domain = DOMAIN, population = 6, generations = 3 }
    local search = vagary.search(options):run()
    search.history[1], search.history[4] = nil, "read"
    search:save(dir / "trimmed")
    local loaded = assert(vagary.search.load(dir / "trimmed", options))
    assert.same(search:step().history, loaded:step().history)
  end)

  it("opens whatever was saved", function()
    local dir <close> = support.folder()
    local function constant(value)
      return function()
        return value
      end
    end
    for _, method in ipairs(points.methods) do
      for name, options in pairs {
        measures = { measures = { feasible = constant("many"), best = constant({}) } },
        overflow = { constraints = { a = constant(1e308), b = constant(1e308) } },
        crowded = { archive = { { 0, 0 } }, apart = 1000, constraints = {}, archive_limit = 0 },
        alone = { population = 1, l = 0 },
        spent = { evaluations = 3 },
        cached = { cache = true, evaluate = constant({}) },
      } do
        options.method = method
        local search = points.search(options)
        for _, stage in ipairs { "ask", "run", "ask" } do
          warnings(function()
            search[stage](search)
          end)
          local restored = load(search:save(dir / "s") and dir / "s", options)
          assert.equal(
            tostring(search):match(".-feasible"),
            tostring(restored):match(".-feasible"),
            name
          )
        end
      end
    end
  end)
end)

describe("dominated novelty", function()
  it("breeds from more than its best under roulette", function()
    local parents = {}
    local domain = points.domain {
      random = function(rng)
        return { rng:uniform(), rng:uniform() }
      end,
      objective = function(p)
        return p[1]
      end,
      mutate = function(p)
        parents[p] = true
        return p
      end,
    }
    points.search({ domain = domain, method = "dominated_novelty", selection = "roulette" }):step()
    assert.is_true(#tables.keys(parents) > 5)
  end)

  it("does not fill with one family of equally good hulls", function()
    local hulls = vagary.hulls()
    local features = vagary.combine.features(hulls.metrics, { "area", "center_of_mass" })
    for seed = 1, 9 do
      local options = { domain = hulls, method = "dominated_novelty", seed = seed }
      options.features, options.objective = features, hulls.metrics.outline
      local feasible = vagary.search(options):run():feasible()
      local scatter = vagary.novelty(tables.pluck(feasible, "features"), { k = 1 })
      table.sort(scatter)
      assert.is_true(scatter[#scatter // 2] > 0.01, seed)
    end
  end)
end)
