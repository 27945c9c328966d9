local breed = require "vagary.search.breed"
local check = require "vagary.util.check"
local checkpoint = require "vagary.search.checkpoint"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local feature_map = require "vagary.search.feature_map"
local framed_file = require "vagary.storage.framed_file"
local generation = require "vagary.search.generation"
local history = require "vagary.search.history"
local options = require "vagary.search.options"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

--- A search in progress.
---@class vagary.Search
---@field generation integer the generations so far; the first population is generation 0
---@field generations integer where `run` stops; it may be assigned to
---@field evaluations integer the genomes evaluated so far
---@field history vagary.HistoryRow[] a row for each generation, from 0
---@field domain vagary.Domain
---@field warning? string while nothing is feasible, says which constraint has failed most
---@field package _settings vagary.search.Settings
---@field package _state vagary.search.State
---@field package _history vagary.HistoryRow[]
---@field package _asked? table the brood that `ask` gave out, with its state and artifacts
local Search = { __name = "vagary.search" }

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
  -- A row is written just before its state takes over, so an interrupt can leave one too many.
  history = function(search)
    search._history[search._state.generation + 2] = nil
    return search._history
  end,
  warning = function(search)
    local row = search._history[search._state.generation + 1]
    return row and history.warning(row, search._state.tally)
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
  elseif key == "_asked" then
    rawset(self, key, value)
  else
    errors.raise("a search's %s cannot be assigned to; use search:set", errors.describe(key))
  end
end

--- Makes a state the current one, with its row of history.
---@param search vagary.Search
---@param state vagary.search.State
---@param settings vagary.search.Settings
local function adopt(search, state, settings)
  local row = history.row(state, settings)
  search._history[state.generation + 1] = row
  search._state, search._settings, search._asked = state, settings, nil
  for _, name in ipairs(settings.measures and tables.keys(settings.measures) or {}) do
    row[name] = settings.measures[name](search)
  end
end

--- The genomes of the next generation, with their artifacts; the same until they are evaluated.
---@param search vagary.Search
---@return table
local function brood_of(search)
  local state, settings, brood = search._state, search._settings, search._asked
  if not brood or brood.state ~= state then
    brood = state.generation < 0 and breed.first(settings, state.rng:copy())
      or breed.offspring(state, settings)
    brood.state = state
    brood.artifacts = evaluate.express(brood.genomes, settings, state.generation + 1)
  end
  return brood
end

--- One generation. Returns whether the callback asked to stop.
---@param search vagary.Search
---@param told? vagary.Result[]
---@return boolean
local function advance(search, told)
  local settings, brood = search._settings, brood_of(search)
  adopt(search, generation.next(search._state, brood, brood.artifacts, told, settings), settings)
  return settings.on_generation ~= nil and settings.on_generation(search) == true
end

--- The current state, once there is a first population.
---@param search vagary.Search
---@return vagary.search.State
local function started(search)
  if check.value(search, "self", "vagary.search")._state.generation < 0 then
    errors.traced(advance, search)
  end
  return search._state
end

--- Runs one generation. After an error or an interrupt, the search is as it was.
---@return vagary.Search self
function Search:step()
  started(self)
  errors.traced(advance, self)
  return self
end

--- Bytes that stand for everything that decides a search's course, except its functions and its
--- length. There are none for a search that cannot be taken up from an earlier end: one that has
--- begun, one with a starting archive, or one whose callback has to see every generation.
---@param search vagary.Search
---@return string?
local function fingerprint(search)
  local settings = search._settings
  if search._state.generation >= 0 or settings.on_generation or settings.archive then
    return nil
  end
  local plain, functions = options.storable(settings)
  plain.generations = nil
  local initial = type(settings.initial) == "table" and settings.initial
  local storable, bytes =
    pcall(value_codec.encode, { search._state.rng, plain, functions, initial })
  return storable and bytes or nil
end

--- Inside a run that `--resume` has given more generations, brings a search to where it ended the
--- last time.
---@param search vagary.Search
---@return fun()? record_end to be called when the search ends, if its end is to be recorded
local function take_up_earlier_end(search)
  local mark = context.search_ends and fingerprint(search)
  if not mark then
    return nil
  end
  local earlier, record = context.search_ends:begin(mark)
  local saved = earlier and value_codec.decode(earlier)
  if saved and saved.state.generation <= search.generations then
    search:_restore(saved)
  end
  return function()
    -- Genomes that cannot be stored are no error. The search would only start again next time.
    local storable, bytes = pcall(value_codec.encode, search:_pack())
    if storable then
      record(bytes)
    end
  end
end

--- Runs up to `generations`, or until `on_generation` returns true.
---@return vagary.Search self
function Search:run()
  check.value(self, "self", "vagary.search")
  local record_end = take_up_earlier_end(self)
  local left = self.generations - self._state.generation
  local bar <close> = progress.start("generation", math.max(left, 0))
  while self._state.generation < self.generations and not errors.traced(advance, self) do
    bar:advance()
  end
  if self.warning then
    progress.say("warning: " .. self.warning)
  end
  if record_end then
    record_end()
  end
  return self
end

--- The whole population: the feasible and then the infeasible, unless the method mixes them.
---@return vagary.Individual[]
function Search:individuals()
  return tables.join(tables.pluck(started(self).pools, "members"))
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

--- The individuals evaluated in the latest generation, in order, those that did not live on
--- included. There are none just after `set` or `load`.
---@return vagary.Individual[]
function Search:newcomers()
  return tables.join { started(self).newcomers }
end

