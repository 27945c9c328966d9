-- A finished study, with its tables, figures and report.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local combinations = require "vagary.studies.study.combinations"
local csv = require "vagary.output.csv"
local curves = require "vagary.studies.study.curves"
local errors = require "vagary.util.errors"
local plot = require "vagary.output.plot"
local summaries = require "vagary.studies.study.summaries"
local tables = require "vagary.util.tables"

--- The results of `vagary.study`. They can be stored.
---@class vagary.Study
---@field rows table[] one for each run of each combination, by run. It has the labels, `run` and
--- the measures; `curve`, with `evaluations` and the measures at each; and in the first run a
--- `picture`, or a `sample` of text if the domain cannot draw.
---@field columns string[] the varied options, "run" and the measures, as for `experiment:results`
---@field combinations table[] each is an array of its rows, with its labels as fields
---@field varied string[] the names of the options that vary
---@field measures string[] their names, sorted
local Study = classes.new("vagary.study")

local HALF_OF_PAGE, THIRD_OF_PAGE = 536, 352 -- in pixels

--- The name of a measure. It may be left out if there is only one.
---@param study vagary.Study
---@param name? string
---@param where string
---@return string
local function measure_of(study, name, where)
  check.value(study, "self", "vagary.study")
  if name == nil and #study.measures == 1 then
    return study.measures[1]
  end
  local rule = { "string", choices = study.measures }
  return check.value(name --[[@as string]], where .. ": measure", rule)
end

--- The mean of some measures in each combination, with the 95% confidence interval of Student's t.
--- Its rows have the labels, and for a measure x the fields `x`, `x_low`, `x_high` and `x_runs`.
---@param ... string the measures; all of them unless given
---@return vagary.Table
function Study:table(...)
  check.value(self, "self", "vagary.study")
  local measures = tables.map(... and { ... } or self.measures, function(name)
    return measure_of(self, name, "study:table")
  end)
  return summaries.means(self.combinations, self.varied, measures)
end

---@class vagary.study.TestOptions
---@field between? string test only between the values of this option
---@field against? string|number|boolean test only against this value, such as the baseline "random"

--- Mann-Whitney tests of a measure, for each pair of combinations that differ in one option. A row
--- has one's labels; `option` and `against`, in which the other differs; the effect size `a12`;
--- `p`; and `p_holm`, with Holm's correction for the whole table, which is bold under 0.05.
---@param measure? string
---@param options? vagary.study.TestOptions
---@return vagary.Table
function Study:tests(measure, options)
  measure = measure_of(self, measure, "study:tests")
  options = check.options(options, "study:tests", {
    between = { "string", choices = self.varied },
    against = { "string|number|boolean" },
  })
  local tests = summaries.tests(self.combinations, self.varied, measure, options)
  if options.against ~= nil and not tests.rows[1] then
    errors.raise(
      "study:tests: against: nothing can be set against %s",
      errors.describe(options.against)
    )
  end
  return tests
end

---@class vagary.study.FigureOptions: vagary.plot.Options
---@field between? string the option whose values share a plot; "method", or else the last that
--- varies
---@field same_y? boolean whether the panels have one y axis; true, unless `domain` varies among
--- them
---@field columns? integer panels in a row
---@field y_range? number[]
---@field log_y? boolean

--- A plot with a series for each value of one option, and a panel for each combination of the rest.
---@param study vagary.Study
---@param kind "lines"|"boxes"
---@param options table as `vagary.study.FigureOptions`, and those of the kind of plot
---@param series_of fun(combination: vagary.study.Combination, name?: string): vagary.plot.Series
---@return vagary.plot
local function figure(study, kind, options, series_of)
  local between = options.between or study.varied[#study.varied]
  check.value(between, "between", { "string", choices = study.varied, optional = true })
  local groups, others = combinations.groups(study.combinations, study.varied, between)
  local layout = { same_y = between == "domain" or study.combinations[1].domain == nil }
  local own = tables.merge({ x_label = between }, options)
  own.between, own.same_y, own.columns = nil, nil, nil
  for _, key in ipairs { "same_y", "columns", "title", "size", "width", "height" } do
    if options[key] ~= nil and #groups > 1 then
      layout[key], own[key] = options[key], nil
    end
  end
  layout.plots = tables.map(groups, function(group)
    own.series = tables.map(group, function(combination)
      return series_of(combination, between and combinations.text(combination[between]))
    end)
    own.title = #groups > 1 and combinations.title(group[1], others) or own.title
    return plot[kind](own)
  end)
  return #groups > 1 and plot.panels(layout) or layout.plots[1]
end

--- Whether every run has a curve for a measure.
---@param study vagary.Study
---@param measure string
---@return boolean
local function has_curves(study, measure)
  local of_runs = tables.filter(study.rows, function(row)
    return type(row.curve) == "table" and row.curve.evaluations
  end)
  return #of_runs == #study.rows
    and #tables.filter(of_runs, function(row)
      return row.curve[measure]
    end) > 0
