-- What a method is given to work with: the random stream, the domain's operators and novelty. The
-- context notes each genome that it makes, so that the loop can tell an individual its parents.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local gene_core = require "vagary.core.genes"
local given_genomes = require "vagary.search.given_genomes"
local guard = require "vagary.search.guard"
local individual = require "vagary.search.individual"
local neighbours = require "vagary.distance.neighbours"
local result_name = require "vagary.util.result_name"
local snapshot = require "vagary.core.snapshot"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

-- A relative of a favourite is at most so many mutations from it, to begin with.
local MOST_FROM_FAVOURITE = 3

local INDIVIDUALS = { "table", each = { "vagary.individual" } }

--- What the functions of a method are given, and a score function too. Call its functions with a
--- dot.
---@class vagary.Context
---@field rng vagary.rng the search's random stream
---@field generation integer the one that is being made; 0 for the first population
---@field population integer the option of that name
---@field state table for a score function to keep things in. It is saved with the search.
---@field random fun(): any a new genome: one of `initial` while those last, a relative of a
--- favourite under `like`, or else a random one
---@field child fun(parent: vagary.Individual, mate?: vagary.Individual): any the genome of a child.
--- It is a mutation of one parent; or a crossover of two, which is mutated by the chance
--- `mutation`.
---@field novelty fun(individuals: vagary.Individual[], others?: vagary.Individual[]): number[] each
--- one's mean distance to its `k` nearest among the rest and the others
---@field _breed fun(parent: vagary.Individual, mate: vagary.Individual?, mutations: integer): any
---@field _children fun(parents: vagary.Individual[], count: integer, crossover: number)
---@field _made any[] all the genomes so far, in order
---@field _adopt fun(genomes: any[]) repairs and notes genomes that the method made itself
---@field _candidates fun(genomes: any): vagary.search.Asked what `ask` gave, with their parents
---@field _deadline? number a time on the clock, after which no more need be made
---@field _is_late fun(): boolean
---@field _earlier vagary.search.Earlier

--- What a method that starts, or starts again after `set`, may take over.
---@class vagary.search.Earlier
---@field archive vagary.Individual[]
---@field layout? vagary.feature_map.Cells
---@field changed? table<string, true> the options that have changed since the layout was made

--- What one of the user's functions gave as a genome. In a space of numbers, an array becomes a
--- vector.
---@param genome any
---@param what string the function's name
---@param source function
---@param settings vagary.search.Settings
---@param generation integer
---@return any
local function as_genome(genome, what, source, settings, generation)
  local space = settings.domain._batch and settings.domain._batch.space
  if genome == nil then
    errors.expected(result_name(what, source, generation), "a genome", nil)
  elseif space and what ~= "mutate" and what ~= "crossover" and what ~= "random" then
    return gene_core.genome(space, genome, result_name(what, source, generation))
  end
  return genome
end

--- The domain's operators, joined into one function. It crosses a genome with a mate if there is
--- one, mutates the result so many times, and last repairs it if the domain has a repair.
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@param generation integer
---@return fun(genome: any, mate: any, mutations: integer): any
---@return function bare the same, with no guard against edits
local function operators_of(settings, rng, generation)
  local domain = settings.domain
  local crossover = domain.crossover --[[@as function]]
  local mutate, repair = domain.mutate, domain.repair
  local has_space = domain._batch and domain._batch.space
  local function vary(genome, mate, mutations)
    if mate ~= nil then
      genome = crossover(genome, mate, rng)
      if genome == nil then
        as_genome(genome, "crossover", crossover, settings, generation)
      end
    end
    for _ = 1, mutations do
      genome = mutate(genome, rng)
      if genome == nil then
        as_genome(genome, "mutate", mutate, settings, generation)
      end
    end
    if repair then
      genome = repair(genome, rng)
      if genome == nil or has_space then
        genome = as_genome(genome, "repair", repair, settings, generation)
      end
    end
    return genome
  end
  local is_trusted =
    guard.trusts(domain, { mutate = mutate, crossover = crossover, repair = repair })
  return is_trusted and vary or guard.protect(vary), vary
end

--- The genomes that a context has made, in order, with the ids of their parents.
---@class vagary.search.Births
---@field genomes any[]
---@field parents table<integer, integer>
---@field mates table<integer, integer>

--- The genomes that `ask` gave, with the parents that were noted for them. One that the context did
--- not make has none, and is checked and repaired like a genome of the user's.
---@param genomes any
---@param births vagary.search.Births
---@param adopt fun(genome: any, place: integer): any
---@return vagary.search.Asked
local function with_parents(genomes, births, adopt)
  local made, places_of, asked = births.genomes, {}, { genomes = {}, parents = {}, mates = {} }
  for at = #made, 1, -1 do
    if made[at] == made[at] then -- NaN cannot be a key
      places_of[made[at]] = places_of[made[at]] or {}
      table.insert(places_of[made[at]], at)
    end
  end
  for place = 1, #genomes do
    local genome = genomes[place]
    local at = table.remove(genome ~= nil and places_of[genome] or {})
    if not at then
      genome = adopt(genome, place)
    end
    asked.genomes[place] = genome
    asked.parents[place], asked.mates[place] = births.parents[at], births.mates[at]
  end
  return asked
