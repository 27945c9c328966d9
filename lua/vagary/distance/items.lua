-- The items that a user hands to a function such as `vagary.pick`, as points for the core.
local check = require "vagary.util.check"
local core = require "vagary.core.looks"
local errors = require "vagary.util.errors"
local pairwise = require "vagary.distance.pairwise"
local symbols = require "vagary.distance.symbols"
local symbols_core = require "vagary.core.symbols"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local items = {}

--- The names of the distance functions that have one, and so need not be called for each pair.
---@type table<function, string>
items.names = setmetatable({}, { __mode = "k" })

---@param item any
---@return boolean
function items.is_individual(item)
  return symbols.class_of(item) == "vagary.individual"
end

--- Raises an error unless `list` is an array.
---@param list any
---@param where string the function that was called
function items.check(list, where)
  check.value(list, where .. ": items", "table")
  if symbols.class_of(list) == "vagary.search" then
    errors.raise("%s: items: expected an array, got a search; use search:pick", where)
  elseif #list == 0 and next(list) ~= nil then
    errors.expected(where .. ": items", "an array", list)
  end
end

--- An individual's artifact, or any other item itself.
---@param item any
---@return any
function items.content(item)
  if items.is_individual(item) then
    return item.artifact
  end
  return item
end

--- Calls a function of the user's on an item, or on an individual's artifact and any info.
---@param work function
---@param item any
---@return any
function items.apply(work, item)
  if items.is_individual(item) and item.info ~= nil then
    return work(item.artifact, item.info)
  end
  return work(items.content(item))
end

--- The looks of an individual or an artifact, or nil if it has no picture.
---@param item any
---@param name string what to call it in an error
---@param draw? function its domain's
---@return vagary.vector?
function items.looks_if_any(item, name, draw)
  if items.is_individual(item) then
    item, draw = item.artifact, draw or item:_drawable()
  end
  local cells, height, kinds = symbols.codes(item)
  if cells then
    return core.of_map(cells, height, kinds)
  end
  local picture = symbols.picture(item, name, draw)
  return picture and core.of_picture(picture)
end

--- The same, or an error.
---@param item any
---@param name string
---@param draw? function
---@return vagary.vector
function items.looks(item, name, draw)
  local looks = items.looks_if_any(item, name, draw)
  if not looks then
    local problem = "%s: expected a map, a grid, an image or something with a `draw`, got %s"
    errors.raise(problem, name, errors.describe(items.content(item)))
  end
  return looks --[[@as vagary.vector]]
end

--- The numbers that a named distance compares of an item.
---@param item any
---@param name string what to call it in an error
---@param features? function
---@param where string
---@return vagary.vector
local function features_of(item, name, features, where)
  if features then
    local result = items.apply(features, item)
    local numbers = vector.new(result, where .. ": the result of features")
    if #numbers == 0 then
      errors.expected(where .. ": the result of features", "at least one number", result)
    end
    return numbers
  elseif items.is_individual(item) and item.features then
    return item.features
  end
  local is_numbers, numbers = pcall(vector.new, item)
  if not is_numbers then
    errors.pass_on_if_outside(numbers)
  end
  if not is_numbers or #numbers == 0 then
    local problem = '%s: expected an individual with features or an array of finite numbers, got \z
      %s; for anything else, give `features` or a `distance` function, or "looks"'
    errors.raise(problem, name, errors.describe(item))
  end
  return numbers
end

---@param a any
---@param b any
---@return number
local function tiles_that_differ(a, b)
  local cells, height = symbols.of(a, "hamming")
  return symbols_core.hamming(cells, height, symbols.of(b, "hamming"))
end

--- Items as a space. A function is given their content. A named distance is given their looks, or
--- else their features.
---@param list any[]
---@param options { distance: vagary.Distance, features?: function, domain?: vagary.Domain }
---@param where string the function that was called, for errors
---@param places? integer[] the items to take; all
---@return vagary.search.Space
function items.space(list, options, where, places)
  local distance = items.names[options.distance] or options.distance
  places = places or tables.upto(#list)
  if distance == "hamming" and not options.features and symbols.codes(list[places[1]]) then
    distance = tiles_that_differ -- a map on its own has no features
  end
  if type(distance) == "function" then
    local points = tables.map(tables.at(list, places), items.content)
    distance = pairwise.with_infos(distance, tables.filter(list, items.is_individual))
    return { points = points, distance = distance, name = where .. ": the result of distance" }
  end
  local points, draw = {}, options.domain and options.domain.draw
  for i, place in ipairs(places) do
    local name = ("%s: items[%d]"):format(where, place)
    points[i] = distance == "looks" and items.looks(list[place], name, draw)
      or features_of(list[place], name, options.features, where)
    if #points[i] ~= #points[1] and distance == "looks" then
      errors.raise("%s: looks compare pictures with pictures, and maps of the same kinds", name)
    elseif #points[i] ~= #points[1] then
      errors.raise("%s: expected %d features, as before, got %d", name, #points[1], #points[i])
    end
  end
  return { points = points, distance = distance == "looks" and "euclidean" or distance }
end

--- Points, their archive and the name of their distance, as the core takes them.
---@param points any[]
---@param options { distance?: vagary.Distance, archive?: any[] }
---@param where string
---@param both_ways? boolean whether to call a function both ways for every pair
---@return table points
---@return string distance
---@return table archive
function items.for_core(points, options, where, both_ways)
  local distance, archive = items.names[options.distance] or options.distance, options.archive
  if distance ~= "looks" then
    points, distance = pairwise.prepare(points, distance, archive, both_ways)
    return points, distance, archive or {}
  end
  local count = #check.value(points, "points", "table")
  local all = items.space(tables.join { points, archive }, { distance = "looks" }, where).points
  return tables.first(all, count), "euclidean", table.move(all, count + 1, #all, 1, {})
end

--- The distance by which to judge some items, where the user may have named none: looks if they
--- have any, or else that of their search.
---@param first any the first of them
---@param options { distance?: vagary.Distance, features?: function, domain?: vagary.Domain }
---@param where string
---@return vagary.Distance
function items.judging_distance(first, options, where)
  if options.distance or options.features then
    return options.distance or "euclidean"
  elseif
    items.looks_if_any(first, where .. ": items[1]", options.domain and options.domain.draw)
  then
    return "looks"
  end
  return items.is_individual(first) and getmetatable(first)._distance or "euclidean"
end

return items
