-- An experiment's parameters: their declarations, their values from `key=value` words, their help.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"
local typed = require "vagary.experiment.typed"
local writer = require "vagary.storage.json_writer"

local parameters = {}

local LIST_HINT = " (write a list as a,b,c)"

--- `{ name, default, help, ... }`. The type is the default's; an array makes it a list, written
--- `key=a,b`. Write 1.0, not 1, for a number that need not be whole.
---@class vagary.Parameter
---@field type? string "integer", "number", "boolean", "string" or "path", for a parameter with no
--- default. A path must exist, and what it holds may not change on `--resume`.
---@field min? number the least value
---@field max? number the greatest value
---@field choices? string[] the values allowed
---@field extends? boolean|"searches" lets `--resume` raise it. `true`: it only adds work after what
--- was done, as more runs do, or more items in a list that a study varies.
--- "searches": it only lengthens searches, none of which uses another's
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

---@param value any
---@return boolean
local function is_float(value)
  return math.type(value) == "float"
end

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
      sample = tables.filter(sample, is_float)[1] or sample[1]
    end
    local whole = (one.min or 0) % 1 == 0 and (one.max or 0) % 1 == 0
    one.type = one.type
      or math.type(sample) == "integer" and whole and "integer"
      or sample ~= nil and type(sample)
      or "string"
    return one
  end)
end

---@param declared table
---@param text string
---@return any value
---@return string? problem
local function parse_item(declared, text)
  local kind = declared.type
  local rule = { kind, min = declared.min, max = declared.max, choices = declared.choices }
  if kind == "path" then
    local path, problem = typed.path(text)
    return path, problem or not files.kind(path) and "no such file or folder: " .. path or nil
  elseif declared.default == math.huge and text:lower() == "inf" then
    return math.huge -- as `--help` shows it
  elseif kind == "integer" or kind == "number" then
    return typed.number(text, rule)
  elseif kind == "boolean" then
    return typed.boolean(text)
  end
  return text, check.problem(text, rule)
end

--- Whether brackets round a list would be part of its items, as they may be of a choice's name.
---@param declared table
---@param text string
---@return boolean
local function is_free_text(declared, text)
  if declared.type == "string" and declared.choices then
    local first = text:match("^[[{(][^,]*")
    return first ~= nil and not check.problem(first, { "string", choices = declared.choices })
  end
  return declared.type == "string" or declared.type == "path"
end

--- The text of each item of a list.
---@param declared table
---@param text string
---@return string[]? words
---@return string? problem
local function split(declared, text)
  if text == "" and #declared.default == 0 then
    return {}
  elseif declared.type == "path" and text ~= "" and files.kind(text) then
    return { text } -- one file, even with a comma in its name
  elseif is_free_text(declared, text) then
    return typed.texts(text)
  end
  local words, problem = typed.list(text)
  if words and #words == 0 and #declared.default > 0 then
    return nil, "expected at least one item" .. LIST_HINT
  end
  return words, problem
end

---@param declared table
---@param text string
---@return any value
---@return string? problem
local function parse_value(declared, text)
  if not declared.list then
    return parse_item(declared, text)
  end
  local items, seen, words, fault = {}, {}, split(declared, text)
  for _, word in ipairs(words or {}) do
    local item, problem = parse_item(declared, word)
    if problem then
      return nil, problem .. ((word == "" or word:find("[%s;]")) and LIST_HINT or "")
    elseif declared.choices and seen[item] then
      return nil, errors.describe(item) .. " is listed twice"
    end
    items[#items + 1], seen[item] = item, true
  end
  return items, fault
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
      local twice = "given twice" .. (by_name[name].list and LIST_HINT or "")
      return nil, ("%s: %s"):format(name, problem or twice)
    end
    values[name], given[name] = value, true
  end
  return values
end

--- A value as it would be typed, with numbers to 14 digits. Stored checksums depend on this text.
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

--- The same, with every digit.
---@param value any
---@return string
function parameters.show_exactly(value)
  if type(value) == "table" then
    return table.concat(tables.map(value, parameters.show_exactly), ",")
  end
  return check.is_finite(value) and (writer.number(value):gsub("%.0$", ""))
    or parameters.show(value)
end

--- The words that give the same values again, for a shell.
---@param declared table[]
---@param values table<string, any>
---@return string[]
function parameters.words(declared, values)
  local words = {}
  for _, one in ipairs(declared) do
    if values[one.name] ~= nil then
      local word = ("%s=%s"):format(one.name, parameters.show_exactly(values[one.name]))
      table.insert(words, typed.shell_word(word))
    end
  end
  return words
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
