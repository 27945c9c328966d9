-- What a long search writes for `--resume`, and takes up from there. It has two ways to spare work:
--
-- - A snapshot of the whole search, from which `run` goes on at once.
-- - The verdicts of slow generations. The search is then bred again from its start, but without its
--   judges. This serves where a snapshot cannot: when the script sees every generation, through
--   `on_generation`, `step` or `tell`, or when a stored copy of a genome would not do.
--
-- A record covers one call of `run`, or the steps between two calls. It is taken up only by the
-- call that it was written for (runs/identity.lua), and only if a few of its genomes are judged as
-- before.
local Batch = require "vagary.search.batch"
local Identity = require "vagary.runs.identity"
local checkpoint = require "vagary.search.checkpoint"
local content = require "vagary.util.content"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local functions = require "vagary.search.judge.functions"
local individual = require "vagary.search.individual"
local options = require "vagary.search.options"
local progress = require "vagary.util.progress"
local reach = require "vagary.util.reach"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local upgrade = require "vagary.search.upgrade"
local value_codec = require "vagary.storage.value_codec"

-- Work is written before this many seconds of it are at risk, and a run that ends or is interrupted
-- is written if it has lasted WORTH_KEEPING.
local AT_RISK, WORTH_KEEPING = 4, 1

-- Judges that take fewer seconds than this for a candidate are as quick as reading their verdicts.
local SLOW = 1e-4

-- Snapshots take no more than this share of a search's time.
local SNAPSHOT_SHARE = 0.2

-- So many candidates of a batch are kept to be judged again.
local PROBED = 4

-- The kinds of entry: a snapshot, a piece of its cache, and some notes.
local SNAPSHOT, CACHE, VERDICTS = "S", "C", "V"

--- The verdicts on some candidates of a batch, with all that it takes to judge them again.
---@class vagary.search.Note
---@field generation integer
---@field places integer[]
---@field genomes any[]
---@field verdicts (vagary.search.Verdict|string)[] version 1 has some as bytes
---@field seed? integer
---@field stream? string the state of `math.random`: before the judges for a probe, and else after
---@field mark? string in a file, this takes the place of the genomes

---@class vagary.search.Record
---@field files vagary.runs.SearchRecords
---@field seconds number how long the run had lasted in earlier tries
---@field private name string of its file
---@field private identity vagary.runs.Identity
---@field private stream? string the state of `math.random` at its start
---@field private snapshot? table from an earlier try
---@field private earlier table<string, vagary.search.Note[]> an earlier try's notes by their mark
---@field private last_recalled integer the last generation that those cover
---@field private notes vagary.search.Note[] those that wait to be written
---@field private probes vagary.search.Note[] of the first batch, and of the latest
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

--- Bytes that stand for the options that decide a search's course, except its functions and its
--- `generations`. There are none if an option cannot be stored.
---@param settings vagary.search.Settings
---@return string?
local function fingerprint(settings)
  local plain, names = options.storable(settings)
  plain.generations = nil
  return value_codec.try_encode { plain, names, checkpoint.origin(settings) }
end

---@param batch vagary.search.Batch
---@param places integer[]
---@param stream? string
---@return vagary.search.Note
local function note_of(batch, places, stream)
  local note =
    { generation = batch.generation, places = places, seed = batch.seed, stream = stream }
  note.genomes = tables.at(batch.genomes, places)
  note.verdicts = tables.map(places, function(place)
    return batch:verdict(place)
  end)
  return note
end

--- What the search's functions now say of the genomes of a probe; or the error that they raise.
---@param probe vagary.search.Note
---@param settings vagary.search.Settings
---@return any
local function judged_again(probe, settings)
  local stream = system.random_state(probe.stream)
  local ok, verdicts = pcall(function()
    local batch = Batch.new({ genomes = {}, artifacts = {} }, settings, probe.generation)
    local artifacts = individual.express(probe.genomes, settings, probe.generation)
    for i, place in ipairs(probe.places) do
      batch.artifacts[place], batch.seed = artifacts[i], probe.seed
    end
    system.random_state(probe.stream)
    functions.judge(batch, probe.places)
    return note_of(batch, probe.places).verdicts
  end)
  system.random_state(stream)
  if not ok then
    errors.pass_on_if_outside(verdicts)
  end
  return verdicts
end

