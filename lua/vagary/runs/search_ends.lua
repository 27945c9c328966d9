-- Where each search of one run ended, so that `--resume` with more generations can take it up from
-- there. A search supplies its own fingerprint and state, and both are only bytes here.
local value_codec = require "vagary.storage.value_codec"

--- One search's end, in the form that the journal holds.
---@alias vagary.runs.SearchEnd { mark: string, saved: string }

---@class vagary.runs.SearchEnds
---@field private earlier (vagary.runs.SearchEnd|false)[] from the last time that the run was done
---@field private current (vagary.runs.SearchEnd|false)[] false for a search that was not recorded
local SearchEnds = {}
SearchEnds.__index = SearchEnds

---@param bytes string what `encode` gave the last time, or "" if this is the first
---@return vagary.runs.SearchEnds
function SearchEnds.new(bytes)
  local earlier = bytes ~= "" and value_codec.decode(bytes) or {}
  return setmetatable({ earlier = earlier, current = {} }, SearchEnds)
end

--- Notes that the run has begun its next search. Searches are matched with those of the last time
--- by their order, and an earlier end is used only if the fingerprints agree too.
---@param fingerprint string
---@return string? saved the state in which this search ended the last time
---@return fun(saved: string) record takes the state in which it ends this time
function SearchEnds:begin(fingerprint)
  local place = #self.current + 1
  self.current[place] = false
  local function record(saved)
    self.current[place] = { mark = fingerprint, saved = saved }
  end
  local earlier = self.earlier[place]
  if earlier and earlier.mark == fingerprint then
    return earlier.saved, record
  end
  return nil, record
end

--- The ends as bytes for the journal, or "" if the run began no search.
---@return string
function SearchEnds:encode()
  return #self.current > 0 and value_codec.encode(self.current) or ""
end

return SearchEnds
