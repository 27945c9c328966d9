local Study = require "vagary.studies.study.results"
local check = require "vagary.util.check"
local combinations = require "vagary.studies.study.combinations"
local errors = require "vagary.util.errors"
local progress = require "vagary.util.progress"
local run_sets = require "vagary.runs.sets"
local search = require "vagary.search"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
local trial = require "vagary.studies.study.trial"

---@class vagary.StudyOptions
---@field search? table the options that every run has
---@field vary? table<string, table> for any option of a search, a list of values or a table of
--- named ones. Every combination is run.
---@field runs? integer of each combination, each with a seed of its own; 10
---@field measures? table<string, fun(search: vagary.Search): number?> true counts as 1, and nil as
--- no value. Unless given, they are the history's `feasible`, `best`, `coverage` and `qd_score`.
---@field points? integer how often in a run the measures are taken, for its curves; 20. With 1 they
--- are taken only at the end.
---@field run? fun(options: table, run: integer): table does a run in place of a search, such as a
--- call of `vagary.generate`. It gets a combination's options and `seed`, and gives a row, whose
--- numbers are the measures.
---@field seed? integer|vagary.rng the command's `--seed`, or 1
---@field jobs? integer as for `vagary.runs`

local RULES = {
  search = { "table" },
  vary = { "table", named = { "table" } },
  runs = { "integer", default = 10, min = 1, max = 1 << 20 },
  measures = { "table", named = { "function" } },
  points = { "integer", default = 20, min = 1, max = 10000 },
  run = { "function" },
  seed = seeds.rule,
  jobs = { "integer", min = 1, max = 1024 },
}

local SEED = tables.merge(seeds.rule, { optional = true })

-- The fields that a run's row has of its own, and those that a test's row has.
local TAKEN = { run = true, curve = true, picture = true, sample = true }
local TAKEN_BY_TESTS = { option = true, against = true, a12 = true, p = true, p_holm = true }

--- Raises an error if two things would have one field of a row.
---@param options vagary.StudyOptions
---@param vary table<string, table>
local function check_names(options, vary)
  if options.run and options.measures then
    errors.raise("vagary.study: give `measures` or `run`, not both; the row of `run` has its own")
  end
  for _, name in ipairs(tables.keys(vary)) do
    if TAKEN[name] or TAKEN_BY_TESTS[name] then
      errors.raise("vagary.study: vary.%s: that name is taken; choose another", name)
    end
  end
  for _, name in ipairs(tables.keys(options.measures or {})) do
    if TAKEN[name] or vary[name] or name == "evaluations" then
      errors.raise("vagary.study: measures.%s: that name is taken; choose another", name)
    end
  end
end

--- The runs of one combination. They hold nothing of the others, and their streams go by its labels.
--- So their results stay the same, and stay recorded, when values or runs are added.
---@param combination vagary.study.Combination
---@param varied string[]
---@param shared table its options
---@param plan { run: function?, measures: table<string, function>?, points: integer }
---@return vagary.runs.Set
local function set_of(combination, varied, shared, plan)
  local function work(run, rng)
    local options = tables.merge(shared, { seed = rng })
    if plan.run then
      return check.value(plan.run(options, run), "vagary.study: the result of run", "table")
    end
    return trial.search(options, plan, run)
  end
  if not plan.run then
    local _ <close> = progress.unwarned()
    search.new(shared) -- so that a wrong option is found before any work is done
  end
  -- All that is plain goes into its name, so that even an edited script never gets stale results.
  local plain = tables.filter(tables.keys(shared), function(option)
    return option ~= "jobs" and not check.problem(shared[option], { "string|number|boolean" })
  end)
  local title = combinations.title(combination, varied)
  local measures = table.concat(tables.keys(plan.measures or {}), ", ")
  return {
    name = ("study %s; %s; %s; %d"):format(title, combinations.title(shared, plain), measures, plan.points),
    title = varied[1] and title,
    keys = tables.map(tables.at(combination, varied), combinations.text),
    work = work,
  }
end

--- The names of the numbers in some rows, besides their labels and `run`.
---@param rows table[]
---@param vary table<string, table>
---@return string[]
local function measures_in(rows, vary)
  local found = {}
  for _, row in ipairs(rows) do
    for name, value in pairs(row) do
      if
        type(name) == "string"
        and type(value) == "number"
        and not TAKEN[name]
        and not vary[name]
      then
        found[name] = true
      end
    end
  end
  return tables.keys(found)
end

--- An experiment in one call: runs a search several times for each combination of some options, and
--- measures it. It has the workers and the MPI of `vagary.runs`. Adding a value or more runs
--- changes no earlier result, and under `--resume` does only the new work.
---@param options vagary.StudyOptions
---@return vagary.Study
local function study(options)
  options = check.options(options, "vagary.study", RULES)
  local vary, given = options.vary or {}, options.search or {}
  check_names(options, vary)
  local varied, all, values = combinations.varied(vary), combinations.of(vary)
  local plan = { run = options.run, measures = options.measures, points = options.points }
  local base = seeds.stream(check.value(options.seed or given.seed, "vagary.study: seed", SEED))
  local sets = tables.map(all, function(combination, i)
    local shared = tables.merge(given, values[i])
    shared.seed = nil
    return set_of(combination, varied, shared, plan)
  end)
  local rows = run_sets(sets, options.runs, { caller = "vagary.study", name = "run", base = base, jobs = options.jobs, warnings = true })

  for place, row in ipairs(rows) do
    local combination = all[(place - 1) % #all + 1]
    table.insert(combination, row)
    row.run = #combination
    for _, name in ipairs(varied) do
      row[name] = combination[name]
    end
  end
  local measures = options.measures and tables.keys(options.measures) or measures_in(rows, vary)
  return setmetatable({
    rows = rows,
    columns = tables.join { varied, { "run" }, measures },
    combinations = all,
    varied = varied,
    measures = measures,
  }, Study)
end

return study
