-- Sketches: squares of tiles, each in a height zone or a wildcard.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.heightmap"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local image = require "vagary.output.image"
local plain = require "vagary.storage.plain"

local sketch = {}

--- The tiles a side at each level of detail.
sketch.sides = { 3, 9, 27, 81 }

--- The level that has each side.
sketch.levels = { [3] = 1, [9] = 2, [27] = 3, [81] = 4 }

--- The colour of a wildcard.
sketch.wildcard_color = "#000000"

--- A square of tiles at one level of detail, which never changes. Level n has 3^n tiles a side and
--- 2^n equal height zones, numbered from 0; the lower half of them is under water.
---@class vagary.terrain.Sketch
---@field level integer 1 to 4
---@field zones integer the number of height zones
---@field width integer
---@field height integer
---@field painted integer the number of tiles that are not wildcards
---@field private _symbols string one for each tile, row by row
local Sketch = classes.new("vagary.terrain.sketch")

--- The pattern that matches any symbol that a level does not allow.
---@param level integer
---@return string
function sketch.foreign(level)
  return "[^?" .. ("0123456789abcdef"):sub(1, 1 << level) .. "]"
end

--- The sketch with a symbol for each tile, row by row.
---@param symbols string
---@return vagary.terrain.Sketch
function sketch.of(symbols)
  local side = type(symbols) == "string" and math.tointeger(math.sqrt(#symbols))
  local level = sketch.levels[side]
  if not level or symbols:find(sketch.foreign(level)) then
    errors.expected("sketch", "the symbols of a square of tiles", symbols)
  end
  return setmetatable({
    level = level,
    zones = 1 << level,
    width = side,
    height = side,
    painted = #symbols:gsub("?", ""),
    _symbols = symbols,
  }, Sketch)
end

--- The zones of a heightmap that has a height for each tile of some level.
---@param map vagary.heightmap
---@return vagary.terrain.Sketch
function sketch.from_heights(map)
  return sketch.of(core.zones(map, sketch.levels[map.width]))
end

--- How many of a sketch's painted tiles lie in another zone on a heightmap of its size.
---@param wanted vagary.terrain.Sketch
---@param map vagary.heightmap
---@return integer
function sketch.missed(wanted, map)
  local found, symbols, missed = core.zones(map, wanted.level), wanted._symbols, 0
  for at in symbols:gmatch("()[^?]") do
    missed = missed + (symbols:byte(at) == found:byte(at) and 0 or 1)
  end
  return missed
end

--- The colour of each zone of a level, lowest first.
---@param level integer
---@return string[]
function sketch.colors(level)
  local colors = {}
  for i = 1, 1 << level do
    colors[i] = core.color((i - 0.5) / (1 << level))
  end
  return colors
end

---@param self vagary.terrain.Sketch
---@param x integer
---@param y integer
---@return integer
local function place(self, x, y)
  local rule = { "integer", min = 1, max = check.value(self, "self", Sketch.__name).width }
  return (check.value(y, "y", rule) - 1) * self.width + check.value(x, "x", rule)
end

--- The zone of a tile, from 0; nil for a wildcard.
---@param x integer
---@param y integer
---@return integer?
function Sketch:get(x, y)
  local at = place(self, x, y)
  return tonumber(self._symbols:sub(at, at), 16)
end

--- A copy with one tile changed.
---@param x integer
---@param y integer
---@param zone? integer from 0; nil for a wildcard
---@return vagary.terrain.Sketch
function Sketch:with(x, y, zone)
  local at, symbol = place(self, x, y), "?"
  if zone ~= nil then
    symbol = ("%x"):format(check.value(zone, "zone", { "integer", min = 0, max = self.zones - 1 }))
  end
  return sketch.of(self._symbols:sub(1, at - 1) .. symbol .. self._symbols:sub(at + 1))
end

local DRAW = { scale = { "integer", min = 1 } }

--- A picture with a square of colour for each tile; a wildcard is black.
---@param options? { scale?: integer } pixels a side for each tile; by default 243 for the whole
---@return vagary.image
function Sketch:draw(options)
  local scale = check.options(options, "draw", DRAW).scale or 243 // self.width
  local picture, colors = image.new(self.width, self.height), sketch.colors(self.level)
  for at, symbol in self._symbols:gmatch("()(.)") do
    local color = symbol == "?" and sketch.wildcard_color or colors[tonumber(symbol, 16) + 1]
    picture:set((at - 1) % self.width + 1, (at - 1) // self.width + 1, color)
  end
  return picture:scale(scale)
end

--- The bytes of the PNG file that `terrain.read` takes, with a pixel for each tile.
---@param self vagary.terrain.Sketch
---@return string
local function readable_png(self)
  local picture = self:draw { scale = 1 }
  for at in self._symbols:gmatch("()%?") do -- transparent, since all black would read as heights
    picture:set((at - 1) % self.width + 1, (at - 1) // self.width + 1, { 0, 0, 0, 0 })
  end
  return picture:png()
end

local FORMATS = { name = "sketch:save", formats.text, formats.picture(DRAW, readable_png) }

--- Writes the sketch for `terrain.read`: for ".png" with a pixel for each tile, and else as text.
--- With a `scale`, the PNG is the picture of `sketch:draw(options)` instead. An ending that names
--- another format is an error.
---@param path string
---@param options? { scale?: integer } as for `draw`; none for text
---@return vagary.terrain.Sketch self
function Sketch:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.terrain.sketch"), path, options)
end

Sketch.__plain = plain.lines

---@return string
function Sketch:__tostring()
  return (self._symbols:gsub(("."):rep(self.width), "%0\n"))
end

---@param other any
---@return boolean
function Sketch:__eq(other)
  return getmetatable(self) == getmetatable(other) and self._symbols == other._symbols
end

---@return string
function Sketch:__pack()
  return self._symbols
end

Sketch.__unpack = sketch.of

return sketch
