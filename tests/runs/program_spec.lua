local child = require "vagary.runs.child"
local context = require "vagary.util.context"
local files = require "vagary.storage.files"
local support = require "tests.support"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function sh(script, options)
  return vagary.program(tables.merge({ "sh", "-c", script }, options))
end

-- Answers with its process number.
local PID = [[while read -r line; do echo "{\"objective\": $$}"; done]]
-- Answers with the candidate itself.
local ECHO = [[while read -r line; do printf '%s\n' "$line"; done]]

local function fails(judge, artifact, ...)
  return support.fails(function()
    judge(artifact)
  end, ...)
end

local function exists(pid)
  return files.kind("/proc/" .. pid) ~= nil
end

-- Waits for a process to die. An orphan may stay a zombie, as reaping it is not our job.
local function dies(pid)
  local deadline = system.clock() + 30
  repeat
    local file <close> = io.open("/proc/" .. pid .. "/stat")
    local status = file and file:read("a")
    if not status or status:find("%) Z") then
      return true
    end
  until system.clock() > deadline
  return false
end

local function warnings_into(list)
  return context.within {
    on_warning = function(text)
      list[#list + 1] = text
    end,
  }
end

local function run_lua(source)
  return support.shell(support.lua .. " -e " .. support.quote(source))
end

describe("a program in a search", function()
  local domain =
    { random = vagary.genes.integer(1, 99).random, mutate = vagary.genes.integer(1, 99).mutate }

  it("gives an info, in which a null is left out", function()
    local judge <close> =
      sh [[while read -r n; do echo "{\"info\": {\"n\": [$n], \"no\": null}}"; done]]
    local search =
      vagary.search { domain = domain, evaluate = judge, method = "ga", population = 3 }
    search:set {
      objective = function(_, info)
        return info.n[1]
      end,
    }
    for _, one in ipairs(search:step():individuals()) do
      assert.same({ { n = { one.genome } }, one.genome }, { one.info, one.objective })
    end
  end)

  it("takes and gives JSON arrays under `batch`", function()
    local judge <close> =
      sh [[while read -r line; do echo "$line" | sed 's/[0-9][0-9]*/{"objective": &}/g'; done]]
    for _, batch in ipairs { true, 2 } do
      local options =
        { domain = domain, evaluate = judge, batch = batch, method = "ga", population = 5 }
      for _, one in ipairs(vagary.search(options):step():individuals()) do
        assert.equal(one.genome, one.objective)
      end
    end
    local short <close> = sh [[while read -r line; do echo '[{}]'; done]]
    local search = vagary.search { domain = domain, evaluate = short, batch = true, population = 5 }
    fails(search.run, search, "expected 5 results, got 1")
  end)
end)

describe("a program", function()
  it("gives its answer as tell takes it, without the nulls", function()
    local line = '{"constraints":{"a":true,"b":0.5,"c":null},"features":[1,2.5],"objective":null,'
      .. '"violation":false}'
    local judge <close> = vagary.program { "sh", "-c", [[read x; printf '%s\r\n' "$0"]], line }
    local expected =
      { constraints = { a = true, b = 0.5 }, features = { 1, 2.5 }, violation = false }
    assert.same(expected, judge {})
  end)

  it("drives a search through ask and tell", function()
    local judge <close> = sh(ECHO)
    local domain = vagary.genes.record { features = vagary.genes.numbers(2, 0, 1) }
    local search = vagary.search { domain = domain, population = 10, seed = 1 }
    local candidates = search:ask()
    search:tell(tables.map(candidates, function(candidate)
      return judge(candidate.artifact)
    end))
    assert.equal(10, #search:feasible())
    for _, individual in ipairs(search:feasible()) do
      assert.equal(individual.genome.features, individual.features)
    end
  end)

  it("checks its options, and names a command that cannot be started", function()
    fails(vagary.program, "sh judge.sh", "the words of a command")
    fails(vagary.program, { "sh", 1 }, "word 2: expected a string")
    fails(vagary.program, { "s\0h" }, "zero byte")
    fails(vagary.program, { "sh", timout = 1 }, 'did you mean "timeout"')
    local missing = vagary.program { "no such judge", on_failure = "infeasible" }
    fails(missing, {}, "cannot start 'no such judge': No such file", "no shell")
    fails(vagary.program { "/" }, {}, "cannot start /: Permission denied")
    fails(sh(PID, { on_failure = "infeasible" }), { a = 0 / 0 }, "artifact.a: expected a finite")
  end)

  it("moves long lines while standard error floods", function()
    local judge <close> = sh [[head -c 3000000 /dev/zero >&2; exec cat]]
    local sent = { constraints = { [("x"):rep(10 << 20)] = 1 } }
    assert.is_true(next(judge(sent).constraints) == next(sent.constraints))
  end)
end)

describe("a program's life", function()
  it("lasts until it is closed, which ends its input and reaps it", function()
    local dir <close> = support.folder()
    local judge <close> = sh(PID .. "; echo bye > " .. dir / "end")
    local pid = judge({}).objective
    assert.equal(pid, judge({}).objective)
    judge:close()
    assert.equal("bye\n", support.read(dir / "end"))
    assert.is_false(exists(pid))
    local second = judge({}).objective
    assert.not_equal(pid, second)
    child.close_all()
    assert.is_false(exists(second))
  end)

  it("ends with garbage collection, and takes what it started along", function()
    local grandchild = sh [[sleep 600 & read x; echo "{\"objective\": $!}"; read x]]({}).objective
    collectgarbage()
    assert.is_true(dies(grandchild))
  end)

  it("ends when we are killed, with what it started", function()
    local result = run_lua [=[
      local script = [[sleep 600 & read x; echo "{\"features\": [$$, $!]}"; wait]]
      local judge = require "vagary".program { "sh", "-c", script }
      print(table.unpack(judge({}).features))
      io.stdout:flush()
      os.execute("kill -KILL $PPID")
    ]=]
    local program, grandchild = result.out:match("(%d+)\t(%d+)")
    assert.equal(137, result.status)
    assert.is_true(dies(program) and dies(grandchild))
  end)

  it("ends in order with the command", function()
    local dir <close> = support.folder()
    local source = ("JUDGE = require 'vagary'.program { 'sh', '-c', %q }; JUDGE {}"):format(
      PID .. "; echo bye > " .. dir / "end"
    )
    local result = support.vagary("run", support.write(dir / "a.lua", source), "--out", dir / "out")
    assert.equal(0, result.status, result.err)
    assert.equal("bye\n", support.read(dir / "end"))
  end)

  it("is each worker's own, and leaves the parent's alone", function()
    local judge <close> = sh(PID)
    local ours = judge({}).objective
    local theirs = vagary.runs(2, function()
      local pid = judge({}).objective
      child.close_all()
      return pid
    end, { jobs = 2 })
    assert.is_true(theirs[1] ~= ours and theirs[2] ~= ours and theirs[1] ~= theirs[2])
    assert.equal(ours, judge({}).objective)
  end)

  it("sees its input end while a worker that was forked later lives", function()
    local dir <close> = support.folder()
    local judge = sh(PID .. "; echo bye > " .. dir / "end")
    judge {}
    local worker <close> = require("vagary.core.worker").spawn(function(parent)
      parent:send("ready")
      parent:receive()
    end)
    worker:receive()
    judge:close()
    assert.equal("bye\n", support.read(dir / "end"))
  end)

  it("starts with no ignored signals and none of our files", function()
    local _ <close> = io.tmpfile()
    local script = "read x; grep SigIgn /proc/$$/status >&2; exec ls -m /proc/self/fd >&2"
    local messages = vagary.runs(2, function()
      return select(2, pcall(sh(script), {}))
    end, { jobs = 2 })
    local ignored = tonumber(messages[1]:match("SigIgn:%s+(%x+)"), 16)
    assert.equal(0, ignored & 0x7fffffff)
    assert.matches("0, 1, 2, 3$", messages[1]) -- The last is the folder that ls reads.
  end)

  it("is cut short by Ctrl-C, and leaves no answer for the next call", function()
    local result = run_lua [=[
      local script = [[read x; [ $x = 1 ] && kill -INT $PPID && read y; echo "{\"objective\": $x}"]]
      local judge = require "vagary".program { "sh", "-c", script, on_failure = "infeasible" }
      print(select(2, pcall(judge, 1)), judge(2).objective)
    ]=]
    assert.matches("interrupted!\t2\n", result.out, 1, true)
  end)
end)

describe("a program's failure", function()
  it("gives the ending, the candidate and the end of standard error", function()
    local judge = sh "read x; seq 5000 >&2; exit 3"
    local message = fails(judge, { a = 1 }, "sh -c", "exit status 3", 'candidate: {"a":1}')
    assert.matches("4999\n    5000$", message)
    assert.is_true(#message < 6000)
    fails(sh "kill -TERM $$", { ("x"):rep(1 << 20) }, "signal 15", "... (1048581 bytes)")
  end)

  it("is seen while a grandchild still holds the output", function()
    fails(sh "sleep 600 & exit 4", {}, "exit status 4")
  end)

  it("says what is wrong with an answer", function()
    for line, problem in pairs {
      ["hello"] = "not valid JSON",
      [""] = "not valid JSON",
      ['{"objective": NaN}'] = "not valid JSON",
      ["[]"] = "expected an object, got an array",
      ["null"] = "expected an object, got null",
      ["false"] = "expected an object, got false",
      ['{"feature": [1]}'] = 'did you mean "features"',
      ['{"objective": 1e999}'] = "objective: expected a finite number",
      ['{"features": [1, null]}'] = "features[2]: expected a finite number, got null",
      ['{"features": {}}'] = "features: expected an array",
      ['{"constraints": [1]}'] = "constraints: expected an object",
      ['{"constraints": {"a": -1}}'] = "constraints.a: expected true, false or",
      ['{"violation": "1"}'] = "violation: expected true, false or",
    } do
      local judge = vagary.program { "sh", "-c", [[read x; echo "$0"]], line }
      fails(judge, {}, "answered with something else", problem, line)
    end
  end)

  it("bounds the length of an answer", function()
    fails(sh "read x; cat /dev/zero", {}, "more than 64 MiB")
  end)

  it("never takes a line that came unasked for an answer", function()
    local twice = sh([[read x; printf '{}\n{}\n'; read x]], { on_failure = "infeasible" })
    fails(twice, {}, "more than one line")
    fails(sh "echo {}; exec sleep 600", {}, "Write one line on standard output")
  end)

  it("tells a hang from a lack of flushing, and warns of a slow first answer", function()
    local warnings, patience = {}, child.patience
    local _ <close> = warnings_into(warnings)
    finally(function()
      child.patience = patience
    end)
    child.patience = 0
    local message = fails(sh("sleep 600", { timeout = 0.05 }), {}, "timeout of 0.05 s")
    assert.is_nil(message:find("flush"))
    fails(sh("cat > /dev/null; echo {}", { timeout = 0.05 }), {}, "does not flush", "flush=True")

    warnings[1], warnings[2] = nil, nil
    local slow <close> = sh "while read x; do echo wait >&2; sleep 0.2; echo {}; done"
    assert.same({ {}, {} }, { slow {}, slow {} })
    assert.equal(1, #warnings)
    assert.matches("has given no answer", warnings[1])
  end)

  it("can count as infeasible, with one warning and a new start", function()
    local warnings = {}
    local _ <close> = warnings_into(warnings)
    local script = "while read x; do case $x in 1) exit 1;; 2) echo no;; *) echo {};; esac; done"
    local judge <close> = sh(script, { on_failure = "infeasible" })
    local failed = { constraints = { answered = 1e6 } }
    assert.same({ failed, {}, failed, {} }, { judge(1), judge(0), judge(2), judge(0) })
    assert.equal(1, #warnings)
    assert.matches("exit status 1", warnings[1])
  end)
end)
