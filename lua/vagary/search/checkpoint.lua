-- A search's state as storable data, and back. Artifacts are left out and expressed again.
local cells = require "vagary.feature_map.cells"
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local evaluate = require "vagary.search.evaluate"
local individual = require "vagary.search.individual"
local tables = require "vagary.util.tables"

local checkpoint = { kind = "search", version = 1 }

-- Individuals are stored once each, a field to an array; the lists hold their places.
local FIELDS =
  { "genome", "id", "violation", "score", "features", "objective", "_cell", "_violations" }
local LISTS = { "members", "past", "archive" }

---@param state vagary.search.State
---@return table
function checkpoint.pack(state)
  local all, place = {}, {}
  local function place_of(one)
    if not place[one] then
      all[#all + 1] = one
      place[one] = #all
    end
    return place[one]
  end
  local packed = tables.merge(state, { individuals = {} })
  packed.newcomers = nil
  packed.pools = tables.map(state.pools, function(pool)
    local lists = {}
    for _, list in ipairs(LISTS) do
      lists[list] = tables.map(pool[list], place_of)
    end
    return lists
  end)
  for _, field in ipairs(FIELDS) do
    packed.individuals[field] = tables.pluck(all, field)
  end
  return packed
end

local COUNT = { "integer", min = 0 }

---@param fields table
---@param settings vagary.search.Settings
---@param generation integer
---@return vagary.Individual[]
local function unpack_individuals(fields, settings, generation)
  for _, field in ipairs(FIELDS) do
    check.value(fields[field], field, "table")
  end
  local class = individual.class(settings.domain)
  return tables.map(evaluate.express(fields.genome, settings, generation), function(artifact, i)
    local one = { artifact = artifact }
    for _, field in ipairs(FIELDS) do
      one[field] = fields[field][i]
    end
    if
      math.type(one.id) ~= "integer"
      or not math.type(one.violation)
      or not math.type(one.score)
    then
      errors.raise("individual %d lacks its id, violation or score", i)
    end
    return setmetatable(one, class)
  end)
end

--- Raises an error if the data is not that of a state with the method's number of populations.
---@param packed table
---@param settings vagary.search.Settings
---@return vagary.search.State
function checkpoint.unpack(packed, settings)
  local tally = check.value(packed.tally, "tally", "table")
  check.value(tally.evaluations, "evaluations", COUNT)
  check.value(tally.failures, "failures", "table")
  local state = {
    generation = check.value(packed.generation, "generation", COUNT),
    rng = check.value(packed.rng, "rng", "vagary.rng"),
    tally = tally,
    cells = packed.cells and cells.check(packed.cells),
  }
  local all = unpack_individuals(packed.individuals, settings, state.generation)
  local places = { "table", each = { "integer", min = 1, max = #all } }
  state.pools = tables.map(check.value(packed.pools, "pools", "table"), function(lists)
    local pool = {}
    for _, list in ipairs(LISTS) do
      pool[list] = tables.map(check.value(lists[list], list, places), function(place)
        return all[place]
      end)
    end
    return pool
  end)
  if #all == 0 or #state.pools ~= #settings.parts.scorers then
    errors.raise("its populations do not suit method %s", settings.parts.name)
  end
  return state
end

return checkpoint
