-- The workers or MPI ranks that judge for one search. They are kept between generations.
--
-- A worker is a fork, and so has the user's functions. It is sent each genome, expresses it, and
-- sends back the verdict. An MPI rank runs the whole search, so it is sent only a place.
local context = require "vagary.util.context"
local dispatch = require "vagary.runs.dispatch"
local evaluate = require "vagary.search.evaluate"
local reach = require "vagary.util.reach"
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

--- Gives the bytes of the verdict on the artifact at a place in a batch.
---@alias vagary.search.JudgeOne
---| fun(artifact: any, place: integer, batch: { generation: integer, seed: integer }): string

---@class vagary.search.Crew
---@field private batch vagary.search.Batch the one that is being judged
---@field private pool vagary.runs.Pool
---@field private heritage? vagary.storage.Heritage what the workers have had since they were forked
---@field private settings vagary.search.Settings
---@field private pid integer the process that the workers belong to
local Crew = {}
Crew.__index = Crew

--- Whether a search is judged by all the ranks of an MPI job together.
---@param settings vagary.search.Settings
---@return boolean
function Crew.spans_ranks(settings)
  local wants_more = settings.jobs and settings.jobs ~= 1
  return wants_more and context.ranks and not context.in_run or false
end

--- How many workers a search has in this process. Inside a run, no more than the run has cores.
---@param settings vagary.search.Settings
---@return integer
function Crew.size(settings)
  local is_shared = context.in_run or context.ranks
  if settings.jobs == true then
    return (is_shared or context.session) and context.jobs or system.cores()
  end
  return math.min(settings.jobs or 1, is_shared and context.jobs or math.maxinteger)
end

---@param settings vagary.search.Settings
---@param judge_one vagary.search.JudgeOne
---@return vagary.search.Crew
function Crew.new(settings, judge_one)
  local crew = setmetatable({ settings = settings, pid = system.pid() }, Crew)
  local function perform(place, task)
    local _ <close> = context.within {
      jobs = 1,
      progress = false,
      in_run = true,
      writes = true,
      search_records = false,
    }
    if not task then
      return judge_one(crew.batch.artifacts[place], place, crew.batch)
    end
    local sent = value_codec.decode(task, crew.heritage)
    return judge_one(evaluate.express({ sent.genome }, settings, sent.generation)[1], place, sent)
  end
  crew.pool = dispatch.pool(perform, function(place)
    return crew:title(place)
  end)
  return crew
end

--- Whether this process started the crew. A fork has a copy, which it must leave alone.
---@return boolean
function Crew:is_ours()
  return self.pid == system.pid()
end

---@private
---@param place integer
---@return string
function Crew:title(place)
  return ("candidate %d of generation %d"):format(place, self.batch.generation)
end

--- What the workers must be sent for each of some places, or nil if a genome cannot be sent.
---@private
---@param places integer[]
---@return table<integer, string>?
function Crew:tasks(places)
  local batch, tasks = self.batch, {}
  for _, place in ipairs(places) do
    local sent = { genome = batch.genomes[place], generation = batch.generation, seed = batch.seed }
    tasks[place] = value_codec.try_encode(sent, self.heritage)
    if not tasks[place] then
      return nil
    end
  end
  return tasks
end

--- Judges the candidates at some places of a batch, or as many as there is time for.
---@param batch vagary.search.Batch
---@param places integer[]
---@param deliver fun(place: integer, verdict: string)
function Crew:judge(batch, places, deliver)
  self.batch, self.heritage = batch, self.heritage or reach.from(self.settings.given, true)
  local tasks = self:tasks(places)
  if not tasks then
    self.pool:close() -- new forks will have this batch without being sent it
  end
  dispatch.batch {
    name = "a generation",
    jobs = Crew.size(self.settings),
    pending = places,
    pool = self.pool,
    deadline = batch.deadline,
    deliver = deliver,
    task = function(place)
      return tasks and tasks[place]
    end,
    title = function(place)
      return self:title(place)
    end,
  }
end

function Crew:close()
  if self:is_ours() then
    self.pool:close()
  end
end

return Crew
