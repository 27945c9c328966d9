-- Arrays of numbers: checking those that users give, and summing them up.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"

local numbers = {}

--- A checked copy of an array or a vector.
---@param given number[]|vagary.vector
---@param name string what to call it in an error
---@param gaps? boolean whether NaN, infinity and false (which becomes NaN) are allowed
---@return number[]
function numbers.array(given, name, gaps)
  if check.problem(given, { "table|vagary.vector" }) then
    errors.expected(name, "an array of numbers", given)
  end
  local copy = {}
  for i = 1, #given do
    local value = given[i]
    if gaps and value == false then
      value = 0 / 0
    end
    local allowed = check.is_finite(value) or (gaps and type(value) == "number")
    if not allowed then
      errors.expected(("%s[%d]"):format(name, i), gaps and "a number" or "a finite number", value)
    end
    copy[i] = value
  end
  return copy
end

--- The mean of an array, and the sum of the squared deviations from that mean. The sums start from
--- the first value, so that equal values give exactly that value and exactly 0.
---@param values number[]
---@return number mean NaN if there are no values
---@return number squares
function numbers.moments(values)
  if #values == 0 then
    return math.abs(0 / 0), 0.0
  end
  local origin, sum, squares = values[1] + 0.0, 0.0, 0.0
  for _, value in ipairs(values) do
    sum = sum + (value - origin)
  end
  for _, value in ipairs(values) do
    squares = squares + (value - origin - sum / #values) ^ 2
  end
  return origin + sum / #values, squares
end

return numbers
