-- A library of ship parts: the class, and the built-in one.
local backdrop = require "vagary.domains.ships.backdrop"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.shipyard"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local side_files = require "vagary.storage.side_files"
local tables = require "vagary.util.tables"
require "vagary.domains.grid" -- gives shapes their Lua methods

local parts = {}

--- The kinds of part by their letters.
parts.kinds = { B = "body", C = "cockpit", N = "connector", T = "thruster", W = "weapon" }

local MAX_SIDE, MAX_PICTURE_SIDE = 256, 2048
local BUILT_IN = "built-in 1" -- what stands for the built-in library in a stored ship

--- The pictures that ships are built from.
---@class vagary.parts
---@field names string[] of the parts, sorted: "B00", "B01"...
---@field palettes string[] the names of the colour schemes; the first is the default
local Parts = classes.new("vagary.parts")

--- The usual spelling of a part's name, such as "T01" for "t1", then its kind and number.
---@param text any
---@return string? name nil if the text names no part
---@return string? kind
---@return integer? number
function parts.name_of(text)
  local letter, digits = tostring(text):upper():match("^([BCNTW])0*(%d%d?%d?)$")
  if letter then
    return ("%s%02d"):format(letter, tonumber(digits)), parts.kinds[letter], tonumber(digits)
  end
end

--- A part cut to the box round its solid pixels in the first palette.
---@param name string
---@param pictures vagary.image[]
---@param background? vagary.Color
---@return table? part
---@return string? problem
local function trim(name, pictures, background)
  local first = pictures[1]
  local x, y, width, height = select(2, core.shape(first, background)):bounds()
  if not x then
    return nil, name .. " is empty: every pixel is transparent or the background"
  elseif math.max(width, height) > MAX_SIDE then
    return nil, ("%s is %d x %d, past the limit of %d a side"):format(name, width, height, MAX_SIDE)
  end
  local _, kind, number = parts.name_of(name)
  local part = { kind = kind, number = number, pictures = {} }
  for i, picture in ipairs(pictures) do
    if picture.width ~= first.width or picture.height ~= first.height then
      return nil, name .. " differs in size from one palette to another"
    end
    local cleared, shape = core.shape(picture:crop(x, y, width, height), background)
    part.pictures[i], part.shape = cleared, part.shape or shape
  end
  return part
end

--- A library, or nil and what is wrong with it.
---@param pictures table<string, vagary.image[]> for each part's name, a picture in each palette
---@param palettes string[]
---@param background? vagary.Color
---@param source? string what to call a user's new pictures, whose background may need guessing
---@return vagary.parts?
---@return string? problem
function parts.new(pictures, palettes, background, source)
  local self = { names = tables.keys(pictures), palettes = palettes, _parts = {} }
  for _, name in ipairs(self.names) do
    for _, picture in ipairs(pictures[name]) do
      if math.max(picture.width, picture.height) > MAX_PICTURE_SIDE then
        return nil, ("%s: a picture has at most %d pixels a side"):format(name, MAX_PICTURE_SIDE)
      end
    end
  end
  if source then
    background = backdrop.choose(pictures, background, source)
  end
  local found = {}
  for _, name in ipairs(self.names) do
    local part, problem = trim(name, pictures[name], background)
    if not part then
      return nil, problem
    end
    self._parts[name], found[part.kind] = part, true
  end
  for _, letter in ipairs(tables.keys(parts.kinds)) do
    if not found[parts.kinds[letter]] then
      return nil, ("there is no %s, such as %s01"):format(parts.kinds[letter], letter)
    end
  end
  return setmetatable(self, Parts)
end

