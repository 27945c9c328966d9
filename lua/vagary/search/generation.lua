-- The generation loop, which every method shares. One generation has three stages:
--
-- 1. `generation.brood` breeds genomes from the populations, and expresses them as artifacts.
-- 2. `generation.next` evaluates those artifacts, which makes them individuals.
-- 3. It then lets the method's survival rule score them and choose the next populations.
--
-- A state is never changed. Each generation builds a new one, so an error or an interrupt at any
-- point leaves the search with the last whole generation. Only the cells of MAP-Elites are edited
-- in place, and cell_pool.lua undoes that if need be.
local breed = require "vagary.search.breed"
local budget = require "vagary.search.budget"
local evaluate = require "vagary.search.evaluate"
local judging = require "vagary.search.judging"
local likeness = require "vagary.search.likeness"
local scores = require "vagary.search.scores"
local tables = require "vagary.util.tables"

local generation = {}

--- Everything about a search that changes from one generation to the next.
---@class vagary.search.State
---@field generation integer -1 before the first population is evaluated
---@field rng vagary.rng
---@field pools vagary.search.Pool[] one population, or the feasible and then the infeasible
---@field newcomers? vagary.Individual[] those evaluated in this generation; a checkpoint omits them
---@field tally vagary.search.Tally
---@field cells? vagary.feature_map.Cells for a method that keeps the best of each cell

--- The state before anything has happened.
---@param rng vagary.rng
---@return vagary.search.State
function generation.blank(rng)
  return { generation = -1, rng = rng, pools = {}, tally = { evaluations = 0, failures = {} } }
end

--- Whether the first population has been evaluated.
---@param state vagary.search.State
---@return boolean
function generation.has_begun(state)
  return state.generation >= 0
end

--- The candidates of the generation that follows a state: the first population, or else offspring.
--- The same state always gives the same brood, of which a budget may leave only the first part.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param deadline? number
---@return vagary.search.Brood
function generation.brood(state, settings, deadline)
  local brood
  if generation.has_begun(state) then
    brood = breed.offspring(state, settings)
  else
    likeness.prepare(settings)
    brood = breed.first(state, settings)
  end
  brood = breed.cut(brood, budget.evaluations_left(state, settings))
  -- Artifacts that there is no time to judge are wasted, so making them gets only half of it.
  local halfway = budget.halfway_to(deadline)
  brood.artifacts = evaluate.express(brood.genomes, settings, state.generation + 1, halfway)
  return breed.cut(brood, #brood.artifacts)
end

--- Sorts individuals into the method's populations. A method has either one mixed population, or a
--- feasible and an infeasible one.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.Individual[][]
local function divide(individuals, settings)
  if #settings.parts.scorers == 1 then
    return { individuals }
  end
  local feasible, infeasible, count = {}, {}, 0
  for i = 1, #individuals do
    local one = individuals[i]
    if one.violation == 0 then
      count = count + 1
      feasible[count] = one
    else
      infeasible[i - count] = one
    end
  end
  return { feasible, infeasible }
end

--- Populations with no members yet. Each that keeps an archive starts it with those of `archived`
--- that belong to that population.
---@param archived vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.search.Pool[]
local function empty_pools(archived, settings)
  return tables.map(divide(archived, settings), function(archive, i)
    local keeps_archive = settings.parts.scorers[i].keeps_archive
    return { members = {}, archive = keeps_archive and archive or {} }
  end)
end

--- Lets newcomers compete with the members of `pools` under the method's survival rule.
---@param state vagary.search.State the state that is being built
---@param pools vagary.search.Pool[]
---@param individuals vagary.Individual[] the newcomers
---@param brood vagary.search.Brood|{ elites: integer[] } from which they came
---@param settings vagary.search.Settings
---@return vagary.search.Pool[] pools the populations of the new state
local function survivors_of(state, pools, individuals, brood, settings)
  local newcomers, orders = divide(individuals, settings), {}
  for i = 1, brood.orders and #individuals or 0 do
    orders[individuals[i]] = brood.orders[i]
  end
  return settings.parts.survive {
    pools = pools,
    newcomers = newcomers,
    individuals = individuals,
    emissions = brood.emissions,
    elites = brood.elites,
    orders = orders,
    state = state,
    settings = settings,
    rank = function(i, survivors)
      local scorer = settings.parts.scorers[i]
      return scores.rank(survivors, newcomers[i], pools[i], scorer, settings, state.generation)
    end,
  }
end

--- Evaluates the genomes of the `archive` option. They do not count as evaluations of the search,
--- so they have a tally of their own, which starts low enough to give them negative ids.
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally the search's own, which is given the length of the features
---@param rng vagary.rng
---@return vagary.Individual[]
local function starting_archive(settings, tally, rng)
  local genomes = settings.archive or {}
  local batch = { genomes = genomes, generation = 0, rng = rng }
  batch.artifacts = evaluate.express(genomes, settings, 0)
  local uncounted = { evaluations = -#genomes - 1, failures = {} }
  local archived = #genomes > 0 and judging.individuals(batch, settings, uncounted) or {}
  tally.length = uncounted.length
  for i, features in ipairs(settings._avoided or {}) do
    table.insert(
      archived,
      { features = features, violation = 0, score = 0, id = -#genomes - 1 - i }
    )
  end
  return archived
end

--- The state that follows `state`, once its brood has been evaluated.
---@param state vagary.search.State
---@param brood vagary.search.Brood
---@param settings vagary.search.Settings
---@param how vagary.search.How
---@return vagary.search.State
function generation.next(state, brood, settings, how)
  local number = state.generation + 1
  local tally = tables.merge(state.tally, { failures = tables.merge(state.tally.failures) })
  local pools = state.pools
  if not generation.has_begun(state) then
    pools = empty_pools(starting_archive(settings, tally, state.rng), settings)
  end
  local batch = tables.merge(how, { generation = number, rng = brood.rng })
  batch.genomes, batch.artifacts = brood.genomes, brood.artifacts
  local newcomers = judging.individuals(batch, settings, tally)
  brood = breed.cut(brood, #newcomers)
  if settings.like then
    likeness.widen_if_short(state, tally, settings)
    likeness.enforce(newcomers, settings, number, tally)
  end
  local following = {
    generation = number,
    rng = brood.rng,
    tally = tally,
    cells = state.cells,
    newcomers = newcomers,
  }
  following.pools = survivors_of(following, pools, newcomers, brood, settings)
  return following
end

--- Gives a state populations afresh, as if its members were newcomers.
---@param state vagary.search.State the state that is being built
---@param members vagary.Individual[]
---@param archived vagary.Individual[]
---@param settings vagary.search.Settings
function generation.populate(state, members, archived, settings)
  local pools = empty_pools(archived, settings)
  state.pools = survivors_of(state, pools, members, { elites = {} }, settings)
end

return generation
