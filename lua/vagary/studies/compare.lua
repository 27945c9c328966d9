local check = require "vagary.util.check"
local cluster = require "vagary.studies.cluster"
local curves = require "vagary.studies.study.curves"
local distances = require "vagary.distance.distances"
local diversity = require "vagary.distance.diversity"
local feature_map = require "vagary.search.feature_map"
local format = require "vagary.util.format"
local gallery = require "vagary.output.gallery"
local lazy = require "vagary.util.lazy"
local method_names = require "vagary.studies.method_names"
local pictures = require "vagary.output.pictures"
local plot = require "vagary.output.plot"
local progress = require "vagary.util.progress"
local search = require "vagary.search"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

--- A fair comparison of methods on any domain that has `metrics` and `input`.
local compare = {}

lazy.fields(compare, { qd = "vagary.studies.qd", variety = "vagary.studies.variety" })

---@class vagary.compare.Task
---@field domain vagary.Domain
---@field features table[] two metrics for the methods to spread over, each `{ name, low, high }`
---@field unseen table[] two more, which only the judging uses
---@field objective string the metric to maximise, which is never negative
---@field labels? table<string, string> what the report calls each metric, in place of its name
local TASK = {
  domain = { "table", required = true },
  features = { "table", required = true, each = { "table" } },
  unseen = { "table", required = true, each = { "table" } },
  objective = { "string", required = true },
  labels = { "table" },
}

-- Each measure, with its heading.
local MEASURES = {
  { "coverage", "Coverage" },
  { "qd_score", "Total quality (QD-score)" },
  { "best", "Best" },
  { "diversity", "Diversity" },
  { "unseen_coverage", "Unseen coverage" },
  { "pixel_diversity", "Pixel diversity" },
  { "feasible_share", "Valid share" },
}

--- The columns of `compare.rows`: for each measure its mean, its standard error, and the corrected
--- p of Welch's test against the domain's leading method.
---@type string[]
compare.columns = { "domain", "method" }
for _, measure in ipairs(MEASURES) do
  compare.columns =
    tables.join { compare.columns, { measure[1], measure[1] .. "_se", measure[1] .. "_p" } }
end

local SHOWN = 12 -- artifacts drawn from a run
local MOST_CLUSTERED = 400 -- of the artifacts from which those are chosen
local SAMPLES, GRID, UNIT = 20, { 20, 20 }, { { 0, 1 }, { 0, 1 } }

--- Features that run from 0 to 1 over each metric's stated range.
---@param metrics table<string, function>
---@param ranges table[]
---@return fun(artifact: any): number[]
local function scaled(metrics, ranges)
  local measures = tables.map(ranges, function(range)
    return metrics[check.value(range[1], "metric", { "string", choices = tables.keys(metrics) })]
  end)
  return function(artifact)
    return tables.map(ranges, function(range, i)
      return (measures[i](artifact) - range[2]) / (range[3] - range[2])
    end)
  end
end

---@class vagary.compare.Outcome
---@field coverage number the share of a 20 x 20 grid over the features that the run reached
---@field qd_score number the sum over those cells of the best objective
---@field best number the best objective, or 0 if nothing was feasible
---@field diversity number the mean distance in the features between the last feasible individuals
---@field unseen_coverage number as `coverage`, over the unseen metrics
---@field pixel_diversity number the mean share of `input` that differs between those individuals
---@field feasible_share number of all evaluations
---@field curve number[] the coverage after each twentieth of the evaluations
---@field picture? vagary.image of the grid
---@field samples? vagary.image[] of up to 12 typical ones among the last feasible individuals

--- A picture of the central individual of each cluster of similar ones, the largest cluster first.
--- The most different individuals would be the freaks of a run, and say little about the rest.
---@param individuals vagary.Individual[]
---@param inputs any[] the pixels or tiles of each
---@return vagary.image[]
local function samples_of(individuals, inputs)
  local apart = distances(tables.first(inputs, MOST_CLUSTERED), { distance = "hamming" })
  return tables.map(cluster.medoids(apart, SHOWN).medoids, function(i)
    return pictures.of(individuals[i], "vagary.compare.outcome: draw")
  end)
end

