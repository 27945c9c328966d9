-- The ways to score a population, and the step that scores one, sorts it and extends its archive.
-- A higher score is always better.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local neighbours = require "vagary.distance.neighbours"
local pareto = require "vagary.core.pareto"
local ranking = require "vagary.core.ranking"
local required = require "vagary.util.required"
local result_name = require "vagary.util.result_name"
local tables = require "vagary.util.tables"

local scores = {}

--- One population, with its archive. The members are sorted best first once they are scored.
---@class vagary.search.Pool
---@field members vagary.Individual[]
---@field past vagary.Individual[] the archive that the members were scored against
---@field archive vagary.Individual[] the same archive, with this generation's additions
---@field held? table<integer, true> the ids of the members that are in `archive`; not stored
---@field known? vagary.search.KnownDistances
---@field column? vagary.search.Column not stored

--- Gives a score for each member of a pool. If the archive is to take members by another measure
--- than their score, it gives that measure as well.
---@alias vagary.search.ScoreFunction
---| fun(pool: vagary.search.Pool, settings: vagary.search.Settings, context: vagary.Context): ...

--- A way to score a population.
---@class vagary.search.Scorer
---@field score vagary.search.ScoreFunction
---@field measures_distances? boolean
---@field keeps_archive? boolean
---@field absolute? fun(violation: number, objective?: number): number? the score, if it depends on
--- the individual alone, and so never changes
---@field ignores_objective? boolean
---@field is_custom? boolean whether it calls a function of the user's

---@type table<string, vagary.search.Scorer>
scores.named = {}

--- Novelty (Lehman and Stanley 2011) rewards being unlike the others. It is the mean distance from
--- an individual to its k nearest neighbours among the population and the archive:
---
---     novelty(x) = (d(x, n_1) + ... + d(x, n_k)) / k
scores.named.novelty = {
  measures_distances = true,
  keeps_archive = true,
  ignores_objective = true,
  score = function(pool, settings, context)
    return neighbours.scores(pool, settings, context.generation)
  end,
}

--- Minimal criteria novelty search (Lehman and Stanley 2010) gives the feasible their novelty, and
--- the infeasible 0.
scores.named.minimal_criteria = {
  measures_distances = true,
  keeps_archive = true,
  ignores_objective = true,
  score = function(pool, settings, context)
    local values = neighbours.scores(pool, settings, context.generation)
    for i, member in ipairs(pool.members) do
      if member.violation > 0 then
        values[i] = 0
      end
    end
    return values
  end,
}

