-- The judge itself: it calls the user's functions for what a batch's columns still lack, and checks
-- all that they return. Whatever a function does to its arguments is undone before the next is
-- called. Only new named fields last until the candidate is done, since one function may leave a
-- result there for another.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local guard = require "vagary.search.guard"
local individual = require "vagary.search.individual"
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

--- Raises an error unless a value will do as an objective.
---@param value any
---@param source any the function that gave it
---@param generation integer
---@return number
local function as_objective(value, source, generation)
  if not (type(value) == "number" and value > -huge and value < huge) then
    errors.expected(result_name("objective", source, generation), "a finite number", value)
  end
  return value
end

--- Fills the gaps at one place of a batch.
---@param batch vagary.search.Batch
---@param place integer
---@param names table<string, string>
local function judge_one(batch, place, names)
  local settings, generation = batch.settings, batch.generation
  local one = { artifact = batch.artifacts[place], info = batch.infos[place] }
  local apply, total = individual.apply, batch.settled[place]
  local held <close> = take(one.artifact, one.info)
  local is_feasible = not total or total == 0
  for i = 1, total and 0 or #settings.rules do
    local rule = settings.rules[i]
    local column = batch:column(rule.name)
    if not (column[place] or batch.has_total[place]) or rule.is_promise then
      local value = as_violation(apply(rule.test, one), rule.name, rule.test, generation)
      column[place] = math.max(value, column[place] or 0)
      if held then
        undo(held, true)
      end
    end
  end
  for _, column in pairs(batch.constraints) do
    is_feasible = is_feasible and (column[place] or 0) == 0
  end

  local needs_features = is_feasible or settings.algorithm.needs_infeasible_features
  if settings.features and needs_features and not batch.features[place] then
    local features = apply(settings.features, one)
    batch.features[place] = to_vector(features or nil, names.features)
    if held then
      undo(held, true)
    end
  end

  local objectives, objective_of = batch.objectives, settings.objective
  if not is_feasible then
    objectives[place] = nil
  elseif objectives[place] ~= nil then
    as_objective(objectives[place], settings.evaluate, generation)
  elseif objective_of then
    objectives[place] = as_objective(apply(objective_of, one), objective_of, generation)
  end
end

--- Makes a function that does as `judge_one` does, at a stretch of some places of which nothing is
--- known yet. Nearly every evaluation comes this way, so it makes no call or test that it can
--- avoid.
---@param batch vagary.search.Batch
---@param places integer[]
---@param names table<string, string>
---@return fun(first: integer, last: integer)
local function blank_judge(batch, places, names)
  local settings, generation, features_name = batch.settings, batch.generation, names.features
  local rules, features_of, objective_of = settings.rules, settings.features, settings.objective
  local artifacts, features, objectives = batch.artifacts, batch.features, batch.objectives
  local always_has_features = settings.algorithm.needs_infeasible_features
  local tests, columns, rule_count =
    { features = features_of, objective = objective_of }, {}, #rules
  for i, rule in ipairs(rules) do
    tests[i], columns[i] = rule.test, batch:column(rule.name)
  end
  local is_guarded = not guard.trusts(settings.domain, tests)
    and snapshot.is_needed(artifacts, places[#places] or 0)
  local spent = nil
  return function(first, last)
    for at = first, last do
      local place = places[at]
      local artifact, is_feasible = artifacts[place], true
      local held <close> = is_guarded and take(artifact, nil, spent) or nil
      spent = held
      for i = 1, rule_count do
        local value = tests[i](artifact)
        if value ~= 0 then
          if not (type(value) == "number" and value > 0 and value <= MOST_AS_INTEGER) then
            value = as_violation(value, rules[i].name, tests[i], generation)
          end
          is_feasible = is_feasible and value == 0
          -- A promise shares its column with the user's constraint of that name, which came first.
          local before = columns[i][place]
          columns[i][place] = before and before > value and before or value
        elseif is_feasible or not columns[i][place] then
          columns[i][place] = value
        end
        if held then
          undo(held, true)
        end
      end
      if features_of and (is_feasible or always_has_features) then
        features[place] = to_vector(features_of(artifact) or nil, features_name)
        if held and objective_of then
          undo(held, true)
        end
      end
      if objective_of and is_feasible then
        objectives[place] = as_objective(objective_of(artifact), objective_of, generation)
      end
    end
  end
end

--- Calls `evaluate` on one artifact, and then goes on with its other functions.
---@param batch vagary.search.Batch
---@param place integer
---@param names table<string, string>
local function evaluate_one(batch, place, names)
  local artifact = batch.artifacts[place]
  local held <close> = take(artifact)
  accept(batch, place, batch.settings.evaluate(artifact), names)
  if held then
    undo(held, true)
  end
  judge_one(batch, place, names)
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

  local size = functions.batch_size(settings, #places)
  local evaluates = settings.evaluate and not batch.settled[places[1]]
  local deadline = batch.deadline
  local is_known = told or settings.evaluate or batch.originals or next(batch.infos)
  local judge_blank = not (is_known or batch.has_total[1]) and blank_judge(batch, places, names)
  if judge_blank and not (seed or deadline or batch.is_slow) then
    judge_blank(1, #places)
    return #places
  end
  for i, place in ipairs(places) do
    if evaluates and settings.batch and (i - 1) % size == 0 then
      evaluate_together(batch, table.move(places, i, math.min(i + size - 1, #places), 1, {}), names)
    end
    if seed then
      math.randomseed(seed, place)
    end
    if judge_blank then
      judge_blank(i, i)
    elseif evaluates and not settings.batch and not is_whole(told and told[place]) then
      evaluate_one(batch, place, names)
    else
      judge_one(batch, place, names)
    end
    progress.refresh()
    if deadline and i % size == 0 and system.clock() >= deadline then
      return i
    end
  end
  return #places
end

return functions
