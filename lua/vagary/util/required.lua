-- The fields that a method cannot do without.
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local required = {}

--- Raises the error for a method that needs something of an individual which it does not have.
---@param field "features"|"objective"
---@param method string
function required.raise_missing(field, method)
  local remedy = "give it to the domain or the search, or tell it, or have `evaluate` return it"
  errors.raise("method %s needs %s: %s", method, field, remedy)
end

--- One field of each individual. It is an error if any of them lacks it.
---@param individuals vagary.Individual[]
---@param field "features"|"objective"
---@param method string the name of the method that needs the field
---@return any[]
function required.column(individuals, field, method)
  local values = tables.array(#individuals)
  for i = 1, #individuals do
    local value = individuals[i][field]
    if not value then
      required.raise_missing(field, method)
    end
    values[i] = value
  end
  return values
end

return required
