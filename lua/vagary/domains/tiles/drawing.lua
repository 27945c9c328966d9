-- The scene of a map, which is both its picture and its Tiled map.
local art = require "vagary.domains.tiles.art"
local check = require "vagary.util.check"
local font = require "vagary.output.font"
local image = require "vagary.output.image"
local legends = require "vagary.domains.tiles.legend"
local scenes = require "vagary.output.scenes"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local tiled_writer = require "vagary.output.tiled.writer"

local says = legends.says

local drawing = {}

local SIZE = 8

-- The places of the variants in `art.floors` and `art.walls`.
local PLAIN, WORN, PALE, SHADED = 1, 2, 3, 4
local TOP, FACE, ROCK = 1, 2, 3

--- How to draw a map.
---@class vagary.tiles.DrawOptions
---@field scale? integer pixels for each pixel of a tile: 1
---@field path? vagary.tiles.Point[] a path to mark, such as that of `map:path`

--- The rules for the options of a Tiled map, and for those of a picture.
drawing.tiled_rules = { scale = { "integer", default = 1, min = 1 } }
drawing.picture_rules = tables.merge(drawing.tiled_rules, { path = scenes.path_rule })

---@param letters string
---@return vagary.image
local function sprite(letters)
  return scenes.sprite(letters, art.colors)
end

--- The letters of the sprite that a name suggests, if any. Its last word counts most.
---@param name string
---@return string?
local function letters_for(name)
  local words = legends.words(name)
  for at = #words, 1, -1 do
    local is_only_a_material = at < #words and says(words[at], legends.pools)
    for _, entry in ipairs(is_only_a_material and {} or art.sprites) do
      if says(words[at], entry[1]) then
        return entry[2]
      end
    end
  end
end

