-- The sums over a population from which a row of the history is made.
local totals = {}

local huge, abs = math.huge, math.abs

---@class vagary.search.Totals
---@field feasible integer
---@field infeasible integer
---@field objectives number their sum
---@field with_objective integer
---@field scores number the sum of the finite ones of the feasible
---@field with_score integer
---@field removed number the sum of the sizes of the objectives that have been taken out again
---@field best? number the greatest objective
---@field violation? number the least of the infeasible

local COUNT, SUM = { "integer", min = 0 }, { "number" }
local EXTREME = { "number", optional = true }

--- The rule for totals that were read from a file.
totals.rule = {
  "table",
  fields = {
    feasible = COUNT,
    infeasible = COUNT,
    objectives = SUM,
    with_objective = COUNT,
    scores = SUM,
    with_score = COUNT,
    removed = SUM,
    best = EXTREME,
    violation = EXTREME,
  },
}

--- Some totals with more individuals. It takes one pass, since every generation needs it.
---@param before vagary.search.Totals
---@param individuals vagary.Individual[]
---@return vagary.search.Totals
local function with(before, individuals)
  local feasible, infeasible = before.feasible, before.infeasible
  local objectives, with_objective = before.objectives, before.with_objective
  local scores, with_score = before.scores, before.with_score
  local best, least = before.best, before.violation
  for i = 1, #individuals do
    local one = individuals[i]
    local violation = one.violation
    if violation > 0 then
      infeasible = infeasible + 1
      if not least or violation < least then
        least = violation
      end
    else
      local objective, score = one.objective, one.score
      feasible = feasible + 1
      if objective then
        objectives, with_objective = objectives + objective, with_objective + 1
        if not best or objective > best then
          best = objective
        end
      end
      if score < huge then
        scores, with_score = scores + score, with_score + 1
      end
    end
  end
  return {
    feasible = feasible,
    infeasible = infeasible,
    objectives = objectives,
    with_objective = with_objective,
    scores = scores,
    with_score = with_score,
    removed = before.removed,
    best = best,
    violation = least,
  }
end

local SUMS = { "feasible", "infeasible", "objectives", "with_objective", "scores", "with_score" }
local NONE = { removed = 0 }
for _, name in ipairs(SUMS) do
  NONE[name] = 0
end
NONE.objectives, NONE.scores = 0.0, 0.0 -- a sum of integers could wrap round

--- The totals of some individuals.
---@param individuals vagary.Individual[]
---@param more? vagary.Individual[]
---@return vagary.search.Totals
function totals.of(individuals, more)
  local sums = with(NONE, individuals)
  return more and with(sums, more) or sums
end

-- A running sum is worked out afresh once this many times its size has been taken out of it, so
-- that it keeps about ten good digits.
local MOST_REMOVED = 1e5

--- The totals of a population that some have entered and others have left. It looks at all the
--- `members` only if one that left held an extreme, or if rounding may have spoilt the sums.
---@param before vagary.search.Totals
---@param entered vagary.Individual[]
---@param left vagary.Individual[]
---@param members vagary.Individual[]
---@return vagary.search.Totals
function totals.changed(before, entered, left, members)
  local after, gone = with(before, entered), totals.of(left)
  for _, name in ipairs(SUMS) do
    after[name] = after[name] - gone[name]
  end
  for i = 1, gone.best and #left or 0 do
    after.removed = after.removed + abs((left[i].objective or 0) + 0.0)
  end
  local lost_best = gone.best ~= nil and gone.best == after.best
  local lost_least = gone.violation ~= nil and gone.violation == after.violation
  local is_precise = after.removed <= MOST_REMOVED * abs(after.objectives + 0.0)
  if lost_best or lost_least or not is_precise then
    return totals.of(members)
  end
  return after
end

return totals
