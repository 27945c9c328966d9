-- For the ship specs: parts made from text, and a ship built the slow way, a pixel at a time, on
-- the whole canvas and straight from the schema's text.
local vagary = require "vagary"

local ships = {}

function ships.block(width, height)
  return vagary.image.new(width, height, "#808080")
end

function ships.shape(text)
  return vagary.grid.parse(text):draw()
end

-- A library with an 8 x 8 block as part 00 of every kind, and the given pictures.
function ships.library(pictures)
  for letter in ("BCNTW"):gmatch(".") do
    pictures[letter .. "00"] = pictures[letter .. "00"] or ships.block(8, 8)
  end
  return vagary.ships.parts(pictures)
end

local function key(x, y)
  return (y + (1 << 19)) << 20 | x + (1 << 19)
end

local function solid(picture, x, y)
  return select(4, picture:get(x + 1, y + 1)) >= 128
end

-- The places of the solid pixels along one side.
local function edge(picture, side)
  local level, places = side == "U" or side == "D", {}
  local across = side == "D" and picture.height - 1 or side == "R" and picture.width - 1 or 0
  for i = 0, (level and picture.width or picture.height) - 1 do
    places[#places + 1] = solid(picture, level and i or across, level and across or i) and i or nil
  end
  return places
end

local OPPOSITE = { U = "D", D = "U", L = "R", R = "L" }

local function join(parent, side, part, joints)
  local picture, level = part.picture, side == "U" or side == "D"
  local a = edge(parent.picture, parent.on_axis and side == "L" and "R" or side)
  local b = edge(picture, OPPOSITE[side])
  local along, right = (a[1] + a[#a] - b[1] - b[#b]) // 2, parent.x + parent.picture.width
  part.on_axis = level and parent.on_axis
  part.x = part.on_axis and -(picture.width // 2)
    or level and parent.x + along
    or side == "R" and right
    or (parent.on_axis and -right or parent.x) - picture.width
  part.y = parent.y + (side == "U" and -picture.height or level and parent.picture.height or along)
  part.on_axis = part.on_axis or 2 * part.x + picture.width == 0
  local count = {}
  for owner, places in pairs { [parent] = a, [part] = b } do
    for _, i in ipairs(places) do
      i = i + (level and owner.x or owner.y)
      count[i] = not (level and parent.on_axis and i < 0) and (count[i] or 0) + 1 or nil
    end
  end
  for _, n in pairs(count) do
    joints.pixels, joints.unmatched = joints.pixels + n, joints.unmatched + n % 2
  end
end

local function place(library, text, height)
  local placed, stack, current, joints = {}, {}, nil, { pixels = 0, unmatched = 0 }
  for opens, side, name, closes in text:gmatch("(%[?)(%u)(%u%d+)(%]*)") do
    stack[#stack + 1] = opens ~= "" and current or nil
    local part = { picture = library:get(name), kind = name:sub(1, 1), on_axis = true }
    part.x, part.y = -(part.picture.width // 2), (height - part.picture.height) // 2
    if current then
      join(current, side, part, joints)
    end
    placed[#placed + 1], current = part, part
    for _ = 1, #closes do
      current = table.remove(stack)
    end
  end
  return placed, joints.unmatched / math.max(joints.pixels, 1)
end

-- Whether a pixel is in the lane of a part of this kind, or of its mirror image.
local function in_lane(placed, kind, x, y)
  for _, part in ipairs(placed) do
    local past = kind == "W" and y < part.y or kind == "T" and y >= part.y + part.picture.height
    for _, column in ipairs(part.kind == kind and past and { x, -1 - x } or {}) do
      if column >= part.x and column < part.x + part.picture.width then
        return true
      end
    end
  end
end

local function stamp(placed, width, height)
  local pixels, total, outside = {}, 0, 0
  local function mark(x, y, part)
    total = total + 1
    if x < -width // 2 or x >= width // 2 or y < 0 or y >= height then
      outside = outside + 1
      return
    end
    local pixel = pixels[key(x, y)] or { x = x, y = y, parts = 0 }
    pixel.parts, pixel.solid = pixel.parts + 1, pixel.solid or part.kind ~= "N"
    pixels[key(x, y)] = pixel
  end
  for _, part in ipairs(placed) do
    for y = 0, part.picture.height - 1 do
      for x = part.on_axis and -part.x or 0, part.picture.width - 1 do
        if solid(part.picture, x, y) then
          mark(part.x + x, part.y + y, part)
          mark(-1 - part.x - x, part.y + y, part)
        end
      end
    end
  end
  return pixels, outside / total
end

-- How much of the pixel at `at` lies between `from` and `to`.
local function within(at, from, to)
  return math.max(0, math.min(at + 1, to) - math.max(at, from))
end

-- The footprint, the ratios and the violations of a schema.
function ships.reference(library, text, width, height)
  local placed, mismatch = place(library, text, height)
  local pixels, outside = stamp(placed, width, height)
  local right, top, bottom, area = 0, height, 0, 0
  for _, p in pairs(pixels) do
    right, top, bottom = math.max(right, p.x + 1), math.min(top, p.y), math.max(bottom, p.y + 1)
    area = area + 1
  end
  local w, h = 2 * right, bottom - top
  local grid, sum = vagary.grid(w, h), { top = 0, x = 0, y = 0, mass = 0, over = 0, W = 0, T = 0 }
  for _, p in pairs(pixels) do
    grid:set(p.x + right + 1, p.y - top + 1)
    sum.top, sum.x = sum.top + within(p.y - top, 0, h / 2), sum.x + within(p.x, -w / 4, w / 4)
    sum.y, sum.mass = sum.y + within(p.y - top, h / 4, 3 * h / 4), sum.mass + p.y - top + 0.5
    sum.over = sum.over + (p.parts > 1 and 1 or 0)
    sum.W = sum.W + (in_lane(placed, "W", p.x, p.y) and 1 or 0)
    sum.T = sum.T + (p.solid and in_lane(placed, "T", p.x, p.y) and 1 or 0)
  end
  return grid,
    {
      top = sum.top / (area - sum.top),
      middle_x = sum.x / (area - sum.x),
      middle_y = sum.y / (area - sum.y),
      aspect = w / h,
      solidity = area / (w * h),
      outline = grid:outline():area() / (w * h - (w - 2) * math.max(h - 2, 0)),
      mismatch = mismatch,
      center_of_mass = sum.mass / area / h,
    },
    {
      bounds = outside,
      connected = 1 - grid:largest():area() / area,
      overlap = sum.over / area,
      line_of_fire = sum.W / area,
      thruster_path = sum.T / area,
      size = math.max(0, 1 - w * h / 1024),
    }
end

return ships
