-- How "spread" breeds. No one mix of operators suits every domain: small steps follow a thin band,
-- fresh genomes and climbers find islands, and crossover suits some genomes and not others. So each
-- operator is credited with the room that its children have gained the set, and those that have
-- paid lately get most of the next generation.
local likeness = require "vagary.search.likeness"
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
---@class vagary.search.Credit
---@field origins? integer how many feasible individuals have had no feasible parent
---@field [string] { gain: number, children: number }

-- Each starts with a `hope` of gain.
local OPERATORS = {
  { name = "step", hope = 0.3 }, -- one mutation of a member of the set
  { name = "roam", hope = 0.3 }, -- any number of mutations of one of the reserve
  { name = "cross", hope = 0.3 }, -- a child of two of the set
  { name = "climb", hope = 1 }, -- a child of an infeasible line
  { name = "fresh", hope = 0.3 }, -- a random genome, or a relative of a favourite
}

-- Each has at least this share of the children. The rest go by the squares of their worths.
local LEAST_SHARE = 0.005

-- An operator's credit fades over about this many of its children. A climb pays only at its end, so
-- the credit of climbing fades with each line that ends instead.
local MEMORY, KEPT_AFTER_A_LINE = 100, 0.85

-- An operator's worth is gain / (children + DOUBT) + LEAST_WORTH.
local DOUBT, LEAST_WORTH = 50, 1e-5

-- Steps cannot reach a separate region. Only an origin can: one that was climbed to, or drawn
-- fresh. Its gain understates that, so origins are sought if there are so many evaluations for each
-- result. With fewer, they would leave no steps to spread the set.
local AMPLE_FOR_EACH = 400

-- Until there is an origin for each result, the two operators that make them are worth so many
-- times more. That ends if they take more than DEAR_ORIGIN evaluations each.
local FAVOUR_OF_ORIGINS, DEAR_ORIGIN = 100, 1200

-- Until there are so many for each result, climbing has this worth on top of its own. It then takes
-- over when steps have little left to gain.
local ORIGINS_FOR_EACH, WORTH_OF_SEEKING = 3, 0.003

-- While too few are `apart`, the worth of steps is multiplied by this. The other operators gain as
-- much by filling the space between members, but only a long walk leaves them all behind.
local FAVOUR_OF_WALKING = 100

-- While nothing is feasible, this share of a line's children have another line for a mate. Later it
-- would lead all the lines to one region.
local CROSSING_AT_FIRST = 0.1

-- The gain of a child that fills an empty place in the set.
local GAIN_OF_FILLING = 0.1

-- The share of fresh genomes while nothing is feasible. The rest climb.
local FRESH_AT_FIRST = 0.05

-- A roaming child has fewer mutations than this. Each doubling of their number is as likely.
local FARTHEST_ROAM = 24

-- With an objective, this share of the children are bred from the members to better them.
local POLISHING = 0.6

-- While a favourite has too few relatives, this share of the children are bred to give it more.
local SHARING = 0.5

local AMOUNT = { "number", min = 0, max = 1e100 }

--- The rule for a credit that was read from a file.
operators.credit_rule = { "table", fields = { origins = { "integer", min = 0, optional = true } } }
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
  local credit = tables.merge(before, { origins = before.origins or 0 }) ---@type table
  for _, operator in ipairs(OPERATORS) do
    credit[operator.name] = tables.merge(before[operator.name])
  end
  local function fade(account, kept)
    account.gain, account.children = account.gain * kept, account.children * kept
  end
  fade(credit.climb, KEPT_AFTER_A_LINE ^ lines_ended)
  for _, one in ipairs(judged) do
    local account = credit[operator_of[one]]
    if one.violation == 0 and (account == credit.climb or not one.parents[1]) then
      credit.origins = credit.origins + 1
    end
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

--- Whether members of the set have yet to get `apart` from the others.
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@return boolean
local function is_walking(state, settings)
  return settings.apart ~= nil and state.far_enough < #state.set
end

--- What one more child of an operator is likely to be worth.
---@param name string
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@param spent integer about how many evaluations there have been
---@return number
local function worth_of(name, state, settings, spent)
  local account, origins, count = state.credit[name], state.credit.origins or 0, settings.count
  local worth = account.gain / (account.children + DOUBT) + LEAST_WORTH
  if name == "step" and is_walking(state, settings) then
    return FAVOUR_OF_WALKING * worth
  elseif (settings.evaluations or spent) < AMPLE_FOR_EACH * count then
    return worth
  elseif name == "climb" and origins < ORIGINS_FOR_EACH * count then
    worth = worth + WORTH_OF_SEEKING
  end
  local lacks_origins = origins < count and spent < DEAR_ORIGIN * (origins + 1)
  if lacks_origins and #state.set >= count and (name == "climb" or name == "fresh") then
    return FAVOUR_OF_ORIGINS * worth
  end
  return worth
