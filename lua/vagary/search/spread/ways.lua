-- How "spread" breeds. No one mix of operators suits every domain: small steps follow a thin band,
-- fresh genomes and climbers find islands, and crossover suits some genomes and not others. So each
-- way of making a child is credited with the room that its children have gained the scouts, and the
-- ways that have paid lately get most of the next generation.
local check = require "vagary.util.check"
local ranking = require "vagary.core.ranking"
local selection = require "vagary.search.selection"
local tables = require "vagary.util.tables"

local ways = {}

--- How to make one child.
---@class vagary.search.Order
---@field way string
---@field parent? vagary.Individual none for a fresh genome
---@field mate? vagary.Individual
---@field mutations? integer

--- For each way, the gains of its children and how many they were. Both fade with time.
---@alias vagary.search.Credit table<string, { gain: number, children: number }>

-- Each way has at least its `floor` of the children, and starts with a `hope` of gain.
local WAYS = {
  { name = "step", floor = 0.1, hope = 0.3 }, -- one mutation of a scout
  { name = "stride", floor = 0.03, hope = 0.3 }, -- a few mutations
  { name = "roam", floor = 0.1, hope = 0.3 }, -- any number of mutations of a rover
  { name = "cross", floor = 0.03, hope = 0.3 }, -- a child of two scouts
  { name = "climb", floor = 0.03, hope = 2 }, -- a child of an infeasible line
  { name = "fresh", floor = 0.03, hope = 0.3 }, -- a random genome, or a relative of a favourite
}

-- A way's credit fades over about this many of its children. A climb pays only at its end, so the
-- credit of climbing fades with each line that ends instead.
local MEMORY, KEPT_AFTER_A_LINE = 300, 0.85

-- A way's worth is gain / (children + DOUBT) + LEAST_WORTH.
local DOUBT, LEAST_WORTH = 50, 1e-4

-- The gain of a child that fills an empty place among the scouts.
local GAIN_OF_FILLING = 0.2

-- The share of fresh genomes while nothing is feasible. The rest climb.
local FRESH_AT_FIRST = 0.05

-- A roaming child has fewer mutations than this. Each doubling of their number is as likely.
local FARTHEST_ROAM = 24

-- With an objective, this share of the children are bred from the members to better them.
local POLISHING = 0.6

--- The credit before any child has been made.
---@return vagary.search.Credit
function ways.first_credit()
  local credit = {}
  for _, way in ipairs(WAYS) do
    credit[way.name] = { gain = way.hope, children = 0 }
  end
  return credit
end

--- Raises an error unless a value from a file is a credit.
---@param stored any
function ways.check_credit(stored)
  local amount, fields = { "number", min = 0, max = 1e100 }, {}
  for _, way in ipairs(WAYS) do
    fields[way.name] = { "table", fields = { gain = amount, children = amount } }
  end
  check.value(stored, "credit", { "table", fields = fields })
end

--- The credit after a generation.
---@param turn vagary.search.Turnover
---@param gains table<vagary.Individual, number> as the spread set gives them
---@param lines_ended integer
---@return vagary.search.Credit
function ways.credited(turn, gains, lines_ended)
  local credit = {}
  for _, way in ipairs(WAYS) do
    credit[way.name] = tables.merge(turn.pools[1].credit[way.name])
  end
  local function fade(account, kept)
    account.gain, account.children = account.gain * kept, account.children * kept
  end
  fade(credit.climb, KEPT_AFTER_A_LINE ^ lines_ended)
  for _, one in ipairs(tables.join(turn.newcomers)) do
    local order = turn.orders[one]
    local account = order and credit[order.way]
    if account then
      if order.way ~= "climb" then
        fade(account, 1 - 1 / MEMORY)
      end
      local gain = gains[one] == 1 and GAIN_OF_FILLING or gains[one] or 0
      account.gain, account.children = account.gain + gain, account.children + 1
    end
  end
  return credit
end

