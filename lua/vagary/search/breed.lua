-- New genomes: the first population, and each generation's offspring.
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local guard = require "vagary.search.guard"
local selection = require "vagary.search.selection"
local tables = require "vagary.util.tables"

local breed = {}

--- Genomes that wait to be evaluated, and the state of the stream after making them.
---@class vagary.search.Brood
---@field genomes any[]
---@field elites integer[] how many of each population live on
---@field rng vagary.rng

--- A function that makes one child, of parent `a` or parents `a` and `b`.
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param generation integer
---@return fun(a: any, b: any, mutates: boolean): any
local function operators(settings, rng, generation)
  local domain = settings.domain
  local crossover, mutate, repair = domain.crossover, domain.mutate, domain.repair
  local function refuse(name)
    errors.expected(evaluate.name(name, domain[name], generation), "a genome", nil)
  end
  return function(genome, other, mutates)
    if other ~= nil then
      genome = crossover(genome, other, rng)
      if genome == nil then
        refuse("crossover")
      end
    end
    if mutates then
      genome = mutate(genome, rng)
      if genome == nil then
        refuse("mutate")
      end
    end
    if repair then
      genome = repair(genome, rng)
      if genome == nil then
        refuse("repair")
      end
    end
    return genome
  end
end

--- `make`, with the parents kept safe from edits in place; and a value to close afterwards.
---@param make fun(a: any, b: any, mutates: boolean): any
---@return fun(a: any, b: any, mutates: boolean): any
---@return table
local function guarded(make)
  local snapshots, first, second = {}, nil, nil
  local function watch(genome)
    if genome ~= genome then
      return genome, false
    end
    local snapshot = snapshots[genome] or guard.snapshot(genome)
    snapshots[genome] = snapshot or nil
    return snapshot and snapshot.editable and guard.separate(genome, snapshot.editable) or genome,
      snapshot
  end
  local function child_of(a, b, mutates)
    a, first = watch(a)
    second = nil
    if b ~= nil then
      b, second = watch(b)
    end
    local child = make(a, b, mutates)
    local changed = guard.changes(first, second and guard.changes(second) or nil)
    if changed then
      child = guard.separate(child, changed)
      guard.restore(changed)
    end
    return child
  end
  return child_of,
    errors.finally(function() -- an error may have come halfway through an edit
      guard.restore(guard.changes(second, guard.changes(first)))
    end)
end

--- Whether any of the parents could be edited in place.
---@param parents vagary.Individual[]
---@return boolean
local function need_guard(parents)
  local safe = nil -- the metatable last found to be so
  for i = 1, #parents do
    local genome = parents[i].genome
    local metatable = getmetatable(genome)
    if not safe or metatable ~= safe then
      if guard.snapshot(genome) then
        return true
      end
      safe = metatable
    end
  end
  return false
end

--- The first population.
---@param settings vagary.search.Settings
---@param rng vagary.rng advanced
---@return vagary.search.Brood
function breed.first(settings, rng)
  local initial, genomes = settings.initial, {}
  local given = type(initial) == "table" and initial or {}
  local random = type(initial) == "function" and initial or settings.domain.random
  local make, _ <close> = guarded(operators(settings, rng, 0))
  for i = 1, settings.population do
    local genome = given[i]
    if genome == nil then
      genome = random(rng)
    end
    if genome == nil then
      local name = random == initial and "initial" or "random"
      errors.expected(evaluate.name(name, random, 0), "a genome", nil)
    end
    genomes[i] = settings.domain.repair and make(genome, nil, false) or genome
  end
  return { genomes = genomes, elites = {}, rng = rng }
end

--- How many places in the next generation each population fills: in proportion to its size, except
--- that the boost gives the feasible at least half.
---@param pools vagary.search.Pool[]
---@param settings vagary.search.Settings
---@return integer[]
local function quotas(pools, settings)
  local total = settings.population
  if #pools == 1 then
    return { total }
  end
  local feasible, infeasible = #pools[1].members, #pools[2].members
  local share = (total * feasible + feasible + infeasible - 1) // (feasible + infeasible)
  if settings.boost and feasible > 0 then
    share = math.max(share, (total + 1) // 2)
  end
  return { share, total - share }
end

--- How many of each quota go to elites. At least one child is bred, however small the population.
---@param pools vagary.search.Pool[]
---@param places integer[]
---@param settings vagary.search.Settings
---@return integer[]
local function elite_counts(pools, places, settings)
  local wanted, kept, last = settings.parts.survival == "offspring" and settings.elites or 0, 0, 1
  local counts = tables.map(pools, function(pool, i)
    local count = math.min(wanted, places[i], #pool.members)
    kept, last = kept + count, count > 0 and i or last
    return count
  end)
  counts[last] = counts[last] - (kept == settings.population and 1 or 0)
  return counts
end

--- Adds `count` children of one population to `genomes`.
---@param genomes any[]
---@param members vagary.Individual[]
---@param count integer
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param generation integer
local function add_children(genomes, members, count, settings, rng, generation)
  local share, mutation, uniform = settings.crossover, settings.mutation, rng.uniform
  local parents = selection.choose(members, share > 0 and 2 * count or count, rng, settings)
  local make, closer = operators(settings, rng, generation), nil
  if need_guard(parents) then
    make, closer = guarded(make)
  end
  local _ <close> = closer
  local before = #genomes
  for i = 1, count do
    if share == 1 or share > 0 and uniform(rng) < share then
      local mutates = uniform(rng) < mutation
      genomes[before + i] = make(parents[i].genome, parents[count + i].genome, mutates)
    else
      genomes[before + i] = make(parents[i].genome, nil, true)
    end
  end
end

--- The offspring of a generation. Each population breeds within itself.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return vagary.search.Brood
function breed.offspring(state, settings)
  local rng, genomes = state.rng:copy(), {}
  local places = quotas(state.pools, settings)
  local elites = elite_counts(state.pools, places, settings)
  for i, pool in ipairs(state.pools) do
    if places[i] > elites[i] then
      add_children(
        genomes,
        pool.members,
        places[i] - elites[i],
        settings,
        rng,
        state.generation + 1
      )
    end
  end
  return { genomes = genomes, elites = elites, rng = rng }
end

return breed
