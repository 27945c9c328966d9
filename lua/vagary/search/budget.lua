-- The three budgets of a search: generations, evaluations and seconds. The first to be spent ends a
-- run, and the progress that is shown goes by the one that is likeliest to.
local Workers = require "vagary.search.judge.workers"
local context = require "vagary.util.context"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"

local budget = {}

--- How many more genomes may be judged.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return integer
function budget.evaluations_left(state, settings)
  return math.max((settings.evaluations or math.maxinteger) - state.tally.evaluations, 0)
end

--- Whether no more genomes may be judged.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return boolean
function budget.is_spent(state, settings)
  return budget.evaluations_left(state, settings) == 0
end

--- The time on the clock that is halfway from now to a deadline.
---@param deadline? number
---@return number?
function budget.halfway_to(deadline)
  return deadline and (system.clock() + deadline) / 2
end

--- How far a search has come, such as "generation 3 of 100".
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return string
function budget.describe(state, settings)
  local text = ("generation %d"):format(math.max(state.generation, 0))
  if settings.generations < math.maxinteger then
    text = ("%s of %d"):format(text, settings.generations)
  end
  if settings.evaluations then
    text = ("%s, evaluation %d of %d"):format(text, state.tally.evaluations, settings.evaluations)
  end
  return text
end

--- One call of `search:run`, to be held in a `<close>` variable.
---@class vagary.search.Run
---@field deadline? number the time on the clock at which a generation is cut short
---@field package ends? number the time on the clock at which it ends
---@field package bar vagary.util.Bar
---@field package done fun(state: vagary.search.State): integer in the units of the bar
local Run = {}
Run.__index = Run

--- Starts the clock and the progress bar.
---@param start vagary.search.State
---@param settings vagary.search.Settings
---@param spent? number the seconds that the run has had in earlier tries
---@return vagary.search.Run
function budget.start(start, settings, spent)
  local began = system.clock() - (spent or 0)
  local run = { ends = settings.seconds and began + settings.seconds }
  -- Ranks that judge together must stop together, and so only between generations.
  run.deadline = not Workers.span_ranks(settings) and run.ends or nil
  local generations = math.max(settings.generations - 1.0 * start.generation, 0)
  local evaluations = budget.evaluations_left(start, settings)
  if settings.evaluations and evaluations <= generations * settings.population then
    run.bar = progress.start("evaluation", evaluations)
    run.done = function(state)
      return state.tally.evaluations - start.tally.evaluations
    end
  elseif settings.seconds and settings.generations == math.maxinteger then
    run.bar = progress.start("second", math.ceil(math.min(settings.seconds, 1e15)))
    run.done = function()
      return math.floor(system.clock() - began)
    end
  else
    run.bar = progress.start("generation", math.ceil(math.min(generations, 1e15)))
    run.done = function(state)
      return state.generation - start.generation
    end
  end
  return setmetatable(run, Run)
end

--- Whether a budget is spent. However little time there is, the first population is begun.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return boolean
function Run:is_over(state, settings)
  if state.generation >= settings.generations or budget.is_spent(state, settings) then
    return true
  elseif settings.is_done and state.generation >= 0 and settings.is_done(state) then
    return true
  end
  local function is_late()
    return system.clock() >= self.ends
  end
  if not self.ends or state.generation < 0 then
    return false
  elseif self.deadline then
    return is_late()
  end
  return context.ranks.once("the time", is_late)
end

--- Brings the progress bar up to a state.
---@param state vagary.search.State
function Run:show(state)
  local more = math.min(self.done(state), self.bar.total) - self.bar.done
  if more > 0 then
    self.bar:advance(more)
  end
end

function Run:__close()
  local _ <close> = self.bar
end

return budget
