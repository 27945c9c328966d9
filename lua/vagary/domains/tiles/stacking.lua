-- Reads Tiled maps as cells, each of which is its stack through all the layers.
local collision = require "vagary.output.tiled.collision"
local errors = require "vagary.util.errors"
local geometry = require "vagary.output.tiled.geometry"
local json = require "vagary.storage.json"
local layers = require "vagary.output.tiled.layers"
local stacks = require "vagary.domains.tiles.stacks"
local tables = require "vagary.util.tables"
local tilesets = require "vagary.output.tiled.tilesets"
local writer = require "vagary.output.tiled.writer"

local MOST_STACKS = 65535

--- One thing in a stack: a tile, a tile object, part of a solid shape, or else part of a large
--- tile that stands elsewhere.
---@class vagary.tiles.Item
---@field key string the same in any map that has that layer and that tileset
---@field layer? integer its place among the layers
---@field number? integer a tile's
---@field object? table a tile object, placed as if its cell were the first
---@field shape? table what the shape's object says besides its place
---@field is_solid? boolean
---@field class? string
---@field named? string the kind that the caller has given its tile

--- One map that is being read into the first, which gains any layers and tilesets that it lacks.
---@class vagary.tiles.Stacking
---@field map table
---@field first table
---@field sets table<table, { key: string, shift: integer }> by the map's entries
---@field named table<integer, string> kinds, by the first map's numbers
---@field found table<integer, vagary.tiles.Item[]> by place, a column at a time
---@field left_out integer

--- A key for each of some things. Those with one name are told apart by their order.
---@generic T
---@param things T[]
---@param name_of fun(thing: T): string
---@return string[]
local function keys_of(things, name_of)
  local seen = {}
  return tables.map(things, function(thing)
    local name = name_of(thing)
    seen[name] = (seen[name] or 0) + 1
    return ("%s\1%d\1"):format(name, seen[name])
  end)
end

---@param entry table
---@return string
local function name_of_tileset(entry)
  local set = tilesets.content(entry)
  return (set.name or "")
    .. "\1"
    .. (set.image or entry._missing and entry.source or ""):match("[^/]*$")
end

---@param placed vagary.tiled.Placed
---@return string
local function name_of_layer(placed)
  return placed.layer.type .. (placed.layer.name or "")
end

