local autoencoder = require "vagary.domains.levels.autoencoder"
local check = require "vagary.util.check"
local classifier = require "vagary.domains.levels.classifier"
local faults = require "vagary.domains.levels.faults"
local repairer = require "vagary.domains.levels.repairer"
local runs = require "vagary.runs"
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

--- The group and the options of each autoencoder, the slowest first.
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
  for _, units in ipairs { 1, 2, 4, 7, 14 } do
    table.insert(plans, { "sweep", { window = 1, hidden = units } })
  end
  for _, style in ipairs(names) do
    table.insert(plans, { "foreign", { corpus = styles[style] }, style = style })
  end
  return plans
end

--- Trains autoencoders in groups: `default` and `paper`, by those recipes; `slower`, the paper's at
--- a rate of 0.1; `tiles`, with a channel for each type; `map`, with a code of two units; `sweep`,
--- on single columns with 1 to 14 units; and `foreign`, one for each style.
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

--- Tests classifiers on each autoencoder: five random splits, and the five clean ones.
---@param trained vagary.levels.Trained[]
---@param styles table<string, vagary.level|vagary.level[]> with fewer than two there are no tests
---@param options? vagary.levels.StudyOptions
---@return vagary.levels.Test[]
function study.recognition(trained, styles, options)
  options = check.options(options, "study.recognition", RULES)
  local names = tables.keys(check.value(styles, "styles", "table"))
  return runs(#names > 1 and 5 * #check.value(trained, "trained", "table") or 0, function(i, rng)
    local shared = { autoencoder = trained[(i - 1) // 5 + 1].model, styles = styles }
    local test, fold = { styles = names }, (i - 1) % 5 + 1
    for _, split in ipairs { "random", "clean" } do
      local own = { split = split, fold = fold, epochs = options.epochs, seed = rng }
      test[split] = classifier.new(tables.merge(shared, own)).accuracy
    end
    return test
  end, { name = "classifier", seed = seeds.stream(options.seed):split("classifiers") })
end

--- One repair of a fault.
---@class vagary.levels.Trial
---@field fault vagary.levels.Fault
---@field repaired vagary.level
---@field report vagary.levels.Repair
---@field plain boolean whether one pass through the plain autoencoder was enough

--- Repairs walls and trenches by turns, in each level in turn. Two repairers each learn from every
--- other level, and a fault goes to the one that has not seen its level, if there are two or more.
---@param corpus vagary.corpus
---@param plain vagary.level_autoencoder to compare with
---@param options? vagary.levels.StudyOptions
---@return (vagary.levels.Trial|false)[] trials false where no fault could be made
function study.repair(corpus, plain, options)
  options = check.options(options, "study.repair", RULES)
  check.value(corpus, "corpus", "vagary.corpus")
  check.value(plain, "plain", "vagary.level_autoencoder")
  local base = seeds.stream(options.seed)
  local repairers = runs(2, function(half, rng)
    local seen = {}
    for n = math.min(half, #corpus), #corpus, 2 do
      seen[#seen + 1] = corpus[n]
    end
    return repairer.new { corpus = seen, epochs = options.epochs, seed = rng }
  end, { name = "repairer", seed = base:split("repairers") })
  return runs(options.faults, function(i, rng)
    local n = (i - 1) // 2 % #corpus + 1
    local fault = faults.random(corpus[n], { kind = i % 2 == 1 and "wall" or "trench", seed = rng })
    if not fault then
      return false
    end
    local repaired, report = repairers[n % 2 + 1]:repair(fault.level)
    local passed = plain:reconstruct(fault.level):play().playable
    return { fault = fault, repaired = repaired, report = report, plain = passed }
  end, { name = "fault", seed = base:split("faults") })
end

--- What one search found.
---@class vagary.levels.Found
---@field levels vagary.level[]
---@field chosen vagary.level[] up to three, each the farthest in tiles from those before it
---@field originality number[] that metric for each of `levels`
---@field differences number[] for each two of `levels`, the share of tiles that differ

local CHOSEN = 3

--- The levels of a search's individuals, how they differ, and a few unlike ones.
---@param individuals table[] such as `search:feasible()`
---@param domain table the search's
---@return vagary.levels.Found
function study.harvest(individuals, domain)
  local levels = tables.pluck(check.value(individuals, "individuals", "table"), "artifact")
  local found = { levels = levels, chosen = { levels[1] }, differences = {} }
  found.originality = tables.map(levels, check.value(domain, "domain", "table").metrics.originality)
  for i, level in ipairs(levels) do
    for j = 1, i - 1 do
      table.insert(found.differences, level:difference(levels[j]))
    end
  end
  for n = 2, CHOSEN do
    local widest = 0
    for _, level in ipairs(levels) do
      local nearest = math.huge
      for _, chosen in ipairs(tables.first(found.chosen, n - 1)) do
        nearest = math.min(nearest, level:difference(chosen))
      end
      if nearest > widest then
        found.chosen[n], widest = level, nearest
      end
    end
  end
  return found
end

return study
