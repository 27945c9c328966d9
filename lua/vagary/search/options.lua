-- The options of a search: their rules, their defaults, and which of them a checkpoint can hold.
local check = require "vagary.util.check"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local given_genomes = require "vagary.search.given_genomes"
local individual = require "vagary.search.individual"
local items = require "vagary.distance.items"
local methods = require "vagary.search.methods"
local objectives = require "vagary.search.objectives"
local pairwise = require "vagary.distance.pairwise"
local progress = require "vagary.util.progress"
local quota = require "vagary.distance.quota"
local seeds = require "vagary.util.seeds"
local selection = require "vagary.search.methods.selection"
local space = require "vagary.distance.space"
local tables = require "vagary.util.tables"

local options = {}

--- What one of our own domains may tell the engine, so that it can work on a whole batch.
---@class vagary.search.Shortcuts
---@field trusted? table<function, true> its functions that never edit their arguments
---@field breed? function makes many children in one call, while its operators are the trusted ones
---@field accept? fun(genome: any): any, string? checks a genome of the user's
---@field space? userdata that of `genes.numbers`
---@field promises? table<string, function> constraints that hold whatever a search adds, for as
--- long as the domain has one of that name

--- A kind of content. Its functions are called without `self`.
---@class vagary.Domain
---@field random fun(rng: vagary.rng): any a new genome
---@field mutate fun(genome: any, rng: vagary.rng): any a changed copy
---@field crossover? fun(a: any, b: any, rng: vagary.rng): any a child of two genomes
---@field repair? fun(genome: any, rng: vagary.rng): any applied to every new genome
---@field express? fun(genome: any): any the artifact; the genome itself when absent
---@field constraints? table<string, function> each gives an artifact's violation: 0 or `true` is
--- satisfied, a positive number or `false` (which counts as 1) is not
---@field features? fun(artifact: any, info?: any): number[] numbers that describe an artifact
---@field distance? vagary.Distance over the features, or a function of two artifacts
---@field objective? fun(artifact: any, info?: any): number a number to maximise, of any sign
---@field draw? fun(artifact: any, options?: table): vagary.image a picture of an artifact
---@field metrics? table<string, fun(artifact: any): number> named measures, for `vagary.combine`
---@field input? fun(artifact: any): number[] numbers from 0 to 1, for DeLeNoX to learn from
---@field draw_input? fun(numbers: number[]): vagary.image a picture of such numbers
---@field sturdy? table<string, function> further constraints, for DeLeNoX's preset of that name
---@field boost? boolean true makes the `boost` option default to true
---@field _batch? vagary.search.Shortcuts
local DOMAIN = {
  random = { "function", required = true },
  mutate = { "function", required = true },
  crossover = { "function" },
  repair = { "function" },
  express = { "function" },
  constraints = { "table" },
  features = { "function" },
  distance = pairwise.rule,
  objective = { "function" },
  draw = { "function" },
}

local MAX_POPULATION = 1 << 22

-- Where `run` stops if it is given no budget at all.
local GENERATIONS = 100

local POPULATION, NEIGHBOURS = 100, 20

