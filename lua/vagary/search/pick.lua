local check = require "vagary.util.check"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local pairwise = require "vagary.distance.pairwise"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local WHERE = "vagary.pick"

--- The functions are given each item, or its artifact if it is an individual.
---@class vagary.PickOptions
---@field apart? number no two are nearer than this
---@field features? fun(item: any): number[] in place of an individual's own
---@field distance? vagary.Distance that of the search which the individuals came from, or else
--- "euclidean"
---@field objective? boolean|fun(item: any): number to pick good items as well as different ones,
--- the best first; true uses the individuals' own
local RULES = {
  apart = { "number", min = 0 },
  features = { "function" },
  distance = pairwise.rule,
  objective = { "boolean|function" },
}

--- Calls a function of the user's on an item, or on an individual's artifact.
---@param work function
---@param item any
---@return any
local function apply(work, item)
  if individual.is(item) then
    return individual.apply(work, item)
  end
  return work(item)
end

---@param item any
---@return any
local function content_of(item)
  if individual.is(item) then
    return item.artifact
  end
  return item
end

--- The distance to pick by.
---@param first any the first of the items
---@param options vagary.PickOptions
---@return vagary.Distance
local function distance_for(first, options)
  if options.distance then
    return options.distance
  end
  local of_search = individual.is(first) and not options.features and getmetatable(first)._distance
  return of_search or "euclidean"
end

--- The numbers that a named distance compares of an item.
---@param item any
---@param place integer
---@param features? function
---@return vagary.vector
local function features_of(item, place, features)
  if features then
    local name, result = WHERE .. ": the result of features", apply(features, item)
    local numbers = vector.new(result, name)
    if #numbers == 0 then
      errors.expected(name, "at least one number", result)
    end
    return numbers
  elseif individual.is(item) and item.features then
    return item.features
  end
  local is_numbers, numbers = pcall(vector.new, item)
  if not is_numbers then
    errors.pass_on_if_outside(numbers)
  end
  if not is_numbers or #numbers == 0 then
    local problem = "%s: items[%d]: expected an individual with features or an array of finite \z
      numbers, got %s; for anything else, give `features` or a `distance` function"
    errors.raise(problem, WHERE, place, errors.describe(item))
  end
  return numbers
end

--- The items at some places, as a space.
---@param items any[]
---@param places integer[]
---@param options vagary.PickOptions
---@return vagary.search.Space
local function space_of(items, places, options)
  local distance, points = distance_for(items[places[1]], options), {}
  if type(distance) == "function" then
    points = tables.map(tables.at(items, places), content_of)
    distance = pairwise.with_infos(distance, tables.filter(items, individual.is))
    return { points = points, distance = distance, name = WHERE .. ": the result of distance" }
  end
  for i, place in ipairs(places) do
    points[i] = features_of(items[place], place, options.features)
    if #points[i] ~= #points[1] then
      local problem = "%s: items[%d]: expected %d features, as before, got %d"
      errors.raise(problem, WHERE, place, #points[1], #points[i])
    end
  end
  return { points = points, distance = distance }
end

--- How good an item is.
---@param item any
---@param place integer
---@param objective true|function
---@return number
local function merit_of(item, place, objective)
  local merit
  if objective ~= true then
    merit = apply(objective, item)
  elseif individual.is(item) then
    merit = item.objective
  end
  if not check.is_finite(merit) then
    local name = ("%s: the objective of items[%d]"):format(WHERE, place)
    errors.expected(name, "a finite number", merit)
  end
  return merit
end

--- The `count` items of a list that are most unlike each other; fewer if no more differ, or are
--- far enough apart. Each is the farthest from those before it, so any first part is well spread
--- too. Infeasible individuals are passed over. The choice starts from the farthest points
--- (Gonzalez 1985), and is improved by swaps if `count` is at most 4,096.
---@generic T
---@param items T[] individuals, arrays of numbers, or whatever the options' functions take
---@param count integer
---@param options? vagary.PickOptions
---@return T[]
local function pick(items, count, options)
  check.value(items, WHERE .. ": items", "table")
  if check.problem(items, { "vagary.search" }) == nil then
    errors.raise("%s: items: expected an array, got a search; use search:pick", WHERE)
  elseif #items == 0 and next(items) ~= nil then
    errors.expected(WHERE .. ": items", "an array", items)
  end
  count = check.value(count, WHERE .. ": count", { "integer", min = 1 })
  options = check.options(options, WHERE, RULES)
  local places = tables.filter(tables.upto(#items), function(place)
    return not individual.is(items[place]) or items[place].violation == 0
  end)
  if #places == 0 then
    return {}
  end
  local wishes = { size = math.min(count, #places), apart = options.apart }
  if options.objective then
    wishes.merits = tables.map(places, function(place)
      return merit_of(items[place], place, options.objective)
    end)
  end
  local chosen = dispersion.choose(space_of(items, places, options), wishes)
  return tables.at(items, tables.at(places, chosen))
end

return pick
