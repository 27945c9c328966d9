-- JSON through dkjson, with sorted keys on the way out and file and line in errors on the way in.
local dkjson = require "dkjson"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"

local json = {}

--- The deepest nesting that is read.
local MAX_DEPTH = 100

--- Marks a table as an object, so that it is written `{}` when empty.
---@param fields table
---@return table
function json.object(fields)
  return setmetatable(fields, { __jsontype = "object" })
end

---@param value any
---@param keys table<string, true>
local function collect_keys(value, keys)
  for key, item in pairs(type(value) == "table" and value or {}) do
    keys[key] = type(key) == "string" or nil
    collect_keys(item, keys)
  end
end

--- The text of a value, with the keys of objects sorted.
---@param value any
---@param compact? boolean on one line
---@return string
function json.encode(value, compact)
  local keys = {}
  collect_keys(value, keys)
  return dkjson.encode(value, { indent = not compact, keyorder = tables.keys(keys) }) .. "\n"
end

--- Where the nesting passes the limit, if it does.
---@param source string
---@return integer?
local function too_deep(source)
  local depth, quoted, escaped = 0, false, 0
  for at, mark in source:gmatch('()([][{}"\\])') do
    if at ~= escaped then
      escaped = mark == "\\" and at + 1 or escaped
      quoted = quoted ~= (mark == '"')
      depth = depth + (quoted and 0 or mark:find("[[{]") and 1 or mark:find("[]}]") and -1 or 0)
      if depth > MAX_DEPTH then
        return at
      end
    end
  end
end

--- The value in a text.
---@param source string
---@param name string what to call the source in a message
---@return any value
---@return string? message
function json.decode(source, name)
  local function refuse(at, reason)
    local line = select(2, source:sub(1, at - 1):gsub("\n", "")) + 1
    return nil, ("%s:%d: not valid JSON: %s"):format(name, line, reason)
  end
  local deep = too_deep(source)
  if deep then
    return refuse(deep, ("nested more than %d deep"):format(MAX_DEPTH))
  end
  local ok, value, at, problem = pcall(dkjson.decode, source, 1, nil, nil)
  if not ok or problem or value == nil then
    local line = problem and problem:match("at line (%d+)")
    local reason = problem and problem:gsub(" at line %d+, column %d+", "") or "no value"
    if line then
      return nil, ("%s:%s: not valid JSON: %s"):format(name, line, reason)
    end
    return refuse(ok and at or 1, reason)
  end
  local rest = source:find("%S", at)
  if rest then
    return refuse(rest, "text after the value")
  end
  return value
end

--- The value in a file.
---@param path string
---@return any value
---@return string? message
function json.read(path)
  local source, message = text.read(path)
  if not source then
    return nil, message
  end
  return json.decode(source, path)
end

return json
