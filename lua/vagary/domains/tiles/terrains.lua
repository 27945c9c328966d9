-- Autotiling with a Wang set of a Tiled tileset. A side or a corner of a cell has the colour of its
-- terrain if the cells that share it all do, and otherwise the base's. So a cell's tile follows
-- from its shape: which of its eight neighbours are of its terrain, clockwise from the top.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local opening = require "vagary.output.tiled.opening"
local paths = require "vagary.output.tiled.paths"
local tables = require "vagary.util.tables"
local tilesets = require "vagary.output.tiled.tilesets"

local terrains = {}

local WHERE = "tiles: tileset"
local WAYS =
  { "top", "top right", "right", "bottom right", "bottom", "bottom left", "left", "top left" }
local STEPS =
  { { 0, -1 }, { 1, -1 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 } }
local SIDES, CORNERS, FULL = 0x55, 0xAA, 0xFF

-- The shapes of a large rectangle of terrain, and of a hole in one. No layout does without them.
local BASIC = { FULL, 0x7C, 0xF1, 0xC7, 0x1F, 0x1C, 0x70, 0xC1, 0x07, 0xFD, 0xF7, 0xDF, 0x7F }

--- The tiles of a user's tileset for some kinds. It is plain data, so that it can be stored.
---@class vagary.tiles.Terrains
---@field entry table the tileset, as a map refers to it
---@field used integer the bits of the sides and corners that the Wang set colours
---@field colors table<string, integer> each terrain's, by its kind
---@field names string[] those of the colours
---@field ground string the kind that any other stands on
---@field base integer the colour that the others lie in: the ground's, if the set allows; or 0
---@field choices table<string, { number: integer, weight: number }[]> by the colours of a tile
---@field numbers table<string, integer[]> the tiles of the kinds that are no terrain

--- Which sides and corners have a terrain's own colour in a shape.
---@param self vagary.tiles.Terrains
---@param shape integer
---@return integer
local function colored(self, shape)
  local between = (shape << 1 & shape >> 1 | shape << 1 & shape << 7) & shape & CORNERS
  return (shape & SIDES | between) & self.used
end

---@param color fun(way: integer): integer
---@param used integer
---@return string
local function key_of(color, used)
  return table.concat(
    tables.map(WAYS, function(_, way)
      return used >> way - 1 & 1 == 1 and color(way) or 0
    end),
    ","
  )
end

--- The tiles for a shape of a kind. There are none if it would look just like the base.
---@param self vagary.tiles.Terrains
---@param kind string
---@param shape integer
---@return { number: integer, weight: number }[]?
local function choices_for(self, kind, shape)
  local own, color = colored(self, shape), self.colors[kind] or self.colors[self.ground]
  return (own ~= 0 or color == self.base)
      and self.choices[key_of(function(way)
        return own >> way - 1 & 1 == 1 and color or self.base
      end, self.used)]
    or nil
end

