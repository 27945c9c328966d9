-- Lets `--resume` with more generations take each search of a run up from where it ended.
local options = require "vagary.search.options"
local serial = require "vagary.util.serial"

--- Stands for everything that decides a search's course, except its functions and its length.
---@param search vagary.Search
---@return string?
local function fingerprint(search)
  local settings = search._settings
  if search._state.generation >= 0 or settings.on_generation or settings.archive then
    return nil -- a callback has to see every generation, so such a search starts again
  end
  local plain, functions = options.storable(settings)
  plain.generations = nil
  local initial = type(settings.initial) == "table" and settings.initial
  return serial.encode { search._state.rng, plain, functions, initial }
end

---@param earlier? string what `ends` gave last time, or ""; nil if searches are not recorded
---@return function? searches for `context.searches`
---@return fun(): string ends
return function(earlier)
  local before, now = earlier and earlier ~= "" and serial.decode(earlier) or {}, {}
  local function searches(search)
    local ok, mark = pcall(fingerprint, search)
    if not ok or not mark then
      return nil
    end
    local place = #now + 1
    local saved = before[place]
      and before[place].mark == mark
      and serial.decode(before[place].saved)
    if saved and saved.state.generation <= search.generations then
      search:_restore(saved)
    end
    now[place] = false
    return function() -- genomes that cannot be stored only mean that the search would start again
      local storable, bytes = pcall(serial.encode, search:_pack())
      now[place] = storable and { mark = mark, saved = bytes }
    end
  end
  return earlier and searches,
    function()
      return now[1] ~= nil and serial.encode(now) or ""
    end
end
