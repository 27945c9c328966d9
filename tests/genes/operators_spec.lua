-- What each gene's operators do, and how often.
local vagary = require "vagary"

local genes, DRAWS = vagary.genes, 4000

-- The share of draws that gave each answer.
local function shares(draw)
  local rng, share = vagary.rng(1), {}
  for _ = 1, DRAWS do
    local answer = draw(rng)
    share[answer] = (share[answer] or 0) + 1 / DRAWS
  end
  return share
end

local function mean(draw)
  local rng, sum = vagary.rng(1), 0
  for _ = 1, DRAWS do
    sum = sum + draw(rng)
  end
  return sum / DRAWS
end

-- The different answers, sorted and joined.
local function outcomes(draw)
  return table.concat(require("vagary.util.tables").keys(shares(draw)), " ")
end

local function count_nonzero(values)
  local count = 0
  for _, value in pairs(values) do
    count = count + (value ~= 0 and 1 or 0)
  end
  return count
end

describe("a mutation", function()
  -- The mean of log10 |N(0, 1)| is -0.276.
  it("moves a real by a size whose logarithm is spread evenly", function()
    local number, integer = genes.number(-500, 500), genes.integer(-500000000, 500000000)
    local bounded, unbounded = genes.numbers(1, -500, 500), genes.numbers(1, { 0, 10 })
    for _, case in ipairs {
      { number, 0, 3 - 1.65 },
      { integer, 0, 9 - 1.65 },
      { bounded, { 0 }, 3 - 1.65 },
      { unbounded, { 0 }, 1 - 0.75 },
    } do
      local size = mean(function(rng)
        local child = case[1].mutate(case[2], rng)
        return math.log(math.abs(tonumber(child) or child[1]), 10)
      end)
      assert.near(case[3] - 0.276, size, 0.05)
    end
  end)

  it("reaches a bound, and leaves it by a small step", function()
    local number, numbers = genes.number(0, 1), genes.numbers(1, 0, 1)
    for _, mutate in ipairs {
      number.mutate,
      function(x, rng)
        return numbers.mutate({ x }, rng)[1]
      end,
    } do
      local landed = shares(function(rng)
        return mutate(0.99, rng)
      end)
      local is_near = shares(function(rng)
        local move = 1 - mutate(1, rng)
        return move > 1e-9 and move < 0.5
      end)
      assert.is_true(landed[1] > 0.2 and is_near[true] > 0.95)
    end
  end)

  it("takes another choice, weighted by how often each is listed", function()
    local gene = genes.choice { "a", "b", "c", "b", "a", "a" }
    local share = shares(function(rng)
      return gene.mutate("b", rng)
    end)
    assert.is_nil(share.b)
    assert.near(0.75, share.a, 0.03)
  end)

  it("changes one part, and each further one with a chance of 0.4", function()
    local x = genes.number(-1, 1)
    for gene, zeros in pairs {
      [genes.record { a = x, b = x, c = x }] = { a = 0, b = 0, c = 0 },
      [genes.list(x, 3)] = { 0, 0, 0 },
    } do
      local share = shares(function(rng)
        return count_nonzero(gene.mutate(zeros, rng))
      end)
      assert.near(0.6, share[1], 0.03)
      assert.near(0.16, share[3], 0.03)
    end
  end)

  it("changes one, two, a few or all numbers, each as often as the others", function()
    local gene, zeros = genes.numbers(10, -1, 1), { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }
    local counts = outcomes(function(rng)
      return count_nonzero(gene.mutate(zeros, rng):array())
    end)
    assert.equal("1 2 3 4 5 6 7 8 10", counts)
    for _, i in ipairs { 1, 10 } do
      local moved = shares(function(rng)
        return gene.mutate(zeros, rng)[i] ~= 0
      end)
      assert.near(0.435, moved[true], 0.03)
    end
  end)

  it("inserts into a list, removes, swaps and copies", function()
    local gene = genes.list(genes.integer(0, 1000000), 1, 3)
    local share = shares(function(rng)
      local child = gene.mutate({ 300000, 700000 }, rng)
      return #child == 2 and table.concat(child, " ") or #child
    end)
    for _, outcome in ipairs { 1, 3, "700000 300000", "300000 300000", "700000 700000" } do
      assert.is_true(share[outcome] > 0.04)
    end
  end)

  it("swaps, moves or reverses in a permutation, and does nothing else", function()
    local gene = genes.permutation(4)
    local orders = outcomes(function(rng)
      return table.concat(gene.mutate({ 1, 2, 3, 4 }, rng))
    end)
    assert.equal("1243 1324 1342 1423 1432 2134 2314 2341 3124 3214 4123 4231 4321", orders)
  end)

  it("gives the one genome of a gene that cannot vary", function()
    local gene = genes.record {
      a = genes.number(2, 2),
      b = genes.list(genes.choice { false, false }, 2),
      c = genes.permutation(1),
    }
    local rng, only = vagary.rng(1), { a = 2, b = { false, false }, c = { 1 } }
    assert.same(only, gene.crossover(gene.mutate(only, rng), gene.random(rng), rng))
    assert.same({ 1 }, genes.list(genes.integer(1, 1), 1).mutate({ 1 }, rng))
    assert.same({ 3, 3 }, genes.numbers(2, 3, 3).mutate({ 3, 3 }, rng):array())
  end)
end)

