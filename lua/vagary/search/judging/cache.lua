-- The verdicts on genomes that have been judged, by the genome's value.
--
-- It has two halves. When the recent half is full it becomes the older one, and what was older is
-- forgotten. A verdict that is used moves to the recent half.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local tables = require "vagary.util.tables"

-- What Lua spends on an entry besides its two strings' bytes: their headers, their places in the
-- table of strings, and a slot in a table that may be half empty.
local OVERHEAD = 160

local MEGABYTES = 64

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

---@param genome any
---@return string
function Cache:key(genome)
  return content.key(genome, self.identities)
end

--- The verdict under a key, and the number of the evaluation that gave it.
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

--- The cache as data for a checkpoint. A half is one string, which is quick to store.
---@return table
function Cache:pack()
  local function packed(half)
    return table.concat(tables.map(tables.keys(half), function(key)
      return ("<s4s4"):pack(key, half[key])
    end))
  end
  local halves = { packed(self.recent), packed(self.older) }
  return { halves = halves, bytes = self.bytes, identities = self.identities.count }
end

local COUNT = { "integer", min = 0 }
local PACKED = {
  "table",
  fields = { halves = { "table", each = { "string" } }, bytes = COUNT, identities = COUNT },
}

--- The cache that `pack` made this data from.
---@param packed any
---@return vagary.search.Cache
function Cache.unpack(packed)
  check.value(packed, "cache", PACKED)
  local cache = Cache.new()
  for i, half in ipairs { cache.recent, cache.older } do
    local bytes, at = packed.halves[i] or "", 1
    while at <= #bytes do
      local key, entry
      key, entry, at = ("<s4s4"):unpack(bytes, at)
      half[key] = entry
    end
  end
  cache.bytes, cache.identities = packed.bytes, content.identities(packed.identities)
  return cache
end

return Cache
