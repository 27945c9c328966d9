-- The `like` option, which is a constraint named "like": a feasible individual must be near to one
-- of the favourites, and must not be a copy of it.
--
-- How near is a share of the distance between two random artifacts, so one `closeness` suits every
-- domain. It is measured by the search's distance. A domain's few features may hide much of what an
-- artifact looks like, so it is measured over the domain's `input` as well, if there is one.
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local given_genomes = require "vagary.search.given_genomes"
local guard = require "vagary.search.guard"
local individual = require "vagary.search.individual"
local new_rng = require "vagary.rng"
local pairwise = require "vagary.distance.pairwise"
local result_name = require "vagary.util.result_name"
local space = require "vagary.distance.space"
local tables = require "vagary.util.tables"
local totals = require "vagary.search.totals"
local vector = require "vagary.core.vector"
local verdict = require "vagary.search.judging.verdict"

local likeness = {}

local CLOSENESS = 0.65

-- The random artifacts that give the scale. They are never judged, and are the same for every seed.
local SAMPLES = 24

-- While too few relatives are known, the default radius grows by WIDENING after every PATIENCE
-- evaluations. It stops at about twice its first size.
local PATIENCE, WIDENING, MOST_WIDENINGS = 400, 1.15, 5

--- One way to measure how far an artifact is from the favourites.
---@class vagary.search.Yardstick
---@field point_of fun(artifact: any): any what the distance compares
---@field distance vagary.Distance
---@field uses_features? boolean whether that is the features, which individuals have already
---@field favourites any[] their points
---@field radius number

--- The ways in which a search measures likeness, still without their favourites and radius.
---@param settings vagary.search.Settings
---@return vagary.search.Yardstick[]
local function blank_yardsticks(settings)
  local own = { distance = settings.distance }
  if type(settings.distance) == "function" then
    function own.point_of(artifact)
      return artifact
    end
  elseif settings.features then
    own.uses_features = not settings.evaluate -- which may give individuals other features
    function own.point_of(artifact)
      return vector.new(settings.features(artifact), result_name("features", settings.features, 0))
    end
  elseif settings.evaluate then
    own.uses_features = true
    function own.point_of(artifact)
      local features = verdict.on(artifact, nil, settings, 0).features
      return vector.new(features, result_name("features", settings.evaluate, 0))
    end
  else
    errors.raise("%s: like: likeness needs features or a distance function", settings.where)
  end

  local input, given = settings.domain.input, settings.given
  local is_the_users_choice = given.features or given.distance or settings.within
  if type(input) ~= "function" or is_the_users_choice then
    return { own }
  end
  local function input_of(artifact)
    return vector.new(input(artifact), result_name("input", input, 0))
  end
  return { own, { distance = "manhattan", point_of = input_of } }
end