end

--- The operators that are open, each with its share of the children.
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@param spent integer
---@return { name: string, share: number }[]
local function shares_of(state, settings, spent)
  local can_climb = #state.climbers > 0
  if #state.set == 0 then
    local climbing = can_climb and 1 - FRESH_AT_FIRST or 0
    return { { name = "climb", share = climbing }, { name = "fresh", share = 1 - climbing } }
  end
  local is_closed = { climb = not can_climb, cross = settings.crossover == 0 or #state.set < 2 }
  local open, total = {}, 0
  for _, operator in ipairs(OPERATORS) do
    if not is_closed[operator.name] then
      local weight = worth_of(operator.name, state, settings, spent) ^ 2
      table.insert(open, { name = operator.name, share = weight })
      total = total + weight
    end
  end
  for _, operator in ipairs(open) do
    operator.share = LEAST_SHARE + (1 - #open * LEAST_SHARE) * operator.share / total
  end
  if state.members[1] and state.members[1].objective then
    table.insert(open, { name = "polish", share = POLISHING / (1 - POLISHING) })
  end
  return open
end

--- The least of so many random places in an array.
---@param length integer
---@param draws integer
---@param rng vagary.rng
---@return integer
local function earliest_of(length, draws, rng)
  local place = length
  for _ = 1, draws do
    place = math.min(place, rng:integer(1, length))
  end
  return place
end

--- A feasible parent. Unless the search has its own `selection`, it is the latest of four draws.
--- The later of the set are the more crowded, so they have most to gain.
---@param feasible vagary.Individual[]
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.Individual
local function parent_among(feasible, settings, rng)
  if settings.selection then
    return selection.choose(feasible, 1, rng, settings)[1]
  end
  return feasible[#feasible + 1 - earliest_of(#feasible, 4, rng)]
end

--- Those of the set that are not yet `apart`, the least crowded first. Steps favour the first, so
--- that they get clear one after another, and do not all end just short.
---@param state vagary.search.SpreadState
---@return vagary.Individual[]
local function walkers_of(state)
  local is_clear = {}
  for _, one in ipairs(state.members) do
    is_clear[one.id] = true
  end
  return tables.filter(state.set, function(one)
    return not is_clear[one.id]
  end)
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
---@param walkers vagary.Individual[] if there are any, steps are theirs
---@param settings vagary.search.Settings
---@param rng vagary.rng
---@return vagary.search.Order
local function order_for(name, state, walkers, settings, rng)
  local set, members, lines = state.set, state.members, state.climbers
  if name == "fresh" then
    return {}
  elseif name == "climb" then
    local crosses = #set == 0 and settings.crossover > 0 and rng:uniform() < CROSSING_AT_FIRST
    local mate = crosses and rng:pick(lines).head or nil
    -- A line takes one child a generation, so but for the race to the first they share alike.
    local line = lines[earliest_of(#lines, #set == 0 and 3 or 1, rng)]
    return { parent = line.head, mate = mate, mutations = 1 }
  elseif name == "step" and walkers[1] then
    return { parent = walkers[earliest_of(#walkers, 2, rng)], mutations = 1 }
  elseif name == "roam" then
    local mutations = math.floor(FARTHEST_ROAM ^ rng:uniform())
    return { parent = rng:pick(state.reserve[1] and state.reserve or set), mutations = mutations }
  elseif name == "polish" then
    local parent = settings.selection and parent_among(members, settings, rng) or rng:pick(members)
    return bettering(parent, members, settings, rng)
  end
  local order = { parent = parent_among(set, settings, rng), mutations = 1 }
  if name == "cross" then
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
  local rng, has_walkers = context.rng, is_walking(state, settings) and not settings.selection
  local walkers = has_walkers and walkers_of(state) or {}
  local shares = shares_of(state, settings, context.generation * context.population)
  local families = likeness.short_families(state.set, settings)
  if families[1] then
    table.insert(shares, { name = "share", share = SHARING / (1 - SHARING) })
  end
  local genomes, names = {}, {}
  for i, operator in ipairs(ranking.roulette(shares, "share", context.population, rng)) do
    local order = operator.name == "share"
        and { parent = rng:pick(rng:pick(families)), mutations = 1 }
      or order_for(operator.name, state, walkers, settings, rng)
    names[i] = operator.name
    if order.parent then
      genomes[i] = context._breed(order.parent, order.mate, order.mutations)
    else
      genomes[i] = context.random()
    end
    if context._is_late() then
      break
    end
  end
  return genomes, names
end

return operators
