-- The mean of several runs' curves, lined up by evaluations.
local check = require "vagary.util.check"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

local curves = {}

--- A curve's value after some evaluations, on the straight line between the points on either side.
--- A run that has ended keeps its last value.
---@param curve table<string, number[]>
---@param measure string
---@param evaluations number
---@return number?
local function value_at(curve, measure, evaluations)
  local xs, ys, after = curve.evaluations, curve[measure] or {}, 1
  while after < #xs and xs[after] < evaluations do
    after = after + 1
  end
  if xs[after] <= evaluations then
    return check.is_finite(ys[after]) and ys[after] or nil
  elseif check.is_finite(ys[after - 1]) and check.is_finite(ys[after]) then
    local share = (evaluations - xs[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] + share * (ys[after] - ys[after - 1])
  end
end

--- The mean of a measure with its 95% interval as a band, at the points of the longest run. There
--- is a gap wherever a run has no value, since the mean of the others would flatter them.
---@param of_runs table<string, number[]>[] each has `evaluations`, and the measure's values there
---@param measure string
---@param name? string
---@return vagary.plot.Series
function curves.series(of_runs, measure, name)
  local xs, ys, reaches = {}, {}, {}
  for _, curve in ipairs(of_runs) do
    if (curve.evaluations[#curve.evaluations] or 0) > (xs[#xs] or 0) then
      xs = curve.evaluations
    end
  end
  for i, x in ipairs(xs) do
    local values = {}
    for _, curve in ipairs(of_runs) do
      values[#values + 1] = value_at(curve, measure, x)
    end
    ys[i] = #values == #of_runs and stats.mean(values)
    reaches[i] = ys[i] and ys[i] - stats.interval(values)
  end
  return { name = name, x = tables.copy(xs), y = ys, error = reaches, band = true }
end

return curves
