-- The course that each method takes from a seed. A change that is meant to alter a course gives its
-- row the new checksums. On the lattice all sums are exact, so they hold on every processor.
local points = require "tests.support.points"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local CROSSING = {
  crossover = function(a, b)
    return { a[1], b[2] }
  end,
}

local SETTINGS = {
  {},
  { boost = true, elites = 3, evaluations = 77 },
  { like = { { 2, 2 }, { 5, 1 } }, within = 5, distance = points.apart },
  { objective = false, archive = { { 0, 0 } }, apart = 2, count = 6, cache = true },
}

local COURSES = {
  cma_mae = "f65324cd",
  dominated_novelty = "521918c8 4a02a01e 752687bc refused",
  fi2ns = "26c19c47 98f9286c 4e2a4875 5cfc222d",
  fi2pop = "2be8fb4e 10619a38 ab780623 refused",
  fins = "e2424853 b48fc738 e9c1e031 0e9adf4a",
  ga = "c7d221d1 b9c8f370 b5279b07 refused",
  local_competition = "9a0da0e0 29d0b976 cc6d1dcc refused",
  map_elites = "b7e902b3 4746b9e0 1571f482 c7645200",
  mcns = "ffaca55a fd366309 b8a1dd80 5a880c9b",
  ns = "28b24647 6b90cf99 f1636753 a3149d27",
  spread = "1223df07 dd1913a8 d79cc137 61455dce",
}

local function checksum(search)
  local kept = tables.join { search:individuals(), (search:archive()) }
  return ("%08x"):format(system.crc32(table.concat(tables.pluck(kept, "id"), " ")))
end

local function course_of(method)
  if method == "cma_mae" then
    local options = { domain = vagary.genes.numbers(4, 0, 1), method = method, generations = 4 }
    options.cells, options.population, options.crossover = 30, 80, 0.1
    function options.objective(x)
      return x[1]
    end
    return checksum(vagary.search(options):run())
  end
  local sums = tables.map(SETTINGS, function(options, seed)
    options = tables.merge(options, { method = method, seed = seed, generations = 12 })
    local search = points.search(options, CROSSING)
    return pcall(search.run, search) and checksum(search) or "refused"
  end)
  return table.concat(sums, " ")
end

describe("a seed gives the recorded course", function()
  for method, course in pairs(COURSES) do
    it("of " .. method, function()
      assert.equal(course, course_of(method))
    end)
  end
end)
