local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.sprite"
local formats = require "vagary.output.formats"
local genetics = require "vagary.cppn.genetics"
local plain = require "vagary.storage.plain"
local shapes = require "vagary.domains.cppn_shapes"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"

--- Symmetric colour sprites from a CPPN that is asked about every pixel. Unlike hulls, they can
--- have holes, arms and several bars in a column.
local sprites = {}

local RULES = tables.merge(genetics.rules, size.rules(1024), {
  palette = { "table", default = { "#4a5f9c", "#c8d0dc", "#e4572e", "#ffc63c" } },
  bevel = { "boolean" },
  solidity = { "number", default = 0.65, min = 0, max = 1 },
  plainness = { "number", default = 0.6, min = 0, max = 1 },
})

---@class vagary.sprite
local Sprite = core.methods

---@class vagary.SpriteDrawOptions
---@field scale? integer each pixel becomes a square of this side; 1
---@field bevel? boolean false leaves out the light and shade, and so keeps to the palette; as its
--- domain has it

local DRAW = { scale = { "integer", default = 1, min = 1 }, bevel = { "boolean" } }

--- A picture of the sprite, transparent round it.
---@param options? vagary.SpriteDrawOptions
---@return vagary.image
function Sprite:draw(options)
  options = check.options(options, "sprite:draw", DRAW)
  local picture = core.paint(self, options.bevel)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

plain.define("vagary.sprite", function(sprite)
  local form = plain.cells(sprite, Sprite.get)
  form.palette = core.palette(sprite)
  return form
end)

local FORMATS = { name = "sprite:save", formats.picture(DRAW) }

--- Writes `sprite:draw(options)` as a PNG file. An ending that names another format is an error.
---@param path string
---@param options? vagary.SpriteDrawOptions as for `draw`
---@return vagary.sprite self
function Sprite:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.sprite"), path, options)
end

---@param limit number
---@param metric fun(sprite: vagary.sprite): number
---@return fun(sprite: vagary.sprite): number
local function at_most(limit, metric)
  return function(sprite)
    local excess = metric(sprite) - limit
    return excess > 0 and excess / 3 or 0
  end
end

---@param sprite vagary.sprite
---@return number
local function outline(sprite)
  return Sprite.grid(sprite):outline():area() / (2 * (sprite.width + sprite.height))
end

---@class vagary.SpritesOptions: vagary.GeneticOptions
---@field width? integer in pixels; 32 by default
---@field height? integer the width unless given
---@field size? integer short for a square of this side; `width` and `height` override it
---@field palette? vagary.Color[] 1 to 16 colours; blue, silver, red and yellow by default
---@field bevel? boolean false draws with no light and shade, and so keeps to the palette; true
---@field solidity? number the most of its bounding box that a sprite may fill; 0.65 by default
---@field plainness? number the most of it that may have one of several colours; 0.6 by default

--- The domain of sprites; `vagary.sprites { ... }` is the same. A genome is a CPPN of |x|, y and
--- the distance from the centre, with x and y from -1 to 1. A pixel is solid where its first output
--- is over 0.4 + 0.6 (x⁴ + y⁴), and takes the colour whose output is greatest.
---
--- The constraints are those of hulls, with `open` and `colorful`: a third of what the metrics
--- `solidity` and `plainness` have over their limits. The other metrics are `area`, `width`,
--- `height` and `outline`, the pixels on the outline over the sprite's perimeter, which can pass 1.
---
--- `input` is the left half's pixels of each colour in turn, column after column.
--- `features` are the share of each colour in each quarter of the rows. `boost` is on.
---@param options? vagary.SpritesOptions
---@return vagary.Domain
function sprites.new(options)
  options = check.options(options, "sprites", RULES)
  local width, height = shapes.size(options, "sprites", 32)
  local colors = #options.palette
  local express = core.expresser(width, height, options.palette, options.bevel == false)
  local columns = (width + 1) // 2 * colors
  local shape =
    { name = "sprites", inputs = 3, outputs = 1 + colors, columns = columns, rows = height }
  local domain = shapes.domain(core, shape, options)
  domain.express, domain.draw, domain.metrics.plainness = express, Sprite.draw, core.plainness
  domain._before_looks = { features = domain.features }
  domain.metrics.outline, domain.boost = outline, true
  domain.constraints.open = at_most(options.solidity, core.solidity)
  domain.constraints.colorful = at_most(colors > 1 and options.plainness or 1, core.plainness)
  return domain
end

return classes.callable(sprites)
