local autoencoder = require "vagary.domains.levels.autoencoder"
local check = require "vagary.util.check"
local classifier = require "vagary.domains.levels.classifier"
local diversity = require "vagary.distance.diversity"
local level_domain = require "vagary.domains.levels.domain"
local measures = require "vagary.domains.levels.measures"
local network = require "vagary.network"
local pick = require "vagary.search.pick"
local repairs = require "vagary.studies.levels.repairs"
local runs = require "vagary.runs"
local searches = require "vagary.studies.levels.searches"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"

--- The paper's trials, spread over the workers. `vagary.levels.figures` shows their results.
local study = {}

--- The size of a study. Each function takes what it needs.
---@class vagary.levels.StudyOptions
---@field window? integer the columns of a window; 4 unless given
---@field hidden? integer the units of a code; 31 unless given
---@field epochs? integer for every network, in place of its own default
---@field runs? integer trainings of each recipe; 5 unless given
---@field faults? integer 200 unless given
---@field seed? integer|vagary.rng
local RULES = {
  window = { "integer", default = 4, min = 1 },
  hidden = { "integer", default = 31, min = 1 },
  epochs = { "integer", min = 0 },
  runs = { "integer", default = 5, min = 1 },
  faults = { "integer", default = 200, min = 0 },
  seed = seeds.rule,
}

--- An autoencoder, with the share of the corpus's tiles that it gets wrong.
---@class vagary.levels.Trained
---@field model vagary.level_autoencoder
---@field dependent number by dependent reconstruction
---@field independent number by independent reconstruction
---@field errors? number[] in the group `foreign`: on each level
---@field style? string in the group `foreign`: the one that it has learnt

local SWEEP = { 1, 2, 4, 7, 14 }

--- The group and the options of each autoencoder.
---@param corpus vagary.corpus
---@param count integer
---@return { [1]: string, [2]: table, style: string? }[]
local function plans_for(corpus, count)
  local plans, styles, names = { { "tiles", { channels = "tiles", hidden = 96 } } }, corpus:styles()
  table.insert(plans, { "map", { hidden = { 32, 2, 32 } } })
  for _ = 1, count do
    table.insert(plans, { "paper", { recipe = "paper" } })
    table.insert(plans, { "slower", { recipe = "paper", rate = 0.1 } })
    table.insert(plans, { "default", {} })
  end
  for _, units in ipairs(SWEEP) do
    table.insert(plans, { "sweep", { window = 1, hidden = units } })
  end
  for _, style in ipairs(names) do
    table.insert(plans, { "foreign", { corpus = styles[style] }, style = style })
  end
  for _, units in ipairs(SWEEP) do
    table.insert(plans, { "paper_sweep", { recipe = "paper", window = 1, hidden = units } })
  end
  return plans
end

--- Trains autoencoders in groups: `default` and `paper`, by those recipes; `slower`, the paper's at
--- a rate of 0.1; `tiles`, with a channel for each type; `map`, with a code of two units; `sweep`,
--- on single columns with 1 to 14 units by our recipe, and `paper_sweep` by the paper's; and
--- `foreign`, one for each style.
---@param corpus vagary.corpus
---@param options? vagary.levels.StudyOptions
---@return table<string, vagary.levels.Trained[]>
function study.autoencoders(corpus, options)
  options = check.options(options, "study.autoencoders", RULES)
  local plans = plans_for(check.value(corpus, "corpus", "vagary.corpus"), options.runs)
  local results = runs(#plans, function(i, rng)
    local shared = { corpus = corpus, window = options.window, hidden = options.hidden }
    local model =
      autoencoder.new(tables.merge(shared, plans[i][2], { epochs = options.epochs, seed = rng }))
    return {
      model = model,
      dependent = model:error(corpus),
      independent = model:error(corpus, "independent"),
      style = plans[i].style,
      errors = plans[i].style and tables.map(corpus, function(level)
        return model:error(level)
      end),
    }
  end, { name = "autoencoder", seed = seeds.stream(options.seed):split("autoencoders") })
  local groups = {}
  for i, plan in ipairs(plans) do
    groups[plan[1]] = groups[plan[1]] or {}
    table.insert(groups[plan[1]], results[i])
  end
  return groups
end

--- The accuracy of a classifier on each kind of split. It is nil where no window was held out.
---@class vagary.levels.Test
---@field styles string[]
---@field random? number
---@field clean? number
---@field untrained { random: number?, clean: number? } on the codes of an untrained autoencoder
---@field tiles { random: number?, clean: number? } on the windows themselves

--- An autoencoder like another, but with its first, random weights.
---@param model vagary.level_autoencoder
---@param rng vagary.rng
---@return vagary.level_autoencoder
local function untrained(model, rng)
  local own = model.network
  local fresh =
    network { sizes = own.sizes, activation = "hardtanh", output = "hardtanh", seed = rng }
  return setmetatable(tables.merge(model, { network = fresh }), getmetatable(model))
end

