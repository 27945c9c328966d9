-- A long search under `vagary run` can be killed and resumed. Time is simulated: each judging takes
-- a hundredth of a second.
local files = require "vagary.storage.files"
local support = require "tests.support"

local HEAD = [=[
local vagary = require "vagary"
local system = require "vagary.core.system"
local judged, bred = 0, 0
function system.clock() return judged / 100 end
local SIDES = { { sign = 1 }, { sign = -1 } }
local IS_RIGHT = { [SIDES[1]] = 1, [SIDES[2]] = 0 }
local domain = {
  random = function(rng) return { rng:integer(0, 60), rng:integer(0, 60) } end,
  mutate = function(p, rng)
    bred = bred + 1
    return { p[1] + rng:integer(-3, 3), p[2] + math.random(-3, 3), side = p.side }
  end,
  features = function(p) return { p[1], p[2], p.side and IS_RIGHT[p.side] } end,
  constraints = { near = function(p)
    judged = judged + 1
    if judged == tonumber(os.getenv("STOP_AT")) then
      io.popen(("kill -%s %d"):format(os.getenv("SIGNAL") or "KILL", system.pid()), "w"):close()
      repeat until os.clock() > 60
    end
    return math.max(0, p[1] + p[2] - 70 - math.random(0, 1))
  end },
}
local options = { domain = domain, population = 20, evaluations = 2000 }
local function with(more)
  for key, value in pairs(options) do more[key] = more[key] or value end
  return more
end
local function finish(value)
  vagary.store.save("result", { value, math.random() })
  print(judged, bred)
end
]=]

-- The recorded genomes that a snapshot is tested by.
local PROBES = 8

local function script(body)
  local dir = support.folder()
  support.write(dir / "long.lua", HEAD .. body)
  function dir.run(words, prefix)
    local command = support.command("run", "long.lua", "--jobs", "1")
    local result =
      support.shell(("cd %s && %s %s %s"):format(dir.path, prefix or "", command, words))
    local judged, bred = result.out:match("(%d+)\t(%d+)")
    result.judged, result.bred = tonumber(judged), tonumber(bred)
    result.bytes = result.status == 0 and support.read(dir / "result")
    return result
  end
  return dir
end

