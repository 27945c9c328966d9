-- Scenes as Tiled's files. Each is first a document in the shape of Tiled's JSON.
local closing = require "vagary.output.tiled.closing"
local encoding = require "vagary.output.tiled.encoding"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local image = require "vagary.output.image"
local markup = require "vagary.output.markup"
local paths = require "vagary.output.tiled.paths"
local placing = require "vagary.output.tiled.placing"
local progress = require "vagary.util.progress"
local rooms = require "vagary.output.tiled.rooms"
local scenes = require "vagary.output.scenes"
local side_files = require "vagary.storage.side_files"
local tables = require "vagary.util.tables"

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
  local tileset = { name = "tiles", image = paths.plain(sheet_name), tiles = {} }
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

--- The document of a map with some layers, and no tilesets yet. Its objects are on the last.
---@param size { width: integer, height: integer } in tiles
---@param tileset { tilewidth: integer, tileheight: integer }
---@param layers table[]
---@return table
function writer.document(size, tileset, layers)
  return {
    type = "map",
    version = VERSION,
    orientation = "orthogonal",
    renderorder = "right-down",
    infinite = false,
    width = size.width,
    height = size.height,
    tilewidth = tileset.tilewidth,
    tileheight = tileset.tileheight,
    nextlayerid = layers[#layers].id + 1,
    nextobjectid = #(layers[#layers].objects or {}) + 1,
    layers = layers,
    _box = { x = 0, y = 0, width = size.width, height = size.height },
  }
end

--- The document of a scene. An object hangs by its bottom left corner.
---@param scene vagary.output.Scene
---@param tileset table a document
---@param source? string the tileset's file, if it is not to be inside the map
---@return table
function writer.map(scene, tileset, source)
  local size = { width = #scene.rows[1], height = #scene.rows }
  local layer = { type = "tilelayer", id = 1, name = markup.text(scene.layer or "tiles") }
  local layers = { tables.merge(size, layer, { data = tables.join(scene.rows) }) }
  local width, height = tileset.tilewidth, tileset.tileheight
  local objects = tables.map(scene.objects or {}, function(object, id)
    local made = { id = id, gid = object.tile }
    made.type, made.width, made.height = markup.text(scene.tiles[object.tile].kind), width, height
    made.x, made.y = (object.x - 1) * width, object.y * height
    return made
  end)
  if scene.objects then
    local group = { type = "objectgroup", id = 2, name = "pieces" }
    layers[2] = tables.merge(group, { objects = objects })
  end
  local entry = source and { source = paths.plain(source) } or tileset
  return tables.merge(rooms.added(writer.document(size, tileset, layers), scene.rooms), {
    backgroundcolor = scene.background,
    tilesets = { tables.merge(entry, { firstgid = 1 }) },
  })
end

---@param path string its ending tells XML from JSON
---@param document table
---@return string
local function encode(path, document)
  return path:find("[xX]$") and encoding.xml(document) or encoding.json(document)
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

--- The text of a scene that is a Tiled map already, and so has the user's own tilesets.
---@param scene vagary.output.Scene
---@param path string
---@param options { scale?: integer, embed?: boolean }
---@return string
local function in_own_art(scene, path, options)
  if (options.scale or 1) ~= 1 then
    errors.raise("scale: a map that refers to your own tilesets cannot be enlarged")
  end
  return encode(path, closing(rooms.added(scene.document, scene.rooms), path, options.embed))
end

--- Says how many objects a new map lacks.
---@param scene vagary.output.Scene
---@param path string
local function warn_of_objects(scene, path)
  if (scene.left_out or 0) > 0 then
    local doubt = "%s: left out %d of the example's objects; only tile objects and collision go \z
      with their cells"
    progress.warn(doubt:format(path, scene.left_out))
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
    if scene.document then
      files.write(path, in_own_art(scene, path, options))
      return warn_of_objects(scene, path)
    end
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
--- "a.tsx" and "a-tiles.png". Maps in the user's own art refer to that instead.
---@param all vagary.output.Scene[] at least one
---@param path string
---@param options { scale?: integer, embed?: boolean }
---@return string[] paths those of the maps
function writer.save_all(all, path, options)
  local stem, last = path:match("^(.*)%.%a%a(%a)$")
  local maps = tables.map(all, function(_, i)
    local number = ("%0" .. #tostring(#all) .. "d"):format(i)
    return ("%s-%s.tm%s"):format(stem, number, last:lower())
  end)
  local texts, drawn = {}, {}
  for i, scene in ipairs(all) do
    side_files.check(maps[i], placing.is_ours)
    texts[i] = scene.document and in_own_art(scene, maps[i], options)
    drawn[#drawn + 1] = not scene.document and i or nil
  end
  if drawn[1] then
    local renumbered, tiles = sharing_tiles(tables.at(all, drawn))
    local how = { scale = math.tointeger(options.scale) or 1, maps = maps }
    how.ending = not options.embed and ".ts" .. last:lower() or nil
    local tileset, name = write_tileset(path, tiles, how)
    for i, scene in ipairs(renumbered) do
      texts[drawn[i]] = encode(path, writer.map(scene, tileset, how.ending and name))
    end
  end
  for i, map_path in ipairs(maps) do
    files.write(map_path, side_files.signed(texts[i]))
  end
  warn_of_objects(all[1], path)
  return maps
end

return writer
