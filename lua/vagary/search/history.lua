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
---@field coverage? number for "map_elites": the share of cells that hold a feasible individual
---@field qd_score? number for "map_elites": as in `vagary.feature_map`

local huge = math.huge

--- The row for a state. It is made in one pass, since every generation of every search needs one.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.HistoryRow
function history.row(state, settings)
  local feasible, infeasible, archived = 0, 0, 0
  local best_objective, least_violation = nil, nil
  local finite_scores, sum_of_scores = 0, 0
  local qd_score, qd_offset = 0, settings.qd_offset or 0

  for _, pool in ipairs(state.pools) do
    archived = archived + #pool.archive
    local members = pool.members
    for i = 1, #members do
      local member = members[i]
      local violation, objective, score = member.violation, member.objective, member.score
      if violation > 0 then
        infeasible = infeasible + 1
        if not least_violation or violation < least_violation then
          least_violation = violation
        end
      else
        feasible = feasible + 1
        qd_score = qd_score + (objective and objective - qd_offset or 1)
        if objective and (not best_objective or objective > best_objective) then
          best_objective = objective
        end
        if score < huge then
          finite_scores, sum_of_scores = finite_scores + 1, sum_of_scores + score
        end
      end
    end
  end

  local row = {
    generation = state.generation,
    evaluations = state.tally.evaluations,
    cached = settings.cache and (state.tally.cached or 0) or nil,
    feasible = feasible,
    infeasible = infeasible,
    best = best_objective,
    violation = least_violation,
    archive = archived,
  }
  if finite_scores > 0 then
    row.score = sum_of_scores / finite_scores
  end
  if state.cells then
    row.coverage, row.qd_score = feasible / cells.count(state.cells), qd_score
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
