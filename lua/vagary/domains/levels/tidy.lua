-- Keeping things whole. Some tiles are parts: in the corpus, the left of a pipe never has empty
-- space on its right. A part that lacks such a neighbour is removed, and enemies come down to land.

local tidy = {}

--- For each symbol that is a part: for each side with a need, the symbols seen there.
---@alias vagary.levels.Needs table<string, table<integer, table<string, true>>>

local SIDES = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } }
local RIGHT, LEFT, BELOW = 1, 2, 3
local EDGE = "edge" -- the neighbour beyond the top or bottom

-- The most tiles that are passed to one call.
local RUN = 4096

-- A side is needed if it is bare for no more than this share of a symbol's tiles.
local TOLERANCE = 0.1

-- Only these kinds are parts. Others may lack a bare side in a small corpus merely by chance.
local PART_SIDES = {
  pipe = { true, true, true, true },
  cannon = { false, false, true, true },
  trunk = { false, false, true, true },
}

--- The symbol on one side of the tile at a place; nil beyond the left or right end.
---@param level vagary.level
---@param tiles integer[]
---@param at integer
---@param side integer
---@return string?
local function neighbour(level, tiles, at, side)
  local dx, dy = SIDES[side][1], SIDES[side][2]
  local y = (at - 1) % level.height + dy
  return (y < 0 or y >= level.height) and EDGE
    or level.legend.symbols[tiles[at + dx * level.height + dy]]
end

--- The tiles of a level as an array, and the places of those that are parts or enemies.
---@param level vagary.level
---@return integer[] tiles
---@return integer[] places
local function survey(level)
  local tiles, places, kinds = {}, {}, level.legend._kinds
  for at = 1, #level._tiles do
    local tile = level._tiles:byte(at)
    tiles[at] = tile
    if PART_SIDES[kinds[tile]] or kinds[tile] == "enemy" then
      places[#places + 1] = at
    end
  end
  return tiles, places
end

--- Counts, by symbol and side, the tiles of a level that are parts, and their bare neighbours.
---@param level vagary.level
---@param counts table<string, table<integer, { all: integer, bare: integer, seen: table }>>
local function count_neighbours(level, counts)
  local legend, tiles, places = level.legend, survey(level)
  for _, at in ipairs(places) do
    local symbol = legend.symbols[tiles[at]]
    counts[symbol] = counts[symbol] or {}
    for side, counted in ipairs(PART_SIDES[legend._kinds[tiles[at]]] or {}) do
      local other = counted and neighbour(level, tiles, at, side)
      if other then
        local count = counts[symbol][side] or { all = 0, bare = 0, seen = {} }
        local kind = other ~= EDGE and legend:kind(other)
        local bare = kind == "empty" or kind == "enemy" or kind == "coin"
        count.all, count.bare = count.all + 1, count.bare + (bare and 1 or 0)
        counts[symbol][side], count.seen[other] = count, not bare or nil
      end
    end
  end
end

--- What the parts in some levels need.
---@param levels vagary.level[]
---@return vagary.levels.Needs
function tidy.needs(levels)
  local counts, needs = {}, {}
  for _, level in ipairs(levels) do
    count_neighbours(level, counts)
  end
  for symbol, sides in pairs(counts) do
    for side, count in pairs(sides) do
      if count.bare <= TOLERANCE * count.all then
        needs[symbol] = needs[symbol] or {}
        needs[symbol][side] = count.seen
      end
    end
  end
  return needs
end

--- Whether a level can be cut after a column without parting anything.
---@param level vagary.level
---@param x integer
---@param needs vagary.levels.Needs
---@return boolean
function tidy.can_cut(level, x, needs)
  for at = (x - 1) * level.height + 1, x * level.height do
    local left = needs[level.legend.symbols[level._tiles:byte(at)]]
    local right = needs[level.legend.symbols[level._tiles:byte(at + level.height)]]
    if left and left[RIGHT] or right and right[LEFT] then
      return false
    end
  end
  return true
end

---@param level vagary.level
---@param tiles integer[]
---@param at integer
---@param needs vagary.levels.Needs
---@return boolean
local function is_broken(level, tiles, at, needs)
  for side, seen in pairs(needs[level.legend.symbols[tiles[at]]] or {}) do
    if not seen[neighbour(level, tiles, at, side) or false] then
      return true
    end
  end
  return false
end

--- Drops the enemy at a place until it stands. If it cannot, it is gone.
---@param level vagary.level
---@param tiles integer[]
---@param at integer
---@param empty integer
local function land(level, tiles, at, empty)
  local enemy = tiles[at]
  tiles[at] = empty
  while neighbour(level, tiles, at, BELOW) == level.legend.empty do
    at = at + 1
  end
  local below = neighbour(level, tiles, at, BELOW)
  if below ~= EDGE and level.legend:solid(below) then
    tiles[at] = enemy
  end
end

--- The tiles with broken parts removed and enemies landed, at the places that pass a test.
---@param level vagary.level
---@param needs vagary.levels.Needs
---@param test? fun(at: integer, tiles: integer[]): boolean
---@return integer[]
local function mended(level, needs, test)
  local tiles, places = survey(level)
  local empty = level.legend:_tile(level.legend.empty):byte()
  repeat
    local removed = false
    for _, at in ipairs(places) do
      if is_broken(level, tiles, at, needs) and (not test or test(at, tiles)) then
        tiles[at], removed = empty, true
      end
    end
  until not removed
  for i = #places, 1, -1 do
    local at = places[i]
    if level.legend._kinds[tiles[at]] == "enemy" and (not test or test(at, tiles)) then
      land(level, tiles, at, empty)
    end
  end
  return tiles
end

--- A level with its broken parts removed and its enemies standing. Given the level as it was before
--- an edit, only a tile with a neighbour that differs from then is touched.
---@param level vagary.level
---@param needs vagary.levels.Needs
---@param before? vagary.level
---@return vagary.level
function tidy.level(level, needs, before)
  local old = before and survey(before)
  local tiles = mended(level, needs, old and function(at, now)
    for side = 1, #SIDES do
      if neighbour(level, now, at, side) ~= neighbour(level, old, at, side) then
        return true
      end
    end
    return false
  end)
  local runs = {}
  for at = 1, #tiles, RUN do
    runs[#runs + 1] = string.char(table.unpack(tiles, at, math.min(at + RUN - 1, #tiles)))
  end
  return level:_splice(1, table.concat(runs))
end

return tidy
