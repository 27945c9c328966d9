-- Each heuristic of "spread" does what it is there for.
local climbers = require "vagary.search.methods.climbers"
local operators = require "vagary.search.methods.operators"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- The newcomers of some generations of a search on a line, after the first `skipped`.
local function newcomers_of(domain, options, skipped, visit)
  domain.features = function(x)
    return { x }
  end
  local search = vagary.search(tables.merge({ domain = domain, method = "spread" }, options))
  for generation = 1, skipped + 20 do
    local members = search:feasible()
    search:step()
    for _, one in ipairs(generation > skipped and search:newcomers() or {}) do
      visit(one, members)
    end
  end
end

-- The share of a generation that each operator gets, and each parent, in a state with a set of four
-- (1 to 4) and three lines (5 to 7). Every operator but climbing has paid alike.
local function shares(changes, apart, options, generation)
  local state = { set = { { id = 1 }, { id = 2 }, { id = 3 }, { id = 4 } }, reserve = {} }
  state.members, state.far_enough, state.climbers = state.set, 4, {}
  for id = 5, 7 do
    table.insert(state.climbers, { head = { id = id } })
  end
  state.credit = operators.first_credit()
  state.credit.climb = { gain = 0, children = 1000 }
  local found = setmetatable({}, {
    __index = function()
      return 0
    end,
  })
  local function count(key)
    found[key] = found[key] + 1 / 2000
    return key
  end
  local context = { rng = vagary.rng(1), population = 2000, random = os.clock }
  context.generation = generation or 1
  function context._is_late() end
  function context._breed(parent, mate)
    count(mate and "mated" or "single")
    return count(parent.id)
  end
  local settings = { crossover = 0.5, apart = apart, count = 4, evaluations = 100 }
  settings = tables.merge(settings, options or {})
  tables.map(select(2, operators.offspring(tables.merge(state, changes), settings, context)), count)
  return found
end

describe("the method spread", function()
  it("gives most of a generation to the operator that pays", function()
    -- Mutation changes nothing, and only fresh genomes, which lie ever farther out, gain room.
    local drawn, fresh, all = 0, 0, 0
    local domain = {
      random = function()
        drawn = drawn + 1
        return 1.02 ^ drawn
      end,
      mutate = function(x)
        return x
      end,
    }
    newcomers_of(domain, { count = 8, population = 32 }, 10, function(one)
      fresh, all = fresh + (one.parents[1] and 0 or 1), all + 1
    end)
    assert.is_true(fresh > 0.38 * all, fresh) -- equal shares would give a third
  end)

  it("breeds more from the crowded end of its set", function()
    local gene, early, late = vagary.genes.number(0, 1), 0, 0
    local domain = { random = gene.random, mutate = gene.mutate }
    newcomers_of(domain, { count = 60, population = 50 }, 2, function(one, members)
      for place, member in ipairs(members) do
        if member.id == one.parents[1] then
          early, late = early + (place <= 30 and 1 or 0), late + (place > 30 and 1 or 0)
        end
      end
    end)
    assert.is_true(late > 1.5 * early, late .. " " .. early)
  end)

  it("lets a climber cross a plateau, but not go down", function()
    local function head_after(violation)
      local child = { id = 2, violation = violation, parents = { 1 } }
      local line = { head = { id = 1, violation = 0.5, score = 0.5 }, tries = 0, gained = 0 }
      return climbers.next({ line }, { child }, { [child] = "climb" })[1].head.id
    end
    assert.same({ 2, 2, 1 }, { head_after(0.25), head_after(0.5), head_after(0.75) })
  end)

  it("gives up a line that has stalled, but later if it has climbed for long", function()
    local function goes_on(tries, gained)
      local line = { head = { id = 1, violation = 1, score = 0 }, tries = tries, gained = gained }
      return #climbers.next({ line }, {}, {}) == 1
    end
    assert.same({ true, false, true }, { goes_on(250, 0), goes_on(400, 0), goes_on(900, 500) })
  end)

  it("seeks an origin for each result, unless they are dear or the budget is small", function()
    local function climbing(origins, options, generation)
      local credit = operators.first_credit()
      credit.origins, credit.climb = origins, { gain = 0, children = 1000 }
      return shares({ credit = credit }, nil, options, generation).climb
    end
    local ample = { evaluations = 2000 }
    assert.is_true(climbing(3, ample) > 0.15)
    assert.is_true(climbing(4, ample) < 0.08, "there are enough")
    assert.is_true(climbing(3, ample, 3) < 0.08, "they are dear")
    assert.is_true(climbing(3, { evaluations = 1000 }) < 0.02, "the budget is small")
    assert.is_true(climbing(3, { evaluations = 2000, count = 5 }) < 0.08, "the set has room")
  end)

  it("goes on climbing once steps have nothing to gain, for a few origins more", function()
    local function climbing(origins)
      local credit = operators.first_credit()
      for _, account in pairs(credit) do
        account.gain = 0
      end
      credit.origins = origins
      return shares({ credit = credit }, nil, { evaluations = 2000 }).climb
    end
    assert.is_true(climbing(11) > 0.9 and climbing(12) < 0.3)
  end)

  it("counts as origins the feasible that were climbed to or drawn fresh", function()
    local climbed, stepped = { violation = 0, parents = { 1 } }, { violation = 0, parents = { 2 } }
    local judged = { climbed, stepped, { violation = 0, parents = {} } }
    table.insert(judged, { violation = 1, parents = {} })
    local made_by = { [climbed] = "climb", [stepped] = "step" }
    assert.equal(2, operators.credited(operators.first_credit(), judged, made_by, {}, 0).origins)
  end)

  it("walks the least crowded of those that are not yet apart", function()
    local found = shares({ members = { { id = 1 } }, far_enough = 1 }, 1)
    assert.is_true(found.step > 0.9 and shares({}, 1).step < 0.3)
    assert.is_true(found[1] < 0.03 and found[2] > 2 * found[4])
  end)

  it("favours its best line, and crosses lines only while nothing is feasible", function()
    local found = shares { set = {}, members = {} }
    assert.is_true(found[5] > 0.6 and found.mated > 0.05)
    local credit = operators.first_credit()
    credit.cross.gain = 0
    assert.is_true(shares({ credit = credit }).mated < 0.03)
  end)

  it("reaches many separate regions, though free genes offer room in one", function()
    local variety, reached = vagary.compare.variety, 0
    local keys = tables.filter(variety.problems, function(problem)
      return problem.name == "keys_50"
    end)[1]
    for seed = 1, 3 do
      local options = { method = "generate", region = keys.region, seed = seed }
      reached = reached + variety.outcome(keys.domain(), options).regions
    end
    assert.is_true(reached >= 3 * 13, reached)
  end)
end)
