-- Picks the most different of all that a search has kept.
local check = require "vagary.util.check"
local choosing = require "vagary.search.choosing"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local space = require "vagary.distance.space"
local spread = require "vagary.search.spread"
local tables = require "vagary.util.tables"

local picking = {}

local RULES = { apart = { "number", min = 0 }, objective = { "boolean" } }

--- The feasible individuals that a search has found and still holds. Any scouts come first.
---@param state vagary.search.State
---@return vagary.Individual[]
local function candidates_in(state)
  local pool = state.pools[1]
  local all = individual.union { pool.scouts or {}, pool.members, pool.rovers or {}, pool.archive }
  return individual.feasible_finds(all)
end

--- What `search:pick` returns.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param count any
---@param choices any
---@return vagary.Individual[]
function picking.from_state(state, settings, count, choices)
  count = check.value(count, "search:pick: count", { "integer", min = 1 })
  choices = check.options(choices, "search:pick", RULES)
  local candidates, pool = candidates_in(state), state.pools[1]
  if #candidates == 0 then
    return {}
  elseif type(settings.distance) == "string" and not candidates[1].features then
    errors.raise("search:pick: the search has no features and no distance function to pick by")
  elseif choices.objective and not candidates[1].objective then
    errors.raise("search:pick: objective: the search has none")
  end

  local wishes = { size = math.min(count, #candidates), apart = choices.apart or settings.apart }
  local avoided = nil
  if choices.objective then
    wishes.merits = individual.required(candidates, "objective", settings.parts.name)
  end
  if pool.scouts and pool.scouts[1] then
    wishes.proposal, avoided = tables.upto(#pool.scouts), pool.past
    wishes.radius = count == settings.count and spread.radius(pool.scouts, settings) or nil
  end
  local points = space.of(candidates, settings, state.generation, avoided)
  return tables.at(candidates, choosing.choose(points, wishes))
end

return picking
