-- The page of the quality-diversity benchmark.
local cell_plots = require "vagary.output.plot.cells"
local cells = require "vagary.search.feature_map.cells"
local curves = require "vagary.studies.study.curves"
local format = require "vagary.util.format"
local image = require "vagary.output.image"
local methods = require "vagary.studies.qd.methods"
local plot = require "vagary.output.plot"
local problems = require "vagary.studies.qd.problems"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

local reporting = {}

local SIDE, CURVES_IN_A_PLOT = 200, 6

--- A map of two features, with the first running right and the second up.
---@param map vagary.FeatureMap
---@param bounds number[][]
---@param shades number[] the objectives at the ends of the colours
---@return vagary.image
function reporting.picture(map, bounds, shades)
  local colors, elites, numbers = {}, map:elites()
  for i, cell in ipairs(numbers) do
    colors[cell] = cell_plots.color_at((elites[i].objective - shades[1]) / (shades[2] - shades[1]))
  end
  local function feature_at(pixel, range)
    return range[1] + (pixel - 0.5) / SIDE * (range[2] - range[1])
  end
  local picture = image.new(SIDE, SIDE, "#e4e7ec")
  for y = 1, SIDE do
    local points = tables.map(tables.upto(SIDE), function(x)
      return { feature_at(x, bounds[1]), feature_at(y, bounds[2]) }
    end)
    for x, cell in ipairs(cells.locate(map._cells, points)) do
      if colors[cell] then
        picture:fill(x, SIDE + 1 - y, 1, 1, colors[cell])
      end
    end
  end
  return picture
end

--- The runs of one method on one problem.
---@class vagary.qd.Runs
---@field method vagary.qd.Method
---@field [integer] vagary.qd.Outcome

---@param outcomes vagary.qd.Outcome[]
---@param problem vagary.qd.Problem
---@return vagary.qd.Runs[]
local function runs_on(outcomes, problem)
  local all = {}
  for _, method in ipairs(methods) do
    local runs = tables.filter(outcomes, function(outcome)
      return outcome.problem == problem.name and outcome.method == method.name
    end)
    runs.method = method
    all[#all + 1] = runs[1] and runs or nil
  end
  return all
end

--- Some items, in arrays of at most `size`.
---@generic T
---@param items T[]
---@param size integer
---@return T[][]
local function in_groups(items, size)
  local groups = {}
  for first = 1, #items, size do
    table.insert(groups, table.move(items, first, math.min(first + size - 1, #items), 1, {}))
  end
  return groups
end

---@param report vagary.report
---@param problem vagary.qd.Problem
---@param all vagary.qd.Runs[]
local function add_maps(report, problem, all)
  local drawn = tables.filter(all, function(runs)
    return runs[1].picture ~= nil
  end)
  local labels = tables.map(drawn, function(runs, i)
    return ("%d. %s"):format(i, runs.method.title)
  end)
  local key = "The map that each method filled, with the first seed. Grey cells are empty. The \z
    objective runs from %g or less, in pale yellow, to %g, in dark blue."
  report:figure(tables.pluck(tables.pluck(drawn, 1), "picture"), {
    name = problem.name,
    labels = labels,
    caption = key:format(table.unpack(problem.shades)),
    scale = 1,
  })
end

--- The mean curve of each method, and a dashed line at any result of others with the same budget.
---@param problem vagary.qd.Problem
---@param group vagary.qd.Runs[]
---@return vagary.plot.Series[]
local function curves_of(problem, group)
  local series = {}
  for color, runs in ipairs(group) do
    local mean = curves.series(tables.pluck(runs, "curve"), "qd_score", runs.method.title)
    table.insert(series, tables.merge(mean, { color = color }))
    for _, reference in ipairs(problem.references) do
      local result = reference.results[runs.method.name]
      if result and reference.evaluations == runs[1].evaluations then
        local ends, level = { 0, reference.evaluations }, { result[1], result[1] }
        table.insert(series, { x = ends, y = level, color = color, dashed = true })
      end
    end
  end
  return series
end

---@param report vagary.report
---@param problem vagary.qd.Problem
---@param all vagary.qd.Runs[]
local function add_curves(report, problem, all)
  local plots = tables.map(in_groups(all, CURVES_IN_A_PLOT), function(group)
    return plot.lines {
      series = curves_of(problem, group),
      x_label = "Evaluations",
      y_label = "QD-score",
    }
  end)
  report:figure(plot.panels { plots = plots, same_y = true, width = 530 * #plots, height = 400 }, {
    name = problem.name .. "-curves",
    caption = "Means over the seeds, with 95% confidence intervals. A dashed line is where the \z
      same method ends in pyribs, with the same budget.",
  })
end

---@param score number
---@param coverage number
---@return table cell
local function result_cell(score, coverage)
  return { format.count(score), note = format.fixed(100 * coverage, 1) .. "%" }
end

---@param report vagary.report
---@param problem vagary.qd.Problem
---@param all vagary.qd.Runs[]
local function add_table(report, problem, all)
  local function heading(source, evaluations)
    return ("%s, %s evaluations"):format(source, format.count(evaluations))
  end
  local columns = { "Method", heading("Vagary", all[1][1].evaluations) }
  for _, reference in ipairs(problem.references) do
    table.insert(columns, heading(reference.source, reference.evaluations))
  end
  local rows = tables.map(all, function(runs)
    local scores = tables.pluck(runs, "qd_score")
    local ours = result_cell(stats.mean(scores), stats.mean(tables.pluck(runs, "coverage")))
    if #runs > 1 then
      ours[1] = ours[1] .. " ± " .. format.count(stats.standard_error(scores))
    end
    local row = { { runs.method.title, note = runs.method.name }, ours }
    for _, reference in ipairs(problem.references) do
      local result = reference.results[runs.method.name]
      table.insert(row, result and result_cell(result[1], result[2]) or "")
    end
    return row
  end)
  local caption = "The QD-score, with its standard error if there are several seeds; and under it \z
    the share of cells filled."
  report:table(columns, rows, { caption = caption })
end

local HOW = "Each method fills a map of 10,000 cells over two features, and each cell keeps the \z
  best that fell in it. The QD-score is the sum of those objectives, each counted from the least \z
  that is expected: 0 on the sphere, and -1 on the arm. A method that keeps no cells is credited \z
  with everything that it evaluated.\n\nThe published figures are from the documentation of \z
  pyribs. To compare with them, run with problems=sphere evaluations=5400000. Its CMA-ME and its \z
  local competition differ from ours in their rules for parents and restarts."

--- Adds the maps of each problem that has outcomes, and then the scores on each.
---@param report vagary.report
---@param outcomes vagary.qd.Outcome[]
function reporting.add(report, outcomes)
  for _, problem in ipairs(problems) do
    local all = runs_on(outcomes, problem)
    if all[1] then
      report:heading("The " .. problem.name):text(problem.about)
      add_maps(report, problem, all)
    end
  end
  report:heading("How it is measured"):text(HOW)
  for _, problem in ipairs(problems) do
    local all = runs_on(outcomes, problem)
    if all[1] then
      report:heading(("The %s, beside pyribs"):format(problem.name))
      add_table(report, problem, all)
      add_curves(report, problem, all)
    end
  end
end

return reporting
