-- The map of tiles, of which a level is one sort. Its tiles are one string, a column at a time, of
-- codes. A code is a place in the map's legend. A map in a Tiled map's art has `_cells` as well:
-- the code of each tile's stack, in two bytes.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.map"
local drawing = require "vagary.domains.tiles.drawing"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local patterns = require "vagary.core.patterns"
local plain = require "vagary.storage.plain"
local rectangles = require "vagary.domains.tiles.rectangles"
local room_lists = require "vagary.domains.tiles.room_lists"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local tiled_writer = require "vagary.output.tiled.writer"

local map = {}

--- The most tiles in a map.
map.max_area = 1 << 22

--- A grid of tiles that never changes: each edit gives a copy. `tostring` gives its symbols, and
--- `==` compares its symbols and size.
---@class vagary.map
---@field width integer
---@field height integer
---@field legend vagary.tiles.Legend
---@field _tiles string
---@field _cells? string
---@field _plan? string
local Map = classes.new("vagary.map")

--- The class, from which levels inherit.
map.class = Map

--- A tile's place.
---@class vagary.tiles.Point
---@field x integer
---@field y integer

--- One end of a walk or a line: a point, `{ x, y }`, a kind, or an array of kinds. Of several
--- tiles, the one that serves best counts.
---@alias vagary.tiles.End vagary.tiles.Point|integer[]|string|string[]

--- Where a walk may go.
---@class vagary.tiles.Walk
---@field blocked? string|string[] kinds that count as solid too
---@field open? string|string[] solid kinds that may be entered
---@field neighbours? 4|8 with 8, a diagonal is one step, also past a corner; the domain's

