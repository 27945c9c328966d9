-- Reads the line of JSON with which a program judges a candidate.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local json = require "vagary.storage.json"
local tables = require "vagary.util.tables"

local answer = {}

local KEYS = { "constraints", "features", "info", "objective", "violation" }

--- "expected ..., got ...", in JSON's words.
---@param wanted string
---@param value any
---@return string
local function expected(wanted, value)
  local kind = json.kind(value)
  local got = kind == "null" and kind or kind and "an " .. kind or errors.describe(value)
  return ("expected %s, got %s"):format(wanted, got)
end

---@param value any
---@return string? problem
local function number_problem(value)
  return not check.is_finite(value) and expected("a finite number", value) or nil
end

---@param value any
---@return string? problem
local function violation_problem(value)
  if type(value) == "boolean" or check.is_finite(value) and value >= 0 then
    return nil
  end
  return expected("true, false or a finite number of at least 0", value)
end

--- Each gives the value of its key, or nil and a problem that starts with the place.
---@type table<string, fun(value: any): any, string?>
local READERS = {}

function READERS.constraints(given)
  if json.kind(given) ~= "object" then
    return nil, "constraints: " .. expected("an object", given)
  end
  local constraints = {}
  for _, name in ipairs(tables.keys(given)) do
    if given[name] ~= json.null then
      local problem = violation_problem(given[name])
      if problem then
        return nil, ("constraints.%s: %s"):format(name:sub(1, 60), problem)
      end
      constraints[name] = given[name]
    end
  end
  return constraints
end

function READERS.features(given)
  if json.kind(given) ~= "array" then
    return nil, "features: " .. expected("an array of numbers", given)
  end
  local features = {}
  for i = 1, #given do
    local problem = number_problem(given[i])
    if problem then
      return nil, ("features[%d]: %s"):format(i, problem)
    end
    features[i] = given[i]
  end
  return features
end

--- Plain tables, in which a null is left out.
function READERS.info(given)
  if type(given) ~= "table" then
    return given
  end
  local plain = {}
  for key, value in pairs(given) do
    if value ~= json.null then
      plain[key] = READERS.info(value)
    end
  end
  return plain
end

function READERS.objective(given)
  local problem = number_problem(given)
  return given, problem and "objective: " .. problem
end

function READERS.violation(given)
  local problem = violation_problem(given)
  return given, problem and "violation: " .. problem
end

--- The result in an object, as `search:tell` takes it.
---@param given any
---@return vagary.Result?
---@return string? problem
local function result_of(given)
  if json.kind(given) ~= "object" then
    return nil, expected("an object", given)
  end
  local result = {}
  for _, key in ipairs(tables.keys(given)) do
    if not READERS[key] then
      return nil, ("unknown key %s%s"):format(errors.describe(key), check.suggestion(key, KEYS))
    elseif given[key] ~= json.null then
      local value, problem = READERS[key](given[key])
      if problem then
        return nil, problem
      end
      result[key] = value
    end
  end
  return result
end

--- The result in a line, or the array of them if it answers a batch.
---@param line string
---@param count? integer the size of that batch
---@return table?
---@return string? problem
function answer.read(line, count)
  local given, message = json.decode(line, "answer", json.null)
  if message then
    return nil, message
  elseif not count then
    return result_of(given)
  elseif json.kind(given) ~= "array" then
    return nil, expected("an array with an object for each candidate", given)
  elseif #given ~= count then
    return nil, ("expected %d results, got %d"):format(count, #given)
  end
  local results = {}
  for i = 1, count do
    results[i], message = result_of(given[i])
    if message then
      return nil, ("result %d: %s"):format(i, message)
    end
  end
  return results
end

return answer
