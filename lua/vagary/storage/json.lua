-- JSON through dkjson, with sorted keys on the way out and the places of faults on the way in.
local dkjson = require "dkjson"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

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

--- The byte that one of dkjson's messages points at, if it names a line and a column.
---@param problem string
---@param source string
---@return integer?
local function position_in(problem, source)
  local line, column = problem:match("at line (%d+), column (%d+)")
  if not line then
    return nil
  end
  local line_break = 0
  for _ = 2, tonumber(line) do
    line_break = source:find("\n", line_break + 1, true)
  end
  return line_break + tonumber(column)
end

--- The value in a text.
---@param source string
---@param name string what to call the source in a message
---@return any value
---@return string? message
function json.decode(source, name)
  local function refuse(at, reason)
    return nil, text_faults.at_byte(name, source, at, "not valid JSON: " .. reason)
  end
  local deep = too_deep(source)
  if deep then
    return refuse(deep, ("nested more than %d deep"):format(MAX_DEPTH))
  end
  local ok, value, at, problem = pcall(dkjson.decode, source, 1, nil, nil)
  if not ok or problem or value == nil then
    local reason = problem and problem:gsub(" ?%(?at line %d+, column %d+%)?", "") or "no value"
    return refuse(position_in(problem or "", source) or ok and at or 1, reason)
  end
  local rest = source:find("%S", at)
  if rest then
    return refuse(rest, "text after the value")
  end
  return value
end

--- The first byte from `at` on that dkjson does not pass over, as it does spaces, commas, comments
--- and byte-order marks.
---@param source string
---@param at integer
---@return integer
local function next_token(source, at)
  while true do
    local after = source:match("^[%s,]+()", at)
      or source:match("^//[^\n]*()", at)
      or source:match("^/%*.-%*/()", at)
      or source:match("^\u{FEFF}()", at)
    if not after then
      return at
    end
    at = after
  end
end

--- Where a member of the object or array at `at` starts, and where its value does.
---@param source string
---@param at integer
---@param wanted string|integer a key, or a place in an array from 1
---@return integer? member_at nil if there is no such member
---@return integer? value_at
local function find_member(source, at, wanted)
  if not source:find("^[[{]", at) then
    return nil
  end
  local count, member_at, value_at = 0, nil, nil
  at = next_token(source, at + 1)
  while source:find("^[^]}]", at) do
    local start, value_start = at, at
    local key, after = dkjson.decode(source, at)
    at = next_token(source, after)
    local is_key = source:sub(at, at) == ":"
    if is_key then
      value_start = next_token(source, at + 1)
      at = next_token(source, (select(2, dkjson.decode(source, value_start))))
    else
      count = count + 1
      key = count
    end
    if key == wanted then -- the search goes on, since the last of two equal keys is the one read
      member_at, value_at = start, value_start
    end
  end
  return member_at, value_at
end

--- The message for a fault in the content of a valid text. It points at the member that `keys` lead
--- to or, if that is missing, at the nearest member that should hold it.
---@param source string that `json.decode` accepts
---@param name string what to call the source
---@param keys (string|integer)[] from the outermost value inward; arrays count from 1
---@param problem string
---@return string
function json.fault(source, name, keys, problem)
  local place = next_token(source, 1)
  local inside = place
  for _, key in ipairs(keys) do
    local member_at, value_at = find_member(source, inside, key)
    if not member_at then
      break
    end
    place, inside = member_at, value_at
  end
  return text_faults.at_byte(name, source, place, problem)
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
