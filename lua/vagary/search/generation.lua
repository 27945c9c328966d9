-- The one generation loop. A state is never changed: each step makes the next, so an error or an
-- interrupt at any point leaves the search where it was.
local evaluate = require "vagary.search.evaluate"
local scores = require "vagary.search.scores"
local survival = require "vagary.search.survival"
local tables = require "vagary.util.tables"

local generation = {}

---@class vagary.search.State
---@field generation integer -1 before the first population is evaluated
---@field rng vagary.rng
---@field pools vagary.search.Pool[] one, or the feasible and then the infeasible
---@field newcomers? vagary.Individual[] those evaluated in this generation; not stored
---@field tally vagary.search.Tally
---@field cells? vagary.feature_map.Cells

--- The state before anything has happened.
---@param rng vagary.rng
---@return vagary.search.State
function generation.blank(rng)
  return { generation = -1, rng = rng, pools = {}, tally = { evaluations = 0, failures = {} } }
end

--- Individuals sorted into the method's populations.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.Individual[][]
local function divide(individuals, settings)
  if #settings.parts.scorers == 1 then
    return { individuals }
  end
  local feasible, infeasible, count = {}, {}, 0
  for i = 1, #individuals do
    if individuals[i].violation == 0 then
      count = count + 1
      feasible[count] = individuals[i]
    else
      infeasible[i - count] = individuals[i]
    end
  end
  return { feasible, infeasible }
end

--- Empty populations whose archives hold those of `archived` that belong in them.
---@param archived vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.search.Pool[]
local function empty_pools(archived, settings)
  return tables.map(divide(archived, settings), function(archive, i)
    return { members = {}, archive = settings.parts.scorers[i].archives and archive or {} }
  end)
end

--- Completes a state with the populations that come of adding newcomers to `pools`.
---@param state vagary.search.State
---@param pools vagary.search.Pool[]
---@param individuals vagary.Individual[]
---@param elites integer[]
---@param settings vagary.search.Settings
---@return vagary.search.State
local function turn_over(state, pools, individuals, elites, settings)
  local newcomers = divide(individuals, settings)
  state.pools = survival[settings.parts.survival] {
    pools = pools,
    newcomers = newcomers,
    elites = elites,
    state = state,
    settings = settings,
    rank = function(i, survivors)
      local scorer = settings.parts.scorers[i]
      return scores.rank(survivors, newcomers[i], pools[i], scorer, settings, state.generation)
    end,
  }
  return state
end

--- The individuals that the `archive` option starts the archives with. Their ids are negative.
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally learns the length of the features
---@return vagary.Individual[]
local function first_archive(settings, tally)
  local genomes = settings.archive or {}
  local aside = { evaluations = -#genomes - 1, failures = {} }
  local archived = evaluate.all(genomes, evaluate.express(genomes, settings, 0), settings, 0, aside)
  tally.length = aside.length
  return archived
end

--- The next state, given the brood of this one.
---@param state vagary.search.State
---@param brood vagary.search.Brood
---@param artifacts any[]
---@param told? vagary.Result[]
---@param settings vagary.search.Settings
---@return vagary.search.State
function generation.next(state, brood, artifacts, told, settings)
  local number, tally = state.generation + 1, tables.merge(state.tally)
  tally.failures = tables.merge(tally.failures)
  local pools = number > 0 and state.pools or empty_pools(first_archive(settings, tally), settings)
  local individuals = evaluate.all(brood.genomes, artifacts, settings, number, tally, told)
  local next_state = { generation = number, rng = brood.rng, tally = tally, cells = state.cells }
  next_state.newcomers = individuals
  return turn_over(next_state, pools, individuals, brood.elites, settings)
end

--- The same individuals, evaluated again. What was told stands, unless `changed` names it.
---@param individuals vagary.Individual[]
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param changed table<string, any>
---@param aside vagary.search.Tally
---@return vagary.Individual[]
local function reevaluated(individuals, state, settings, changed, aside)
  local told = tables.map(individuals, function(one)
    return {
      features = not changed.features and one.features or nil,
      objective = not changed.objective and one.objective or nil,
      constraints = not changed.constraints and one._violations or nil,
    }
  end)
  local genomes = tables.pluck(individuals, "genome")
  local artifacts = tables.pluck(individuals, "artifact")
  local again = evaluate.all(genomes, artifacts, settings, state.generation, aside, told)
  for i, one in ipairs(again) do
    one.id, one.score = individuals[i].id, individuals[i].score -- the archive keeps these
  end
  return again
end

--- The same generation under new settings, with scores and archives brought up to date.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param changed table<string, any> the options that were set
---@return vagary.search.State
function generation.revised(state, settings, changed)
  local aside = { evaluations = 0, failures = {} }
  local members = tables.join(tables.pluck(state.pools, "members"))
  local past = tables.join(tables.pluck(state.pools, "past"))
  local pools = empty_pools(reevaluated(past, state, settings, changed, aside), settings)
  members = reevaluated(members, state, settings, changed, aside)
  local tally = tables.merge(state.tally)
  tally.length, tally.failures =
    aside.length, changed.constraints and aside.failures or tally.failures
  local redrawn = changed.features or changed.cells or changed.bounds
  local cells = settings.parts.survival == "cells" and not redrawn and state.cells or nil
  local revised = { generation = state.generation, rng = state.rng, tally = tally, cells = cells }
  return turn_over(revised, pools, members, {}, settings)
end

return generation
