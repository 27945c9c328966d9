-- Map sketches from text.
local core = require "vagary.core.sketch"
local errors = require "vagary.util.errors"
local text_faults = require "vagary.storage.text_faults"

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

-- Characters that come with text pasted from a web page, and what each is taken as.
local PASTED = { ["\u{A0}"] = " ", ["\u{200B}"] = "", ["\u{FEFF}"] = "" }

--- The column in a line as it was written, for one counted without its invisible characters.
---@param written string
---@param visible_column integer
---@return integer
local function written_column(written, visible_column)
  local column, visible = 0, 0
  for character in written:gmatch(utf8.charpattern) do
    column = column + 1
    if PASTED[character] ~= "" then
      visible = visible + 1
    end
    if visible == visible_column then
      return column
    end
  end
  return column + 1
end

--- The map in a decoded text. Blank lines round it and spaces round its rows are ignored.
---@param source string
---@param name string what to call it in a message
---@return vagary.sketch? map
---@return string? message
function reader.parse(source, name)
  local rows, number, gap = {}, 0, nil
  for written in source:gmatch("[^\n]*") do
    number = number + 1
    local line = written:gsub("[\194-\244][\128-\191]*", PASTED)
    local first = line:find("%S")
    if not first then
      gap = gap or #rows > 0 and number
    elseif gap then
      return nil, text_faults.at(name, gap, 1, "a blank line inside the map")
    elseif #rows == core.max_side then
      local problem = ("a map is at most %d tiles high"):format(core.max_side)
      return nil, text_faults.at(name, number, 1, problem)
    else
      local row = line:match("^.*%S", first)
      local problem, column = row_problem(row, #(rows[1] or row))
      if problem then
        return nil,
          text_faults.at(name, number, written_column(written, first - 1 + column), problem)
      end
      rows[#rows + 1] = row:upper()
    end
  end
  if #rows == 0 then
    return nil, text_faults.at(name, 1, 1, "expected rows of tiles, got none")
  end
  return core.from_text(table.concat(rows, "\n") .. "\n")
end

return reader
