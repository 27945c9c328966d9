-- What every layout of a domain must keep to: the counts, the fixed tiles and the symmetry. They
-- are checked here, and handed to the core (src/core/domains/tiles/canvas.h).
local canvas = require "vagary.core.canvas"
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"
local reader = require "vagary.domains.tiles.reader"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"

local rules = {}

--- The views that each symmetry makes equal, besides the map itself. Bit 0 of a view mirrors x, and
--- bit 1 mirrors y.
rules.symmetries = { mirror = { 1 }, flip = { 2 }, rotation = { 3 }, quarters = { 1, 2, 3 } }

local ROLES = { terrain = 0, bulk = 1, piece = 2, door = 3, pool = 4 }

--- The rule for an option that is one number or `{ least, most }`.
---@param rule vagary.util.Rule for one number
---@param default? number|number[]
---@return vagary.util.Rule
function rules.range_rule(rule, default)
  return tables.merge(rule, { rule[1] .. "|table", each = rule, default = default })
end

--- Both ends of such an option.
---@param given number|number[] checked by that rule
---@param name string
---@return number least
---@return number most
function rules.range(given, name)
  if type(given) == "number" then
    return given, given
  elseif #given == 0 and next(given) ~= nil then
    errors.raise("%s: expected { least, most }, got the key %s", name, tables.keys(given)[1])
  elseif #given ~= 2 or given[1] > given[2] then
    errors.raise("%s: expected { least, most }, got { %s }", name, table.concat(given, ", "))
  end
  return math.tointeger(given[1]) or given[1], math.tointeger(given[2]) or given[2]
end

--- What is known of one kind.
---@class vagary.tiles.Kind
---@field role "terrain"|"bulk"|"piece"|"door"|"pool"
---@field least integer
---@field most integer
---@field is_lone? boolean

--- Narrows a count to the multiples that a symmetry allows. A piece whose count has none stands
--- alone instead.
---@param kind vagary.tiles.Kind
---@param images integer how many images a tile has
---@param name string
local function fit_symmetry(kind, images, name)
  local least, most = (kind.least + images - 1) // images * images, kind.most // images * images
  if least <= most and (most > 0 or kind.most == 0) then
    if kind.role == "piece" or kind.role == "door" then
      kind.least, kind.most = least, most
    end
  elseif kind.role == "piece" or kind.role == "door" then
    kind.is_lone = true
  else
    errors.raise("%s: with this symmetry, the count must allow a multiple of %d", name, images)
  end
end

