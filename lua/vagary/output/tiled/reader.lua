-- Tiled's maps as text, with a symbol for each tile. So tiles, levels and sketches each need only
-- their reader of text.
local check = require "vagary.util.check"
local document = require "vagary.output.tiled.document"
local errors = require "vagary.util.errors"
local layers = require "vagary.output.tiled.layers"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local writer = require "vagary.output.tiled.writer"

local field, refuse = layers.field, layers.refuse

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

local MAX_AREA = 1 << 22
local LIST, TEXT = { "table", default = {} }, { "string", default = "" }

-- The top four bits of a tile's number say how it is flipped and turned.
local UNFLIPPED = 0x0FFFFFFF

--- The tilesets of a map, with those in other files read.
---@param map table
---@param path string the map's
---@return table[]
local function tilesets_of(map, path)
  return tables.map(field(map, "tilesets", LIST), function(entry)
    local source, tileset = field(entry, "source", TEXT):gsub("\\", "/"), entry
    if source ~= "" then
      local where = source:find("^/") and source or path:match("^(.-)[^/]*$") .. source
      local content, message = text.read(where)
      if content then
        tileset, message = document.parse(content, where)
      end
      if message then -- which matters only if the class of one of its tiles is needed
        tileset = { missing = message }
      end
    end
    local by_id = {}
    for _, tile in ipairs(field(tileset, "tiles", LIST)) do
      by_id[field(tile, "id", { "integer" })] = tile
    end
    local first = field(entry, "firstgid", NUMBER)
    return tables.merge(tileset, { first = first, by_id = by_id })
  end)
end

---@param holder table a tile or an object
---@param name string
---@return string?
local function property(holder, name)
  for _, entry in ipairs(field(holder, "properties", LIST)) do
    if field(entry, "name", TEXT) == name and type(entry.value) == "string" then
      return entry.value
    end
  end
end

--- What a tile or an object says that it is. Tiled 1.9 writes "class", and the others "type".
---@param holder table
---@return string?
local function class_of(holder)
  local class = property(holder, "kind") or field(holder, "type", TEXT)
  class = class == "" and field(holder, "class", TEXT) or class
  return class:match("^%s*(.*%S)")
end

--- The symbol of each number of an option like `tiles`.
---@param tiles? table<string, integer|integer[]>
---@param reading vagary.tiled.Reading
---@return table<integer, string>
local function symbols_by_number(tiles, reading)
  local symbols = {}
  for _, kind in ipairs(tables.keys(tiles or {})) do
    local symbol = reading.has_symbols and utf8.len(kind) == 1 and kind
    symbol = symbol
      or reading.kinds[check.value(
        kind,
        "tiles",
        { "string", choices = tables.keys(reading.kinds) }
      )]
    for _, number in ipairs(type(tiles[kind]) == "table" and tiles[kind] or { tiles[kind] }) do
      symbols[number] = symbol
    end
  end
  return symbols
end

--- A map that is being read.
---@class vagary.tiled.Sheet
---@field map table its document
---@field tilesets table[]
---@field reading vagary.tiled.Reading
---@field known table<integer, string> the symbols of the tiles so far, by number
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

---@param sheet vagary.tiled.Sheet
---@param number integer
---@return table
local function tileset_of(sheet, number)
  local found = { first = 0, by_id = {} }
  for _, tileset in ipairs(sheet.tilesets) do
    found = tileset.first <= number and tileset.first > found.first and tileset or found
  end
  return found
end

local ADVICE = "give it a class in Tiled, or read the map with the option `tiles` or `layers`"

--- The symbol of a tile.
---@param sheet vagary.tiled.Sheet
---@param number integer
---@param where string
---@return string
local function symbol_of_tile(sheet, number, where)
  local tileset, reading = tileset_of(sheet, number), sheet.reading
  local tile = tileset.by_id[number - tileset.first] or {}
  local class, symbol = class_of(tile), reading.has_symbols and property(tile, "symbol")
  symbol = symbol and utf8.len(symbol) == 1 and not symbol:find("[\0\r\n]") and symbol
  symbol = symbol or symbol_of_class(sheet, class)
  if not symbol and not class and tileset.first == 1 and not tileset.missing then
    symbol = symbols_by_number(reading.usual, reading)[number]
  end
  if symbol then
    return symbol
  elseif tileset.missing then
    refuse("%s: its tileset cannot be read: %s", where, tileset.missing)
  elseif class then
    local hint = check.suggestion(class, tables.keys(reading.kinds))
    refuse('%s: tile %d is a "%s", which is no kind%s', where, number, class, hint)
  end
  return refuse("%s: tile %d is of no kind; %s", where, number, ADVICE)
end

---@param given any
---@param where string
---@return integer
local function unflipped(given, where)
  local number = type(given) == "number" and math.tointeger(given)
  if not number or number < 0 or number > 0xFFFFFFFF then
    refuse("%s: expected the number of a tile, got %s", where, errors.describe(given))
  end
  return number & UNFLIPPED
end

