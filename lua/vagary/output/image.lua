local core = require "vagary.core.image"
local files = require "vagary.storage.files"
local formats = require "vagary.output.formats"
local plain = require "vagary.storage.plain"

--- Pictures, and PNG files.
local image = {}

--- A new picture, transparent unless a colour is given.
---@param width integer
---@param height integer
---@param color? vagary.Color
---@return vagary.image
function image.new(width, height, color)
  return core.new(width, height, color)
end

--- Reads a PNG file of any colour type and depth. Samples are scaled to 0-255, with no gamma.
---@param path string
---@return vagary.image? image
---@return string? message why the file could not be read
function image.read(path)
  local bytes, message = files.read_input(path)
  if not bytes then
    return nil, message
  end
  local picture, problem = core.decode(bytes)
  if not picture then
    return nil, ("%s: %s"):format(path, problem)
  end
  return picture
end

---@class vagary.image
local Image = core.methods

---@param picture vagary.image
---@param x integer
---@param y integer
---@return string
local function color_at(picture, x, y)
  return ("#%02x%02x%02x%02x"):format(picture:get(x, y))
end

plain.define("vagary.image", function(picture)
  return plain.cells(picture, color_at)
end)

local PNG = {
  ending = "png",
  rules = { scale = { "integer", min = 1 } },
  write = function(picture, path, options)
    if options.scale then
      picture = Image.scale(picture, options.scale)
    end
    files.write(path, Image.png(picture))
  end,
}
local FORMATS = { name = "image:save", PNG }

--- Writes the picture as a PNG file. An ending that names another format is an error.
---@param path string
---@param options? { scale?: integer } each pixel becomes a square of this side
---@return vagary.image self
function Image:save(path, options)
  return formats.save(FORMATS, self, path, options)
end

return image
