local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"
local symbols = require "vagary.distance.symbols"
local symbols_core = require "vagary.core.symbols"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

--- Distances to pass as `distance`, or to call as `d(a, b)`. All but `cosine` take maps, levels,
--- sketches, grids, texts, arrays and arrays of rows, or else the pixels of what can be drawn.
local distances = {}

--- The distance between every two points, as `d[i][j]`, for up to 16,384 points. A distance
--- function need not be symmetric: it is called both ways. `vagary.distances(...)` is the same.
---@param points any[] arrays of numbers, or whatever the distance takes
---@param options? { distance: vagary.Distance } "euclidean" unless given
---@return number[][]
function distances.new(points, options)
  options = check.options(options, "vagary.distances", { distance = pairwise.rule })
  return core.distances(items.for_core(points, options, "vagary.distances", true))
end

-- Content of these classes never changes, so what is worked out from it can be kept.
local IS_FIXED = {}
for name in ("map level sketch hull sprite ship heightmap"):gmatch("%a+") do
  IS_FIXED["vagary." .. name] = true
end

--- A function that prepares an item for a distance, and does so only once if it cannot change.
---@param prepare fun(content: any): table
---@return fun(item: any): table
local function remembering(prepare)
  local known = setmetatable({}, { __mode = "k" })
  return function(item)
    local prepared = known[item]
    if not prepared then
      local content = items.content(item)
      prepared = known[content] or prepare(content)
      if IS_FIXED[symbols.class_of(content)] then
        known[content] = prepared
      end
    end
    return prepared
  end
end

--- A distance from a function of the core that takes two rectangles of symbols.
---@param measure fun(a: string, a_height: integer, b: string, b_height: integer): number
---@param name string
---@return fun(a: any, b: any): number
local function over_symbols(measure, name)
  local prepared = remembering(function(content)
    return { symbols.of(content, name) }
  end)
  return function(a, b)
    a, b = prepared(a), prepared(b)
    return measure(a[1], a[2], b[1], b[2])
  end
end

---@param a any
---@param b any
---@return number
local function cosine(a, b)
  local pair = items.space({ a, b }, { distance = cosine }, "distances.cosine")
  return core.diversity(pair.points, "cosine")
end
items.names[cosine] = "cosine"

--- 1 less the cosine of the angle between two arrays of numbers: from 0 to 2, whatever their
--- lengths. An array of zeros is 1 from any other. Like a named distance, it compares the features.
---@return fun(a: number[]|vagary.vector, b: number[]|vagary.vector): number
function distances.cosine()
  return cosine
end

--- The fewest letters, items or columns of a map to insert, delete or replace, to turn one thing
--- into the other (Levenshtein 1966). Each may have up to 16,384.
---@return fun(a: any, b: any): integer
function distances.edit()
  return over_symbols(symbols_core.edits, "distances.edit")
end

local PATTERNS = { size = { "integer", default = 2, min = 1, max = 16 } }

--- How unlike two things are in their blocks of `size` x `size` tiles, wherever those lie: from 0
--- to 1, where they share none. It is the tile-pattern divergence of Lucas and Volz (2019), with
--- the Jensen-Shannon distance in place of Kullback-Leibler, so it is symmetric and needs no
--- smoothing. In a text or an array, a pattern is a run of `size`.
---@param options? { size?: integer } up to 16; 2
---@return fun(a: any, b: any): number
function distances.patterns(options)
  local size = check.options(options, "distances.patterns", PATTERNS).size
  local prepared = remembering(function(content)
    local cells, height = symbols.of(content, "distances.patterns")
    return { symbols_core.patterns(cells, height, size) }
  end)
  return function(a, b)
    return symbols_core.pattern_distance(prepared(a)[1], prepared(b)[1])
  end
end

--- How little one thing helps to compress the other, from 0 to about 1: the normalised compression
--- distance (Cilibrasi and Vitányi 2005), under deflate. Each may have up to 32,000 tiles or
--- letters, or 8,000 pixels.
---@return fun(a: any, b: any): number
function distances.compression()
  return over_symbols(symbols_core.compression, "distances.compression")
end

-- Each symmetry as a view: bit 0 mirrors x, bit 1 mirrors y, and bit 2 exchanges them.
local VIEWS = { mirror = { 1 }, flip = { 2 }, turn = { 3, 5, 6 } }

local SYMMETRIES = { "table", each = { "string", choices = tables.keys(VIEWS) } }

--- The views that some symmetries give, alone and together, starting with the thing as it is.
---@param names string[]
---@return integer[]
local function views_of(names)
  local different = tables.distinct(names)
  if #different < 2 then
    return tables.join { { 0 }, VIEWS[different[1]] }
  end
  local turns = #tables.distinct(tables.join { different, { "turn" } }) == #different
  return turns and { 0, 1, 2, 3, 4, 5, 6, 7 } or { 0, 1, 2, 3 }
end

local UP_TO = "distances.up_to"

local INNER = { "string|function", choices = { "looks", "hamming" } }

--- What a distance needs of one view, and how it then compares two.
---@param distance "looks"|"hamming"|function
---@return fun(seen: any): any
---@return fun(a: any, b: any): number
local function halves_of(distance)
  if distance == "looks" then
    return function(seen)
      return items.looks(seen, UP_TO)
    end, vector.methods.distance
  elseif distance == "hamming" then
    return function(seen)
      return { symbols.of(seen, UP_TO) }
    end, function(a, b)
      return symbols_core.hamming(a[1], a[2], b[1], b[2])
    end
  end
  return items.content,
    function(a, b)
      return pairwise.checked(distance(a, b), UP_TO .. ": the result of distance")
    end
end

--- The least distance from one thing to any reflection or turn of the other, so that a map equals
--- its mirror image. The symmetries combine: "mirror" and "flip" give the half turn too. Of two
--- oblongs of one size, neither is turned on its side. What is no map, grid or array of rows
--- reaches the distance as its picture.
---@param distance "looks"|"hamming"|fun(a: any, b: any): number "hamming" compares the tiles
---@param symmetries ("mirror"|"flip"|"turn")[] left for right; top for bottom; quarter turns
---@return fun(a: any, b: any): number
function distances.up_to(distance, symmetries)
  check.value(distance, UP_TO .. ": distance", INNER)
  check.value(symmetries, UP_TO .. ": symmetries", SYMMETRIES)
  if #symmetries == 0 then
    errors.expected(UP_TO .. ": symmetries", 'an array such as { "mirror" }', symmetries)
  end
  local views, prepare, measure = views_of(symmetries), halves_of(distance)
  local prepared = remembering(function(content)
    return tables.map(views, function(view)
      local seen, height = symbols.view(content, view, UP_TO)
      return { point = prepare(seen), height = height }
    end)
  end)
  return function(a, b)
    local one, others = prepared(a)[1], prepared(b)
    local is_any_as_high, least = false, math.huge
    for _, other in ipairs(others) do
      is_any_as_high = is_any_as_high or other.height == one.height
    end
    for _, other in ipairs(others) do
      if other.height == one.height or not is_any_as_high then
        least = math.min(least, measure(one.point, other.point))
      end
    end
    return least
  end
end

return classes.callable(distances)
