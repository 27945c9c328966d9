-- Repeats valid calls with the n-th allocation failing, first Lua's and then malloc's. Each must
-- say that memory ran out or do without, and keep no block. A call that makes more allocations than
-- there are rounds has the later ones sampled.
local trial = require "tests.fuzz.trial"

local function starve(name, sample, allocator, n)
  local label = ("%s with %s allocation %d failing"):format(name, allocator, n)
  local limits = { [allocator] = n, seconds = 2 }
  local result = trial.call(label, sample.action, sample, limits)
  local message = not result.ok and result[1] or result[1] == nil and result[2]
  if result.starved and message and not tostring(message):lower():find("memory") then
    trial.fault(label, tostring(message))
  end
  -- The C library keeps some blocks from its first use, so only a repeated gain is a leak.
  if result.blocks > 0 and trial.call(label, sample.action, sample, limits).blocks > 0 then
    trial.fault(label, "a block was not freed")
  end
  return result.starved
end

local function exhaust(name, sample, allocator, every)
  local n = 1
  while starve(name, sample, allocator, n) do
    n = n < every and n + 1 or n * 7
  end
end

return function(options)
  for _, target in ipairs((require "tests.fuzz.targets"(options.root))) do
    for i, sample in ipairs(options.wants(target.name) and target.samples or {}) do
      local valid = (target.core or i == 1)
        and trial.call(target.name, sample.action, sample, { seconds = 2 })
      if valid and valid.ok and (valid[1] ~= nil or valid.n < 2) then
        exhaust(target.name, sample, "c", math.huge)
        exhaust(target.name, sample, "lua", options.rounds // (target.core and 1 or 10))
      end
    end
  end
end
