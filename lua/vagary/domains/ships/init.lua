local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.ship"
local drawing = require "vagary.domains.ships.drawing"
local errors = require "vagary.util.errors"
local lazy = require "vagary.util.lazy"
local notation = require "vagary.domains.ships.notation"
local parts = require "vagary.domains.ships.parts"
local reader = require "vagary.domains.ships.reader"
local ship = require "vagary.domains.ships.ship"
local shipyard = require "vagary.core.shipyard"
local size = require "vagary.domains.size"
local tables = require "vagary.util.tables"
local vector = require "vagary.vector"

--- Modular spaceships (Liapis 2016). A schema of turtle commands places sprite parts on the right
--- half of a canvas, and the left half is its mirror image.
local ships = {}

local THUMBNAIL_SIDE = 48

--- A visual style: what to maximise, and what makes two ships differ.
---@class vagary.ShipStyle
---@field objective fun(ship: vagary.ship): number
---@field features fun(ship: vagary.ship): number[] the distance is Euclidean over these

--- The paper's styles by name: `B` wide and front-loaded, `O` boxy with an intricate outline, `H`
--- gathered along the centre lines, `S` back-loaded with sponsons, and `all`, whose features are
--- the seven metrics and whose objective is 1 - mismatch.
---@type table<string, vagary.ShipStyle>
ships.styles = require "vagary.domains.ships.styles"

lazy.fields(ships, { study = "vagary.studies.ships.study" })

--- The schema in a text such as "UT01 [RN02] UB03 UC00". A command is a direction (U, D, L, R), a
--- kind of part (Body, Cockpit, coNnector, Thruster, Weapon) and its number; "[" remembers the
--- current part and "]" returns to it.
---@param text string
---@return vagary.schema? schema
---@return string? message the line, the column and what is wrong
function ships.parse(text)
  return notation.parse(check.value(text, "text", "string"))
end

--- The paper's n(x) = 1 / (1 + e^(-5 (x - 1))), which takes a balanced ratio of 1 to 0.5.
---@param x number
---@return number
function ships.sigmoid(x)
  return core.sigmoid(x)
end

local PARTS = { background = { "string|table" } }

--- A library of parts: Vagary's own if there is no source. A path names a folder of pictures such
--- as T01.png, a folder with one such folder for each palette, or a sheet's manifest. A table holds
--- images by name. What cannot be read gives nil and a message.
---@param source? string|table<string, vagary.image>
---@param options? { background?: vagary.Color } a colour to treat as transparent. If none is
--- given, one that surrounds every part is taken, with a warning
---@return vagary.parts? parts
---@return string? message
function ships.parts(source, options)
  local background = check.options(options, "ships.parts", PARTS).background
  if source == nil and background then
    errors.raise("background: it applies to parts of your own, and none were given")
  elseif source == nil then
    return parts.built_in()
  elseif type(check.value(source, "ships.parts: source", "string|table")) == "table" then
    return parts.of_pictures(source, { "default" }, background, "ships.parts")
  end
  return reader.read(source, background)
end

---@class vagary.ShipsOptions
---@field parts? string|vagary.parts a library, or a path for `ships.parts`; ours by default
---@field style? string|vagary.ShipStyle gives the objective and the features; "all" by default
---@field palette? string|integer the colours that ships are drawn in; the first by default
---@field width? integer of the canvas, and even; 200 by default
---@field height? integer of the canvas; 360 by default
---@field size? integer short for a square canvas of this side
---@field min_size? integer the least area of the bounding box; 1024 by default
---@field min_weapons? integer the fewest weapons, counting both sides; 0 by default
---@field min_thrusters? integer the fewest thrusters, counting both sides; 0 by default
---@field max_commands? integer mutation grows no schema past this; 64 by default

local RULES = tables.merge(ship.design_rules, size.rules(ship.design_rules.width.max), {
  parts = { "string|vagary.parts" },
  style = { "string|table", default = "all" },
})
local STYLE = { objective = { "function" }, features = { "function" } }

---@param given string|table
---@return vagary.ShipStyle
local function style_of(given)
  if type(given) == "string" then
    local names = { "string", choices = tables.keys(ships.styles) }
    given = ships.styles[check.value(given, "ships: style", names)]
  end
  return tables.merge(ships.styles.all, check.options(given, "ships: style", STYLE))
end

---@param design table
---@return table<string, function>
local function constraints_of(design)
  local names = { "bounds", "connected", "overlap", "line_of_fire", "thruster_path", "size" }
  names[#names + 1] = design.min_weapons > 0 and "weapons" or nil
  names[#names + 1] = design.min_thrusters > 0 and "thrusters" or nil
  local constraints = {}
  for _, name in ipairs(names) do
    constraints[name] = core.constraint(name, #names)
  end
  return constraints
end

---@param artifact vagary.ship
---@return vagary.vector
local function input(artifact)
  return core.thumbnail(artifact, THUMBNAIL_SIDE)
end

---@param numbers number[]|vagary.vector
---@return vagary.image
local function draw_input(numbers)
  local count = THUMBNAIL_SIDE * THUMBNAIL_SIDE // 2
  numbers = vector(numbers):array()
  if #numbers ~= count then
    errors.raise("numbers: expected %d numbers, got %d", count, #numbers)
  end
  return drawing.thumbnail(numbers, THUMBNAIL_SIDE)
end

--- The domain of modular ships; `vagary.ships { ... }` is the same. Genomes are schemas, and
--- `express` takes their text too.
---
--- `mutate(schema, rng)` applies one to four mutations; a third argument applies just one, from
--- "remove", "change", "expand_vertically" and "expand_horizontally".
---
--- The constraints are those of `ship:violations()`, each divided by their number so that the sum
--- stays within 1. The metrics are those that `vagary.ship` lists. `input` is the right half's
--- silhouette, scaled to fit 24 columns of 48 cells, column after column from the axis.
--- `boost` is on, as in the paper: without it, the feasible nearly die out.
---@param options? vagary.ShipsOptions
---@return vagary.Domain
function ships.new(options)
  local design = check.options(options, "ships", RULES)
  local style = style_of(design.style)
  if type(design.parts) ~= "table" then
    local library, message = ships.parts(design.parts)
    design.parts = library or errors.raise("ships: parts: %s", message)
  end
  design.width, design.height = size.given(design, "ships")
  design.style, design.size = nil, nil
  local yard, build, mutate = ship.yard(design), core.build, shipyard.mutate
  return {
    random = function(rng)
      return shipyard.random(yard, rng)
    end,
    mutate = function(genome, rng, mutation)
      return mutate(yard, notation.genome(genome), rng, mutation)
    end,
    express = function(genome)
      return build(yard, notation.genome(genome))
    end,
    constraints = constraints_of(design),
    features = style.features,
    _before_looks = not (options and options.style) and { features = style.features } or nil,
    objective = style.objective,
    metrics = core.metrics(),
    draw = core.methods.draw,
    input = input,
    draw_input = draw_input,
    boost = true,
  }
end

return classes.callable(ships)
