local baselines = require "vagary.studies.tiles.baselines"
local check = require "vagary.util.check"
local diversities = require("vagary.studies.tiles.scoring").diversities
local gallery = require "vagary.output.gallery"
local generate = require "vagary.search.generate"
local new_rng = require "vagary.rng"
local pick = require "vagary.search.pick"
local problems = require "vagary.studies.tiles.problems"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"
local tiles = require "vagary.domains.tiles"

--- The binary, zelda and sokoban problems of the PCG Benchmark (Khalifa et al. 2025), and the
--- parts of `vagary run benchmark`.
local benchmark = {}

--- The nine variants.
---@type vagary.tiles.Problem[]
benchmark.problems = problems

-- Each method with its label, in the order of the report.
local METHODS = {
  { "generate", "vagary.generate" },
  { "generate_unaided", "vagary.generate, with no counts or joining" },
  { "sampling", "Random maps of the domain, and vagary.pick" },
  { "random", "Random search" },
  { "es", "Evolution strategy" },
  { "ga", "Genetic algorithm" },
  { "random_diverse", "Random search, with diversity" },
  { "es_diverse", "Evolution strategy, with diversity" },
  { "ga_diverse", "Genetic algorithm, with diversity" },
}

--- The names of the methods that are compared.
---@type string[]
benchmark.methods = tables.pluck(METHODS, 1)

--- One run.
---@class vagary.tiles.Trial
---@field method string one of `methods`
---@field seed integer|vagary.rng
---@field evaluations? integer
---@field seconds? number a budget in place of that; "sampling" cannot take one
---@field count? integer the maps to ask for; a baseline always has 100: 100
---@field controlled? boolean each map carries random controls, and passes only if it meets them

local TRIAL = {
  method = { "string", choices = benchmark.methods, required = true },
  seed = { "integer|vagary.rng", required = true },
  evaluations = { "integer", min = 1 },
  seconds = { "number", min = 0 },
  count = { "integer", min = 1, max = 4096, default = 100 },
  controlled = { "boolean", default = false },
}

--- What `generate` is told of a problem: its domain, what passes, and what is different enough.
---@param problem vagary.tiles.Problem
---@param trial vagary.tiles.Trial
---@return table
local function request_for(problem, trial)
  local help = trial.method ~= "generate_unaided" and problem.help or nil
  local maps = tiles.new(tables.merge(problem.plain, help))
  local request = { domain = maps, distance = problem.distance, apart = problem.apart }
  request.constraints = {
    quality = function(map)
      return 1 - problem.quality(map)
    end,
  }
  if not trial.controlled then
    return request
  end

  request.domain = baselines.entries_of(maps, problem, true)
  function request.constraints.quality(entry)
    return 2 - baselines.fitness(problem, entry)
  end
  function request.features(entry)
    return maps.features(entry.map)
  end
  request.distance = not problem.distance and maps.distance
    or function(a, b)
      return problem.distance(a.map, b.map)
    end
  return request
end

