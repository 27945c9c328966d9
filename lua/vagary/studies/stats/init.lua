local check = require "vagary.util.check"
local distributions = require "vagary.studies.stats.distributions"
local numbers = require "vagary.util.numbers"
local ranks = require "vagary.studies.stats.ranks"
local shapiro_wilk = require "vagary.studies.stats.shapiro_wilk"

--- Summaries of samples, and tests of significance. A sample is an array of finite numbers. A test
--- that has too few of them gives NaN, which is less than no threshold.
local stats = {}

local NAN = math.abs(0 / 0)

--- A checked sample's size, its mean, and the sum of its squared deviations from that mean.
---@param given number[]
---@param name string
---@return integer size
---@return number mean
---@return number squares
local function moments(given, name)
  local values = numbers.array(given, name)
  return #values, numbers.moments(values)
end

--- The mean; NaN for no values.
---@param values number[]
---@return number
function stats.mean(values)
  return (select(2, moments(values, "stats.mean: values")))
end

--- The sample standard deviation, sqrt(sum((x - mean)^2) / (n - 1)); 0 under two values.
---@param values number[]
---@return number
function stats.deviation(values)
  local n, _, squares = moments(values, "stats.deviation: values")
  return n > 1 and math.sqrt(squares / (n - 1)) or 0.0
end

--- The standard error of the mean, deviation / sqrt(n); 0 under two values.
---@param values number[]
---@return number
function stats.standard_error(values)
  local n, _, squares = moments(values, "stats.standard_error: values")
  return n > 1 and math.sqrt(squares / (n - 1) / n) or 0.0
end

--- The confidence interval of the mean, by Student's t; NaN under two values.
---@param values number[]
---@param level? number the confidence, between 0 and 1: 0.95
---@return number low
---@return number high
function stats.interval(values, level)
  local n, mean, squares = moments(values, "stats.interval: values")
  level = check.value(level or 0.95, "stats.interval: level", { "number", min = 0, max = 1 })
  if n < 2 then
    return NAN, NAN
  end
  local reach = distributions.student_quantile(1 - level, n - 1) * math.sqrt(squares / (n - 1) / n)
  return mean - reach, mean + reach
end

--- The middle value, or the mean of the middle two; NaN for no values.
---@param values number[]
---@return number
function stats.median(values)
  local sorted = numbers.array(values, "stats.median: values")
  table.sort(sorted)
  return #sorted > 0 and sorted[(#sorted + 1) // 2] / 2 + sorted[#sorted // 2 + 1] / 2 or NAN
end

---@param difference number of the means
---@param variance number of that difference
---@param df number
---@return number p
---@return number t
---@return number df
local function t_test(difference, variance, df)
  local t = difference == 0 and 0.0 or difference / math.sqrt(variance)
  return t == t and df == df and distributions.student_tails(t, df) or NAN, t, df
end

--- Student's two-sided t-test of whether two independent samples of equal variance have the same
--- mean. It needs three values in all. Samples with no spread give p = 1 if equal and 0 if not.
---@param a number[]
---@param b number[]
---@return number p
---@return number t positive if `a` has the greater mean
---@return number df the degrees of freedom
function stats.student(a, b)
  local n, mean_a, squares_a = moments(a, "stats.student: a")
  local m, mean_b, squares_b = moments(b, "stats.student: b")
  if n == 0 or m == 0 or n + m < 3 then
    return NAN, NAN, NAN
  end
  return t_test(mean_a - mean_b, (squares_a + squares_b) / (n + m - 2) * (1 / n + 1 / m), n + m - 2)
end

--- Welch's two-sided t-test, which does not assume equal variances. It needs two values in each
--- sample. Samples with no spread give p = 1 if equal and 0 if not.
---@param a number[]
---@param b number[]
---@return number p
---@return number t positive if `a` has the greater mean
---@return number df the Welch-Satterthwaite degrees of freedom
function stats.welch(a, b)
  local n, mean_a, squares_a = moments(a, "stats.welch: a")
  local m, mean_b, squares_b = moments(b, "stats.welch: b")
  if n < 2 or m < 2 then
    return NAN, NAN, NAN
  end
  local part = squares_a / (n - 1) / n
  local variance = part + squares_b / (m - 1) / m
  local share = variance > 0 and part / variance or 0.5
  return t_test(mean_a - mean_b, variance, 1 / (share ^ 2 / (n - 1) + (1 - share) ^ 2 / (m - 1)))
end

--- The two-sided Mann-Whitney U test, or Wilcoxon rank-sum test, of whether one of two independent
--- samples tends to have the greater values. It is exact if there are no ties and a sample has up
--- to 8 values. Otherwise it is the normal approximation, corrected for ties and for continuity.
---@param a number[]
---@param b number[]
---@return number p
---@return number U the pairs in which `a` has the greater value, with a tie counting half
function stats.mann_whitney(a, b)
  a, b = numbers.array(a, "stats.mann_whitney: a"), numbers.array(b, "stats.mann_whitney: b")
  if #a == 0 or #b == 0 then
    return NAN, NAN
  end
  local u, ties = ranks.u(a, b)
  return ranks.p(u, ties, #a, #b), u
end

--- Vargha and Delaney's effect size (2000): the chance that a value of `a` exceeds one of `b`, with
--- a tie counting half. 0.5 is no effect.
---@param a number[]
---@param b number[]
---@return number
function stats.a12(a, b)
  a, b = numbers.array(a, "stats.a12: a"), numbers.array(b, "stats.a12: b")
  return #a * #b > 0 and ranks.u(a, b) / (#a * #b) or NAN
end

--- A checked copy of some p values, and the places of those that are not NaN.
---@param given number[]
---@param name string
---@return number[] ps
---@return integer[] places
local function p_values(given, name)
  local ps, places = numbers.array(given, name, true), {}
  for i, p in ipairs(ps) do
    if p == p then
      check.value(p, ("%s[%d]"):format(name, i), { "number", min = 0, max = 1 })
      table.insert(places, i)
    end
  end
  return ps, places
end

--- Bonferroni's correction for making several tests: each p times their number, up to 1.
---@param ps number[] NaN stays NaN
---@return number[]
function stats.bonferroni(ps)
  local corrected, places = p_values(ps, "stats.bonferroni: ps")
  for _, i in ipairs(places) do
    corrected[i] = math.min(1.0, corrected[i] * #corrected)
  end
  return corrected
end

--- Holm's correction for making several tests (1979), which is as safe as Bonferroni's and finds
--- more. The least p is multiplied by their number, the next by one less, and so on. None ends
--- below an earlier one, or above 1.
---@param ps number[] NaN stays NaN
---@return number[] corrected in the order given
function stats.holm(ps)
  local corrected, places = p_values(ps, "stats.holm: ps")
  table.sort(places, function(i, j)
    return corrected[i] < corrected[j]
  end)
  local greatest = 0.0
  for rank, i in ipairs(places) do
    greatest = math.max(greatest, corrected[i] * (#corrected - rank + 1))
    corrected[i] = math.min(1.0, greatest)
  end
  return corrected
end

--- The Shapiro-Wilk test of whether a sample is normal, by Royston's method (1995), which holds
--- for 3 to 5,000 values. A small p says that it is not. Equal values give NaN.
---@param values number[]
---@return number p
---@return number W
function stats.shapiro_wilk(values)
  local n, _, squares = moments(values, "stats.shapiro_wilk: values")
  if n < 3 or not (squares > 0 and squares < math.huge) then
    return NAN, NAN
  end
  local sorted = numbers.array(values, "values")
  table.sort(sorted)
  return shapiro_wilk(sorted, squares)
end

return stats
