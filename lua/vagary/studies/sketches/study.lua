local check = require "vagary.util.check"
local diversity = require "vagary.distance.diversity"
local format = require "vagary.util.format"
local method_names = require "vagary.studies.method_names"
local plot = require "vagary.output.plot"
local published = require "vagary.studies.sketches.published"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

--- The measures, tables and figures of the map-sketch study, for `vagary run sketches` and for
--- scripts that vary it.
local study = {}

--- The columns of the study's results. Those that end in "_se" are standard errors.
---@type string[]
study.columns = published.columns

--- The paper's Tables 1 and 2, as rows with those columns.
---@type vagary.sketches.Row[]
study.published = published.rows

local STRIDE = 5 -- generations between the points of a curve
local SAMPLES = 6 -- maps kept from a run
local LEVEL = 0.05 -- of significance
local MEASURES = { "first_generation", "feasible", "diversity" }

---@param feasible vagary.Individual[]
---@return number
local function diversity_of(feasible)
  return diversity(tables.pluck(feasible, "features"), { distance = "hamming" })
end

--- A search's `measures` for `study.outcome`: the diversity of the feasible maps, every fifth
--- generation. Diversity is the mean share of tiles that differ between two of them.
---@type table<string, fun(search: vagary.Search): number?>
study.measures = {
  diversity = function(search)
    return search.generation % STRIDE == 0 and diversity_of(search:feasible()) or nil
  end,
}

---@class vagary.sketches.Outcome
---@field first_generation? integer the first with a feasible map
---@field population integer
---@field feasible integer how many of it are feasible at the end
---@field diversity number theirs; 0 under two maps
---@field curve { generation: integer, feasible: integer, diversity: number }[]
---@field samples vagary.sketch[] the most novel of them