---@param options vagary.tiles.Settings
---@return vagary.tiles.Kind[] by code
local function kinds_of(options)
  local area, needed = options.width * options.height, 0
  local kinds = tables.map(options.legend._names, function(name)
    local kind = { role = options.roles[name] or "terrain", least = 0, most = area }
    if options.counts[name] then
      local where = "tiles: counts." .. name
      kind.least, kind.most = rules.range(options.counts[name], where)
      kind.most = math.max(math.min(kind.most, area), kind.least)
      fit_symmetry(kind, #options.views + 1, where)
    end
    needed = needed + kind.least
    return kind
  end)
  if needed > area then
    local problem = "tiles: counts: %d tiles do not fit on a map of %d x %d"
    errors.raise(problem, needed, options.width, options.height)
  end
  return kinds
end

--- The pins of a text that has "?" wherever a tile is free.
---@param options vagary.tiles.Settings
---@return { x: integer, y: integer, code: integer }[]
local function pins_in_text(options)
  local source, height = text.decode(options.pinned, "pinned")
  local tiles = nil
  if source then
    tiles, height = reader.tiles(source, "pinned", options.legend, "?")
  end
  if not tiles then
    errors.raise("tiles: %s", height)
  elseif height ~= options.height or #tiles // height ~= options.width then
    local problem = "tiles: pinned: expected a text of %d x %d, got one of %d x %d"
    errors.raise(problem, options.width, options.height, #tiles // height, height)
  end
  local namesake = options.legend._names[options.legend._codes["?"]]
  if namesake and options.pinned:find("?", 1, true) then
    local doubt = 'tiles: pinned: "?" leaves a tile free here; to pin a %s, use { x, y, kind }'
    progress.warn(doubt:format(namesake))
  end
  local pins = {}
  for at, tile in tiles:gmatch("()([^\0])") do
    pins[#pins + 1] = { x = (at - 1) // height + 1, y = (at - 1) % height + 1, code = tile:byte() }
  end
  return pins
end

---@param options vagary.tiles.Settings
---@return { x: integer, y: integer, code: integer }[]
local function pins_of(options)
  local pinned = options.pinned or {}
  if type(pinned) == "string" then
    return pins_in_text(options)
  elseif #pinned == 0 and next(pinned) ~= nil then
    errors.expected("tiles: pinned", "an array of { x, y, kind }, or a text", pinned)
  end
  return tables.map(pinned, function(pin, i)
    local where = ("tiles: pinned[%d]"):format(i)
    check.value(pin, where, "table")
    local place = selecting.place(options, pin.x or pin[1], pin.y or pin[2], where)
    local code = options.legend:_code(pin.kind or pin[3], where .. ": kind")
    return {
      x = (place - 1) // options.height + 1,
      y = (place - 1) % options.height + 1,
      code = code,
    }
  end)
end

--- The code that each place must have, if any. A pin overrides the border, and holds at its images.
--- The image of a lone piece is ground, but makes no hole in the border.
---@param options vagary.tiles.Settings
---@param kinds vagary.tiles.Kind[]
---@return table<integer, integer> by place, from 1
local function fixed_codes(options, kinds)
  local width, height, legend = options.width, options.height, options.legend
  local fixed, ground = {}, legend:_code(legend.ground)
  local function standing(code)
    return kinds[code].is_lone and ground or code
  end
  for _, pin in ipairs(pins_of(options)) do
    for _, view in ipairs { 0, table.unpack(options.views) } do
      local x = view & 1 ~= 0 and width + 1 - pin.x or pin.x
      local y = view & 2 ~= 0 and height + 1 - pin.y or pin.y
      local place, code = (x - 1) * height + y, view == 0 and pin.code or standing(pin.code)
      local old = fixed[place] or code
      if standing(old) ~= standing(code) or old ~= code and old ~= ground and code ~= ground then
        local problem = "tiles: pinned: the tile at %d, %d would have to be both %s and %s"
        errors.raise(problem, x, y, legend._names[old], legend._names[code])
      end
      local is_on_edge = x == 1 or x == width or y == 1 or y == height
      if not (options.border and is_on_edge and code ~= pin.code) then
        fixed[place] = code == ground and old or code
      end
    end
  end
  local border = options.border and legend:_code(options.border, "tiles: border")
  for x = 1, border and width or 0 do
    for y = 1, height, (x == 1 or x == width) and 1 or math.max(height - 1, 1) do
      fixed[(x - 1) * height + y] = fixed[(x - 1) * height + y] or border
    end
  end
  return fixed
end

--- Raises an error if the fixed tiles leave no way to meet the counts.
---@param options vagary.tiles.Settings
---@param kinds vagary.tiles.Kind[]
---@param fixed table<integer, integer>
local function check_room(options, kinds, fixed)
  local counts, needed = {}, 0
  for _, code in pairs(fixed) do
    counts[code] = (counts[code] or 0) + 1
  end
  for code, kind in ipairs(kinds) do
    local count, name = counts[code] or 0, options.legend._names[code]
    if count > kind.most then
      local problem = "tiles: counts.%s allows %d, but the pins and the border make %d"
      errors.raise(problem, name, kind.most, count)
    end
    needed = needed + math.max(count, kind.least)
  end
  if needed > options.width * options.height then
    errors.raise("tiles: counts: they do not fit beside the pins and the border")
  end
end

--- The core's rules for a domain.
---@param options vagary.tiles.Settings
---@return userdata rules
---@return string barriers a code table of the solid kinds that are no pieces
---@return boolean has_open_pins
function rules.new(options)
  local legend, kinds = options.legend, kinds_of(options)
  local fixed = fixed_codes(options, kinds)
  check_room(options, kinds, fixed)
  local barriers = selecting.code_table(legend, function(code)
    local is_piece = kinds[code].role == "piece" or kinds[code].role == "door"
    return is_piece and 0 or legend._solids:byte(code + 1)
  end)
  local packed = tables.map(kinds, function(kind, code)
    local is_barrier, is_lone = barriers:byte(code + 1), kind.is_lone and 1 or 0
    return ("i4i4BBB"):pack(kind.least, kind.most, ROLES[kind.role], is_barrier, is_lone)
  end)
  local bytes, views, has_open_pins = {}, 1, false
  for place = 1, options.width * options.height do
    bytes[place] = selecting.bytes[fixed[place]] or "\0"
    has_open_pins = has_open_pins or fixed[place] and barriers:byte(fixed[place] + 1) == 0
  end
  for _, view in ipairs(options.views) do
    views = views | 1 << view
  end
  local made = canvas.rules(
    options.width,
    options.height,
    table.concat(packed),
    legend:_code(legend.wall),
    legend:_code(legend.ground),
    views,
    options.layout ~= "free",
    table.concat(bytes)
  )
  return made, barriers, has_open_pins or false
end

return rules
