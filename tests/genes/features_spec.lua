-- Distances between genomes, against answers worked out by hand.
local vagary = require "vagary"

local genes, sqrt = vagary.genes, math.sqrt

local function distance(gene, a, b)
  local x, y, sum = gene.features(a), gene.features(b), 0
  for i = 1, #x do
    sum = sum + (x[i] - y[i]) ^ 2
  end
  return sqrt(sum)
end

local function assert_apart(expected, gene, a, b)
  assert.near(expected, distance(gene, a, b), 1e-12)
end

describe("features", function()
  it("run from 0 to 1, unless there are no bounds", function()
    assert.same({ 0.25 }, genes.number(-2, 6).features(0):array())
    assert.same({ 0.75 }, genes.integer(1, 5).features(4):array())
    assert.same({ 0 }, genes.number(3, 3).features(3):array())
    assert.same({ 0 }, genes.boolean().features(false):array())
    assert.same({ 1 }, genes.boolean().features(true):array())
    assert.same({ 0.5, 1, 0 }, genes.permutation(3).features({ 3, 1, 2 }):array())
    local bounded = genes.numbers(3, { 0, 5, -4 }, { 2, 5, 4 })
    assert.same({ 0.5, 0, 0.25 }, bounded.features({ 1, 5, -2 }):array())
    assert.same({ 70, -3 }, genes.numbers(2, { 1, 2 }).features({ 70, -3 }):array())
  end)

  it("put different choices 1 apart, and count equal ones once", function()
    local loop, other_loop = {}, {}
    loop.next, other_loop.next = loop, other_loop
    local values =
      { "a", false, print, next, { { { 1 } } }, { { { 2 } } }, loop, vagary.vector { 1 } }
    local copies = { "a", { { { 1.0 } } }, other_loop, vagary.vector { 1 } }
    local gene = genes.choice(table.move(values, 1, #values, #copies + 1, copies))
    assert.equal(#values, #gene.features("a"))
    for i, a in ipairs(values) do
      for j, b in ipairs(values) do
        assert_apart(i == j and 0 or 1, gene, a, b)
      end
    end
  end)

  it("follow a copy of a choice that is edited into another", function()
    local gene, copy = genes.choice { { id = 1 }, { id = 2 } }, { id = 1 }
    assert_apart(1, gene, copy, { id = 2 })
    copy.id = 2
    assert_apart(0, gene, copy, { id = 2 })
  end)

  it("lay a record's fields out by name", function()
    local gene =
      genes.record { b = genes.number(0, 4), a = genes.boolean(), c = genes.integer(0, 2) }
    assert.same({ 1, 0.25, 0.5 }, gene.features({ a = true, b = 1, c = 1 }):array())
  end)

  it("give every field a greatest distance of 1", function()
    local bit, letter = genes.boolean(), genes.choice { "a", "b", "c" }
    local pair = genes.record { a = bit, b = letter, fixed = genes.choice { 1 } }
    for _, case in ipairs {
      { genes.permutation(5), { 1, 2, 3, 4, 5 }, { 5, 4, 3, 2, 1 } },
      { genes.numbers(3, 0, { 1, 0, 9 }), { 0, 0, 0 }, { 1, 0, 9 } },
      { genes.numbers(2, { start = 7, step = 0.5 }), { 6, 6 }, { 8, 8 } },
      { genes.list(bit, 0, 2), { true, true }, { false, false } },
      { genes.list(letter, 1, 3), { "a", "a", "a" }, { "b", "b", "b" } },
      { genes.list(genes.choice { 1 }, 1, 3), { 1 }, { 1, 1, 1 } },
      { pair, { a = true, b = "a", fixed = 1 }, { a = false, b = "c", fixed = 1 } },
    } do
      assert_apart(1, genes.record { x = case[1] }, { x = case[2] }, { x = case[3] })
    end
  end)

  it("keep nested lists within that distance", function()
    local item = genes.record { a = genes.boolean(), b = genes.choice { 1, 2 } }
    local gene = genes.record { x = genes.list(genes.list(item, 0, 1), 0, 1) }
    local rng, greatest = vagary.rng(1), 0
    for _ = 1, 2000 do
      greatest = math.max(greatest, distance(gene, gene.random(rng), gene.random(rng)))
    end
    assert.near(1, greatest, 1e-12)
  end)

  it("count a list's length, and favour no item for an empty place", function()
    local gene = genes.list(genes.number(0, 1), 0, 4)
    assert_apart(1, gene, {}, { 0 })
    assert_apart(1, gene, {}, { 1 })
    assert_apart(sqrt(0.75), gene, {}, { 0.5 })
    assert_apart(2, gene, {}, { 0, 1, 0, 1 })
    assert_apart(0.25, gene, { 0.5, 1 }, { 0.5, 0.75 })
  end)

  it("put an empty place 1 from the farthest record or list", function()
    local unit = genes.number(0, 1)
    local records = genes.list(genes.record { x = unit, y = unit }, 0, 1)
    assert_apart(1, records, {}, { { x = 0, y = 1 } })
    assert_apart(1, genes.list(genes.list(unit, 1, 2), 0, 1), {}, { { 1, 0 } })
  end)

  it("tell decks apart by their cards as well as their order", function()
    local deck = genes.list(genes.choice { "a", "b", "c", "d" }, 2)
    assert.equal(12, #deck.features { "a", "b" })
    assert_apart(sqrt(2), deck, { "a", "b" }, { "b", "a" })
    assert_apart(sqrt(3), deck, { "a", "b" }, { "c", "d" })
    assert_apart(2, deck, { "a", "a" }, { "b", "b" })
    assert.equal(2, #genes.list(genes.integer(1, 4), 2).features { 1, 2 })
  end)
end)
