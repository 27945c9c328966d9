local vagary = require "vagary"

local COUNT = 100
local METRICS = { "top", "middle_x", "middle_y", "aspect", "outline", "solidity", "mismatch" }
local CONSTRAINTS = { "bounds", "connected", "overlap", "line_of_fire", "thruster_path", "size" }

return {
  {
    name = "A modular ship: built, six constraints, seven metrics",
    peer = { "NumPy and SciPy", "ships_peer", "evaluate" },
    per = COUNT,
    agree = 1e-9,
    prepare = function()
      -- A whole evolved population, feasible and infeasible.
      local domain, library = vagary.ships(), vagary.ships.parts()
      local search = vagary.search { domain = domain, population = COUNT, boost = true, seed = 1 }
      local genomes, input, readers = {}, { parts = {}, schemas = {} }, {}
      for i, individual in ipairs(search:run():individuals()) do
        genomes[i], input.schemas[i] = individual.genome, tostring(individual.genome)
      end
      for _, name in ipairs(library.names) do
        input.parts[name] = tostring(library._parts[name].shape)
      end
      for _, name in ipairs(METRICS) do
        readers[#readers + 1] = domain.metrics[name]
      end
      for _, name in ipairs(CONSTRAINTS) do
        readers[#readers + 1] = domain.constraints[name]
      end
      local numbers, count = {}, #readers
      local function work()
        for i, genome in ipairs(genomes) do
          local ship = domain.express(genome)
          for j = 1, count do
            numbers[(i - 1) * count + j] = readers[j](ship)
          end
        end
        return numbers
      end
      return work, input, work()
    end,
  },
}
