-- Every method of search on the two standard problems of quality-diversity, beside pyribs.
local vagary = require "vagary"
local qd = vagary.compare.qd

local experiment = vagary.experiment {
  name = "qd",
  title = "The sphere and the arm",
  summary = "How well each method fills a map with good solutions, beside published figures.",
  parameters = {
    { "problems", qd.problems, "the problems to try", choices = qd.problems },
    { "methods", qd.methods, "the methods", choices = qd.methods },
    { "runs", 1, "seeds for each method and problem", min = 1, extends = true },
    { "evaluations", 0, "for each run; 0 is 135000 on the sphere and 105000 on the arm", min = 0 },
  },
}
local parameters = experiment.parameters

local outcomes = vagary.study({
  search = { evaluations = parameters.evaluations > 0 and parameters.evaluations or nil },
  vary = { problem = parameters.problems, method = parameters.methods },
  runs = parameters.runs,
  run = function(options, run)
    options.draw = run == 1
    return qd.outcome(options)
  end,
}).rows

experiment:results({ "problem", "method", "run", "evaluations", "qd_score", "coverage" }, outcomes)
experiment.report:links { { "results.csv", "Results of every run" } }
qd.report(experiment.report, outcomes)
