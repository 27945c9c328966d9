local support = require "tests.support"

-- Each call would take many minutes, so it ends before `timeout` does only if it hears of Ctrl-C.
local PRELUDE = [[
  local vagary = require "vagary"
  local neighbours, spacing = require "vagary.core.neighbours", require "vagary.core.spacing"
  local rng = vagary.rng(1)
  require "vagary.util.errors"
  local function points(count, length)
    local distinct, all = {}, {}
    for i = 1, 1000 do
      local numbers = {}
      for j = 1, length do numbers[j] = rng:integer(0, 255) end
      distinct[i] = vagary.vector(numbers)
    end
    for i = 1, count do all[i] = distinct[i % 1000 + 1] end
    return all
  end
  local function press_soon()
    os.execute(("(sleep 0.2; kill -INT %d) &"):format(require "vagary.core.system".pid()))
  end
]]

local function output(source)
  local line = "timeout -s KILL 120 %s -e %s"
  local result = support.shell(line:format(support.lua, support.quote(PRELUDE .. source)))
  return result.out .. result.err
end

describe("Ctrl-C", function()
  it("stops long calls into the core, at the REPL", function()
    local expected = ("interrupted\n"):rep(7) .. "1.0\n"
    local shown = output [[
      local terminal = require "vagary.core.terminal"
      terminal.catch_interrupts()
      local many, long = points(1000000, 4), points(20000, 300)
      local network = vagary.network { sizes = { 4, 2000, 2000, 2000, 2000, 2000, 1 } }
      for _, call in ipairs {
        { neighbours.diversity, many, "euclidean" },
        { neighbours.novelty, many, {}, "hamming", 15 },
        { neighbours.novelty, many, {}, "manhattan", 2000 },
        { neighbours.novelty, many, {}, "euclidean", 15, "plain" },
        { neighbours.centroids, long, long, 1000 },
        { spacing.spread, { points = points(1000000, 300), distance = "euclidean" }, {}, 2000 },
        { network.forward_all, network, many },
      } do
        press_soon()
        print((terminal.call(function() call[1](table.unpack(call, 2)) end, tostring)))
      end
      print(vagary.diversity { { 0 }, { 1 } })
    ]]
    assert.equal(expected, shown)
  end)

  it("stops one in Lua's own interpreter, and in a coroutine", function()
    local shown = output [[
      local many = points(1000000, 4)
      press_soon()
      coroutine.wrap(neighbours.diversity)(many, "euclidean")
    ]]
    assert.matches("interrupted!", shown)
  end)

  it("is not what a debugger's hook is taken for", function()
    local shown = output [[
      debug.sethook(function() end, "cr", 1)
      print(neighbours.diversity({ { 0 }, { 1 } }, "euclidean"))
    ]]
    assert.equal("1.0\n", shown)
  end)
end)
