local support = require "tests.support"

-- Runs a fuzzer. Gives the number of its targets, and the share of its calls that gave a value.
local function fuzz(name, rounds)
  local result = support.shell(("tests/fuzz/run %s %d 1"):format(name, rounds))
  assert.equal(0, result.status, result.out .. result.err)
  local targets, calls, values = result.out:match("(%d+) targets, (%d+) calls, (%d+) gave a value")
  return tonumber(targets), values / calls
end

describe("a short seeded run", function()
  it("of spoilt calls crashes no function", function()
    local targets, accepted = fuzz("calls", 6)
    assert.is_true(targets > 400 and accepted > 0.2)
  end)

  it("of failing allocations gives errors and leaks nothing", function()
    assert.is_true(fuzz("allocations", 20) > 250)
  end)

  it("of spoilt input gives values or clear messages", function()
    local targets, accepted = fuzz("parsers", 60)
    assert.is_true(targets > 30 and accepted > 0.2)
  end)
end)
