-- Opens a Tiled map with all that it refers to, as a document whose fields have been checked.
--
-- Its paths are absolute. `_box` is the rectangle of cells that it covers, and each tile layer has
-- `data` for just those, also in an infinite map. A tileset in a file of its own has that file's
-- document as `_content`, and an object has its template's fields as `_base`.
local document = require "vagary.output.tiled.document"
local layers = require "vagary.output.tiled.layers"
local paths = require "vagary.output.tiled.paths"
local schema = require "vagary.output.tiled.schema"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local tilesets = require "vagary.output.tiled.tilesets"

local field, refuse = layers.field, layers.refuse

local opening = {}

local MAX_AREA = 1 << 22
local CHUNK = 16 -- the side of the squares in which an infinite map grows

local FAR = 1000000000000 -- beyond any place or size

local SIDE, PLACE = { "integer", min = 1, max = MAX_AREA }, { "integer", min = -1e9, max = 1e9 }
local LIST = { "table", default = {} }

-- The rule for each field that is used.
local RULES = {}
for name, sort in pairs(schema.types) do
  RULES[name] = sort == "number" and { "number", min = -FAR, max = FAR } or { sort }
end
for rule, names in pairs {
  [{ "string" }] = "name type class source image template transparentcolor tintcolor",
  [{ "integer", min = 0, max = 1 << 32 }] = [[id tileid margin spacing tilecount columns tilewidth
    tileheight]],
  [{ "integer", min = 1, max = layers.unflipped }] = "firstgid",
  [{ "table" }] = "properties polygon polyline chunks text tileproperties",
} do
  for name in names:gmatch("%S+") do
    RULES[name] = rule
  end
end
RULES.gid = nil -- which has a message of its own

--- Brings the JSON of Tiled before 1.2 up to date. It had objects where there are now arrays.
---@param fields table
local function modernise(fields)
  local properties, types = fields.properties, fields.propertytypes
  if properties and not properties[1] then
    fields.properties = tables.map(tables.keys(properties), function(name)
      local sort = type(types) == "table" and types[name]
      return { name = name, value = properties[name], type = sort or nil }
    end)
  end
  local tiles, of_tiles = field(fields, "tiles", LIST), fields.tileproperties
  if not tiles[1] and (next(tiles) or of_tiles) then
    local types_of_tiles = field(fields, "tilepropertytypes", LIST)
    fields.tiles = tables.map(tables.keys(tables.merge(tiles, of_tiles)), function(id)
      local more = { id = tonumber(id), properties = of_tiles and of_tiles[id] }
      return tables.merge(field(tiles, id, LIST), more, { propertytypes = types_of_tiles[id] })
    end)
  end
  fields.propertytypes, fields.tileproperties, fields.tilepropertytypes = nil, nil, nil
end

--- Raises a fault unless the fields of a document and of its parts are of the right types.
---@param fields any
---@param is_json boolean
local function check_fields(fields, is_json)
  if type(fields) ~= "table" then
    refuse("expected a part of a map, got a %s", type(fields))
  end
  for _, name in ipairs(tables.keys(fields)) do
    if RULES[name] then
      fields[name] = field(fields, name, RULES[name])
    elseif is_json and tostring(name):find("^_") then
      fields[name] = nil
    end
  end
  modernise(fields)
  for _, point in ipairs(tables.join { fields.polygon or {}, fields.polyline or {} }) do
    point.x, point.y = field(point, "x", RULES.x), field(point, "y", RULES.y)
  end
  for _, property in ipairs(fields.properties or {}) do
    check_fields(property, is_json)
  end
  for _, part in ipairs(schema.parts) do
    local held = fields[part[1]] ~= nil and field(fields, part[1], LIST)
    for _, item in ipairs(part.item and held or { held or nil }) do
      check_fields(item, is_json)
    end
  end
end

--- A parsed document with its fields checked and its paths absolute.
---@param fields table
---@param source string its text
---@param path string
---@return table
local function settled(fields, source, path)
  check_fields(fields, not source:find("^%s*<"))
  return paths.changed(fields, paths.from(path))
end

--- The document in a file that a map refers to.
---@param path string
---@return table?
---@return string? message
local function read(path)
  local source, message = text.read(path)
  local fields
  if source then
    fields, message = document.parse(source, path)
  end
  if not fields then
    return nil, message
  end
  return layers.try(path, settled, fields, source, path)
end

--- The entry of a map for the tileset in a file. One that cannot be read has the reason as
--- `_missing`, which matters only if its tiles are needed.
---@param path string absolute
---@param first integer
---@return table
function opening.tileset(path, first)
  local content, message = read(path)
  return { firstgid = first, source = path, _content = content, _missing = message }
end

--- The object of a template, with its tile numbered as the map does.
---@param map table
---@param path string
---@return table
local function template_at(map, path)
  local template, message = read(path)
  if not template then
    return { _missing = message }
  end
  local object = template.object or (template.objects or {})[1] or {}
  local own = template.tileset or (template.tilesets or {})[1]
  check_fields(object, false)
  if not (object.gid and own) then
    return object
  end
  local entry = tables.filter(map.tilesets, function(one)
    return one.source == field(own, "source", RULES.source)
  end)[1]
  if not entry then
    entry = opening.tileset(own.source, tilesets.next_number(map))
    table.insert(map.tilesets, entry)
  end
  local shift = entry.firstgid - field(own, "firstgid", RULES.firstgid)
  return tables.merge(
    object,
    { gid = layers.number(layers.number(object.gid, path) + shift, path) }
  )
