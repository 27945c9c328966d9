-- Pictures of a ship: its sprite, and the panels that explain its metrics and faults.
local core = require "vagary.core.ship"
local format = require "vagary.util.format"
local gallery = require "vagary.output.gallery"
local image = require "vagary.output.image"

local drawing = {}

local RED, GREY, FRAME, BACKGROUND = "#f0483e", "#6b7489", "#ffd24d", "#171b26"

--- The right half of the parts, then its mirror image.
---@param ship vagary.ship
---@param picture_of fun(name: string, index: integer): vagary.image
---@return vagary.image
local function assemble(ship, picture_of)
  local placements, top = core.placements(ship)
  local half = image.new(ship.width // 2, ship.height)
  for i, placed in ipairs(placements) do
    local picture, y = picture_of(placed.name, i), placed.y - top + 1
    half:paste(picture, placed.x + 1, y)
    if placed.x < 0 and not placed.on_axis then
      half:paste(picture:mirror(), 1 - placed.x - picture.width, y)
    end
  end
  return image
    .new(ship.width, ship.height)
    :paste(half:mirror(), 1, 1)
    :paste(half, half.width + 1, 1)
end

---@param ship vagary.ship
---@param palette? string|integer
---@param on_canvas? boolean
---@return vagary.image
function drawing.sprite(ship, palette, on_canvas)
  local design = core.design(ship)
  palette = design.parts:_palette(palette or design.palette)
  local sprite = assemble(ship, function(name)
    return design.parts._parts[name].pictures[palette]
  end)
  if not on_canvas then
    return sprite
  end
  local left, top = (design.width - ship.width) // 2, select(2, core.placements(ship))
  return image.new(design.width, design.height):paste(sprite, left + 1, top + 1)
end

--- Each part in one of four greys.
---@param ship vagary.ship
---@return vagary.image
local function grey_parts(ship)
  local library, greys = core.design(ship).parts, { "#4d556a", "#9aa3b8", GREY, "#c3cad9" }
  return assemble(ship, function(name, i)
    return library._parts[name].shape:draw { color = greys[i % #greys + 1] }
  end)
end

--- The footprint, red inside a rectangle.
---@param ship vagary.ship
---@param inset_x integer the columns left out on each side
---@param y integer the first row
---@param height integer
---@return vagary.image
local function region(ship, inset_x, y, height)
  local footprint = ship:grid()
  local red = footprint:draw { color = RED }:crop(inset_x + 1, y, ship.width - 2 * inset_x, height)
  return footprint:draw { color = GREY }:paste(red, inset_x + 1, y)
end

--- The footprint, red where `ship:grid(which)` is set.
---@param ship vagary.ship
---@param which string
---@param under? vagary.image
---@return vagary.image
local function marked(ship, which, under)
  under = under or ship:grid():draw { color = GREY }
  return under:paste(ship:grid(which):draw { color = RED }, 1, 1)
end

--- A picture over the frame of its own edges.
---@param picture vagary.image
---@return vagary.image
local function framed(picture)
  local width, height = picture.width, picture.height
  local frame = image.new(width, height, FRAME)
  return frame:fill(2, 2, width - 2, math.max(height - 2, 0), "#00000000"):paste(picture, 1, 1)
end

---@param ship vagary.ship
---@param add fun(name: string, value: number, picture: vagary.image)
local function add_metrics(ship, add)
  local width, height, quarter = ship.width, ship.height, ship.height // 4
  local centre = math.floor(ship.center_of_mass * height) + 1
  local function plain()
    return ship:grid():draw { color = GREY }
  end
  add("top", ship.top, region(ship, 0, 1, (height + 1) // 2))
  add("middle_x", ship.middle_x, region(ship, width // 4, 1, height))
  add("middle_y", ship.middle_y, region(ship, 0, quarter + 1, height - 2 * quarter))
  add("aspect", ship.aspect, framed(plain()))
  add("solidity", ship.solidity, framed(ship:grid():draw { color = RED }))
  add("outline", ship.outline, framed(marked(ship, "outline")))
  add("mismatch", ship.mismatch, marked(ship, "mismatch", grey_parts(ship)))
  local cross =
    plain():fill(width // 2 - 4, centre, 10, 2, RED):fill(width // 2, centre - 4, 2, 10, RED)
  add("center_of_mass", ship.center_of_mass, cross)
end

--- The footprint, red where it meets the edge of the canvas.
---@param ship vagary.ship
---@return vagary.image
local function at_the_edge(ship)
  local design, top = core.design(ship), select(2, core.placements(ship))
  local left, footprint = (design.width - ship.width) // 2, ship:grid()
  local inside = footprint:draw { color = GREY }
  inside:fill(1, 1 - top, ship.width, 2, "#00000000")
  inside:fill(1, design.height - 1 - top, ship.width, 2, "#00000000")
  inside:fill(1 - left, 1, 2, ship.height, "#00000000")
  inside:fill(design.width - 1 - left, 1, 2, ship.height, "#00000000")
  return footprint:draw { color = RED }:paste(inside, 1, 1)
end

---@param ship vagary.ship
---@param add fun(name: string, value: number, picture: vagary.image)
local function add_faults(ship, add)
  local violations = ship:violations()
  if violations.bounds > 0 then
    add("breaks bounds", violations.bounds, at_the_edge(ship))
  end
  for _, name in ipairs { "connected", "overlap", "line_of_fire", "thruster_path" } do
    if violations[name] > 0 then
      add("breaks " .. name, violations[name], marked(ship, name))
    end
  end
  for _, name in ipairs { "size", "weapons", "thrusters" } do
    if violations[name] > 0 then
      add("breaks " .. name, violations[name], marked(ship, "footprint"))
    end
  end
end

---@param ship vagary.ship
---@param palette? string|integer
---@param scale integer
---@return vagary.image
function drawing.explanation(ship, palette, scale)
  local pictures = { drawing.sprite(ship, palette) }
  local labels = { ("%d x %d"):format(ship.width, ship.height) }
  local function add(name, value, picture)
    pictures[#pictures + 1] = picture
    labels[#pictures] = name .. " " .. format.number(value, 2)
  end
  add_metrics(ship, add)
  add_faults(ship, add)
  local columns = #pictures > 10 and 6 or 5
  return gallery(
    pictures,
    { labels = labels, scale = scale, columns = columns, background = BACKGROUND }
  )
end

--- A grey, mirrored picture of a thumbnail: numbers from 0 to 1 in columns from the axis outward.
---@param numbers number[]
---@param side integer
---@return vagary.image
function drawing.thumbnail(numbers, side)
  local picture = image.new(side, side)
  for i, number in ipairs(numbers) do
    local grey, column, row =
      255 * math.max(0, math.min(1, number)), (i - 1) // side, (i - 1) % side
    picture:set(side // 2 + 1 + column, row + 1, grey, grey, grey)
    picture:set(side // 2 - column, row + 1, grey, grey, grey)
  end
  return picture
end

return drawing
