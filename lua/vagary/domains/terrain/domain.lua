-- Terrain as a search domain, with the paper's networks and mutations.
local core = require "vagary.core.terrain"
local heightmap = require "vagary.domains.terrain.heightmap"
local heightmaps = require "vagary.core.heightmap"
local pictures = require "vagary.output.pictures"
local sketch = require "vagary.domains.terrain.sketch"

local domain = {}

-- A search's heightmaps can be as small as 3 x 3, so sheets show them as large as the finest.
pictures.enlarge(heightmaps.methods.draw, sketch.sides[#sketch.sides])

--- How networks are made and changed.
---@class vagary.terrain.Genetics
---@field hidden? integer nodes in the one hidden layer of a new network, 4 by default
---@field add_node? number the chance that a mutation adds a node, 0.1 by default
---@field add_link? number that it adds a link, 0.15; otherwise it moves one weight
---@field weight? number a new weight is uniform within this of 0; 1 by default
---@field step? number a weight moves by up to this, 2 by default

---@type table<string, vagary.util.Rule>
domain.rules = {
  hidden = { "integer", default = 4, min = 1, max = 1024 },
  add_node = { "number", default = 0.1, min = 0, max = 1 },
  add_link = { "number", default = 0.15, min = 0, max = 1 },
  weight = { "number", default = 1, min = 0, max = 1e6 },
  step = { "number", default = 2, min = 0, max = 1e6 },
}

---@return table<string, fun(map: vagary.heightmap): number>
local function metrics()
  local made = {}
  for i, name in ipairs { "land", "height", "relief", "roughness", "coast" } do
    made[name] = function(map)
      return (select(i, heightmaps.summary(map)))
    end
  end
  return made
end

--- The domain whose artifacts have a height for each tile of a level.
---@param level integer
---@param genetics vagary.terrain.Genetics with every field set
---@param wanted? vagary.terrain.Sketch of that level, to match as a constraint
---@return vagary.Domain
function domain.new(level, genetics, wanted)
  local side = sketch.sides[level]
  return {
    random = function(rng)
      return core.random(rng, genetics.hidden, genetics.weight)
    end,
    mutate = function(network, rng)
      local add_node, add_link = genetics.add_node, genetics.add_link
      return core.mutate(network, rng, add_node, add_link, genetics.weight, genetics.step)
    end,
    express = function(network)
      return heightmap.of(network, side)
    end,
    constraints = {
      matches = wanted and function(map)
        return sketch.missed(wanted, map) / math.max(1, wanted.painted)
      end,
    },
    features = heightmaps.methods.heights,
    distance = "manhattan",
    metrics = metrics(),
    draw = heightmaps.methods.draw,
  }
end

return domain
