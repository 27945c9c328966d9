-- Measures of a set of silhouettes that need no encoder. `vagary.delenox` documents them.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local items = require "vagary.distance.items"
local symbols = require "vagary.distance.symbols"
local tables = require "vagary.util.tables"
local variety = require "vagary.core.variety"
local vector = require "vagary.vector"
local vendi = require "vagary.distance.variety"

local measures = {}

--- A grid as it is, or that from a `grid` or `pixels` method, or else of its tiles or picture.
---@param shape any
---@param draw? function its domain's
---@return vagary.grid?
function measures.silhouette(shape, draw)
  local metatable = debug.getmetatable(shape) or {}
  if metatable.__name == "vagary.grid" then
    return shape
  end
  local has_fields = type(shape) == "table" or type(shape) == "userdata" and metatable.__index
  local method = has_fields and (shape.grid or shape.pixels)
  if type(method) == "function" then
    return method(shape)
  end
  return symbols.silhouette(shape, "the artifact", draw)
end

---@param shape any
---@param name string for an error
---@param draw? function
---@return vagary.grid
local function silhouette_of(shape, name, draw)
  return measures.silhouette(shape, draw)
    or errors.expected(name, "a grid, or something with a grid method or a picture", shape)
end

---@param shapes any[]
---@param draw? function their domain's
---@return vagary.grid[]
function measures.silhouettes(shapes, draw)
  return tables.map(check.value(shapes, "shapes", "table"), function(shape, i)
    return silhouette_of(shape, ("shapes[%d]"):format(i), draw)
  end)
end

---@param grids vagary.grid[]
---@return number
function measures.pixel_diversity(grids)
  return variety.cells(grids)
end

---@param grids vagary.grid[]
---@return number
function measures.outline_variety(grids)
  local outlines = tables.map(grids, function(grid)
    return check.value(grid, "the result of a grid method", "vagary.grid"):outline()
  end)
  return variety.patterns(grids, outlines)
end

--- The kinds of outline that one artifact has, counted as for a set.
---@param artifact any
---@param draw? function its domain's
---@return number
function measures.detail(artifact, draw)
  return measures.outline_variety { silhouette_of(artifact, "the artifact", draw) }
end

-- The variety of a larger set is that of so many, taken at even steps.
local MOST_MEASURED = 1000

--- The variety of some artifacts by their looks, or nil if they have none.
---@param artifacts any[]
---@param domain vagary.Domain
---@return number?
function measures.variety(artifacts, domain)
  if artifacts[1] == nil or not items.looks_if_any(artifacts[1], "the artifact", domain.draw) then
    return nil
  end
  return vendi(tables.thinned(artifacts, MOST_MEASURED), { distance = "looks", domain = domain })
end

---@param genomes any[]
---@return boolean
local function are_cppns(genomes)
  for _, genome in ipairs(genomes) do
    if (debug.getmetatable(genome) or {}).__name ~= "vagary.cppn" then
      return false
    end
  end
  return #genomes > 0
end

--- The mean number of hidden nodes, if the genomes are CPPNs.
---@param genomes any[]
---@return number?
function measures.hidden_nodes(genomes)
  return are_cppns(genomes) and vector(tables.pluck(genomes, "hidden")):mean() or nil
end

--- The most hidden nodes that one of the genomes has, if they are CPPNs.
---@param genomes any[]
---@return number?
function measures.largest_network(genomes)
  return are_cppns(genomes) and vector(tables.pluck(genomes, "hidden")):max() or nil
end

--- The least and the mean of the features' standard deviations, and the share of their values that
--- lie within 0.02 of 0 or 1.
---@param points vagary.vector[] at least one
---@return number least
---@return number mean
---@return number saturated
function measures.spread(points)
  local sums, squares, saturated = {}, {}, 0
  for _, point in ipairs(points) do
    for j, value in ipairs(point:array()) do
      sums[j], squares[j] = (sums[j] or 0) + value, (squares[j] or 0) + value * value
      saturated = saturated + ((value < 0.02 or value > 0.98) and 1 or 0)
    end
  end
  local least, total = math.huge, 0
  for j = 1, #sums do
    local deviation = math.sqrt(math.max(0, squares[j] / #points - (sums[j] / #points) ^ 2))
    least, total = math.min(least, deviation), total + deviation
  end
  return least, total / #sums, saturated / (#points * #sums)
end

return measures
