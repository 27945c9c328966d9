-- The `unlike` option: things to keep away from. They need not be valid, so no constraint is asked
-- of them, and genes measure a row that is out of range or has spare fields.
local errors = require "vagary.util.errors"
local functions = require "vagary.search.judge.functions"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local tables = require "vagary.util.tables"

-- What an item has for an objective, which every candidate beats.
local WORST = -1e300

--- The function that gives an item's features, if it takes no info.
---@param settings vagary.search.Settings
---@param name string the item's
---@return function?
local function own_features(settings, name)
  local shortcuts, features = settings.domain._batch or {}, settings.features
  if shortcuts.loose_features and features == shortcuts.features then
    return function(row)
      return shortcuts.loose_features(row, name)
    end
  end
  return not functions.wants_info(features, 1) and features or nil
end

--- Makes the function that measures one item after another. Only a call can show whether `evaluate`
--- gives the features, so it is asked until it has once left them to the search's own function.
---@param settings vagary.search.Settings
---@param tally { evaluations: integer } counts those calls
---@return fun(artifact: any, name: string): vagary.Individual
local function measurer(settings, tally)
  local asks_evaluate = type(settings.distance) == "string"
  return function(artifact, name)
    local features, loose = own_features(settings, name), tables.merge(settings)
    if features then
      function loose.features(row)
        asks_evaluate = false
        return features(row)
      end
    end
    local one, was_evaluated = judge.measure(artifact, loose, asks_evaluate)
    tally.evaluations = tally.evaluations + (was_evaluated and 1 or 0)
    return one
  end
end

--- The items of `unlike`, as individuals for a starting archive. An individual's own features spare
--- a call of `evaluate`.
---@param settings vagary.search.Settings
---@return vagary.Individual[]
---@return integer calls of `evaluate`
local function unlike(settings)
  local tally, first_id = { evaluations = 0 }, -#(settings.archive or {})
  local measure, accept = measurer(settings, tally), (settings.domain._batch or {}).accept
  local function avoided(item, i)
    local genome, one = item, nil
    if individual.is(item) then
      local has_features = settings.evaluate
        and type(settings.distance) == "string"
        and item.features
      genome, one = item.genome, has_features and item
    end
    genome = accept and accept(genome) or genome
    local artifact = individual.express({ genome }, settings, 0)[1]
    one = one or measure(artifact, ("unlike[%d]"):format(i))
    return setmetatable({
      genome = genome,
      artifact = artifact,
      features = one.features,
      info = one.info,
      objective = WORST,
      violation = 0,
      score = 0,
      id = first_id - i,
      parents = {},
      _is_avoided = true,
    }, individual.class(settings))
  end
  local all = tables.map(settings.unlike or {}, function(item, i)
    local ok, result = pcall(avoided, item, i)
    if not ok then
      errors.pass_on_if_outside(result)
      local text = tostring(result):match("unlike%[%d+%].*")
        or ("unlike[%d] cannot be measured: %s"):format(i, result)
      errors.raise("%s: %s", settings.where, text)
    end
    return result
  end)
  return all, tally.evaluations
end

return unlike
