-- The exploration phase: independent searches for what is novel under the present encoder.
local inputs = require "vagary.delenox.inputs"
local items = require "vagary.distance.items"
local measures = require "vagary.delenox.measures"
local options = require "vagary.delenox.options"
local progress = require "vagary.util.progress"
local runs = require "vagary.runs"
local search = require "vagary.search"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"
local vector = require "vagary.vector"

local exploration = {}

--- How many random populations may be drawn in the hope of a feasible first set.
local TRIES = 100

--- The first set: random genomes that are feasible, topped up with others if those are too rare.
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return { genomes: any[], feasible_share: number }
function exploration.first_set(settings, rng)
  local size, feasible, others, drawn = settings.runs * settings.keep, {}, {}, 0
  local sampling = {
    domain = tables.merge(settings.domain),
    constraints = options.constraints(settings),
    method = { feasible = "violation" },
    population = math.min(size, 1000),
    seed = rng,
  }
  sampling.domain.features, sampling.domain.objective = nil, nil
  local _ <close> = progress.unwarned() -- these searches only draw samples
  while #feasible < size and drawn < TRIES * size do
    for _, member in ipairs(search.new(sampling):individuals()) do
      local list = member.violation == 0 and feasible or #others < size and others or {}
      list[#list + 1] = member.genome
    end
    drawn = drawn + sampling.population
  end
  local genomes = tables.first(tables.join { feasible, others }, size)
  return { genomes = genomes, feasible_share = #feasible / drawn }
end

--- What a run hands to its successor. It is kept as bytes, which only a worker need unpack.
---@param finished vagary.Search
---@param archived any[] the genomes that earlier runs of this line archived
---@param settings vagary.DelenoxOptions
---@return string
local function legacy_of(finished, archived, settings)
  local archive = options.remembers(settings, "archives") and finished:archive() or {}
  local fresh = tables.filter(archive, function(member)
    return member.id > 0 -- what the archive started with has negative ids
  end)
  return value_codec.encode({
    population = tables.pluck(
      tables.thinned(finished:individuals(), settings.population),
      "genome"
    ),
    archived = tables.join { archived, tables.pluck(fresh, "genome") },
  }, "a run's genomes")
end

---@class vagary.delenox.Inheritance
---@field encoder vagary.network
---@field legacies string[] one from each run of the iteration before, if any
---@field shared any[] genomes for every archive
---@field pixel_distance? string between two inputs, if the options compare those

--- What a search judges novelty by: the encoder's features, unless the loop is a baseline.
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@return { features: function, distance: string? }
local function view_of(inherited, settings)
  local encoder, encode, input = inherited.encoder, inherited.encoder.encode, settings.domain.input
  if settings.baseline == "pixels" then
    return { features = input, distance = inherited.pixel_distance }
  elseif settings.baseline == "looks" then
    return {
      features = function(artifact)
        return items.looks(artifact, 'baseline "looks"', settings.domain.draw)
      end,
    }
  elseif settings.baseline == "drift" then
    local alike = vector { 0 }
    return {
      features = function()
        return alike
      end,
    }
  end
  return {
    features = function(artifact)
      return encode(encoder, input(artifact))
    end,
  }
end

--- One run of an iteration.
---@param before { population: any[]?, archived: any[] }
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return vagary.Search
local function search_from(before, inherited, settings, rng)
  local start = {
    seed = rng,
    initial = before.population,
    archive = tables.join { inherited.shared, before.archived },
  }
  return search
    .new(tables.merge(options.of_search(settings), view_of(inherited, settings), start))
    :run()
end

--- The individuals that a run adds to the set.
---@param feasible vagary.Individual[] of its last population, the fittest first
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@return vagary.Individual[]
local function kept_of(feasible, inherited, settings)
  if settings.keep_by == "pixels" then
    local points = inputs.of(settings.domain, tables.pluck(feasible, "genome"))
    return tables.at(feasible, inputs.most_unlike(points, settings.keep, inherited.pixel_distance))
  end
  return tables.first(feasible, settings.keep)
end

--- The mean of a field over the runs' results; nil if any lacks it.
---@param results table[]
---@param field string
---@return number?
local function mean_of(results, field)
  local mean = 0
  for _, result in ipairs(results) do
    if not result[field] then
      return nil
    end
    mean = mean + result[field] / #results
  end
  return mean
end

--- An iteration's searches.
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return { genomes: any[], feasible_share: number, largest_network: number? } set
---@return string[] legacies
function exploration.explore(inherited, settings, rng)
  -- The loop has been warned of its options already, and gives its own warning of an empty set.
  local _ <close> = progress.unwarned()
  local results = runs(settings.runs, function(i, stream)
    local before = inherited.legacies[i] and value_codec.decode(inherited.legacies[i])
      or { archived = {} }
    local finished = search_from(before, inherited, settings, stream)
    local feasible, population = finished:feasible(), finished:individuals()
    return {
      genomes = tables.pluck(kept_of(feasible, inherited, settings), "genome"),
      feasible_share = #feasible / math.max(#population, 1),
      largest_network = measures.largest_network(tables.pluck(population, "genome")),
      warning = finished.warning,
      legacy = legacy_of(finished, before.archived, settings),
    }
  end, { seed = rng, jobs = settings.jobs })
  local set = {
    genomes = tables.join(tables.pluck(results, "genomes")),
    feasible_share = mean_of(results, "feasible_share"),
    largest_network = mean_of(results, "largest_network"),
  }
  set.warning = #set.genomes == 0 and results[1].warning or nil
  return set, tables.pluck(results, "legacy")
end

return exploration
