-- The layout "caves": smoothed noise, whose chambers are joined by tunnels.
local canvas = require "vagary.core.canvas"
local finisher = require "vagary.domains.tiles.layouts.finisher"
local range = require("vagary.domains.tiles.rules").range

-- A pocket of fewer tiles than this is filled in.
local LEAST_CHAMBER = 8

-- The share of mutations that only move a piece.
local MOVING = 0.3

-- How many caves are made, at most, to get one with no flaw.
local TRIES = 4

--- The least and the most share of open tiles to aim for.
---@param settings vagary.tiles.Settings
---@return number
---@return number
local function openness(settings)
  local area = settings.width * settings.height
  local walls, grounds = settings.counts[settings.wall], settings.counts[settings.ground]
  if settings.open or not (walls or grounds) then
    return range(settings.open or { 0.42, 0.58 }, "tiles: open")
  end
  local least, most = range(grounds or walls, "tiles: counts")
  least, most = math.min(least / area, 1), math.min(most / area, 1)
  if grounds then
    return least, most
  end
  return 1 - most, 1 - least
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@return vagary.tiles.Layout
return function(settings, rules)
  local least, most = openness(settings)
  local chamber = math.min(LEAST_CHAMBER, settings.width * settings.height // 16)
  local is_wide = true -- unless a door has to close a tunnel
  for _, role in pairs(settings.roles) do
    is_wide = is_wide and role ~= "door"
  end
  local finished = finisher(settings, rules, chamber, is_wide)

  -- The first of a few tries that is no more flawed than its parent, or else the parent. Without
  -- this, a search for variety would drive caves to extremes.
  local function sound(parent, rng, make)
    local allowed = canvas.caves_flaw(rules, parent, least, most)
    for _ = 1, TRIES do
      local tiles = finished(make(), rng)
      if tiles ~= parent and canvas.caves_flaw(rules, tiles, least, most) <= allowed then
        return tiles
      end
    end
    return finished(parent, rng)
  end

  return {
    random = function(rng)
      local best, lowest = nil, math.huge
      for _ = 1, TRIES do
        local tiles = finished(canvas.caves_random(rules, nil, rng, least, most), rng, true)
        local flaw = canvas.caves_flaw(rules, tiles, least, most)
        if flaw == 0 then
          return tiles
        elseif flaw < lowest then
          best, lowest = tiles, flaw
        end
      end
      return best
    end,
    mutate = function(parent, rng)
      local moved = rng:uniform() < MOVING and canvas.shuffle(rules, parent._tiles, rng)
      if moved and moved ~= parent._tiles then
        return finished(moved, rng)
      end
      return sound(parent._tiles, rng, function()
        return canvas.caves_mutate(rules, parent._tiles, rng, least, most)
      end)
    end,
    crossover = function(one, other, rng)
      return sound(one._tiles, rng, function()
        return canvas.caves_smooth(rules, canvas.cross(rules, one._tiles, rng, other._tiles), rng)
      end)
    end,
  }
end
