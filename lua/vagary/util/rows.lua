-- Tables of results, as reports and CSV files take them.
local check = require "vagary.util.check"

local rows = {}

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
