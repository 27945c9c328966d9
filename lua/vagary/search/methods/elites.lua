-- A population that holds the best individual of each cell, and whose turnover costs no more than
-- its newcomers do.
--
-- Copying it each generation would cost what all its members do. So the populations of successive
-- generations share one store, which is edited in place, and a journal has what each edit replaced.
-- If the last generation's population is used again, as after an error, the journal is first
-- undone.
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"
local totals = require "vagary.search.totals"

local elites = {}

--- The tables that are edited in place.
---@class vagary.search.Store
---@field held vagary.Individual[] in the order in which their cells were first filled
---@field slot_of table<integer, integer> each filled cell's place in `held`
---@field thresholds table<integer, number> by cell, for CMA-MAE
---@field journal? vagary.search.Journal

--- For each table of the store, the values that the latest turnover replaced; false stands for nil.
---@class vagary.search.Journal
---@field held table<integer, vagary.Individual|false>
---@field slot_of table<integer, false>
---@field thresholds table<integer, number|false>
---@field before vagary.search.Elites
---@field after vagary.search.Elites

--- Its `members` are sorted only if they are asked for.
---@class vagary.search.Elites: vagary.search.Pool
---@field store vagary.search.Store|false false once its generation has been undone
---@field totals vagary.search.Totals
---@field drifts boolean whether a newer individual wins a tie if there is no objective

local EDITED = { "held", "slot_of", "thresholds" }

--- The store, as it is in a population's own generation.
---@param pool vagary.search.Elites
---@return vagary.search.Store
function elites.store(pool)
  local store = pool.store or error("the generation of this population has been undone")
  local journal = store.journal
  if journal and journal.before == pool then
    journal.after.store = false
    for _, name in ipairs(EDITED) do
      for key, value in next, journal[name] do
        store[name][key] = value or nil
      end
    end
    store.journal = nil
  end
  return store
end

local Elites = {}

--- Of equal members the older comes first, unless the newer would have displaced it.
---@param pool vagary.search.Elites
---@param key any
---@return vagary.Individual[]?
function Elites.__index(pool, key)
  if key ~= "members" then
    return nil
  end
  local by_age = ranking.sort(elites.store(pool).held, "id")
  if not pool.drifts or pool.totals.best then
    for i = 1, #by_age // 2 do
      by_age[i], by_age[#by_age + 1 - i] = by_age[#by_age + 1 - i], by_age[i]
    end
  end
  pool.members = ranking.sort(by_age, "score")
  return pool.members
end

--- A population of scored individuals that are all in different cells.
---@param held vagary.Individual[]
---@param cells integer[] the cell of each
---@param drifts boolean
---@return vagary.search.Elites
function elites.new(held, cells, drifts)
  local store = { held = tables.copy(held), slot_of = {}, thresholds = {} }
  for slot, cell in ipairs(cells) do
    store.slot_of[cell] = slot
  end
  local pool = { store = store, totals = totals.of(held), drifts = drifts, past = {}, archive = {} }
  return setmetatable(pool, Elites)
end

--- The next population, in which each candidate has taken its cell if it beats the holder. Only
--- those that do are made individuals.
---@param pool vagary.search.Elites
---@param batch vagary.search.Batch with its scores
---@param places integer[] those of the candidates that belong to this population
---@param cells integer[] the cell of each candidate of the batch
---@return vagary.search.Elites
function elites.offer(pool, batch, places, cells)
  local store, drifts = elites.store(pool), pool.drifts
  local after = setmetatable({ store = store, drifts = drifts, past = {}, archive = {} }, Elites)
  local journal = { before = pool, after = after, held = {}, slot_of = {}, thresholds = {} }
  store.journal = journal

  local held, slot_of, replaced, entered, left = store.held, store.slot_of, journal.held, {}, {}
  local scores, objectives = batch.scores, batch.objectives
  for i = 1, #places do
    local place = places[i]
    local cell, score = cells[place], scores[place]
    local slot = slot_of[cell]
    local holder = held[slot]
    if not holder then
      slot = #held + 1
      replaced[slot], journal.slot_of[cell] = false, false
      held[slot], slot_of[cell] = batch:individual(place), slot
      entered[#entered + 1] = held[slot]
    elseif score >= holder.score then
      local may_drift = drifts and not objectives[place]
      if score > holder.score or may_drift and batch:individual(place).id > holder.id then
        if replaced[slot] == nil then
          replaced[slot] = holder
        end
        held[slot] = batch:individual(place)
        entered[#entered + 1], left[#left + 1] = held[slot], holder
      end
    end
  end
  after.totals = totals.changed(pool.totals, entered, left, held)
  return after
end

return elites
