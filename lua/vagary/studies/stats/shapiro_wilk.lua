-- The Shapiro-Wilk test, by Royston's approximations (1992, 1995) to its weights and its p.
local distributions = require "vagary.studies.stats.distributions"

-- Corrections to the two outermost weights, as polynomials in 1 / sqrt(n).
local OUTER = {
  { 0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056 },
  { 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633 },
}

---@param coefficients number[] from the constant up
---@param x number
---@return number
local function polynomial(coefficients, x)
  local sum = 0
  for i = #coefficients, 1, -1 do
    sum = sum * x + coefficients[i]
  end
  return sum
end

--- The weights of the n // 2 differences between opposite values, outermost first.
---@param n integer
---@return number[]
local function weights_of(n)
  if n == 3 then
    return { math.sqrt(0.5) }
  end
  local weights, total = {}, 0
  for i = 1, n // 2 do
    weights[i] = -distributions.normal_quantile((i - 0.375) / (n + 0.25))
    total = total + 2 * weights[i] ^ 2
  end
  local corrected, inner, left = n > 5 and 2 or 1, total, 1
  for i = 1, corrected do
    inner = inner - 2 * weights[i] ^ 2
    weights[i] = weights[i] / math.sqrt(total) + polynomial(OUTER[i], 1 / math.sqrt(n))
    left = left - 2 * weights[i] ^ 2
  end
  for i = corrected + 1, n // 2 do
    weights[i] = weights[i] * math.sqrt(left / inner)
  end
  return weights
end

---@param w number
---@param n integer
---@return number
local function p_of(w, n)
  if n == 3 then
    return math.max(0, 6 / math.pi * math.asin(math.sqrt(w)) - 2)
  end
  local y = math.log(1 - w)
  local mean, log_deviation
  if n <= 11 then
    y = -math.log(math.max(0, 0.459 * n - 2.273 - y))
    mean = polynomial({ 0.5440, -0.39978, 0.025054, -0.0006714 }, n)
    log_deviation = polynomial({ 1.3822, -0.77857, 0.062767, -0.0020322 }, n)
  else
    mean = polynomial({ -1.5861, -0.31082, -0.083751, 0.0038915 }, math.log(n))
    log_deviation = polynomial({ -0.4803, -0.082676, 0.0030302 }, math.log(n))
  end
  return distributions.normal_tail((y - mean) / math.exp(log_deviation))
end

---@param sorted number[] three or more
---@param squares number the sum of their squared deviations from their mean, above 0
---@return number p
---@return number W
return function(sorted, squares)
  local n, sum = #sorted, 0
  for i, weight in ipairs(weights_of(n)) do
    sum = sum + weight * (sorted[n + 1 - i] + 0.0 - sorted[i])
  end
  local w = math.min(1.0, sum * sum / squares)
  return p_of(w, n), w
end
