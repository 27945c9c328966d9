-- The rooms that a domain can place: shapes of every size that it allows, and its templates.
local count_of = require("vagary.core.map").count
local errors = require "vagary.util.errors"
local range = require("vagary.domains.tiles.rules").range
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"

local stamps = {}

---@class vagary.tiles.Stamp
---@field width integer
---@field height integer
---@field tiles string a column at a time
---@field chance number
---@field is_template? boolean
---@field entry? integer the room of the plan whose template it is
---@field sole? integer a bit for each kind of which it holds all that a map may have
---@field family integer the same for the sizes of a shape, or the views of a template; from 1

-- A shape needs `least` tiles a side, and `is_wall` is told how far a tile is from the nearer side
-- and from the nearer end, from 0. So every shape is the same when mirrored.
local SHAPES = {
  { -- plain
    chance = 6,
    least = 1,
    is_wall = function()
      return false
    end,
  },
  { -- round
    chance = 2,
    least = 5,
    is_wall = function(across, down, shorter)
      return across + down < (shorter - 1) // 3
    end,
  },
  { -- a cross
    chance = 1.5,
    least = 6,
    is_wall = function(across, down, shorter)
      return math.max(across, down) < shorter // 3
    end,
  },
  { -- a pillar near each corner
    chance = 1.5,
    least = 6,
    is_wall = function(across, down)
      return across == 1 and down == 1
    end,
  },
  { -- a walk round a block
    chance = 1,
    least = 6,
    is_wall = function(across, down)
      return math.min(across, down) >= 2
    end,
  },
}

-- Of a wide range of sides, only this many are used.
local MOST_SIDES = 8

---@param least integer
---@param most integer
---@return integer[]
local function sides_within(least, most)
  local count = math.min(most - least + 1, MOST_SIDES)
  return tables.map(tables.upto(count), function(i)
    return least + (i - 1) * (most - least) // math.max(count - 1, 1)
  end)
end

