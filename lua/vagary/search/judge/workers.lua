-- The workers or MPI ranks that judge for one search. They are kept between generations.
--
-- A worker is a fork, and so has the user's functions. It is sent each genome, expresses it, and
-- sends back the verdict. An MPI rank runs the whole search, so it is sent only a place.
local Batch = require "vagary.search.batch"
local context = require "vagary.util.context"
local dispatch = require "vagary.runs.dispatch"
local functions = require "vagary.search.judge.functions"
local individual = require "vagary.search.individual"
local reach = require "vagary.util.reach"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

---@class vagary.search.Workers
---@field package batch vagary.search.Batch the one that is being judged
---@field package pieces table<integer, integer[]> the places of each task, by the first of them
---@field package pool vagary.runs.Pool
---@field package heritage vagary.storage.Heritage what the workers have had since they were forked
---@field package pid integer the process that the workers belong to
local Workers = {}
Workers.__index = Workers

--- Whether a search is judged by all the ranks of an MPI job together.
---@param settings vagary.search.Settings
---@return boolean
function Workers.span_ranks(settings)
  local wants_more = settings.jobs and settings.jobs ~= 1
  return wants_more and context.ranks and not context.in_run or false
end

--- How many workers a search has in this process. Inside a run, no more than the run has cores.
---@param settings vagary.search.Settings
---@return integer
local function count_for(settings)
  local is_shared = context.in_run or context.ranks
  if settings.jobs == true then
    return (is_shared or context.session) and context.jobs or system.cores()
  end
  local wanted = settings.jobs or 1 --[[@as integer]]
  return math.min(wanted, is_shared and context.jobs or math.maxinteger)
end

---@param settings vagary.search.Settings
---@return boolean
function Workers.are_wanted(settings)
  return count_for(settings) > 1 or Workers.span_ranks(settings)
end

--- In a worker, judges one piece and gives its verdicts as bytes.
---@param workers vagary.search.Workers
---@param first integer
---@param task? string the genomes, unless the worker was forked with them
---@return string
local function perform(workers, first, task)
  local _ <close> = context.within {
    jobs = 1,
    progress = false,
    in_run = true,
    writes = true,
    search_records = false,
  }
  local whole = workers.batch
  local sent = task and value_codec.decode(task, workers.heritage) or whole
  local places, artifacts = sent.places or workers.pieces[first], whole.artifacts
  if task then
    artifacts = {}
    local expressed = individual.express(sent.genomes, whole.settings, sent.generation)
    for i, place in ipairs(places) do
      artifacts[place] = expressed[i]
    end
  end
  local batch = Batch.new({ genomes = {}, artifacts = artifacts }, whole.settings, sent.generation)
  batch.seed = sent.seed
  functions.judge(batch, places)
  return value_codec.encode(tables.map(places, function(place)
    return batch:verdict(place)
  end))
end

--- What an error calls the task that starts at a place.
---@package
---@param place integer
---@return string
function Workers:title(place)
  return ("candidate %d of generation %d"):format(place, self.batch.generation)
end

--- A search's workers. A fork has a copy of them, which it must leave alone.
---@param settings vagary.search.Settings
---@return vagary.search.Workers
local function workers_of(settings)
  if not settings.workers or settings.workers.pid ~= system.pid() then
    local workers = { pid = system.pid(), heritage = reach.from(settings.given, true) }
    workers.pool = dispatch.pool(function(first, task)
      return perform(workers, first, task)
    end, function(first)
      return Workers.title(workers, first)
    end)
    settings.workers = setmetatable(workers, Workers)
  end
  return settings.workers
end

--- What the workers must be sent for each piece, or nil if a genome cannot be sent.
---@package
---@return table<integer, string>?
function Workers:tasks()
  local batch, tasks = self.batch, {}
  for first, places in pairs(self.pieces) do
    local sent = { places = places, generation = batch.generation, seed = batch.seed }
    sent.genomes = tables.at(batch.genomes, places)
    tasks[first] = value_codec.try_encode(sent, self.heritage)
    if not tasks[first] then
      return nil
    end
  end
  return tasks
end

--- The judge that shares candidates out. The pieces do not depend on the number of workers.
---@param batch vagary.search.Batch
---@param places integer[]
---@return integer judged
function Workers.judge(batch, places)
  local workers, size = workers_of(batch.settings), functions.batch_size(batch.settings, #places)
  local pieces, firsts, judged = {}, {}, 0
  for i = 1, #places, size do
    firsts[#firsts + 1] = places[i]
    pieces[places[i]] = table.move(places, i, math.min(i + size - 1, #places), 1, {})
  end
  workers.batch, workers.pieces = batch, pieces
  local tasks = workers:tasks()
  if not tasks then
    workers.pool:close() -- new forks will have this batch without being sent it
  end
  dispatch.batch {
    name = "a generation",
    jobs = count_for(batch.settings),
    pending = firsts,
    pool = workers.pool,
    deadline = batch.deadline,
    deliver = function(first, bytes)
      for i, verdict in ipairs(value_codec.decode(bytes)) do
        batch:put(pieces[first][i], verdict)
        judged = judged + 1
      end
    end,
    task = function(first)
      return tasks and tasks[first]
    end,
    title = function(first)
      return workers:title(first)
    end,
  }
  return judged
end

--- Ends a search's workers, if it has any.
---@param settings vagary.search.Settings
function Workers.dismiss(settings)
  local workers = settings.workers
  settings.workers = nil
  if workers and workers.pid == system.pid() then
    workers.pool:close()
  end
end

return Workers
