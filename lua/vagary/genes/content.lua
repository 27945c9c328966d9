-- Compares values by what they hold, so that a copy of a value counts as that value.
local content = {}

local getmetatable, next, rawequal, rawget, type = debug.getmetatable, next, rawequal, rawget, type

--- Whether two values hold the same. Tables are compared field by field, the core's objects by
--- their bytes, and anything else, such as a function, by identity.
---@param a any
---@param b any
---@param met? table<table, table<table, true>> the pairs already being compared, in case of cycles
---@return boolean
function content.same(a, b, met)
  local kind = type(a)
  if rawequal(a, b) then
    return true
  elseif kind ~= type(b) or getmetatable(a) ~= getmetatable(b) then
    return false
  elseif kind == "userdata" then
    local pack = (getmetatable(a) or {}).__pack
    return pack ~= nil and content.same(pack(a), pack(b), met)
  elseif kind ~= "table" then
    return a ~= a and b ~= b -- NaN is the same as NaN
  end

  met = met or {}
  met[a] = met[a] or {}
  if met[a][b] then
    return true
  end
  met[a][b] = true
  for key, value in next, a do
    if not content.same(value, rawget(b, key), met) then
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
