-- Calls every function with valid arguments of which some are spoilt, and uses what comes back.
local mutate = require "tests.fuzz.mutate"
local trial = require "tests.fuzz.trial"
local vagary = require "vagary"

-- These need another process or a terminal for a valid call, so they get only spoilt ones.
local UNSCENED = { worker = true, process = true, terminal = true }

local function arguments_for(target, rng, pool)
  local own = pool.of[target.class]
  local sample = target.samples[1] and rng:pick(target.samples)
    or { action = target.action, n = rng:integer(1, 3), own and rng:pick(own) }
  local arguments = table.pack(table.unpack(sample, 1, sample.n))
  arguments.n = arguments.n + (rng:chance(0.1) and 1 or 0)
  -- A method in Lua trusts its `self`; one in C may not.
  local first = target.class and not target.core and 2 or 1
  repeat
    local i = rng:integer(first, math.max(first, arguments.n))
    arguments[i] = mutate.value(arguments[i], rng, pool)
  until rng:chance(0.7)
  return sample.action, arguments
end

return function(options)
  local targets, pool = require "tests.fuzz.targets"(options.root)
  local streams = vagary.rng(options.seed)
  local use = require "tests.fuzz.use"(targets, streams:split("use"), 2)
  for _, target in ipairs(targets) do
    local rng = streams:split(target.name)
    if target.core and not target.samples[1] and not UNSCENED[target.name:match("%.(%a+)")] then
      trial.fault(target.name, "no scene calls this function, so no call of it gets deep")
    end
    local rounds = target.core and options.rounds * 5 or options.rounds
    for _ = 1, options.wants(target.name) and rounds or 0 do
      local action, arguments = arguments_for(target, rng, pool)
      local label = target.name .. " " .. trial.show(arguments)
      local result = trial.call(label, action, arguments)
      if result.ok then
        use(label, result[1])
      elseif target.core then
        trial.expect_clear(label, result[1])
      end
    end
  end
end
