-- The options of `vagary.tiles`, and what is assumed where they are left out.
local canvas = require "vagary.core.canvas"
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local legend = require "vagary.domains.tiles.legend"
local own_art = require "vagary.domains.tiles.own_art"
local plan = require "vagary.domains.tiles.plan"
local reader = require "vagary.domains.tiles.reader"
local rules = require "vagary.domains.tiles.rules"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"
local tiled_reader = require "vagary.output.tiled.reader"
local tileset = require "vagary.domains.tiles.tileset"

local options = {}

---@class vagary.tiles.Options
---@field width? integer in tiles, up to 1,024: 32, that of the first example, or 48 for
--- a picture
---@field height? integer the width unless given; with neither, 24, or that of the first example
---@field size? integer short for a square of this side
---@field layout? "free"|"rooms"|"caves"|"examples" "free", unless there are `examples` or a `plan`
---@field kinds? table<string, string> each kind's symbol, by its name: wall "#" and floor ".".
--- Without them, a Tiled map among the `examples` keeps its own art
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
---@field plan? vagary.tiles.Entry[] for "rooms": those that the player comes through, in order; up
--- to 100
---@field rooms? integer|integer[] for "rooms": how many; by default it suits the size
---@field room_size? integer|integer[] for "rooms": the side of a room, up to 64: { 3, 8 }
---@field loops? number for "rooms": the chance of a second way between near rooms: 0.25,
--- or 0.7 with a plan
---@field templates? string|table for "rooms": rooms of your own, given as `examples` are
---@field template_share? number for "rooms": about what share of the rooms are those: 0.3
---@field open? number|number[] for "caves": about what share is open: { 0.42, 0.58 }
---@field examples? string|table|vagary.image for "examples": a map, a picture, a text of several
--- lines, a file, a folder, or an array of those
---@field tiles? table<string, integer|integer[]> for Tiled maps in their own art: more kinds, each
--- with the numbers that its tiles have in the first example's file
---@field pattern? integer for "examples": the side of the squares that must come from them, or 1
--- for pairs of neighbours: 3; for a Tiled map of over 6 stacks of tiles 2, and of over 16, 1
---@field edges? boolean for "examples": a map's edges are as theirs; true unless it has a `border`,
--- or they are pictures with no ground along the bottom
---@field wrap? boolean for "examples": each goes on at its other side, as a texture does;
--- true for pictures
---@field mirrored? boolean for "examples": they also count when mirrored left to right
---@field turned? boolean templates or examples also count when mirrored or turned

--- The options with nothing left out.
---@class vagary.tiles.Settings: vagary.tiles.Options
---@field legend vagary.tiles.Legend
---@field examples vagary.map[]
---@field is_picture? boolean whether the examples are pictures
---@field is_dug boolean whether the layout is rooms or caves
---@field roles table<string, string> for each counted kind
---@field planned? vagary.tiles.PlannedRoom[] the rooms of the plan
---@field own_counts? table with a plan: the counts as they were given
---@field views integer[] those of its symmetry
---@field numbers? table<string, integer[]> the numbers of the tileset's tiles
---@field art? table the fields of the legend that hold the user's art
---@field mended fun(tiles: string): string takes away the shapes that the tileset lacks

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
  plan = { "table" },
  rooms = rules.range_rule { "integer", min = 1, max = 1 << 20 },
  room_size = rules.range_rule { "integer", min = 1, max = 64 },
  loops = SHARE,
  templates = MAPS,
  template_share = SHARE,
  open = rules.range_rule(SHARE),
  examples = { "string|table|vagary.image" },
  tiles = tiled_reader.rules.tiles,
  pattern = { "integer", min = 1, max = 5 },
  wrap = { "boolean" },
  mirrored = { "boolean" },
  edges = { "boolean" },
  turned = { "boolean" },
})

-- The options that only some layouts take.
local LAYOUTS_OF = {
  plan = "rooms",
  rooms = "rooms",
  room_size = "rooms",
  loops = "rooms",
  templates = "rooms",
  template_share = "rooms",
  open = "caves",
  examples = "examples",
  pattern = "examples",
  edges = "examples",
  wrap = "examples",
  mirrored = "examples",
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
    given.art, given.numbers =
      tileset.art(given.tileset, tables.keys(given.kinds), fields.ground, fields.wall)
  end
  return legend.new(tables.merge(fields, given.art), "tiles")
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
  settings.layout = settings.layout
    or settings.examples and "examples"
    or settings.plan and "rooms"
    or "free"
  settings.is_dug = settings.layout == "rooms" or settings.layout == "caves"
  local own_examples = settings.examples
    and own_art.adopt(settings, given.kinds ~= nil or given.tileset ~= nil)
  if settings.tiles and not (settings.art or {}).stacks then
    errors.raise("tiles: tiles: it is for `examples` that are Tiled maps, with no `kinds`")
  end
  local planned_roles = settings.plan and settings.layout == "rooms" and plan.open(settings)
  choose_terrain(settings)
  settings.roles = tables.merge(roles_of(settings), planned_roles or nil)
  settings.legend = legend_of(settings)
  check_layout(settings)
  settings.templates = settings.templates
    and reader.maps(settings, settings.templates, "tiles: templates")
  if planned_roles then
    plan.close(settings, planned_roles)
  end
  settings.examples = own_examples and own_examples(settings.legend)
    or settings.examples and reader.maps(settings, settings.examples, "tiles: examples")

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
