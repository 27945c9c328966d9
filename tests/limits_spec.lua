-- Each limit of docs/limits.md, in a process with 256 MB of address space and little time.
local support = require "tests.support"

-- Runs Lua code under the limits. A hang or an abort shows in the status.
local function confined(code, kilobytes, limits)
  local dir <close> = support.folder()
  support.write(dir / "a.lua", 'local vagary = require "vagary"\n' .. code)
  local line = "cd %s && ulimit -t 20 && ulimit -v %d && %s %s"
  local command = support.command("run", "a.lua", "--jobs", 4, "--out", "out")
  local result = support.shell(line:format(dir.path, kilobytes or 256000, limits or "", command))
  assert.equal(0, result.status, result.err)
  return result.out
end

local PRELUDE = [[
local function sparse(size)
  local file = io.open("large", "wb")
  file:seek("set", size)
  file:write("x"):close()
  return "large"
end
local function png(width, height)
  os.remove("a.png")
  vagary.image.new(1, 1):save("a.png")
  local bytes = io.open("a.png", "rb"):read("a")
  local header = "IHDR" .. (">I4I4"):pack(width, height) .. bytes:sub(25, 29)
  local sum = (">I4"):pack(require("vagary.core.system").crc32(header))
  io.open("a.png", "wb"):write(bytes:sub(1, 12), header, sum, bytes:sub(34)):close()
  return "a.png"
end
local function nested(depth)
  return depth == 0 and {} or { nested(depth - 1) }
end
local function try(action)
  local ok, value, message = pcall(action)
  print(not ok and value or value == nil and message or "accepted")
end
]]

-- What passes a limit, and what the message must hold.
local REFUSALS = {
  { "vagary.image.new(11586, 11586)", "134217728" },
  { "vagary.image.new(1048577, 1)", "1048576" },
  { "vagary.image.new(100, 100):scale(200)", "134217728" },
  { "vagary.image.read(png(60000, 60000))", "134217728" },
  { "vagary.grid(4097, 4096)", "16777216" },
  { "vagary.grid(65537, 1)", "65536" },
  { "vagary.hulls { width = 4097 }", "4096" },
  { "vagary.sprites { width = 1025 }", "1024" },
  { "vagary.sketches { size = 1025 }", "1024" },
  { "vagary.sketches.parse(('.'):rep(1025))", "1024" },
  { "vagary.ships { width = 2049 }", "2048" },
  { "assert(vagary.ships.parse(('UB00 '):rep(1001)))", "1000" },
  { "vagary.levels.parse((('-'):rep(2049) .. '\\n'):rep(2048))", "4194304" },
  { "vagary.terrain.express(vagary.terrain().random(vagary.rng(1)), 8194)", "8193" },
  { "vagary.search { domain = vagary.hulls(), population = 4194305 }", "4194304" },
  { "vagary.feature_map { cells = 100001 }", "100000" },
  { "vagary.network { sizes = { 1048577, 1 } }", "1048576" },
  { "vagary.network { sizes = { 12000, 12000 } }", "134217728" },
  { "vagary.network { sizes = { ('\\1'):rep(34):byte(1, -1) } }", "33" },
  { "vagary.cppn { inputs = 257, outputs = 1 }", "256" },
  { "vagary.cppn { inputs = 1, outputs = 1, hidden = 8193 }", "hidden" },
  { "vagary.store.load(sparse(1 << 30))", "limit of 1073741824 bytes" },
  { "vagary.levels.read(sparse(1 << 26))", "limit of 67108864 bytes" },
  { "vagary.levels.read('/dev/zero')", "limit of 67108864 bytes" },
  { "vagary.terrain.read(sparse(1 << 20))", "limit of 1048576 bytes" },
  { "vagary.store.save('a', nested(2000))", "nested more than 2000 deep" },
  { "require('vagary.storage.json').decode(('['):rep(1 << 20), 'a')", "nested more than 100 deep" },
  -- These are within the limits, and beyond the memory.
  { "vagary.image.new(11000, 11000)", "not enough memory" },
  { "vagary.image.read(png(11000, 11000))", "cut off" },
  { "vagary.network { sizes = { 11000, 11000 } }", "not enough memory" },
}

describe("under ulimit -v", function()
  it("whatever passes a limit is refused with that limit", function()
    local code = { PRELUDE }
    for i, refusal in ipairs(REFUSALS) do
      code[i + 1] = ("try(function() return %s end)"):format(refusal[1])
    end
    local lines, wrong = confined(table.concat(code, "\n")):gmatch("[^\n]+"), {}
    for _, refusal in ipairs(REFUSALS) do
      local message = lines()
      wrong[refusal[1]] = not message:find(refusal[2], 1, true) and message or nil
    end
    assert.same({}, wrong)
  end)

  local TRAINING = [[
    require("vagary.core.cpu").use("portable") -- on which the products go to OpenBLAS
    local inputs, rng = {}, vagary.rng(1)
    for i = 1, 128 do
      inputs[i] = {}
      for j = 1, 300 do inputs[i][j] = rng:uniform() end
    end
    local net = vagary.network { sizes = { 300, 200, 300 } }
    local losses = net:train(inputs, nil, { epochs = 3, batch = 128 })
    print(("%.3f"):format(losses[3] / losses[1]))
  ]]
  local REFINING = [[
    local sketch = vagary.terrain.parse("010\n111\n010\n")
    print(select(2, pcall(vagary.terrain.refine, sketch, { count = 4, generations = 1 })))
  ]]

  it("networks train when OpenBLAS has no room for its buffer", function()
    assert.equal(confined(TRAINING, 4000000), confined(TRAINING, 130000))
  end)

  it("terrain says so when OpenBLAS has no room for its buffer", function()
    assert.matches("not enough memory", confined(REFINING, 130000))
  end)

  it("threads share one OpenBLAS buffer, or the work is done without them", function()
    local expected = confined(TRAINING .. REFINING, 4000000)
    assert.matches("4 terrain candidates", expected)
    assert.equal(expected, confined(TRAINING .. REFINING, 290000))
    -- A thread's stack is as large as the stack limit, so none can start.
    assert.equal(expected, confined(TRAINING .. REFINING, 290000, "ulimit -s 1000000 &&"))
  end)
end)
