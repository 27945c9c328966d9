-- The options of a DeLeNoX loop: their rules, their defaults and the presets.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local measures = require "vagary.delenox.measures"
local search = require "vagary.search"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local options = {}

--- The format of a checkpoint.
options.kind, options.version = "delenox", 1

--- What each preset changes from the paper's recipe.
local PRESETS = {
  paper = {},
  varied = {
    method = { feasible = "novelty", survival = "best" },
    memory = { "archives" },
    temperature = 2,
  },
  sturdy = {}, -- options.constraints adds the domain's
  diverse = {
    method = "local_competition",
    objective = "detail",
    temperature = 16,
    keep_by = "pixels",
  },
}

local MOST_UNITS = 4096

---@class vagary.DelenoxOptions
---@field domain vagary.Domain any domain that has `input`, and whose genomes can be stored
---@field preset? string "paper" (the default); "sturdy", which adds the domain's `sturdy`
--- constraints; or one that has other defaults. Under "varied", parents compete with their
--- offspring, archives are kept, and the features are a little softer. Under "diverse", neighbours
--- compete on "detail", the features are very soft, and `keep_by` is "pixels"
---@field baseline? string leaves the learning out, to show what it adds. Novelty is then judged by
--- an "untrained" encoder, by the raw inputs ("pixels"), by "looks", or not at all ("drift")
---@field mode? string "transforming" trains an encoder after every iteration (the default);
--- "static" keeps the first
---@field iterations? integer where `run` stops; 6
---@field runs? integer independent searches in each iteration; 100
---@field generations? integer of each search; 50
---@field population? integer of each search; 200
---@field keep? integer the feasible individuals that each run adds to the set; 10
---@field keep_by? string "score" keeps the fittest (the default); "pixels", those whose inputs
--- differ most on average
---@field method? string|vagary.Method that of the searches; "fins"
---@field objective? string|function for methods that have one: the name of one of the domain's
--- `metrics`; "detail", the outline variety of the one artifact; or a function of an artifact. The
--- domain's own by default
---@field search? vagary.SearchOptions more options for the searches, such as `k` or `cells`
---@field features? integer the units in the first encoder's code; 64
---@field growth? number each encoder has this many times the features of the one before; 1
---@field layers? integer[] the units of hidden layers before the code, for a stacked autoencoder
---@field temperature? number after training, the sums into the code's units are divided by this,
--- which makes the features graded where they were nearly 0 or 1; 1
---@field epochs? integer of each training; 1000
---@field corruption? number the chance that training zeroes an input; 0.1
---@field training? vagary.TrainingOptions more options for the training, such as `rate`
---@field memory? string[] what outlasts an iteration. "training": encoders learn from every set so
--- far, in as many steps as from one. "archives": each run keeps its archive. "sets": every run's
--- archive starts with the sets of all the earlier iterations.
---@field seed? integer|vagary.rng the command's `--seed`, or 1
---@field jobs? integer the worker processes, as for `vagary.runs`
---@field name? string what progress calls the loop; its mode
---@field on_iteration? fun(loop: vagary.Delenox): boolean? called after each; true stops `run`
local RULES = {
  domain = { "table", required = true },
  preset = { "string", choices = tables.keys(PRESETS) },
  mode = { "string", default = "transforming", choices = { "transforming", "static" } },
  iterations = { "integer", default = 6, min = 0 },
  runs = { "integer", default = 100, min = 1, max = 1 << 20 },
  generations = { "integer", default = 50, min = 0 },
  population = { "integer", default = 200, min = 1 },
  keep = { "integer", default = 10, min = 1, max = 1 << 20 },
  keep_by = { "string", default = "score", choices = { "score", "pixels" } },
  baseline = { "string", choices = { "untrained", "pixels", "looks", "drift" } },
  method = { "string|table", default = "fins" },
  objective = { "string|function" },
  search = { "table", default = {} },
  features = { "integer", default = 64, min = 1, max = MOST_UNITS },
  growth = { "number", default = 1, min = 0.1, max = 10 },
  layers = { "table", default = {}, each = { "integer", min = 1, max = MOST_UNITS } },
  temperature = { "number", default = 1, min = 0.001, max = 1000 },
  epochs = { "integer", default = 1000, min = 0 },
  corruption = { "number", default = 0.1, min = 0, max = 1 },
  training = { "table", default = {} },
  memory = {
    "table",
    default = {},
    each = { "string", choices = { "training", "archives", "sets" } },
  },
  seed = seeds.rule,
  jobs = { "integer", min = 1, max = 1024 },
  name = { "string" },
  on_iteration = { "function" },
}

