-- Matches the results that `search:tell` is given with the candidates that `ask` gave out.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local functions = require "vagary.search.judge.functions"

local telling = {}

-- Text formats often keep only so many of a number's digits.
local TOLERANCE = 1e-6

--- Whether a value could be a copy of another that has been through text.
---@param copy any
---@param original any
---@param depth integer how many more tables deep to look
---@return boolean
local function resembles(copy, original, depth)
  if type(copy) == "number" and type(original) == "number" then
    return math.abs(copy - original) <= TOLERANCE * math.max(math.abs(original), 1)
  elseif type(copy) ~= "table" or depth == 0 then
    return content.same(copy, original)
  elseif type(original) ~= "table" and check.problem(original, { "vagary.vector" }) then
    return false
  end
  for key, value in next, copy do
    if not resembles(value, original[key], depth - 1) then
      return false
    end
  end
  return #copy == #original
end

--- The field by which a result says whose it is, if it has one.
---@param result vagary.Result
---@return "genome"|"artifact"|nil
local function telltale_of(result)
  return result.genome ~= nil and "genome" or result.artifact ~= nil and "artifact" or nil
end

--- Puts each of some results in the first free place whose candidate it matches.
---@param results vagary.Result[]
---@param unplaced integer[] which of them to place
---@param ordered table<integer, vagary.Result> by place; it is added to
---@param candidates table<string, any[]> the genomes and the artifacts
---@return integer[] unplaced those that are left
local function place_by_content(results, unplaced, ordered, candidates)
  local free, left, identities = {}, {}, content.identities()
  for _, i in ipairs(unplaced) do
    local field = telltale_of(results[i])
    if not free[field] then
      free[field] = {}
      for place = #results, 1, -1 do
        local key = content.key(candidates[field][place], identities)
        free[field][key] = free[field][key] or {}
        table.insert(free[field][key], place)
      end
    end
    local places = free[field][content.key(results[i][field], identities)] or {}
    while ordered[places[#places] or 0] do
      table.remove(places)
    end
    if places[1] then
      ordered[table.remove(places)] = results[i]
    else
      table.insert(left, i)
    end
  end
  return left
end

--- The results in the order of the candidates. One that carries a genome or an artifact goes to the
--- candidate that has it, and any other stays in its place.
---@param results any
---@param asked vagary.search.Asked
---@return vagary.Result[]
function telling.in_order(results, asked)
  check.value(results, "search:tell: results", "table")
  if #results ~= #asked.genomes then
    errors.raise("search:tell: expected %d results, got %d", #asked.genomes, #results)
  end
  local candidates = { genome = asked.genomes, artifact = asked.artifacts }
  local ordered, unplaced = {}, {}
  for i = 1, #results do
    functions.check_shape(results[i], ("search:tell: results[%d]"):format(i))
    local field = telltale_of(results[i])
    if not field or rawequal(results[i][field], candidates[field][i]) then
      ordered[i] = results[i]
    else
      table.insert(unplaced, i)
    end
  end

  for _, i in ipairs(place_by_content(results, unplaced, ordered, candidates)) do
    local field = telltale_of(results[i])
    if ordered[i] or not resembles(results[i][field], candidates[field][i], 20) then
      local problem = "search:tell: results[%d]: its %s is not that of a candidate that is waiting"
      errors.raise(problem, i, field)
    end
    ordered[i] = results[i]
  end
  return ordered
end

return telling