--- One run, judged on every feasible individual among its first `evaluations`.
---@param task vagary.compare.Task
---@param options table those of a search, with `evaluations`, and `draw = true` for pictures
---@return vagary.compare.Outcome
function compare.outcome(task, options)
  task = check.options(task, "vagary.compare.outcome: task", TASK)
  options = tables.merge(check.value(options, "options", "table"))
  local budget = check.value(options.evaluations, "evaluations", { "integer", min = 1 })
  local metrics, draw = check.value(task.domain.metrics, "domain.metrics", "table"), options.draw
  local seen = feature_map { cells = GRID, bounds = UNIT }
  local unseen =
    feature_map { cells = GRID, bounds = UNIT, features = scaled(metrics, task.unseen) }
  local curve, feasible, best = {}, 0, 0
  local function record(running)
    local counted = tables.filter(running:newcomers(), function(one)
      return one.id <= budget and one.violation == 0
    end)
    feasible = feasible + #counted
    for _, one in ipairs(counted) do
      best = math.max(best, one.objective)
    end
    seen:add(counted)
    unseen:add(counted)
    for i = #curve + 1, math.min(running.evaluations * SAMPLES // budget, SAMPLES) do
      curve[i] = seen.coverage
    end
    return running.evaluations >= budget
  end
  options.evaluations, options.draw = nil, nil
  -- Even a method that ignores the objective is judged by it, and the outcome counts the feasible.
  local _ <close> = progress.unwarned()
  local last = search(tables.merge(options, {
      domain = task.domain,
      features = scaled(metrics, task.features),
      distance = "euclidean",
      objective = check.value(metrics[task.objective], "the metric " .. task.objective, "function"),
      cells = GRID,
      bounds = UNIT,
      generations = budget,
      on_generation = record,
    }))
    :run()
    :feasible()
  local inputs = tables.map(tables.pluck(last, "artifact"), function(artifact)
    return task.domain.input(artifact)
  end)
  return {
    samples = draw and task.domain.draw and samples_of(last, inputs) or nil,
    coverage = seen.coverage,
    qd_score = seen.qd_score,
    best = best,
    diversity = diversity(tables.pluck(last, "features")),
    unseen_coverage = unseen.coverage,
    pixel_diversity = diversity(inputs, { distance = "hamming" }),
    feasible_share = feasible / budget,
    curve = curve,
    picture = draw and seen:draw { size = 48 } or nil,
  }
end

--- An array of the outcomes of one method on one domain.
---@class vagary.compare.Cell
---@field domain string
---@field method string
---@field [integer] vagary.compare.Outcome

---@param cells vagary.compare.Cell[]
---@param domain string
---@return vagary.compare.Cell[]
local function of_domain(cells, domain)
  return tables.filter(cells, function(cell)
    return cell.domain == domain
  end)
end

