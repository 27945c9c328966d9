-- Individuals as the points that the core spaces out, and the distances from them to other points.
local core = require "vagary.core.neighbours"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"
local required = require "vagary.util.required"
local result_name = require "vagary.util.result_name"
local tables = require "vagary.util.tables"

local space = {}

--- Points and the distance between them, as `vagary.core.spacing` takes them.
---@class vagary.search.Space
---@field points any[] vectors under a named distance, and artifacts under a function
---@field distance vagary.Distance
---@field name? string what an error calls the result of that function
---@field clearance? number[] each point's distance from the nearest thing to keep away from
---@field groups? integer[] under a quota, each point's group, as a place in `least`
---@field least? integer[] how many of a choice must come from each group

-- For each function from `space.by_looks`, the way to get an individual's looks.
local looks_under = setmetatable({}, { __mode = "k" })

--- The distance "looks" for one search. The search takes it for any function of two artifacts, so
--- the features stay the domain's. But in a space it is Euclidean, over looks that are kept.
---@param draw? function the domain's
---@return function
function space.by_looks(draw)
  local known = setmetatable({}, { __mode = "k" })
  local function looks_of(one)
    local kind = type(one.artifact)
    -- A number or a string would never leave a weak table.
    local key = (kind == "table" or kind == "userdata") and one.artifact or one
    known[key] = known[key] or items.looks(one.artifact, 'distance "looks"', draw)
    return known[key]
  end
  local function distance(a, b)
    return looks_of({ artifact = a }):distance(looks_of { artifact = b })
  end
  looks_under[distance], items.names[distance] = looks_of, "looks"
  return distance
end

--- The core's name for a search's distance, or nil if that has to be called for each pair.
---@param settings vagary.search.Settings
---@return string?
function space.metric(settings)
  local distance = settings.distance
  return type(distance) == "string" and distance or looks_under[distance] and "euclidean"
end

--- What the search's distance compares of each individual.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@return any[]
function space.points(individuals, settings)
  if looks_under[settings.distance] then
    return tables.map(individuals, looks_under[settings.distance])
  elseif type(settings.distance) == "function" then
    return tables.pluck(individuals, "artifact")
  end
  return required.column(individuals, "features", settings.algorithm.name)
end

--- Individuals under the search's distance.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@param generation integer
---@param avoided? vagary.Individual[] others to keep away from
---@param either? fun(forth: number, back: number): number which direction counts towards the
--- clearance; `math.min` unless given
---@return vagary.search.Space
function space.of(individuals, settings, generation, avoided, either)
  local distance = space.metric(settings) or settings.distance
  local made = { points = space.points(individuals, settings), distance = distance }
  if type(distance) == "function" then
    made.name = result_name("distance", distance, generation)
    made.distance = pairwise.with_infos(distance, tables.join { individuals, avoided })
  end
  if avoided and avoided[1] and individuals[1] then
    made.clearance = space.distances_to(made, space.points(avoided, settings), either or math.min)
  end
  return made
end

--- A space of some of another's points, in the order given.
---@param whole vagary.search.Space
---@param places integer[]
---@return vagary.search.Space
function space.part(whole, places)
  return {
    points = tables.at(whole.points, places),
    distance = whole.distance,
    name = whole.name,
    clearance = whole.clearance and tables.at(whole.clearance, places),
    groups = whole.groups and tables.at(whole.groups, places),
    least = whole.least,
  }
end

--- For each point of a space, its distance to the nearest of some other points. A function is
--- called both ways.
---@param from vagary.search.Space
---@param others any[] at least one
---@param either? fun(forth: number, back: number): number which direction counts: `math.max`
--- unless given, so that what is near is near both ways
---@return number[]
function space.distances_to(from, others, either)
  local distance = from.distance
  either = either or math.max
  if type(distance) == "string" then
    return core.distances_to(from.points, others, distance)
  end
  return tables.map(from.points, function(point)
    local least = math.huge
    for _, other in ipairs(others) do
      local forth = pairwise.checked(distance(point, other), from.name)
      local back = pairwise.checked(distance(other, point), from.name)
      least = math.min(least, either(forth, back))
    end
    return least
  end)
end

return space
