-- Levels from text, one character a tile, and from Tiled maps.
local check = require "vagary.util.check"
local drawing = require "vagary.domains.levels.drawing"
local legend = require "vagary.domains.levels.legend"
local level = require "vagary.domains.levels.level"
local rows = require "vagary.domains.tiles.rows"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"
local tiled_reader = require "vagary.output.tiled.reader"

local reader = {}

--- How to read levels.
---@class vagary.levels.ReadOptions: vagary.tiled.ReadOptions
---@field legend? string|table a JSON file, a legend, or a table from symbols to their tags
---@field scroll? "right"|"up" unless given, "up" for a level over 16 rows and taller than wide

--- The rules for those options.
reader.rules =
  tables.merge(tiled_reader.rules, { legend = legend.rule, scroll = level.scroll_rule })

-- A level no taller than this fits a screen, so it does not scroll up.
local SCREEN_ROWS = 16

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

--- The level in decoded text.
---@param source string
---@param name string what to call the source in a message
---@param known vagary.legend
---@param scroll? string
---@return vagary.level?
---@return string? message
function reader.level(source, name, known, scroll)
  local limits = { noun = "level", area = level.max_area, spaces_count = known.tags[" "] ~= nil }
  local lines, message = rows.parse(source, name, limits)
  if not lines then
    return nil, message --[[@as string]]
  end
  local unknown = unknown_symbols(lines, known)
  local whole = known:_with(unknown)
  if not whole then
    return nil, ("%s: more than %d different symbols"):format(name, legend.max_symbols)
  end
  scroll = scroll or #lines > math.max(utf8.len(lines[1]), SCREEN_ROWS) and "up" or "right"
  local tiles = rows.tiles(lines, whole._codes)
  local found = level.new(tiles, #lines, { legend = whole, scroll = scroll })
  found.unknown = unknown
  return found
end

--- The level in a file, named after it.
---@param path string
---@param known vagary.legend
---@param options { scroll?: string, layers?: string[], tiles?: table }
---@return vagary.level?
---@return string? message
function reader.file(path, known, options)
  local source, message = tiled_reader.text(path, options, drawing.reading(known))
  if not source then
    return nil, message
  end
  local found, problem = reader.level(source, path, known, options.scroll)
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
  return reader.file(path, known, options)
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
