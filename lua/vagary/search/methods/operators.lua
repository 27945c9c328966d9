-- How "spread" breeds. No one mix of operators suits every domain: small steps follow a thin band,
-- fresh genomes and climbers find islands, and crossover suits some genomes and not others. So each
-- operator is credited with the room that its children have gained the set, and those that have
-- paid lately get most of the next generation.
local ranking = require "vagary.core.ranking"
local selection = require "vagary.search.methods.selection"
local tables = require "vagary.util.tables"

local operators = {}

--- How to make one child. With no parent it is a fresh genome.
---@class vagary.search.Order
---@field parent? vagary.Individual
---@field mate? vagary.Individual
---@field mutations? integer

--- For each operator, the gains of its children and how many they were. Both fade with time.
---@alias vagary.search.Credit table<string, { gain: number, children: number }>

-- Each has at least its `floor` of the children, and starts with a `hope` of gain.
local OPERATORS = {
  { name = "step", floor = 0.1, hope = 0.3 }, -- one mutation of a member of the set
  { name = "stride", floor = 0.03, hope = 0.3 }, -- a few mutations
  { name = "roam", floor = 0.1, hope = 0.3 }, -- any number of mutations of one of the reserve
  { name = "cross", floor = 0.03, hope = 0.3 }, -- a child of two of the set
  { name = "climb", floor = 0.03, hope = 2 }, -- a child of an infeasible line
  { name = "fresh", floor = 0.03, hope = 0.3 }, -- a random genome, or a relative of a favourite
}

-- An operator's credit fades over about this many of its children. A climb pays only at its end, so
-- the credit of climbing fades with each line that ends instead.
local MEMORY, KEPT_AFTER_A_LINE = 300, 0.85

-- An operator's worth is gain / (children + DOUBT) + LEAST_WORTH.
local DOUBT, LEAST_WORTH = 50, 1e-4

-- The gain of a child that fills an empty place in the set.
local GAIN_OF_FILLING = 0.2

-- The share of fresh genomes while nothing is feasible. The rest climb.
local FRESH_AT_FIRST = 0.05

-- A roaming child has fewer mutations than this. Each doubling of their number is as likely.
local FARTHEST_ROAM = 24

-- With an objective, this share of the children are bred from the members to better them.
local POLISHING = 0.6

local AMOUNT = { "number", min = 0, max = 1e100 }

--- The rule for a credit that was read from a file.
operators.credit_rule = { "table", fields = {} }
for _, operator in ipairs(OPERATORS) do
  operators.credit_rule.fields[operator.name] =
    { "table", fields = { gain = AMOUNT, children = AMOUNT } }
end

--- The credit before any child has been made.
---@return vagary.search.Credit
function operators.first_credit()
  local credit = {}
  for _, operator in ipairs(OPERATORS) do
    credit[operator.name] = { gain = operator.hope, children = 0 }
  end
  return credit
end

--- The credit after a generation.
---@param before vagary.search.Credit
---@param judged vagary.Individual[]
---@param operator_of table<vagary.Individual, string>
---@param gains table<vagary.Individual, number> as the spread set gives them
---@param lines_ended integer
---@return vagary.search.Credit
function operators.credited(before, judged, operator_of, gains, lines_ended)
  local credit = {}
  for _, operator in ipairs(OPERATORS) do
    credit[operator.name] = tables.merge(before[operator.name])
  end
  local function fade(account, kept)
    account.gain, account.children = account.gain * kept, account.children * kept
  end
  fade(credit.climb, KEPT_AFTER_A_LINE ^ lines_ended)
  for _, one in ipairs(judged) do
    local account = credit[operator_of[one]]
    if account then
      if account ~= credit.climb then
        fade(account, 1 - 1 / MEMORY)
      end
      local gain = gains[one] == 1 and GAIN_OF_FILLING or gains[one] or 0
      account.gain, account.children = account.gain + gain, account.children + 1
    end
  end
  return credit
