-- Every method on three domains, with the same features, objective and number of evaluations.
local vagary = require "vagary"

local DOMAINS = { "hulls", "sketches", "ships" }
local METHODS = {
  "ga",
  "fi2pop",
  "ns",
  "mcns",
  "fins",
  "fi2ns",
  "map_elites",
  "dominated_novelty",
  "local_competition",
}
local ALL_METHODS = { "spread", "nsga2", "random", table.unpack(METHODS) }
local DRAWN_RUNS = 6 -- whose content the report shows

local experiment = vagary.experiment {
  name = "compare",
  title = "Which search method?",
  summary = "Every method on hulls, sketches and ships, with equal evaluations.",
  parameters = {
    { "domains", DOMAINS, "the content to search", choices = DOMAINS },
    { "methods", METHODS, "the methods to compare", choices = ALL_METHODS },
    { "runs", 20, "seeds for each method and domain", min = 1, extends = true },
    { "evaluations", 10000, "genomes evaluated in each run", min = 1 },
    { "population", 100, "individuals in a population, or in a batch of map_elites", min = 1 },
  },
}
local parameters = experiment.parameters

local hulls = vagary.hulls {}
function hulls.draw(hull) -- in colour, in place of a silhouette
  return hull:paint()
end

-- The methods see the `features` and the `objective`. No method sees the `unseen` metrics.
local TASKS = {
  hulls = {
    domain = hulls,
    features = { { "area", 0, 1 }, { "center_of_mass", 0.1, 0.9 } },
    unseen = { { "solidity", 0, 1 }, { "height", 0.5, 1 } },
    objective = "outline",
    labels = { center_of_mass = "centre of mass", outline = "outline length" },
  },
  sketches = {
    domain = vagary.sketches { size = 16, bases = { 2, 10 }, resources = { 4, 30 } },
    features = { { "wall_share", 0.2, 0.6 }, { "base_distance", 0, 0.6 } },
    unseen = { { "corridors", 0.2, 0.8 }, { "resource_distance", 0.1, 0.5 } },
    objective = "symmetry",
    labels = {
      wall_share = "share of walls",
      base_distance = "distance between bases",
      resource_distance = "distance to resources",
    },
  },
  ships = {
    domain = vagary.ships {},
    features = { { "top", 0, 1 }, { "middle_x", 0, 1 } },
    unseen = { { "aspect", 0, 1 }, { "middle_y", 0, 1 } },
    objective = "solidity",
    labels = {
      top = "weight in the top half",
      middle_x = "weight in the middle columns",
      middle_y = "weight in the middle rows",
      aspect = "aspect ratio",
    },
  },
}

local cells = vagary.study({
  search = {
    evaluations = parameters.evaluations,
    population = parameters.population,
    boost = true,
  },
  vary = { domain = parameters.domains, method = parameters.methods },
  runs = parameters.runs,
  run = function(options, run)
    options.draw = run <= DRAWN_RUNS
    local outcome = vagary.compare.outcome(TASKS[options.domain], options)
    outcome.picture = run == 1 and outcome.picture or nil -- the report shows one grid
    return outcome
  end,
}).combinations
local rows = vagary.compare.rows(cells)
experiment:results(vagary.compare.columns, rows)

-- A sprite sheet for each domain, with the samples of every method: ships/fins-1.png and so on.
-- The report shows the hulls last, since their objective, a long outline, favours wires.
local shown, links = {}, {}
for _, domain in ipairs { "ships", "sketches", "hulls" } do
  local images, names = {}, {}
  for _, cell in ipairs(cells) do
    if cell.domain == domain then
      table.insert(shown, cell)
      for i, image in ipairs(cell[1].samples) do
        table.insert(images, image)
        table.insert(names, ("%s-%d.png"):format(cell.method, i))
      end
    end
  end
  if images[1] then
    experiment:save(
      domain .. ".png",
      vagary.atlas(images, { names = names, prefix = domain .. "/" })
    )
    table.insert(links, { domain .. ".png", "Sheet of " .. domain })
    table.insert(links, { domain .. ".json", "Its index" })
  end
end
table.insert(links, { "results.csv", "Results" })
experiment.report:links(links)
vagary.compare.report(experiment.report, shown, TASKS)
