-- The picture of anything that has one, and a background that it shows up on.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"

local pictures = {}

local DARK, LIGHT = "#171b26", "#eef0f4"

---@param value any
---@return boolean
local function is_image(value)
  return not check.problem(value, { "vagary.image" })
end

local least_sides = {} -- by the function that draws

--- Has the small pictures of a domain enlarged wherever its individuals are shown, such as in
--- galleries and reports. An artifact that is given on its own keeps the size of its `draw`.
---@param draw function the domain's
---@param side integer a picture grows by the greatest whole factor that keeps it within this
function pictures.enlarge(draw, side)
  least_sides[draw] = side
end

--- A picture at the size that `pictures.enlarge` set for the function that drew it.
---@param picture vagary.image
---@param draw? function
---@return vagary.image
local function enlarged(picture, draw)
  local factor = (least_sides[draw] or 0) // math.max(picture.width, picture.height)
  return factor > 1 and picture:scale(factor) or picture
end

--- An image as it is, or what an individual's or an artifact's `draw` method gives.
---@param item any
---@param name string what to call the item in an error
---@param draw? fun(artifact: any): vagary.image used in place of the item's own method
---@return vagary.image
function pictures.of(item, name, draw)
  local metatable = debug.getmetatable(item)
  local indexable = type(item) == "table"
    or type(item) == "userdata" and metatable and metatable.__index
  local picture
  if is_image(item) then
    return item
  elseif draw then
    picture = draw(type(item) == "table" and item.artifact or item)
  elseif indexable and type(item.draw) == "function" then
    picture = item:draw()
  else
    errors.expected(name, "an image, an individual or an artifact with a draw method", item)
  end
  check.value(picture, name .. ": the result of draw", "vagary.image")
  local is_individual = metatable and metatable.__name == "vagary.individual"
  if is_individual and not draw then
    draw = item:_drawable()
  end
  return enlarged(picture, draw)
end

--- Raises an error unless `items` is an array. A search or a lone individual is a table with no
--- items, and must not pass for an empty list.
---@param items any
---@param name string
---@return any[]
function pictures.check_list(items, name)
  if type(items) ~= "table" or #items == 0 and next(items) ~= nil then
    errors.expected(name, "an array of things to draw, such as search:feasible()", items)
  end
  return items
end

--- The brightness of a colour, from 0 to 255.
---@param r integer
---@param g integer
---@param b integer
---@return number
function pictures.brightness(r, g, b)
  return 0.3 * r + 0.59 * g + 0.11 * b
end

--- A dark background, or a light one for dark shapes on transparency. Judged from a sample.
---@param images vagary.image[]
---@return string color
function pictures.background(images)
  local sum, solid, clear = 0, 0, 0
  for i = 1, #images, #images // 8 + 1 do
    local picture = images[i]
    for y = 1, picture.height, picture.height // 24 + 1 do
      for x = 1, picture.width, picture.width // 24 + 1 do
        local r, g, b, a = picture:get(x, y)
        if a < 128 then
          clear = clear + 1
        else
          sum, solid = sum + pictures.brightness(r, g, b), solid + 1
        end
      end
    end
  end
  return clear > 0 and sum < 60 * solid and LIGHT or DARK
end

return pictures
