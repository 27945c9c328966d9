-- Reads a user's parts: a folder of PNG files, or a sheet with a manifest.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local image = require "vagary.output.image"
local json = require "vagary.storage.json"
local parts = require "vagary.domains.ships.parts"
local tables = require "vagary.util.tables"

local reader = {}

local MANIFEST, MAX_PALETTES = "parts.json", 64
local MAX_PIXELS = 1 << 26 -- in all the parts and palettes together

--- Stops the reading with a message.
---@param format string
---@param ... any
local function refuse(format, ...)
  error({ message = format:format(...) }, 0)
end

--- The value that a reader gave, or a stop with its message.
---@generic T
---@param value T?
---@param message? string
---@return T
local function need(value, message)
  return value == nil and refuse("%s", message) or value
end

---@param value any
---@param where string
---@param rule vagary.util.Rule
---@return any
local function field(value, where, rule)
  local problem = check.problem(value, rule)
  if problem then
    refuse("%s: %s", where, problem)
  end
  return math.type(value) and math.tointeger(value) or value
end

--- A function that adds up the areas of pictures, and stops the reading past the limit.
---@param path string
---@return fun(width: integer, height: integer)
local function budget(path)
  local pixels = 0
  return function(width, height)
    pixels = pixels + width * height
    if pixels > MAX_PIXELS then
      refuse("%s: the parts pass the limit of %d pixels in all", path, MAX_PIXELS)
    end
  end
end

--- The files of a folder that are named as parts, by their parts' names.
---@param folder string
---@return table<string, string>
local function part_files(folder)
  local paths = {}
  for _, file in ipairs(need(files.list(folder))) do
    local name = parts.name_of(file:match("^(.*)%.[pP][nN][gG]$"))
    if name and paths[name] then
      refuse("%s and %s/%s are both the part %s", paths[name], folder, file, name)
    elseif name then
      paths[name] = folder .. "/" .. file
    end
  end
  return paths
end

