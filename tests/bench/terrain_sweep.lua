-- How well and how soon rugged sketches are fitted, for a first step and for Continue after it:
--   build/vagary run tests/bench/terrain_sweep.lua
local clock = require("vagary.core.system").clock
local sketches = dofile((arg[0]:gsub("bench/terrain_sweep", "support/terrain")))
local vagary = require "vagary"

local COUNTS = { 100, 100, 10 } -- sketches of each kind, at each level

print("| Level | Kind | Sketches | Candidates | Exact | Worst | Mean time | Longest | Mean CPU |")
print("|---|---|---|---|---|---|---|---|---|")
for level, count in ipairs(COUNTS) do
  for _, kind in ipairs(sketches.kinds) do
    local shown, exact, worst, times, cpu = 0, 0, 1, {}, os.clock()
    local function note(action, subject, options)
      local start = clock()
      local made = action(subject, options)
      times[#times + 1] = clock() - start
      for _, candidate in ipairs(made.candidates) do
        shown, exact = shown + 1, exact + (candidate.missed == 0 and 1 or 0)
        worst = math.min(worst, 1 - candidate.missed / math.max(1, made.sketch.painted))
      end
      return made.candidates[1]
    end
    for seed = 1, count do
      local sketch = sketches[kind](level, vagary.rng(seed))
      local first = note(vagary.terrain.refine, sketch, { seed = seed })
      note(first.continue, first)
    end
    local row = "| %d | %s | %d | %d | %d | %.1f%% | %.3f s | %.3f s | %.3f s |"
    local mean, longest = vagary.stats.mean(times), math.max(table.unpack(times))
    cpu = (os.clock() - cpu) / #times
    print(row:format(level, kind, count, shown, exact, 100 * worst, mean, longest, cpu))
  end
end
