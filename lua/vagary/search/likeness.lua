-- The `like` option, which is a constraint named "like": a feasible individual must be near to one
-- of the favourites, and must not be a copy of it. Here too are the items of `unlike`.
--
-- How near is a share of the distance between two random artifacts, so one `closeness` suits every
-- domain. It is measured by the search's distance. A domain's few features may hide much of what an
-- artifact looks like, so it is measured over the domain's `input` as well, if there is one.
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local given_genomes = require "vagary.search.given_genomes"
local guard = require "vagary.search.guard"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local new_rng = require "vagary.rng"
local pairwise = require "vagary.distance.pairwise"
local result_name = require "vagary.util.result_name"
local space = require "vagary.distance.space"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local likeness = {}

local CLOSENESS = 0.65

-- The random artifacts that give the scale. They are never judged, and are the same for every seed.
local SAMPLES = 24

-- While too few relatives are known, the default radius grows by WIDENING after every PATIENCE
-- evaluations. It stops at about twice its first size.
local PATIENCE, WIDENING, MOST_WIDENINGS = 400, 1.15, 5

-- What an item of `unlike` has for an objective, which every candidate beats.
local WORST = -1e300

--- One way to measure how far an artifact is from the favourites. It can stand for the settings of
--- a search, in a space.
---@class vagary.search.Yardstick: vagary.search.Settings
---@field measure fun(artifact: any): vagary.Individual what the distance compares
---@field uses_columns? boolean whether a batch that has been judged has that already
---@field favourites vagary.Individual[]
---@field radius number

--- The ways in which a search measures likeness, still without their favourites and radius.
---@param settings vagary.search.Settings
---@return vagary.search.Yardstick[]
local function blank_yardsticks(settings)
  local is_named = type(settings.distance) == "string"
  if is_named and not settings.features and not settings.evaluate then
    errors.raise("%s: like: likeness needs features or a distance function", settings.where)
  end
  local own = { distance = settings.distance, algorithm = settings.algorithm }
  function own.measure(artifact)
    local one, was_evaluated = judge.measure(artifact, settings)
    -- If it was not called here, `evaluate` may give the candidates other features.
    own.uses_columns = was_evaluated or not (is_named and settings.evaluate)
    return one
  end

  local input, given = settings.domain.input, settings.given
  local is_the_users_choice = given.features or given.distance or settings.within
  if type(input) ~= "function" or is_the_users_choice then
    return { own }
  end
  local name = result_name("input", input, 0)
  local function input_of(artifact)
    return { features = vector.new(input(artifact), name) }
  end
  return { own, { distance = "manhattan", algorithm = settings.algorithm, measure = input_of } }
end

--- Each individual's distance from the nearest of some others. What is near is so both ways.
---@param individuals vagary.Individual[]
---@param others vagary.Individual[]
---@param yardstick vagary.search.Yardstick
---@param generation integer
---@return number[]
local function nearest(individuals, others, yardstick, generation)
  return space.of(individuals, yardstick, generation, others, math.max).clearance or {}
end

