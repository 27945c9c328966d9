local core = require "vagary.core.vector"

--- A compact, read-only copy of an array of finite numbers. Whatever takes an array of numbers
--- takes a vector too, and reads it faster.
---@param numbers number[]|vagary.vector
---@return vagary.vector
local function vector(numbers)
  return core.new(numbers)
end

return vector