-- The options of a search or a training that the loop gives itself.
local TAKEN = {
  search = {
    "archive",
    "domain",
    "features",
    "generations",
    "initial",
    "method",
    "population",
    "seed",
  },
  training = { "corruption", "epochs", "on_progress", "seed" },
}

--- The constraints of the loop's searches; nil if they are simply the domain's.
---@param settings vagary.DelenoxOptions
---@return table<string, function>?
function options.constraints(settings)
  local given = settings.search.constraints
  if settings.preset == "sturdy" then
    return tables.merge(given or settings.domain.constraints, settings.domain.sturdy)
  end
  return given
end

--- The options of one of the loop's searches, but for its features, its seed and what it inherits.
--- Features are compared by Euclidean distance, whatever the domain's own distance is.
---@param settings vagary.DelenoxOptions
---@return vagary.SearchOptions
function options.of_search(settings)
  local function detail(artifact)
    return measures.detail(artifact, settings.domain.draw)
  end
  local objective, metrics =
    settings.objective, tables.merge({ detail = detail }, settings.domain.metrics)
  if type(objective) == "string" then
    local known = { "string", choices = tables.keys(metrics) }
    objective = metrics[check.value(objective, "vagary.delenox: objective", known)]
  end
  return tables.merge({ distance = "euclidean" }, settings.search, {
    objective = objective,
    constraints = options.constraints(settings),
    domain = settings.domain,
    method = settings.method,
    population = settings.population,
    generations = settings.generations,
  })
end

--- The size of the code that is trained on the set of an iteration.
---@param settings vagary.DelenoxOptions
---@param iteration integer
---@return integer
function options.feature_count(settings, iteration)
  local count = math.min(settings.features * settings.growth ^ iteration, MOST_UNITS)
  return math.max(1, math.floor(count + 0.5))
end

---@param settings vagary.DelenoxOptions
---@param what string
---@return boolean
function options.remembers(settings, what)
  return #tables.filter(settings.memory, function(name)
    return name == what
  end) > 0
end

--- Checks the options, and fills in the preset's and the defaults.
---@param given vagary.DelenoxOptions
---@return vagary.DelenoxOptions
function options.settle(given)
  local where = "vagary.delenox"
  local preset = PRESETS[check.options(given, where, RULES).preset]
  local settings = check.options(tables.merge(preset, given), where, RULES)
  check.value(settings.domain.input, where .. ": domain.input", "function")
  if settings.preset == "sturdy" and type(settings.domain.sturdy) ~= "table" then
    errors.raise(
      '%s: preset "sturdy" needs a domain with `sturdy` constraints, as hulls has',
      where
    )
  end
  for _, part in ipairs(tables.keys(TAKEN)) do
    for _, key in ipairs(TAKEN[part]) do
      if settings[part][key] ~= nil then
        errors.raise("%s: %s.%s cannot be given: the loop sets it", where, part, key)
      end
    end
  end
  if settings.search.evaluate ~= nil then
    errors.raise("%s: search.evaluate cannot be given: the loop makes the features", where)
  elseif #settings.layers > 15 then
    errors.raise("%s: layers: expected at most 15, got %d", where, #settings.layers)
  end
  search.new(options.of_search(settings)) -- which checks the domain, the method and the rest
  return settings
end

local SPENT = { domain = true, seed = true, jobs = true, on_iteration = true }

--- The options that a checkpoint can hold, and the names of those that hold functions.
---@param settings vagary.DelenoxOptions
---@return table plain
---@return string[] functions
function options.storable(settings)
  local plain, functions = {}, {}
  for _, key in ipairs(tables.keys(settings)) do
    if not SPENT[key] and pcall(value_codec.encode, settings[key]) then
      plain[key] = settings[key]
    elseif not SPENT[key] then
      functions[#functions + 1] = key
    end
  end
  return plain, functions
end

return options
