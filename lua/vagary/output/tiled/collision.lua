-- The ways in which Tiled maps say that something cannot be entered. Tiled itself has none, so
-- these are the habits of its users.
local layers = require "vagary.output.tiled.layers"

local collision = {}

local WORDS = {}
for word in
  ([[wall solid collide collision collider colliding collidable obstacle impassable blocked
  blocking blocker]]):gmatch("%S+")
do
  WORDS[word], WORDS[word .. "s"] = true, true
end

local OPPOSITES = { walkable = true, passable = true }
local DENIALS = { no = true, non = true, ["not"] = true }
local IS_FALSE = { [false] = true, [0] = true }
for _, word in ipairs { "", "0", "false", "no", "none" } do
  IS_FALSE[word] = true
end

---@param name string
---@return string
local function spaced(name)
  return name:gsub("(%l)(%u)", "%1 %2"):lower()
end

--- Whether the name of a layer or a class speaks of collision, as "Collisions" and "stone_wall" do.
--- Its last word decides, since a "wall torch" is no wall.
---@param name? string
---@return boolean
function collision.is_named(name)
  local says, words = false, spaced(name or "")
  for word in words:gmatch("%a+") do
    if DENIALS[word] then
      return false
    end
    local is_generic = word:find("^layers?$") or word:find("^tiles?$") or word:find("^objects?$")
    says = WORDS[word] or says and (is_generic or words:find("collis")) or false
  end
  return says and true
end

--- What the properties of something say, if anything: `collides`, `isSolid` or `walkable`, say.
---@param holder table
---@return boolean?
local function by_properties(holder)
  for _, property in ipairs(holder.properties or {}) do
    local word, value = spaced(property.name or ""):match("(%a+)%A*$"), property.value
    local is_false = IS_FALSE[type(value) == "string" and value:lower() or value]
    if WORDS[word] or OPPOSITES[word] then
      return (WORDS[word] or false) == not is_false
    end
  end
  return holder._base and by_properties(holder._base)
end

--- Whether all that is on a layer is solid.
---@param placed vagary.tiled.Placed
---@return boolean
function collision.of_layer(placed)
  local is_solid = false
  for _, layer in ipairs(placed.line) do
    local said = by_properties(layer)
    if said ~= nil then
      is_solid = said
    elseif collision.is_named(layer.name) or collision.is_named(layers.class_of(layer, true)) then
      is_solid = true
    end
  end
  return is_solid
end

--- The shapes that a tile has been given in Tiled's collision editor.
---@param tile vagary.tiled.Tile
---@return table[]
function collision.shapes(tile)
  local shapes = {}
  for _, object in ipairs(layers.objects(tile.fields.objectgroup or {})) do
    shapes[#shapes + 1] = not object.point and object or nil
  end
  return shapes
end

--- Whether a tile is solid. One that does not say has its tileset's word.
---@param tile vagary.tiled.Tile
---@return boolean
function collision.of_tile(tile)
  local said = by_properties(tile.fields)
  if said ~= nil then
    return said
  end
  local is_solid = collision.is_named(layers.class_of(tile.fields)) or #collision.shapes(tile) > 0
  return is_solid or by_properties(tile.set) or false
end

--- Whether an object is solid.
---@param object table
---@param otherwise boolean what its layer and its tile say
---@return boolean
function collision.of_object(object, otherwise)
  local said = by_properties(object)
  if said ~= nil then
    return said
  end
  return otherwise or collision.is_named(layers.class_of(object) or object.name)
end

return collision
