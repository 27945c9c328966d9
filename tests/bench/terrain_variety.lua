--- How much the candidates of the terrain page differ, and how well they fit, when a sketch is
--- refined three times:
---   build/vagary run tests/bench/terrain_variety.lua
local sketch = require "vagary.domains.terrain.sketch"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local work = require "vagary.command.serve.work"

local SKETCHES = { "010111010", "110100001", "111101111", "000111???", "100110111", "101000101" }
local SEEDS = { 11, 12 }

--- The mean difference between the heights of two candidates, and the share of their tiles that
--- differ.
---@param a table a candidate, with its `heights`
---@param b table
---@return number
---@return number
local function apart(a, b)
  local first, second, sum, tiles = a.heights, b.heights, 0, 0
  for i = 1, #first do
    sum = sum + math.abs(first[i] - second[i])
    tiles = tiles + (a.map._symbols:byte(i) == b.map._symbols:byte(i) and 0 or 1)
  end
  return sum / #first, tiles / #first
end

--- The columns of the table, for one step.
---@param candidates vagary.terrain.Candidate[]
---@return number[]
local function measure(candidates)
  local heights, tiles, missed, inside = {}, {}, 0, 0
  for i, a in ipairs(candidates) do
    local side = a.map.width
    a.heights = a:finish(side):heights()
    for j = 1, i - 1 do
      heights[#heights + 1], tiles[#tiles + 1] = apart(a, candidates[j])
    end
    for at = 0, side * side - 1 do
      local x, y = at % side, at // side
      local wanted = a.sketch:get(x // 3 + 1, y // 3 + 1)
      local is_kept = not wanted or a.map:get(x + 1, y + 1) // 2 == wanted
      inside = inside + (is_kept and 1 or 0) / side ^ 2
    end
    missed = missed + a.missed / a.sketch.painted
  end
  return {
    vagary.stats.mean(heights),
    math.min(table.unpack(heights)),
    100 * vagary.stats.mean(tiles),
    100 * math.min(table.unpack(tiles)),
    100 * (1 - missed / #candidates),
    100 * inside / #candidates,
  }
end

local rows = { {}, {}, {} }
for number, symbols in ipairs(SKETCHES) do
  for _, seed in ipairs(SEEDS) do
    local piece, wanted, from = work.new(seed), sketch.of(symbols), nil
    for step, found in ipairs(rows) do
      piece:generate(from and "refine" or "sketch", wanted, from)
      found[#found + 1] = measure(piece:candidates(step))
      from = { step = step, candidate = (number + seed + 3 * step) % 8 + 1 }
      wanted = piece:candidate(from).map
    end
  end
end

local ROW = "| %d | %.3f (%.3f) | %.0f%% (%.0f%%) | %.1f%% | %.0f%% |"
print("| Refinement | Difference in height | Tiles that differ | Middles in zone | All in zone |")
print("|---|---|---|---|---|")
for step, found in ipairs(rows) do
  local means = tables.map(tables.upto(6), function(column)
    return vagary.stats.mean(tables.pluck(found, column))
  end)
  print(ROW:format(step, table.unpack(means)))
end