--- Why a record that seems to be this search's is not, if it is not. A judge that does not agree
--- with itself says nothing either way.
---@param entry vagary.runs.SearchEntry the last in its file
---@param settings vagary.search.Settings
---@return string?
local function doubt_about(entry, settings)
  for _, probe in ipairs(value_codec.decode(entry.probes)) do
    local verdicts = judged_again(probe, settings)
    if
      not content.same(verdicts, probe.verdicts)
      and content.same(verdicts, judged_again(probe, settings))
    then
      return "its functions no longer judge a recorded genome as they did"
    end
  end
  return nil
end

--- Takes in the entries of an earlier try.
---@private
---@param entries vagary.runs.SearchEntry[]
function Record:read(entries)
  local pieces = {}
  for _, entry in ipairs(entries) do
    if entry.kind == CACHE then
      pieces[#pieces + 1] = entry.body
    elseif entry.kind == SNAPSHOT then
      self.snapshot = value_codec.decode(entry.body)
      if pieces[1] then
        self.snapshot.saved.cache.pieces = pieces
      end
    else
      for _, note in ipairs(value_codec.decode(entry.body)) do
        self.earlier[note.mark] = self.earlier[note.mark] or {}
        table.insert(self.earlier[note.mark], note)
        self.last_recalled = math.max(self.last_recalled, note.generation)
      end
    end
  end
end

--- A record for a search's work from here on, or nil if the search is not under `vagary run`.
---@param search vagary.Search
---@return vagary.search.Record?
function Record.open(search)
  local files, settings, now = context.search_records, search._settings, system.clock()
  if not files then
    return nil
  end
  local record = { files = files, seconds = 0, is_slow = true, notes = {}, probes = {} }
  record.began, record.written, record.ticked, record.next_snapshot = now, now, now, now
  record.earlier, record.last_recalled, record.stream = {}, -1, system.random_state()
  local held = tables.merge(settings.given)
  held.generations, held.seed = nil, nil
  record.identity, record.journal_keys = Identity.new("the search", held), journal_keys()
  local kind = ("%016x"):format(search._state.rng:split(0):integer(0, math.maxinteger))
  local entries
  record.name, entries = files:claim(kind, record.identity, function(entry)
    return doubt_about(entry, settings)
  end)
  setmetatable(record, Record):read(entries)
  return record
end

--- Brings a search to the snapshot of an earlier try, if there is one that suits it.
---@param search vagary.Search
function Record:take_up(search)
  local settings, earlier = search._settings, self.snapshot
  local saved = self.files:released_end(function()
    return upgrade.mark_of(search._state, settings)
  end)
  self.snapshot = nil
  if earlier and earlier.options == fingerprint(settings) then
    saved = earlier.saved
  else
    earlier = { seconds = 0 }
  end
  if not saved or (saved.standing or saved.state).generation > search.generations then
    return
  end
  local has_drawn = earlier.stream ~= earlier.first_stream
  if has_drawn and (earlier.first_stream or self.stream) ~= self.stream then
    progress.warn("a recorded search drew from math.random in another state, so it is done again")
    return
  end
  checkpoint.restore(search, saved)
  system.random_state(has_drawn and earlier.stream or nil)
  self.seconds = earlier.seconds
end

--- Fills a batch with the verdicts that an earlier try gave, if it gave any.
---@private
---@param batch vagary.search.Batch
---@param places integer[]
---@return boolean
function Record:recall(batch, places)
  local may_have = batch.generation <= self.last_recalled
  local notes = may_have
    and self.earlier[mark_of(batch.generation, tables.at(batch.genomes, places))]
  local note = notes and table.remove(notes, 1)
  if not note then
    return false
  end
  system.random_state(note.stream)
  for i, verdict in ipairs(note.verdicts) do
    batch:put(places[i], type(verdict) == "string" and value_codec.decode(verdict) or verdict)
  end
  return true
end

--- Wraps a judge, so that slow verdicts are noted, and those of an earlier try are used.
---@param judge vagary.search.Judge
---@return vagary.search.Judge
function Record:around(judge)
  return function(batch, places)
    local began, stream, judged = system.clock(), system.random_state(), #places
    if not self:recall(batch, places) then
      batch.is_slow = self.is_slow
      judged = judge(batch, places)
      self.is_slow = system.clock() - began >= SLOW * judged
      if self.is_slow and judged == #places then
        table.insert(self.notes, note_of(batch, places, system.random_state()))
      end
    end
    if not batch.told then
      local count = batch.settings.batch and functions.batch_size(batch.settings, judged) or PROBED
      local probed = tables.first(places, math.min(count, judged))
      self.probes[self.probes[1] and 2 or 1] = note_of(batch, probed, stream)
    end
    return judged
  end
end

--- Whether a value holds a table that the search's functions hold too, and may know by its
--- identity.
---@private
---@param value table
---@param settings vagary.search.Settings
---@return boolean
function Record:holds_constants(value, settings)
  for _, object in ipairs(reach.from(value).objects) do
    if type(object) == "table" and object ~= value then
      if not self.constants then
        local holders = tables.merge(settings.given)
        holders.initial, holders.like, holders.archive, holders.unlike = nil, nil, nil, nil
        self.constants = reach.from(holders, true).place
      end
      if self.constants[object] then
        return true
      end
    end
  end
  return false
end

--- The bytes of a snapshot, or nil if the search could not go on exactly from one.
---@private
---@param search vagary.Search
---@return string?
function Record:snapshot_of(search)
  local settings, state = search._settings, search._state
  local snapshot =
    { options = not settings.on_generation and state.generation >= 0 and fingerprint(settings) }
  if not snapshot.options then
    return nil
  end
  snapshot.saved = checkpoint.pack(search, true)
  local stored = tables.pluck(individual.within(snapshot.saved.standing), "genome")
  stored.memory = next(state.memory) ~= nil and state.memory or nil
  stored.own = settings.algorithm.edits_state and state.own or nil
  if self:holds_constants(stored, settings) then
    return nil
  end
  snapshot.first_stream, snapshot.stream = self.stream, system.random_state()
  snapshot.seconds = self.seconds + system.clock() - self.began
  return value_codec.try_encode(snapshot)
end

--- An entry that says whose it is. Without a snapshot the search starts again, and its judges may
--- have changed on the way, so only the first probe is of use.
---@private
---@param kind string
---@param body string
---@param settings vagary.search.Settings
---@return vagary.runs.SearchEntry
function Record:entry(kind, body, settings)
  local probes = tables.filter(
    tables.first(self.probes, kind == SNAPSHOT and 2 or 1),
    function(probe)
      return not self:holds_constants(probe.genomes, settings)
    end
  )
  self.identity:update()
  local bytes = value_codec.try_encode(probes) or value_codec.encode {}
  return { kind = kind, body = body, identity = self.identity:encode(), probes = bytes }
end

--- Makes the work so far safe.
---@private
---@param search vagary.Search
---@param is_running? boolean whether it is in `run`, so that it may go on from a snapshot
---@param has_ended? boolean
function Record:write(search, is_running, has_ended)
  local settings, notes, began = search._settings, self.notes, system.clock()
  local is_long = not has_ended or began - self.began >= WORTH_KEEPING
  self.notes, self.written = {}, began
  -- If the search's functions use the journal, skipping them would leave its entries unclaimed.
  if
    not context.writes
    or journal_keys() ~= self.journal_keys
    or not (is_long or self.files.ends)
  then
    return
  end
  local snapshot = is_running
    and (has_ended or began >= self.next_snapshot)
    and self:snapshot_of(search)
  if snapshot then
    local entry = self:entry(SNAPSHOT, snapshot, settings)
    local function produce(add)
      if settings.verdicts then
        settings.verdicts:each_piece(function(piece)
          add { kind = CACHE, body = piece, identity = "", probes = "" }
        end)
      end
      add(entry)
    end
    if has_ended then
      self.files:keep_end(self.name, produce)
    end
    if is_long then
      self.files:write(self.name, produce, true)
    end
    self.next_snapshot = began + (system.clock() - began) / SNAPSHOT_SHARE
  elseif notes[1] and is_long then
    for _, note in ipairs(notes) do
      note.mark, note.genomes, note.places = mark_of(note.generation, note.genomes), nil, nil
    end
    self.files:write(self.name, function(add)
      add(self:entry(VERDICTS, value_codec.encode(notes), settings))
    end)
  end
end

--- Called after each generation. It writes if another as long would put too much at risk.
---@param search vagary.Search
---@param is_running? boolean
function Record:tick(search, is_running)
  local now = system.clock()
  if now + (now - self.ticked) - self.written >= AT_RISK then
    self:write(search, is_running)
  end
  self.ticked = system.clock()
end

--- Called when `run` ends or is interrupted.
---@param search vagary.Search
function Record:finish(search)
  self:write(search, true, true)
end

return Record
