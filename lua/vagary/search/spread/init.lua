-- The survival rule of "spread". Its feasible population has four parts:
--
-- - The scouts are `count` individuals that are kept as far apart as can be. Each feasible newcomer
--   is offered to them, and the most crowded leaves (src/core/search/spread_set.h).
-- - The rovers are twice as many, and are kept apart in the same way. They hold on to places where
--   no scout fits yet, and their children often go on from there to where one does.
-- - The members are what the search shows. They are the scouts; or, with `apart`, those of the
--   scouts that are far enough apart; or, with an objective, the best that are far enough apart.
-- - The archive is a sample of everything feasible, for `pick` to choose from at the end.
--
-- Its `past` is the starting archive, which the scouts and the members keep away from.
local check = require "vagary.util.check"
local choosing = require "vagary.search.choosing"
local climbers = require "vagary.search.spread.climbers"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local space = require "vagary.distance.space"
local spacing = require "vagary.core.spacing"
local tables = require "vagary.util.tables"
local ways = require "vagary.search.spread.ways"

local spread = {}

-- The size of the archive, unless `archive_limit` gives it. Under a distance function, the last
-- choice would cost too many calls, so there it is ARCHIVED_FOR_EACH times the count.
local ARCHIVED, ARCHIVED_FOR_EACH = 2000, 10

-- Under a larger count, the scouts are in enough places to serve as the rovers too.
local MOST_WITH_ROVERS = 50

-- Room that a child gains the rovers counts for this share of as much gained for the scouts.
local WORTH_OF_ROVING = 0.5

--- The scouts, with what the core has worked out about them.
---@class vagary.search.Scouting
---@field scouts vagary.Individual[] in farthest-point order
---@field gaps number[] each one's distance from those before it
---@field square? userdata all their distances
---@field gains table<vagary.Individual, number> what each new one gained the set

