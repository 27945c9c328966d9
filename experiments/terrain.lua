-- Sentient World (Liapis, Yannakakis and Togelius 2013). With sketch=FILE it refines that sketch;
-- without, it repeats the paper's study.
local vagary = require "vagary"

local TEMPLATES = { "L1", "L2", "I1", "I2", "S1", "S2" }

local experiment = vagary.experiment {
  name = "terrain",
  title = "Sentient World",
  summary = "Refine a rough sketch of terrain into heightmaps, or repeat the paper's study.",
  parameters = {
    { "sketch", nil, "a square of zone digits and ? wildcards, or a small PNG", type = "path" },
    { "size", 257, "with a sketch: pixels a side of the heightmaps", min = 1, max = 8193 },
    { "trainer", "fast", "backprop is the paper's", choices = { "fast", "backprop" } },
    { "epochs", 100000, "the most epochs of backprop", min = 1 },
    { "runs", 20, "without a sketch: runs of each cell of the study", min = 1, extends = true },
    { "templates", TEMPLATES, "without a sketch: those to study", choices = TEMPLATES },
  },
}
local p, report, terrain = experiment.parameters, experiment.report, vagary.terrain

---@param path string
local function refine_one(path)
  local sketch, problem = terrain.read(path)
  if not sketch or sketch.level == 4 then
    return experiment:fail(problem or path .. ": level 4 is the finest, so it cannot be refined")
  end
  local made = experiment:once("refinement", function()
    return terrain.refine(sketch, { trainer = p.trainer, epochs = p.epochs, seed = experiment.rng })
  end)
  local rows, pictures, labels = {}, {}, {}
  for i, candidate in ipairs(made.candidates) do
    local heights, stem = candidate:finish(p.size), "candidates/" .. i
    experiment:save(stem .. ".txt", candidate.map):save(stem .. ".png", heights:draw())
    experiment:save(stem .. "-height.png", heights):save(stem .. "-height.raw", heights)
    rows[i] = { i, candidate.map.level, sketch.painted, candidate.missed, candidate.network.hidden }
    pictures[i], labels[i] = candidate:draw(), ("%d: %d tiles missed"):format(i, candidate.missed)
  end
  experiment:results({ "candidate", "level", "painted", "missed", "nodes" }, rows)
  experiment:keep("candidates", made.candidates)
  report:figure(terrain.study.strip(made), { name = "overview", caption = tostring(made) .. "." })
  report:figure(pictures, { name = "candidate", labels = labels, scale = 1 })
  report:text("The folder candidates holds each one's tiles, picture, and heights as PNG and RAW.")
end

local function study()
  local cells = 2 * #p.templates
  local function run(i)
    local template, novelty = p.templates[(i - 1) % cells // 2 + 1], i % 2 == 0
    local number = (i - 1) // cells + 1
    local seed = experiment.rng:split(template, tostring(novelty), number)
    local options = { trainer = p.trainer, epochs = p.epochs, novelty = novelty, seed = seed }
    local made = terrain.refine(terrain.templates[template], options)
    local trial = { template = template, novelty = novelty, run = number, seconds = made.seconds }
    trial.distance, trial.matched, trial.shown = made.distance, made.matched, #made.candidates
    return trial, made
  end
  local trials = vagary.runs(p.runs * cells, function(i)
    return (run(i))
  end, { name = "refinements" })
  experiment:results({ "template", "novelty", "run", "distance", "matched", "shown" }, trials)
  terrain.study.report(report:heading("Table 1, with the " .. p.trainer .. " trainer"), trials)

  report:heading("Figure 7: the run of each cell whose maps lie furthest apart")
  local shown = {}
  for cell = 1, cells do
    local best = cell
    for i = cell, #trials, cells do
      best = trials[i].distance > trials[best].distance and i or best
    end
    local trial, made = run(best)
    local name = trial.template .. (trial.novelty and " with novelty search" or " alone")
    report:figure(
      terrain.study.strip(made),
      { name = name, caption = ("%s: %s."):format(name, made) }
    )
    table.move(made.candidates, 1, #made.candidates, #shown + 1, shown)
  end
  experiment:keep("candidates", shown)
end

if p.sketch then
  refine_one(p.sketch)
else
  study()
end
