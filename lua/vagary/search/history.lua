-- What a search reports of itself: a row of numbers for each generation, and a summary in words.
local cells = require "vagary.search.feature_map.cells"
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"

local history = {}

--- One generation, in numbers. The `measures` option adds more fields.
---@class vagary.HistoryRow
---@field generation integer 0 for the first population
---@field evaluations integer so far
---@field cached? integer with `cache`, how many of those needed no judging
---@field feasible integer how many are
---@field infeasible integer how many are not
---@field best? number the greatest objective among the feasible
---@field score? number the mean of the finite scores of the feasible
---@field violation? number the least among the infeasible
---@field archive integer the size of the archives together
---@field coverage? number if the method keeps cells: the share that hold a feasible individual
---@field qd_score? number likewise: as in `vagary.feature_map`

--- The row for a state.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.HistoryRow
function history.row(state, settings)
  local method = settings.algorithm
  local sums, layout = method.totals(state.own), method.layout(state.own)
  local archive, second = method.archive(state.own)
  local row = { generation = state.generation, evaluations = state.tally.evaluations }
  row.archive = #archive + #(second or {})
  row.cached = settings.cache and (state.tally.cached or 0) or nil
  row.feasible, row.best = sums.feasible, sums.best
  row.infeasible, row.violation = sums.infeasible, sums.violation
  if sums.with_score > 0 then
    row.score = sums.scores / sums.with_score
  end
  if layout then
    local offsets = sums.with_objective * 1.0 * (settings.qd_offset or 0)
    row.coverage = sums.feasible / cells.count(layout)
    row.qd_score = sums.objectives - offsets + (sums.feasible - sums.with_objective)
  end
  return row
end

--- The constraints that have been broken, most often first.
---@param tally vagary.search.Tally
---@return { name: string, count: integer }[]
function history.failures(tally)
  local failures = tables.map(tables.keys(tally.failures), function(name)
    return { name = name, count = tally.failures[name] }
  end)
  table.sort(failures, function(a, b)
    if a.count ~= b.count then
      return a.count > b.count
    end
    return a.name < b.name
  end)
  return failures
end

--- A generation in a few words.
---@param row vagary.HistoryRow
---@return string
function history.describe(row)
  local words = { ("%d feasible, %d infeasible"):format(row.feasible, row.infeasible) }
  if row.archive > 0 then
    table.insert(words, row.archive .. " archived")
  end
  if row.best then
    table.insert(words, "best objective " .. format.number(row.best, 4))
  end
  if row.coverage then
    table.insert(words, ("coverage %s%%"):format(format.fixed(100 * row.coverage, 1)))
  end
  return table.concat(words, ", ")
end

return history
