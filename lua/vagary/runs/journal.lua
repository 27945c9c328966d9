-- The record of a script's finished work, from which `--resume` goes on. It is one file to which
-- each piece is appended as a frame with its own checksum, so a stop at any moment loses at most
-- the piece being written. Without the command there is no journal, and work is simply done.
local Calls = require "vagary.runs.calls"
local Identity = require "vagary.runs.identity"
local SearchRecords = require "vagary.runs.search_records"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local framed_file = require "vagary.storage.framed_file"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

local journal = {}

-- An entry holds the stamp, the lengths, a key, a result and the searches' ends. From version 2,
-- the rest of its bytes may be the identity of the call that the key belongs to.
local KIND, VERSION, ENTRY = "journal", 2, "<s4s4s4s4s4"

---@class vagary.runs.JournalEntry
---@field result? string as `value_codec` writes it; nil if the searches have been lengthened since
---@field searches string where the piece's searches ended, or ""

---@class vagary.runs.Journal
---@field path string
---@field stamp string stands for the settings that all the work depends on
---@field lengths string stands for the parameters that lengthen searches; "" if there are none
---@field entries table<string, vagary.runs.JournalEntry>
---@field recorded table<string, table<integer, string|false>> the identities of calls, by name
---@field calls table<string, vagary.runs.Calls>
---@field keys_given integer
---@field foreign boolean whether the file holds work done under other settings
local Journal = {}
Journal.__index = Journal

--- Takes in the good frames of a file's bytes. Returns those frames if any part was not one.
---@param book vagary.runs.Journal
---@param bytes string
---@return string[]? good
local function take_frames(book, bytes)
  local at, good, damaged = 1, {}, false
  while at <= #bytes do
    local body, after, version = framed_file.unframe(bytes, at, KIND, VERSION)
    local ok, stamp, lengths, key, result, searches, rest = pcall(string.unpack, ENTRY, body)
    if ok then
      book.foreign = book.foreign or stamp ~= book.stamp
      book.entries[key] =
        { result = lengths == book.lengths and result or nil, searches = searches }
      local name, number = key:match("^(.*) #(%d+)")
      if name then
        book.recorded[name], number = book.recorded[name] or {}, tonumber(number)
        local known = book.recorded[name][number]
        local identity = rest <= #body and body:sub(rest) or known or ""
        book.recorded[name][number] = version > 1 and known ~= false and identity
      end
      good[#good + 1] = { at, after - 1 }
    elseif tostring(after):find("this Vagary reads", 1, true) then
      errors.raise("%s: %s", book.path, after)
    end
    damaged = damaged or not ok
    at = ok and after or framed_file.next_frame(bytes, at + 1)
  end
  for i, span in ipairs(damaged and good or {}) do
    good[i] = bytes:sub(span[1], span[2])
  end
  return damaged and good or nil
end

--- The journal at `path`, with what `bytes`, its content so far, holds. Damage is cut out.
---@param path string
---@param bytes string
---@param stamp string
---@param lengths string
---@return vagary.runs.Journal
function journal.open(path, bytes, stamp, lengths)
  local book = { path = path, stamp = stamp, lengths = lengths, entries = {}, calls = {} }
  book.keys_given, book.recorded = 0, {}
  local good = take_frames(book, bytes)
  if good then
    local note = "%s is cut off or damaged; keeping its %d good records, and redoing the rest"
    progress.say(note:format(path, #good))
    files.write(path, table.concat(good))
  end
  return setmetatable(book, Journal)
end

--- The key for a call's work: that of an earlier try of the same call, or else a new one.
---@param name string
---@param identity vagary.runs.Identity
---@return string
function Journal:key(name, identity)
  self.keys_given = self.keys_given + 1
  self.calls[name] = self.calls[name] or Calls.new(self.recorded[name] or {})
  local number = Calls.agreed(function()
    return self.calls[name]:claim(identity)
  end)
  return ("%s #%d"):format(name, number)
end

--- What was recorded under a key, which is then forgotten, to free its memory.
---@param key string
---@return vagary.runs.JournalEntry?
function Journal:take(key)
  local entry = self.entries[key]
  self.entries[key] = nil
  return entry
end

---@param key string
---@param result string
---@param searches string
---@param identity? string
function Journal:record(key, result, searches, identity)
  local body = ENTRY:pack(self.stamp, self.lengths, key, result, searches) .. (identity or "")
  files.append(self.path, framed_file.frame(KIND, VERSION, body))
end

--- The journal of the script being run; nil without the command, or inside a piece of work.
---@return vagary.runs.Journal?
function journal.current()
  return context.session and not context.in_run and context.session:journal() or nil
end

--- Notes in run.json how long a piece of the script takes, when the result is closed.
---@param name string
---@param runs? integer how many runs share the work
---@return table?
function journal.timed(name, runs)
  local timings, began = context.session and context.session.timings, system.clock()
  return timings
      and not context.in_run
      and errors.finally(function()
        timings[#timings + 1] = { name = name, runs = runs, seconds = system.clock() - began }
      end)
    or nil
end

--- Does a piece of work in this process and records its result; on resuming, gives that back.
--- Under MPI the first rank does it for all.
---@generic T
---@param name string
---@param work fun(): T
---@return T
function journal.once(name, work)
  local book = journal.current()
  if not book then
    return (work())
  end
  local identity = Identity.new(("%q"):format(name), work)
  local key = book:key(name, identity)
  local result = (book:take(key) or {}).result
  if not result then
    local _ <close> = journal.timed(name)
    local records = SearchRecords.new(key)
    local _ <close> = context.within { in_run = true, search_records = records }
    local function perform()
      return value_codec.encode(work(), "the result of " .. name)
    end
    result = context.ranks and context.ranks.once(name, perform) or perform()
    identity:update()
    book:record(key, result, "", identity:encode())
    records:discard()
  end
  return value_codec.decode(result)
end

return journal
