local breeder = require "vagary.core.sketch_breeder"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.sketch"
local drawing = require "vagary.domains.sketches.drawing"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local lazy = require "vagary.util.lazy"
local plain = require "vagary.storage.plain"
local reader = require "vagary.domains.sketches.reader"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

--- Map sketches: small strategy maps of open, wall, base and resource tiles, in which paths must
--- join every base and resource (Liapis, Yannakakis and Togelius 2013).
local sketches = {}

lazy.fields(sketches, { study = "vagary.studies.sketches.study" })

---@class vagary.sketch
local Sketch = core.methods

--- A picture, of 10 pixels a tile unless it is scaled. Bases are circles and resources diamonds.
---@param options? vagary.sketches.DrawOptions
---@return vagary.image
function Sketch:draw(options)
  return drawing.picture(self, options)
end

plain.define("vagary.sketch", plain.lines)

local FORMATS = {
  name = "sketch:save",
  formats.text,
  formats.picture(drawing.picture_rules),
  formats.tiled(drawing.tiled_rules, drawing.tiled),
}

--- Writes the map in the format that the path's ending names: a picture for ".png", a Tiled map
--- with its tileset for ".tmx", and otherwise text. An ending that names another format is an
--- error.
---@param path string
---@param options? vagary.sketches.DrawOptions all for a picture, `scale` for Tiled, none for text
---@return vagary.sketch self
function Sketch:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.sketch"), path, options)
end

--- The map in a text: a line a row, with `.` open, `#` wall, `B` base and `R` resource.
---@param source string
---@return vagary.sketch? map
---@return string? message the line, the column and what is wrong
function sketches.parse(source)
  local decoded, message =
    text.decode(check.value(source, "sketches.parse: text", "string"), text_faults.unnamed)
  if not decoded then
    return nil, message
  end
  return reader.parse(decoded, text_faults.unnamed)
end

--- The map in a text file.
---@param path string
---@return vagary.sketch? map
---@return string? message the file, the line, the column and what is wrong
function sketches.read(path)
  local source, message = text.read(path)
  if not source then
    return nil, message
  end
  return reader.parse(source, path)
end

--- The share of places at which two maps of one size have different tiles.
---@type fun(a: vagary.sketch, b: vagary.sketch): number
sketches.distance = core.distance

--- The least `distance` from any reflection or rotation of one map to the other, so that maps
--- which play alike are 0 apart. A square map has eight such views, and any other four.
---@type fun(a: vagary.sketch, b: vagary.sketch): number
sketches.symmetric_distance = core.symmetric_distance

--- Functions that measure a map, each from 0 to 1. A domain has them as `domain.metrics`, of which
--- `vagary.sketches.metrics` is the older spelling.
---@class vagary.sketches.Metrics
---@field wall_share fun(map: vagary.sketch): number the share of tiles that are walls
---@field symmetry fun(map: vagary.sketch): number the share of tiles that match under the
--- reflection or rotation that fits best
---@field corridors fun(map: vagary.sketch): number the share of passable tiles with at most two
--- passable neighbours
---@field base_distance fun(map: vagary.sketch): number the mean walk from a base to the nearest
--- other, over width + height, up to 1
---@field resource_distance fun(map: vagary.sketch): number the mean walk from a resource to the
--- nearest base, likewise
---@field resource_fairness fun(map: vagary.sketch): number Jain's index, (sum x)^2 / (b sum x^2),
--- of the resources x that lie nearest to each of the b bases alone
sketches.metrics = {
  wall_share = core.wall_share,
  symmetry = core.symmetry,
  corridors = core.corridors,
  base_distance = core.base_distance,
  resource_distance = core.resource_distance,
  resource_fairness = core.resource_fairness,
}

