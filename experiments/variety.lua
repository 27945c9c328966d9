-- vagary.generate with its defaults, beside random sampling and other methods.
local vagary = require "vagary"
local variety = vagary.compare.variety

local names, problem_named = {}, {}
for i, problem in ipairs(variety.problems) do
  names[i], problem_named[problem.name] = problem.name, problem
end

local experiment = vagary.experiment {
  name = "variety",
  title = "How varied are the results?",
  summary = "vagary.generate beside random sampling and other methods, with equal evaluations.",
  parameters = {
    { "problems", names, "the problems to try", choices = names },
    { "runs", 10, "seeds for each method and problem", min = 1, extends = true },
    { "evaluations", 10000, "genomes judged in each run", min = 1, max = 1000000 },
    { "count", 20, "results asked for", min = 2, max = 4096 },
  },
}
local parameters = experiment.parameters

local domains = {}
for _, name in ipairs(parameters.problems) do
  domains[name] = problem_named[name].domain()
end

local cells = vagary.study({
  vary = { problem = parameters.problems, method = variety.methods },
  runs = parameters.runs,
  run = function(options, run)
    local problem = problem_named[options.problem]
    return variety.outcome(domains[problem.name], {
      method = options.method,
      count = parameters.count,
      evaluations = math.ceil(parameters.evaluations / (problem.cost or 1)),
      exist = problem.exist,
      apart = problem.apart,
      region = problem.region,
      seed = options.seed,
      draw = run == 1,
    })
  end,
}).combinations
for _, cell in ipairs(cells) do
  cell.problem = problem_named[cell.problem]
end
experiment:results(variety.columns, variety.rows(cells))

local links = {}
for _, cell in ipairs(cells) do
  if cell.method == "generate" and cell[1].picture then
    local path = ("sheets/%s.png"):format(cell.problem.name)
    experiment:save(path, cell[1].picture)
    table.insert(links, { path, "Generated " .. cell.problem.name })
  end
end
table.insert(links, { "results.csv", "Results" })
experiment.report:links(links)
variety.report(experiment.report, cells)
