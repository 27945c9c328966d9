-- vagary.generate on the PCG Benchmark, beside the benchmark's own generators.
local vagary = require "vagary"
local benchmark = vagary.tiles.benchmark

local names, problem_named = {}, {}
for i, problem in ipairs(benchmark.problems) do
  names[i], problem_named[problem.name] = problem.name, problem
end

local experiment = vagary.experiment {
  name = "benchmark",
  title = "The PCG Benchmark",
  summary = "How many valid and mutually diverse maps each generator finds, with equal budgets.",
  parameters = {
    { "problems", { "binary-v0", "zelda-v0", "sokoban-v0" }, "the variants", choices = names },
    { "methods", benchmark.methods, "the generators", choices = benchmark.methods },
    { "runs", 10, "seeds for each method and problem", min = 1, extends = true },
    { "evaluations", 20100, "maps judged in each run", min = 1 },
    { "seconds", 0.0, "a budget in place of that, unless it is 0", min = 0 },
    { "count", 100, "maps asked of generate", min = 1, max = 4096 },
    { "controllability", false, "each map must also meet random controls of its own" },
  },
}
local parameters = experiment.parameters
local is_timed = parameters.seconds > 0

local methods = {}
for _, method in ipairs(parameters.methods) do
  methods[#methods + 1] = not (is_timed and method == "sampling") and method or nil
end
if #methods == 0 then
  experiment:fail("There is nothing to run. Sampling has no budget in seconds.")
  return
end

local study = vagary.study {
  search = {
    evaluations = not is_timed and parameters.evaluations or nil,
    seconds = is_timed and parameters.seconds or nil,
    count = parameters.count,
    controlled = parameters.controllability,
  },
  vary = { problem = parameters.problems, method = methods },
  runs = parameters.runs,
  run = function(options)
    local problem = problem_named[options.problem]
    options.problem = nil
    local row = benchmark.outcome(problem, options)
    row.diverse = #row.maps
    return row
  end,
}

local problems, outcomes = {}, {}
for _, cell in ipairs(study.combinations) do
  if not outcomes[cell.problem] then
    outcomes[cell.problem], problems[#problems + 1] = {}, cell.problem
  end
  outcomes[cell.problem][cell.method] = cell
end

local links = {}
for _, row in ipairs(study.rows) do
  if row.method == "generate" then
    local name, codes = ("%s-%d.json"):format(row.problem, row.run), {}
    for i, map in ipairs(row.maps) do
      codes[i] = benchmark.codes(map)
    end
    vagary.export(codes, experiment:path("maps/" .. name))
    if row.run == 1 then -- the report numbers these maps in the file's order
      table.insert(links, { "maps/" .. name, "Maps of " .. row.problem })
    end
    if row.controls then
      vagary.export(row.controls, experiment:path("controls/" .. name))
    end
  end
end
experiment:results({ "problem", "method", "run", "valid", "diverse" }, study.rows)
table.insert(links, { "results.csv", "Results of every run" })
experiment.report:links(links)
benchmark.report(experiment.report, problems, outcomes)
