-- CMA-MAE (Fontaine and Nikolaidis 2023), which fills the cells of MAP-Elites by evolution
-- strategies.
--
-- Each cell has a threshold t, which starts at the least objective. A newcomer with the objective f
-- improves on it by f - t, and if that is positive, t rises by `learning_rate` times as much. Each
-- strategy, or emitter, follows the samples that improved most. So it first climbs, and then, as
-- the thresholds catch up, moves on to other cells. With a rate of 1 this is CMA-ME.
local cells = require "vagary.search.methods.cells"
local check = require "vagary.util.check"
local elites = require "vagary.search.methods.elites"
local errors = require "vagary.util.errors"
local ranked = require "vagary.search.methods.ranked"
local ranking = require "vagary.core.ranking"
local scores = require "vagary.search.methods.scores"
local strategy = require "vagary.core.strategy"
local tables = require "vagary.util.tables"

local OFFSPRING, LEARNING_RATE = 36, 0.01
local EMITTERS, GENERATIONS_FOR_EACH = 15, 250

-- With more numbers than this, the separable form is the default.
local MOST_FOR_FULL = 300

-- An emitter whose samples differ by no more than this share of their merit has nothing to follow.
-- They may all lie in one cell, so it starts again with a step of up to WIDEST times the usual.
local FLAT, WIDEST = 1e-12, 30

---@class vagary.search.EmitterState: vagary.search.CellState
---@field emitters userdata[]
---@field floor? number the least objective, as it was guessed

--- The samples of one emitter in a batch. They come first in it, in the order of the emitters.
---@class vagary.search.Emission
---@field count integer
---@field seed integer

--- The population of a search that names none. Each emitter needs many generations to get anywhere,
--- so a small budget is shared among fewer.
---@param evaluations? integer
---@return integer
local function population_for(evaluations)
  local affordable = (evaluations or math.maxinteger) // (OFFSPRING * GENERATIONS_FOR_EACH)
  return OFFSPRING * math.max(1, math.min(affordable, EMITTERS))
end

--- How many offspring of a generation come from emitters. The others come from crossing elites.
---@param settings vagary.search.Settings
---@return integer
local function emitted(settings)
  return settings.population - math.floor(settings.population * settings.crossover + 0.5)
end

--- The feasible population or, while that is empty, the infeasible one.
---@param state vagary.search.CellState
---@return vagary.search.Elites
local function leading(state)
  return state.pools[1].totals.feasible > 0 and state.pools[1] or state.pools[2]
end