--- The ways that are open, each with its share of the children.
---@param pools vagary.search.Pool[]
---@param settings vagary.search.Settings
---@return { name: string, share: number }[]
local function shares_of(pools, settings)
  local scouts, can_climb = pools[1].scouts, #pools[2].members > 0
  if #scouts == 0 then
    local climbing = can_climb and 1 - FRESH_AT_FIRST or 0
    return { { name = "climb", share = climbing }, { name = "fresh", share = 1 - climbing } }
  end
  local is_closed = { climb = not can_climb, cross = settings.crossover == 0 or #scouts < 2 }
  local open, floors, worths = {}, 0, 0
  for _, way in ipairs(WAYS) do
    if not is_closed[way.name] then
      local account = pools[1].credit[way.name]
      local worth = account.gain / (account.children + DOUBT) + LEAST_WORTH
      table.insert(open, { name = way.name, share = way.floor, worth = worth })
      floors, worths = floors + way.floor, worths + worth
    end
  end
  for _, way in ipairs(open) do
    way.share = way.share + (1 - floors) * way.worth / worths
  end
  local best = pools[1].members[1]
  if best and best.objective then
    table.insert(open, { name = "polish", share = POLISHING / (1 - POLISHING) })
  end
  return open
end

--- A feasible parent. Unless the search has its own `selection`, it is the later of two draws. The
--- later scouts are the more crowded, and the later members the worse, so they have most to gain.
---@param feasible vagary.Individual[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.Individual
local function parent_among(feasible, settings, rng)
  if settings.selection then
    return selection.choose(feasible, 1, rng, settings)[1]
  end
  return feasible[math.max(rng:integer(1, #feasible), rng:integer(1, #feasible))]
end

--- The head of a line, by a tournament. It is a large one while nothing is feasible, so that most
--- of the effort goes to the best hope.
---@param pools vagary.search.Pool[]
---@param rng vagary.rng
---@return vagary.Individual
local function climber_among(pools, rng)
  local heads = pools[2].members
  local place = #heads
  for _ = 1, #pools[1].scouts == 0 and 6 or 3 do
    place = math.min(place, rng:integer(1, #heads))
  end
  return heads[place]
end

--- The order for a child that is to better its parent: mostly one mutation, but now and then
--- several, or a crossover with one of its fellows.
---@param way string
---@param parent vagary.Individual
---@param fellows vagary.Individual[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order
local function bettering(way, parent, fellows, settings, rng)
  local luck = rng:uniform()
  if luck < 0.05 and settings.crossover > 0 and #fellows > 1 then
    return { way = way, parent = parent, mate = rng:pick(fellows), mutations = 1 }
  end
  return { way = way, parent = parent, mutations = luck > 0.9 and rng:integer(2, 4) or 1 }
end

--- The order for one child.
---@param way string
---@param pools vagary.search.Pool[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order
local function order_for(way, pools, settings, rng)
  local scouts, members = pools[1].scouts, pools[1].members
  if way == "fresh" then
    return { way = way }
  elseif way == "climb" then
    return bettering(way, climber_among(pools, rng), pools[2].members, settings, rng)
  elseif way == "roam" then
    local rovers = pools[1].rovers[1] and pools[1].rovers or scouts
    local mutations = math.floor(FARTHEST_ROAM ^ rng:uniform())
    return { way = way, parent = rng:pick(rovers), mutations = mutations }
  elseif way == "polish" then
    local parent = settings.selection and parent_among(members, settings, rng) or rng:pick(members)
    return bettering(way, parent, members, settings, rng)
  end
  local order = { way = way, parent = parent_among(scouts, settings, rng), mutations = 1 }
  if way == "stride" then
    order.mutations = rng:integer(2, 5)
  elseif way == "cross" then
    order.mate, order.mutations = rng:pick(scouts), rng:integer(0, 1)
  end
  return order
end

--- An order for each child of the next generation.
---@param pools vagary.search.Pool[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order[]
function ways.plan(pools, settings, rng)
  local drawn = ranking.roulette(shares_of(pools, settings), "share", settings.population, rng)
  return tables.map(drawn, function(way)
    return order_for(way.name, pools, settings, rng)
  end)
end

return ways
