---@meta

--- Heights from 0 up to 1 on a grid, in 16 bits each; the sea is below 0.5. It never changes.
--- Coordinates start at 1, top left.
---@class vagary.heightmap
---@field width integer
---@field height integer
local Heightmap = {}

--- The height at a point of the grid.
---@param x integer
---@param y integer
---@return number
function Heightmap:get(x, y) end

--- All the heights, row by row.
---@return vagary.vector
function Heightmap:heights() end

--- The bytes of a 16-bit greyscale PNG file, in which a sample is the height times 65536.
---@return string
function Heightmap:png() end

--- The bytes of the RAW file that Unity and Unreal import: the same samples, little-endian, top row
--- first, with no header.
---@return string
function Heightmap:raw() end
