-- JSON through dkjson, with sorted keys on the way out and the places of faults on the way in.
local dkjson = require "dkjson"
local errors = require "vagary.util.errors"
local plain = require "vagary.storage.plain"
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

local SMALLEST_NORMAL = 0x1p-1022

--- The 16 digits just beyond a power of two, if they read back as it. The gap between floats is
--- wider on that side, so they may do where the nearest 16 do not.
---@param number number
---@return string?
local function digits_beyond(number)
  if not ("%a"):format(number):find("0x1p", 1, true) then
    return nil
  end
  local digits = ("%.15e"):format(number):gsub("([0-8])e", function(last)
    return tonumber(last) + 1 .. "e"
  end)
  return tonumber(digits) == number and digits or nil
end

--- The fewest digits that read back as the same finite number. A float keeps a point or exponent.
---@param number number
---@return string
local function exact_number(number)
  if math.type(number) == "integer" then
    return ("%d"):format(number)
  end
  local digits
  -- If fewer than 15 digits will do for a normal float, "%.15g" gives them, as it drops zeros.
  for count = math.abs(number) < SMALLEST_NORMAL and 1 or 15, 17 do
    digits = count == 17 and digits_beyond(number) or ("%." .. count .. "g"):format(number)
    if tonumber(digits) == number then
      break
    end
  end
  digits = digits:gsub("[^0-9e+-]+", ".") -- A locale may write a decimal comma.
  return digits:find("[.e]") and digits or digits .. ".0"
end

--- The class of a text that dkjson writes as it is.
local VERBATIM = {
  __tojson = function(self)
    return self[1]
  end,
}

--- The sorted keys of a table that is an object, or nil for an array. Anything else is an error.
---@param value table
---@param path any[] as for `plain.place`
---@param depth integer
---@return string[]?
local function object_keys(value, path, depth)
  local count, names = 0, 0
  for key in pairs(value) do
    count, names = count + 1, names + (type(key) == "string" and 1 or 0)
  end
  if names == count and count > 0 then
    return tables.keys(value)
  end
  for i = 1, count do
    if value[i] == nil then
      local problem = "%s: mixed keys: JSON needs them to be all strings, or 1 to n with no gap"
      errors.raise(problem, plain.place(path, depth))
    end
  end
  return nil
end

--- Marks plain data, in place, so that dkjson writes it exactly. Integers are wrapped too,
--- since dkjson would take `{ n = 3 }` for an array.
---@param value any
---@param path any[] as for `plain.place`
---@param depth integer
---@return any
local function mark_exact(value, path, depth)
  if type(value) == "number" then
    if value ~= value or math.abs(value) == math.huge then
      errors.expected(plain.place(path, depth), "a finite number, as JSON has no other", value)
    end
    return setmetatable({ exact_number(value) }, VERBATIM)
  elseif type(value) == "string" and not utf8.len(value) then
    errors.raise(
      "%s: not valid UTF-8 at byte %d",
      plain.place(path, depth),
      select(2, utf8.len(value))
    )
  elseif type(value) ~= "table" then
    return value
  end
  local keys = object_keys(value, path, depth)
  for i = 1, #(keys or value) do
    local key = keys and keys[i] or i
    if keys and not utf8.len(key) then
      errors.raise("%s: a key is not valid UTF-8", plain.place(path, depth))
    end
    path[depth + 1] = key
    value[key] = mark_exact(value[key], path, depth + 1)
  end
  return keys and setmetatable(value, { __jsonorder = keys }) or value
end

--- One line for the plain form of any value, with sorted keys and numbers that read back exactly.
--- An empty table is `[]`. What JSON cannot hold is an error that says where it lies.
---@param value any
---@param name? string what to call the value in an error
---@return string
function json.exact(value, name)
  name = name or "value"
  return dkjson.encode(mark_exact(plain(value, name), { [0] = name }, 0)) .. "\n"
end

--- A value for `json.decode` to give in place of null.
json.null = dkjson.null

--- What a table from `json.decode` was in the text, if that was given `json.null`.
---@param value any
---@return "object"|"array"|"null"|nil
function json.kind(value)
  if value == json.null then
    return "null"
  end
  return type(value) == "table" and getmetatable(value).__jsontype or nil
end

local OBJECT, ARRAY = { __jsontype = "object" }, { __jsontype = "array" }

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
---@param null? table `json.null`, to keep nulls and have `json.kind` tell objects from arrays
---@return any value
---@return string? message
function json.decode(source, name, null)
  local function refuse(at, reason)
    return nil, text_faults.at_byte(name, source, at, "not valid JSON: " .. reason)
  end
  local deep = too_deep(source)
  if deep then
    return refuse(deep, ("nested more than %d deep"):format(MAX_DEPTH))
  end
  local ok, value, at, problem =
    pcall(dkjson.decode, source, 1, null, null and OBJECT, null and ARRAY)
  if not ok then
    errors.pass_on_if_outside(value)
  end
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
