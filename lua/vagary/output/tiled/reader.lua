-- Tiled's maps as text, with a symbol for each tile. So tiles, levels and sketches each need only
-- their reader of text.
local check = require "vagary.util.check"
local collision = require "vagary.output.tiled.collision"
local document = require "vagary.output.tiled.document"
local geometry = require "vagary.output.tiled.geometry"
local layers = require "vagary.output.tiled.layers"
local opening = require "vagary.output.tiled.opening"
local rooms = require "vagary.output.tiled.rooms"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local tilesets = require "vagary.output.tiled.tilesets"
local writer = require "vagary.output.tiled.writer"

local refuse = layers.refuse

local reader = {}

--- How to read a Tiled map.
---@class vagary.tiled.ReadOptions
---@field layers? string[] the layers or groups that count; those that are visible
---@field tiles? table<string, integer|integer[]> for a tileset whose tiles have no class: each
--- kind's tiles, by their numbers in the map's file, which start at 1

local NUMBER = { "integer", min = 1 }

--- The rules for those options.
reader.rules = {
  layers = { "table", each = { "string" } },
  tiles = { "table", named = { "integer|table", min = 1, each = NUMBER } },
}

--- What the tiles of a sort of map mean.
---@class vagary.tiled.Reading
---@field kinds table<string, string> the symbol of each class of tile or object
---@field blank string the symbol where no layer has a tile
---@field has_symbols? boolean whether a tile's property "symbol" comes before its class
---@field usual? table<string, integer[]> the numbers of the kinds' tiles, for those with no class
---@field spreading? table<string, boolean> the symbols, besides those of walls, whose large tiles
--- fill all that they cover; any other stands on one cell

--- The symbol of each number of an option like `tiles`.
---@param tiles? table<string, integer|integer[]>
---@param reading vagary.tiled.Reading
---@return table<integer, string>
local function symbols_by_number(tiles, reading)
  local symbols, kind_rule = {}, { "string", choices = tables.keys(reading.kinds) }
  for _, kind in ipairs(tables.keys(tiles or {})) do
    local symbol = reading.has_symbols and utf8.len(kind) == 1 and kind
    symbol = symbol or reading.kinds[check.value(kind, "tiles", kind_rule)]
    for _, number in ipairs(type(tiles[kind]) == "table" and tiles[kind] or { tiles[kind] }) do
      symbols[number] = symbol
    end
  end
  return symbols
end

--- A map that is being read.
---@class vagary.tiled.Sheet
---@field map table opened
---@field reading vagary.tiled.Reading
---@field known table<integer, string> the symbols of the tiles that the caller has numbered
---@field usual table<integer, string> those of the tiles with no class
---@field symbols string[] in reading order
---@field standing table<integer, string> those of the objects of one tile, by place

---@param sheet vagary.tiled.Sheet
---@param class? string
---@return string?
local function symbol_of_class(sheet, class)
  local kinds = sheet.reading.kinds
  local escaped = class and writer.kind_of_class(class)
  if kinds[escaped] then
    return kinds[escaped]
  end
  for _, kind in ipairs(class and not kinds[class] and tables.keys(kinds) or {}) do
    class = kind:lower() == class:lower() and kind or class
  end
  return kinds[class]
end

local ADVICE = "give it a class in Tiled, or read the map with the option `tiles` or `layers`"

--- The kind that a layer gives to what is on it and does not say: by its class, or else its name.
---@param sheet vagary.tiled.Sheet
---@param placed vagary.tiled.Placed
---@param by_name boolean
---@return string?
local function symbol_of_layer(sheet, placed, by_name)
  local symbol = nil
  for _, layer in ipairs(placed.line) do
    local name = by_name and layer.name or nil
    symbol = symbol_of_class(sheet, layers.class_of(layer, true))
      or symbol_of_class(sheet, name)
      or symbol_of_class(sheet, name and name:match("^(.+)s$"))
      or symbol
  end
  return symbol or collision.of_layer(placed) and sheet.reading.kinds.wall or nil
end

