-- Where the tiles and objects of an opened map lie, in pixels from its top left and in cells.
local tilesets = require "vagary.output.tiled.tilesets"

local geometry = {}

--- A rectangle in pixels, which is turned about its pivot.
---@class vagary.tiled.Frame
---@field x number the pivot
---@field y number
---@field left number from the pivot
---@field top number
---@field width number
---@field height number
---@field degrees number clockwise

-- Where an object hangs, as shares of its width and its height.
local ANCHORS = {
  topleft = { 0, 0 },
  top = { 0.5, 0 },
  topright = { 1, 0 },
  left = { 0, 0.5 },
  center = { 0.5, 0.5 },
  right = { 1, 0.5 },
  bottomleft = { 0, 1 },
  bottom = { 0.5, 1 },
  bottomright = { 1, 1 },
}

--- The frame of a tile on a layer. It stands on the bottom left corner of its cell.
---@param map table
---@param placed vagary.tiled.Placed
---@param number integer
---@return vagary.tiled.Frame frame that of the first cell
function geometry.of_tile(map, placed, number)
  local tile = tilesets.tile(map, number)
  local offset, width, height = tile.set.tileoffset or {}, tile.width, tile.height
  if number >> 29 & 1 == 1 then
    width, height = height, width
  end
  local frame = { x = placed.x, y = placed.y + map.tileheight, degrees = 0 }
  frame.left, frame.top = offset.x or 0, offset.y or 0
  if tile.set.tilerendersize == "grid" then
    local across, down = map.tilewidth / width, map.tileheight / height
    if tile.set.fillmode == "preserve-aspect-fit" then
      across, down = math.min(across, down), math.min(across, down)
    end
    width, height = width * across, height * down
    frame.left = frame.left * across + (map.tilewidth - width) / 2
    frame.top = frame.top * down - (map.tileheight - height) / 2
  end
  frame.top, frame.width, frame.height = frame.top - height, width, height
  return frame
end

--- What a tile on a layer stands on: its frame, or just its cell if it is no larger than that.
---@param map table
---@param placed vagary.tiled.Placed
---@param number integer
---@param is_piece? boolean whether it stands on its cell whatever its size
---@return vagary.tiled.Frame
function geometry.footprint(map, placed, number, is_piece)
  local frame = geometry.of_tile(map, placed, number)
  if is_piece or frame.width <= map.tilewidth and frame.height <= map.tileheight then
    frame.left, frame.top = 0, -map.tileheight
    frame.width, frame.height = map.tilewidth, map.tileheight
  end
  return frame
end

--- The frame of an object. A tile's object with no size has that of its tile.
---@param map table
---@param placed vagary.tiled.Placed
---@param object table as `layers.objects` gives it
---@return vagary.tiled.Frame
function geometry.of_object(map, placed, object)
  local frame = { left = 0, top = 0, width = object.width or 0, height = object.height or 0 }
  frame.x = object.x + placed.x - map._box.x * map.tilewidth
  frame.y = object.y + placed.y - map._box.y * map.tileheight
  frame.degrees = object.rotation or 0
  if object.gid then
    local tile = tilesets.tile(map, object.gid)
    local anchor = ANCHORS[tile.set.objectalignment] or ANCHORS.bottomleft
    local offset = tile.set.tileoffset or {}
    frame.width = frame.width == 0 and tile.width or frame.width
    frame.height = frame.height == 0 and tile.height or frame.height
    frame.left = ((offset.x or 0) / math.max(tile.width, 1) - anchor[1]) * frame.width
    frame.top = ((offset.y or 0) / math.max(tile.height, 1) - anchor[2]) * frame.height
  end
  return frame
end

---@param x number
---@param y number
---@param degrees number
---@return number
---@return number
local function turned(x, y, degrees)
  local cos, sin = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  if degrees % 90 == 0 then
    cos, sin = math.floor(cos + 0.5), math.floor(sin + 0.5)
  end
  return x * cos - y * sin, x * sin + y * cos
end

--- Where a point lies that is so far from a frame's top left corner.
---@param frame vagary.tiled.Frame
---@param across number
---@param down number
---@return number x
---@return number y
function geometry.point(frame, across, down)
  local x, y = turned(frame.left + across, frame.top + down, frame.degrees)
  return frame.x + x, frame.y + y
end

--- The reverse of `point`.
---@param frame vagary.tiled.Frame
---@param x number
---@param y number
---@return number across
---@return number down
function geometry.inside(frame, x, y)
  local across, down = turned(x - frame.x, y - frame.y, -frame.degrees)
  return across - frame.left, down - frame.top
end