end

--- The operators that are open, each with its share of the children.
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@return { name: string, share: number }[]
local function shares_of(state, settings)
  local can_climb = #state.climbers > 0
  if #state.set == 0 then
    local climbing = can_climb and 1 - FRESH_AT_FIRST or 0
    return { { name = "climb", share = climbing }, { name = "fresh", share = 1 - climbing } }
  end
  local is_closed = { climb = not can_climb, cross = settings.crossover == 0 or #state.set < 2 }
  local open, floors, worths = {}, 0, 0
  for _, operator in ipairs(OPERATORS) do
    if not is_closed[operator.name] then
      local account = state.credit[operator.name]
      local worth = account.gain / (account.children + DOUBT) + LEAST_WORTH
      table.insert(open, { name = operator.name, share = operator.floor, worth = worth })
      floors, worths = floors + operator.floor, worths + worth
    end
  end
  for _, operator in ipairs(open) do
    operator.share = operator.share + (1 - floors) * operator.worth / worths
  end
  if state.members[1] and state.members[1].objective then
    table.insert(open, { name = "polish", share = POLISHING / (1 - POLISHING) })
  end
  return open
end

--- A feasible parent. Unless the search has its own `selection`, it is the later of two draws. The
--- later of the set are the more crowded, so they have most to gain.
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
---@param heads vagary.Individual[]
---@param has_feasible boolean
---@param rng vagary.rng
---@return vagary.Individual
local function climber_among(heads, has_feasible, rng)
  local place = #heads
  for _ = 1, has_feasible and 3 or 6 do
    place = math.min(place, rng:integer(1, #heads))
  end
  return heads[place]
end

--- The order for a child that is to better its parent: mostly one mutation, but now and then
--- several, or a crossover with one of its fellows.
---@param parent vagary.Individual
---@param fellows vagary.Individual[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order
local function bettering(parent, fellows, settings, rng)
  local luck = rng:uniform()
  if luck < 0.05 and settings.crossover > 0 and #fellows > 1 then
    return { parent = parent, mate = rng:pick(fellows), mutations = 1 }
  end
  return { parent = parent, mutations = luck > 0.9 and rng:integer(2, 4) or 1 }
end

--- The order for one child.
---@param name string its operator
---@param state vagary.search.SpreadState
---@param heads vagary.Individual[] those of the lines
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order
local function order_for(name, state, heads, settings, rng)
  local set, members = state.set, state.members
  if name == "fresh" then
    return {}
  elseif name == "climb" then
    return bettering(climber_among(heads, #set > 0, rng), heads, settings, rng)
  elseif name == "roam" then
    local mutations = math.floor(FARTHEST_ROAM ^ rng:uniform())
    return { parent = rng:pick(state.reserve[1] and state.reserve or set), mutations = mutations }
  elseif name == "polish" then
    local parent = settings.selection and parent_among(members, settings, rng) or rng:pick(members)
    return bettering(parent, members, settings, rng)
  end
  local order = { parent = parent_among(set, settings, rng), mutations = 1 }
  if name == "stride" then
    order.mutations = rng:integer(2, 5)
  elseif name == "cross" then
    order.mate, order.mutations = rng:pick(set), rng:integer(0, 1)
  end
  return order
end

--- The next generation.
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@param context vagary.Context
---@return any[] genomes
---@return string[] names the operator that made each
function operators.offspring(state, settings, context)
  local rng, heads = context.rng, tables.pluck(state.climbers, "head")
  local drawn = ranking.roulette(shares_of(state, settings), "share", context.population, rng)
  local names = tables.pluck(drawn, "name")
  local orders = tables.map(names, function(name)
    return order_for(name, state, heads, settings, rng)
  end)
  local genomes = tables.map(orders, function(order)
    if order.parent then
      return context._breed(order.parent, order.mate, order.mutations)
    end
    return context.random()
  end)
  return genomes, names
end

return operators
