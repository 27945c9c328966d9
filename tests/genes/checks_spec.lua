-- What genes refuse, and what they say.
local vagary = require "vagary"

local genes, rng = vagary.genes, vagary.rng(1)
local bit = genes.boolean()

local function assert_refused(cases)
  for _, case in ipairs(cases) do
    local ok, message = pcall(table.unpack(case, 2))
    assert(not ok, case[1])
    assert.matches(case[1], message, 1, true)
  end
end

local hero = genes.record {
  damage = genes.integer(2, 80),
  flags = genes.list(bit, 1, 2),
  order = genes.permutation(2),
  weights = genes.numbers(2, 0, 1),
  element = genes.choice { "fire", false },
}

local function hero_with(changes)
  local plain = { damage = 3.0, flags = { false }, order = { 2.0, 1 }, weights = { 0, 1 } }
  return require("vagary.util.tables").merge(plain, { element = false }, changes)
end

describe("making a gene", function()
  it("names the function and the argument that is wrong", function()
    local constrained = genes.boolean()
    constrained.constraints = {}
    -- stylua: ignore
    assert_refused {
      { "genes.number: empty range", genes.number, 2, 1 },
      { "genes.number: low: expected a number, got NaN", genes.number, 0 / 0, 1 },
      { "genes.number: high: expected a number, got nil", genes.number, 1 },
      { "too wide", genes.number, -1e308, 1e308 },
      { "too wide", genes.integer, math.mininteger, math.maxinteger },
      { "genes.integer: high: expected an integer, got 2.5", genes.integer, 1, 2.5 },
      { "genes.integer: call it with a dot", genes.integer, genes, 1, 2 },
      { "genes.choice: values: expected at least one", genes.choice, {} },
      { "genes.choice: values: expected an array", genes.choice, { a = 1 } },
      { "genes.choice: values: expected an array", genes.choice, "a", "b" },
      { "genes.choice: values[2]", genes.choice, { 1, 0 / 0 } },
      { "genes.permutation: n: expected an integer from 1", genes.permutation, 0 },
      { "genes.list: empty range: least (3) is above most (2)", genes.list, bit, 3, 2 },
      { "genes.list: least: expected an integer from 1", genes.list, bit, 0 },
      { "genes.list: gene: expected a gene, got a function", genes.list, genes.boolean, 2 },
      { "genes.list: gene: has `constraints`", genes.list, constrained, 2 },
      { "genes.list: too large", genes.list, genes.permutation(2000), 2000 },
      { "genes.record: fields: expected at least one", genes.record, {} },
      { "genes.record: fields: a key: expected a string, got 1", genes.record, { bit } },
      { "got one gene", genes.record, bit },
      { "genes.record: fields.a: expected a gene", genes.record, { a = 5 } },
      { "only genes can nest", genes.record, { a = { random = print, mutate = print } } },
      { "genes.numbers: empty range", genes.numbers, 2, 1, 0 },
      { "genes.numbers: number 2: empty range", genes.numbers, 2, { 0, 3 }, 1 },
      { "genes.numbers: low: expected one number or an array of 2", genes.numbers, 2, { 0 }, 1 },
      { "genes.numbers: high: expected", genes.numbers, 2, 0 },
      { "genes.numbers: step: expected a number from", genes.numbers, 2, { 0, 0 } },
      { "genes.numbers: start: given twice", genes.numbers, 2, { 0, 1, start = 1 } },
      { 'did you mean "step"', genes.numbers, 2, { start = 0, stepp = 1 } },
      { "or both low and high", genes.numbers, 3, { 0, 1, 2 } },
    }
  end)
end)

describe("using a gene", function()
  it("says what is wrong with a genome or a call", function()
    local good, bad = hero_with {}, hero_with { flags = { 1 } }
    assert_refused {
      { "genes.record: features: genome.flags[1]: expected true or false", hero.features, bad },
      { "features: genome.order[2]", hero.features, hero_with { order = { 1, 1 } } },
      { "features: genome.damage", hero.features, hero_with { damage = 2.5 } },
      { "genome.weights[1]", hero.features, hero_with { weights = vagary.vector { 2, 0 } } },
      { "genes.record: mutate: genome.damage: expected an integer", hero.mutate, {}, rng },
      { "genes.record: crossover: b: expected a table", hero.crossover, good, 5, rng },
      { "genes.record: mutate: rng: expected a vagary.rng, got nil", hero.mutate, good },
      { "genes.record: random: call it with a dot", hero.random, hero, rng },
      { "genes.record: features: call it with a dot", hero.features, hero, good },
    }
  end)

  it("asks for features to go with an express", function()
    local gene = genes.integer(1, 5)
    gene.express = tostring
    assert.error_matches(function()
      vagary.search({ domain = gene }):run()
    end, "`express` must be given its own `features`")
  end)
end)

describe("accepting a genome", function()
  it("converts it, and leaves the given one alone", function()
    local given = hero_with {}
    local genome = hero._batch.accept(given)
    assert.same({ "integer", "integer" }, { math.type(genome.damage), math.type(genome.order[1]) })
    assert.equal(vagary.vector { 0, 1 }, genome.weights)
    assert.same({ false, false }, { genome.element, genome.flags[1] })
    assert.same({ "float", "table" }, { math.type(given.damage), type(given.weights) })
    assert.is_false(bit._batch.accept(false))
  end)

  it("gives a choice's own table for a copy", function()
    local card = { cost = 1 }
    assert.equal(card, genes.choice({ { cost = 2 }, card })._batch.accept { cost = 1 })
    assert.is_nil((genes.choice({ card })._batch.accept { cost = 1, more = 2 }))
  end)

  it("says what is wrong, and where", function()
    for problem, changes in pairs {
      [".damage: expected an integer from 2 to 80, got 100"] = { damage = 100 },
      ['.element: expected one of "fire", false, got "ice"'] = { element = "ice" },
      [".flags: expected 1 to 2 items, got 0"] = { flags = {} },
      [".flags: expected an array of 1 to 2 items, got a table"] = { flags = { true, x = 1 } },
      [".flags[2]: expected true or false, got 0"] = { flags = { true, 0 } },
      [".order[2]: expected each integer once, got 1 again"] = { order = { 1, 1 } },
      [".weights: expected 2 numbers, got 1"] = { weights = { 0 } },
      [".weights[2]: expected a number from 0.0 to 1.0, got 2"] = { weights = { 0, 2 } },
      ['unknown field "damages" (did you mean "damage"?)'] = { damages = 1 },
    } do
      assert.same({ nil, problem }, { hero._batch.accept(hero_with(changes)) })
    end
  end)
end)

describe("the core", function()
  it("refuses a term outside the features, and a sum that is not finite", function()
    local features = require("vagary.core.genes").features
    assert.same({ 0, 7, 6 }, features({ 1, 2, { 1, 3 }, 1, 1, 5 }, 6, 3):array())
    assert_refused {
      { "outside", features, { 3, 1, 1 }, 3, 3 },
      { "outside", features, { -1, 1, 1 }, 3, 3 },
      { "outside", features, { 2, 1, { 1, 1 } }, 3, 3 },
      { "too large", features, { 0, 1e300, 1e300 }, 3, 3 },
    }
  end)
end)
