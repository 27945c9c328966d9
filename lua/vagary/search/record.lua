-- What a long search writes for `--resume`, and takes up from there. It has two ways to spare work:
--
-- - A snapshot of the whole search, from which `run` goes on at once.
-- - The verdicts of slow generations. The search is then bred again from its start, but without its
--   judges. This serves where a snapshot cannot: when the script sees every generation, through
--   `on_generation`, `step` or `tell`, or when a stored copy of a genome would not do.
--
-- A record covers one call of `run`, or the steps between two calls.
local content = require "vagary.util.content"
local context = require "vagary.util.context"
local reach = require "vagary.util.reach"
local saving = require "vagary.search.saving"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

-- Work is written before this many seconds of it are at risk, and a run that ends or is interrupted
-- is written if it has lasted WORTH_KEEPING.
local AT_RISK, WORTH_KEEPING = 4, 1

-- Judges that take fewer seconds than this for a candidate are as quick as reading their verdicts.
local SLOW = 1e-4

-- Snapshots take no more than this share of a search's time.
local SNAPSHOT_SHARE = 0.2

-- Each body in the file starts with a letter that says which it is.
local SNAPSHOT, VERDICTS = "S", "V"

--- The verdicts on a batch, which wait to be written.
---@class vagary.search.Note
---@field generation integer
---@field genomes any[] those that were judged
---@field verdicts vagary.search.Verdicts
---@field stream? string the state in which the judges left `math.random`

---@class vagary.search.Record
---@field files vagary.runs.SearchRecords
---@field seconds number how long the run had lasted in earlier tries
---@field private name string of its file
---@field private snapshot? string from an earlier try
---@field private earlier table<string, table[]> an earlier try's notes by their mark, oldest first
---@field private last_recalled integer the last generation that those cover
---@field private notes vagary.search.Note[]
---@field private is_slow boolean whether the last batch was
---@field private began number
---@field private written number when all the work was last safe
---@field private ticked number when the last generation ended
---@field private next_snapshot number the earliest time for one
---@field private journal_keys integer
---@field private constants? table<any, integer> the objects that the search's functions hold
local Record = {}
Record.__index = Record

--- How many pieces of work the script has given its journal.
---@return integer
local function journal_keys()
  return context.session.book and context.session.book.keys_given or 0
end

