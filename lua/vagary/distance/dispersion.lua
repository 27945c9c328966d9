-- Chooses the points of a space that are most unlike each other. The core does the measuring, and
-- this file decides which of its ways to try. A choice is an array of places among the points.
local quota = require "vagary.distance.quota"
local ranking = require "vagary.core.ranking"
local space = require "vagary.distance.space"
local spacing = require "vagary.core.spacing"
local tables = require "vagary.util.tables"

local dispersion = {}

-- With an objective and no `apart`, the chosen keep about this share of the distance that they
-- could have had. The rest of the room goes to making them good.
local KEPT_FOR_VARIETY = 0.7

--- The most points that the core's spread set holds. A larger choice is not improved by swaps.
dispersion.MOST_SWAPPED = 4096

local MOST_PASSES = 4

-- A merit that no other is above.
local UNBEATEN = 1.7976931348623157e308

--- The least distance that counts as `apart`. It allows for rounding, by which 0.6 less 0.4 is
--- under 0.2.
---@param apart number
---@return number
function dispersion.lenient(apart)
  return apart * (1 - 1e-12)
end

--- How much better one choice is than another by the quota, or else by its size.
---@param points vagary.search.Space
---@param places integer[]
---@param other integer[]
---@return integer lead positive if it is better, and 0 for a tie
local function lead_of(points, places, other)
  local lead = quota.shortfall(points, other) - quota.shortfall(points, places)
  return lead ~= 0 and lead or #places - #other
end

