local check = require "vagary.util.check"
local format = require "vagary.util.format"
local gallery = require "vagary.output.gallery"
local generate = require "vagary.search.generate"
local method_names = require "vagary.studies.method_names"
local novelty = require "vagary.distance.novelty"
local pick = require "vagary.search.pick"
local plot = require "vagary.output.plot"
local problems = require "vagary.studies.variety.problems"
local progress = require "vagary.util.progress"
local rivals = require "vagary.studies.variety.rivals"
local search = require "vagary.search"
local space = require "vagary.distance.space"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

--- The benchmark of `vagary.generate`: how far apart its results are, beside what can be picked
--- from random sampling and from other methods at equal evaluations.
local variety = {}

--- The problems, each with a `name` and a function `domain` that makes its domain.
---@type vagary.variety.Problem[]
variety.problems = problems

--- `generate`, and then its rivals.
---@type string[]
variety.methods = { "generate", "random", "fins", "map_elites", "climbers", "walkers", "plain_ga" }

--- The columns of `variety.rows`. For each measure they give the mean and its standard error, and
--- for a rival the p of Welch's test against `generate`.
---@type string[]
variety.columns = { "problem", "method", "found" }

-- Only problems whose valid regions are separate have the last.
local MEASURES = { "least", "mean", "regions" }
local HEADINGS = {
  least = "The least nearest distance",
  mean = "The mean nearest distance",
  regions = "The regions reached",
}
for _, measure in ipairs(MEASURES) do
  variety.columns = tables.join { variety.columns, { measure, measure .. "_se", measure .. "_p" } }
end

local LEVEL = 0.05

---@class vagary.variety.Options
---@field method string one of `variety.methods`
---@field count? integer 20
---@field evaluations? integer 10,000
---@field exist? integer how many valid things there are, if fewer than `count`
---@field apart? number how far apart the results must be
---@field region? fun(artifact: any): any which of the separate valid regions holds an artifact
---@field seed? integer|vagary.rng
---@field draw? boolean whether to make a picture
local RULES = {
  method = { "string", required = true, choices = variety.methods },
  count = { "integer", default = 20, min = 2, max = 4096 },
  evaluations = { "integer", default = 10000, min = 1, max = 1 << 22 },
  exist = { "integer", min = 2 },
  apart = { "number", min = 0 },
  region = { "function" },
  seed = { "any" },
  draw = { "boolean" },
}

--- Every feasible individual that a rival evaluates. That is more than its search would have kept.
---@param shared vagary.SearchOptions
---@param method string
---@param apart? number
---@return vagary.Individual[]
local function all_found_by(shared, method, apart)
  local found = {}
  local options = tables.merge(shared, { method = method, boost = true })
  if rivals[method] then
    options.method, options.k, options.mutation = rivals[method](shared.domain, apart), 1, 1
  end
  function options.on_generation(running)
    for _, one in ipairs(running:newcomers()) do
      found[#found + 1] = one.violation == 0 and one or nil
    end
  end
  search.new(options):run()
  return found
end

---@class vagary.variety.Outcome
---@field found integer the results
---@field least number the least distance from a result to its nearest other; 0 if any is missing
---@field mean number the mean of those distances, in which a missing result counts as 0
---@field regions? integer how many regions hold a result, given `region`
---@field picture? vagary.image of the results, if the domain can draw them
---@field points? number[][] their features, if those are two numbers

--- One run of one method on a domain. Any objective of the domain is left out.
---@param domain vagary.Domain
---@param options vagary.variety.Options
---@return vagary.variety.Outcome
function variety.outcome(domain, options)
  options = check.options(options, "vagary.compare.variety.outcome", RULES)
  local shared = { domain = domain, evaluations = options.evaluations, seed = options.seed }
  shared.objective, shared.count = false, options.count
  local _ <close> = progress.unwarned() -- the outcome counts the results
  local distance = domain.distance or "euclidean"
  local results
  if options.method == "generate" then
    shared._by_looks = false -- the results are measured by the domain's distance
    results = generate(tables.merge(shared, { apart = options.apart }))
  else
    local found = all_found_by(shared, options.method, options.apart)
    results = pick(found, options.count, { distance = distance, apart = options.apart })
  end

  local points =
    space.points(results, { distance = distance, algorithm = { name = options.method } })
  local wanted = math.min(options.count, options.exist or options.count)
  local outcome = { found = #results, least = #results >= wanted and math.huge or 0, mean = 0 }
  for _, nearest in ipairs(novelty(points, { k = 1, distance = distance })) do
    outcome.least, outcome.mean = math.min(outcome.least, nearest), outcome.mean + nearest / wanted
  end
  if options.region then
    outcome.regions = #tables.distinct(tables.map(results, function(one)
      return (options.region(one.artifact))
    end))
  end
  if options.draw and results[1] and domain.draw then
    outcome.picture = gallery(results, { numbered = true })
  elseif options.draw and results[1] and results[1].features and #results[1].features == 2 then
    outcome.points = tables.pluck(results, "features")
  end
  return outcome
end

--- An array of the outcomes of one method on one problem.
---@class vagary.variety.Cell
---@field problem vagary.variety.Problem
---@field method string
---@field [integer] vagary.variety.Outcome

--- The cells of each problem, in their order.
---@param cells vagary.variety.Cell[]
---@return vagary.variety.Cell[][]
local function by_problem(cells)
  check.value(cells, "cells", { "table", each = { "table" } })
  return tables.map(tables.distinct(tables.pluck(cells, "problem")), function(problem)
    return tables.filter(cells, function(cell)
      return cell.problem == problem
    end)
  end)