--- The mean distance between some genomes. The search's functions need not cope with infeasible
--- content, so a genome on which they fail is passed over.
---@param yardstick vagary.search.Yardstick
---@param genomes any[]
---@param settings vagary.search.Settings
---@return number mean
---@return vagary.Individual[] measured
local function spread_of(yardstick, genomes, settings)
  local measured = {}
  local function add(artifact)
    local one = yardstick.measure(artifact)
    nearest({ one }, { measured[1] or one }, yardstick, 0)
    measured[#measured + 1] = one
  end
  for _, artifact in ipairs(individual.express(genomes, settings, 0)) do
    local ok, problem = pcall(add, artifact)
    if not ok then
      errors.pass_on_if_outside(problem)
    end
  end
  local all = space.of(measured, yardstick, 0)
  return core.diversity(pairwise.prepare(all.points, all.distance)), measured
end

--- Genomes that give a scale. Each comes of a start by so many mutations, and then by a repair if
--- the domain has one. The starts are left as they are.
---@param start fun(rng: vagary.rng): any
---@param mutations integer
---@param domain vagary.Domain
---@return any[]
local function samples(start, mutations, domain)
  local rng, stream, genomes = new_rng(1), new_rng(2), {}
  local descend = guard.protect(function(genome)
    for _ = 1, mutations do
      genome = domain.mutate(genome, stream)
    end
    if domain.repair then
      return domain.repair(genome, rng)
    end
    return genome
  end)
  for i = 1, SAMPLES do
    genomes[i] = descend((start(rng)))
  end
  return genomes
end

--- Far descendants of the favourites, to give a scale where all random genomes are alike.
---@param settings vagary.search.Settings
---@return any[]
local function descendants(settings)
  local function favourite(rng)
    return settings.like[rng:integer(1, #settings.like)]
  end
  return samples(favourite, SAMPLES, settings.domain)
end

--- The favourites, as a yardstick measures them. It is an error if one cannot be measured beside a
--- random genome.
---@param yardstick vagary.search.Yardstick
---@param sample { genome: any, measured: vagary.Individual? }
---@param settings vagary.search.Settings
---@return vagary.Individual[]
local function measured_favourites(yardstick, sample, settings)
  local function measure(genome)
    local one = yardstick.measure(individual.express({ genome }, settings, 0)[1])
    nearest({ one }, { sample.measured or one }, yardstick, 0)
    return one
  end
  return tables.map(settings.like, function(genome, i)
    local ok, one = pcall(measure, genome)
    if not ok then
      local name = ("%s: like[%d]"):format(settings.where, i)
      given_genomes.refuse(name, genome, sample.genome, settings.domain, one)
    end
    return one
  end)
end

--- Measures the favourites and the domain's scale, if the search has favourites and this has not
--- been done. The result depends on the settings alone, so it is kept with them and never stored.
---@param settings vagary.search.Settings
function likeness.prepare(settings)
  if not settings.like or settings.yardsticks then
    return
  end
  local yardsticks = blank_yardsticks(settings)
  local random = samples(settings.domain.random, 0, settings.domain)
  for _, yardstick in ipairs(yardsticks) do
    local scale, measured = spread_of(yardstick, random, settings)
    local sample = { genome = random[1], measured = measured[1] }
    yardstick.favourites = measured_favourites(yardstick, sample, settings)
    if scale == 0 and not settings.within then
      scale = spread_of(yardstick, descendants(settings), settings)
    end
    yardstick.radius = settings.within or (1 - (settings.closeness or CLOSENESS)) * scale
  end
  settings.yardsticks = yardsticks
end

--- How often the radius has widened. One that the user has set is a promise. The default gives way
--- if it has left the search short of relatives for a while, since in a domain of few choices even
--- one change may be beyond it.
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally which is given the number
---@param before? vagary.search.State the last generation
---@return integer
local function widenings_of(settings, tally, before)
  if settings.closeness or settings.within then
    return 0
  end
  local is_time = before and tally.evaluations // PATIENCE > before.tally.evaluations // PATIENCE
  if before and is_time and tally.failures.like and settings.algorithm.is_short(before.own) then
    tally.widenings = math.min((tally.widenings or 0) + 1, MOST_WIDENINGS)
  end
  return math.min(tally.widenings or 0, MOST_WIDENINGS)
end

--- The stage that applies the constraint to those of a batch that meet all the others. The
--- violation of one that is too far is the share of its distance that lies beyond the radius, and
--- that of a copy is 1. A starting archive, which has negative ids, is let be.
---@param batch vagary.search.Batch
---@param tally vagary.search.Tally
---@param before? vagary.search.State
function likeness.enforce(batch, tally, before)
  local settings = batch.settings
  likeness.prepare(settings)
  local widening = WIDENING ^ widenings_of(settings, tally, before)
  for i, yardstick in ipairs(settings.yardsticks) do
    local places = tables.filter(tables.upto(#batch.genomes), function(place)
      return batch.violations[place] == 0
        and not (batch.originals and batch.originals[place].id < 0)
    end)
    local measured = tables.map(places, function(place)
      local artifact = batch.artifacts[place]
      return yardstick.uses_columns
          and { artifact = artifact, features = batch.features[place], info = batch.infos[place] }
        or yardstick.measure(artifact)
    end)
    local radius = yardstick.radius * widening
    local distances = nearest(measured, yardstick.favourites, yardstick, batch.generation)
    for at, distance in ipairs(distances) do
      if distance > radius then
        batch:reject(places[at], "like", math.max(1 - radius / distance, 1e-15), tally.failures)
      elseif distance == 0 and i == 1 then
        batch:reject(places[at], "like", 1, tally.failures)
      end
    end
  end
end

--- The items of `unlike`, as individuals for a starting archive. They need not be valid, so no
--- constraint is asked. An individual's own features spare a call of `evaluate`.
---@param settings vagary.search.Settings
---@return vagary.Individual[]
function likeness.avoided(settings)
  local is_named, first_id = type(settings.distance) == "string", -#(settings.archive or {})
  return tables.map(settings.unlike or {}, function(item, i)
    local genome, one = item, nil
    if individual.is(item) then
      genome, one = item.genome, settings.evaluate and is_named and item.features and item
    end
    local artifact = individual.express({ genome }, settings, 0)[1]
    one = one or judge.measure(artifact, settings, is_named)
    return setmetatable({
      genome = genome,
      artifact = artifact,
      features = one.features,
      info = one.info,
      objective = WORST,
      violation = 0,
      score = 0,
      id = first_id - i,
      parents = {},
      _is_avoided = true,
    }, individual.class(settings))
  end)
end

--- Whether a change of these options changes what is like the favourites.
---@param changed table<string, any>
---@return boolean
function likeness.depends_on(changed)
  local of_likeness = changed.like ~= nil or changed.closeness or changed.within
  return (of_likeness or changed.features or changed.distance) and true or false
end

--- An individual's violation of "like", given those of the other constraints. Likeness is judged
--- only if they are all met, and is then all of its violation.
---@param one vagary.Individual
---@param others table<string, number>
---@return number
function likeness.violation_of(one, others)
  for _, violation in pairs(others) do
    if violation > 0 then
      return 0
    end
  end
  return one.violation
end

return likeness