--- For each of some keys, its place among those that are known, to which `add` adds the new ones.
---@param known string[]
---@param keys string[]
---@param add fun(i: integer)
---@return integer[]
local function places_among(known, keys, add)
  local place_of = {}
  for place, key in ipairs(known) do
    place_of[key] = place
  end
  return tables.map(keys, function(key, i)
    if not place_of[key] then
      add(i)
      known[#known + 1] = key
    end
    return place_of[key] or #known
  end)
end

---@param job vagary.tiles.Stacking
local function match_tilesets(job)
  local ours, theirs = job.first.tilesets, job.map.tilesets
  local keys = keys_of(theirs, name_of_tileset)
  local places = places_among(keys_of(ours, name_of_tileset), keys, function(i)
    table.insert(ours, tables.merge(theirs[i], { firstgid = tilesets.next_number(job.first) }))
  end)
  for i, entry in ipairs(theirs) do
    job.sets[entry] = { key = keys[i], shift = ours[places[i]].firstgid - entry.firstgid }
  end
end

---@param job vagary.tiles.Stacking
---@param given integer
---@return vagary.tiles.Item item with no layer yet
---@return vagary.tiled.Tile
local function item_of_tile(job, given)
  local tile = tilesets.tile(job.map, given)
  local set, class = job.sets[tile.entry] or { key = "", shift = 0 }, layers.class_of(tile.fields)
  local item =
    { key = ("%s%d.%d"):format(set.key, tile.id, given >> 28), number = given + set.shift }
  item.is_solid, item.class =
    collision.of_tile(tile), class and writer.kind_of_class(class) or class
  item.named = job.named[item.number & layers.unflipped]
  return item, tile
end

--- Adds an item to a cell's stack, and returns whether that is on the map.
---@param job vagary.tiles.Stacking
---@param x integer
---@param y integer
---@param item vagary.tiles.Item
---@return boolean
local function add(job, x, y, item)
  local box = job.map._box
  if x < 1 or x > box.width or y < 1 or y > box.height then
    return false
  end
  local place = (x - 1) * box.height + y
  local stack = job.found[place] or {}
  if stack[#stack] ~= item then
    job.found[place], stack[#stack + 1] = stack, item
  end
  return true
end

--- The box of cells that a solid tile blocks: where its collision shapes are, or else all of it.
---@param map table
---@param tile vagary.tiled.Tile
---@param number integer
---@param frame vagary.tiled.Frame
---@return integer[] box left, right, top and bottom
local function blocked_by(map, tile, number, frame)
  local points, unplaced = {}, { x = 0, y = 0 }
  local bare = tables.merge(map, { _box = unplaced })
  for _, shape in ipairs(collision.shapes(tile)) do
    local outline = shape.polygon or shape.polyline
    local left, top, right, bottom =
      geometry.bounds(geometry.of_object(bare, unplaced, shape), outline)
    local corners = { { left, top }, { right, top }, { left, bottom }, { right, bottom } }
    for _, corner in ipairs(corners) do
      local x, y = corner[1] / math.max(tile.width, 1), corner[2] / math.max(tile.height, 1)
      x, y = math.max(0, math.min(x, 1)), math.max(0, math.min(y, 1))
      if number >> 29 & 1 == 1 then
        x, y = y, x
      end
      x, y = number >> 31 == 1 and 1 - x or x, number >> 30 & 1 == 1 and 1 - y or y
      points[#points + 1] = { x = x * frame.width, y = y * frame.height }
    end
  end
  return { geometry.box(map, frame, points) }
end

--- Gives the cells that a large tile covers a part of it each, so that they move with it.
---@param job vagary.tiles.Stacking
---@param x integer the tile's cell
---@param y integer
---@param item vagary.tiles.Item
---@param reach integer[] a box, in steps from the cell
---@param is_solid boolean
local function add_parts(job, x, y, item, reach, is_solid)
  local box, left, right, top, bottom = job.map._box, table.unpack(reach)
  for across = math.max(left, 1 - x), math.min(right, box.width - x) do
    for down = math.max(top, 1 - y), math.min(bottom, box.height - y) do
      local key = ("%s@%d,%d"):format(item.key, across, down)
      add(
        job,
        x + across,
        y + down,
        { key = key, is_solid = is_solid, class = is_solid and item.class or nil }
      )
    end
  end
end

--- A box that a tile blocks, in steps from its cell; or nil if it is just that cell. The tile's own
--- cell is solid only if it is in the box.
---@param item vagary.tiles.Item
---@param box integer[]
---@param x integer
---@param y integer
---@return integer[]?
local function reach_of(item, box, x, y)
  if box[1] == x and box[2] == x and box[3] == y and box[4] == y then
    return nil
  end
  item.is_solid = false
  return { box[1] - x, box[2] - x, box[3] - y, box[4] - y }
end

---@param job vagary.tiles.Stacking
---@param placed vagary.tiled.Placed
---@param layer { key: string, place: integer }
local function stack_tiles(job, placed, layer)
  local map, items, reaches, is_solid = job.map, {}, {}, collision.of_layer(placed)
  for at, number in ipairs(placed.layer.data) do
    if number ~= 0 and not items[number] then
      local item, tile = item_of_tile(job, number)
      item.key, item.layer, item.is_solid =
        layer.key .. item.key, layer.place, item.is_solid or is_solid
      item.class, items[number] = placed.visible and item.class or nil, item
      local box = item.is_solid
        and blocked_by(map, tile, number, geometry.footprint(map, placed, number))
      reaches[number] = box and reach_of(item, box, 1, 1) or nil
    end
    if number ~= 0 then
      local x, y = (at - 1) % map._box.width + 1, (at - 1) // map._box.width + 1
      add(job, x, y, items[number])
      if reaches[number] then
        add_parts(job, x, y, items[number], reaches[number], true)
      end
    end
  end
end

--- An object's properties for a new map, in which the objects that they refer to are gone.
---@param object table
---@return table[]?
local function unlinked(object)
  return object.properties
    and tables.map(object.properties, function(property)
      return property.type == "object" and tables.merge(property, { value = 0 }) or property
    end)
end

---@param job vagary.tiles.Stacking
---@param placed vagary.tiled.Placed
---@param layer { key: string, place: integer }
---@param object table
---@return boolean is_on_map
local function stack_tile_object(job, placed, layer, object)
  local map, item, tile = job.map, item_of_tile(job, object.gid)
  local frame = geometry.of_object(map, placed, object)
  local x, y = geometry.cell(map, frame)
  local kept, class = tables.merge(object._given), layers.class_of(object)
  kept.id, kept.properties = nil, unlinked(kept)
  kept.gid = (kept.gid or item.number ~= object.gid) and item.number or nil
  kept.x = object.x - (map._box.x + x - 1) * map.tilewidth
  kept.y = object.y - (map._box.y + y - 1) * map.tileheight
  local values = tables.map(unlinked(layers.detached(kept)) or {}, function(property)
    return { property.name or "", property.value or false }
  end)
  local place = ("%.3f %.3f %g %g %g"):format(
    kept.x,
    kept.y,
    frame.width,
    frame.height,
    frame.degrees
  )
  item.key = layer.key .. item.key .. json.exact { place, object.name or "", class or "", values }
  item.layer, item.object, item.number = layer.place, kept, nil
  item.class = class and (writer.kind_of_class(class) or class) or item.class
  item.class = placed.visible and object.visible ~= false and item.class or nil
  item.is_solid = collision.of_object(object, item.is_solid or collision.of_layer(placed))
  local reach = item.is_solid and reach_of(item, blocked_by(map, tile, object.gid, frame), x, y)
  if not add(job, x, y, item) then
    return false
  elseif reach then
    add_parts(job, x, y, item, reach, true)
  end
  local left, right, top, bottom = geometry.box(map, frame)
  local area = (right - left + 1) * (bottom - top + 1)
  if area > 1 and area < map._box.width * map._box.height / 2 then -- or else it is a backdrop
    add_parts(job, x, y, item, { left - x, right - x, top - y, bottom - y }, false)
  end
  return true
end

---@param job vagary.tiles.Stacking
---@param placed vagary.tiled.Placed
---@param layer { key: string, place: integer }
local function stack_objects(job, placed, layer)
  local shapes, is_solid, solid = {}, collision.of_layer(placed), {}
  for _, object in ipairs(layers.objects(placed.layer)) do
    local is_kept = object.gid and stack_tile_object(job, placed, layer, object)
    local is_area = not (object.gid or object.point or object.text or object._missing)
    if is_area and collision.of_object(object, is_solid) then
      local class = layers.class_of(object) or ""
      local shape = { type = object.type, class = object.class, name = object.name }
      shape.properties = unlinked(layers.detached(object._given))
      shapes[class] = shapes[class]
        or { key = layer.key .. "solid", is_solid = true, shape = shape }
      shapes[class].layer = layer.place
      local cells = geometry.cells(job.map, geometry.of_object(job.map, placed, object), object)
      for _, cell in ipairs(cells) do
        solid[cell.x .. " " .. cell.y] = { cell.x, cell.y, shapes[class] }
      end
      is_kept = #cells > 0
    end
    object._given._is_loose = not is_kept or nil -- so an edited map knows what is in no stack
    job.left_out = job.left_out + (is_kept and 0 or 1)
  end
  for _, cell in pairs(solid) do
    add(job, table.unpack(cell))
  end
end

--- Finds the stacks of one map.
---@param job vagary.tiles.Stacking
local function stack_layers(job)
  local all = layers.all(job.map)
  local keys = keys_of(all, name_of_layer)
  local places = places_among(keys_of(layers.all(job.first), name_of_layer), keys, function(i)
    local placed = all[i]
    local flat = { offsetx = placed.x, offsety = placed.y, visible = placed.visible }
    flat.id, job.first.nextlayerid = job.first.nextlayerid, (job.first.nextlayerid or 1) + 1
    table.insert(job.first.layers, tables.merge(placed.layer, flat))
  end)
  local order = tables.upto(#all)
  table.sort(order, function(a, b)
    return places[a] < places[b]
  end)
  for _, i in ipairs(order) do
    local stack = all[i].layer.data and stack_tiles or stack_objects
    stack(job, all[i], { key = keys[i], place = places[i] })
  end
end

--- The kind of a stack: the one that the caller has given a tile of it; or else a wall, if anything
--- in it is solid; or else its top class, or the floor. A class that is to be solid stays itself.
---@param stack vagary.tiles.Item[]
---@param is_listed table<string, boolean> the kinds that are to be solid
---@return string
local function kind_of(stack, is_listed)
  local named, class, is_solid = nil, nil, false
  for _, item in ipairs(stack) do
    named, class, is_solid =
      item.named or named, item.class or class, is_solid or item.is_solid or false
  end
  if named or is_solid and not is_listed[class] then
    return named or "wall"
  end
  local is_floor = not class or collision.is_named(class) and not is_listed[class]
  return is_floor and "floor" or class --[[@as string]]
end

--- The stacks of some opened maps, and the cells of each.
---@param maps table[]
---@param options { tiles?: table<string, integer|integer[]>, solid?: string[], is_whole?: boolean }
--- the last is for a single map that is to keep all its objects
---@return vagary.tiles.Stacks
---@return string[] cells
return function(maps, options)
  local first, named, is_listed = tables.merge(maps[1]), {}, {}
  first.tilesets, first.layers = tables.copy(first.tilesets), tables.copy(first.layers or {})
  for _, kind in ipairs(tables.keys(options.tiles or {})) do
    local numbers = options.tiles[kind]
    for _, number in ipairs(type(numbers) == "table" and numbers or { numbers }) do
      named[number] = kind
    end
  end
  for _, kind in ipairs(options.solid or {}) do
    is_listed[kind] = true
  end
  local fields, code_of = { map = first, list = {}, keys = {}, kinds = {}, counts = {} }, {}
  local all_cells = tables.map(maps, function(map)
    if map.tilewidth ~= first.tilewidth or map.tileheight ~= first.tileheight then
      local problem = "tiles: examples: some have tiles of %d x %d pixels, and some of %d x %d"
      errors.raise(problem, first.tilewidth, first.tileheight, map.tilewidth, map.tileheight)
    end
    local job = { map = map, first = first, sets = {}, named = named, found = {}, left_out = 0 }
    match_tilesets(job)
    stack_layers(job)
    fields.left_out = (fields.left_out or 0) + job.left_out
    local cells = {}
    for place = 1, map._box.width * map._box.height do
      local stack = job.found[place] or {}
      local key = table.concat(tables.pluck(stack, "key"), "\2")
      local code = code_of[key] or #fields.list + 1
      if code > MOST_STACKS then
        errors.raise("tiles: there are over %d different stacks of tiles", MOST_STACKS)
      elseif not code_of[key] then
        code_of[key], fields.list[code], fields.keys[code] = code, stack, key
        fields.kinds[code] = kind_of(stack, is_listed)
      end
      fields.counts[code], cells[place] = (fields.counts[code] or 0) + 1, ("I2"):pack(code)
    end
    return table.concat(cells)
  end)
  fields.original = options.is_whole and all_cells[1] or nil
  return stacks.new(fields), all_cells
end