---@class vagary.SearchOptions
---@field domain vagary.Domain the content to search
---@field method? string|vagary.Method "fins", "fi2ns", "fi2pop", "ns", "mcns", "ga", "map_elites",
--- "cma_mae", "dominated_novelty", "local_competition", "spread", "nsga2", the baseline "random",
--- or one of your own; "fins", or "nsga2" if there are `objectives`
---@field population? integer feasible and infeasible together, or for "map_elites", "cma_mae" and
--- "spread" the offspring of a generation; 100, or up to 540 for "cma_mae"
---@field generations? integer where `run` stops; 100, or no limit if another budget is given
---@field evaluations? integer a budget: no more genomes than this are ever judged, besides those
--- of a starting `archive`
---@field seconds? number a budget: each `run` stops after this long, so a seed no longer fixes the
--- result
---@field count? integer for "spread": how many to keep apart, up to 4,096; `population`
---@field apart? number for "spread" and `pick`: no two are nearer than this
---@field quota? vagary.Quota for "spread" and `pick`: how many must come from each group
---@field like? any[] favourites, as individuals or genomes. The search starts from them, and only
--- their relatives are feasible.
---@field unlike? any[] individuals or genomes to keep away from, which need not be valid
---@field closeness? number from 0 to 1: how near to a favourite a relative is. At 0 it may be as
--- far as two random ones are from each other. 0.65, which gives way if too few are found.
---@field within? number in place of `closeness`, the greatest distance from a favourite
---@field seed? integer|vagary.rng the command's `--seed`, or 1
---@field constraints? table<string, function> in place of the domain's; those of
--- `vagary.tiles` always hold, and these are added to them
---@field features? fun(artifact: any, info?: any): number[] in place of the domain's
---@field distance? vagary.Distance in place of the domain's
---@field objective? false|fun(artifact: any, info?: any): number in place of the domain's; false
--- for none
---@field objectives? (function|"novelty"|"objective")[] several things to maximise, for "nsga2" and
--- `search:front`. They are not cached or shared among workers, so leave costly work to `evaluate`,
--- and read its `info`. For "nsga2" they are `{ "objective", "novelty" }` unless given.
---@field evaluate? vagary.program|fun(artifact: any): vagary.Result one costly call that judges an
--- artifact. What it leaves out comes from the other functions.
---@field batch? boolean|integer true: `evaluate` takes an array of a generation's artifacts, and
--- returns an array of results. A number is the most in one call, so that `jobs` can share them.
---@field jobs? integer|true the workers that judge, or true for the command's `--jobs`; 1. Results
--- are the same for any number.
---@field cache? boolean|number true never judges an equal genome twice, as far as 64 MB of verdicts
--- go; a number is that bound in MB
---@field k? integer the neighbours that count towards novelty; 20, or 3 for "dominated_novelty"
---@field l? integer the individuals archived each generation; 5
---@field archive_limit? integer past this size the archive forgets its oldest; no limit, or 10,000
--- for "random"
---@field archive? any[] genomes that the archive starts with; "spread" keeps away from them
---@field boost? boolean whether the feasible breed at least half of the offspring; false, unless
--- the domain sets it
---@field selection? string|function "roulette", "roulette_above_least", "tournament", "uniform",
--- or a `function(individuals, rng)` that returns one of them; the method's own unless given
---@field tournament_size? integer the individuals in a tournament; 2
---@field elites? integer the best of each population that live on unchanged; 1
---@field crossover? number|boolean the share of offspring with two parents; 0.5 if the domain has
--- a crossover. The others are mutated. For "cma_mae" it is 0, and the others come from emitters.
---@field mutation? number the chance of mutation after crossover; 0.01
---@field initial? any[]|fun(rng: vagary.rng): any the first genomes or individuals, topped up with
--- random ones; or a function to use in place of `random`
---@field on_generation? fun(search: vagary.Search): boolean? called after every generation, and for
--- the first population; returning true stops `run`
---@field measures? table<string, fun(search: vagary.Search): any> more fields for each history row
---@field cells? integer|integer[] for "map_elites" and "cma_mae": see `vagary.feature_map`
---@field bounds? number[][] likewise
---@field qd_offset? number likewise. For "cma_mae" it is also where the thresholds start.
---@field learning_rate? number for "cma_mae": how fast a cell's threshold rises; 0.01. At 1 the
--- method is CMA-ME.
---@field separable? boolean for "cma_mae": learn a scale for each number, and no correlations. It
--- is far cheaper, and the default above 300 numbers.
local RULES = {
  domain = { "table", required = true },
  method = { "string|table", default = "fins", choices = methods.names },
  population = { "integer", min = 1, max = MAX_POPULATION },
  generations = { "integer", min = 0 },
  evaluations = { "integer", min = 1 },
  seconds = { "number", min = 0 },
  count = { "integer", min = 1, max = dispersion.MOST_SWAPPED },
  apart = { "number", min = 0 },
  quota = { "table" },
  like = { "any" },
  unlike = { "table" },
  closeness = { "number", min = 0, max = 1 },
  within = { "number", min = 0 },
  seed = seeds.rule,
  constraints = DOMAIN.constraints,
  features = DOMAIN.features,
  distance = DOMAIN.distance,
  objective = DOMAIN.objective,
  objectives = objectives.rule,
  evaluate = { "function|vagary.program" },
  batch = { "integer|boolean", min = 1 },
  jobs = { "integer|boolean", min = 1, max = 1024 },
  cache = { "number|boolean", min = 0.01, max = 1e6 },
  k = { "integer", min = 1, max = (1 << 31) - 1 },
  l = { "integer", default = 5, min = 0 },
  archive_limit = { "integer", min = 0 },
  archive = { "table" },
  boost = { "boolean" },
  selection = { "string|function", choices = selection.names },
  tournament_size = { "integer", default = 2, min = 1, max = MAX_POPULATION },
  elites = { "integer", default = 1, min = 0 },
  crossover = { "number|boolean", min = 0, max = 1 },
  mutation = { "number", default = 0.01, min = 0, max = 1 },
  initial = { "table|function" },
  on_generation = { "function" },
  measures = { "table" },
  cells = { "integer|table" },
  bounds = { "table" },
  qd_offset = { "number" },
  learning_rate = { "number", min = 0, max = 1 },
  separable = { "boolean" },
  _by_looks = { "boolean" }, -- from `options.suits_looks`
}

