-- Makes new genomes: the first population, and the offspring of each generation after it.
local cell_pool = require "vagary.search.cell_pool"
local errors = require "vagary.util.errors"
local gene_core = require "vagary.core.genes"
local guard = require "vagary.search.guard"
local result_name = require "vagary.util.result_name"
local selection = require "vagary.search.selection"
local tables = require "vagary.util.tables"

local breed = {}

--- The candidates of one generation, which wait to be evaluated.
---@class vagary.search.Brood
---@field genomes any[]
---@field artifacts? any[] one for each genome, once they have been expressed
---@field elites integer[] how many of each population live on unchanged
---@field families? integer[] how many of the genomes each population bred, in turn
---@field orders? vagary.search.Order[] for "spread", how each genome was made
---@field emissions? vagary.search.Emission[] for "cma_mae", which emitters made the first of them
---@field rng vagary.rng the search's random stream, as breeding has left it
---@field state vagary.search.State the state that they were bred from

--- Makes one child. It crosses `parent` with `mate` if there is one, mutates the result so many
--- times, and last repairs it if the domain has a repair.
---@alias vagary.search.MakeChild fun(parent: any, mate: any, mutations: integer): any

--- What one of the user's functions gave as a genome. In a space of numbers, an array becomes a
--- vector.
---@param genome any
---@param name string what to call it in an error
---@param space? userdata that of `genes.numbers`
---@return any
local function as_genome(genome, name, space)
  if genome == nil then
    errors.expected(name, "a genome", nil)
  end
  return space and gene_core.genome(space, genome, name) or genome
end

--- The domain's operators, joined into one function.
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param generation integer
---@return vagary.search.MakeChild
local function child_maker(settings, rng, generation)
  local domain = settings.domain
  local crossover, mutate, repair = domain.crossover, domain.mutate, domain.repair
  local repair_name = repair and result_name("repair", repair, generation)
  local function raise_no_genome(operator)
    errors.expected(result_name(operator, domain[operator], generation), "a genome", nil)
  end
  return function(genome, mate, mutations)
    if mate ~= nil then
      genome = crossover(genome, mate, rng)
      if genome == nil then
        raise_no_genome("crossover")
      end
    end
    for _ = 1, mutations do
      genome = mutate(genome, rng)
      if genome == nil then
        raise_no_genome("mutate")
      end
    end
    if repair then
      genome = as_genome(repair(genome, rng), repair_name, domain._space)
    end
    return genome
  end
end

--- A random genome for the first population, from the `initial` option if that is a function.
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return any
local function random_genome(settings, rng)
  local domain, initial = settings.domain, settings.initial
  if type(initial) == "function" then
    return as_genome(initial(rng), result_name("initial", initial, 0), domain._space)
  end
  local genome = domain.random(rng)
  if genome == nil then
    errors.expected(result_name("random", domain.random, 0), "a genome", nil)
  end
  return genome
end

-- A relative of a favourite is at most so many mutations from it, to begin with.
local MOST_FROM_FAVOURITE = 3

