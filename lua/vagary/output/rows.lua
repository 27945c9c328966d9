-- Tables of results, as reports and CSV files take them.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local rows = {}

--- Raises an error if no row has a column, and the first has a key that is a letter from it.
---@param columns (string|number)[]
---@param given table[]
---@param where string
local function check_spelling(columns, given, where)
  local unused = tables.filter(tables.keys(given[1] or {}), function(key)
    return type(key) == "string"
      and #key > 3
      and check.problem(key, { "string", choices = columns })
  end)
  for _, column in ipairs(columns) do
    local meant = check.misspelt(column, unused)
    if meant and next(tables.pluck(given, column)) == nil then
      errors.raise('%s: no row has the column "%s" (did you mean "%s"?)', where, column, meant)
    end
  end
end

--- Each row as an array of `#columns` cells, with "" for a missing one. A row is keyed by column
--- name, or is an array.
---@param columns (string|number)[]
---@param given table[]
---@param where string the function, for errors
---@param kinds string the types that a cell may have, joined by "|"
---@return any[][]
function rows.cells(columns, given, where, kinds)
  check.value(columns, where .. ": columns", { "table", each = { "string|number" } })
  check.value(given, where .. ": rows", { "table", each = { "table" } })
  check_spelling(columns, given, where)
  local all = {}
  for i, row in ipairs(given) do
    all[i] = {}
    for j, column in ipairs(columns) do
      local cell = row[j]
      if type(column) == "string" and row[column] ~= nil then
        cell = row[column]
      end
      if cell ~= nil and type(cell) ~= "number" and type(cell) ~= "string" then
        check.value(cell, ("%s: row %d, column %s"):format(where, i, column), kinds)
      end
      all[i][j] = cell == nil and "" or cell
    end
  end
  return all
end

return rows
