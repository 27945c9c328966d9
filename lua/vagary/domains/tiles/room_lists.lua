-- The rooms of a map. It keeps them in `_plan`, as the core's bytes. Which of them are neighbours
-- is read from its tiles, so that stays true through an edit.
local core = require "vagary.core.rooms"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"

local room_lists = {}

--- A room of a map.
---@class vagary.tiles.Room
---@field x integer of its top left tile
---@field y integer
---@field width integer
---@field height integer
---@field neighbours integer[] the places in `map:rooms()` of those that a corridor joins to it,
--- through any door
---@field depth? integer how many rooms it is from the first, which has 0; nil if there is no way

---@alias vagary.tiles.Area { x: integer, y: integer, width: integer, height: integer }

-- A room: its corner and its size, its stamp, and two numbers that only the core reads.
local ROOM = "I2I2I2I2I2xxxx"

-- The stamp of a room of which only the rectangle is known.
local UNKNOWN = 0xFFFF

--- The bytes of each room.
room_lists.size = ROOM:packsize()

--- The rooms in some bytes, each with the place of its stamp among the domain's.
---@param bytes? string
---@return { x: integer, y: integer, width: integer, height: integer, stamp: integer }[]
function room_lists.unpack(bytes)
  local rooms = {}
  for at = 1, #(bytes or ""), room_lists.size do
    local x, y, width, height, stamp = ROOM:unpack(bytes --[[@as string]], at)
    rooms[#rooms + 1] = { x = x + 1, y = y + 1, width = width, height = height, stamp = stamp + 1 }
  end
  return rooms
end

--- The bytes of those rectangles that lie within a part of a map, or nil if none does.
---@param rooms vagary.tiles.Area[]
---@param part vagary.tiles.Area
---@return string?
function room_lists.pack(rooms, part)
  local packed = {}
  for _, room in ipairs(rooms) do
    local x, y = room.x - part.x, room.y - part.y
    local right, bottom = x + room.width, y + room.height
    local is_within = x >= 0 and y >= 0 and right <= part.width and bottom <= part.height
    if is_within and math.max(right, bottom) <= 0xFFFF then
      packed[#packed + 1] = ROOM:pack(x, y, room.width, room.height, UNKNOWN)
    end
  end
  return packed[1] and table.concat(packed)
end

--- Whether the layout can build on some rooms as they are.
---@param bytes? string
---@return boolean
function room_lists.have_stamps(bytes)
  return bytes ~= nil and #bytes > 0 and select(5, ROOM:unpack(bytes)) ~= UNKNOWN
end

---@type table<vagary.tiles.Legend, string>
local barriers = setmetatable({}, { __mode = "k" })

--- A code table of the solid kinds that are no pieces or doors.
---@param legend vagary.tiles.Legend
---@return string
local function barriers_of(legend)
  barriers[legend] = barriers[legend] or selecting.walk(legend, { open = legend._pieces }, "rooms")
  return barriers[legend]
end

--- The rooms of a map after a rectangle is filled. If that changes any wall, they lose their
--- stamps.
---@param map vagary.map
---@param before string the tiles that were in the rectangle
---@param tile string
---@return string?
function room_lists.after_edit(map, before, tile)
  local is_barrier = barriers_of(map.legend)
  for code in before:gmatch(".") do
    if is_barrier:byte(code:byte() + 1) ~= is_barrier:byte(tile:byte() + 1) then
      local whole = { x = 1, y = 1, width = map.width, height = map.height }
      return room_lists.pack(room_lists.unpack(map._plan), whole)
    end
  end
  return map._plan
end

--- New tables for the rooms of a map.
---@param map vagary.map
---@return vagary.tiles.Room[]
function room_lists.of(map)
  local rooms = room_lists.unpack(map._plan) --[[@as table[] ]]
  if #rooms == 0 then
    return rooms
  end
  local legend = map.legend
  local sets =
    core.neighbours(map._tiles, map.height, barriers_of(legend), legend.neighbours, map._plan)
  for i, room in ipairs(rooms) do
    room.stamp, room.neighbours = nil, {}
    for other in pairs(sets[i]) do
      room.neighbours[#room.neighbours + 1] = other
    end
    table.sort(room.neighbours)
  end
  local queue = { rooms[1] }
  rooms[1].depth = 0
  for _, room in ipairs(queue) do
    for _, other in ipairs(tables.at(rooms, room.neighbours)) do
      if not other.depth then
        other.depth, queue[#queue + 1] = room.depth + 1, other
      end
    end
  end
  return rooms
end

---@type table<vagary.map, { true_rooms: vagary.tiles.Room[], shown: vagary.tiles.Room[] }>
local known = setmetatable({}, { __mode = "k" })

--- Whether a script has left a room's table as it was given.
---@param shown vagary.tiles.Room
---@param room vagary.tiles.Room
---@return boolean
local function is_intact(shown, room)
  for name, value in pairs(room) do
    if name ~= "neighbours" and shown[name] ~= value then
      return false
    end
  end
  for i = 1, #room.neighbours + 1 do
    if (shown.neighbours or {})[i] ~= room.neighbours[i] then
      return false
    end
  end
  return true
end

--- The rooms of a map, or that in which a point lies, by their places. A room is the same table
--- each time, so that `==` compares rooms, unless a script has changed that table.
---@param map vagary.map
---@param point? vagary.tiles.Point
---@return table<integer, vagary.tiles.Room>
function room_lists.shown(map, point)
  known[map] = known[map] or { true_rooms = room_lists.of(map), shown = {} }
  local shown, passed = known[map].shown, {}
  for i, room in ipairs(known[map].true_rooms) do
    local x, y = (point or room).x - room.x, (point or room).y - room.y
    if x >= 0 and x < room.width and y >= 0 and y < room.height then
      if not (shown[i] and is_intact(shown[i], room)) then
        shown[i] = tables.merge(room, { neighbours = tables.copy(room.neighbours) })
      end
      passed[i] = shown[i]
    end
  end
  return passed
end

--- The room at an end, and its place.
---@param map vagary.map
---@param at any
---@return vagary.tiles.Room?
---@return integer?
function room_lists.at(map, at)
  local place = selecting.end_of(map, at, "room_at")
  local point
  if type(place) == "string" then
    point = map:find(at)[1]
  else
    point = { x = (place - 1) // map.height + 1, y = (place - 1) % map.height + 1 }
  end
  local index, room = next(point and room_lists.shown(map, point) or {})
  return room, index
end

return room_lists
