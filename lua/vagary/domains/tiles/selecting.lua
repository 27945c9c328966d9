-- Turns the kinds, places and options that a script names into what the core takes. A constraint
-- asks the same of every map, so what has been worked out is kept for each legend.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local selecting = {}

--- Each code as a string of one byte.
selecting.bytes = tables.map(tables.upto(255), function(code)
  return string.char(code)
end)

--- A string of 256 bytes, for the core, that gives each code of a legend the number `value(code)`.
---@param legend { symbols: string[] }
---@param value fun(code: integer): integer
---@return string
function selecting.code_table(legend, value)
  local values = tables.map(tables.upto(#legend.symbols), function(code)
    return value(code)
  end)
  return "\0" .. string.char(table.unpack(values)) .. ("\0"):rep(255 - #values)
end

--- Some of a legend's codes.
---@class vagary.tiles.Selection
---@field codes string
---@field marked string a code table of 1 and 0
---@field walks table<vagary.tiles.Selection, string> the solid codes, with these blocked and others
--- opened

local NONE = {}

---@type table<table, table<string, vagary.tiles.Selection>>
local known = setmetatable({}, { __mode = "k" })

---@param legend vagary.tiles.Legend|vagary.legend
---@param kinds string[]
---@param name string
---@return vagary.tiles.Selection
local function new_selection(legend, kinds, name)
  local is_wanted, codes = {}, {}
  for _, kind in ipairs(kinds) do
    is_wanted[check.value(kind, name, { "string", choices = legend._names })] = true
  end
  local marked = selecting.code_table(legend, function(code)
    codes[#codes + 1] = is_wanted[legend._kinds[code]] and string.char(code) or nil
    return is_wanted[legend._kinds[code]] and 1 or 0
  end)
  return { codes = table.concat(codes), marked = marked, walks = {} }
end

--- The key under which an array of names is known.
---@param kinds any
---@param name string
---@return string
local function key_of(kinds, name)
  if kinds == NONE then
    return "\0"
  elseif type(kinds) ~= "table" or kinds[1] == nil and next(kinds) ~= nil then
    errors.expected(name, "a kind, or an array of kinds", kinds)
  end
  for i = 1, #kinds do
    if type(kinds[i]) ~= "string" then
      errors.expected(name, "the name of a kind", kinds[i])
    end
  end
  return #kinds == 1 and kinds[1] or "\0" .. table.concat(kinds, "\0")
end

--- The codes of a kind, or of an array of kinds.
---@param legend vagary.tiles.Legend|vagary.legend
---@param kinds any
---@param name? string what to call them in an error
---@return vagary.tiles.Selection
function selecting.kinds(legend, kinds, name)
  local key = type(kinds) == "string" and kinds or key_of(kinds, name or "kind")
  local selections = known[legend]
  if not selections then
    selections = {}
    known[legend] = selections
  end
  if not selections[key] then
    selections[key] = new_selection(legend, kinds == key and { key } or kinds, name or "kind")
  end
  return selections[key]
end

--- The place of (x, y) in a map's tiles.
---@param map vagary.map
---@param x any
---@param y any
---@param prefix? string for errors
---@return integer
function selecting.place(map, x, y, prefix)
  local are_integers = math.type(x) == "integer" and math.type(y) == "integer"
  if not (are_integers and x >= 1 and x <= map.width and y >= 1 and y <= map.height) then
    prefix = prefix and prefix .. ": " or ""
    x = check.value(x, prefix .. "x", { "integer", min = 1, max = map.width })
    y = check.value(y, prefix .. "y", { "integer", min = 1, max = map.height })
  end
  return (x - 1) * map.height + y
end

--- An end as the core takes it: a place, or a string of codes.
---@param map vagary.map
---@param given any
---@param name string
---@return integer|string
function selecting.end_of(map, given, name)
  if type(given) == "table" and type(given[1]) == "table" then
    errors.raise("%s: expected one point or some kinds, got an array of points", name)
  elseif type(given) == "table" and type(given[1]) ~= "string" then
    return selecting.place(map, given.x or given[1], given.y or given[2], name)
  elseif type(given) ~= "table" and type(given) ~= "string" then
    errors.expected(name, "a kind or { x, y }", given)
  end
  return selecting.kinds(map.legend, given, name).codes
end

local WALK = { blocked = { "string|table" }, open = { "string|table" }, neighbours = { "integer" } }

--- The solid codes and the number of neighbours that the options of a walk ask for.
---@param legend vagary.tiles.Legend|vagary.legend
---@param options any
---@param where string
---@param flag? string the name of one more option, which is true or false
---@return string solid a code table
---@return integer neighbours
function selecting.walk(legend, options, where, flag)
  if options == nil then
    return legend._solids, legend.neighbours or 4
  elseif type(options) ~= "table" then
    errors.expected(where, "a table of options", options)
  end
  for key, value in next, options do
    if not WALK[key] and not (key == flag and type(value) == "boolean") then
      check.options(options, where, tables.merge(WALK, flag and { [flag] = { "boolean" } }))
    end
  end
  local blocked = selecting.kinds(legend, options.blocked or NONE, "blocked")
  local open = selecting.kinds(legend, options.open or NONE, "open")
  blocked.walks[open] = blocked.walks[open]
    or selecting.code_table(legend, function(code)
      local is_solid = legend._solids:byte(code + 1) > open.marked:byte(code + 1)
      return is_solid and 1 or blocked.marked:byte(code + 1)
    end)
  return blocked.walks[open], options.neighbours or legend.neighbours or 4
end

return selecting
