local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local encoding = require "vagary.output.tiled.encoding"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local tables = require "vagary.util.tables"
local writer = require "vagary.output.tiled.writer"

--- Maps for the Tiled editor, and for the game engines that read its files.
local tiled = {}

--- A map with its tileset.
---@class vagary.tiled
---@field width integer in tiles
---@field height integer
---@field tileset vagary.image the tiles' pictures, in rows
local Tiled = classes.new("vagary.tiled")

---@class vagary.tiled.Options
---@field names? string[] each tile's type, which a game reads to tell what it is
---@field layer? string the layer's name: "tiles"
---@field background? string "#rrggbb", shown where there is no tile

local RULES = {
  names = { "table", each = { "string" } },
  layer = { "string", default = "tiles" },
  background = { "string" },
}

---@param tiles vagary.image[]
---@return vagary.image
local function tileset_of(tiles)
  check.value(tiles, "tiled: tiles", { "table", each = { "vagary.image" } })
  if #tiles == 0 then
    errors.raise("tiled: tiles: expected at least one image, got none")
  end
  return writer.sheet(tables.map(tiles, function(tile, i)
    if tile.width ~= tiles[1].width or tile.height ~= tiles[1].height then
      errors.raise("tiled: tiles[%d]: expected %s like the first, got %s", i, tiles[1], tile)
    end
    return { picture = tile }
  end))
end

--- The rows as the lines of a layer's data.
---@param rows integer[][]
---@param count integer how many tiles there are
---@return string
local function data_of(rows, count)
  check.value(rows, "tiled: rows", { "table", each = { "table" } })
  if #rows == 0 or #rows[1] == 0 then
    errors.raise("tiled: rows: expected at least one tile, got none")
  end
  local lines = tables.map(rows, function(row, y)
    if #row ~= #rows[1] then
      errors.raise("tiled: rows[%d]: expected %d tiles like the first, got %d", y, #rows[1], #row)
    end
    local numbers = tables.map(row, function(tile, x)
      local valid = math.type(tile) == "integer" and tile >= 0 and tile <= count
      local rule = not valid and { "integer", min = 0, max = count }
      return valid and tile or check.value(tile, ("tiled: rows[%d][%d]"):format(y, x), rule)
    end)
    return table.concat(numbers, ",")
  end)
  return table.concat(lines, ",\n")
end

--- A map of one layer. `vagary.tiled(rows, tiles, options)` is the same.
---@param rows integer[][] from the top; each number is a place in `tiles`, or 0 for no tile
---@param tiles vagary.image[] all of one size
---@param options? vagary.tiled.Options
---@return vagary.tiled
function tiled.new(rows, tiles, options)
  options = check.options(options, "tiled", RULES)
  if options.background and not options.background:find("^#%x%x%x%x%x%x$") then
    errors.expected("tiled: background", '"#rrggbb"', options.background)
  end
  local self = { tileset = tileset_of(tiles), _data = data_of(rows, #tiles), _options = options }
  if options.names and #options.names ~= #tiles then
    errors.raise("tiled: names: expected %d, one for each tile, got %d", #tiles, #options.names)
  end
  self.width, self.height, self._count = #rows[1], #rows, #tiles
  self._size = { tilewidth = tiles[1].width, tileheight = tiles[1].height }
  return setmetatable(self, Tiled)
end

---@return vagary.output.Scene
function Tiled:__scene()
  local options, size = check.value(self, "self", "vagary.tiled")._options, self._size
  local scene = { tiles = {}, rows = {}, layer = options.layer, background = options.background }
  local columns = self.tileset.width // size.tilewidth
  for i = 1, self._count do
    local x, y = (i - 1) % columns * size.tilewidth, (i - 1) // columns * size.tileheight
    local picture = self.tileset:crop(x + 1, y + 1, size.tilewidth, size.tileheight)
    scene.tiles[i] = { picture = picture, kind = options.names and options.names[i] }
  end
  for line in self._data:gmatch("[^\n]+") do
    local row = {}
    for number in line:gmatch("%d+") do
      row[#row + 1] = tonumber(number)
    end
    table.insert(scene.rows, row)
  end
  return scene
end

--- The text of the map's TMX file.
---@param tileset_name? string the tileset's PNG file, as seen from the map: "tiles.png"
---@return string
function Tiled:tmx(tileset_name)
  local rule, scene = { "string", default = "tiles.png" }, Tiled.__scene(self)
  tileset_name = check.value(tileset_name, "tiled:tmx: tileset_name", rule)
  return encoding.xml(writer.map(scene, writer.tileset(scene.tiles, tileset_name, 1)))
end

local FORMATS = { name = "tiled:save", needs_ending = true, writer.formats() }

--- Writes a ".tmx" or ".tmj" file, and its tileset beside it: "a.tmx" has "a-tiles.png".
---@param path string
---@param options? table must be empty, since this format has none
---@return vagary.tiled self
function Tiled:save(path, options)
  return formats.save(FORMATS, self, path, options)
end

---@return string
function Tiled:__tostring()
  return ("Tiled map %d x %d, %d kinds of tile"):format(self.width, self.height, self._count)
end

return classes.callable(tiled)
