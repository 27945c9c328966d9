-- Methods that keep one population, or a feasible and an infeasible one, ranked by a score. Each
-- population breeds within itself, though a child may turn out to belong to the other (Kimbrough,
-- Koehler, Lu and Wood 2008).
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local scores = require "vagary.search.methods.scores"
local selection = require "vagary.search.methods.selection"
local tables = require "vagary.util.tables"
local totals = require "vagary.search.totals"

local ranked = {}

-- A distance function that gives 0 for so many pairs is taken to give nothing else.
local ENOUGH_TO_TELL = 5

--- How a generation was shared among the populations.
---@class vagary.search.Shares
---@field elites integer[] how many of each live on unchanged
---@field families integer[] how many of the genomes each bred, in turn

--- Sorts individuals into a method's populations.
---@param individuals vagary.Individual[]
---@param count integer 1 for a mixed population, or 2 for the feasible and the infeasible
---@return vagary.Individual[][]
function ranked.divide(individuals, count)
  if count == 1 then
    return { tables.copy(individuals) }
  end
  local feasible, infeasible, size = tables.array(#individuals), tables.array(#individuals), 0
  for i = 1, #individuals do
    local one = individuals[i]
    if one.violation == 0 then
      size = size + 1
      feasible[size] = one
    else
      infeasible[i - size] = one
    end
  end
  return { feasible, infeasible }
end

--- Populations with no members yet. Each that keeps an archive starts it with those of `archive`
--- that belong to it.
---@param scorers vagary.search.Scorer[]
---@param archive vagary.Individual[]
---@return vagary.search.Pool[]
function ranked.empty_pools(scorers, archive)
  return tables.map(ranked.divide(archive, #scorers), function(part, i)
    return { members = {}, past = {}, archive = scorers[i].keeps_archive and part or {} }
  end)
end

--- How many places of the next generation each population fills. With f feasible and i infeasible
--- members, the feasible fill ceil(population f / (f + i)). The offspring boost raises that to half
--- of all places, as long as anything is feasible (Liapis, Yannakakis and Togelius 2013).
---@param populations vagary.Individual[][]
---@param settings vagary.search.Settings
---@return integer[]
local function places_of(populations, settings)
  local total = settings.population --[[@as integer]]
  if #populations == 1 then
    return { total }
  end
  local feasible, all = #populations[1], #populations[1] + #populations[2]
  local places = (total * feasible + all - 1) // all
  if settings.boost and feasible > 0 then
    places = math.max(places, (total + 1) // 2)
  end
  return { places, total - places }
end

--- How many of each population's places go to its elites.
---@param populations vagary.Individual[][]
---@param places integer[]
---@param wanted integer
---@return integer[]
local function elite_counts(populations, places, wanted)
  local counts, children, last_with_elites = {}, 0, 1
  for i, members in ipairs(populations) do
    counts[i] = math.min(wanted, places[i], #members)
    children = children + places[i] - counts[i]
    last_with_elites = counts[i] > 0 and i or last_with_elites
  end
  if children == 0 then -- a search must breed at least one child, however small its population
    counts[last_with_elites] = counts[last_with_elites] - 1
  end
  return counts
end

--- Breeds `count` children from one population. A share of them have two parents.
---@param members vagary.Individual[]
---@param count integer
---@param crossover number that share
---@param settings vagary.search.Settings
---@param context vagary.Context
function ranked.family(members, count, crossover, settings, context)
  local draws = crossover > 0 and 2 * count or count
  context._children(selection.choose(members, draws, context.rng, settings), count, crossover)
end

--- The offspring of some populations, or the first population if there are none.
---@param populations vagary.Individual[][]
---@param elites integer how many of each are to live on
---@param settings vagary.search.Settings
---@param context vagary.Context
---@return any[] genomes
---@return vagary.search.Shares?
function ranked.offspring(populations, elites, settings, context)
  if #populations == 0 then
    local genomes = {}
    repeat
      genomes[#genomes + 1] = context.random()
    until #genomes == context.population or context._is_late()
    return genomes
  end
  local places = places_of(populations, settings)
  local plan = { elites = elite_counts(populations, places, elites), families = {} }
  for i, members in ipairs(populations) do
    local count, crossover = places[i] - plan.elites[i], settings.crossover --[[@as number]]
    plan.families[i] = count
    if count > 0 then
      ranked.family(members, count, crossover, settings, context)
    end
  end
  return context._made, plan
end

--- How many of each population live on. For each child that a budget has left unborn there is one
--- more: of the population that bred it, while that has any, and then of the other.
---@param pools vagary.search.Pool[]
---@param plan? vagary.search.Shares none if another method bred the newcomers
---@param judged integer
---@param population integer
---@return integer[]
local function survivor_counts(pools, plan, judged, population)
  local counts = { math.max(population - judged, 0), 0 }
  if plan then
    for i, size in ipairs(plan.families) do
      counts[i], judged =
        (plan.elites[i] or 0) + math.max(size - judged, 0), math.max(judged - size, 0)
    end
  end
  if pools[2] then
    for i = 1, 2 do
      local unfilled = math.max(counts[i] - #pools[i].members, 0)
      counts[i], counts[3 - i] = counts[i] - unfilled, counts[3 - i] + unfilled
    end
  end
  return counts
end

--- Cuts populations down to the best `places` in all. With two, the infeasible are sure of a place
--- for each of their newcomers, up to half of all. They also take any that the feasible cannot
--- fill.
---@param pools vagary.search.Pool[]
---@param newcomers vagary.Individual[][]
---@param places integer
local function keep_best(pools, newcomers, places)
  local reserved = pools[2] and math.min(#newcomers[2], places // 2) or 0
  pools[1].members = tables.first(pools[1].members, places - reserved)
  if pools[2] then
    pools[2].members = tables.first(pools[2].members, places - #pools[1].members)
  end
end

--- Whether two scorings of a population have measured the same distances between its members.
---@param pool vagary.search.Pool
---@param other vagary.search.Pool
---@return boolean
local function measured_alike(pool, other)
  local ours, theirs = pool.known, other.known
  if not ours or not theirs then
    return false
  end
  for _, a in ipairs(pool.members) do
    local our_row, their_row = ours.rows[ours.place[a.id]], theirs.rows[theirs.place[a.id]]
    for _, b in ipairs(pool.members) do
      if our_row[ours.place[b.id]] ~= their_row[theirs.place[b.id]] then
        return false
      end
    end
  end
  return true
end

local COUNTS = { "table", each = { "integer", min = 0, max = 1 << 32 } }
local SHARES = { "table", fields = { elites = COUNTS, families = COUNTS } }
local INDIVIDUALS = { "table", each = { "vagary.individual" } }
local POOL =
  { "table", fields = { members = INDIVIDUALS, past = INDIVIDUALS, archive = INDIVIDUALS } }

--- Raises an error unless a stored state has a sound population for each scorer.
---@param stored any
---@param scorers vagary.search.Scorer[]
---@param settings vagary.search.Settings
function ranked.check_stored(stored, scorers, settings)
  check.value(stored, "state", { "table", fields = { pools = { "table", each = POOL } } })
  if #stored.pools ~= #scorers or #tables.join(tables.pluck(stored.pools, "members")) == 0 then
    errors.raise("its populations do not suit method %s", settings.algorithm.name)
  end
end

--- A method whose state is `{ pools }`.
---@param scorers vagary.search.Scorer[] one for each population; the feasible one first
---@param parents_compete boolean whether the best of parents and offspring live on. If not, the
--- offspring replace all parents but the elites.
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
function ranked.new(scorers, parents_compete, settings)
  local method = { kind = "ranked", keeps_plan = true, plan_rule = SHARES, rescored_by = {} }
  local first, last = scorers[1], scorers[#scorers]
  method.measures_distances, method.ignores_objective =
    first.measures_distances, first.ignores_objective
  -- A distance that is written in Lua compares artifacts, and so needs no features.
  method.needs_infeasible_features = last.is_custom
    or last.measures_distances and type(settings.distance) == "string"
  if first.keeps_archive or last.keeps_archive then
    method.rescored_by = { "l", "archive_limit" }
  end
  if first.measures_distances or last.measures_distances or first.is_custom or last.is_custom then
    table.insert(method.rescored_by, "k")
  end

  function method.start()
    return { pools = {} }
  end

  function method.ask(state, context)
    local elites = parents_compete and 0 or settings.elites --[[@as integer]]
    return ranked.offspring(tables.pluck(state.pools, "members"), elites, settings, context)
  end

  function method.tell(state, judged, context, plan)
    local before = state.pools[1] and state.pools
      or ranked.empty_pools(scorers, context._earlier.archive)
    local newcomers = ranked.divide(judged, #scorers)
    local counts = survivor_counts(before, plan, #judged, context.population)
    local pools = tables.map(before, function(pool, i)
      local survivors = parents_compete and pool.members or tables.first(pool.members, counts[i])
      return scores.rank(survivors, newcomers[i], pool, scorers[i], settings, context)
    end)
    if parents_compete then
      keep_best(pools, newcomers, context.population)
    end
    return { pools = pools }
  end

  function method.members(state)
    return tables.join(tables.pluck(state.pools, "members"))
  end

  function method.totals(state)
    return totals.of(state.pools[1].members, state.pools[2] and state.pools[2].members)
  end

  function method.archive(state)
    return state.pools[1].archive,
      scorers[2] and scorers[2].keeps_archive and state.pools[2].archive or nil
  end

  function method.kept(state)
    return tables.join(tables.pluck(state.pools, "past"))
  end

  function method.sees_no_distance(state)
    local known = state.pools[1].known
    local distances = known and known.rows[1] or {}
    for _, distance in ipairs(distances) do
      if distance > 0 then
        return false
      end
    end
    return #distances >= ENOUGH_TO_TELL
  end

  function method.scores_alike(state, other)
    for i, pool in ipairs(state.pools) do
      local theirs = other.pools[i]
      if not (scores.are_alike(pool.members, theirs.members) or measured_alike(pool, theirs)) then
        return false
      end
    end
    return true
  end

  function method.pack(state)
    local pools = tables.map(state.pools, function(pool)
      return { members = pool.members, past = pool.past, archive = pool.archive }
    end)
    return { pools = pools }
  end

  function method.unpack(stored)
    ranked.check_stored(stored, scorers, settings)
    return method.pack(stored)
  end

  return method --[[@as vagary.search.Algorithm]]
end

return ranked
