local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

local genes = vagary.genes

local function tally(items, group_of)
  local counts = setmetatable({}, {
    __index = function()
      return 0
    end,
  })
  for _, item in ipairs(items) do
    local group = group_of(item.artifact or item)
    counts[group] = counts[group] + 1
  end
  return counts
end

local function least_distance(points)
  local least = math.huge
  for i = 1, #points do
    for j = 1, i - 1 do
      least = math.min(
        least,
        vagary.vector(points[i].features or points[i]):distance(points[j].features or points[j])
      )
    end
  end
  return least
end

local square = genes.record { x = genes.number(0, 1), y = genes.number(0, 1) }

-- "hard" is a hundredth of the square, so a plain spread set has one of it at most.
local function grade(p)
  return p.x > 0.9 and p.y > 0.9 and "hard" or p.x < 0.5 and "easy" or "fair"
end

local function graded(options)
  options.domain, options.evaluations = square, options.evaluations or 1500
  options.quota = options.quota or { by = grade, least = { hard = 4, easy = 3 } }
  return vagary.generate(options)
end

describe("a quota", function()
  it("gives a rare group its share, and spreads it too", function()
    for seed = 1, 3 do
      local found = graded { count = 12, seed = seed }
      assert.equal(12, #found)
      assert.is_nil(found.warning)
      assert.equal(4, tally(found, grade).hard)
      assert.is_true(least_distance(found) > 0.05)
    end
  end)

  it("holds beside an objective that favours another group, and beside `apart`", function()
    local function westward(p)
      return -p.x
    end
    for _, options in ipairs {
      { objective = westward },
      { apart = 0.04 },
      { apart = 0.04, objective = westward },
    } do
      options.count = 12
      local found = graded(options)
      assert.equal(12, #found)
      assert.is_true(tally(found, grade).hard >= 4)
      assert.is_true(least_distance(found) >= (options.apart or 0))
    end
  end)

  it("takes a field of the artifact or of its info, and raises the default count", function()
    local found = graded {
      evaluate = function(p)
        return { info = { grade = grade(p) } }
      end,
      quota = { by = "grade", least = { hard = 2, easy = 23 } },
    }
    assert.same({ hard = 2, easy = 23 }, tally(found, grade))
    local units = vagary.generate {
      domain = genes.record { flies = genes.boolean(), hp = genes.integer(1, 50) },
      quota = { by = "flies", least = { [false] = 9 } },
      count = 10,
      evaluations = 300,
    }
    assert.equal(
      9,
      tally(units, function(unit)
        return unit.flies
      end)[false]
    )
  end)

  it("gives what was found, and names the group that is short", function()
    local quota = { by = grade, least = { Hard = 2, easy = 3 } }
    local found, warnings = with_warnings(graded, { count = 8, quota = quota })
    assert.equal(8, #found)
    assert.matches(
      'the quota is short: found 0 of 2 for "Hard"; `by` also gave',
      found.warning,
      1,
      true
    )
    assert.same({ found.warning }, warnings)
  end)

  it("is met by `pick` whenever there are enough of each group", function()
    for seed = 1, 150 do
      local rng, points = vagary.rng(seed), {}
      for i = 1, rng:integer(5, 40) do
        points[i] = { rng:uniform(), rng:uniform() }
      end
      local function band(p)
        return math.floor(4 * p[1] ^ 3)
      end
      local least = { [1] = rng:integer(0, 3), [2] = rng:integer(0, 3), [3] = rng:integer(0, 3) }
      local chosen = vagary.pick(points, 9, {
        quota = { by = band, least = least },
        objective = seed % 2 == 0 and function(p)
          return -p[1]
        end or nil,
        apart = seed % 3 == 0 and 1e-6 or nil,
      })
      assert.equal(math.min(9, #points), #chosen)
      for group, number in pairs(least) do
        assert.is_true(
          tally(chosen, band)[group] >= math.min(number, tally(points, band)[group]),
          seed
        )
      end
    end
  end)

  it("says what is wrong with one", function()
    for text, quota in pairs {
      ["asks for 9 in all, but count is 8"] = { by = grade, least = { hard = 9 } },
      ['least["hard"]'] = { by = grade, least = { hard = 1.5 } },
      ["by"] = { least = {} },
    } do
      assert.error_matches(function()
        graded { count = 8, quota = quota }
      end, text, 1, true)
    end
  end)
end)

describe("a single result", function()
  local function calls_for(options)
    local calls = 0
    options.domain, options.count, options.evaluations = square, 1, 600
    options.constraints = {
      counted = function()
        calls = calls + 1
        return 0
      end,
    }
    local found = vagary.generate(options)
    return calls, found[1].artifact
  end

  it("comes as soon as it is valid, and of the group that is wanted", function()
    assert.equal(4, (calls_for {}))
    local calls, found = calls_for { quota = { by = grade, least = { hard = 1 } } }
    assert.equal("hard", grade(found))
    assert.is_true(calls < 600)
  end)

  it("has the whole budget if there is an objective, or something to avoid", function()
    assert.equal(600, (calls_for {
      evaluate = function(p)
        return { objective = p.x }
      end,
    }))
    assert.equal(600, (calls_for { unlike = { { x = 0, y = 0 } } }))
  end)
end)
