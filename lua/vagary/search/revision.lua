-- What becomes of a search when its options change, by `search:set` or `vagary.search.load`. Only
-- what a change can alter is worked out again, and a change that alters nothing leaves the state as
-- it is.
local Batch = require "vagary.search.batch"
local Workers = require "vagary.search.judge.workers"
local budget = require "vagary.search.budget"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local generation = require "vagary.search.generation"
local individual = require "vagary.search.individual"
local likeness = require "vagary.search.likeness"
local new_context = require "vagary.search.context"
local options = require "vagary.search.options"
local snapshot = require "vagary.core.snapshot"
local tables = require "vagary.util.tables"

local revision = {}

--- The names of options, as a set.
---@alias vagary.search.Changed table<string, true>

-- The options on which a verdict depends.
local JUDGES = { "constraints", "evaluate", "features", "objective" }

-- The other options on which the state of any method may depend.
local SCORING = { "closeness", "distance", "like", "method", "objectives", "unlike", "within" }

--- Whether any of some options is in a set.
---@param changed vagary.search.Changed
---@param names string[]
---@return boolean
local function any_of(changed, names)
  for _, name in ipairs(names) do
    if changed[name] then
      return true
    end
  end
  return false
end

--- Whether the population must be scored again after these changes.
---@param changed vagary.search.Changed
---@param settings vagary.search.Settings
---@return boolean
local function affects_scores(changed, settings)
  return any_of(changed, JUDGES)
    or any_of(changed, SCORING)
    or any_of(changed, settings.algorithm.rescored_by)
end

--- Which of the options that were given differ from what they were. A function that is given again
--- may behave in a new way, so such options are listed by themselves.
---@param changes table<string, any>
---@param before vagary.search.Settings
---@param after vagary.search.Settings
---@return vagary.search.Changed changed
---@return vagary.search.Changed repeated
local function differences(changes, before, after)
  local changed, repeated = {}, {}
  for name in pairs(changes) do
    local is_same = content.same(before[name], after[name])
    if
      name == "objective" and (before.given.objective == false) ~= (changes.objective == false)
    then
      is_same = is_same and not after.evaluate -- false drops the objective of `evaluate` too
    end
    changed[name] = not is_same or nil
    repeated[name] = is_same and options.holds_function(after[name]) or nil
  end
  return changed, repeated
end

--- The same individuals, judged under new settings. What still holds of each is put into the
--- columns first, so that no function is called for it again.
---@param individuals vagary.Individual[]
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param changed vagary.search.Changed
---@param tally vagary.search.Tally
---@return vagary.Individual[]
local function judged_again(individuals, state, settings, changed, tally)
  local candidates = { genomes = tables.pluck(individuals, "genome") }
  candidates.artifacts = tables.pluck(individuals, "artifact")
  local batch = Batch.new(candidates, settings, state.generation, tally.evaluations + 1)
  batch.originals = individuals
  if not (settings.evaluate and any_of(changed, JUDGES)) then
    for place, one in ipairs(individuals) do
      batch.features[place], batch.infos[place] =
        not changed.features and one.features or nil, one.info
      batch.objectives[place] = not changed.objective and (one._withheld or one).objective or nil
      batch.settled[place] = not changed.constraints and (one._withheld and 0 or one.violation)
        or nil
    end
  end
  generation.assess(batch, tally, state.rng)
  return batch:individuals()
end

--- Whether individuals have come out of an evaluation as they went in. An infeasible one may have
--- had features that the method has no use for.
---@param before vagary.Individual[]
---@param after vagary.Individual[]
---@return boolean
local function judged_alike(before, after)
  for i, old in ipairs(before) do
    local new = after[i]
    local keeps_features = new.features == old.features or new.features == nil
    local keeps_rest = new.violation == old.violation and new.objective == old.objective
    keeps_rest = keeps_rest and content.same(new.objectives, old.objectives)
    if not (keeps_features and keeps_rest and content.same(new.info, old.info)) then
      return false
    end
  end
  return true
end

--- The search's totals after its individuals have been evaluated again.
---@param tally vagary.search.Tally the search's
---@param again vagary.search.Tally that of the evaluation
---@param changed vagary.search.Changed
---@return vagary.search.Tally
local function revised_tally(tally, again, changed)
  local revised = tables.merge(tally)
  revised.length, revised.widenings = again.length, again.widenings
  if changed.constraints or changed.evaluate then
    revised.failures, revised.miss, revised.missed = again.failures, again.miss, again.missed
  elseif likeness.depends_on(changed) then
    revised.failures = tables.merge(tally.failures)
    revised.failures.like = again.failures.like
    if not tally.miss or tally.miss._withheld then
      revised.miss, revised.missed = again.miss, again.missed
    end
  end
  return revised
end

