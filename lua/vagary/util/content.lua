-- Compares values by what they hold, so that a copy of a value counts as that value.
local classes = require "vagary.util.classes"
local tables = require "vagary.util.tables"

local content = {}

local getmetatable, next, rawequal, rawget, type = debug.getmetatable, next, rawequal, rawget, type
local pack, math_type = string.pack, math.type

--- The comparison behind `content.same` and `content.alike`.
---@param a any
---@param b any
---@param is_strict boolean
---@param met? table<table, table<table, true>> the pairs already being compared, in case of cycles
---@return boolean
local function compare(a, b, is_strict, met)
  local kind = type(a)
  if rawequal(a, b) or not is_strict and a == b then
    return true
  elseif kind ~= type(b) or is_strict and getmetatable(a) ~= getmetatable(b) then
    return false
  elseif kind == "userdata" then
    local packed = is_strict and (getmetatable(a) or {}).__pack
    return packed and compare(packed(a), packed(b), is_strict, met) or false
  elseif kind ~= "table" then
    return a ~= a and b ~= b -- NaN is the same as NaN
  end

  if met then
    met[a] = met[a] or {}
    if met[a][b] then
      return true
    end
    met[a][b] = true
  end
  for key, value in next, a do
    met = met or type(value) == "table" and {} or nil -- most content is flat, and needs none
    if not compare(value, rawget(b, key), is_strict, met) then
      return false
    end
  end
  for key in next, b do
    if rawget(a, key) == nil then
      return false
    end
  end
  return true
end

--- Whether two values hold the same. Tables are compared field by field and must have one
--- metatable. The core's objects go by their bytes, and anything else by identity.
---@param a any
---@param b any
---@return boolean
function content.same(a, b)
  return compare(a, b, true)
end

--- Whether two values are equal by `==`, or are tables with such fields, whatever their metatables.
---@param a any
---@param b any
---@return boolean
function content.alike(a, b)
  return compare(a, b, false)
end

--- A text that is equal for values that are the same, and seldom for others. It looks only `depth`
--- tables deep.
---@param value any
---@param depth integer
---@return string
function content.summary(value, depth)
  local kind = type(value)
  if kind == "number" and value == value then
    return tostring(math.tointeger(value) or value)
  elseif kind == "string" or kind == "boolean" or kind == "function" then
    return tostring(value)
  elseif kind == "userdata" and depth > 0 and (getmetatable(value) or {}).__pack then
    return content.summary(getmetatable(value).__pack(value), depth - 1)
  elseif kind ~= "table" or depth == 0 then
    return kind
  end
  local fields = {}
  for key, field in next, value do
    fields[#fields + 1] = content.summary(key, 0) .. "=" .. content.summary(field, depth - 1)
  end
  table.sort(fields)
  return "{" .. table.concat(fields, ",") .. "}"
end

--- Numbers for the values that have only an identity, such as functions and metatables.
---@class vagary.util.Identities
---@field count integer
---@field of table<any, integer>

---@param count? integer how many numbers have been used already
---@return vagary.util.Identities
function content.identities(count)
  return { count = count or 0, of = setmetatable({}, { __mode = "k" }) }
end

---@param value any
---@param identities vagary.util.Identities
---@return string
local function identity_of(value, identities)
  if not identities.of[value] then
    identities.count = identities.count + 1
    identities.of[value] = identities.count
  end
  return pack("<c1j", "@", identities.of[value])
end

--- The bytes of `content.key`.
---@param value any
---@param identities vagary.util.Identities
---@param depth_of table<table, integer> the tables that hold this value, by their depth
---@param depth integer
---@return string
local function key_of(value, identities, depth_of, depth)
  local kind = type(value)
  if kind == "number" then
    local whole = math.tointeger(value)
    return whole and pack("<c1j", "i", whole) or value ~= value and "n" or pack("<c1d", "f", value)
  elseif kind == "string" then
    return pack("<c1s4", "s", value)
  elseif kind == "boolean" or kind == "nil" then
    return value and "T" or value == false and "F" or "-"
  elseif depth_of[value] then
    return pack("<c1j", "^", depth_of[value])
  end

  local metatable, opening = getmetatable(value), "{"
  if metatable then
    local name = classes.name_of(metatable)
    opening = name and pack("<c1s4", "c", name) or "m" .. identity_of(metatable, identities)
  end
  if kind == "userdata" and metatable and metatable.__pack then
    return opening .. key_of(metatable.__pack(value), identities, depth_of, depth)
  elseif kind ~= "table" then
    return identity_of(value, identities)
  end
  depth_of[value] = depth
  local parts, length, names, are_texts = { opening }, 0, nil, true
  local item = rawget(value, 1)
  while item ~= nil do
    length = length + 1
    parts[length + 1], item =
      key_of(item, identities, depth_of, depth + 1), rawget(value, length + 1)
  end
  for name in next, value do
    if math_type(name) ~= "integer" or name < 1 or name > length then
      names, are_texts = names or {}, are_texts and type(name) == "string"
      names[#names + 1] = name
    end
  end
  if names then
    table.sort(names, not are_texts and tables.before or nil)
    for i = 1, #names do
      parts[#parts + 1] = "=" .. key_of(names[i], identities, depth_of, depth + 1)
      parts[#parts + 1] = key_of(rawget(value, names[i]), identities, depth_of, depth + 1)
    end
  end
  parts[#parts + 1], depth_of[value] = "}", nil
  return table.concat(parts)
end

--- Bytes that stand for what a value holds. Values that differ have different keys.
---@param value any
---@param identities vagary.util.Identities the same for all the keys that are to be compared
---@return string
function content.key(value, identities)
  return key_of(value, identities, {}, 1)
end

return content
