-- Any value as plain Lua data: tables with no metatables, strings, numbers and booleans. A class or
-- a type of the core gives its own form through the metamethod `__plain(object)`, whose result may
-- hold other objects. A table without one gives its fields.
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"
local vector = require "vagary.core.vector"

---@overload fun(value: any, name?: string): any
local plain = {}

--- The deepest nesting that is followed.
local MAX_DEPTH = 100

local IS_SIMPLE = { boolean = true, number = true, string = true }

--- The name of a part of a value, such as `artifact.rooms[2].width`.
---@param path any[] the name of the whole at 0, and then the keys that lead to the part
---@param depth integer how many of the keys count
---@return string
function plain.place(path, depth)
  local parts = { path[0] }
  for i = 1, depth do
    local key = path[i]
    local is_word = type(key) == "string" and key:find("^[A-Za-z_][A-Za-z0-9_]*$")
    parts[i + 1] = is_word and "." .. key or "[" .. errors.describe(key) .. "]"
  end
  return table.concat(parts)
end

---@param value any that is not simple
---@param path any[] as for `plain.place`
---@param depth integer
---@param open table<any, true> the values that this one lies inside
---@return any
local function convert(value, path, depth, open)
  if open[value] then
    errors.raise("%s: a cycle: this value lies inside itself", plain.place(path, depth))
  elseif depth > MAX_DEPTH then
    errors.raise("%s...: nested more than %d deep", plain.place(path, 5), MAX_DEPTH)
  end
  local form = value
  for _ = 1, MAX_DEPTH do -- One object may give another as its form.
    local hook = rawget(debug.getmetatable(form) or {}, "__plain")
    if not hook then
      break
    end
    form = hook(form)
  end
  if IS_SIMPLE[type(form)] then
    return form
  elseif type(form) ~= "table" then
    errors.expected(plain.place(path, depth), "data, or an object with a plain form", form)
  end

  local copy, nested = {}, {}
  for key, item in pairs(form) do
    if not IS_SIMPLE[type(key)] then
      errors.expected(plain.place(path, depth) .. ": a key", "a string, number or boolean", key)
    elseif IS_SIMPLE[type(item)] then
      copy[key] = item
    else
      nested[key] = item
    end
  end
  open[value] = true
  for _, key in ipairs(tables.keys(nested)) do -- In order, so that the same fault is always named.
    path[depth + 1] = key
    copy[key] = convert(nested[key], path, depth + 1, open)
  end
  open[value] = nil
  return copy
end

--- Gives a type of the core its `__plain`. The type's module must have been loaded.
---@param name string such as "vagary.grid"
---@param form fun(object: any): any
function plain.define(name, form)
  debug.getregistry()[name].__plain = form
end

--- The plain form of tiles whose `tostring` is a line for each row.
---@param tiles { width: integer, height: integer }
---@return { width: integer, height: integer, rows: string[] }
function plain.lines(tiles)
  local rows = {}
  for row in tostring(tiles):gmatch("[^\n]+") do
    rows[#rows + 1] = row
  end
  return { width = tiles.width, height = tiles.height, rows = rows }
end

--- The plain form of a rectangle of values, with an array for each row.
---@generic T: { width: integer, height: integer }
---@param cells T
---@param get fun(cells: T, x: integer, y: integer): any
---@return { width: integer, height: integer, rows: any[][] }
function plain.cells(cells, get)
  local width, height, rows = cells.width, cells.height, {}
  for y = 1, height do
    local row = {}
    for x = 1, width do
      row[x] = get(cells, x, y)
    end
    rows[y] = row
  end
  return { width = width, height = height, rows = rows }
end

plain.define("vagary.vector", vector.methods.array)

-- `plain(value, name)` gives the copy. An error names the part at fault, starting from `name`.
return setmetatable(plain, {
  __call = function(_, value, name)
    if value == nil or IS_SIMPLE[type(value)] then
      return value
    end
    return convert(value, { [0] = name or "value" }, 0, {})
  end,
})
