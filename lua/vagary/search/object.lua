-- The search object that users hold. It keeps the current state, the settings and the history, and
-- leaves the work of a generation to generation.lua.
local Record = require "vagary.search.record"
local Workers = require "vagary.search.judge.workers"
local budget = require "vagary.search.budget"
local check = require "vagary.util.check"
local checkpoint = require "vagary.search.checkpoint"
local context = require "vagary.util.context"
local diagnosis = require "vagary.search.diagnosis"
local errors = require "vagary.util.errors"
local feature_map = require "vagary.search.feature_map"
local framed_file = require "vagary.storage.framed_file"
local generation = require "vagary.search.generation"
local given_genomes = require "vagary.search.given_genomes"
local history = require "vagary.search.history"
local judge = require "vagary.search.judge"
local likeness = require "vagary.search.likeness"
local objectives = require "vagary.search.objectives"
local options = require "vagary.search.options"
local progress = require "vagary.util.progress"
local revision = require "vagary.search.revision"
local seeds = require "vagary.util.seeds"
local shortlist = require "vagary.search.shortlist"
local tables = require "vagary.util.tables"
local telling = require "vagary.search.telling"

--- A search in progress.
---@class vagary.Search
---@field generation integer the generations so far; the first population is generation 0
---@field generations integer where `run` stops; it may be assigned to
---@field evaluations integer the genomes evaluated so far
---@field history vagary.HistoryRow[] a row for each generation, from 0
---@field domain vagary.Domain
---@field warning? string while nothing is feasible, says which constraint has failed most and how
--- near a miss there has been; or says that the features or the cells tell nothing apart
---@field nearest_miss? vagary.Individual the infeasible one with the least violation so far
---@field _settings vagary.search.Settings
---@field _state vagary.search.State
---@field _history vagary.HistoryRow[]
---@field _asked? vagary.search.Asked the candidates that `ask` last gave out
---@field _record? vagary.search.Record that of its steps outside `run`
local Search = { __name = "vagary.search" }

--- The present generation in numbers, if there is one. The history has them too, but there a
--- measure of the user's may stand in the place of any.
---@param search vagary.Search
---@return vagary.HistoryRow?
local function standing_of(search)
  return generation.has_begun(search._state) and history.row(search._state, search._settings) or nil
end

-- The public fields, which are worked out from the state whenever they are read.
---@type table<string, fun(search: vagary.Search): any>
local FIELDS = {
  generation = function(search)
    return math.max(search._state.generation, 0)
  end,
  generations = function(search)
    return search._settings.generations
  end,
  evaluations = function(search)
    return search._state.tally.evaluations
  end,
  domain = function(search)
    return search._settings.domain
  end,
  history = function(search)
    -- A row is written just before its state becomes current. An interrupt between the two leaves a
    -- row for a generation that never happened, which is dropped here.
    search._history[search._state.generation + 2] = nil
    return search._history
  end,
  warning = function(search)
    local row = standing_of(search)
    return row and diagnosis.warning(row, search._state, search._settings)
  end,
  nearest_miss = function(search)
    return search._state.tally.miss
  end,
}

Search.__fields = tables.keys(FIELDS)

---@param key any
---@return any
function Search:__index(key)
  local field = FIELDS[key]
  if field then
    return field(self)
  end
  return Search[key]
end

---@param key any
---@param value any
function Search:__newindex(key, value)
  if key == "generations" then
    self:set { generations = value }
  elseif key == "_asked" or key == "_record" then
    rawset(self, key, value)
  else
    errors.raise("a search's %s cannot be assigned to; use search:set", errors.describe(key))
  end
end

--- A search that has not begun.
---@package
---@param settings vagary.search.Settings
---@return vagary.Search
function Search._new(settings)
  local state = generation.blank(seeds.stream(settings.seed))
  settings.origin = { seed = state.rng, initial = settings.initial, archive = settings.archive }
  local search = setmetatable({ _settings = settings, _state = state, _history = {} }, Search)
  if context.on_search then
    context.on_search(search)
  end
  return search
end

