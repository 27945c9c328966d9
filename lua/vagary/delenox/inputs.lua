-- What an encoder is shown of a genome: the domain's `input` of its artifact.
local check = require "vagary.util.check"
local diversity = require "vagary.distance.diversity"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"
local vector = require "vagary.vector"

local inputs = {}

local UNIT = { "number", min = 0, max = 1 }

--- How many inputs are looked at to tell whether a domain's are bits.
local SAMPLES = 10

---@param domain vagary.Domain
---@param genomes any[]
---@return any[]
function inputs.artifacts(domain, genomes)
  return tables.map(genomes, function(genome)
    return domain.express and domain.express(genome) or genome
  end)
end

--- The inputs of some genomes, checked.
---@param domain vagary.Domain
---@param genomes any[]
---@return vagary.vector[]
function inputs.of(domain, genomes)
  local name, length = "the result of domain.input", nil
  return tables.map(inputs.artifacts(domain, genomes), function(artifact)
    local input = check.value(domain.input(artifact), name, "table|vagary.vector")
    for i = 1, type(input) == "table" and #input or 0 do
      check.value(input[i], name, UNIT)
    end
    length = length or math.max(#input, 1)
    if #input ~= length then
      errors.raise("%s: expected %d numbers, got %d", name, length, #input)
    end
    return vector(input)
  end)
end

--- The distance that sums the differences between two inputs. For bits, Hamming distance does so
--- up to a factor, and is much quicker.
---@param domain vagary.Domain
---@param genomes any[] some of the domain's
---@return "hamming"|"manhattan"
function inputs.distance(domain, genomes)
  for _, input in ipairs(inputs.of(domain, tables.first(genomes, SAMPLES))) do
    for _, number in ipairs(input:array()) do
      if number ~= 0 and number ~= 1 then
        return "manhattan"
      end
    end
  end
  return "hamming"
end

--- Starts from the first input, and adds the one whose distances to those so far have the greatest
--- sum, until there are `count`. That raises the mean distance, whereas `vagary.pick` raises the
--- least. A copy of one that is taken is passed over.
---@param points vagary.vector[]
---@param count integer
---@param distance string
---@return integer[] places
function inputs.most_unlike(points, count, distance)
  local taken, sums, options = {}, {}, { distance = distance }
  local left, latest = tables.upto(#points), points[1] and 1
  while latest and #taken < count do
    table.insert(taken, latest)
    local best
    left = tables.filter(left, function(place)
      return points[place] ~= points[latest]
    end)
    for _, place in ipairs(left) do
      sums[place] = (sums[place] or 0) + diversity({ points[place], points[latest] }, options)
      if not best or sums[place] > sums[best] then
        best = place
      end
    end
    latest = best
  end
  return taken
end

return inputs
