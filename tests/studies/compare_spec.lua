local points = require "tests.support.points"
local support = require "tests.support"
local vagary = require "vagary"

describe("vagary.compare", function()
  it("judges every method on exactly its first evaluations", function()
    for _, method in ipairs(points.methods) do
      local evaluated = {}
      local domain = points.domain {
        express = function(p)
          evaluated[#evaluated + 1] = p
          return p
        end,
        input = function(p)
          return p
        end,
        metrics = {
          x = function(p)
            return p[1]
          end,
          y = function(p)
            return p[2]
          end,
          size = function(p)
            return p[1] ^ 2
          end,
        },
      }
      local outcome = vagary.compare.outcome({
        domain = domain,
        features = { { "x", -20.5, 19.5 }, { "y", -20.5, 19.5 } },
        unseen = { { "y", -20.5, 19.5 }, { "y", -20.5, 19.5 } },
        objective = "size",
      }, { method = method, evaluations = 95, population = 20 })
      local best, rows, feasible, filled, unseen, score = {}, {}, 0, 0, 0, 0
      for _, p in ipairs { table.unpack(evaluated, 1, 95) } do
        if domain.constraints.near(p) == 0 then
          local cell = p[1] // 2 .. "," .. p[2] // 2
          feasible, filled = feasible + 1, filled + (best[cell] and 0 or 1)
          unseen, rows[p[2] // 2] = unseen + (rows[p[2] // 2] and 0 or 1), true
          score = score + math.max(0, p[1] ^ 2 - (best[cell] or 0))
          best[cell] = math.max(p[1] ^ 2, best[cell] or 0)
        end
      end
      assert.same(
        { feasible / 95, filled / 400, unseen / 400, score },
        { outcome.feasible_share, outcome.coverage, outcome.unseen_coverage, outcome.qd_score }
      )
    end
  end)

  it("runs as an experiment, with the same bytes for any number of jobs", function()
    local dir <close> = support.folder()
    for jobs = 1, 2 do
      local words = { "runs=2", "evaluations=40", "population=10", "methods=fins,map_elites" }
      local result =
        support.vagary("run", "compare", "--out", dir / jobs, "--jobs", jobs, table.unpack(words))
      assert.equal(0, result.status, result.err)
    end
    local results = support.read(dir / "1/results.csv")
    assert.matches("^domain,method,coverage,coverage_se,coverage_p,.*\nships,map_elites,", results)
    assert.equal(results, support.read(dir / "2/results.csv"))
  end)
end)
