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
local p, report = experiment.parameters, experiment.report
local domain = p.domain == "caves" and vagary.tiles { layout = "caves" } or vagary[p.domain]()
local names = { "paper", table.unpack(p.variants) }
table.move(p.baselines, 1, #p.baselines, #names + 1, names)
for _, name in ipairs(names) do
  if name == "sturdy" and not domain.sturdy then
    experiment:fail("variants=sturdy is for domain=hulls")
  end
end

local study = vagary.study {
  search = {
    domain = domain,
    iterations = p.iterations,
    runs = p.runs,
    generations = p.generations,
    population = p.population,
    epochs = p.epochs,
  },
  vary = { variant = names },
  runs = p.seeds,
  run = function(options, seed)
    for key, value in pairs(RECIPES[options.variant][2]) do
      options[key] = value
    end
    options.variant = nil
    local loop = vagary.delenox(options):run()
    local row, ships = loop:summary(), loop:artifacts()
    row.seed, row.shown, row.variety = seed, {}, loop:variety()
    for at = 1, seed == 1 and #ships or 0, math.max(1, math.ceil(#ships / 10)) do
      row.shown[#row.shown + 1] = (ships[at].paint or domain.draw)(ships[at])
    end
    return row
  end,
}

local of_variants, of_baselines = {}, {}
for _, row in ipairs(study.rows) do
  table.insert(RECIPES[row.variant][2].baseline and of_baselines or of_variants, row)
end
local columns = { "variant", "seed", "hidden_nodes", "feasible_share", table.unpack(MEASURES) }
experiment:results(columns, of_variants)
experiment:save("baselines.csv", vagary.csv.encode(columns, of_baselines))

report:heading("Ships of the first seed")
local series = {}
for v, rows in ipairs(study.combinations) do
  local name, is_small = rows.variant, p.domain == "hulls" or p.domain == "sprites"
  local sheet = { columns = p.domain == "caves" and 5 or 10, numbered = true }
  sheet.scale = is_small and 2 or 1
  local caption = ("%s (%s)"):format(RECIPES[name][1], name)
  report:figure(vagary.gallery(rows[1].shown, sheet), { name = name, caption = caption, scale = 1 })
  series[v] = { name = name, items = rows, x = MEASURES[1], y = MEASURES[2] }
end

report:heading("Variety of the last ships"):table(study:table(table.unpack(MEASURES)))
for _, measure in ipairs(MEASURES) do
  report:table(study:tests(measure, { against = "paper" }))
end
report:links { { "results.csv", "Every study of a variant" }, { "baselines.csv", "Of a baseline" } }
local axes = { x_label = "Pixel diversity", y_label = "Outline variety", series = series }
report:figure(vagary.plot.scatter(axes), { name = "variety", caption = "A point for each study." })
