-- Nested tables as flat rows, and back. The field `hp` of `stats` has the column "stats.hp", and
-- the first item of `deck` has "deck.1".
local cells = require "vagary.output.csv.cells"
local errors = require "vagary.util.errors"
local json = require "vagary.storage.json"
local plain = require "vagary.storage.plain"
local tables = require "vagary.util.tables"

local columns = {}

--- The columns for some values that lie at one place in the rows, with those for their parts.
---@class vagary.csv.Column
---@field name? string none for the rows themselves
---@field is_used? boolean
---@field is_text? boolean
---@field parts table<any, vagary.csv.Column>

--- The cell for a value that has no parts. A float has all its digits.
---@param value any
---@return string|number|boolean
local function cell_of(value)
  if type(value) == "string" then
    return cells.guarded(value)
  elseif math.type(value) == "float" and value - value == 0 then
    return (json.exact(value):gsub("\n$", ""))
  end
  return type(value) == "table" and cells.empty_table or value
end

--- Puts a value's cells into a row, and notes their columns.
---@param value any plain
---@param column vagary.csv.Column
---@param row table<vagary.csv.Column, any>
local function flatten(value, column, row)
  if type(value) ~= "table" or next(value) == nil then
    row[column], column.is_used = cell_of(value), true
    column.is_text = column.is_text or type(value) == "string"
    return
  end
  for key, part in pairs(value) do
    local name = (column.name and column.name .. "." or "") .. tostring(key)
    column.parts[key] = column.parts[key] or { name = name, parts = {} }
    flatten(part, column.parts[key], row)
  end
end

--- Lists the columns in the order of their names, but with a record's text, such as a name, first.
---@param column vagary.csv.Column
---@param listed vagary.csv.Column[] which is added to
---@return vagary.csv.Column[] listed
local function in_order(column, listed)
  listed[#listed + 1] = column.is_used and column or nil
  for _, is_early in ipairs { true, false } do
    for _, key in ipairs(tables.keys(column.parts)) do
      if (column.parts[key].is_text and type(key) == "string" or false) == is_early then
        in_order(column.parts[key], listed)
      end
    end
  end
  return listed
end

--- A table with a row for each of some values. One that is no table has the column "value".
---@param values any[]
---@param name string what errors call them
---@return string[] names
---@return table<string, any>[] rows
function columns.flat(values, name)
  local whole, is_named = { parts = {} }, {}
  local rows = tables.map(values, function(value, i)
    local row = {}
    flatten(plain(value, ("%s[%d]"):format(name, i)), whole, row)
    return row
  end)
  local names = tables.map(in_order(whole, {}), function(column)
    local title = column.name or "value"
    if is_named[title] then
      errors.raise("%s: two fields would have the column %s", name, errors.describe(title))
    end
    is_named[title] = true
    for _, row in ipairs(rows) do
      row[title], row[column] = row[column], nil
    end
    return title
  end)
  return names, rows
end

--- The keys that each column leads through. A number is a place in an array if the first place has
--- a column too. A name such as "No." or "Avg. hit" is one key.
---@param names string[]
---@return any[][]
function columns.paths(names)
  local is_array = {}
  for _, name in ipairs(names) do
    for place in ("." .. name .. "."):gmatch("()%.1%f[.]") do
      is_array[name:sub(1, place - 1)] = true
    end
  end
  return tables.map(names, function(name)
    if ("." .. name .. "."):find("%.[.%s]") then
      return { name }
    end
    local path = {}
    for place, key in name:gmatch("()([^.]+)") do
      local is_place = is_array[name:sub(1, place - 1)] and key:find("^[1-9]%d*$")
      path[#path + 1] = is_place and math.tointeger(tonumber(key)) or key
    end
    return path
  end)
end

--- Puts a value into a row. If a shorter column is in the way, as "hp" is for "hp.max", it goes by
--- its whole name.
---@param row table
---@param path any[]
---@param value any
function columns.put(row, path, value)
  local holder = row
  for i = 1, #path - 1 do
    if holder[path[i]] == nil then
      holder[path[i]] = {}
    elseif type(holder[path[i]]) ~= "table" then
      row[table.concat(path, ".")] = value
      return
    end
    holder = holder[path[i]]
  end
  holder[path[#path]] = value
end

return columns