--- The symbol of a tile.
---@param sheet vagary.tiled.Sheet
---@param given integer its number, with any flips
---@param placed vagary.tiled.Placed
---@param where string
---@return string
local function symbol_of_tile(sheet, given, placed, where)
  local number, reading = given & layers.unflipped, sheet.reading
  local tile = tilesets.tile(sheet.map, number)
  local class, missing = layers.class_of(tile.fields), tile.entry._missing
  local symbol = reading.has_symbols and layers.property(tile.fields, "symbol")
  local is_sound = type(symbol) == "string"
    and utf8.len(symbol) == 1
    and not symbol:find("[\0\r\n]")
  symbol = sheet.known[number] or is_sound and symbol or symbol_of_class(sheet, class)
  if not symbol and not class and not missing then
    symbol = tile.entry.firstgid == 1 and sheet.usual[number]
      or symbol_of_class(sheet, layers.class_of(tile.set, true))
      or symbol_of_layer(sheet, placed, false)
  end
  if symbol then
    return symbol
  elseif missing then
    refuse("%s: its tileset cannot be read: %s", where, missing)
  elseif class then
    local hint = check.suggestion(class, tables.keys(reading.kinds))
    refuse('%s: tile %d is a "%s", which is no kind%s', where, number, class, hint)
  end
  return refuse("%s: tile %d is of no kind; %s", where, number, ADVICE)
end

--- Whether a large tile of a symbol fills all that it covers, as a house does and a hero does not.
---@param sheet vagary.tiled.Sheet
---@param symbol string
---@return boolean
local function spreads(sheet, symbol)
  for kind, other in pairs(sheet.reading.kinds) do
    if other == symbol and collision.is_named(kind) then
      return true
    end
  end
  return (sheet.reading.spreading or {})[symbol] or false
end

--- Sets the symbols of a box, as far as it lies on the map.
---@param sheet vagary.tiled.Sheet
---@param symbol string
---@param left integer
---@param right integer
---@param top integer
---@param bottom integer
local function paint(sheet, symbol, left, right, top, bottom)
  local box = sheet.map._box
  for y = math.max(top, 1), math.min(bottom, box.height) do
    for x = math.max(left, 1), math.min(right, box.width) do
      sheet.symbols[(y - 1) * box.width + x] = symbol
    end
  end
end

--- The symbol of a tile on a layer, and the box that it fills when it is in the first cell.
---@param sheet vagary.tiled.Sheet
---@param number integer
---@param placed vagary.tiled.Placed
---@param where string
---@return table
local function stamp_of(sheet, number, placed, where)
  local map, symbol = sheet.map, symbol_of_tile(sheet, number, placed, where)
  local frame = geometry.footprint(map, placed, number, not spreads(sheet, symbol))
  return { symbol, geometry.box(map, frame) }
end

---@param sheet vagary.tiled.Sheet
---@param placed vagary.tiled.Placed
local function lay_tiles(sheet, placed)
  local width, stamps, data = sheet.map._box.width, {}, placed.layer.data
  for place, number in ipairs(data) do
    local x, y = (place - 1) % width, (place - 1) // width
    if number & layers.unflipped ~= 0 then
      if not stamps[number] then
        local where = ('layer "%s" at %d, %d'):format(placed.layer.name, x + 1, y + 1)
        stamps[number] = stamp_of(sheet, number, placed, where)
      end
      local symbol, left, right, top, bottom = table.unpack(stamps[number])
      paint(sheet, symbol, x + left, x + right, y + top, y + bottom)
    end
  end
end

--- The symbol of an object, or nil for one that does not say what it is, such as a note.
---@param sheet vagary.tiled.Sheet
---@param object table
---@param placed vagary.tiled.Placed
---@param where string
---@return string?
local function symbol_of_object(sheet, object, placed, where)
  local class = layers.class_of(object)
  local symbol = symbol_of_class(sheet, class)
  if object._missing then
    refuse("%s: its template cannot be read: %s", where, object._missing)
  elseif class and not symbol then
    local hint = check.suggestion(class, tables.keys(sheet.reading.kinds))
    refuse('%s is a "%s", which is no kind%s; `layers` can leave it out', where, class, hint)
  elseif object.gid then
    return symbol or symbol_of_tile(sheet, object.gid, placed, where)
  elseif symbol or object.text then
    return symbol
  end
  return symbol_of_class(sheet, object.name) or symbol_of_layer(sheet, placed, true)
end

--- Notes an object of one tile. A tile has one kind, so a second object there would be lost.
---@param sheet vagary.tiled.Sheet
---@param place integer
---@param symbol string
---@param where string
local function stand(sheet, place, symbol, where)
  if (sheet.standing[place] or symbol) ~= symbol then
    refuse("%s shares its tile with an object of another kind", where)
  end
  sheet.standing[place] = symbol
end

