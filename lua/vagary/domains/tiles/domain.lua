-- Puts a domain of tiles together from its settings and its layout.
local canvas = require "vagary.core.canvas"
local check = require "vagary.util.check"
local core = require "vagary.core.map"
local errors = require "vagary.util.errors"
local map_type = require "vagary.domains.tiles.map"
local measures = require "vagary.domains.tiles.measures"
local new_rng = require "vagary.rng"
local new_rules = require("vagary.domains.tiles.rules").new
local options = require "vagary.domains.tiles.options"
local reader = require "vagary.domains.tiles.reader"
local tables = require "vagary.util.tables"
local tiled_reader = require "vagary.output.tiled.reader"

local LAYOUTS = {
  free = require "vagary.domains.tiles.layouts.free",
  rooms = require "vagary.domains.tiles.layouts.rooms",
  caves = require "vagary.domains.tiles.layouts.caves",
  examples = require "vagary.domains.tiles.layouts.examples",
}

--- A domain of maps. A map is its own genome, so one that was read can be a favourite.
---@class vagary.tiles.Domain: vagary.Domain
---@field parse fun(text: string): vagary.map?, string? the map in a text of this domain's symbols,
--- of any size; or nil, and the line, the column and what is wrong
---@field read fun(path: string, options?: vagary.tiled.ReadOptions): vagary.map?, string? the same
--- for a text file or a Tiled map
---@field metrics vagary.tiles.Metrics

--- A function that gives a map as one of a domain, or raises an error if it cannot be one. A map
--- from a file or from another domain has a legend of its own.
---@param settings vagary.tiles.Settings
---@return fun(map: any): vagary.map
local function adopter(settings)
  local legend, width, height = settings.legend, settings.width, settings.height
  return function(map)
    if getmetatable(map) ~= map_type.class then
      errors.expected("tiles: map", "a vagary.map", map)
    elseif map.width ~= width or map.height ~= height then
      local problem = "tiles: expected a map of %d x %d, got one of %d x %d"
      errors.raise(problem, width, height, map.width, map.height)
    elseif map.legend == legend then
      return map
    end
    local tiles = map:_tiles_in(legend)
    if tiles:find("\0", 1, true) then
      errors.raise("tiles: expected a map of this domain's %s", legend)
    end
    return map_type.new(tiles, height, legend, map._plan)
  end
end

--- Whether a map's doors have to stand between two walls. A template may have them anywhere.
---@param settings vagary.tiles.Settings
---@return boolean
local function needs_doorways(settings)
  local doors = tables.filter(tables.keys(settings.roles), function(name)
    return settings.roles[name] == "door"
  end)
  local with_doors = tables.filter(settings.templates or {}, function(template)
    return template:count(doors) > 0
  end)
  return settings.is_dug and #doors > 0 and #with_doors == 0
end

--- The counts of faults that a map can have, by the names of their constraints.
---@param settings vagary.tiles.Settings
---@param rules userdata
---@param barriers string
---@return table<string, fun(map: vagary.map): integer>
local function faults_of(settings, rules, barriers)
  local faults = {}
  if next(settings.counts) then
    function faults.counts(map)
      return canvas.miscount(rules, map._tiles)
    end
  end
  if needs_doorways(settings) then
    function faults.doorways(map)
      return canvas.stray_doors(rules, map._tiles)
    end
  end
  if settings.connected then
    function faults.connected(map)
      return math.abs(core.regions(map._tiles, map.height, barriers, settings.neighbours) - 1)
    end
  end
  if settings.border or settings.pinned or settings.symmetry then
    local unused = new_rng(0) -- every step takes a stream, but this one draws nothing
    function faults.fixed(map)
      return core.mismatch(map._tiles, canvas.impose(rules, map._tiles, unused))
    end
  end
  return faults
end

---@param given? vagary.tiles.Options
---@return vagary.tiles.Domain
local function new_domain(given)
  local settings = options.settle(given)
  local rules, barriers, has_open_pins = new_rules(settings)
  local layout = LAYOUTS[settings.layout](settings, rules, has_open_pins)
  local legend, ours = settings.legend, adopter(settings)
  local function made(tiles, plan)
    return map_type.new(tiles, settings.height, legend, plan)
  end
  local function on_ours(measure)
    return function(map)
      return measure(ours(map))
    end
  end

  local domain = { constraints = {}, metrics = {}, draw = map_type.class.draw }
  function domain.random(rng)
    return made(layout.random(check.value(rng, "rng", "vagary.rng")))
  end
  function domain.mutate(parent, rng)
    return made(layout.mutate(ours(parent), rng))
  end
  function domain.crossover(one, other, rng)
    return made(layout.crossover(ours(one), ours(other), rng))
  end
  function domain.parse(text)
    return reader.parse(legend, text)
  end
  function domain.read(path, how)
    how = check.options(how, "read", tiled_reader.rules)
    return reader.read(settings, check.value(path, "read: path", "string"), how)
  end
  local counters = tables.merge(faults_of(settings, rules, barriers), layout.constraints)
  for name, count in pairs(counters) do
    domain.constraints[name] = function(map)
      local faults = count(ours(map))
      return faults / (faults + 1)
    end
  end
  for name, metric in pairs(measures.metrics) do
    domain.metrics[name] = function(map)
      return metric(check.value(map, name .. ": map", "vagary.map"))
    end
  end
  local features, distance = measures.features(settings, barriers, layout.features)
  local input, draw_input = measures.input(settings)
  domain.features, domain.distance = on_ours(features), distance
  domain.input, domain.draw_input = on_ours(input), draw_input
  if settings.layout == "free" then -- looks would make the other layouts plainer
    domain._before_looks = { features = domain.features, distance = domain.distance }
  end
  domain._batch = { promises = tables.merge(domain.constraints), trusted = {} }
  for _, one in
    pairs(tables.merge(domain.constraints, { domain.mutate, domain.crossover, domain.features }))
  do
    domain._batch.trusted[one] = true
  end
  return domain
end

return new_domain
