-- How tiles become numbers and back: one channel for solid or not, or one for each type of tile.
local classes = require "vagary.util.classes"
local core = require "vagary.core.level"
local errors = require "vagary.util.errors"
local level = require "vagary.domains.levels.level"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"

local channels = {}

--- The encoding of one corpus. It reads any level: one that scrolls up is turned to scroll right,
--- one of another height is aligned at the bottom, and a strange symbol becomes one of its kind.
---@class (private) vagary.levels.Channels
---@field legend vagary.legend
---@field scroll string
---@field height integer
---@field symbols string[] the symbol that each channel decodes to, empty first
---@field count integer the numbers for each tile
local Channels = classes.new("vagary.level_channels")

--- The encoding for some levels.
---@param levels vagary.level[]
---@param kind "solid"|"tiles"
---@return vagary.levels.Channels
function channels.new(levels, kind)
  local legend, height = levels[1].legend, 0
  local symbols = { legend.empty, kind == "solid" and legend:_ground() or nil }
  for _, each in ipairs(levels) do
    height = math.max(height, each.scroll == "up" and each.width or each.height)
  end
  for _, symbol in ipairs(kind == "tiles" and legend.symbols or {}) do
    local users = tables.filter(levels, function(each)
      return each.legend.tags[symbol] and each._tiles:find(each.legend:_tile(symbol), 1, true)
    end)
    symbols[#symbols + 1] = symbol ~= legend.empty and #users > 0 and symbol or nil
  end
  symbols[2] = symbols[2] or legend:_ground()
  local self = { legend = legend, scroll = levels[1].scroll, height = height, symbols = symbols }
  self.count = kind == "solid" and 1 or #symbols
  return setmetatable(self, Channels)
end

--- The channel, from 0, for a symbol of a legend: its own, or else one of its kind, or else one
--- that is as solid.
---@param self vagary.levels.Channels
---@param legend vagary.legend
---@param symbol string
---@return integer
local function channel_for(self, legend, symbol)
  local kind, solid, best, best_rank = legend:kind(symbol), legend:solid(symbol), 0, 0
  for i, own in ipairs(self.symbols) do
    local own_kind = self.legend:kind(own)
    local rank = self.legend:solid(own) ~= solid and 0
      or own_kind == kind and (own == symbol and 4 or 3)
      or solid and (own_kind == "ground" and 2 or 1)
      or 0
    if rank > best_rank then
      best, best_rank = i - 1, rank
    end
  end
  return best
end

-- For each encoding, the channels of the last legend that it met.
local last_maps = setmetatable({}, { __mode = "k" })

--- The channel of each tile of a legend, for the core.
---@param self vagary.levels.Channels
---@param legend vagary.legend
---@return string
local function map_for(self, legend)
  if self.count == 1 then
    return legend._solids
  elseif not last_maps[self] or last_maps[self].legend ~= legend then
    local map = selecting.code_table(legend, function(code)
      return channel_for(self, legend, legend.symbols[code])
    end)
    last_maps[self] = { legend = legend, map = map }
  end
  return last_maps[self].map
end

--- A level as it is read: scrolling right, and of the encoding's height.
---@param source vagary.level
---@return vagary.level
function Channels:view(source)
  return source:_turned("right"):_aligned(self.height)
end

--- The windows of a level, each a column at a time from the top. There must be at least one.
---@param source vagary.level
---@param width integer
---@param stride integer
---@return vagary.vector[]
function Channels:windows(source, width, stride)
  local view = self:view(source)
  if view.width < width then
    local short = "%s is %d tiles long, too short for a window of %d"
    errors.raise(short, source.name or "the level", view.width, width)
  end
  local map = map_for(self, view.legend)
  return core.windows(view._tiles, view.height, map, self.count, width, stride)
end

-- For each encoding, the tile that each channel decodes to. Both are strings of one byte.
local tiles_by_channel = setmetatable({}, { __mode = "k" })

--- The likeliest level for the numbers of whole columns. It scrolls right.
---@param scores vagary.vector
---@return vagary.level
function Channels:level(scores)
  if not tiles_by_channel[self] then
    local tiles = {}
    for i, symbol in ipairs(self.symbols) do
      tiles[string.char(i - 1)] = self.legend:_tile(symbol)
    end
    tiles_by_channel[self] = tiles
  end
  local decoded = core.decode(scores, self.count):gsub(".", tiles_by_channel[self])
  return level.new(decoded, self.height, { legend = self.legend })
end

--- A level with only the symbols of the channels. It scrolls right.
---@param source vagary.level
---@return vagary.level
function Channels:simplified(source)
  local view, tiles = self:view(source), {}
  local map = map_for(self, view.legend)
  for code = 1, #view.legend.symbols do
    tiles[string.char(code)] = self.legend:_tile(self.symbols[map:byte(code + 1) + 1])
  end
  return level.new(view._tiles:gsub(".", tiles), self.height, { legend = self.legend })
end

return channels
