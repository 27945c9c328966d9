-- DeLeNoX's variants beside the paper's recipe, by two measures that need no encoder.
local vagary = require "vagary"

local VARIANTS = {
  paper = {},
  static = { mode = "static" },
  stacked = { layers = { 128 } },
  growing = { growth = 1.26 },
  soft = { temperature = 8 },
  training_memory = { memory = { "training" } },
  archive_memory = { memory = { "archives" } },
  set_memory = { memory = { "sets" } },
  map_elites = { method = "map_elites", search = { cells = 400 } },
  dominated_novelty = { method = "dominated_novelty", objective = "outline" },
  local_competition = { method = "local_competition", objective = "outline" },
  varied = { preset = "varied" },
}
local OTHERS = {
  "static",
  "stacked",
  "growing",
  "soft",
  "training_memory",
  "archive_memory",
  "set_memory",
  "map_elites",
  "dominated_novelty",
  "local_competition",
  "varied",
}
local MEASURES = { "pixel_diversity", "outline_variety" }

local experiment = vagary.experiment {
  name = "variants",
  title = "Variants of DeLeNoX",
  summary = "Which changes to the paper's recipe make the last ships more varied.",
  parameters = {
    { "variants", OTHERS, "to compare with the paper's recipe", choices = OTHERS },
    { "seeds", 8, "whole studies of each variant", min = 2, max = 10000, extends = true },
    { "iterations", 6, "of each study", min = 1 },
    { "runs", 20, "searches in each iteration", min = 1, max = 100000 },
    { "generations", 50, "of each search", min = 0 },
    { "population", 200, "of each search", min = 1, max = 1000000 },
    { "epochs", 200, "of each training", min = 1 },
    { "domain", "hulls", "what to make", choices = { "hulls", "sprites", "ships" } },
  },
}
local p, report, stats = experiment.parameters, experiment.report, vagary.stats
local domain, names = vagary[p.domain](), { "paper", table.unpack(p.variants) }

-- Each study has a stream of its own, which does not depend on what else is compared.
local rows = vagary.runs(p.seeds * #names, function(i)
  local name, seed = names[(i - 1) % #names + 1], (i - 1) // #names + 1
  local options = { domain = domain, seed = experiment.rng:split(name, seed) }
  for _, key in ipairs { "iterations", "runs", "generations", "population", "epochs" } do
    options[key] = p[key]
  end
  for key, value in pairs(VARIANTS[name]) do
    options[key] = value
  end
  local loop = vagary.delenox(options):run()
  local row, ships = loop:summary(), loop:artifacts()
  row.variant, row.seed, row.shown = name, seed, {}
  for at = 1, seed == 1 and #ships or 0, math.max(1, math.ceil(#ships / 10)) do
    row.shown[#row.shown + 1] = (ships[at].paint or domain.draw)(ships[at])
  end
  return row
end, { name = "study" })
experiment:results(
  { "variant", "seed", "hidden_nodes", "feasible_share", table.unpack(MEASURES) },
  rows
)

local function sample(variant, measure)
  local values = {}
  for i = variant, #rows, #names do
    values[#values + 1] = rows[i][measure] or 0
  end
  return values
end

local summary, series = {}, {}
for v, name in ipairs(names) do
  summary[v] = { name }
  series[v] = { name = name, x = sample(v, MEASURES[1]), y = sample(v, MEASURES[2]) }
  for _, measure in ipairs(MEASURES) do
    local ours, papers = sample(v, measure), sample(1, measure)
    local chance = math.min(stats.welch(ours, papers) * #p.variants * #MEASURES, 1)
    local change = 100 * (stats.mean(ours) / stats.mean(papers) - 1)
    table.insert(
      summary[v],
      { stats.mean(ours), note = ("± %.2g"):format(stats.standard_error(ours)) }
    )
    table.insert(
      summary[v],
      v > 1 and { change, note = ("p = %.2g"):format(chance), strong = chance < 0.05 } or ""
    )
  end
end
report:heading("Variety of the last ships")
report:table(
  { "variant", "pixel diversity", "change, %", "outline variety", "its change, %" },
  summary,
  {
    digits = { ["change, %"] = 1, ["its change, %"] = 1 },
    caption = "Means over the seeds, with standard errors. Each change from the paper's recipe has "
      .. "Welch's p, with Bonferroni's correction for the whole table, and is bold under 0.05.",
  }
)
local axes = { x_label = "Pixel diversity", y_label = "Outline variety", series = series }
report:figure(vagary.plot.scatter(axes), { name = "variety", caption = "A point for each study." })
report:heading("Ships of the first seed")
for v, name in ipairs(names) do
  report:figure(
    vagary.gallery(rows[v].shown, { columns = 10 }),
    { name = name, caption = name, scale = p.domain == "ships" and 1 or 2 }
  )
end
