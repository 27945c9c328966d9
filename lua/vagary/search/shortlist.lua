-- Chooses a search's results from the shortlist that its method gives.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local quota = require "vagary.distance.quota"
local required = require "vagary.util.required"
local space = require "vagary.distance.space"
local tables = require "vagary.util.tables"

local shortlist = {}

local PICK = { apart = { "number", min = 0 }, objective = { "boolean" } }

--- Some individuals without those whose artifact is that of an earlier one.
---@param individuals vagary.Individual[]
---@return vagary.Individual[]
local function without_copies(individuals)
  local is_seen, identities = {}, content.identities()
  return tables.filter(individuals, function(one)
    local key = content.key(one.artifact, identities)
    local is_new = not is_seen[key]
    is_seen[key] = true
    return is_new
  end)
end

--- What `search:pick` returns.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param count any
---@param choices any
---@return vagary.Individual[]
function shortlist.choose(state, settings, count, choices)
  count = check.value(count, "search:pick: count", { "integer", min = 1 })
  choices = check.options(choices, "search:pick", PICK)
  local list = settings.algorithm.shortlist(state.own, count)
  local candidates = list.candidates
  if #candidates == 0 then
    return {}
  elseif type(settings.distance) == "string" and not candidates[1].features then
    errors.raise("search:pick: the search has no features and no distance function to pick by")
  elseif choices.objective and not candidates[1].objective then
    errors.raise("search:pick: objective: the search has none")
  end
  local wishes = { size = math.min(count, #candidates), apart = choices.apart or settings.apart }
  wishes.proposal, wishes.radius = list.proposal, list.radius
  local function chosen_from(among)
    if choices.objective then
      wishes.merits = required.column(among, "objective", settings.algorithm.name)
    end
    local points = space.of(among, settings, state.generation, list.avoided)
    quota.impose(points, among, settings.groups, count)
    return tables.at(among, dispersion.choose(points, wishes))
  end
  local chosen = chosen_from(candidates)
  if #without_copies(chosen) == #chosen then
    return chosen
  end
  -- Noisy features set copies apart. Looking for them among all is slow, and so is left till now.
  candidates, wishes.proposal = without_copies(candidates), nil
  wishes.size = math.min(count, #candidates)
  return chosen_from(candidates)
end

return shortlist
