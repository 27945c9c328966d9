-- Matches the calls that a script makes with those of an earlier try. Calls with one name and seed
-- are of one kind, and each has a number within its kind, under which its work is recorded.
local context = require "vagary.util.context"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

--- The calls of one kind.
---@class vagary.runs.Calls
---@field private made integer how many this try has made
---@field private last integer the highest number so far
---@field private unclaimed integer[] the numbers of the recorded calls that none has matched
---@field private identities table<integer, vagary.runs.StoredIdentity|false>
---@field private is_told table<string, true> the calls that a warning has named
local Calls = {}
Calls.__index = Calls

---@param recorded table<integer, string|false> the identity of each call of an earlier try. Version
--- 1 of the records has none, and those calls are taken in their order. One that was lost is "".
---@return vagary.runs.Calls
function Calls.new(recorded)
  local calls = { made = 0, unclaimed = tables.keys(recorded), identities = {}, is_told = {} }
  calls.last = calls.unclaimed[#calls.unclaimed] or 0
  for number, bytes in pairs(recorded) do
    if bytes ~= "" then
      calls.identities[number] = bytes and value_codec.decode(bytes)
    end
  end
  return setmetatable(calls, Calls)
end

--- The number for a call: that of a recorded one if it is surely the same, or else a new one.
---@param identity vagary.runs.Identity
---@param doubt? fun(number: integer): string? a last test, which gives a reason against
---@return integer
function Calls:claim(identity, doubt)
  self.made = self.made + 1
  if self.identities[self.made] == false then
    return self.made
  end
  local why = nil
  for at, number in ipairs(self.unclaimed) do
    local recorded = self.identities[number]
    local reason = not recorded or identity:difference(recorded) or doubt and doubt(number)
    if not reason then
      return table.remove(self.unclaimed, at)
    end
    local is_nearer = type(reason) == "string"
      and (not why or recorded and recorded.loops == identity.stored.loops)
    why = is_nearer and reason or why
  end
  if why and not self.is_told[identity.title] then
    self.is_told[identity.title] = true
    local text = "%s may not be a call that was recorded, so its work is done afresh: %s"
    progress.warn(text:format(identity.title, why), "not resumed")
  end
  self.last = self.last + 1
  return self.last
end

--- What a choice gives on the first MPI rank, which chooses for all when a script is resumed.
---@param choose fun(): ...
---@return any ...
function Calls.agreed(choose)
  if context.ranks and not context.in_run and context.session.resume then
    return context.ranks.once("a recorded call", choose)
  end
  return choose()
end

return Calls
