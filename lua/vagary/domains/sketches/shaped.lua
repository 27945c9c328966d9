-- Sketches with symmetry or smooth terrain. They are bred as tile maps of the same four kinds.
local core = require "vagary.core.sketch"
local errors = require "vagary.util.errors"
local map_type = require "vagary.domains.tiles.map"
local new_tiles = require "vagary.domains.tiles.domain"
local rules = require "vagary.domains.tiles.rules"
local tables = require "vagary.util.tables"

local shaped = {}

--- Each kind's symbol.
shaped.kinds = { open = ".", wall = "#", base = "B", resource = "R" }

--- The codes of open, wall, base and resource in a tile map of those kinds.
shaped.codes = "\2\4\1\3"

-- The share of walls on smooth terrain, and how far a map may be from it.
local WALLS, LEEWAY = 0.3, 0.08

--- The options of the tile maps behind a domain of sketches.
---@param options vagary.SketchesOptions checked, with the size filled in
---@return vagary.tiles.Options
local function tiles_options(options)
  local images = #(rules.symmetries[options.symmetry] or {}) + 1
  for _, name in ipairs { "bases", "resources" } do
    local least, most = rules.range(options[name], "sketches: " .. name)
    if most // images * images < math.max(least, math.min(most, 1)) then
      errors.raise("sketches: %s: with this symmetry, expected a multiple of %d", name, images)
    end
  end
  local open = 1 - (options.walls or WALLS)
  return {
    width = options.width,
    height = options.height,
    kinds = shaped.kinds,
    counts = { base = options.bases, resource = options.resources },
    symmetry = options.symmetry,
    border = false,
    connected = true,
    layout = options.smooth and "caves" or "free",
    open = options.smooth and { math.max(open - LEEWAY, 0), math.min(open + LEEWAY, 1) } or nil,
  }
end

--- The fields of a domain of sketches that its symmetry and its terrain change.
---@param options vagary.SketchesOptions checked, with the size filled in
---@return table
function shaped.fields(options)
  local given = tiles_options(options)
  local tiles = new_tiles(given)
  local legend = tiles.parse(".").legend
  local function as_map(sketch)
    return map_type.new(core.to_codes(sketch, shaped.codes), sketch.height, legend)
  end
  local function as_sketch(map)
    return core.from_codes(map._tiles, map.height, shaped.codes)
  end

  local fewest, images = { wall = 0 }, #(rules.symmetries[options.symmetry] or {}) + 1
  for kind, count in pairs(given.counts) do
    fewest[kind] = (rules.range(count, kind) + images - 1) // images * images
  end
  local bare = tables.merge(given, { counts = fewest, layout = "free" })
  bare.open = nil
  bare = new_tiles(bare)

  local fields = {}
  function fields.random(rng)
    return as_sketch(tiles.random(rng))
  end
  function fields.seeded(rng)
    return as_sketch(bare.random(rng))
  end
  function fields.mutate(sketch, rng)
    return as_sketch(tiles.mutate(as_map(sketch), rng))
  end
  function fields.crossover(one, other, rng)
    return as_sketch(tiles.crossover(as_map(one), as_map(other), rng))
  end
  function fields.features(sketch)
    return tiles.features(as_map(sketch))
  end
  fields.symmetry = tiles.constraints.fixed
    and function(sketch)
      return tiles.constraints.fixed(as_map(sketch))
    end
  fields.distance = tiles.distance
  return fields
end

return shaped
