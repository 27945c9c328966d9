-- Arrays of numbers that users give.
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
    value = gaps and value == false and 0 / 0 or value
    if type(value) ~= "number" or not gaps and value - value ~= 0 then
      errors.expected(("%s[%d]"):format(name, i), gaps and "a number" or "a finite number", value)
    end
    copy[i] = value
  end
  return copy
end

return numbers
