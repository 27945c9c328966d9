-- The verdicts on genomes that have been judged, by the genome's value.
--
-- It has two halves. When the recent half is full it becomes the older one, and what was older is
-- forgotten. A verdict that is used moves to the recent half.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"
local vector = require "vagary.core.vector"

-- What Lua spends on an entry besides the bytes of its key, features and info: its tables, its
-- objects' headers, and a slot in a table that may be half empty. Each constraint adds to that.
local OVERHEAD, FOR_A_CONSTRAINT = 480, 48

local MEGABYTES = 64

-- The entries are stored in pieces of about this many bytes.
local PIECE = 1 << 18

-- A stored entry holds the number of the evaluation that made it, and the verdict's bytes.
local ENTRY = "<i8s4"

--- A verdict whose info is bytes, so that no individual shares it. An entry becomes a string when
--- it is first stored, and a table again when it is next used.
---@class vagary.search.Entry: vagary.search.Verdict
---@field id integer the number of the evaluation that made it

---@class vagary.search.Cache
---@field private recent table<string, vagary.search.Entry|string>
---@field private older table<string, vagary.search.Entry|string>
---@field private bytes integer those of the recent half
---@field private identities vagary.util.Identities
local Cache = {}
Cache.__index = Cache

---@return vagary.search.Cache
function Cache.new()
  local cache = { recent = {}, older = {}, bytes = 0, identities = content.identities() }
  return setmetatable(cache, Cache)
end

---@param verdict vagary.search.Verdict which is used up
---@param id integer
---@return vagary.search.Entry
local function entry_of(verdict, id)
  local entry = verdict --[[@as vagary.search.Entry]]
  if entry.info ~= nil then
    entry.info = value_codec.encode(entry.info)
  end
  entry.id = id
  return entry
end

--- Its features are a copy, since a file would show whether two individuals share theirs.
---@param entry vagary.search.Entry
---@return vagary.search.Verdict
local function verdict_of(entry)
  local class = getmetatable(entry.features)
  return {
    constraints = entry.constraints,
    features = class and class.__unpack(class.__pack(entry.features)),
    objective = entry.objective,
    info = entry.info and value_codec.decode(entry.info),
  }
end

---@private
---@param key string
---@return vagary.search.Entry?
function Cache:find(key)
  local entry = self.recent[key] or self.older[key]
  if type(entry) == "string" then
    local id, bytes = ENTRY:unpack(entry)
    return entry_of(value_codec.decode(bytes), id)
  end
  return entry
end

--- Makes an entry one of the recent.
---@private
---@param key string
---@param entry vagary.search.Entry
---@param half number the bytes that each half may hold
function Cache:keep(key, entry, half)
  if self.recent[key] then
    return
  end
  local cost = OVERHEAD + #key + #(entry.info or "")
  cost = cost + (entry.features and vector.bytes(entry.features) or 0)
  for _ in next, entry.constraints do
    cost = cost + FOR_A_CONSTRAINT
  end
  if cost > half then
    return
  elseif self.bytes + cost > half then
    self.older, self.recent, self.bytes = self.recent, {}, 0
  end
  self.older[key], self.recent[key], self.bytes = nil, entry, self.bytes + cost
end

--- Wraps a judge, so that it is given no genome if an equal one has been judged.
---@param judge vagary.search.Judge
---@return vagary.search.Judge
function Cache:around(judge)
  return function(batch, places)
    local keys, known, new, last_id = tables.array(#batch.genomes), {}, {}, batch.first_id - 1
    for i = 1, #places do
      local key = content.key(batch.genomes[places[i]], self.identities)
      keys[places[i]] = key
      if known[key] == nil then
        local entry = self:find(key)
        known[key], new[#new + 1] = entry or false, not entry and places[i] or nil
      end
    end
    local is_fresh = tables.array(#batch.genomes)
    for i = 1, #new > 0 and judge(batch, new) or 0 do
      local place = new[i]
      known[keys[place]], is_fresh[place] = entry_of(batch:verdict(place), last_id + place), true
    end

    local size = batch.settings.cache
    local half = (size == true and MEGABYTES or size) * 1e6 / 2
    batch.spared = 0
    for i = 1, #places do
      local place = places[i]
      local entry = known[keys[place]]
      if not entry then
        return i - 1 -- the time ran out here
      elseif not is_fresh[place] then
        batch:put(place, verdict_of(entry))
      end
      self:keep(keys[place], entry, half)
      -- A generation that failed and is tried again finds its own verdicts, and those do not count.
      batch.spared = batch.spared + (entry.id ~= last_id + place and 1 or 0)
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
      local entry = half[key]
      if type(entry) == "table" then
        entry = ENTRY:pack(entry.id, value_codec.encode(verdict_of(entry)))
        half[key] = entry
      end
      parts[#parts + 1] = ("<s4s4"):pack(key, entry --[[@as string]])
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
