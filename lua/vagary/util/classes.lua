-- The named classes whose objects can cross between workers and be stored.
local public = require "vagary.util.public"

local classes = {}

local by_name, names = {}, {}

--- Names a metatable, so that tables that have it keep it when stored. The name goes into files.
---@generic T: table
---@param name string
---@param metatable T
---@return T
function classes.register(name, metatable)
  by_name[name], names[metatable] = metatable, name
  return metatable
end

--- A new registered class whose objects find their methods in it.
---@param name string
---@return table
function classes.new(name)
  local class = { __name = name }
  class.__index = class
  return classes.register(name, class)
end

--- Makes `module(...)` the same as `module.new(...)`.
---@generic T: table
---@param module T
---@return T
function classes.callable(module)
  local metatable = getmetatable(module) or {}
  function metatable.__call(_, ...)
    return module.new(...)
  end
  return setmetatable(module, metatable)
end

--- The registered name of a metatable, or of a type of the core.
---@param metatable table
---@return string?
function classes.name_of(metatable)
  metatable = rawget(metatable, "__stored_as") or metatable -- a variant of a registered class
  local name = rawget(metatable, "__name")
  return names[metatable] or name and debug.getregistry()[name] == metatable and name or nil
end

-- The modules that give types of the core their methods in Lua. Another may load such a type first.
local COMPLETED_BY = {
  ["vagary.cppn"] = "vagary.cppn",
  ["vagary.grid"] = "vagary.grid",
  ["vagary.heightmap"] = "vagary.terrain",
  ["vagary.hull"] = "vagary.hulls",
  ["vagary.image"] = "vagary.image",
  ["vagary.network"] = "vagary.network",
  ["vagary.ship"] = "vagary.ships",
  ["vagary.sketch"] = "vagary.sketches",
  ["vagary.sprite"] = "vagary.sprites",
}

--- The metatable with a name. The public modules register theirs as they load.
---@param name string
---@return table?
function classes.find(name)
  if COMPLETED_BY[name] then
    require(COMPLETED_BY[name])
  end
  for i = 0, #public do
    if i > 0 then
      pcall(require, "vagary." .. public[i])
    end
    local core = name:find("^vagary%.") and debug.getregistry()[name]
    if by_name[name] or core then
      return by_name[name] or core
    end
  end
end

return classes
