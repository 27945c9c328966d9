-- The exploration phase: independent searches for what is novel under the present encoder.
local options = require "vagary.delenox.options"
local progress = require "vagary.util.progress"
local runs = require "vagary.runs"
local search = require "vagary.search"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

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
    constraints = settings.search.constraints,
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

--- One run of an iteration.
---@param before { population: any[]?, archived: any[] }
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return vagary.Search
local function search_from(before, inherited, settings, rng)
  local encoder, encode, input = inherited.encoder, inherited.encoder.encode, settings.domain.input
  return search
    .new(tables.merge(options.of_search(settings), {
      seed = rng,
      initial = before.population,
      archive = tables.join { inherited.shared, before.archived },
      features = function(artifact)
        return encode(encoder, input(artifact))
      end,
    }))
    :run()
end

--- An iteration's searches.
---@param inherited vagary.delenox.Inheritance
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return { genomes: any[], feasible_share: number } set
---@return string[] legacies
function exploration.explore(inherited, settings, rng)
  -- The loop has been warned of its options already, and gives its own warning of an empty set.
  local _ <close> = progress.unwarned()
  local results = runs(settings.runs, function(i, stream)
    local before = inherited.legacies[i] and value_codec.decode(inherited.legacies[i])
      or { archived = {} }
    local finished = search_from(before, inherited, settings, stream)
    local feasible = finished:feasible()
    return {
      genomes = tables.pluck(tables.first(feasible, settings.keep), "genome"),
      feasible_share = #feasible / math.max(#finished:individuals(), 1),
      warning = finished.warning,
      legacy = legacy_of(finished, before.archived, settings),
    }
  end, { seed = rng, jobs = settings.jobs })
  local set = { genomes = tables.join(tables.pluck(results, "genomes")), feasible_share = 0 }
  for _, result in ipairs(results) do
    set.feasible_share = set.feasible_share + result.feasible_share / #results
  end
  set.warning = #set.genomes == 0 and results[1].warning or nil
  return set, tables.pluck(results, "legacy")
end

return exploration
