-- What must hold with any build of OpenBLAS. `.ci/openblas` runs this with each of Debian's three.
local support = require "tests.support"

local HEAD = [[
local vagary = require "vagary"
local context = require "vagary.util.context"
context.jobs = tonumber(os.getenv("JOBS"))
require("vagary.core.cpu").use("portable") -- on which the products go to OpenBLAS
]]

-- These print every bit of what comes of each use of OpenBLAS.
local TRAINING = HEAD
  .. [[
local inputs, rng = {}, vagary.rng(1)
for i = 1, 256 do
  inputs[i] = {}
  for j = 1, 500 do inputs[i][j] = rng:uniform() end
end
local function train()
  local net = vagary.network { sizes = { 500, 450, 500 }, seed = 1 }
  return net:train(inputs, nil, { epochs = 2, batch = 128, seed = 1 })[2]
end
print(("%a"):format(train()))
]]
local REFINING = HEAD
  .. [[
local refined = vagary.terrain.refine(vagary.terrain.templates.L1, { count = 6, seed = 1 })
for _, candidate in ipairs(refined.candidates) do
  print(("%a"):format(candidate:finish(9, 9):get(5, 5)))
end
]]
local WORK = TRAINING
  .. REFINING
  .. [[
local search = vagary.search {
  domain = vagary.genes.numbers(150, { start = 0, step = 0.5 }), method = "cma_mae", seed = 1,
  features = function(x) return { x[1], x[2] } end, objective = function(x) return -x[3] ^ 2 end,
  cells = { 5, 5 }, bounds = { { -2, 2 }, { -2, 2 } }, generations = 4,
}
print(("%a"):format(search:run():individuals()[1].genome[150]))

print(("%a"):format(vagary.runs(2, train)[2])) -- in a forked worker, after all that
]]

-- Passes for the build that $BUILD_KIND numbers, and says so if two threads call it at once.
local WATCHER = [[
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static atomic_int inside;
void cblas_sgemm(void) {
  if (++inside > 1) puts("at once");
  usleep(5000);
  inside--;
}
int openblas_get_parallel(void) { return atoi(getenv("BUILD_KIND")); }
]]

-- Notes the product that makes OpenBLAS take a buffer, and ends the process at its first thread.
local TRACER = [[
int puts(const char *);
void exit(int);
void cblas_dsyrk(void) { puts("buffer"); }
int pthread_create(void) {
  puts("thread");
  exit(0);
}
]]

-- Runs a script with some words for `env`, and stops it if it spins or waits.
local function run(code, prefix, program)
  local dir <close> = support.folder()
  local script = support.write(dir / "a.lua", code)
  local command = program and program .. " " .. script or support.command("run", script)
  return support.shell(("ulimit -t 30 && timeout 120 env %s %s"):format(prefix, command))
end

local function output(...)
  local result = run(...)
  assert.equal(0, result.status, result.err)
  return result.out
end

describe("OpenBLAS", function()
  it("gives the same bytes whatever its own threads and ours, in any host", function()
    local expected = output(WORK, "JOBS=1 OMP_NUM_THREADS=1")
    assert.equal(9, select(2, expected:gsub("0x", "")), expected)
    assert.equal(expected, output(WORK, "JOBS=4 OMP_NUM_THREADS=4"))
    local threaded = "JOBS=4 OMP_NUM_THREADS=4 OPENBLAS_NUM_THREADS=4"
    assert.equal(expected, output(WORK, threaded, support.lua))
  end)

  it("is called by one thread at a time if it is the serial build, and only then", function()
    local dir <close> = support.folder()
    local watched = support.preload(dir, WATCHER)
    assert.not_matches("at once", output(TRAINING, watched .. "JOBS=4 BUILD_KIND=0"))
    assert.matches("at once", output(TRAINING, watched .. "JOBS=4 BUILD_KIND=1"))
  end)

  it("leaves the variables for threads as they were, for the programs of a script", function()
    local code = [[os.execute("env | grep -E 'OMP_|OPENBLAS_NUM' | sort")]]
    assert.equal("", output(code, "-u OMP_NUM_THREADS -u OMP_PROC_BIND -u OPENBLAS_NUM_THREADS"))
    local all = "OMP_NUM_THREADS=7\nOMP_PROC_BIND=close\nOPENBLAS_NUM_THREADS=6\n"
    assert.equal(all, output(code, (all:gsub("\n", " "))))
  end)

  it("does not let OpenMP bind the command to one core", function()
    local code = [[print(require("vagary.core.system").cores())]]
    assert.equal(output(code, ""), output(code, "OMP_PROC_BIND=true OMP_PLACES=cores"))
  end)

  it("gets its first buffer before any thread starts that could take the room", function()
    local dir <close> = support.folder()
    local traced = support.preload(dir, TRACER) .. "JOBS=4"
    assert.matches("^buffer\nthread\n", output(TRAINING, traced))
    assert.matches("^buffer\nthread\n", output(REFINING, traced))
  end)

  it("never hangs under a limit on memory: there is a result, or a message", function()
    local code = [[
      local terrain = require("vagary").terrain
      require("vagary.util.context").jobs = 4
      print(terrain.refine(terrain.parse("010\n111\n010\n"), { count = 4, generations = 1 }))
    ]]
    local function under(kilobytes)
      return run(
        code,
        ([[OMP_NUM_THREADS=8 sh -c 'ulimit -v %d && exec "$@"' sh]]):format(kilobytes)
      )
    end
    local tight, between, ample = under(130000), under(290000), under(450000)
    assert.equal(1, tight.status, tight.err)
    assert.matches("^vagary: [^\n]*not enough memory", tight.err)
    assert.matches("4 terrain candidates", ample.out)
    assert.is_true(between.out == ample.out or between.err:find("not enough memory") ~= nil)
  end)
end)
