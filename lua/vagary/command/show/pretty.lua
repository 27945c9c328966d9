-- Any value as text of a bounded size.
local catalogue = require "vagary.command.help.catalogue"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local lazy = require "vagary.util.lazy"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"

local pretty = {}

-- The entries shown of a table at each depth; one that lies deeper is "{...}".
local MOST_ENTRIES = { 40, 16, 8 }
local MOST_LINES, MOST_BYTES = 60, 20000

--- Text with its control characters made visible, so that it cannot command the terminal.
---@param text string
---@return string
function pretty.harmless(text)
  return (
    text:gsub("[\0-\8\11-\31\127]", function(character)
      return ("\\%03d"):format(character:byte())
    end)
  )
end

---@param action function
---@return string
local function function_text(action)
  local info = debug.getinfo(action, "Su")
  local ours = info.what == "C" or info.source:sub(1, #errors.library) == errors.library
  local entry = ours and catalogue.find(action)
  if entry then
    return "function " .. catalogue.signature(entry)
  elseif info.what == "C" then
    return "function"
  end
  local names = {}
  for i = 1, info.nparams do
    names[i] = debug.getlocal(action, i)
  end
  names[#names + 1] = info.isvararg and "..." or nil
  return ("function(%s)"):format(table.concat(names, ", "))
end

--- An object's own text. Inside a table, one of several lines gives way to its kind and size.
---@param value any
---@param depth integer
---@return string
local function object_text(value, depth)
  local ok, text = pcall(tostring, value)
  local kind = errors.describe(value):gsub("^a ", ""):gsub("^vagary%.", "")
  if not ok then
    return ("%s (its __tostring failed: %s)"):format(kind, errors.describe(text))
  elseif depth > 1 and text:find("\n") then
    local lines = select(2, text:gsub("[^\n]+", ""))
    return ("%s (%d x %d)"):format(kind, screen.width(text:match("[^\n]+") or ""), lines)
  end
  text = pretty.harmless(text:sub(1, MOST_BYTES)):gsub("\n$", "")
  return depth > 1 and #text > 160 and screen.fit(text, 160) or text
end

--- The keys that follow a table's array, without an object's private ones.
---@param value table
---@param length integer
---@return any[]
local function other_keys(value, length)
  local keys, object = {}, debug.getmetatable(value) ~= nil
  for key in next, value do
    local listed = math.type(key) == "integer" and key >= 1 and key <= length
    local private = object and type(key) == "string" and key:find("^_")
    keys[key] = not listed and not private or nil
  end
  return tables.keys(keys)
end

--- Lays out a table's entries: on one line, or filling lines if all are short, or a line each.
---@param parts string[]
---@param width integer
---@return string
local function enclose(parts, width)
  local flat = "{ " .. table.concat(parts, ", ") .. " }"
  if #parts == 0 or screen.width(flat) <= width and not flat:find("\n") then
    return #parts == 0 and "{}" or flat
  end
  local fill, lines = #tables.filter(parts, function(part)
    return #part > 24
  end) == 0, {}
  for _, part in ipairs(parts) do
    if fill and lines[1] and screen.width(lines[#lines] .. part) + 2 <= width then
      lines[#lines] = ("%s %s,"):format(lines[#lines], part)
    else
      lines[#lines + 1] = "  " .. part:gsub("\n", "\n  ") .. ","
    end
  end
  return "{\n" .. table.concat(lines, "\n") .. "\n}"
end

local text_of

---@param value table
---@param depth integer
---@param width integer
---@param open table<table, true> the tables that hold this one
---@return string
local function table_text(value, depth, width, open)
  if open[value] or not MOST_ENTRIES[depth] then
    return open[value] and "<cycle>" or next(value) == nil and "{}" or "{...}"
  end
  open[value] = true
  lazy.load_all(value)
  local length, parts, lines = rawlen(value), {}, 0
  local keys = other_keys(value, length)
  for i = 1, length + #keys do
    local key, label = i <= length and i or keys[i - length], ""
    if i > MOST_ENTRIES[depth] or lines >= MOST_LINES // depth then
      parts[i] = ("... %d more"):format(length + #keys - i + 1)
      break
    elseif i > length then
      local bare = type(key) == "string" and #key <= 60 and key:find("^[%a_][%w_]*$")
      label = (bare and key or "[" .. text_of(key, math.maxinteger, width, open) .. "]") .. " = "
    end
    parts[i] = label .. text_of(rawget(value, key), depth + 1, width - 2, open, #label)
    lines = lines + 1 + select(2, parts[i]:gsub("\n", ""))
  end
  open[value] = nil
  return enclose(parts, width)
end

---@param value any
---@param depth integer
---@param width integer
---@param open table<table, true>
---@param used? integer the columns that its key has taken
---@return string
function text_of(value, depth, width, open, used)
  local kind, metatable = type(value), debug.getmetatable(value)
  if kind == "string" and depth == 1 then
    local rest = #value > MOST_BYTES and ("... %d more bytes"):format(#value - MOST_BYTES) or ""
    return pretty.harmless(value:sub(1, MOST_BYTES)) .. rest
  elseif kind == "string" then
    return errors.describe(value)
  elseif math.type(value) == "float" then
    return (format.number(value, depth == 1 and 14 or 6):gsub("^%-?%d+$", "%0.0"))
  elseif kind == "function" then
    return function_text(value)
  elseif kind == "table" and not (metatable and rawget(metatable, "__tostring")) then
    return table_text(value, depth, width - (used or 0), open)
  end
  return object_text(value, depth)
end

--- A value as text: objects by their `__tostring`, and tables in Lua's syntax with sorted keys.
---@param value any
---@param width integer
---@return string
function pretty.text(value, width)
  return text_of(value, 1, width - 1, {})
end

return pretty
