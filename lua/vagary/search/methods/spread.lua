-- The method behind `vagary.generate`, which keeps a set of the feasible as far apart as it can.
local check = require "vagary.util.check"
local climbers = require "vagary.search.methods.climbers"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local operators = require "vagary.search.methods.operators"
local quota = require "vagary.distance.quota"
local ranked = require "vagary.search.methods.ranked"
local required = require "vagary.util.required"
local space = require "vagary.distance.space"
local spacing = require "vagary.core.spacing"
local tables = require "vagary.util.tables"

-- The size of the archive, unless `archive_limit` gives it. Under a distance function, the last
-- choice would cost too many calls, so there it is ARCHIVED_FOR_EACH times the count.
local ARCHIVED, ARCHIVED_FOR_EACH = 2000, 10

-- A larger set is in enough places to serve as its own reserve.
local MOST_WITH_RESERVE = 50

-- Room that a child gains the reserve counts for this share of as much gained for the set.
local WORTH_OF_RESERVE = 0.5

---@class vagary.search.SpreadState
---@field set vagary.Individual[] `count` individuals that are kept as far apart as can be, in
--- farthest-point order. Each feasible newcomer is offered to them, and the most crowded leaves
--- (src/core/search/spread_set.h).
---@field reserve vagary.Individual[] twice as many, which are kept apart in the same way. They hold
--- on to places that do not fit the set yet, and their children often go on to where one does.
---@field members vagary.Individual[] the feasible that the search shows: the set; or, with `apart`,
--- those of it that are far enough apart; or, with an objective, the best that are
---@field archive vagary.Individual[] a sample of everything feasible, for `pick` to choose from
---@field avoided vagary.Individual[] the starting archive, which the others keep away from
---@field far_enough integer how many of the set are `apart` from each other
---@field climbers vagary.search.Climber[] the infeasible, least violation first
---@field credit vagary.search.Credit
---@field square? userdata the distances within the set; it is not stored
---@field reserve_square? userdata those within the reserve; nor is this

---@alias vagary.search.SpaceOf fun(individuals: vagary.Individual[]): vagary.search.Space

--- A set that has been offered candidates.
---@class vagary.search.Offered
---@field set vagary.Individual[]
---@field gaps number[] each one's distance from those before it
---@field square? userdata all their distances
---@field gains table<vagary.Individual, number> what each new one gained the set

