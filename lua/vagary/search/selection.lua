-- Ways to choose parents. Each gives `count` of the members, which come best first.
local errors = require "vagary.util.errors"
local ranking = require "vagary.core.ranking"

local selection = { names = { "roulette", "tournament", "uniform" } }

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
      winner = rival.score > winner.score and rival or winner
    end
    parents[i] = winner
  end
  return parents
end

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

---@param members vagary.Individual[]
---@param count integer
---@param rng vagary.rng
---@param settings vagary.search.Settings
---@return vagary.Individual[]
function selection.choose(members, count, rng, settings)
  local way = settings.selection
  if way == "roulette" then
    return ranking.roulette(members, "score", count, rng)
  elseif type(way) == "function" then
    return chosen_by(members, count, rng, way)
  end
  return tournaments(members, count, rng, way == "uniform" and 1 or settings.tournament_size)
end

return selection
