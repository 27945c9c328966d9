-- CMA-ES alone. The rates are the median evaluations to reach 1e-10 in 10 numbers, with 10
-- offspring, of 15 runs of the CMA-ES in DEAP 1.3.1.
local ranking = require "vagary.core.ranking"
local strategy = require "vagary.core.strategy"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local N = 10
local AXES = vagary.vector(tables.map(tables.upto(N), function(i)
  return 1000 ^ ((i - 1) / (N - 1))
end))

local function sphere(x)
  return x:dot(x)
end

local function ellipsoid(x)
  return sphere(x * AXES)
end

-- The ellipsoid, reflected in a slanted plane so that its axes are not the numbers'.
local function slanted(x)
  return ellipsoid(x - 2 * x:mean())
end

local function rosenbrock(x)
  local head = x:slice(1, N - 1)
  return 100 * sphere(x:slice(2) - head ^ 2) + sphere(head - 1)
end

-- The evaluations until the cost is under 1e-10, or infinity; and the best sample.
local function effort(cost, gene, seed, is_separable)
  local rng, space = vagary.rng(seed), gene._batch.space
  local current = strategy.new(space, gene.random(rng), is_separable)
  for generation = 1, 1500 do
    local key = rng:integer(0, math.maxinteger)
    local samples = strategy.sample(space, current, key, 10)
    local order = ranking.order(tables.map(samples, function(x)
      return -cost(x)
    end))
    if cost(samples[order[1]]) < 1e-10 then
      return 10 * generation, samples[order[1]]
    end
    current = strategy.update(space, current, key, order)
    if not current then
      break
    end
  end
  return math.huge
end

local function median_effort(cost, start, is_separable)
  local efforts = tables.map(tables.upto(9), function(seed)
    return (effort(cost, vagary.genes.numbers(N, { start, 0.5 }), seed, is_separable))
  end)
  table.sort(efforts)
  return efforts[5]
end

describe("CMA-ES", function()
  it("has the known rates, with each instruction set", function()
    support.each_isa(function()
      assert.near(1, median_effort(sphere, 1) / 1620, 0.15)
      assert.near(1, median_effort(ellipsoid, 1) / 6000, 0.15)
      assert.near(1, median_effort(slanted, 1) / 6000, 0.15)
      assert.near(1, median_effort(rosenbrock, 0) / 6230, 0.15)
    end)
  end)

  it("in its separable form is quicker along the axes, and fails across them", function()
    assert.is_true(median_effort(ellipsoid, 1, true) < 0.6 * median_effort(ellipsoid, 1))
    assert.equal(math.huge, effort(slanted, vagary.genes.numbers(N, { 1, 0.5 }), 1, true))
  end)

  it("stays within its bounds, and reaches a corner of them", function()
    local function cost(x)
      assert.is_true(x:min() >= 1 and x:max() <= 2)
      return x:sum() - N
    end
    assert.is_true(effort(cost, vagary.genes.numbers(N, 1, 2), 1) < math.huge)
  end)
end)