--- Offers candidates to a set.
---@param set vagary.Individual[]
---@param square? userdata
---@param candidates vagary.Individual[]
---@param size integer
---@param space_of vagary.search.SpaceOf
---@return vagary.search.Offered
local function offered(set, square, candidates, size, space_of)
  local all = tables.join { set, candidates }
  if #all == 0 then
    return { set = {}, gaps = {}, gains = {} }
  end
  local places, gaps, distances, gains =
    spacing.spread(space_of(all), tables.upto(#set), size, square)
  local after = { set = tables.at(all, places), gaps = gaps, square = distances, gains = {} }
  for i, one in ipairs(after.set) do
    after.gains[one] = gains[i]
  end
  return after
end

--- Offers candidates to the reserve, and adds what each gains it to its gain for the set.
---@param before vagary.search.SpreadState
---@param candidates vagary.Individual[]
---@param offer vagary.search.Offered to the set; its gains are changed
---@param space_of vagary.search.SpaceOf
---@return vagary.Individual[] reserve none if the set is too large
---@return userdata? square
local function next_reserve(before, candidates, offer, space_of)
  if #offer.set == 0 or #offer.set > MOST_WITH_RESERVE then
    return {}, nil
  end
  local after = offered(before.reserve, before.reserve_square, candidates, 2 * #offer.set, space_of)
  for one, gain in pairs(after.gains) do
    local fills_a_place = gain == 1 or offer.gains[one] == 1
    if not fills_a_place then
      offer.gains[one] = (offer.gains[one] or 0) + WORTH_OF_RESERVE * gain
    end
  end
  return after.set, after.square
end

--- How large the set should be. With `apart` it follows the number that are far enough apart
--- already, since in a much larger set they would all be too near.
---@param state vagary.search.SpreadState
---@param settings vagary.search.Settings
---@return integer
local function size_for(state, settings)
  if not settings.apart or #state.set == 0 then
    return settings.count
  end
  return math.min(settings.count, dispersion.reach_beyond(state.far_enough))
end

--- Copies of individuals, with scores.
---@param individuals vagary.Individual[]
---@param scores number[]
---@return vagary.Individual[]
local function scored(individuals, scores)
  return tables.map(individuals, function(one, i)
    if one.score == scores[i] then
      return one
    end
    local copy = individual.copy(one)
    copy.score = scores[i]
    return copy
  end)
end

--- Those of the set of which no two are nearer than `apart`, nor any nearer to what is avoided.
---@param state vagary.search.SpreadState
---@param apart number
---@param space_of vagary.search.SpaceOf
---@return vagary.Individual[]
local function far_enough(state, apart, space_of)
  if #state.set == 0 then
    return {}
  end
  apart = dispersion.lenient(apart)
  local places = spacing.unclashing(state.square, apart)
  table.sort(places)
  local chosen = tables.at(state.set, places)
  local clearance = space_of(chosen).clearance
  local clear = tables.filter(tables.upto(#chosen), function(place)
    return not clearance or clearance[place] >= apart
  end)
  return tables.at(chosen, clear)
end

--- How far apart the members of a search with an objective must be. It goes by the least distance
--- within the set, which is the score of its last.
---@param set vagary.Individual[]
---@param settings vagary.search.Settings
---@return number
local function radius_of(set, settings)
  if settings.apart then
    return dispersion.lenient(settings.apart)
  end
  return dispersion.radius_within(set[#set].score)
end

--- The archive with some newcomers. Whenever it outgrows its limit it loses every second one, so it
--- holds most of the latest and fewer and fewer of the earlier.
---@param archive vagary.Individual[]
---@param newcomers vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.Individual[]
local function extended(archive, newcomers, settings)
  local usual = space.metric(settings) and ARCHIVED or ARCHIVED_FOR_EACH * settings.count
  archive = tables.join { archive, newcomers }
  while #archive > (settings.archive_limit or usual) do
    local half = {}
    for i = 2, #archive, 2 do
      half[#half + 1] = archive[i]
    end
    archive = half
  end
  return archive
end

--- The next state.
---@param before vagary.search.SpreadState
---@param judged vagary.Individual[]
---@param context vagary.Context
---@param plan? string[] the operator that made each of the judged
---@param settings vagary.search.Settings
---@return vagary.search.SpreadState
local function next_state(before, judged, context, plan, settings)
  local operator_of, divided = {}, ranked.divide(judged, 2)
  for place, one in ipairs(judged) do
    operator_of[one] = plan and plan[place]
  end
  local newcomers, avoided = divided[1], before.avoided
  for _, one in ipairs(ranked.divide(context._earlier.archive, 2)[1]) do
    avoided = avoided == before.avoided and {} or avoided
    table.insert(one.id < 0 and avoided or newcomers, one)
  end
  newcomers = context._earlier.archive[1] and individual.union { newcomers } or newcomers
  local size = size_for(before, settings)
  local function space_of(individuals)
    local points = space.of(individuals, settings, context.generation, avoided)
    return quota.impose(points, individuals, settings.groups, size)
  end

  local offer = offered(before.set, before.square, newcomers, size, space_of)
  judged = tables.join(divided)
  local lines, ended = climbers.next(before.climbers, judged, operator_of)
  local state = { avoided = avoided, square = offer.square, climbers = lines }
  state.reserve, state.reserve_square = next_reserve(before, newcomers, offer, space_of)
  state.credit = operators.credited(before.credit, judged, operator_of, offer.gains, ended)
  state.set, state.archive =
    scored(offer.set, offer.gaps), extended(before.archive, newcomers, settings)
  state.members = settings.apart and far_enough(state, settings.apart, space_of) or state.set
  state.far_enough = #state.members
  if state.set[1] and state.set[1].objective then
    -- The newcomers come first, so that they win ties and the search can cross a plateau.
    local candidates = individual.union { newcomers, before.members, state.set }
    local merits = required.column(candidates, "objective", "spread")
    local radius = radius_of(state.set, settings)
    local places = dispersion.best_apart(space_of(candidates), merits, settings.count, radius)
    state.members = scored(tables.at(candidates, places), tables.at(merits, places))
  end
  return state
end

local COUNT = { "integer", min = 0, max = 1 << 53 }
local INDIVIDUALS = { "table", each = { "vagary.individual" } }
local CLIMBER =
  { "table", fields = { head = { "vagary.individual" }, tries = COUNT, gained = COUNT } }
local STORED = {
  set = INDIVIDUALS,
  reserve = INDIVIDUALS,
  members = INDIVIDUALS,
  archive = INDIVIDUALS,
  avoided = INDIVIDUALS,
  far_enough = COUNT,
  climbers = { "table", each = CLIMBER },
  credit = operators.credit_rule,
}

--- The part of a state that is stored.
---@param state vagary.search.SpreadState
---@return vagary.search.SpreadState
local function pack(state)
  local stored = {}
  for name in pairs(STORED) do
    stored[name] = state[name]
  end
  return stored
end

--- Raises an error unless a stored state is sound.
---@param stored any
---@return vagary.search.SpreadState
local function unpack(stored)
  check.value(stored, "state", { "table", fields = STORED })
  for i, one in ipairs(tables.join { stored.set, stored.reserve }) do
    local has_gap = i > #stored.set or one.score >= 0 -- which NaN is not
    if one.violation > 0 or not has_gap then
      errors.raise("state: expected feasible individuals, each with a distance for its score")
    end
  end
  return pack(stored)
end

--- The method "spread".
---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
local function spread(settings)
  local method = { kind = "spread", measures_distances = true, pack = pack, unpack = unpack }
  method.rescored_by = { "apart", "archive_limit", "count", "quota" }
  method.plan_rule = { "table", each = { "string" } }
  method.why_none = "all that is feasible is too near to the starting `archive`, or to `unlike`"

  function method.start()
    local state =
      { set = {}, reserve = {}, members = {}, archive = {}, avoided = {}, climbers = {} }
    state.far_enough, state.credit = 0, operators.first_credit()
    return state
  end

  function method.ask(state, context)
    if settings.first_batch then
      local doubled = settings.first_batch << math.min(context.generation, 30)
      context.population = math.min(context.population, doubled)
    end
    if context.generation == 0 then
      return ranked.offspring({}, 0, settings, context)
    end
    return operators.offspring(state, settings, context)
  end

  function method.tell(state, judged, context, plan)
    return next_state(state, judged, context, plan, settings)
  end

  function method.members(state)
    return tables.join { state.members, tables.pluck(state.climbers, "head") }
  end

  function method.contenders(state)
    return tables.join { state.set, state.members }
  end

  function method.archive(state)
    return state.archive
  end

  function method.kept(state)
    local all =
      individual.union { state.members, state.avoided, state.set, state.reserve, state.archive }
    return table.move(all, #state.members + 1, #all, 1, {})
  end

  function method.shortlist(state, count)
    local all = individual.union { state.set, state.members, state.reserve, state.archive }
    local list = { candidates = individual.feasible_finds(all) }
    if state.set[1] then
      list.proposal, list.avoided = tables.upto(#state.set), state.avoided
      list.radius = count == settings.count and radius_of(state.set, settings) or nil
    end
    return list
  end

  function method.is_short(state)
    return state.far_enough < settings.count
      or quota.describe_short(state.members, settings.groups) ~= nil
  end

  function method.sees_no_distance(state)
    -- With room for more, only those at distance 0 are turned away.
    return #state.set == 1 and settings.count > 1 and #state.avoided == 0
  end

  -- Offering the set to itself again could reorder it, so its own gaps are measured again instead.
  function method.scores_alike(state)
    local set = state.set
    if #set < 2 then
      return false
    end
    local _, gaps =
      spacing.farthest(space.of(set, settings, 0, state.avoided), tables.upto(#set), #set)
    for i = 2, #set do
      if gaps[i] ~= set[i].score then
        return false
      end
    end
    return true
  end

  return method --[[@as vagary.search.Algorithm]]
end

return spread
