-- The combinations of the values that a study varies, and ways to group them.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"

local combinations = {}

--- What stands for a value in rows, tables and figures.
---@alias vagary.study.Label string|number|boolean

--- An array of the rows of one combination, by run, with its label for each option that is varied.
---@class vagary.study.Combination
---@field [integer] table
---@field [string] vagary.study.Label

local LABEL = { "string|number|boolean" }

--- A label as text.
---@param label vagary.study.Label
---@return string
function combinations.text(label)
  return type(label) == "number" and format.number(label, 15) or tostring(label)
end

--- The label of a value in a list: the value itself, or the items of an array such as `{ 8, 8 }`.
---@param value any
---@param name string
---@return vagary.study.Label
local function label_of(value, name)
  if not check.problem(value, LABEL) then
    return value
  elseif type(value) ~= "table" or #value == 0 or #tables.keys(value) > #value then
    errors.raise("%s: name values such as %s, as in { mine = ... }", name, errors.describe(value))
  end
  return table.concat(
    tables.map(value, function(item)
      return combinations.text(label_of(item, name))
    end),
    " "
  )
end

--- The labels of an option's values, in a list's own order or else sorted, and the values by label.
---@param given table
---@param name string
---@return vagary.study.Label[] labels
---@return table<vagary.study.Label, any> values
local function levels_of(given, name)
  local labels, values, is_named = {}, {}, {}
  if next(given) == nil or getmetatable(given) then
    errors.expected(name, "a list of values, or a table of named ones", given)
  end
  for _, key in ipairs(tables.keys(given)) do
    local label = check.value(key, name .. ": a key", "string|integer")
    if math.type(key) then
      label = label_of(given[key], name)
    end
    if not is_named[combinations.text(label)] then
      is_named[combinations.text(label)] = true
      table.insert(labels, label)
    elseif values[label] ~= given[key] then
      errors.raise("%s: two values are called %s", name, errors.describe(label))
    end
    values[label] = given[key]
  end
  return labels, values
end

--- The names of the options, sorted but with "method" last. The last changes fastest.
---@param vary table<string, table>
---@return string[]
function combinations.varied(vary)
  local names = tables.filter(tables.keys(vary), function(name)
    return name ~= "method"
  end)
  names[#names + 1] = vary.method and "method"
  return names
end

--- Every combination, as yet with no rows, and the values that the labels of each stand for.
---@param vary table<string, table>
---@return vagary.study.Combination[] all
---@return table<string, any>[] values
function combinations.of(vary)
  local all, chosen = { {} }, { {} }
  for _, name in ipairs(combinations.varied(vary)) do
    local labels, values = levels_of(vary[name], "vagary.study: vary." .. name)
    local longer, longer_chosen = {}, {}
    for i, combination in ipairs(all) do
      for _, label in ipairs(labels) do
        table.insert(longer, tables.merge(combination, { [name] = label }))
        table.insert(longer_chosen, tables.merge(chosen[i], { [name] = values[label] }))
      end
    end
    all, chosen = longer, longer_chosen
  end
  return all, chosen
end

--- Some of a combination's labels in words, such as "k = 5, method = fins".
---@param combination vagary.study.Combination
---@param names string[]
---@return string
function combinations.title(combination, names)
  local parts = tables.map(names, function(name)
    return name .. " = " .. combinations.text(combination[name])
  end)
  return table.concat(parts, ", ")
end

--- The combinations in groups, within each of which only one option differs.
---@param all vagary.study.Combination[]
---@param varied string[]
---@param between? string that option
---@return vagary.study.Combination[][] groups
---@return string[] others the options that tell the groups apart
function combinations.groups(all, varied, between)
  local others = tables.filter(varied, function(name)
    return name ~= between
  end)
  local groups, group_of = {}, {}
  for _, combination in ipairs(all) do
    local key = ("%q "):rep(#others):format(table.unpack(tables.at(combination, others)))
    if not group_of[key] then
      group_of[key] = {}
      table.insert(groups, group_of[key])
    end
    table.insert(group_of[key], combination)
  end
  return groups, others
end

--- A measure's value in each of some runs, leaving out those that have no finite one.
---@param rows table[]
---@param measure string
---@return number[]
function combinations.sample(rows, measure)
  local values = {}
  for _, row in ipairs(rows) do
    values[#values + 1] = check.is_finite(row[measure]) and row[measure] or nil
  end
  return values
end

return combinations
