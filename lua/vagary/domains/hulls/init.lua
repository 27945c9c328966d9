local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.hull"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local genetics = require "vagary.cppn.genetics"
local grid = require "vagary.domains.grid"
local individual = require "vagary.search.individual"
local pick = require "vagary.search.pick"
local plain = require "vagary.storage.plain"
local seeds = require "vagary.util.seeds"
local shapes = require "vagary.domains.cppn_shapes"
local size = require "vagary.domains.size"
local sturdiness = require "vagary.domains.hulls.sturdiness"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local variety = require "vagary.core.variety"

--- DeLeNoX's spaceship hulls (Liapis, Martínez, Togelius and Yannakakis 2013). A CPPN gives the top
--- and bottom of each column of the left half, and the right half is its mirror image.
local hulls = {}

local RULES = tables.merge(genetics.rules, size.rules(4096), { sturdy = { "boolean|table" } })

---@class vagary.hull
local Hull = core.methods

--- A flat picture of the hull, transparent round it.
---@param options? vagary.GridDrawOptions
---@return vagary.image
function Hull:draw(options)
  return Hull.grid(self):draw(options)
end

plain.define("vagary.hull", function(hull)
  return plain.lines(hull:grid())
end)

local FORMATS = { name = "hull:save", formats.picture(grid._draw_rules) }

--- Writes `hull:draw(options)` as a PNG file. An ending that names another format is an error.
---@param path string
---@param options? vagary.GridDrawOptions as for `draw`
---@return vagary.hull self
function Hull:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.hull"), path, options)
end

---@class vagary.HullColors
---@field hull? vagary.Color the plating
---@field trim? vagary.Color the frame and the engines
---@field accent? vagary.Color stripes and markings
---@field glass? vagary.Color the cockpit
---@field glow? vagary.Color the exhausts

--- The paint schemes that `hull:paint` picks from.
---@type vagary.HullColors[]
hulls.schemes = tables.map({
  { "#c3cad6", "#56617a", "#e0442f", "#27b4e8", "#5fe0ff" },
  { "#4d7fd0", "#39456b", "#f2f0e6", "#ffb42e", "#ffa53a" },
  { "#c8403c", "#54404f", "#f4cf6a", "#38d6d0", "#ffc04a" },
  { "#6f9450", "#454f48", "#f0a830", "#ff7a3c", "#ffd35c" },
  { "#e6b23a", "#574f5c", "#3b3d52", "#2fa8f0", "#6fd8ff" },
  { "#7c58b8", "#41386a", "#52e8b4", "#ff6fb0", "#7dffcf" },
  { "#5a6478", "#383d52", "#ff8a24", "#ff4040", "#ff9a4a" },
  { "#dcd8cc", "#5b6b80", "#2c78d8", "#ff9a2e", "#6fd8ff" },
  { "#2f9ea0", "#34506a", "#f6e2b0", "#ff5f7a", "#ffe070" },
  { "#d9773a", "#5a4650", "#ece4d4", "#40c4ff", "#7fe8ff" },
}, function(row)
  return { hull = row[1], trim = row[2], accent = row[3], glass = row[4], glow = row[5] }
end)

---@class vagary.HullPaintOptions
---@field seed? integer|vagary.rng picks the scheme and the layout; by default the hull's shape does
---@field colors? vagary.HullColors any of them, in place of the scheme's
---@field scale? integer each pixel becomes a square of this side; 1 by default

local PAINT =
  { seed = seeds.rule, colors = { "table" }, scale = { "integer", default = 1, min = 1 } }

local COLOR_RULES = {}
for _, name in ipairs { "hull", "trim", "accent", "glass", "glow" } do
  COLOR_RULES[name] = { "string|table" }
end

--- The hull as a finished sprite that faces up: shaded plating, markings, a cockpit and engines,
--- all within its own pixels. Details keep their proportions at any resolution.
---@param options? vagary.HullPaintOptions
---@return vagary.image
function Hull:paint(options)
  check.value(self, "self", "vagary.hull")
  options = check.options(options, "paint", PAINT)
  local rng = seeds.stream(options.seed or system.crc32(getmetatable(self).__pack(self)))
  local given = check.options(options.colors, "paint: colors", COLOR_RULES)
  local colors = tables.merge(rng:pick(hulls.schemes), given)
  local picture =
    core.paint(self, rng, colors.hull, colors.trim, colors.accent, colors.glass, colors.glow)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

