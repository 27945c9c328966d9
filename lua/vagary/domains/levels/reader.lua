-- Levels from text, one character a tile, and from Tiled maps.
local check = require "vagary.util.check"
local drawing = require "vagary.domains.levels.drawing"
local files = require "vagary.storage.files"
local finding = require "vagary.domains.levels.finding"
local fitting = require "vagary.domains.levels.fitting"
local legend = require "vagary.domains.levels.legend"
local level = require "vagary.domains.levels.level"
local progress = require "vagary.util.progress"
local rows = require "vagary.domains.tiles.rows"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"
local tiled_reader = require "vagary.output.tiled.reader"

local reader = {}

--- How to read levels.
---@class vagary.levels.ReadOptions: vagary.tiled.ReadOptions
---@field legend? string|table a file, a legend, or a table from symbols to their tags
---@field wrap? boolean whether the edges are joined; `levels.corpus` works it out unless given
---@field scroll? "right"|"up" unless given, "up" for a level over 16 rows and taller than wide

--- The rules for those options.
reader.rules = tables.merge(
  tiled_reader.rules,
  { legend = legend.rule, scroll = level.scroll_rule, wrap = { "boolean" } }
)

-- A level no taller than this fits a screen, so it does not scroll up.
local SCREEN_ROWS = 16

--- The symbols in some texts, sorted.
---@param texts string[]
---@return string[]
local function symbols_in(texts)
  local found = {}
  for _, each in ipairs(texts) do
    for symbol in each:gmatch(utf8.charpattern) do
      found[symbol] = true
    end
  end
  return tables.keys(found)
end

--- The legend that the options give, or else the one that lies with some files of levels.
---@param paths string[] in one folder
---@param options vagary.levels.ReadOptions
---@param is_corpus boolean
---@param notes string[]
---@return vagary.legend?
---@return string? message
function reader.legend(paths, options, is_corpus, notes)
  if options.legend or #paths == 0 then
    return legend.from(options.legend)
  end
  local texts = tables.map(paths, function(path)
    local source = files.kind(path) == "file" and text.read(path) or ""
    return tiled_reader.is_tiled(path, source) and "" or (source:gsub("%s", ""))
  end)
  return finding.legend(finding.folder_of(paths[1]), symbols_in(texts), is_corpus, notes)
end

--- The level in decoded text.
---@param source string
---@param name string what to call the source in a message
---@param known vagary.legend
---@param scroll? string
---@return vagary.level?
---@return string? message
function reader.level(source, name, known, scroll)
  local spaces = known.tags[" "] and "tiles" or "either"
  local limits = { noun = "level", area = level.max_area, spaces = spaces }
  local lines, message = rows.parse(source, name, limits)
  if not lines then
    return nil, message --[[@as string]]
  end
  local unknown = tables.filter(symbols_in(lines), function(symbol)
    return not known:_explains(symbol)
  end)
  local whole = known:_with(tables.filter(unknown, function(symbol)
    return not known.tags[symbol]
  end))
  if not whole then
    return nil, ("%s: more than %d different symbols"):format(name, legend.max_symbols)
  end
  local is_tall = #lines > math.max(utf8.len(lines[1]), SCREEN_ROWS)
  scroll = scroll or is_tall and not known._from_above and "up" or "right"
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

--- A level that was read alone, with what it tells of its game in its legend.
---@param options vagary.levels.ReadOptions
---@param found vagary.level?
---@param message string?
---@return vagary.level?
---@return string? message
local function fitted(options, found, message)
  if not found then
    return nil, message
  end
  found.legend = fitting.legend(found.legend, { found }):_but { wrap = options.wrap }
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
  local passed_over = {}
  local known, message = reader.legend({ path }, options, false, passed_over)
  if not known then
    return nil, message
  elseif passed_over[1] then
    progress.warn(passed_over[1])
  end
  return fitted(options, reader.file(path, known, options))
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
  return fitted(options, reader.level(source, text_faults.unnamed, known, options.scroll))
end

return reader