--- Offers candidates to the scouts.
---@param before { scouts: vagary.Individual[], square: userdata? }
---@param candidates vagary.Individual[]
---@param size integer
---@param space_of fun(individuals: vagary.Individual[]): vagary.search.Space
---@return vagary.search.Scouting
local function offered(before, candidates, size, space_of)
  local all = tables.join { before.scouts, candidates }
  if #all == 0 then
    return { scouts = {}, gaps = {}, gains = {} }
  end
  local held = tables.upto(#before.scouts)
  local places, gaps, square, gains = spacing.spread(space_of(all), held, size, before.square)
  local after = { scouts = tables.at(all, places), gaps = gaps, square = square, gains = {} }
  for i, scout in ipairs(after.scouts) do
    after.gains[scout] = gains[i]
  end
  return after
end

--- Offers candidates to the rovers, and adds what each gains them to its gain for the scouts.
---@param before vagary.search.Pool
---@param candidates vagary.Individual[]
---@param scouting vagary.search.Scouting its gains are changed
---@param space_of fun(individuals: vagary.Individual[]): vagary.search.Space
---@return vagary.Individual[] rovers none if there are too many scouts
---@return userdata? square
local function roved(before, candidates, scouting, space_of)
  if #scouting.scouts == 0 or #scouting.scouts > MOST_WITH_ROVERS then
    return {}, nil
  end
  local held = { scouts = before.rovers, square = before.rovers_square }
  local roving, gains = offered(held, candidates, 2 * #scouting.scouts, space_of), scouting.gains
  for one, gain in pairs(roving.gains) do
    local fills_a_place = gain == 1 or gains[one] == 1
    if not fills_a_place then
      gains[one] = (gains[one] or 0) + WORTH_OF_ROVING * gain
    end
  end
  return roving.scouts, roving.square
end

--- How many scouts there should be. With `apart` it follows the number that are far enough apart
--- already, since in a much larger set they would all be too near.
---@param pool vagary.search.Pool
---@param settings vagary.search.Settings
---@return integer
local function size_for(pool, settings)
  if not settings.apart or #pool.scouts == 0 then
    return settings.count
  end
  return math.min(settings.count, choosing.reach_beyond(pool.far_enough))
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

--- The scouts of which no two are nearer than `apart`, nor any nearer to the starting archive.
---@param scouting vagary.search.Scouting
---@param apart number
---@param space_of fun(individuals: vagary.Individual[]): vagary.search.Space
---@return vagary.Individual[]
local function far_enough(scouting, apart, space_of)
  if #scouting.scouts == 0 then
    return {}
  end
  local places = spacing.unclashing(scouting.square, apart)
  table.sort(places)
  local chosen = tables.at(scouting.scouts, places)
  local clearance = space_of(chosen).clearance
  if not clearance then
    return chosen
  end
  local clear = tables.filter(tables.upto(#chosen), function(place)
    return clearance[place] >= apart
  end)
  return tables.at(chosen, clear)
end

--- How far apart the members of a search with an objective must be. It goes by the least distance
--- between the scouts, which is the score of the last.
---@param scouts vagary.Individual[]
---@param settings vagary.search.Settings
---@return number
function spread.radius(scouts, settings)
  return settings.apart or choosing.radius_within(scouts[#scouts].score)
end

--- The best of the candidates that are far enough apart, best first.
---@param candidates vagary.Individual[]
---@param radius number
---@param settings vagary.search.Settings
---@param space_of fun(individuals: vagary.Individual[]): vagary.search.Space
---@return vagary.Individual[]
local function good_and_apart(candidates, radius, settings, space_of)
  local merits = individual.required(candidates, "objective", settings.parts.name)
  local places = choosing.best_apart(space_of(candidates), merits, settings.count, radius)
  return scored(tables.at(candidates, places), tables.at(merits, places))
end

--- The archive with some newcomers. Whenever it outgrows its limit it loses every second one, so it
--- holds most of the latest and fewer and fewer of the earlier.
---@param archive vagary.Individual[]
---@param newcomers vagary.Individual[]
---@param settings vagary.search.Settings
---@return vagary.Individual[]
local function extended(archive, newcomers, settings)
  local limit = ARCHIVED_FOR_EACH * settings.count
  if type(settings.distance) == "string" then
    limit = ARCHIVED
  end
  limit = settings.archive_limit or limit
  archive = tables.join { archive, newcomers }
  while #archive > limit do
    local half = {}
    for i = 2, #archive, 2 do
      half[#half + 1] = archive[i]
    end
    archive = half
  end
  return archive
end

--- The feasible population of a search that has just begun, or has just been changed by `set`.
---@param archived vagary.Individual[] the starting archive, which has negative ids, and any others
---@return vagary.search.Pool pool
---@return vagary.Individual[] others
local function first_pool(archived)
  local past, others = {}, {}
  for _, one in ipairs(archived) do
    table.insert(one.id < 0 and past or others, one)
  end
  local pool = { members = {}, scouts = {}, rovers = {}, archive = {}, past = past }
  pool.credit = ways.first_credit()
  return pool, others
end

--- The survival rule.
---@param turn vagary.search.Turnover
---@return vagary.search.Pool[]
function spread.survive(turn)
  local before, newcomers, settings = turn.pools[1], turn.newcomers[1], turn.settings
  if not before.scouts then
    local others
    before, others = first_pool(before.archive)
    newcomers = individual.union { newcomers, others }
  end
  local function space_of(individuals)
    return space.of(individuals, settings, turn.state.generation, before.past)
  end

  local scouting = offered(before, newcomers, size_for(before, settings), space_of)
  local infeasible, lines_ended = climbers.next(turn, #scouting.scouts > 0)
  local pool = { past = before.past, square = scouting.square, credit = before.credit }
  pool.rovers, pool.rovers_square = roved(before, newcomers, scouting, space_of)
  if #before.scouts > 0 then
    pool.credit = ways.credited(turn, scouting.gains, lines_ended)
  end
  scouting.scouts = scored(scouting.scouts, scouting.gaps)
  pool.scouts, pool.members = scouting.scouts, scouting.scouts
  pool.archive = extended(before.archive, newcomers, settings)

  if settings.apart then
    pool.members = far_enough(scouting, settings.apart, space_of)
  end
  pool.far_enough = #pool.members
  if pool.scouts[1] and pool.scouts[1].objective then
    -- The newcomers come first, so that they win ties and the search can cross a plateau.
    local candidates = individual.union { newcomers, before.members, pool.scouts }
    local radius = spread.radius(pool.scouts, settings)
    pool.members = good_and_apart(candidates, radius, settings, space_of)
  end
  return { pool, infeasible }
end

--- All that the feasible population holds apart from its members.
---@param pool vagary.search.Pool
---@return vagary.Individual[]
function spread.kept_beside_members(pool)
  local all = individual.union { pool.members, pool.past, pool.scouts, pool.rovers, pool.archive }
  return table.move(all, #pool.members + 1, #all, 1, {})
end

--- Whether the search's distance still gives the scouts the scores that they have.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return boolean
function spread.measures_as_before(state, settings)
  local scouts = state.pools[1].scouts
  if #scouts < 2 then
    return false
  end
  local points = space.of(scouts, settings, state.generation, state.pools[1].past)
  local _, gaps = spacing.farthest(points, tables.upto(#scouts), #scouts)
  for i = 2, #scouts do
    if gaps[i] ~= scouts[i].score then
      return false
    end
  end
  return true
end

--- Raises an error unless populations that were read from a file are those of this method.
---@param pools vagary.search.Pool[]
function spread.check_stored(pools)
  local count = { "integer", min = 0, max = 1 << 53 }
  ways.check_credit(pools[1].credit)
  check.value(pools[1].far_enough, "far_enough", count)
  for _, scout in ipairs(pools[1].scouts) do
    local has_gap = scout.score >= 0 -- which NaN is not
    if scout.violation > 0 or not has_gap then
      errors.raise("scouts: expected feasible individuals, each with a distance for its score")
    end
  end
  for _, rover in ipairs(check.value(pools[1].rovers, "rovers", "table")) do
    if rover.violation > 0 then
      errors.raise("rovers: expected feasible individuals")
    end
  end
  local line = { "table", fields = { tries = count, gained = count } }
  if #check.value(pools[2].lines, "lines", { "table", each = line }) ~= #pools[2].members then
    errors.raise("lines: expected one for each infeasible member")
  end
end

return spread
