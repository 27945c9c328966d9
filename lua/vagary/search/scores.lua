-- Ways to score a population. Higher is better.
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local individual = require "vagary.search.individual"
local neighbours = require "vagary.search.neighbours"
local pareto = require "vagary.search.pareto"
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"

local scores = {}

---@class vagary.search.Scorer
---@field score function given the pool, the settings and the generation, gives the members' scores,
--- and what to archive them by if that differs
---@field near? boolean whether it measures distances
---@field archives? boolean whether it keeps an archive
---@field fixed? boolean whether an individual's score never changes
---@field custom? boolean whether it is the user's

---@type table<string, vagary.search.Scorer>
scores.named = {}

scores.named.novelty = { near = true, archives = true, score = neighbours.scores }

scores.named.minimal_criteria = {
  near = true,
  archives = true,
  score = function(pool, settings, generation)
    local values = neighbours.scores(pool, settings, generation)
    for i, member in ipairs(pool.members) do
      values[i] = member.violation == 0 and values[i] or 0
    end
    return values
  end,
}

scores.named.violation = {
  fixed = true,
  score = function(pool)
    local values, members = {}, pool.members
    for i = 1, #members do
      values[i] = 1 - members[i].violation
    end
    return values
  end,
}

-- The infeasible have no objective, so in a mixed population this is the death penalty.
scores.named.objective = {
  fixed = true,
  score = function(pool, settings)
    local optional = settings.parts.survival == "cells"
    return tables.map(pool.members, function(member)
      return member.violation > 0 and -math.huge
        or member.objective
        or optional and 0
        or neighbours.required({ member }, "objective", settings)
    end)
  end,
}
scores.named.death_penalty = scores.named.objective

scores.named.dominated_novelty = {
  near = true,
  score = function(pool, settings, generation)
    return neighbours.scores(pool, settings, generation, "dominated")
  end,
}

scores.named.local_competition = {
  near = true,
  archives = true,
  score = function(pool, settings, generation)
    local novelty, beaten = neighbours.scores(pool, settings, generation, "compete")
    return pareto.scores(novelty, beaten), novelty
  end,
}

--- The scorer with a name, or one that calls the user's function.
---@param choice vagary.Score
---@return vagary.search.Scorer
function scores.scorer(choice)
  return scores.named[choice]
    or {
      custom = true,
      score = function(pool, _, generation)
        local values = choice(tables.first(pool.members, #pool.members))
        local name = evaluate.name("the method's score", choice, generation)
        if type(values) ~= "table" or #values ~= #pool.members then
          errors.expected(name, ("an array of %d numbers"):format(#pool.members), values)
        end
        for i = 1, #values do
          if type(values[i]) ~= "number" or values[i] - values[i] ~= 0 then
            errors.expected(("%s[%d]"):format(name, i), "a finite number", values[i])
          end
        end
        return values
      end,
    }
end

--- The archive after a generation: what it held, and the l best, less the oldest past the limit.
---@param past vagary.Individual[]
---@param best vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.Individual[]
local function extended(past, best, settings)
  local archive = tables.join { past, tables.first(best, settings.l) }
  local excess = #archive - (settings.archive_limit or #archive)
  return excess > 0 and table.move(archive, excess + 1, #archive, 1, {}) or archive
end

--- One population. `members` are best first once it is scored.
---@class vagary.search.Pool
---@field members vagary.Individual[]
---@field past vagary.Individual[] the archive that they were scored against
---@field archive vagary.Individual[] that, with this generation's additions
---@field known? vagary.search.Known

--- Scores and sorts the survivors and newcomers of a population, and extends its archive.
---@param survivors vagary.Individual[] left as they are
---@param newcomers vagary.Individual[] given their scores
---@param before { archive: vagary.Individual[], known: vagary.search.Known? }
---@param scorer vagary.search.Scorer
---@param settings vagary.search.Settings
---@param generation integer
---@return vagary.search.Pool
function scores.rank(survivors, newcomers, before, scorer, settings, generation)
  survivors = scorer.fixed and survivors or tables.map(survivors, individual.copy)
  local members = tables.join { survivors, newcomers }
  local pool = { members = members, past = before.archive, known = before.known }
  local values, merit = {}, nil
  if #members > 0 then
    values, merit = scorer.score(pool, settings, generation)
  end
  for i = 1, #members do
    members[i].score = values[i]
  end
  pool.members = ranking.sort(members, "score")
  local best = merit
    and tables.map(members, function(member, i)
      return { member, merit = merit[i] }
    end)
  best = best and tables.pluck(ranking.sort(best, "merit"), 1) or pool.members
  pool.archive = scorer.archives and extended(pool.past, best, settings) or pool.past
  return pool
end

return scores
