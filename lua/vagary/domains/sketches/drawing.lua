-- Pictures and Tiled maps of map sketches.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local image = require "vagary.output.image"
local numbers = require "vagary.util.numbers"
local scenes = require "vagary.output.scenes"
local tables = require "vagary.util.tables"

local drawing = {}

local SIDE = 10 -- pixels a tile
local KINDS = { "open", "wall", "base", "resource" }
local COLORS = {
  open = { 236, 226, 198 },
  wall = { 78, 88, 112 },
  base = { 16, 118, 200 },
  resource = { 240, 160, 16 },
}
local SEAM, SHADOW, WALL_RIM, WALL_FACE = "#ded2b0", "#2a1e0a26", "#6a7694", "#353c50"
local CUT_OFF = "#e0203078"

-- Shapes differ as well as colours: a base is round and a resource is a diamond. In each picture,
-- "o" is the outline, "x" the body and "+" a highlight.
local BASE = [[
...oooo...
.ooxxxxoo.
.oxxxxxxo.
oxxx++xxxo
oxx++++xxo
oxx++++xxo
oxxx++xxxo
.oxxxxxxo.
.ooxxxxoo.
...oooo...
]]
local RESOURCE = [[
..........
....oo....
...o+xo...
..o++xxo..
.o+++xxxo.
.oxxxxxxo.
..oxxxxo..
...oxxo...
....oo....
..........
]]

local GROUND = image.new(SIDE, SIDE, SEAM):fill(1, 1, SIDE - 1, SIDE - 1, COLORS.open)

---@param art string
---@param palette table<string, vagary.Color>
---@return vagary.image
local function ground_with(art, palette)
  return GROUND:copy():paste(scenes.sprite(art, palette), 1, 1)
end

local TILES = {
  open = GROUND,
  wall = image.new(SIDE, SIDE, COLORS.wall),
  base = ground_with(BASE, { o = "#0a3a66", x = COLORS.base, ["+"] = "#ffffff" }),
  resource = ground_with(RESOURCE, { o = "#8a4a00", x = COLORS.resource, ["+"] = "#ffe58a" }),
}
local CAST_SHADOW, TINT = image.new(SIDE, 2, SHADOW), image.new(SIDE, SIDE, CUT_OFF)

--- Calls `visit` with each place and its tile, in reading order.
---@param map vagary.sketch
---@param visit fun(x: integer, y: integer, tile: vagary.Tile)
local function each_tile(map, visit)
  for y = 1, map.height do
    for x = 1, map.width do
      visit(x, y, map:get(x, y))
    end
  end
end

--- The region that holds the most bases and resources, the first if several do.
---@param map vagary.sketch
---@return vagary.grid?
local function main_region(map)
  local items, passable, best, most = {}, map:passable(), nil, 0
  each_tile(map, function(x, y, tile)
    items[#items + 1] = (tile == "base" or tile == "resource") and { x, y } or nil
  end)
  while #items > most do
    local region = passable:flood(items[1][1], items[1][2], 4)
    local outside = tables.filter(items, function(item)
      return not region:get(item[1], item[2])
    end)
    if #items - #outside > most then
      best, most = region, #items - #outside
    end
    items = outside
  end
  return best
end

---@class vagary.sketches.DrawOptions
---@field scale? integer each pixel becomes a square of this side: 1
---@field explain? boolean tint red the bases and resources that are cut off from most of the others
---@field objects? boolean only for Tiled: put the bases and resources on an object layer

local SCALE = { "integer", default = 1, min = 1 }

--- The rules for the options of a picture, and for those of a Tiled map.
drawing.picture_rules = { scale = SCALE, explain = { "boolean" } }
drawing.tiled_rules = { scale = SCALE, objects = { "boolean" } }

---@param map vagary.sketch
---@param options? vagary.sketches.DrawOptions
---@return vagary.image
function drawing.picture(map, options)
  check.value(map, "draw: map", "vagary.sketch")
  options = check.options(options, "draw", drawing.picture_rules)
  local picture, height = image.new(map.width * SIDE, map.height * SIDE), map.height
  local region = options.explain and main_region(map)
  each_tile(map, function(x, y, tile)
    local left, top = (x - 1) * SIDE + 1, (y - 1) * SIDE + 1
    local above = y > 1 and map:get(x, y - 1)
    picture:paste(TILES[tile], left, top)
    if tile == "wall" then -- walls stand up: lit along the top, with a dark face below
      picture:fill(left, top, SIDE, above and above ~= "wall" and 1 or 0, WALL_RIM)
      local exposed = y < height and map:get(x, y + 1) ~= "wall"
      picture:fill(left, top + SIDE - 3, SIDE, exposed and 3 or 0, WALL_FACE)
    elseif tile ~= "open" and region and not region:get(x, y) then
      picture:paste(TINT, left, top)
    elseif above == "wall" then
      picture:paste(CAST_SHADOW, left, top)
    end
  end)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

--- A picture of three layers of numbers, one pixel a tile, each mixing in its kind's colour.
---@param given number[]|vagary.vector
---@param width integer
---@param height integer
---@return vagary.image
function drawing.input(given, width, height)
  local values, area = numbers.array(given, "draw_input: numbers"), width * height
  if #values ~= 3 * area then
    errors.raise("draw_input: numbers: expected %d numbers, got %d", 3 * area, #values)
  end
  local picture = image.new(width, height)
  for place = 1, area do
    local weights, total = {}, 0
    for layer = 1, 3 do
      weights[layer + 1] = math.max(0, math.min(1, values[(layer - 1) * area + place]))
      total = total + weights[layer + 1]
    end
    weights[1] = math.max(0, 1 - total)
    local color = tables.map(COLORS.open, function(_, channel)
      local sum = 0
      for kind, name in ipairs(KINDS) do
        sum = sum + weights[kind] * COLORS[name][channel]
      end
      return sum / math.max(total, 1)
    end)
    picture:set((place - 1) % width + 1, (place - 1) // width + 1, color)
  end
  return picture
end

--- The scene of a map, for Tiled.
---@param map vagary.sketch
---@param options { objects?: boolean } already checked
---@return vagary.output.Scene
function drawing.scene(map, options)
  local scene, places = { tiles = {}, rows = {}, layer = "sketch" }, {}
  for place, name in ipairs(KINDS) do
    scene.tiles[place], places[name] = { picture = TILES[name], kind = name }, place
  end
  scene.objects = options.objects and {} or nil
  each_tile(map, function(x, y, tile)
    if scene.objects and (tile == "base" or tile == "resource") then
      table.insert(scene.objects, { x = x, y = y, tile = places[tile] })
      tile = "open"
    end
    scene.rows[y] = scene.rows[y] or {}
    scene.rows[y][x] = places[tile]
  end)
  return scene
end

return drawing
