local core = require "vagary.core.neighbours"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local BY_HAND = {
  euclidean = function(a, b)
    local largest, sum = 0, 0
    for i = 1, #a do
      largest = math.max(largest, math.abs(a[i] - b[i]))
    end
    for i = 1, largest > 0 and #a or 0 do
      sum = sum + ((a[i] - b[i]) / largest) ^ 2
    end
    return largest * math.sqrt(sum)
  end,
  manhattan = function(a, b)
    local sum = 0
    for i = 1, #a do
      sum = sum + math.abs(a[i] - b[i])
    end
    return sum
  end,
  hamming = function(a, b)
    local count = 0
    for i = 1, #a do
      count = count + (a[i] == b[i] and 0 or 1)
    end
    return count / #a
  end,
}

local function brute_force(points, archive, k, distance)
  local scores = {}
  for i, point in ipairs(points) do
    local all = {}
    for j = 1, #points + #archive do
      all[#all + 1] = j ~= i and distance(point, points[j] or archive[j - #points]) or nil
    end
    table.sort(all)
    scores[i] = 0
    for j = 1, math.min(k, #all) do
      scores[i] = scores[i] + all[j] / math.min(k, #all)
    end
  end
  return scores
end

local function cloud(count, length, draw)
  local points = {}
  for i = 1, count do
    points[i] = {}
    for d = 1, length do
      points[i][d] = draw(i)
    end
  end
  return points
end

local function assert_close(expected, got, what)
  assert.equal(#expected, #got)
  for i = 1, #expected do
    if math.abs(expected[i] - got[i]) > 1e-11 * expected[i] or got[i] ~= got[i] then
      error(("%s, point %d: expected %.17g, got %.17g"):format(what, i, expected[i], got[i]))
    end
  end
end

-- Kinds of coordinate that have each broken some fast nearest-neighbour method.
local function kinds(rng)
  local function scaled(scale, shift)
    return function()
      return shift + scale * rng:uniform()
    end
  end
  return {
    { "unit", scaled(1, 0) },
    { "far from the origin", scaled(1e-3, 1e9) },
    { "tiny", scaled(1e-200, 0) },
    { "denormal in floats", scaled(1e-21, 0) },
    { "huge", scaled(1e200, 0) },
    { "all equal", scaled(0, 7) },
    {
      "tight clusters far apart",
      function(i)
        return i % 3 * 1e6 + 1e-6 * rng:uniform()
      end,
    },
    {
      "one outlier",
      function(i)
        return (i == 2 and 1e12 or 0) + rng:uniform()
      end,
    },
    {
      "many ties",
      function()
        return rng:integer(0, 2)
      end,
    },
  }
end

describe("vagary.novelty", function()
  it("matches a worked example", function()
    local points = { { 0, 0 }, { 3, 4 }, { 0, 0 } }
    assert.same({ 0, 5, 0 }, vagary.novelty(points, { k = 1 }))
    assert.same({ 2.5, 5, 2.5 }, vagary.novelty(points))
    assert.same({ 3.5, 7, 3.5 }, vagary.novelty(points, { distance = "manhattan" }))
    assert.same(
      { 0.25, 0.75, 0.25 },
      vagary.novelty(points, { k = 2, distance = "hamming", archive = { { 3, 0 } } })
    )
    assert.same({ 0 }, vagary.novelty { { 1 } })
    assert.same({}, vagary.novelty({}, { archive = points }))
  end)

  for _, name in ipairs { "euclidean", "manhattan", "hamming" } do
    it("equals brute force for " .. name .. " distance, on every instruction set", function()
      local rng = vagary.rng(5)
      for _, kind in ipairs(kinds(rng)) do
        for _ = 1, 3 do
          local length, k = rng:pick { 1, 2, 7, 17, 70 }, rng:pick { 1, 3, 20, 200 }
          local points = cloud(rng:integer(1, 45), length, kind[2])
          local archive = cloud(rng:integer(0, 60), length, kind[2])
          local expected = brute_force(points, archive, k, BY_HAND[name])
          support.each_isa(function(isa)
            local got = vagary.novelty(points, { k = k, archive = archive, distance = name })
            assert_close(expected, got, kind[1] .. " on " .. isa)
          end)
        end
      end
    end)

    it("equals the plain path over many chunks and batches for " .. name, function()
      local rng = vagary.rng(6)
      for i, kind in ipairs(kinds(rng)) do
        local points = cloud(i == 1 and 1100 or 35, 5, kind[2])
        local archive = cloud(i == 1 and 100 or 3300, 5, kind[2])
        local expected = core.novelty(points, archive, name, 9, "plain")
        support.each_isa(function(isa)
          assert_close(expected, core.novelty(points, archive, name, 9), kind[1] .. " on " .. isa)
        end)
      end
    end)
  end

  for _, name in ipairs { "euclidean", "manhattan" } do
    it("finds the same " .. name .. " neighbours in a tree as in the rows of distances", function()
      local rng = vagary.rng(8)
      for i, kind in ipairs(kinds(rng)) do
        local length, k = i % 3 + 1, rng:pick { 1, 9, 200 }
        local points, archive = cloud(12, length, kind[2]), cloud(4200, length, kind[2])
        local all, rows = tables.join { points, archive }, {}
        for p, point in ipairs(points) do
          rows[p] = tables.map(all, function(other)
            return BY_HAND[name](point, other)
          end)
        end
        local fitness = tables.map(all, function()
          return rng:integer(1, 30)
        end)
        fitness[1] = 31
        for _, mode in ipairs { "fast", "dominated", "compete" } do
          local expected, beaten = core.novelty(rows, nil, "given", k, mode, fitness)
          support.each_isa(function(isa)
            local got, got_beaten = core.novelty(points, archive, name, k, mode, fitness)
            assert_close(expected, got, ("%s, %s on %s"):format(kind[1], mode, isa))
            -- BY_HAND's rounding would split ties between Euclidean distances.
            if name == "manhattan" or kind[1] == "unit" then
              assert.same(beaten, got_beaten)
            end
          end)
        end
      end
    end)
  end

  it("finds the nearest of many centroids, the first of equals", function()
    local rng = vagary.rng(9)
    local function whole()
      return rng:integer(0, 80)
    end
    local points, centroids = cloud(40, 2, whole), cloud(5000, 2, whole)
    for i, found in ipairs(core.nearest(points, centroids)) do
      local nearest, least = nil, math.huge
      for j, centroid in ipairs(centroids) do
        local square = (points[i][1] - centroid[1]) ^ 2 + (points[i][2] - centroid[2]) ^ 2
        if square < least then
          nearest, least = j, square
        end
      end
      assert.equal(nearest, found)
    end
  end)

  it("calls a distance function on points of any kind", function()
    local calls = 0
    local scores = vagary.novelty({ "a", "bb", "cccc" }, {
      archive = { "" },
      k = 2,
      distance = function(a, b)
        calls = calls + 1
        return math.abs(#a - #b)
      end,
    })
    assert.same({ 1, 1.5, 2.5 }, scores)
    assert.equal(6 + 3, calls) -- every pair, and back where both have a score
  end)

  it("names what is wrong with its arguments", function()
    for text, arguments in pairs {
      ["points[2]: expected 2 numbers, got 1"] = { { { 1, 2 }, { 1 } } },
      ["archive[1]: expected 1 numbers, got 2"] = { { { 1 } }, { archive = { { 1, 2 } } } },
      ["points[1][2]: expected a finite number, got NaN"] = { { { 1, 0 / 0 } } },
      ["points[1]: expected an array of numbers, such as { x, y }"] = { { { x = 1 }, { x = 5 } } },
      ["(expected one of archive, distance, k)"] = { {}, { neighbours = 3 } },
      ["k: expected an integer from 1"] = { {}, { k = 0 } },
      ['did you mean "archive"'] = { {}, { archiv = {} } },
      ['did you mean "hamming"'] = { {}, { distance = "haming" } },
      ["result of distance: expected a finite number of at least 0, got -1"] = {
        { 1, 2 },
        {
          distance = function()
            return -1
          end,
        },
      },
    } do
      support.fails(function()
        vagary.novelty(table.unpack(arguments))
      end, text, "novelty_spec.lua")
    end
  end)
end)

describe("vagary.distances and vagary.diversity", function()
  it("equal brute force", function()
    local rng = vagary.rng(7)
    local points = cloud(37, 70, function()
      return rng:integer(0, 4)
    end)
    for name, by_hand in pairs(BY_HAND) do
      local sum = 0
      for _, distance in ipairs { name, by_hand } do
        local matrix = vagary.distances(points, { distance = distance })
        for i, a in ipairs(points) do
          for j, b in ipairs(points) do
            assert(math.abs(by_hand(a, b) - matrix[i][j]) < 1e-11)
            sum = sum + matrix[i][j] / 2
          end
        end
      end
      assert.near(sum / (37 * 36), vagary.diversity(points, { distance = name }), 1e-10)
      assert.near(sum / (37 * 36), vagary.diversity(points, { distance = by_hand }), 1e-10)
    end
    assert.equal(0, vagary.diversity { { 1 } })
    assert.equal(0, vagary.diversity {})
  end)
end)
