-- Checks of nested values read from files. A right checksum shows that a file is whole, and not
-- that Vagary wrote it.
local check = require "vagary.util.check"
local tables = require "vagary.util.tables"

local shape = {}

--- A rule, with rules for the parts of a table.
---@class vagary.util.Shape: vagary.util.Rule
---@field optional? boolean whether nil will do
---@field items? vagary.util.Shape for each item of an array
---@field named? vagary.util.Shape for each value of a table whose keys are strings
---@field fields? table<string|integer, vagary.util.Shape> for those fields; others may be there too

--- Returns the value, or raises an error that names the part of it that is wrong.
---@generic T
---@param value T
---@param name string
---@param rule vagary.util.Shape
---@return T
function shape.check(value, name, rule)
  if value == nil and rule.optional or type(check.value(value, name, rule)) ~= "table" then
    return value
  end
  for i = 1, rule.items and #value or 0 do
    shape.check(value[i], ("%s[%d]"):format(name, i), rule.items)
  end
  for _, key in ipairs(rule.named and tables.keys(value) or {}) do
    shape.check(
      value[key],
      name .. "." .. check.value(key, name .. ": a key", "string"),
      rule.named
    )
  end
  for _, key in ipairs(rule.fields and tables.keys(rule.fields) or {}) do
    shape.check(rawget(value, key), name .. "." .. key, rule.fields[key])
  end
  return value
end

return shape
