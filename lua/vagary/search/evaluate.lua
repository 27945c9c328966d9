-- Turns genomes into individuals. It calls the user's functions, and checks all that they return.
local constraints = require "vagary.search.constraints"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local result_name = require "vagary.util.result_name"
local system = require "vagary.core.system"
local vector = require "vagary.core.vector"

local evaluate = {}

local clock, to_vector = system.clock, vector.with_length
local setmetatable, type, huge = setmetatable, type, math.huge

--- The running totals of a search's evaluations.
---@class vagary.search.Tally
---@field evaluations integer
---@field failures table<string, integer> how many individuals broke each constraint
---@field length? integer how many numbers the features have, once any are known
---@field miss? vagary.Individual the first of the infeasible with the least violation
---@field missed? table<string, number> its violations, by name
---@field cached? integer how many evaluations the cache has spared
---@field widenings? integer how often the search has allowed less likeness to its favourites

--- The artifacts of genomes. In a domain with no `express`, a genome is its own artifact.
---@param genomes any[]
---@param settings vagary.search.Settings
---@param generation integer
---@param deadline? number a time on the clock, after which no more are begun
---@return any[]
function evaluate.express(genomes, settings, generation, deadline)
  local express, artifacts = settings.domain.express, {}
  if not express then
    return genomes
  end
  for i = 1, #genomes do
    local artifact = express(genomes[i])
    if artifact == nil then
      errors.expected(result_name("express", express, generation), "an artifact", nil)
    end
    artifacts[i] = artifact
    if deadline and clock() >= deadline then
      break
    end
  end
  return artifacts
end

--- Whether the method looks at the features of infeasible individuals. Most do not, and a user's
--- `features` function then never has to cope with broken content.
---@param settings vagary.search.Settings
---@return boolean
function evaluate.needs_infeasible_features(settings)
  local scorers = settings.parts.scorers
  local scorer = scorers[#scorers] -- that of the infeasible, or of the one mixed population
  if settings.parts.survival == "cells" or scorer.is_custom then
    return true
  end
  -- A distance that is written in Lua compares artifacts, and so needs no features.
  return scorer.measures_distances == true and type(settings.distance) == "string"
end

--- Evaluates artifacts. The individuals that it returns have everything but a score. If there is a
--- deadline they may be fewer than the artifacts, but there is at least one.
---@param genomes any[]
---@param artifacts any[]
---@param settings vagary.search.Settings
---@param generation integer
---@param tally vagary.search.Tally brought up to date
---@param told? vagary.Result[] what `told[i]` holds is used in place of the search's functions
---@param deadline? number a time on the clock, after which no more are begun
---@return vagary.Individual[]
function evaluate.all(genomes, artifacts, settings, generation, tally, told, deadline)
  local class, individuals = individual.class(settings), {}
  local violation_of, latest_violations = constraints.judge(settings, generation, tally.failures)
  local features_of, objective_of = settings.features, settings.objective
  local infeasible_need_features = evaluate.needs_infeasible_features(settings)
  local features_name = result_name("features", features_of, generation)
  local has_constraints = #settings.constraint_names > 0
  local length, last_id = tally.length, tally.evaluations
  local least_violation = tally.miss and tally.miss.violation or math.huge

  -- This loop runs for every evaluation of every search, so it makes no call that it can avoid.
  for i = 1, #genomes do
    local artifact, result = artifacts[i], told and told[i]
    local violation, violations = 0, nil
    if has_constraints or result then
      violation, violations = violation_of(artifact, result)
    end
    local is_feasible = violation == 0

    local features, count = nil, nil
    if result and result.features ~= nil then
      features, count = to_vector(result.features, features_name)
    elseif features_of and (is_feasible or infeasible_need_features) then
      features, count = to_vector(features_of(artifact), features_name)
    end
    if features then
      length = length or count
      if count ~= length then
        errors.raise("%s: expected %d numbers, as before, got %d", features_name, length, count)
      end
    end

    local objective = nil
    local objective_was_told = result and result.objective ~= nil
    if is_feasible and (objective_was_told or objective_of) then
      if objective_was_told then
        objective = result.objective
      else
        objective = objective_of(artifact)
      end
      if not (type(objective) == "number" and objective > -huge and objective < huge) then
        local name = result_name("objective", objective_of, generation)
        errors.expected(name, "a finite number", objective)
      end
    end

    individuals[i] = setmetatable({
      genome = genomes[i],
      artifact = artifact,
      violation = violation,
      score = 0,
      id = last_id + i,
      features = features,
      objective = objective,
      _violations = violations,
    }, class)

    if violation < least_violation and not is_feasible and not (result and result.total) then
      least_violation = violation
      tally.miss, tally.missed = individuals[i], violations or latest_violations()
    end
    if deadline and clock() >= deadline then
      break
    end
  end
  tally.length, tally.evaluations = length, last_id + #individuals
  return individuals
end

return evaluate
