local points = require "tests.support.points"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function is_finite(number)
  return math.abs(number) < math.huge
end

describe("a row of the history", function()
  for _, method in ipairs(points.methods) do
    it("sums up the individuals of its generation: " .. method, function()
      local search = points.search { method = method }
      for generation = 1, 4 do
        local feasible, infeasible = search:step():feasible(), search:infeasible()
        local row, archive, second_archive = search.history[generation + 1], search:archive()
        assert.same(
          { generation, #feasible, #infeasible, #archive + #(second_archive or {}) },
          { row.generation, row.feasible, row.infeasible, row.archive }
        )
        assert.equal(math.max(table.unpack(tables.pluck(feasible, "objective"))), row.best)
        local violations = tables.pluck(infeasible, "violation")
        table.sort(violations)
        assert.equal(violations[1], row.violation)
        local scores = tables.filter(tables.pluck(feasible, "score"), is_finite)
        assert.near(vagary.stats.mean(scores), row.score, 1e-9)
      end
    end)
  end
end)
