-- The layout "rooms": a map is built from a list of rooms, and keeps its parent's pieces where they
-- still fit.
local canvas = require "vagary.core.canvas"
local core = require "vagary.core.rooms"
local new_rng = require "vagary.rng"
local plan = require "vagary.domains.tiles.plan"
local planned = require "vagary.domains.tiles.layouts.planned"
local range = require("vagary.domains.tiles.rules").range
local room_lists = require "vagary.domains.tiles.room_lists"
local stamps = require "vagary.domains.tiles.layouts.stamps"
local tables = require "vagary.util.tables"

-- By default the rooms, each with its walls, cover about this share of a map.
local LEAST_COVER, MOST_COVER = 0.52, 0.75

-- The default chance of a loop. A plan bars all those that would get round a lock, so it has more.
local LOOPS, LOOPS_OF_PLAN = 0.25, 0.7

-- Every map of a plan is valid, so its search needs a smaller budget.
local EVALUATIONS_OF_PLAN = { least = 2500, each = 125 }

-- The share of mutations that only move a piece.
local MOVING = 0.3

-- In the features, having a shape of room or a template counts as this many blocks of outline.
local WEIGHT_OF_FAMILY = 1.2

--- The least and the most rooms on a map.
---@param settings vagary.tiles.Settings
---@param all vagary.tiles.Stamp[]
---@return integer
---@return integer
local function room_counts(settings, all)
  if settings.rooms then
    return range(settings.rooms, "tiles: rooms")
  end
  local mean_area = 0
  for _, stamp in ipairs(all) do
    mean_area = mean_area + stamp.chance * (stamp.width + 1) * (stamp.height + 1)
  end
  -- A template of the plan is one room, however many others it keeps out.
  local area, is_counted = (settings.width - 1) * (settings.height - 1), {}
  for _, stamp in ipairs(all) do
    if stamp.entry and not is_counted[stamp.entry] then
      area = area - ((stamp.width + 1) * (stamp.height + 1) - mean_area) / MOST_COVER
      is_counted[stamp.entry] = true
    end
  end
  local fit = area / mean_area
  return math.max(math.floor(LEAST_COVER * fit), 1), math.max(math.ceil(MOST_COVER * fit), 2)
end

--- The operators where there is no `plan`. They are given their parents' rooms.
---@param builder vagary.tiles.Builder
---@param catalogue userdata
---@return table
local function unplanned(builder, catalogue)
  local rules = builder.rules

  -- `pieces` are the tiles of the map whose pieces the new one inherits.
  local function finished(pieces, rng, tiles, rooms)
    tiles = builder.fixed(tiles, rng)
    tiles = pieces and canvas.carry(rules, tiles, rng, pieces) or tiles
    return canvas.settle(rules, tiles, rng, not pieces), rooms
  end

  local operators = {}
  function operators.random(rng)
    return finished(nil, rng, core.random(rules, nil, rng, catalogue))
  end
  function operators.mutate(parent, rng, rooms)
    local pieces = parent._tiles
    pieces = rng:uniform() < MOVING and canvas.shuffle(rules, pieces, rng) or pieces
    local is_rebuilt = pieces == parent._tiles
    return finished(pieces, rng, core.mutate(rules, nil, rng, catalogue, rooms, is_rebuilt))
  end
  function operators.crossover(one, rng, ours, theirs)
    return finished(one._tiles, rng, core.cross(rules, nil, rng, catalogue, ours, theirs))
  end
  return operators
end

