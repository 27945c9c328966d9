-- Distances between points, named or written in Lua, in the form that the core takes.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local pairwise = {}

--- The name of a distance over arrays of numbers, or a function of two points. Manhattan sums the
--- differences; Hamming is the share of places that differ.
---@alias vagary.Distance "euclidean"|"manhattan"|"hamming"|fun(a: any, b: any): number

--- The rule for a `distance` option.
---@type vagary.util.Rule
pairwise.rule = { "string|function", choices = { "euclidean", "manhattan", "hamming" } }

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

--- For each of the first `count` points, its distances to all the points. The function is called
--- once for a pair, and not at all where `known` has the answer.
---@param points any[]
---@param count integer
---@param distance fun(a: any, b: any): number
---@param name string what to call the function in an error
---@param known? fun(i: integer, j: integer, rows: number[][]): number?
---@return number[][]
function pairwise.rows(points, count, distance, name, known)
  local rows, checked = {}, pairwise.checked
  for i = 1, count do
    local row, point = {}, points[i]
    rows[i] = row
    for j = 1, i - 1 do
      row[j] = rows[j][i]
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
---@return table points
---@return string distance
function pairwise.prepare(points, distance, archive)
  check.value(points, "points", "table")
  if type(distance) ~= "function" then
    return points, distance or "euclidean"
  end
  local all = tables.join { points, archive }
  return pairwise.rows(all, #points, distance, "the result of distance"), "given"
end

return pairwise
