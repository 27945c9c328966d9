-- One run of a study: a search that is measured as it goes.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local gallery = require "vagary.output.gallery"
local lua_source = require "vagary.storage.lua_source"
local search = require "vagary.search"
local tables = require "vagary.util.tables"

local trial = {}

local SHOWN = 8 -- artifacts on a combination's sheet
local MOST_TEXT = 400 -- bytes for each of them, if they cannot be drawn

-- What is taken from the history if a study has no measures of its own.
local FROM_HISTORY = { "best", "coverage", "feasible", "qd_score" }

-- The measures are kept in this field of the history, so that they are saved with a search.
local FIELD = "_study"

--- The measures of a search as it stands.
---@param running vagary.Search
---@param measures? table<string, function>
---@return table<string, number>
local function measure(running, measures)
  local values = {}
  for _, name in ipairs(measures and tables.keys(measures) or FROM_HISTORY) do
    local value
    if measures then
      value = measures[name](running)
    else
      value = running.history[#running.history][name]
    end
    if type(value) == "boolean" then
      value = value and 1 or 0
    elseif value ~= nil and type(value) ~= "number" then
      errors.expected("vagary.study: measures." .. name, "it to give a number", value)
    end
    values[name] = value
  end
  return values
end

--- How many of the `points` of its curve a search has passed, at a row of its history. Under a
--- budget of seconds alone, the points lie ever further apart.
---@param row vagary.HistoryRow
---@param evaluations? integer
---@param generations integer
---@param points integer
---@return number
local function points_passed(row, evaluations, generations, points)
  if not evaluations and generations == math.maxinteger then
    return math.floor(math.log(row.generation + 1, 1000) * points)
  end
  local by_evaluations = evaluations and row.evaluations * points // evaluations or 0
  return math.max(by_evaluations, row.generation * points // math.max(generations, 1))
end

--- An artifact that has no picture, as text.
---@param one vagary.Individual
---@return string
local function text_of(one)
  local is_plain, source = pcall(lua_source.encode, one.artifact, "the artifact")
  local text = is_plain and source:sub(#"return " + 1, -2) or tostring(one.artifact)
  return #text > MOST_TEXT and text:sub(1, MOST_TEXT) .. "..." or text
end

--- Runs a search, and gives its row.
---@param options vagary.SearchOptions
---@param plan { measures: table<string, function>?, points: integer }
---@param run integer the first shows some of its content
---@return table row
function trial.search(options, plan, run)
  local function measure_if_due(running)
    local rows = running.history
    local function passed(row)
      return row and points_passed(row, options.evaluations, running.generations, plan.points)
    end
    local is_due = plan.points > 1 and passed(rows[#rows]) ~= passed(rows[#rows - 1])
    return is_due and measure(running, plan.measures) or nil
  end
  local measures = tables.merge(options.measures, { [FIELD] = measure_if_due })
  local finished = search.new(tables.merge(options, { measures = measures })):run()

  local last = finished.history[#finished.history]
  last[FIELD] = last[FIELD] or measure(finished, plan.measures)
  local measured = tables.filter(finished.history, function(row)
    return row[FIELD]
  end)
  local curve = { evaluations = tables.pluck(measured, "evaluations") }
  for _, name in ipairs(plan.measures and tables.keys(plan.measures) or tables.keys(last[FIELD])) do
    curve[name] = tables.map(measured, function(row)
      return check.is_finite(row[FIELD][name]) and row[FIELD][name]
    end)
  end
  local row = tables.merge(last[FIELD], { curve = curve })
  local shown = run == 1 and tables.thinned(finished:feasible(), SHOWN)
  if shown and options.domain.draw then
    row.picture = gallery(shown, { columns = SHOWN // 2 })
  elseif shown then
    row.sample = shown[1] and table.concat(tables.map(shown, text_of), "\n") or "Nothing to show."
  end
  return row
end

return trial
