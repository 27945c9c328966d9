-- A ship's methods in Lua, and the shipyards that build ships.
local check = require "vagary.util.check"
local core = require "vagary.core.ship"
local drawing = require "vagary.domains.ships.drawing"
local formats = require "vagary.output.formats"
local plain = require "vagary.storage.plain"
local shipyard = require "vagary.core.shipyard"
local tables = require "vagary.util.tables"
require "vagary.core.schema" -- registers the type, for reading stored schemas

local ship = {}

--- The options that decide what a schema becomes. Each ship refers to a table of them: its design.
---@type table<string, vagary.util.Rule>
ship.design_rules = {
  parts = { "vagary.parts", required = true },
  width = { "integer", default = 200, min = 2, max = 2048 },
  height = { "integer", default = 360, min = 1, max = 2048 },
  min_size = { "integer", default = 1024, min = 0, max = 2048 * 2048 },
  min_weapons = { "integer", default = 0, min = 0, max = 1000 },
  min_thrusters = { "integer", default = 0, min = 0, max = 1000 },
  max_commands = { "integer", default = 64, min = 3, max = 1000 },
  palette = { "string|integer", default = 1 },
}

--- The core's shipyard for a design.
---@param design table
---@return userdata
function ship.yard(design)
  design = check.options(design, "ships", ship.design_rules)
  design.palette = design.parts:_palette(design.palette)
  return shipyard.new(
    design,
    tables.map(design.parts.names, function(name)
      return design.parts._parts[name]
    end)
  )
end

---@class vagary.ship
local Ship = core.methods

---@class vagary.ShipDrawOptions
---@field scale? integer each pixel becomes a square of this side; 1 by default
---@field palette? string|integer the domain's by default; a number goes round the list
---@field canvas? boolean true for the whole canvas, in place of the ship's bounding box
---@field explain? boolean true for panels that show the regions of each metric in red, as in the
--- paper's Figure 2, with their values, and then the pixels that break each constraint

local DRAW = {
  scale = { "integer", default = 1, min = 1 },
  palette = { "string|integer" },
  canvas = { "boolean" },
  explain = { "boolean" },
}

--- The ship's sprite, transparent round it.
---@param options? vagary.ShipDrawOptions
---@return vagary.image
function Ship:draw(options)
  options = check.options(options, "ship:draw", DRAW)
  if options.explain then
    return drawing.explanation(self, options.palette, options.scale)
  end
  local sprite = drawing.sprite(self, options.palette, options.canvas)
  return options.scale > 1 and sprite:scale(options.scale) or sprite
end

local FORMATS = { name = "ship:save", formats.picture(DRAW) }

--- Writes `ship:draw(options)` as a PNG file. An ending that names another format is an error.
---@param path string
---@param options? vagary.ShipDrawOptions as for `draw`
---@return vagary.ship self
function Ship:save(path, options)
  return formats.save(FORMATS, check.value(self, "self", "vagary.ship"), path, options)
end

local footprints = setmetatable({}, { __mode = "k" })

--- Whether the ship covers a pixel of its bounding box.
---@param x integer
---@param y integer
---@return boolean
function Ship:get(x, y)
  footprints[self] = footprints[self] or self:grid()
  return footprints[self]:get(x, y)
end

---@param self vagary.ship
---@return string
function core.metatable.__tostring(self)
  return ("ship %d x %d: %s"):format(self.width, self.height, self.schema)
end

---@param a any
---@param b any
---@return boolean
function core.metatable.__eq(a, b)
  return getmetatable(a) == getmetatable(b) and a.schema == b.schema and a:grid() == b:grid()
end

---@param self vagary.ship
---@return table
function core.metatable.__pack(self)
  return { self.schema, core.design(self) }
end

--- Every part on both sides, with its top left corner in the ship's bounding box.
---@param self vagary.ship
---@return { name: string, x: integer, y: integer, mirrored: boolean }[]
local function placed_parts(self)
  local placements, top = core.placements(self)
  local library, axis, parts = core.design(self).parts, self.width // 2, {}
  for _, placed in ipairs(placements) do
    local name, y = placed.name, placed.y - top + 1
    parts[#parts + 1] = { name = name, x = axis + placed.x + 1, y = y, mirrored = false }
    if not placed.on_axis then
      local x = axis - placed.x - library._parts[name].shape.width + 1
      parts[#parts + 1] = { name = name, x = x, y = y, mirrored = true }
    end
  end
  return parts
end

---@param self vagary.ship
---@return table
function core.metatable.__plain(self)
  local form = plain.lines(self:grid())
  form.schema, form.parts = self.schema, placed_parts(self)
  form.weapons, form.thrusters = self.weapons, self.thrusters
  return form
end

plain.define("vagary.schema", tostring)

local stored_yards = setmetatable({}, { __mode = "k" }) -- the ships of one file share a design

---@param value any
---@return vagary.ship
function core.metatable.__unpack(value)
  local design = check.value(check.value(value, "stored ship", "table")[2], "stored ship", "table")
  stored_yards[design] = stored_yards[design] or ship.yard(design)
  return core.build(stored_yards[design], value[1])
end

return ship
