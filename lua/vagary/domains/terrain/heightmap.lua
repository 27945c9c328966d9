-- Heightmaps from networks, and the methods of a heightmap that are written in Lua.
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local core = require "vagary.core.heightmap"
local exr = require "vagary.storage.exr"
local formats = require "vagary.output.formats"
local networks = require "vagary.core.terrain"
local plain = require "vagary.storage.plain"
local tables = require "vagary.util.tables"
require "vagary.cppn" -- gives networks and pictures their Lua methods
require "vagary.output.image"

local heightmap = {}

--- The rule for a side of a heightmap.
---@type vagary.util.Rule
heightmap.side = { "integer", min = 1, max = core.max_side }

--- The threads that one call of the core may use.
---@return integer
function heightmap.jobs()
  return math.min(context.jobs, networks.batch)
end

--- Fills in a new heightmap for each output of a network.
---@param network vagary.cppn
---@param maps vagary.heightmap[]
---@param on_progress? fun(share: number)
---@return vagary.heightmap[] maps
local function sample(network, maps, on_progress)
  local at = 0
  while at do
    if on_progress then
      on_progress(at / (maps[1].width * maps[1].height))
    end
    at = networks.sample(network, maps, at, heightmap.jobs())
  end
  return maps
end

--- A network's heights at the middle of each cell of a grid.
---@param network vagary.cppn
---@param width integer
---@param height? integer the width unless given
---@param on_progress? fun(share: number) is told now and then how much is done
---@return vagary.heightmap
function heightmap.of(network, width, height, on_progress)
  return sample(network, { core.new(width, height or width) }, on_progress)[1]
end

--- A square heightmap of each of some networks. Siblings, which differ only in the weights into
--- their outputs, take little longer than one of them.
---@param list vagary.cppn[]
---@param side integer
---@return vagary.heightmap[]
function heightmap.of_each(list, side)
  local joined = #list <= networks.batch and networks.join(list)
  local maps = tables.map(list, function(network)
    return joined and core.new(side, side) or heightmap.of(network, side)
  end)
  return joined and sample(joined, maps) or maps
end

---@class vagary.heightmap
local Heightmap = core.methods

local DRAW = { scale = { "integer", default = 1, min = 1 } }

--- A coloured, hill-shaded picture, lit from the north-west.
---@param options? { scale?: integer } pixels a side for each height, 1 by default
---@return vagary.image
function Heightmap:draw(options)
  options = check.options(options, "draw", DRAW)
  local picture = core.shade(self)
  return options.scale > 1 and picture:scale(options.scale) or picture
end

--- The bytes of the OpenEXR file that Godot imports: the heights from 0 up to 1, exactly, as 32-bit
--- floats in the red channel.
---@return string
function Heightmap:exr()
  check.value(self, "self", "vagary.heightmap")
  return exr.encode(self.width, self.height, function(y)
    return core.floats(self, y)
  end)
end

plain.define("vagary.heightmap", function(map)
  return plain.cells(map, Heightmap.get)
end)

local FORMATS = {
  name = "heightmap:save",
  needs_ending = true,
  formats.picture(DRAW, Heightmap.png),
  formats.bytes("raw", Heightmap.raw),
  formats.bytes("r16", Heightmap.raw),
  formats.bytes("exr", Heightmap.exr),
}

--- Writes the heights as a 16-bit PNG, as RAW if the name ends in .raw or .r16, or as OpenEXR for
--- .exr. With a `scale`, even of 1, the PNG is the coloured picture of `heightmap:draw(options)`.
---@param path string
---@param options? { scale?: integer } as for `draw`; only for PNG
---@return vagary.heightmap self
function Heightmap:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.heightmap"), path, options)
end

return heightmap
