---@meta

---@alias vagary.Tile "open"|"wall"|"base"|"resource"

--- A map sketch, which never changes. `tostring` gives its text, and `==` compares tiles.
---@class vagary.sketch
---@field width integer
---@field height integer
local Sketch = {}

--- The tile at a place.
---@param x integer
---@param y integer
---@return vagary.Tile
function Sketch:get(x, y) end

--- A copy with one tile changed.
---@param x integer
---@param y integer
---@param tile vagary.Tile
---@return vagary.sketch
function Sketch:with(x, y, tile) end

--- How many tiles are of one kind.
---@param tile vagary.Tile
---@return integer
function Sketch:count(tile) end

--- A grid of the tiles that are not walls.
---@return vagary.grid
function Sketch:passable() end

--- The distance from feasibility, d_inf = u_b / (b (b - 1)) + u_r / (2 r b), for b bases and r
--- resources, of which u_b pairs of bases and u_r base-resource pairs have no path between them
--- (Liapis, Yannakakis and Togelius 2013, equation 2). Paths run in four directions. This is the
--- older spelling of `domain.constraints.connected(map)`.
---@return number violation from 0, when all are joined, to 1
function Sketch:violation() end