--- A row for each cell, with the fields of `compare.columns`.
---@param cells vagary.compare.Cell[]
---@return table[]
function compare.rows(cells)
  check.value(cells, "cells", { "table", each = { "table" } })
  return tables.map(cells, function(cell)
    local row, rivals =
      { domain = cell.domain, method = cell.method }, of_domain(cells, cell.domain)
    for _, name in ipairs(tables.pluck(MEASURES, 1)) do
      local values = tables.pluck(cell, name)
      local leader = values
      for _, rival in ipairs(rivals) do
        local others = tables.pluck(rival, name)
        leader = stats.mean(others) > stats.mean(leader) and others or leader
      end
      local p = stats.welch(values, leader) * math.max(1, #rivals * (#rivals - 1) // 2)
      row[name], row[name .. "_se"] = stats.mean(values), stats.standard_error(values)
      row[name .. "_p"] = p > 1 and 1.0 or p
    end
    return row
  end)
end

---@param report vagary.report
---@param rows table[]
local function add_table(report, rows)
  local columns = tables.join { { "Method" }, tables.pluck(MEASURES, 2) }
  report:table(
    columns,
    tables.map(rows, function(row)
      local line = { method_names.title(row.method) }
      for i, name in ipairs(tables.pluck(MEASURES, 1)) do
        local digits, level = name == "qd_score" and 1 or 3, row[name .. "_p"] >= 0.05
        local note = "± " .. format.fixed(row[name .. "_se"], digits)
        line[i + 1] =
          { format.fixed(row[name], digits), note = note, strong = level, marked = level }
      end
      return line
    end)
  )
end

---@param cells vagary.compare.Cell[]
---@return vagary.plot
local function coverage_plot(cells)
  local shares = tables.map(tables.upto(SAMPLES), function(i)
    return 100 * i / SAMPLES
  end)
  local series = tables.map(cells, function(cell)
    local of_runs = tables.map(cell, function(outcome)
      return { evaluations = shares, coverage = outcome.curve }
    end)
    return curves.series(of_runs, "coverage", method_names.title(cell.method))
  end)
  return plot.lines {
    series = series,
    dashes = true,
    x_label = "Evaluations used (%)",
    y_label = "Coverage",
    width = 800,
    height = 440,
  }
end

local HOW = "Every method gets the same two features, the same objective and the same number of \z
  evaluations. Coverage is the share of a 20 × 20 grid over the features that a run reached with \z
  valid content, and total quality is the sum of the best objective in each of those cells. \z
  Diversity is that of its last valid population. No method optimises the unseen coverage, which \z
  is over two other metrics, or the pixel diversity.\n\nEach figure is a mean with its standard \z
  error. A marked one cannot be told from the best in its column (Welch's t-test at 5%, with \z
  Bonferroni's correction for all pairs)."

local CAPTION = "What the first run of each reached: %s runs right and %s up, and a greener \z
  ground is a better %s."

---@param group vagary.compare.Cell[] of one domain
---@return string
local function title_of(group)
  return (group[1].domain:gsub("^%l", string.upper))
end

--- Samples from each drawn run in turn, since those of one run often share an ancestor.
---@param cell vagary.compare.Cell
---@return vagary.image[]
local function samples_across_runs(cell)
  local samples = {}
  for place = 1, SHOWN do
    for _, outcome in ipairs(cell) do
      samples[#samples + 1] = outcome.samples and outcome.samples[place]
    end
  end
  return tables.first(samples, SHOWN)
end

--- Adds the samples of the method that covers most of a domain, if they were drawn.
---@param report vagary.report
---@param group vagary.compare.Cell[]
local function add_samples(report, group)
  local leader, most = nil, -1
  for _, cell in ipairs(group) do
    local coverage = stats.mean(tables.pluck(cell, "coverage"))
    if cell[1].samples and coverage > most then
      leader, most = cell, coverage
    end
  end
  if leader then
    local samples = samples_across_runs(leader)
    local scale = samples[1] and samples[1].width < 64 and 3 or 1
    local caption = "Typical results of the method with the widest coverage: %s (%s)."
    report:heading(title_of(group))
    report:figure(gallery(samples, { numbered = true, columns = 6, scale = scale }), {
      name = leader.domain .. "-samples",
      caption = caption:format(method_names.title(leader.method), leader.method),
    })
  end
end

--- Adds the table, the curves and the grids of a domain.
---@param report vagary.report
---@param group vagary.compare.Cell[]
---@param task vagary.compare.Task
local function add_comparison(report, group, task)
  local function label(metric)
    return task.labels and task.labels[metric] or metric
  end
  local domain, objective = group[1].domain, label(task.objective)
  local x, y = label(task.features[1][1]), label(task.features[2][1])
  local metrics = "The features are %s and %s, the objective is %s, and the unseen metrics are \z
    %s and %s."
  report:heading(title_of(group) .. ", by method")
  report:text(metrics:format(x, y, objective, label(task.unseen[1][1]), label(task.unseen[2][1])))
  add_table(report, compare.rows(group))
  report:figure(coverage_plot(group), { name = domain .. "-coverage" })
  local drawn = tables.filter(group, function(cell)
    return cell[1].picture
  end)
  report:figure(tables.pluck(tables.pluck(drawn, 1), "picture"), {
    name = domain .. "-cells",
    labels = tables.map(tables.pluck(drawn, "method"), method_names.title),
    scale = 0.3,
    caption = CAPTION:format(x, y, objective),
  })
end

--- Adds to a report some content of each domain, and then a comparison of the methods on each.
---@param report vagary.report
---@param cells vagary.compare.Cell[]
---@param tasks table<string, vagary.compare.Task> by the name of the domain
function compare.report(report, cells, tasks)
  check.value(report, "report", "vagary.report")
  local groups = tables.map(tables.distinct(tables.pluck(cells, "domain")), function(domain)
    return of_domain(cells, domain)
  end)
  for _, group in ipairs(groups) do
    add_samples(report, group)
  end
  report:heading("What is compared"):text(HOW)
  method_names.add_key(report, tables.distinct(tables.pluck(cells, "method")))
  for _, group in ipairs(groups) do
    add_comparison(report, group, tasks[group[1].domain])
  end
end

return compare
