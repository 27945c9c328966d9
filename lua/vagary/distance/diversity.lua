local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"

--- The mean distance over all pairs of points, or 0 if there is no pair. Under a function that
--- is not symmetric, both directions count.
---@param points any[] arrays of numbers, or whatever a distance function takes
---@param options? { distance: vagary.Distance } "euclidean" unless given
---@return number
local function diversity(points, options)
  options = check.options(options, "vagary.diversity", { distance = pairwise.rule })
  local rows, distance = items.for_core(points, options, "vagary.diversity")
  if distance == "given" then
    -- The core reads only above the diagonal.
    for i, row in ipairs(rows) do
      for j = i + 1, #row do
        row[j] = (row[j] + rows[j][i]) / 2
      end
    end
  end
  return core.diversity(rows, distance)
end

return diversity