--- What the study keeps of a finished search.
---@param search vagary.Search one that was given `study.measures`
---@return vagary.sketches.Outcome
function study.outcome(search)
  local feasible = check.value(search, "study.outcome: search", "vagary.search"):feasible()
  local outcome = { feasible = #feasible, diversity = diversity_of(feasible), curve = {} }
  outcome.population = #search:individuals()
  for _, row in ipairs(search.history) do
    outcome.first_generation = outcome.first_generation
      or row.feasible > 0 and row.generation
      or nil
    local value = row.generation == search.generation and outcome.diversity or row.diversity
    if value then
      local point = { generation = row.generation, feasible = row.feasible, diversity = value }
      outcome.curve[#outcome.curve + 1] = point
    end
  end
  outcome.samples = tables.pluck(tables.first(feasible, SAMPLES), "artifact")
  return outcome
end

---@class vagary.sketches.Cell
---@field maps string the name of the kind of map
---@field setup string
---@field method string

--- A cell's results. Means are over the runs that found a feasible map, and absent if none did.
---@class vagary.sketches.Row: vagary.sketches.Cell
---@field runs_with_feasible? integer
---@field first_generation? number
---@field feasible? number
---@field diversity? number
---@field significant table<string, true> the measures that differ from those of every other method
--- on the same maps and setup
---@field outcomes? vagary.sketches.Outcome[] of all its runs

--- One measure of the runs that found a feasible map.
---@param row vagary.sketches.Row
---@param measure string
---@return number[]
local function sample_of(row, measure)
  local found = tables.filter(row.outcomes, function(outcome)
    return outcome.first_generation
  end)
  return tables.pluck(found, measure)
end

--- The rows that have the given values in their fields.
---@param rows vagary.sketches.Row[]
---@param maps string
---@param setup? string
---@param method? string
---@return vagary.sketches.Row[]
local function rows_with(rows, maps, setup, method)
  return tables.filter(rows, function(row)
    return row.maps == maps
      and row.setup == (setup or row.setup)
      and row.method == (method or row.method)
  end)
end

--- Whether a row differs from all its rivals, with Bonferroni's correction for every pair of them.
---@param row vagary.sketches.Row
---@param group vagary.sketches.Row[] it and its rivals
---@param measure string
---@return boolean
local function stands_apart(row, group, measure)
  local level, ours = LEVEL / (#group * (#group - 1) / 2), sample_of(row, measure)
  local beaten = tables.filter(group, function(rival)
    return rival ~= row and stats.student(ours, sample_of(rival, measure)) < level
  end)
  return #group > 1 and #beaten == #group - 1
end

--- A row of results for each cell.
---@param cells vagary.sketches.Cell[]
---@param outcomes vagary.sketches.Outcome[] one for each cell in turn, round after round
---@return vagary.sketches.Row[]
function study.rows(cells, outcomes)
  check.value(cells, "study.rows: cells", { "table", each = { "table" } })
  check.value(outcomes, "study.rows: outcomes", { "table", each = { "table" } })
  local rows = tables.map(cells, function(cell, place)
    local row = tables.merge(cell, { outcomes = {}, significant = {} })
    for i = place, #outcomes, #cells do
      table.insert(row.outcomes, outcomes[i])
    end
    row.runs_with_feasible = #sample_of(row, "feasible")
    for _, measure in ipairs(row.runs_with_feasible > 0 and MEASURES or {}) do
      local sample = sample_of(row, measure)
      row[measure], row[measure .. "_se"] = stats.mean(sample), stats.standard_error(sample)
    end
    return row
  end)
  for _, row in ipairs(rows) do
    for _, measure in ipairs(MEASURES) do
      row.significant[measure] = stands_apart(row, rows_with(rows, row.maps, row.setup), measure)
        or nil
    end
  end
  return rows
end

--- Whether a measure is far from the paper's: diversity by over 0.04, the feasible count by over
--- 15% and 4, the share of runs with a feasible map by over a quarter, and the first such
--- generation by over three standard errors of the difference.
---@param row vagary.sketches.Row
---@param measure string "runs_with_feasible", "first_generation", "feasible" or "diversity"
---@return boolean differs false where either has no value
function study.differs(row, measure)
  local paper = rows_with(study.published, row.maps, row.setup, row.method)[1]
  if not (paper and paper[measure] and row[measure]) then
    return false
  elseif measure == "runs_with_feasible" then
    return math.abs(row[measure] / #row.outcomes - paper[measure] / 20) > 0.25
  end
  local allowed = measure == "diversity" and 0.04
    or measure == "feasible" and math.max(4, 0.15 * paper.feasible)
    or 3 * math.sqrt(row.first_generation_se ^ 2 + paper.first_generation_se ^ 2)
  return math.abs(row[measure] - paper[measure]) > allowed
end

--- The values that a field takes, in order of first appearance.
---@param rows vagary.sketches.Row[]
---@param field string
---@return string[]
local function distinct(rows, field)
  return tables.distinct(tables.pluck(rows, field))
end

---@param row vagary.sketches.Row
---@param measure string
---@return string
local function figure_text(row, measure)
  local digits = measure == "diversity" and 2 or 1
  if not row[measure] then
    return "–"
  elseif measure == "runs_with_feasible" then
    return ("%d of %d"):format(row[measure], row.outcomes and #row.outcomes or 20)
  end
  local mean, spread =
    format.fixed(row[measure], digits), format.fixed(row[measure .. "_se"], digits)
  return ("%s%s (%s)"):format(mean, row.significant[measure] and "*" or "", spread)
end

local TITLES = {
  runs_with_feasible = "Runs that found a valid map",
  first_generation = "First generation with a valid map",
  feasible = "Valid maps",
  diversity = "Diversity of the valid maps",
}

local SETUPS = {
  R = "Crossover",
  R500 = "Crossover, 500 maps",
  Rs = "Crossover, open start",
  M = "Mutation",
  M500 = "Mutation, 500 maps",
  Ms = "Mutation, open start",
}

--- A setup in words, with the paper's name for it. One that is not the paper's keeps its own.
---@param setup string
---@return string
local function setup_title(setup)
  return SETUPS[setup] and ("%s (%s)"):format(SETUPS[setup], setup) or setup
end

--- One measure, with a row for each method and a column for each setup.
---@param report vagary.report
---@param rows vagary.sketches.Row[] of one kind of map
---@param measure string
local function add_table(report, rows, measure)
  local lines = tables.map(distinct(rows, "method"), function(method)
    local line = { method_names.title(method) }
    for _, row in ipairs(rows_with(rows, rows[1].maps, nil, method)) do
      local paper = rows_with(study.published, row.maps, row.setup, method)[1]
      local note = paper and paper[measure] and "paper " .. figure_text(paper, measure) or nil
      line[row.setup] =
        { figure_text(row, measure), note = note, marked = study.differs(row, measure) }
    end
    return line
  end)
  local setups, labels = distinct(rows, "setup"), {}
  for _, setup in ipairs(setups) do
    labels[setup] = setup_title(setup)
  end
  report:table(tables.join { { TITLES[measure] }, setups }, lines, { labels = labels })
end

--- A measure's mean and standard error over all of a cell's runs, generation by generation.
---@param row vagary.sketches.Row
---@param measure string
---@return vagary.plot.Series
local function series_of(row, measure)
  local curves = tables.pluck(row.outcomes, "curve")
  local series = {
    name = method_names.title(row.method),
    x = tables.pluck(curves[1], "generation"),
    y = {},
    error = {},
  }
  for i = 1, #series.x do
    local values = tables.pluck(tables.pluck(curves, i), measure)
    series.y[i], series.error[i] = stats.mean(values), stats.standard_error(values)
  end
  return series
end

---@param report vagary.report
---@param rows vagary.sketches.Row[] of one kind of map
---@param measure string
---@param number integer the figure's, in the paper
local function add_curves(report, rows, measure, number)
  local maps = rows[1].maps
  local plots = tables.map(distinct(rows, "setup"), function(setup)
    local group = rows_with(rows, maps, setup)
    local series = tables.map(group, function(row)
      return series_of(row, measure)
    end)
    local axes = { x_label = "Generation", y_label = TITLES[measure], width = 520, height = 380 }
    axes.y_range = { 0, measure == "diversity" and 0.7 or group[1].outcomes[1].population }
    return plot.lines(tables.merge(axes, { title = setup_title(setup), series = series }))
  end)
  local caption = ("%s: the mean of all runs, with its standard error."):format(TITLES[measure])
  local source = maps == "small" and (" This is the paper's Figure %d."):format(number) or ""
  report:figure(plots, { name = maps .. "-" .. measure, caption = caption .. source })
end

--- For each setup and method, the most novel map of the first run that ended with any.
---@param report vagary.report
---@param rows vagary.sketches.Row[] of one kind of map
local function add_samples(report, rows)
  local maps = rows[1].maps
  for _, setup in ipairs(distinct(rows, "setup")) do
    local pictures, labels = {}, {}
    for _, row in ipairs(rows_with(rows, maps, setup)) do
      local map = tables.join(tables.pluck(row.outcomes, "samples"))[1]
      if map then
        table.insert(pictures, map:draw { scale = math.max(1, 16 // map.width) })
        table.insert(labels, method_names.title(row.method))
      end
    end
    report:figure(pictures, {
      name = ("%s-%s-sample"):format(maps, setup),
      labels = labels,
      scale = 1,
      caption = setup_title(setup) .. ": the most novel valid map of a run of each method.",
    })
  end
end

--- Says what random maps achieve, as the baseline of the tables.
---@param report vagary.report
---@param maps string
---@param share number
---@param random_diversity? number
local function add_baseline(report, maps, share, random_diversity)
  local paper = published.feasible_share[maps]
  local text = ("With no search, %s random maps in a million are valid%s."):format(
    format.count(share * 1e6),
    paper and (" (paper: %s)"):format(format.count(paper * 1e6)) or ""
  )
  if random_diversity then
    text = ("%s Their diversity is %s."):format(text, format.fixed(random_diversity, 2))
  end
  report:text(text)
end

local KEY = [[
A map is valid, or feasible, if paths join all its bases and resources. Diversity is the mean share
of tiles in which two valid maps differ. A setup breeds by crossover or by mutation alone, with a
population of 100 maps or 500. It starts from random maps, or from open ones, which have no walls.

Each table gives the mean at the end of the runs that found a valid map, with its standard error,
above the paper's for 20 runs of 100 generations. A star marks a method that differs from every
other in its column (Student's t at 5%, with Bonferroni's correction). A shaded cell is far from the
paper's: by 0.04 in diversity, 15% and 4 maps in number, a quarter of the runs, or three standard
errors in the first generation.]]

--- Adds the study's tables beside the paper's, its curves, and sample maps.
---@param report vagary.report
---@param rows vagary.sketches.Row[] from `study.rows`
---@param shares? table<string, number> for each kind of map, the share of random ones that is
--- feasible
---@param diversities? table<string, number> for each kind, the diversity of those feasible ones
function study.report(report, rows, shares, diversities)
  check.value(report, "study.report: report", "vagary.report")
  check.value(rows, "study.report: rows", "table")
  report:heading("What is compared"):text(KEY)
  method_names.add_key(report, distinct(rows, "method"))
  for _, maps in ipairs(distinct(rows, "maps")) do
    local own = rows_with(rows, maps)
    report:heading(("%s maps, beside the paper"):format((maps:gsub("^%l", string.upper))))
    if shares and shares[maps] then
      add_baseline(report, maps, shares[maps], diversities and diversities[maps])
    end
    local measures = maps == "small" and {} or { "runs_with_feasible", "first_generation" }
    for _, measure in ipairs(tables.join { measures, { "feasible", "diversity" } }) do
      add_table(report, own, measure)
    end
    add_curves(report, own, "feasible", 3)
    add_curves(report, own, "diversity", 4)
    add_samples(report, own)
  end
end

return study
