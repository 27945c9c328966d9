local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.hull"
local errors = require "vagary.util.errors"
local genetics = require "vagary.cppn.genetics"
local image = require "vagary.image"
local tables = require "vagary.util.tables"
local vector = require "vagary.vector"
require "vagary.cppn" -- gives genomes their Lua methods
require "vagary.grid"

--- DeLeNoX's spaceship hulls (Liapis, Martínez, Togelius and Yannakakis 2013). A CPPN gives the top
--- and bottom of each column of the left half, and the right half is its mirror image.
local hulls = {}

local RULES = tables.merge(genetics.rules, {
  width = { "integer", default = 49, min = 1, max = 4096 },
  height = { "integer", min = 1, max = 4096 },
})

---@class vagary.hull
local Hull = core.methods

--- A flat picture of the hull, transparent round it.
---@param options? vagary.GridDrawOptions
---@return vagary.image
function Hull:draw(options)
  return Hull.grid(self):draw(options)
end

--- A grey picture of numbers in [0, 1] that run down one column after another.
---@param numbers number[]|vagary.vector
---@param width integer
---@param height integer
---@return vagary.image
local function draw_columns(numbers, width, height)
  numbers = vector(numbers):array()
  if #numbers ~= width * height then
    errors.raise("numbers: expected %d numbers, got %d", width * height, #numbers)
  end
  local picture = image.new(width, height)
  for i, number in ipairs(numbers) do
    local grey = 255 * math.max(0, math.min(1, number))
    picture:set((i - 1) // height + 1, (i - 1) % height + 1, grey, grey, grey)
  end
  return picture
end

---@class vagary.HullsOptions: vagary.GeneticOptions
---@field width? integer of the sprite, in pixels; 49 by default
---@field height? integer the width unless given

--- The domain of hulls; `vagary.hulls { ... }` is the same. Genomes are CPPNs, artifacts hulls.
---
--- The constraints are the three terms of the paper's f_inf, for a hull of w x h pixels and area A
--- in a sprite of W x H: `width` max(0, 1 - 2w/W) / 3, `height` max(0, 1 - 2h/H) / 3, and
--- `connected` A_s / 3A, with A_s the pixels outside the largest segment.
---
--- `input` is the left half's pixels, column after column. `features` are the shares of hull in
--- 5 x 5 blocks of that half. The metrics are `area`, `width` and `height`, as shares of the
--- sprite's; `solidity`, A / wh; `centre`, the centre of mass from 0 at the top to 1; and
--- `outline`, the perimeter over the sprite's, which spikes take past 1.
---@param options? vagary.HullsOptions
---@return vagary.Domain
function hulls.new(options)
  options = check.options(options, "hulls", RULES)
  local width, height = options.width, options.height or options.width
  local random, mutate = genetics.operators(2, 1, options, "hulls")
  return {
    random = random,
    mutate = mutate,
    express = core.expresser(width, height),
    constraints = {
      width = core.too_narrow,
      height = core.too_short,
      connected = core.disconnected,
    },
    features = core.features,
    metrics = {
      area = core.area,
      width = core.width,
      height = core.height,
      solidity = core.solidity,
      centre = core.centre,
      outline = core.outline,
    },
    draw = Hull.draw,
    input = core.input,
    draw_input = function(numbers)
      return draw_columns(numbers, (width + 1) // 2, height)
    end,
  }
end

--- The hull of a genome at any resolution.
---@param genome vagary.cppn with 2 inputs and 1 output
---@param width integer
---@param height? integer the width unless given
---@return vagary.hull
function hulls.express(genome, width, height)
  return core.expresser(width, height or width)(genome)
end

return classes.callable(hulls)
