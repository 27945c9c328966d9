-- Examples that bring their own kinds: Tiled maps, whose cells are stacks of tiles, and pictures,
-- whose cells are pixels.
local errors = require "vagary.util.errors"
local image = require "vagary.output.image"
local legends = require "vagary.domains.tiles.legend"
local map_type = require "vagary.domains.tiles.map"
local opening = require "vagary.output.tiled.opening"
local reader = require "vagary.domains.tiles.reader"
local stacking = require "vagary.domains.tiles.stacking"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local progress = require "vagary.util.progress"

local own_art = {}

local MOST_KINDS = 255

-- The side of a map from a picture, unless one is given. Samples are far smaller than their
-- results.
local PICTURE_SIDE = 48

local LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

--- Some kinds with more added, each with its initial as its symbol if that is free.
---@param kinds table<string, string>
---@param names string[]
---@return table<string, string>
local function with_symbols(kinds, names)
  local all, is_taken, spare = tables.merge(kinds), {}, 0
  for _, symbol in pairs(kinds) do
    is_taken[symbol] = true
  end
  for _, name in ipairs(names) do
    local symbol = name:match("^%w")
    while not all[name] and (not symbol or is_taken[symbol]) do
      spare = spare + 1
      symbol = spare <= #LETTERS and LETTERS:sub(spare, spare) or utf8.char(0x100 + spare)
    end
    all[name] = all[name] or symbol
    is_taken[all[name]] = true
  end
  return all
end

--- The opened map in a file. It is false if the file is none of Tiled's.
---@param path string
---@return table|false|nil
---@return string? message
local function opened(path)
  local source, message = text.read(path)
  if source and not source:find("%S") then
    return nil, path .. ": the file is empty"
  elseif not source or not opening.is_tiled(path, source) then
    return source and false, message
  end
  local map, problem = opening.map(source, path)
  for _, entry in ipairs(map and map.tilesets or {}) do
    if entry._missing then
      local doubt = "%s: a tileset cannot be read, so its tiles have no kinds or pictures; %s"
      progress.warn(doubt:format(path, entry._missing))
    end
  end
  return map, problem
end

--- The kinds of some stacks. Classes beyond the most that a legend has count as floor.
---@param stacks vagary.tiles.Stacks
---@param known table<string, string>
---@param named? table<string, any>
---@return table<string, string>
local function kinds_of(stacks, known, named)
  local names =
    tables.distinct(tables.join { tables.keys(known), tables.keys(named or {}), stacks.kinds })
  local kinds = with_symbols(known, tables.first(names, MOST_KINDS))
  stacks.kinds = tables.map(stacks.kinds, function(name)
    return kinds[name] and name or "floor"
  end)
  return kinds
end

local TERRAIN = { wall = "#", floor = "." }
local USUAL_LEGEND = {
  kinds = TERRAIN,
  solid = { "wall" },
  ground = "floor",
  wall = "wall",
  neighbours = 4,
  pieces = {},
}

--- A Tiled map with all its layers and objects. It is false if the file is none of Tiled's.
---@param path string
---@param options { tiles?: table, solid?: string[], legend?: vagary.tiles.Legend }
---@return vagary.map|false|nil
---@return string? message
function own_art.read(path, options)
  local map, message = opened(path)
  if not map then
    return map, message
  end
  local stacks, cells = stacking({ map }, tables.merge(options, { is_whole = true }))
  local fields = options.legend and options.legend._fields or USUAL_LEGEND
  fields =
    tables.merge(fields, { stacks = stacks, kinds = kinds_of(stacks, fields.kinds, options.tiles) })
  return (map_type.of_cells(cells[1], map._box.height, legends.new(fields, "read")))
end

--- The picture in an example, or nil if it is none.
---@param source any
---@param where string
---@return vagary.image?
local function picture_in(source, where)
  if type(source) == "string" and source:lower():find("^[^\n]*%.png$") then
    local picture, message = image.read(source)
    return picture or errors.raise("%s: %s", where, message)
  elseif type(source) == "string" and source:lower():find("^[^\n]*%.[gjbw][ipme][fegpb][gp]?$") then
    errors.raise("%s: %s: the only pictures that are read are PNG files", where, source)
  end
  return type(source) == "userdata" and source or nil --[[@as vagary.image?]]
end

--- The opened Tiled map in an example, or nil if it is none.
---@param source any
---@param where string
---@return table?
local function tiled_map_in(source, where)
  if getmetatable(source) == map_type.class then
    return source._cells and source:__scene().document
  elseif type(source) ~= "string" or source:find("\n") then
    return nil
  end
  local map, message = opened(source)
  return map or map == nil and errors.raise("%s: %s", where, message) or nil
