-- Scores individuals by their nearest neighbours. Under a named distance the core measures their
-- features. Under a distance written in Lua, the pairs of artifacts are measured here, and the core
-- is handed the rows of distances.
local core = require "vagary.core.neighbours"
local pairwise = require "vagary.distance.pairwise"
local required = require "vagary.util.required"
local result_name = require "vagary.util.result_name"
local ranking = require "vagary.core.ranking"
local space = require "vagary.distance.space"
local tables = require "vagary.util.tables"

local neighbours = {}

--- The distances that one generation measured, kept so that the next need not ask for them again.
---@class vagary.search.KnownDistances
---@field rows number[][] for each member, its distance to each member and each archived individual
---@field place table<integer, integer> for each id, the first row or column that it has

--- The distances from each member to all the members and the archive, by the user's function. That
--- function may be slow, so a distance that is known already is not asked for.
---@param pool vagary.search.Pool its `known` is brought up to date
---@param settings vagary.search.Settings
---@param generation integer
---@return number[][]
local function measure_pairs(pool, settings, generation)
  local all = tables.join { pool.members, pool.past }
  local before = pool.known or { rows = {}, place = {} }
  local place, first_place, earlier_place = {}, {}, {}
  for i, one in ipairs(all) do
    place[one.id] = place[one.id] or i
    first_place[i] = place[one.id]
    earlier_place[i] = before.place[one.id] or false
  end

  local function known_distance(i, j, rows)
    -- A member may be in the archive too, and then has two columns with the same distances.
    if rows and first_place[j] ~= j then
      return rows[i][first_place[j]]
    end
    if earlier_place[i] and earlier_place[j] then
      local earlier_row = before.rows[earlier_place[i]]
      return earlier_row and earlier_row[earlier_place[j]]
    end
    return nil
  end

  local distance = settings.distance --[[@as function]]
  local name = result_name("distance", distance, generation)
  local artifacts = tables.pluck(all, "artifact")
  local rows = pairwise.rows(
    artifacts,
    #pool.members,
    pairwise.with_infos(distance, all),
    name,
    known_distance
  )
  pool.known = { rows = rows, place = place }
  return rows
end

--- Numbers in the same order as some objectives, but with the earlier of two equals the greater.
---@param objectives number[]
---@return number[]
local function untied(objectives)
  local ranks = {}
  for rank, place in ipairs(ranking.order(objectives)) do
    ranks[place] = -rank
  end
  return ranks
end

--- For each member, the mean distance to its k nearest among the other members and the archive.
---@param pool vagary.search.Pool
---@param settings vagary.search.Settings
---@param generation integer
---@param mode? "dominated"|"compete" "dominated" counts as neighbours only those with a greater
--- objective, or an equal one and an earlier place; "compete" counts all, and also gives how many
--- of its neighbours each member beats
---@return number[] means
---@return number[]? beaten
function neighbours.scores(pool, settings, generation, mode)
  local method, objectives = settings.algorithm.name, nil
  if mode then
    objectives = required.column(tables.join { pool.members, pool.past }, "objective", method)
    if mode == "dominated" then
      objectives = untied(objectives)
    end
  end
  local metric = space.metric(settings)
  if not metric then
    local rows = measure_pairs(pool, settings, generation)
    return core.novelty(rows, nil, "given", settings.k, mode, objectives)
  end
  local points, archive = space.points(pool.members, settings), space.points(pool.past, settings)
  return core.novelty(points, archive, metric, settings.k, mode, objectives)
end

--- The places of the members that have the objective of an earlier member, and are at no distance
--- from it. The pool must have been scored.
---@param pool vagary.search.Pool
---@param settings vagary.search.Settings
---@return integer[]
function neighbours.copies(pool, settings)
  local members, rows = pool.members, not space.metric(settings) and pool.known.rows
  local points = not rows and space.points(members, settings)
  local copies, originals = {}, {}
  for place, member in ipairs(members) do
    local equals = originals[member.objective] or {}
    originals[member.objective] = equals
    local is_copy = false
    for i = 1, #equals do
      if rows then
        is_copy = is_copy or rows[place][equals[i]] == 0
      else
        is_copy = is_copy or points[equals[i]] == points[place]
      end
    end
    table.insert(is_copy and copies or equals, place)
  end
  return copies
end

return neighbours
