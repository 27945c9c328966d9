-- The methods of the quality-diversity benchmark, as options of a search.

---@class vagary.qd.Method
---@field name string
---@field title string
---@field gaussian? boolean whether it varies numbers as the published methods do
---@field options fun(evaluations: integer): vagary.SearchOptions

---@param options vagary.SearchOptions
---@return fun(): vagary.SearchOptions
local function fixed(options)
  return function()
    return options
  end
end

--- CMA-MAE with four emitters, and a fifth of its offspring bred from elites. Its thresholds rise
--- the faster, the fewer evaluations there are for each of the 10,000 cells.
---@param evaluations integer
---@return vagary.SearchOptions
local function mixed(evaluations)
  local learning_rate = math.min(13 * 10000 / evaluations, 1)
  return { method = "cma_mae", population = 180, crossover = 0.2, learning_rate = learning_rate }
end

---@type vagary.qd.Method[]
return {
  { name = "mixed", title = "Learnt steps and crossover", options = mixed },
  { name = "cma_mae", title = "Learnt steps (CMA-MAE)", options = fixed { method = "cma_mae" } },
  {
    name = "separable",
    title = "Learnt steps, axis by axis (separable)",
    options = fixed { method = "cma_mae", separable = true },
  },
  {
    name = "cma_me",
    title = "Learnt steps, greedy (CMA-ME)",
    options = fixed { method = "cma_mae", learning_rate = 1 },
  },
  {
    name = "line",
    title = "Steps along a line (MAP-Elites)",
    gaussian = true,
    options = fixed { method = "map_elites", crossover = 1, mutation = 0 },
  },
  {
    name = "map_elites",
    title = "Random steps (MAP-Elites)",
    gaussian = true,
    options = fixed { method = "map_elites", crossover = 0 },
  },
  {
    name = "dominated_novelty",
    title = "Dominated novelty search",
    options = fixed { method = "dominated_novelty" },
  },
  {
    name = "local_competition",
    title = "Novelty with local competition",
    options = fixed { method = "local_competition" },
  },
  { name = "spread", title = "Spread", options = fixed { method = "spread" } },
  { name = "ns", title = "Novelty search", options = fixed { method = "ns" } },
  { name = "ga", title = "Genetic algorithm", options = fixed { method = "ga" } },
  { name = "random", title = "Random genomes", options = fixed { method = "random", archive_limit = 0 } },
}
