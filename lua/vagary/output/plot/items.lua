-- The coordinates of individuals, or of any rows, for a plot.
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local items = {}

--- Whether a value is an array of individuals.
---@param value any
---@return boolean
function items.are_individuals(value)
  local metatable = type(value) == "table" and debug.getmetatable(value[1])
  return metatable and metatable.__name == "vagary.individual" or false
end

--- The field of an item, or else that of its artifact or its info.
---@param item table
---@param name string
---@return any
local function field_of(item, name)
  for _, holder in ipairs { item, item.artifact or false, item.info or false } do
    local metatable = debug.getmetatable(holder)
    local has_fields = type(holder) == "table"
      or type(holder) == "userdata" and metatable and metatable.__index
    if has_fields and holder[name] ~= nil then
      return holder[name]
    end
  end
end

--- One coordinate of each item. An item that lacks it is a gap.
---@param given table[]
---@param how? string|function a field's name, or a function of the artifact
---@param place integer which of its objectives or features an item gives if `how` is nil
---@param name string what to call the coordinate in an error
---@return (number|false)[]
function items.column(given, how, place, name)
  if how ~= nil and type(how) ~= "string" and type(how) ~= "function" then
    errors.expected(name, "a field's name or a function, since there are items", how)
  end
  local is_found = #given == 0
  local column = tables.map(given, function(item)
    local value
    if type(how) == "function" then
      value = how(item.artifact == nil and item or item.artifact, item.info)
    elseif how then
      value = field_of(item, how)
    else
      local point = item.objectives or item.features or {}
      value = place <= #point and point[place] or nil
    end
    is_found = is_found or value ~= nil
    return value or false
  end)
  if not is_found and type(how) ~= "function" then
    local lacking = how and ("the field %q"):format(how) or "an objective or a feature for it"
    errors.raise("%s: no item has %s", name, lacking)
  end
  return column
end

return items
