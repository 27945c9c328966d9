-- Compares values by what they hold, so that a copy of a value counts as that value.
local content = {}

local getmetatable, next, rawequal, rawget, type = debug.getmetatable, next, rawequal, rawget, type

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
  elseif kind == "string" or kind == "boolean" then
    return tostring(value)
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

return content
