-- The tiles of an opened map, by their numbers.
local unflipped = require("vagary.output.tiled.layers").unflipped

local tilesets = {}

--- What a number stands for.
---@class vagary.tiled.Tile
---@field entry table the map's, for its tileset
---@field set table the tileset
---@field id integer in that
---@field fields table what the tileset says of it
---@field width number in pixels, as it is drawn on a layer
---@field height number

--- A tileset, whether it is inside its map or not. One that is missing is empty.
---@param entry table
---@return table
function tilesets.content(entry)
  return entry._content or entry
end

---@type table<table, table<integer, table>>
local described = setmetatable({}, { __mode = "k" })

--- What a tileset says of one of its tiles.
---@param set table
---@param id integer
---@return table
function tilesets.fields(set, id)
  if not described[set] then
    local by_id = {}
    for _, tile in ipairs(set.tiles or {}) do
      by_id[tile.id or 0] = tile
    end
    described[set] = by_id
  end
  return described[set][id] or {}
end

---@param map table
---@param number integer with any flips
---@return vagary.tiled.Tile
function tilesets.tile(map, number)
  local entry, plain = { firstgid = 0 }, number & unflipped
  for _, other in ipairs(map.tilesets) do
    entry = other.firstgid <= plain and other.firstgid > entry.firstgid and other or entry
  end
  local set, id = tilesets.content(entry), plain - entry.firstgid
  local fields = tilesets.fields(set, id)
  return {
    entry = entry,
    set = set,
    id = id,
    fields = fields,
    width = fields.width or fields.imagewidth or set.tilewidth or map.tilewidth,
    height = fields.height or fields.imageheight or set.tileheight or map.tileheight,
  }
end

-- The numbers that are kept for a tileset that does not say how many tiles it has.
local UNCOUNTED = 1 << 16

--- How many numbers a tileset takes up.
---@param set table
---@return integer
function tilesets.count(set)
  local count = set.tilecount or UNCOUNTED
  for _, tile in ipairs(set.tiles or {}) do
    count = math.max(count, (tile.id or 0) + 1)
  end
  return count
end

--- The first number after those of a map's tilesets.
---@param map table
---@return integer
function tilesets.next_number(map)
  local number = 1
  for _, entry in ipairs(map.tilesets) do
    number = math.max(number, entry.firstgid + tilesets.count(tilesets.content(entry)))
  end
  return number
end

return tilesets
