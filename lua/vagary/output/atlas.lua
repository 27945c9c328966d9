local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local formats = require "vagary.output.formats"
local frame_names = require "vagary.output.frame_names"
local image = require "vagary.output.image"
local json = require "vagary.storage.json"
local markup = require "vagary.output.markup"
local pictures = require "vagary.output.pictures"
local side_files = require "vagary.storage.side_files"
local tables = require "vagary.util.tables"
local version = require "vagary.version"

--- Sprite sheets, with an index in the "JSON hash" form of TexturePacker.
local atlas = {}

--- Where a sprite is. Unlike elsewhere, these coordinates start at 0, as game engines have them.
---@class vagary.atlas.Frame
---@field name string
---@field x integer on the sheet
---@field y integer
---@field width integer
---@field height integer
---@field left integer the transparent columns trimmed from its left
---@field top integer the transparent rows trimmed from its top
---@field source_width integer before trimming
---@field source_height integer

--- A packed sprite sheet.
---@class vagary.atlas
---@field image vagary.image
---@field frames vagary.atlas.Frame[] in the order given
---@field package _is_numbered? boolean whether the frames have the default names
local Atlas = classes.new("vagary.atlas")

---@class vagary.atlas.Options
---@field names? string[] the frames' keys: "sprite-1.png" and so on, padded with zeros to sort
---@field prefix? string goes before every name, such as "painted/", to keep two sheets apart
---@field padding? integer transparent pixels between sprites and round the edge: 2
---@field trim? boolean leave out each sprite's transparent margins
---@field draw? fun(artifact: any): vagary.image draws an artifact, in place of its own `draw`

local RULES = {
  names = { "table", each = { "string" } },
  prefix = { "string" },
  padding = { "integer", default = 2, min = 0, max = 1024 },
  trim = { "boolean" },
  draw = { "function" },
}

---@param picture vagary.image
---@return vagary.image trimmed one pixel, if all are transparent
---@return integer left
---@return integer top
local function trim(picture)
  local get, left, right, top, bottom = picture.get, picture.width, 1, nil, nil
  for y = 1, picture.height do
    for x = 1, picture.width do
      local _, _, _, alpha = get(picture, x, y)
      if alpha > 0 then
        left, right, top, bottom = x < left and x or left, x > right and x or right, top or y, y
      end
    end
  end
  if not top then
    return picture:crop(1, 1, 1, 1), 0, 0
  end
  return picture:crop(left, top, right - left + 1, bottom - top + 1), left - 1, top - 1
end

--- Places the frames on shelves, tallest first, in a sheet that is about square.
---@param frames vagary.atlas.Frame[]
---@param padding integer
---@return integer width
---@return integer height
local function pack(frames, padding)
  local area, order = 0, {}
  for i, frame in ipairs(frames) do
    area, order[i] = area + (frame.width + padding) * (frame.height + padding), i
  end
  table.sort(order, function(a, b)
    return frames[a].height > frames[b].height or frames[a].height == frames[b].height and a < b
  end)
  local x, y, width, height = padding, padding, 1, 1
  for _, i in ipairs(order) do
    local frame = frames[i]
    if x > padding and x - padding + frame.width / 2 > math.sqrt(area) then
      x, y = padding, height
    end
    frame.x, frame.y, x = x, y, x + frame.width + padding
    width, height = math.max(width, x), math.max(height, y + frame.height + padding)
  end
  return width, height
end