--- Makes a state the current one, and writes its row of the history. The user's measures look at
--- the search, so they come last, and if one fails everything is put back.
---@param search vagary.Search
---@param standing vagary.search.Standing
local function adopt(search, standing)
  local state, settings, rows = standing.state, standing.settings, search._history
  local before = { search._state, search._settings, search._asked, rows[state.generation + 1] }
  local _ <close> = settings.measures
    and errors.finally(function(_, problem)
      if problem ~= nil then
        search._state, search._settings, search._asked = before[1], before[2], before[3]
        rows[state.generation + 1] = before[4]
      end
    end)
  local row = history.row(state, settings)
  rows[state.generation + 1] = row
  search._state, search._settings, search._asked = state, settings, standing.asked
  for _, name in ipairs(tables.keys(settings.measures or {})) do
    row[name] = settings.measures[name](search)
  end
end

--- The candidates of the next generation: those that `ask` gave out, or else new ones.
---@param search vagary.Search
---@param deadline? number
---@return vagary.search.Asked
local function next_candidates(search, deadline)
  return search._asked or generation.ask(search._state, search._settings, deadline)
end

--- The state that follows the current one.
---@param search vagary.Search
---@param how vagary.search.How
---@return vagary.search.State
local function next_state(search, how)
  return generation.tell(
    search._state,
    next_candidates(search, how.deadline),
    search._settings,
    how
  )
end

--- Does some of the work of the next generation, and gives an error its traceback. If the error
--- comes of a genome that the user gave, it names that genome.
---@generic T
---@param work fun(search: vagary.Search, ...): T
---@param search vagary.Search
---@param ... any
---@return T
local function attempt(work, search, ...)
  local ok, result = pcall(errors.traced, work, search, ...)
  if not ok then
    if search._state.generation < 1 then
      given_genomes.blame(search._settings, result)
    end
    error(result, 0)
  end
  return result
end

--- Runs one generation.
---@param search vagary.Search
---@param how vagary.search.How
---@return boolean stop whether `on_generation` asked the search to stop
local function advance(search, how)
  local settings = search._settings
  do
    local _ <close> = generation.undoing(search)
    adopt(search, { state = attempt(next_state, search, how), settings = settings })
  end
  return settings.on_generation ~= nil and settings.on_generation(search) == true
end

--- Keeps searches that this one's functions start out of the records, until the result is closed.
--- On resuming they may not be started at all.
---@return table?
local function unrecorded_within()
  return context.search_records and context.within { search_records = false } or nil
end

--- Runs one generation for a caller other than `run`.
---@param search vagary.Search
---@param told? vagary.Result[]
local function step_outside_run(search, told)
  local record = search._record
  if not record or record.files ~= context.search_records then
    record = Record.open(search)
    search._record = record
  end
  local _ <close> = unrecorded_within()
  errors.traced(advance, search, { told = told, record = record })
  if record then
    record:tick(search)
  end
end

--- The current state. If there is no population yet, this evaluates the first.
---@param search vagary.Search
---@return vagary.search.State
local function started(search)
  check.value(search, "self", "vagary.search")
  if not generation.has_begun(search._state) then
    step_outside_run(search)
  end
  return search._state
end

--- Warns of an argument to a method that takes none.
---@param name string
---@param advice string
---@param ... any
local function warn_of_arguments(name, advice, ...)
  if (...) ~= nil then
    local text = "search:%s takes no argument, and ignores %s; %s"
    progress.warn(errors.user_position() .. text:format(name, errors.describe((...)), advice))
  end
end

--- Runs one generation, unless the `evaluations` are spent. After an error or an interrupt, the
--- search is as it was.
---@return vagary.Search self
function Search:step(...)
  warn_of_arguments("step", "it runs one generation", ...)
  if not budget.is_spent(started(self), self._settings) then
    step_outside_run(self)
  end
  return self
end

