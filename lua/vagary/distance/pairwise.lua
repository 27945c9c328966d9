-- Distances between points, named or written in Lua, in the form that the core takes.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local pairwise = {}

--- The name of a distance over arrays of numbers, or a function of two points. Manhattan sums the
--- differences; Hamming is the share of places that differ. "looks" compares `vagary.looks`. A
--- function is also given the two infos, where there are any.
---@alias vagary.Distance "euclidean"|"manhattan"|"hamming"|"looks"|vagary.DistanceFunction

--- A distance between two artifacts or items, such as one from `vagary.distances`.
---@alias vagary.DistanceFunction fun(a: any, b: any, a_info?: any, b_info?: any): number

--- The rule for a `distance` option.
---@type vagary.util.Rule
pairwise.rule = { "string|function", choices = { "euclidean", "manhattan", "hamming", "looks" } }

local huge = math.huge

--- Returns what a distance function gave, or raises an error if that is no distance.
---@param value any
---@param name string what to call the function in an error
---@return number
function pairwise.checked(value, name)
  local is_distance = type(value) == "number" and value >= 0 and value < huge
  if not is_distance then
    errors.expected(name, "a finite number of at least 0", value)
  end
  return value
end

--- A function of two artifacts that hands their infos on to a distance, if any of some individuals
--- has one. If none has, it is that distance.
---@param distance function
---@param individuals vagary.Individual[]
---@return function
function pairwise.with_infos(distance, individuals)
  local infos = {}
  for i = 1, #individuals do
    local artifact, info = individuals[i].artifact, individuals[i].info
    if info ~= nil and artifact == artifact then -- NaN cannot be a key
      infos[artifact] = info
    end
  end
  if next(infos) == nil then
    return distance
  end
  return function(a, b)
    return distance(a, b, infos[a], infos[b])
  end
end

-- Two directions that differ by less than this share differ only by rounding.
local ROUNDING = 1e-9

-- Up to this many points, every pair is measured both ways.
local FEW = 8

--- For each of the first `count` points, its distances to all the points. The function is not
--- called where `known` has the answer. It is called once for a pair, and the answer stands for
--- both directions, unless a sample of pairs shows that it is not symmetric. The sample has a pair
--- for each point.
---@param points any[]
---@param count integer
---@param distance fun(a: any, b: any): number
---@param name string what to call the function in an error
---@param known? fun(i: integer, j: integer, rows?: number[][]): number? `rows` is given if i < j
---@param both_ways? boolean whether the sample is every pair
---@return number[][]
function pairwise.rows(points, count, distance, name, known, both_ways)
  local rows, checked = {}, pairwise.checked
  both_ways = both_ways or #points <= FEW

  --- The distance from i to an earlier j, and whether it differs from the distance from j to i.
  local function back(i, j)
    local d, forth = checked(distance(points[i], points[j]), name), rows[j][i]
    if math.abs(d - forth) <= ROUNDING * forth then
      return forth, false
    end
    return d, true
  end

  for i = 1, count do
    local row, point = {}, points[i]
    rows[i] = row
    local is_sampled = false
    for j = i - 1, 1, -1 do
      local d = known and known(i, j)
      if not d and (both_ways or not is_sampled) then
        local is_one_way
        d, is_one_way = back(i, j)
        if is_one_way and not both_ways then
          return pairwise.rows(points, count, distance, name, known, true)
        end
        is_sampled = d > 0
      end
      row[j] = d or rows[j][i]
    end
    row[i] = 0
    for j = i + 1, #points do
      local d = known and known(i, j, rows) or distance(point, points[j])
      row[j] = checked(d, name)
    end
  end
  return rows
end

--- The points and the name of the distance to hand to the core. The core cannot call a Lua
--- function, so under one each point becomes its row of distances, and the distance is "given".
---@param points any[]
---@param distance? vagary.Distance
---@param archive? any[]
---@param both_ways? boolean whether to call a function both ways for every pair
---@return table points
---@return string distance
function pairwise.prepare(points, distance, archive, both_ways)
  check.value(points, "points", "table")
  if type(distance) ~= "function" then
    return points, distance or "euclidean"
  end
  local all = tables.join { points, archive }
  return pairwise.rows(all, #points, distance, "the result of distance", nil, both_ways), "given"
end

return pairwise
