-- The features, metrics and network input of a domain of tiles.
local core = require "vagary.core.map"
local errors = require "vagary.util.errors"
local level = require "vagary.core.level"
local map_type = require "vagary.domains.tiles.map"
local numbers = require "vagary.util.numbers"
local patterns = require "vagary.core.patterns"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"

local measures = {}

-- The outline of a map has about this many blocks.
local BLOCKS = 48

-- In the features of rooms and caves, a piece that crosses the map counts as much as this many
-- blocks that change from wall to floor, squared.
local WEIGHT_OF_PIECES = 1.5

---@param map vagary.map
---@return integer
local function open_tiles(map)
  return #map._tiles - core.count(map._tiles, map.height, map.legend._solids)
end

--- A metric that is a count from the core, as a share of the open tiles.
---@param count function
---@return fun(map: vagary.map): number
local function share_of_open(count)
  return function(map)
    local found = count(map._tiles, map.height, map.legend._solids, map.legend.neighbours)
    return found / math.max(open_tiles(map), 1)
  end
end

--- Functions that measure a map, each from 0 to 1.
---@class vagary.tiles.Metrics
---@field openness fun(map: vagary.map): number the share of tiles that are not solid
---@field dead_ends fun(map: vagary.map): number the share of open tiles that are dead ends
---@field chokepoints fun(map: vagary.map): number the share of open tiles that are chokepoints
---@field longest_path fun(map: vagary.map): number its steps, over the number of open tiles
---@field symmetry fun(map: vagary.map): number the share of tiles that match under the mirror, the
--- flip or the half turn that fits best
measures.metrics = {
  dead_ends = share_of_open(core.dead_ends),
  chokepoints = share_of_open(core.chokepoints),
  longest_path = share_of_open(core.longest_path),
  openness = function(map)
    return open_tiles(map) / #map._tiles
  end,
  symmetry = function(map)
    local fewest = #map._tiles
    for view = 1, 3 do
      fewest = math.min(fewest, core.mismatch(map._tiles, map:_view(view)._tiles))
    end
    return 1 - fewest / #map._tiles
  end,
}

--- The features of a domain, and the distance between them. Free tiles and examples are compared
--- tile by tile. Rooms and caves are compared by their outline, as the eye does: the solid share of
--- each block, and where the kinds of piece are.
---@param settings vagary.tiles.Settings
---@param barriers string a code table
---@param extra? fun(map: vagary.map): number[] the layout's own
---@return fun(map: vagary.map): vagary.vector
---@return string distance
function measures.features(settings, barriers, extra)
  local width, height, legend = settings.width, settings.height, settings.legend
  if not settings.is_dug then
    local planes = math.max(math.ceil(math.log(#legend.symbols, 2)), 1)
    if legend._stacks then
      -- A feature has 8 bits, so one pair of stacks in 255 counts as the same.
      local bytes = "\0"
        .. table.concat(tables.map(legend._stacks.keys, function(_, code)
          return selecting.bytes[code % 255 + 1]
        end))
      return function(map)
        return core.codes(patterns.tiles(map._cells, bytes), height, 8)
      end,
        "hamming"
    end
    return function(map)
      return core.codes(map._tiles, height, planes)
    end, "hamming"
  end
  local side = math.sqrt(width * height / BLOCKS)
  local across = math.max(math.min(math.floor(width / side + 0.5), width), 1)
  local down = math.max(math.min(math.floor(height / side + 0.5), height), 1)
  local counted = tables.filter(legend._pieces, function(name)
    return settings.counts[name]
  end)
  local pieces = selecting.kinds(legend, counted).codes
  local weight = WEIGHT_OF_PIECES * math.sqrt(4 / math.max(#pieces, 4))
  return function(map)
    return core.outline(
      map._tiles,
      height,
      barriers,
      across,
      down,
      pieces,
      weight,
      extra and extra(map)
    )
  end,
    "euclidean"
end

--- What a network sees: for each tile, a column at a time, a bit for each kind. With it comes the
--- way to draw such numbers, as the map of each tile's greatest.
---@param settings vagary.tiles.Settings
---@return fun(map: vagary.map): vagary.vector
---@return fun(numbers: number[]|vagary.vector): vagary.image
function measures.input(settings)
  local width, height, legend = settings.width, settings.height, settings.legend
  local channels = math.max(#legend.symbols, 2)
  local channel_of = selecting.code_table(legend, function(code)
    return code - 1
  end)
  local code_of = {}
  for channel = 0, channels - 1 do
    code_of[string.char(channel)] = string.char(math.min(channel + 1, #legend.symbols))
  end
  local function input(map)
    return level.windows(map._tiles, height, channel_of, channels, width, 1)[1]
  end
  local function draw_input(given)
    local values, length = numbers.array(given, "draw_input: numbers"), width * height * channels
    if #values ~= length then
      errors.raise("draw_input: numbers: expected %d numbers, got %d", length, #values)
    end
    local tiles = level.decode(tables.copy(values), channels):gsub(".", code_of)
    return map_type.new(tiles, height, legend):draw()
  end
  return input, draw_input
end

return measures
