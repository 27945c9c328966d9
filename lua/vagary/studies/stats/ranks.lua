-- The statistic of Mann and Whitney (1947), and its distribution when two samples are alike.
local distributions = require "vagary.studies.stats.distributions"
local tables = require "vagary.util.tables"

local ranks = {}

-- A test is exact if a sample has no more values than this, and there are no ties. So is SciPy's.
local MOST_FOR_EXACT = 8

--- U: of all the pairs of a value from each sample, those in which `a` has the greater. A tie
--- counts half.
---@param a number[]
---@param b number[]
---@return number u
---@return number ties the sum of t^3 - t over each group of t equal values
function ranks.u(a, b)
  local in_a, in_all = {}, {}
  for _, value in ipairs(a) do
    in_a[value] = (in_a[value] or 0) + 1
  end
  for _, value in ipairs(tables.join { a, b }) do
    in_all[value] = (in_all[value] or 0) + 1
  end
  local u, ties, lower_in_b = 0.0, 0.0, 0
  for _, value in ipairs(tables.keys(in_all)) do
    local t, of_a = in_all[value], in_a[value] or 0
    u = u + of_a * (lower_in_b + (t - of_a) / 2)
    ties, lower_in_b = ties + t ^ 3 - t, lower_in_b + t - of_a
  end
  return u, ties
end

--- The chance that U is at most `u`. That of each U is a coefficient in the product, for i from 1
--- to n, of (1 - q^(m + i)) / (1 - q^i) * i / (m + i).
---@param u integer
---@param n integer the size of the smaller sample
---@param m integer that of the larger
---@return number
local function exact_tail(u, n, m)
  local chances, tail = { [0] = 1.0 }, 0.0
  for i = 1, n do
    for k = u, 0, -1 do
      chances[k] = ((chances[k] or 0) - (chances[k - m - i] or 0)) * i / (m + i)
    end
    for k = i, u do
      chances[k] = chances[k] + chances[k - i]
    end
  end
  for k = 0, u do
    tail = tail + chances[k]
  end
  return tail
end

--- The two-sided p of a U.
---@param u number
---@param ties number as `ranks.u` gives it
---@param n integer
---@param m integer
---@return number
function ranks.p(u, ties, n, m)
  local lesser, all = math.min(u, n * m - u), n + m
  if ties == 0 and math.min(n, m) <= MOST_FOR_EXACT then
    return math.min(1.0, 2 * exact_tail(math.floor(lesser), math.min(n, m), math.max(n, m)))
  end
  local excess = n * m / 2 - lesser - 0.5 -- the half corrects for continuity
  if excess <= 0 then
    return 1.0
  end
  local variance = n * m / 12 * (all + 1 - ties / (all * (all - 1)))
  return 2 * distributions.normal_tail(excess / math.sqrt(variance))
end

return ranks