--- The archive of novel individuals, oldest first; and, for "fi2ns", that of the infeasible.
---@return vagary.Individual[] archive
---@return vagary.Individual[]? infeasible_archive
function Search:archive()
  local pools, scorers = started(self).pools, self._settings.parts.scorers
  local second = pools[2] and scorers[2].archives and tables.join { pools[2].archive }
  return tables.join { pools[1].archive }, table.unpack { second or nil }
end

--- Why an individual is infeasible: each constraint's violation, by name.
---@param individual vagary.Individual
---@return table<string, number>
function Search:explain(individual)
  check.value(self, "self", "vagary.search")
  check.value(individual, "individual", "vagary.individual")
  return individual._violations and tables.merge(individual._violations)
    or evaluate.violations(individual.artifact, self._settings, self.generation)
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
  local own, settings = started(self).cells, self._settings
  local map = feature_map.new(choices or {
    cells = settings.cells,
    bounds = settings.bounds,
    qd_offset = settings.qd_offset,
  })
  map._cells = not choices and own or nil
  return map:add(self:feasible())
end

local FIXED = { "archive", "domain", "initial", "seed" }
local RESCORING = "archive_limit bounds cells constraints distance features k l method objective"

--- Changes options, such as `distance`, `constraints` or `method`. The population and the archive
--- are evaluated again, and the archive drops what no longer belongs in it. If that fails, nothing
--- changes. The domain and the seed are fixed.
---@param changes vagary.SearchOptions
---@return vagary.Search self
function Search:set(changes)
  check.value(self, "self", "vagary.search")
  check.value(changes, "search:set: options", "table")
  for _, key in ipairs(FIXED) do
    if changes[key] ~= nil then
      errors.raise("search:set: %s cannot be changed; make a new search", key)
    end
  end
  local given = tables.merge(self._settings.given, changes)
  given.initial = self._state.generation < 0 and given.initial or nil
  local settings = options.settle(given, "search:set")
  for key in RESCORING:gmatch("%S+") do
    if changes[key] ~= nil and self._state.generation >= 0 then
      adopt(self, errors.traced(generation.revised, self._state, settings, changes), settings)
      break
    end
  end
  self._settings = settings
  return self
end

--- What is known of one candidate. Whatever is left out comes from the search's functions.
---@class vagary.Result
---@field features? number[]
---@field objective? number
---@field constraints? table<string, number|boolean> violations by name
---@field violation? number|boolean the total, in place of all the constraints
local RESULT = {
  features = { "any" },
  objective = { "any" },
  constraints = { "table" },
  violation = { "any" },
  genome = { "any" },
  artifact = { "any" },
}

--- The next generation's candidates, for evaluation outside: an array of `{ genome, artifact }`.
--- The first call gives the first population. Asking again before `tell` gives the same ones.
---@return { genome: any, artifact: any }[]
function Search:ask()
  self._asked = errors.traced(brood_of, check.value(self, "self", "vagary.search"))
  return tables.map(self._asked.genomes, function(genome, i)
    return { genome = genome, artifact = self._asked.artifacts[i] }
  end)
end

--- Completes the generation that `ask` began, with a result for each candidate, in order. The
--- candidates themselves will do, with fields added.
---@param results vagary.Result[]
---@return vagary.Search self
function Search:tell(results)
  local asked = check.value(self, "self", "vagary.search")._asked
  if not asked or asked.state ~= self._state then
    errors.raise("search:tell: there is nothing to tell; call search:ask first")
  elseif #check.value(results, "search:tell: results", "table") ~= #asked.genomes then
    errors.raise("search:tell: expected %d results, got %d", #asked.genomes, #results)
  end
  for i = 1, #results do
    local name = ("search:tell: results[%d]"):format(i)
    check.options(check.value(results[i], name, "table"), name, RESULT)
  end
  errors.traced(advance, self, results)
  return self
end

--- Everything but the functions, as data.
---@return table
function Search:_pack()
  local plain, functions = options.storable(self._settings)
  local saved = { options = plain, functions = functions, history = self.history }
  saved.asked = self._asked ~= nil and self._asked.state == self._state
  if self._state.generation < 0 and saved.asked then
    local brood = self._asked
    saved.first = { genomes = brood.genomes, rng = brood.rng, archive = self._settings.archive }
  else
    saved.state = checkpoint.pack(started(self))
  end
  return saved
end

--- Takes over what `_pack` gave.
---@param saved table
function Search:_restore(saved)
  if saved.state then
    local rows = checkpoint.history(saved.history)
    self._state, self._history = checkpoint.unpack(saved.state, self._settings), rows
    self._asked = saved.asked and brood_of(self) or nil
  else
    local genomes =
      check.value(check.value(saved.first, "state", "table").genomes, "genomes", "table")
    self._settings.archive = saved.first.archive
    self._asked = {
      genomes = genomes,
      artifacts = evaluate.express(genomes, self._settings, 0),
      rng = check.value(saved.first.rng, "rng", "vagary.rng"),
      elites = {},
      state = self._state,
    }
  end
end

--- Writes a checkpoint for `vagary.search.load`: populations, archives, history, random stream and
--- counters. The file that was there stays beside it, with ".previous" added to its name.
---@param path string
---@return vagary.Search self
function Search:save(path)
  local saved = check.value(self, "self", "vagary.search"):_pack()
  framed_file.write_checkpoint(path, checkpoint.kind, checkpoint.version, saved)
  return self
end

---@return string
function Search:__tostring()
  local row = self._history[self._state.generation + 1]
  local standing = row and history.describe(row) or "not started"
  local text = "search (%s), generation %d of %d: %s"
  return text:format(self._settings.parts.name, self.generation, self.generations, standing)
    .. (self.warning and "\n" .. self.warning or "")
end

return Search