--- Tests classifiers on each autoencoder: five random splits, and the five clean ones. The two
--- baselines get the same splits.
---@param trained vagary.levels.Trained[]
---@param styles table<string, vagary.level|vagary.level[]> with fewer than two there are no tests
---@param options? vagary.levels.StudyOptions
---@return vagary.levels.Test[]
function study.recognition(trained, styles, options)
  options = check.options(options, "study.recognition", RULES)
  local names = tables.keys(check.value(styles, "styles", "table"))
  return runs(#names > 1 and 5 * #check.value(trained, "trained", "table") or 0, function(i, rng)
    local model, seed = trained[(i - 1) // 5 + 1].model, rng:integer(1, 1 << 30)
    local shared = { styles = styles, fold = (i - 1) % 5 + 1, epochs = options.epochs, seed = seed }
    local function accuracies(encoder)
      local found = {}
      for _, split in ipairs { "random", "clean" } do
        local own = { autoencoder = encoder, split = split }
        found[split] = classifier.new(tables.merge(shared, own)).accuracy
      end
      return found
    end
    local raw = setmetatable(tables.merge(model, { encode = model.windows }), getmetatable(model))
    return tables.merge(accuracies(model), {
      styles = names,
      untrained = accuracies(untrained(model, rng)),
      tiles = accuracies(raw),
    })
  end, { name = "classifier", seed = seeds.stream(options.seed):split("classifiers") })
end

--- One repair of a fault.
---@class vagary.levels.Trial
---@field fault vagary.levels.Fault
---@field repaired vagary.level
---@field report vagary.levels.Repair
---@field plain boolean whether one pass through the plain autoencoder was enough
---@field original vagary.level the level before the fault
---@field scores table<string, vagary.levels.Score> for the proposals of the `trained` network, an
--- `untrained` one, `flat` ground, and the level's `typical` column

--- Repairs walls and trenches by turns, in each level in turn. Two repairers each learn from every
--- other level, and a fault goes to the one that has not seen its level, if there are two or more.
---@param corpus vagary.corpus
---@param plain vagary.level_autoencoder to compare with
---@param options? vagary.levels.StudyOptions
---@return (vagary.levels.Trial|false)[] trials false where no fault could be made
---@return (vagary.levels.Trial|false)[] held_out as many again, of kinds of damage that no
--- repairer is trained on
function study.repair(corpus, plain, options)
  options = check.options(options, "study.repair", RULES)
  check.value(corpus, "corpus", "vagary.corpus")
  check.value(plain, "plain", "vagary.level_autoencoder")
  return repairs.trials(corpus, plain, options, seeds.stream(options.seed))
end

--- What one search found.
---@class vagary.levels.Found
---@field levels vagary.level[]
---@field chosen vagary.level[] up to three that are far apart in tiles
---@field originality number[] that metric for each of `levels`
---@field differences number[] for each two of `levels`, the share of tiles that differ
---@field feature_distance number the mean distance between the features of two of `levels`
---@field nearest? number the least distance between two of `levels`, as `study.search` measures it
---@field random? vagary.levels.Found from `study.search`: what `pick` took from random genomes
---@field paste? vagary.levels.Found from `study.search`: the search with a paste for the decoder
---@field tally? vagary.levels.Tally from `study.search`

local CHOSEN = 3

---@param levels vagary.level[]
---@param originality fun(level: vagary.level): number
---@return vagary.levels.Found
local function described(levels, originality)
  local found = { levels = levels, differences = {}, originality = tables.map(levels, originality) }
  found.chosen = pick(levels, CHOSEN, { distance = levels[1] and levels[1].difference })
  found.feature_distance = diversity(tables.map(levels, function(level)
    return measures.features(level)
  end))
  for i, level in ipairs(levels) do
    for j = 1, i - 1 do
      table.insert(found.differences, level:difference(levels[j]))
      found.nearest = math.min(found.nearest or math.huge, searches.distance(level, levels[j]))
    end
  end
  return found
end

--- The levels of a search's individuals, how they differ, and a few unlike ones.
---@param individuals table[] such as `search:feasible()`
---@param domain table the search's
---@return vagary.levels.Found
function study.harvest(individuals, domain)
  local levels = tables.pluck(check.value(individuals, "individuals", "table"), "artifact")
  return described(levels, check.value(domain, "domain", "table").metrics.originality)
end

--- Why some searches found no level, and what to try; nil if they found one.
---@param found vagary.levels.Found[] from `study.search`
---@return string?
function study.shortfall(found)
  local drawn, playable, valid = 0, 0, 0
  for _, each in ipairs(check.value(found, "found", { "table", each = { "table" } })) do
    if each.levels[1] then
      return nil
    end
    local tally = each.tally or { drawn = 0, valid = 0 }
    drawn, valid = drawn + tally.drawn, valid + tally.valid
    playable = playable + (tally.playable or tally.drawn)
  end
  local why = "valid levels are rare: %d of %d random ones. Try more generations"
  if playable == 0 then
    why =
      "%d of %d random levels can be played. Try more generations or epochs, or check the legend"
  elseif valid == 0 then
    why = "%d of %d random levels are valid, since they copy the corpus. Try more varied levels"
  end
  return "no level was generated: " .. why:format(valid, drawn)
end

--- The budget of one search, which judges population × (generations + 1) genomes.
---@class vagary.levels.SearchBudget
---@field population? integer 30 unless given
---@field generations? integer 30 unless given
---@field baselines? boolean false leaves them out, which is much quicker; true unless given
---@field seed? integer|vagary.rng
local BUDGET = {
  baselines = { "boolean", default = true },
  population = { "integer", default = 30, min = 2 },
  generations = { "integer", default = 30, min = 0 },
  seed = seeds.rule,
}

--- Asks `vagary.generate` for ten levels, or `population` if that is fewer, which differ in tiles
--- and in features: the distance is `level:difference` plus a tenth of that between features. Two
--- baselines get the same budget and distance.
---@param options vagary.levels.Options of the domain
---@param budget? vagary.levels.SearchBudget
---@return vagary.levels.Found
function study.search(options, budget)
  budget = check.options(budget, "study.search", BUDGET)
  local rng, domain = seeds.stream(budget.seed), level_domain.new(options)
  local levels, tally = searches.compare(domain, options, budget, rng)
  local originality = domain.metrics.originality
  return tables.merge(described(levels.search, originality), {
    random = levels.random and described(levels.random, originality),
    paste = levels.paste and described(levels.paste, originality),
    tally = tally,
  })
end

return study
