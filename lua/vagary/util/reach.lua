-- Finds the objects that can be reached from a value. A genome may hold a table that the user's
-- functions know by its identity, as in `card.suit == HEARTS`, and a copy would not do for that.
local reach = {}

-- These hold what searches have made, and none of the user's constants.
local PASSED_OVER = { ["vagary.search"] = true, ["vagary.individual"] = true }

local HAS_IDENTITY = { table = true, ["function"] = true, userdata = true }

--- All the tables, functions and userdata that a value leads to, through fields and keys.
---@param root any
---@param through_code? boolean whether to go through metatables and upvalues too
---@return vagary.storage.Heritage
function reach.from(root, through_code)
  local objects, place = {}, {}
  local function meet(value)
    if HAS_IDENTITY[type(value)] and not place[value] then
      local metatable = debug.getmetatable(value)
      if not (metatable and PASSED_OVER[rawget(metatable, "__name")]) then
        objects[#objects + 1] = value
        place[value] = #objects
      end
    end
  end
  meet(root)
  for _, object in ipairs(objects) do
    if type(object) == "table" then
      for key, value in next, object do
        meet(key)
        meet(value)
      end
    end
    if through_code and type(object) == "function" then
      for upvalue = 1, debug.getinfo(object, "u").nups do
        meet((select(2, debug.getupvalue(object, upvalue))))
      end
    elseif through_code then
      meet(debug.getmetatable(object))
    end
  end
  return { objects = objects, place = place }
end

return reach
