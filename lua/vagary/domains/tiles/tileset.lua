-- A user's own tiles, in place of the default ones.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local image = require "vagary.output.image"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local terrains = require "vagary.domains.tiles.terrains"

local tileset = {}

--- The pictures of the kinds: a sheet, or a tileset of Tiled's.
---@class vagary.tiles.Tileset
---@field file? string a TSX or TSJ file, in place of `image`. Saved maps refer to it
---@field terrains? table<string, string> with `file`: for each kind, a colour of one of its terrain
--- sets (Wang sets), whose tiles are chosen to fit their neighbours
---@field set? string the name of that set: the first that has those colours
---@field tiles? table<string, integer|vagary.image|table> for each kind: a tile's number in the
--- sheet, from 1 in reading order; an image; or an array of those, which take turns across the map
---@field image? string|vagary.image the sheet, or its PNG file
---@field size? integer|integer[] a tile's side in the sheet, or `{ width, height }`: 16
---@field margin? integer pixels round the sheet's edge: 0
---@field spacing? integer pixels between its tiles: 0

local WHERE = "tiles: tileset"
local SIDE, GAP =
  { "integer", min = 1, max = 4096 }, { "integer", min = 0, max = 4096, default = 0 }
local TILE = { "integer|vagary.image", min = 1 }
local RULES = {
  tiles = { "table", named = { TILE[1] .. "|table", min = 1, each = TILE }, required = true },
  image = { "string|vagary.image" },
  size = tables.merge(SIDE, { "integer|table", default = 16, fields = { SIDE, SIDE } }),
  margin = GAP,
  spacing = GAP,
}

local FILE_RULES = {
  file = { "string" },
  terrains = { "table", named = { "string" }, default = {} },
  set = { "string" },
  tiles = { "table", named = { "integer|table" }, default = {} },
}

--- The picture of a numbered tile.
---@param options vagary.tiles.Tileset with its sheet read
---@param number integer
---@param name string
---@return vagary.image
local function cut(options, number, name)
  local sheet, size = options.image, options.size
  if not sheet then
    errors.raise("%s: a number needs the sheet, as `image`", name)
  end
  local width, height = table.unpack(type(size) == "table" and size or { size, size })
  local step_x, step_y = width + options.spacing, height + options.spacing
  local columns = math.max(sheet.width - options.margin + options.spacing, 0) // step_x
  local rows = math.max(sheet.height - options.margin + options.spacing, 0) // step_y
  if number > columns * rows then
    local problem = "%s: there is no tile %d, since the sheet has %d of %d x %d pixels"
    errors.raise(problem, name, number, columns * rows, width, height)
  end
  local x, y = (number - 1) % columns * step_x, (number - 1) // columns * step_y
  return sheet:crop(options.margin + x + 1, options.margin + y + 1, width, height)
end

--- Warns if the tiles do not fit the sheet, since a wrong size or spacing cuts through them.
---@param options vagary.tiles.Tileset with its sheet read
local function check_fit(options)
  local sheet, margin, spacing = options.image, options.margin, options.spacing
  local size = type(options.size) == "table" and options.size or { options.size, options.size }
  for axis, length in ipairs { sheet.width, sheet.height } do
    local left_over = (length - margin + spacing) % (size[axis] + spacing)
    if left_over > margin + spacing then
      local doubt =
        "%s: tiles of %d x %d do not fill the sheet of %d x %d; check size, margin and spacing"
      return progress.warn(doubt:format(WHERE, size[1], size[2], sheet.width, sheet.height))
    end
  end
end

--- The pictures of each kind, all of one size.
---@param given vagary.tiles.Tileset
---@param names string[] the kinds
---@return table<string, vagary.image[]> pictures
---@return table<string, integer[]> numbers the tiles that were given by their numbers
local function pictures_of(given, names)
  local options, pictures, numbers, first = check.options(given, WHERE, RULES), {}, {}, nil
  if type(options.image) == "string" then
    local sheet, message = image.read(options.image)
    options.image = sheet or errors.raise("%s: %s", WHERE, message)
  end
  if options.image then
    check_fit(options)
  end
  for _, kind in ipairs(tables.keys(options.tiles)) do
    check.value(kind, WHERE .. ": tiles", { "string", choices = names })
    local name, listed = ("%s: tiles.%s"):format(WHERE, kind), options.tiles[kind]
    listed = type(listed) == "table" and listed or { listed }
    numbers[kind] = tables.filter(listed, math.type)
    pictures[kind] = tables.map(listed, function(tile)
      local picture = math.type(tile) and cut(options, math.tointeger(tile), name) or tile:copy()
      first = first or picture
      if picture.width ~= first.width or picture.height ~= first.height then
        errors.raise("%s: expected %s like the others, got %s", name, first, picture)
      end
      return picture
    end)
  end
  return pictures, numbers
end

--- The art of a legend.
---@param given vagary.tiles.Tileset
---@param names string[] the kinds
---@param ground string
---@param wall string
---@return table fields the legend's `pictures` or `terrains`
---@return table<string, integer[]> numbers the tiles of each kind that have numbers
function tileset.art(given, names, ground, wall)
  if given.file == nil and given.terrains ~= nil then
    errors.raise("%s: terrains: they are in a tileset of Tiled's, so give that as `file`", WHERE)
  elseif given.file == nil then
    local pictures, numbers = pictures_of(given, names)
    return { pictures = pictures }, numbers
  end
  local options = check.options(given, WHERE, FILE_RULES)
  for _, option in ipairs { "terrains", "tiles" } do
    for _, kind in ipairs(tables.keys(options[option])) do
      check.value(kind, WHERE .. ": " .. option, { "string", choices = names })
    end
  end
  if not (options.terrains[wall] or options.tiles[wall]) then
    errors.raise('%s: it has no terrain or tile for the kind "%s"', WHERE, wall)
  end
  local made = terrains.new(options, ground)
  return { terrains = made }, terrains.numbers(made)
end

return tileset
