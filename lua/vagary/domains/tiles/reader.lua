-- Maps of a legend's kinds, from text and from Tiled maps.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local folders = require "vagary.domains.tiles.folders"
local map = require "vagary.domains.tiles.map"
local rows = require "vagary.domains.tiles.rows"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"
local tiled_reader = require "vagary.output.tiled.reader"

local reader = {}

--- The lines without the spaces that all of them start with, and how many those were.
---@param lines string[]
---@return string[]
---@return integer
local function unindented(lines)
  local indent = math.maxinteger
  for _, line in ipairs(lines) do
    indent = math.min(indent, #line:match("^[ \t]*"))
  end
  return tables.map(lines, function(line)
    return line:sub(indent + 1)
  end), indent
end

--- The tiles in a decoded text.
---@param source string
---@param name string what to call the source in a message
---@param legend vagary.tiles.Legend
---@param blanks? string symbols that get the code 0, even if a kind has them
---@return string? tiles
---@return integer|string height or else the message
function reader.tiles(source, name, legend, blanks)
  local spaces = legend._codes[" "] and "tiles" or "blank"
  local limits = { noun = "map", area = map.max_area, spaces = spaces }
  local lines, first = rows.parse(source, name, limits)
  if not lines then
    return nil, first
  end
  local indent = 0
  if spaces == "blank" then
    lines, indent = unindented(lines)
  end
  local codes = tables.merge(legend._codes)
  for symbol in (blanks or ""):gmatch(utf8.charpattern) do
    codes[symbol] = 0
  end
  for y, line in ipairs(lines) do
    local x = indent
    for symbol in line:gmatch(utf8.charpattern) do
      x = x + 1
      if not codes[symbol] then
        local known = table.concat(legend.symbols, " ")
        local problem = ("expected one of %s, got %s"):format(known, errors.describe(symbol))
        return nil, text_faults.at(name, first + y - 1, x, problem)
      end
    end
  end
  return rows.tiles(lines, codes), #lines
end

--- The map in a decoded text, or the message of whatever failed to give one.
---@param legend vagary.tiles.Legend
---@param name string
---@param source? string
---@param message? string
---@return vagary.map?
---@return string? message
local function map_in(legend, name, source, message)
  if not source then
    return nil, message
  end
  local tiles, height = reader.tiles(source, name, legend)
  if not tiles then
    return nil, height --[[@as string]]
  end
  return map.new(tiles, height --[[@as integer]], legend)
end

--- The map in the bytes of a text.
---@param legend vagary.tiles.Legend
---@param bytes string
---@return vagary.map?
---@return string? message
function reader.parse(legend, bytes)
  check.value(bytes, "parse: text", "string")
  return map_in(legend, text_faults.unnamed, text.decode(bytes, text_faults.unnamed))
end

--- The map in a file.
---@param settings vagary.tiles.Settings
---@param path string
---@param options vagary.tiled.ReadOptions checked
---@return vagary.map?
---@return string? message
function reader.read(settings, path, options)
  local legend = settings.legend
  local reading = { kinds = legend.kinds, blank = legend.kinds[legend.ground] }
  reading.usual = settings.numbers
  return map_in(legend, path, tiled_reader.text(path, options, reading))
end

local ENDINGS = tables.merge(folders.text_endings, { tmx = true, tmj = true })

--- The maps' files in a folder, or else the path itself.
---@param path string
---@return string[]
local function files_at(path)
  local names = files.kind(path) == "directory" and files.list(path)
  if not names then
    return { path }
  end
  names = tables.filter(names, function(name)
    return folders.is_map(name, ENDINGS)
  end)
  folders.sort(names)
  return tables.map(names, function(name)
    return path .. "/" .. name
  end)
end

--- The maps of an option: a map, a text of several lines, a file, a folder, or an array of those.
---@param settings vagary.tiles.Settings
---@param given any
---@param name string the option's
---@return vagary.map[]
function reader.maps(settings, given, name)
  local is_array = type(given) == "table" and not getmetatable(given)
  local maps = {}
  for i, source in ipairs(is_array and given or { given }) do
    local where = is_array and ("%s[%d]"):format(name, i) or name
    check.value(source, where, "string|vagary.map|vagary.level")
    local is_path = type(source) == "string" and not source:find("\n")
    for _, one in ipairs(is_path and files_at(source) or { source }) do
      local found, message
      if is_path then
        found, message = reader.read(settings, one, {})
      else
        found, message = reader.parse(settings.legend, tostring(one))
      end
      if is_path and not found and reader.parse(settings.legend, one) then
        message = message .. "; a map's rows go in one text, with a line for each"
      end
      maps[#maps + 1] = found or errors.raise("%s: %s", where, message)
    end
  end
  if #maps == 0 then
    errors.raise("%s: expected at least one map, got none", name)
  end
  return maps
end

return reader
