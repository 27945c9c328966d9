-- Says in words what is wrong with a search that has run without an error.
local cells = require "vagary.search.feature_map.cells"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local history = require "vagary.search.history"
local individual = require "vagary.search.individual"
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

--- The feasible individuals that a search has found and still holds.
---@param state vagary.search.State
---@param method vagary.search.Algorithm
---@return vagary.Individual[]
local function feasible_in(state, method)
  local newcomers = state.batch and state.batch:individuals() or {}
  local all = individual.union { method.members(state.own), (method.archive(state.own)), newcomers }
  return individual.feasible_finds(all)
end

--- Whether individuals are enough to tell by, and are not all one artifact. Copies of one are alike
--- by any measure, and so say nothing against the features, the distance or the cells.
---@param individuals vagary.Individual[]
---@return boolean
local function should_differ(individuals)
  for i = 2, #individuals >= ENOUGH_TO_TELL and #individuals or 0 do
    if not content.alike(individuals[i].artifact, individuals[1].artifact) then
      return true
    end
  end
  return false
end

--- Whether individuals all have the same features.
---@param individuals vagary.Individual[]
---@return boolean
local function have_equal_features(individuals)
  for _, one in ipairs(individuals) do
    if one.features == nil or one.features ~= individuals[1].features then
      return false
    end
  end
  return true
end

--- Which of a search's measures fails to tell its feasible individuals apart, if any does.
---@param row vagary.HistoryRow
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param feasible vagary.Individual[]
---@return string?
local function blind_measure(row, state, settings, feasible)
  local method = settings.algorithm
  local measures_distances, layout = method.measures_distances, method.layout(state.own)
  if measures_distances and type(settings.distance) == "function" then
    if method.sees_no_distance(state.own) then
      return "all distances are 0; the distance function tells no feasible individuals apart"
    end
  elseif (measures_distances or layout) and have_equal_features(feasible) then
    return "all features are equal; they tell no feasible individuals apart"
  end
  if layout and row.feasible == 1 and cells.count(layout) > 1 then
    return "the cells have collapsed to one; all feasible individuals fall into it, so check \z
      `bounds` against the range of the features"
  end
  return nil
end

--- Why a search finds nothing, or nothing varied.
---@param row vagary.HistoryRow
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return string?
function diagnosis.warning(row, state, settings)
  local feasible = feasible_in(state, settings.algorithm)
  if row.feasible > 0 then
    local warning = blind_measure(row, state, settings, feasible)
    return warning and should_differ(feasible) and warning or nil
  elseif settings.algorithm.why_none and #feasible > 0 then
    return "nothing new is feasible; " .. settings.algorithm.why_none
  end
  return nothing_feasible(state.tally)
end

--- A note for a method that reports the best objective, but does nothing to raise it.
---@param row vagary.HistoryRow
---@param settings vagary.search.Settings
---@return string?
function diagnosis.ignored_objective(row, settings)
  if not row.best or not settings.algorithm.ignores_objective then
    return nil
  end
  local text = 'method %s ignores the objective; feasible()[1] is the most novel, not the best. \z
    For both, use vagary.generate or method "spread"'
  return text:format(settings.algorithm.name)
end

--- Gives the warnings at the end of a run. An objective that came with a built-in domain draws
--- none, since the user did not ask for it.
---@param warning? string
---@param row vagary.HistoryRow
---@param settings vagary.search.Settings
function diagnosis.warn(warning, row, settings)
  if settings.is_quiet then
    return
  elseif warning then
    progress.warn(warning)
  end
  local ignored = diagnosis.ignored_objective(row, settings)
  if ignored and (settings.given.objective or errors.place_of(settings.objective)) then
    progress.warn(ignored)
  end
end

return diagnosis
