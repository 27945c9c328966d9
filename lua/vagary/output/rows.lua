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

--- An individual as a row: its own fields, such as `objective`, and then those of its artifact.
---@param one vagary.individual
---@param columns (string|number)[]
---@return table
local function row_of(one, columns)
  local artifact, row = one.artifact, {}
  local has_fields = type(artifact) == "table" or type(artifact) == "userdata"
  for _, column in ipairs(columns) do
    row[column] = one[column]
    if row[column] == nil and has_fields then
      row[column] = artifact[column]
    end
  end
  return row
end

--- Each row as an array of `#columns` cells, with "" for a missing one. A row is keyed by column
--- name, or is an array or an individual.
---@param columns (string|number)[]
---@param given table[]
---@param where string the function, for errors
---@param kinds string the types that a cell may have, joined by "|"
---@return any[][]
function rows.cells(columns, given, where, kinds)
  check.value(columns, where .. ": columns", { "table", each = { "string|number" } })
  check.value(given, where .. ": rows", { "table", each = { "table" } })
  check_spelling(columns, given, where)
  local all, has_fields, has_cells = {}, false, false
  for i, row in ipairs(given) do
    all[i], has_fields = {}, has_fields or next(row) ~= nil
    local is_individual = getmetatable(row) and not check.problem(row, { "vagary.individual" })
    row = is_individual and row_of(row, columns) or row
    for j, column in ipairs(columns) do
      local cell = row[is_individual and column or j]
      if type(column) == "string" and row[column] ~= nil then
        cell = row[column]
      end
      if cell ~= nil and type(cell) ~= "number" and type(cell) ~= "string" then
        check.value(cell, ("%s: row %d, column %s"):format(where, i, column), kinds)
      end
      all[i][j], has_cells = cell == nil and "" or cell, has_cells or cell ~= nil
    end
  end
  if has_fields and columns[1] and not has_cells then
    errors.raise("%s: no row has any of the columns %s", where, table.concat(columns, ", "))
  end
  return all
end

return rows
