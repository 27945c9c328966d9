-- Fits one picture, or as many of several as stay readable, into a room measured in pixels.
local gallery = require "vagary.gallery"
local image = require "vagary.image"
local pictures = require "vagary.util.pictures"
local pixels = require "vagary.show.pixels"
local tables = require "vagary.util.tables"

local layout = {}

local GAP = 2
local READABLE = 20 -- the least side, in pixels, of one of several pictures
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

--- The greatest scale at which all fit, or else the least at which they can be read; and the
--- columns and rows that fit at that scale.
---@param drawings vagary.show.Drawing[]
---@param count integer
---@param width integer
---@param height integer
---@return number scale
---@return integer columns
---@return integer rows
local function arrange(drawings, count, width, height)
  local wide, high, tile = 1, 1, drawings[1].tile
  for _, drawing in ipairs(drawings) do
    wide, high = math.max(wide, drawing.picture.width), math.max(high, drawing.picture.height)
  end
  local side = math.max(wide, high)
  local most = snapped(math.min((width - 2 * GAP) / wide, (height - 2 * GAP) / high), tile, side)
  local least = tile > 1 and (side <= 12 * tile and 2 or 1) / tile
    or math.max(math.min(READABLE / side, 1), side <= 400 and 0.2 or 0)
  local scale, columns, rows
  for size = math.max(math.floor(most * side + 1e-6), 1), 1, -1 do
    local trial = snapped(size / side, tile, side)
    if scale and (trial < least - 1e-6 or columns * rows >= count) then
      break
    end
    scale = trial
    columns = (width - GAP) // (math.max(math.floor(wide * scale + 1e-6), 1) + GAP)
    rows = (height - GAP) // (math.max(math.floor(high * scale + 1e-6), 1) + GAP)
  end
  return scale, math.max(columns, 1), math.max(rows, 1)
end

--- The first of several things, at one scale, and how many of them there was room for.
---@param items any[]
---@param width integer
---@param height integer
---@param draw? function
---@return vagary.image
---@return integer shown
function layout.many(items, width, height, draw)
  local drawings, scale, columns, rows = {}, 1, 1, 1
  -- Drawing can be slow, so each round draws only those that the last one found room for.
  while #drawings < math.min(columns * rows, #items) do
    drawings[#drawings + 1] = drawing_of(items[#drawings + 1], draw)
    scale, columns, rows = arrange(drawings, #items, width, height)
  end
  local small = tables.map(tables.first(drawings, columns * rows), function(drawing)
    return pixels.scaled(drawing.picture, scale)
  end)
  return gallery(small, { columns = columns, gap = GAP, background = "#00000000" }), #small
end

return layout
