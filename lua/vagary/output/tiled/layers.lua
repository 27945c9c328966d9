-- The layers of a Tiled map's document: which of them count, and what each puts where. A fault is
-- raised as a table with its `problem`, which the reader turns into a message.
local check = require "vagary.util.check"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local layers = {}

--- Gives up on a file.
---@param format string
---@param ... any
function layers.refuse(format, ...)
  error({ problem = format:format(...) })
end

local refuse = layers.refuse

--- A field of a document, if it keeps a rule.
---@param holder any
---@param field string
---@param rule vagary.util.Rule
---@return any
function layers.field(holder, field, rule)
  if type(holder) ~= "table" then
    refuse("expected something with a %s, got a %s", field, type(holder))
  end
  local value = holder[field]
  if value == nil and (rule.default ~= nil or rule.optional) then
    return rule.default
  end
  local problem = check.problem(value, rule)
  if problem then
    refuse("%s: %s", field, problem)
  end
  return rule[1] == "integer" and math.tointeger(value) or value
end

local field = layers.field
local LIST, TEXT = { "table", default = {} }, { "string", default = "" }
local PIXELS = { "number", default = 0, min = -1e9, max = 1e9 }

local LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
local SEXTETS = {}
for at, letter in LETTERS:gmatch("()(.)") do
  SEXTETS[letter:byte()] = at - 1
end

---@param text string
---@return string? bytes nil unless the text is base64
local function from_base64(text)
  text = text:gsub("%s+", ""):gsub("==?$", "")
  if text:find("[^A-Za-z0-9+/]") then
    return nil
  end
  local bytes = (text .. ("A"):rep(-#text % 4)):gsub("....", function(group)
    local a, b, c, d = group:byte(1, 4)
    return (">I3"):pack(SEXTETS[a] << 18 | SEXTETS[b] << 12 | SEXTETS[c] << 6 | SEXTETS[d])
  end)
  return bytes:sub(1, #text * 3 // 4)
end

--- The numbers of a tile layer's tiles, in reading order.
---@param layer table
---@param area integer
---@return any[]
function layers.numbers(layer, area)
  local name, numbers = field(layer, "name", TEXT), field(layer, "data", { "string|table" })
  if type(numbers) == "string" then
    local encoding, compression = field(layer, "encoding", TEXT), field(layer, "compression", TEXT)
    if encoding ~= "base64" then
      refuse('layer "%s": the encoding "%s" is not read; save it as CSV or base64', name, encoding)
    elseif compression ~= "" and compression ~= "zlib" and compression ~= "gzip" then
      refuse(
        'layer "%s": %s compression is not read; save it as CSV, zlib or gzip',
        name,
        compression
      )
    end
    local bytes = from_base64(numbers)
    bytes = bytes and (compression == "" and bytes or system.inflate(bytes, 4 * area))
    if not bytes or #bytes % 4 ~= 0 then
      refuse('layer "%s": its data is damaged, or is not that of %d tiles', name, area)
    end
    numbers = {}
    for i = 1, #bytes // 4 do
      numbers[i] = ("<I4"):unpack(bytes, 4 * i - 3)
    end
  end
  if #numbers ~= area then
    refuse('layer "%s": expected %d tiles, got %d', name, area, #numbers)
  end
  return numbers
end

--- The layers of tiles and objects that count, from the bottom up: those that are wanted, or else
--- those that are visible. A picture's layer says nothing of tiles, and is passed over.
---@param map table a document
---@param wanted? string[] names of layers, or of groups
---@return table[]
function layers.chosen(map, wanted)
  local chosen, names, is_wanted = {}, {}, {}
  for _, name in ipairs(wanted or {}) do
    is_wanted[name] = true
  end
  local function visit(group, counts, shift)
    for _, layer in ipairs(field(group, "layers", LIST)) do
      local name, sort = field(layer, "name", TEXT), field(layer, "type", TEXT)
      local is_in = is_wanted[name] or counts and layer.visible ~= false
      local moved = shift
        + math.abs(field(layer, "offsetx", PIXELS)) / map.tilewidth
        + math.abs(field(layer, "offsety", PIXELS)) / map.tileheight
      names[name] = true
      if sort == "group" then
        visit(layer, is_in, moved)
      elseif sort ~= "tilelayer" and sort ~= "objectgroup" and sort ~= "imagelayer" then
        refuse('layer "%s": a layer of the type "%s" is not read', name, sort)
      elseif is_in and sort ~= "imagelayer" then
        if moved >= 0.5 then
          refuse('layer "%s": an offset of half a tile or more is not read', name)
        end
        chosen[#chosen + 1] = layer
      end
    end
  end
  visit(map, not wanted, 0)
  for _, name in ipairs(wanted or {}) do
    if not names[name] then
      refuse('it has no layer "%s"%s', name, check.suggestion(name, tables.keys(names)))
    end
  end
  return chosen
end

-- Where an object hangs, as shares of its width and its height.
local ANCHORS = {
  topleft = { 0, 0 },
  top = { 0.5, 0 },
  topright = { 1, 0 },
  left = { 0, 0.5 },
  center = { 0.5, 0.5 },
  right = { 1, 0.5 },
  bottomleft = { 0, 1 },
  bottom = { 0.5, 1 },
  bottomright = { 1, 1 },
}

--- The tiles from the first to the last whose centres lie in a stretch, or else the one at its
--- middle.
---@param middle number in tiles
---@param length number
---@return integer
---@return integer
local function covered(middle, length)
  local first, last =
    math.floor(middle - length / 2 + 0.5) + 1, math.floor(middle + length / 2 + 0.5)
  if first > last then
    return math.floor(middle) + 1, math.floor(middle) + 1
  end
  return first, last
end

--- The tiles that an object stands on. A tile's object stands on the one under its centre, and a
--- rectangle on all that it covers.
---@param map table a document
---@param object table
---@param tileset? table the object's, if it is a tile
---@return integer left
---@return integer right
---@return integer top
---@return integer bottom
function layers.box_of(map, object, tileset)
  local width, height = field(object, "width", PIXELS), field(object, "height", PIXELS)
  local alignment = tileset and field(tileset, "objectalignment", TEXT)
  local offset = field(tileset or {}, "tileoffset", LIST)
  if alignment and width == 0 and height == 0 then
    width, height = map.tilewidth, map.tileheight
  end
  local anchor = alignment and (ANCHORS[alignment] or ANCHORS.bottomleft) or ANCHORS.topleft
  local across, down = (0.5 - anchor[1]) * width, (0.5 - anchor[2]) * height
  across, down = across + field(offset, "x", PIXELS), down + field(offset, "y", PIXELS)
  local degrees = field(object, "rotation", PIXELS)
  local cos, sin = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  local x = (field(object, "x", PIXELS) + across * cos - down * sin) / map.tilewidth
  local y = (field(object, "y", PIXELS) + across * sin + down * cos) / map.tileheight
  if alignment then
    width, height = 0, 0
  elseif degrees % 180 == 90 then
    width, height = height, width
  elseif degrees % 180 ~= 0 and (width > map.tilewidth or height > map.tileheight) then
    refuse("object %s: a slanted rectangle is not read", object.id)
  end
  local left, right = covered(x, width / map.tilewidth)
  return left, right, covered(y, height / map.tileheight)
end

return layers