end

--- The mean of a measure against the evaluations, with its 95% confidence interval as a band.
---@param measure? string
---@param options? vagary.study.FigureOptions
---@return vagary.plot
function Study:curves(measure, options)
  local name = measure_of(self, measure, "study:curves")
  if not has_curves(self, name) then
    errors.raise("study:curves: `run` must give curve = { evaluations = ..., %s = ... }", name)
  end
  local given = check.value(options or {}, "study:curves: options", "table")
  local defaults = { x_label = "evaluations", y_label = name, dashes = true }
  return figure(self, "lines", tables.merge(defaults, given), function(combination, label)
    return curves.series(tables.pluck(combination, "curve"), name, label)
  end)
end

--- A box plot of a measure's last values.
---@param measure? string
---@param options? vagary.study.FigureOptions
---@return vagary.plot
function Study:boxes(measure, options)
  local name = measure_of(self, measure, "study:boxes")
  local given = check.value(options or {}, "study:boxes: options", "table")
  return figure(self, "boxes", tables.merge({ y_label = name }, given), function(combination, label)
    return { name = label, y = combinations.sample(combination, name) }
  end)
end

--- Adds what the first run of each combination shows of its content.
---@param study vagary.Study
---@param report vagary.report
local function add_content(study, report)
  local sheets, labels, widest = {}, {}, 1
  if study.rows[1].picture or study.rows[1].sample then
    report:heading("Content")
  end
  for _, combination in ipairs(study.combinations) do
    local first, title = combination[1], combinations.title(combination, study.varied)
    if first.picture then
      table.insert(sheets, first.picture)
      table.insert(labels, title)
      widest = math.max(widest, first.picture.width or 1)
    elseif type(first.sample) == "string" then
      report:text(title):code(first.sample)
    end
  end
  if sheets[1] then
    local room = #sheets % 3 == 0 and THIRD_OF_PAGE or HALF_OF_PAGE
    report:figure(sheets, {
      name = "content",
      labels = labels,
      caption = "From the first run of each.",
      scale = widest > room and math.max(room / widest, 0.01) or math.min(room // widest, 4),
    })
  end
end

--- Adds to a report a sheet of each combination's content, and then the table, and each measure's
--- figures and tests. The tables and the rows go beside the page, as CSV, Markdown and LaTeX.
---@param report vagary.report
---@return vagary.Study self
function Study:report(report)
  check.value(self, "self", "vagary.study")
  add_content(self, check.value(report, "study:report: report", "vagary.report"))
  local function add_table(shown, name, more)
    local offered = { { name .. ".csv", shown:csv() }, { name .. ".md", shown:markdown() } }
    report:table(shown):_offer(tables.join { offered, { { name .. ".tex", shown:latex() }, more } })
  end
  report:heading("Results")
  add_table(self:table(), "means", { "runs.csv", csv.encode(self.columns, self.rows) })
  for _, measure in ipairs(self.measures) do
    report:heading(measure)
    if has_curves(self, measure) then
      local caption = "Means, with 95% confidence intervals."
      report:figure(self:curves(measure), { name = measure .. "-curves", caption = caption })
    end
    local caption = "The runs at their end: median, quartiles, range and outliers."
    report:figure(self:boxes(measure), { name = measure .. "-boxes", caption = caption })
    if #self.combinations > 1 then
      add_table(self:tests(measure), measure .. "-tests")
    end
  end
  return self
end

---@return string
function Study:__tostring()
  return tostring(self:table())
end

return Study
