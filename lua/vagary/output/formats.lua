-- What every `save` shares: the path's ending picks the format, and the options must suit it.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local tables = require "vagary.util.tables"

local formats = {}

--- One way to write a value.
---@class vagary.output.Format
---@field ending string in lower case, without the dot
---@field rules? table<string, vagary.util.Rule> the options that it honours; none unless given
---@field write fun(value: any, path: string, options: table) is given the caller's own options

--- The formats of a type.
---@class vagary.output.Formats
---@field [integer] vagary.output.Format
---@field name string what to call the function in an error, such as "hull:save"
---@field needs_ending? boolean refuse a path whose ending names no format; otherwise such a path
--- is written in the first format

-- The endings that tell a reader what a file holds. Any other is taken as part of the name.
local WELL_KNOWN = {}
for _, endings in ipairs {
  "png jpg jpeg gif bmp tga tif tiff webp avif heic ico psd ase aseprite dds ktx exr hdr",
  "pbm pgm ppm qoi svg eps ps pdf",
  "tmx tmj tsx tsj ldtk raw r16 r32 obj stl fbx gltf glb",
  "txt csv tsv json xml yaml yml toml lua html htm md xls xlsx ods docx",
  "vagary npy npz zip gz",
} do
  for ending in endings:gmatch("%S+") do
    WELL_KNOWN[ending] = true
  end
end

--- The ending of a path in lower case, without the dot, if it has one.
---@param path string
---@return string?
local function ending_of(path)
  return path:lower():match("%.(%w+)$")
end

--- The endings of some formats as a phrase, such as ".txt, .png or .tmx".
---@param offered vagary.output.Formats
---@return string
local function list_endings(offered)
  local endings = tables.map(offered, function(format)
    return "." .. format.ending
  end)
  local last = table.remove(endings)
  if #endings == 0 then
    return last
  end
  return table.concat(endings, ", ") .. " or " .. last
end

--- The format that a path asks for. It raises an error if that is not among those offered.
---@param offered vagary.output.Formats
---@param path string
---@return vagary.output.Format
local function choose(offered, path)
  local ending = ending_of(path)
  for _, format in ipairs(offered) do
    if format.ending == ending then
      return format
    end
  end
  if WELL_KNOWN[ending] then
    local problem = "%s: cannot write a .%s file; expected a name that ends in %s"
    errors.raise(problem, offered.name, ending, list_endings(offered))
  elseif offered.needs_ending then
    errors.expected(offered.name .. ": path", "a name that ends in " .. list_endings(offered), path)
  end
  return offered[1]
end

--- Raises an error unless the chosen format honours every one of the options.
---@param offered vagary.output.Formats
---@param chosen vagary.output.Format
---@param options any
local function check_options(offered, chosen, options)
  local all_rules = {}
  for _, format in ipairs(offered) do
    all_rules = tables.merge(all_rules, format.rules)
  end
  check.options(options, offered.name, all_rules)
  local honoured = chosen.rules or {}
  for _, key in ipairs(tables.keys(options or {})) do
    if not honoured[key] then
      local problem = '%s: the option "%s" has no meaning for a .%s file'
      errors.raise(problem, offered.name, key, chosen.ending)
    end
  end
end

--- The options that a `save` was given. In `picture:save(name:gsub("txt", "png"))`, Lua passes the
--- count of replacements as well. Scripts do that without meaning to, so a number is no error.
---@param given any
---@return any options
function formats.options_in(given)
  if type(given) == "number" then
    return nil
  end
  return given
end

--- Writes a value in the format that the path's ending names. A refusal leaves no file.
---@generic T
---@param offered vagary.output.Formats
---@param value T
---@param path string
---@param options? table
---@return T value
function formats.save(offered, value, path, options)
  local format = choose(offered, check.value(path, offered.name .. ": path", "string"))
  options = formats.options_in(options)
  check_options(offered, format, options)
  format.write(value, path, options or {})
  return value
end

--- A format that takes no options, and whose file holds what a function gives for the value.
---@param ending string
---@param encode fun(value: any): string
---@return vagary.output.Format
function formats.bytes(ending, encode)
  return {
    ending = ending,
    write = function(value, path)
      files.write(path, encode(value))
    end,
  }
end

--- The text that `tostring` gives.
formats.text = formats.bytes("txt", tostring)

--- The PNG file of the value's `draw`.
---@param rules table<string, vagary.util.Rule> the options of `draw`
---@param plain? fun(value: any): string gives the PNG file's bytes instead, when no option is given
---@return vagary.output.Format
function formats.picture(rules, plain)
  return {
    ending = "png",
    rules = rules,
    write = function(value, path, options)
      if plain and next(options) == nil then
        files.write(path, plain(value))
      else
        files.write(path, value:draw(options):png())
      end
    end,
  }
end

return formats
