local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local domain = require "vagary.domains.terrain.domain"
local errors = require "vagary.util.errors"
local heightmap = require "vagary.domains.terrain.heightmap"
local lazy = require "vagary.util.lazy"
local reader = require "vagary.domains.terrain.reader"
local refinement = require "vagary.domains.terrain.refinement"
local size = require "vagary.domains.size"
local sketches = require "vagary.domains.terrain.sketch"
local tables = require "vagary.util.tables"
local text_faults = require "vagary.storage.text_faults"
local trainers = require "vagary.domains.terrain.trainers"

--- Sentient World (Liapis, Yannakakis and Togelius 2013): a rough sketch of terrain, refined step
--- by step into a heightmap by networks from (x, y) to height.
local terrain = {}

--- The sketches of the paper's study, by name: L1, I1 and S1 are Land, Island and Shore at level 1,
--- and L2, I2 and S2 the same at level 2.
---@type table<string, vagary.terrain.Sketch>
terrain.templates = tables.merge((require "vagary.domains.terrain.templates"))

lazy.fields(terrain, { study = "vagary.studies.terrain.study" })

---@class vagary.terrain.DomainOptions: vagary.terrain.Genetics
---@field width? integer heights along a side: 3, 9, 27 or 81; 27 by default, or the sketch's
---@field height? integer the same as the width, since the artifacts are square
---@field size? integer short for both
---@field level? integer the paper's name for the size: 3^level heights a side
---@field sketch? string|vagary.terrain.Sketch a sketch or its file; it adds the
--- constraint `matches`: the share of its tiles missed
---@field plain? boolean true for the paper's small networks, untrained. Otherwise each new network
--- is repaired by the fast trainer, which adds detail and fits it to the sketch.

local RULES = tables.merge(domain.rules, size.rules(), {
  level = { "integer", min = 1, max = 4 },
  sketch = { "string|vagary.terrain.sketch" },
  plain = { "boolean" },
})

--- The level of detail that the options ask for, by a size or by `level`, if they ask for one.
---@param options table already checked
---@param wanted? vagary.terrain.Sketch
---@return integer?
local function level_of(options, wanted)
  local width, height = size.given(options, "terrain")
  if not width and not height then
    return options.level
  end
  width, height = width or height, height or width
  local level = sketches.levels[width]
  local function refuse(expected)
    errors.raise("terrain: size: expected %s, got %d x %d", expected, width, height)
  end
  if not level or height ~= width then
    refuse("a square of 3, 9, 27 or 81 a side")
  elseif wanted and wanted.level ~= level then
    refuse(("the sketch's %d a side"):format(wanted.width))
  elseif options.level and options.level ~= level then
    refuse(("%d a side at level %d"):format(sketches.sides[options.level], options.level))
  end
  return level
end

--- The domain of terrain; `vagary.terrain { ... }` is the same. Genomes are CPPNs of sigmoid nodes,
--- and artifacts heightmaps with a height for each tile. The features are those heights, and the
--- distance is Manhattan: the paper's eq. 2 times the number of tiles.
---
--- The metrics are `land`, the share above the sea; `height`, the mean; `relief`, the standard
--- deviation; `roughness`, the mean step between neighbours; and `coast`, the share of those steps
--- that cross a shore.
---@param options? vagary.terrain.DomainOptions
---@return vagary.Domain
function terrain.new(options)
  options = check.options(options, "terrain", RULES)
  local wanted = options.sketch
  if type(wanted) == "string" then
    local found, message = reader.read(wanted)
    wanted = found or errors.raise("terrain: sketch: %s", message)
  end
  if wanted and options.level and options.level ~= wanted.level then
    errors.expected("terrain: level", "the sketch's level, " .. wanted.level, options.level)
  end
  if wanted and wanted.level == 4 and not options.plain then
    errors.raise("terrain: sketch: level 4 is too fine to fit; give a coarser one, or plain = true")
  end
  local level = level_of(options, wanted) or wanted and wanted.level or 3
  local made = domain.new(level, options, wanted)
  made.repair = not options.plain and trainers.repair(level, wanted) or nil
  return made
end

--- The sketch in a text: a square of 3, 9, 27 or 81 symbols a side, each a zone from 0, the lowest
--- (hexadecimal at level 4), or `?` for a wildcard.
---@param text string
---@return vagary.terrain.Sketch? sketch
---@return string? message with the line and column of the fault
function terrain.parse(text)
  return reader.decode(check.value(text, "text", "string"), text_faults.unnamed)
end

--- The sketch in a file: text, as for `parse`, or a PNG with a pixel for each tile. A grey picture
--- gives heights, black lowest; in any other, a pixel takes the zone of the nearest colour, and
--- black is a wildcard. A transparent pixel is a wildcard in both.
---@param path string
---@return vagary.terrain.Sketch? sketch
---@return string? message
function terrain.read(path)
  return reader.read(path)
end

--- Candidates for a sketch, a level finer than it: a novelty search over networks, whose fittest
--- are then trained to the sketch's painted tiles.
---@param sketch vagary.terrain.Sketch of level 1 to 3
---@param options? vagary.terrain.Options
---@return vagary.terrain.Refinement
function terrain.refine(sketch, options)
  return refinement.run(sketch, nil, options, "terrain.refine")
end

--- The heightmap of any network with two inputs and one output, such as a genome from a search.
---@param network vagary.cppn
---@param width integer up to 8193
---@param height? integer the width unless given
---@return vagary.heightmap
function terrain.express(network, width, height)
  return heightmap.of(network, width, height)
end

return classes.callable(terrain)