--- A scorer that looks at each individual alone.
---@param absolute fun(violation: number, objective?: number): number?
---@return vagary.search.Scorer
local function absolute_scorer(absolute)
  local function score(pool, settings)
    local members, values = pool.members, tables.array(#pool.members)
    for i = 1, #members do
      values[i] = absolute(members[i].violation, members[i].objective)
        or required.raise_missing("objective", settings.algorithm.name)
    end
    return values
  end
  return { absolute = absolute, score = score }
end

--- The score 1 - violation leads the infeasible towards feasibility (Kimbrough, Koehler, Lu and
--- Wood 2008).
scores.named.violation = absolute_scorer(function(violation)
  return 1 - violation
end)

--- The objective. The infeasible have none and score minus infinity, so in a mixed population this
--- is the death penalty. MAP-Elites can do without an objective, and then scores all alike.
scores.named.objective = absolute_scorer(function(violation, objective)
  return violation > 0 and -math.huge or objective
end)
scores.named.death_penalty = scores.named.objective

--- Dominated novelty (Bahlous-Boldi and others 2025) is the mean distance to the k nearest of the
--- individuals that have a greater objective. One that nothing beats scores infinity. So an
--- individual does well by being good, or by being far from all that are better.
---
--- If equals did not compete, one family of them would take over the population. So of two with the
--- same objective the earlier counts as the better, and an exact copy scores 0.
scores.named.dominated_novelty = {
  measures_distances = true,
  score = function(pool, settings, context)
    local values = neighbours.scores(pool, settings, context.generation, "dominated")
    for _, place in ipairs(neighbours.copies(pool, settings)) do
      values[place] = 0
    end
    return values
  end,
}

--- Novelty search with local competition (Lehman and Stanley 2011) has two aims: novelty, and
--- beating one's k nearest neighbours on the objective. The score is the Pareto rank over the two.
--- The archive takes individuals by their novelty alone.
scores.named.local_competition = {
  measures_distances = true,
  keeps_archive = true,
  score = function(pool, settings, context)
    local novelty, beaten = neighbours.scores(pool, settings, context.generation, "compete")
    return pareto.scores { novelty, beaten }, novelty
  end,
}

--- A scorer that calls a function of the user's, and checks what it returns.
---@param score_all fun(individuals: vagary.Individual[], context: vagary.Context): number[]
---@return vagary.search.Scorer
local function custom_scorer(score_all)
  local function score(pool, _, context)
    local members = pool.members
    local values = score_all(tables.copy(members), context) -- a copy may be reordered
    local name = result_name("the method's score", score_all, context.generation)
    if type(values) ~= "table" or #values ~= #members then
      errors.expected(name, ("an array of %d numbers"):format(#members), values)
    end
    for i = 1, #values do
      if not check.is_finite(values[i]) then
        errors.expected(("%s[%d]"):format(name, i), "a finite number", values[i])
      end
    end
    return values
  end
  return { is_custom = true, score = score }
end

--- The scorer that a method asks for, by its name or as a function.
---@param choice vagary.Score
---@return vagary.search.Scorer
function scores.scorer(choice)
  if type(choice) == "function" then
    return custom_scorer(choice)
  end
  return scores.named[choice]
end

--- The archive after a generation. It gains the first `l` of the candidates that it does not hold
--- already, and if that takes it past `archive_limit`, it loses its oldest.
---@param before vagary.search.Pool
---@param candidates vagary.Individual[] best first
---@param settings vagary.search.Settings
---@return vagary.Individual[] archive
---@return table<integer, true> held the ids of the candidates that it holds
---@return vagary.Individual[] added
local function extended_archive(before, candidates, settings)
  local past, was_held = before.archive, before.held
  if not was_held then
    was_held = {}
    for _, one in ipairs(past) do
      was_held[one.id] = true
    end
  end
  local added, held, room = {}, {}, settings.l
  for i = 1, #candidates do
    local id = candidates[i].id
    if was_held[id] then
      held[id] = true
    elseif room > 0 then
      added[#added + 1], held[id], room = candidates[i], true, room - 1
    end
  end
  local archive = tables.join { past, added } ---@type vagary.Individual[]
  local forgotten = math.max(#archive - (settings.archive_limit or #archive), 0)
  for i = 1, forgotten do
    held[archive[i].id] = nil
  end
  if forgotten > 0 then
    archive = table.move(archive, forgotten + 1, #archive, 1, tables.array(#archive - forgotten))
  end
  return archive, held, added
end

--- Makes one population of survivors and newcomers: scores it, sorts it and extends its archive.
---@param survivors vagary.Individual[] members of the last generation, which are left as they are
---@param newcomers vagary.Individual[] these are given their scores in place
---@param before vagary.search.Pool the population of the last generation
---@param scorer vagary.search.Scorer
---@param settings vagary.search.Settings
---@param context vagary.Context
---@return vagary.search.Pool
function scores.rank(survivors, newcomers, before, scorer, settings, context)
  if not scorer.absolute then
    -- Their scores are about to change, and the last state must keep the ones that it had.
    survivors = tables.map(survivors, individual.copy)
  end
  local members = tables.join { survivors, newcomers } ---@type vagary.Individual[]
  local pool = { members = members, past = before.archive, archive = before.archive }
  pool.known, pool.column = before.known, before.column

  local values, archive_by = {}, nil
  if #members > 0 then
    values, archive_by = scorer.score(pool, settings, context)
  end
  for i = 1, #members do
    members[i].score = values[i]
  end
  pool.members = ranking.sort(members, "score")

  if scorer.keeps_archive then
    local candidates = archive_by and tables.at(members, ranking.order(archive_by)) or pool.members
    local added
    pool.archive, pool.held, added = extended_archive(before, candidates, settings)
    pool.column = neighbours.column(pool, added, settings)
  end
  return pool
end

--- Whether two lists of individuals have the same scores.
---@param ours vagary.Individual[]
---@param theirs vagary.Individual[]
---@return boolean
function scores.are_alike(ours, theirs)
  return content.same(tables.pluck(ours, "score"), tables.pluck(theirs, "score"))
end

return scores
