-- The judge itself: it calls the user's functions for what a batch's columns still lack, and checks
-- all that they return. Whatever a function does to its arguments is undone before the next is
-- called. Only new named fields last until the candidate is done, since one function may leave a
-- result there for another.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local guard = require "vagary.search.guard"
local progress = require "vagary.util.progress"
local result_name = require "vagary.util.result_name"
local snapshot = require "vagary.core.snapshot"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"
local vector = require "vagary.core.vector"

local functions = {}

local type, huge, take, to_vector = type, math.huge, snapshot.take, vector.new

-- A greater violation is made a float, so that no sum of integers wraps round.
local MOST_AS_INTEGER = 1 << 31

--- What is known of one candidate. Whatever is left out comes from the search's functions.
---@class vagary.Result
---@field features? number[]
---@field objective? number
---@field constraints? table<string, number|boolean> violations by name
---@field violation? number|boolean the total, in place of all the constraints
---@field info? any any value that can be stored. It becomes the individual's `info`, and the
--- constraints, the features, the objective and a distance function are given it too.
---@field genome? any for `search:tell`, the candidate's, by which the result finds its place
---@field artifact? any likewise

local RESULT = {
  features = { "any" },
  objective = { "any" },
  constraints = { "table" },
  violation = { "any" },
  info = { "any" },
  genome = { "any" },
  artifact = { "any" },
}

--- Raises an error unless a value has the shape of a result.
---@param result any
---@param name string
function functions.check_shape(result, name)
  for key, value in pairs(type(result) == "table" and result or check.value(result, name, "table")) do
    if not RESULT[key] or key == "constraints" and type(value) ~= "table" then
      check.options(result, name, RESULT)
    end
  end
end

--- What a constraint returned, as a violation: `true` is 0 and `false` is 1.
---@param value any
---@param name string the constraint's
---@param source? function the constraint, or nil if the value came in a result
---@param generation integer
---@return number
local function as_violation(value, name, source, generation)
  if type(value) == "number" and value >= 0 and value < huge then
    return value > MOST_AS_INTEGER and value + 0.0 or value
  elseif type(value) ~= "boolean" then
    local wanted = "true, false or a finite number of at least 0"
    errors.expected(result_name("constraint " .. name, source, generation), wanted, value)
  end
  return value and 0 or 1
end

--- Writes the violations of a result into the gaps of the columns. A total takes the place of all
--- the constraints, under the name "violation".
---@param batch vagary.search.Batch
---@param place integer
---@param result vagary.Result
local function fill_violations(batch, place, result)
  if batch.has_total[place] then
    return
  elseif result.violation ~= nil then
    for _, column in pairs(batch.constraints) do
      column[place] = nil
    end
    batch.has_total[place] = true
    batch:column("violation")[place] =
      as_violation(result.violation, "violation", nil, batch.generation)
    return
  end
  for _, name in ipairs(tables.keys(result.constraints or {})) do
    local column = batch:column(check.value(name, "the name of a constraint", "string"))
    column[place] = column[place]
      or as_violation(result.constraints[name], name, nil, batch.generation)
  end
end

--- Writes a result into the gaps of the columns. It keeps no table of the user's, which a judge
--- might use again.
---@param batch vagary.search.Batch
---@param place integer
---@param result vagary.Result
---@param names table<string, string> what errors call the features and the info
local function fill(batch, place, result, names)
  fill_violations(batch, place, result)
  if result.features ~= nil and not batch.features[place] then
    batch.features[place] = to_vector(result.features, names.given_features)
  end
  if batch.objectives[place] == nil then
    batch.objectives[place] = result.objective
  end
  local info = result.info
  if info ~= nil and batch.infos[place] == nil then
    batch.infos[place] = value_codec.decode(value_codec.encode(info, names.info))
  end
end

--- Whether the user has told all of a candidate that `evaluate` could.
---@param told? vagary.Result
---@return boolean
local function is_whole(told)
  return told ~= nil
    and told.features ~= nil
    and told.objective ~= nil
    and (told.constraints ~= nil or told.violation ~= nil)
end

--- Takes in what `evaluate` has given for a candidate.
---@param batch vagary.search.Batch
---@param place integer
---@param result any
---@param names table<string, string>
local function accept(batch, place, result, names)
  functions.check_shape(result, names.evaluate)
  local told_objective = batch.objectives[place]
  fill(batch, place, result, names)
  if batch.settings.given.objective == false then
    batch.objectives[place] = told_objective
  end
end

