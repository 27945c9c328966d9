-- The level object. Its tiles are one string, a column at a time, of places in its legend.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.level"
local drawing = require "vagary.domains.levels.drawing"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local plain = require "vagary.storage.plain"
local play = require "vagary.domains.levels.play"
local tables = require "vagary.util.tables"

local level = {}

--- The most tiles in a level.
level.max_area = 1 << 22

--- The rule for a `scroll` option.
level.scroll_rule = { "string", choices = { "right", "up" } }

--- A grid of tiles that never changes: each edit gives a copy. `tostring` gives its text, and `==`
--- compares symbols, size and scroll.
---@class vagary.level
---@field width integer
---@field height integer
---@field legend vagary.legend
---@field scroll "right"|"up" the way the player travels
---@field name? string its file's name, without the ending
---@field unknown? string[] for a level that was read: its symbols that the legend omits
local Level = classes.new("vagary.level")

--- A level of the given tiles, with the legend and scroll of `like`.
---@param tiles string
---@param height integer
---@param like { legend: vagary.legend, scroll: string? }
---@return vagary.level
function level.new(tiles, height, like)
  local fields = { _tiles = tiles, width = #tiles // height, height = height }
  fields.legend, fields.scroll = like.legend, like.scroll or "right"
  return setmetatable(fields, Level)
end

--- Catches `level.play()` written for `level:play()`.
---@param self any
---@return vagary.level
local function checked(self)
  return getmetatable(self) == Level and self or check.value(self, "self", "vagary.level")
end

---@param self vagary.level
---@param x any
---@param y any
---@return integer
local function place(self, x, y)
  x = check.value(x, "x", { "integer", min = 1, max = checked(self).width })
  return (x - 1) * self.height + check.value(y, "y", { "integer", min = 1, max = self.height })
end

--- The symbol at a place.
---@param x integer
---@param y integer
---@return string
function Level:get(x, y)
  return checked(self).legend.symbols[self._tiles:byte(place(self, x, y))]
end

--- The tiles of the columns from `first` to `last`.
---@param first integer
---@param last integer
---@return string
function Level:_columns(first, last)
  return self._tiles:sub((first - 1) * self.height + 1, last * self.height)
end

--- A copy whose columns from `x` on are overwritten by `tiles`.
---@param x integer
---@param tiles string
---@return vagary.level
function Level:_splice(x, tiles)
  local before = (x - 1) * self.height
  local joined = self._tiles:sub(1, before) .. tiles .. self._tiles:sub(before + #tiles + 1)
  return level.new(joined, self.height, self)
end

--- A copy with a rectangle of one symbol. What lies off the level is left out.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@param symbol string
---@return vagary.level
function Level:fill(x, y, width, height, symbol)
  place(self, x, y)
  local size = { "integer", min = 1 }
  width = math.min(check.value(width, "width", size), self.width - x + 1)
  height = math.min(check.value(height, "height", size), self.height - y + 1)
  local run, columns = self.legend:_tile(symbol):rep(height), {}
  for i = 1, width do
    local column = self:_columns(x + i - 1, x + i - 1)
    columns[i] = column:sub(1, y - 1) .. run .. column:sub(y + height)
  end
  return self:_splice(x, table.concat(columns))
end

--- A copy with a wall from top to bottom: the paper's first fault.
---@param x integer its first column
---@param width? integer 1 unless given
---@return vagary.level
function Level:wall(x, width)
  return checked(self):fill(x, 1, width or 1, self.height, self.legend:_ground())
end

-- A solid tile in one of these top rows is a roof.
local ROOF_ROWS = 3

--- A copy with a trench, which is empty below the top three rows: the paper's second fault.
---@param x integer its first column
---@param width? integer 24 unless given
---@return vagary.level
function Level:trench(x, width)
  local top = math.min(ROOF_ROWS + 1, checked(self).height)
  return self:fill(x, top, width or 24, self.height, self.legend.empty)
end

--- A copy of some columns.
---@param x integer the first
---@param width integer how many, or all that are left if there are fewer
---@return vagary.level
function Level:crop(x, width)
  place(self, x, 1)
  width = math.min(check.value(width, "width", { "integer", min = 1 }), self.width)
  return level.new(self:_columns(x, x + width - 1), self.height, self)
end

--- The level with empty rows added at the top, or rows taken from there.
---@param height integer
---@return vagary.level
function Level:_aligned(height)
  if height == self.height then
    return self
  end
  local sky, columns = self.legend:_tile(self.legend.empty):rep(height - self.height), {}
  for x = 1, self.width do
    columns[x] = sky .. self:_columns(x, x):sub(-height)
  end
  return level.new(table.concat(columns), height, self)
end

--- The level a quarter turn round, so that one that scrolls up scrolls right, and the reverse.
---@param scroll "right"|"up" the way it should scroll
---@return vagary.level
function Level:_turned(scroll)
  if scroll == self.scroll then
    return self
  end
  local columns = {}
  for y = 1, self.height do
    local row = {}
    for x = 1, self.width do
      local at = (x - 1) * self.height + y
      row[scroll == "up" and self.width + 1 - x or x] = self._tiles:sub(at, at)
    end
    columns[scroll == "up" and y or self.height + 1 - y] = table.concat(row)
  end
  return level.new(table.concat(columns), self.width, { legend = self.legend, scroll = scroll })
end

--- The rows, each an array of `value(code)`.
---@generic T
---@param values T[] one for each symbol of the legend
---@return T[][]
function Level:_rows(values)
  local rows, tiles, height = {}, self._tiles, self.height
  for y = 1, height do
    local row = {}
    for x = 1, self.width do
      row[x] = values[tiles:byte((x - 1) * height + y)]
    end
    rows[y] = row
  end
  return rows
end

--- "underground" if half of one of the top three rows is solid; otherwise "treetops" if under
--- 60% of the bottom row is; otherwise "overground". This picks the colours of its picture.
---@return "overground"|"underground"|"treetops"
function Level:style()
  local shares = core.census(checked(self)._tiles, self.height, self.legend._solids, 2)
  for y = 1, math.min(ROOF_ROWS, self.height // 3) do
    if shares[self.height + y] >= 0.5 then
      return "underground"
    end
  end
  return shares[2 * self.height] < 0.6 and "treetops" or "overground"
end

--- The share of tiles whose symbols differ from those of another level of the same size.
---@param other vagary.level
---@return number
function Level:difference(other)
  check.value(other, "other", "vagary.level")
  if other.width ~= self.width or other.height ~= self.height then
    local sizes = "other: expected a level of %d x %d, got one of %d x %d"
    errors.raise(sizes, self.width, self.height, other.width, other.height)
  end
  local tiles = other._tiles
  if other.legend ~= self.legend then
    tiles = tiles:gsub(".", function(tile)
      return string.char(self.legend._codes[other.legend.symbols[tile:byte()]] or 0)
    end)
  end
  return core.differences(self._tiles, tiles) / #tiles
end

--- Searches for a way from the start to the end.
---@param jump? vagary.levels.Jump
---@return vagary.levels.Outcome
function Level:play(jump)
  return play.outcome(checked(self), play.jump(jump, "play"))
end

--- A picture, of 8 pixels a tile unless it is scaled.
---@param options? vagary.levels.DrawOptions
---@return vagary.image
function Level:draw(options)
  return drawing.level(checked(self), options)
end

local FORMATS = {
  name = "level:save",
  formats.text,
  formats.picture(drawing.picture_rules),
  formats.tiled(drawing.tiled_rules, drawing.tiled),
}

--- Writes the level in the format that the path's ending names: a picture for ".png", a Tiled map
--- with its tileset for ".tmx", and otherwise text. An ending that names another format is an
--- error.
---@param path string
---@param options? vagary.levels.DrawOptions all for a picture, `scale` and `style` for Tiled, none
--- for text
---@return vagary.level self
function Level:save(path, options)
  return formats.save(FORMATS, checked(self), path, options)
end

---@return string
function Level:__tostring()
  local lines = tables.map(self:_rows(self.legend.symbols), function(row)
    return table.concat(row)
  end)
  return table.concat(lines, "\n") .. "\n"
end

---@return table
function Level:__plain()
  local form = plain.lines(self)
  form.scroll = self.scroll
  return form
end

---@param a any
---@param b any
---@return boolean
function Level.__eq(a, b)
  if getmetatable(a) ~= getmetatable(b) then
    return false
  end
  local same_shape = a.width == b.width and a.height == b.height and a.scroll == b.scroll
  return same_shape and a:difference(b) == 0
end

---@return table
function Level:__pack()
  local kept = { tiles = self._tiles, height = self.height, legend = self.legend }
  return tables.merge(kept, { scroll = self.scroll, name = self.name })
end

---@param value any
---@return vagary.level
function Level.__unpack(value)
  local fields = check.options(value, "stored level", {
    tiles = { "string", required = true },
    height = { "integer", min = 1, required = true },
    legend = { "vagary.legend", required = true },
    scroll = level.scroll_rule,
    name = { "string" },
  })
  local tiles = fields.tiles
  local strange = tiles:find("[^" .. fields.legend:_class() .. "]")
  if strange or #tiles == 0 or #tiles > level.max_area or #tiles % fields.height ~= 0 then
    errors.raise("stored level: not valid")
  end
  local self = level.new(tiles, fields.height, fields)
  self.name = fields.name
  return self
end

return level