--- The most different valid artifacts among random ones.
---@param request table
---@param trial vagary.tiles.Trial
---@return any[]
local function sampled(request, trial)
  local rng = math.type(trial.seed) and new_rng(trial.seed) or trial.seed:split(1)
  local valid = {}
  for _ = 1, check.value(trial.evaluations, "sampling: evaluations", "integer") do
    local artifact = request.domain.random(rng)
    valid[#valid + 1] = request.constraints.quality(artifact) == 0 and artifact or nil
  end
  return pick(valid, trial.count, {
    features = request.features or request.domain.features,
    distance = request.distance or request.domain.distance,
    apart = request.apart,
  })
end

---@param problem vagary.tiles.Problem
---@param trial vagary.tiles.Trial
---@return vagary.tiles.Entry[]
local function entries_from(problem, trial)
  local artifacts
  if trial.method == "sampling" then
    artifacts = sampled(request_for(problem, trial), trial)
  elseif trial.method:find("^generate") then
    local budget = { evaluations = trial.evaluations, seconds = trial.seconds }
    local options = tables.merge(request_for(problem, trial), budget)
    options.count, options.seed = trial.count, trial.seed
    options._by_looks = false -- the benchmark has a distance of its own
    artifacts = tables.pluck(generate(options), "artifact")
  else
    local name, suffix = trial.method:match("^(%a+)(.*)")
    return baselines.run(problem, name, suffix ~= "", trial)
  end
  return tables.map(artifacts, function(artifact)
    return trial.controlled and artifact or { map = artifact }
  end)
end

--- How a run ended.
---@class vagary.tiles.Outcome
---@field valid integer how many of its last maps pass
---@field maps vagary.map[] those of them that the benchmark finds diverse
---@field controls? integer[][] those of each of these maps

--- Runs one method on one problem, and scores what it gives by the benchmark's rules.
---@param problem vagary.tiles.Problem
---@param trial vagary.tiles.Trial
---@return vagary.tiles.Outcome
function benchmark.outcome(problem, trial)
  check.value(problem, "problem", { "table", fields = { quality = { "function" } } })
  trial = check.options(trial, "benchmark.outcome", TRIAL)
  local valid = tables.filter(entries_from(problem, trial), function(entry)
    return select(2, baselines.fitness(problem, entry))
  end)
  local values = diversities(tables.pluck(valid, "map"), problem.difference)
  local diverse = tables.at(
    valid,
    tables.filter(tables.upto(#valid), function(place)
      return values[place] >= 1
    end)
  )
  local controls = trial.controlled and tables.pluck(diverse, "controls") or nil
  return { valid = #valid, maps = tables.pluck(diverse, "map"), controls = controls }
end

--- A map as the benchmark has it: an array of rows of tile codes.
---@param map vagary.map
---@return integer[][]
function benchmark.codes(map)
  return check.value(map, "map", "vagary.map"):_rows(tables.map(map.legend.symbols, function(symbol)
    return tonumber(symbol)
  end))
end

local HOW = "Each cell counts the last maps of a run that pass the benchmark's test of quality, \z
  and are all different enough by its distance. It is a mean with its standard error. Under it is \z
  how many pass, diverse or not. Random search, the evolution strategy and the genetic algorithm \z
  are the benchmark's own generators. Bold is the best."

local MOST_SHOWN = 60

local FAMILIES = { binary = "Mazes", zelda = "Dungeons", sokoban = "Crate puzzles" }

--- A problem in words, with the benchmark's name for it.
---@param name string
---@return string
local function title_of(name)
  local family = FAMILIES[name:match("^%a+")]
  return family and ("%s (%s)"):format(family, name) or name
end

--- The cells of one problem's column.
---@param by_method table<string, vagary.tiles.Outcome[]>
---@param methods string[]
---@return table[]
local function column_of(by_method, methods)
  local cells, means = {}, {}
  for i, method in ipairs(methods) do
    local counts = tables.map(by_method[method], function(outcome)
      return #outcome.maps
    end)
    means[i] = stats.mean(counts)
    local spread = #counts > 1 and (" ± %.1f"):format(stats.standard_error(counts)) or ""
    local valid = stats.mean(tables.pluck(by_method[method], "valid"))
    cells[i] = { ("%.1f"):format(means[i]) .. spread, note = ("%.0f valid"):format(valid) }
  end
  local best = math.max(table.unpack(means))
  for i, cell in ipairs(cells) do
    cell.strong = means[i] == best and best > 0
  end
  return cells
end

--- Adds the first run's maps, and then the table, to a report.
---@param report vagary.report
---@param names string[] the problems
---@param outcomes table<string, table<string, vagary.tiles.Outcome[]>> by problem, and by method
function benchmark.report(report, names, outcomes)
  check.value(report, "report", "vagary.report")
  check.value(names, "names", { "table", each = { "string" } })
  check.value(outcomes, "outcomes", { "table", named = { "table" } })
  local used = tables.filter(METHODS, function(method)
    return outcomes[names[1]][method[1]]
  end)
  local rows = tables.map(used, function(method)
    return { method[2] }
  end)
  for _, name in ipairs(names) do
    for i, cell in ipairs(column_of(outcomes[name], tables.pluck(used, 1))) do
      table.insert(rows[i], cell)
    end
  end

  local method, label = table.unpack(used[1])
  for _, name in ipairs(names) do
    local maps = outcomes[name][method][1].maps
    local shown = tables.first(maps, MOST_SHOWN)
    local caption = ("%d of the %d maps from the first run. Method: %s."):format(
      #shown,
      #maps,
      label
    )
    local sheet =
      gallery(shown, { numbered = true, scale = shown[1] and shown[1].width < 8 and 2 or 1 })
    report:heading(title_of(name)):figure(sheet, { name = name, caption = caption })
  end
  report:heading("Beside the benchmark's generators"):text(HOW)
  report:table(tables.join { { "Method" }, tables.map(names, title_of) }, rows)
end

return benchmark
