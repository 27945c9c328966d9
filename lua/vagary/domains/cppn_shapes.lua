-- What the domains of hulls and sprites share.
local errors = require "vagary.util.errors"
local genetics = require "vagary.cppn.genetics"
local image = require "vagary.output.image"
local size = require "vagary.domains.size"
local vector = require "vagary.vector"
require "vagary.cppn" -- these give genomes and grids their Lua methods
require "vagary.domains.grid"

local shapes = {}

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

--- The width and height that checked options ask for. In these two domains, a `width` or a `height`
--- that is given beside `size` takes its place.
---@param options table
---@param name string the domain's, for errors
---@param usual integer the width when none is given
---@return integer width
---@return integer height
function shapes.size(options, name, usual)
  local sides = { width = options.width or options.size, height = options.height }
  return size.square_by_default(sides, name, usual)
end

---@class vagary.cppn.Shape
---@field name string the domain's, for errors
---@field inputs integer of its CPPNs
---@field outputs integer
---@field columns integer in a picture of its `input`
---@field rows integer

--- A domain under DeLeNoX's three constraints, lacking only `express` and `draw`.
---@param core table the module of the artifact's type
---@param shape vagary.cppn.Shape
---@param options vagary.GeneticOptions already checked
---@return vagary.Domain
function shapes.domain(core, shape, options)
  local random, mutate = genetics.operators(shape.inputs, shape.outputs, options, shape.name)
  return {
    random = random,
    mutate = mutate,
    _batch = { trusted = { [mutate] = true } },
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
    },
    input = core.input,
    draw_input = function(numbers)
      return draw_columns(numbers, shape.columns, shape.rows)
    end,
  }
end

return shapes