--- What to say of a shape that has no tile.
---@param self vagary.tiles.Terrains
---@param kind string
---@param shape integer
---@return string
local function lack_of(self, kind, shape)
  local own, name = colored(self, shape), self.names[self.colors[kind]]
  if own == 0 then
    return ('the tileset has no tile for "%s" that is one cell thin'):format(name)
  elseif own == self.used then
    return ('the tileset has no tile that is all "%s"'):format(name)
  end
  local ways = {}
  for way, words in ipairs(WAYS) do
    ways[#ways + 1] = own >> way - 1 & 1 == 1 and words or nil
  end
  local rest = self.names[self.base] and ('"%s"'):format(self.names[self.base]) or "nothing"
  local problem = 'the tileset has no tile with "%s" at its %s, and %s elsewhere'
  return problem:format(name, table.concat(ways, ", "), rest)
end

--- The flips that a tileset allows, as the top three bits of a number.
---@param allowed table
---@return integer[]
local function flips_of(allowed)
  if allowed.rotate then
    return (allowed.hflip or allowed.vflip) and { 0, 1, 2, 3, 4, 5, 6, 7 } or { 0, 3, 5, 6 }
  end
  return tables.filter({ 0, 2, 4, 6 }, function(flips)
    return (flips & 2 == 0 or allowed.vflip) and (flips & 4 == 0 or allowed.hflip)
  end)
end

--- The tiles of a Wang set by their colours. A tile of probability 0 is used only if it must be.
---@param set table the tileset
---@param wang table
---@param used integer
---@param reserved table<string, integer[]> tiles that mean other kinds
---@return table<string, { number: integer, weight: number }[]>
local function choices_of(set, wang, used, reserved)
  local choices, allowed, is_reserved = {}, set.transformations or {}, {}
  for _, number in ipairs(tables.join(tables.at(reserved, tables.keys(reserved)))) do
    is_reserved[number - 1] = true
  end
  for _, tile in ipairs(wang.wangtiles or {}) do
    local colors = check.value(tile.wangid, WHERE .. ": wangid", { "table", each = { "integer" } })
    for _, flips in ipairs(is_reserved[tile.tileid] and {} or flips_of(allowed)) do
      local key = key_of(function(way)
        local from = flips & 4 ~= 0 and -(way - 1) or way - 1
        from = flips & 2 ~= 0 and 4 - from or from
        return colors[(flips & 1 ~= 0 and 6 - from or from) % 8 + 1] or 0
      end, used)
      local id = tile.tileid or 0
      local weight = math.max(tilesets.fields(set, id).probability or 1, 1e-9)
      weight = weight * (flips > 0 and allowed.preferuntransformed and 1e-9 or 1)
      choices[key] = choices[key] or {}
      table.insert(choices[key], { number = id + 1 | flips << 29, weight = weight })
    end
  end
  return choices
end

--- The first Wang set that has all the wanted colours, and the place of each in it.
---@param set table
---@param options vagary.tiles.Tileset
---@return table
---@return table<string, integer>
local function wang_set_of(set, options)
  local all, known = set.wangsets or {}, {}
  for _, wang in ipairs(all) do
    local colors, place_of, has_all = {}, {}, not options.set or wang.name == options.set
    for place, color in ipairs(wang.colors or {}) do
      place_of[color.name or ""], known[#known + 1] = place, color.name
    end
    for kind, name in pairs(options.terrains) do
      colors[kind], has_all = place_of[name], has_all and place_of[name] ~= nil
    end
    if has_all then
      return wang, colors
    end
  end
  if not known[1] then
    errors.raise(
      "%s: %s has no terrain set of Tiled 1.5 or later; save it again with one",
      WHERE,
      options.file
    )
  end
  check.value(
    options.set,
    WHERE .. ": set",
    { "string", optional = true, choices = tables.pluck(all, "name") }
  )
  check.value(
    options.terrains,
    WHERE .. ": terrains",
    { "table", named = { "string", choices = tables.distinct(known) } }
  )
  error(errors.user_position() .. WHERE .. ": terrains: no one set has all those colours", 0)
end

local USED = { corner = CORNERS, edge = SIDES }

--- What a Wang set lacks of the shapes that any layout needs, if anything.
---@param self vagary.tiles.Terrains
---@return string?
local function first_lack(self)
  for _, kind in ipairs(tables.keys(self.colors)) do
    for _, shape in ipairs(BASIC) do
      if not choices_for(self, kind, shape) then
        return ("terrains.%s: %s"):format(kind, lack_of(self, kind, shape))
      end
    end
  end
end

--- Sets the base. A set of blobs has the shapes of only one colour, which may be the ground's.
---@param self vagary.tiles.Terrains
local function choose_base(self)
  self.base = self.colors[self.ground] or 0
  local lack = first_lack(self)
  for _, kind in ipairs(lack and self.base > 0 and tables.keys(self.colors) or {}) do
    self.base = self.colors[kind]
    if not first_lack(self) then
      return
    end
  end
  if lack then
    errors.raise("%s: %s", WHERE, lack)
  end
end

--- The colour of a kind, or of the ground that it stands on.
---@param self vagary.tiles.Terrains
---@param kind string
---@return integer
local function color_of(self, kind)
  return self.colors[kind] or self.colors[self.ground] or 0
end

---@param options vagary.tiles.Tileset checked, with a `file`
---@param ground string
---@return vagary.tiles.Terrains
function terrains.new(options, ground)
  local path = options.file --[[@as string]]
  local entry = opening.tileset(paths.from(path)(path:match("[^/]*$")), 1)
  local set = tilesets.content(entry)
  if entry._missing then
    errors.raise("%s: %s", WHERE, entry._missing)
  elseif set.layers or not (set.tilewidth and set.tileheight) then
    errors.raise("%s: %s is no tileset; in Tiled, export the tileset to a file", WHERE, path)
  end
  local self =
    { entry = entry, used = 0, colors = {}, names = {}, base = 0, choices = {}, numbers = {} }
  self.ground = ground
  for kind, listed in pairs(options.tiles or {}) do
    local rule = { "table", each = { "integer", min = 1, max = tilesets.count(set) } }
    listed = type(listed) == "table" and listed or { listed }
    self.numbers[kind] =
      tables.map(check.value(listed, WHERE .. ": tiles." .. kind, rule), math.tointeger)
  end
  if next(options.terrains or {}) then
    local wang
    wang, self.colors = wang_set_of(set, options)
    self.used, self.names = USED[wang.type] or FULL, tables.pluck(wang.colors, "name")
    self.choices = choices_of(set, wang, self.used, self.numbers)
    choose_base(self)
  end
  return self
end

--- For the core: a byte for each code and each shape, which is 1 if there is no tile for it.
---@param self vagary.tiles.Terrains
---@param names string[] the kinds
---@return string lacking
---@return integer[] colors for each code; 0 for the base's
function terrains.lacking(self, names)
  local colors = tables.map(names, function(kind)
    return color_of(self, kind) ~= self.base and color_of(self, kind) or 0
  end)
  local rows = tables.map(names, function(kind, code)
    return table.concat(tables.map(tables.upto(256), function(i)
      return colors[code] > 0 and not choices_for(self, kind, i - 1) and "\1" or "\0"
    end))
  end)
  return table.concat(rows), colors
end

--- The numbers of each kind's tiles, for reading a saved map.
---@param self vagary.tiles.Terrains
---@return table<string, integer[]>
function terrains.numbers(self)
  local numbers = tables.merge(self.numbers)
  for kind in pairs(self.colors) do
    numbers[kind] = tables.copy(numbers[kind] or {})
    for shape = 0, FULL do
      for _, choice in ipairs(choices_for(self, kind, shape) or {}) do
        table.insert(numbers[kind], choice.number & 0x0FFFFFFF)
      end
    end
    numbers[kind] = tables.distinct(numbers[kind])
  end
  return numbers
end

--- The number of a cell's tile, or nil if its kind has none. Beyond the edge, the edge repeats.
---@param self vagary.tiles.Terrains
---@param kinds string[][] the map's rows
---@param x integer
---@param y integer
---@param kind string
---@param luck number from 0 to 1
---@return integer?
function terrains.tile(self, kinds, x, y, kind, luck)
  local color, listed = self.colors[kind], self.numbers[kind]
  if not color then
    return listed and listed[math.floor(luck * #listed) + 1]
  end
  local shape = 0
  for way, step in ipairs(STEPS) do
    local row = kinds[y + step[2]] or kinds[y]
    shape = shape | (color_of(self, row[x + step[1]] or row[x]) == color and 1 << way - 1 or 0)
  end
  local choices = choices_for(self, kind, shape) or {}
  if not choices[1] then
    errors.raise("tiles: the %s at %d, %d: %s", kind, x, y, lack_of(self, kind, shape))
  end
  local total = 0
  for _, choice in ipairs(choices) do
    total = total + choice.weight
  end
  total = total * luck
  for _, choice in ipairs(choices) do
    total = total - choice.weight
    if total < 0 then
      return choice.number
    end
  end
  return choices[1].number
end

return terrains
