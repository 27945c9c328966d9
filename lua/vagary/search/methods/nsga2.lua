-- NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002). Parents and offspring compete, by their front
-- and then by the room round them. As in our other methods, and not as in the paper, the infeasible
-- are a second population that seeks less violation.
local neighbours = require "vagary.distance.neighbours"
local objectives = require "vagary.search.objectives"
local pareto = require "vagary.core.pareto"
local ranked = require "vagary.search.methods.ranked"
local scores = require "vagary.search.methods.scores"
local tables = require "vagary.util.tables"

-- The paper's share of crossover, for its operators on real numbers.
local CROSSOVER = 0.9

--- The scorer of the feasible. If novelty is an objective, the archive takes individuals by that.
---@param aims (function|string)[]
---@return vagary.search.Scorer
local function scorer_for(aims)
  local place = objectives.place_of_novelty(aims)
  local function score(pool, settings, context)
    local novelty = place and neighbours.scores(pool, settings, context.generation)
    for i, value in ipairs(novelty or {}) do
      local one = pool.members[i]
      one.objectives = tables.merge(one.objectives, { [place] = value })
    end
    return objectives.scores(pool.members, #aims), novelty
  end
  return { score = score, measures_distances = place ~= nil, keeps_archive = place ~= nil }
end

--- The winner of a tournament, as in the authors' program: one that dominates the other, or else the
--- one with more room. Going by their fronts instead now and then loses a whole part of the front.
---@param one vagary.Individual
---@param other vagary.Individual
---@return vagary.Individual
local function winner(one, other)
  local ours, theirs = one.objectives, other.objectives
  if not ours or not theirs then
    return other.score > one.score and other or one
  end
  local is_better, is_worse = false, false
  for i = 1, #ours do
    is_better, is_worse = is_better or ours[i] > theirs[i], is_worse or ours[i] < theirs[i]
  end
  if is_better ~= is_worse then
    return is_better and one or other
  end
  return other.score % 1 > one.score % 1 and other or one
end

--- A way of selection by tournaments of two. They are dealt from the shuffled population, so that
--- every member enters as many as any other.
---@return fun(members: vagary.Individual[], rng: vagary.rng): vagary.Individual
local function dealt_tournaments()
  local dealt_from, deck, left = nil, {}, 0
  return function(members, rng)
    if members ~= dealt_from or left < 2 then
      dealt_from, deck, left = members, rng:shuffle(tables.copy(members)), #members
    end
    left = left - 2
    return winner(deck[left + 2], deck[left + 1] or deck[1])
  end
end

---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
return function(settings)
  local aims = settings.objectives or { "objective", "novelty" }
  settings.objectives = aims
  local method = ranked.new({ scorer_for(aims), scores.named.violation }, true, settings)
  method.defaults = { selection = dealt_tournaments() }

  -- Bounded numbers are bred by the paper's operators, which do better on a front than their own.
  local space = settings.domain._batch and settings.domain._batch.space
  if space and pareto.can_breed(space) and settings.domain.crossover then
    method.defaults.crossover = CROSSOVER
    function method.breed(genomes, count, crossover, _, rng)
      local children, crossed, mutation = {}, {}, settings.given.mutation or 1
      for i = 1, count do
        crossed[i] = rng:uniform() < crossover or nil
        local mutates = not crossed[i] or mutation == 1 or rng:uniform() < mutation
        children[i] =
          pareto.child(space, genomes[i], crossed[i] and genomes[count + i], mutates, rng)
      end
      return children, crossed
    end
  end
  return method
end
