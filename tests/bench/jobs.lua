-- How much faster two workers judge than one. Run it with nothing else on the machine.
local system = require "vagary.core.system"
local vagary = require "vagary"

local function spin(seconds)
  local ends = os.clock() + seconds
  repeat
  until os.clock() >= ends
end

local JUDGES = {
  { "10 ms", 0.01, 0.01 },
  { "from 2 to 20 ms", 0.002, 0.02 },
}

for _, judge in ipairs(JUDGES) do
  local name, least, most = table.unpack(judge)
  local function seconds_with(jobs)
    local began = system.clock()
    vagary.generate {
      domain = vagary.genes.numbers(3, 0, 1),
      evaluations = 640,
      jobs = jobs,
      evaluate = function()
        spin(least + (most - least) * math.random())
        return {}
      end,
    }
    return system.clock() - began
  end
  local one, two = seconds_with(1), seconds_with(2)
  print(
    ("a judge of %s: %.2f s, and %.2f s with two jobs: %.2f times"):format(
      name,
      one,
      two,
      one / two
    )
  )
end
