-- Seeded sets of points, and slow but plain answers about the distances between them.
local spaces = {}

local function sum_over(a, b, term)
  local sum = 0
  for i = 1, #a do
    sum = sum + term(a[i] - b[i])
  end
  return sum
end

-- The named distances, written in Lua.
spaces.distances = {
  euclidean = function(a, b)
    return math.sqrt(sum_over(a, b, function(difference)
      return difference * difference
    end))
  end,
  manhattan = function(a, b)
    return sum_over(a, b, math.abs)
  end,
  hamming = function(a, b)
    return sum_over(a, b, function(difference)
      return difference == 0 and 0 or 1
    end) / #a
  end,
}

spaces.names = { "euclidean", "manhattan", "hamming" }

-- Points of whole numbers from 0 to `top`, whose distances are the same in any order of summing.
function spaces.lattice(rng, count, length, top)
  local made = {}
  for i = 1, count do
    made[i] = {}
    for j = 1, length do
      made[i][j] = rng:integer(0, top)
    end
  end
  return made
end

-- Points on a line.
function spaces.line(...)
  local made = {}
  for i, x in ipairs { ... } do
    made[i] = { x }
  end
  return made
end

-- The distance from a point to the nearest of the first `count` others, or of them all.
function spaces.nearest(point, others, distance, count)
  local least = math.huge
  for i = 1, count or #others do
    least = math.min(least, distance(point, others[i]))
  end
  return least
end

-- The least distance between two of the points.
function spaces.least(points, distance)
  local least = math.huge
  for i, point in ipairs(points) do
    least = math.min(least, spaces.nearest(point, points, distance, i - 1))
  end
  return least
end

-- The greatest least distance of any `size` of the points, found by trying them all.
function spaces.best_least(points, size, distance)
  local chosen = {}
  local function best_from(first, held)
    if held == size then
      return spaces.least(chosen, distance)
    end
    local best = 0
    for i = first, #points do
      chosen[held + 1] = points[i]
      best = math.max(best, best_from(i + 1, held + 1))
    end
    return best
  end
  return best_from(1, 0)
end

-- Whether each point is at least as far from those before it as any later one is.
function spaces.is_farthest_first(points, distance)
  for i = 2, #points do
    local gap = spaces.nearest(points[i], points, distance, i - 1)
    for later = i + 1, #points do
      if spaces.nearest(points[later], points, distance, i - 1) > gap then
        return false
      end
    end
  end
  return true
end

-- How many different points there are.
function spaces.count_different(points)
  local seen, count = {}, 0
  for _, point in ipairs(points) do
    local key = table.concat(point, " ")
    count, seen[key] = count + (seen[key] and 0 or 1), true
  end
  return count
end

return spaces
