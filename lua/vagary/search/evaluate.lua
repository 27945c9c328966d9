-- From genomes to individuals: calls the user's functions, and checks all that they return.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local evaluate = {}

local type, huge, to_vector = type, math.huge, vector.new

--- What to call a function's result in an error.
---@param what string
---@param source? function nil if the value was told
---@param generation integer
---@return string
function evaluate.name(what, source, generation)
  local frame = type(source) == "function" and debug.getinfo(source, "S")
  local ours = not frame or frame.what == "C" or frame.source:find(errors.library, 1, true) == 1
  local place = not ours and (" (%s:%d)"):format(frame.short_src, frame.linedefined) or ""
  return ("in generation %d, the result of %s%s"):format(generation, what, place)
end

--- A constraint's result as a number.
---@param value any
---@param name string
---@param source? function
---@param generation integer
---@return number
local function violation_of(value, name, source, generation)
  if type(value) == "boolean" then
    return value and 0 or 1
  elseif type(value) ~= "number" or not (value >= 0 and value < huge) then
    local wanted = "true, false or a finite number of at least 0"
    errors.expected(evaluate.name("constraint " .. name, source, generation), wanted, value)
  end
  return value
end

--- Each constraint's violation: as told, or else by its function.
---@param artifact any
---@param settings vagary.search.Settings
---@param generation integer
---@param told? table<string, number|boolean>
---@return table<string, number>
function evaluate.violations(artifact, settings, generation, told)
  local violations = {}
  for _, name in ipairs(tables.keys(told or {})) do
    check.value(name, "the name of a constraint", "string")
    violations[name] = violation_of(told and told[name], name, nil, generation)
  end
  for _, name in ipairs(settings.constraint_names) do
    local constraint = settings.constraints[name]
    violations[name] = violations[name]
      or violation_of(constraint(artifact), name, constraint, generation)
  end
  return violations
end

--- The artifacts of genomes.
---@param genomes any[]
---@param settings vagary.search.Settings
---@param generation integer
---@return any[]
function evaluate.express(genomes, settings, generation)
  local express, artifacts = settings.domain.express, {}
  if not express then
    return genomes
  end
  for i = 1, #genomes do
    local artifact = express(genomes[i])
    if artifact == nil then
      errors.expected(evaluate.name("express", express, generation), "an artifact", nil)
    end
    artifacts[i] = artifact
  end
  return artifacts
end

--- What evaluations leave behind, beside the individuals.
---@class vagary.search.Tally
---@field evaluations integer
---@field failures table<string, integer> how many broke each constraint
---@field length? integer of the features

--- A function giving an artifact's total violation, and each one's if any was told.
---@param settings vagary.search.Settings
---@param generation integer
---@param failures table<string, integer> added to
---@return fun(artifact: any, told?: table): number, table?
local function judge(settings, generation, failures)
  local names = settings.constraint_names
  local constraints = tables.map(names, function(name)
    return settings.constraints[name]
  end)
  local function judge_told(artifact, told)
    local violations = told.violation ~= nil
        and { violation = violation_of(told.violation, "violation", nil, generation) }
      or evaluate.violations(artifact, settings, generation, told.constraints)
    local total = 0
    for _, name in ipairs(tables.keys(violations)) do
      total = total + violations[name]
      failures[name] = violations[name] > 0 and (failures[name] or 0) + 1 or failures[name]
    end
    return total, violations
  end
  return function(artifact, told)
    if told and (told.violation ~= nil or told.constraints) then
      return judge_told(artifact, told)
    end
    local total = 0
    for c = 1, #constraints do
      local value = constraints[c](artifact)
      if value ~= 0 and value ~= true then
        local name = names[c]
        if type(value) ~= "number" or not (value > 0 and value < huge) then
          value = violation_of(value, name, constraints[c], generation)
        end
        total, failures[name] = total + value, (failures[name] or 0) + 1
      end
    end
    return total
  end
end

--- Whether the features of the feasible, and of the infeasible, are computed.
---@param settings vagary.search.Settings
---@return boolean feasible
---@return boolean infeasible
local function wants_features(settings)
  local scorers, cells = settings.parts.scorers, settings.parts.survival == "cells"
  local last = scorers[#scorers]
  local infeasible = cells or last.custom or last.near and type(settings.distance) == "string"
  return settings.features ~= nil, settings.features ~= nil and infeasible or false
end

--- Individuals with everything but a score. What `told[i]` holds stands in for the functions.
---@param genomes any[]
---@param artifacts any[]
---@param settings vagary.search.Settings
---@param generation integer
---@param tally vagary.search.Tally brought up to date
---@param told? vagary.Result[]
---@return vagary.Individual[]
function evaluate.all(genomes, artifacts, settings, generation, tally, told)
  local class, individuals = individual.class(settings.domain), {}
  local violation_in = judge(settings, generation, tally.failures)
  local features_of, objective_of = settings.features, settings.objective
  local describes_feasible, describes_infeasible = wants_features(settings)
  local features_name = evaluate.name("features", features_of, generation)
  local length, before = tally.length, tally.evaluations
  for i = 1, #genomes do
    local artifact, result = artifacts[i], told and told[i]
    local violation, violations = violation_in(artifact, result)
    local features, objective = result and result.features, result and result.objective
    if features ~= nil then
      features = to_vector(features, features_name)
    elseif describes_infeasible or describes_feasible and violation == 0 then
      features = to_vector(features_of(artifact), features_name)
    end
    length = length or features and #features
    if features and #features ~= length then
      errors.raise("%s: expected %d numbers, as before, got %d", features_name, length, #features)
    end
    if violation > 0 then
      objective = nil
    elseif objective ~= nil or objective_of then
      if objective == nil then
        objective = objective_of(artifact)
      end
      if not check.is_finite(objective) then
        local name = evaluate.name("objective", objective_of, generation)
        errors.expected(name, "a finite number", objective)
      end
    end
    individuals[i] = setmetatable({
      genome = genomes[i],
      artifact = artifact,
      violation = violation,
      score = 0,
      id = before + i,
      features = features,
      objective = objective,
      _violations = violations,
    }, class)
  end
  tally.length, tally.evaluations = length, before + #genomes
  return individuals
end

return evaluate
