-- The generation loop, which every method shares. One generation has two halves:
--
-- 1. `generation.ask` asks the method for genomes, and expresses them as artifacts.
-- 2. `generation.tell` has those judged, and tells the method, which gives its next state.
--
-- A state is replaced and never changed, so an error or an interrupt at any point leaves the search
-- with the last whole generation. What a user's method edits in place is put back by `undoing`.
local Batch = require "vagary.search.batch"
local budget = require "vagary.search.budget"
local errors = require "vagary.util.errors"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local likeness = require "vagary.search.likeness"
local new_context = require "vagary.search.context"
local objectives = require "vagary.search.objectives"
local snapshot = require "vagary.core.snapshot"
local tables = require "vagary.util.tables"

local generation = {}

--- Everything about a search that changes from one generation to the next.
---@class vagary.search.State
---@field generation integer -1 before the first population is evaluated
---@field rng vagary.rng
---@field tally vagary.search.Tally
---@field own any the method's state
---@field memory table what users know as `context.state`
---@field batch? vagary.search.Batch those evaluated in this generation

--- The candidates of the next generation, which wait to be judged.
---@class vagary.search.Asked
---@field genomes any[]
---@field artifacts any[]
---@field parents table<integer, integer>
---@field mates table<integer, integer>
---@field plan any what the method's `ask` left for its `tell`
---@field start any for the first population, the method's first state
---@field rng vagary.rng the search's random stream, as breeding has left it

--- How candidates are to be judged.
---@class vagary.search.How
---@field told? vagary.Result[] what the user has said of each
---@field deadline? number a time on the clock, after which no more are begun
---@field record? vagary.search.Record

--- The state before anything has happened.
---@param rng vagary.rng
---@return vagary.search.State
function generation.blank(rng)
  return { generation = -1, rng = rng, memory = {}, tally = { evaluations = 0, failures = {} } }
end

--- Whether the first population has been evaluated.
---@param state vagary.search.State
---@return boolean
function generation.has_begun(state)
  return state.generation >= 0
end

--- A method's first state, for candidates that were asked of another method or version.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return any
function generation.start(state, settings)
  return settings.algorithm.start(new_context(settings, 0, state.rng:copy(), state.memory))
end

--- The candidates that follow a state. The same state always gives the same ones, of which a budget
--- may leave only the first few.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param deadline? number
---@return vagary.search.Asked
function generation.ask(state, settings, deadline)
  local method, number, own, start = settings.algorithm, state.generation + 1, state.own, nil
  local rng = state.rng:copy()
  local context = new_context(settings, number, rng, state.memory)
  -- Candidates that there is no time to judge are wasted, so making them gets only half of it.
  context._deadline = budget.halfway_to(deadline)
  if number == 0 then
    likeness.prepare(settings)
    start = method.start(context)
    own = start
  end
  local genomes, plan = method.ask(own, context)
  local asked = context._candidates(genomes)
  genomes = tables.first(asked.genomes, budget.evaluations_left(state, settings))
  asked.artifacts = individual.express(genomes, settings, number, budget.halfway_to(deadline))
  asked.genomes = #asked.artifacts < #genomes and tables.first(genomes, #asked.artifacts) or genomes
  asked.plan, asked.start, asked.rng = plan, start, rng
  return asked
end

--- The stages that a batch goes through before a method sees it.
---@param batch vagary.search.Batch
---@param tally vagary.search.Tally brought up to date
---@param rng vagary.rng
---@param record? vagary.search.Record
---@param before? vagary.search.State the last generation, if the batch follows one
function generation.assess(batch, tally, rng, record, before)
  judge.batch(batch, tally, rng, record)
  if batch.settings.like then
    likeness.enforce(batch, tally, before)
  end
  if batch.settings.objectives or batch.originals then
    objectives.measure(batch)
  end
  batch:find_miss(tally)
end

--- The individuals that an archive starts with, which have negative ids: the genomes of `archive`,
--- which are judged though they do not count as evaluations, and the items of `unlike`.
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally is given the length of the features
---@param rng vagary.rng
---@return vagary.Individual[]
local function starting_archive(settings, tally, rng)
  local genomes, uncounted = settings.archive or {}, { evaluations = 0, failures = {} }
  local candidates = { genomes = genomes, artifacts = individual.express(genomes, settings, 0) }
  local batch = Batch.new(candidates, settings, 0, -#genomes)
  judge.batch(batch, uncounted, rng)
  tally.length = uncounted.length
  return tables.join { batch:individuals(), likeness.avoided(settings) }
end

--- The method's next state, once it has been told of a batch.
---@param own any
---@param batch vagary.search.Batch
---@param context vagary.Context
---@param plan any
---@return any
function generation.inform(own, batch, context, plan)
  local method = batch.settings.algorithm
  return method.tell(own, method.takes_batch and batch or batch:individuals(), context, plan)
end

--- The state that follows `state`, once its candidates have been judged.
---@param state vagary.search.State
---@param asked vagary.search.Asked
---@param settings vagary.search.Settings
---@param how vagary.search.How
---@return vagary.search.State
function generation.tell(state, asked, settings, how)
  local number, rng, own = state.generation + 1, asked.rng:copy(), state.own
  local tally = tables.merge(state.tally, { failures = tables.merge(state.tally.failures) })
  local context = new_context(settings, number, rng, state.memory)
  if number == 0 then
    own, context._earlier.archive = asked.start, starting_archive(settings, tally, state.rng)
  end
  local batch = Batch.new(asked, settings, number, tally.evaluations + 1)
  batch.told, batch.deadline = how.told, how.deadline
  generation.assess(batch, tally, rng, how.record, number > 0 and state or nil)
  own = generation.inform(own, batch, context, asked.plan)
  return {
    generation = number,
    rng = rng,
    tally = tally,
    own = own,
    memory = state.memory,
    batch = batch,
  }
end

--- A value for a `<close>` variable. If an error closes it before the search has a new state, what
--- the user's functions may have edited in place is put back.
---@param search vagary.Search
---@return table
function generation.undoing(search)
  local state, asked = search._state, search._asked
  local edited = search._settings.algorithm.edits_state
    and { state.own, asked and asked.start, asked and asked.plan }
  local held = snapshot.take(state.memory, edited)
  return errors.finally(function(_, problem)
    if problem ~= nil and search._state == state and search._asked == asked then
      held:undo()
    end
  end)
end

return generation
