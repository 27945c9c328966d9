local maps = require "tests.support.maps"
local support = require "tests.support"
local vagary = require "vagary"

local fairness = vagary.sketches.metrics.distance_fairness

describe("distance_fairness", function()
  it("sees how far the resources are, which resource_fairness does not", function()
    local map = assert(vagary.sketches.parse("RRRB..................RRR........B"))
    local rich = 1 + 1 / 2 + 1 / 3 + 1 / 19 + 1 / 20 + 1 / 21
    local poor = 1 / 9 + 1 / 10 + 1 / 11 + 1 / 31 + 1 / 32 + 1 / 33
    assert.near(poor / rich, fairness(map), 1e-12)
    assert.equal(1, vagary.sketches.metrics.resource_fairness(map))
  end)

  it("walks round walls, and is 0 for a base that reaches nothing", function()
    assert.near(1 / 4, fairness(vagary.sketches.parse("B#RB\n...#")), 1e-12)
    assert.equal(0, fairness(vagary.sketches.parse("B#RB")))
    assert.equal(1, fairness(vagary.sketches.parse("B.B")))
  end)
end)

describe("sketches with a symmetry", function()
  it("are fair and joined, smooth or not", function()
    for _, smooth in ipairs { true, false } do
      local domain = vagary.sketches { size = 15, symmetry = "rotation", smooth = smooth }
      local found = vagary.generate { domain = domain, count = 5, evaluations = 300 }
      assert.equal(5, #found)
      for _, one in ipairs(found) do
        local text = tostring(one.artifact):sub(1, -2)
        assert.equal(text, text:reverse())
        assert.equal(2, one.artifact:count("base"))
        assert.equal(1, maps.regions(maps.rows(one.artifact), "#"))
        assert.near(1, fairness(one.artifact), 1e-12)
      end
    end
  end)

  it("have a seeded start, and see a map that lacks the symmetry", function()
    local domain = vagary.sketches { width = 4, height = 2, symmetry = "mirror", resources = 2 }
    local bare = domain.seeded(vagary.rng(1))
    assert.same({ 0, 0 }, { bare:count("wall"), domain.constraints.symmetry(bare) })
    assert.equal(0.5, domain.constraints.symmetry(vagary.sketches.parse("B..B\nR#.R")))
  end)

  it("name a mistake", function()
    for expected, options in pairs {
      ["bases: with this symmetry, expected a multiple of 4"] = { symmetry = "quarters" },
      ["changes has no meaning"] = { smooth = true, changes = 0.1 },
    } do
      support.fails(function()
        vagary.sketches(options)
      end, expected)
    end
  end)
end)
