-- The methods of search. Each is an object with `start`, `ask`, `tell` and `members`, which owns
-- its state. Ours are made for one search's settings, and may have the further hooks listed below.
local cells = require "vagary.search.methods.cells"
local check = require "vagary.util.check"
local emitters = require "vagary.search.methods.emitters"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local nsga2 = require "vagary.search.methods.nsga2"
local random = require "vagary.search.methods.random"
local ranked = require "vagary.search.methods.ranked"
local scores = require "vagary.search.methods.scores"
local selection = require "vagary.search.methods.selection"
local spread = require "vagary.search.methods.spread"
local tables = require "vagary.util.tables"
local totals = require "vagary.search.totals"

local methods = {}

--- How a population is scored, higher being better: "novelty", "objective", "violation" (1 less the
--- violation), "minimal_criteria" (novelty, or 0 if infeasible), "death_penalty" (the objective, or
--- minus infinity if infeasible), "dominated_novelty", "local_competition", or a function that
--- gives an array of scores for an array of individuals.
---@alias vagary.Score string|fun(all: vagary.Individual[], context: vagary.Context): number[]

--- A method of your own. Either make it of parts, with `score` for one population or `feasible` for
--- two; or write its survival rule yourself, with `start`, `ask`, `tell` and `members`. Its state
--- is then anything that can be stored, individuals included.
---@class vagary.Method
---@field score? vagary.Score for a single, mixed population
---@field feasible? vagary.Score for the feasible population
---@field infeasible? vagary.Score for the infeasible population; "violation"
---@field survival? string "offspring" (the default): they replace all parents but the elites;
--- "best": parents and offspring compete; "cells": the best of each cell lives on
---@field selection? string|function as for a search; "roulette"
---@field start? fun(context: vagary.Context): any the first state
---@field ask? fun(state: any, context: vagary.Context): any[] the genomes to judge next
---@field tell? fun(state: any, judged: vagary.Individual[], context: vagary.Context): any the next
--- state. A budget may leave only the first few of those asked for.
---@field members? fun(state: any): vagary.Individual[] the population, best first
---@field name? string what messages call it; "custom"

--- What `search:pick` chooses from.
---@class vagary.search.Shortlist
---@field candidates vagary.Individual[]
---@field proposal? integer[] the places of a choice that is good already
---@field avoided? vagary.Individual[]
---@field radius? number how far apart good ones should be

--- A method as the engine calls it. `ask` may give a plan as well, which comes back to `tell`.
---@class vagary.search.Algorithm
---@field name string
---@field kind string the form of its state, which a checkpoint names
---@field start fun(context: vagary.Context): any
---@field ask fun(state: any, context: vagary.Context): any[], any
---@field tell fun(state: any, judged: any, context: vagary.Context, plan: any): any, any
---@field members fun(state: any): vagary.Individual[]
---@field archive? fun(state: any): vagary.Individual[], vagary.Individual[]?
---@field kept? fun(state: any): vagary.Individual[] what it starts its archive with after `set`
---@field contenders? fun(state: any): vagary.Individual[] its members, and any that may become so
---@field totals? fun(state: any): vagary.search.Totals
---@field layout? fun(state: any): vagary.feature_map.Cells?
---@field shortlist? fun(state: any, count: integer): vagary.search.Shortlist
---@field is_short? fun(state: any): boolean whether it has fewer feasible than it seeks
---@field sees_no_distance? fun(state: any): boolean whether a distance function gives only 0
---@field scores_alike? fun(state: any, other: any): boolean whether `set` has changed no score
---@field breed? function takes the place of that of `genes.numbers`
---@field pack? fun(state: any): any the part of a state that is stored
---@field unpack? fun(stored: any): any checks that, and gives the state back
---@field plan_rule? vagary.util.Rule for a plan that was read from a file
---@field defaults? table for `k`, `selection` and `crossover`, and a `population` to be kept
---@field rescored_by? string[] the options of its own on which its state depends
---@field takes_batch? boolean whether `tell` is given columns, and not individuals
---@field edits_state? boolean whether its state may be edited in place
---@field keeps_plan? boolean whether a plan still holds once `set` has made the state afresh
---@field needs_infeasible_features? boolean
---@field measures_distances? boolean
---@field ignores_objective? boolean
---@field why_none? string why it may have no members though it has found feasible individuals
---@field source? function the user's `ask`, for errors

