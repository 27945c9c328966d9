-- The warnings of a batch of runs, folded to one for each kind. What is kept does not depend on the
-- order in which the runs end, and does not grow with their number.
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local MOST_KINDS = 20
local TOO_MANY = ("the runs gave more kinds of warning than the %d shown"):format(MOST_KINDS)

--- The first warning of a kind.
---@class vagary.runs.Warning
---@field kind string
---@field text string
---@field run integer the lowest run that gave this kind
---@field place integer where it came among that run's warnings
---@field runs integer how many runs gave this kind

---@class vagary.runs.Warnings
---@field private by_kind table<string, vagary.runs.Warning>
---@field private noted integer how many warnings `note` has been given
---@field private overflowed boolean whether a kind has been left out
local Warnings = {}
Warnings.__index = Warnings

---@return vagary.runs.Warnings
function Warnings.new()
  return setmetatable({ by_kind = {}, noted = 0, overflowed = false }, Warnings)
end

--- What alike warnings share: the text up to the first ";" or ":", without its numbers and its
--- quoted values.
---@param text string
---@return string
local function kind_of(text)
  local opening = text:gsub('%b""', '""'):match("^[^;:]*")
  return (opening:gsub("%-?%d[%d.]*e[-+]%d+", "0"):gsub("%-?%d[%d.]*", "0"))
end

--- Adds a new kind. If that makes too many, the last in sorted order goes. So a kind that is still
--- here at the end has never been dropped, and its count is whole.
---@private
---@param warning vagary.runs.Warning
function Warnings:keep(warning)
  self.by_kind[warning.kind] = warning
  local extra = tables.keys(self.by_kind)[MOST_KINDS + 1]
  if extra then
    self.by_kind[extra], self.overflowed = nil, true
  end
end

--- Notes a warning of the one run that this collects for.
---@param run integer
---@param text string
---@param kind? string worked out from the text unless given
function Warnings:note(run, text, kind)
  kind, self.noted = kind or kind_of(text), self.noted + 1
  if not self.by_kind[kind] then
    self:keep { kind = kind, text = text, run = run, place = self.noted, runs = 1 }
  end
end

--- One run's warnings as bytes for `merge`, or "" if it gave none.
---@return string
function Warnings:encode()
  if self.noted == 0 then
    return ""
  end
  return value_codec.encode { by_kind = self.by_kind, overflowed = self.overflowed }
end

--- Takes in the warnings of another run.
---@param bytes string from `encode`
function Warnings:merge(bytes)
  if bytes == "" then
    return
  end
  local other = value_codec.decode(bytes)
  self.overflowed = self.overflowed or other.overflowed
  for kind, warning in pairs(other.by_kind) do
    local known = self.by_kind[kind]
    if known then
      local first = warning.run < known.run and warning or known
      first.runs = known.runs + warning.runs
      self.by_kind[kind] = first
    else
      self:keep(warning)
    end
  end
end

--- The words for the runs that gave a warning after the first did.
---@param count integer
---@return string
local function and_others(count)
  if count == 0 then
    return ""
  end
  return (" and %d %s"):format(count, count == 1 and "other" or "others")
end

--- Gives one warning for each kind, in the order in which one process would have met them. Each
--- keeps its kind, so that the runs around these ones fold it by what it says.
---@param title fun(run: integer): string what a run is called
function Warnings:report(title)
  local all = tables.map(tables.keys(self.by_kind), function(kind)
    return self.by_kind[kind]
  end)
  table.sort(all, function(a, b)
    if a.run ~= b.run then
      return a.run < b.run
    end
    return a.place < b.place
  end)
  for _, warning in ipairs(all) do
    local where = title(warning.run) .. and_others(warning.runs - 1)
    progress.warn(("in %s: %s"):format(where, warning.text), warning.kind)
  end
  if self.overflowed then
    progress.warn(TOO_MANY)
  end
end

return Warnings
