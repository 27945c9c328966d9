-- The candidates of the terrain page. They are siblings: networks with the same hidden nodes, whose
-- outputs weigh them differently. So one fit and one pass over the pixels serve all of them. A fine
-- sketch leaves chance little to decide, so each sibling is also given a character of its own.
local check = require "vagary.util.check"
local core = require "vagary.core.terrain"
local domain = require "vagary.domains.terrain.domain"
local heightmap = require "vagary.domains.terrain.heightmap"
local sketch = require "vagary.domains.terrain.sketch"
local tables = require "vagary.util.tables"
local trainers = require "vagary.domains.terrain.trainers"

local siblings = {}

--- One way to use the freedom that a sketch leaves.
---@class vagary.terrain.Character
---@field roughness number the relief of the two finest octaves, over its usual size
---@field grain number 0 for none; more gives ridges that run one way
---@field land number from -1, which holds land to the bottom of its zones, to 1 for the top
---@field sea number the same for the sea bed

-- Chosen by looking at the terrain, and by the least distance between candidates.
---@type vagary.terrain.Character[]
local CHARACTERS = {
  { roughness = 1, grain = 0, land = 0, sea = 0 }, -- plain, or like the parent
  { roughness = 3.3, grain = 0, land = -0.4, sea = -0.85 }, -- broken, in a deep sea
  { roughness = 0.1, grain = 0, land = 0.65, sea = 0.65 }, -- gentle uplands in a shallow sea
  { roughness = 2.7, grain = 20, land = 0.85, sea = -0.4 }, -- high ridges
  { roughness = 0.1, grain = 0, land = -0.7, sea = -0.7 }, -- plains in a deep sea
  { roughness = 3.3, grain = 0, land = 0.4, sea = 0.8 }, -- crags and skerries
  { roughness = 1, grain = 0, land = -0.9, sea = 0.9 }, -- marshes and sandbanks
  { roughness = 2.7, grain = 20, land = -0.5, sea = 0.3 }, -- low ridges, across the others
}

-- How much of its character a sibling takes, for a sketch of each level. The zones of a coarse
-- sketch are so wide that a little is enough.
local STRENGTHS = { 0.4, 0.6, 1 }

-- The share of that strength which is left for siblings that are to be like their parent.
local NEAR = 0.4

local GENETICS = check.options({}, "terrain", domain.rules)

--- The characters, each taken a share of the way from the first, which is plain.
---@param strength number
---@return vagary.terrain.Character[]
local function characters_at(strength)
  return tables.map(CHARACTERS, function(character)
    return {
      roughness = character.roughness ^ strength,
      grain = character.grain * strength,
      land = character.land * strength,
      sea = character.sea * strength,
    }
  end)
end

--- Whether any of some networks puts a painted tile in another zone.
---@param networks vagary.cppn[]
---@param wanted vagary.terrain.Sketch
---@return boolean
local function any_misses(networks, wanted)
  for _, middles in ipairs(heightmap.of_each(networks, wanted.width)) do
    if sketch.missed(wanted, middles) > 0 then
      return true
    end
  end
  return false
end

--- Fits a sibling for each character. While any misses a tile, all grow the same slopes, so that
--- they stay siblings, and are fitted again.
---@param networks vagary.cppn[]
---@param wanted vagary.terrain.Sketch
---@param characters vagary.terrain.Character[]
---@param rng vagary.rng
---@return vagary.cppn[]
local function fit(networks, wanted, characters, rng)
  local land, sea = tables.pluck(characters, "land"), tables.pluck(characters, "sea")
  for fits = 1, trainers.max_fits do
    networks = core.fit(networks, wanted._symbols, land, sea)
    if fits == trainers.max_fits or not any_misses(networks, wanted) then
      break
    end
    networks = tables.map(networks, function(network)
      return core.grow(network, trainers.finest(wanted), rng:split("grow", fits)) or network
    end)
  end
  return networks
end

--- A sibling for each character, not yet fitted, with every octave that a sketch needs.
---@param wanted vagary.terrain.Sketch
---@param parent? vagary.cppn without one, they have nothing in common to the eye
---@param rng vagary.rng
---@return vagary.cppn[]
local function litter(wanted, parent, rng)
  local first = parent or domain.new(wanted.level, GENETICS).random(rng)
  local grown = trainers.roughen(first, trainers.finest(wanted), 1, rng)
  return tables.map(CHARACTERS, function()
    return core.vary(grown, parent and trainers.likeness or 0, rng)
  end)
end

--- Eight networks that fit a sketch, each with another character. They keep most of a parent's
--- large forms, and the first keeps its texture too.
---@param wanted vagary.terrain.Sketch of level 1 to 3
---@param parent? vagary.cppn
---@param rng vagary.rng
---@return vagary.cppn[]
function siblings.varied(wanted, parent, rng)
  local networks, characters = litter(wanted, parent, rng), characters_at(STRENGTHS[wanted.level])
  local octave, angle = trainers.finest(wanted) - 1, rng:uniform(0, math.pi)
  for i = 2, #networks do
    local roughness, grain = characters[i].roughness, characters[i].grain
    if grain > 0 then
      angle = angle + math.pi / 2
    end
    networks[i] = core.retexture(networks[i], octave, roughness, grain, angle, rng)
  end
  return fit(networks, wanted, characters, rng)
end

--- Eight networks that fit a sketch and are like a parent. They keep most of its texture, and lie a
--- little higher or lower.
---@param wanted vagary.terrain.Sketch of level 1 to 3
---@param parent vagary.cppn
---@param rng vagary.rng
---@return vagary.cppn[]
function siblings.near(wanted, parent, rng)
  local characters = characters_at(NEAR * STRENGTHS[wanted.level])
  return fit(litter(wanted, parent, rng), wanted, characters, rng)
end

return siblings