---@class vagary.SketchesOptions
---@field width? integer in tiles, up to 1,024: 8
---@field height? integer the width unless given
---@field size? integer|integer[] short for a square of this side; `{ width, height }` is the older
--- spelling of those two
---@field bases? integer|integer[] how many, or `{ least, most }`: 2
---@field resources? integer|integer[] how many, or `{ least, most }`: { 4, 10 }
---@field walls? number the chance that a tile of a random map is a wall: 0.5
---@field start_counts? "most"|"least"|"uniform" how many bases and resources a random map gets:
--- "most"
---@field changes? number|number[] the share of tiles that a mutation changes, or `{ least, most }`:
--- { 0.05, 0.2 }
---@field symmetric? boolean compare maps by `symmetric_distance`, which ignores reflections and
--- rotations

local SIZE = size.rules(core.max_side)
local COUNT = { "integer", min = 0, max = 1 << 20 }
local SHARE = { "number", min = 0, max = 1 }

--- The rule for an option that is one number or two.
---@param rule vagary.util.Rule
---@param default? number|number[]
---@return vagary.util.Rule
local function one_or_two(rule, default)
  return tables.merge(rule, { rule[1] .. "|table", each = rule, default = default })
end

local RULES = {
  width = SIZE.width,
  height = SIZE.height,
  size = one_or_two(SIZE.size),
  bases = one_or_two(COUNT, 2),
  resources = one_or_two(COUNT, { 4, 10 }),
  walls = tables.merge(SHARE, { default = 0.5 }),
  start_counts = { "string", default = "most", choices = { "most", "least", "uniform" } },
  changes = one_or_two(SHARE, { 0.05, 0.2 }),
  symmetric = { "boolean" },
}

--- Both numbers of an option that is one number or two.
---@param options table
---@param name string
---@return number
---@return number
local function two_of(options, name)
  local given = options[name]
  if type(given) == "number" then
    return given, given
  elseif #given ~= 2 or given[1] > given[2] then
    errors.raise(
      "sketches: %s: expected { least, most }, got { %s }",
      name,
      table.concat(given, ", ")
    )
  end
  return given[1], given[2]
end

--- The functions of a domain that depend on its options.
---@param options table
---@param width integer
---@param height integer
---@return table<string, function>
local function operators_of(options, width, height)
  local area, ranges = width * height, {}
  ranges[1], ranges[2] = two_of(options, "bases")
  ranges[3], ranges[4] = two_of(options, "resources")
  if ranges[2] + ranges[4] > area then
    local problem = "sketches: %d bases and %d resources do not fit on a map of %d x %d"
    errors.raise(problem, ranges[2], ranges[4], width, height)
  end
  for i, share in ipairs { two_of(options, "changes") } do
    ranges[4 + i] = math.max(math.floor(share * area + 0.5), share > 0 and 1 or 0)
  end
  return breeder.new(width, height, options.walls, options.start_counts, table.unpack(ranges))
end

--- The domain of map sketches; `vagary.sketches { ... }` is the same. By default it has the
--- paper's small maps. A map is its own genome.
---
--- The constraint `connected` is d_inf, as `map:violation()` gives it. `counts` is n / (n + 1) for
--- n bases and resources missing or too many, which `repair` keeps at 0. `features` are the tiles,
--- 0 to 3, and `input` is a layer each of walls, bases and resources. Besides the usual fields,
--- `seeded(rng)` gives a feasible map with no walls and the fewest bases and resources, to use as
--- a search's `initial`.
---@param options? vagary.SketchesOptions
---@return vagary.Domain
function sketches.new(options)
  options = check.options(options, "sketches", RULES)
  local width, height = size.square_by_default(options, "sketches", 8)
  local operators = operators_of(options, width, height)
  return {
    random = operators.random,
    seeded = operators.seeded,
    mutate = operators.mutate,
    crossover = operators.crossover,
    repair = operators.repair,
    constraints = { connected = Sketch.violation, counts = operators.counts },
    features = core.features,
    distance = options.symmetric and core.symmetric_distance or "hamming",
    metrics = tables.merge(sketches.metrics),
    draw = Sketch.draw,
    input = core.input,
    draw_input = function(numbers)
      return drawing.input(numbers, width, height)
    end,
  }
end

return classes.callable(sketches)
