-- A roster: a noisy judge (`repeats`), and things that the user already has (`unlike`).
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

local genes = vagary.genes

local fighter = genes.record { health = genes.integer(10, 200), attack = genes.integer(1, 20) }

local function true_rate(one)
  return 1 / (1 + (600 / (one.health * one.attack)) ^ 2)
end

-- The true rate, with noise as wide as the band that is asked for.
local function noisy(one)
  return { info = { wins = true_rate(one) + 0.3 * (math.random() - 0.5), side = "ours" } }
end

local function even(_, info)
  return math.max(0, math.abs(info.wins - 0.5) - 0.05)
end

local function roster(options)
  local usual = { domain = fighter, evaluate = noisy, constraints = { even = even } }
  return vagary.generate(
    tables.merge(tables.merge(usual, { count = 10, evaluations = 8000 }), options)
  )
end

local function truly_even(found)
  return #tables.filter(found, function(one)
    return math.abs(true_rate(one.artifact) - 0.5) <= 0.05
  end)
end

describe("repeats", function()
  it("gives results that truly meet a constraint, where one call does not", function()
    local confirmed, unconfirmed = 0, 0
    for seed = 1, 3 do
      confirmed = confirmed + truly_even(roster { repeats = 30, seed = seed })
      unconfirmed = unconfirmed + truly_even(roster { evaluations = 1500, seed = seed })
    end
    assert.is_true(confirmed >= 26 and unconfirmed <= 15, confirmed .. " " .. unconfirmed)
  end)

  it("counts every call, and gives each result the mean of its last n", function()
    local calls, said = 0, {}
    local function counted(one)
      local answer, key = noisy(one), tostring(one.health * 100 + one.attack)
      calls, said[key] = calls + 1, said[key] or {}
      table.insert(said[key], answer.info.wins)
      return answer
    end
    local found = roster { evaluate = counted, repeats = 12, evaluations = 3000 }
    assert.is_true(calls <= 3000 and calls > 2950, calls)
    assert.equal(10, #found)
    for _, one in ipairs(found) do
      local wins, nearest = said[tostring(one.artifact.health * 100 + one.artifact.attack)], 1
      for last = 12, #wins do
        local mean = vagary.vector(wins):mean(last - 11, last)
        nearest = math.min(nearest, math.abs(mean - one.info.wins))
      end
      assert.is_true(nearest < 1e-12)
      assert.equal("ours", one.info.side)
    end
  end)

  it("turns away a candidate that passes on the whole, but not on each third", function()
    local function found_with(late)
      local calls = 0
      local function drifting()
        calls = calls + 1
        return { info = { wins = calls > 10 and late or 0.5 } } -- 4 to choose it, and 9 fresh
      end
      return #with_warnings(roster, {
        evaluate = drifting,
        repeats = 9,
        count = 1,
        population = 1,
        evaluations = 13,
      })
    end
    assert.same({ 1, 0 }, { found_with(0.54), found_with(0.6) })
  end)

  it("spends one call on a candidate that is far off", function()
    local calls, candidates = 0, {}
    with_warnings(roster, {
      repeats = 30,
      evaluations = 320,
      domain = genes.record { x = genes.number(0, 1) },
      evaluate = function(one)
        calls, candidates[one.x] = calls + 1, true
        return { info = { wins = 2 + one.x } }
      end,
    })
    assert.is_true(#tables.keys(candidates) > 0.5 * calls)
  end)

  it("gives the same results for any number of jobs", function()
    local function artifacts(jobs)
      return tables.pluck(roster { repeats = 10, evaluations = 1500, jobs = jobs }, "artifact")
    end
    assert.same(artifacts(1), artifacts(2))
  end)

  it("works with every method, and goes on from a checkpoint", function()
    local dir <close> = support.folder()
    for _, method in ipairs { "spread", "fins", "map_elites", "ga" } do
      local options = { domain = fighter, method = method, evaluate = noisy, repeats = 9 }
      options.constraints, options.population = { even = even }, 20
      function options.objective(_, info)
        return info.wins
      end
      local search = vagary.search(options):run { generations = 3 }
      search:save(dir / "search")
      local resumed = vagary.search.load(dir / "search", options):run { generations = 6 }
      search:run { generations = 6 }
      assert.equal(search.evaluations, resumed.evaluations)
      assert.same(tables.pluck(search:pick(5), "info"), tables.pluck(resumed:pick(5), "info"))
    end
  end)
end)

describe("unlike", function()
  local line = genes.record { hp = genes.integer(1, 100) }

  it("keeps away from rows that are invalid or out of range, or have spare fields", function()
    local found = vagary.generate {
      domain = line,
      count = 1,
      evaluations = 1000,
      constraints = {
        cap = function(monster)
          return math.max(0, monster.hp - 50)
        end,
      },
      unlike = { { hp = 1, name = "Rat" }, { hp = 51, name = "Ogre" }, { hp = 120 } },
    }
    assert.equal(26, found[1].artifact.hp)
  end)

  it("holds `apart` against individuals and rows alike", function()
    local owned = vagary.generate { domain = line, count = 2, evaluations = 500 }
    local found = with_warnings(vagary.generate, {
      domain = line,
      apart = 0.2,
      evaluations = 1000,
      unlike = { owned[1], owned[2], { hp = 50 } },
    })
    assert.equal(2, #found)
    for _, one in ipairs(found) do
      for _, hp in ipairs { 1, 50, 100 } do
        assert.is_true(math.abs(one.artifact.hp - hp) / 99 >= 0.2)
      end
    end
  end)

  it("names the row that cannot be measured", function()
    support.fails(function()
      vagary.generate { domain = line, unlike = { { hp = 3 }, { hp = "many" } } }
    end, "unlike[2]", "hp")
  end)

  it("is suggested when `archive` drops a genome", function()
    local _, warnings = with_warnings(vagary.generate, {
      domain = line,
      count = 2,
      evaluations = 200,
      archive = { { hp = 90 } },
      constraints = {
        cap = function(monster)
          return monster.hp <= 50
        end,
      },
    })
    assert.matches("1 of its genomes break a constraint.*`unlike`", warnings[1])
  end)
end)

describe("noisy features", function()
  it("do not make equal results pass for different", function()
    local found = vagary.generate {
      domain = genes.record { armour = genes.integer(1, 4), damage = genes.integer(1, 6) },
      evaluations = 300,
      evaluate = function(unit)
        return { features = { unit.armour * unit.damage + 3 * math.random() } }
      end,
    }
    assert.equal(20, #tables.distinct(tables.map(found, function(one)
      return 10 * one.artifact.armour + one.artifact.damage
    end)))
  end)
end)
