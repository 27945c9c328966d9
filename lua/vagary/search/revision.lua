-- What becomes of a search when its options change, by `search:set` or `vagary.search.load`. Only
-- what a change can alter is worked out again, and a change that alters nothing leaves the state as
-- it is.
local breed = require "vagary.search.breed"
local budget = require "vagary.search.budget"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local generation = require "vagary.search.generation"
local judging = require "vagary.search.judging"
local likeness = require "vagary.search.likeness"
local options = require "vagary.search.options"
local spread = require "vagary.search.spread"
local tables = require "vagary.util.tables"

local revision = {}

--- The names of options, as a set.
---@alias vagary.search.Changed table<string, true>

-- The options on which a verdict depends.
local JUDGES = { "constraints", "evaluate", "features", "objective" }

-- The other options on which the scores, the archives or the cells of some method depend.
local SCORING = { "closeness", "distance", "like", "method", "within" }
local OF_SPREAD = { "apart", "archive_limit", "count" }
local OF_CELLS = { "bounds", "cells" }
local OF_EMITTERS = { "qd_offset", "separable" }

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
  local parts = settings.parts
  if any_of(changed, JUDGES) or any_of(changed, SCORING) then
    return true
  elseif parts.survival == "spread" then
    return any_of(changed, OF_SPREAD)
  end
  for _, scorer in ipairs(parts.scorers) do
    local changes_archive = scorer.keeps_archive and (changed.l or changed.archive_limit)
    if changes_archive or scorer.measures_distances and changed.k then
      return true
    end
  end
  return parts.survival == "cells" and any_of(changed, OF_CELLS)
    or parts.emit ~= nil and any_of(changed, OF_EMITTERS)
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

--- What is known of an individual that still holds after some options have changed. It is handed to
--- the evaluation as if the user had told it, so that no function is called for it again.
---@param one vagary.Individual
---@param changed vagary.search.Changed
---@return vagary.Result
local function still_known(one, changed)
  local known = {}
  if not changed.features then
    known.features = one.features
  end
  if not changed.objective then
    known.objective = (one._unlike or one).objective
  end
  if not changed.constraints then
    known.constraints, known.total = one._violations, one._unlike and 0 or one.violation
  end
  return known
end

--- The same individuals, evaluated under new settings.
---@param individuals vagary.Individual[]
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param changed vagary.search.Changed
---@param tally vagary.search.Tally
---@return vagary.Individual[]
local function evaluated_again(individuals, state, settings, changed, tally)
  local batch = { generation = state.generation, rng = state.rng }
  batch.genomes = tables.pluck(individuals, "genome")
  batch.artifacts = tables.pluck(individuals, "artifact")
  local again
  if settings.evaluate and any_of(changed, JUDGES) then
    again = judging.individuals(batch, settings, tally)
  else
    local known = tables.map(individuals, function(one)
      return still_known(one, changed)
    end)
    again = evaluate.all(batch.genomes, batch.artifacts, settings, state.generation, tally, known)
    judging.lend_features(again, settings, tally)
  end
  for i, one in ipairs(again) do
    -- Members are scored afresh afterwards, but the archived keep the score that they came with.
    one.id, one.score = individuals[i].id, individuals[i].score
  end
  if settings.like then
    likeness.enforce(again, settings, state.generation, tally)
  end
  return again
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
    if new.violation ~= old.violation or new.objective ~= old.objective or not keeps_features then
      return false
    end
  end
  return true
end

--- Whether two scorings of a population have measured the same distances between its members.
---@param pool vagary.search.Pool
---@param other vagary.search.Pool
---@return boolean
local function measured_alike(pool, other)
  local ours, theirs = pool.known, other.known
  for _, a in ipairs(ours and theirs and pool.members or {}) do
    local our_row, their_row = ours.rows[ours.place[a.id]], theirs.rows[theirs.place[a.id]]
    for _, b in ipairs(pool.members) do
      if our_row[ours.place[b.id]] ~= their_row[theirs.place[b.id]] then
        return false
      end
    end
  end
  return ours ~= nil and theirs ~= nil
end

--- Whether functions that score or measure, and have been given again, still do so as before.
---@param state vagary.search.State
---@param revised vagary.search.State
---@param settings vagary.search.Settings
---@return boolean
local function scored_alike(state, revised, settings)
  if state.pools[1].scouts then
    return spread.measures_as_before(state, settings)
  end
  for i, pool in ipairs(state.pools) do
    local other = revised.pools[i]
    local ours, theirs = tables.pluck(pool.members, "score"), tables.pluck(other.members, "score")
    if not (content.same(ours, theirs) or measured_alike(pool, other)) then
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
    if not tally.miss or tally.miss._unlike then
      revised.miss, revised.missed = again.miss, again.missed
    end
  end
  return revised
end

--- What a population keeps beside its members.
---@param pool vagary.search.Pool
---@return vagary.Individual[]
local function archived_in(pool)
  return pool.scouts and spread.kept_beside_members(pool) or pool.past
end

--- The same generation under new settings, with its members scored as newcomers would be.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@param changed vagary.search.Changed
---@param is_repeat boolean whether the only changes are functions that have been given again
---@return vagary.search.State
local function revised_state(state, settings, changed, is_repeat)
  local keeps_radius = is_repeat or not likeness.depends_on(changed)
  local again = { evaluations = 0, failures = {} }
  again.widenings = keeps_radius and state.tally.widenings or nil
  local old_members = tables.join(tables.pluck(state.pools, "members"))
  if #old_members == 0 and settings.parts.survival ~= "spread" then
    -- Only "spread" can be left with none, when all that it finds is near its starting archive.
    errors.raise("%s: method %s needs members to breed from", settings.where, settings.parts.name)
  end
  local old_archived = tables.join(tables.map(state.pools, archived_in))
  local archived = evaluated_again(old_archived, state, settings, changed, again)
  local members = evaluated_again(old_members, state, settings, changed, again)
  local is_judged_alike = is_repeat
    and judged_alike(old_members, members)
    and judged_alike(old_archived, archived)
  if is_judged_alike and not (changed.distance or changed.method) then
    return state
  end

  local revised = { generation = state.generation, rng = state.rng }
  revised.tally = revised_tally(state.tally, again, changed)
  local moves_features = (changed.features or changed.evaluate) and not is_judged_alike
  if settings.parts.survival == "cells" and not (moves_features or any_of(changed, OF_CELLS)) then
    revised.cells = state.cells
  end
  generation.populate(revised, members, archived, settings)
  return is_judged_alike and scored_alike(state, revised, settings) and state or revised
end

--- A search's settings, state and waiting candidates.
---@class vagary.search.Standing
---@field settings vagary.search.Settings
---@field state vagary.search.State
---@field asked? vagary.search.Brood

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
  local all = tables.merge(changed, repeated)
  settings.origin = before.settings.origin
  if not (likeness.depends_on(tables.merge(changes, all)) or all.evaluate) then
    settings.yardsticks = before.settings.yardsticks
  end
  if settings.cache and not any_of(all, JUDGES) then
    settings.verdicts = before.settings.verdicts
  end
  if generation.has_begun(state) and affects_scores(all, settings) then
    local _ <close> = errors.finally(function()
      judging.dismiss(settings)
    end)
    state = revised_state(state, settings, all, not affects_scores(changed, settings))
  end
  if settings.cache and state == before.state and generation.has_begun(state) then
    settings.verdicts = before.settings.verdicts -- any function that was given again judges alike
  end
  asked = asked and breed.carried_over(asked, state, settings)
  return { settings = settings, state = state, asked = asked }
end

return revision
