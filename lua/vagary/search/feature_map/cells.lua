-- A feature space cut into cells: a grid, or a centroidal Voronoi tessellation.
local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local cells = {}

--- Plain data, so that it can be stored: `sizes` and `bounds` for a grid, or `centroids`.
---@class vagary.feature_map.Cells
---@field sizes? integer[]
---@field bounds? number[][]
---@field centroids? vagary.vector[]

local MOST_CELLS, MOST_CENTROIDS = 1 << 40, 100000
local SAMPLES_A_CELL, ROUNDS = 20, 12

--- Raises an error unless `cells` and `bounds` are well formed and agree.
---@param options { cells: any, bounds: any }
function cells.check_options(options)
  local sizes, bounds, total = options.cells, options.bounds, 1.0
  if type(sizes) == "table" then
    check.value(sizes, "cells", { "table", each = { "integer", min = 1 } })
    for _, size in ipairs(sizes) do
      total = total * size
    end
  elseif sizes ~= nil then
    check.value(sizes, "cells", { "integer", min = 1, max = MOST_CENTROIDS })
  end
  if total > MOST_CELLS then
    errors.raise("cells: a grid holds at most 2^40 cells; for many features, give one number")
  end
  for i = 1, bounds and #check.value(bounds, "bounds", "table") or 0 do
    local name = ("bounds[%d]"):format(i)
    local range = check.value(bounds[i], name, { "table", each = { "number" } })
    if #range ~= 2 or range[1] >= range[2] or range[2] - range[1] == math.huge then
      errors.raise("%s: expected { low, high } with low under high", name)
    end
  end
  if bounds and type(sizes) == "table" and #sizes ~= #bounds then
    errors.raise("bounds: expected %d ranges, one for each item of cells, got %d", #sizes, #bounds)
  end
end

--- The range of each feature among the points, widened by half on each side.
---@param points vagary.vector[]
---@return number[][]
local function bounds_around(points)
  local bounds = {}
  for d = 1, #points[1] do
    local low, high = math.huge, -math.huge
    for _, point in ipairs(points) do
      low, high = math.min(low, point[d]), math.max(high, point[d])
    end
    local margin = high > low and (high - low) / 2 or math.max(math.abs(low), 1)
    bounds[d] = { low - margin, high + margin }
  end
  return bounds
end

--- Points to cluster: even over the bounds; or, with none, on lines through pairs of known points,
--- which keeps them near the thin part of a wide space that content occupies.
---@param count integer
---@param bounds? number[][]
---@param points vagary.vector[]
---@param rng vagary.rng
---@return number[][]
local function samples_for(count, bounds, points, rng)
  local known = not bounds and tables.map(points, points[1].array)
  local samples, uniform = {}, rng.uniform
  for i = 1, count do
    local sample = {}
    if known then
      local a, b, along = rng:pick(known), rng:pick(known), uniform(rng, -0.5, 1.5)
      for d = 1, #a do
        sample[d] = a[d] + along * (b[d] - a[d])
      end
    end
    for d = 1, bounds and #bounds or 0 do
      sample[d] = uniform(rng, bounds[d][1], bounds[d][2])
    end
    samples[i] = sample
  end
  return samples
end

--- Cells for features like `points`, of which there is at least one.
---@param options { cells: any, bounds: any }
---@param points vagary.vector[]
---@param rng vagary.rng
---@return vagary.feature_map.Cells
function cells.new(options, points, rng)
  cells.check_options(options)
  local length, bounds = #points[1], options.bounds
  local sizes = options.cells or length == 2 and { 20, 20 } or length == 1 and { 400 } or 400
  local wanted = type(sizes) == "table" and #sizes or bounds and #bounds or length
  if wanted ~= length or bounds and #bounds ~= length then
    local problem = "the features are %d numbers, but cells and bounds are for %d"
    errors.raise(problem, length, bounds and #bounds or wanted)
  elseif type(sizes) == "table" then
    return { sizes = tables.map(sizes, math.tointeger), bounds = bounds or bounds_around(points) }
  end
  local samples = samples_for(sizes * SAMPLES_A_CELL, bounds, points, rng)
  return { centroids = core.centroids(samples, tables.first(samples, sizes), ROUNDS) }
end

--- Stored cells, or an error.
---@param stored table
---@return vagary.feature_map.Cells
function cells.check(stored)
  if stored.centroids then
    check.value(stored.centroids, "centroids", { "table", each = { "vagary.vector" } })
  else
    check.value(stored.sizes, "sizes", "table")
    cells.check_options { cells = stored.sizes, bounds = stored.bounds or false }
  end
  return stored
end

---@param layout vagary.feature_map.Cells
---@return integer
function cells.count(layout)
  local count = layout.centroids and #layout.centroids or 1
  for _, size in ipairs(layout.sizes or {}) do
    count = count * size
  end
  return count
end

--- The number of each point's cell. In a grid the first feature runs fastest, and a point beyond
--- the bounds belongs to the cell at the edge.
---@param layout vagary.feature_map.Cells
---@param points vagary.vector[]
---@return integer[]
function cells.locate(layout, points)
  if layout.centroids then
    return core.nearest(points, layout.centroids)
  end
  local sizes, bounds = layout.sizes, layout.bounds
  return tables.map(points, function(point)
    if #point ~= #sizes then
      errors.raise("features: expected %d numbers, got %d", #sizes, #point)
    end
    local cell = 0
    for d = #sizes, 1, -1 do
      local size, low, high = sizes[d], bounds[d][1], bounds[d][2]
      local at = (point[d] - low) / (high - low) * size
      cell = cell * size + (at < 1 and 0 or at >= size and size - 1 or math.floor(at))
    end
    return cell + 1
  end)
end

return cells
