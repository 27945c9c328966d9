local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local pairwise = require "vagary.distance.pairwise"

--- The distance between every two points, as `d[i][j]`, for up to 16,384 points. A distance
--- function need not be symmetric: it is called both ways.
---@param points any[] arrays of numbers, or whatever a distance function takes
---@param options? { distance: vagary.Distance } "euclidean" unless given
---@return number[][]
local function distances(points, options)
  options = check.options(options, "vagary.distances", { distance = pairwise.rule })
  return core.distances(pairwise.prepare(points, options.distance, nil, true))
end

return distances
