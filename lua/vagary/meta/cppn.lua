---@meta

--- A compositional pattern-producing network, which never changes. A node's value is its
--- activation of its bias plus the weighted values that feed it, in single precision.
---@class vagary.cppn
---@field inputs integer
---@field outputs integer
---@field hidden integer the number of hidden nodes
local Cppn = {}

--- The outputs at one point.
---@param point number[]|vagary.vector a number for each input
---@return vagary.vector
function Cppn:evaluate(point) end

--- The outputs at each of many points, which is much faster than one at a time.
---@param points (number[]|vagary.vector)[]
---@return vagary.vector[]
function Cppn:evaluate_all(points) end

--- A picture of the network over -1 to 1 each way. Its inputs, at most 3, are x, y and the distance
--- from the centre. Its 1 to 4 outputs are grey, grey and alpha, RGB or RGBA.
---@param width integer
---@param height? integer the width unless given
---@return vagary.image
function Cppn:image(width, height) end
