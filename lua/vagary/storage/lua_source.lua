-- Plain data as Lua source that every Lua from 5.1 on reads alike, LuaJIT included.
local errors = require "vagary.util.errors"
local json = require "vagary.storage.json"
local plain = require "vagary.storage.plain"
local tables = require "vagary.util.tables"

local lua_source = {}

--- Lua's reserved words, as a set.
lua_source.keywords = {}
local KEYWORDS = "and break do else elseif end false for function goto if in local nil not or \z
  repeat return then true until while"
for word in KEYWORDS:gmatch("%S+") do
  lua_source.keywords[word] = true
end

-- A table that fits in this many bytes stays on one line.
local SHORT = 80

-- LuaJIT allows 65,536 constants in a function, and each table and key may take one. So a table of
-- more parts than this has each of its inner tables made by a function of its own.
local MOST_PARTS = 20000

---@param value string|number|boolean
---@param path any[] as for `plain.place`
---@param depth integer
---@return string
local function literal(value, path, depth)
  if type(value) == "string" then
    local unsafe = utf8.len(value) and '[\0-\31"\\\127]' or '[\0-\31"\\\127-\255]'
    return '"'
      .. value:gsub(unsafe, function(byte)
        return ("\\%03d"):format(byte:byte())
      end)
      .. '"'
  elseif math.type(value) == "integer" and value + 0.0 ~= value then
    errors.raise("%s: LuaJIT would round the integer %d", plain.place(path, depth), value)
  elseif value ~= value then
    return "0/0"
  elseif value == math.huge or value == -math.huge then
    return value > 0 and "1/0" or "-1/0"
  end
  return (json.exact(value):gsub("\n$", ""))
end

---@param value any plain
---@param path any[]
---@param depth integer
---@return string text
---@return integer parts how many constants it may take
local function written(value, path, depth)
  if type(value) ~= "table" then
    return literal(value, path, depth), 0
  end
  local keys, entries, parts, listed = tables.keys(value), {}, 1, 0
  for i, key in ipairs(keys) do
    path[depth + 1] = key
    local text, inner = written(value[key], path, depth + 1)
    entries[i], parts = text, parts + inner
  end
  for i, key in ipairs(keys) do
    if parts > MOST_PARTS and type(value[key]) == "table" then
      entries[i] = ("(function() return %s end)()"):format(entries[i])
    end
    if key == listed + 1 then
      listed = key
    elseif
      type(key) == "string"
      and key:find("^[A-Za-z_][A-Za-z0-9_]*$")
      and not lua_source.keywords[key]
    then
      entries[i] = key .. " = " .. entries[i]
    else
      entries[i] = ("[%s] = %s"):format(literal(key, path, depth), entries[i])
    end
  end
  local line = table.concat(entries, ", ")
  if #line <= SHORT or listed == #keys and type(value[1]) == "number" then
    return #keys == 0 and "{}" or "{ " .. line .. " }", parts
  end
  local indent = ("  "):rep(depth)
  local lines = table.concat(entries, ",\n  " .. indent)
  return ("{\n  %s%s,\n%s}"):format(indent, lines, indent), parts
end

--- A chunk that returns the plain form of a value.
---@param value any
---@param name string what to call the value in an error
---@return string
function lua_source.encode(value, name)
  return "return " .. written(plain(value, name), { [0] = name }, 0) .. "\n"
end

return lua_source