--- Calls `evaluate` once, on the array of the artifacts at some places.
---@param batch vagary.search.Batch
---@param places integer[]
---@param names table<string, string>
local function evaluate_together(batch, places, names)
  local artifacts = tables.at(batch.artifacts, places)
  local _ <close> = take(artifacts)
  if batch.seed then
    math.randomseed(batch.seed, -places[1])
  end
  local results = batch.settings.evaluate(artifacts)
  if type(results) ~= "table" or #results ~= #places then
    local got = type(results) == "table" and #results or errors.describe(results)
    errors.raise("%s: expected an array of %d results, got %s", names.evaluate, #places, got)
  end
  for i, place in ipairs(places) do
    accept(batch, place, results[i], names)
  end
end

--- Calls one of the user's functions. It gets a second argument only if there is an info.
---@param work function
---@param artifact any
---@param info any
---@return any
local function call(work, artifact, info)
  if info == nil then
    return work(artifact)
  end
  return work(artifact, info)
end

--- Undoes the edits that a function has made to an artifact and its info, but for new named fields.
---@param held? userdata|table
---@param held_info? userdata|table
local function undo(held, held_info)
  if held then
    held:undo(true)
  end
  if held_info then
    held_info:undo(true)
  end
end

--- Makes the function that fills the gaps at one place of a batch.
---@param batch vagary.search.Batch
---@param names table<string, string>
---@return fun(place: integer)
local function judge_of(batch, names)
  local settings, generation, told = batch.settings, batch.generation, batch.told
  local rules, features_of, objective_of = settings.rules, settings.features, settings.objective
  local evaluate = not settings.batch and settings.evaluate
  local infeasible_need_features = settings.algorithm.needs_infeasible_features
  local artifacts, features, objectives = batch.artifacts, batch.features, batch.objectives
  local infos, settled, has_total = batch.infos, batch.settled, batch.has_total
  local called = tables.pluck(rules, "test")
  called.features, called.objective, called.evaluate = features_of, objective_of, evaluate or nil
  local is_guarded = not guard.trusts(settings.domain, called)
  local has_results = told or settings.evaluate
  local columns = tables.map(tables.pluck(rules, "name"), function(name)
    return batch:column(name)
  end)

  -- This runs for every evaluation of every search, so it makes no call that it can avoid.
  return function(place)
    local artifact = artifacts[place]
    local held <close> = is_guarded and take(artifact) or nil
    if evaluate and not settled[place] and not is_whole(told and told[place]) then
      accept(batch, place, evaluate(artifact), names)
      undo(held)
    end
    local info = infos[place]
    local held_info <close> = info and take(info) or nil

    local is_feasible = (settled[place] or 0) == 0
    if not settled[place] then
      for i = 1, #rules do
        local rule, known = rules[i], columns[i][place]
        if rule.is_promise or not (known or has_total[place]) then
          local violation = call(rule.test, artifact, info)
          if violation ~= 0 then
            violation = as_violation(violation, rule.name, rule.test, generation)
            is_feasible = is_feasible and violation == 0
          end
          columns[i][place] = known and known > violation and known or violation
          undo(held, held_info)
        end
      end
    end
    if has_results then
      for _, column in pairs(batch.constraints) do
        is_feasible = is_feasible and (column[place] or 0) == 0
      end
    end

    if features_of and not features[place] and (is_feasible or infeasible_need_features) then
      features[place] = to_vector(call(features_of, artifact, info), names.features)
      undo(held, held_info)
    end

    local objective, source = objectives[place], settings.evaluate
    if is_feasible and (objective ~= nil or objective_of) then
      if objective == nil then
        objective, source = call(objective_of --[[@as function]], artifact, info), objective_of
      end
      if not (type(objective) == "number" and objective > -huge and objective < huge) then
        errors.expected(result_name("objective", source, generation), "a finite number", objective)
      end
    end
    objectives[place] = is_feasible and objective or nil
  end
end

--- How many candidates go into one call of `evaluate`, under the `batch` option.
---@param settings vagary.search.Settings
---@param count integer how many there are in all
---@return integer
function functions.batch_size(settings, count)
  return settings.batch == true and math.max(count, 1) or settings.batch or 1 --[[@as integer]]
end

--- Judges the candidates at some places, or as many of them as there is time for.
---@param batch vagary.search.Batch
---@param places integer[]
---@return integer judged
function functions.judge(batch, places)
  local settings, generation, seed, told = batch.settings, batch.generation, batch.seed, batch.told
  local names = { features = result_name("features", settings.features, generation) }
  if told or settings.evaluate then
    names.given_features = result_name("features", settings.evaluate, generation)
    names.evaluate = result_name("evaluate", settings.evaluate, generation)
    names.info = names.evaluate .. ": info"
  end
  for _, place in ipairs(told and places or {}) do
    fill(batch, place, told[place], names)
  end
  local scripts_stream = seed and system.random_state()
  local _ <close> = scripts_stream
    and errors.finally(function()
      system.random_state(scripts_stream)
    end)

  local judge, size = judge_of(batch, names), functions.batch_size(settings, #places)
  local is_together = settings.batch and not batch.settled[places[1]]
  local deadline, is_slow = batch.deadline, batch.is_slow or settings.evaluate
  for i = 1, #places do
    if is_together and (i - 1) % size == 0 then
      evaluate_together(batch, table.move(places, i, math.min(i + size - 1, #places), 1, {}), names)
    end
    if seed then
      math.randomseed(seed, places[i])
    end
    judge(places[i])
    if is_slow then
      progress.refresh()
    end
    if deadline and i % size == 0 and system.clock() >= deadline then
      return i
    end
  end
  return #places
end

return functions
