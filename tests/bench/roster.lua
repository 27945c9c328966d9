-- How many of 20 results of a noisy judge truly meet their constraint. The roster is that of the
-- guide to judges, and a monster's true rate of wins is worked out exactly.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local genes = vagary.genes

local monsters = genes.variant("role", {
  tank = { health = genes.integer(60, 200), attack = genes.integer(1, 20) },
  healer = {
    health = genes.integer(20, 80),
    attack = genes.integer(1, 12),
    heal = genes.integer(2, 15),
  },
})

local function share_won(m, duels)
  local wins = 0
  for _ = 1, duels do
    local ours, theirs = m.health + (m.heal or 0) * math.random(8), 40
    repeat
      theirs, ours = theirs - math.random(m.attack), ours - math.random(30)
    until ours <= 0 or theirs <= 0
    wins = wins + (theirs <= 0 and 1 or 0)
  end
  return wins / duels
end

-- For each number of blows, from 0, the chance that they add up to less than `health`.
local function survival(health, most)
  local chances, sums = {}, { [0] = 1 }
  for blows = 0, 40 do
    local after = {}
    chances[blows] = 0
    for sum = 0, health - 1 do
      chances[blows] = chances[blows] + (sums[sum] or 0)
      for blow = 1, sums[sum] and most or 0 do
        after[sum + blow] = (after[sum + blow] or 0) + sums[sum] / most
      end
    end
    sums = after
  end
  return chances
end

local function true_rate(m)
  local hero, rate = survival(40, m.attack), 0
  for heals = 1, 8 do
    local monster = survival(m.health + (m.heal or 0) * heals, 30)
    for round = 1, 40 do
      rate = rate + (hero[round - 1] - hero[round]) * monster[round - 1] / 8
    end
  end
  return rate
end

local function off_band(rate)
  return math.max(0, math.abs(rate - 0.5) - 0.05)
end

local WAYS = {
  repeats = { duels = 40, evaluations = 50000, repeats = 50 },
  ["50 calls each"] = { duels = 2000, evaluations = 1000 },
  ["one call each"] = { duels = 40, evaluations = 50000 },
}

local study = vagary.study {
  vary = { way = tables.keys(WAYS) },
  runs = 10,
  run = function(options)
    local way = WAYS[options.way]
    local found = vagary.generate {
      domain = monsters,
      evaluate = function(m)
        return { info = share_won(m, way.duels) }
      end,
      constraints = {
        even = function(_, rate)
          return off_band(rate)
        end,
      },
      quota = { by = "role", least = { tank = 5, healer = 5 } },
      repeats = way.repeats,
      evaluations = way.evaluations,
      seed = options.seed,
    }
    local even = tables.filter(found, function(one)
      return off_band(true_rate(one.artifact)) == 0
    end)
    local nearest = vagary.novelty(tables.pluck(found, "features"), { k = 1 })
    return { even = #even, least = math.min(table.unpack(nearest)) }
  end,
}
for _, runs in ipairs(study.combinations) do
  local even = vagary.vector(tables.pluck(runs, "even"))
  local least = vagary.stats.mean(tables.pluck(runs, "least"))
  local line = "%s: %.1f of 20 are even, and %d at worst; the nearest two are %.3f apart"
  print(line:format(runs.way, even:mean(), even:min(), least))
end