--- Runs until the `generations`, `evaluations` or `seconds` are spent, or until `on_generation`
--- returns true.
---@return vagary.Search self
function Search:run(...)
  check.value(self, "self", "vagary.search")
  warn_of_arguments("run", "give a budget with search:set { generations = n }", ...)
  local record = Record.open(self)
  if record then
    record:take_up(self)
  end
  local _ <close> = unrecorded_within()
  local _ <close> = errors.finally(function(_, problem)
    Workers.dismiss(self._settings)
    if record and (problem == nil or errors.is_interrupt(problem)) then
      record:finish(self)
    end
  end)
  local run <close> = budget.start(self._state, self._settings, record and record.seconds)
  local how = { deadline = run.deadline, record = record }
  while not run:is_over(self._state, self._settings) and not errors.traced(advance, self, how) do
    run:show(self._state)
    if record then
      record:tick(self, true)
    end
  end
  diagnosis.warn(self.warning, standing_of(self), self._settings)
  return self
end

--- The whole population: the feasible and then the infeasible, unless the method mixes them.
---@return vagary.Individual[]
function Search:individuals()
  local state = started(self)
  return tables.copy(self._settings.algorithm.members(state.own))
end

--- The feasible individuals, best first by the method's score.
---@return vagary.Individual[]
function Search:feasible()
  return tables.filter(Search.individuals(self), function(member)
    return member.violation == 0
  end)
end

--- The infeasible individuals, best first by the method's score.
---@return vagary.Individual[]
function Search:infeasible()
  return tables.filter(Search.individuals(self), function(member)
    return member.violation > 0
  end)
end

