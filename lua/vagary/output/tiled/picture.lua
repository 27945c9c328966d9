-- Draws an opened map as Tiled does: its visible layers of tiles, and its tile objects.
local errors = require "vagary.util.errors"
local geometry = require "vagary.output.tiled.geometry"
local image = require "vagary.output.image"
local layers = require "vagary.output.tiled.layers"
local progress = require "vagary.util.progress"
local styled = require("vagary.core.tile_picture").styled
local tilesets = require "vagary.output.tiled.tilesets"

-- For each tileset: its sheets by their paths, and its tiles as they have been drawn.
---@type table<table, table<string, vagary.image|false>>
local known = setmetatable({}, { __mode = "k" })

---@param number number
---@return integer
local function rounded(number)
  return math.floor(number + 0.5)
end

--- The picture of a tile, or of the first frame of its animation; or nil if it has none.
---@param tile vagary.tiled.Tile
---@return vagary.image?
local function cut(tile)
  local set, id = tile.set, ((tile.fields.animation or {})[1] or {}).tileid or tile.id
  local fields = tilesets.fields(set, id)
  local path = fields.image or set.image
  if tile.entry._missing then
    errors.raise("draw: a tileset cannot be read: %s", tile.entry._missing)
  elseif not path then
    return nil
  elseif not known[set][path] then
    local sheet, message = image.read(path)
    known[set][path] = sheet
      or errors.raise("draw: a tileset's picture cannot be read: %s", message)
  end
  local sheet = known[set][path] --[[@as vagary.image]]
  local x, y = rounded(fields.x or 0), rounded(fields.y or 0)
  local width, height = rounded(fields.width or sheet.width), rounded(fields.height or sheet.height)
  if not fields.image then
    local margin, spacing = set.margin or 0, set.spacing or 0
    width, height = math.max(set.tilewidth or 1, 1), math.max(set.tileheight or 1, 1)
    local columns = math.max((sheet.width - margin + spacing) // (width + spacing), 1)
    x, y = margin + id % columns * (width + spacing), margin + id // columns * (height + spacing)
  end
  local fits =
    math.min(x, y, width - 1, height - 1, sheet.width - x - width, sheet.height - y - height)
  return fits >= 0 and sheet:crop(x + 1, y + 1, width, height) or nil
end

--- The picture of a numbered tile, flipped, tinted and of a frame's size.
---@param map table
---@param number integer
---@param tint number[]
---@param frame vagary.tiled.Frame
---@return vagary.image|false
local function sprite_of(map, number, tint, frame)
  local tile = tilesets.tile(map, number)
  local width, height = rounded(math.abs(frame.width)), rounded(math.abs(frame.height))
  local key = ("%d %d %d %d "):format(tile.id, number >> 29, width, height)
    .. table.concat(tint, " ")
  known[tile.set] = known[tile.set] or {}
  if known[tile.set][key] == nil then
    local plain = math.min(width, height) > 0 and cut(tile)
    local clear = (tile.fields.transparentcolor or tile.set.transparentcolor or ""):match(
      "%x%x%x%x%x%x$"
    )
    known[tile.set][key] = plain
        and styled(plain, number >> 29, tint, clear and "#" .. clear):resize(width, height)
      or false
  end
  return known[tile.set][key]
end

--- What a layer's pixels are multiplied by: the tints and opacities of it and its groups.
---@param placed vagary.tiled.Placed
---@return number[]
local function tint_of(placed)
  local tint = { 255, 255, 255, 255 }
  for _, layer in ipairs(placed.line) do
    local digits = ("ff" .. (layer.tintcolor or "ffffff"):gsub("#", "")):sub(-8)
    for i, at in ipairs { 3, 5, 7, 1 } do
      tint[i] = tint[i] * math.abs(tonumber(digits:sub(at, at + 1), 16) or 255) / 255
    end
    tint[4] = tint[4] * math.max(0, math.min(layer.opacity or 1, 1))
    if (layer.mode or "normal") ~= "normal" then
      progress.warn(
        ('draw: layer "%s": the blend mode %s is not drawn'):format(layer.name, layer.mode)
      )
    end
  end
  return tint
end

---@param picture vagary.image
---@param map table
---@param placed vagary.tiled.Placed
local function draw_tiles(picture, map, placed)
  local width, height, order = map._box.width, map._box.height, tostring(map.renderorder)
  local is_up, is_left = order:find("up"), order:find("left")
  local tint, stamps = tint_of(placed), { [0] = {} }
  for row = 0, height - 1 do
    for column = 0, width - 1 do
      local x, y = is_left and width - 1 - column or column, is_up and height - 1 - row or row
      local number = placed.layer.data[y * width + x + 1]
      if not stamps[number] then
        local frame = geometry.of_tile(map, placed, number)
        local left, top = geometry.point(frame, 0, 0)
        stamps[number] = { sprite_of(map, number, tint, frame), rounded(left), rounded(top) }
      end
      local sprite, left, top = table.unpack(stamps[number])
      if sprite then
        picture:paste(sprite, x * map.tilewidth + left + 1, y * map.tileheight + top + 1)
      end
    end
  end
end

---@param picture vagary.image
---@param sprite vagary.image
---@param frame vagary.tiled.Frame
local function draw_in_frame(picture, sprite, frame)
  local left, top, right, bottom = geometry.bounds(frame)
  if right < 0 or bottom < 0 or left > picture.width or top > picture.height then
    return
  elseif frame.degrees == 0 then
    picture:paste(sprite, rounded(left) + 1, rounded(top) + 1)
    return
  end
  left, top = rounded(left), rounded(top)
  local turned = image.new(math.ceil(right) - left + 1, math.ceil(bottom) - top + 1)
  for y = 1, turned.height do
    for x = 1, turned.width do
      local across, down = geometry.inside(frame, left + x - 0.5, top + y - 0.5)
      if across >= 0 and down >= 0 and across < sprite.width and down < sprite.height then
        turned:set(x, y, sprite:get(math.floor(across) + 1, math.floor(down) + 1))
      end
    end
  end
  picture:paste(turned, left + 1, top + 1)
end

--- The picture of the cells of a map, on nothing.
---@param map table
---@param has_objects boolean
---@return vagary.image
return function(map, has_objects)
  local picture = image.new(map._box.width * map.tilewidth, map._box.height * map.tileheight)
  for _, placed in ipairs(layers.chosen(map)) do
    if placed.layer.type == "tilelayer" then
      draw_tiles(picture, map, placed)
    end
    for _, object in ipairs(has_objects and layers.objects(placed.layer) or {}) do
      local frame = geometry.of_object(map, placed, object)
      local is_shown = object.gid and object.visible ~= false
      local sprite = is_shown and sprite_of(map, object.gid, tint_of(placed), frame)
      if sprite then
        draw_in_frame(picture, sprite, frame)
      end
    end
  end
  return picture
end
