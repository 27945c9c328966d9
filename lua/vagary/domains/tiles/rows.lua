-- Maps and levels from text, one character a tile.
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local text_faults = require "vagary.storage.text_faults"

local rows = {}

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

--- Whether spaces are the air of some lines: those are of one length, and have a space before a
--- tile, or else none that could be padding.
---@param lines string[]
---@return boolean
local function have_air(lines)
  local all = table.concat(lines, "\n") .. "\n"
  return not select(2, measure(lines)) and (all:find(" %S") ~= nil or not all:find("[ \t]\n"))
end

--- The lines from the first that is not blank to the last, and the number of the first.
---@param source string
---@param spaces "tiles"|"blank"|"either" what a space is; with "either", the text decides
---@return string[] lines
---@return integer first
local function lines_of(source, spaces)
  local all, first, last = {}, nil, 0
  for line in source:gmatch("[^\n]*") do
    all[#all + 1] = line
    if line:find(spaces == "tiles" and "." or "%S") then
      first, last = first or #all, #all
    end
  end
  if not first then
    return {}, 1
  end
  local lines = table.move(all, first, last, 1, {})
  if spaces == "either" and have_air(lines) then
    local air, has_spaces = (" "):rep(utf8.len(lines[1]) or 0), table.concat(lines):find(" ") ~= nil
    while all[first - 1] == air do
      first, has_spaces = first - 1, true
    end
    while has_spaces and all[last + 1] == air do
      last = last + 1
    end
    if #lines < last - first + 1 then
      return table.move(all, first, last, 1, {}), first
    end
  end
  return spaces == "tiles" and lines or trimmed(lines), first
end

--- The rows of tiles in a decoded text, which are all of one length.
---@param source string
---@param name string what to call the source in a message
---@param limits { noun: string, area: integer, spaces: "tiles"|"blank"|"either" }
---@return string[]? lines
---@return integer|string first the number of the first line, or else the message
function rows.parse(source, name, limits)
  local too_large = ("%s: larger than the limit of %d tiles"):format(name, limits.area)
  if utf8.len(source) > 2 * limits.area then
    return nil, too_large
  end
  local lines, first = lines_of(source, limits.spaces)
  if #lines == 0 then
    return nil, text_faults.at(name, 1, 1, ("no %s here: the text is empty"):format(limits.noun))
  end
  local width, odd = measure(lines)
  if odd then
    local length = utf8.len(lines[odd])
    local problem = ("ragged row: %d tiles, where the other rows have %d"):format(length, width)
    return nil, text_faults.at(name, first + odd - 1, math.min(length, width) + 1, problem)
  elseif width * #lines > limits.area then
    return nil, too_large
  end
  return lines, first
end

--- The tiles of some rows, a column at a time. A symbol that has no code gets 0.
---@param lines string[]
---@param codes table<string, integer> by symbol
---@return string
function rows.tiles(lines, codes)
  local coded = tables.map(lines, function(line)
    return (
      line:gsub(utf8.charpattern, function(symbol)
        return selecting.bytes[codes[symbol]] or "\0"
      end)
    )
  end)
  local tiles = {}
  for x = 1, #coded[1] do
    for y = 1, #coded do
      tiles[#tiles + 1] = coded[y]:sub(x, x)
    end
  end
  return table.concat(tiles)
end

return rows
