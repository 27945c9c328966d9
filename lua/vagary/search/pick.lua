local check = require "vagary.util.check"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local given_items = require "vagary.distance.items"
local individual = require "vagary.search.individual"
local pairwise = require "vagary.distance.pairwise"
local quota = require "vagary.distance.quota"
local tables = require "vagary.util.tables"

local WHERE = "vagary.pick"

--- The functions are given each item, or its artifact if it is an individual.
---@class vagary.PickOptions
---@field apart? number no two are nearer than this
---@field features? fun(item: any): number[] in place of an individual's own
---@field distance? vagary.Distance that of the search which the individuals came from, or else
--- "euclidean". With `apart`, it is the domain's in place of looks that nobody asked for.
---@field objective? boolean|fun(item: any): number to pick good items as well as different ones,
--- the best first; true uses the individuals' own
---@field quota? vagary.Quota how many must come from each group, as far as there are any
local RULES = {
  apart = { "number", min = 0 },
  features = { "function" },
  distance = pairwise.rule,
  objective = { "boolean|function" },
  quota = { "table" },
}

--- The distance to pick by.
---@param first any the first of the items
---@param options vagary.PickOptions
---@return vagary.Distance
local function distance_for(first, options)
  if options.distance then
    return options.distance
  end
  local class = individual.is(first) and not options.features and getmetatable(first) or {}
  local given = class._given or {}
  if options.apart and given._by_looks and given.domain.features then
    return given.domain.distance or "euclidean" -- `apart` is in the units of the domain's distance
  end
  return class._distance or "euclidean"
end

--- How good an item is.
---@param item any
---@param place integer
---@param objective true|function
---@return number
local function merit_of(item, place, objective)
  local merit
  if objective ~= true then
    merit = given_items.apply(objective, item)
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
  given_items.check(items, WHERE)
  count = check.value(count, WHERE .. ": count", { "integer", min = 1 })
  options = check.options(options, WHERE, RULES)
  local groups = options.quota and quota.settle(options.quota, count, WHERE, given_items.apply)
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
  options.distance = distance_for(items[places[1]], options)
  local points = given_items.space(items, options, WHERE, places)
  quota.impose(points, tables.at(items, places), groups, count)
  local chosen = dispersion.choose(points, wishes)
  return tables.at(items, tables.at(places, chosen))
end

return pick