--- A function that counts the templates that a map lacks. Plain rooms differ more in outline, so a
--- search for variety would drop the templates.
---@param all vagary.tiles.Stamp[]
---@param wanted integer how many
---@param needed integer the bits of `sole` that a map must have
---@return fun(map: vagary.map): integer
local function missing_templates(all, wanted, needed)
  local repeatable = tables.filter(all, function(stamp)
    return stamp.is_template and not stamp.sole
  end)
  wanted = repeatable[1] and wanted or math.min(wanted, 1)
  return function(map)
    if not room_lists.have_stamps(map._plan) then
      return 0
    end
    local count, sole = 0, 0
    for _, room in ipairs(room_lists.unpack(map._plan)) do
      local stamp = all[room.stamp] or {}
      count, sole = count + (stamp.is_template and 1 or 0), sole | (stamp.sole or 0)
    end
    return math.max(wanted - count, needed & ~sole ~= 0 and 1 or 0)
  end
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@param has_open_pins boolean
---@param all vagary.tiles.Stamp[]
---@return vagary.tiles.Builder
local function builder_of(settings, rules, has_open_pins, all)
  local packed = table.concat(tables.map(all, function(stamp)
    local entry, sole = stamp.entry or 0, stamp.sole or 0
    return ("i4i4di4I4"):pack(stamp.width, stamp.height, stamp.chance, entry, sole)
  end))
  local tiles_of_all = table.concat(tables.pluck(all, "tiles"))
  local loops = settings.loops or settings.plan and LOOPS_OF_PLAN or LOOPS
  local builder = { settings = settings, rules = rules, moving = MOVING }
  function builder.catalogue(least, most, is_spaced)
    return core.catalogue(packed, tiles_of_all, least, most, loops, plan.pack(settings), is_spaced)
  end
  function builder.fixed(tiles, rng)
    tiles = canvas.impose(rules, tiles, rng)
    if has_open_pins and settings.connected then
      tiles = canvas.join(rules, tiles, rng, 0, false)
    end
    return settings.mended(tiles)
  end
  return builder
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@param has_open_pins boolean
---@return vagary.tiles.Layout
return function(settings, rules, has_open_pins)
  local all, needed = stamps.of(settings)
  local least, most = room_counts(settings, all)
  local builder = builder_of(settings, rules, has_open_pins, all)
  local operators, catalogue
  if settings.plan then
    operators, catalogue, least = planned(builder, least, most)
  else
    catalogue = builder.catalogue(least, most)
    operators = unplanned(builder, catalogue)
  end

  -- If a map was read, or its walls were edited, its rooms' stamps are looked for in its tiles.
  local recognised = setmetatable({}, { __mode = "k" })
  local function rooms_of(map)
    if room_lists.have_stamps(map._plan) then
      return map._plan
    end
    recognised[map] = recognised[map]
      or select(2, core.recognise(rules, map._tiles, new_rng(0), catalogue))
    return recognised[map]
  end

  local layout = { constraints = {}, random = operators.random }
  function layout.mutate(parent, rng)
    return operators.mutate(parent, rng, rooms_of(parent))
  end
  function layout.crossover(one, other, rng)
    return operators.crossover(one, rng, rooms_of(one), rooms_of(other))
  end
  function layout.constraints.rooms(map)
    local is_built = map._plan == "" or room_lists.have_stamps(map._plan)
    local count = is_built and #map._plan // room_lists.size or least
    return math.max(least - count, settings.rooms and count - most or 0, 0)
  end
  if settings.plan then
    layout.evaluations = EVALUATIONS_OF_PLAN
    function layout.constraints.plan(map)
      local rooms = map._plan or rooms_of(map)
      return core.faults(rules, map._tiles, settings.neighbours, catalogue, rooms)
    end
  end
  if settings.templates then
    local others = least - #(settings.planned or {})
    local wanted = math.ceil(stamps.template_share(settings) * others)
    layout.constraints.templates = missing_templates(all, wanted, needed)
  end
  local families = 0
  for _, stamp in ipairs(all) do
    families = math.max(families, stamp.family)
  end
  function layout.features(map)
    local present = {}
    for family = 1, families do
      present[family] = 0
    end
    for _, room in ipairs(room_lists.unpack(rooms_of(map))) do
      present[(all[room.stamp] or all[1]).family] = WEIGHT_OF_FAMILY
    end
    return present
  end
  return layout
end
