-- Genomes as bytes that outlive the script which made them.
--
-- A genome may hold things of the script's own: a metatable, a function, or a constant that it
-- knows by identity, as in `card.suit == HEARTS`. So beside its plain bytes, if it can have any, it
-- has linked ones. In those, each such thing is the checksum of its name: the way to it from the
-- options, through fields and upvalues. Names mostly survive an edit of the script.
local errors = require "vagary.util.errors"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local genomes = {}

--- At least one of the two is there.
---@class vagary.explore.Packed
---@field plain? string
---@field linked? string

local HAS_IDENTITY = { table = true, ["function"] = true, userdata = true }
local PASSED_OVER = { ["vagary.search"] = true, ["vagary.individual"] = true }
local IS_NAME = { string = true, number = true }

local LOST = {
  __index = function()
    error("it holds something that the script no longer has", 0)
  end,
}

--- Calls `meet` with all that an object leads to, and the step of the way there.
---@param object any
---@param meet fun(value: any, step: string)
local function each_part(object, meet)
  if type(object) == "function" then
    for upvalue = 1, debug.getinfo(object, "u").nups do
      local name, value = debug.getupvalue(object, upvalue)
      meet(value, "^" .. name)
    end
    return
  elseif type(object) == "table" then
    local keys = {}
    for key, value in next, object do
      if IS_NAME[type(key)] and HAS_IDENTITY[type(value)] then
        keys[key] = true
      end
    end
    for _, key in ipairs(tables.keys(keys)) do
      meet(rawget(object, key), "." .. key)
    end
  end
  meet(debug.getmetatable(object), ":")
end

--- The things that a domain's functions can reach, by the checksums of their names.
---@param domain vagary.Domain
---@return vagary.storage.Heritage
function genomes.heritage(domain)
  local objects, place, queue = {}, { [domain] = 0 }, { domain }
  objects[0] = domain
  for _, holder in ipairs(queue) do
    each_part(holder, function(value, step)
      local metatable = HAS_IDENTITY[type(value)] and debug.getmetatable(value)
      local is_passed_over = metatable and PASSED_OVER[rawget(metatable, "__name")]
      if not HAS_IDENTITY[type(value)] or is_passed_over or rawequal(value, package) then
        return
      end
      local number = system.crc32(place[holder] .. step)
      if objects[number] == nil then
        objects[number] = value
        if not place[value] then
          place[value], queue[#queue + 1] = number, value
        end
      end
    end)
  end
  return { objects = setmetatable(objects, LOST), place = place }
end

--- The bytes of a genome. It is an error if it can have none.
---@param genome any
---@param heritage vagary.storage.Heritage
---@return vagary.explore.Packed
function genomes.pack(genome, heritage)
  local plain = value_codec.try_encode(genome)
  if plain and type(genome) ~= "table" then
    return { plain = plain }
  end
  local linked = value_codec.encode(genome, "the genome", heritage)
  return { plain = plain, linked = linked ~= plain and linked or nil }
end

--- The genome in some bytes. Its links are used only if they still lead to what it held.
---@param packed vagary.explore.Packed
---@param heritage vagary.storage.Heritage
---@return any
function genomes.unpack(packed, heritage)
  if not packed.plain then
    return value_codec.decode(packed.linked, heritage)
  elseif packed.linked then
    local is_whole, genome = pcall(value_codec.decode, packed.linked, heritage)
    if not is_whole then
      errors.pass_on_if_outside(genome)
    elseif value_codec.try_encode(genome) == packed.plain then
      return genome
    end
  end
  return value_codec.decode(packed.plain)
end

return genomes
