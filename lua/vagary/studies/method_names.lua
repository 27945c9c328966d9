-- What the studies' reports call the methods, for a reader who has not met their short names.
local tables = require "vagary.util.tables"

local method_names = {}

-- For each method, its title and what it does.
local WORDS = {
  ns = { "Plain novelty", "Seeks what is unlike the rest, valid or not." },
  mcns = { "Valid-only novelty", "Seeks what is unlike the rest, and scores the invalid 0." },
  fins = {
    "Two-population novelty",
    "The valid seek novelty, while the invalid breed apart and seek to become valid.",
  },
  fi2ns = { "Dual novelty", "The valid and the invalid breed apart, and both seek novelty." },
  ga = { "Genetic algorithm", "Seeks the best objective, and puts the invalid last." },
  fi2pop = {
    "Two-population optimiser",
    "The valid seek the best objective, while the invalid breed apart and seek to become valid.",
  },
  map_elites = { "Best of each cell", "MAP-Elites: keeps the best in each cell of a grid." },
  dominated_novelty = { "Dominated novelty", "Keeps what lies far from anything better." },
  local_competition = { "Local competition", "Keeps what is novel, and beats its neighbours." },
  nsga2 = { "Pareto front", "NSGA-II: keeps what nothing beats on both objective and novelty." },
  spread = { "Spread", "Keeps a set of the valid as far apart as it can." },
  generate = { "Generate", "vagary.generate, which keeps the valid as far apart as it can." },
  climbers = { "Restarted climber", "Climbs until it is valid or stuck, and then starts afresh." },
  walkers = { "Walkers", "Climbs, or walks away from its results, whichever has paid better." },
  plain_ga = { "Plain GA", "A genetic algorithm with crossover that seeks only to be valid." },
  random = { "Random sampling", "No search: every genome is new and random." },
}

for _, name in ipairs { "fins", "fi2ns" } do
  WORDS[name .. "_boost"] = {
    WORDS[name][1] .. ", boosted",
    WORDS[name][2] .. " The valid breed at least half of the offspring.",
  }
end

--- A method's name in words. One that is not known here keeps its own.
---@param method string
---@return string
function method_names.title(method)
  return WORDS[method] and WORDS[method][1] or method
end

--- Adds a table that says what each of some methods does, and what a command calls it.
---@param report vagary.report
---@param methods string[]
function method_names.add_key(report, methods)
  local rows = tables.map(methods, function(method)
    return { method_names.title(method), WORDS[method] and WORDS[method][2] or "", method }
  end)
  report:table({ "Method", "What it does", "Short name" }, rows)
end

return method_names
