---@meta

--- A symmetric sprite in the colours of a palette. It never changes.
---@class vagary.sprite
---@field width integer
---@field height integer
local Sprite = {}

--- The place of a pixel's colour in the palette, or 0 if the pixel is empty.
---@param x integer
---@param y integer
---@return integer
function Sprite:get(x, y) end

--- The solid pixels as a new grid.
---@return vagary.grid
function Sprite:grid() end
