-- Counts the patterns of some examples, and hands them to the core.
local core = require "vagary.core.patterns"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local MOST_CODES_IN_PAIRS, MOST_CODES_IN_SQUARES, MOST_SQUARES = (1 << 14) - 1, 1023, 1 << 15

local SEVERAL = 4

-- The cell that lies outside a map.
local OUTSIDE = "\0\0"

local LEFT, RIGHT, UP, DOWN = ("I2"):pack(0), ("I2"):pack(1), ("I2"):pack(2), ("I2"):pack(3)

--- The columns of a map's cells, with a margin round them. With a `wrap`, they instead go on for so
--- many cells as if the map were repeated.
---@param map vagary.map
---@param margin integer
---@param wrap integer
---@return string[]
local function columns_of(map, margin, wrap)
  local cells, size, pad = map._cells or core.cells(map._tiles), 2 * map.height, OUTSIDE:rep(margin)
  local columns = {}
  for x = -margin, map.width + margin + wrap - 1 do
    local start = x % map.width * size
    local is_on = x >= 0 and x < map.width + wrap
    local column = is_on and cells:sub(start + 1, start + size) or OUTSIDE:rep(map.height)
    columns[#columns + 1] = pad .. column:rep(wrap + 1):sub(1, size + 2 * wrap) .. pad
  end
  return columns
end

---@param counts table<string, integer> by the cells of a square, a column at a time
---@param columns string[]
---@param side integer
local function count_squares(counts, columns, side)
  local parts = {}
  for x = 1, #columns - side + 1 do
    for y = 1, #columns[1] - 2 * side + 1, 2 do
      for i = 1, side do
        parts[i] = columns[x + i - 1]:sub(y, y + 2 * side - 1)
      end
      local square = table.concat(parts)
      counts[square] = (counts[square] or 0) + 1
    end
  end
end

---@param counts table<string, integer> by a way, a cell, and the cell that lies that way
---@param columns string[]
local function count_pairs(counts, columns)
  local function note(cell, way, other, back)
    if #other == 2 then
      counts[way .. cell .. other] = (counts[way .. cell .. other] or 0) + 1
      counts[back .. other .. cell] = (counts[back .. other .. cell] or 0) + 1
    end
  end
  for x, column in ipairs(columns) do
    for y = 1, #column, 2 do
      local cell = column:sub(y, y + 1)
      note(cell, RIGHT, (columns[x + 1] or ""):sub(y, y + 1), LEFT)
      note(cell, DOWN, column:sub(y + 2, y + 3), UP)
    end
  end
end

--- Whether a stack is bare ground: just one open tile, on the lowest layer that has any.
---@param stacks vagary.tiles.Stacks
---@return table<string, boolean> by cell; it is empty if all the tiles are on one layer
local function bare_ground(stacks)
  local is_bare, lowest, highest = {}, math.huge, 0
  for _, item in ipairs(tables.join(stacks.list)) do
    if item.number then
      lowest, highest = math.min(lowest, item.layer), math.max(highest, item.layer)
    end
  end
  for code, stack in ipairs(lowest < highest and stacks.list or {}) do
    is_bare[("I2"):pack(code)] = #stack == 1 and stack[1].layer == lowest and not stack[1].is_solid
  end
  return is_bare
end

--- Where an edge of the examples cuts through several sorts of bare ground, lets it cut through
--- any. Otherwise every map would have their lakes and roads at its edges, just as they lie there.
--- A tile with only one neighbour that way is part of something, which must stay whole.
---@param counts table<string, integer> of pairs
---@param stacks vagary.tiles.Stacks
local function open_edges(counts, stacks)
  local is_bare, at_edge, neighbours = bare_ground(stacks), {}, {}
  for pair in pairs(counts) do
    local way, start = pair:sub(1, 2), pair:sub(1, 4)
    if is_bare[pair:sub(3, 4)] then
      neighbours[start] = (neighbours[start] or 0) + 1
      at_edge[way] = (at_edge[way] or 0) + (pair:sub(5) == OUTSIDE and 1 or 0)
    end
  end
  for start, count in pairs(neighbours) do
    local way, cell = ("I2c2"):unpack(start)
    if count > 1 and at_edge[start:sub(1, 2)] >= SEVERAL and not counts[start .. OUTSIDE] then
      counts[start .. OUTSIDE], counts[("I2"):pack(way ~ 1) .. OUTSIDE .. cell] = 1, 1
    end
  end
end

--- The views in which the examples count. A symmetry needs their mirror images too.
---@param settings vagary.tiles.Settings
---@return integer[]
local function views_of(settings)
  local views = tables.join { { 0 }, settings.turned and tables.upto(7) or settings.views }
  for i = 1, settings.mirrored and #views or 0 do
    views[#views + 1] = views[i] ~ 1
  end
  return tables.distinct(views)
end

--- The core's patterns.
---@param settings vagary.tiles.Settings
---@param side integer
---@return userdata
return function(settings, side)
  local has_edges = settings.edges or settings.edges == nil and not settings.border
  local margin, counts = has_edges and 1 or 0, {}
  local count = side == 1 and count_pairs or count_squares
  for _, example in ipairs(settings.examples) do
    for _, view in ipairs(views_of(settings)) do
      local seen = view == 0 and example or example:_view(view)
      if has_edges or not settings.wrap then
        count(counts, columns_of(seen, margin, 0), side)
      end
      if settings.wrap then
        count(counts, columns_of(seen, 0, math.max(side - 1, 1)), side)
      end
    end
  end
  if side == 1 and settings.edges == nil and has_edges and settings.legend._stacks then
    open_edges(counts, settings.legend._stacks)
  end
  local listed, kinds = tables.keys(counts), settings.legend:_kinds_of_cells()
  if #listed == 0 or math.min(settings.width, settings.height) + 2 * margin < side then
    errors.raise("tiles: pattern: %d is too large for the examples or the map", side)
  elseif side > 1 and #listed > MOST_SQUARES then
    local problem = "tiles: the examples have %d patterns, and the limit is %d; lower `pattern`"
    errors.raise(problem, #listed, MOST_SQUARES)
  elseif #kinds - 1 > MOST_CODES_IN_PAIRS then
    local problem = "tiles: the examples have %d stacks of tiles, and the limit is %d"
    errors.raise(problem, #kinds - 1, MOST_CODES_IN_PAIRS)
  elseif side > 1 and #kinds - 1 > MOST_CODES_IN_SQUARES then
    local problem = "tiles: pattern: the examples have %d stacks of tiles, and over %d it must be 1"
    errors.raise(problem, #kinds - 1, MOST_CODES_IN_SQUARES)
  end
  local weights = tables.map(listed, function(pattern)
    return ("f"):pack(counts[pattern])
  end)
  return core.new(side, margin, kinds, table.concat(listed), table.concat(weights))
end
