-- `--resume` gives a call its own recorded work, or none.
local support = require "tests.support"

-- Each search counts as long. `work` notes the calls that were really made.
local HEAD = [=[
local vagary = require "vagary"
local system, ticks = require "vagary.core.system", 0
function system.clock() return ticks end
local function env(name) return tonumber(os.getenv(name)) end
local function work(name)
  local file <close> = io.open("log", "a")
  file:write(name, " ")
  ticks = ticks + 0.1
end
local function largest(name, is_valid)
  local found = vagary.generate {
    domain = vagary.genes.integer(1, 40), count = 1, evaluations = 200,
    objective = function(n) return n end,
    constraints = { valid = function(n) work(name) return is_valid(n) end },
  }
  return found[1].artifact
end
]=]

-- Runs a script, and then resumes it in each of some environments. Each result has the words that
-- were printed, and how often `work` was called under each name.
local function tries(body, environments, between)
  local dir <close> = support.folder()
  support.write(dir / "script.lua", HEAD .. body)
  support.write(dir / "rule.lua", "return 10")
  local results = {}
  for i, environment in ipairs(environments) do
    support.write(dir / "log", "")
    local variables, flags = environment:match("^(.-)%s*(%-%-.*)$")
    local line = ("cd %s && %s %s %s %s"):format(
      dir.path,
      variables or environment,
      support.command("run", "script.lua", "--out", "o"),
      i > 1 and "--resume" or "",
      flags or ""
    )
    results[i] = support.shell(line)
    assert.equal(0, results[i].status, results[i].err)
    results[i].calls = {}
    for name in support.read(dir / "log"):gmatch("%S+") do
      results[i].calls[name] = (results[i].calls[name] or 0) + 1
    end
    if between then
      between(dir)
    end
  end
  return table.unpack(results)
end

-- Each gives an expression for a result that depends on `limit`, and the most calls of `work` that
-- a resumed script may make to check it.
local CALLS = {
  ["a search"] = { "largest(name, function(n) return n <= limit end)", 8 },
  ["vagary.runs"] = { "vagary.runs(2, function() work(name) return limit end)[2]", 0 },
  ["experiment:once"] = { "experiment:once('it', function() work(name) return limit end)", 0 },
}

for kind, case in pairs(CALLS) do
  local declaration = "local experiment = vagary.experiment {}\n"
  local function printed(result)
    return (result.out:gsub("Report.*", ""):gsub("%s+", " "))
  end

  describe(kind, function()
    it("is known when a loop comes in another order, or skips what it has done", function()
      local body = ([[
        for name in os.getenv("ORDER"):gmatch(".") do
          local limit = name:byte() - 90
          print(%s)
        end]]):format(case[1])
      local _, resumed = tries(declaration .. body, { "ORDER=abc", "ORDER=dca" })
      assert.equal("10 9 7 ", printed(resumed))
      assert.is_true((resumed.calls.a or 0) <= case[2] and (resumed.calls.c or 0) <= case[2])
      assert.is_true(resumed.calls.d > case[2])
    end)

    it("is done again, with a warning, when what its function holds has changed", function()
      local body = ('local name, limit = "a", env "LIMIT" print(%s)'):format(case[1])
      local _, other, back = tries(declaration .. body, { "LIMIT=5", "LIMIT=6", "LIMIT=5" })
      assert.same({ "6 ", "5 " }, { printed(other), printed(back) })
      assert.matches(
        "script.lua:%d+ may not be a call that was recorded.*limit was 5 and is now 6",
        other.err
      )
      assert.is_true((back.calls.a or 0) <= case[2])
    end)

    it(
      "is done again when a file that it loaded has changed, unless the user vouches for it",
      function()
        for _, loading in ipairs { 'require "rule"', 'dofile "rule.lua"' } do
          local body = ('local name = "a" print(%s)'):format(
            case[1]:gsub("limit", "(" .. loading .. ")")
          )
          local _, vouched, resumed = tries(
            declaration .. body,
            { "", "--edited", "" },
            function(dir)
              support.write(dir / "rule.lua", "return 10 -- edited")
            end
          )
          assert.is_true((vouched.calls.a or 0) <= case[2] and resumed.calls.a > case[2])
          assert.matches("rule.lua has changed", resumed.err)
        end
      end
    )
  end)
end

describe("a call that is resumed", function()
  it("is known though it counts its calls, keeps a memo, or holds the time", function()
    local body = [[
      local calls, memo, began, scratch = 0, {}, os.clock(), os.tmpname()
      os.remove(scratch)
      for round = 1, 2 do
        vagary.runs(3, function(i)
          work("a")
          calls, memo[round * 10 + i] = calls + 1, { began, scratch }
          return round
        end)
      end]]
    local _, resumed = tries(body, { "--jobs 1", "--jobs 2" })
    assert.same({}, resumed.calls)
  end)

  it("is told apart by a global, a large table, a domain's options and its line", function()
    for _, body in ipairs {
      'LIMIT = env "N" print(vagary.runs(1, function() return LIMIT end)[1])',
      [[local all = {} for i = 1, 500 do all[i] = i == 321 and env "N" or 0 end
        print(vagary.runs(1, function() return all[321] end)[1])]],
      [[local gene = vagary.genes.integer(env "N", env "N")
        print(vagary.runs(1, function(_, rng) return gene.random(rng) end)[1])]],
      [[local function read() return env "N" end
        if env "N" == 1 then print(vagary.runs(1, read)[1]) end
        if env "N" == 2 then print(vagary.runs(1, read)[1]) end]],
    } do
      assert.equal("2\n", select(2, tries(body, { "N=1", "N=2" })).out, body)
    end
  end)

  it("is told apart by its loop when the script has been edited", function()
    local body = [[for name in os.getenv("ORDER"):gmatch(".") do
      print(vagary.runs(1, function() return name end)[1])
    end]]
    assert.equal("b\na\n", select(2, tries(body, { "ORDER=ab", "ORDER=ba --edited" })).out)
  end)

  it("is a search whose judge still agrees with the recorded genomes", function()
    local _, resumed =
      tries('print(largest("a", function(n) return n <= env "N" end))', { "N=35", "N=3" })
    assert.equal("3\n", resumed.out)
    assert.matches("no longer judge a recorded genome as they did", resumed.err)
  end)

  it("may be a search whose judge never agrees with itself", function()
    local body = [[
      vagary.search {
        domain = vagary.genes.integer(1, 40), method = "ga", evaluations = 200,
        objective = function() work("a") return system.pid() + ticks end,
      }:run()]]
    assert.is_true(select(2, tries(body, { "", "" })).calls.a <= 16)
  end)

  it("is found in version 2 of the journal and of a search's record", function()
    local dir <close> = support.folder()
    support.shell(("cp -R tests/fixtures/resume-2/. %s"):format(dir.path))
    local resumed = support.shell(
      ("cd %s && %s"):format(
        dir.path,
        support.command("run", "script.lua", "--out", "o", "--resume", "--edited")
      )
    )
    assert.equal("1\t4\t5\n", resumed.out, resumed.err)
    assert.is_true(#support.read(dir / "log") <= 8)
  end)
end)
