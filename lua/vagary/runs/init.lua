local check = require "vagary.util.check"
local run_sets = require "vagary.runs.sets"
local seeds = require "vagary.util.seeds"

---@class vagary.RunsOptions
---@field seed? integer|vagary.rng run i gets its `split(i)`; the command's `--seed`, or 1
---@field jobs? integer the worker processes; the command's `--jobs`, or 1, which forks nothing
---@field name? string what progress, warnings and errors call a run; "run"
---@field warnings? boolean false drops the runs' warnings, for a script that expects them; true
local RULES = {
  seed = seeds.rule,
  jobs = { "integer", min = 1, max = 1024 },
  name = { "string", default = "run" },
  warnings = { "boolean", default = true },
}

--- Does n independent runs, spread over worker processes or MPI ranks, and returns their results in
--- order. The results are the same for any number of workers. Workers are forked, so the function
--- sees the script's variables, but only what it returns comes back: anything that
--- `vagary.store` can save. Under `vagary run`, each result is recorded for `--resume`.
---
--- The runs' warnings are given when the runs end, one for each kind, as in "in run 3 and 16
--- others: nothing is feasible". The command prints them, and other hosts get them through `warn`.
---@generic T
---@param n integer
---@param work fun(i: integer, rng: vagary.rng): T
---@param options? vagary.RunsOptions
---@return T[]
local function runs(n, work, options)
  n = check.value(n, "vagary.runs: n", { "integer", min = 0, max = 1 << 26 })
  check.value(work, "vagary.runs: work", "function")
  options = check.options(options, "vagary.runs", RULES)
  return run_sets({ { name = options.name, keys = {}, work = work } }, n, {
    caller = "vagary.runs",
    name = options.name,
    base = seeds.stream(options.seed),
    jobs = options.jobs,
    warnings = options.warnings,
  })
end

return runs
