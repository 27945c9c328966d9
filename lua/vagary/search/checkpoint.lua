-- A whole search as storable data, and back: for `search:save`, for `vagary.search.load`, and for
-- the snapshots of `--resume`. Artifacts are left out, and are expressed again from their genomes.
local Batch = require "vagary.search.batch"
local Cache = require "vagary.search.judge.cache"
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local generation = require "vagary.search.generation"
local individual = require "vagary.search.individual"
local options = require "vagary.search.options"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local upgrade = require "vagary.search.upgrade"

local checkpoint = { kind = "search", version = 3 }

--- Checksums of the options that decide how a search starts, by which `load` can tell whether it
--- has been given the same ones.
---@param settings vagary.search.Settings
---@return table<string, integer>
function checkpoint.origin(settings)
  local function checksum(value)
    return system.crc32(content.key(value, content.identities()))
  end
  local origin = settings.origin
  if not origin.checksums then
    local seed, initial = checksum(origin.seed), checksum(origin.initial)
    origin.checksums = { seed = seed, initial = initial, archive = checksum(origin.archive) }
  end
  return origin.checksums
end

---@param one vagary.Individual
---@return vagary.Individual
local function without_artifact(one)
  local copy = individual.copy(one)
  copy.artifact = nil
  return copy
end

--- Everything in a search except its functions and the entries of its cache. The search must have
--- begun, or have been asked for its first population.
---@param search vagary.Search
---@param with_newcomers? boolean
---@return table
function checkpoint.pack(search, with_newcomers)
  local settings, state, asked = search._settings, search._state, search._asked
  local plain, functions = options.storable(settings)
  local saved = { options = plain, functions = functions, history = search.history }
  saved.origin, saved.cache =
    checkpoint.origin(settings), settings.verdicts and settings.verdicts:pack()
  local standing =
    { kind = settings.algorithm.kind, generation = state.generation, rng = state.rng }
  standing.tally, standing.memory = state.tally, state.memory
  standing.newcomers = with_newcomers and state.batch and state.batch:individuals() or nil
  if generation.has_begun(state) then
    standing.own = settings.algorithm.pack(state.own)
  else
    saved.archive = settings.archive
  end
  if asked then
    standing.asked, saved.asked_genomes = tables.merge(asked), asked.genomes
    standing.asked.genomes, standing.asked.artifacts = nil, nil
  end
  saved.standing = individual.replaced(standing, without_artifact)
  return saved
end

local COUNT, TABLE = { "integer", min = 0 }, { "table" }
local TALLY = {
  evaluations = COUNT,
  length = { "integer", min = 0, optional = true },
  failures = { "table", named = COUNT },
  cached = { "integer", min = 0, optional = true },
  miss = { "vagary.individual", optional = true },
  missed = { "table", named = { "number", min = 0 }, optional = true },
  widenings = { "integer", min = 0, optional = true },
}
local ASKED = { rng = { "vagary.rng" }, parents = TABLE, mates = TABLE }
local STANDING = {
  "table",
  fields = {
    generation = { "integer", min = -1 },
    rng = { "vagary.rng" },
    tally = { "table", fields = TALLY },
    memory = TABLE,
    newcomers = { "table", each = { "vagary.individual" }, optional = true },
    asked = { "table", fields = ASKED, optional = true },
  },
}

--- The name of the first field of a stored individual that holds what no search would have put
--- there, or nil if all are sound.
---@param one vagary.Individual
---@return string?
local function wrong_field(one)
  local withheld = one._withheld or {}
  local faults = {
    genome = one.genome == nil,
    id = math.type(one.id) ~= "integer",
    violation = not (type(one.violation) == "number" and one.violation >= 0),
    score = type(one.score) ~= "number",
    objective = type(withheld) ~= "table"
      or not math.type(one.objective or withheld.objective or 0),
    features = one.features ~= nil and check.problem(one.features, { "vagary.vector" }),
    parents = type(one.parents) ~= "table",
    violations = type(one._violations or {}) ~= "table",
  }
  for _, is_wrong in next, faults do
    if is_wrong then
      return tables.filter(tables.keys(faults), function(name)
        return faults[name]
      end)[1]
    end
  end
  return nil
end

--- Checks the stored individuals that a value holds, and gives them their artifacts and class.
---@param standing table
---@param settings vagary.search.Settings
local function revive(standing, settings)
  local class = individual.class(settings)
  individual.replaced(standing, function(one)
    local wrong = wrong_field(one)
    if wrong then
      errors.raise("an individual has no valid %s", wrong)
    end
    one.artifact = individual.express({ one.genome }, settings, standing.generation)[1]
    return setmetatable(one, class)
  end)
end

--- Puts what `checkpoint.pack` gave, in this or an earlier version, into a search. Raises an error
--- if the data is not sound.
---@param search vagary.Search
---@param saved table
function checkpoint.restore(search, saved)
  local settings = search._settings
  local method = settings.algorithm
  saved = saved.standing and saved or upgrade.checkpoint(saved)
  local standing = check.value(saved.standing, "state", STANDING)
  if standing.kind ~= method.kind and (standing.kind or standing.generation >= 0) then
    errors.raise("its populations do not suit method %s", method.name)
  end
  revive(standing, settings)

  local state = { generation = standing.generation, rng = standing.rng, tally = standing.tally }
  state.memory = standing.memory
  state.batch = standing.newcomers and Batch.of(standing.newcomers, settings, state.generation)
  if generation.has_begun(state) then
    state.own = method.unpack(standing.own)
  else
    settings.archive, settings.given.archive = saved.archive, saved.archive
  end
  local asked = standing.asked
  if asked then
    asked.genomes = check.value(saved.asked_genomes, "the waiting candidates", "table")
    asked.artifacts = individual.express(asked.genomes, settings, state.generation + 1)
    asked.plan = asked.plan ~= nil and check.value(asked.plan, "their plan", method.plan_rule)
      or nil
    if not generation.has_begun(state) and not method.edits_state then
      asked.start = generation.start(state, settings)
    end
  elseif saved.was_asked then -- version 1 says only that some were waiting
    asked = generation.ask(state, settings)
  end
  -- A script may have edited or trimmed the rows, and the search itself never reads them.
  local rows = check.value(saved.history, "history", "table")
  settings.verdicts = saved.cache and Cache.unpack(saved.cache)
  search._state, search._history, search._asked = state, rows, asked
end

return checkpoint
