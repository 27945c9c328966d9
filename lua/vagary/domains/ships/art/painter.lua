-- Turns the description of a part into shaded pixel art.
--
-- A description has a line for each layer, from the bottom up: MATERIAL FORM SHAPE POINTS.
--   side x,y ...   the area between the axis and a line through the points
--   poly x,y ...   a polygon
--   box x,y x,y    a rectangle from corner to corner
--   oval x,y r,r   an ellipse with a centre and two radii
-- Light comes from ahead and above, so that a part still looks right when it is mirrored.
local image = require "vagary.output.image"

local painter = {}

-- A pixel is the key (y + MARGIN) * ROW + x + MARGIN. Tone 0 is ink.
local ROW, MARGIN = 128, 64

---@alias vagary.ships.Cells table<integer, true>

---@param points number[][]
---@param x number
---@param y number
---@return boolean
local function in_polygon(points, x, y)
  local inside, a = false, points[#points]
  for _, b in ipairs(points) do
    if (a[2] > y) ~= (b[2] > y) and x < a[1] + (y - a[2]) * (b[1] - a[1]) / (b[2] - a[2]) then
      inside = not inside
    end
    a = b
  end
  return inside
end

--- The corners of a shape.
---@param shape string
---@param points number[][]
---@return number[][]
local function polygon(shape, points)
  local a, b = points[1], points[#points]
  if shape == "box" then
    return { a, { b[1], a[2] }, b, { a[1], b[2] } }
  elseif shape == "side" then
    table.move({ { 0, b[2] }, { 0, a[2] } }, 1, 2, #points + 1, points)
  elseif shape == "oval" then
    for i = 1, 16 do
      local angle = i * math.pi / 8
      points[i] = { a[1] + b[1] * math.cos(angle), a[2] + b[2] * math.sin(angle) }
    end
  end
  return points
end

--- The pixels whose centres lie in a polygon.
---@param points number[][]
---@param symmetric boolean whether to add their mirror images
---@return vagary.ships.Cells
local function rasterise(points, symmetric)
  local cells, right, top, bottom = {}, 0, math.huge, 0
  for _, point in ipairs(points) do
    right, top = math.max(right, point[1]), math.min(top, point[2])
    bottom = math.max(bottom, point[2])
  end
  for y = math.floor(top), math.ceil(bottom) - 1 do
    for x = 0, math.ceil(right) - 1 do
      if in_polygon(points, x + 0.499, y + 0.5) then
        cells[(y + MARGIN) * ROW + MARGIN + x] = true
        cells[(y + MARGIN) * ROW + MARGIN + (symmetric and -1 - x or x)] = true
      end
    end
  end
  return cells
end

--- How many more cells follow in one direction.
---@param cells vagary.ships.Cells
---@param at integer
---@param step integer
---@return integer
local function reach(cells, at, step)
  local count = 0
  while cells[at + (count + 1) * step] do
    count = count + 1
  end
  return count
end

--- Where a cell lies across its row or down its column, from -1 to 1.
---@param cells vagary.ships.Cells
---@param at integer
---@param step integer
---@return number
local function across(cells, at, step)
  local before, after = reach(cells, at, -step), reach(cells, at, step)
  return (before - after) / (before + after + 1)
end

--- Each form gives the tone of a cell of its layer, given the tone beneath.
---@type table<string, fun(cells: vagary.ships.Cells, at: integer, under: integer?): integer?>
local FORMS = {}

-- A cylinder that points forward.
function FORMS.round(cells, at)
  local side = math.abs(across(cells, at, 1))
  local tone = side < 0.3 and 4 or side < 0.66 and 3 or 2
  return tone + (not cells[at - ROW] and 1 or not cells[at + ROW] and tone > 2 and -1 or 0)
end

-- A flat plate with a bevel.
function FORMS.plate(cells, at)
  local outward = at % ROW < MARGIN and -1 or 1
  if not cells[at - ROW] then
    return cells[at + ROW] and cells[at + outward] and 5 or 4
  elseif not cells[at + ROW] or not cells[at + outward] then
    return 2
  end
  return (not cells[at - outward] or not cells[at - 2 * ROW]) and 4 or 3
end

-- An aerofoil, or a cylinder that lies across the ship.
function FORMS.wing(cells, at)
  local down = across(cells, at, ROW)
  return not cells[at - ROW] and 5
    or down < -0.35 and 4
    or down < 0.55 and cells[at + ROW] and 3
    or 2
end

-- A canopy, with a glint near its front and light thrown back at its rear.
function FORMS.dome(cells, at)
  local u, v = across(cells, at, 1), across(cells, at, ROW)
  local distance = math.sqrt(u * u * 0.6 + (v + 0.45) ^ 2)
  return distance < 0.33 and 5 or distance < 0.62 and 4 or distance < 1.05 and 3 or 2
end

-- A lamp, white at its core.
function FORMS.lamp(cells, at)
  local distance = math.max(math.abs(across(cells, at, 1)), math.abs(across(cells, at, ROW)))
  return distance < 0.3 and 5 or distance < 0.6 and 4 or 3
end

-- A flame, hottest at the nozzle. It has no outline.
function FORMS.flame(cells, at)
  local cool = math.abs(across(cells, at, 1)) * 2.6 + reach(cells, at, -ROW) * 0.36
  return math.max(1, 5 - math.floor(cool + (cells[at + ROW] and 0 or 0.8)))
end

-- A cylinder with ribs across it.
function FORMS.ribs(cells, at)
  return at // ROW % 2 == 0 and FORMS.round(cells, at) or 1
end

-- The rest only mark what is already there.

function FORMS.vents(_, at, under)
  return under and (at // ROW % 2 == 0 and 1 or 3)
end

function FORMS.paint(_, _, under)
  return under and under > 1 and under or nil
end

function FORMS.seam(_, _, under)
  return under and under > 1 and math.max(1, under - 2) or nil
end

local OUTLINED = { round = true, plate = true, wing = true, dome = true, lamp = true, ribs = true }
local NEIGHBOURS = { -ROW, -1, 1, ROW }

---@class vagary.ships.Painting
---@field materials table<integer, string>
---@field tones table<integer, integer>

--- Draws a line round a layer: ink in the open, and a shadow over what lies beneath.
---@param painting vagary.ships.Painting
---@param cells vagary.ships.Cells
local function outline(painting, cells)
  local tones = painting.tones
  for at in pairs(cells) do
    for _, step in ipairs(NEIGHBOURS) do
      if not cells[at + step] then
        tones[at + step] = math.min(tones[at + step] or 0, 1)
      end
    end
  end
end

---@param painting vagary.ships.Painting
---@param line string
---@param symmetric boolean
local function add_layer(painting, line, symmetric)
  local material, form, shape = line:match("(%a+) +(%a+) +(%a+)")
  local points = {}
  for x, y in line:gmatch("(%d+),(%d+)") do
    points[#points + 1] = { tonumber(x), tonumber(y) }
  end
  local cells = rasterise(polygon(shape, points), symmetric)
  if OUTLINED[form] then
    outline(painting, cells)
  end
  for at in pairs(cells) do
    local tone = FORMS[form](cells, at, painting.tones[at])
    if tone then
      painting.tones[at] = tone
      painting.materials[at] = form == "seam" and painting.materials[at] or material
    end
  end
end

-- Where parts meet, two lines of ink would look like a gap. So on the sides where each kind joins
-- others, its outline takes a dark tone of the material beside it.
local JOINS = {
  body = { [-ROW] = 1, [ROW] = 1, [-1] = 1, [1] = 1 },
  cockpit = { [ROW] = 2, [-1] = 1, [1] = 1 },
  connector = { [1] = 1 },
  thruster = { [-ROW] = 2, [-1] = 1, [1] = 1 },
  weapon = { [ROW] = 1, [-1] = 1, [1] = 1 },
}

--- The outermost row or column of a painting in each direction.
---@param painting vagary.ships.Painting
---@return table<integer, integer>
local function limits_of(painting)
  local left, right, top, bottom = ROW, 0, ROW, 0
  for at in pairs(painting.tones) do
    left, right = math.min(left, at % ROW), math.max(right, at % ROW)
    top, bottom = math.min(top, at // ROW), math.max(bottom, at // ROW)
  end
  return { [-1] = left, [1] = right, [-ROW] = top, [ROW] = bottom }
end

---@param painting vagary.ships.Painting
---@param kind string
---@param limits table<integer, integer>
local function soften_joins(painting, kind, limits)
  for at, tone in pairs(painting.tones) do
    for step, softer in pairs(tone == 0 and JOINS[kind] or {}) do
      if (math.abs(step) == 1 and at % ROW or at // ROW) == limits[step] then
        painting.tones[at], painting.materials[at] = softer, painting.materials[at - step]
      end
    end
  end
end

--- The pictures of a part. A connector is drawn whole, with no outline on its left; the other kinds
--- are symmetric.
---@param description string
---@param kind string
---@param palettes table[]
---@return vagary.image[] pictures one for each palette
function painter.paint(description, kind, palettes)
  local painting, symmetric = { materials = {}, tones = {} }, kind ~= "connector"
  for line in description:gmatch("%a[^\n]+") do
    add_layer(painting, line, symmetric)
  end
  local limits = limits_of(painting)
  soften_joins(painting, kind, limits)
  local left, top, pictures = symmetric and limits[-1] or MARGIN, limits[-ROW], {}
  for i, palette in ipairs(palettes) do
    pictures[i] = image.new(limits[1] - left + 1, limits[ROW] - top + 1)
    for at, tone in pairs(painting.tones) do
      if at % ROW >= left then
        local color = tone == 0 and palette.ink or palette[painting.materials[at]][tone]
        pictures[i]:set(at % ROW - left + 1, at // ROW - top + 1, color)
      end
    end
  end
  return pictures
end

return painter
