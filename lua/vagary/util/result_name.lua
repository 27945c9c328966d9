local errors = require "vagary.util.errors"

--- What an error calls the result of one of a search's functions, such as "in generation 3, the
--- result of features (maps.lua:12)".
---@param what string
---@param source? any the function; nil if the value came from `search:tell`
---@param generation integer
---@return string
local function result_name(what, source, generation)
  local name = ("in generation %d, the result of %s"):format(generation, what)
  local place = errors.place_of(source)
  return place and ("%s (%s)"):format(name, place) or name
end

return result_name
