local vagary = require "vagary"

describe("the constraint that a level be original", function()
  it("allows exactly `copy` columns in a row from the corpus", function()
    local source = vagary.levels.corpus()[1]
    local original = vagary.levels({ copy = 30 }).constraints.original
    assert.equal(0, original(source:crop(20, 30)))
    assert.equal(0.5, original(source:crop(20, 31)))
  end)
end)
