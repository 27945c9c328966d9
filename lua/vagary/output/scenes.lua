-- Scenes: a map or a level as rows of tile pictures. One scene gives both its picture and its Tiled
-- map. A value that has one offers it through the metamethod `__scene(value, options)`.
local check = require "vagary.util.check"
local draw_document = require "vagary.output.tiled.picture"
local image = require "vagary.output.image"

local scenes = {}

---@class vagary.output.Tile
---@field picture vagary.image all of a scene's are of one size
---@field kind? string its type in Tiled
---@field symbol? string what it stands for in a level, which its kind may not tell

---@class vagary.output.Scene
---@field tiles vagary.output.Tile[]
---@field rows integer[][] from the top; each number is a place in `tiles`, or 0 for no tile
---@field objects? { x: integer, y: integer, tile: integer }[] what stands on the rows
---@field rooms? vagary.tiles.Room[] for a Tiled map only
---@field layer? string the name of the rows in Tiled
---@field background? string the colour behind them there
---@field backdrop? fun(picture: vagary.image) paints what lies behind the tiles in a picture
---@field overlay? fun(picture: vagary.image) paints over them
---@field document? table an opened Tiled map, in place of `tiles`, `rows` and `objects`
---@field left_out? integer how many of its example's objects that map lacks

--- The rule for the `path` option of a picture.
scenes.path_rule = { "table", each = { "table" } }

--- A square picture from rows of letters, with a space or a line break between them.
--- A dot is transparent.
---@param letters string
---@param colors table<string, vagary.Color> by letter
---@return vagary.image
function scenes.sprite(letters, colors)
  local side = #letters:match("%S+")
  local picture = image.new(side, side)
  for at, letter in letters:gmatch("()([^.%s])") do
    picture:set((at - 1) % (side + 1) + 1, (at - 1) // (side + 1) + 1, colors[letter])
  end
  return picture
end

---@param picture vagary.image
---@param path { x: integer, y: integer }[]
---@param width integer of a tile
---@param height integer
local function mark_path(picture, path, width, height)
  local dot = math.max(math.min(width, height) // 4, 1)
  for i, place in ipairs(path) do
    local x = check.value(place.x, ("path[%d].x"):format(i), "integer") * width
    local y = check.value(place.y, ("path[%d].y"):format(i), "integer") * height
    x, y = x - (width + dot) // 2 + 1, y - (height + dot) // 2 + 1
    picture:fill(x - 1, y - 1, dot + 2, dot + 2, "#23202e"):fill(x, y, dot, dot, "#ffffff")
  end
end

---@param scene vagary.output.Scene
---@param width integer of a tile
---@param height integer
---@return vagary.image
local function draw_rows(scene, width, height)
  local picture = image.new(#scene.rows[1] * width, #scene.rows * height)
  local function put(tile, x, y)
    picture:paste(scene.tiles[tile].picture, (x - 1) * width + 1, (y - 1) * height + 1)
  end
  if scene.backdrop then
    scene.backdrop(picture)
  end
  for y, row in ipairs(scene.rows) do
    for x, tile in ipairs(row) do
      if tile > 0 then
        put(tile, x, y)
      end
    end
  end
  for _, object in ipairs(scene.objects or {}) do
    put(object.tile, object.x, object.y)
  end
  return picture
end

--- The picture of a scene.
---@param scene vagary.output.Scene
---@param options { scale: integer, path?: table[], objects?: boolean } already checked
---@return vagary.image
function scenes.picture(scene, options)
  local map, has_objects = scene.document, options.objects ~= false
  local width = map and map.tilewidth or scene.tiles[1].picture.width
  local height = map and map.tileheight or scene.tiles[1].picture.height
  local picture = map and draw_document(map, has_objects) or draw_rows(scene, width, height)
  if scene.overlay then
    scene.overlay(picture)
  end
  mark_path(picture, options.path or {}, width, height)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

--- The scene of a value, or nil if it has none.
---@param value any
---@param options table those of its Tiled format
---@return vagary.output.Scene?
function scenes.of(value, options)
  local scene_of = rawget(debug.getmetatable(value) or {}, "__scene")
  return scene_of and scene_of(value, options)
end

return scenes
