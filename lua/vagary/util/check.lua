-- Checks of arguments, option tables and values read from files, with one style of error for all.
-- Files need checking too: a right checksum shows that one is whole, not that Vagary wrote it.
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local check = {}

--- What a value may be.
---@class vagary.util.Rule
---@field [1] string a Lua type, "integer", "any" or a class name; alternatives are joined by "|"
---@field default? any
---@field required? boolean in `check.options`, whether the option must be given
---@field optional? boolean anywhere else, whether nil will do
---@field min? number
---@field max? number
---@field choices? string[] the strings allowed
---@field each? vagary.util.Rule the rule for the items of an array
---@field named? vagary.util.Rule the rule for the values of a table whose keys must be strings
---@field fields? table<string|integer, vagary.util.Rule> rules for some fields of a table, which
--- may have others too

--- Whether a value is a number other than NaN and the infinities.
---@param value any
---@return boolean
function check.is_finite(value)
  return type(value) == "number" and value > -math.huge and value < math.huge
end

---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
  local row = {}
  for j = 0, #b do
    row[j] = j
  end
  for i = 1, #a do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #b do
      local swap = diagonal + (a:byte(i) == b:byte(j) and 0 or 1)
      diagonal, row[j] = row[j], math.min(swap, row[j] + 1, row[j - 1] + 1)
    end
  end
  return row[#b]
end

--- " (did you mean ...?)" with the nearest of the known words. If none is near, it lists them all,
--- or is "" if they are too many or have been `listed` already.
---@param word any
---@param known string[]
---@param listed? boolean
---@return string
function check.suggestion(word, known, listed)
  local best, least = nil, math.huge
  word = tostring(word):sub(1, 64):lower()
  for _, candidate in ipairs(known) do
    local distance = edit_distance(word, candidate:lower())
    if #word > 2 and candidate:lower():find(word, 1, true) == 1 then
      distance = math.min(distance, 1.5)
    end
    if distance < least then
      best, least = candidate, distance
    end
  end
  if least <= math.max(2, #word / 3) then
    return (' (did you mean "%s"?)'):format(best)
  end
  local lists = best and not listed and #known <= 32
  return lists and (" (expected one of %s)"):format(table.concat(known, ", ")) or ""
end

--- The known word that is one letter away from `word`, if there is one.
---@param word any
---@param known string[]
---@return string?
function check.misspelt(word, known)
  for _, candidate in ipairs(type(word) == "string" and known or {}) do
    if math.abs(#word - #candidate) <= 1 and edit_distance(word, candidate) == 1 then
      return candidate
    end
  end
end

---@param value any
---@param kind string
---@param rule vagary.util.Rule
---@return boolean
local function is_kind(value, kind, rule)
  if kind == "integer" or kind == "number" then
    return check.is_finite(value)
      and (kind == "number" or math.tointeger(value) ~= nil)
      and value >= (rule.min or value)
      and value <= (rule.max or value)
  elseif kind == "string" and rule.choices then
    for _, choice in ipairs(rule.choices) do
      if choice == value then
        return true
      end
    end
    return false
  end
  local metatable = debug.getmetatable(value)
  return type(value) == kind
    or kind == "any" and value ~= nil
    or metatable ~= nil and metatable.__name == kind
end

---@param kind string
---@param rule vagary.util.Rule
---@return string
local function describe_kind(kind, rule)
  if kind == "integer" or kind == "number" then
    local noun = kind == "integer" and "an integer" or "a number"
    local min, max = errors.describe(rule.min), errors.describe(rule.max)
    return rule.min and rule.max and ("%s from %s to %s"):format(noun, min, max)
      or rule.min and ("%s of at least %s"):format(noun, min)
      or rule.max and ("%s of at most %s"):format(noun, max)
      or noun
  elseif kind == "string" and rule.choices then
    return "one of " .. table.concat(rule.choices, ", ")
  end
  return kind == "any" and "a value" or kind == "boolean" and "true or false" or "a " .. kind
end

--- What is wrong with a value, as "expected ..., got ...", or nil if nothing is.
---@param value any
---@param rule vagary.util.Rule
---@return string?
function check.problem(value, rule)
  if is_kind(value, rule[1], rule) then
    return nil
  end
  for kind in rule[1]:gmatch("[^|]+") do
    if is_kind(value, kind, rule) then
      return nil
    end
  end
  local wanted = {}
  for kind in rule[1]:gmatch("[^|]+") do
    wanted[#wanted + 1] = describe_kind(kind, rule)
  end
  local hint = rule.choices
    and type(value) == "string"
    and check.suggestion(value, rule.choices, true)
  local got = errors.describe(value) .. (hint or "")
  return ("expected %s, got %s"):format(table.concat(wanted, " or "), got)
end

--- Checks the parts of a table, for each of which the rule has a rule.
---@param value table
---@param name string
---@param rule vagary.util.Rule
local function check_parts(value, name, rule)
  if rule.each then
    for i = 1, #value do
      check.value(value[i], ("%s[%d]"):format(name, i), rule.each)
    end
  end
  if rule.named then
    for _, key in ipairs(tables.keys(value)) do
      check.value(key, name .. ": a key", "string")
      check.value(value[key], name .. "." .. key, rule.named)
    end
  end
  if rule.fields then
    for _, key in ipairs(tables.keys(rule.fields)) do
      check.value(rawget(value, key), name .. "." .. key, rule.fields[key])
    end
  end
end

--- Returns the value, or the rule's default for nil. If the value breaks the rule, it raises an
--- error that calls the value `name` and says which part of it is wrong.
---@generic T
---@param value T
---@param name string
---@param rule vagary.util.Rule|string a rule, or just its type
---@return T
function check.value(value, name, rule)
  -- Methods check their arguments at each call, so the commonest cases come first.
  if rule[1] == "integer" and math.type(value) == "integer" then
    if value >= (rule.min or value) and value <= (rule.max or value) then
      return value
    end
  elseif type(rule) == "string" then
    local metatable = debug.getmetatable(value)
    if metatable and metatable.__name == rule then
      return value
    end
    rule = { rule }
  end
  if value == nil and (rule.default ~= nil or rule.optional) then
    return rule.default
  end
  local problem = check.problem(value, rule)
  if problem then
    errors.raise("%s: %s", name, problem)
  end
  if type(value) == "table" then
    check_parts(value, name, rule)
  end
  return math.type(value) and rule[1]:find("integer") and math.tointeger(value) or value
end

--- A checked copy of an option table, with defaults filled in. An option is optional unless its
--- rule says `required`; an unknown one is an error that suggests the nearest.
---@param given table?
---@param where string the function, for errors
---@param rules table<string, vagary.util.Rule>
---@return table
function check.options(given, where, rules)
  if given ~= nil and type(given) ~= "table" then
    errors.expected(where, "a table of options", given)
  end
  given = given or {}
  local known = tables.keys(rules)
  for _, key in ipairs(tables.keys(given)) do
    if not rules[key] then
      local hint = check.suggestion(key, known)
      errors.raise("%s: unknown option %s%s", where, errors.describe(key), hint)
    end
  end
  local options = {}
  for _, key in ipairs(known) do
    local rule = rules[key]
    if given[key] ~= nil or rule.default ~= nil or rule.required then
      options[key] = check.value(given[key], where .. ": " .. key, rule)
    end
  end
  return options
end

return check
