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

local type, huge, to_vector = type, math.huge, vector.new
local take, undo = snapshot.take, snapshot.methods.undo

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

local TABLE = { "table" }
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
  for key, value in pairs(check.value(result, name, TABLE)) do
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

--- Calls `evaluate` on one artifact, and then goes on with its other functions.
---@param batch vagary.search.Batch
---@param place integer
---@param names table<string, string>
---@param go_on fun(place: integer)
local function evaluate_one(batch, place, names, go_on)
  local artifact = batch.artifacts[place]
  local held <close> = take(artifact)
  accept(batch, place, batch.settings.evaluate(artifact), names)
  if held then
    undo(held, true)
  end
  go_on(place)
end

--- Makes the function that fills the gaps at one place of a batch. Each of the user's functions
--- gets a second argument only if there is an info.
---@param batch vagary.search.Batch
---@param last integer the greatest place that it will be given
---@param features_name string
---@return fun(place: integer)
local function judge_of(batch, last, features_name)
  local settings, generation = batch.settings, batch.generation
  local rules, features_of, objective_of = settings.rules, settings.features, settings.objective
  local always_has_features = settings.algorithm.needs_infeasible_features
  local artifacts, features, objectives = batch.artifacts, batch.features, batch.objectives
  local infos, settled, has_total = batch.infos, batch.settled, batch.has_total
  local has_results, columns = batch.told or settings.evaluate, {}
  local called = { features = features_of, objective = objective_of }
  for i, rule in ipairs(rules) do
    called[i], columns[i] = rule.test, batch:column(rule.name)
  end
  local is_known = has_results or batch.originals or next(infos) or next(settled) or next(has_total)
  local is_guarded = is_known
    or not guard.trusts(settings.domain, called) and snapshot.is_needed(artifacts, last)
  local spent, rule_count = nil, #rules

  -- This runs for every evaluation of every search, so it makes no call that it can avoid, nor
  -- looks in a column that is empty.
  return function(place)
    local artifact, is_feasible = artifacts[place], true
    local info, total, value
    if is_known then
      info, total = infos[place], settled[place]
      is_feasible = not total or total == 0
    end
    local held <close> = is_guarded and take(artifact, info, spent) or nil
    spent = held
    if not total then
      for i = 1, rule_count do
        local rule = rules[i]
        local known = (is_known or rule.is_promise) and columns[i][place]
        if not is_known or not (known or has_total[place]) or rule.is_promise then
          if info == nil then
            value = rule.test(artifact)
          else
            value = rule.test(artifact, info)
          end
          if value ~= 0 then
            value = as_violation(value, rule.name, rule.test, generation)
            is_feasible = is_feasible and value == 0
          end
          columns[i][place] = known and known > value and known or value
          if held then
            undo(held, true)
          end
        end
      end
    end
    if has_results then
      for _, column in pairs(batch.constraints) do
        is_feasible = is_feasible and (column[place] or 0) == 0
      end
    end

    if
      features_of
      and (is_feasible or always_has_features)
      and not (is_known and features[place])
    then
      if info == nil then
        value = features_of(artifact)
      else
        value = features_of(artifact, info)
      end
      features[place] = to_vector(value or nil, features_name)
      if held and objective_of then
        undo(held, true)
      end
    end

    if not (is_known or objective_of) then
      return
    end
    value = objectives[place]
    if not is_feasible then
      objectives[place] = nil
    elseif value ~= nil or objective_of then
      local source = value == nil and objective_of or settings.evaluate
      if value == nil and info == nil then
        value = source(artifact)
      elseif value == nil then
        value = source(artifact, info)
      end
      if not (type(value) == "number" and value > -huge and value < huge) then
        errors.expected(result_name("objective", source, generation), "a finite number", value)
      end
      objectives[place] = value
    end
  end
end

--- Whether a function has a parameter after the first `count`, and so may want an info.
---@param work any
---@param count integer
---@return boolean
function functions.wants_info(work, count)
  local info = type(work) == "function" and debug.getinfo(work, "uS")
  return info and (info.nparams > count or info.isvararg and info.what == "Lua")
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
  for place, result in ipairs(told or {}) do
    fill(batch, place, result, names)
  end
  local scripts_stream = seed and system.random_state()
  local _ <close> = scripts_stream
    and errors.finally(function()
      system.random_state(scripts_stream)
    end)

  local judge = judge_of(batch, places[#places] or 0, names.features)
  local size = functions.batch_size(settings, #places)
  local evaluates = settings.evaluate and not batch.settled[places[1]]
  local deadline = batch.deadline
  if not (seed or deadline or evaluates or batch.is_slow) then
    for i = 1, #places do
      judge(places[i])
    end
    return #places
  end
  for i, place in ipairs(places) do
    if evaluates and settings.batch and (i - 1) % size == 0 then
      evaluate_together(batch, table.move(places, i, math.min(i + size - 1, #places), 1, {}), names)
    end
    if seed then
      math.randomseed(seed, place)
    end
    if evaluates and not settings.batch and not is_whole(told and told[place]) then
      evaluate_one(batch, place, names, judge)
    else
      judge(place)
    end
    progress.refresh()
    if deadline and i % size == 0 and system.clock() >= deadline then
      return i
    end
  end
  return #places
end

return functions
