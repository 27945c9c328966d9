-- Map sketches from text.
local core = require "vagary.core.sketch"
local errors = require "vagary.util.errors"

local reader = {}

--- What is wrong with a row, and in which column, if anything is.
---@param row string
---@param width integer that of the first row
---@return string? problem
---@return integer? column
local function row_problem(row, width)
  local bad = row:find("[^.#BRbr]")
  if bad then
    local symbol = errors.describe(row:match(utf8.charpattern, bad))
    return "expected . (open), # (wall), B (base) or R (resource), got " .. symbol, bad
  elseif #row > core.max_side then
    return ("a map is at most %d tiles wide"):format(core.max_side), core.max_side + 1
  elseif #row ~= width then
    local problem = ("expected %d tiles like the first row, got %d"):format(width, #row)
    return problem, math.min(#row, width) + 1
  end
end

--- The map in a decoded text. Blank lines round it and spaces round its rows are ignored.
---@param source string
---@param name string what to call it in a message
---@return vagary.sketch? map
---@return string? message
function reader.parse(source, name)
  source = source:gsub("\u{A0}", " "):gsub("\u{200B}", ""):gsub("\u{FEFF}", "")
  local rows, number, gap = {}, 0, nil
  for line in source:gmatch("[^\n]*") do
    number = number + 1
    local first = line:find("%S")
    if not first then
      gap = gap or #rows > 0 and number
    elseif gap then
      return nil, ("%s:%d:1: a blank line inside the map"):format(name, gap)
    elseif #rows == core.max_side then
      return nil, ("%s:%d:1: a map is at most %d tiles high"):format(name, number, core.max_side)
    else
      local row = line:match("^.*%S", first)
      local problem, column = row_problem(row, #(rows[1] or row))
      if problem then
        return nil, ("%s:%d:%d: %s"):format(name, number, first - 1 + column, problem)
      end
      rows[#rows + 1] = row:upper()
    end
  end
  if #rows == 0 then
    return nil, name .. ":1:1: expected rows of tiles, got none"
  end
  return core.from_text(table.concat(rows, "\n") .. "\n")
end

return reader
