-- The operators of the layout "rooms" under a `plan`. Not every set of rooms can carry a plan, so
-- each operator tries until its map keeps every promise.
local canvas = require "vagary.core.canvas"
local core = require "vagary.core.rooms"
local errors = require "vagary.util.errors"
local new_rng = require "vagary.rng"
local room_lists = require "vagary.domains.tiles.room_lists"
local tables = require "vagary.util.tables"

-- A plan fits if `PROOF` maps come of this many tries, or of fewer if the map or the plan is large.
local TRIES, FEWEST_TRIES, TILES_TRIED, PROOF = 300, 10, 1 << 20, 3

-- A new map may take this many times as many tries, so that it hardly ever fails.
local PATIENCE = 20

-- After this many tries, a child is its parent.
local TRIES_OF_CHILD = 20

--- What the layout "rooms" lends these operators.
---@class vagary.tiles.Builder
---@field settings vagary.tiles.Settings
---@field rules userdata
---@field catalogue fun(least: integer, most: integer, is_spaced?: boolean): userdata
---@field fixed fun(tiles: string, rng: vagary.rng): string sets the pins and joins them
---@field moving number the share of mutations that only move a piece

--- The fewest rooms that a plan needs: its own, and one for any counted pieces. If it is spaced,
--- one more lies before each room of the main line.
---@param settings vagary.tiles.Settings
---@param is_spaced boolean
---@return integer
local function fewest_rooms(settings, is_spaced)
  local main = #tables.filter(settings.planned, function(room)
    return not room.side
  end)
  local between = is_spaced and math.max(main - 1, 1) or 0
  return #settings.planned + math.max(between, next(settings.own_counts) and 1 or 0)
end

--- Raises an error if a plan cannot fit, for a reason that needs no trial.
---@param builder vagary.tiles.Builder
---@param most integer rooms
local function check_fit(builder, most)
  local settings, needed = builder.settings, fewest_rooms(builder.settings, false)
  if settings.rooms and most < needed then
    errors.raise("tiles: plan: it needs %d rooms, but `rooms` allows %d", needed, most)
  end
  local pinned = canvas.impose(builder.rules, nil, new_rng(0))
  for _, name in ipairs(tables.keys(settings.counts)) do
    if not settings.own_counts[name] and pinned:find(settings.legend:_tile(name), 1, true) then
      errors.raise("tiles: plan: it places the %s itself, so that cannot be pinned too", name)
    end
  end
end

--- Why the maps of a trial failed, by the commonest of their faults.
---@param builder vagary.tiles.Builder
---@param faults table<string, integer>
---@return string
local function cause_of(builder, faults)
  local settings = builder.settings
  if faults.counts > faults.plan then
    return "the pieces in `counts` do not fit in the rooms that are not the plan's"
  elseif faults.plan > 0 then
    return "its pieces do not fit in their rooms, or pins or pools bar or bypass its ways"
  end
  local has_templates = #tables.filter(settings.planned, function(room)
    return room.templates ~= nil
  end) > 0
  return ("too few rooms fit and join up; try a larger map, %s%s"):format(
    settings.rooms and "other `rooms` or a smaller `room_size`" or "or a smaller `room_size`",
    has_templates and ", and templates that are smaller or have more openings" or ""
  )
end

--- The operators for some numbers of rooms, and a trial of them.
---@param builder vagary.tiles.Builder
---@param catalogue userdata
---@return table
---@return fun(): string? trial gives the cause if the plan does not fit
local function operators(builder, catalogue)
  local settings, rules = builder.settings, builder.rules
  local cost = settings.width * settings.height * (1 + #settings.planned // 16)
  local tries = math.max(math.min(TILES_TRIED // cost, TRIES), FEWEST_TRIES)

  -- The furnished tiles, and the name of the promise that they break, if any.
  local function finished(inherited, moves, rng, tiles, rooms)
    if #rooms == 0 then
      return tiles, rooms, "rooms"
    end
    tiles = core.furnish(rules, builder.fixed(tiles, rng), rng, catalogue, rooms, inherited, moves)
    if core.faults(rules, tiles, settings.neighbours, catalogue, rooms) > 0 then
      return tiles, rooms, "plan"
    end
    return tiles, rooms, canvas.miscount(rules, tiles) > 0 and "counts" or nil
  end
  local function attempt(rng)
    return finished(nil, false, rng, core.random(rules, nil, rng, catalogue))
  end
  local function trial()
    local rng, faults, found = new_rng(0), { rooms = 0, plan = 0, counts = 0 }, 0
    for _ = 1, tries do
      local fault = select(3, attempt(rng))
      if fault then
        faults[fault] = faults[fault] + 1
      else
        found = found + 1
      end
      if found == PROOF then
        return nil
      end
    end
    return cause_of(builder, faults)
  end

  local layout = {}
  function layout.random(rng)
    local tiles, rooms, fault
    for _ = 1, PATIENCE * tries do
      tiles, rooms, fault = attempt(rng)
      if not fault then
        break
      end
    end
    return tiles, rooms
  end
  local function child(parent, rng, try)
    for _ = 1, TRIES_OF_CHILD do
      local tiles, rooms, fault = try()
      if not fault and tiles ~= parent._tiles then
        return tiles, rooms
      end
    end
    if room_lists.have_stamps(parent._plan) then
      return parent._tiles, parent._plan
    end
    return layout.random(rng)
  end
  function layout.mutate(parent, rng, rooms)
    return child(parent, rng, function()
      local moves = next(settings.own_counts) ~= nil and rng:uniform() < builder.moving
      local tiles, made = core.mutate(rules, nil, rng, catalogue, rooms, not moves)
      return finished(parent._tiles, moves, rng, tiles, made)
    end)
  end
  function layout.crossover(one, rng, ours, theirs)
    return child(one, rng, function()
      return finished(one._tiles, false, rng, core.cross(rules, nil, rng, catalogue, ours, theirs))
    end)
  end
  return layout, trial
end

--- The operators of a plan, which are given their parents' rooms. Other rooms lie between the
--- plan's unless the map has no space for that. It raises an error if the plan does not fit at all.
---@param builder vagary.tiles.Builder
---@param least integer rooms
---@param most integer
---@return table operators
---@return userdata catalogue
---@return integer least
return function(builder, least, most)
  local settings, cause = builder.settings, nil
  check_fit(builder, most)
  for _, is_spaced in ipairs { true, false } do
    -- Unless `rooms` is given, a long plan gets more of them, and one that is hard to fit fewer.
    local needed = fewest_rooms(settings, is_spaced)
    local ceiling = settings.rooms and most or math.max(most, needed + needed // 2)
    local floors = tables.distinct { math.max(least, needed), not settings.rooms and needed or nil }
    for _, floor in ipairs(needed <= ceiling and floors or {}) do
      local catalogue = builder.catalogue(floor, ceiling, is_spaced)
      local made, trial = operators(builder, catalogue)
      cause = trial()
      if not cause then
        return made, catalogue, floor
      end
    end
  end
  local problem = "tiles: plan: its %d rooms do not fit on a map of %d x %d: %s"
  ---@diagnostic disable-next-line: missing-return
  errors.raise(problem, #settings.planned, settings.width, settings.height, cause)
end
