-- NSGA-II's ordering for two objectives (Deb et al. 2002), as one number.
local pareto = {}

--- The fronts, best first; each is an array of indices in order of falling `a`.
---@param a number[]
---@param b number[]
---@return integer[][]
local function fronts_of(a, b)
  local order, fronts = {}, {}
  for i = 1, #a do
    order[i] = i
  end
  table.sort(order, function(i, j)
    return a[i] > a[j] or a[i] == a[j] and (b[i] > b[j] or b[i] == b[j] and i < j)
  end)
  for _, i in ipairs(order) do
    local rank = 1
    for _, front in ipairs(fronts) do
      local last = front[#front] -- it has the front's greatest b, and at least this a
      if b[last] < b[i] or b[last] == b[i] and a[last] == a[i] then
        break
      end
      rank = rank + 1
    end
    fronts[rank] = fronts[rank] or {}
    table.insert(fronts[rank], i)
  end
  return fronts
end

--- Scores for points that maximise both `a` and `b`. The whole part counts the fronts below the
--- point's own. The fraction is a quarter of its crowding distance, or 0.75 at the ends of a front.
---@param a number[]
---@param b number[]
---@return number[]
function pareto.scores(a, b)
  local fronts, scores = fronts_of(a, b), {}
  for rank, front in ipairs(fronts) do
    local first, last = front[1], front[#front]
    local span_a, span_b = a[first] - a[last], b[last] - b[first]
    for at, i in ipairs(front) do
      local before, after, room = front[at - 1], front[at + 1], 0
      if not before or not after then
        room = 3
      elseif span_a > 0 then
        room = (a[before] - a[after]) / span_a + (b[after] - b[before]) / span_b
      end
      scores[i] = #fronts - rank + room / 4
    end
  end
  return scores
end

return pareto
