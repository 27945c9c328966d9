-- Distances between genomes, against answers worked out by hand.
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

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

  it("compare a variant's fields of one name, on a scale that covers them all", function()
    local gene = genes.variant("role", {
      tank = { hp = genes.integer(60, 100) },
      healer = { hp = genes.integer(0, 80), heal = genes.integer(0, 10) },
    })
    local tank, healer = { role = "tank", hp = 70 }, { role = "healer", hp = 70, heal = 5 }
    assert_apart(0.3, gene, tank, { role = "tank", hp = 100 })
    assert_apart(1, gene, tank, healer) -- a field that one lacks is at its middle
    assert_apart(sqrt(1 + 0.5 ^ 2 + 0.2 ^ 2), gene, tank, { role = "healer", hp = 50, heal = 0 })
  end)

  it("of a large choice take little room, and give the distances of full rows", function()
    local cards, rng, points, rows = {}, vagary.rng(1), {}, {}
    for i = 1, 600 do
      cards[i] = "card" .. i
    end
    local deck = genes.list(genes.choice(cards), 28, 30)
    local genome = deck.random(rng)
    collectgarbage()
    local before = collectgarbage("count")
    for i = 1, 40 do
      genome = i % 8 == 0 and deck.random(rng) or deck.mutate(genome, rng)
      points[i] = deck.features(genome)
    end
    collectgarbage()
    assert.is_true(collectgarbage("count") - before < 40 * 4) -- a full row has 145 KB
    for i, point in ipairs(points) do
      rows[i] = vagary.vector(point:array())
    end
    assert.is_true(points[1] == rows[1])
    assert.same(rows[2]:array(), value_codec.decode(value_codec.encode(points[2])):array())
    for _, name in ipairs { "euclidean", "manhattan", "hamming" } do
      local options = { k = 3, distance = name }
      local expected = vagary.novelty(rows, options)
      for i, novelty in ipairs(vagary.novelty(points, options)) do
        assert.near(expected[i], novelty, 1e-9)
      end
    end
  end)

  it("of a large choice open from version 1 of a stored value", function()
    local stored = assert(vagary.store.load("tests/fixtures/sparse-vector-1.vagary"))
    assert.same({ 100, 0, sqrt(0.5) }, { #stored, stored[6], stored[7] })
    assert.equal(sqrt(0.5), stored:sum())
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
