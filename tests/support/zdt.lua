-- ZDT1 to ZDT3 (Zitzler, Deb and Thiele 2000), whose two costs are maximised as their negatives.
local vagary = require "vagary"

local zdt = {}

local LENGTH, CORNER = 30, 1.1

local SHAPES = {
  zdt1 = function(share)
    return 1 - math.sqrt(share)
  end,
  zdt2 = function(share)
    return 1 - share * share
  end,
  zdt3 = function(share, first)
    return 1 - math.sqrt(share) - share * math.sin(10 * math.pi * first)
  end,
}

-- The area that the front of a run dominates, up to (1.1, 1.1).
function zdt.hypervolume(problem, evaluations, seed, method)
  local shape = SHAPES[problem]
  local search = vagary.search {
    domain = vagary.genes.numbers(LENGTH, 0, 1),
    objectives = {
      function(x)
        return -x[1]
      end,
      function(x)
        local first = x[1]
        local g = 1 + 9 * (x:sum() - first) / (LENGTH - 1)
        return -g * shape(first / g, first)
      end,
    },
    method = method,
    evaluations = evaluations,
    seed = seed,
  }
  local area, ceiling = 0, CORNER
  for _, one in ipairs(search:run():front()) do
    local first, second = -one.objectives[1], -one.objectives[2]
    if second < ceiling then
      area, ceiling = area + (CORNER - first) * (ceiling - second), second
    end
  end
  return area
end

return zdt
