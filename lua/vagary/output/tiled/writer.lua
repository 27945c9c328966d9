-- Scenes as Tiled's files. Each is first a document in the shape of Tiled's JSON.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local image = require "vagary.output.image"
local json = require "vagary.storage.json"
local markup = require "vagary.output.markup"
local placing = require "vagary.output.tiled.placing"
local scenes = require "vagary.output.scenes"
local side_files = require "vagary.storage.side_files"
local tables = require "vagary.util.tables"

local element = markup.element

local writer = {}

local COLUMNS = 16 -- of a tileset's sheet
local VERSION = "1.8" -- of Tiled's formats

--- The pictures of some tiles, in rows.
---@param tiles vagary.output.Tile[]
---@return vagary.image
function writer.sheet(tiles)
  local width, height = tiles[1].picture.width, tiles[1].picture.height
  local sheet = image.new(width * math.min(#tiles, COLUMNS), height * math.ceil(#tiles / COLUMNS))
  for i, tile in ipairs(tiles) do
    sheet:paste(tile.picture, (i - 1) % COLUMNS * width + 1, (i - 1) // COLUMNS * height + 1)
  end
  return sheet
end

--- How a file in the same folder is named in a document.
---@param name string
---@return string
local function beside(name)
  return name:find("^[^/]*:") and "./" .. name or name -- or Tiled takes it for a URL
end

--- A kind's name as a class in Tiled. A name that would not come back as it is, such as one with
--- a tab, a space at an end or a byte of Latin-1, is written as in a URL, after a "%".
---@param name string
---@return string
function writer.class(name)
  local has_plain_ends = name:find("^[^%s%%]") and name:find("%S$")
  if has_plain_ends and name == markup.text(name) and not name:find("[\t\r\n]") then
    return name
  end
  return "%"
    .. name:gsub("[^0-9A-Za-z_]", function(byte)
      return ("%%%02X"):format(byte:byte())
    end)
end

--- The name that `class` escaped, or nil if a class is not of that form.
---@param class string
---@return string?
function writer.kind_of_class(class)
  local escaped = class:match("^%%(.*)")
  return escaped
    and escaped:gsub("%%(%x%x)", function(digits)
      return string.char(tonumber(digits, 16))
    end)
end

--- The document of a tileset.
---@param tiles vagary.output.Tile[]
---@param sheet_name string its PNG file
---@param scale integer
---@return table
function writer.tileset(tiles, sheet_name, scale)
  local tileset =
    { name = "tiles", image = beside(sheet_name), margin = 0, spacing = 0, tiles = {} }
  tileset.tilewidth = tiles[1].picture.width * scale
  tileset.tileheight = tiles[1].picture.height * scale
  tileset.tilecount, tileset.columns = #tiles, math.min(#tiles, COLUMNS)
  tileset.imagewidth = tileset.columns * tileset.tilewidth
  tileset.imageheight = math.ceil(#tiles / COLUMNS) * tileset.tileheight
  for i, tile in ipairs(tiles) do
    local properties = tile.symbol and { { name = "symbol", type = "string", value = tile.symbol } }
    local described = { id = i - 1, type = tile.kind and markup.text(tile.kind) }
    described.properties = properties
    tileset.tiles[#tileset.tiles + 1] = tile.kind and described
  end
  return tileset
end

--- The document of a map. An object hangs by its bottom left corner.
---@param scene vagary.output.Scene
---@param tileset table a document
---@param source? string the tileset's file, if it is not to be inside the map
---@return table
function writer.map(scene, tileset, source)
  local size = { width = #scene.rows[1], height = #scene.rows }
  local shown = { x = 0, y = 0, opacity = 1, visible = true }
  local layer = { type = "tilelayer", id = 1, name = markup.text(scene.layer or "tiles") }
  local layers = { tables.merge(shown, size, layer, { data = tables.join(scene.rows) }) }
  local width, height = tileset.tilewidth, tileset.tileheight
  local objects = tables.map(scene.objects or {}, function(object, id)
    local made = { id = id, gid = object.tile, name = "", rotation = 0, visible = true }
    made.type, made.width, made.height = markup.text(scene.tiles[object.tile].kind), width, height
    made.x, made.y = (object.x - 1) * width, object.y * height
    return made
  end)
  if scene.objects then
    local group = { type = "objectgroup", id = 2, name = "pieces", draworder = "topdown" }
    layers[2] = tables.merge(shown, group, { objects = objects })
  end
  local entry = source and { source = beside(source) } or tileset
  return tables.merge(size, {
    type = "map",
    version = VERSION,
    orientation = "orthogonal",
    renderorder = "right-down",
    infinite = false,
    tilewidth = width,
    tileheight = height,
    nextlayerid = #layers + 1,
    nextobjectid = #objects + 1,
    backgroundcolor = scene.background,
    tilesets = { tables.merge(entry, { firstgid = 1 }) },
    layers = layers,
  })
end

--- An element with some fields of a document as its attributes, and a line for each child.
---@param name string
---@param document table
---@param fields string their names
---@param children? string[]
---@return string
local function node(name, document, fields, children)
  local attributes = {}
  for field in fields:gmatch("%S+") do
    attributes[field] = document[field]
  end
  if not children or #children == 0 then
    return element(name, attributes)
  end
  local lines = ("\n" .. table.concat(children, "\n")):gsub("\n( *<)", "\n %1")
  return element(name, attributes, lines .. "\n")
end

---@param tileset table
---@return string
local function tileset_xml(tileset)
  if tileset.source then
    return node("tileset", tileset, "firstgid source")
  end
  local sheet = { source = tileset.image, width = tileset.imagewidth, height = tileset.imageheight }
  local children = { element("image", sheet) }
  for _, tile in ipairs(tileset.tiles) do
    local property = tile.properties and node("property", tile.properties[1], "name value")
    local properties = property and { element("properties", {}, property) }
    children[#children + 1] = node("tile", tile, "id type", properties)
  end
  local fields = "version firstgid name tilewidth tileheight tilecount columns"
  return node("tileset", tileset, fields, children)
end

---@param layer table
---@return string
local function layer_xml(layer)
  if layer.objects then
    local objects = tables.map(layer.objects, function(object)
      return node("object", object, "id gid type x y width height")
    end)
    return node("objectgroup", layer, "id name", objects)
  end
  local lines = tables.map(tables.upto(layer.height), function(y)
    return table.concat(layer.data, ",", (y - 1) * layer.width + 1, y * layer.width)
  end)
  local data = element("data", { encoding = "csv" }, "\n" .. table.concat(lines, ",\n") .. "\n")
  return node("layer", layer, "id name width height", { data })
end

local MAP_FIELDS = [[version orientation renderorder infinite width height tilewidth tileheight
  nextlayerid nextobjectid backgroundcolor]]

--- The XML of a map's document, or of a tileset's.
---@param document table
---@return string
function writer.xml(document)
  local root
  if document.type == "map" then
    local children = tables.map(document.layers, layer_xml)
    table.insert(children, 1, tileset_xml(document.tilesets[1]))
    root = node("map", tables.merge(document, { infinite = 0 }), MAP_FIELDS, children)
  else
    root = tileset_xml(document)
  end
  return '<?xml version="1.0" encoding="UTF-8"?>\n' .. root .. "\n"
end

---@param path string its ending tells XML from JSON
---@param document table
---@return string
local function encode(path, document)
  return path:find("[xX]$") and writer.xml(document) or json.exact(document)
end

--- Writes the sheet of some tiles beside a map, and their tileset too if it is to be a file. Where
--- "a-tiles.png" or "a.tsx" must stay as it is, they are "a-tiles-2.png" and "a-tiles-2.tsx".
---@param path string the one that was asked for
---@param tiles vagary.output.Tile[]
---@param options { scale: integer, maps: string[], ending?: string } the paths of the maps that
--- will use it, and the ending of the tileset's file
---@return table tileset a document
---@return string name that of its file
local function write_tileset(path, tiles, options)
  local folder, stem = path:match("^(.-)([^/]*)%.%w+$")
  local png, maps, number = writer.sheet(tiles):scale(options.scale):png(), {}, 1
  for _, map_path in ipairs(options.maps) do
    maps[map_path:match("[^/]*$")] = true
  end
  while true do
    local sheet = stem .. (number == 1 and "-tiles" or "-tiles-" .. number)
    local name = (number == 1 and stem or sheet) .. (options.ending or "")
    local tileset = writer.tileset(tiles, sheet .. ".png", options.scale)
    local wanted = { { name = sheet .. ".png", bytes = png } }
    if options.ending then
      local whole = tables.merge(tileset, { type = "tileset", version = VERSION })
      wanted[2] = { name = name, bytes = encode(name, whole) }
    end
    if placing.try(folder == "" and "./" or folder, wanted, maps) then
      return tileset, name
    end
    number = number + 1
  end
end

--- The formats ".tmx" and ".tmj" of a value that has a scene. "a.tmx" has "a-tiles.png" beside it.
---@param rules? table<string, vagary.util.Rule> the options of the scene, and `scale`
---@return vagary.output.Format
---@return vagary.output.Format
function writer.formats(rules)
  local function write_one(value, path, options)
    local scene = scenes.of(value, options) --[[@as vagary.output.Scene]]
    local scale = math.tointeger(options.scale) or 1
    files.check_replaceable(path)
    local tileset = write_tileset(path, scene.tiles, { scale = scale, maps = { path } })
    files.write(path, encode(path, writer.map(scene, tileset)))
  end
  return { ending = "tmx", rules = rules, write = write_one }, {
    ending = "tmj",
    rules = rules,
    write = write_one,
  }
end

--- Copies of some scenes that all number the same tiles, and those tiles.
---@param all vagary.output.Scene[]
---@return vagary.output.Scene[]
---@return vagary.output.Tile[]
local function sharing_tiles(all)
  local shared, number_of, first = {}, {}, all[1].tiles[1].picture
  local function shared_number(tile)
    if tile.picture.width ~= first.width or tile.picture.height ~= first.height then
      errors.raise("export: one tileset cannot hold both %s and %s", first, tile.picture)
    end
    local key = number_of[tile] and tile
      or ("s4s4s4"):pack(tile.kind or "", tile.symbol or "", tile.picture:png())
    if not number_of[key] then
      shared[#shared + 1] = tile
      number_of[key] = #shared
    end
    number_of[tile] = number_of[key]
    return number_of[key]
  end
  local renumbered = tables.map(all, function(scene)
    local numbers = tables.merge(tables.map(scene.tiles, shared_number), { [0] = 0 })
    local copy = tables.merge(scene, { tiles = shared })
    copy.rows = tables.map(scene.rows, function(row)
      return tables.at(numbers, row)
    end)
    copy.objects = scene.objects
      and tables.map(scene.objects, function(object)
        return { x = object.x, y = object.y, tile = numbers[object.tile] }
      end)
    return copy
  end)
  return renumbered, shared
end

--- Writes numbered maps that share one tileset. For "a.tmx" they are "a-1.tmx" and so on, with
--- "a.tsx" and "a-tiles.png".
---@param all vagary.output.Scene[] at least one
---@param path string
---@param scale integer
---@return string[] paths those of the maps
function writer.save_all(all, path, scale)
  local renumbered, tiles = sharing_tiles(all)
  local stem, last = path:match("^(.*)%.%a%a(%a)$")
  local paths = tables.map(all, function(_, i)
    local number = ("%0" .. #tostring(#all) .. "d"):format(i)
    return ("%s-%s.tm%s"):format(stem, number, last:lower())
  end)
  for _, map_path in ipairs(paths) do
    side_files.check(map_path, placing.is_ours)
  end
  local options = { scale = scale, maps = paths, ending = ".ts" .. last:lower() }
  local tileset, name = write_tileset(path, tiles, options)
  for i, scene in ipairs(renumbered) do
    files.write(paths[i], side_files.signed(encode(path, writer.map(scene, tileset, name))))
  end
  return paths
end

return writer
