local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.grid"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local plain = require "vagary.storage.plain"
local text_faults = require "vagary.storage.text_faults"
local texts = require "vagary.storage.text"
require "vagary.output.image" -- gives pictures their Lua methods

--- Grids of bits: silhouettes, masks and maps, with their segments, bounds and outlines.
local grid = {}

--- A grid with every cell clear. `vagary.grid(width, height)` is the same.
---@param width integer
---@param height integer
---@return vagary.grid
function grid.new(width, height)
  return core.new(width, height)
end

--- The grid that `tostring` prints: a line for each row, "#" for a set cell and "." for a clear.
--- Blank lines, and spaces round a row, are passed over.
---@param text string
---@return vagary.grid? grid
---@return string? message the line, the column and what is wrong
function grid.parse(text)
  local source, message = texts.decode(check.value(text, "text", "string"), text_faults.unnamed)
  if not source then
    return nil, message
  end
  local function refuse(position, problem)
    return nil, text_faults.at_byte(text_faults.unnamed, source, position, problem)
  end
  local rows = {}
  for start, row in source:gmatch("()(%S+)") do
    rows[#rows + 1] = row
    local bad, width = row:find("[^#.]"), #rows[1]
    if bad then
      local symbol = errors.describe(row:match(utf8.charpattern, bad))
      return refuse(start + bad - 1, 'expected "#" or ".", got ' .. symbol)
    elseif #row ~= width then
      local problem = ("expected %d cells like the first row, got %d"):format(width, #row)
      return refuse(start + math.min(#row, width), problem)
    end
  end
  if #rows == 0 then
    return refuse(1, "expected at least one row")
  end
  local parsed = core.new(#rows[1], #rows)
  for y, row in ipairs(rows) do
    for x in row:gmatch("()#") do
      parsed:set(x, y)
    end
  end
  return parsed
end

---@class vagary.grid
local Grid = core.methods

---@class vagary.GridDrawOptions
---@field scale? integer pixels along the side of a cell; 1 by default
---@field color? vagary.Color of set cells; a mid blue by default
---@field background? vagary.Color of clear cells; transparent by default

-- Hulls are drawn as grids, and so share these rules.
grid._draw_rules = {
  scale = { "integer", default = 1, min = 1 },
  color = { "string|table", default = "#5b84b8" },
  background = { "string|table", default = "#00000000" },
}

--- A picture of the grid.
---@param options? vagary.GridDrawOptions
---@return vagary.image
function Grid:draw(options)
  options = check.options(options, "grid:draw", grid._draw_rules)
  local picture = core.paint(self, options.color, options.background)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

plain.define("vagary.grid", plain.lines)

local FORMATS = { name = "grid:save", formats.text, formats.picture(grid._draw_rules) }

--- Writes `grid:draw(options)` for ".png", and otherwise the text that `grid.parse` reads. An
--- ending that names another format is an error.
---@param path string
---@param options? vagary.GridDrawOptions for a picture
---@return vagary.grid self
function Grid:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.grid"), path, options)
end

return classes.callable(grid)
