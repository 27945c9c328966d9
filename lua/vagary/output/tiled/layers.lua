-- The layers of a Tiled map's document: their tiles, and what they inherit from their groups. A
-- fault is raised as a table with its `problem`, which `layers.try` turns into a message.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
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

--- The result of some work on a file, or nil and a message if it gives up.
---@generic T
---@param path string
---@param work fun(...): T
---@param ... any
---@return T?
---@return string? message
function layers.try(path, work, ...)
  local is_done, result = pcall(work, ...)
  if is_done then
    return result
  elseif type(result) ~= "table" or not result.problem then
    error(result, 0)
  end
  return nil, path .. ": " .. result.problem
end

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
local TEXT = { "string", default = "" }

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

--- A tile's number, with its flips in the top four bits.
---@param given any
---@param where string
---@return integer
function layers.number(given, where)
  local number = type(given) == "number" and math.tointeger(given)
  if not number or number < 0 or number > 0xFFFFFFFF then
    refuse("%s: expected the number of a tile, got %s", where, errors.describe(given))
  end
  return number --[[@as integer]]
end

--- The bits of such a number that are no flips.
layers.unflipped = 0x0FFFFFFF

--- The numbers of the tiles of a layer, or of one of its chunks, in reading order.
---@param layer table
---@param holder table the layer or the chunk
---@param width integer
---@param height integer
---@return integer[]
function layers.numbers(layer, holder, width, height)
  local name, numbers, area =
    layer.name or "", field(holder, "data", { "string|table" }), width * height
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
  for place, number in ipairs(numbers) do
    if math.type(number) ~= "integer" or number >> 32 ~= 0 then
      local x, y = (place - 1) % width + 1, (place - 1) // width + 1
      numbers[place] = layers.number(number, ('layer "%s" at %d, %d'):format(name, x, y))
    end
  end
  return numbers
end

--- A layer, with what its groups add to it.
---@class vagary.tiled.Placed
---@field layer table
---@field line table[] its groups from the outermost, and then itself
---@field x number its offset in pixels
---@field y number
---@field visible boolean

--- The layers of a map that are no groups, from the bottom up.
---@param map table a document
---@return vagary.tiled.Placed[]
function layers.all(map)
  local all = {}
  local function visit(group, above)
    for _, layer in ipairs(group.layers or {}) do
      local placed = { layer = layer, line = tables.join { above.line, { layer } } }
      placed.x, placed.y = above.x + (layer.offsetx or 0), above.y + (layer.offsety or 0)
      placed.visible = above.visible and layer.visible ~= false
      if layer.type == "group" then
        visit(layer, placed)
      else
        all[#all + 1] = placed
      end
    end
  end
  visit(map, { line = {}, x = 0, y = 0, visible = true })
  return all
end

--- A copy of a map or a group, in which each layer that is no group is `change(layer)`.
---@param group table
---@param change fun(layer: table): table
---@return table
function layers.changed(group, change)
  local changed = tables.map(group.layers or {}, function(layer)
    return layer.type == "group" and layers.changed(layer, change) or change(layer)
  end)
  return tables.merge(group, { layers = changed })
end

--- The layers of tiles and objects that count: those that are wanted, or else those that are
--- visible. A picture's layer says nothing of tiles, and is passed over.
---@param map table a document
---@param wanted? string[] names of layers, or of groups
---@return vagary.tiled.Placed[]
function layers.chosen(map, wanted)
  local names, is_wanted = {}, {}
  for _, name in ipairs(wanted or {}) do
    is_wanted[name] = true
  end
  local chosen = tables.filter(layers.all(map), function(placed)
    local counts = not wanted
    for _, layer in ipairs(placed.line) do
      names[layer.name or ""] = true
      counts = is_wanted[layer.name or ""] or counts and layer.visible ~= false
    end
    return counts and placed.layer.type ~= "imagelayer"
  end)
  for _, name in ipairs(wanted or {}) do
    if not names[name] then
      refuse('it has no layer "%s"%s', name, check.suggestion(name, tables.keys(names)))
    end
  end
  return chosen
end

--- A layer's objects in the order of drawing, each with the fields of its template.
---@param layer table
---@return table[]
function layers.objects(layer)
  local objects = tables.map(layer.objects or {}, function(object, i)
    return tables.merge({ x = 0, y = 0 }, object._base, object, { _order = i, _given = object })
  end)
  if layer.draworder ~= "index" then
    table.sort(objects, function(a, b)
      return a.y < b.y or a.y == b.y and a._order < b._order
    end)
  end
  return objects
end

--- A property of a tile, an object, a layer or a tileset, whatever the case of its name.
---@param holder table
---@param name string in lower case
---@return any
function layers.property(holder, name)
  for _, entry in ipairs(holder.properties or {}) do
    if (entry.name or ""):lower() == name then
      return entry.value
    end
  end
  return holder._base and layers.property(holder._base, name)
end

--- An object that no longer needs its template.
---@param object table
---@return table
function layers.detached(object)
  if not object._base or object._base._missing then
    return object
  end
  local whole = tables.merge(object._base, object)
  local inherited = tables.filter(object._base.properties or {}, function(property)
    return layers.property({ properties = object.properties }, (property.name or ""):lower()) == nil
  end)
  whole.template, whole.properties = nil, tables.join { inherited, object.properties or {} }
  return whole
end

--- What a tile, an object or a layer says that it is. Tiled 1.9 writes "class" where the others
--- write "type", which for a layer is its sort.
---@param holder table
---@param is_layer? boolean
---@return string?
function layers.class_of(holder, is_layer)
  local kind = layers.property(holder, "kind")
  local class = type(kind) == "string" and kind or not is_layer and holder.type or ""
  return (class == "" and holder.class or class):match("^%s*(.*%S)")
end

return layers
