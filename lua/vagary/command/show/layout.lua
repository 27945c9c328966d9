-- Fits one picture, or as many of several as stay readable, into a room measured in pixels.
local image = require "vagary.output.image"
local pictures = require "vagary.output.pictures"
local pixels = require "vagary.command.show.pixels"

local layout = {}

local GAP = 2
local SAMPLE = 8 -- of several pictures, those that set the scale
local COMFORTABLE = 32 -- a smaller picture is enlarged towards this

---@class vagary.show.Drawing
---@field picture vagary.image
---@field tile integer the side of the artifact's tiles in the picture; 1 if it has none

---@param item any
---@param draw? function
---@return vagary.show.Drawing
local function drawing_of(item, draw)
  local picture = pictures.of(item, "show", draw)
  local artifact = type(item) == "table" and rawget(item, "artifact") or item
  local sized = type(artifact) == "table" or type(artifact) == "userdata"
  local across = sized and artifact.width
  local tile = math.type(across) == "integer" and math.tointeger(picture.width / across)
  return { picture = picture, tile = tile and tile > 0 and tile or 1 }
end

--- The scale at or below `most` that keeps every tile the same whole number of pixels, if any does.
--- Tiles get no more than 4 pixels unless the picture would then be small.
---@param most number
---@param tile integer
---@param side integer the longer side of the picture
---@return number
local function snapped(most, tile, side)
  local wanted = math.max(math.min(tile, 4), COMFORTABLE * tile // side)
  local per_tile = math.min(math.floor(most * tile + 1e-6), wanted)
  return per_tile >= 1 and per_tile / tile or most
end

--- A long picture cut into strips of a width, one under another.
---@param picture vagary.image
---@param width integer
---@return vagary.image
local function folded(picture, width)
  local strips, step = (picture.width + width - 1) // width, picture.height + GAP
  local sheet = image.new(math.min(width, picture.width), strips * step - GAP)
  for i = 0, strips - 1 do
    sheet:paste(picture, 1 - i * width, 1 + i * step)
  end
  return sheet
end

--- One thing, as large as fits. A long one, such as a level, is folded into strips.
---@param item any
---@param width integer
---@param height integer
---@param draw? function
---@return vagary.image
function layout.one(item, width, height, draw)
  local drawing = drawing_of(item, draw)
  local picture, best = drawing.picture, 0
  for strips = 1, picture.width > 4 * picture.height and 16 or 1 do
    local tall = (height + GAP) // strips - GAP
    best = math.max(best, math.min(strips * width / picture.width, tall / picture.height))
  end
  local scale = snapped(best, drawing.tile, math.max(picture.width, picture.height))
  return folded(pixels.scaled(picture, scale), width)
end

--- The scales to try for several pictures, from the greatest at which the first few fit to the
--- least at which they can be read: 1 or 2 pixels a tile, or a side of 20 to 40 pixels.
---@param sample vagary.show.Drawing[]
---@param width integer
---@param height integer
---@return number[]
local function scales_for(sample, width, height)
  local most, side, tile = math.huge, 0, sample[1].tile
  for _, drawing in ipairs(sample) do
    local wide, high = drawing.picture.width, drawing.picture.height
    most, side = math.min(most, width / wide, height / high), side + math.max(wide, high)
  end
  side = side // #sample
  local least = tile > 1 and (side <= 12 * tile and 2 or 1) / tile
    or math.min(math.max(20, math.min(side // 3, 40)) / side, 1)
  local scales = { snapped(most, tile, side) }
  for size = math.floor(scales[1] * side), math.ceil(least * side - 1e-6), -1 do
    local scale = snapped(size / side, tile, side)
    scales[#scales + 1] = scale < scales[#scales] and scale or nil
  end
  return scales
end

--- Sets pictures out like words on a page, until the room is full.
---@param drawing_at fun(index: integer): vagary.show.Drawing?
---@param scale number
---@param width integer
---@param height integer
---@return { x: integer, y: integer }[] places from 0, with the `width` and `height` that they take
local function flow(drawing_at, scale, width, height)
  local places, x, y = { width = 0, height = 0 }, 0, 0
  while drawing_at(#places + 1) do
    local wide, high = pixels.size(drawing_at(#places + 1).picture, scale)
    if x + wide > width then
      x, y = 0, places.height + GAP
    end
    if wide > width or y + high > height then
      break
    end
    places[#places + 1] = { x = x, y = y }
    places.width, places.height =
      math.max(places.width, x + wide), math.max(places.height, y + high)
    x = x + wide + GAP
  end
  return places
end

--- The first of several things, at one scale, and how many of them there was room for.
---@param items any[]
---@param width integer
---@param height integer
---@param draw? function
---@return vagary.image
---@return integer shown
function layout.many(items, width, height, draw)
  local drawings, places, scale = {}, {}, 1
  local function drawing_at(i) -- drawing can be slow, so it is done only as room is found
    drawings[i] = drawings[i] or items[i] and drawing_of(items[i], draw)
    return drawings[i]
  end
  for i = 1, SAMPLE do
    drawing_at(i)
  end
  for _, trial in ipairs(scales_for(drawings, width - 2, height - 2)) do
    local found = flow(drawing_at, trial, width - 2, height - 2)
    if #found > #places then
      places, scale = found, trial
    end
  end
  local sheet = image.new(places.width + 2, places.height + 2)
  for i, place in ipairs(places) do
    sheet:paste(pixels.scaled(drawings[i].picture, scale), place.x + 2, place.y + 2)
  end
  return sheet, #places
end

return layout
