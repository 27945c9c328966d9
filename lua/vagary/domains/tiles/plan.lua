-- The option `plan`: it is checked here, and its kinds are given their counts and roles. The core
-- calls it a mission (src/core/domains/tiles/mission.h).
local check = require "vagary.util.check"
local core = require "vagary.core.rooms"
local errors = require "vagary.util.errors"
local range = require("vagary.domains.tiles.rules").range
local reader = require "vagary.domains.tiles.reader"
local tables = require "vagary.util.tables"

local plan = {}

--- A room of a `plan`.
---@class vagary.tiles.Entry
---@field holds? string|string[] its pieces, from the middle to the far side; they need no count
---@field lock? string the kind of its door. This room and the later ones can be reached only
--- through it, and the earlier ones without it
---@field template? string|table a room of your own, or several of which one is used. Its own pieces
--- count towards `holds`
---@field side? boolean it is a dead end, whose lock shuts off no other room
---@field count? integer how many such rooms there are: 1

--- One room of a plan that has been checked.
---@class vagary.tiles.PlannedRoom
---@field where string its entry, for messages
---@field holds string[]
---@field lock? string
---@field side? boolean
---@field template? any as it was given
---@field templates? vagary.map[]

local ENTRY = {
  holds = { "string|table", each = { "string" }, default = {} },
  lock = { "string" },
  template = { "string|table" },
  side = { "boolean" },
  count = { "integer", min = 0, max = core.max_entries, default = 1 },
}

---@param given any
---@param where string
local function check_array(given, where)
  for key in pairs(given) do
    if math.type(key) ~= "integer" or key < 1 or key > #given or given[1] == nil then
      errors.raise("%s: expected an array with no gaps, got the key %s", where, key)
    end
  end
end

--- The rooms of a plan, with one for each of an entry's `count`.
---@param settings vagary.tiles.Settings
---@return vagary.tiles.PlannedRoom[]
local function rooms_of(settings)
  local rooms, kind = {}, { "string", choices = tables.keys(settings.kinds) }
  check_array(settings.plan, "tiles: plan")
  for i = 1, #settings.plan do
    local where = ("tiles: plan[%d]"):format(i)
    local entry = check.options(check.value(settings.plan[i], where, "table"), where, ENTRY)
    entry.where = where
    entry.holds = type(entry.holds) == "string" and { entry.holds } or entry.holds
    check_array(entry.holds, where .. ": holds")
    for _, name in ipairs(entry.holds) do
      check.value(name, where .. ": holds", kind)
    end
    if entry.lock then
      check.value(entry.lock, where .. ": lock", kind)
    end
    if #entry.holds > core.max_holds then
      errors.raise("%s: holds: expected up to %d, got %d", where, core.max_holds, #entry.holds)
    end
    for _ = 1, entry.count do
      rooms[#rooms + 1] = entry
    end
  end
  if #rooms == 0 or #rooms > core.max_entries then
    errors.raise("tiles: plan: expected from 1 to %d rooms, got %d", core.max_entries, #rooms)
  elseif rooms[1].lock or rooms[1].side then
    local problem = "%s: the player starts in the first room, so it has no `lock` and is no `side`"
    errors.raise(problem, rooms[1].where)
  end
  return rooms
end

--- Checks the plan, and gives each of its kinds a count for now, so that none is taken for terrain.
---@param settings vagary.tiles.Settings
---@return table<string, "piece"|"door"> roles
function plan.open(settings)
  if settings.symmetry then
    errors.raise("tiles: plan: a map with a `symmetry` would have a way round each lock")
  end
  local roles, counts = {}, {}
  local function note(name, role, where)
    if (roles[name] or role) ~= role then
      errors.raise("%s: %s cannot be both a lock and what a room holds", where, name)
    elseif name == (settings.wall or "wall") or name == (settings.ground or "floor") then
      errors.raise("%s: %s is what the map is made of, so it can be no piece or lock", where, name)
    end
    roles[name], counts[name] = role, 0
  end
  settings.planned = rooms_of(settings)
  for _, room in ipairs(settings.planned) do
    for _, name in ipairs(room.holds) do
      note(name, "piece", room.where)
    end
    if room.lock then
      note(room.lock, "door", room.where)
    end
  end
  settings.own_counts, settings.counts = settings.counts, tables.merge(counts, settings.counts)
  return roles
end

--- The fewest and the most tiles of a kind that the plan's rooms have.
---@param rooms vagary.tiles.PlannedRoom[]
---@param name string
---@return integer least
---@return integer most
local function tiles_in(rooms, name)
  local least, most = 0, 0
  for _, room in ipairs(rooms) do
    local held = #tables.filter(room.holds, function(other)
      return other == name
    end)
    local counts = tables.map(room.templates or {}, function(template)
      return math.max(template:count(name), held)
    end)
    local door = room.lock == name and 1 or 0
    least = least + door + math.min(counts[1] or held, table.unpack(counts))
    most = most + door + math.max(held, table.unpack(counts))
  end
  return least, most
end

--- Raises an error unless the count that a script gave a kind suits the plan.
---@param settings vagary.tiles.Settings
---@param name string
---@param is_lock boolean
local function check_count(settings, name, is_lock)
  local where, planned = "tiles: counts." .. name, tiles_in(settings.planned, name)
  local least, most = range(settings.own_counts[name], where)
  if most < planned then
    errors.raise("%s allows %d, but the plan has %d", where, most, planned)
  elseif is_lock and least > planned then
    local problem = "%s asks for %d, but the plan has %d, and any more would bar its way"
    errors.raise(problem, where, least, planned)
  end
end

--- Reads the plan's templates, and sets the counts of its kinds. It needs the legend.
---@param settings vagary.tiles.Settings
---@param roles table<string, string> those of the plan's kinds
function plan.close(settings, roles)
  local templates = settings.templates or {}
  ---@cast templates vagary.map[]
  for _, room in ipairs(settings.planned) do
    room.templates = room.templates
      or room.template and reader.maps(settings, room.template, room.where .. ": template")
  end
  for _, name in ipairs(tables.keys(settings.counts)) do
    local is_lock, is_counted = roles[name] == "door", settings.own_counts[name] ~= nil
    if is_counted then
      check_count(settings, name, is_lock)
    end
    if is_lock or not is_counted then
      settings.counts[name] = { tiles_in(settings.planned, name) }
      for i, template in ipairs(templates) do
        if template:count(name) > 0 then
          local advice = is_lock and "is a lock of the plan" or "the plan holds; give it a count"
          errors.raise("tiles: template %d has a %s, which %s", i, name, advice)
        end
      end
    end
  end
end

--- The rooms of a plan as the core takes them.
---@param settings vagary.tiles.Settings
---@return string
function plan.pack(settings)
  local legend = settings.legend
  return table.concat(tables.map(settings.planned or {}, function(room)
    local holds = tables.map(room.holds, function(name)
      return legend:_tile(name)
    end)
    return ("BBBBc" .. core.max_holds):pack(
      room.lock and legend:_code(room.lock) or 0,
      room.side and 1 or 0,
      room.templates and 1 or 0,
      #holds,
      table.concat(holds)
    )
  end))
end

return plan
