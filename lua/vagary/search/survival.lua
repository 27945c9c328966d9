-- Who lives on. Each way takes the populations, each one's newcomers, and a function that scores
-- and sorts one population; it returns the next populations.
local cells = require "vagary.search.feature_map.cells"
local neighbours = require "vagary.search.neighbours"
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"

local survival = {}

---@class vagary.search.Turnover
---@field pools vagary.search.Pool[]
---@field newcomers vagary.Individual[][]
---@field elites integer[]
---@field state vagary.search.State the next one, in the making
---@field settings vagary.search.Settings
---@field rank fun(i: integer, survivors: vagary.Individual[]): vagary.search.Pool

--- Offspring replace their parents, but for the elites.
---@param turn vagary.search.Turnover
---@return vagary.search.Pool[]
function survival.offspring(turn)
  return tables.map(turn.pools, function(pool, i)
    return turn.rank(i, tables.first(pool.members, turn.elites[i] or 0))
  end)
end

--- Parents and offspring compete. The infeasible keep a place for each of their newcomers, up to
--- half of all places, and take those that the feasible cannot fill.
---@param turn vagary.search.Turnover
---@return vagary.search.Pool[]
function survival.best(turn)
  local total = turn.settings.population
  local pools = tables.map(turn.pools, function(pool, i)
    return turn.rank(i, pool.members)
  end)
  local reserved = pools[2] and math.min(#turn.newcomers[2], total // 2) or 0
  pools[1].members = tables.first(pools[1].members, total - reserved)
  if pools[2] then
    pools[2].members = tables.first(pools[2].members, total - #pools[1].members)
  end
  return pools
end

--- Each cell of the feature space keeps its best feasible and its best infeasible individual. A tie
--- goes to the one that was there, or, with no objective, to the newest, so that the search drifts.
---@param turn vagary.search.Turnover
---@return vagary.search.Pool[]
function survival.cells(turn)
  local state, settings = turn.state, turn.settings
  local features = tables.map(turn.newcomers, function(newcomers)
    return neighbours.required(newcomers, "features", settings)
  end)
  state.cells = state.cells or cells.new(settings, tables.join(features), state.rng:split(1))
  return tables.map(turn.pools, function(pool, i)
    for at, cell in ipairs(cells.locate(state.cells, features[i])) do
      turn.newcomers[i][at]._cell = cell
    end
    local next_pool, holders, kept = turn.rank(i, pool.members), {}, {}
    local members = next_pool.members
    if i == 1 and members[1] and not members[1].objective then
      members = ranking.sort(ranking.sort(members, "id"), "score")
    end
    for _, member in ipairs(members) do
      kept[#kept + 1] = not holders[member._cell] and member or nil
      holders[member._cell] = true
    end
    next_pool.members = kept
    return next_pool
  end)
end

return survival