end

---@param map table
---@param layer table
---@param templates table<string, table> those read so far
local function open_objects(map, layer, templates)
  for _, object in ipairs(layer.objects or {}) do
    local where = ('layer "%s": object %d'):format(layer.name or "", object.id or 0)
    object.gid = object.gid ~= nil and layers.number(object.gid, where) or nil
    if object.template then
      templates[object.template] = templates[object.template] or template_at(map, object.template)
      object._base = templates[object.template]
    end
  end
end

--- Gives the layers of an infinite map the data of one box, which holds all their tiles.
---@param map table
---@param tile_layers table[]
local function join_chunks(map, tile_layers)
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  local found = tables.map(tile_layers, function(layer)
    local tiles = {}
    local whole = type(layer.data) == "table" and layer.data[1]
      or type(layer.data) == "string" and layer.data:find("%S")
    for _, chunk in
      ipairs(layer.chunks or whole and { tables.merge({ x = 0, y = 0 }, layer) } or {})
    do
      local width, height = field(chunk, "width", SIDE), field(chunk, "height", SIDE)
      local first_x, first_y = field(chunk, "x", PLACE), field(chunk, "y", PLACE)
      if width * height > MAX_AREA then
        refuse("larger than the limit of %d tiles", MAX_AREA)
      end
      for place, number in ipairs(layers.numbers(layer, chunk, width, height)) do
        local x, y = first_x + (place - 1) % width, first_y + (place - 1) // width
        if number ~= 0 then
          table.move({ x, y, number }, 1, 3, #tiles + 1, tiles)
          left, right = math.min(left, x // CHUNK), math.max(right, x // CHUNK)
          top, bottom = math.min(top, y // CHUNK), math.max(bottom, y // CHUNK)
        end
      end
    end
    return tiles
  end)
  local box = map._box
  if left <= right then
    box.x, box.width = left * CHUNK, (right - left + 1) * CHUNK
    box.y, box.height = top * CHUNK, (bottom - top + 1) * CHUNK
  end
  if box.width * box.height > MAX_AREA then
    refuse("larger than the limit of %d tiles", MAX_AREA)
  end
  for i, tiles in ipairs(found) do
    local data = {}
    for place = 1, box.width * box.height do
      data[place] = 0
    end
    for at = 1, #tiles, 3 do
      data[(tiles[at + 1] - box.y) * box.width + tiles[at] - box.x + 1] = tiles[at + 2]
    end
    tile_layers[i].data, tile_layers[i].chunks = data, nil
  end
end

--- Raises a fault unless a document is a map of a sort that is read.
---@param map table
local function check_map(map)
  if
    field(map, "type", { "string", default = "map" }) ~= "map" or not (map.layers or map.width)
  then
    refuse("not a Tiled map with layers")
  elseif field(map, "orientation", { "string", default = "orthogonal" }) ~= "orthogonal" then
    refuse("%s maps are not read, only orthogonal ones", map.orientation)
  end
  for _, name in ipairs { "width", "height", "tilewidth", "tileheight" } do
    map[name] = field(map, name, SIDE)
  end
  if not map.infinite and map.width * map.height > MAX_AREA then
    refuse("larger than the limit of %d tiles", MAX_AREA)
  end
end

---@param parsed table
---@param source string
---@param path string
---@return table
local function open(parsed, source, path)
  check_map(parsed)
  local map, tile_layers, templates = settled(parsed, source, path), {}, {}
  map.type, map._box = "map", { x = 0, y = 0, width = map.width, height = map.height }
  map.tilesets = tables.map(map.tilesets or {}, function(entry)
    local first = field(entry, "firstgid", RULES.firstgid)
    return (entry.source or "") ~= "" and opening.tileset(entry.source, first) or entry
  end)
  for _, placed in ipairs(layers.all(map)) do
    local layer = placed.layer
    if layer.type == "tilelayer" then
      tile_layers[#tile_layers + 1] = layer
    elseif layer.type == "objectgroup" then
      open_objects(map, layer, templates)
    elseif layer.type ~= "imagelayer" then
      refuse('layer "%s": a layer of the type "%s" is not read', layer.name, layer.type)
    end
  end
  if map.infinite then
    join_chunks(map, tile_layers)
  end
  for _, layer in ipairs(tile_layers) do
    layer.data = layers.numbers(layer, layer, map._box.width, map._box.height)
    layer.encoding, layer.compression = nil, nil
  end
  return map
end

--- Whether a file is one of Tiled's or LDtk's, by its name or its text.
---@param path string
---@param source string
---@return any
function opening.is_tiled(path, source)
  return path:lower():find("%.t[ms][xj]$")
    or source:find("^%s*<%?xml")
    or source:find("^%s*<map%s")
    or source:find('"layers"%s*:')
    or source:find('"layerInstances"%s*:')
end

--- The opened map in the decoded text of a file.
---@param source string
---@param path string
---@return table? map
---@return string? message
function opening.map(source, path)
  local parsed, message = document.parse(source, path)
  if not parsed then
    return nil, message
  end
  return layers.try(path, open, parsed, source, path)
end

return opening
