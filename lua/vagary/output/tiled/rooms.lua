-- A dungeon's rooms in a Tiled map: a hidden layer of rectangles, marked by the property "rooms".
local geometry = require "vagary.output.tiled.geometry"
local layers = require "vagary.output.tiled.layers"
local tables = require "vagary.util.tables"

local rooms = {}

--- A copy of a map's document with a layer for some rooms, if there are any. A room's name is its
--- number, by which its neighbours list it.
---@param document table
---@param all? vagary.tiles.Room[]
---@return table
function rooms.added(document, all)
  if not all or #all == 0 then
    return document
  end
  local across, down = document.tilewidth, document.tileheight
  local layer = { type = "objectgroup", id = document.nextlayerid, name = "rooms", visible = false }
  layer.draworder, layer.properties = "index", { { name = "rooms", type = "bool", value = true } }
  layer.objects = tables.map(all, function(room, i)
    local object = { id = document.nextobjectid + i - 1, name = tostring(i), properties = {} }
    object.x, object.y = (room.x - 1) * across, (room.y - 1) * down
    object.width, object.height = room.width * across, room.height * down
    object.properties[1] = room.depth and { name = "depth", type = "int", value = room.depth }
    local neighbours = table.concat(room.neighbours, ",")
    table.insert(object.properties, { name = "neighbours", type = "string", value = neighbours })
    return object
  end)
  return tables.merge(document, {
    layers = tables.join { document.layers, { layer } },
    nextlayerid = document.nextlayerid + 1,
    nextobjectid = document.nextobjectid + #all,
  })
end

--- Whether a layer is such a one.
---@param layer table
---@return boolean
function rooms.is_layer(layer)
  return layer.type == "objectgroup" and layers.property(layer, "rooms") == true
end

--- The rectangles of the rooms of an opened map, in the order of the file. They may lie off the
--- map.
---@param map table
---@return vagary.tiles.Area[]
function rooms.read(map)
  local found = {}
  for _, placed in ipairs(layers.all(map)) do
    local layer = rooms.is_layer(placed.layer) and placed.layer or {}
    for _, object in ipairs(layers.objects { objects = layer.objects, draworder = "index" }) do
      if not object.gid and (object.width or 0) > 0 and (object.height or 0) > 0 then
        local left, right, top, bottom = geometry.box(map, geometry.of_object(map, placed, object))
        found[#found + 1] =
          { x = left, y = top, width = right - left + 1, height = bottom - top + 1 }
      end
    end
  end
  return found
end

return rooms