--- The samples of all the emitters, and then any children of two elites.
---@param state vagary.search.EmitterState
---@param settings vagary.search.Settings
---@param context vagary.Context
---@return any[] genomes
---@return vagary.search.Emission[]
local function offspring(state, settings, context)
  local all, samples, genomes, emissions = state.emitters, {}, context._made, {}
  local total = math.min(emitted(settings), 2 * OFFSPRING * #all)
  for i = 1, math.min(#all, total) do
    local count, seed = (total + #all - i) // #all, context.rng:integer(0, math.maxinteger)
    emissions[i] = { count = count, seed = seed }
    samples[i] = strategy.sample(settings.domain._batch.space, all[i], seed, count)
  end
  for _, own in ipairs(samples) do
    context._adopt(own)
  end
  if #genomes < context.population then
    local parents = cells.parents_in(leading(state), settings)
    ranked.family(parents, context.population - #genomes, 1, settings, context)
  end
  return genomes, emissions
end

--- The threshold of a cell that nothing has improved on. Unless `qd_offset` gives it, it is 0; or,
--- if some of the first feasible have no more than that, far below them.
---@param batch vagary.search.Batch
---@return number? floor none if nothing is feasible
local function guessed_floor(batch)
  local least, most = math.huge, -math.huge
  for place, violation in ipairs(batch.violations) do
    if violation == 0 then
      local objective = (batch.objectives[place] or 1) + 0.0
      least, most = math.min(least, objective), math.max(most, objective)
    end
  end
  if least > most then
    return nil
  end
  local far_below = least - 10 * math.max(most - least, -least, 1e-9)
  return least > 0 and 0 or math.max(far_below, -1e300)
end

--- How much each candidate improves on its cell's threshold as it stood. It then raises those.
---@param state vagary.search.EmitterState as the candidates have left it
---@param batch vagary.search.Batch
---@param located integer[] the cell of each
---@return (number|false)[] false for the infeasible
local function improvements(state, batch, located)
  local store, settings = elites.store(state.pools[1]), batch.settings
  local thresholds, before, gains =
    store.thresholds, store.journal.thresholds, tables.array(#located)
  local floor, rate = settings.qd_offset or state.floor, settings.learning_rate or LEARNING_RATE
  local violations, objectives = batch.violations, batch.objectives
  for place = 1, #located do
    gains[place] = false
    if violations[place] == 0 then
      local cell, objective = located[place], (objectives[place] or 1) + 0.0
      local now = thresholds[cell]
      if before[cell] == nil then
        before[cell] = now or false
      end
      gains[place], now = objective - (before[cell] or floor), now or floor
      if objective > now then
        thresholds[cell] = (1 - rate) * now + rate * objective
      end
    end
  end
  return gains
end

--- The places of one emitter's samples, best first: the feasible by their gains, and then the
--- infeasible by their violations. There are none if it should start again.
---@param violations number[]
---@param gains (number|false)[]
---@param offset integer how many newcomers come before them
---@param count integer
---@return integer[]?
local function order_of(violations, gains, offset, count)
  local merits, feasible = tables.array(count), 0
  for place = 1, count do
    local gain = gains[offset + place]
    merits[place], feasible = gain or -violations[offset + place], gain and feasible + 1 or feasible
  end
  local places = ranking.order(merits)
  if feasible == 0 or feasible == count then
    local best, worst = merits[places[1]], merits[places[count]]
    local is_flat = best - worst <= FLAT * math.abs(best)
    return not is_flat and places or nil
  end
  local first, last = {}, {}
  for _, place in ipairs(places) do
    table.insert(gains[offset + place] and first or last, place)
  end
  return tables.join { first, last }
end

--- A new emitter at a random elite or, while none is feasible, at an infeasible one.
---@param state vagary.search.CellState
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param was_flat boolean whether the last one had nothing to follow
---@param at_best? boolean whether to take the best elite instead
---@return userdata
local function restarted(state, settings, rng, was_flat, at_best)
  local pool = leading(state)
  local origin = at_best and pool.members[1] or rng:pick(cells.held(pool))
  local is_separable = settings.separable
  if is_separable == nil then
    is_separable = #origin.genome > MOST_FOR_FULL
  end
  local step = was_flat and WIDEST ^ rng:uniform() or 1
  return strategy.new(settings.domain._batch.space, origin.genome, is_separable, step)
end

--- The emitters, once they have learnt from their samples.
---@param before userdata[]
---@param state vagary.search.EmitterState
---@param batch vagary.search.Batch
---@param gains (number|false)[]
---@param emissions vagary.search.Emission[]
---@param rng vagary.rng
---@return userdata[]
local function taught(before, state, batch, gains, emissions, rng)
  local settings, after, offset = batch.settings, {}, 0
  for i = 1, math.max((emitted(settings) + OFFSPRING // 2) // OFFSPRING, 1) do
    local emitter = before[i] ---@type userdata?
    local emission, was_flat = emissions[i], false
    -- A budget can end within an emitter's samples, and it then learns from those that were judged.
    local count = emitter and emission and math.min(emission.count, #gains - offset) or 0
    if count >= 2 then
      local order = order_of(batch.violations, gains, offset, count)
      was_flat = order == nil
      emitter = order
        and strategy.update(settings.domain._batch.space, emitter, emission.seed, order)
    end
    -- The user's first genomes may be far better than the random ones beside them.
    local at_best = i == 1 and not before[1] and settings.initial ~= nil
    after[i], offset = emitter or restarted(state, settings, rng, was_flat, at_best), offset + count
  end
  return after
end

local EMISSION = { "table", fields = { count = { "integer", min = 1 }, seed = { "integer" } } }
local STORED = {
  "table",
  fields = {
    emitters = { "table", each = { "vagary.strategy" } },
    floor = { "number", optional = true },
    thresholds = { "table" },
  },
}

--- The method "cma_mae". Its cells keep their best as in MAP-Elites, and then the emitters learn.
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
local function cma_mae(settings)
  if not (settings.domain._batch or {}).space then
    errors.raise("%s: method cma_mae needs a domain made by genes.numbers", settings.where)
  end
  local map_elites = cells.new({ scores.named.objective, scores.named.violation }, settings)
  local method = tables.merge(map_elites, { kind = "emitters", keeps_plan = false })
  method.rescored_by = tables.join { map_elites.rescored_by, { "qd_offset", "separable" } }
  method.plan_rule = { "table", each = EMISSION }
  method.defaults = { selection = "uniform", crossover = 0 }
  method.defaults.population = population_for(settings.evaluations)

  function method.ask(state, context)
    if not state.emitters then
      return map_elites.ask(state, context)
    end
    return offspring(state, settings, context)
  end

  function method.tell(before, batch, context, emissions)
    local state, located = map_elites.tell(before, batch, context)
    state.floor = before.floor or guessed_floor(batch)
    local gains, rng = improvements(state, batch, located), context.rng:split(2)
    state.emitters = taught(before.emitters or {}, state, batch, gains, emissions or {}, rng)
    return state
  end

  function method.pack(state)
    local stored = map_elites.pack(state)
    stored.emitters, stored.floor = state.emitters, state.floor
    stored.thresholds = elites.store(state.pools[1]).thresholds
    return stored
  end

  function method.unpack(stored)
    local state = map_elites.unpack(check.value(stored, "state", STORED))
    for cell, threshold in pairs(stored.thresholds) do
      check.value(threshold, "the threshold of cell " .. tostring(cell), "number")
    end
    state.emitters, state.floor = stored.emitters, stored.floor
    elites.store(state.pools[1]).thresholds = stored.thresholds
    return state
  end

  return method
end

return cma_mae