--- The Pareto front: the feasible individuals that no other beats on one of the `objectives` and
--- equals or beats on the rest. They come by falling first objective, and no two are equal.
---@return vagary.Individual[]
function Search:front()
  local state, settings = started(self), self._settings
  local aims = settings.objectives or {}
  if not aims[1] then
    errors.raise("search:front: the search has no `objectives`")
  end
  -- The novelty of those in an archive is out of date.
  local candidates = objectives.place_of_novelty(aims) and self:feasible()
    or settings.algorithm.shortlist(state.own, 1).candidates
  return objectives.front(candidates, #aims)
end

--- The `count` most different feasible individuals of all that the search has kept, in its
--- populations and its archive. They are as `vagary.pick` gives them.
---@param count integer
---@param choices? { apart: number?, objective: boolean? } `apart` is the search's own unless given.
--- With `objective = true`, they are good as well as different.
---@return vagary.Individual[]
function Search:pick(count, choices)
  return errors.traced(shortlist.choose, started(self), self._settings, count, choices)
end

--- The individuals evaluated in the latest generation, in order, those that did not live on
--- included. There are none just after `set` or `load`.
---@return vagary.Individual[]
function Search:newcomers()
  local batch = started(self).batch
  return batch and batch:individuals() or {}
end

--- The archive of novel individuals, oldest first; and, for "fi2ns", that of the infeasible.
---@return vagary.Individual[] archive
---@return vagary.Individual[]? infeasible_archive
function Search:archive()
  local state = started(self)
  local archive, second = self._settings.algorithm.archive(state.own)
  if second then
    return tables.copy(archive), tables.copy(second)
  end
  return tables.copy(archive)
end

--- Why an individual is infeasible: each constraint's violation, by name.
---@param individual vagary.Individual
---@return table<string, number>
function Search:explain(individual)
  check.value(self, "self", "vagary.search")
  check.value(individual, "individual", "vagary.individual")
  -- Violations that were told cannot be worked out again, so the individual carries them.
  local violations = individual._violations and tables.merge(individual._violations)
  if not violations then
    local settings = tables.merge(self._settings)
    settings.evaluate, settings.batch, settings.features, settings.objective = nil, nil, nil, nil
    violations = judge.alone(individual.artifact, settings, individual.info):violations_of(1)
  end
  if self._settings.like then
    violations.like = likeness.violation_of(individual, violations)
  end
  return violations
end

--- How often each constraint has been broken in the search so far, most often first.
---@return { name: string, count: integer }[]
function Search:failures()
  return history.failures(started(self).tally)
end

--- The feasible individuals, sorted into the cells of a `vagary.feature_map`: the search's own
--- cells, unless options are given.
---@param choices? vagary.FeatureMapOptions
---@return vagary.FeatureMap
function Search:map(choices)
  local state, settings = started(self), self._settings
  if choices then
    return feature_map.new(choices):add(self:feasible())
  end
  local map = feature_map.new {
    cells = settings.cells,
    bounds = settings.bounds,
    qd_offset = settings.qd_offset,
  }
  map._cells = settings.algorithm.layout(state.own)
  return map:add(self:feasible())
end

--- Gives a search new options, or leaves it as it is if that fails.
---@package
---@param changes table<string, any>
---@param where string
---@param replaced? vagary.search.Changed as for `revision.of`
function Search:_revise(changes, where, replaced)
  local before = { settings = self._settings, state = self._state, asked = self._asked }
  local _ <close> = generation.undoing(self)
  local after = errors.traced(revision.of, before, changes, where, replaced)
  Workers.dismiss(before.settings)
  local moves_score = after.settings.qd_offset ~= before.settings.qd_offset
  if after.state ~= before.state or moves_score and generation.has_begun(after.state) then
    adopt(self, after)
  end
  self._settings, self._asked = after.settings, after.asked
end

--- Changes options, such as `distance`, `constraints` or `method`. The population and the archive
--- are scored again, and the archive drops what no longer belongs in it. Only functions that are
--- given are called again. Candidates that wait to be told go on waiting. If it fails, nothing
--- changes. The options `domain`, `seed`, `initial` and `archive` cannot be changed.
---@param changes vagary.SearchOptions
---@return vagary.Search self
function Search:set(changes)
  check.value(self, "self", "vagary.search")
  check.value(changes, "search:set: options", "table")
  for _, key in ipairs(options.fixed) do
    if changes[key] ~= nil then
      errors.raise("search:set: %s cannot be changed; make a new search", key)
    end
  end
  self:_revise(changes, "search:set")
  return self
end

--- The next generation's candidates, for evaluation outside: an array of `{ genome, artifact }`.
--- The first call gives the first population. Asking again before `tell` gives the same ones. There
--- are none once the `evaluations` are spent.
---@return { genome: any, artifact: any }[]
function Search:ask()
  check.value(self, "self", "vagary.search")
  if budget.is_spent(self._state, self._settings) then
    return {}
  end
  local _ <close> = generation.undoing(self)
  self._asked = attempt(next_candidates, self)
  return tables.map(self._asked.genomes, function(genome, i)
    return { genome = genome, artifact = self._asked.artifacts[i] }
  end)
end

--- Completes the generation that `ask` began, with a result for each candidate, in order. The
--- candidates themselves will do, with fields added, and those may come in any order.
---@param results vagary.Result[]
---@return vagary.Search self
function Search:tell(results)
  check.value(self, "self", "vagary.search")
  if not self._asked then
    errors.raise("search:tell: there is nothing to tell; call search:ask first")
  elseif self._settings.repeats then
    errors.raise("search:tell: repeats needs a judge that it can call again; give `evaluate`")
  end
  step_outside_run(self, telling.in_order(results, self._asked))
  return self
end

--- Writes a checkpoint for `vagary.search.load`: populations, archives, history, random stream and
--- counters. The file that was there stays beside it, with ".previous" added to its name.
---@param path string
---@return vagary.Search self
function Search:save(path)
  check.value(self, "self", "vagary.search")
  if not self._asked then
    started(self)
  end
  local saved, cache = checkpoint.pack(self), self._settings.verdicts
  if cache then
    cache:each_piece(function(piece)
      table.insert(saved.cache.pieces, piece)
    end)
  end
  framed_file.write_checkpoint(path, checkpoint.kind, checkpoint.version, saved)
  return self
end

---@return string
function Search:__tostring()
  local row = standing_of(self)
  local standing = row and history.describe(row) or "not started"
  local reached = budget.describe(self._state, self._settings)
  local lines = { ("search (%s), %s: %s"):format(self._settings.algorithm.name, reached, standing) }
  lines[#lines + 1] = self.warning
  lines[#lines + 1] = row and diagnosis.ignored_objective(row, self._settings)
  return table.concat(lines, "\n")
end

return Search
