-- The layout "examples": every small square of a map, or every pair of neighbours, is one that the
-- examples have. A mutation weaves a patch anew, so the search can keep the rest of a map while it
-- meets global constraints.
local canvas = require "vagary.core.canvas"
local core = require "vagary.core.patterns"
local errors = require "vagary.util.errors"
local learn = require "vagary.domains.tiles.layouts.learning"
local quilting = require "vagary.domains.tiles.layouts.quilting"
local range = require("vagary.domains.tiles.rules").range
local tables = require "vagary.util.tables"

-- How often weaving is tried, for a whole map and for a patch.
-- A large map gets fewer tries, three more than cover MOST_TILES.
local TRIES_FOR_MAP, TRIES_FOR_PATCH, MOST_TILES = 20, 4, 1 << 18

-- The default budget of `generate`, in all and for each result. Any woven picture is a good one.
local EVALUATIONS_FOR_PICTURES = { least = 256, each = 16 }

-- The share of mutations that only move a piece.
local MOVING = 0.2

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

--- The side of the patterns, unless one is given. With many stacks, pairs of them say enough, and
--- squares allow little but the example. With few, pairs allow noise.
---@param stacks? vagary.tiles.Stacks
---@return integer
local function usual_pattern(stacks)
  if not stacks or #stacks.list <= 6 then
    return 3
  end
  return #stacks.list <= 16 and 2 or 1
end

--- The operators for examples whose cells are just their kinds.
---@param settings vagary.tiles.Settings
---@param rules userdata
---@param patterns userdata
---@param woven fun(rng: vagary.rng): string
---@return vagary.tiles.Layout
local function weaving(settings, rules, patterns, woven)
  local side, longest = math.max(settings.pattern, 2), math.max(settings.width, settings.height)
  local kinds = settings.legend:_kinds_of_cells()
  local function settled(cells, rng)
    local tiles = canvas.impose(rules, core.tiles(cells, kinds), rng)
    return core.settle(rules, tiles, rng, patterns)
  end

  -- The tiles with a patch of up to `most` a side woven anew, if that can be done.
  local function patched(tiles, rng, most, hint)
    local cells = core.cells(canvas.impose(rules, tiles, rng))
    for _ = 1, TRIES_FOR_PATCH do
      local new = core.weave(rules, cells, rng, patterns, side, math.max(most, side), hint)
      if new and new ~= cells then
        return settled(new, rng)
      end
    end
    return tiles
  end

  local layout = { evaluations = settings.is_picture and EVALUATIONS_FOR_PICTURES or nil }
  function layout.random(rng)
    return settled(woven(rng), rng)
  end
  function layout.mutate(parent, rng)
    local moved = rng:uniform() < MOVING and core.settle(rules, parent._tiles, rng, patterns, true)
    if moved and moved ~= parent._tiles then
      return moved
    end
    return patched(parent._tiles, rng, math.min(longest, rng:uniform() < 0.1 and 16 or 8))
  end
  function layout.crossover(one, other, rng)
    return patched(one._tiles, rng, math.min(longest, 16), core.cells(other._tiles))
  end
  return layout
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@return vagary.tiles.Layout
return function(settings, rules)
  local has_stacks = settings.legend._stacks ~= nil
  settings.pattern = settings.pattern or usual_pattern(settings.legend._stacks)
  local patterns = learn(settings, settings.pattern)
  check_counts(settings)

  local tries = math.min(TRIES_FOR_MAP, MOST_TILES // (settings.width * settings.height) + 3)
  local function woven(rng, hint)
    -- A plant can end anywhere as it grows up, but only on the ground as it grows down. So after a
    -- failure, weaving starts from each corner in turn.
    local first = rng:integer(0, 3)
    for try = 1, tries do
      local corner = try > 1 and first ~ 3 * (try % 2) ~ try // 2 % 2 or nil
      local cells = core.weave(rules, nil, rng, patterns, 1, 1, hint, corner)
      if cells then
        return cells
      end
    end
    local advice = "pin fewer tiles, lower `pattern`, give more examples, or try `edges = false`"
    local problem = "tiles: the examples' patterns make no map of %d x %d; %s"
    return errors.raise(problem, settings.width, settings.height, advice)
  end

  local is_example = {}
  for _, example in ipairs(settings.examples) do
    is_example[example._cells or example._tiles] = example.height == settings.height or nil
  end
  local layout = (has_stacks and quilting or weaving)(settings, rules, patterns, woven)
  layout.constraints = {
    patterns = function(map)
      return core.strangers(rules, map._cells or core.cells(map._tiles), patterns)
    end,
    new = function(map)
      return is_example[map._cells or map._tiles] and 1 or 0
    end,
  }
  return layout
end
