local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.sprite"
local genetics = require "vagary.cppn.genetics"
local shapes = require "vagary.cppn.shapes"
local tables = require "vagary.util.tables"

--- Symmetric colour sprites from a CPPN that is asked about every pixel. Unlike hulls, they can
--- have holes, arms and several bars in a column.
local sprites = {}

local RULES = tables.merge(genetics.rules, {
  width = { "integer", default = 32, min = 1, max = 1024 },
  height = { "integer", min = 1, max = 1024 },
  palette = { "table", default = { "#4a5f9c", "#c8d0dc", "#e4572e", "#ffc63c" } },
})

---@class vagary.sprite
local Sprite = core.methods

--- A picture of the sprite, transparent round it, with each patch of colour bevelled.
---@param options? { scale?: integer }
---@return vagary.image
function Sprite:draw(options)
  options = check.options(options, "sprite:draw", { scale = { "integer", default = 1, min = 1 } })
  local picture = core.paint(self)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

---@class vagary.SpritesOptions: vagary.GeneticOptions
---@field width? integer in pixels; 32 by default
---@field height? integer the width unless given
---@field palette? vagary.Color[] 1 to 16 colours; blue, silver, red and yellow by default

--- The domain of sprites; `vagary.sprites { ... }` is the same. A genome is a CPPN of |x|, y and
--- the distance from the centre, with x and y from -1 to 1. A pixel is solid where its first output
--- is over 1/2, and takes the colour whose output is greatest.
---
--- The constraints, and the metrics `area`, `width`, `height` and `solidity`, are those of hulls.
--- `input` is the left half's pixels of each colour in turn, column after column. `features` are
--- the share of each colour in each quarter of the rows.
---@param options? vagary.SpritesOptions
---@return vagary.Domain
function sprites.new(options)
  options = check.options(options, "sprites", RULES)
  local width, height, colors = options.width, options.height or options.width, #options.palette
  local express = core.expresser(width, height, options.palette)
  local columns = (width + 1) // 2 * colors
  local shape =
    { name = "sprites", inputs = 3, outputs = 1 + colors, columns = columns, rows = height }
  return tables.merge(
    shapes.domain(core, shape, options),
    { express = express, draw = Sprite.draw }
  )
end

return classes.callable(sprites)
