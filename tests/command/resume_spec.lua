local lfs = require "lfs"
local support = require "tests.support"

-- Each run notes that it ran and how many children it bred. Run STOP_AT sends the command SIGNAL.
local SCRIPT = [[
local vagary = require "vagary"
local experiment = vagary.experiment { parameters = {
  { "runs", 6, "", extends = true }, { "generations", 4, "", extends = "searches" },
  { "step", 0.1, "" }, { "data", nil, "", type = "path" },
} }
local p, pid = experiment.parameters, require("vagary.core.system").pid
local command = pid()
local function note(name, text)
  local file <close> = io.open(name, "a")
  file:write(text, "\n")
end
local rows = vagary.runs(p.runs, function(i, rng)
  if i == tonumber(os.getenv("STOP_AT")) then
    note("stopped", pid())
    io.popen(os.getenv("STOP_WITH"):gsub("PID", command) .. "", "w"):close()
    repeat until os.clock() > 60
  end
  local bred = 0
  local domain = {
    random = function(r) return { r:uniform() } end,
    mutate = function(x, r) bred = bred + 1; return { x[1] + r:normal(0, p.step) } end,
    features = function(x) return x end,
  }
  local search = vagary.search {
    seed = rng, population = 11, generations = p.generations, domain = domain,
  }
  local best = search:run():feasible()[1]
  note("log", bred)
  return { i, best.score, math.random() }
end)
experiment:results({ "run", "score", "lua" }, rows)
]]

-- The start of a script whose searches can be lengthened. `walk` gives a search's last genomes.
local WALKS = [[
local vagary = require "vagary"
local experiment = vagary.experiment { parameters = {
  { "runs", 2, "", extends = true }, { "generations", 4, "", extends = "searches" },
} }
local p = experiment.parameters
local function walk(seed, generations, initial)
  local domain = {
    random = function(r) return r:uniform() end,
    mutate = function(x, r) return x + r:normal(0, 0.1) end,
    features = function(x) return { x } end,
  }
  local search = vagary.search {
    domain = domain, seed = seed, population = 5, generations = generations, initial = initial,
  }
  local genomes = {}
  for i, one in ipairs(search:run():feasible()) do genomes[i] = one.genome end
  return genomes
end
local function results(rows) experiment:results({ "a", "b", "c", "d", "e" }, rows) end
]]

