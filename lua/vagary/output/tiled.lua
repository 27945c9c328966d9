local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local formats = require "vagary.output.formats"
local image = require "vagary.output.image"
local markup = require "vagary.output.markup"
local tables = require "vagary.util.tables"

local element = markup.element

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

local COLUMNS = 16 -- of the tileset

---@param tiles vagary.image[]
---@return vagary.image
local function tileset_of(tiles)
  check.value(tiles, "tiled: tiles", { "table", each = { "vagary.image" } })
  if #tiles == 0 then
    errors.raise("tiled: tiles: expected at least one image, got none")
  end
  local width, height = tiles[1].width, tiles[1].height
  local sheet = image.new(width * math.min(#tiles, COLUMNS), height * math.ceil(#tiles / COLUMNS))
  for i, tile in ipairs(tiles) do
    if tile.width ~= width or tile.height ~= height then
      errors.raise("tiled: tiles[%d]: expected %s like the first, got %s", i, tiles[1], tile)
    end
    sheet:paste(tile, (i - 1) % COLUMNS * width + 1, (i - 1) // COLUMNS * height + 1)
  end
  return sheet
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

---@param self vagary.tiled
---@param source string
---@return string
local function tileset_xml(self, source)
  source = source:find("^[^/]*:") and "./" .. source or source -- or Tiled takes it for a URL
  local picture = { source = source, width = self.tileset.width, height = self.tileset.height }
  local lines = { "", element("image", picture) }
  for i, name in ipairs(self._options.names or {}) do
    lines[#lines + 1] = element("tile", { id = i - 1, type = name })
  end
  local attributes = { firstgid = 1, name = "tiles", tilecount = self._count }
  attributes.columns = math.min(self._count, COLUMNS)
  return element(
    "tileset",
    tables.merge(attributes, self._size),
    table.concat(lines, "\n  ") .. "\n "
  )
end

--- The text of the map's TMX file.
---@param tileset_name? string the tileset's PNG file, as seen from the map: "tiles.png"
---@return string
function Tiled:tmx(tileset_name)
  local rule = { "string", default = "tiles.png" }
  local tileset = tileset_xml(self, check.value(tileset_name, "tiled:tmx: tileset_name", rule))
  local size = { width = self.width, height = self.height }
  local data = element("data", { encoding = "csv" }, "\n" .. self._data .. "\n")
  local layer = element("layer", tables.merge(size, { id = 1, name = self._options.layer }), data)
  local attributes = tables.merge(size, self._size, {
    version = "1.8",
    orientation = "orthogonal",
    renderorder = "right-down",
    infinite = 0,
    nextlayerid = 2,
    nextobjectid = 1,
    backgroundcolor = self._options.background,
  })
  local map = element("map", attributes, ("\n %s\n %s\n"):format(tileset, layer))
  return '<?xml version="1.0" encoding="UTF-8"?>\n' .. map .. "\n"
end

---@param self vagary.tiled
---@param path string that ends in ".tmx"
local function write_with_tileset(self, path)
  local tileset_path = path:gsub("%.%w+$", "-tiles.png")
  self.tileset:save(tileset_path)
  files.write(path, self:tmx(tileset_path:match("[^/]*$")))
end

local FORMATS =
  { name = "tiled:save", needs_ending = true, { ending = "tmx", write = write_with_tileset } }

--- Writes the map, and its tileset beside it: "a.tmx" has "a-tiles.png".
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
