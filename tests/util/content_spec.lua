local content = require "vagary.util.content"
local vagary = require "vagary"

local function random_value(rng, depth)
  local kind = rng:integer(1, depth > 0 and 6 or 3)
  if kind == 1 then
    return rng:pick { 0, 1, 1.0, -0.0, 0.5, math.maxinteger, 2.0 ^ 63 }
  elseif kind == 2 then
    return rng:pick { "", "1", "}", true, false }
  elseif kind == 3 then
    return rng:pick { print, tostring, vagary.vector { 1 }, vagary.vector { 1, 0 } }
  end
  local value = {}
  for _ = 1, rng:integer(0, 2) do
    value[rng:pick { 1, 2, "a" }] = random_value(rng, depth - 1)
  end
  return value
end

describe("the key of a value", function()
  it("is equal just for values that hold the same", function()
    local rng, identities, equal = vagary.rng(1), content.identities(), 0
    for _ = 1, 5000 do
      local a, b = random_value(rng, 2), random_value(rng, 2)
      local is_same = content.same(a, b)
      assert.equal(is_same, content.key(a, identities) == content.key(b, identities))
      equal = equal + (is_same and 1 or 0)
    end
    assert.is_true(equal > 100)
  end)

  it("takes no notice of shared parts, but does of classes and of cycles", function()
    local identities, part, loop, other_loop = content.identities(), { 1 }, {}, {}
    local function key(value)
      return content.key(value, identities)
    end
    loop[1], other_loop[1] = loop, other_loop
    assert.equal(key { { 1 }, { 1 } }, key { part, part })
    assert.equal(key(loop), key(other_loop))
    assert.not_equal(key(loop), key { {} })
    assert.not_equal(key(setmetatable({ 1 }, {})), key(setmetatable({ 1 }, {})))
  end)
end)
