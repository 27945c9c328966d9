local sketches = require "tests.support.terrain"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local terrain = vagary.terrain

-- A sketch as the peer's data set.
local function examples(sketch)
  local data = { points = {}, zones = {}, zone_count = sketch.zones }
  for y = 1, sketch.height do
    for x = 1, sketch.width do
      table.insert(data.points, { (2 * x - 1) / sketch.width - 1, (2 * y - 1) / sketch.width - 1 })
      table.insert(data.zones, sketch:get(x, y))
    end
  end
  return data
end

return {
  {
    name = "Eight terrain networks fitted to a 9 × 9 sketch of noise",
    peer = { "scikit-learn's MLPRegressor, L-BFGS", "terrain_peer", "fit" },
    -- The two find different networks, so the answer is the share of tiles matched.
    agree = 0.03,
    once = true,
    prepare = function()
      local sketch, made = sketches.noise(2, vagary.rng(1)), nil
      local function work()
        made = terrain.refine(sketch)
      end
      return work, examples(sketch), function()
        return { made.matched }
      end
    end,
  },
  {
    name = "Eight terrain networks, 300 epochs of the paper's backpropagation",
    peer = { "scikit-learn's MLPRegressor, SGD", "terrain_peer", "backprop" },
    agree = 2e-3,
    once = true,
    prepare = function()
      local sketch, made = terrain.templates.I2, nil
      local options = { trainer = "backprop", novelty = false, epochs = 300 }
      local function work()
        made = terrain.refine(sketch, options)
      end
      local untrained = terrain.refine(sketch, tables.merge(options, { rate = 0 })).candidates[1]
      local nodes = tables.map(untrained.network:describe().nodes, function(node)
        local weights = tables.map(tables.keys(node.weights), function(from)
          return node.weights[from]
        end)
        return { bias = node.bias, weights = weights }
      end)
      return work,
        tables.merge(examples(sketch), { nodes = nodes, epochs = 300 }),
        function()
          return made.candidates[1]:finish(9):heights():array()
        end
    end,
  },
}
