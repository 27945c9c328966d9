-- The options of `vagary.tiles`, and what is assumed where they are left out.
local canvas = require "vagary.core.canvas"
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local legend = require "vagary.domains.tiles.legend"
local reader = require "vagary.domains.tiles.reader"
local rules = require "vagary.domains.tiles.rules"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"
local tileset = require "vagary.domains.tiles.tileset"

local options = {}

---@class vagary.tiles.Options
---@field width? integer in tiles, up to 1,024: 32, or that of the first example
---@field height? integer the width unless given; with neither, 24, or that of the first example
---@field size? integer short for a square of this side
---@field layout? "free"|"rooms"|"caves"|"examples" "free", or "examples" if there are any
---@field kinds? table<string, string> each kind's symbol, by its name: wall "#" and floor "."
---@field solid? string[] the kinds that cannot be entered: the wall
---@field counts? table<string, integer|integer[]> how many tiles a kind has, or `{ least, most }`
---@field pinned? string|table[] tiles that every map has: `{ x, y, kind }` for each, or a text of
--- the map's size with "?" wherever a tile is free
---@field border? string|boolean the kind round the edge, or true for the wall; true for rooms and
--- caves
---@field symmetry? "mirror"|"flip"|"quarters"|"rotation" left and right match; top and bottom do;
--- both; or the map is the same after half a turn
---@field connected? boolean all open tiles are one area; true for rooms and caves
---@field neighbours? 4|8 of a tile, in walks: 4
---@field ground? string the kind that pieces stand on: one called floor, ground or empty, or else
--- the first that is open and has no count
---@field wall? string the kind that rooms and caves are cut out of: one called wall, or else the
--- first that is solid
---@field doors? string[] the counted kinds that stand in doorways: those called door, gate or lock
---@field pools? string[] the counted kinds that lie in patches: those whose names end in water,
--- lava, grass or the like
---@field tileset? vagary.tiles.Tileset replaces the default drawing
---@field rooms? integer|integer[] for "rooms": how many; by default it suits the size
---@field room_size? integer|integer[] for "rooms": the side of a room, up to 64: { 3, 8 }
---@field loops? number for "rooms": the chance of a second way between near rooms: 0.25
---@field templates? string|table for "rooms": rooms of your own, given as `examples` are
---@field template_share? number for "rooms": about what share of the rooms are those: 0.3
---@field open? number|number[] for "caves": about what share is open: { 0.42, 0.58 }
---@field examples? string|table for "examples": a map, a text of several lines, a file, a folder,
--- or an array of those
---@field pattern? integer for "examples": the side of the squares that must come from them: 3
---@field edges? boolean for "examples": a map's edges are as theirs; true unless it has a `border`
---@field turned? boolean templates or examples also count when mirrored or turned

--- The options with nothing left out.
---@class vagary.tiles.Settings: vagary.tiles.Options
---@field legend vagary.tiles.Legend
---@field is_dug boolean whether the layout is rooms or caves
---@field roles table<string, string> for each counted kind
---@field views integer[] those of its symmetry
---@field numbers? table<string, integer[]> the numbers of the tileset's tiles

local NAMES, SHARE = { "table", each = { "string" } }, { "number", min = 0, max = 1 }
local COUNT = rules.range_rule { "integer", min = 0, max = 1 << 30 }
local MAPS = { "string|table" }
local RULES = tables.merge(size.rules(canvas.max_side), {
  layout = { "string", choices = { "free", "rooms", "caves", "examples" } },
  kinds = { "table", named = { "string" }, default = { wall = "#", floor = "." } },
  solid = NAMES,
  counts = { "table", named = COUNT, default = {} },
  pinned = { "string|table" },
  border = { "string|boolean" },
  symmetry = { "string", choices = tables.keys(rules.symmetries) },
  connected = { "boolean" },
  neighbours = { "integer", default = 4 },
  ground = { "string" },
  wall = { "string" },
  doors = NAMES,
  pools = NAMES,
  tileset = { "table" },
  rooms = rules.range_rule { "integer", min = 1, max = 1 << 20 },
  room_size = rules.range_rule { "integer", min = 1, max = 64 },
  loops = SHARE,
  templates = MAPS,
  template_share = SHARE,
  open = rules.range_rule(SHARE),
  examples = MAPS,
  pattern = { "integer", min = 2, max = 5 },
  edges = { "boolean" },
  turned = { "boolean" },
})

-- The options that only some layouts take.
local LAYOUTS_OF = {
  rooms = "rooms",
  room_size = "rooms",
  loops = "rooms",
  templates = "rooms",
  template_share = "rooms",
  open = "caves",
  examples = "examples",
  pattern = "examples",
  edges = "examples",
  turned = "rooms or examples",
}

-- For each option that lists kinds, whether a kind's name suggests that it is one of them. A pool
-- goes by its last word, since a "water_potion" is no water.
local SUGGESTS = {
  solid = function(name)
    return legend.says(name, "wall")
  end,
  doors = function(name)
    return legend.says(name, "door gate lock") and not legend.says(name, "key")
  end,
  pools = function(name)
    return legend.says(table.remove(legend.words(name)) or "", legend.pools)
  end,
}

--- The kinds of an option as a set, or else those whose names suggest it.
---@param given vagary.tiles.Options
---@param option string
---@return table<string, boolean>
local function named_in(given, option)
  local names, set = tables.keys(given.kinds), {}
  if given[option] and #given[option] == 0 and next(given[option]) then
    errors.expected("tiles: " .. option, "an array of kinds", given[option])
  end
  for _, name in ipairs(given[option] or names) do
    check.value(name, "tiles: " .. option, { "string", choices = names })
    set[name] = given[option] ~= nil or SUGGESTS[option](name)
  end
  return set