--- The options of a search, with the defaults and the domain's functions filled in.
---@class vagary.search.Settings: vagary.SearchOptions
---@field _by_looks? boolean whether looks take the place of the domain's distance
---@field given table the options as the user gave them
---@field population integer
---@field count integer
---@field crossover number
---@field algorithm vagary.search.Algorithm the method
---@field rules { name: string, test: function, is_promise: boolean? }[] the constraints, by name
---@field where string the function that was called, for errors
---@field is_quiet? boolean whether the caller of `run` gives the search's warning itself
---@field groups? vagary.search.Groups the quota
---@field is_done? fun(state: vagary.search.State): boolean whether a run has all that it is for
---@field first_batch? integer for "spread": the size of the first generation, which then doubles
---@field origin table the `seed`, `initial` and `archive` that it began with, or their `checksums`
---@field class? table that of its individuals, once there are any
---@field workers? vagary.search.Workers while there are any
---@field verdicts? vagary.search.Cache under `cache`
---@field yardsticks? vagary.search.Yardstick[] of likeness to the favourites, once they are needed

--- The sorted names in a table of functions, such as the constraints. It is an error if the table
--- holds anything else.
---@param functions table
---@param name string
---@return string[]
local function function_names(functions, name)
  local names = tables.keys(functions)
  for _, key in ipairs(names) do
    if type(key) ~= "string" then
      errors.raise("%s: expected names as keys, got the key %s", name, errors.describe(key))
    end
    check.value(functions[key], name .. "." .. key, "function")
  end
  return names
end

--- A domain may have fields of its own. But a field that is one letter away from one of ours, which
--- the domain lacks, is taken for a slip. Short names pass, since "drawn" may well be meant.
---@param domain table
---@param where string
local function check_spelling(domain, where)
  for _, key in ipairs(tables.keys(domain)) do
    local meant = not DOMAIN[key] and check.misspelt(key, tables.keys(DOMAIN))
    if meant and domain[meant] == nil and #meant > 6 then
      errors.raise('%s: domain has the field "%s" (did you mean "%s"?)', where, key, meant)
    end
  end
end

--- Raises an error unless a table is a domain.
---@param domain table
---@param where string
local function check_domain(domain, where)
  local is_callable = (getmetatable(domain) or {}).__call ~= nil
  if is_callable and domain.random == nil then
    errors.raise("%s: domain: got a maker of domains; call it, as in vagary.ships {}", where)
  end
  for _, key in ipairs(tables.keys(DOMAIN)) do
    if domain[key] ~= nil or DOMAIN[key].required then
      check.value(domain[key], ("%s: domain.%s"):format(where, key), DOMAIN[key])
    end
  end
  check_spelling(domain, where)