---@param shape table
---@param width integer
---@param height integer
---@param legend vagary.tiles.Legend
---@return vagary.tiles.Stamp
local function shaped(shape, width, height, legend)
  local wall, ground, tiles = legend:_tile(legend.wall), legend:_tile(legend.ground), {}
  for x = 1, width do
    for y = 1, height do
      local across, down = math.min(x - 1, width - x), math.min(y - 1, height - y)
      tiles[#tiles + 1] = shape.is_wall(across, down, math.min(width, height)) and wall or ground
    end
  end
  local squareness = math.min(width, height) / math.max(width, height)
  local chance = shape.chance * squareness
  return { width = width, height = height, tiles = table.concat(tiles), chance = chance }
end

--- The least and the most side of a room.
---@param settings vagary.tiles.Settings
---@return integer
---@return integer
local function sides_of(settings)
  local usual = math.max(math.min(8, (math.min(settings.width, settings.height) - 2) // 2), 3)
  return range(settings.room_size or { 3, usual }, "tiles: room_size")
end

---@param settings vagary.tiles.Settings
---@return vagary.tiles.Stamp[]
local function built_in(settings)
  local least, most = sides_of(settings)
  if least > math.min(settings.width, settings.height) - 2 then
    local problem = "tiles: a room of %d a side does not fit inside a map of %d x %d"
    errors.raise(problem, least, settings.width, settings.height)
  end
  local made = {}
  for _, width in ipairs(sides_within(least, math.min(most, settings.width - 2))) do
    for _, height in ipairs(sides_within(least, math.min(most, settings.height - 2))) do
      for family, shape in ipairs(SHAPES) do
        if math.min(width, height) >= shape.least then
          made[#made + 1] = shaped(shape, width, height, settings.legend)
          made[#made].family = family
        end
      end
    end
  end
  return made
end

--- A template without the rings of plain wall round it, since every room gets one.
---@param template vagary.map
---@return vagary.map
local function unwalled(template)
  local wall = template.legend.wall
  while template.width > 2 and template.height > 2 do
    local inner = template:part(2, 2, template.width - 2, template.height - 2)
    local ring = template.width * template.height - inner.width * inner.height
    if template:count(wall) - inner:count(wall) < ring then
      break
    end
    template = inner
  end
  return template
end

---@param settings vagary.tiles.Settings
---@param templates? vagary.map[]
---@param where string
---@return vagary.tiles.Stamp[]
local function templates_of(settings, templates, where)
  local made = {}
  for i, given in ipairs(templates or {}) do
    local template, count = unwalled(given), #made
    for view = 0, settings.turned and 7 or 0 do
      local seen = template:_view(view)
      if seen.width <= settings.width - 2 and seen.height <= settings.height - 2 then
        made[#made + 1] =
          { width = seen.width, height = seen.height, tiles = seen._tiles, chance = 1 }
        made[#made].is_template, made[#made].family = true, #SHAPES + i
      end
    end
    if #made == count then
      local problem = "%s: template %d, of %d x %d, does not fit inside a map of %d x %d"
      local width, height = template.width, template.height
      errors.raise(problem, where, i, width, height, settings.width, settings.height)
    end
  end
  return made
end

--- Raises an error unless a corridor can meet a template of the plan, and reach all of it.
---@param template vagary.map
---@param where string
---@param leads_on boolean whether later rooms lie beyond it
local function check_open(template, where, leads_on)
  local walk = { open = template.legend._pieces }
  local barriers = selecting.walk(template.legend, walk, where)
  local function open_tiles(map)
    return #map._tiles - count_of(map._tiles, map.height, barriers)
  end
  local is_thick = template.width > 2 and template.height > 2
  local inner = is_thick and template:part(2, 2, template.width - 2, template.height - 2)
  local openings = open_tiles(template) - (inner and open_tiles(inner) or 0)
  if template:regions(walk) ~= 1 then
    errors.raise("%s: template: its open tiles must be one area", where)
  elseif openings == 0 then
    errors.raise(
      "%s: template: it has no open tile on its edge, where a corridor could meet it",
      where
    )
  elseif openings == 1 and leads_on and #template._tiles > 1 then
    errors.raise("%s: template: it has one opening, but the later rooms lie beyond it", where)
  end
end

--- The templates of the plan. Each is placed once, and never by chance.
---@param settings vagary.tiles.Settings
---@return vagary.tiles.Stamp[]
local function planned(settings)
  return tables.join(tables.map(settings.planned or {}, function(room, entry)
    local later = tables.filter({ table.unpack(settings.planned, entry + 1) }, function(other)
      return not other.side
    end)[1]
    local leads_on = entry > 1 and not room.side and later and (room.lock or not later.lock)
    for _, template in ipairs(room.templates or {}) do
      check_open(unwalled(template), room.where, leads_on and true or false)
    end
    return tables.map(templates_of(settings, room.templates, room.where), function(stamp)
      return tables.merge(stamp, { entry = entry, chance = 0, family = 1, is_template = false })
    end)
  end))
end

--- Marks the templates that hold all that a map may have of some kind, such as its only boss. No
--- map has two that share a mark.
---@param settings vagary.tiles.Settings
---@param templates vagary.tiles.Stamp[]
---@return integer needed the marks that every map must have, since their counts are exact
local function mark_sole(settings, templates)
  local bit, needed = 1, 0
  for _, name in ipairs(tables.keys(settings.counts)) do
    local least, most = range(settings.counts[name], name)
    local is_piece, marks = settings.roles[name] == "piece" and most > 0, 0
    for _, stamp in ipairs(is_piece and templates or {}) do
      if
        count_of(stamp.tiles, stamp.height, selecting.kinds(settings.legend, name).marked) >= most
      then
        stamp.sole, marks = (stamp.sole or 0) | bit, bit
      end
    end
    needed = needed | (least == most and marks or 0)
    bit = marks == 0 and bit or bit << 1 & 0xFFFFFFFF
  end
  return needed
end

--- Scales the chances of some stamps so that they sum to `total`.
---@param group vagary.tiles.Stamp[]
---@param total number
---@return vagary.tiles.Stamp[]
local function weighted(group, total)
  local sum = 0
  for _, stamp in ipairs(group) do
    sum = sum + stamp.chance
  end
  for _, stamp in ipairs(group) do
    stamp.chance = stamp.chance * total / sum
  end
  return group
end

--- About what share of the rooms are templates.
---@param settings vagary.tiles.Settings
---@return number
function stamps.template_share(settings)
  return settings.templates and (settings.template_share or 0.3) or 0
end

--- All the stamps of a domain, largest first. Their chances sum to 1.
---@param settings vagary.tiles.Settings
---@return vagary.tiles.Stamp[]
---@return integer needed the bits of `sole` that every map must have
function stamps.of(settings)
  local share = stamps.template_share(settings)
  local shapes = share < 1 and weighted(built_in(settings), 1 - share) or {}
  local templates = weighted(templates_of(settings, settings.templates, "tiles"), share)
  local needed = share > 0 and share < 1 and mark_sole(settings, templates) or 0
  local all = tables.join { templates, shapes, planned(settings) }
  local order = tables.upto(#all)
  table.sort(order, function(a, b)
    if #all[a].tiles ~= #all[b].tiles then
      return #all[a].tiles > #all[b].tiles
    end
    return a < b
  end)
  return tables.at(all, order), needed
end

return stamps
