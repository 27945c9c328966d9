-- DeLeNoX's variants and baselines beside the paper's recipe, by measures that need no encoder.
local vagary = require "vagary"

-- Each recipe's name in words, and its options.
local RECIPES = {
  paper = { "The paper's recipe", {} },
  static = { "One encoder throughout", { mode = "static" } },
  stacked = { "An encoder of two layers", { layers = { 128 } } },
  growing = { "More features each time", { growth = 1.26 } },
  soft = { "Softer features", { temperature = 8 } },
  training_memory = { "Training on every set so far", { memory = { "training" } } },
  archive_memory = { "Archives that are kept", { memory = { "archives" } } },
  set_memory = { "Earlier sets in every archive", { memory = { "sets" } } },
  map_elites = { "The best of each cell", { method = "map_elites", search = { cells = 400 } } },
  dominated_novelty = {
    "Dominated novelty",
    { method = "dominated_novelty", objective = "outline" },
  },
  local_competition = {
    "Local competition",
    { method = "local_competition", objective = "outline" },
  },
  varied = { "The varied preset", { preset = "varied" } },
  sturdy = { "The sturdy preset", { preset = "sturdy" } },
  diverse = { "The diverse preset", { preset = "diverse" } },
  untrained = { "Baseline: an untrained encoder", { baseline = "untrained" } },
  pixels = { "Baseline: raw pixels", { baseline = "pixels" } },
  looks = { "Baseline: looks, with no encoder", { baseline = "looks" } },
  drift = { "Baseline: drift, with no novelty", { baseline = "drift" } },
  random = { "Baseline: the first, random set", { baseline = "drift", iterations = 0 } },
  diverse_untrained = {
    "Baseline: the diverse preset, untrained",
    { preset = "diverse", baseline = "untrained" },
  },
}
local VARIANTS = {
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
local BASELINES = { "untrained", "pixels", "drift", "random" }
local MEASURES = { "pixel_diversity", "outline_variety", "variety" }

local experiment = vagary.experiment {
  name = "variants",
  title = "Variants of DeLeNoX",
  summary = "Which changes to the paper's recipe make the last ships more varied.",
  parameters = {
    {
      "variants",
      VARIANTS,
      "to compare with the paper's recipe",
      choices = { "sturdy", "diverse", table.unpack(VARIANTS) },
    },
    {
      "baselines",
      BASELINES,
      "which leave the learning out",
      choices = { "looks", "diverse_untrained", table.unpack(BASELINES) },
    },
    { "seeds", 8, "whole studies of each variant", min = 2, max = 10000, extends = true },
    { "iterations", 6, "of each study", min = 1 },
    { "runs", 20, "searches in each iteration", min = 1, max = 100000 },
    { "generations", 50, "of each search", min = 0 },
    { "population", 200, "of each search", min = 1, max = 1000000 },
    { "epochs", 200, "of each training", min = 1 },
    { "domain", "hulls", "what to make", choices = { "hulls", "sprites", "ships", "caves" } },
  },
}
local p, report, stats = experiment.parameters, experiment.report, vagary.stats
local domain = p.domain == "caves" and vagary.tiles { layout = "caves" } or vagary[p.domain]()
local names = { "paper", table.unpack(p.variants) }
table.move(p.baselines, 1, #p.baselines, #names + 1, names)
for _, name in ipairs(names) do
  if name == "sturdy" and not domain.sturdy then
    experiment:fail("variants=sturdy is for domain=hulls")
  end
end

-- Each study has a stream of its own, which does not depend on what else is compared.
local rows = vagary.runs(p.seeds * #names, function(i)
  local name, seed = names[(i - 1) % #names + 1], (i - 1) // #names + 1
  local options = { domain = domain, seed = experiment.rng:split(name, seed) }
  for _, key in ipairs { "iterations", "runs", "generations", "population", "epochs" } do
    options[key] = p[key]
  end
  for key, value in pairs(RECIPES[name][2]) do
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

local of_variants, of_baselines = {}, {}
for _, row in ipairs(rows) do
  table.insert(RECIPES[row.variant][2].baseline and of_baselines or of_variants, row)
end
local columns = { "variant", "seed", "hidden_nodes", "feasible_share", table.unpack(MEASURES) }
experiment:results(columns, of_variants)
experiment:save("baselines.csv", vagary.csv.encode(columns, of_baselines))

report:heading("Ships of the first seed")
for v, name in ipairs(names) do
  local is_small = p.domain == "hulls" or p.domain == "sprites"
  local sheet = { columns = p.domain == "caves" and 5 or 10, numbered = true }
  sheet.scale = is_small and 2 or 1
  local caption = ("%s (%s)"):format(RECIPES[name][1], name)
  report:figure(vagary.gallery(rows[v].shown, sheet), { name = name, caption = caption, scale = 1 })
end

local function sample(variant, measure)
  local values = {}
  for i = variant, #rows, #names do
    values[#values + 1] = rows[i][measure] or 0
  end
  return values
end

local summary, series = {}, {}
for v, name in ipairs(names) do
  summary[v] = { { RECIPES[name][1], note = name } }
  series[v] = { name = name, x = sample(v, MEASURES[1]), y = sample(v, MEASURES[2]) }
  for _, measure in ipairs(MEASURES) do
    local ours, papers = sample(v, measure), sample(1, measure)
    local chance = math.min(stats.welch(ours, papers) * (#names - 1) * #MEASURES, 1)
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
  {
    "Recipe",
    "Pixel diversity",
    "Change, %",
    "Outline variety",
    "Its change, %",
    "By looks",
    "Their change, %",
  },
  summary,
  {
    digits = { ["Change, %"] = 1, ["Its change, %"] = 1, ["Their change, %"] = 1 },
    caption = "Means over the seeds, with standard errors. Each change from the paper's recipe has "
      .. "Welch's p, with Bonferroni's correction for the whole table, and is bold under 0.05.",
  }
)
report:links { { "results.csv", "Every study of a variant" }, { "baselines.csv", "Of a baseline" } }
local axes = { x_label = "Pixel diversity", y_label = "Outline variety", series = series }
report:figure(vagary.plot.scatter(axes), { name = "variety", caption = "A point for each study." })