end

--- A context for one call of a method.
---@param settings vagary.search.Settings
---@param generation integer
---@param rng vagary.rng
---@param memory table
---@return vagary.Context
local function new_context(settings, generation, rng, memory)
  local domain, vary, bare = settings.domain, operators_of(settings, rng, generation)
  local room = settings.population --[[@as integer]]
  local made, first_parents, mates = tables.array(room), tables.array(room), {}
  local context = { rng = rng, generation = generation, population = settings.population }
  context.state, context._earlier, context._made = memory, { archive = {} }, made

  function context._is_late()
    return context._deadline ~= nil and system.clock() >= context._deadline
  end

  local function note(genome, parent, mate)
    local at = #made + 1
    made[at], first_parents[at], mates[at] = genome, parent and parent.id, mate and mate.id
    return genome
  end

  local function repaired(genome)
    if domain.repair then
      return vary(genome, nil, 0)
    end
    return genome
  end

  function context._adopt(genomes)
    if domain.repair then
      genomes = tables.map(genomes, repaired)
    end
    table.move(genomes, 1, #genomes, #made + 1, made)
  end

  local initial, like, handed_out = settings.initial, settings.like, 0
  function context.random()
    if generation == 0 and type(initial) == "table" and handed_out < #initial then
      handed_out = handed_out + 1
      return note(repaired(initial[handed_out]))
    elseif like then
      return note(vary(like[rng:integer(1, #like)], nil, rng:integer(1, MOST_FROM_FAVOURITE)))
    end
    local what = type(initial) == "function" and "initial" or "random"
    local source = what == "initial" and initial or domain.random --[[@as function]]
    return note(repaired(as_genome(source(rng), what, source, settings, generation)))
  end

  local function breed(parent, mate, mutations)
    return note(vary(parent.genome, mate and mate.genome, mutations), parent, mate)
  end
  context._breed = breed

  function context.child(parent, mate)
    if rawequal(parent, context) then
      errors.raise("context.child: call it with a dot, not a colon")
    end
    check.value(parent, "context.child: parent", "vagary.individual")
    if mate == nil then
      return breed(parent, nil, 1)
    elseif not domain.crossover then
      errors.raise("context.child: mate: the domain has no crossover function")
    end
    check.value(mate, "context.child: mate", "vagary.individual")
    return breed(parent, mate, rng:uniform() < settings.mutation and 1 or 0)
  end

  -- Child i has parents[i] for its parent and, by the chance `crossover`, parents[count + i] too.
  function context._children(parents, count, crossover)
    local at_once = domain._batch
    local used = { mutate = domain.mutate, repair = domain.repair }
    used.crossover = crossover > 0 and domain.crossover or nil
    local genomes, before = tables.pluck(parents, "genome"), #made
    if at_once and at_once.breed and guard.trusts(domain, used) then
      local breed_all = settings.algorithm.breed or at_once.breed --[[@as function]]
      local children, crossed = breed_all(genomes, count, crossover, settings.mutation, rng)
      table.move(children, 1, count, before + 1, made)
      for i = 1, count do
        first_parents[before + i] = parents[i].id
      end
      for i in next, crossed do
        mates[before + i] = parents[count + i].id
      end
      return
    end
    local is_guarded = vary ~= bare and snapshot.is_needed(genomes, #genomes)
    local child_of, uniform = is_guarded and vary or bare, rng.uniform
    local deadline, mutate = context._deadline, domain.mutate
    local only_mutates = not is_guarded and not domain.repair
    for i = 1, count do
      local at = before + i
      if crossover > 0 and (crossover == 1 or uniform(rng) < crossover) then
        local mutations = uniform(rng) < settings.mutation and 1 or 0
        made[at], mates[at] =
          child_of(genomes[i], genomes[count + i], mutations), parents[count + i].id
      elseif only_mutates then
        local child = mutate(genomes[i], rng)
        made[at] = child or as_genome(child, "mutate", mutate, settings, generation)
      else
        made[at] = child_of(genomes[i], nil, 1)
      end
      first_parents[at] = parents[i].id
      if deadline and context._is_late() then
        break
      end
    end
  end

  function context.novelty(individuals, others)
    local pool = { members = check.value(individuals, "context.novelty: individuals", INDIVIDUALS) }
    pool.past = check.value(others or {}, "context.novelty: others", INDIVIDUALS)
    return #individuals > 0 and neighbours.scores(pool, settings, generation) or {}
  end

  function context._candidates(genomes)
    local births = { genomes = made, parents = first_parents, mates = mates }
    if not settings.algorithm.source then -- ours give just what they have made, in order
      return births --[[@as vagary.search.Asked]]
    end
    local name = result_name("ask", settings.algorithm.source, generation)
    if type(genomes) ~= "table" or individual.is(genomes) or #genomes == 0 then
      errors.expected(name, "an array of at least one genome", genomes)
    end
    return with_parents(genomes, births, function(genome, place)
      return repaired(given_genomes.one(genome, domain, name, place))
    end)
  end

  return context
end

return new_context
