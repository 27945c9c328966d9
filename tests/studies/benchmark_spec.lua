local dkjson = require "dkjson"
local scoring = require "vagary.studies.tiles.scoring"
local report_page = require "tests.support.report_page"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local benchmark = vagary.tiles.benchmark

local function problem_called(name)
  local problem = tables.filter(benchmark.problems, function(one)
    return one.name == name
  end)[1]
  local domain = vagary.tiles(problem.plain)
  local function map_of(rows)
    return assert(domain.parse(table.concat(rows, "\n")))
  end
  return problem, map_of
end

describe("a problem of the PCG Benchmark", function()
  for _, name in ipairs { "binary-v0", "zelda-v0", "sokoban-v0" } do
    it(name .. " gives the values of the benchmark's own evaluator", function()
      local path = support.outside("pcg_benchmark/" .. name .. ".json")
      if not path then
        return pending("needs VAGARY_DATA")
      end
      local data, problem, map_of = dkjson.decode(support.read(path)), problem_called(name)
      local all = tables.map(data.maps, function(entry)
        assert.near(entry.quality, problem.quality(map_of(entry.rows)), 1e-9)
        return map_of(entry.rows)
      end)
      for i, row in ipairs(data.d) do
        for j, difference in ipairs(row) do
          assert.near(difference, problem.difference(all[i], all[j]), 1e-9)
        end
      end
    end)
  end

  it("scores a maze by its areas and its path", function()
    local binary, map_of = problem_called("binary-v0")
    local rows = tables.map(tables.upto(14), function()
      return ("1"):rep(14)
    end)
    local open = map_of(rows)
    assert.near((1 + 26 / 28) / 2, binary.quality(open), 1e-8)
    assert.near(26 / 33, binary.controllability(open, { 40 }), 1e-8)
    local split = open:fill(2, 1, 1, 14, "wall")
    assert.near((17.6 / 18.6 + 24 / 28) / 2, binary.quality(split), 1e-8)
    assert.near(14 / 78.4, binary.difference(open, split), 1e-8)
  end)

  it("scores a dungeon by its pieces and its way, and compares the ways to the key", function()
    local zelda, map_of = problem_called("zelda-v0")
    local floor = ("1"):rep(11)
    local function dungeon(top, bottom)
      return map_of { top, floor, floor, "11115551111", floor, floor, bottom }
    end
    local long, mirrored = dungeon("21111111113", "41111111111"), dungeon("31111111112", floor)
    assert.equal(1, zelda.quality(long))
    assert.near((3 + 6 / 18) / 4, zelda.quality(dungeon("21131141111", floor)), 1e-8)
    assert.near((1 + 3 / 4) / 4, zelda.quality(mirrored), 1e-8)
    assert.equal(0, zelda.difference(long, mirrored))
    assert.near((1 + 3 / 6) / 2, zelda.controllability(long, { 11, 11 }), 1e-8)
  end)

  it("scores a puzzle by its solution, which is the same when it is turned", function()
    local sokoban, map_of = problem_called("sokoban-v0")
    local across = map_of { "23114", "11111", "11111", "11111", "11111" }
    local upward = map_of { "11114", "11111", "11111", "11113", "11112" }
    assert.near((1 + (1 + 3 / 10) / 2) / 2, sokoban.quality(across), 1e-8)
    assert.equal(0, sokoban.difference(across, upward))
  end)
end)

describe("the benchmark's diversity", function()
  it("drops whichever is most like the others, until all are different enough", function()
    local values = scoring.diversities({ 0, 0.5, 1, 5 }, function(a, b)
      return math.min(math.abs(a - b), 1)
    end)
    assert.same({ 1, 1 - 1 / 3, 1, 1 }, values)
  end)
end)

describe("a run of the benchmark", function()
  it("judges no more maps than its budget, with every method", function()
    local problem = problem_called("binary-v0")
    for _, method in ipairs(benchmark.methods) do
      local is_judged, count = {}, 0
      local counting = tables.merge(problem)
      function counting.quality(map)
        count, is_judged[map] = count + (is_judged[map] and 0 or 1), true
        return problem.quality(map)
      end
      benchmark.outcome(counting, { method = method, seed = 1, evaluations = 300, count = 2 })
      assert.is_true(count > 200 and count <= 300, method)
    end
  end)

  it("writes maps that pass, meet their controls and are all different enough", function()
    local dir <close> = support.folder()
    local words = { "problems=zelda-v0", "methods=generate,ga", "runs=1", "evaluations=1500" }
    local line = support.command("run", "benchmark", "controllability=true", table.unpack(words))
    local result = support.shell(line .. " count=8 --out " .. dir.path)
    assert.equal(0, result.status, result.err)
    local zelda, map_of = problem_called("zelda-v0")
    local controls = dkjson.decode(support.read(dir / "controls/zelda-v0-1.json"))
    local all = tables.map(dkjson.decode(support.read(dir / "maps/zelda-v0-1.json")), function(rows)
      return map_of(tables.map(rows, function(row)
        return table.concat(row)
      end))
    end)
    assert.is_true(#all >= 2)
    for i, map in ipairs(all) do
      assert.same({ 1, 1 }, { zelda.quality(map), zelda.controllability(map, controls[i]) })
      for j, other in ipairs(all) do
        assert.equal(i == j and 0 or 1, zelda.difference(map, other))
      end
    end
    assert.matches("zelda-v0,generate,1," .. #all, support.read(dir / "results.csv"), 1, true)
    report_page.expect_content_first(dir.path)
  end)
end)
