-- The layout "examples": every small square of a map is one that the examples have. A mutation
-- weaves a patch anew, so the search can keep the rest of a map while it meets global constraints.
local core = require "vagary.core.patterns"
local errors = require "vagary.util.errors"
local range = require("vagary.domains.tiles.rules").range
local tables = require "vagary.util.tables"

local MOST_KINDS, MOST_PATTERNS = 63, 1 << 15

-- How often weaving is tried, for a whole map and for a patch.
-- A large map gets fewer tries, so that they cover no more than MOST_TILES.
local TRIES_FOR_MAP, TRIES_FOR_PATCH, MOST_TILES = 20, 4, 1 << 18

-- The share of mutations that only move a piece.
local MOVING = 0.2

--- Counts the squares of a map, with the code 0 in its margin.
---@param counts table<string, integer> by the codes of a square, a column at a time
---@param map vagary.map
---@param side integer
---@param margin integer
local function count_squares(counts, map, side, margin)
  local pad, columns = ("\0"):rep(margin), {}
  for x = 1 - margin, map.width + margin do
    local is_on = x >= 1 and x <= map.width
    columns[#columns + 1] = pad .. (is_on and map:_columns(x, x) or pad:rep(map.height)) .. pad
  end
  local parts = {}
  for x = 1, #columns - side + 1 do
    for y = 1, #columns[1] - side + 1 do
      for i = 1, side do
        parts[i] = columns[x + i - 1]:sub(y, y + side - 1)
      end
      local square = table.concat(parts)
      counts[square] = (counts[square] or 0) + 1
    end
  end
end

--- Raises an error if a map must have a kind that no example has.
---@param settings vagary.tiles.Settings
local function check_counts(settings)
  for _, name in ipairs(tables.keys(settings.counts)) do
    local shown = 0
    for _, example in ipairs(settings.examples) do
      shown = shown + example:count(name)
    end
    if shown == 0 and range(settings.counts[name], name) > 0 then
      errors.raise("tiles: counts.%s: no example has that kind, so no map can", name)
    end
  end
end

--- The core's patterns. A symmetry needs those of the examples' mirror images too.
---@param settings vagary.tiles.Settings
---@param side integer
---@return userdata
local function patterns_of(settings, side)
  local has_edges = settings.edges or settings.edges == nil and not settings.border
  local margin, counts = has_edges and 1 or 0, {}
  local views = settings.turned and tables.upto(7) or settings.views
  for _, example in ipairs(settings.examples) do
    for _, view in ipairs { 0, table.unpack(views) } do
      count_squares(counts, example:_view(view), side, margin)
    end
  end
  local squares, kinds = tables.keys(counts), #settings.legend.symbols
  if #squares == 0 or math.min(settings.width, settings.height) + 2 * margin < side then
    errors.raise("tiles: pattern: %d is too large for the examples or the map", side)
  elseif #squares > MOST_PATTERNS then
    local problem = "tiles: the examples have %d patterns, and the limit is %d; lower `pattern`"
    errors.raise(problem, #squares, MOST_PATTERNS)
  elseif kinds > MOST_KINDS then
    errors.raise('tiles: the layout "examples" takes up to %d kinds, got %d', MOST_KINDS, kinds)
  end
  local weights = tables.map(squares, function(square)
    return ("f"):pack(counts[square])
  end)
  return core.new(side, kinds, margin, table.concat(squares), table.concat(weights))
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@return vagary.tiles.Layout
return function(settings, rules)
  local side = settings.pattern or 3
  local patterns = patterns_of(settings, side)
  check_counts(settings)
  local longest = math.max(settings.width, settings.height)

  -- The tiles with a patch of up to `most` a side woven anew, if that can be done.
  local function patched(tiles, rng, most, hint)
    for _ = 1, TRIES_FOR_PATCH do
      local woven = core.weave(rules, tiles, rng, patterns, side, math.max(most, side), hint)
      if woven and woven ~= tiles then
        return core.settle(rules, woven, rng, patterns)
      end
    end
    return tiles
  end

  local tries = math.min(TRIES_FOR_MAP, math.ceil(MOST_TILES / (settings.width * settings.height)))
  local layout = { constraints = {} }
  function layout.random(rng)
    for _ = 1, tries do
      local woven = core.weave(rules, nil, rng, patterns, 1, 1)
      if woven then
        return core.settle(rules, woven, rng, patterns)
      end
    end
    local advice = "pin fewer tiles, lower `pattern`, give more examples, or try `edges = false`"
    local problem = "tiles: the examples' patterns make no map of %d x %d; %s"
    errors.raise(problem, settings.width, settings.height, advice)
  end
  function layout.mutate(parent, rng)
    local moved = rng:uniform() < MOVING and core.settle(rules, parent._tiles, rng, patterns, true)
    if moved and moved ~= parent._tiles then
      return moved
    end
    return patched(parent._tiles, rng, math.min(longest, rng:uniform() < 0.1 and 16 or 8))
  end
  function layout.crossover(one, other, rng)
    return patched(one._tiles, rng, math.min(longest, 16), other._tiles)
  end
  function layout.constraints.patterns(map)
    return core.strangers(rules, map._tiles, patterns)
  end
  return layout
end
