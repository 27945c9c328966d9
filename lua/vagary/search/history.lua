-- What a search says of itself: a row for each generation, and a summary.
local cells = require "vagary.search.feature_map.cells"
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"

local history = {}

--- One generation, in numbers. The `measures` option adds more fields.
---@class vagary.HistoryRow
---@field generation integer 0 for the first population
---@field evaluations integer so far
---@field feasible integer how many are
---@field infeasible integer how many are not
---@field best? number the greatest objective among the feasible
---@field score? number the mean of the finite scores of the feasible
---@field violation? number the least among the infeasible
---@field archive integer the size of the archives together
---@field coverage? number for "map_elites": the share of cells that hold a feasible individual
---@field qd_score? number for "map_elites": as in `vagary.feature_map`

local huge = math.huge

---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.HistoryRow
function history.row(state, settings)
  local feasible, total, archived, scored, scores, quality = 0, 0, 0, 0, 0, 0
  local best, least, offset = -huge, huge, settings.qd_offset or 0
  for _, pool in ipairs(state.pools) do
    local members = pool.members
    total, archived = total + #members, archived + #pool.archive
    for i = 1, #members do
      local member = members[i]
      local violation = member.violation
      if violation > 0 then
        least = violation < least and violation or least
      else
        local objective, score = member.objective, member.score
        feasible, quality = feasible + 1, quality + (objective and objective - offset or 1)
        best = objective and objective > best and objective or best
        if score < huge then
          scored, scores = scored + 1, scores + score
        end
      end
    end
  end
  return {
    generation = state.generation,
    evaluations = state.tally.evaluations,
    feasible = feasible,
    infeasible = total - feasible,
    best = best > -huge and best or nil,
    score = scored > 0 and scores / scored or nil,
    violation = least < huge and least or nil,
    archive = archived,
    coverage = state.cells and feasible / cells.count(state.cells),
    qd_score = state.cells and quality,
  }
end

--- The constraints that have been broken, most often first.
---@param tally vagary.search.Tally
---@return { name: string, count: integer }[]
function history.failures(tally)
  local failures = tables.map(tables.keys(tally.failures), function(name)
    return { name = name, count = tally.failures[name] }
  end)
  table.sort(failures, function(a, b)
    return a.count > b.count or a.count == b.count and a.name < b.name
  end)
  return failures
end

--- Why nothing is feasible, if nothing is.
---@param row vagary.HistoryRow
---@param tally vagary.search.Tally
---@return string?
function history.warning(row, tally)
  local worst = row.feasible == 0 and history.failures(tally)[1]
  local text = 'nothing is feasible; the constraint "%s" failed most, in %d of %d evaluations'
  return worst and text:format(worst.name, worst.count, tally.evaluations) or nil
end

--- A generation in a few words.
---@param row vagary.HistoryRow
---@return string
function history.describe(row)
  local words = { ("%d feasible, %d infeasible"):format(row.feasible, row.infeasible) }
  words[#words + 1] = row.archive > 0 and row.archive .. " archived" or nil
  words[#words + 1] = row.best and "best objective " .. format.number(row.best, 4)
  words[#words + 1] = row.coverage and ("coverage %s%%"):format(format.fixed(100 * row.coverage, 1))
  return table.concat(words, ", ")
end

return history