--- The individuals that a state holds, by where it holds them.
---@param state vagary.search.State
---@param method vagary.search.Algorithm the one that it belongs to
---@param goes_on boolean whether that method keeps its state, and is not started again
---@return table<"kept"|"members"|"held", vagary.Individual[]>
local function individuals_in(state, method, goes_on)
  local lists = { held = individual.within { state.memory, goes_on and state.own } }
  lists.members = goes_on and {} or method.members(state.own)
  lists.kept = tables.filter(goes_on and {} or method.kept(state.own), function(one)
    return not one._is_avoided
  end)
  return lists
end

--- The same generation under new settings. A user's method that stays keeps its state, with each
--- individual judged again. Any other starts again, and is told of the members as if they were new.
---@param before vagary.search.Standing
---@param settings vagary.search.Settings
---@param changed vagary.search.Changed those that are given again included
---@param is_repeat boolean whether the only changes are functions that have been given again
---@param has_new_method boolean
---@return vagary.search.State
local function revised_state(before, settings, changed, is_repeat, has_new_method)
  local state, old_method, method = before.state, before.settings.algorithm, settings.algorithm
  local goes_on = method.edits_state == true and not has_new_method
  local old, new, is_judged_alike = individuals_in(state, old_method, goes_on), {}, is_repeat
  if has_new_method and #old.members == 0 then
    errors.raise("%s: method %s needs members to breed from", settings.where, method.name)
  end
  local again = { evaluations = 0, failures = {} }
  again.widenings = (is_repeat or not likeness.depends_on(changed)) and state.tally.widenings or nil
  for _, list in ipairs { "kept", "members", "held" } do
    new[list] = judged_again(old[list], state, settings, changed, again)
    is_judged_alike = is_judged_alike and judged_alike(old[list], new[list])
  end
  if is_judged_alike and (goes_on or not (changed.distance or changed.method)) then
    return state
  end

  local revised = { generation = state.generation, rng = state.rng, own = state.own }
  revised.tally, revised.memory = revised_tally(state.tally, again, changed), state.memory
  local memory, successor = snapshot.take(state.memory), {}
  for place, one in ipairs(old.held) do
    successor[one] = new.held[place]
  end
  individual.replaced({ state.memory, goes_on and state.own }, function(one)
    return successor[one]
  end, true)
  if goes_on then
    return revised
  end

  local context = new_context(settings, state.generation, state.rng:copy(), state.memory)
  local moved = { features = (changed.features or changed.evaluate) and not is_judged_alike }
  context._earlier = {
    archive = tables.join { likeness.avoided(settings), new.kept },
    layout = old_method.layout(state.own),
    changed = tables.merge(changed, moved),
  }
  local members = Batch.of(new.members, settings, state.generation)
  revised.own = generation.inform(method.start(context), members, context)
  if is_judged_alike and method.scores_alike(state.own, revised.own) then
    memory:undo()
    return state
  end
  return revised
end

--- A search's settings, state and waiting candidates.
---@class vagary.search.Standing
---@field settings vagary.search.Settings
---@field state vagary.search.State
---@field asked? vagary.search.Asked

--- How a search stands after some options have changed. The search itself is not touched.
---@param before vagary.search.Standing
---@param changes table<string, any>
---@param where string the function that was called, for errors
---@param replaced? vagary.search.Changed changed options that `before` has already
---@return vagary.search.Standing
function revision.of(before, changes, where, replaced)
  local state, asked = before.state, before.asked
  local given = tables.merge(before.settings.given, changes)
  if changes.closeness or changes.within then
    given.closeness, given.within = changes.closeness, changes.within -- each replaces the other
  end
  if generation.has_begun(state) or asked then
    given.initial = nil -- it has been used, and must not stop the population from shrinking
  end
  local settings = options.settle(given, where)
  if asked and #asked.genomes > budget.evaluations_left(state, settings) then
    local problem = "%s: evaluations: leaves no room for the %d candidates that wait to be told"
    errors.raise(problem, where, #asked.genomes)
  end

  local changed, repeated = differences(changes, before.settings, settings)
  changed = tables.merge(changed, replaced)
  if changes.objectives and before.settings.method ~= settings.method then
    changed.method = true -- its default has changed
  end
  local all, has_new_method = tables.merge(changed, repeated), changed.method == true
  settings.origin = before.settings.origin
  if not (likeness.depends_on(tables.merge(changes, all)) or all.evaluate) then
    settings.yardsticks = before.settings.yardsticks
  end
  if settings.cache and not any_of(all, JUDGES) then
    settings.verdicts = before.settings.verdicts
  end
  if generation.has_begun(state) and affects_scores(all, settings) then
    local _ <close> = errors.finally(function()
      Workers.dismiss(settings)
    end)
    state =
      revised_state(before, settings, all, not affects_scores(changed, settings), has_new_method)
  end
  if settings.cache and state == before.state and generation.has_begun(state) then
    settings.verdicts = before.settings.verdicts -- any function that was given again judges alike
  end
  if asked and (has_new_method or state ~= before.state and not settings.algorithm.keeps_plan) then
    asked = tables.merge(asked)
    asked.plan, asked.start = nil, state.generation < 0 and generation.start(state, settings) or nil
  end
  return { settings = settings, state = state, asked = asked }
end

return revision