--- The files of each palette: those in the folder, or else those in each folder within it.
---@param folder string
---@return table<string, string>[] sets
---@return string[] palettes
local function palette_folders(folder)
  local own, sets, palettes = part_files(folder), {}, {}
  for _, name in ipairs(next(own) and {} or need(files.list(folder))) do
    local inner = folder .. "/" .. name
    local paths = files.kind(inner) == "directory" and part_files(inner) or {}
    if next(paths) then
      sets[#sets + 1], palettes[#palettes + 1] = paths, name
    end
  end
  if #sets == 0 and not next(own) then
    refuse("%s: there is no %s here, and no picture with a name like T01.png", folder, MANIFEST)
  end
  return #sets > 0 and sets or { own }, #sets > 0 and palettes or { "default" }
end

---@param folder string
---@return table<string, vagary.image[]> pictures
---@return string[] palettes
local function read_folder(folder)
  local sets, palettes = palette_folders(folder)
  local pictures, spend = {}, budget(folder)
  for _, name in ipairs(tables.keys(tables.merge(table.unpack(sets)))) do
    pictures[name] = tables.map(sets, function(paths, i)
      local path = paths[name] or refuse("%s/%s: there is no %s.png", folder, palettes[i], name)
      local picture = need(image.read(path))
      spend(picture.width, picture.height)
      return picture
    end)
  end
  return pictures, palettes
end

--- The palettes of a manifest as { name, x, y }, in the reading order of their offsets.
---@param given any
---@param where string
---@return table[]
local function offsets_of(given, where)
  local offsets, rule = {}, { "integer", min = -(1 << 20), max = 1 << 20 }
  for i, name in ipairs(tables.keys(field(given or {}, where, { "table" }))) do
    local at = ("%s.%s"):format(where, field(name, where .. ": a name", { "string" }))
    local pair = field(given[name], at, { "table" })
    local x, y = field(pair[1], at .. "[0]", rule), field(pair[2], at .. "[1]", rule)
    offsets[i] = { name = name, x = x, y = y, place = i }
  end
  if #offsets > MAX_PALETTES then
    refuse("%s: expected at most %d, got %d", where, MAX_PALETTES, #offsets)
  end
  table.sort(offsets, function(a, b)
    return a.y < b.y or a.y == b.y and (a.x < b.x or a.x == b.x and a.place < b.place)
  end)
  return #offsets > 0 and offsets or { { name = "default", x = 0, y = 0 } }
end

local LETTERS = {}
for letter, kind in pairs(parts.kinds) do
  LETTERS[kind] = letter
end
local KIND, NUMBER = { "string", choices = tables.keys(LETTERS) }, { "integer", min = 0, max = 999 }
local PLACE, SIDE =
  { "integer", min = -(1 << 20), max = 1 << 20 }, { "integer", min = 1, max = 2048 }

--- The entries of a manifest as { name, x, y, w, h }. Numbers count on within each kind.
---@param entries any
---@param path string
---@return table[]
local function rectangles_of(entries, path)
  local last, taken = {}, {}
  return tables.map(field(entries, path .. ": parts", { "table" }), function(entry, i)
    local where = ("%s: part %d"):format(path, i)
    local kind = field(field(entry, where, { "table" }).kind, where .. ": kind", KIND)
    last[kind] = field(entry.number or (last[kind] or -1) + 1, where .. ": number", NUMBER)
    local rectangle = { name = parts.name_of(LETTERS[kind] .. last[kind]) }
    if taken[rectangle.name] then
      refuse("%s: %s is already part %d", where, rectangle.name, taken[rectangle.name])
    end
    taken[rectangle.name] = i
    for _, key in ipairs { "x", "y", "w", "h" } do
      rectangle[key] = field(entry[key], where .. ": " .. key, key >= "x" and PLACE or SIDE)
    end
    return rectangle
  end)
end

---@param path string
---@return table<string, vagary.image[]> pictures
---@return string[] palettes
---@return vagary.Color? background
local function read_manifest(path)
  local manifest = field(need(json.read(path)), path, { "table" })
  local file = field(manifest.image, path .. ": image", { "string" }):gsub("\\", "/")
  if file == "" or file:find("\0", 1, true) then
    refuse("%s: image: expected the name of a file, got %s", path, errors.describe(file))
  elseif manifest.background ~= nil and not pcall(image.new, 1, 1, manifest.background) then
    refuse('%s: background: expected [r, g, b] or "#rrggbb"', path)
  end
  local sheet = need(image.read(file:find("^/") and file or path:gsub("[^/]*$", "") .. file))
  local offsets = offsets_of(manifest.palettes, path .. ": palettes")
  local pictures, spend = {}, budget(path)
  for i, box in ipairs(rectangles_of(manifest.parts, path)) do
    pictures[box.name] = tables.map(offsets, function(offset)
      local x, y = box.x + offset.x, box.y + offset.y
      if x < 0 or y < 0 or x + box.w > sheet.width or y + box.h > sheet.height then
        local what = ("part %d (%s) in the palette %s"):format(i, box.name, offset.name)
        local how = ("%d x %d at (%d, %d)"):format(box.w, box.h, x, y)
        refuse("%s: %s, %s, is off the %d x %d sheet", path, what, how, sheet.width, sheet.height)
      end
      spend(box.w, box.h)
      return sheet:crop(x + 1, y + 1, box.w, box.h)
    end)
  end
  return pictures, tables.pluck(offsets, "name"), manifest.background
end

--- The manifest that a path stands for, or nil for a folder of pictures.
---@param path string
---@return string?
local function manifest_of(path)
  local stem = path:match("^(.*)%.[pP][nN][gG]$")
  if files.kind(path) == "directory" then
    return files.kind(path .. "/" .. MANIFEST) and path .. "/" .. MANIFEST or nil
  elseif not stem or not files.kind(path) then
    return path
  end
  local shared = path:gsub("[^/]*$", "") .. MANIFEST
  return files.kind(stem .. ".json") and stem .. ".json"
    or files.kind(shared) and shared
    or refuse("%s: a sheet needs a manifest beside it, such as %s", path, MANIFEST)
end

--- The library at a path, or nil and a message that names the file and the fault.
---@param path string
---@param background? vagary.Color
---@return vagary.parts?
---@return string? message
function reader.read(path, background)
  local ok, pictures, palettes, own_background = pcall(function()
    local manifest = manifest_of(path)
    return (manifest and read_manifest or read_folder)(manifest or path:gsub("(.)/+$", "%1"))
  end)
  if not ok then
    return nil, type(pictures) == "table" and pictures.message or error(pictures, 0)
  end
  local library, problem = parts.new(pictures, palettes, background or own_background)
  return library, problem and ("%s: %s"):format(path, problem)
end

return reader