--- The mean distance between the points of some genomes. The search's functions need not cope with
--- infeasible content, so a genome on which they fail is passed over.
---@param yardstick vagary.search.Yardstick
---@param genomes any[]
---@param settings vagary.search.Settings
---@return number mean
---@return any[] points
local function spread_of(yardstick, genomes, settings)
  local points, distance = {}, yardstick.distance
  local function add(artifact)
    local point = yardstick.point_of(artifact)
    if type(distance) == "function" then
      distance(point, points[1] or point)
    end
    points[#points + 1] = point
  end
  for _, artifact in ipairs(evaluate.express(genomes, settings, 0)) do
    local ok, problem = pcall(add, artifact)
    if not ok then
      errors.pass_on_if_outside(problem)
    end
  end
  return core.diversity(pairwise.prepare(points, distance)), points
end

--- Genomes that give a scale. Each comes of a start by so many mutations, and then by a repair if
--- the domain has one. The starts are left as they are.
---@param start fun(rng: vagary.rng): any
---@param mutations integer
---@param domain vagary.Domain
---@param count? integer
---@return any[]
local function samples(start, mutations, domain, count)
  local rng, stream, genomes = new_rng(1), new_rng(2), {}
  local descend, _ <close> = guard.protect(function(genome)
    for _ = 1, mutations do
      genome = domain.mutate(genome, stream)
    end
    if domain.repair then
      return domain.repair(genome, rng)
    end
    return genome
  end)
  for i = 1, count or SAMPLES do
    genomes[i] = descend(start(rng), nil, mutations)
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

--- The points of the favourites. It is an error if one cannot be measured beside a random point.
---@param yardstick vagary.search.Yardstick
---@param sample { genome: any, point: any }
---@param settings vagary.search.Settings
---@return any[]
local function points_of_favourites(yardstick, sample, settings)
  local function point_of(genome)
    local point = yardstick.point_of(evaluate.express({ genome }, settings, 0)[1])
    local alone = { points = { point }, distance = yardstick.distance, name = "the distance" }
    space.distances_to(alone, { sample.point or point })
    return point
  end
  local points = {}
  for i = 1, #settings.like do
    local ok, point = pcall(point_of, settings.like[i])
    if not ok then
      local name = ("%s: like[%d]"):format(settings.where, i)
      given_genomes.refuse(name, settings.like[i], sample.genome, settings.domain, point)
    end
    points[i] = point
  end
  return points
end

--- The domain's scale by each way of measuring likeness. A later search may be given these as
--- `_scales`, which spares it the random artifacts.
---@param settings vagary.search.Settings
---@return number[]
function likeness.scales(settings)
  local random = samples(settings.domain.random, 0, settings.domain)
  return tables.map(blank_yardsticks(settings), function(yardstick)
    return (spread_of(yardstick, random, settings))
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
  local random = samples(settings.domain.random, 0, settings.domain, settings._scales and 1)
  for i, yardstick in ipairs(yardsticks) do
    local scale, points = spread_of(yardstick, random, settings)
    scale = settings._scales and settings._scales[i] or scale
    local sample = { genome = random[1], point = points[1] }
    yardstick.favourites = points_of_favourites(yardstick, sample, settings)
    if scale == 0 and not settings.within then
      scale = spread_of(yardstick, descendants(settings), settings)
    end
    yardstick.radius = settings.within or (1 - (settings.closeness or CLOSENESS)) * scale
  end
  settings.yardsticks = yardsticks
end

--- Each individual's distance from the nearest favourite.
---@param individuals vagary.Individual[]
---@param yardstick vagary.search.Yardstick
---@param settings vagary.search.Settings
---@param generation integer
---@return number[]
local function distances_of(individuals, yardstick, settings, generation)
  local points
  if yardstick.uses_features or type(yardstick.distance) == "function" then
    points = space.of(individuals, settings, generation)
  else
    local inputs = tables.map(individuals, function(one)
      return yardstick.point_of(one.artifact)
    end)
    points = { points = inputs, distance = yardstick.distance }
  end
  return space.distances_to(points, yardstick.favourites)
end

--- Makes an individual infeasible for its lack of likeness.
---@param one vagary.Individual
---@param violation number
---@param tally vagary.search.Tally
local function reject(one, violation, tally)
  one._unlike = { objective = one.objective } -- in case a later `set` lets it in
  one.violation, one.objective = violation, nil
  tally.failures.like = (tally.failures.like or 0) + 1
  if not tally.miss or violation < tally.miss.violation then
    tally.miss, tally.missed = one, { like = violation }
  end
end

--- Whether the radius may widen. One that the user has set is a promise.
---@param settings vagary.search.Settings
---@return boolean
local function is_default(settings)
  return not settings.closeness and not settings.within
end

--- Applies the constraint to new individuals that meet all the others. The violation of one that is
--- too far is the share of its distance that lies beyond the radius, and that of a copy is 1.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@param generation integer
---@param tally vagary.search.Tally
function likeness.enforce(individuals, settings, generation, tally)
  likeness.prepare(settings)
  local widenings = is_default(settings) and math.min(tally.widenings or 0, MOST_WIDENINGS) or 0
  for i, yardstick in ipairs(settings.yardsticks) do
    local feasible = individual.feasible_finds(individuals)
    local radius = yardstick.radius * WIDENING ^ widenings
    for at, distance in ipairs(distances_of(feasible, yardstick, settings, generation)) do
      if distance > radius then
        reject(feasible[at], math.max(1 - radius / distance, 1e-15), tally)
      elseif distance == 0 and i == 1 then
        reject(feasible[at], 1, tally)
      end
    end
  end
end

--- Allows less likeness if the closeness is the default, and has left the search short of relatives
--- for a while. In a domain of few choices, even one change may be beyond the first radius.
---@param state vagary.search.State the last generation
---@param tally vagary.search.Tally that of the next, which is changed
---@param settings vagary.search.Settings
function likeness.widen_if_short(state, tally, settings)
  local is_time = tally.evaluations // PATIENCE > state.tally.evaluations // PATIENCE
  if not is_default(settings) or not is_time or not state.pools[1] or not tally.failures.like then
    return
  end
  local pool = state.pools[1]
  local is_short = totals.of_pool(pool).feasible == 0
  if pool.scouts then
    is_short = pool.far_enough < settings.count
  end
  if is_short then
    tally.widenings = math.min((tally.widenings or 0) + 1, MOST_WIDENINGS)
  end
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
