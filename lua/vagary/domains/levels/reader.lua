-- Levels from text, one character a tile.
local check = require "vagary.util.check"
local legend = require "vagary.domains.levels.legend"
local level = require "vagary.domains.levels.level"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

local reader = {}

--- How to read levels.
---@class vagary.levels.ReadOptions
---@field legend? string|table a JSON file, a legend, or a table from symbols to their tags
---@field scroll? "right"|"up" unless given, "up" for a level over 16 rows and taller than wide

--- The rules for those options.
reader.rules = { legend = legend.rule, scroll = level.scroll_rule }

-- A level no taller than this fits a screen, so it does not scroll up.
local SCREEN_ROWS = 16

--- The lines from the first that is not blank to the last, and the number of the first.
---@param source string
---@param spaces_count boolean whether a space is a tile, so that a line of them is not blank
---@return string[] lines
---@return integer first
local function lines_of(source, spaces_count)
  local lines, first, last = {}, nil, 0
  for line in source:gmatch("[^\n]*") do
    lines[#lines + 1] = line
    if line:find(spaces_count and "." or "%S") then
      first, last = first or #lines, #lines
    end
  end
  return table.move(lines, first or 1, last, 1, {}), first or 1
end

--- The commonest length of the lines, and the first line of another length.
---@param lines string[]
---@return integer width
---@return integer? odd
local function measure(lines)
  local counts, width = {}, nil
  for _, line in ipairs(lines) do
    local length = utf8.len(line)
    counts[length] = (counts[length] or 0) + (length > 0 and 1 or 0)
    width = counts[length] > (counts[width] or 0) and length or width
  end
  for y, line in ipairs(lines) do
    if utf8.len(line) ~= width then
      return width, y
    end
  end
  return width
end

--- The lines without the spaces after them, unless only with those are they of one length.
---@param lines string[]
---@return string[]
local function trimmed(lines)
  local bare = tables.map(lines, function(line)
    return line:match("^.*%S") or ""
  end)
  local ragged = select(2, measure(bare)) and not select(2, measure(lines))
  return ragged and lines or bare
end

--- The symbols of the lines that the legend omits, sorted.
---@param lines string[]
---@param known vagary.legend
---@return string[]
local function unknown_symbols(lines, known)
  local unknown = {}
  for _, line in ipairs(lines) do
    for symbol in line:gmatch(utf8.charpattern) do
      unknown[symbol] = not known.tags[symbol] or nil
    end
  end
  return tables.keys(unknown)
end

--- The tiles of the lines, a column at a time.
---@param lines string[]
---@param known vagary.legend
---@return string
local function tiles_of(lines, known)
  local tiles, bytes = {}, {}
  for _, symbol in ipairs(known.symbols) do
    bytes[symbol] = known:_tile(symbol)
  end
  local rows = tables.map(lines, function(line)
    return (line:gsub(utf8.charpattern, bytes))
  end)
  for x = 1, #rows[1] do
    for y = 1, #rows do
      tiles[#tiles + 1] = rows[y]:sub(x, x)
    end
  end
  return table.concat(tiles)
end

--- The level in decoded text.
---@param source string
---@param name string what to call the source in a message
---@param known vagary.legend
---@param scroll? string
---@return vagary.level?
---@return string? message
function reader.level(source, name, known, scroll)
  local too_large = ("%s: larger than the limit of %d tiles"):format(name, level.max_area)
  if utf8.len(source) > 2 * level.max_area then
    return nil, too_large
  end
  local lines, first = lines_of(source, known.tags[" "] ~= nil)
  if #lines == 0 then
    return nil, text_faults.at(name, 1, 1, "no level here: the text is empty")
  end
  lines = known.tags[" "] and lines or trimmed(lines)
  local width, odd = measure(lines)
  if odd then
    local length = utf8.len(lines[odd])
    local problem = ("ragged row: %d tiles, where the other rows have %d"):format(length, width)
    return nil, text_faults.at(name, first + odd - 1, math.min(length, width) + 1, problem)
  elseif width * #lines > level.max_area then
    return nil, too_large
  end
  local unknown = unknown_symbols(lines, known)
  local whole = known:_with(unknown)
  if not whole then
    return nil, ("%s: more than %d different symbols"):format(name, legend.max_symbols)
  end
  scroll = scroll or #lines > math.max(width, SCREEN_ROWS) and "up" or "right"
  local found = level.new(tiles_of(lines, whole), #lines, { legend = whole, scroll = scroll })
  found.unknown = unknown
  return found
end

--- The level in a file, named after it.
---@param path string
---@param known vagary.legend
---@param scroll? string
---@return vagary.level?
---@return string? message
function reader.file(path, known, scroll)
  local source, message = text.read(path)
  if not source then
    return nil, message
  end
  local found, problem = reader.level(source, path, known, scroll)
  if not found then
    return nil, problem
  end
  found.name = path:match("[^/]*$"):gsub("%.%w+$", "")
  return found
end

--- The level in a file, given unchecked options.
---@param path string
---@param options? vagary.levels.ReadOptions
---@return vagary.level?
---@return string? message
function reader.read(path, options)
  check.value(path, "path", "string")
  options = check.options(options, "levels.read", reader.rules)
  local known, message = legend.from(options.legend)
  if not known then
    return nil, message
  end
  return reader.file(path, known, options.scroll)
end

--- The level in the bytes of a file, given unchecked options.
---@param bytes string
---@param options? vagary.levels.ReadOptions
---@return vagary.level?
---@return string? message
function reader.parse(bytes, options)
  options = check.options(options, "levels.parse", reader.rules)
  local source, problem = text.decode(check.value(bytes, "text", "string"), text_faults.unnamed)
  local known, message = legend.from(options.legend)
  if not source or not known then
    return nil, problem or message
  end
  return reader.level(source, text_faults.unnamed, known, options.scroll)
end

return reader