--- The box of cells that an object sets.
---@param sheet vagary.tiled.Sheet
---@param object table
---@param placed vagary.tiled.Placed
---@param symbol string
---@param where string
---@return integer left
---@return integer right
---@return integer top
---@return integer bottom
local function box_of(sheet, object, placed, symbol, where)
  local map = sheet.map
  local frame = geometry.of_object(map, placed, object)
  local is_small = frame.width <= map.tilewidth and frame.height <= map.tileheight
  if object.polygon or object.polyline then
    refuse("%s: polygons and polylines are not read as kinds", where)
  elseif object.gid and not spreads(sheet, symbol) or is_small and frame.degrees % 90 ~= 0 then
    local x, y = geometry.cell(map, frame)
    return x, x, y, y
  elseif frame.degrees % 90 ~= 0 then
    refuse("%s: a slanted rectangle is not read", where)
  end
  local left, right, top, bottom = geometry.box(map, frame)
  if (object.ellipse or object.capsule) and (left < right or top < bottom) then
    refuse("%s: large ellipses and capsules are not read as kinds", where)
  end
  return left, right, top, bottom
end

--- Lays a layer's objects in the order of drawing, but those of one cell last, so that no area
--- hides a piece.
---@param sheet vagary.tiled.Sheet
---@param placed vagary.tiled.Placed
local function lay_objects(sheet, placed)
  local box, pieces = sheet.map._box, {}
  for _, object in ipairs(layers.objects(placed.layer)) do
    local where = ('layer "%s": object %d'):format(placed.layer.name, object.id or 0)
    local symbol = object.visible ~= false and symbol_of_object(sheet, object, placed, where)
    if symbol then
      local left, right, top, bottom = box_of(sheet, object, placed, symbol, where)
      if right < 1 or bottom < 1 or left > box.width or top > box.height then
        refuse("%s lies off the map", where)
      elseif left == right and top == bottom then
        stand(sheet, (top - 1) * box.width + left, symbol, where)
        pieces[(top - 1) * box.width + left] = symbol
      end
      paint(sheet, symbol, left, right, top, bottom)
    end
  end
  for place, symbol in pairs(pieces) do
    sheet.symbols[place] = symbol
  end
end

---@param sheet vagary.tiled.Sheet
---@param wanted? string[]
---@return string
local function text_of(sheet, wanted)
  local box = sheet.map._box
  paint(sheet, sheet.reading.blank, 1, box.width, 1, box.height)
  local chosen = layers.chosen(sheet.map, wanted)
  if #chosen == 0 then
    refuse("no layer of tiles or objects is visible; name those that count in `layers`")
  end
  for _, placed in ipairs(chosen) do
    if placed.layer.type == "tilelayer" then
      lay_tiles(sheet, placed)
    elseif not rooms.is_layer(placed.layer) then
      lay_objects(sheet, placed)
    end
  end
  local lines = tables.map(tables.upto(box.height), function(y)
    return table.concat(sheet.symbols, "", (y - 1) * box.width + 1, y * box.width)
  end)
  return table.concat(lines, "\n")
end

--- Whether a text has only the symbols of the kinds, though it may start as XML does.
---@param source string
---@param reading vagary.tiled.Reading
---@return boolean
local function is_of_symbols(source, reading)
  local is_symbol = { ["\n"] = true }
  for _, symbol in pairs(reading.kinds) do
    is_symbol[symbol] = true
  end
  for symbol in source:gmatch(utf8.charpattern) do
    if not is_symbol[symbol] then
      return false
    end
  end
  return true
end

--- The symbols of the map in a file: those of a Tiled map, or else the file's own text. Of a tile
--- on several layers, the top one counts.
---@param path string
---@param options vagary.tiled.ReadOptions already checked
---@param reading vagary.tiled.Reading
---@return string? text
---@return string? message
---@return vagary.tiles.Area[]? rooms
function reader.text(path, options, reading)
  local source, message = text.read(path)
  if not source or not source:find("%S") or not opening.is_tiled(path, source) then
    return source, message
  end
  local sheet = { reading = reading, symbols = {}, standing = {} }
  sheet.known = symbols_by_number(options.tiles, reading)
  sheet.usual = symbols_by_number(reading.usual, reading)
  sheet.map, message = opening.map(source, path)
  if sheet.map then
    local symbols, problem = layers.try(path, text_of, sheet, options.layers)
    return symbols, problem, symbols and rooms.read(sheet.map)
  elseif is_of_symbols(source, reading) and not document.parse(source, path) then
    return source
  end
  return nil, message
end

return reader
