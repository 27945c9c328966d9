---@meta

--- "#rrggbb", "#rrggbbaa", or { r, g, b[, a] } in 0-255.
---@alias vagary.Color string|number[]

--- A picture of RGBA pixels. Coordinates start at 1, top left.
---@class vagary.image
---@field width integer
---@field height integer
local Image = {}

--- A pixel, with each channel in 0-255.
---@param x integer
---@param y integer
---@return integer r
---@return integer g
---@return integer b
---@return integer a
function Image:get(x, y) end

--- Sets a pixel to a colour, or to channels in 0-255.
---@param x integer
---@param y integer
---@param r number|vagary.Color
---@param g? number
---@param b? number
---@param a? number 255 unless given
---@return vagary.image self
function Image:set(x, y, r, g, b, a) end

--- Sets the pixels of a rectangle. What lies off the picture is left out.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@param color vagary.Color
---@return vagary.image self
function Image:fill(x, y, width, height, color) end

--- Lays another picture over this one, blending by alpha, with its corner at (x, y).
---@param top vagary.image
---@param x integer
---@param y integer
---@return vagary.image self
function Image:paste(top, x, y) end

--- A copy.
---@return vagary.image
function Image:copy() end

--- A copy of a rectangle.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@return vagary.image
function Image:crop(x, y, width, height) end

--- A copy of another size, each pixel taken from the nearest.
---@param width integer
---@param height integer
---@return vagary.image
function Image:resize(width, height) end

--- A copy in which each pixel is a square of `factor` pixels a side.
---@param factor integer
---@return vagary.image
function Image:scale(factor) end

--- A copy reflected left to right.
---@return vagary.image
function Image:mirror() end

--- The bytes of the picture's PNG file.
---@return string
function Image:png() end
