-- Pictures as text: two pixels to a character in colour, or shades of ASCII without.
local image = require "vagary.output.image"
local pictures = require "vagary.output.pictures"
local screen = require "vagary.command.screen"

local pixels = {}

local SAMPLES = 8 -- the most along each side of a pixel that stands for many
local SHADES = ".:-=+*#%@"

--- The mean colour of a rectangle, weighted by alpha.
---@param picture vagary.image
---@param left integer
---@param top integer
---@param right integer
---@param bottom integer
---@return number r, number g, number b, number a
local function mean_of(picture, left, top, right, bottom)
  local red, green, blue, alpha, count = 0, 0, 0, 0, 0
  for y = top, bottom, (bottom - top) // SAMPLES + 1 do
    for x = left, right, (right - left) // SAMPLES + 1 do
      local r, g, b, a = picture:get(x, y)
      red, green, blue = red + r * a, green + g * a, blue + b * a
      alpha, count = alpha + a, count + 1
    end
  end
  local weight = math.max(alpha, 1)
  return red // weight, green // weight, blue // weight, alpha // count
end

--- The size of a picture at another scale.
---@param picture vagary.image
---@param scale number
---@return integer width
---@return integer height
function pixels.size(picture, scale)
  return math.max(math.floor(picture.width * scale + 1e-6), 1),
    math.max(math.floor(picture.height * scale + 1e-6), 1)
end

--- A picture at another scale. Shrinking averages, so that thin lines do not vanish.
---@param picture vagary.image
---@param scale number
---@return vagary.image
function pixels.scaled(picture, scale)
  local wide, high = picture.width, picture.height
  local width, height = pixels.size(picture, scale)
  if scale >= 1 then
    return picture:resize(width, height)
  end
  local small = image.new(width, height)
  for y = 1, height do
    local top, bottom = (y - 1) * high // height + 1, y * high // height
    for x = 1, width do
      small:set(x, y, mean_of(picture, (x - 1) * wide // width + 1, top, x * wide // width, bottom))
    end
  end
  return small
end

---@param picture vagary.image
---@param x integer
---@param y integer
---@return integer
local function rgb_at(picture, x, y)
  local r, g, b = picture:get(x, y)
  return r << 16 | g << 8 | b
end

---@param picture vagary.image opaque, and of even height
---@param y integer
---@param on vagary.command.Screen
---@return string
local function half_blocks(picture, y, on)
  local pieces, front, back = {}, nil, nil
  for x = 1, picture.width do
    local top = screen.ink(on, rgb_at(picture, x, y))
    local bottom = screen.ink(on, rgb_at(picture, x, y + 1), true)
    pieces[x] = (top ~= front and top or "") .. (bottom ~= back and bottom or "") .. "▀"
    front, back = top, bottom
  end
  return table.concat(pieces) .. screen.reset
end

--- Lines of ASCII. What is transparent is blank; the rest spans the shades from dark to light.
---@param picture vagary.image
---@return string[]
local function shades(picture)
  local rows, least, most = {}, 255, 0
  for y = 1, picture.height, 2 do
    local row = {}
    for x = 1, picture.width do
      local r, g, b, a = mean_of(picture, x, y, x, math.min(y + 1, picture.height))
      row[x] = a >= 96 and pictures.brightness(r, g, b)
      least, most = math.min(least, row[x] or least), math.max(most, row[x] or most)
    end
    rows[#rows + 1] = row
  end
  for y, row in ipairs(rows) do
    for x, light in ipairs(row) do
      local share = light and most - least > 8 and (light - least) / (most - least) or 0.75
      local place = math.floor(share * (#SHADES - 1) + 1.5)
      row[x] = light and SHADES:sub(place, place) or " "
    end
    rows[y] = table.concat(row):gsub(" +$", "")
  end
  return rows
end

--- A picture as lines of text, a character for each column and each two rows.
---@param picture vagary.image
---@param on vagary.command.Screen
---@return string[]
function pixels.lines(picture, on)
  if on.color == "none" then
    return shades(picture)
  end
  local lines, height = {}, picture.height + picture.height % 2
  local sheet = image.new(picture.width, height, pictures.background { picture })
  sheet:paste(picture, 1, 1)
  for y = 1, height, 2 do
    lines[#lines + 1] = half_blocks(sheet, y, on)
  end
  return lines
end

return pixels
