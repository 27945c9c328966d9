-- A whole search whose domain is plain Lua: the points of docs/search.md.
local vagary = require "vagary"

local points = {
  random = function(rng)
    return { rng:uniform(), rng:uniform() }
  end,
  mutate = function(p, rng)
    return { p[1] + rng:normal(0, 0.05), p[2] + rng:normal(0, 0.05) }
  end,
  features = function(p)
    return p
  end,
  constraints = {
    in_disc = function(p)
      return math.max(0, p[1] ^ 2 + p[2] ^ 2 - 1)
    end,
  },
}

local SEEDS = 10

-- The two sides draw different random numbers, so their outcomes are compared over seeds: the mean
-- feasible count over all generations, and the mean distance between archived points.
local function outcome()
  local feasible, spread = 0, 0
  for seed = 1, SEEDS do
    local search, archived = vagary.search({ domain = points, seed = seed }):run(), {}
    for _, row in ipairs(search.history) do
      feasible = feasible + row.feasible / #search.history / SEEDS
    end
    for i, one in ipairs((search:archive())) do
      archived[i] = one.features
    end
    spread = spread + vagary.diversity(archived) / SEEDS
  end
  return { feasible, spread }
end

return {
  {
    name = "FINS on a pure Lua domain, 100 generations of 100",
    peer = { "DEAP with NumPy novelty", "search_peer", "fins" },
    agree = function(ours, theirs)
      return math.abs(ours[1] / theirs[1] - 1) < 0.15 and math.abs(ours[2] / theirs[2] - 1) < 0.15
    end,
    prepare = function()
      return function()
        vagary.search({ domain = points }):run()
      end,
        { seeds = SEEDS },
        outcome
    end,
  },
}