-- scores.lua gives the formula and the paper of each score.
local OF_PARTS = {
  -- Novelty search, which takes no notice of the constraints.
  ns = { score = "novelty" },
  -- Minimal criteria novelty search, in which the infeasible score 0.
  mcns = { score = "minimal_criteria" },
  -- A genetic algorithm that maximises the objective, in which the infeasible come last.
  ga = { score = "death_penalty" },
  -- Feasible-infeasible novelty search: the feasible seek novelty, and the rest seek feasibility.
  fins = { feasible = "novelty" },
  -- Feasible-infeasible dual novelty search: both populations seek novelty, each with an archive.
  fi2ns = { feasible = "novelty", infeasible = "novelty" },
  -- The feasible-infeasible two-population genetic algorithm: the feasible maximise the objective.
  fi2pop = { feasible = "objective" },
  -- Constrained MAP-Elites, which keeps the best of each cell of the feature space.
  map_elites = { feasible = "objective", survival = "cells", selection = "uniform" },
  -- Dominated novelty search, which keeps those that are far from anything better.
  dominated_novelty = { feasible = "dominated_novelty", survival = "best", selection = "uniform" },
  -- Novelty search with local competition, which keeps the novel that beat their neighbours.
  local_competition = {
    feasible = "local_competition",
    survival = "best",
    selection = "tournament",
  },
}

---@type table<string, fun(settings: vagary.search.Settings): vagary.search.Algorithm>
local WHOLE = { spread = spread, cma_mae = emitters, nsga2 = nsga2, random = random }

--- The names of the built-in methods.
methods.names = tables.keys(tables.merge(OF_PARTS, WHOLE))

local SCORE = { "string|function", choices = tables.keys(scores.named) }
local PARTS = {
  score = SCORE,
  feasible = SCORE,
  infeasible = SCORE,
  survival = { "string", default = "offspring", choices = { "best", "cells", "offspring" } },
  selection = { "string|function", default = "roulette", choices = selection.names },
  name = { "string" },
}

--- A method that is made of parts.
---@param given table
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
local function of_parts(given, settings)
  local parts = check.options(given, settings.where .. ": method", PARTS)
  local chosen
  if parts.score and not parts.feasible and not parts.infeasible then
    chosen = { parts.score }
  elseif parts.feasible and not parts.score then
    chosen = { parts.feasible, parts.infeasible or "violation" }
  else
    local problem = "%s: method: give either score, or feasible and perhaps infeasible, or start, \z
      ask, tell and members"
    errors.raise(problem, settings.where)
  end
  local scorers = tables.map(chosen, scores.scorer)
  local method = parts.survival == "cells" and cells.new(scorers, settings)
    or ranked.new(scorers, parts.survival == "best", settings)
  method.defaults = { selection = parts.selection }
  method.defaults.k = parts.feasible == "dominated_novelty" and 3 or nil
  return method
end

local PROTOCOL = { "start", "ask", "tell", "members" }
local INDIVIDUALS = { "table", each = { "vagary.individual" } }

--- A method that the user has written.
---@param given table
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
local function of_user(given, settings)
  for _, name in ipairs(PROTOCOL) do
    check.value(given[name], ("%s: method.%s"):format(settings.where, name), "function")
  end
  local method = { kind = "own", source = given.ask, start = given.start }
  method.edits_state, method.needs_infeasible_features = true, true
  function method.ask(state, context)
    return (given.ask(state, context))
  end
  function method.tell(state, judged, context)
    local following = given.tell(state, judged, context)
    if following == nil then -- it has been edited in place
      return state
    end
    return following
  end
  method.kept = individual.within
  function method.members(state)
    return check.value(given.members(state), "the result of the method's members", INDIVIDUALS)
  end
  return method --[[@as vagary.search.Algorithm]]
end

--- The hooks that a method may leave out.
---@param method vagary.search.Algorithm
---@return table
local function usual_hooks(method)
  local hooks = { defaults = {}, rescored_by = {}, plan_rule = { "nil" } }
  hooks.contenders = method.members
  function hooks.archive()
    return {}
  end
  function hooks.layout() end
  function hooks.sees_no_distance()
    return false
  end
  function hooks.kept(state)
    return (method.archive(state))
  end
  function hooks.totals(state)
    return totals.of(method.members(state))
  end
  function hooks.shortlist(state)
    local all = individual.union { method.members(state), (method.archive(state)) }
    return { candidates = individual.feasible_finds(all) }
  end
  function hooks.is_short(state)
    return method.totals(state).feasible == 0
  end
  function hooks.scores_alike(state, other)
    return scores.are_alike(method.members(state), method.members(other))
  end
  function hooks.pack(state)
    return state
  end
  hooks.unpack = hooks.pack
  return hooks
end

--- The method of a search.
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
function methods.new(settings)
  local given = settings.method
  local method
  if type(given) == "string" then
    method = WHOLE[given] and WHOLE[given](settings) or of_parts(OF_PARTS[given], settings)
    method.name = given
  else
    ---@cast given table
    local is_written = given.start or given.ask or given.tell or given.members
    method = is_written and of_user(given, settings) or of_parts(given, settings)
    method.name = check.value(given.name or "custom", settings.where .. ": method.name", "string")
  end
  for name, hook in pairs(usual_hooks(method)) do
    method[name] = method[name] or hook
  end
  return method
end

return methods