---@param sheet vagary.tiled.Sheet
---@param layer table
local function lay_tiles(sheet, layer)
  local width, known = sheet.map.width, sheet.known
  local numbers = layers.numbers(layer, width * sheet.map.height)
  for place = 1, #numbers do
    local given = numbers[place]
    if given ~= 0 and not known[given] then
      local x, y = (place - 1) % width + 1, (place - 1) // width + 1
      local where = ('layer "%s" at %d, %d'):format(layer.name, x, y)
      local number = unflipped(given, where)
      known[given] = known[number] or number > 0 and symbol_of_tile(sheet, number, where)
    end
    sheet.symbols[place] = known[given] or sheet.symbols[place]
  end
end

--- The symbol of an object, or nil for one that does not say what it is, such as a note.
---@param sheet vagary.tiled.Sheet
---@param object table
---@param where string
---@return string? symbol
---@return table? tileset if it is a tile
local function symbol_of_object(sheet, object, where)
  local class, number = class_of(object), object.gid and unflipped(object.gid, where)
  local symbol = symbol_of_class(sheet, class)
  if object.template then
    refuse("%s: object templates are not read; detach it from its template in Tiled", where)
  elseif class and not symbol then
    local hint = check.suggestion(class, tables.keys(sheet.reading.kinds))
    refuse('%s is a "%s", which is no kind%s; `layers` can leave it out', where, class, hint)
  elseif number then
    symbol = symbol or sheet.known[number] or symbol_of_tile(sheet, number, where)
    return symbol, tileset_of(sheet, number)
  end
  return symbol or not object.text and symbol_of_class(sheet, field(object, "name", TEXT)) or nil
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

---@param sheet vagary.tiled.Sheet
---@param layer table
local function lay_objects(sheet, layer)
  local map = sheet.map
  for _, object in ipairs(field(layer, "objects", LIST)) do
    local id = field(object, "id", { "integer", default = 0 })
    local where = ('layer "%s": object %d'):format(layer.name, id)
    local symbol, tileset = symbol_of_object(sheet, object, where)
    if symbol and object.visible ~= false then
      local left, right, top, bottom = layers.box_of(map, object, tileset)
      if object.polygon or object.polyline or object.ellipse and (left < right or top < bottom) then
        refuse("%s: polygons, polylines and large ellipses are not read", where)
      elseif right < 1 or bottom < 1 or left > map.width or top > map.height then
        refuse("%s lies off the map", where)
      end
      if left == right and top == bottom then
        stand(sheet, (top - 1) * map.width + left, symbol, where)
      end
      for y = math.max(top, 1), math.min(bottom, map.height) do
        for x = math.max(left, 1), math.min(right, map.width) do
          sheet.symbols[(y - 1) * map.width + x] = symbol
        end
      end
    end
  end
end

--- Raises a fault unless a document is a map of a sort that is read.
---@param map table
local function check_map(map)
  if field(map, "type", { "string", default = "map" }) ~= "map" or not map.layers then
    refuse("not a Tiled map with layers")
  elseif map.infinite then
    refuse('infinite maps are not read; untick "Infinite" in the map\'s properties')
  elseif field(map, "orientation", { "string", default = "orthogonal" }) ~= "orthogonal" then
    refuse("%s maps are not read, only orthogonal ones", map.orientation)
  end
  for _, name in ipairs { "width", "height", "tilewidth", "tileheight" } do
    map[name] = field(map, name, { "integer", min = 1, max = MAX_AREA })
  end
  if map.width * map.height > MAX_AREA then
    refuse("larger than the limit of %d tiles", MAX_AREA)
  end
end

---@param sheet vagary.tiled.Sheet with its document, its reading and the known symbols
---@param path string
---@param wanted? string[]
---@return string
local function text_of(sheet, path, wanted)
  local map = sheet.map
  check_map(map)
  sheet.tilesets, sheet.symbols, sheet.standing = tilesets_of(map, path), {}, {}
  for place = 1, map.width * map.height do
    sheet.symbols[place] = sheet.reading.blank
  end
  local chosen = layers.chosen(map, wanted)
  if #chosen == 0 then
    refuse("no layer of tiles or objects is visible; name those that count in `layers`")
  end
  for _, layer in ipairs(chosen) do
    if layer.type == "tilelayer" then
      lay_tiles(sheet, layer)
    else
      lay_objects(sheet, layer)
    end
  end
  local lines = tables.map(tables.upto(map.height), function(y)
    return table.concat(sheet.symbols, "", (y - 1) * map.width + 1, y * map.width)
  end)
  return table.concat(lines, "\n")
end

--- Whether a file is one of Tiled's, by its name or its text.
---@param path string
---@param source string
---@return any
function reader.is_tiled(path, source)
  return path:lower():find("%.t[ms][xj]$")
    or source:find("^%s*<%?xml")
    or source:find("^%s*<map%s")
    or source:find('"layers"%s*:')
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
function reader.text(path, options, reading)
  local source, message = text.read(path)
  if not source or not source:find("%S") or not reader.is_tiled(path, source) then
    return source, message
  end
  local sheet = { reading = reading, known = symbols_by_number(options.tiles, reading) }
  sheet.map, message = document.parse(source, path)
  if not sheet.map and is_of_symbols(source, reading) then
    return source
  elseif not sheet.map then
    return nil, message
  end
  local is_read, result = pcall(text_of, sheet, path, options.layers)
  if is_read then
    return result
  elseif type(result) ~= "table" or not result.problem then
    error(result, 0)
  end
  return nil, path .. ": " .. result.problem
end

return reader
