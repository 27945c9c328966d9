-- The `seed` option, which everything random shares.
local context = require "vagary.util.context"
local rng = require "vagary.core.rng"

local seeds = {}

--- The rule for a `seed` option.
---@type vagary.util.Rule
seeds.rule = { "integer|vagary.rng" }

--- A stream of one's own. A stream given as the seed advances by one draw.
---@param seed? integer|vagary.rng the command's `--seed`, or 1, if nil
---@return vagary.rng
function seeds.stream(seed)
  return rng.is(seed) and seed:split() or rng.new(seed or context.seed)
end

return seeds