--- Adds to a choice each point in turn that is not near one already taken, until it has `size`.
--- Under a quota, the groups that are short have the first turn.
---@param points vagary.search.Space
---@param places integer[] no two of them nearer than the radius
---@param size integer
---@param radius number
---@return integer[]
local function filled(points, places, size, radius)
  for _, part in ipairs(points.groups and quota.parts(points) or {}) do
    local held = tables.filter(places, function(place)
      return points.groups[place] == part.group
    end)
    local wanted = math.min(#places + part.least - #held, size)
    if wanted > #places then
      local pool = tables.distinct(tables.join { places, part.places })
      places = tables.at(
        pool,
        spacing.apart(space.part(points, pool), tables.upto(#places), wanted, radius)
      )
    end
  end
  return spacing.apart(points, places, size, radius)
end

---@class vagary.search.Choice
---@field places integer[] in farthest-point order
---@field least number the least distance between two of them
---@field square? userdata all the distances between them

--- Offers every point to a choice, again and again, until no swap spreads it further. Swaps seek
--- less crowding overall, which can bring one pair nearer, so the best pass is the one kept.
---@param points vagary.search.Space
---@param start integer[]
---@param size integer
---@return vagary.search.Choice
local function improved(points, start, size)
  local function choice_of(places, gaps, square)
    return { places = places, least = gaps[#gaps] or 0, square = square }
  end
  local best = choice_of(spacing.spread(space.part(points, start), tables.upto(#start), size))
  best.places = tables.at(start, best.places)
  local last = best
  for _ = 1, MOST_PASSES do
    local choice = choice_of(spacing.spread(points, last.places, size, last.square, true))
    local lead = lead_of(points, choice.places, best.places)
    if lead > 0 or lead == 0 and choice.least >= best.least then
      best = choice
    end
    if table.concat(choice.places, " ") == table.concat(last.places, " ") then
      break
    end
    last = choice
  end
  return best
end

--- The `size` points that are farthest apart, or all that differ if those are fewer.
---@param points vagary.search.Space
---@param size integer
---@param proposal? integer[] a choice that the result must be at least as good as
---@return vagary.search.Choice
local function most_different(points, size, proposal)
  local places, gaps = spacing.farthest(points, {}, size)
  if #places > dispersion.MOST_SWAPPED then
    if quota.shortfall(points, places) > 0 then
      places, gaps = spacing.farthest(points, filled(points, {}, size, 0), size)
    end
    return { places = places, least = gaps[#gaps] }
  end
  local best = improved(points, places, #places)
  if proposal and #proposal <= dispersion.MOST_SWAPPED then
    local other = improved(points, proposal, #places)
    local lead = lead_of(points, other.places, best.places)
    if lead > 0 or lead == 0 and other.least > best.least then
      return other
    end
  end
  return best
end

--- How large a spread set should be when `found` of it are far enough apart. A set a little over
--- that size pushes more points into the gaps, whereas in a much larger one all would be too near.
---@param found integer
---@return integer
function dispersion.reach_beyond(found)
  return math.floor(1.3 * found) + 6
end

--- Many of a choice, of which no two are nearer than `apart`: all, if it has no such pair.
---@param points vagary.search.Space
---@param choice vagary.search.Choice
---@param apart number
---@return integer[]
local function clear_part(points, choice, apart)
  local places = choice.places
  if choice.square then
    return tables.at(places, spacing.unclashing(choice.square, apart))
  end
  return tables.at(places, spacing.apart(space.part(points, places), {}, #places, apart))
end

--- As many points as can be found, up to `size`, of which no two are nearer than `apart`.
---@param points vagary.search.Space
---@param size integer
---@param apart number
---@param best integer[] such a choice, to be improved on
---@param proposal? integer[]
---@return integer[]
local function most_apart(points, size, apart, best, proposal)
  local function try(choice)
    local clear = tables.first(clear_part(points, choice, apart), size)
    clear = filled(points, clear, size, apart)
    if lead_of(points, clear, best) >= 0 then
      best = clear
    end
  end
  if proposal then
    local part = tables.first(proposal, dispersion.MOST_SWAPPED)
    local places, _, square = spacing.spread(space.part(points, part), tables.upto(#part), #part)
    try { places = tables.at(part, places), square = square }
  end
  local tried = 0
  while #best < size and #best > tried do
    tried = #best
    try(most_different(points, math.min(size, dispersion.reach_beyond(tried))))
    try(most_different(points, math.min(size, tried + 1)))
  end
  return best
end

--- How far apart the good must be, if points could be `least` apart. It moves in steps of 5%, since
--- a search packs good points as tightly as it may, and each rise would make them all clash.
---@param least number
---@return number
function dispersion.radius_within(least)
  local step = 1.05
  if least == 0 or least == math.huge then
    return 0
  end
  return step ^ math.floor(math.log(KEPT_FOR_VARIETY * least, step) + 0.5)
end

--- Takes the points from the best down, and passes over each that is near one already taken.
---@param points vagary.search.Space
---@param merits number[]
---@param size integer
---@param radius number
---@return integer[] places best first
function dispersion.best_apart(points, merits, size, radius)
  local order = ranking.order(merits)
  local taken = filled(space.part(points, order), {}, size, radius)
  table.sort(taken)
  return tables.at(order, taken)
end

--- Offers every point to a choice, to take the place of a worse one. Under a quota, that must be
--- one of its own group.
---@param points vagary.search.Space
---@param merits number[]
---@param places integer[] no two of them nearer than the radius
---@param radius number
---@return integer[]
local function traded(points, merits, places, radius)
  if not points.groups then
    return spacing.apart(points, places, #places, radius, merits)
  end
  for _, part in ipairs(quota.parts(points)) do
    local pool = tables.distinct(tables.join { places, part.places })
    local worths = tables.map(pool, function(place)
      return points.groups[place] == part.group and merits[place] or UNBEATEN
    end)
    local held = tables.upto(#places)
    places = tables.at(pool, spacing.apart(space.part(points, pool), held, #held, radius, worths))
  end
  return places
end

--- Trades the members of a choice for better points. It keeps the radius, and grows no smaller.
---@param points vagary.search.Space
---@param merits number[]
---@param places integer[] no two of them nearer than the radius
---@param size integer
---@param radius number
---@return integer[] places best first
local function bettered(points, merits, places, size, radius)
  local greedy = dispersion.best_apart(points, merits, size, radius)
  if lead_of(points, greedy, places) >= 0 then
    return greedy
  end
  -- The best points stood in each other's way, so the spread choice is bettered one swap at a time.
  for _ = 1, MOST_PASSES do
    places = traded(points, merits, places, radius)
  end
  places = filled(points, places, size, radius) -- a swap may have left room
  return tables.at(places, ranking.order(tables.at(merits, places)))
end

--- A choice in farthest-point order, so that any first part of it is well spread too.
---@param points vagary.search.Space
---@param places integer[]
---@param first integer[] empty, or the place in `places` of the one to start from
---@return integer[]
local function ordered(points, places, first)
  return tables.at(places, (spacing.farthest(space.part(points, places), first, #places)))
end

---@class vagary.search.Wishes
---@field size integer
---@field apart? number no two may be nearer
---@field merits? number[] for each point, how good it is
---@field radius? number with merits and no `apart`, how far apart the good should be
---@field proposal? integer[] a choice that has been found already

--- The most different points if they keep the promise of `apart`, or else as many as can keep it.
---@param points vagary.search.Space
---@param wishes vagary.search.Wishes
---@param apart number
---@return integer[] places in farthest-point order
local function promised(points, wishes, apart)
  local size = wishes.size
  local greedy = filled(points, {}, size, apart)
  -- To ask for all that are apart, a caller gives a huge size. Spreading so many would take long.
  local is_in_reach = size <= 2 * dispersion.reach_beyond(#greedy)
  if is_in_reach then
    local spread = most_different(points, size, wishes.proposal)
    if spread.least >= apart and #clear_part(points, spread, apart) == #spread.places then
      return spread.places
    end
  end
  return ordered(points, most_apart(points, size, apart, greedy, wishes.proposal), {})
end

--- The wishes for a part of a space.
---@param wishes vagary.search.Wishes
---@param part integer[]
---@return vagary.search.Wishes
local function wishes_within(wishes, part)
  local new_place, proposal = {}, {}
  for i, place in ipairs(part) do
    new_place[place] = i
  end
  for _, place in ipairs(wishes.proposal or {}) do
    proposal[#proposal + 1] = new_place[place]
  end
  local narrowed = tables.merge(wishes)
  narrowed.merits = wishes.merits and tables.at(wishes.merits, part)
  narrowed.proposal = proposal[1] and proposal
  return narrowed
end

--- The points that best meet the wishes, in farthest-point order. With merits, the best is first.
---@param points vagary.search.Space
---@param wishes vagary.search.Wishes
---@return integer[]
function dispersion.choose(points, wishes)
  local size, merits = wishes.size, wishes.merits
  local apart = wishes.apart and dispersion.lenient(wishes.apart)
  if points.clearance then
    local function is_clear(place)
      return points.clearance[place] > 0 and points.clearance[place] >= (apart or 0)
    end
    local clear = tables.filter(tables.upto(#points.points), is_clear)
    if #clear < #points.points then
      return tables.at(
        clear,
        dispersion.choose(space.part(points, clear), wishes_within(wishes, clear))
      )
    end
  end
  if #points.points == 0 then
    return {}
  end

  local places, radius
  if apart then
    places, radius = promised(points, wishes, apart), apart
  else
    local spread = most_different(points, size, wishes.proposal)
    places = spread.places
    radius = math.min(wishes.radius or dispersion.radius_within(spread.least), spread.least)
  end
  if not merits then
    return places
  end
  return ordered(points, bettered(points, merits, places, size, radius), { 1 })
end

return dispersion
