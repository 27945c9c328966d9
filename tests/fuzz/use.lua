-- Does with a value what its owner would, so that a wrong one that got through shows itself.
local mutate = require "tests.fuzz.mutate"
local trial = require "tests.fuzz.trial"
local value_codec = require "vagary.storage.value_codec"

local function round_trip(value)
  return value_codec.decode(value_codec.encode(value))
end

-- Gives a function(label, value) that repeats the recorded calls that take an object of the same
-- class, with this one in its place.
return function(targets, rng, count)
  local takers = {}
  for _, target in ipairs(targets) do
    for _, sample in ipairs(target.samples) do
      for i = 1, target.core and sample.n or math.min(1, sample.n) do
        local kind = mutate.kind(sample[i])
        takers[kind] = takers[kind] or {}
        table.insert(takers[kind], { name = target.name, sample = sample, place = i })
      end
    end
  end

  return function(label, value)
    local kind = mutate.kind(value)
    if not kind:find("^vagary%.") then
      return
    end
    local function attempt(name, action, arguments)
      local account = ("%s then %s"):format(label, name)
      local result = trial.call(account, action, arguments)
      if not result.ok then
        trial.expect_clear(account, result[1])
      end
    end
    attempt("tostring", tostring, { value, n = 1 })
    if type(value) == "userdata" then
      attempt("storing", round_trip, { value, n = 1 })
    end
    for _ = 1, takers[kind] and count or 0 do
      local taker = rng:pick(takers[kind])
      local arguments = table.pack(table.unpack(taker.sample, 1, taker.sample.n))
      arguments[taker.place] = value
      attempt(taker.name, taker.sample.action, arguments)
    end
  end
end
