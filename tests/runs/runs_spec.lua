local support = require "tests.support"
local system = require "vagary.core.system"
local vagary = require "vagary"

local function children()
  return support.read(("/proc/%d/task/%d/children"):format(system.pid(), system.pid()))
end

describe("vagary.runs", function()
  it("gives the same results, in order, for any number of workers", function()
    local offset = 10
    local function work(i, rng)
      return { i + offset, rng:uniform(), vagary.vector { i }, i % 2 == 0 }
    end
    local expected = {}
    for i = 1, 7 do
      expected[i] = work(i, vagary.rng(3):split(i))
    end
    for jobs = 1, 3 do
      assert.same(expected, vagary.runs(7, work, { seed = 3, jobs = jobs }))
    end
    assert.same({}, vagary.runs(0, work))
  end)

  it("forks only when asked", function()
    assert.same({ system.pid(), system.pid() }, vagary.runs(2, system.pid))
    local pids = vagary.runs(2, system.pid, { jobs = 2 })
    assert.is_true(pids[1] ~= pids[2] and pids[1] ~= system.pid())
  end)

  it("carries large results, nil, and runs inside runs", function()
    local results = vagary.runs(3, function(i)
      if i < 3 then
        return i == 1 and ("x"):rep(5e6) or vagary.runs(2, tostring)
      end
    end, { jobs = 2 })
    assert.same({ 5e6, { "1", "2" } }, { #results[1], results[2], results[3] })
  end)

  it("gives each run its own default seed, and brings individuals back", function()
    local best = vagary.runs(2, function()
      return vagary.search({ domain = vagary.hulls {}, population = 9 }):feasible()[1]
    end, { jobs = 2 })
    assert.are_not.equal(best[1]:draw():png(), best[2]:draw():png())
  end)

  for jobs = 1, 2 do
    it("reports an error with its run and traceback, with jobs = " .. jobs, function()
      local before = children()
      local function deep_inside()
        error("out of cheese")
      end
      support.fails(function()
        vagary.runs(4, function(i)
          if i == 2 then
            deep_inside()
          end
          while jobs > 1 do -- only being ended stops this worker
            system.clock()
          end
        end, { jobs = jobs })
      end, "run 2 failed", "out of cheese", "stack traceback", "deep_inside")
      assert.equal(before, children())
    end)
  end

  it("reports a worker that dies", function()
    for text, die in pairs {
      ["exit status 3"] = function()
        os.exit(3)
      end,
      ["signal 9"] = function()
        os.execute("kill -9 " .. system.pid())
      end,
    } do
      support.fails(function()
        vagary.runs(3, function(i)
          return i == 2 and die()
        end, { jobs = 2 })
      end, "the worker doing run 2 died", text)
    end
  end)

  it("says which part of a result cannot come back", function()
    support.fails(function()
      vagary.runs(1, function()
        return { inner = { print } }
      end)
    end, "the result.inner[1] is a function")
  end)
end)
