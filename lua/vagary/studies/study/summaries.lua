-- A study's results as tables: means with their intervals, and tests between combinations.
local Table = require "vagary.output.report.text_table"
local combinations = require "vagary.studies.study.combinations"
local format = require "vagary.util.format"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

local summaries = {}

local LEVEL, NONE = 0.05, "–"

--- A row that holds a combination's labels, and the cells that show them.
---@param combination vagary.study.Combination
---@param varied string[]
---@return table row
---@return table[] cells
local function labelled(combination, varied)
  local row, cells = {}, {}
  for j, name in ipairs(varied) do
    row[name], cells[j] = combination[name], { combinations.text(combination[name]) }
  end
  return row, cells
end

--- A function that writes the figures of a measure, all to the same place. That is the second
--- digit of the median interval, or the fourth of the largest mean if the runs do not differ.
---@param rows table[]
---@param measure string
---@return fun(value: number): string
local function writer(rows, measure)
  local reaches, largest = {}, 0
  for _, row in ipairs(rows) do
    local size, reach = math.abs(row[measure]), row[measure .. "_high"] - row[measure]
    largest = size > largest and size or largest
    reaches[#reaches + 1] = reach > size * 1e-9 and reach < math.huge and reach or nil
  end
  local unit = reaches[1] and stats.median(reaches) / 10 or largest > 0 and largest / 1000 or 1
  local digits = math.max(-math.floor(math.log(unit, 10)), 0)
  return function(value)
    return (digits > 8 or largest > 1e12) and format.number(value, 4) or format.fixed(value, digits)
  end
end

--- The mean of each measure in each combination, with its 95% interval.
---@param all vagary.study.Combination[]
---@param varied string[]
---@param measures string[]
---@return vagary.Table
function summaries.means(all, varied, measures)
  local columns, rows, cells, has_gaps = tables.copy(varied), {}, {}, false
  for i, combination in ipairs(all) do
    rows[i], cells[i] = labelled(combination, varied)
  end
  for _, measure in ipairs(measures) do
    local low, high, runs = measure .. "_low", measure .. "_high", measure .. "_runs"
    columns = tables.join { columns, { measure, low, high, runs } }
    for i, row in ipairs(rows) do
      local values = combinations.sample(all[i], measure)
      row[measure], row[runs] = stats.mean(values), #values
      row[low], row[high] = stats.interval(values)
    end
    local write = writer(rows, measure)
    for i, row in ipairs(rows) do
      local text = row[runs] > 0 and write(row[measure]) or NONE
      if row[runs] > 1 then
        text = text .. " ± " .. write(row[high] - row[measure])
      end
      if row[runs] < #all[i] then
        text, has_gaps = ("%s (%d)"):format(text, row[runs]), true
      end
      table.insert(cells[i], { text })
    end
  end
  local caption = #all[1] == 1 and "One run each, which gives no interval."
    or ("Means of %d runs, with 95%% confidence intervals."):format(#all[1])
  return setmetatable({
    caption = caption
      .. (has_gaps and " In brackets: the runs that had a value, if not all." or ""),
    columns = columns,
    rows = rows,
    _headings = tables.join { varied, measures },
    _cells = cells,
    _names = #varied,
  }, Table)
end

--- The pairs of combinations that differ in one option, as `{ one, other, option }`.
---@param all vagary.study.Combination[]
---@param varied string[]
---@param options vagary.study.TestOptions
---@return table[]
local function pairs_of(all, varied, options)
  local found = {}
  for _, between in ipairs(options.between and { options.between } or varied) do
    for _, group in ipairs((combinations.groups(all, varied, between))) do
      for i, other in ipairs(group) do
        for j, one in ipairs(group) do
          local is_baseline = other[between] == options.against
          if options.against == nil and j > i or is_baseline and j ~= i then
            table.insert(found, { one, other, between })
          end
        end
      end
    end
  end
  return found
end

local TESTS =
  "%s: Mann-Whitney tests, with Holm's correction for these %d. A12 is the chance that \z
  a run has a greater value than a run of what it is set against."

--- Tests of a measure between combinations.
---@param all vagary.study.Combination[]
---@param varied string[]
---@param measure string
---@param options vagary.study.TestOptions
---@return vagary.Table
function summaries.tests(all, varied, measure, options)
  local rows, cells, has_gaps = {}, {}, false
  for i, pair in ipairs(pairs_of(all, varied, options)) do
    local one, other, between = table.unpack(pair)
    local a, b = combinations.sample(one, measure), combinations.sample(other, measure)
    local row, shown = labelled(one, varied)
    row.option, row.against = between, other[between]
    row.a12, row.p = stats.a12(a, b), stats.mann_whitney(a, b)
    table.insert(shown, { combinations.title(other, { between }) })
    rows[i], cells[i], has_gaps = row, shown, has_gaps or #a < #one or #b < #other
  end
  for i, corrected in ipairs(stats.holm(tables.pluck(rows, "p"))) do
    local row, is_tested = rows[i], corrected == corrected
    row.p_holm = corrected
    table.insert(cells[i], { is_tested and format.fixed(row.a12, 2) or NONE })
    table.insert(cells[i], { is_tested and format.as("%#.2g", row.p) or NONE })
    table.insert(
      cells[i],
      { is_tested and format.as("%#.2g", corrected) or NONE, strong = corrected < LEVEL }
    )
  end
  return setmetatable({
    caption = TESTS:format(measure, #rows)
      .. (has_gaps and " Runs with no value are left out." or ""),
    columns = tables.join { varied, { "option", "against", "a12", "p", "p_holm" } },
    rows = rows,
    _headings = tables.join { varied, { "against", "A12", "p", "p (Holm)" } },
    _cells = cells,
    _names = #varied + 1,
  }, Table)
end

return summaries
