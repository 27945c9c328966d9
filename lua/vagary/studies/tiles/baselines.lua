-- The PCG Benchmark's three generators, as methods of the one search loop. They see only a
-- problem's size and kinds, and its fitness.
local diversities = require("vagary.studies.tiles.scoring").diversities
local map_type = require "vagary.domains.tiles.map"
local search = require "vagary.search"
local tables = require "vagary.util.tables"
local tiles = require "vagary.domains.tiles"

local baselines = {}

local POPULATION, ELITES, TOURNAMENT, REDRAWN = 100, 10, 7, 0.05

--- A map, and the controls that it is to meet.
---@class vagary.tiles.Entry
---@field map vagary.map
---@field controls? integer[]

--- A domain of entries. Each random one has controls of its own, which its children inherit.
---@param maps vagary.Domain
---@param problem vagary.tiles.Problem
---@param is_controlled boolean
---@return vagary.Domain
function baselines.entries_of(maps, problem, is_controlled)
  local domain = {}
  function domain.random(rng)
    local controls = tables.map(is_controlled and problem.controls or {}, function(range)
      return rng:integer(range[1], range[2])
    end)
    return { map = maps.random(rng), controls = is_controlled and controls or nil }
  end
  function domain.mutate(entry, rng)
    return { map = maps.mutate(entry.map, rng), controls = entry.controls }
  end
  function domain.crossover(one, other, rng)
    return { map = maps.crossover(one.map, other.map, rng), controls = one.controls }
  end
  domain._batch = { trusted = { [domain.mutate] = true, [domain.crossover] = true } }
  return domain
end

--- Maps whose tiles are drawn evenly from all the kinds.
---@param problem vagary.tiles.Problem
---@return vagary.Domain
local function uniform_maps(problem)
  local legend = tiles.new(problem.plain).parse("0").legend
  local height, area = problem.plain.height, problem.plain.width * problem.plain.height
  local function map_of(codes)
    return map_type.new(string.char(table.unpack(codes)), height, legend)
  end
  local maps = {}
  function maps.random(rng)
    local codes = {}
    for place = 1, area do
      codes[place] = rng:integer(1, #legend.symbols)
    end
    return map_of(codes)
  end
  function maps.mutate(map, rng)
    local codes = { map._tiles:byte(1, -1) }
    for place = 1, area do
      if rng:uniform() < REDRAWN then
        codes[place] = rng:integer(1, #legend.symbols)
      end
    end
    return map_of(codes)
  end
  function maps.crossover(one, other, rng)
    local codes, theirs = { one._tiles:byte(1, -1) }, { other._tiles:byte(1, -1) }
    for place = 1, area do
      codes[place] = rng:uniform() < 0.5 and theirs[place] or codes[place]
    end
    return map_of(codes)
  end
  return maps
end

--- An entry's quality, plus its controllability once that passes; and whether all of it passes.
---@param problem vagary.tiles.Problem
---@param entry vagary.tiles.Entry
---@return number
---@return boolean
function baselines.fitness(problem, entry)
  local quality = problem.quality(entry.map)
  if quality < 1 or not entry.controls then
    return quality, quality >= 1
  end
  local controllability = problem.controllability(entry.map, entry.controls)
  return 1 + controllability, controllability >= 1
end

--- A score that adds to the fitness of each that passes its diversity among those that do.
---@param problem vagary.tiles.Problem
---@param passing number the fitness that passes
---@return fun(individuals: vagary.Individual[]): number[]
local function with_diversity(problem, passing)
  return function(individuals)
    local scores, places, maps = tables.pluck(individuals, "objective"), {}, {}
    for place, one in ipairs(individuals) do
      if one.objective >= passing then
        places[#places + 1], maps[#maps + 1] = place, one.artifact.map
      end
    end
    for i, diversity in ipairs(diversities(maps, problem.difference)) do
      scores[places[i]] = passing + diversity
    end
    return scores
  end
end

--- The best of seven different individuals.
---@param individuals vagary.Individual[]
---@param rng vagary.rng
---@return vagary.Individual
local function tournament(individuals, rng)
  local is_drawn, best = {}, nil
  for _ = 1, math.min(TOURNAMENT, #individuals) do
    local one = rng:pick(individuals)
    while is_drawn[one] do
      one = rng:pick(individuals)
    end
    is_drawn[one], best = true, best and best.score >= one.score and best or one
  end
  return best
end

--- The last population of a baseline.
---@param problem vagary.tiles.Problem
---@param name "random"|"es"|"ga"
---@param seeks_diversity boolean
---@param trial vagary.tiles.Trial
---@return vagary.tiles.Entry[]
function baselines.run(problem, name, seeks_diversity, trial)
  local domain = baselines.entries_of(uniform_maps(problem), problem, trial.controlled)
  local score = seeks_diversity and with_diversity(problem, trial.controlled and 2 or 1)
  local options = { domain = domain, population = POPULATION, seed = trial.seed, mutation = 1 }
  options.evaluations, options.seconds = trial.evaluations, trial.seconds
  options.method = { score = score or "objective", survival = "best", selection = "uniform" }
  options.crossover = 0
  function options.objective(entry)
    return (baselines.fitness(problem, entry))
  end
  if name == "random" then
    function domain.mutate(_, rng)
      return domain.random(rng)
    end
    domain._batch.trusted[domain.mutate] = true
  elseif name == "ga" then
    options.method = { score = score or "objective", selection = tournament }
    options.elites, options.crossover = ELITES, 0.5
  end
  return tables.pluck(search.new(options):run():individuals(), "artifact")
end

return baselines