--- The least upright rectangle round a frame, or round some points in it.
---@param frame vagary.tiled.Frame
---@param points? { x: number, y: number }[]
---@return number left
---@return number top
---@return number right
---@return number bottom
function geometry.bounds(frame, points)
  local width, height = frame.width, frame.height
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  local corners =
    { { x = 0, y = 0 }, { x = width, y = 0 }, { x = 0, y = height }, { x = width, y = height } }
  for _, point in ipairs(points and points[1] and points or corners) do
    local x, y = geometry.point(frame, point.x, point.y)
    left, top = math.min(left, x), math.min(top, y)
    right, bottom = math.max(right, x), math.max(bottom, y)
  end
  return left, top, right, bottom
end

--- The cells from the first to the last whose centres lie in a stretch, or else the one at its
--- middle.
---@param from number in cells
---@param to number
---@return integer
---@return integer
local function covered(from, to)
  local first, last = math.floor(from + 0.5) + 1, math.floor(to + 0.5)
  if first > last then
    return math.floor((from + to) / 2) + 1, math.floor((from + to) / 2) + 1
  end
  return first, last
end

--- The cells that those bounds cover, from 1. They may lie off the map.
---@param map table
---@param frame vagary.tiled.Frame
---@param points? { x: number, y: number }[]
---@return integer left
---@return integer right
---@return integer top
---@return integer bottom
function geometry.box(map, frame, points)
  local left, top, right, bottom = geometry.bounds(frame, points)
  local first, last = covered(left / map.tilewidth, right / map.tilewidth)
  return first, last, covered(top / map.tileheight, bottom / map.tileheight)
end

--- The cell under the middle of a frame.
---@param map table
---@param frame vagary.tiled.Frame
---@return integer x
---@return integer y
function geometry.cell(map, frame)
  local x, y = geometry.point(frame, frame.width / 2, frame.height / 2)
  return math.floor(x / map.tilewidth) + 1, math.floor(y / map.tileheight) + 1
end

--- How far a point is from the line between two others.
---@param x number
---@param y number
---@param a { x: number, y: number }
---@param b { x: number, y: number }
---@return number
local function from_line(x, y, a, b)
  local across, down = b.x - a.x, b.y - a.y
  local along = ((x - a.x) * across + (y - a.y) * down) / (across ^ 2 + down ^ 2 + 1e-9)
  along = math.max(0, math.min(along, 1))
  return math.sqrt((a.x + along * across - x) ^ 2 + (a.y + along * down - y) ^ 2)
end

--- Whether an object's shape has a point of its frame. A line, or a thin shape, is `least` across.
---@param object table
---@param frame vagary.tiled.Frame
---@param x number
---@param y number
---@param least number
---@return boolean
local function holds(object, frame, x, y, least)
  local points, is_in = object.polygon or object.polyline, false
  for i, a in ipairs(points or {}) do
    local b = points[i + 1] or object.polygon and points[1] or a
    if object.polyline then
      is_in = is_in or from_line(x, y, a, b) <= least / 2
    elseif (a.y > y) ~= (b.y > y) and x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) then
      is_in = not is_in
    end
  end
  if points then
    return is_in
  end
  local wide, tall = math.max(frame.width, least) / 2, math.max(frame.height, least) / 2
  x, y = math.abs(x - frame.width / 2), math.abs(y - frame.height / 2)
  if object.capsule then
    local radius = math.min(wide, tall)
    return math.max(x - wide + radius, 0) ^ 2 + math.max(y - tall + radius, 0) ^ 2 <= radius ^ 2
  elseif object.ellipse then
    return (x / wide) ^ 2 + (y / tall) ^ 2 <= 1
  end
  return x <= wide and y <= tall
end

--- The cells of a map whose centres a shape covers, or else the one at its middle.
---@param map table
---@param frame vagary.tiled.Frame
---@param object table it gives the shape, which is otherwise the frame
---@return { x: integer, y: integer }[]
function geometry.cells(map, frame, object)
  local left, right, top, bottom = geometry.box(map, frame, object.polygon or object.polyline)
  local cells, least = {}, math.max(map.tilewidth, map.tileheight)
  for y = math.max(top, 1), math.min(bottom, map._box.height) do
    for x = math.max(left, 1), math.min(right, map._box.width) do
      local across, down =
        geometry.inside(frame, (x - 0.5) * map.tilewidth, (y - 0.5) * map.tileheight)
      local is_middle = x == (left + right) // 2 and y == (top + bottom) // 2
      cells.middle = is_middle and { x = x, y = y } or cells.middle
      cells[#cells + 1] = holds(object, frame, across, down, least) and { x = x, y = y } or nil
    end
  end
  return cells[1] and cells or { cells.middle }
end

return geometry