---@param given? string[]
---@param count integer
---@return string[]
local function names_of(given, count)
  if given and #given ~= count then
    errors.raise("atlas: names: expected %d, one for each sprite, got %d", count, #given)
  end
  local names, seen, numbered = {}, {}, "sprite-%0" .. #tostring(count) .. "d.png"
  for i = 1, count do
    names[i] = given and markup.text(given[i]) or numbered:format(i)
    if seen[names[i]] then
      errors.raise("atlas: names: %s is used twice", errors.describe(names[i]))
    end
    seen[names[i]] = true
  end
  return names
end

--- Packs sprites of any sizes into one picture. `vagary.atlas(items, options)` is the same.
---@param items any[] images, individuals, or artifacts that have a `draw` method
---@param options? vagary.atlas.Options
---@return vagary.atlas
function atlas.new(items, options)
  pictures.check_list(items, "atlas: items")
  options = check.options(options, "atlas", RULES)
  local sprites = {}
  local frames = tables.map(names_of(options.names, #items), function(name, i)
    local sprite = pictures.of(items[i], ("atlas: item %d"):format(i), options.draw)
    local frame = { name = markup.text(options.prefix or "") .. name, left = 0, top = 0 }
    frame.source_width, frame.source_height = sprite.width, sprite.height
    if options.trim then
      sprite, frame.left, frame.top = trim(sprite)
    end
    sprites[i], frame.width, frame.height = sprite, sprite.width, sprite.height
    return frame
  end)
  local sheet = image.new(pack(frames, options.padding))
  for i, frame in ipairs(frames) do
    sheet:paste(sprites[i], frame.x + 1, frame.y + 1)
  end
  local is_numbered = not options.names and not options.prefix
  return setmetatable({ image = sheet, frames = frames, _is_numbered = is_numbered }, Atlas)
end

---@param self vagary.atlas
---@param image_name string
---@param prefix string for each frame's name
---@return string
local function index_of(self, image_name, prefix)
  local frames = json.object {}
  for _, frame in ipairs(self.frames) do
    frames[prefix .. frame.name] = {
      frame = { x = frame.x, y = frame.y, w = frame.width, h = frame.height },
      rotated = false,
      trimmed = frame.width < frame.source_width or frame.height < frame.source_height,
      spriteSourceSize = { x = frame.left, y = frame.top, w = frame.width, h = frame.height },
      sourceSize = { w = frame.source_width, h = frame.source_height },
    }
  end
  local meta = { app = "Vagary", version = version, format = "RGBA8888", scale = "1" }
  meta.image, meta.size = markup.text(image_name), { w = self.image.width, h = self.image.height }
  return json.encode { frames = frames, meta = meta }
end

--- The index, as JSON.
---@param image_name? string the sheet's file, as seen from the index: "atlas.png"
---@return string
function Atlas:json(image_name)
  local rule = { "string", default = "atlas.png" }
  return index_of(self, check.value(image_name, "atlas:json: image_name", rule), "")
end

--- Whether a file is an index that we wrote, with nothing such as animations added to it.
---@param bytes string
---@return boolean
local function is_our_index(bytes)
  local index = bytes:find('"app":%s*"Vagary"') and json.decode(bytes, "index")
  return type(index) == "table" and #tables.keys(index) == 2
end

---@param self vagary.atlas
---@param path string that ends in ".png"
local function write_with_index(self, path)
  local index_path = path:gsub("%.%w+$", ".json")
  side_files.check(index_path, is_our_index)
  self.image:save(path)
  local prefix = frame_names.prefix(path, tables.pluck(self.frames, "name"), self._is_numbered)
  files.write(index_path, index_of(self, path:match("[^/]*$"), prefix))
end

local FORMATS =
  { name = "atlas:save", needs_ending = true, { ending = "png", write = write_with_index } }

--- Writes the sheet, and its index beside it with the ending ".json". Under `vagary run`, no two
--- sheets share default names: after the first, and inside `vagary.runs`, they start with the
--- sheet's path, as in "enemies/sprite-1.png". Names that you gave stay, with a warning if shared.
---@param path string of the PNG file
---@param options? table must be empty, since this format has none
---@return vagary.atlas self
function Atlas:save(path, options)
  return formats.save(FORMATS, self, path, options)
end

---@return string
function Atlas:__tostring()
  return ("atlas of %d sprites, %d x %d"):format(#self.frames, self.image.width, self.image.height)
end

return classes.callable(atlas)