---@class vagary.HullsOptions: vagary.GeneticOptions
---@field width? integer of the sprite, in pixels; 49 by default
---@field height? integer the width unless given
---@field size? integer short for a square of this side; `width` and `height` override it
---@field sturdy? boolean|vagary.Sturdiness adds the constraints `body`, `axis` and `edge`, which
--- rule out wires and shapes that the sprite cuts off; a table sets their limits

--- The domain of hulls; `vagary.hulls { ... }` is the same. Genomes are CPPNs, artifacts hulls.
---
--- The constraints are the three terms of the paper's f_inf, for a hull of w x h pixels and area A
--- in a sprite of W x H: `width` max(0, 1 - 2w/W) / 3, `height` max(0, 1 - 2h/H) / 3, and
--- `connected` A_s / 3A, with A_s the pixels outside the largest segment.
---
--- `input` is the left half's pixels, column after column. `features` are the shares of hull in
--- 5 x 5 blocks of that half. The metrics are `area`, `width` and `height`, as shares of the
--- sprite's; `solidity`, A / wh; `center_of_mass`, from 0 at the top to 1; and
--- `outline`, the perimeter over the sprite's, which spikes take past 1. `sturdy` holds the
--- three constraints of a sturdy hull, whether or not they are in force.
---@param options? vagary.HullsOptions
---@return vagary.Domain
function hulls.new(options)
  options = check.options(options, "hulls", RULES)
  local width, height = shapes.size(options, "hulls", 49)
  local shape =
    { name = "hulls", inputs = 2, outputs = 1, columns = (width + 1) // 2, rows = height }
  local domain = shapes.domain(core, shape, options)
  domain.express, domain.draw = core.expresser(width, height), Hull.draw
  domain._batch.trusted[domain.express] = true
  domain.metrics.center_of_mass, domain.metrics.outline = core.center_of_mass, core.outline
  local given = type(options.sturdy) == "table" and options.sturdy or nil
  domain.sturdy = sturdiness.constraints(sturdiness.limits(given, width, height, "hulls: sturdy"))
  if options.sturdy then
    domain.constraints = tables.merge(domain.constraints, domain.sturdy)
  end
  return domain
end

--- The hull of a genome at any resolution.
---@param genome vagary.cppn with 2 inputs and 1 output
---@param width integer
---@param height? integer the width unless given
---@return vagary.hull
function hulls.express(genome, width, height)
  return core.expresser(width, height or width)(genome)
end

---@class vagary.FleetOptions
---@field count? integer how many ships; 48
---@field apart? number any two differ in at least this share of the sprite's pixels; 0.18
---@field sturdy? vagary.Sturdiness other limits for a sturdy hull

local FLEET = {
  count = { "integer", default = 48, min = 1 },
  apart = { "number", default = 0.18, min = 0, max = 1 },
  sturdy = { "table" },
}

--- The hulls of a list, which must all have one size.
---@param items (vagary.hull|vagary.Individual)[]
---@return vagary.hull[]
local function hulls_of(items)
  local first
  return tables.map(check.value(items, "hulls.fleet: items", "table"), function(item, i)
    local name = ("hulls.fleet: items[%d]"):format(i)
    local hull = check.value(individual.is(item) and item.artifact or item, name, "vagary.hull")
    first = first or hull
    if hull.width ~= first.width or hull.height ~= first.height then
      local problem = "%s: expected a sprite of %d x %d, as before, got %d x %d"
      errors.raise(problem, name, first.width, first.height, hull.width, hull.height)
    end
    return hull
  end)
end

--- Ships for a game, from any list of hulls: those that are feasible and sturdy, clearly unlike
--- each other, and of near ones the most like a ship. Fewer come back if the list has no more.
---@generic T: vagary.hull|vagary.Individual
---@param items T[] hulls of one size, or individuals that have them
---@param options? vagary.FleetOptions
---@return T[]
function hulls.fleet(items, options)
  options = check.options(options, "hulls.fleet", FLEET)
  local all = hulls_of(items)
  if #all == 0 then
    return {}
  end
  local width, height = all[1].width, all[1].height
  local limits = sturdiness.limits(options.sturdy, width, height, "hulls.fleet: sturdy")
  local constraints = hulls.new({ width = width, height = height, sturdy = limits }).constraints
  local places = tables.filter(tables.upto(#all), function(place)
    for _, constraint in pairs(constraints) do
      if constraint(all[place]) > 0 then
        return false
      end
    end
    return true
  end)
  local chosen = pick(places, options.count, {
    apart = options.apart,
    distance = "hamming",
    features = function(place)
      return variety.bits(all[place]:grid())
    end,
    objective = function(place)
      return sturdiness.merit(all[place])
    end,
  })
  return tables.at(items, chosen)
end

return classes.callable(hulls)
