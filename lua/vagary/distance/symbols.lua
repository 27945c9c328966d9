-- Content as a rectangle of symbols, which is what the core compares. No other file here
-- knows how maps, levels, sketches and grids hold their tiles.
local core = require "vagary.core.symbols"
local errors = require "vagary.util.errors"
local sketch = require "vagary.core.sketch"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local symbols = {}

-- The codes of open, wall, base and resource; and for each code from 0, whether it is a wall.
local SKETCH_CODES, SKETCH_WALLS = "\1\2\3\4", "\0\0\1"

--- The name of a value's class, if it has one.
---@param value any
---@return string?
function symbols.class_of(value)
  local metatable = debug.getmetatable(value)
  return metatable and rawget(metatable, "__name")
end

local IS_MAP = { ["vagary.map"] = true, ["vagary.level"] = true }

--- What shows of a map: its tiles, and a name for each code. In Tiled's art, those are stacks.
---@param map any
---@return string tiles
---@return string[] names
local function tiles_of(map)
  if map._cells then
    return map._cells, map.legend._stacks.keys
  end
  return map._tiles, map.legend.symbols
end

--- The tiles of a map, a level, a sketch or a grid, as codes from 1; nil for anything else.
---@param content any
---@return string? cells
---@return integer height
---@return integer kinds
function symbols.codes(content)
  local class = symbols.class_of(content)
  if IS_MAP[class] then
    local tiles, names = tiles_of(content)
    return core.of_tiles(tiles, content.width * content.height), content.height, #names
  elseif class == "vagary.sketch" then
    local tiles = sketch.to_codes(content, SKETCH_CODES)
    return core.of_tiles(tiles, #tiles), content.height, #SKETCH_CODES
  elseif class == "vagary.grid" then
    return core.of_grid(content), content.height, 2
  end
  return nil, 0, 0
end

--- A cell that stands for a value. Letters and small numbers stand for themselves, so that they
--- compress as they would in a file.
---@param value any
---@param name string
---@return string
local function cell_of(value, name)
  local kind = type(value)
  local number = kind == "number" and math.tointeger(value)
  if kind == "string" and utf8.len(value) == 1 then
    number = utf8.codepoint(value)
  elseif kind == "boolean" then
    number = value and 1 or 0
  elseif kind ~= "number" and kind ~= "string" then
    errors.expected(name, "an array of numbers, strings or booleans", value)
  end
  if not number or number < 0 or number >> 32 ~= 0 then
    number = system.crc32(kind == "number" and ("d"):pack(value) or value)
  end
  return ("I4"):pack(number)
end

---@param values any[]
---@param name string
---@return string
local function cells_of(values, name)
  return table.concat(tables.map(values, function(value)
    return cell_of(value, name)
  end))
end

--- The letters of a text, or its bytes if it is not UTF-8.
---@param text string
---@return string[]
local function letters(text)
  local all = {}
  for letter in text:gmatch(utf8.len(text) and utf8.charpattern or ".") do
    all[#all + 1] = letter
  end
  return all
end

---@param rows any[][]
---@param name string
---@return string
local function cells_of_rows(rows, name)
  local values = {}
  for y, row in ipairs(rows) do
    if type(row) ~= "table" or #row ~= #rows[1] then
      errors.raise("%s: row %d: expected %d cells, as in the first", name, y, #rows[1])
    end
    for x = 1, #row do
      values[(x - 1) * #rows + y] = row[x]
    end
  end
  return cells_of(values, name)
end

local cells_by_names = setmetatable({}, { __mode = "k" })

--- The picture that content draws of itself, if it can.
---@param content any
---@param name string
---@param draw? function in place of its own
---@return vagary.image?
function symbols.picture(content, name, draw)
  if symbols.class_of(content) == "vagary.image" then
    return content
  end
  local has_methods = type(content) == "table" or (debug.getmetatable(content) or {}).__index
  draw = draw or has_methods and content.draw
  if type(draw) ~= "function" then
    return nil
  end
  local picture = draw(content)
  if symbols.class_of(picture) ~= "vagary.image" then
    errors.expected(name .. ": the result of draw", "a vagary.image", picture)
  end
  return picture
end

--- A grid of a map's solid tiles, of a sketch's walls, or of the shape in a picture: what is opaque
--- or, if all is, what is brighter than its mean. It is nil for content with no picture.
---@param content any
---@param name string what to call it in an error
---@param draw? function its domain's
---@return vagary.grid?
function symbols.silhouette(content, name, draw)
  local class = symbols.class_of(content)
  if IS_MAP[class] then
    local cells = core.of_tiles(content._tiles, #content._tiles)
    return core.marked(cells, content.height, content.legend._solids)
  elseif class == "vagary.sketch" then
    return core.marked(symbols.codes(content), content.height, SKETCH_WALLS)
  end
  local picture = symbols.picture(content, name, draw)
  return picture and core.silhouette(picture)
end

--- The cells of any content that has some. A map's are its symbols, whatever its legend. A text or
--- an array is one row, an array of arrays is its rows, and anything else is its picture.
---@param content any
---@param name string what to call it in an error
---@return string cells
---@return integer height
function symbols.of(content, name)
  local class = symbols.class_of(content)
  if IS_MAP[class] then
    local tiles, names = tiles_of(content)
    cells_by_names[names] = cells_by_names[names] or cells_of(names, name)
    local area = content.width * content.height
    return core.of_tiles(tiles, area, cells_by_names[names]), content.height
  elseif type(content) == "string" then
    return cells_of(letters(content), name), 1
  elseif class == "vagary.vector" then
    return cells_of(content:array(), name), 1
  end
  local cells, height = symbols.codes(content)
  if cells then
    return cells, height
  end
  local picture = symbols.picture(content, name)
  if picture then
    return core.of_image(picture), picture.height
  elseif type(content) ~= "table" or #content == 0 and next(content) ~= nil then
    errors.expected(name, "a map, a grid, a picture, a text or an array", content)
  elseif type(content[1]) == "table" then
    return cells_of_rows(content, name), #content
  end
  return cells_of(content, name), 1
end

---@param rows any[][]
---@param view integer
---@return any[][]
local function view_of_rows(rows, view)
  local width, height, seen = #rows[1], #rows, {}
  if view & 4 ~= 0 then
    width, height = height, width
  end
  for y = 1, height do
    seen[y] = {}
    for x = 1, width do
      local across = view & 1 ~= 0 and width + 1 - x or x
      local down = view & 2 ~= 0 and height + 1 - y or y
      if view & 4 ~= 0 then
        across, down = down, across
      end
      seen[y][x] = rows[down][across]
    end
  end
  return seen
end

--- A reflection or a turn of content. Bit 0 of `view` mirrors x, bit 1 mirrors y, and bit 2
--- exchanges them. What can only be drawn gives a view of its picture.
---@param content any
---@param view integer
---@param name string what to call it in an error
---@return any seen
---@return integer height
function symbols.view(content, view, name)
  local class = symbols.class_of(content)
  local seen
  if IS_MAP[class] and not content._cells then -- a stack of tiles has a picture that turns with it
    seen = content:_view(view)
  elseif class == "vagary.sketch" then
    local tiles = core.view_of_bytes(sketch.to_codes(content, SKETCH_CODES), view, content.height)
    seen = sketch.from_codes(tiles, view & 4 == 0 and content.height or content.width, SKETCH_CODES)
  elseif class == "vagary.grid" then
    seen = core.view_of_grid(content, view)
  else
    local picture = symbols.picture(content, name)
    seen = picture and core.view_of_image(picture, view)
  end
  if seen then
    return seen, seen.height
  elseif type(content) ~= "table" or type(content[1]) ~= "table" then
    errors.expected(name, "a map, a grid, a picture or an array of rows", content)
  end
  seen = view_of_rows(content, view)
  return seen, #seen
end

return symbols
