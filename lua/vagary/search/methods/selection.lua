-- The ways to choose parents from a population. A member may be chosen more than once.
local errors = require "vagary.util.errors"
local ranking = require "vagary.core.ranking"

local selection = { names = { "roulette", "roulette_above_least", "tournament", "uniform" } }

--- Holds a tournament for each parent: draws `size` members evenly, and takes the one with the
--- highest score. A tie goes to the first that was drawn.
---@param members vagary.Individual[]
---@param count integer
---@param rng vagary.rng
---@param size integer
---@return vagary.Individual[]
local function tournaments(members, count, rng, size)
  local parents, integer, last = {}, rng.integer, #members
  for i = 1, count do
    local winner = members[integer(rng, 1, last)]
    for _ = 2, size do
      local rival = members[integer(rng, 1, last)]
      if rival.score > winner.score then
        winner = rival
      end
    end
    parents[i] = winner
  end
  return parents
end

--- Calls the user's function for each parent. It gets a copy of the array, so that it cannot
--- reorder the population.
---@param members vagary.Individual[]
---@param count integer
---@param rng vagary.rng
---@param choose function
---@return vagary.Individual[]
local function chosen_by(members, count, rng, choose)
  local parents, offered, is_member = {}, {}, {}
  for i, member in ipairs(members) do
    offered[i], is_member[member] = member, true
  end
  for i = 1, count do
    parents[i] = choose(offered, rng)
    if not is_member[parents[i]] then
      errors.expected("the result of selection", "one of the individuals", parents[i])
    end
  end
  return parents
end

--- Whether the search's way is the same for members in any order.
---@param settings vagary.search.Settings
---@return boolean
function selection.ignores_order(settings)
  return settings.selection == "tournament" or settings.selection == "uniform"
end

--- Chooses `count` parents in the search's way. Roulette draws each member with a chance in
--- proportion to its score. "roulette_above_least" first subtracts the population's least score,
--- so that scores which lie close together are still told apart. "uniform" draws all with the same
--- chance.
---@param members vagary.Individual[]
---@param count integer
---@param rng vagary.rng
---@param settings vagary.search.Settings
---@return vagary.Individual[]
function selection.choose(members, count, rng, settings)
  local way = settings.selection
  if way == "roulette" then
    return ranking.roulette(members, "score", count, rng)
  elseif way == "roulette_above_least" then
    return ranking.roulette(members, "score", count, rng, true)
  elseif way == "tournament" then
    return tournaments(members, count, rng, settings.tournament_size)
  elseif way == "uniform" then
    return ranking.uniform(members, count, rng)
  end
  return chosen_by(members, count, rng, way --[[@as function]])
end

return selection
