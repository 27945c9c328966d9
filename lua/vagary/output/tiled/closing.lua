-- Turns an opened map back into the document of a file.
local errors = require "vagary.util.errors"
local image = require "vagary.output.image"
local layers = require "vagary.output.tiled.layers"
local paths = require "vagary.output.tiled.paths"
local tables = require "vagary.util.tables"

local CHUNK = 16

--- The squares of an infinite map's layer that have any tiles.
---@param data integer[]
---@param box table
---@return table[]
local function chunks_of(data, box)
  local chunks = {}
  for top = 0, box.height - 1, CHUNK do
    for left = 0, box.width - 1, CHUNK do
      local numbers, any = {}, 0
      for i = 1, CHUNK * CHUNK do
        local x, y = left + (i - 1) % CHUNK, top + (i - 1) // CHUNK
        numbers[i] = x < box.width and data[y * box.width + x + 1] or 0
        any = any | numbers[i]
      end
      local chunk = { x = box.x + left, y = box.y + top, width = CHUNK, height = CHUNK }
      chunks[#chunks + 1] = any ~= 0 and tables.merge(chunk, { data = numbers }) or nil
    end
  end
  return chunks
end

--- A tileset as it stands inside a map, with the sizes that old files leave out.
---@param entry table
---@return table
local function embedded(entry)
  if entry._missing then
    errors.raise("embed: a tileset cannot be read: %s", entry._missing)
  end
  local set = tables.merge(entry._content or entry, { firstgid = entry.firstgid })
  set.type, set.version, set.tiledversion = nil, nil, nil
  local sheet = set.image and not set.imagewidth and image.read(set.image)
  if sheet then
    set.imagewidth, set.imageheight = sheet.width, sheet.height
  end
  return set
end

---@param map table opened
---@param path string of the file
---@param embed? boolean whether its tilesets and templates go inside it
---@return table
return function(map, path, embed)
  local box = map._box
  local closed = layers.changed(map, function(layer)
    layer = tables.merge(layer)
    if layer.data and map.infinite then
      layer.chunks, layer.data = chunks_of(layer.data, box), nil
      layer.startx, layer.starty = box.x, box.y
    end
    if layer.type == "tilelayer" then
      layer.width, layer.height = box.width, box.height
    elseif embed and layer.objects then
      layer.objects = tables.map(layer.objects, layers.detached)
    end
    return layer
  end)
  closed.tilesets = embed and tables.map(map.tilesets, embedded) or map.tilesets
  return paths.changed(closed, paths.within(path))
end
