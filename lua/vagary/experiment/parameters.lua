-- An experiment's parameters: their declarations, their values from `key=value` words, their help.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"

local parameters = {}

--- `{ name, default, help, ... }`. The type is the default's; an array makes it a list, written
--- `key=a,b`. Write 1.0, not 1, for a number that need not be whole.
---@class vagary.Parameter
---@field type? string "integer", "number", "boolean", "string" or "path", for a parameter with no
--- default. A path must exist, and what it holds may not change on `--resume`.
---@field min? number the least value
---@field max? number the greatest value
---@field choices? string[] the values allowed
---@field extends? boolean|"searches" lets `--resume` raise it. `true`: it only adds work after what
--- was done, as more runs do. "searches": it only lengthens searches, none of which uses another's
--- result, so each goes on from where it ended.
local RULES = {
  { "string", required = true },
  { "any" },
  { "string", default = "" },
  type = { "string", choices = { "integer", "number", "boolean", "string", "path" } },
  min = { "number" },
  max = { "number" },
  choices = { "table" },
  extends = { "boolean|string", choices = { "searches" } },
}

--- Checked declarations, each with `name`, `default`, `help`, `type` and `list`.
---@param declared vagary.Parameter[]
---@return table[]
function parameters.declare(declared)
  if #tables.keys(declared) ~= #declared then
    errors.expected("parameters", 'an array such as { { "runs", 10, "help" } }', declared)
  end
  return tables.map(declared, function(given, i)
    local where = ("vagary.experiment: parameters[%d]"):format(i)
    local one = check.options(check.value(given, where, "table"), where, RULES)
    one.name, one.default, one.help, one.list = one[1], one[2], one[3], type(one[2]) == "table"
    local sample = one.default
    if one.list then
      sample = sample[1]
    end
    local whole = (one.min or 0) % 1 == 0 and (one.max or 0) % 1 == 0
    one.type = one.type
      or math.type(sample) == "integer" and whole and "integer"
      or sample ~= nil and type(sample)
      or "string"
    return one
  end)
end

local BOOLEANS =
  { ["true"] = true, yes = true, on = true, ["false"] = false, no = false, off = false }

---@param declared table
---@param text string
---@return any value
---@return string? problem
local function parse_item(declared, text)
  local kind, value = declared.type, text ---@type string, any
  if kind == "path" then
    return text, (text == "" or not files.kind(text)) and "no such file or folder: " .. text or nil
  elseif kind == "integer" or kind == "number" then
    local number = tonumber(text)
    value = number and (kind == "number" and number + 0.0 or math.tointeger(number))
      or number
      or text
  elseif kind == "boolean" and BOOLEANS[text] ~= nil then
    value = BOOLEANS[text]
  end
  local rule = { kind, min = declared.min, max = declared.max, choices = declared.choices }
  return value, check.problem(value, rule)
end

---@param declared table
---@param text string
---@return any value
---@return string? problem
local function parse_value(declared, text)
  if not declared.list then
    return parse_item(declared, text)
  end
  if text == "" and #declared.default == 0 then
    return {}
  end
  local items, seen = {}, {}
  for word in (text .. ","):gmatch("%s*(.-)%s*,") do
    local item, problem = parse_item(declared, word)
    if problem or declared.choices and seen[item] then
      return nil, problem or errors.describe(item) .. " is listed twice"
    end
    items[#items + 1], seen[item] = item, true
  end
  return items
end

--- The values of all the parameters, or nil and a line that names the bad one.
---@param declared table[]
---@param words string[] each `key=value`
---@return table? values
---@return string? problem
function parameters.parse(declared, words)
  local values, by_name, given = {}, {}, {}
  for _, one in ipairs(declared) do
    values[one.name], by_name[one.name] = one.default, one
  end
  for _, word in ipairs(words) do
    local name, text = word:match("^([^=]+)=(.*)$")
    if not name then
      return nil, ("expected key=value, got %s"):format(errors.describe(word))
    elseif not by_name[name] then
      local hint = (name == "seed" or name == "jobs" or name == "out") and " (use --" .. name .. ")"
        or check.suggestion(name, tables.pluck(declared, "name"))
      return nil, ("unknown parameter %s%s"):format(errors.describe(name), hint)
    end
    local value, problem = parse_value(by_name[name], text)
    if problem or given[name] then
      return nil, ("%s: %s"):format(name, problem or "given twice")
    end
    values[name], given[name] = value, true
  end
  return values
end

--- A value as it would be typed.
---@param value any
---@return string
function parameters.show(value)
  if type(value) == "table" then
    return table.concat(tables.map(value, parameters.show), ",")
  end
  return type(value) == "number" and format.number(value, 14)
    or value == nil and ""
    or tostring(value)
end

--- A line of help for each parameter.
---@param declared table[]
---@return string
function parameters.help(declared)
  return table.concat(tables.map(declared, function(one)
    local usage = ("  %s=%s"):format(
      one.name,
      one.default == nil and one.type:upper() or parameters.show(one.default)
    )
    local whole = one.list and one.choices and #one.choices == #one.default
    local choices = one.choices
      and not whole
      and (" (%s)"):format(parameters.show(one.choices):gsub(",", ", "))
    local gap = #usage < 27 and (" "):rep(28 - #usage) or "\n" .. (" "):rep(28)
    return usage
      .. gap
      .. one.help
      .. (choices or "")
      .. (one.extends and "; --resume may raise it\n" or "\n")
  end))
end

return parameters
