-- The `objectives` option: several things to maximise, and the front of those that nothing
-- dominates.
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local pareto = require "vagary.core.pareto"
local progress = require "vagary.util.progress"
local ranking = require "vagary.core.ranking"
local required = require "vagary.util.required"
local result_name = require "vagary.util.result_name"
local snapshot = require "vagary.core.snapshot"
local tables = require "vagary.util.tables"

local objectives = {}

local MOST, huge = 64, math.huge

--- The rule for the option.
---@type vagary.util.Rule
objectives.rule = { "table", each = { "function|string", choices = { "novelty", "objective" } } }

--- The place of "novelty" among some objectives, if it has one.
---@param aims (function|string)[]
---@return integer?
function objectives.place_of_novelty(aims)
  for place, aim in ipairs(aims) do
    if aim == "novelty" then
      return place
    end
  end
  return nil
end

--- Checks that the option is a list, and that it suits the method.
---@param settings vagary.search.Settings
function objectives.check(settings)
  local aims, method, where = settings.objectives or {}, settings.algorithm, settings.where
  if #aims == 0 or #aims > MOST or #tables.keys(aims) > #aims or #tables.distinct(aims) < #aims then
    errors.raise(
      "%s: objectives: expected a list of 1 to %d different ones, as in { f, g }",
      where,
      MOST
    )
  elseif settings.method ~= "nsga2" and objectives.place_of_novelty(aims) then
    errors.raise('%s: objectives: "novelty" needs method "nsga2", not %s', where, method.name)
  elseif
    type(settings.method) == "string"
    and settings.method ~= "nsga2"
    and settings.method ~= "random"
  then
    progress.warn(
      ('method %s ignores `objectives`; method "nsga2" follows them'):format(method.name)
    )
  end
end

--- One objective's value for a feasible individual. Its novelty is left for the method to score.
---@param one vagary.Individual
---@param place integer the objective's
---@param settings vagary.search.Settings
---@return any
local function value_of(one, place, settings)
  local aim = settings.objectives[place]
  if aim == "novelty" then
    return one.objectives and one.objectives[place] or 0
  elseif aim == "objective" then
    return one.objective or required.raise_missing("objective", settings.algorithm.name)
  elseif one.info == nil then
    return aim(one.artifact)
  end
  return aim(one.artifact, one.info)
end

--- Gives each feasible individual of a batch its `objectives`. As with the other functions of a
--- judge, whatever one does to its arguments is undone before the next is called.
---@param batch vagary.search.Batch
function objectives.measure(batch)
  local settings = batch.settings
  local aims = settings.objectives or {}
  for _, one in ipairs(batch:individuals()) do
    local values = one.violation == 0 and aims[1] and {} or nil
    if values then
      local held <close> = snapshot.take(one.artifact, one.info)
      for i = 1, #aims do
        local value = value_of(one, i, settings)
        if not (type(value) == "number" and value > -huge and value < huge) then
          local name =
            result_name(("objectives[%d]"):format(i), aims[i] --[[@as function]], batch.generation)
          errors.expected(name, "a finite number", value)
        end
        values[i] = value
        if held then
          held:undo(true)
        end
      end
    end
    one.objectives = values
  end
end

--- The score of `vagary.core.pareto` for each of some feasible individuals.
---@param individuals vagary.Individual[]
---@param count integer how many objectives they have
---@return number[]
function objectives.scores(individuals, count)
  local points = tables.pluck(individuals, "objectives")
  return pareto.scores(tables.map(tables.upto(count), function(place)
    return tables.pluck(points, place)
  end))
end

--- Those of some feasible individuals that no other dominates, by falling first objective. Of those
--- with the same content, only one is taken.
---@param individuals vagary.Individual[]
---@param count integer how many objectives they have
---@return vagary.Individual[]
function objectives.front(individuals, count)
  local scores, best, front = objectives.scores(individuals, count), 0, {}
  for _, score in ipairs(scores) do
    best = math.max(best, score // 1)
  end
  local firsts = tables.pluck(tables.pluck(individuals, "objectives"), 1)
  local identities, is_taken = content.identities(), {}
  for _, place in ipairs(ranking.order(firsts)) do
    local key = scores[place] >= best and content.key(individuals[place].artifact, identities)
    if key and not is_taken[key] then
      front[#front + 1], is_taken[key] = individuals[place], true
    end
  end
  return front
end

return objectives
