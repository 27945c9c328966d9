-- Quotas: how many of a choice must come from each group. A space that has one carries a group for
-- each point, and `dispersion` and the core's spread set then keep to it.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local quota = {}

--- How many results must come from each group.
---@class vagary.Quota
---@field by string|fun(artifact: any, info: any): any a field of the artifact or else of its
--- `info`, or a function that gives its group
---@field least table<string|number|boolean, integer> a number for each group

local RULES = {
  by = { "string|function", required = true },
  least = { "table", required = true },
}

--- A quota as the engine holds it. Its groups are numbered, and a last one is for all the rest.
---@class vagary.search.Groups
---@field names any[]
---@field least integer[]
---@field total integer
---@field is_optional? boolean whether a choice that falls short of it lacks nothing
---@field name_of fun(item: any): any the group of an individual, or of an item of `pick`
---@field numbers table<any, integer> by name

--- A quota over any function of an item, which is asked once for each table.
---@param group_of fun(item: any): any
---@param least table<any, integer> by the groups' names
---@return vagary.search.Groups
function quota.new(group_of, least)
  local groups = { names = tables.keys(least), least = {}, numbers = {}, total = 0 }
  for number, name in ipairs(groups.names) do
    groups.numbers[name], groups.least[number] = number, least[name]
    groups.total = groups.total + least[name]
  end
  local known = setmetatable({}, { __mode = "k" })
  function groups.name_of(item)
    if type(item) ~= "table" then
      return group_of(item)
    end
    known[item] = known[item] or { (group_of(item)) }
    return known[item][1]
  end
  return groups
end

--- A field of the first of two values that has it.
---@param field string
---@return fun(artifact: any, info: any): any
local function field_reader(field)
  return function(artifact, info)
    local can_index = type(artifact) == "table" or type(artifact) == "userdata"
    if can_index and artifact[field] ~= nil then
      return artifact[field]
    elseif type(info) == "table" then
      return info[field]
    end
  end
end

--- Checks a user's quota.
---@param given any
---@param count integer the size of the choice
---@param where string
---@param apply fun(work: function, item: any): any calls a function of the user's on an item
---@return vagary.search.Groups
function quota.settle(given, count, where, apply)
  local options, least = check.options(given, where .. ": quota", RULES), {}
  for _, name in ipairs(tables.keys(options.least)) do
    if check.problem(name, { "string|number|boolean" }) then
      errors.expected(where .. ": quota.least", "names, numbers or booleans as keys", name)
    end
    local place = ("%s: quota.least[%s]"):format(where, errors.describe(name))
    least[name] = check.value(options.least[name], place, { "integer", min = 0, max = 1 << 30 })
  end
  local by = type(options.by) == "string" and field_reader(options.by) or options.by
  local groups = quota.new(function(item)
    return apply(by, item)
  end, least)
  if groups.total > count then
    errors.raise("%s: quota: it asks for %d in all, but count is %d", where, groups.total, count)
  end
  return groups
end

--- Gives the space of some items their groups. A choice that is too small for the whole quota has
--- a like share of each group's.
---@param points vagary.search.Space which is changed
---@param items any[]
---@param groups? vagary.search.Groups
---@param size integer of the choice
---@return vagary.search.Space points
function quota.impose(points, items, groups, size)
  if groups then
    points.least = tables.map(groups.least, function(least)
      return size < groups.total and least * size // groups.total or least
    end)
    table.insert(points.least, 0)
    points.groups = tables.map(items, function(item)
      return groups.numbers[groups.name_of(item)] or #points.least
    end)
  end
  return points
end

--- How many more a choice would need to meet the quota of its space, if there is one.
---@param points vagary.search.Space
---@param places integer[]
---@return integer
function quota.shortfall(points, places)
  local wanted, short = tables.copy(points.least or {}), 0
  for _, group in ipairs(points.groups and tables.at(points.groups, places) or {}) do
    wanted[group] = wanted[group] - 1
  end
  for _, number in ipairs(wanted) do
    short = short + math.max(number, 0)
  end
  return short
end

--- The points of each group of a space that has a quota. The scarcest groups come first.
---@param points vagary.search.Space
---@return { group: integer, least: integer, places: integer[] }[]
function quota.parts(points)
  local parts = tables.map(points.least, function(least, group)
    return { group = group, least = least, places = {} }
  end)
  for place, group in ipairs(points.groups) do
    table.insert(parts[group].places, place)
  end
  table.sort(parts, function(a, b)
    return #a.places < #b.places or #a.places == #b.places and a.group < b.group
  end)
  return parts
end

--- Names the groups that are short among some items, such as '2 of 5 "healer"'.
---@param items any[]
---@param groups? vagary.search.Groups
---@return string? text none if the quota is met
function quota.describe_short(items, groups)
  if not groups or groups.is_optional then
    return nil
  end
  local found, short, others = {}, {}, {}
  for _, item in ipairs(items) do
    local name = groups.name_of(item)
    local key = groups.numbers[name] or errors.describe(name)
    others[#others + 1] = not found[key] and not groups.numbers[name] and key or nil
    found[key] = (found[key] or 0) + 1
  end
  for number, name in ipairs(groups.names) do
    if (found[number] or 0) < groups.least[number] then
      local text = "%d of %d for %s"
      table.insert(
        short,
        text:format(found[number] or 0, groups.least[number], errors.describe(name))
      )
    end
  end
  if #short == 0 then
    return nil
  end
  local text = "the quota is short: found " .. table.concat(short, ", and ")
  if others[1] then -- which shows up a misspelt name
    text = ("%s; `by` also gave %s"):format(text, table.concat(tables.first(others, 5), ", "))
  end
  return text
end

return quota
