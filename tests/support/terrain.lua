-- Seeded sketches that are hard to fit.
local vagary = require "vagary"

local sketches = {}

-- A sketch whose symbol at (x, y) is `symbol(x, y)`.
function sketches.of(level, symbol)
  local side, rows = math.tointeger(3 ^ level), {}
  for y = 1, side do
    local row = {}
    for x = 1, side do
      local zone = symbol(x, y)
      row[x] = zone == "?" and zone or ("%x"):format(zone)
    end
    rows[y] = table.concat(row)
  end
  return assert(vagary.terrain.parse(table.concat(rows, "\n")))
end

-- Each takes a level and a random stream.
sketches.kinds = { "noise", "extremes", "chequers", "holes" }

-- Every tile in any zone.
function sketches.noise(level, rng)
  return sketches.of(level, function()
    return rng:integer(0, (1 << level) - 1)
  end)
end

-- Every tile in the lowest zone or the highest.
function sketches.extremes(level, rng)
  return sketches.of(level, function()
    return rng:integer(0, 1) * ((1 << level) - 1)
  end)
end

-- Those two in turn.
function sketches.chequers(level, rng)
  local phase = rng:integer(0, 1)
  return sketches.of(level, function(x, y)
    return (x + y + phase) % 2 * ((1 << level) - 1)
  end)
end

-- Noise in which a third of the tiles are wildcards.
function sketches.holes(level, rng)
  return sketches.of(level, function()
    return rng:chance(1 / 3) and "?" or rng:integer(0, (1 << level) - 1)
  end)
end

return sketches
