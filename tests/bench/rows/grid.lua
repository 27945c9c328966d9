local vagary = require "vagary"

local SIDE = 49

-- One bar in each column, mirrored, with a gap that leaves the wings apart from the body.
local function hull(x, y)
  local out = math.abs(x - 25)
  return out ~= 17 and y > 8 + out * 0.7 + 5 * math.sin(out) and y < 40 + 6 * math.cos(out / 2)
end

local rng = vagary.rng(1)
local function noise()
  return rng:uniform() < 0.5
end

local function row(name, is_set)
  return {
    name = name,
    peer = { "scipy.ndimage.label", "grid_peer", "segments" },
    prepare = function()
      local grid = vagary.grid(SIDE, SIDE)
      for y = 1, SIDE do
        for x = 1, SIDE do
          grid:set(x, y, is_set(x, y))
        end
      end
      local function work()
        return grid:count_segments()
      end
      return work, { text = tostring(grid) }, { work() }
    end,
  }
end

return {
  row("Segments of a 49 × 49 hull", hull),
  row("Segments of a 49 × 49 random grid", noise),
}
