-- A whole search as storable data, and back: for `search:save`, for `vagary.search.load`, and for
-- taking a search up from where it ended when `--resume` gives it more generations.
local budget = require "vagary.search.budget"
local check = require "vagary.util.check"
local checkpoint = require "vagary.search.checkpoint"
local context = require "vagary.util.context"
local evaluate = require "vagary.search.evaluate"
local generation = require "vagary.search.generation"
local options = require "vagary.search.options"
local value_codec = require "vagary.storage.value_codec"

local saving = {}

--- Whether `ask` has given out candidates that have not been told yet. They lapse if `evaluations`
--- is lowered until it has no room for them.
---@param search vagary.Search
---@return boolean
function saving.has_pending_brood(search)
  local asked, state = search._asked, search._state
  return asked ~= nil
    and asked.state == state
    and #asked.genomes <= budget.evaluations_left(state, search._settings)
end

--- Everything in a search except its functions. The search must have begun, or have been asked for
--- its first population.
---@param search vagary.Search
---@return table
function saving.pack(search)
  local plain, functions = options.storable(search._settings)
  local saved = { options = plain, functions = functions, history = search.history }
  -- Pending offspring are not stored, since the state breeds the same ones again.
  saved.asked = saving.has_pending_brood(search)
  if generation.has_begun(search._state) then
    saved.state = checkpoint.pack(search._state)
  else
    local brood = search._asked
    saved.first = { genomes = brood.genomes, rng = brood.rng, archive = search._settings.archive }
  end
  return saved
end

--- Restores a search that was saved between its first `ask` and its first `tell`.
---@param search vagary.Search
---@param first any
local function restore_first_brood(search, first)
  check.value(first, "state", "table")
  local genomes = check.value(first.genomes, "genomes", "table")
  search._settings.archive = first.archive
  search._asked = {
    genomes = genomes,
    artifacts = evaluate.express(genomes, search._settings, 0),
    rng = check.value(first.rng, "rng", "vagary.rng"),
    elites = {},
    state = search._state,
  }
end

--- Puts what `saving.pack` gave into a new search. Raises an error if the data is not sound.
---@param search vagary.Search
---@param saved table
function saving.restore(search, saved)
  if not saved.state then
    restore_first_brood(search, saved.first)
    return
  end
  local rows = checkpoint.history(saved.history)
  search._state, search._history = checkpoint.unpack(saved.state, search._settings), rows
  local is_asked = saved.asked and not budget.is_spent(search._state, search._settings)
  search._asked = is_asked and generation.brood(search._state, search._settings) or nil
end

--- Bytes that stand for everything that decides a search's course, except its functions and its
--- length. There are none for a search that cannot be taken up from an earlier end: one that has
--- begun, one with a starting archive, one that goes by the clock, or one whose callback has to see
--- every generation.
---@param search vagary.Search
---@return string?
local function fingerprint(search)
  local state, settings = search._state, search._settings
  if
    generation.has_begun(state)
    or settings.on_generation
    or settings.archive
    or settings.seconds
  then
    return nil
  end
  local plain, functions = options.storable(settings)
  plain.generations = nil
  local initial = type(settings.initial) == "table" and settings.initial
  local is_storable, bytes = pcall(value_codec.encode, { state.rng, plain, functions, initial })
  return is_storable and bytes or nil
end

--- Inside a run that `--resume` has given more generations, brings a search to where it ended the
--- last time.
---@param search vagary.Search
---@return fun()? record_end to be called when the search ends, if its end is to be recorded
function saving.take_up_earlier_end(search)
  local mark = context.search_ends and fingerprint(search)
  if not mark then
    return nil
  end
  local earlier, record = context.search_ends:begin(mark)
  local saved = earlier and value_codec.decode(earlier)
  if saved and saved.state.generation <= search.generations then
    saving.restore(search, saved)
  end
  return function()
    -- Genomes that cannot be stored are no error. The search would only start again next time.
    local is_storable, bytes = pcall(value_codec.encode, saving.pack(search))
    if is_storable then
      record(bytes)
    end
  end
end

return saving
