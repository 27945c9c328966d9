local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local pairwise = require "vagary.search.pairwise"

--- The mean distance over all pairs of points, or 0 if there is no pair.
---@param points any[] arrays of numbers, or whatever a distance function takes
---@param options? { distance: vagary.Distance } "euclidean" unless given
---@return number
local function diversity(points, options)
  options = check.options(options, "vagary.diversity", { distance = pairwise.rule })
  return core.diversity(pairwise.prepare(points, options.distance))
end

return diversity
