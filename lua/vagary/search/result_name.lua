local errors = require "vagary.util.errors"

--- Where a function that the user wrote is defined, as "file:line". There is no such place for one
--- of the library's own functions.
---@param source? function
---@return string?
local function place_of(source)
  if type(source) ~= "function" then
    return nil
  end
  local info = debug.getinfo(source, "S")
  local is_ours = info.what == "C" or info.source:find(errors.library, 1, true) == 1
  if is_ours then
    return nil
  end
  return ("%s:%d"):format(info.short_src, info.linedefined)
end

--- What an error calls the result of one of a search's functions, such as "in generation 3, the
--- result of features (maps.lua:12)".
---@param what string
---@param source? function nil if the value came from `search:tell`
---@param generation integer
---@return string
local function result_name(what, source, generation)
  local name = ("in generation %d, the result of %s"):format(generation, what)
  local place = place_of(source)
  return place and ("%s (%s)"):format(name, place) or name
end

return result_name
