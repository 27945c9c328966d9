-- The stacks of tiles that some Tiled maps have. A map in their art has a code of two bytes for
-- each cell, beside the kind of each, and turns back into a Tiled map with the same layers and
-- tilesets.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local layers = require "vagary.output.tiled.layers"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local stacks = {}

---@class vagary.tiles.Stacks
---@field map table the opened map whose layers and tilesets they have
---@field list vagary.tiles.Item[][] by code
---@field keys string[] each is the same for that stack in any map
---@field kinds string[]
---@field counts integer[] how often the maps have each
---@field left_out integer how many objects of the maps are in no stack
---@field original? string the cells of that map, if it is to keep all its objects
local Stacks = classes.new("vagary.tiles.stacks")

local STRINGS = { "table", each = { "string" }, required = true }
local FIELDS = {
  map = { "table", required = true },
  list = { "table", each = { "table" }, required = true },
  keys = STRINGS,
  kinds = STRINGS,
  counts = { "table", each = { "integer" }, required = true },
  left_out = { "integer", required = true },
  original = { "string" },
}

---@param fields table
---@return vagary.tiles.Stacks
function stacks.new(fields)
  return setmetatable(fields, Stacks)
end

--- A table for `gsub` that gives the cell of each of another's stacks here, or "\0\0".
---@param other vagary.tiles.Stacks
---@return table<string, string>
function Stacks:_cells_for(other)
  local code_of, cells = {}, {}
  for code, key in ipairs(self.keys) do
    code_of[key] = code
  end
  for code, key in ipairs(other.keys) do
    cells[("I2"):pack(code)] = ("I2"):pack(code_of[key] or 0)
  end
  return cells
end

--- The commonest stack of a kind, as a cell; or nil if there is none.
---@param kind string
---@return string?
function Stacks:_usual(kind)
  local best = nil
  for code, other in ipairs(self.kinds) do
    if other == kind and self.counts[code] > (self.counts[best] or 0) then
      best = code
    end
  end
  return best and ("I2"):pack(best)
end

--- Rectangles that cover some cells exactly, each as wide and then as tall as it can be.
---@param shapes table<integer, table> by place in reading order; it is emptied
---@param map table
---@return table[] objects
local function rectangles(shapes, map)
  local box, objects = map._box, {}
  local function has_row(first, wide, shape)
    for place = first, first + wide - 1 do
      if shapes[place] ~= shape then
        return false
      end
    end
    return true
  end
  for _, first in ipairs(tables.keys(shapes)) do
    local shape, x, y = shapes[first], (first - 1) % box.width, (first - 1) // box.width
    local wide, tall = 1, 0
    while shape and x + wide < box.width and shapes[first + wide] == shape do
      wide = wide + 1
    end
    while shape and has_row(first + tall * box.width, wide, shape) do
      table.move({}, 1, wide, first + tall * box.width, shapes)
      tall = tall + 1
    end
    local place = { x = (box.x + x) * map.tilewidth, y = (box.y + y) * map.tileheight }
    place.width, place.height = wide * map.tilewidth, tall * map.tileheight
    objects[#objects + 1] = shape and tables.merge(shape, place)
  end
  return objects
end

--- What some cells put on each layer.
---@param self vagary.tiles.Stacks
---@param map table with the box of the cells
---@param cells string
---@return { data: integer[], objects: table[], shapes: table<integer, table> }[]
local function unstacked(self, map, cells)
  local box, shape_of = map._box, {}
  local contents = tables.map(layers.all(map), function(placed)
    local data = {}
    for place = 1, placed.layer.data and box.width * box.height or 0 do
      data[place] = 0
    end
    return { data = data, objects = {}, shapes = {} }
  end)
  for place = 1, box.width * box.height do
    local x, y = (place - 1) % box.width, (place - 1) // box.width
    for _, item in ipairs(self.list[("I2"):unpack(cells, 2 * (x * box.height + y) + 1)]) do
      local content, object = contents[item.layer], item.object
      if item.number then
        content.data[place] = item.number
      elseif item.shape then
        local key = item.key .. (item.shape.type or item.shape.class or "")
        shape_of[key] = shape_of[key] or item.shape
        content.shapes[place] = shape_of[key]
      elseif object then
        local moved = { x = object.x + (box.x + x) * map.tilewidth }
        moved.y = object.y + (box.y + y) * map.tileheight
        table.insert(content.objects, tables.merge(object, moved))
      end
    end
  end
  return contents
end

--- The scene of some cells. A map that was read keeps its objects while it keeps its size.
---@param cells string
---@param width integer
---@param height integer
---@return vagary.output.Scene
function Stacks:_scene(cells, width, height)
  local old = self.map._box
  local is_kept = self.original and width == old.width and height == old.height
  if is_kept and cells == self.original then
    return { document = self.map }
  end
  local map = tables.merge(self.map, { width = width, height = height })
  map._box = { x = old.x, y = old.y, width = width, height = height }
  map.editorsettings = nil -- or Tiled would export it over the example's export
  local all, contents, at = layers.all(map), unstacked(self, map, cells), 0
  local last_id = is_kept and (map.nextobjectid or 1) - 1 or 0
  map = layers.changed(map, function(layer)
    at = at + 1
    if layer.type ~= "objectgroup" then
      return tables.merge(layer, { data = layer.data and contents[at].data })
    end
    local shapes = rectangles(contents[at].shapes, map)
    for _, shape in ipairs(shapes) do
      shape.x, shape.y = shape.x - all[at].x, shape.y - all[at].y
    end
    local objects = tables.join { contents[at].objects, shapes }
    for _, object in ipairs(objects) do
      object.id, last_id = last_id + 1, last_id + 1
    end
    local others = tables.filter(is_kept and layer.objects or {}, function(object)
      return object._is_loose
    end)
    return tables.merge(layer, { objects = tables.join { objects, others } })
  end)
  map.nextobjectid = last_id + 1
  return { document = map, left_out = not is_kept and self.left_out or nil }
end

-- Every map that crosses to a worker brings its stacks, so they are packed and unpacked only once.
local bytes_of = setmetatable({}, { __mode = "k" })
local unpacked = setmetatable({}, { __mode = "v" })

---@return table
function Stacks:__pack()
  bytes_of[self] = bytes_of[self] or value_codec.encode(tables.merge(self))
  unpacked[bytes_of[self]] = self
  return { version = 1, bytes = bytes_of[self] }
end

---@param value any
---@return vagary.tiles.Stacks
function Stacks.__unpack(value)
  local bytes = check.options(value, "stored stacks", {
    version = { "integer", min = 1, max = 1, required = true },
    bytes = { "string", required = true },
  }).bytes
  local self = unpacked[bytes]
    or stacks.new(check.options(value_codec.decode(bytes), "stored stacks", FIELDS))
  unpacked[bytes], bytes_of[self] = self, bytes
  return self
end

return stacks