--- A library from pictures that a script supplies. Raises an error if they will not do.
---@param given table<string, vagary.image|vagary.image[]>
---@param palettes string[]
---@param background? vagary.Color
---@param source? string as for `parts.new`
---@return vagary.parts
function parts.of_pictures(given, palettes, background, source)
  local pictures = {}
  for _, key in ipairs(tables.keys(given)) do
    local name, item = parts.name_of(key), given[key]
    if not name or pictures[name] then
      errors.expected("parts", "names such as T01, each used once", key)
    end
    item = type(item) == "table" and item or { item }
    pictures[name] = tables.map(palettes, function(_, i)
      return check.value(item[i], "parts: " .. name, "vagary.image")
    end)
  end
  local library, problem = parts.new(pictures, palettes, background, source)
  return library or errors.raise("parts: %s", problem)
end

local built_in ---@type vagary.parts?

--- Vagary's own parts, painted on first use.
---@return vagary.parts
function parts.built_in()
  if not built_in then
    local painter, palettes =
      require "vagary.domains.ships.art.painter", require "vagary.domains.ships.art.palettes"
    local pictures = tables.merge(
      (require "vagary.domains.ships.art.hull_parts"),
      (require "vagary.domains.ships.art.outer_parts")
    )
    for name, description in pairs(pictures) do
      pictures[name] = painter.paint(description, parts.kinds[name:sub(1, 1)], palettes)
    end
    built_in = assert(parts.new(pictures, tables.pluck(palettes, "name")))
  end
  return built_in
end

--- The place of a palette that is given by name or by number. Numbers go round the list.
---@param palette? string|integer
---@return integer
function Parts:_palette(palette)
  palette =
    check.value(palette, "palette", { "string|integer", default = 1, choices = self.palettes })
  for i, name in ipairs(self.palettes) do
    palette = name == palette and i or palette
  end
  return (palette - 1) % #self.palettes + 1
end

--- The picture of one part.
---@param name string such as "T01"
---@param palette? string|integer the first unless given
---@return vagary.image
function Parts:get(name, palette)
  local part = self._parts[parts.name_of(name) or false]
  if not part then
    errors.expected("name", "a part of this library, such as " .. self.names[1], name)
  end
  return part.pictures[self:_palette(palette)]:copy()
end

--- A sheet of all the parts with their names.
---@param options? { palette?: string|integer, scale?: integer }
---@return vagary.image
function Parts:draw(options)
  options = check.options(options, "parts:draw", { palette = { "any" }, scale = { "any" } })
  local pictures = tables.map(self.names, function(name)
    return self:get(name, options.palette)
  end)
  return require "vagary.output.gallery"(pictures, { labels = self.names, scale = options.scale })
end

--- Writes each part as FOLDER/PALETTE/NAME.png, to be edited and read back.
---@param folder string
---@return vagary.parts self
function Parts:save(folder)
  check.value(folder, "folder", "string")
  local wanted = {}
  for i, palette in ipairs(self.palettes) do
    for _, name in ipairs(self.names) do
      local path = ("%s/%s/%s.png"):format(folder, palette:gsub("^%.", "_"):gsub("/", "_"), name)
      local png = self._parts[name].pictures[i]:png()
      if side_files.state(path, png) ~= "same" then
        side_files.check(path)
        wanted[#wanted + 1] = { path = path, png = png }
      end
    end
  end
  for _, file in ipairs(wanted) do
    files.write(file.path, side_files.signed(file.png))
  end
  return self
end

---@return string
function Parts:__tostring()
  return ("%d ship parts in %s"):format(#self.names, table.concat(self.palettes, ", "))
end

---@return string|table
function Parts:__pack()
  if self == built_in then
    return BUILT_IN
  end
  local pictures = {}
  for name, part in pairs(self._parts) do
    pictures[name] = part.pictures
  end
  return { pictures = pictures, palettes = self.palettes }
end

local STORED = {
  pictures = { "table", required = true },
  palettes = { "table", required = true, each = { "string" } },
}

---@param value any
---@return vagary.parts
function Parts.__unpack(value)
  if value == BUILT_IN then
    return parts.built_in()
  end
  value = check.options(value, "stored parts", STORED)
  check.value(value.palettes[1], "stored parts: palettes[1]", "string")
  return parts.of_pictures(value.pictures, value.palettes)
end

return parts
