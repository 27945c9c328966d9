-- Keeps one slow result for the next version of a script, which `vagary explore` runs in a new
-- process. Those processes share one nameless file, and may be killed as they write to it.
local content = require "vagary.util.content"
local context = require "vagary.util.context"
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

-- A checksum, and then the result's bytes with those of its inputs.
local LAYOUT = "<I4s4"

--- What `make` gives, or what it last gave for equal inputs.
---@generic T
---@param inputs any all that the result depends on
---@param make fun(): T gives a value that can be stored
---@return T
local function memo(inputs, make)
  local file = context.memo
  if not file then
    return make()
  end
  local key = content.key(inputs, content.identities())
  file:seek("set")
  local is_whole, checksum, bytes = pcall(string.unpack, LAYOUT, file:read("a"))
  if is_whole and checksum == system.crc32(bytes) and bytes:sub(-#key) == key then
    return value_codec.decode(bytes:sub(1, -#key - 1))
  end
  local made = make()
  bytes = value_codec.encode(made) .. key
  file:seek("set")
  file:write(LAYOUT:pack(system.crc32(bytes), bytes))
  file:flush()
  return made
end

return memo
