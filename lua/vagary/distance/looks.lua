local items = require "vagary.distance.items"

--- A vector whose Euclidean distance follows the eye; `distance = "looks"` compares these. A map, a
--- level, a sketch or a grid gives the shares of its kinds, where they lie, how broken their
--- outlines are, and its symmetry. Anything else gives the colours, shape and edges of its picture,
--- in which transparency is shape. Pictures of any sizes can be compared, and so can maps that have
--- the same kinds.
---@param content any a map, a grid, an image, an individual, or an artifact with a `draw` method
---@return vagary.vector
local function looks(content)
  return items.looks(content, "vagary.looks")
end

return looks