--- What tells the candidates of one batch from those of another.
---@param generation integer
---@param genomes any[]
---@return string
local function mark_of(generation, genomes)
  local key = content.key(genomes, content.identities())
  return ("%d %d %x"):format(generation, #key, system.crc32(key))
end

--- A record for a search's work from this state on, or nil if the search is not under `vagary run`.
---@param state vagary.search.State
---@return vagary.search.Record?
function Record.open(state)
  local files, now = context.search_records, system.clock()
  if not files then
    return nil
  end
  local name = files:next_name(("%016x"):format(state.rng:split(0):integer(0, math.maxinteger)))
  local record = { files = files, name = name, seconds = 0, is_slow = true, notes = {} }
  record.began, record.written, record.ticked, record.next_snapshot = now, now, now, now
  record.earlier, record.last_recalled = {}, -1
  for _, body in ipairs(files:read(name)) do
    if body:sub(1, 1) == SNAPSHOT then
      record.snapshot = body:sub(2)
    else
      for _, note in ipairs(value_codec.decode(body:sub(2))) do
        record.earlier[note.mark] = record.earlier[note.mark] or {}
        table.insert(record.earlier[note.mark], note)
        record.last_recalled = math.max(record.last_recalled, note.generation)
      end
    end
  end
  record.journal_keys = journal_keys()
  return setmetatable(record, Record)
end

--- Brings a search to the snapshot of an earlier try, if there is one that suits it.
---@param search vagary.Search
function Record:take_up(search)
  local earlier = self.snapshot and value_codec.decode(self.snapshot)
  self.snapshot = nil
  if
    earlier
    and earlier.options == saving.fingerprint(search._settings)
    and earlier.saved.state.generation <= search.generations
  then
    saving.restore(search, earlier.saved)
    system.random_state(earlier.stream)
    self.seconds = earlier.seconds
  end
end

--- Whether the verdicts on a generation are likely to be recalled, or to be worth noting.
---@param generation integer
---@return boolean
function Record:wants_verdicts(generation)
  return self.is_slow or generation <= self.last_recalled
end

--- The verdicts that an earlier try gave on the candidates at some places of a batch.
---@param batch vagary.search.Batch
---@param places integer[]
---@return vagary.search.Verdicts?
function Record:recall(batch, places)
  if batch.generation > self.last_recalled then
    return nil
  end
  local notes = self.earlier[mark_of(batch.generation, tables.at(batch.genomes, places))]
  local note = notes and table.remove(notes, 1)
  if not note then
    return nil
  end
  system.random_state(note.stream)
  local verdicts = {}
  for i, place in ipairs(places) do
    verdicts[place] = note.verdicts[i]
  end
  return verdicts
end

--- Learns how long some candidates took to judge.
---@param count integer
---@param seconds number
function Record:time(count, seconds)
  self.is_slow = seconds >= SLOW * count
end

--- Keeps verdicts for the next write, if they were slow to come.
---@param batch vagary.search.Batch
---@param places integer[]
---@param verdicts vagary.search.Verdicts
---@param seconds number
function Record:note(batch, places, verdicts, seconds)
  self:time(#places, seconds)
  if self.is_slow and #places > 0 then
    table.insert(self.notes, {
      generation = batch.generation,
      genomes = tables.at(batch.genomes, places),
      verdicts = tables.at(verdicts, places),
      stream = system.random_state(),
    })
  end
end

--- Whether genomes hold a table that the search's functions hold too, and may know by its identity.
---@private
---@param genomes any[]
---@param settings vagary.search.Settings
---@return boolean
function Record:holds_constants(genomes, settings)
  if not self.constants then
    local holders = tables.merge(settings.given)
    holders.initial, holders.like, holders.archive = nil, nil, nil
    self.constants = reach.from(holders, true).place
  end
  for _, object in ipairs(reach.from(genomes).objects) do
    if type(object) == "table" and self.constants[object] then
      return true
    end
  end
  return false
end

--- The bytes of a snapshot, or nil if the search could not go on exactly from one.
---@private
---@param search vagary.Search
---@return string?
function Record:snapshot_of(search)
  local settings = search._settings
  local options = not settings.on_generation and saving.fingerprint(settings)
  local saved = options and search._state.generation >= 0 and saving.pack(search, true)
  if not saved or self:holds_constants(saved.state.individuals.genome, settings) then
    return nil
  end
  local snapshot = { options = options, saved = saved, stream = system.random_state() }
  snapshot.seconds = self.seconds + system.clock() - self.began
  return value_codec.try_encode(snapshot)
end

--- Makes the work so far safe.
---@private
---@param running? vagary.Search the search, if it is in `run`
function Record:write(running)
  local notes, began = self.notes, system.clock()
  self.notes, self.written = {}, began
  -- If the search's functions use the journal, skipping them would give later work their entries.
  if not context.writes or journal_keys() ~= self.journal_keys then
    return
  end
  local snapshot = running and began >= self.next_snapshot and self:snapshot_of(running)
  if snapshot then
    self.files:write(self.name, SNAPSHOT .. snapshot, true)
    self.next_snapshot = began + (system.clock() - began) / SNAPSHOT_SHARE
  elseif notes[1] then
    for _, note in ipairs(notes) do
      note.mark, note.genomes = mark_of(note.generation, note.genomes), nil
    end
    self.files:write(self.name, VERDICTS .. value_codec.encode(notes))
  end
end

--- Called after each generation. It writes if another as long would put too much at risk.
---@param running? vagary.Search the search, if it is in `run`
function Record:tick(running)
  local now = system.clock()
  if now + (now - self.ticked) - self.written >= AT_RISK then
    self:write(running)
  end
  self.ticked = system.clock()
end

--- Called when `run` ends or is interrupted.
---@param search vagary.Search
function Record:finish(search)
  if system.clock() - self.began >= WORTH_KEEPING then
    self.next_snapshot = 0
    self:write(search)
  end
end

return Record
