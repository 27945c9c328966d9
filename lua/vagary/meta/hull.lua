---@meta

--- A spaceship's hull: a symmetric sprite with one bar of pixels in each column. It never changes.
---@class vagary.hull
---@field width integer of the sprite
---@field height integer of the sprite
local Hull = {}

--- Whether a pixel is part of the hull.
---@param x integer
---@param y integer
---@return boolean
function Hull:get(x, y) end

--- The first and last rows of a column's bar, or nil if the column is empty.
---@param x integer
---@return integer? top
---@return integer? bottom
function Hull:column(x) end

--- The pixels as a new grid.
---@return vagary.grid
function Hull:grid() end