--- The colour that tells a kind from the others with its sprite: one in its name, or else the next
--- tint. It is nil for the first kind that has the sprite.
---@param legend vagary.tiles.Legend
---@param code integer
---@param letters string its sprite
---@return string?
local function dye_of(legend, code, letters)
  local name, earlier = legend._names[code], 0
  for _, word in ipairs(legends.words(name)) do
    if art.dyes[word] then
      return art.dyes[word]
    end
  end
  for other = 1, code - 1 do
    earlier = earlier + (letters_for(legend._names[other]) == letters and 1 or 0)
  end
  return earlier > 0 and art.tints[earlier % #art.tints + 1] or nil
end

--- A sprite with its main colour replaced: that of its commonest small letter but "k", the outline.
---@param letters string
---@param dye? string
---@return vagary.image
local function dyed(letters, dye)
  local counts, main = {}, "k"
  for letter in letters:gmatch("[a-jl-z]") do
    counts[letter] = (counts[letter] or 0) + 1
    main = counts[letter] > (counts[main] or 0) and letter or main
  end
  return scenes.sprite(letters, tables.merge(art.colors, { [main] = dye }))
end

--- The default pictures of a kind.
---@param legend vagary.tiles.Legend
---@param code integer
---@return vagary.image[]
local function default_pictures(legend, code)
  local name = legend._names[code]
  if name == legend.ground and says(name, "empty air sky") then
    return { image.new(SIZE, SIZE, art.sky) }
  elseif name == legend.ground then
    return tables.map(art.floors, sprite)
  elseif name == legend.wall and not says(name, "water lava tree forest brick") then
    return tables.map(art.walls, sprite)
  end
  local letters = letters_for(name)
  if letters then
    return { dyed(letters, dye_of(legend, code, letters)) }
  end
  local tint, symbol = art.tints[code % #art.tints + 1], legend.symbols[code]
  local picture, ink = image.new(SIZE, SIZE), tint
  if legend._solids:byte(code + 1) == 1 then
    picture, ink = picture:fill(1, 1, SIZE, SIZE, tint), art.colors.W
  end
  font.draw(picture, symbol, (SIZE - font.width(symbol)) // 2 + 1, 1, ink, 1)
  return { picture }
end

--- The tiles of a legend. Each code has `counts[code]` variants, the first at `firsts[code]`.
---@class vagary.tiles.Look
---@field tiles vagary.output.Tile[]
---@field firsts integer[]
---@field counts integer[]
---@field is_piece boolean[]

---@type table<vagary.tiles.Legend, vagary.tiles.Look>
local looks = setmetatable({}, { __mode = "k" })

---@param legend vagary.tiles.Legend
---@return vagary.tiles.Look
local function new_look(legend)
  local own, look = legend._fields.pictures, { tiles = {}, firsts = {}, counts = {}, is_piece = {} }
  local pieces = selecting.kinds(legend, legend._pieces).marked
  local function pictures_of(code)
    return own and own[legend._names[code]] or default_pictures(legend, code)
  end
  local ground = pictures_of(legend:_code(legend.ground))[1]
  for code, name in ipairs(legend._names) do
    local pictures = pictures_of(code)
    look.firsts[code], look.counts[code] = #look.tiles + 1, #pictures
    look.is_piece[code] = pieces:byte(code + 1) == 1
    for _, picture in ipairs(pictures) do
      local is_bare = look.is_piece[code] or name == legend.ground
      picture = is_bare and picture or ground:copy():paste(picture, 1, 1)
      table.insert(look.tiles, { picture = picture, kind = tiled_writer.class(name) })
    end
  end
  return look
end

--- A number that is the same for a place every time, and shows no pattern.
---@param x integer
---@param y integer
---@return integer
local function scatter(x, y)
  local mixed = (x * 0x9E3779B1 ~ y * 0x85EBCA77) * 0x2545F4914F6CDD1D
  return mixed >> 40
end

--- Which of the default walls stands at a place.
---@param codes integer[][]
---@param x integer
---@param y integer
---@return integer
local function wall_variant(codes, x, y)
  local wall = codes[y][x]
  if codes[y + 1] and codes[y + 1][x] ~= wall then
    return FACE
  end
  for row = math.max(y - 1, 1), math.min(y + 1, #codes) do
    for column = x - 1, x + 1 do
      if (codes[row][column] or wall) ~= wall then
        return TOP
      end
    end
  end
  return ROCK
end

--- The scene of a map. Its pieces are objects, with ground beneath them.
---@param map vagary.map
---@return vagary.output.Scene
function drawing.scene(map)
  local legend = map.legend
  looks[legend] = looks[legend] or new_look(legend)
  local look, is_own = looks[legend], legend._fields.pictures ~= nil
  local wall, ground = legend:_code(legend.wall), legend:_code(legend.ground)
  local codes, rows, objects = map:_rows(tables.upto(#legend.symbols)), {}, {}

  local function tile_of(code, x, y)
    local variant = 1
    if is_own or look.counts[code] == 1 then
      variant = scatter(x, y) % look.counts[code] + 1
    elseif code == ground and y > 1 and wall ~= ground and codes[y - 1][x] == wall then
      variant = SHADED
    elseif code == ground then
      variant = ({ WORN, PALE })[scatter(x, y) % 12] or PLAIN
    elseif code == wall then
      variant = wall_variant(codes, x, y)
    end
    return look.firsts[code] + variant - 1
  end

  for y, row in ipairs(codes) do
    rows[y] = tables.map(row, function(code, x)
      if not look.is_piece[code] then
        return tile_of(code, x, y)
      end
      objects[#objects + 1] = { x = x, y = y, tile = tile_of(code, x, y) }
      return tile_of(ground, x, y)
    end)
  end
  return { tiles = look.tiles, rows = rows, objects = legend._pieces[1] and objects or nil }
end

---@param map vagary.map
---@param options? vagary.tiles.DrawOptions
---@return vagary.image
function drawing.picture(map, options)
  options = check.options(options, "draw", drawing.picture_rules)
  return scenes.picture(drawing.scene(map), options)
end

return drawing