---@param tiles string
---@param height integer
---@param legend vagary.tiles.Legend
---@param plan? string its rooms, as the core writes them
---@return vagary.map
function map.new(tiles, height, legend, plan)
  local self = { _tiles = tiles, width = #tiles // height, height = height, legend = legend }
  self._plan = plan
  if legend._stacks then
    local usual = {}
    self._cells = tiles:gsub(".", function(tile)
      usual[tile] = usual[tile] or legend:_cell(legend._names[tile:byte()])
      return usual[tile]
    end)
  end
  return setmetatable(self, Map)
end

--- A map of a legend that has stacks.
---@param cells string
---@param height integer
---@param legend vagary.tiles.Legend
---@return vagary.map
function map.of_cells(cells, height, legend)
  local tiles = patterns.tiles(cells, legend:_kinds_of_cells())
  local self = { _tiles = tiles, _cells = cells, width = #tiles // height, height = height }
  self.legend = legend
  return setmetatable(self, Map)
end

--- Catches `map.regions()` written for `map:regions()`.
---@param self any
---@return vagary.map
local function checked(self)
  local class = getmetatable(self)
  if class == Map or type(class) == "table" and class.__name == "vagary.level" then
    return self
  end
  return check.value(self, "self", "vagary.map|vagary.level")
end

--- A map like this one, with other tiles.
---@param tiles string
---@param height integer
---@return vagary.map
function Map:_with(tiles, height)
  return map.new(tiles, height, self.legend)
end

--- The code at a place.
---@param x any
---@param y any
---@return integer
function Map:_code(x, y)
  return self._tiles:byte(selecting.place(self, x, y))
end

--- The tiles of the columns from `first` to `last`.
---@param first integer
---@param last integer
---@return string
function Map:_columns(first, last)
  return self._tiles:sub((first - 1) * self.height + 1, last * self.height)
end

--- A copy whose columns from `x` on are overwritten by `tiles`.
---@param x integer
---@param tiles string
---@return vagary.map
function Map:_splice(x, tiles)
  local before = (x - 1) * self.height
  local joined = self._tiles:sub(1, before) .. tiles .. self._tiles:sub(before + #tiles + 1)
  return self:_with(joined, self.height)
end

--- The rows, each an array of the values of its tiles.
---@generic T
---@param values T[] one for each code
---@return T[][]
function Map:_rows(values)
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

--- A reflection or a turn. Bit 0 of `view` mirrors x, bit 1 mirrors y, and bit 2 exchanges them.
---@param view integer
---@return vagary.map
function Map:_view(view)
  local columns, is_exchanged = {}, view & 4 ~= 0
  local rows = is_exchanged and self:_rows(selecting.bytes)
  local count = is_exchanged and self.height or self.width
  for x = 1, count do
    local column = rows and table.concat(rows[x]) or self:_columns(x, x)
    columns[view & 1 ~= 0 and count + 1 - x or x] = view & 2 ~= 0 and column:reverse() or column
  end
  return self:_with(table.concat(columns), #columns[1])
end

--- The name of the kind at a place.
---@param x integer
---@param y integer
---@return string
function Map:get(x, y)
  return checked(self).legend._kinds[self:_code(x, y)]
end

--- A map like another, of cells if that has any, and otherwise of tiles.
---@param self vagary.map
---@param bytes string
---@param height integer
---@return vagary.map
local function alike(self, bytes, height)
  return self._cells and map.of_cells(bytes, height, self.legend) or self:_with(bytes, height)
end

--- A copy with a rectangle of one kind. What lies off the map is left out.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@param kind string for a level, a symbol
---@return vagary.map
function Map:fill(x, y, width, height, kind)
  local box = rectangles.clipped(checked(self), x, y, width, height)
  local copy = alike(self, rectangles.filled(self, box, kind), self.height)
  copy._plan = self._plan
    and room_lists.after_edit(self, rectangles.cut(self, box), self.legend:_tile(kind))
  return copy
end

--- A copy with one tile replaced.
---@param x integer
---@param y integer
---@param kind string for a level, a symbol
---@return vagary.map
function Map:with(x, y, kind)
  return Map.fill(self, x, y, 1, 1, kind)
end

--- A copy of a rectangle, as far as it lies on the map, with the rooms that are wholly in it.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@return vagary.map
function Map:part(x, y, width, height)
  local box = rectangles.clipped(checked(self), x, y, width, height)
  local copy = alike(self, rectangles.cut(self, box), box.height)
  local part = { x = x, y = y, width = box.width, height = box.height }
  copy._plan = room_lists.pack(room_lists.unpack(self._plan), part)
  return copy
end

--- How many tiles are of a kind, or of any of several.
---@param kinds string|string[]
---@return integer
function Map:count(kinds)
  return core.count(checked(self)._tiles, self.height, selecting.kinds(self.legend, kinds).marked)
end

--- The places of the tiles of a kind, or of any of several, in reading order.
---@param kinds string|string[]
---@return vagary.tiles.Point[]
function Map:find(kinds)
  return core.find(checked(self)._tiles, self.height, selecting.kinds(self.legend, kinds).marked)
end

--- The fewest steps from one end to the other, or nil if there is no way. No way begins or ends on
--- a solid tile.
---@param from vagary.tiles.End
---@param to vagary.tiles.End
---@param walk? vagary.tiles.Walk
---@return integer?
function Map:distance(from, to, walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:distance")
  from, to = selecting.end_of(self, from, "from"), selecting.end_of(self, to, "to")
  return core.distance(self._tiles, self.height, solid, neighbours, from, to)
end

--- A shortest path with both its ends, or nil if there is no way. It is traced back from `to`, each
--- time to the first nearer neighbour in the order left, right, up, down.
---@param from vagary.tiles.End
---@param to vagary.tiles.End
---@param walk? vagary.tiles.Walk
---@return vagary.tiles.Point[]?
function Map:path(from, to, walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:path")
  from, to = selecting.end_of(self, from, "from"), selecting.end_of(self, to, "to")
  return core.path(self._tiles, self.height, solid, neighbours, from, to)
end

--- The fewest steps to every tile, as `field[y][x]`. It is false where there is no way.
---@param from vagary.tiles.End
---@param walk? vagary.tiles.Walk
---@return (integer|false)[][] field
function Map:distances(from, walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:distances")
  from = selecting.end_of(self, from, "from")
  return core.distances(self._tiles, self.height, solid, neighbours, from)
end

--- The number of connected areas that are not solid.
---@param walk? vagary.tiles.Walk
---@return integer
function Map:regions(walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:regions")
  return core.regions(self._tiles, self.height, solid, neighbours)
end

---@class vagary.tiles.LongestWalk: vagary.tiles.Walk
---@field quick? boolean sweep each area only twice: from its first tile in reading order, and from
--- the farthest from that. Where there are loops, this can fall short

--- The steps between the two connected tiles that are farthest apart; 0 if none is open.
---@param walk? vagary.tiles.LongestWalk
---@return integer
function Map:longest_path(walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:longest_path", "quick")
  return core.longest_path(self._tiles, self.height, solid, neighbours, walk and walk.quick)
end

--- The open tiles that have exactly one open neighbour, in reading order.
---@param walk? vagary.tiles.Walk
---@return vagary.tiles.Point[]
function Map:dead_ends(walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:dead_ends")
  return core.dead_ends(self._tiles, self.height, solid, neighbours, true)
end

--- The open tiles that would each split an area if they were solid, in reading order.
---@param walk? vagary.tiles.Walk
---@return vagary.tiles.Point[]
function Map:chokepoints(walk)
  local solid, neighbours = selecting.walk(checked(self).legend, walk, "map:chokepoints")
  return core.chokepoints(self._tiles, self.height, solid, neighbours, true)
end

--- Whether no solid tile lies on the straight line between the centres of two others. A line that
--- runs exactly through a corner is stopped only if both tiles beside it are solid.
---@param from vagary.tiles.End
---@param to vagary.tiles.End
---@param walk? vagary.tiles.Walk `blocked` and `open` say what stops the eye
---@return boolean
function Map:sees(from, to, walk)
  local opaque = selecting.walk(checked(self).legend, walk, "map:sees")
  from, to = selecting.end_of(self, from, "from"), selecting.end_of(self, to, "to")
  return core.sees(self._tiles, self.height, opaque, from, to)
end

--- The tiles in the codes of another legend, with 0 for a symbol that it lacks.
---@param legend vagary.tiles.Legend|vagary.legend
---@return string
function Map:_tiles_in(legend)
  if legend == self.legend then
    return self._tiles
  end
  local theirs = {}
  for code, symbol in ipairs(self.legend.symbols) do
    theirs[string.char(code)] = string.char(legend._codes[symbol] or 0)
  end
  return (self._tiles:gsub(".", theirs))
end

--- The cells in the codes of another legend's stacks, with 0 for a stack that it lacks.
---@param legend vagary.tiles.Legend
---@return string
function Map:_cells_in(legend)
  if legend._stacks == self.legend._stacks then
    return self._cells
  end
  return (self._cells:gsub("..", legend._stacks:_cells_for(self.legend._stacks)))
end

--- The number of tiles whose symbols differ from those of another map of the same size. In a Tiled
--- map's art, their stacks are compared.
---@param other vagary.map
---@return integer
function Map:mismatch(other)
  if getmetatable(other) ~= getmetatable(checked(self)) then
    check.value(other, "other", getmetatable(self).__name)
  end
  if other.width ~= self.width or other.height ~= self.height then
    local noun = getmetatable(self).__name:match("%a+$")
    local sizes = "other: expected a %s of %d x %d, got one of %d x %d"
    errors.raise(sizes, noun, self.width, self.height, other.width, other.height)
  end
  if self._cells and other._cells then
    return core.mismatch(self._cells, other:_cells_in(self.legend), true)
  end
  return core.mismatch(self._tiles, other:_tiles_in(self.legend))
end

--- The share of tiles whose symbols differ from those of another map of the same size.
---@param other vagary.map
---@return number
function Map:difference(other)
  return Map.mismatch(self, other) / #self._tiles
end

--- Its rooms, with those of a `plan` first and in its order. Only a map that the layout "rooms"
--- made has any. They outlast an edit and a Tiled file, but not a text.
---@return vagary.tiles.Room[]
function Map:rooms()
  return room_lists.shown(checked(self))
end

--- The room that a tile is in, or nil for one in a corridor or in the rock.
---@param at vagary.tiles.End of several tiles, the first in reading order counts
---@return vagary.tiles.Room? room
---@return integer? place in `map:rooms()`
function Map:room_at(at)
  return room_lists.at(checked(self), at)
end

--- A picture, of 8 pixels a tile unless it is scaled or has a tileset.
---@param options? vagary.tiles.DrawOptions
---@return vagary.image
function Map:draw(options)
  return drawing.picture(check.value(self, "draw: map", "vagary.map"), options)
end

---@return vagary.output.Scene
function Map:__scene()
  return tables.merge(drawing.scene(self), { rooms = self._plan and room_lists.of(self) })
end

local FORMATS = {
  name = "map:save",
  formats.text,
  formats.picture(drawing.picture_rules),
  tiled_writer.formats(drawing.tiled_rules),
}

--- Writes the map in the format that the path's ending names: a picture for ".png", a Tiled map
--- with its tileset for ".tmx" or ".tmj", and otherwise text. An ending that names another format
--- is an error.
---@param path string
---@param options? vagary.tiles.DrawOptions none for text
---@return vagary.map self
function Map:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.map"), path, options)
end

---@return string
function Map:__tostring()
  local lines = tables.map(self:_rows(self.legend.symbols), function(row)
    return table.concat(row)
  end)
  return table.concat(lines, "\n") .. "\n"
end

---@return table
function Map:__plain()
  local form, legend = plain.lines(self), self.legend
  form.kinds, form.solid, form.pieces = legend.kinds, legend.solid, self:find(legend._pieces)
  for _, piece in ipairs(form.pieces) do
    piece.kind = self:get(piece.x, piece.y)
  end
  form.rooms = self._plan and room_lists.of(self)
  return form
end

---@param a any
---@param b any
---@return boolean
function Map.__eq(a, b)
  if getmetatable(a) ~= getmetatable(b) then
    return false
  elseif a._cells and b._cells then
    return a.height == b.height and a._cells == b:_cells_in(a.legend)
  end
  return a.height == b.height and a.scroll == b.scroll and a._tiles == b:_tiles_in(a.legend)
end

---@return table
function Map:__pack()
  local fields = { tiles = self._tiles, height = self.height, legend = self.legend }
  fields.plan, fields.cells = self._plan, self._cells
  return fields
end

--- Raises an error unless stored fields have whole columns of their legend's codes.
---@param fields { tiles: string, height: integer, legend: vagary.tiles.Legend|vagary.legend }
---@param where string
function map.check_stored(fields, where)
  local tiles = fields.tiles
  local is_whole = #tiles > 0 and #tiles <= map.max_area and #tiles % fields.height == 0
  local known = selecting.code_table(fields.legend, function()
    return 1
  end)
  if not is_whole or core.count(tiles, fields.height, known) < #tiles then
    errors.raise("%s: not valid", where)
  end
end

---@param value any
---@return vagary.map
function Map.__unpack(value)
  local fields = check.options(value, "stored map", {
    tiles = { "string", required = true },
    height = { "integer", min = 1, required = true },
    legend = { "vagary.tiles.legend", required = true },
    plan = { "string" },
    cells = { "string" },
  })
  map.check_stored(fields, "stored map")
  if #(fields.plan or "") % room_lists.size ~= 0 then
    errors.raise("stored map: not valid")
  end
  if not fields.cells then
    return map.new(fields.tiles, fields.height, fields.legend, fields.plan)
  end
  local made = map.of_cells(fields.cells, fields.height, fields.legend)
  return made._tiles == fields.tiles and made or errors.raise("stored map: not valid")
end

return map
