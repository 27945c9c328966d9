local core = require "vagary.core.neighbours"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function at(x, objective)
  return { features = { x }, objective = objective, violation = 0 }
end

describe("a feature map", function()
  it("gives a cell to a better individual, but not to an equal one", function()
    local map = vagary.feature_map { cells = { 2 }, bounds = { { 0, 2 } } }
    local first, equal, worse, better = at(0.1, 5), at(0.2, 5), at(1.1, 1), at(1.2, 2)
    map:add { first, worse, equal, better }
    assert.same({ first, better }, (map:elites()))
    assert.same({ 2, 1, 7 }, { map.filled, map.coverage, map.qd_score })
  end)

  it("with no bounds reaches half the range of its first individuals beyond each side", function()
    local map = vagary.feature_map({ cells = { 8 } }):add { at(10), at(14) } -- from 8 to 16
    assert.same({ 3, 7 }, select(2, map:elites()))
    map:add { at(8.9), at(9.1), at(15.1) }
    assert.same({ 1, 2, 3, 7, 8 }, select(2, map:elites()))
  end)
end)

describe("the centroids of a tessellation", function()
  -- One round of Lloyd's algorithm: each centroid moves to the mean of the samples nearest to it.
  local function moved(centroids, samples)
    local members = tables.map(centroids, function()
      return {}
    end)
    for _, sample in ipairs(samples) do
      local nearest, least = nil, math.huge
      for i, centroid in ipairs(centroids) do
        local square = (sample[1] - centroid[1]) ^ 2 + (sample[2] - centroid[2]) ^ 2
        if square < least then
          nearest, least = i, square
        end
      end
      table.insert(members[nearest], sample)
    end
    return tables.map(members, function(own)
      return { vagary.stats.mean(tables.pluck(own, 1)), vagary.stats.mean(tables.pluck(own, 2)) }
    end)
  end

  it("move as in Lloyd's algorithm", function()
    local rng, samples = vagary.rng(1), {}
    for i = 1, 100 do
      samples[i] = { rng:uniform(), rng:uniform() }
    end
    local expected = tables.first(samples, 5)
    for rounds = 1, 4 do
      expected = moved(expected, samples)
      local found = core.centroids(samples, tables.first(samples, 5), rounds)
      for i, centroid in ipairs(expected) do
        assert.near(centroid[1], found[i][1], 1e-9)
        assert.near(centroid[2], found[i][2], 1e-9)
      end
    end
  end)
end)