local function study(script)
  local dir = support.folder()
  support.write(dir / "study.lua", script or SCRIPT)
  -- Runs the script; `bred` in the result is the children of each run that was done.
  function dir.run(words, prefix)
    os.remove(dir / "log")
    local line = "cd %s && %s %s %s"
    local result =
      support.shell(line:format(dir.path, prefix or "", support.command("run", "study.lua"), words))
    result.bred = {}
    for count in (lfs.attributes(dir / "log") and support.read(dir / "log") or ""):gmatch("%d+") do
      result.bred[#result.bred + 1] = tonumber(count)
    end
    return result
  end
  function dir.assert_as_unbroken(words)
    assert.equal(0, dir.run("--jobs 1 --out whole " .. (words or "")).status)
    assert.equal(support.read(dir / "whole/results.csv"), support.read(dir / "o/results.csv"))
  end
  return dir
end

describe("--resume", function()
  for _, signal in ipairs { "INT", "TERM", "KILL" } do
    for jobs = 1, 2 do
      it(("redoes only unfinished work after SIG%s with %d jobs"):format(signal, jobs), function()
        local dir <close> = study()
        local stopped =
          dir.run("--out o --jobs " .. jobs, ("STOP_AT=5 STOP_WITH='kill -%s PID'"):format(signal))
        assert.is_true(stopped.status > 128)
        assert.equal(signal == "INT", stopped.err:find("--resume", 1, true) ~= nil)
        local gone = "for i in $(seq 100); do grep -qs 'State:.[RS]' /proc/%d/status || exit 0; "
          .. "sleep 0.05; done; exit 1"
        assert.equal(0, support.shell(gone:format(tonumber(support.read(dir / "stopped")))).status)
        local resumed = dir.run("--out o --resume --jobs " .. 3 - jobs)
        assert.is_true(#resumed.bred >= 1 and #resumed.bred <= jobs * 2)
        dir.assert_as_unbroken()
      end)
    end
  end

  it("adds runs, and takes searches on from where they ended", function()
    local dir <close> = study()
    dir.run("--out o runs=2")
    assert.same({}, dir.run("--out o runs=2 --resume").bred)
    assert.same({ 40 }, dir.run("--out o runs=3 --resume").bred)
    assert.same({ 30, 30, 30, 70 }, dir.run("--out o runs=4 generations=7 --resume --jobs 1").bred)
    dir.assert_as_unbroken("runs=4 generations=7")
  end)

  for name, ending in pairs {
    ["starts a search again if it begins where a lengthened one ends"] = [[
      results(vagary.runs(p.runs, function(i) return walk(i, 3, walk(i, p.generations)) end))
    ]],
    ["starts a search again if it has become shorter"] = [[
      results(vagary.runs(p.runs, function(i) return walk(i, 10 - p.generations) end))
    ]],
  } do
    it(name, function()
      local dir <close> = study(WALKS .. ending)
      assert.equal(0, dir.run("--out o").status)
      assert.equal(0, dir.run("--out o --resume generations=7").status)
      dir.assert_as_unbroken("generations=7")
    end)
  end

  it("keeps apart two sets of runs with the same name and seed", function()
    local dir <close> = study(WALKS .. [[
      local starts = vagary.runs(p.runs, function(i) return walk(i, 1) end, { seed = 1 })
      results(vagary.runs(p.runs, function(i) return walk(i, 2, starts[i]) end, { seed = 1 }))
    ]])
    assert.equal(0, dir.run("--out o").status)
    assert.equal(0, dir.run("--out o --resume runs=3").status)
    dir.assert_as_unbroken("runs=3")
  end)

  it("refuses by name a change that would make the results wrong", function()
    local dir <close> = study()
    support.write(dir / "data.txt", "one")
    dir.run("--out o data=data.txt")
    local function refusal(words)
      local result = dir.run("--out o --resume data=data.txt " .. words)
      assert.same({ 1, {} }, { result.status, result.bred })
      return result.err
    end
    assert.matches("step was 0.1 and is now 0.2", refusal("step=0.2"))
    assert.matches("generations was 4 and is now 3", refusal("generations=3"))
    assert.matches("seed was 1 and is now 2", refusal("--seed 2"))
    support.write(dir / "study.lua", SCRIPT .. "print 'more'")
    assert.matches("the script has changed", refusal(""))
    assert.equal(0, dir.run("--out o --resume data=data.txt --edited").status)
    support.write(dir / "data.txt", "two")
    assert.matches("data: what data.txt holds has changed", refusal(""))
  end)

  it("names a cut-off or damaged file, and uses what is good", function()
    local dir <close> = study()
    dir.run("--out o")
    local journal = dir / "o/checkpoint/journal.vagary"
    local bytes = support.read(journal)
    support.write(journal, bytes:sub(1, 200) .. "????" .. bytes:sub(205, -9))
    support.write(dir / "o/checkpoint/settings.vagary", "")
    assert.matches("other parameters", dir.run("--out o --resume step=0.3").err)
    support.write(journal, bytes:sub(1, 200) .. "????" .. bytes:sub(205, -9))
    local result = dir.run("--out o --resume")
    assert.matches(
      "settings.vagary: .*journal.vagary is cut off or damaged; keeping its 4",
      result.err
    )
    assert.equal(2, #result.bred)
    dir.assert_as_unbroken()
  end)

  it("stops clearly when there is no room, and spoils nothing", function()
    local dir <close> = study()
    local full = dir.run("--out o --jobs 1", "trap '' XFSZ; ulimit -f 24;")
    assert.matches("cannot write o/checkpoint/journal.vagary: File too large", full.err)
    assert.is_true(#dir.run("--out o --resume").bred < 6)
    dir.assert_as_unbroken()
  end)

  it("keeps a second command out of a folder that is in use", function()
    local dir <close> = study()
    local second = support.command("run", "study.lua", "--out", "o", "--resume")
    local stop = ("STOP_AT= %s 2>second; kill -KILL PID"):format(second)
    dir.run("--out o", "STOP_AT=2 STOP_WITH=" .. support.quote(stop))
    assert.matches("o is in use by another vagary command", support.read(dir / "second"))
  end)

  it("goes on from a folder in version 1 of the formats", function()
    local dir <close> = study()
    support.shell(("cp -r tests/fixtures/run-1 %s"):format(dir / "o"))
    assert.equal(6, require("vagary").open(dir / "o").parameters.runs)
    assert.same({ 10, 10, 10, 10, 10, 10 }, dir.run("--out o --resume --edited generations=5").bred)
  end)
end)