end

--- The share of offspring that have two parents, from the `crossover` option.
---@param given? number|boolean
---@param domain vagary.Domain
---@param where string
---@return number
local function crossover_share(given, domain, where)
  local share = given
  if given == nil then
    share = domain.crossover and 0.5 or 0
  elseif type(given) == "boolean" then
    share = given and 1 or 0
  end
  if share > 0 and not domain.crossover then
    errors.raise("%s: crossover: the domain has no crossover function", where)
  end
  return share --[[@as number]]
end

--- Checks the options that say what results must be like, and takes the genomes of the favourites.
---@param settings vagary.search.Settings
---@param where string
local function settle_likeness(settings, where)
  if settings.like == nil then
    local needless = settings.closeness and "closeness" or settings.within and "within"
    if needless then
      errors.raise("%s: %s: there is nothing to be close to; give `like` too", where, needless)
    end
    return
  elseif settings.closeness and settings.within then
    errors.raise("%s: give closeness or within, not both", where)
  elseif settings.constraints.like then
    errors.raise('%s: like: this adds a constraint "like", so rename the one that you have', where)
  end
  settings.like = given_genomes.favourites(settings.like, settings.domain, where .. ": like")
  settings.given.like = settings.like
end

--- The constraints of a search, in the order in which they are asked. One of the user's does not
--- take the place of a domain's promise of the same name: the greater violation counts.
---@param settings vagary.search.Settings
---@return table[]
local function rules_of(settings)
  local domain, rules = settings.domain, {}
  local promises = domain._batch and domain._batch.promises or {}
  for _, name in ipairs(function_names(settings.constraints, settings.where .. ": constraints")) do
    local test = settings.constraints[name]
    local promise = domain.constraints and domain.constraints[name] and promises[name]
    rules[#rules + 1] = test ~= promise and { name = name, test = test } or nil
    rules[#rules + 1] = promise and { name = name, test = promise, is_promise = true } or nil
  end
  return rules
end

--- Checks the options that say how candidates are judged.
---@param settings vagary.search.Settings
local function settle_judging(settings)
  settings.jobs, settings.cache = settings.jobs or nil, settings.cache or nil
  settings.batch = settings.batch or nil
  if settings.batch and not settings.evaluate then
    errors.raise("%s: batch: there is no `evaluate` to give batches to", settings.where)
  elseif settings.batch == true and settings.jobs and settings.jobs ~= 1 then
    progress.warn("with batch = true a generation is one call, which `jobs` cannot share; give \z
      `batch` the number of artifacts for each call")
  elseif settings.batch and type(settings.evaluate) == "table" then
    settings.evaluate = settings.evaluate:_for_batches()
  end
end

--- Whether `generate` and `explore` spread by looks. A built-in domain that is better for it has
--- `_before_looks`: the features and the distance that it came with.
---@param given table options that have not been checked
---@return boolean
function options.suits_looks(given)
  local domain = given.domain
  if type(domain) ~= "table" or given.features or given.distance or given.evaluate then
    return false
  elseif not domain.features and not domain.distance then
    return domain.draw ~= nil
  end
  local own = domain._before_looks or {}
  local is_as_made = own.features == domain.features and own.distance == domain.distance
  return is_as_made and not given.apart and not given.within
end

--- A search's distance: a name if it is over the features, and otherwise a function.
---@param settings vagary.search.Settings with its features filled in
---@return vagary.Distance
local function distance_of(settings)
  local by_default = settings._by_looks and not settings.given.features and "looks"
  local distance = settings.distance or by_default or settings.domain.distance or "euclidean"
  local name = items.names[distance] or distance
  if name == "looks" then
    return space.by_looks(settings.domain.draw)
  end
  return (settings.features or settings.evaluate) and name or distance
end

--- Checks the options and fills in everything that a search needs.
---@param given vagary.SearchOptions
---@param where string the function that was called, for errors
---@return vagary.search.Settings
function options.settle(given, where)
  local has_no_objective = type(given) == "table" and given.objective == false
  local rules = has_no_objective and tables.merge(RULES, { objective = { "boolean" } }) or RULES
  local settings = check.options(given, where, rules)
  settings.given, settings.where = tables.merge(given), where

  local domain = settings.domain
  check_domain(domain, where)
  -- A domain of tiles promises its constraints, and its distance suits only its own features.
  local has_promises = domain._batch and domain._batch.promises
  if has_promises and settings.constraints then
    settings.constraints = tables.merge(domain.constraints, settings.constraints)
  end
  if has_promises and settings.features and settings.features ~= domain.features then
    settings.distance = settings.distance or domain.distance == "hamming" and "euclidean" or nil
  end
  settings.constraints = settings.constraints or domain.constraints or {}
  settings.features = settings.features or domain.features
  settings.objective = not has_no_objective and (settings.objective or domain.objective) or nil
  settings.distance = distance_of(settings)
  if settings.boost == nil then
    settings.boost = domain.boost == true
  end
  settle_judging(settings)
  settings.rules = rules_of(settings)
  function_names(settings.measures or {}, where .. ": measures")

  if settings.objectives and given.method == nil then
    settings.method = "nsga2"
  end
  settings.algorithm = methods.new(settings)
  if settings.objectives then
    objectives.check(settings)
  end
  local defaults = settings.algorithm.defaults
  settings.k = settings.k or defaults.k or NEIGHBOURS
  settings.selection = settings.selection or defaults.selection
  -- A method's population is kept as if it had been given, so that a later budget cannot change it.
  settings.given.population = settings.population or defaults.population
  settings.population = settings.given.population or POPULATION
  if settings.crossover == nil then
    settings.crossover = defaults.crossover
  end
  settings.crossover = crossover_share(settings.crossover, domain, where)

  if not settings.generations then
    local has_budget = settings.evaluations or settings.seconds
    settings.generations = has_budget and math.maxinteger or GENERATIONS
  end
  settings.count = settings.count or math.min(settings.population, dispersion.MOST_SWAPPED)
  settings.groups = settings.quota
    and quota.settle(settings.quota, settings.count, where, individual.apply)

  settle_likeness(settings, where)
  if settings.unlike and #settings.unlike == 0 and next(settings.unlike) ~= nil then
    errors.expected(where .. ": unlike", "an array, even if there is only one", settings.unlike)
  end
  settings.archive = settings.archive
    and given_genomes.accept(settings.archive, domain, where .. ": archive")
  if type(settings.initial) == "table" then
    if #settings.initial > settings.population then
      local problem = "%s: initial: expected at most %d genomes (the population), got %d"
      errors.raise(problem, where, settings.population, #settings.initial)
    end
    settings.initial = given_genomes.accept(settings.initial, domain, where .. ": initial")
  end
  return settings
end

--- Whether an option is a function or a program, or a table with a function among its fields.
---@param value any
---@return boolean
function options.holds_function(value)
  if not check.problem(value, RULES.evaluate) then
    return true
  elseif type(value) ~= "table" then
    return false
  end
  for _, item in pairs(value) do
    if type(item) == "function" then
      return true
    end
  end
  return type(value.ask) == "function" -- a method may inherit its functions
end

--- The options that decide how a search starts, and so cannot be changed.
options.fixed = { "archive", "domain", "initial", "seed" }

-- A checkpoint leaves those out, and `jobs`, which belongs to the machine.
local NOT_STORED = { archive = true, domain = true, initial = true, seed = true, jobs = true }

--- Divides the options that the user gave into those that a checkpoint can hold, and the names of
--- those that it cannot because they hold functions.
---@param settings vagary.search.Settings
---@return table plain
---@return string[] functions
function options.storable(settings)
  local plain, functions = {}, {}
  for _, key in ipairs(tables.keys(settings.given)) do
    if not NOT_STORED[key] then
      local value = settings.given[key]
      if key ~= "like" and key ~= "unlike" and options.holds_function(value) then
        table.insert(functions, key)
      else
        plain[key] = value
      end
    end
  end
  return plain, functions
end

return options
