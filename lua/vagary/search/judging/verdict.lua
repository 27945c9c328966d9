-- Judges one artifact, and gives all that the user's functions say of it as plain data. In that
-- form it can come from a worker, a cache or a record, and be told to the search.
local check = require "vagary.util.check"
local constraints = require "vagary.search.constraints"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local result_name = require "vagary.util.result_name"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local verdict = {}

--- What is known of one candidate. Whatever is left out comes from the search's functions.
---@class vagary.Result
---@field features? number[]
---@field objective? number
---@field constraints? table<string, number|boolean> violations by name
---@field violation? number|boolean the total, in place of all the constraints
local RESULT = {
  features = { "any" },
  objective = { "any" },
  constraints = { "table" },
  violation = { "any" },
  genome = { "any" },
  artifact = { "any" },
}

--- Raises an error unless a value has the shape of a result.
---@param result any
---@param name string
function verdict.check_shape(result, name)
  check.options(check.value(result, name, "table"), name, RESULT)
end

--- What `evaluate` says of an artifact, with anything that the user has told in its place.
---@param artifact any
---@param told? vagary.Result
---@param settings vagary.search.Settings
---@param generation integer
---@return vagary.Result
local function result_for(artifact, told, settings, generation)
  local is_whole = told
    and told.features ~= nil
    and told.objective ~= nil
    and (told.constraints or told.violation ~= nil)
  if is_whole or not settings.evaluate then
    return told or {}
  end
  local result = settings.evaluate(artifact)
  verdict.check_shape(result, result_name("evaluate", settings.evaluate, generation))
  local merged = tables.merge(result, told)
  if told and told.constraints and result.constraints then
    merged.constraints = tables.merge(result.constraints, told.constraints)
  end
  if settings.given.objective == false then
    merged.objective = told and told.objective
  end
  return merged
end

--- The verdict on an artifact: a result that is checked and whole. It calls just the functions that
--- `evaluate.all` would, in the same order.
---@param artifact any
---@param told? vagary.Result
---@param settings vagary.search.Settings
---@param generation integer
---@return vagary.Result
function verdict.on(artifact, told, settings, generation)
  local result = result_for(artifact, told, settings, generation)
  local violations = constraints.of_result(artifact, result, settings, generation)
  local is_feasible = true
  for _, violation in next, violations do
    is_feasible = is_feasible and violation == 0
  end

  local features, objective = result.features, nil
  local needs_features = is_feasible or evaluate.needs_infeasible_features(settings)
  if features ~= nil then
    features = vector.new(features, result_name("features", settings.evaluate, generation))
  elseif settings.features and needs_features then
    local name = result_name("features", settings.features, generation)
    features = vector.new(settings.features(artifact), name)
  end
  if is_feasible and (result.objective ~= nil or settings.objective) then
    local source = settings.evaluate
    objective = result.objective
    if objective == nil then
      source, objective = settings.objective, settings.objective(artifact)
    end
    if not check.is_finite(objective) then
      errors.expected(result_name("objective", source, generation), "a finite number", objective)
    end
  end
  return { constraints = violations, features = features, objective = objective }
end

return verdict
