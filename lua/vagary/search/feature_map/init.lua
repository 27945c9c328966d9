local apply = require("vagary.search.individual").apply
local cells = require "vagary.search.feature_map.cells"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local format = require "vagary.util.format"
local picture = require "vagary.search.feature_map.picture"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

--- The best feasible individual in each cell of a feature space: what MAP-Elites fills, and a fair
--- way to measure any other method. `vagary.feature_map { ... }` makes one; so does `search:map()`.
local feature_map = {}

---@class vagary.FeatureMapOptions
---@field cells? integer|integer[] the cells along each feature, for a grid; or their number, for a
--- centroidal Voronoi tessellation. 400 in all unless given, as a grid for one or two features.
---@field bounds? number[][] `{ low, high }` for each feature; beyond them is the nearest cell. With
--- none, the cells are spread around the first individuals.
---@field qd_offset? number taken from each objective in the QD-score; 0. Set it to the least
--- objective where that is negative, or filling a cell could lower the score.
---@field features? fun(artifact: any): number[] in place of each individual's own
---@field objective? fun(artifact: any): number in place of each individual's own
---@field seed? integer|vagary.rng for the tessellation; 1
local RULES = {
  cells = { "integer|table" },
  bounds = { "table" },
  qd_offset = { "number", default = 0 },
  features = { "function" },
  objective = { "function" },
  seed = tables.merge(seeds.rule, { default = 1 }),
}

---@class vagary.FeatureMap
---@field filled integer the cells that hold an individual
---@field coverage number the share of cells that do
---@field qd_score number the sum of their objectives, each less `qd_offset`; with no objective,
--- each counts 1
---@field package _options vagary.FeatureMapOptions
---@field package _cells? vagary.feature_map.Cells
---@field package _held table<integer, { individual: vagary.Individual, objective: number? }>
local FeatureMap = { __name = "vagary.feature_map" }
FeatureMap.__index = FeatureMap

--- An empty map.
---@param options? vagary.FeatureMapOptions
---@return vagary.FeatureMap
function feature_map.new(options)
  options = check.options(options, "vagary.feature_map", RULES)
  cells.check_options(options)
  local map = { _options = options, _held = {}, filled = 0, coverage = 0, qd_score = 0 }
  return setmetatable(map, FeatureMap)
end

--- Puts an individual in its cell, if the cell is empty or holds one with a lower objective.
---@param map vagary.FeatureMap
---@param cell integer
---@param individual vagary.Individual
local function offer(map, cell, individual)
  local options, held, objective = map._options, map._held[cell], individual.objective
  if options.objective then
    objective = check.value(apply(options.objective, individual), "objective", "number")
  end
  if held then
    local is_better = objective ~= nil and objective > (held.objective or -math.huge)
    if not is_better then
      return
    end
  else
    map.filled = map.filled + 1
  end
  -- An individual's worth is what it adds to the QD-score.
  local worth = objective and 1.0 * objective - options.qd_offset or 1
  map._held[cell] = { individual = individual, objective = objective, worth = worth }
  map.qd_score = map.qd_score + worth - (held and held.worth or 0)
end

--- Offers individuals to their cells. The infeasible are passed over, and a tie keeps the earlier.
---@param individuals vagary.Individual[]
---@return vagary.FeatureMap self
function FeatureMap:add(individuals)
  local options = check.value(self, "self", "vagary.feature_map")._options
  check.value(individuals, "individuals", "table")
  individuals = tables.filter(individuals, function(one)
    return check.value(one, "individual", "table").violation == 0
  end)
  local points = tables.map(individuals, function(one)
    local features = options.features and apply(options.features, one) or one.features
    return vector.new(features, "features")
  end)
  if #points > 0 then
    self._cells = self._cells or cells.new(options, points, seeds.stream(options.seed))
    for i, cell in ipairs(cells.locate(self._cells, points)) do
      offer(self, cell, individuals[i])
    end
    self.coverage = self.filled / cells.count(self._cells)
  end
  return self
end

--- The individuals in the map, and the number of each one's cell, in that order. In a grid the
--- first feature runs fastest.
---@return vagary.Individual[] elites
---@return integer[] cells
function FeatureMap:elites()
  local numbers = tables.keys(check.value(self, "self", "vagary.feature_map")._held)
  return tables.map(numbers, function(cell)
    return self._held[cell].individual
  end), numbers
end

--- A picture with each cell's artifact in it, on a ground that is greener the better its
--- objective. In a grid of two features the first runs right and the second up. Other cells are
--- laid out so that neighbours stay near each other.
---@param options? { size: integer, draw: function } the side of a cell in pixels, and a function
--- from an artifact to an image in place of the domain's
---@return vagary.image
function FeatureMap:draw(options)
  check.value(self, "self", "vagary.feature_map")
  options = check.options(options, "map:draw", {
    size = { "integer", min = 4, max = 1024 },
    draw = { "function" },
  })
  local sizes = type(self._options.cells) == "table" and self._options.cells or { 1 }
  return picture(self._cells or { sizes = sizes }, self._held, options)
end

---@return string
function FeatureMap:__tostring()
  local coverage, score = format.fixed(100 * self.coverage, 1), format.number(self.qd_score, 5)
  return ("feature map: %d cells filled (%s%%), QD-score %s"):format(self.filled, coverage, score)
end

return classes.callable(feature_map)
