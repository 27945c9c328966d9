-- Applies a search's constraints. Each gives a violation: 0 if it is met, and more the further an
-- artifact is from meeting it. An artifact is feasible if the violations sum to 0.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local result_name = require "vagary.util.result_name"
local tables = require "vagary.util.tables"

local constraints = {}

local type, huge = type, math.huge

--- What a constraint returned, as a violation: `true` is 0 and `false` is 1.
---@param value any
---@param name string the constraint's
---@param source? function the constraint, or nil if the value came from `search:tell`
---@param generation integer
---@return number
local function as_violation(value, name, source, generation)
  if type(value) == "number" and value >= 0 and value < huge then
    return value
  elseif type(value) ~= "boolean" then
    local wanted = "true, false or a finite number of at least 0"
    errors.expected(result_name("constraint " .. name, source, generation), wanted, value)
  end
  return value and 0 or 1
end

--- The violation of each constraint, by name. A constraint is not called if its result was told.
---@param artifact any
---@param settings vagary.search.Settings
---@param generation integer
---@param told? table<string, number|boolean>
---@return table<string, number>
function constraints.violations(artifact, settings, generation, told)
  told = told or {}
  local violations = {}
  for _, name in ipairs(tables.keys(told)) do
    check.value(name, "the name of a constraint", "string")
    violations[name] = as_violation(told[name], name, nil, generation)
  end
  for _, name in ipairs(settings.constraint_names) do
    if not violations[name] then
      local constraint = settings.constraints[name]
      violations[name] = as_violation(constraint(artifact), name, constraint, generation)
    end
  end
  return violations
end

--- The violations of an artifact about which the user has told something. A total that was told
--- takes the place of all the constraints, under the name "violation".
---@param artifact any
---@param result vagary.Result
---@param settings vagary.search.Settings
---@param generation integer
---@return table<string, number>
function constraints.of_result(artifact, result, settings, generation)
  if result.violation ~= nil then
    return { violation = as_violation(result.violation, "violation", nil, generation) }
  end
  return constraints.violations(artifact, settings, generation, result.constraints)
end

--- Makes a function that gives an artifact's total violation. If any violation was told, the
--- function also gives them all by name, since `search:explain` could not work them out again.
--- A second function gives, by name, the violations of the last artifact that had none told.
---@param settings vagary.search.Settings
---@param generation integer
---@param failures table<string, integer> counts each constraint that is found broken
---@return fun(artifact: any, result?: vagary.Result): number, table<string, number>?
---@return fun(): table<string, number>
function constraints.judge(settings, generation, failures)
  local names = settings.constraint_names
  local functions = tables.map(names, function(name)
    return settings.constraints[name]
  end)

  local function judge_told(artifact, result)
    local violations, total = constraints.of_result(artifact, result, settings, generation), 0
    for _, name in ipairs(tables.keys(violations)) do
      if violations[name] > 0 then
        total = total + violations[name]
        failures[name] = (failures[name] or 0) + 1
      end
    end
    return total, violations
  end

  local latest = {} -- what each constraint returned the last time

  local function latest_violations()
    local violations = {}
    for i, name in ipairs(names) do
      violations[name] = as_violation(latest[i], name, functions[i], generation)
    end
    return violations
  end

  local function judge(artifact, result)
    if result and result.total then -- from an earlier evaluation, which has been counted
      return result.total, result.constraints
    elseif result and (result.violation ~= nil or result.constraints) then
      return judge_told(artifact, result)
    end
    local total = 0
    for i = 1, #functions do
      local value = functions[i](artifact)
      latest[i] = value
      local is_met = value == 0 or value == true
      if not is_met then
        local name = names[i]
        local is_plain = type(value) == "number" and value > 0 and value < huge -- spares a call
        total = total + (is_plain and value or as_violation(value, name, functions[i], generation))
        failures[name] = (failures[name] or 0) + 1
      end
    end
    return total
  end

  return judge, latest_violations
end

return constraints
