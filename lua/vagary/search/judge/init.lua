-- Gets a batch judged. A judge is a function that fills a batch's columns at some places, and says
-- how many of them it had time for. functions.lua is the one that calls the user's functions. The
-- workers, the record for `--resume` and the cache each wrap a judge, in that order.
local Batch = require "vagary.search.batch"
local Cache = require "vagary.search.judge.cache"
local Workers = require "vagary.search.judge.workers"
local errors = require "vagary.util.errors"
local functions = require "vagary.search.judge.functions"
local individual = require "vagary.search.individual"
local result_name = require "vagary.util.result_name"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local judge = {}

---@alias vagary.search.Judge fun(batch: vagary.search.Batch, places: integer[]): integer

--- The judge for a batch. One of which something is known already is judged in this process.
---@param batch vagary.search.Batch
---@param record? vagary.search.Record
---@return vagary.search.Judge
local function judge_for(batch, record)
  local settings, chosen = batch.settings, functions.judge
  local is_blank = not batch.told
    and (not batch.originals or settings.evaluate and not batch.settled[1])
  if is_blank and Workers.are_wanted(settings) then
    chosen = Workers.judge
  end
  if record and (is_blank or settings.evaluate) then
    chosen = record:around(chosen)
  end
  if is_blank and settings.cache then
    settings.verdicts = settings.verdicts or Cache.new()
    chosen = settings.verdicts:around(chosen)
  end
  return chosen
end

--- Raises an error unless all features have one length, and notes that length.
---@param batch vagary.search.Batch
---@param tally vagary.search.Tally
local function check_lengths(batch, tally)
  local features, length = batch.features, tally.length
  for place = 1, #batch.genomes do
    local numbers = features[place]
    if numbers and #numbers ~= length then
      if length then
        local name = result_name("features", batch.settings.features, batch.generation)
        errors.raise("%s: expected %d numbers, as before, got %d", name, length, #numbers)
      end
      length = #numbers
    end
  end
  tally.length = length
end

--- Gives features to the infeasible that `evaluate` gave none. They take those of a fellow, so that
--- they do not seem novel, or zeros if no fellow has any.
---@param batch vagary.search.Batch
---@param length integer
local function lend_features(batch, length)
  local features, lent = batch.features, nil
  for place = 1, #batch.genomes do
    lent = lent or features[place]
  end
  lent = lent or (0 * vector.new(tables.upto(length)))
  for place, violation in ipairs(batch.violations) do
    features[place] = features[place] or violation > 0 and lent or nil
  end
end

--- Judges a batch and adds up its violations. If it has a deadline, it may lose its last
--- candidates.
---@param batch vagary.search.Batch
---@param tally vagary.search.Tally brought up to date, but for its nearest miss
---@param rng vagary.rng the search's stream, which is left as it is
---@param record? vagary.search.Record
function judge.batch(batch, tally, rng, record)
  local settings, count = batch.settings, #batch.genomes
  if settings.jobs or settings.evaluate then
    batch.seed = rng:split(-1, batch.generation):integer(0, math.maxinteger)
  end
  local judged = count > 0 and judge_for(batch, record)(batch, tables.upto(count)) or 0
  if judged < count then
    batch.genomes = tables.first(batch.genomes, judged)
    batch.artifacts = tables.first(batch.artifacts, judged)
  end
  check_lengths(batch, tally)
  batch:add_up(tally.failures)
  if settings.evaluate and tally.length and settings.algorithm.needs_infeasible_features then
    lend_features(batch, tally.length)
  end
  tally.evaluations = tally.evaluations + judged
  tally.cached = batch.spared and (tally.cached or 0) + batch.spared or tally.cached
end

--- Judges one artifact by itself, outside any budget.
---@param artifact any
---@param settings vagary.search.Settings
---@param info? any what is known of it already
---@return vagary.search.Batch batch which holds it at place 1
function judge.alone(artifact, settings, info)
  local batch = Batch.new({ genomes = { artifact }, artifacts = { artifact } }, settings, 0)
  batch.infos[1] = info
  functions.judge(batch, { 1 })
  batch:add_up({})
  return batch
end

--- Whether a function has a parameter after the first `count`, and so may want an info.
---@param work any
---@param count integer
---@return boolean
local function wants_info(work, count)
  local info = type(work) == "function" and debug.getinfo(work, "uS")
  return info and (info.nparams > count or info.isvararg and info.what == "Lua")
end

--- What a distance needs of an artifact that no search has judged, as an individual that is never a
--- member. No constraint is asked, and `evaluate` is called only if nothing else will do.
---@param artifact any
---@param settings vagary.search.Settings
---@param asks_evaluate? boolean whether to call it in any case, for the features that it may give
---@return vagary.Individual
---@return boolean was_evaluated
function judge.measure(artifact, settings, asks_evaluate)
  local is_named = type(settings.distance) == "string"
  local bare = tables.merge(settings, { rules = {} })
  bare.objective, bare.features = nil, is_named and settings.features or nil
  bare.algorithm = { needs_infeasible_features = true }
  local needs_evaluate = asks_evaluate
    or wants_info(settings.distance, 2)
    or is_named and (not settings.features or wants_info(settings.features, 1))
  if not needs_evaluate then
    bare.evaluate, bare.batch = nil, nil
  end
  local batch = judge.alone(artifact, bare)
  local one = { artifact = artifact, violation = 0, score = 0, id = 0, parents = {} }
  one.features, one.info = batch.features[1], batch.infos[1]
  if is_named and not one.features then
    errors.expected(result_name("features", settings.evaluate, 0), "an array of numbers", nil)
  end
  return setmetatable(one, individual.class(settings)), bare.evaluate ~= nil
end

return judge
