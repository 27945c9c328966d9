-- Nearest-neighbour scores for individuals, under a named distance or one written in Lua.
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local pairwise = require "vagary.search.pairwise"
local tables = require "vagary.util.tables"

local neighbours = {}

--- The distances of one generation, kept so that the next need not ask for any again.
---@class vagary.search.Known
---@field rows number[][]
---@field place table<integer, integer> the first row or column of each id

--- One field of each individual, which all must have.
---@param individuals vagary.Individual[]
---@param field "features"|"objective"
---@param settings vagary.search.Settings
---@return any[]
function neighbours.required(individuals, field, settings)
  local values = {}
  for i = 1, #individuals do
    local value = individuals[i][field]
    if not value then
      local problem = "method %s needs %s: give it to the domain or the search, or tell it"
      errors.raise(problem, settings.parts.name, field)
    end
    values[i] = value
  end
  return values
end

--- Rows of distances by the user's function, which is called once for a pair in the whole search.
---@param pool vagary.search.Pool
---@param settings vagary.search.Settings
---@param generation integer
---@return number[][]
local function measure_pairs(pool, settings, generation)
  local all, place = tables.join { pool.members, pool.past }, {}
  local before = pool.known or { rows = {}, place = {} }
  local first, old = {}, {}
  for i, one in ipairs(all) do
    place[one.id] = place[one.id] or i
    first[i], old[i] = place[one.id], before.place[one.id] or false
  end
  local function known(i, j, rows)
    if first[j] ~= j then -- an elite that is in the archive too
      return rows[i][first[j]]
    elseif old[i] and old[j] then
      local row = before.rows[old[i]]
      return row and row[old[j]]
    end
  end
  local name = evaluate.name("distance", settings.distance, generation)
  local artifacts = tables.pluck(all, "artifact")
  local rows = pairwise.rows(artifacts, #pool.members, settings.distance, name, known)
  pool.known = { rows = rows, place = place }
  return rows
end

--- For each member, the mean distance to its k nearest among the members and the archive so far.
--- In mode "dominated" only the fitter count; "compete" also gives how many of them each beats.
---@param pool vagary.search.Pool
---@param settings vagary.search.Settings
---@param generation integer
---@param mode? "dominated"|"compete"
---@return number[] means
---@return number[]? beaten
function neighbours.scores(pool, settings, generation, mode)
  local all = mode and tables.join { pool.members, pool.past }
  local fitness = all and neighbours.required(all, "objective", settings)
  if type(settings.distance) == "function" then
    local rows = measure_pairs(pool, settings, generation)
    return core.novelty(rows, nil, "given", settings.k, mode, fitness)
  end
  local points = neighbours.required(pool.members, "features", settings)
  local archive = neighbours.required(pool.past, "features", settings)
  return core.novelty(points, archive, settings.distance, settings.k, mode, fitness)
end

return neighbours
