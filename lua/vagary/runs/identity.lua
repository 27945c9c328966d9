-- What tells one call of `vagary.runs`, `experiment:once` or a search from another, so that
-- `--resume` never gives a call the work of a different one: where it stands in the script and in
-- the script's loops, what its functions hold, and the files that have been loaded.
--
-- What a call changes as it goes, such as a count of its judge's calls, is no part of its identity.
-- If the script has been edited or a parameter raised, the user has vouched for what functions
-- hold.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local holdings = require "vagary.runs.holdings"
local loaded_files = require "vagary.runs.loaded_files"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

-- Looking for changes takes no more than this share of a call's time.
local UPDATE_SHARE = 0.05

--- An identity as it is stored.
---@class vagary.runs.StoredIdentity
---@field place string the lines of the user's code on the stack
---@field loops string the round that each `for` loop round them is in
---@field facts table<string, string> as `holdings.of` gives them
---@field files table<string, integer> checksums by path
---@field script integer the script's checksum
---@field era string the library's version and build, and the parameters that may be raised
---@field lists? string the parameters that may gain items

---@class vagary.runs.Identity
---@field title string what a message calls it, with its line
---@field stored vagary.runs.StoredIdentity
---@field private held any
---@field private whole? table<string, string> the facts with those of large tables, for comparing
---@field private next_update? number the earliest time to look for changes again
local Identity = {}
Identity.__index = Identity

--- What the variables of the `for` loops of a function on the stack hold. An index beside a plain
--- value is left out, since a script that skips what it has done gives the same value a lower one.
---@param level integer as the caller would give it
---@return string[]
local function rounds_at(level)
  local names, values, rounds = {}, {}, {}
  repeat
    local name, value = debug.getlocal(level + 1, #names + 1)
    names[#names + 1], values[#names + 1] = name, value
  until not name
  for at = 4, #names do
    if names[at - 1] == "(for state)" and names[at] ~= "(for state)" then
      local is_ipairs = names[at - 4] == "(for state)" and values[at - 4] == ipairs({})
      local listed = is_ipairs and holdings.text_of(values[at - 3][values[at]])
      rounds[#rounds + 1] = listed or holdings.text_of(values[at]) or "?"
    end
  end
  return rounds
end

--- The identity of the call that is being made.
---@param what string
---@param held any its functions and options
---@return vagary.runs.Identity
function Identity.new(what, held)
  local lines, rounds, level = {}, {}, 2
  while debug.getinfo(level, "l") do
    local frame = debug.getinfo(level, "Sl")
    if frame.currentline > 0 and frame.source:find(errors.library, 1, true) ~= 1 then
      lines[#lines + 1] = ("%s:%d"):format(
        frame.source:match("[^@/]*$"):sub(-60),
        frame.currentline
      )
      rounds[#rounds + 1] = rounds_at(level)
    end
    level = level + 1
  end
  local stored =
    { place = table.concat(lines, " "), loops = table.concat(tables.join(rounds), ", ") }
  stored.facts, stored.files = holdings.of(held, false), {}
  stored.script, stored.era, stored.lists = context.session:era()
  local title = lines[1] and ("%s at %s"):format(what, lines[1]) or what
  return setmetatable({ title = title, stored = stored, held = held }, Identity)
end

--- Drops the facts that the call has changed, and takes in the files that it has loaded.
---@return boolean is_altered which it is the first time
function Identity:update()
  local stored, began, is_first = self.stored, system.clock(), not self.next_update
  local is_altered = is_first
  for path, sum in pairs(loaded_files.checksums) do
    is_altered, stored.files[path] = is_altered or not stored.files[path], sum
  end
  if is_first or began >= self.next_update then
    local now = holdings.of(self.held, true)
    for path, fact in pairs(stored.facts) do
      if now[path] ~= fact then
        is_altered, stored.facts[path] = true, nil
      end
    end
    for path, fact in pairs(is_first and now or {}) do
      if path:sub(-1) == "#" and stored.facts[path:sub(1, -2)] then
        stored.facts[path] = fact
      end
    end
    self.next_update = began + (system.clock() - began) / UPDATE_SHARE
  end
  return is_altered
end

---@return string
function Identity:encode()
  return value_codec.encode(self.stored)
end

--- What two processes that shared a call have made of its identity, as one.
---@param bytes? string
---@param other string
---@return string
function Identity.merged(bytes, other)
  local ours, theirs = value_codec.decode(bytes or other), value_codec.decode(other)
  for path, fact in pairs(ours.facts) do
    ours.facts[path] = theirs.facts[path] == fact and fact or nil
  end
  ours.files = tables.merge(ours.files, theirs.files)
  return value_codec.encode(ours)
end

--- Why this is not a call that was recorded, if it is not.
---@param recorded vagary.runs.StoredIdentity
---@return string|true|nil reason true if it plainly stands elsewhere, which needs no telling
function Identity:difference(recorded)
  local stored, is_vouched_for = self.stored, context.session.edited
  local is_same_script = stored.script == recorded.script
  if is_same_script and not is_vouched_for and stored.place ~= recorded.place then
    return true
  elseif stored.loops ~= recorded.loops then
    return ("its loop is at %s, and was at %s"):format(stored.loops, recorded.loops)
  elseif is_vouched_for then
    return nil
  end
  for _, path in ipairs(tables.keys(recorded.files)) do
    if loaded_files.checksum(path) ~= recorded.files[path] then
      return ("%s has changed; if the finished work still holds, stop and add --edited"):format(
        path
      )
    end
  end
  -- A longer list may give a run's number another meaning, so that vouches for nothing.
  if not is_same_script or stored.era ~= recorded.era and stored.lists == (recorded.lists or "") then
    return nil
  end
  self.whole = self.whole or holdings.of(self.held, true)
  for _, path in ipairs(tables.keys(recorded.facts)) do
    local was, is = recorded.facts[path], self.whole[path]
    if is and is ~= was then
      local name = path:match("([^/]-)#?$"):gsub("^%.", "")
      local is_telling = not (was .. is):find("#", 1, true)
      return (name == "" and "what it holds" or name)
        .. (is_telling and (" was %s and is now %s"):format(was, is) or " has changed")
    end
  end
  return nil
end

return Identity
