local vagary = require "vagary"

local function uphill(a, b)
  return math.abs(a - b) * (a < b and 3 or 1)
end

local function line(count)
  local points = {}
  for i = 1, count do
    points[i] = i * i
  end
  return points
end

describe("a distance that is not symmetric", function()
  it("is called both ways for a matrix, even if only one pair shows it", function()
    local d = vagary.distances(line(30), {
      distance = function(a, b)
        return a == 900 and b == 4 and 7 or 1
      end,
    })
    assert.same({ 7, 1 }, { d[30][2], d[2][30] })
  end)

  it("gives novelty from each point outwards, and diversity over both directions", function()
    for _, count in ipairs { 3, 40 } do
      local points, total = line(count), 0
      local scores = vagary.novelty(points, { distance = uphill, k = count })
      for i, a in ipairs(points) do
        local sum = 0
        for _, b in ipairs(points) do
          sum = sum + uphill(a, b)
        end
        assert.near(sum / (count - 1), scores[i], 1e-9)
        total = total + sum
      end
      local mean = total / (count * (count - 1))
      assert.near(mean, vagary.diversity(points, { distance = uphill }), 1e-9)
    end
  end)

  it("keeps relatives within their radius both ways", function()
    local found = vagary.generate {
      domain = vagary.genes.number(0, 100),
      distance = uphill,
      like = { 50 },
      within = 9,
      count = 6,
      evaluations = 1000,
    }
    assert.equal(6, #found)
    for _, one in ipairs(found) do
      assert.is_true(math.abs(one.artifact - 50) <= 3)
    end
  end)
end)