-- Each has a script, and whether it goes on without breeding again what it had bred.
local CASES = {
  generate = { "finish(vagary.generate(options))", true },
  ["a search, with its history and newcomers"] = {
    "local s = vagary.search(options):run() finish { s:individuals(), s.history, s:newcomers() }",
    true,
  },
  ["a cache"] = {
    "local s = vagary.search(with { cache = true, evaluations = 4000 }):run() finish(s.history)",
    true,
  },
  ["two runs with a change between"] = {
    [[local s = vagary.search(with { evaluations = 700 }):run()
    finish(s:set { method = "spread", evaluations = 2000 }:run():pick(9))]],
    true,
  },
  ["an experiment"] = {
    "local experiment = vagary.experiment {} finish(vagary.generate(options))",
    true,
  },
  ["a search inside a run"] = {
    [[finish(vagary.runs(2, function(_, rng)
      return vagary.generate(with { seed = rng, evaluations = 900 })
    end))]],
    true,
  },
  ["a callback that gathers every generation"] = {
    [[local seen = {}
    vagary.search(with { on_generation = function(s) seen[#seen + 1] = s:feasible()[1] end }):run()
    finish(seen)]],
  },
  ["a loop of steps"] = {
    "local s = vagary.search(options) for _ = 1, 99 do s:step() end finish(s:individuals())",
  },
  ["genomes that hold constants"] = {
    [[function domain.random(rng) return { rng:integer(0, 60), 0, side = rng:pick(SIDES) } end
    finish(vagary.generate(options))]],
  },
  ["genomes that cannot be stored"] = {
    [[local mutate = domain.mutate
    function domain.mutate(p, rng)
      local child = mutate(p, rng)
      function child.show() return p end
      return child
    end
    finish(vagary.generate(options)[20].features)]],
  },
}

describe("a long search under the command", function()
  for name, case in pairs(CASES) do
    it("loses under five seconds to a kill, and ends the same: " .. name, function()
      local dir <close> = script(case[1])
      local whole = dir.run("--out whole")
      assert.equal(0, whole.status, whole.err)
      os.remove(dir / "result")
      assert.not_equal(0, dir.run("", "STOP_AT=900").status)
      assert.not_equal(0, dir.run("--resume", "STOP_AT=700").status)
      local resumed = dir.run("--resume")
      assert.equal(0, resumed.status, resumed.err)
      assert.is_true(whole.bytes == resumed.bytes)
      assert.is_true(resumed.judged <= whole.judged - (900 - 500) - (700 - 500), resumed.judged)
      assert.equal(case[2] or false, resumed.bred < whole.bred)
    end)
  end

  it("loses only the generation that Ctrl-C cuts short", function()
    local dir <close> = script(CASES.generate[1])
    local stopped = dir.run("", "STOP_AT=310 SIGNAL=INT")
    assert.equal(130, stopped.status)
    assert.matches("--resume --out out/long", stopped.err, 1, true)
    assert.equal(2000 - 300 + PROBES, dir.run("--resume --out out/long").judged)
  end)

  it("counts the seconds that it has had", function()
    local dir <close> = script("options.evaluations = nil " .. [[
      finish(#vagary.search(with { seconds = 10, generations = 1000 }):run().history)]])
    dir.run("", "STOP_AT=900")
    assert.is_true(dir.run("--resume").judged < 600)
  end)

  it("goes on from a record that is cut off", function()
    local dir <close> = script(CASES["a loop of steps"][1])
    local whole = dir.run("--out whole")
    dir.run("", "STOP_AT=1300")
    local path =
      support.shell("find " .. dir / "out/long/checkpoint/searches -type f").out:sub(1, -2)
    support.write(path, support.read(path):sub(1, -10))
    local resumed = dir.run("--resume")
    assert.matches("cut off; keeping its 2 good records", resumed.err)
    assert.is_true(whole.bytes == resumed.bytes and resumed.judged < whole.judged)
  end)

  it("is not resumed under another seed or an edited script", function()
    local dir <close> = script(CASES.generate[1])
    dir.run("", "STOP_AT=900")
    assert.matches("--seed was 1 and is now 2", dir.run("--resume --seed 2").err, 1, true)
    support.write(dir / "long.lua", HEAD .. CASES.generate[1] .. " -- edited")
    assert.matches("the script has changed", dir.run("--resume").err)
  end)

  it("leaves no folder behind a plain script that ends, and writes none if it is short", function()
    local dir <close> = script(CASES.generate[1])
    assert.equal(0, dir.run("").status)
    assert.is_nil(files.kind(dir / "out"))
    dir.run("", "STOP_AT=90")
    assert.is_nil(files.kind(dir / "out"))
  end)

  it("goes on with a warning if it cannot have a folder", function()
    local dir <close> = script(CASES.generate[1])
    support.write(dir / "out", "a file in the way")
    local result = dir.run("")
    assert.equal(2000, result.judged)
    assert.matches("warning: this script cannot be resumed", result.err)
  end)

  it("goes on from version 1 of its record", function()
    local dir <close> = script(CASES.generate[1])
    support.shell(("cp -R tests/fixtures/search-record-1 %s"):format(dir / "old"))
    local resumed = dir.run("--out old --resume --edited")
    assert.equal(0, resumed.status, resumed.err)
    assert.is_true(resumed.judged < 1600)
  end)
end)

describe("Ctrl-C in generate at the REPL", function()
  it("gives what has been found so far", function()
    local dir <close> = support.folder()
    support.write(dir / "head.lua", HEAD .. "return options")
    support.write(dir / "input", 'r = vagary.generate(dofile "head.lua")\nprint(#r, r.warning)\n')
    local line = "cd %s && STOP_AT=310 SIGNAL=INT %s < input"
    local result = support.shell(line:format(dir.path, support.command("repl")))
    assert.matches("20\tinterrupted after 300 evaluations", result.out)
  end)
end)