--- A genome that descends from no member: a random one, or a relative of a favourite if the search
--- has any.
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param make_child vagary.search.MakeChild
---@return any
local function fresh_genome(settings, rng, make_child)
  if settings.like then
    local favourite = settings.like[rng:integer(1, #settings.like)]
    return make_child(favourite, nil, rng:integer(1, MOST_FROM_FAVOURITE))
  elseif settings.domain.repair then
    return make_child(random_genome(settings, rng), nil, 0)
  end
  return random_genome(settings, rng)
end

--- The first population: the genomes of the `initial` option, and fresh ones to fill the rest.
--- Each is repaired if the domain has a repair.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
function breed.first(state, settings)
  local rng, genomes = state.rng:copy(), {}
  local given = type(settings.initial) == "table" and settings.initial or {}
  local make_child, _ <close> = guard.protect(child_maker(settings, rng, 0))
  for i = 1, settings.population do
    local genome = given[i]
    if genome == nil then
      genome = fresh_genome(settings, rng, make_child)
    elseif settings.domain.repair then
      genome = make_child(genome, nil, 0)
    end
    genomes[i] = genome
  end
  return { genomes = genomes, elites = {}, rng = rng, state = state }
end

---@param numerator integer
---@param denominator integer
---@return integer
local function divide_rounding_up(numerator, denominator)
  return (numerator + denominator - 1) // denominator
end

--- How many places of the next generation each population fills. With f feasible and i infeasible
--- members, the feasible fill ceil(population f / (f + i)). The offspring boost raises that to half
--- of all places, as long as anything is feasible (Liapis, Yannakakis and Togelius 2013).
---@param pools vagary.search.Pool[]
---@param settings vagary.search.Settings
---@return integer[]
local function places_of(pools, settings)
  local total = settings.population
  if #pools == 1 then
    return { total }
  end
  local feasible, infeasible = #cell_pool.unsorted(pools[1]), #cell_pool.unsorted(pools[2])
  local feasible_places = divide_rounding_up(total * feasible, feasible + infeasible)
  if settings.boost and feasible > 0 then
    feasible_places = math.max(feasible_places, divide_rounding_up(total, 2))
  end
  return { feasible_places, total - feasible_places }
end

--- How many of each population's places go to its elites. Only a method whose offspring replace
--- their parents has elites, since under the others good parents live on anyway.
---@param pools vagary.search.Pool[]
---@param places integer[]
---@param settings vagary.search.Settings
---@return integer[]
local function elite_counts(pools, places, settings)
  local wanted = settings.parts.survival == "offspring" and settings.elites or 0
  local counts, total, last_with_elites = {}, 0, 1
  for i, pool in ipairs(pools) do
    counts[i] = math.min(wanted, places[i], #cell_pool.unsorted(pool))
    total = total + counts[i]
    if counts[i] > 0 then
      last_with_elites = i
    end
  end
  -- A search must breed at least one child, however small its population.
  if total == settings.population then
    counts[last_with_elites] = counts[last_with_elites] - 1
  end
  return counts
end

--- Breeds `count` children from the members of one population. A share of them have two parents,
--- and are then mutated with the chance `mutation`. The others have one, and are always mutated.
---@param pool vagary.search.Pool
---@param count integer
---@param crossover number that share
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param generation integer
---@return any[] genomes
local function children_of(pool, count, crossover, settings, rng, generation)
  local domain, mutation, uniform = settings.domain, settings.mutation, rng.uniform
  local may_cross, always_crosses = crossover > 0, crossover == 1
  -- Child i has parents[i] for its parent and, if it is crossed, parents[count + i] for its mate.
  local parents = selection.choose(pool, may_cross and 2 * count or count, rng, settings)
  local at_once = domain._at_once
  local has_own_operators = at_once
    and at_once.mutate == domain.mutate
    and (at_once.crossover == domain.crossover or not may_cross)
  if has_own_operators and not domain.repair then
    return at_once.breed(tables.pluck(parents, "genome"), count, crossover, mutation, rng)
  end

  local make_child, undo_edits = child_maker(settings, rng, generation), nil
  if not guard.trusts(domain) and guard.is_needed(parents) then
    make_child, undo_edits = guard.protect(make_child)
  end
  local _ <close> = undo_edits

  local children = {}
  for i = 1, count do
    local crosses = always_crosses or (may_cross and uniform(rng) < crossover)
    if crosses then
      local mutations = uniform(rng) < mutation and 1 or 0
      children[i] = make_child(parents[i].genome, parents[count + i].genome, mutations)
    else
      children[i] = make_child(parents[i].genome, nil, 1)
    end
  end
  return children
end

--- The offspring of a method that plans each child itself.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
local function planned_offspring(state, settings)
  local rng, genomes = state.rng:copy(), {}
  local orders = settings.parts.plan(state.pools, settings, rng)
  local make_child, undo_edits = child_maker(settings, rng, state.generation + 1), nil
  if not guard.trusts(settings.domain) then
    make_child, undo_edits = guard.protect(make_child)
  end
  local _ <close> = undo_edits
  for i, order in ipairs(orders) do
    if order.parent then
      genomes[i] =
        make_child(order.parent.genome, order.mate and order.mate.genome, order.mutations)
    else
      genomes[i] = fresh_genome(settings, rng, make_child)
    end
  end
  return { genomes = genomes, orders = orders, elites = {}, rng = rng, state = state }
end

--- The offspring of a method whose emitters sample them. Any others are children of two elites.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
local function emitted_offspring(state, settings)
  local rng, pools, generation = state.rng:copy(), state.pools, state.generation + 1
  local genomes, emissions = settings.parts.emit(pools, settings, rng)
  local repaired = child_maker(settings, rng, generation)
  for i = 1, settings.domain.repair and #genomes or 0 do
    genomes[i] = repaired(genomes[i], nil, 0)
  end
  local missing = settings.population - #genomes
  if missing > 0 then
    local crossed = children_of(cell_pool.leading(pools), missing, 1, settings, rng, generation)
    genomes = tables.join { genomes, crossed }
  end
  return { genomes = genomes, emissions = emissions, elites = {}, rng = rng, state = state }
end

--- The offspring of a generation. Each population breeds within itself, though a child may turn out
--- to belong to the other (Kimbrough, Koehler, Lu and Wood 2008).
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
function breed.offspring(state, settings)
  if settings.parts.plan then
    return planned_offspring(state, settings)
  elseif settings.parts.emit then
    return emitted_offspring(state, settings)
  end
  local rng, families, sizes = state.rng:copy(), {}, {}
  local places = places_of(state.pools, settings)
  local elites = elite_counts(state.pools, places, settings)
  for i, pool in ipairs(state.pools) do
    sizes[i] = places[i] - elites[i]
    if sizes[i] > 0 then
      local family =
        children_of(pool, sizes[i], settings.crossover, settings, rng, state.generation + 1)
      table.insert(families, family)
    end
  end
  local genomes = #families == 1 and families[1] or tables.join(families)
  return { genomes = genomes, elites = elites, families = sizes, rng = rng, state = state }
end

--- Hands the places for elites that one of two populations cannot fill to the other.
---@param elites integer[] changed in place
---@param pools vagary.search.Pool[]
local function share_out(elites, pools)
  for i = 1, #elites == 2 and 2 or 0 do
    local unfilled = math.max(elites[i] - #cell_pool.unsorted(pools[i]), 0)
    elites[i], elites[3 - i] = elites[i] - unfilled, elites[3 - i] + unfilled
  end
end

--- The first `count` candidates of a brood, for a budget that ends within it. For each child that
--- goes unborn, one more member lives on: of the population that bred it, while that has any.
---@param brood vagary.search.Brood
---@param count integer
---@return vagary.search.Brood
function breed.cut(brood, count)
  if count >= #brood.genomes then
    return brood
  end
  local cut = tables.merge(brood, { elites = {}, families = {} })
  cut.genomes = tables.first(brood.genomes, count)
  cut.artifacts = brood.artifacts and tables.first(brood.artifacts, count)
  local left = count
  for i, size in ipairs(brood.families or {}) do
    cut.families[i] = math.min(size, left)
    cut.elites[i] = brood.elites[i] + size - cut.families[i]
    left = left - cut.families[i]
  end
  share_out(cut.elites, brood.state.pools) -- under the boost, places may outnumber members
  return cut
end

--- A brood that waits to be told, made to fit the state that `set` has put in place of its own.
---@param brood vagary.search.Brood
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
function breed.carried_over(brood, state, settings)
  if state == brood.state then
    return brood
  end
  local carried = { genomes = brood.genomes, artifacts = brood.artifacts, rng = brood.rng }
  carried.state, carried.elites = state, {}
  if #brood.elites == #state.pools then
    carried.elites = tables.copy(brood.elites)
  else
    carried.elites = { math.max(settings.population - #brood.genomes, 0), state.pools[2] and 0 }
  end
  carried.families = { #brood.genomes, state.pools[2] and 0 }
  share_out(carried.elites, state.pools)
  return carried
end

return breed
