-- Rectangles of a map's cells or, if it has none, of its tiles.
local check = require "vagary.util.check"
local selecting = require "vagary.domains.tiles.selecting"

local rectangles = {}

---@class vagary.tiles.Rectangle
---@field first integer the place of its top left tile
---@field width integer
---@field height integer

local SIDE = { "integer", min = 1 }

--- A rectangle, less what lies off the map.
---@param map vagary.map
---@param x any
---@param y any
---@param width any
---@param height any
---@return vagary.tiles.Rectangle
function rectangles.clipped(map, x, y, width, height)
  return {
    first = selecting.place(map, x, y),
    width = math.min(check.value(width, "width", SIDE), map.width - math.tointeger(x) + 1),
    height = math.min(check.value(height, "height", SIDE), map.height - math.tointeger(y) + 1),
  }
end

--- The bytes of a map, with a rectangle of one kind.
---@param map vagary.map
---@param box vagary.tiles.Rectangle
---@param kind string
---@return string
function rectangles.filled(map, box, kind)
  local bytes, tile = map._cells or map._tiles, map.legend:_tile(kind)
  local unit, parts, done = map._cells and map.legend:_cell(kind) or tile, {}, 0
  for i = 1, box.width do
    local start = (box.first - 1 + (i - 1) * map.height) * #unit
    parts[i], done = bytes:sub(done + 1, start) .. unit:rep(box.height), start + #unit * box.height
  end
  return table.concat(parts) .. bytes:sub(done + 1)
end

--- The bytes of a rectangle.
---@param map vagary.map
---@param box vagary.tiles.Rectangle
---@return string
function rectangles.cut(map, box)
  local bytes, size, columns = map._cells or map._tiles, map._cells and 2 or 1, {}
  for i = 1, box.width do
    local start = (box.first - 1 + (i - 1) * map.height) * size
    columns[i] = bytes:sub(start + 1, start + box.height * size)
  end
  return table.concat(columns)
end

return rectangles
