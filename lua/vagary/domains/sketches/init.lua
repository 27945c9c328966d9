local breeder = require "vagary.core.sketch_breeder"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.sketch"
local drawing = require "vagary.domains.sketches.drawing"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local lazy = require "vagary.util.lazy"
local map_core = require "vagary.core.map"
local plain = require "vagary.storage.plain"
local reader = require "vagary.domains.sketches.reader"
local rules = require "vagary.domains.tiles.rules"
local shaped = require "vagary.domains.sketches.shaped"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"
local tiled_reader = require "vagary.output.tiled.reader"
local tiled_writer = require "vagary.output.tiled.writer"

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
debug.getregistry()["vagary.sketch"].__scene = drawing.scene

local FORMATS = {
  name = "sketch:save",
  formats.text,
  formats.picture(drawing.picture_rules),
  tiled_writer.formats(drawing.tiled_rules),
}

--- Writes the map in the format that the path's ending names: a picture for ".png", a Tiled map
--- with its tileset for ".tmx" or ".tmj", and otherwise text. An ending that names another format
--- is an error.
---@param path string
---@param options? vagary.sketches.DrawOptions none for text, and not `explain` for Tiled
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

--- The map in a text file, or in a Tiled map whose tiles have the four kinds as their classes.
---@param path string
---@param options? vagary.tiled.ReadOptions
---@return vagary.sketch? map
---@return string? message the file, the line, the column and what is wrong
function sketches.read(path, options)
  options = check.options(formats.options_in(options), "sketches.read", tiled_reader.rules)
  local source, message = tiled_reader.text(path, options, { kinds = shaped.kinds, blank = "." })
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

-- A code table in which only walls are solid.
local WALLS = ("\0"):rep(shaped.codes:byte(2)) .. "\1" .. ("\0"):rep(255 - shaped.codes:byte(2))

---@param map vagary.sketch
---@return number
local function distance_fairness(map)
  local tiles, least, most = core.to_codes(map, shaped.codes), math.huge, 0
  for place in tiles:gmatch("()" .. shaped.codes:sub(3, 3)) do
    local wealth = map_core.nearness(tiles, map.height, WALLS, 4, place, shaped.codes:sub(4, 4))
    least, most = math.min(least, wealth), math.max(most, wealth)
  end
  return most > 0 and least / most or 1.0
end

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
--- of the resources x that lie nearest to each of the b bases alone. It counts them, and does
--- not see how far they are
---@field distance_fairness fun(map: vagary.sketch): number the wealth of the poorest base over that
--- of the richest, where a base's wealth is the sum of 1 / steps to every resource
sketches.metrics = {
  wall_share = core.wall_share,
  symmetry = core.symmetry,
  corridors = core.corridors,
  base_distance = core.base_distance,
  resource_distance = core.resource_distance,
  resource_fairness = core.resource_fairness,
  distance_fairness = distance_fairness,
}

---@class vagary.SketchesOptions
---@field width? integer in tiles, up to 1,024: 8
---@field height? integer the width unless given
---@field size? integer|integer[] short for a square of this side; `{ width, height }` is the older
--- spelling of those two
---@field bases? integer|integer[] how many, or `{ least, most }`: 2
---@field resources? integer|integer[] how many, or `{ least, most }`: { 4, 10 }
---@field walls? number the chance that a tile of a random map is a wall: 0.5. On smooth terrain
--- it is about their share: 0.3
---@field symmetry? "mirror"|"flip"|"quarters"|"rotation" every map has it, in its bases and
--- resources too, as for `vagary.tiles`
---@field smooth? boolean walls lie in masses, and all open tiles are joined; true with a `symmetry`
---@field start_counts? "most"|"least"|"uniform" how many bases and resources a random map gets:
--- "most"
---@field changes? number|number[] the share of tiles that a mutation changes, or `{ least, most }`:
--- { 0.05, 0.2 }
---@field symmetric? boolean compare maps by `symmetric_distance`, which ignores reflections and
--- rotations

local SIZE = size.rules(core.max_side)
local COUNT = { "integer", min = 0, max = 1 << 20 }
local SHARE = { "number", min = 0, max = 1 }

local RULES = {
  width = SIZE.width,
  height = SIZE.height,
  size = rules.range_rule(SIZE.size),
  bases = rules.range_rule(COUNT, 2),
  resources = rules.range_rule(COUNT, { 4, 10 }),
  walls = SHARE,
  symmetry = { "string", choices = tables.keys(rules.symmetries) },
  smooth = { "boolean" },
  start_counts = { "string", default = "most", choices = { "most", "least", "uniform" } },
  changes = rules.range_rule(SHARE, { 0.05, 0.2 }),
  symmetric = { "boolean" },
}

--- The functions of a domain that depend on its options.
---@param options table
---@param width integer
---@param height integer
---@return table<string, function>
local function operators_of(options, width, height)
  local area, ranges = width * height, {}
  ranges[1], ranges[2] = rules.range(options.bases, "sketches: bases")
  ranges[3], ranges[4] = rules.range(options.resources, "sketches: resources")
  if ranges[2] + ranges[4] > area then
    local problem = "sketches: %d bases and %d resources do not fit on a map of %d x %d"
    errors.raise(problem, ranges[2], ranges[4], width, height)
  end
  for i, share in ipairs { rules.range(options.changes, "sketches: changes") } do
    ranges[4 + i] = math.max(math.floor(share * area + 0.5), share > 0 and 1 or 0)
  end
  return breeder.new(
    width,
    height,
    options.walls or 0.5,
    options.start_counts,
    table.unpack(ranges)
  )
end

--- The domain of map sketches; `vagary.sketches { ... }` is the same. By default it has the
--- paper's small maps. A map is its own genome.
---
--- The constraint `connected` is d_inf, as `map:violation()` gives it. `counts` is n / (n + 1) for
--- n bases and resources missing or too many, which `repair` keeps at 0. `features` are the tiles,
--- 0 to 3, and `input` is a layer each of walls, bases and resources. Besides the usual fields,
--- `seeded(rng)` gives a feasible map with no walls and the fewest bases and resources, to use as
--- a search's `initial`.
---
--- With `symmetry` or `smooth`, the operators and features are those of `vagary.tiles`, and there
--- is no `repair`, `changes` or `start_counts`. A symmetry adds the constraint `symmetry`.
---@param options? vagary.SketchesOptions
---@return vagary.Domain
function sketches.new(options)
  local given = options
  options = check.options(given, "sketches", RULES)
  local width, height = size.square_by_default(options, "sketches", 8)
  local operators = operators_of(options, width, height)
  local domain = {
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
  if not (options.symmetry or options.smooth) then
    -- The option `symmetric` counts as replacing that distance.
    domain._before_looks = { features = core.features, distance = "hamming" }
    return domain
  end

  options.width, options.height, options.smooth = width, height, options.smooth ~= false
  for _, name in ipairs { "changes", "start_counts", not options.smooth and "walls" or nil } do
    if given[name] then
      errors.raise("sketches: %s has no meaning with this `symmetry` or `smooth`", name)
    end
  end
  local fields = shaped.fields(options)
  domain.constraints.symmetry, fields.symmetry, domain.repair = fields.symmetry, nil, nil
  fields.distance = not options.symmetric and fields.distance or nil
  if not options.smooth then
    domain._before_looks = { features = fields.features, distance = "hamming" }
  end
  fields._batch = { promises = tables.merge(domain.constraints) }
  return tables.merge(domain, fields)
end

return classes.callable(sketches)
