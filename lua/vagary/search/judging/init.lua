-- Gets a batch of candidates judged. With cheap functions that is one call of `evaluate.all`. With
-- `evaluate`, `jobs`, `cache` or a record for `--resume`, it first gathers a verdict on each
-- candidate, from wherever that is quickest, and tells those to `evaluate.all`.
local Cache = require "vagary.search.judging.cache"
local Crew = require "vagary.search.judging.crew"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"
local vector = require "vagary.core.vector"
local verdict = require "vagary.search.judging.verdict"

local judging = {}

--- How candidates are to be judged.
---@class vagary.search.How
---@field told? vagary.Result[] what the user has said of each
---@field deadline? number a time on the clock, after which no more are begun
---@field record? vagary.search.Record

--- Candidates that wait to be judged.
---@class vagary.search.Batch: vagary.search.How
---@field genomes any[]
---@field artifacts any[]
---@field generation integer
---@field rng vagary.rng the search's stream, which is left as it is
---@field seed? integer for `math.random`; it is set here

--- Verdicts by their candidates' places. Those that have been sent or kept are bytes.
---@alias vagary.search.Verdicts table<integer, string|vagary.Result>

--- The verdict on one candidate. If the search has `jobs` or `evaluate`, then `math.random` is
--- seeded for it, so that the verdict does not depend on which process gives it.
---@param artifact any
---@param place integer
---@param batch vagary.search.Batch
---@param settings vagary.search.Settings
---@return string|vagary.Result
local function judge_one(artifact, place, batch, settings)
  if batch.seed then
    math.randomseed(batch.seed, place)
  end
  local given = verdict.on(artifact, batch.told and batch.told[place], settings, batch.generation)
  return (batch.seed or settings.cache) and value_codec.encode(given) or given
end

--- The search's workers, which are started when they are first needed.
---@param settings vagary.search.Settings
---@return vagary.search.Crew
local function crew_of(settings)
  if not settings.crew or not settings.crew:is_ours() then
    settings.crew = Crew.new(settings, function(artifact, place, batch)
      return judge_one(artifact, place, batch, settings)
    end)
  end
  return settings.crew
end

--- Judges the candidates at some places, or as many as there is time for.
---@param batch vagary.search.Batch
---@param places integer[]
---@param settings vagary.search.Settings
---@param deliver fun(place: integer, verdict: string|vagary.Result)
local function judge_places(batch, places, settings, deliver)
  local scripts_stream = batch.seed and system.random_state()
  local _ <close> = scripts_stream
    and errors.finally(function()
      system.random_state(scripts_stream)
    end)
  if not batch.told and (Crew.size(settings) > 1 or Crew.spans_ranks(settings)) then
    crew_of(settings):judge(batch, places, deliver)
    return
  end
  for _, place in ipairs(places) do
    deliver(place, judge_one(batch.artifacts[place], place, batch, settings))
    progress.refresh()
    if batch.deadline and system.clock() >= batch.deadline then
      break
    end
  end
end

--- Fresh verdicts on the candidates at some places: from the record of an earlier try, or else from
--- the user's functions.
---@param batch vagary.search.Batch
---@param places integer[]
---@param settings vagary.search.Settings
---@return vagary.search.Verdicts
local function fresh_verdicts(batch, places, settings)
  local verdicts = batch.record and batch.record:recall(batch, places)
  if verdicts then
    return verdicts
  end
  local began, judged = system.clock(), 0
  verdicts = {}
  if #places > 0 then
    judge_places(batch, places, settings, function(place, given)
      verdicts[place], judged = given, judged + 1
    end)
  end
  if batch.record and judged == #places then
    batch.record:note(batch, places, verdicts, system.clock() - began)
  end
  return verdicts
end

