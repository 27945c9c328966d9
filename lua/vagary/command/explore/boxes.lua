-- Boxes in the expressive range: how far content lies from one, and what to say of a search in one.
local errors = require "vagary.util.errors"
local items = require "vagary.distance.items"
local pick = require "vagary.search.pick"
local variety = require "vagary.distance.variety"

local boxes = {}

--- The constraint that a box adds. No constraint of the user's is likely to have this name.
boxes.constraint = "in the box"

-- Results are much alike if their effective number is under this share of their count.
local LEAST_VARIETY = 0.2

-- Of those, any two that are shown are this far apart in looks, and so are told apart at a glance.
local APART = 0.4

--- A range of one measure. An end that is left out is open.
---@class vagary.explore.Side
---@field name string
---@field low? number
---@field high? number

--- How far some measures lie outside a box, in its own widths. An open side has none, so there the
--- size of its one end serves.
---@param measures table<string, number>
---@param box vagary.explore.Side[]
---@return number
function boxes.gap(measures, box)
  local gap = 0
  for _, side in ipairs(box) do
    local value, low, high = measures[side.name], side.low or -math.huge, side.high or math.huge
    local width = side.low and side.high and high - low or math.abs(side.low or side.high or 1)
    gap = gap + (value and math.max(low - value, value - high, 0) / math.max(width, 1e-9) or 1)
  end
  return gap
end

--- Why a search in a box found too few, if any valid content fell outside it. `generate` would name
--- whichever constraint failed most.
---@param found integer
---@param search vagary.Search
---@return string?
function boxes.why_fewer(found, search)
  for _, failure in ipairs(search:failures()) do
    if failure.name == boxes.constraint then
      local start = found == 0 and "nothing" or ("only %d that differ"):format(found)
      local text = "found %s in the box: %d of the %d candidates were valid, but lay outside it. \z
        Move it nearer to the dots, or widen it"
      return text:format(start, failure.count, search.evaluations)
    end
  end
end

--- The results of a search in a box. Few things may lie there, and then the search fills its count
--- with near copies. Those are left out if it went by looks.
---@param results vagary.Individual[]
---@return vagary.Individual[]
---@return string? warning
function boxes.without_copies(results)
  local is_measured, different = pcall(variety, results)
  if not is_measured then
    errors.pass_on_if_outside(different)
  end
  if not is_measured or different >= LEAST_VARIETY * #results then
    return results
  elseif items.names[getmetatable(results[1])._distance] ~= "looks" then
    return results, "these are much alike; a wider box would give more variety"
  end
  local kept = pick(results, #results, { distance = "looks", apart = APART })
  local text = "little in this box differs: %d more that were found are near copies of what is \z
    shown. A wider box, or one nearer to the dots, would give more variety"
  return kept, #kept < #results and text:format(#results - #kept) or nil
end

return boxes
