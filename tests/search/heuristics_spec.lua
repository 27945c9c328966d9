-- Each heuristic of "spread" does what it is there for.
local climbers = require "vagary.search.methods.climbers"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- The newcomers of some generations of a search on a line, after the first `skipped`.
local function newcomers_of(domain, options, skipped, visit)
  domain.features = function(x)
    return { x }
  end
  local search = vagary.search(tables.merge({ domain = domain, method = "spread" }, options))
  for generation = 1, skipped + 20 do
    local members = search:feasible()
    search:step()
    for _, one in ipairs(generation > skipped and search:newcomers() or {}) do
      visit(one, members)
    end
  end
end

describe("the method spread", function()
  it("gives most of a generation to the operator that pays", function()
    -- Mutation changes nothing, and only fresh genomes, which lie ever farther out, gain room.
    local drawn, fresh, all = 0, 0, 0
    local domain = {
      random = function()
        drawn = drawn + 1
        return 1.02 ^ drawn
      end,
      mutate = function(x)
        return x
      end,
    }
    newcomers_of(domain, { count = 8, population = 32 }, 10, function(one)
      fresh, all = fresh + (one.parents[1] and 0 or 1), all + 1
    end)
    assert.is_true(fresh > 0.28 * all, fresh)
  end)

  it("breeds more from the crowded end of its set", function()
    local gene, early, late = vagary.genes.number(0, 1), 0, 0
    local domain = { random = gene.random, mutate = gene.mutate }
    newcomers_of(domain, { count = 60, population = 50 }, 2, function(one, members)
      for place, member in ipairs(members) do
        if member.id == one.parents[1] then
          early, late = early + (place <= 30 and 1 or 0), late + (place > 30 and 1 or 0)
        end
      end
    end)
    assert.is_true(late > 1.3 * early, late .. " " .. early)
  end)

  it("lets a climber cross a plateau, but not go down", function()
    local function head_after(violation)
      local child = { id = 2, violation = violation, parents = { 1 } }
      local line = { head = { id = 1, violation = 0.5, score = 0.5 }, tries = 0, gained = 0 }
      return climbers.next({ line }, { child }, { [child] = "climb" }, false)[1].head.id
    end
    assert.same({ 2, 2, 1 }, { head_after(0.25), head_after(0.5), head_after(0.75) })
  end)
end)