--- The verdicts on a batch, of which no genome is judged if an equal one has been.
---@param batch vagary.search.Batch
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally counts those that were spared
---@return vagary.search.Verdicts
local function cached_verdicts(batch, settings, tally)
  settings.verdicts = settings.verdicts or Cache.new()
  local cache, keys, known, judged_at, places = settings.verdicts, {}, {}, {}, {}
  for place = 1, #batch.genomes do
    local key = cache:key(batch.genomes[place])
    keys[place] = key
    if not judged_at[key] then
      known[key], judged_at[key] = cache:find(key)
    end
    if not judged_at[key] then
      places[#places + 1], judged_at[key] = place, tally.evaluations + place
    end
  end
  for place, given in pairs(fresh_verdicts(batch, places, settings)) do
    known[keys[place]] = given
  end

  local verdicts, spared = {}, 0
  for place, key in ipairs(keys) do
    if not known[key] then
      break -- the time ran out here
    end
    verdicts[place] = known[key]
    cache:keep(key, known[key], judged_at[key], settings.cache)
    -- A generation that failed and is tried again finds its own verdicts, and those do not count.
    spared = spared + (judged_at[key] ~= tally.evaluations + place and 1 or 0)
  end
  tally.cached = (tally.cached or 0) + spared
  return verdicts
end

--- Gives features to the infeasible that `evaluate` gave none, if the method needs them. They take
--- those of a fellow, so that they do not seem novel, or zeros if no fellow has any.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally
function judging.lend_features(individuals, settings, tally)
  if not (settings.evaluate and tally.length and evaluate.needs_infeasible_features(settings)) then
    return
  end
  local lent = nil
  for _, one in ipairs(individuals) do
    lent = lent or one.features
  end
  lent = lent or vector.new(tables.map(tables.upto(tally.length), function()
    return 0
  end))
  for _, one in ipairs(individuals) do
    if one.violation > 0 and not one.features then
      one.features = lent
    end
  end
end

--- Whether the verdicts on a batch are gathered before its individuals are made.
---@param batch vagary.search.Batch
---@param settings vagary.search.Settings
---@return boolean
local function needs_verdicts(batch, settings)
  if settings.evaluate or batch.told then
    return settings.evaluate ~= nil
  end
  return settings.jobs
    or settings.cache
    or batch.record and batch.record:wants_verdicts(batch.generation)
    or false
end

--- The individuals of a batch, as `evaluate.all` gives them.
---@param batch vagary.search.Batch
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally brought up to date
---@return vagary.Individual[]
function judging.individuals(batch, settings, tally)
  local genomes, artifacts, generation = batch.genomes, batch.artifacts, batch.generation
  if not needs_verdicts(batch, settings) then
    local began = system.clock()
    local individuals =
      evaluate.all(genomes, artifacts, settings, generation, tally, batch.told, batch.deadline)
    if batch.record then
      batch.record:time(#individuals, system.clock() - began)
    end
    return individuals
  end

  if settings.jobs or settings.evaluate then
    batch.seed = batch.rng:split(-1, generation):integer(0, math.maxinteger)
  end
  local verdicts
  if settings.cache and not batch.told then
    verdicts = cached_verdicts(batch, settings, tally)
  else
    verdicts = fresh_verdicts(batch, tables.upto(#genomes), settings)
  end
  local told = {}
  for place, given in ipairs(verdicts) do
    told[place] = type(given) == "string" and value_codec.decode(given) or given
  end
  local judged = tables.first(genomes, #told)
  local individuals = evaluate.all(judged, artifacts, settings, generation, tally, told)
  if not settings.evaluate then
    for _, one in ipairs(individuals) do
      one._violations = nil -- the constraints can give them again, as for any other individual
    end
  end
  judging.lend_features(individuals, settings, tally)
  return individuals
end

--- Ends a search's workers, if it has any.
---@param settings vagary.search.Settings
function judging.dismiss(settings)
  local crew = settings.crew
  settings.crew = nil
  if crew then
    crew:close()
  end
end

return judging
