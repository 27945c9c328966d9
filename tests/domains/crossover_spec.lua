-- The domains that have a crossover make each child from both of its parents.
local vagary = require "vagary"

describe("the crossover of levels", function()
  local WIDTH, RUN = 256, 16
  local domain = vagary.levels { styles = { "overground" }, width = WIDTH }

  -- Whether the child shows a run of columns that `parent` has and `other` has not.
  local function takes_after(child, parent, other)
    local function runs_of(genome)
      local level, runs = domain.express(genome), {}
      for x = 1, WIDTH - RUN + 1 do
        runs[tostring(level:crop(x, RUN))] = true
      end
      return runs
    end
    local of_parent, of_other = runs_of(parent), runs_of(other)
    for run in pairs(runs_of(child)) do
      if of_parent[run] and not of_other[run] then
        return true
      end
    end
    return false
  end

  it("mostly shows parts of both parents", function()
    local rng, mixed = vagary.rng(1), 0
    for _ = 1, 20 do
      local a, b = domain.random(rng), domain.random(rng)
      local child = domain.crossover(a, b, rng)
      mixed = mixed + (takes_after(child, a, b) and takes_after(child, b, a) and 1 or 0)
    end
    assert.is_true(mixed >= 12)
  end)
end)

describe("the crossover of map sketches", function()
  it("takes each tile from the same place in a parent, and mostly some from each", function()
    local domain, rng, mixed = vagary.sketches { size = 16 }, vagary.rng(1), 0
    for _ = 1, 20 do
      local first, second = domain.random(rng), domain.random(rng)
      local a, b = tostring(first), tostring(second)
      local child = tostring(domain.crossover(first, second, rng))
      for i = 1, #a do
        assert.is_true(child:byte(i) == a:byte(i) or child:byte(i) == b:byte(i))
      end
      mixed = mixed + (child ~= a and child ~= b and 1 or 0)
    end
    assert.is_true(mixed >= 12)
  end)
end)
