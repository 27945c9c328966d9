-- A finaliser can run at any allocation inside the core, and drop the points that it is reading.
local support = require "tests.support"

-- Makes the call again and again, while the points go at each collection in turn. The vectors are
-- large enough to be unmapped when they are freed, so that reading one ends the process.
local SCRIPT = [[
local neighbours, spacing = require "vagary.core.neighbours", require "vagary.core.spacing"
local vector = require "vagary.core.vector"
local numbers, passed = {}, 0
for i = 1, 20000 do numbers[i] = i + 0.5 end
collectgarbage("incremental", 1, 1000, 40)
for delay = 1, 16 do
  local points, left, dropper = { vector.new(numbers), vector.new(numbers) }, delay, {}
  local space = { points = points, distance = "euclidean" }
  function dropper.__gc(self)
    left = left - 1
    if left > 0 then setmetatable(self, dropper) else points[1], points[2] = nil, nil end
  end
  collectgarbage()
  setmetatable({}, dropper)
  passed = passed + (pcall(function() return %s end) and 1 or 0)
end
print(passed)
]]

describe("a finaliser that drops the points", function()
  for _, call in ipairs {
    "spacing.farthest(space, {}, 2)",
    "spacing.apart(space, {}, 2, 1, { 1, 2 })",
    "spacing.spread(space, {}, 2)",
    "neighbours.distances_to(points, points, 'euclidean')",
  } do
    it("does not crash " .. call, function()
      local script = support.quote(SCRIPT:format(call))
      local result =
        support.shell(("MALLOC_MMAP_THRESHOLD_=65536 %s -e %s"):format(support.lua, script))
      assert.equal(0, result.status, result.err)
      assert.is_true(tonumber(result.out) > 0)
    end)
  end
end)
