-- The `repeats` option, for a judge that is noisy. A candidate's verdict is the mean of its calls.
--
-- Each candidate has one call. While it seems feasible, and the method would keep it, its calls are
-- doubled, up to half of `repeats`. Those calls chose it, so they flatter it. It is therefore
-- confirmed on `repeats` fresh calls, which take their place. Of the many that lie just outside a
-- constraint, some would still pass by luck, so each third of those calls must meet it too.
local Batch = require "vagary.search.batch"
local functions = require "vagary.search.judge.functions"
local guard = require "vagary.search.guard"
local new_rng = require "vagary.rng"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

local repeats = {}

local VECTOR = debug.getmetatable(vector.new {})

--- The mean of some values, field by field where they are plain tables. What is no number or
--- vector, or is not like the first, is left as the first has it.
---@param values any[]
---@param depth integer how many tables deep to go, in case of cycles
---@return any
local function mean_of(values, depth)
  local first = values[1]
  local kind, class = type(first), debug.getmetatable(first)
  values = tables.filter(values, function(value)
    return type(value) == kind
      and debug.getmetatable(value) == class
      and (class ~= VECTOR or #value == #first)
  end)
  if kind == "table" and not class and depth > 0 then
    local fields = {}
    for _, value in ipairs(values) do
      for key, field in next, value do
        fields[key] = fields[key] or {}
        table.insert(fields[key], field)
      end
    end
    for key, column in next, fields do
      fields[key] = mean_of(column, depth - 1)
    end
    return fields
  elseif kind ~= "number" and class ~= VECTOR then
    return first
  end
  local sum, varies = 0.0, false
  for _, value in ipairs(values) do
    sum, varies = sum + value, varies or value ~= first
  end
  return varies and sum / #values or first
end

local DEEPEST = 8

--- The settings for one call. They leave out the functions that take an info, which are given its
--- mean, and the domain's own features, which are not noisy.
---@param settings vagary.search.Settings
---@return vagary.search.Settings
function repeats.sampling(settings)
  local function is_sampled(work)
    return work and not (settings.evaluate and functions.wants_info(work, 1)) and work or false
  end
  local own =
    { objective = is_sampled(settings.objective), features = is_sampled(settings.features) }
  own.features = not guard.trusts(settings.domain, { features = settings.features })
    and own.features
  own.rules = tables.filter(settings.rules, function(rule)
    return is_sampled(rule.test)
  end)
  return setmetatable(own, { __index = settings, __newindex = settings })
end

--- The verdict on a candidate, from those of its calls.
---@param batch vagary.search.Batch
---@param place integer
---@param calls vagary.search.Verdict[]
---@return vagary.search.Verdict
local function verdict_from(batch, place, calls)
  local settings = setmetatable({ evaluate = false, batch = false }, { __index = batch.settings })
  local alone =
    Batch.new({ genomes = {}, artifacts = { batch.artifacts[place] } }, settings, batch.generation)
  local mean = #calls == 1 and calls[1] or mean_of(calls, DEEPEST)
  alone:put(1, mean)
  alone.has_total[1] = mean.constraints.violation and not settings.constraints.violation or nil
  alone.told, alone.seed = {}, batch.seed
  functions.judge(alone, { 1 })
  return alone:verdict(1)
end

-- The fresh calls are cut into so many parts, unless a part would have fewer than LEAST_IN_PART.
local PARTS, LEAST_IN_PART = 3, 3

--- The verdict of a candidate's fresh calls, with the worst violations of the whole and its parts.
---@param batch vagary.search.Batch
---@param place integer
---@param calls vagary.search.Verdict[]
---@return vagary.search.Verdict
local function confirmed(batch, place, calls)
  local verdict = verdict_from(batch, place, calls)
  if #calls < PARTS * LEAST_IN_PART then
    return verdict
  end
  for part = 1, PARTS do
    local some = table.move(calls, (part - 1) * #calls // PARTS + 1, part * #calls // PARTS, 1, {})
    for name, violation in pairs(verdict_from(batch, place, some).constraints) do
      if violation > (verdict.constraints[name] or 0) then
        verdict.constraints[name], verdict.objective = violation, nil
      end
    end
  end
  return verdict
end

--- What is known of one candidate.
---@class vagary.search.Trial
---@field place integer
---@field calls vagary.search.Verdict[]
---@field verdict? vagary.search.Verdict
---@field wanted integer how many calls it is to have next
---@field is_final? boolean whether those are the fresh ones
---@field is_settled? boolean whether it has had them

--- Gives some candidates their next calls. Those that there is no time for are left as they were.
---@param judge vagary.search.Judge
---@param batch vagary.search.Batch
---@param trials vagary.search.Trial[]
---@param seed integer
---@return integer served how many of the trials had all that they wanted
local function call(judge, batch, trials, seed)
  local places = {}
  for _, trial in ipairs(trials) do
    for _ = 1, trial.wanted do
      places[#places + 1] = trial.place
    end
  end
  local copies =
    { genomes = tables.at(batch.genomes, places), artifacts = tables.at(batch.artifacts, places) }
  local sample = Batch.new(copies, repeats.sampling(batch.settings), batch.generation)
  sample.seed, sample.deadline = seed, batch.deadline
  local judged, used, most = judge(sample, tables.upto(#places)), 0, batch.settings.repeats
  batch.calls = batch.calls + judged
  for i, trial in ipairs(trials) do
    if used + trial.wanted > judged then
      return i - 1
    end
    local calls = trial.is_final and {} or trial.calls
    for at = used + 1, used + trial.wanted do
      calls[#calls + 1] = sample:verdict(at)
    end
    local verdict_of = trial.is_final and confirmed or verdict_from
    used, trial.verdict = used + trial.wanted, verdict_of(batch, trial.place, calls)
    trial.is_settled, trial.is_final = trial.is_final, 4 * #calls > most
    trial.wanted = trial.is_final and most or #calls
  end
  return #trials
end

--- Writes the verdicts so far into a batch.
---@param batch vagary.search.Batch
---@param trials vagary.search.Trial[]
local function put_all(batch, trials)
  for place, trial in ipairs(trials) do
    batch:put(place, trial.verdict)
  end
end

--- The candidates that should have more calls.
---@param batch vagary.search.Batch
---@param trials vagary.search.Trial[]
---@return vagary.search.Trial[]
local function in_doubt(batch, trials)
  local open = tables.filter(trials, function(trial)
    for _, violation in pairs(trial.verdict.constraints) do
      if violation > 0 then
        return false
      end
    end
    return not trial.is_settled
  end)
  if not (open[1] and batch.keeps) then
    return open
  end
  local rehearsal = Batch.new(batch, batch.settings, batch.generation, batch.first_id)
  rehearsal.genomes = tables.first(batch.genomes, #trials)
  rehearsal.artifacts = tables.first(batch.artifacts, #trials)
  rehearsal.calls, rehearsal.is_judged = batch.calls, true
  put_all(rehearsal, trials)
  local is_kept = {}
  for _, one in ipairs(batch.keeps(rehearsal)) do
    is_kept[one.id] = one.violation == 0
  end
  return tables.filter(open, function(trial)
    return is_kept[batch.first_id + trial.place - 1]
  end)
end

--- The first few of some candidates, which the budget would let all go on to their fresh calls.
---@param batch vagary.search.Batch
---@param trials vagary.search.Trial[]
---@return vagary.search.Trial[]
local function affordable(batch, trials)
  local left, most = (batch.allowance or math.huge) - batch.calls, batch.settings.repeats
  return tables.filter(trials, function(trial)
    left = left - most - (trial.is_final and 0 or trial.wanted)
    return left >= 0
  end)
end

--- Wraps a judge, so that it is called as often as each candidate needs. One that the method would
--- keep, but that the budget leaves unconfirmed, breaks a constraint named "repeats".
---@param judge vagary.search.Judge
---@return vagary.search.Judge
function repeats.around(judge)
  return function(batch, places)
    local seeds, trials =
      new_rng(batch.seed), tables.map(places, function(place)
        return { place = place, calls = {}, wanted = 1 }
      end)
    local function served(chosen)
      return chosen[1] and call(judge, batch, chosen, seeds:integer(0, math.maxinteger)) or 0
    end
    batch.calls, batch.unconfirmed = 0, {}
    trials = tables.first(trials, served(tables.first(trials, batch.allowance or #trials)))
    local doubted = in_doubt(batch, trials)
    while doubted[1] do
      local is_late = batch.deadline and system.clock() >= batch.deadline
      if is_late or served(affordable(batch, doubted)) == 0 then
        for _, trial in ipairs(doubted) do
          trial.verdict.constraints.repeats, trial.verdict.objective = 1, nil
        end
      end
      doubted = in_doubt(batch, trials)
    end
    put_all(batch, trials)
    for place, trial in ipairs(trials) do
      batch.unconfirmed[place] = not trial.is_settled or nil
    end
    return #trials
  end
end

return repeats
