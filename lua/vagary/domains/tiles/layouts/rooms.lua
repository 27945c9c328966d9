-- The layout "rooms": a map is built from a plan of rooms, and keeps its parent's pieces where they
-- still fit.
local canvas = require "vagary.core.canvas"
local core = require "vagary.core.rooms"
local map_type = require "vagary.domains.tiles.map"
local new_rng = require "vagary.rng"
local range = require("vagary.domains.tiles.rules").range
local stamps = require "vagary.domains.tiles.layouts.stamps"
local tables = require "vagary.util.tables"

-- By default the rooms, each with its walls, cover about this share of a map.
local LEAST_COVER, MOST_COVER = 0.52, 0.75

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
  local fit = (settings.width - 1) * (settings.height - 1) / mean_area
  return math.max(math.floor(LEAST_COVER * fit), 1), math.max(math.ceil(MOST_COVER * fit), 2)
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@param has_open_pins boolean
---@return vagary.tiles.Layout
return function(settings, rules, has_open_pins)
  local all = stamps.of(settings)
  local least, most = room_counts(settings, all)
  local packed = tables.map(all, function(stamp)
    return ("i4i4d"):pack(stamp.width, stamp.height, stamp.chance)
  end)
  local tiles_of_all = table.concat(tables.pluck(all, "tiles"))
  local loops = settings.loops or 0.25
  local catalogue = core.catalogue(table.concat(packed), tiles_of_all, least, most, loops)

  -- `pieces` are the tiles of the map whose pieces the new one inherits.
  local function finished(pieces, rng, tiles, plan)
    tiles = canvas.impose(rules, tiles, rng)
    if has_open_pins and settings.connected then
      tiles = canvas.join(rules, tiles, rng, 0, false)
    end
    tiles = settings.mended(tiles)
    tiles = pieces and canvas.carry(rules, tiles, rng, pieces) or tiles
    return canvas.settle(rules, tiles, rng, not pieces), plan
  end

  -- A map that was read or edited has no plan, so its rooms are looked for in its tiles.
  local recognised = setmetatable({}, { __mode = "k" })
  local function plan_of(map)
    if not map._plan and not recognised[map] then
      recognised[map] = select(2, core.recognise(rules, map._tiles, new_rng(0), catalogue))
    end
    return map._plan or recognised[map]
  end

  local layout = { constraints = {} }
  function layout.random(rng)
    return finished(nil, rng, core.random(rules, nil, rng, catalogue))
  end
  function layout.mutate(parent, rng)
    local pieces = parent._tiles
    pieces = rng:uniform() < MOVING and canvas.shuffle(rules, pieces, rng) or pieces
    local plan, is_rebuilt = plan_of(parent), pieces == parent._tiles
    return finished(pieces, rng, core.mutate(rules, nil, rng, catalogue, plan, is_rebuilt))
  end
  function layout.crossover(one, other, rng)
    local ours, theirs = plan_of(one), plan_of(other)
    return finished(one._tiles, rng, core.cross(rules, nil, rng, catalogue, ours, theirs))
  end
  function layout.constraints.rooms(map)
    local count = map._plan and map:_room_count() or least
    return math.max(least - count, settings.rooms and count - most or 0, 0)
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
    for _, room in ipairs(map_type.rooms_in(plan_of(map))) do
      present[(all[room.stamp] or all[1]).family] = WEIGHT_OF_FAMILY
    end
    return present
  end
  if settings.templates then
    -- Plain rooms differ more in outline, so a search for variety would drop the templates.
    local wanted = math.ceil(stamps.template_share(settings) * least)
    function layout.constraints.templates(map)
      local count = map._plan and 0 or wanted
      for _, room in ipairs(map_type.rooms_in(map._plan)) do
        count = count + ((all[room.stamp] or {}).is_template and 1 or 0)
      end
      return math.max(wanted - count, 0)
    end
  end
  return layout
end
