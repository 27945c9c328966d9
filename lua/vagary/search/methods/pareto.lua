-- NSGA-II's ordering of points under two objectives (Deb, Pratap, Agarwal and Meyarivan 2002), as
-- one number for each point.
--
-- One point dominates another if it is as good on both objectives and better on one. The first
-- front is the points that nothing dominates, the second is those that only the first dominates,
-- and so on. Within a front, a point with more room round it ranks higher.
local pareto = {}

-- An inner point's crowding distance is at most 2, so this puts the ends of a front above them all.
local ROOM_AT_THE_ENDS = 3

--- The indices of the points, by falling `a`, then by falling `b`, and then by rising index.
---@param a number[]
---@param b number[]
---@return integer[]
local function sorted_indices(a, b)
  local order = {}
  for i = 1, #a do
    order[i] = i
  end
  table.sort(order, function(i, j)
    if a[i] ~= a[j] then
      return a[i] > a[j]
    elseif b[i] ~= b[j] then
      return b[i] > b[j]
    end
    return i < j
  end)
  return order
end

--- The fronts, best first. Each is an array of indices, in order of falling `a` and rising `b`.
---@param a number[]
---@param b number[]
---@return integer[][]
local function fronts_of(a, b)
  -- Points arrive by falling `a`, so all of a front are at least as good on `a` as point i is. The
  -- last of them has the greatest `b`, and so dominates point i if any of them does.
  local function dominates(front, i)
    local last = front[#front]
    local is_same_point = a[last] == a[i] and b[last] == b[i]
    return b[last] >= b[i] and not is_same_point
  end

  local fronts = {}
  for _, i in ipairs(sorted_indices(a, b)) do
    local rank = 1
    while fronts[rank] and dominates(fronts[rank], i) do
      rank = rank + 1
    end
    fronts[rank] = fronts[rank] or {}
    table.insert(fronts[rank], i)
  end
  return fronts
end

--- The crowding distance of the point at a place in its front: the gap between its two neighbours
--- as a share of the front's span, summed over the two objectives.
---@param front integer[]
---@param at integer
---@param a number[]
---@param b number[]
---@return number
local function room_round(front, at, a, b)
  local before, after = front[at - 1], front[at + 1]
  if not before or not after then
    return ROOM_AT_THE_ENDS
  end
  local first, last = front[1], front[#front]
  local span_a, span_b = a[first] - a[last], b[last] - b[first]
  if span_a == 0 then -- the whole front is one point, repeated
    return 0
  end
  return (a[before] - a[after]) / span_a + (b[after] - b[before]) / span_b
end

--- Scores for points that maximise both `a` and `b`. The whole part of a score counts the fronts
--- that are worse than the point's own. The fraction is a quarter of its crowding distance.
---@param a number[]
---@param b number[]
---@return number[]
function pareto.scores(a, b)
  local fronts, scores = fronts_of(a, b), {}
  for rank, front in ipairs(fronts) do
    for at, i in ipairs(front) do
      scores[i] = #fronts - rank + room_round(front, at, a, b) / 4
    end
  end
  return scores
end

return pareto
