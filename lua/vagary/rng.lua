local core = require "vagary.core.rng"

--- A stream of random numbers. The same seed gives the same stream.
---@param seed integer
---@return vagary.rng
local function rng(seed)
  return core.new(seed)
end

return rng
