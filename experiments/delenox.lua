-- The study in "Transforming Exploratory Creativity with DeLeNoX" (Liapis et al. 2013).
local vagary = require "vagary"

local METHODS = { "fins", "fi2ns", "mcns", "map_elites", "dominated_novelty", "local_competition" }

local experiment = vagary.experiment {
  name = "delenox",
  title = "DeLeNoX",
  summary = "Spaceships from novelty search, on features that an autoencoder learns from them.",
  parameters = {
    {
      "mode",
      "transforming",
      "whether to retrain",
      choices = { "transforming", "static", "both" },
    },
    { "iterations", 6, "explorations, each followed by a training", min = 1, extends = true },
    { "runs", 100, "searches in each exploration", min = 1, max = 100000 },
    { "generations", 50, "of each search", min = 0 },
    { "population", 200, "of each search", min = 1, max = 1000000 },
    { "keep", 10, "the fittest ships kept from each search", min = 1, max = 100000 },
    { "k", 20, "neighbours that count towards novelty", min = 1, max = 1000000 },
    { "l", 5, "ships archived in each generation", min = 0 },
    { "epochs", 1000, "of each training", min = 1 },
    { "features", 64, "that the first encoder learns", min = 1, max = 4096 },
    { "corruption", 0.1, "the chance that training clears a pixel", min = 0, max = 1 },
    { "domain", "hulls", "what to make", choices = { "hulls", "sprites", "ships" } },
    { "boost", nil, "let the feasible breed more; on, except for hulls", type = "boolean" },
    { "preset", "paper", "gives the defaults of what follows", choices = { "paper", "varied" } },
    { "method", nil, "of the searches; fins in the paper", choices = METHODS },
    { "cells", 400, "for map_elites", min = 1, max = 100000 },
    { "layers", {}, "sizes of layers before the features", type = "integer", min = 1, max = 4096 },
    { "growth", nil, "factor on the features per iteration", type = "number", min = 0.1, max = 10 },
    { "temperature", nil, "over 1, softens the features", type = "number", min = 0.01, max = 1000 },
    { "memory", {}, "what outlasts an iteration", choices = { "training", "archives", "sets" } },
  },
}
local p, report = experiment.parameters, experiment.report
local domain = vagary[p.domain]()
if #p.layers > 15 then
  experiment:fail("layers: expected at most 15 sizes")
end

-- Both modes start from the same stream, and so share their first encoder and first exploration.
local loops, rows = {}, {}
for i, mode in ipairs(p.mode == "both" and { "transforming", "static" } or { p.mode }) do
  loops[i] = vagary.delenox {
    domain = domain,
    mode = mode,
    seed = experiment.rng:copy(),
    iterations = p.iterations,
    runs = p.runs,
    generations = p.generations,
    population = p.population,
    keep = p.keep,
    epochs = p.epochs,
    features = p.features,
    corruption = p.corruption,
    preset = p.preset,
    method = p.method,
    objective = (p.method == "dominated_novelty" or p.method == "local_competition") and "outline"
      or nil,
    search = { k = p.k, l = p.l, cells = p.cells, boost = p.boost },
    layers = p.layers[1] and p.layers,
    growth = p.growth,
    temperature = p.temperature,
    memory = p.memory[1] and p.memory,
  }
  experiment:keep(mode, loops[i]:run().history)
  for iteration = 1, p.iterations do
    rows[#rows + 1] = loops[i]:summary(iteration)
  end
end
local columns = { "mode", "iteration", "hidden_nodes", "feasible_share", "pixel_diversity" }
experiment:results(columns, rows)
experiment
  :keep("genomes", loops[1].history[p.iterations + 1].genomes)
  :keep("encoder", loops[1].encoder)

local ships = loops[1]:artifacts()
if #ships == 0 then
  experiment:fail("no search ended with a feasible ship; raise population or generations")
end
local paint, names, shown = ships[1].paint or domain.draw, {}, {}
for i, ship in ipairs(ships) do
  names[i] = ("%04d.png"):format(i)
  experiment:save("ships/" .. names[i], domain.draw(ship))
end
for i = #ships + 1, p.runs * p.keep do -- left by an iteration that --resume has gone past
  os.remove(experiment:path(("ships/%04d.png"):format(i)))
end
experiment:save("sheet.png", vagary.atlas(ships, { names = names }))
if ships[1].paint then
  experiment:save("painted.png", vagary.atlas(ships, { names = names, draw = paint }))
end

for i = 1, math.min(#ships, 60) do
  shown[i] = ships[(i - 1) * #ships // math.min(#ships, 60) + 1]
end
report:heading("The ships"):figure(vagary.gallery(shown, { columns = 10, draw = paint }), {
  name = "showcase",
  scale = p.domain == "ships" and 1 or 2,
  caption = ("%d of the last iteration's %d, taken at even steps."):format(#shown, #ships),
})
local figures = vagary.delenox.figures
figures.report(report, loops, { draw = paint })
report:heading("Variety, without an encoder")
local trends = { figures.trend(loops, "pixel_diversity"), figures.trend(loops, "outline_variety") }
report:figure(trends, { name = "variety" })
columns[#columns + 1] = "outline_variety"
report:table(columns, rows)
