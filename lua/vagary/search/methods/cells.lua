-- MAP-Elites (Mouret and Clune 2015) cuts the feature space into cells, and each cell keeps its
-- best individual. Under constraints a cell keeps its best feasible and its best infeasible one
-- (Khalifa, Lee, Nealen and Togelius 2018).
--
-- A tie goes to the individual that was there first. With no objective all the feasible would tie
-- and a full cell would never change, so then the newest wins, and the search keeps drifting.
local check = require "vagary.util.check"
local elites = require "vagary.search.methods.elites"
local layouts = require "vagary.search.feature_map.cells"
local ranked = require "vagary.search.methods.ranked"
local ranking = require "vagary.core.ranking"
local required = require "vagary.util.required"
local scores = require "vagary.search.methods.scores"
local selection = require "vagary.search.methods.selection"
local tables = require "vagary.util.tables"
local totals = require "vagary.search.totals"

local cells = {}

--- A population is a `vagary.search.Elites`, unless its score depends on the other members.
---@class vagary.search.CellState
---@field pools vagary.search.Elites[]
---@field layout vagary.feature_map.Cells

--- The members of a population, in an order that need not be that of their scores.
---@param pool vagary.search.Elites
---@return vagary.Individual[]
function cells.held(pool)
  return pool.totals and elites.store(pool).held or pool.members
end

--- The members to choose parents from. They are sorted only for a selection that needs that.
---@param pool vagary.search.Elites
---@param settings vagary.search.Settings
---@return vagary.Individual[]
function cells.parents_in(pool, settings)
  return selection.ignores_order(settings) and cells.held(pool) or pool.members
end

--- The cell of each individual.
---@param layout vagary.feature_map.Cells
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@return integer[]
local function cells_of(layout, individuals, settings)
  return layouts.locate(layout, required.column(individuals, "features", settings.algorithm.name))
end

--- The places of the candidates that belong to each population, and the score of each candidate
--- whose score depends on nothing else.
---@param batch vagary.search.Batch
---@param scorers vagary.search.Scorer[]
---@return integer[][] places
---@return number[] scores
local function sort_out(batch, scorers)
  local places, values = { {}, scorers[2] and {} }, {}
  local violations, objectives, features, last =
    batch.violations, batch.objectives, batch.features, #scorers
  for place = 1, #batch.genomes do
    if not features[place] then
      required.raise_missing("features", batch.settings.algorithm.name)
    end
    local violation = violations[place]
    local i = violation == 0 and 1 or last
    local own, score = places[i], scorers[i].absolute
    own[#own + 1], values[place] = place, score and score(violation, objectives[place]) or 0
  end
  return places, values
end

--- The cells of a search that starts: those that it had before `set`, if they still serve.
---@param batch vagary.search.Batch
---@param places integer[][]
---@param context vagary.Context
---@return vagary.feature_map.Cells
local function first_layout(batch, places, context)
  local earlier, changed = context._earlier.layout, context._earlier.changed or {}
  if earlier and not (changed.features or changed.cells or changed.bounds) then
    return earlier
  end
  local points = tables.at(batch.features, tables.join(places))
  return layouts.new(batch.settings --[[@as table]], points, context.rng:split(1))
end

--- Leaves a population that has been scored afresh with the member that comes first in each cell.
---@param pool vagary.search.Pool
---@param drifts boolean
---@param layout vagary.feature_map.Cells
---@param settings vagary.search.Settings
---@return vagary.search.Pool
local function thinned(pool, drifts, layout, settings)
  local members, is_taken = pool.members, {}
  if drifts and members[1] and members[1].objective == nil then
    -- Sorting keeps the order of equals, so this orders by score, and then by falling id.
    members = ranking.sort(ranking.sort(members, "id"), "score")
  end
  pool.members = {}
  for i, cell in ipairs(cells_of(layout, members, settings)) do
    if not is_taken[cell] then
      is_taken[cell], pool.members[#pool.members + 1] = true, members[i]
    end
  end
  return pool
end

--- A method whose state is a `vagary.search.CellState`. Its `tell` also gives each candidate's
--- cell.
---@param scorers vagary.search.Scorer[]
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
function cells.new(scorers, settings)
  local method = ranked.new(scorers, true, settings)
  method.kind, method.takes_batch, method.needs_infeasible_features = "cells", true, true
  method.rescored_by = tables.join { method.rescored_by, { "bounds", "cells" } }

  function method.ask(state, context)
    local populations = tables.map(state.pools, function(pool)
      return cells.parents_in(pool, settings)
    end)
    return ranked.offspring(populations, 0, settings, context)
  end

  ---@param state vagary.search.CellState
  function method.tell(state, batch, context)
    local places, values = sort_out(batch, scorers)
    local layout = state.layout or first_layout(batch, places, context)
    local located = layouts.locate(layout, tables.first(batch.features, #batch.genomes))
    batch:set_scores(values)
    local before = state.pools[1] and state.pools
      or ranked.empty_pools(scorers, context._earlier.archive)
    local pools = tables.map(before, function(pool, i)
      if scorers[i].absolute then
        ---@cast pool vagary.search.Elites
        return elites.offer(
          pool.totals and pool or elites.new({}, {}, i == 1),
          batch,
          places[i],
          located
        )
      end
      -- A score such as novelty depends on the others, so all the members are scored again.
      local newcomers = tables.at(batch:individuals(), places[i])
      local all = scores.rank(pool.members, newcomers, pool, scorers[i], settings, context)
      return thinned(all, i == 1, layout, settings)
    end)
    return { pools = pools, layout = layout }, located
  end

  function method.totals(state)
    local first, last = state.pools[1], state.pools[#state.pools]
    local sums = tables.merge(first.totals or totals.of(first.members))
    local of_last = last.totals or totals.of(last.members)
    sums.infeasible, sums.violation = of_last.infeasible, of_last.violation
    return sums
  end

  function method.layout(state)
    return state.layout
  end

  function method.pack(state)
    local pools = tables.map(state.pools, function(pool)
      return {
        members = cells.held(pool),
        past = pool.past,
        archive = pool.archive,
        totals = pool.totals,
      }
    end)
    return { pools = pools, layout = state.layout }
  end

  function method.unpack(stored)
    ranked.check_stored(stored, scorers, settings)
    local layout = layouts.check(check.value(stored.layout, "cells", "table"))
    local pools = tables.map(stored.pools, function(kept, i)
      if not scorers[i].absolute then
        return { members = kept.members, past = kept.past, archive = kept.archive }
      end
      local pool = elites.new(kept.members, cells_of(layout, kept.members, settings), i == 1)
      -- The totals are running sums, so working them out again would change their last digits.
      local has_totals = pcall(check.value, kept.totals, "totals", totals.rule)
      if has_totals and kept.totals.feasible == pool.totals.feasible then
        pool.totals = kept.totals
      end
      return pool
    end)
    return { pools = pools, layout = layout }
  end

  return method
end

return cells
