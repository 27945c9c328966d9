-- The range and the ticks of an axis.
local format = require "vagary.util.format"

local axis = {}

---@class vagary.plot.Axis
---@field low number
---@field high number
---@field log? boolean
---@field ticks { at: number, text: string }[]

--- 1, 2 or 5 times a power of ten, giving about `count` steps over a span.
---@param span number
---@param count number
---@return number
local function round_step(span, count)
  local power = 10 ^ math.floor(math.log(span / count, 10))
  local rough = span / count / power
  return power * (rough <= 1.3 and 1 or rough <= 2.9 and 2 or rough <= 7 and 5 or 10)
end

--- A tick's number, with as many digits as tell it from its neighbours.
---@param value number
---@param step number
---@param largest number
---@return string
local function tick_text(value, step, largest)
  local place = math.floor(math.log(step, 10) + 1e-9)
  if largest < 1e7 and largest >= 1e-4 then
    return format.fixed(value, math.max(0, -place))
  end
  local digits = math.floor(math.log(largest, 10)) - place
  local text = format.as("%." .. math.max(0, math.min(digits, 16)) .. "e", value)
  return value == 0 and "0" or (text:gsub("%.?0*e%+?(%-?)0?", "e%1"))
end

--- An axis over the numbers from `low` to `high`, widened to round ends unless `exact`.
---@param low number
---@param high number
---@param count number about how many steps to have
---@param exact? boolean
---@param whole? boolean whether the data are integers, so that ticks should be too
---@return vagary.plot.Axis
function axis.linear(low, high, count, exact, whole)
  if low > high then
    low, high = 0, 1
  elseif high - low <= math.max(math.abs(high) * 1e-12, 1e-290) then
    local margin = math.abs(high) > 1e-280 and math.abs(high) / 10 or 1
    low, high = low == 0 and 0 or low - margin, high + margin
  end
  local step = math.max(round_step(high - low, count), whole and high - low >= 1 and 1 or 0)
  if not exact then
    low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
  end
  local ticks, largest = {}, math.max(-low, high)
  for i = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
    ticks[#ticks + 1] = { at = i * step, text = tick_text(i * step, step, largest) }
  end
  return { low = low, high = high, ticks = ticks }
end

--- A logarithmic axis over positive numbers.
---@param low number
---@param high number
---@param count number
---@param exact? boolean
---@return vagary.plot.Axis
function axis.log(low, high, count, exact)
  if low > high then
    low, high = 1, 10
  elseif high < 5 * low then -- too short a span for powers of ten to mark it
    local near = axis.linear(low, high, count, exact)
    if near.low > 0 then
      near.log = true
      return near
    end
  end
  local first, last = math.floor(math.log(low, 10)), math.ceil(math.log(high, 10))
  local marks, stride = {}, math.ceil((last - first) / (count + 2))
  for power = first, last + stride - 1, stride do
    for _, factor in ipairs(last - first <= 3 and { 1, 2, 5 } or { 1 }) do
      marks[#marks + 1] = factor * 10.0 ^ math.min(power, 305)
    end
  end
  local ticks = {}
  for i, at in ipairs(marks) do
    local above, below =
      exact and at or marks[i + 1] or math.huge, exact and at or marks[i - 1] or 0
    if exact and at >= low and at <= high or above > low and below < high then
      ticks[#ticks + 1] = { at = at, text = tick_text(at, at, at) }
    end
  end
  if not exact then
    low, high = ticks[1].at, ticks[#ticks].at
  end
  return { low = low, high = high, log = true, ticks = ticks }
end

--- An axis of named places, at 1, 2, 3...
---@param names string[]
---@return vagary.plot.Axis
function axis.named(names)
  local ticks = {}
  for i, name in ipairs(names) do
    ticks[i] = { at = i, text = name }
  end
  return { low = 0.5, high = math.max(#names, 1) + 0.5, ticks = ticks }
end

--- How far along an axis a value lies: 0 to 1 inside it, and a little beyond that outside.
---@param scale vagary.plot.Axis
---@param value number
---@return number
function axis.share(scale, value)
  local low, high = scale.low, scale.high
  if scale.log then
    value, low, high = math.log(math.max(value, 0)), math.log(low), math.log(high)
  end
  return math.max(-100, math.min(100, (value - low) / (high - low)))
end

return axis