end

--- A measure's values, rounded so that equal sets of results give equal values in any order.
---@param cell vagary.variety.Cell
---@param measure string
---@return number[]
local function values_of(cell, measure)
  return tables.map(cell, function(outcome)
    return math.floor(outcome[measure] * 1e9 + 0.5) / 1e9
  end)
end

--- The rows of one problem.
---@param group vagary.variety.Cell[] the first is that of `generate`
---@return table[]
local function rows_of(group)
  return tables.map(group, function(cell, place)
    local row = { problem = cell.problem.name, method = cell.method }
    row.found = stats.mean(tables.pluck(cell, "found"))
    for _, measure in ipairs(MEASURES) do
      if cell[1][measure] then
        local values = values_of(cell, measure)
        row[measure], row[measure .. "_se"] = stats.mean(values), stats.standard_error(values)
        row[measure .. "_p"] = place > 1 and stats.welch(values, values_of(group[1], measure))
          or nil
      end
    end
    return row
  end)
end

--- A row for each cell, with the fields of `variety.columns`.
---@param cells vagary.variety.Cell[] for each problem, `generate` first
---@return table[]
function variety.rows(cells)
  return tables.join(tables.map(by_problem(cells), rows_of))
end

--- How `generate` stands against the best of its rivals.
---@param rows table[] of one problem
---@param measure string
---@return "better"|"level"|"worse" verdict
---@return string change such as "+12%"
local function verdict_of(rows, measure)
  local best = rows[2]
  for place = 3, #rows do
    best = rows[place][measure] > best[measure] and rows[place] or best
  end
  local ours, theirs = rows[1][measure], best[measure]
  local change = theirs > 0 and format.as("%+.1f", 100 * (ours / theirs - 1)) .. "%" or ""
  local is_significant = best[measure .. "_p"] < LEVEL
  if not is_significant then
    return "level", change
  end
  return ours > theirs and "better" or "worse", change
end

--- Adds the table of one measure, and a count of its verdicts.
---@param report vagary.report
---@param groups vagary.variety.Cell[][]
---@param measure string
local function add_table(report, groups, measure)
  groups = tables.filter(groups, function(group)
    return group[1][1][measure]
  end)
  if #groups == 0 then
    return
  end
  local digits = measure == "regions" and 1 or 3
  local counts = { better = 0, level = 0, worse = 0 }
  local lines = tables.map(groups, function(group)
    local rows, problem = rows_of(group), group[1].problem
    local line = { { problem.name, note = problem.about }, problem.tuned and "yes" or "no" }
    for _, row in ipairs(rows) do
      local note = "± " .. format.fixed(row[measure .. "_se"], digits)
      table.insert(line, { format.fixed(row[measure], digits), note = note })
    end
    local verdict, change = verdict_of(rows, measure)
    counts[verdict] = counts[verdict] + 1
    table.insert(line, { verdict, note = change, strong = true, marked = verdict == "better" })
    return line
  end)
  local methods = tables.map(tables.pluck(groups[1], "method"), method_names.title)
  local summary = "Beside the best rival, generate is better on %d, level on %d and worse on %d."
  report
    :heading(HEADINGS[measure])
    :text(summary:format(counts.better, counts.level, counts.worse))
    :table(tables.join { { "Problem", "Tuned on" }, methods, { "Beside the best rival" } }, lines)
end

--- Adds the results of each method's first run on a problem, if they can be drawn.
---@param report vagary.report
---@param group vagary.variety.Cell[]
local function add_pictures(report, group)
  local pictures, labels = {}, {}
  for _, cell in ipairs(group) do
    local picture, points = cell[1].picture, cell[1].points
    if points then
      local series = { x = tables.pluck(points, 1), y = tables.pluck(points, 2) }
      picture = plot.scatter { series = { series }, width = 260, height = 260 }
    end
    if picture then
      table.insert(pictures, picture)
      table.insert(labels, method_names.title(cell.method))
    end
  end
  if pictures[1] then
    local problem = group[1].problem
    local caption = ("The first seed's results on %s (%s)."):format(problem.name, problem.about)
    report:figure(pictures, { name = problem.name, labels = labels, caption = caption })
  end
end

local HOW = "Every method judges the same number of genomes. generate has its defaults. Each \z
  rival is followed by vagary.pick over everything valid that it saw.\n\nA result's nearest \z
  distance is that to the nearest other result, and a missing result counts as 0. Each figure is \z
  a mean over the seeds, with its standard error. The verdict is Welch's t-test at 5% against the \z
  rival with the best mean."

--- Adds the pictures and then the tables to a report.
---@param report vagary.report
---@param cells vagary.variety.Cell[] for each problem, `generate` and at least one rival
function variety.report(report, cells)
  check.value(report, "report", "vagary.report")
  local groups = by_problem(cells)
  local plotted = {}
  for _, group in ipairs(groups) do
    if group[1][1].picture then
      report:heading((group[1].problem.name:gsub("^%l", string.upper)))
      add_pictures(report, group)
    elseif group[1][1].points then
      table.insert(plotted, group)
    end
  end
  if plotted[1] then
    report:heading("Pairs of numbers")
  end
  for _, group in ipairs(plotted) do
    add_pictures(report, group)
  end
  report:heading("What is compared"):text(HOW)
  method_names.add_key(report, tables.distinct(tables.pluck(cells, "method")))
  for _, measure in ipairs(MEASURES) do
    add_table(report, groups, measure)
  end
end

return variety
