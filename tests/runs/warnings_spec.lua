local Warnings = require "vagary.runs.warnings"
local context = require "vagary.util.context"
local progress = require "vagary.util.progress"
local support = require "tests.support"
local vagary = require "vagary"

-- The warnings that an action gives.
local function warnings_of(action, ...)
  local heard = {}
  local _ <close> = context.within {
    on_warning = function(text)
      heard[#heard + 1] = text
    end,
  }
  action(...)
  return heard
end

local NEVER = {
  never = function()
    return false
  end,
}

describe("a warning", function()
  local SCRIPT = [[
    local vagary, progress = require "vagary", require "vagary.util.progress"
    progress.warn("outside")
    vagary.runs(2, function() progress.warn("inside") end, { jobs = 2 })
  ]]
  local SAID = "warning: outside\nwarning: in run 1 and 1 other: inside\n"

  it("goes to standard error under the command and in a REPL without a terminal", function()
    local dir <close> = support.folder()
    local path = dir / "script.lua"
    support.write(path, SCRIPT)
    assert.equal(SAID, support.vagary("run", path, "--out", dir / "out").err)
    local entry = support.quote(("dofile(%q)"):format(path))
    local repl = support.shell(("echo %s | %s"):format(entry, support.command("repl")))
    assert.matches(SAID, repl.err, 1, true)
  end)

  it("goes to Lua's warn in another host", function()
    assert.equal("", support.shell(support.lua .. " -e " .. support.quote(SCRIPT)).err)
    local said = support.shell(support.lua .. " -W -e " .. support.quote(SCRIPT)).err
    assert.equal(SAID:gsub("warning", "Lua warning"), said)
  end)

  it("is dropped only while it is expected", function()
    local function work()
      progress.warn("inside")
    end
    local heard = warnings_of(function()
      do
        local _ <close> = progress.unwarned()
        progress.warn("expected")
        vagary.runs(2, work)
      end
      vagary.runs(2, work, { warnings = false })
      progress.warn("after")
    end)
    assert.same({ "after" }, heard)
  end)
end)

describe("the warnings of runs", function()
  for jobs = 1, 3, 2 do
    it("are folded by kind, with jobs = " .. jobs, function()
      local heard = warnings_of(vagary.runs, 400, function(i)
        if i == 7 then
          progress.warn("rare")
        end
        for _ = 1, i >= 3 and 2 or 0 do
          progress.warn(('%g of "%s: x" are odd; so %s'):format(5.5 - i, ("a"):rep(i), i % 2 == 0))
          progress.warn("also: " .. ("b"):rep(i))
        end
      end, { jobs = jobs, name = "trial" })
      assert.same({
        'in run 3 (trial) and 397 others: 2.5 of "aaa: x" are odd; so false',
        "in run 3 (trial) and 397 others: also: bbb",
        "in run 7 (trial): rare",
      }, heard)
    end)

    it("keep their kinds through runs inside runs, with jobs = " .. jobs, function()
      local heard = warnings_of(vagary.runs, 3, function(outer)
        vagary.runs(outer, function()
          progress.warn("hot")
          progress.warn("cold")
        end, { jobs = jobs })
      end, { jobs = jobs })
      local lead = "in run 1 and 2 others: in run 1: "
      assert.same({ lead .. "hot", lead .. "cold" }, heard)
    end)
  end

  it("are given when a later run fails", function()
    local function work(i)
      progress.warn("odd")
      assert(i < 3, "out of cheese")
    end
    local heard = warnings_of(support.fails, function()
      vagary.runs(5, work)
    end, "run 3 failed")
    assert.same({ "in run 1 and 2 others: odd" }, heard)
  end)

  it("are given by a worker whose run fails", function()
    local heard = warnings_of(support.fails, function()
      vagary.runs(2, function(i)
        if i == 2 then
          progress.warn("odd")
          error("out of cheese")
        end
      end, { jobs = 2 })
    end, "run 2 failed")
    assert.same({ "in run 2: odd" }, heard)
  end)

  it("are of 20 kinds at most, which are the same whichever run ends first", function()
    local function folded(first, last, step)
      local all = Warnings.new()
      for run = first, last, step do
        local one = Warnings.new()
        one:note(run, ("x"):rep(run % 30 + 1))
        all:merge(one:encode())
      end
      return warnings_of(all.report, all, tostring)
    end
    local heard = folded(1, 90, 1)
    assert.same(heard, folded(90, 1, -1))
    assert.same({ 21, "in 1 and 2 others: xx" }, { #heard, heard[1] })
    assert.matches("more kinds of warning", heard[21])
  end)

  it("say that a search found nothing feasible", function()
    local heard = warnings_of(vagary.runs, 2, function()
      vagary.search({ domain = vagary.sketches {}, constraints = NEVER, generations = 1 }):run()
    end)
    assert.equal(1, #heard)
    assert.matches("^in run 1 and 1 other: nothing is feasible", heard[1])
  end)

  it("are not added to DeLeNoX's own", function()
    local heard = warnings_of(function()
      local options = { domain = vagary.hulls { size = 9 }, search = { constraints = NEVER } }
      options.runs, options.keep, options.population, options.generations = 2, 2, 4, 1
      options.iterations, options.epochs, options.features = 1, 1, 2
      vagary.delenox(options):run()
    end)
    assert.equal(1, #heard)
    assert.matches("^in iteration 1, nothing is feasible", heard[1])
  end)
end)
