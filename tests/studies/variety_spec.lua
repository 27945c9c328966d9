local report_page = require "tests.support.report_page"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local variety = vagary.compare.variety

-- Of the integers to 30, only 1, 2, 10 and 30 are valid.
local function four_things(on_judged)
  return tables.merge(vagary.genes.integer(1, 30), {
    features = function(n)
      return { n }
    end,
    distance = "euclidean",
    constraints = {
      listed = function(n)
        on_judged()
        return n <= 2 or n == 10 or n == 30
      end,
    },
  })
end

describe("the variety benchmark", function()
  it("gives every method the same evaluations, and measures a worked example", function()
    for _, method in ipairs(variety.methods) do
      local judged = 0
      local domain = four_things(function()
        judged = judged + 1
      end)
      local options = { method = method, evaluations = 1550, count = 5, exist = 4 }
      local outcome = variety.outcome(domain, options)
      assert.equal(1550, judged, method)
      assert.same({ found = 4, least = 1, mean = (1 + 1 + 8 + 20) / 4 }, outcome)
    end
  end)

  it("counts a missing result as 0", function()
    local options = { method = "random", evaluations = 1000, count = 8 }
    local outcome = variety.outcome(four_things(function() end), options)
    assert.same({ found = 4, least = 0, mean = 30 / 8 }, outcome)
  end)

  it("counts the regions that hold a result, and keeps every method to `apart`", function()
    local function tens(n)
      return n // 10
    end
    for _, method in ipairs(variety.methods) do
      local options = { method = method, evaluations = 600, count = 4, apart = 5, region = tens }
      local outcome = variety.outcome(four_things(function() end), options)
      assert.same({ 3, 3 }, { outcome.found, outcome.regions }, method)
    end
  end)

  it("judges worked examples of stacks and doors", function()
    local domains = {}
    for _, problem in ipairs(variety.problems) do
      domains[problem.name] = problem.domain
    end
    local stands, slab = domains.stacks_28().constraints.stands, { x = 0, y = 0, kind = 4 }
    assert.equal(9 / 36, stands { slab, slab })
    assert.equal(0, stands { slab, slab, slab })
    assert.equal(8 / 36, stands { slab, slab, { x = 1, y = 1, kind = 1 } })

    local joined = domains.doors_18().constraints.joined
    local corridor = { 4, 5, 5, 5, 5, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }
    assert.equal(0, joined(corridor))
    corridor[6] = 9 -- a door down, to no room
    assert.equal(1 / 72, joined(corridor))
    corridor[18] = 8 -- a room by itself, with a door to the outside
    assert.equal(1 + 2 / 72, joined(corridor))
  end)

  it("reports a verdict by the best rival, and not by the first", function()
    local function cell(problem, method, least)
      local outcomes = { problem = problem, method = method }
      for i = 1, 5 do
        outcomes[i] = { found = 20, least = least + i / 100, mean = 1 + i / 100 }
      end
      return outcomes
    end
    local problem = { name = "p", about = "a problem" }
    local cells =
      { cell(problem, "generate", 0.5), cell(problem, "random", 0.1), cell(problem, "fins", 0.9) }
    local rows = variety.rows(cells)
    assert.near(0.53, rows[1].least, 1e-9)
    assert.is_true(rows[3].least_p < 1e-6 and rows[3].mean_p > 0.99)

    local dir <close> = support.folder()
    local report = vagary.report("t")
    variety.report(report, cells)
    report:save(dir.path)
    local page = support.read(dir / "index.html")
    assert.matches("better on 0, level on 0 and worse on 1.*better on 0, level on 1", page)
  end)

  it("runs from the command, with the same bytes on any number of workers", function()
    local dir <close> = support.folder()
    for _, jobs in ipairs { "1", "2" } do
      local words = { "problems=band_2,hulls", "runs=2", "evaluations=300", "--jobs", jobs }
      local result = support.vagary("run", "variety", "--out", dir / jobs, table.unpack(words))
      assert.equal(0, result.status, result.err)
    end
    local results = support.read(dir / "1/results.csv")
    assert.equal(15, select(2, results:gsub("\n", "")))
    assert.equal(results, support.read(dir / "2/results.csv"))
    report_page.expect_content_first(dir / "1")
  end)
end)