describe("a crossover", function()
  it("puts an integer on the line through its parents", function()
    local gene = genes.integer(0, 100)
    local children = outcomes(function(rng)
      return gene.crossover(10, 14, rng)
    end)
    assert.equal("9 10 11 12 13 14 15", children)
  end)

  it("takes each field from either parent, or sometimes crosses it", function()
    local gene = genes.record { x = genes.number(0, 9), on = genes.boolean() }
    local share = shares(function(rng)
      local child = gene.crossover({ x = 2, on = false }, { x = 4, on = true }, rng)
      return ("%s %s"):format(child.x % 2 == 0 and child.x // 2 or "crossed", child.on)
    end)
    assert.near(0.2, share["1 true"], 0.03)
    assert.near(0.2, share["2 false"], 0.03)
    assert.near(0.1, share["crossed false"], 0.03)
  end)

  it("mixes lists place by place, at the length of either", function()
    local gene = genes.list(genes.choice { "a", "b" }, 1, 5)
    local children = outcomes(function(rng)
      return table.concat(gene.crossover({ "a", "a" }, { "b", "b", "b" }, rng))
    end)
    assert.equal("aa aab ab abb ba bab bb bbb", children)
  end)

  it("keeps a stretch of one permutation, and the order of the other", function()
    local gene = genes.permutation(4)
    local children = outcomes(function(rng)
      return table.concat(gene.crossover({ 1, 2, 3, 4 }, { 4, 3, 2, 1 }, rng))
    end)
    assert.equal("1234 1243 1432 2134 3214 4231", children)
  end)

  it("of numbers is noise about one parent, stretched towards the other", function()
    local gene = genes.numbers(3, -50, 50)
    local function moment(i, j)
      return mean(function(rng)
        local child = gene.crossover({ 0, 0, 0 }, { 10, -10, 0 }, rng)
        return child[i] * child[j]
      end)
    end
    assert.near(5, moment(1, 1), 0.4)
    assert.near(-4, moment(1, 2), 0.4)
    assert.near(1, moment(3, 3), 0.1)
  end)
end)

describe("random numbers", function()
  it("fill their bounds, or lie a step from their start", function()
    local bounded, unbounded = genes.numbers(2, { 0, 2 }, 8), genes.numbers(2, { { 0, 5 }, 3 })
    for gene, variance in pairs { [bounded] = 3, [unbounded] = 9 } do
      local found = mean(function(rng)
        return (gene.random(rng)[2] - 5) ^ 2
      end)
      assert.near(variance, found, 0.07 * variance)
    end
  end)
end)
