-- The tails of the normal distribution and of Student's t.
local special = require "vagary.core.special_functions"

local distributions = {}

--- The chance that a standard normal draw exceeds z.
---@param z number
---@return number
function distributions.normal_tail(z)
  return special.erfc(math.max(-40, math.min(40, z)) / math.sqrt(2)) / 2
end

--- The z below which a share p of standard normal draws lie. Newton's method from 0 never
--- overshoots, since the curve bends one way on each side.
---@param p number
---@return number
function distributions.normal_quantile(p)
  local z = 0.0
  for _ = 1, 100 do
    local step = (distributions.normal_tail(-z) - p) * math.sqrt(2 * math.pi) * math.exp(z * z / 2)
    z = z - step
    if math.abs(step) < 1e-12 then
      break
    end
  end
  return z
end

--- The regularised incomplete beta function at x, where y = 1 - x, from its continued fraction
--- by Lentz's method.
---@param x number
---@param y number
---@param a number
---@param b number
---@return number
local function incomplete_beta(x, y, a, b)
  local mirrored = x > (a + 1) / (a + b + 2) -- the fraction converges quickly below this
  if mirrored then
    x, y, a, b = y, x, b, a
  end
  local fraction, c, d = 1, 1, 0
  for n = 1, 100000 do
    local m = n // 2
    local term = (n % 2 == 0 and m * (b - m) or -(a + m) * (a + b + m))
      * x
      / ((a + n - 1) * (a + n))
    c, d = 1 + term / c, 1 / (1 + term * d)
    fraction = fraction * c * d
    if math.abs(c * d - 1) < 1e-15 then
      break
    end
  end
  local log_beta = special.log_gamma(a) + special.log_gamma(b) - special.log_gamma(a + b)
  local value = math.exp(a * math.log(x) + b * math.log(y) - log_beta) / (a * fraction)
  return mirrored and 1 - value or value
end

--- The chance that a draw from Student's distribution is further from 0 than t is.
---@param t number
---@param df number the degrees of freedom
---@return number
function distributions.student_tails(t, df)
  if t * t == math.huge then
    return 0.0
  end
  return incomplete_beta(df / (df + t * t), t * t / (df + t * t), df / 2, 0.5)
end

--- The t for which `student_tails` gives a chance, by bisection on its angle.
---@param chance number
---@param df number
---@return number
function distributions.student_quantile(chance, df)
  local low, high = 0, math.pi / 2
  for _ = 1, 50 do
    local middle = (low + high) / 2
    if distributions.student_tails(math.tan(middle), df) > chance then
      low = middle
    else
      high = middle
    end
  end
  return math.tan(high)
end

return distributions