end

--- Whether a picture stands on a ground: its bottom row is of one colour, which its top row lacks.
---@param colors string[] a column at a time
---@param height integer
---@return boolean
local function has_ground(colors, height)
  for bottom = height, #colors, height do
    if colors[bottom] ~= colors[height] or colors[bottom - height + 1] == colors[height] then
      return false
    end
  end
  return true
end

---@param settings vagary.tiles.Settings
---@param pictures vagary.image[]
---@return fun(legend: vagary.tiles.Legend): vagary.map[]
local function adopt_pictures(settings, pictures)
  local counts, names, commonest = {}, {}, nil
  local pixels = tables.map(pictures, function(picture)
    if picture.width * picture.height > map_type.max_area then
      errors.raise("tiles: examples: a picture is over the limit of %d pixels", map_type.max_area)
    end
    local colors = {}
    for place = 0, picture.width * picture.height - 1 do
      local r, g, b, a = picture:get(place // picture.height + 1, place % picture.height + 1)
      local name = a == 0 and "#00000000"
        or (a < 255 and "#%02x%02x%02x%02x" or "#%02x%02x%02x"):format(r, g, b, a)
      names[#names + 1] = not counts[name] and name or nil
      counts[name], colors[place + 1] = (counts[name] or 0) + 1, name
      commonest = counts[name] > (counts[commonest] or 0) and name or commonest
      if #names > MOST_KINDS then
        errors.raise(
          "tiles: examples: a picture may have up to %d colours, and this has more",
          MOST_KINDS
        )
      end
    end
    return colors
  end)
  settings.kinds, settings.ground = with_symbols({}, names), settings.ground or commonest
  settings.art, settings.wrap = { pictures = {} }, settings.wrap ~= false
  for _, name in ipairs(names) do
    settings.art.pictures[name] = { image.new(1, 1, name) }
  end
  settings.is_picture = true
  if settings.edges == nil then
    settings.edges = not settings.turned and has_ground(pixels[1], pictures[1].height)
  end
  if not (settings.width or settings.height or settings.size) then
    settings.size = PICTURE_SIDE
  end
  return function(legend)
    local tile_of = {}
    for _, name in ipairs(names) do
      tile_of[name] = legend:_tile(name)
    end
    return tables.map(pixels, function(colors, i)
      return map_type.new(table.concat(tables.at(tile_of, colors)), pictures[i].height, legend)
    end)
  end
end

---@param settings vagary.tiles.Settings
---@param maps table[]
---@return fun(legend: vagary.tiles.Legend): vagary.map[]
local function adopt_maps(settings, maps)
  for _, name in ipairs { "symmetry", "turned", "mirrored" } do
    if settings[name] then
      errors.raise("tiles: %s: the tiles of a Tiled map are not mirrored or turned", name)
    end
  end
  local stacks, cells = stacking(maps, { tiles = settings.tiles, solid = settings.solid })
  settings.kinds, settings.art = kinds_of(stacks, TERRAIN, settings.tiles), { stacks = stacks }
  settings.solid = settings.solid or { "wall" }
  for _, kind in ipairs(tables.keys(settings.tiles or {})) do
    if not stacks:_usual(kind) then
      errors.raise("tiles: tiles.%s: no example has a tile of those numbers", kind)
    end
  end
  return function(legend)
    return tables.map(maps, function(map, i)
      return map_type.of_cells(cells[i], map._box.height, legend)
    end)
  end
end

--- If the examples are pictures, or Tiled maps with no kinds given, this fills in the kinds and the
--- `art`. It then returns a function that gives the examples as maps of the legend.
---@param settings vagary.tiles.Settings
---@param has_kinds boolean
---@return (fun(legend: vagary.tiles.Legend): vagary.map[])?
function own_art.adopt(settings, has_kinds)
  local sources, pictures, maps = reader.sources(settings.examples, "tiles: examples"), {}, {}
  for _, source in ipairs(sources) do
    pictures[#pictures + 1] = picture_in(source.value, source.where)
  end
  if pictures[1] and (has_kinds or #pictures < #sources) then
    errors.raise("tiles: examples: a picture's kinds are its colours, so it goes with no `kinds`, \z
      `tileset` or maps")
  elseif pictures[1] then
    return adopt_pictures(settings, pictures)
  end
  for _, source in ipairs(has_kinds and {} or sources) do
    maps[#maps + 1] = tiled_map_in(source.value, source.where)
  end
  return #maps == #sources and adopt_maps(settings, maps) or nil
end

return own_art