end

--- The first kind that passes the earliest of some tests that any kind passes.
---@param given vagary.tiles.Options
---@param tests (fun(name: string): any)[]
---@return string?
local function first_kind(given, tests)
  for _, test in ipairs(tests) do
    local found = tables.filter(tables.keys(given.kinds), test)[1]
    if found then
      return found
    end
  end
end

--- Fills in `solid`, `ground` and `wall`.
---@param given vagary.tiles.Options
local function choose_terrain(given)
  local is_solid = named_in(given, "solid")
  if given.wall and not given.solid then
    is_solid[given.wall] = true
  end
  given.solid = tables.filter(tables.keys(is_solid), function(name)
    return is_solid[name]
  end)
  local function preferring(words, solid)
    local function suits(name)
      return (is_solid[name] or false) == solid
    end
    return first_kind(given, {
      function(name)
        return suits(name) and (" " .. words .. " "):find(" " .. name .. " ", 1, true)
      end,
      function(name)
        return suits(name) and not given.counts[name] and legend.says(name, words)
      end,
      function(name)
        return suits(name) and not given.counts[name]
      end,
    })
  end
  given.ground = given.ground or preferring("floor ground empty open air", false)
  given.wall = given.wall or preferring("wall rock", true) or given.ground
  if not given.ground and next(given.kinds) then
    errors.raise("tiles: ground: no kind is open and has no count, so say which is the ground")
  end
end

--- The role of each counted kind.
---@param given vagary.tiles.Options
---@return table<string, string>
local function roles_of(given)
  local is_door, is_pool = named_in(given, "doors"), named_in(given, "pools")
  local roles = {}
  for _, name in ipairs(tables.keys(given.counts)) do
    check.value(name, "tiles: counts", { "string", choices = tables.keys(given.kinds) })
    if name == given.ground or name == given.wall then
      roles[name] = "bulk"
    elseif is_pool[name] then
      roles[name] = "pool"
    elseif is_door[name] then
      roles[name] = "door"
    else
      roles[name] = "piece"
    end
  end
  return roles
end

--- The kinds that stand on the ground. In rooms and caves, an open kind with no count is one too,
--- since only a pin or a template can have put it there.
---@param given vagary.tiles.Settings
---@return string[]
local function pieces_of(given)
  local is_terrain = named_in(given, "pools")
  for _, name in ipairs { given.ground, given.border or given.ground, table.unpack(given.solid) } do
    is_terrain[name] = true
  end
  return tables.filter(tables.keys(given.kinds), function(name)
    local role = given.roles[name]
    return role == "piece" or role == "door" or given.is_dug and not role and not is_terrain[name]
  end)
end

---@param given vagary.tiles.Settings
---@return vagary.tiles.Legend
local function legend_of(given)
  local fields = { kinds = given.kinds, solid = given.solid, neighbours = given.neighbours }
  fields.ground, fields.wall = given.ground or "", given.wall or ""
  fields.pieces = pieces_of(given)
  for name, symbol in pairs(given.kinds) do
    if symbol == "\u{FEFF}" then -- which a reader of text drops from the start
      errors.raise("tiles: kinds.%s: a byte-order mark cannot be a symbol", name)
    end
  end
  if given.tileset then
    fields.pictures, given.numbers = tileset.pictures(given.tileset, tables.keys(given.kinds))
  end
  return legend.new(fields, "tiles")
end

--- Raises an error unless the options suit the layout.
---@param given vagary.tiles.Settings
local function check_layout(given)
  for _, name in ipairs(tables.keys(LAYOUTS_OF)) do
    if given[name] ~= nil and not LAYOUTS_OF[name]:find(given.layout) then
      errors.raise("tiles: %s is for the layout %s, not %s", name, LAYOUTS_OF[name], given.layout)
    end
  end
  local solids = given.legend._solids
  local has_both = solids:byte(given.legend:_code(given.wall) + 1) == 1
    and solids:byte(given.legend:_code(given.ground) + 1) == 0
  if given.layout == "examples" and not given.examples then
    errors.raise('tiles: the layout "examples" needs some maps, as `examples`')
  elseif given.is_dug and not has_both then
    local advice =
      "list the wall's kind in `solid`, which replaces the default, and not the ground's"
    errors.raise(
      'tiles: the layout "%s" needs a solid wall and open ground; %s',
      given.layout,
      advice
    )
  end
end

---@param given any
---@return vagary.tiles.Settings
function options.settle(given)
  local settings = check.options(given, "tiles", RULES)
  settings.layout = settings.layout or settings.examples and "examples" or "free"
  settings.is_dug = settings.layout == "rooms" or settings.layout == "caves"
  choose_terrain(settings)
  settings.roles = roles_of(settings)
  settings.legend = legend_of(settings)
  check_layout(settings)
  for _, name in ipairs { "examples", "templates" } do
    settings[name] = settings[name] and reader.maps(settings, settings[name], "tiles: " .. name)
  end

  local usual = settings.examples and settings.examples[1] or { width = 32, height = 24 }
  local width, height = size.given(settings, "tiles")
  settings.width, settings.height = width or usual.width, height or width or usual.height
  if math.max(settings.width, settings.height) > canvas.max_side then
    errors.raise("tiles: the first example is over %d a side, so give a size", canvas.max_side)
  end

  if settings.border == true or settings.border == nil and settings.is_dug then
    settings.border = settings.wall
  end
  if settings.connected == nil then
    settings.connected = settings.is_dug
  end
  settings.views = rules.symmetries[settings.symmetry] or {}
  return settings
end

return options
