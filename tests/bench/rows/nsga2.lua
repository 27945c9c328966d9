-- Whole runs of NSGA-II, which must agree in their hypervolume.
local zdt = require "tests.support.zdt"

local rows = {}
for _, problem in ipairs { "zdt1", "zdt2", "zdt3" } do
  for _, tuned in ipairs { false, true } do
    table.insert(rows, {
      name = ("NSGA-II on %s, 25,000 evaluations"):format(problem:upper()),
      peer = { tuned and "DEAP, tuned" or "DEAP", "nsga2_peer", "nsga2" },
      once = true,
      agree = 0.002,
      prepare = function()
        local answer = {}
        local function work()
          answer[1] = zdt.hypervolume(problem, 25000, 1)
        end
        return work, { problem = problem, evaluations = 25000, seed = 1, tuned = tuned }, answer
      end,
    })
  end
end
return rows
