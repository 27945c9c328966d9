-- Users' sketches, as text or as PNG pictures.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local images = require "vagary.core.image"
local painting = require "vagary.domains.terrain.painting"
local sketch = require "vagary.domains.terrain.sketch"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

local reader = {}

local MAX_SIZE = 1 << 20
local SIDES = "3, 9, 27 or 81"

--- A line of tiles.
---@class vagary.terrain.Row
---@field line integer
---@field symbols string[]
---@field columns integer[] where each symbol stands, and then where the next would

--- The lines that are not blank. Spaces and tabs between symbols are skipped.
---@param source string
---@return vagary.terrain.Row[]
local function rows_of(source)
  local rows, line = {}, 0
  for characters in (source .. "\n"):gmatch("(.-)\n") do
    line = line + 1
    local row, column = { line = line, symbols = {}, columns = {} }, 0
    for character in characters:gmatch(utf8.charpattern) do
      column = column + 1
      if character ~= " " and character ~= "\t" and character ~= "\u{a0}" then
        table.insert(row.symbols, character)
        table.insert(row.columns, column)
      end
    end
    table.insert(row.columns, (row.columns[#row.columns] or 0) + 1)
    rows[#rows + 1] = #row.symbols > 0 and row or nil
    if #rows > 81 then
      break
    end
  end
  return rows
end

--- The side that the rows were meant to have: that of the first if it is a possible one, or else
--- their number, or else the possible side nearest to the first's.
---@param rows vagary.terrain.Row[]
---@return integer
local function intended_side(rows)
  local first = #rows[1].symbols
  if sketch.levels[first] or sketch.levels[#rows] then
    return sketch.levels[first] and first or #rows
  end
  return first < 6 and 3 or first < 18 and 9 or first < 54 and 27 or 81
end

--- The column and the account of the first fault in a row.
---@param row vagary.terrain.Row
---@param side integer
---@return integer? column
---@return string? fault
local function fault_in(row, side)
  local level = sketch.levels[side]
  local foreign = sketch.foreign(level)
  for i = 1, math.min(#row.symbols, side) do
    if row.symbols[i]:lower():find(foreign) then
      local fault = "expected a zone from 0 to %x or ? in a sketch of %d x %d, got %s"
      local got = errors.describe(row.symbols[i])
      return row.columns[i], fault:format((1 << level) - 1, side, side, got)
    end
  end
  if #row.symbols ~= side then
    local fault = "expected %d tiles in the row, got %d (a sketch has %s a side)"
    return row.columns[math.min(#row.symbols, side) + 1], fault:format(side, #row.symbols, SIDES)
  end
end

---@param source string
---@param name string
---@return vagary.terrain.Sketch?
---@return string? message
local function from_text(source, name)
  local function refuse(line, column, fault)
    return nil, text_faults.at(name, line, column, fault)
  end
  local rows, symbols = rows_of(source), {}
  if #rows == 0 then
    return refuse(1, 1, ("expected a square of %s tiles a side, got no tiles"):format(SIDES))
  end
  local side = intended_side(rows)
  for y = 1, math.min(#rows, side) do
    local column, fault = fault_in(rows[y], side)
    if column then
      return refuse(rows[y].line, column, fault)
    end
    symbols[y] = table.concat(rows[y].symbols):lower()
  end
  if #rows ~= side then
    local line = #rows > side and rows[side + 1].line or rows[#rows].line + 1
    local got = #rows > side and "more" or #rows
    return refuse(line, 1, ("expected %d rows to make a square, got %s"):format(side, got))
  end
  return sketch.of(table.concat(symbols))
end

---@param picture vagary.image
---@param name string
---@return vagary.terrain.Sketch?
---@return string? message
local function from_picture(picture, name)
  local side = picture.width
  if not sketch.levels[side] or picture.height ~= side then
    local fault = "%s: expected a square of %s pixels a side, one for each tile, got %d x %d"
    return nil, fault:format(name, SIDES, side, picture.height)
  end
  return painting.read(picture, name)
end

--- Whether a file starts as a JPEG, GIF, WebP or BMP picture does.
---@param bytes string
---@return boolean
local function is_other_picture(bytes)
  for _, start in ipairs { "^\255\216\255", "^GIF8", "^RIFF", "^BM" } do
    if bytes:find(start) then
      return true
    end
  end
  return false
end

--- The sketch in the bytes of a file.
---@param bytes string
---@param name string what to call them in a message
---@return vagary.terrain.Sketch?
---@return string? message
function reader.decode(bytes, name)
  if #bytes > MAX_SIZE then
    return nil, ("%s: larger than the limit of %d bytes"):format(name, MAX_SIZE)
  elseif bytes:find("^\137PNG") then
    local picture, problem = images.decode(bytes)
    if not picture then
      return nil, ("%s: %s"):format(name, problem)
    end
    return from_picture(picture, name)
  elseif is_other_picture(bytes) then
    return nil, name .. ": a picture, but not a PNG file; save it as one"
  end
  local source, message = text.decode(bytes, name)
  if not source then
    return nil, message
  end
  return from_text(source, name)
end

--- The sketch in a file.
---@param path string
---@return vagary.terrain.Sketch?
---@return string? message
function reader.read(path)
  local bytes, message = files.read_input(path, MAX_SIZE)
  if not bytes then
    return nil, message
  end
  return reader.decode(bytes, path)
end

return reader
