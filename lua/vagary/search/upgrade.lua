-- Reads what earlier versions stored of a search. Versions 1 and 2 of a checkpoint hold one array
-- for each field of the individuals, and populations that give places in those arrays.
local check = require "vagary.util.check"
local individual = require "vagary.search.individual"
local options = require "vagary.search.options"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local upgrade = {}

local TABLE, TABLES = { "table" }, { "table", each = { "table" } }
local FIELDS = { "genome", "id", "violation", "score", "features", "objective", "_violations" }
local STATE = { "table", fields = { individuals = TABLE, pools = TABLES, tally = TABLE } }

--- The individuals whose fields are in these arrays.
---@param columns table
---@return vagary.Individual[]
local function individuals_of(columns)
  for _, field in ipairs(FIELDS) do
    check.value(columns[field], field, "table")
  end
  return tables.map(columns.id, function(_, place)
    local one = { parents = {}, _withheld = columns._unlike and columns._unlike[place] }
    for _, field in ipairs(FIELDS) do
      one[field] = columns[field][place]
    end
    return setmetatable(one, individual.plain_class)
  end)
end

--- The kind and the state of the method that had these populations.
---@param old table the stored state
---@param listed fun(holder: table, list: string): vagary.Individual[]
---@return string kind
---@return table own
local function method_state(old, listed)
  local pools = tables.map(old.pools, function(pool)
    local lists = { members = listed(pool, "members"), past = listed(pool, "past") }
    lists.archive, lists.totals = listed(pool, "archive"), pool.totals
    return lists
  end)
  local first = check.value(old.pools[1], "population", "table")
  if not first.scouts then
    local own = { pools = pools, layout = old.cells, emitters = first.emitters }
    own.floor, own.thresholds = first.floor, first.thresholds
    return first.emitters and "emitters" or old.cells and "cells" or "ranked", own
  end
  local own = { set = listed(first, "scouts"), reserve = listed(first, "rovers") }
  own.members, own.archive, own.avoided = pools[1].members, pools[1].archive, pools[1].past
  own.far_enough, own.credit = first.far_enough, first.credit
  local lines = check.value((old.pools[2] or {}).lines, "lines", TABLES)
  own.climbers = tables.map(pools[2].members, function(head, place)
    return tables.merge(lines[place], { head = head })
  end)
  return "spread", own
end

--- The candidates that were waiting to be told.
---@param old any
---@return table
local function asked_of(old)
  check.value(old, "the waiting candidates", "table")
  local orders = check.value(old.orders or {}, "orders", TABLES)
  local asked = { rng = old.rng, parents = tables.pluck(orders, "parent"), mates = {} }
  asked.plan = old.orders and tables.pluck(orders, "way")
    or old.emissions
    or old.families and { elites = old.elites, families = old.families }
  return asked
end

--- A checkpoint of version 1 or 2, in the form of the present one.
---@param old table
---@return table
function upgrade.checkpoint(old)
  local waiting = old.pending or old.first
  local saved = { history = old.history, was_asked = old.asked, cache = old.cache }
  local standing = { generation = -1, memory = {}, tally = { evaluations = 0, failures = {} } }
  if old.state ~= nil or not old.first then
    local state = check.value(old.state, "state", STATE)
    local all = individuals_of(state.individuals)
    local place = { "integer", min = 1, max = #all }
    local function listed(holder, list)
      return tables.at(all, check.value(holder[list], list, { "table", each = place }))
    end
    standing.generation, standing.rng, standing.tally = state.generation, state.rng, state.tally
    standing.kind, standing.own = method_state(state, listed)
    standing.newcomers = state.newcomers and listed(state, "newcomers")
    state.tally.miss = state.tally.miss and all[check.value(state.tally.miss, "miss", place)]
  end
  if waiting then
    standing.asked, standing.rng = asked_of(waiting), standing.rng or waiting.rng
    saved.asked_genomes, saved.archive = waiting.genomes, waiting.archive
  end
  if old.cache then
    local halves = check.value(old.cache, "cache", "table").halves
    old.cache.pieces = tables.map(check.value(halves, "cache", "table"), function(half, number)
      return string.char(number) .. half
    end)
  end
  saved.standing = standing
  return saved
end

--- The mark under which version 1 of the journal keeps the end of a search, if it could keep one.
---@param state vagary.search.State
---@param settings vagary.search.Settings
---@return string?
function upgrade.mark_of(state, settings)
  if state.generation >= 0 or settings.on_generation or settings.archive or settings.seconds then
    return nil
  end
  local plain, functions = options.storable(settings)
  plain.generations = nil
  local initial = type(settings.initial) == "table" and settings.initial
  return value_codec.try_encode { state.rng, plain, functions, initial }
end

return upgrade
