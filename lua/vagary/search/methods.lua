-- Every method, as a choice of parts for the one generation loop.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local scores = require "vagary.search.scores"
local selection = require "vagary.search.selection"
local survival = require "vagary.search.survival"
local tables = require "vagary.util.tables"

local methods = {}

--- How a population is scored, higher being better: "novelty", "objective", "violation" (1 less the
--- violation), "minimal_criteria" (novelty, or 0 if infeasible), "death_penalty" (the objective, or
--- minus infinity if infeasible), "dominated_novelty", "local_competition", or a function that
--- gives an array of scores for an array of individuals.
---@alias vagary.Score string|fun(individuals: vagary.Individual[]): number[]

--- A method made of parts. Give `score` for one population, or `feasible` for two.
---@class vagary.Method
---@field score? vagary.Score for a single, mixed population
---@field feasible? vagary.Score for the feasible population
---@field infeasible? vagary.Score for the infeasible population; "violation"
---@field survival? string "offspring" (the default): they replace all parents but the elites;
--- "best": parents and offspring compete; "cells": the best of each cell lives on
---@field selection? string|function as for a search; "roulette"

local BUILT_IN = {
  ns = { score = "novelty" },
  mcns = { score = "minimal_criteria" },
  ga = { score = "death_penalty" },
  fins = { feasible = "novelty" },
  fi2ns = { feasible = "novelty", infeasible = "novelty" },
  fi2pop = { feasible = "objective" },
  map_elites = { feasible = "objective", survival = "cells", selection = "uniform" },
  dominated_novelty = { feasible = "dominated_novelty", survival = "best", selection = "uniform" },
  local_competition = {
    feasible = "local_competition",
    survival = "best",
    selection = "tournament",
  },
}

--- The names of the built-in methods.
methods.names = tables.keys(BUILT_IN)

local SCORE = { "string|function", choices = tables.keys(scores.named) }
local RULES = {
  score = SCORE,
  feasible = SCORE,
  infeasible = SCORE,
  survival = { "string", default = "offspring", choices = tables.keys(survival) },
  selection = { "string|function", default = "roulette", choices = selection.names },
}

---@class vagary.search.Parts
---@field name string
---@field scorers vagary.search.Scorer[] one for each population; the feasible one first
---@field survival string
---@field selection string|function
---@field k integer

--- The parts of a method, given its name or a table.
---@param method string|vagary.Method
---@param where string
---@return vagary.search.Parts
function methods.parts(method, where)
  local parts = check.options(BUILT_IN[method] or method, where .. ": method", RULES)
  if (parts.score == nil) == (parts.feasible == nil) or parts.score and parts.infeasible then
    errors.raise("%s: method: give either score, or feasible and perhaps infeasible", where)
  end
  local chosen = parts.score and { parts.score }
    or { parts.feasible, parts.infeasible or "violation" }
  return {
    name = BUILT_IN[method] and method or "custom",
    scorers = tables.map(chosen, scores.scorer),
    survival = parts.survival,
    selection = parts.selection,
    k = parts.feasible == "dominated_novelty" and 3 or 20,
  }
end

return methods
