-- The verdicts on genomes that have been judged, by the genome's value.
--
-- It has two halves. When the recent half is full it becomes the older one, and what was older is
-- forgotten. A verdict that is used moves to the recent half.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

-- What Lua spends on an entry besides its two strings' bytes: their headers, their places in the
-- table of strings, and a slot in a table that may be half empty.
local OVERHEAD = 160

local MEGABYTES = 64

-- The entries are stored in pieces of about this many bytes.
local PIECE = 1 << 18

-- An entry holds the number of the evaluation that made it, and the verdict's bytes.
local ENTRY = "<i8s4"

---@class vagary.search.Cache
---@field private recent table<string, string>
---@field private older table<string, string>
---@field private bytes integer those of the recent half
---@field private identities vagary.util.Identities
local Cache = {}
Cache.__index = Cache

---@return vagary.search.Cache
function Cache.new()
  local cache = { recent = {}, older = {}, bytes = 0, identities = content.identities() }
  return setmetatable(cache, Cache)
end

--- The verdict under a key, and the number of the evaluation that gave it.
---@private
---@param key string
---@return string? verdict
---@return integer? id
function Cache:find(key)
  local entry = self.recent[key] or self.older[key]
  if not entry then
    return nil
  end
  local id, verdict = ENTRY:unpack(entry)
  return verdict, id
end

--- Makes a verdict one of the recent.
---@private
---@param key string
---@param verdict string
---@param id integer
---@param size true|number the `cache` option
function Cache:keep(key, verdict, id, size)
  local half = (size == true and MEGABYTES or size) * 1e6 / 2
  local cost = #key + #verdict + OVERHEAD
  if self.recent[key] or cost > half then
    return
  elseif self.bytes + cost > half then
    self.older, self.recent, self.bytes = self.recent, {}, 0
  end
  self.older[key], self.recent[key], self.bytes = nil, ENTRY:pack(id, verdict), self.bytes + cost
end

--- Wraps a judge, so that it is given no genome if an equal one has been judged.
---@param judge vagary.search.Judge
---@return vagary.search.Judge
function Cache:around(judge)
  return function(batch, places)
    local keys, known, judged_at, new, last_id = {}, {}, {}, {}, batch.first_id - 1
    for _, place in ipairs(places) do
      local key = content.key(batch.genomes[place], self.identities)
      keys[place] = key
      if not judged_at[key] then
        known[key], judged_at[key] = self:find(key)
      end
      if not judged_at[key] then
        new[#new + 1], judged_at[key] = place, last_id + place
      end
    end
    local is_fresh = {}
    for _, place in ipairs(tables.first(new, #new > 0 and judge(batch, new) or 0)) do
      known[keys[place]], is_fresh[place] = value_codec.encode(batch:verdict(place)), true
    end

    batch.spared = 0
    for i, place in ipairs(places) do
      local key = keys[place]
      if not known[key] then
        return i - 1 -- the time ran out here
      elseif not is_fresh[place] then
        batch:put(place, value_codec.decode(known[key]))
      end
      self:keep(key, known[key], judged_at[key], batch.settings.cache)
      -- A generation that failed and is tried again finds its own verdicts, and those do not count.
      batch.spared = batch.spared + (judged_at[key] ~= last_id + place and 1 or 0)
    end
    return #places
  end
end

--- Hands out the entries in pieces, so that storing them needs little more memory. A piece starts
--- with the number of its half.
---@param take fun(piece: string)
function Cache:each_piece(take)
  for number, half in ipairs { self.recent, self.older } do
    local parts, size, keys = { string.char(number) }, 0, tables.keys(half)
    for i, key in ipairs(keys) do
      parts[#parts + 1] = ("<s4s4"):pack(key, half[key])
      size = size + #parts[#parts]
      if size >= PIECE or i == #keys then
        take(table.concat(parts))
        parts, size = { parts[1] }, 0
      end
    end
  end
end

--- The cache as data for a checkpoint. The caller adds the pieces.
---@return table
function Cache:pack()
  return { pieces = {}, bytes = self.bytes, identities = self.identities.count }
end

local COUNT = { "integer", min = 0 }
local PACKED = {
  "table",
  fields = { pieces = { "table", each = { "string" } }, bytes = COUNT, identities = COUNT },
}

--- The cache that this data was made from.
---@param packed any
---@return vagary.search.Cache
function Cache.unpack(packed)
  check.value(packed, "cache", PACKED)
  local cache = Cache.new()
  for _, piece in ipairs(packed.pieces) do
    local half, at = piece:byte() == 1 and cache.recent or cache.older, 2
    while at <= #piece do
      local key, entry
      key, entry, at = ("<s4s4"):unpack(piece, at)
      half[key] = entry
    end
  end
  cache.bytes, cache.identities = packed.bytes, content.identities(packed.identities)
  return cache
end

return Cache
