-- Says in words what is wrong with a search that has run without an error.
local cells = require "vagary.search.feature_map.cells"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local history = require "vagary.search.history"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"

local diagnosis = {}

-- Fewer feasible individuals than this may be all alike by chance.
local ENOUGH_TO_TELL = 5

--- The constraints that an individual breaks, such as '"cheap" by 2 and "fast" by 0.5'.
---@param violations table<string, number>
---@return string
local function broken(violations)
  local parts = {}
  for _, name in ipairs(tables.keys(violations)) do
    if violations[name] > 0 then
      table.insert(parts, ('"%s" by %s'):format(name, format.number(violations[name], 4)))
    end
  end
  return table.concat(parts, " and ")
end

--- Which constraint stands in the way, and how near the search has come.
---@param tally vagary.search.Tally
---@return string?
local function nothing_feasible(tally)
  local worst = history.failures(tally)[1]
  if not worst then
    return nil
  end
  local text = 'nothing is feasible; the constraint "%s" failed most, in %d of %d evaluations'
  text = text:format(worst.name, worst.count, tally.evaluations)
  if tally.missed then
    text = ("%s; the nearest miss breaks %s"):format(text, broken(tally.missed))
  end
  return text
end

--- Whether all the feasible in some lists have the same features, and are enough to tell by.
---@param lists vagary.Individual[][]
---@return boolean
local function have_equal_features(lists)
  local first, count = nil, 0
  for _, list in ipairs(lists) do
    for _, one in ipairs(list) do
      if one.violation == 0 then
        first, count = first or one.features, count + 1
        if one.features == nil or one.features ~= first then
          return false
        end
      end
    end
  end
  return count >= ENOUGH_TO_TELL
end

--- Whether a distance function has given 0 for all that it was asked about.
---@param row vagary.HistoryRow
---@param pool vagary.search.Pool
---@param scorer vagary.search.Scorer
---@return boolean
local function are_all_distances_zero(row, pool, scorer)
  if pool.scouts then
    return #pool.scouts == 1 and #pool.archive >= ENOUGH_TO_TELL
  end
  return scorer.ignores_objective == true and row.feasible >= ENOUGH_TO_TELL and row.score == 0
end

--- Whether the feasible of a generation have all fallen into one cell of many.
---@param row vagary.HistoryRow
---@param state vagary.search.State
---@return boolean
local function have_cells_collapsed(row, state)
  if not state.cells or row.feasible > 1 or cells.count(state.cells) == 1 then
    return false
  end
  local feasible = tables.filter(state.newcomers or {}, function(one)
    return one.violation == 0
  end)
  return #feasible >= ENOUGH_TO_TELL
end

--- Why a search finds nothing, or nothing varied.
---@param row vagary.HistoryRow
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return string?
function diagnosis.warning(row, state, settings)
  if row.feasible == 0 then
    return nothing_feasible(state.tally)
  end
  local pool, scorer = state.pools[1], settings.parts.scorers[1]
  local has_own_distance = type(settings.distance) == "function"
  if scorer.measures_distances and has_own_distance then
    if are_all_distances_zero(row, pool, scorer) then
      return "all distances are 0; the distance function tells no feasible individuals apart"
    end
  elseif scorer.measures_distances or state.cells then
    local others = state.cells and state.newcomers or pool.archive
    if have_equal_features { pool.members, others } then
      return "all features are equal; they tell no feasible individuals apart"
    end
  end
  if have_cells_collapsed(row, state) then
    return "the cells have collapsed to one; all feasible individuals fall into it, so check \z
      `bounds` against the range of the features"
  end
  return nil
end

--- A note for a method that reports the best objective, but does nothing to raise it.
---@param row vagary.HistoryRow
---@param settings vagary.search.Settings
---@return string?
function diagnosis.ignored_objective(row, settings)
  if not row.best or not settings.parts.scorers[1].ignores_objective then
    return nil
  end
  local text = 'method %s ignores the objective; feasible()[1] is the most novel, not the best. \z
    For both, use vagary.generate or method "spread"'
  return text:format(settings.parts.name)
end

--- Gives the warnings at the end of a run. An objective that came with a built-in domain draws
--- none, since the user did not ask for it.
---@param warning? string
---@param row vagary.HistoryRow
---@param settings vagary.search.Settings
function diagnosis.warn(warning, row, settings)
  if warning and not settings.is_quiet then
    progress.warn(warning)
  end
  local ignored = diagnosis.ignored_objective(row, settings)
  if ignored and (settings.given.objective or errors.place_of(settings.objective)) then
    progress.warn(ignored)
  end
end

return diagnosis
