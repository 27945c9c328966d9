-- Runs one fuzzer inside host.c, and fails with a list of what it found.
local root, name, rounds, seed, word = ...

local trial = require "tests.fuzz.trial"

-- What `show` and `help` write is dropped; the faults go through `print`.
io.stdout = io.output("/dev/null") -- luacheck: ignore 122

require("vagary.core.worker").spawn = function()
  error("the fuzzers do not fork", 0)
end

require("vagary.core.process").start = function()
  error("the fuzzers start no commands", 0)
end

require("tests.fuzz." .. name) {
  root = root,
  rounds = tonumber(rounds or 20),
  seed = tonumber(seed or 1),
  wants = function(target)
    return target:find(word or "", 1, true) ~= nil
  end,
}
trial.finish(name)
