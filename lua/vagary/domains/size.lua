-- The size in a domain's options: `width` and `height`, or `size` for a square.
local errors = require "vagary.util.errors"

local size = {}

--- The rules for the three options.
---@param most? integer the longest side allowed
---@return table<string, vagary.util.Rule>
function size.rules(most)
  local side = { "integer", min = 1, max = most }
  return { width = side, height = side, size = side }
end

--- The width and height that checked options ask for; nil for a side that they leave open. It
--- raises an error if `size` contradicts either of the others.
---@param options table in which `size` may also be the older `{ width, height }`
---@param name string the domain's, for errors
---@return integer? width
---@return integer? height
function size.given(options, name)
  local sides = { width = options.size, height = options.size }
  if type(options.size) == "table" then
    if #options.size ~= 2 then
      local got = table.concat(options.size, ", ")
      errors.raise("%s: size: expected { width, height }, got { %s }", name, got)
    end
    sides = { width = options.size[1], height = options.size[2] }
  end
  for _, side in ipairs { "width", "height" } do
    if sides[side] and options[side] and sides[side] ~= options[side] then
      local problem = "%s: size gives a %s of %d, but %s is %d; give only one of them"
      errors.raise(problem, name, side, sides[side], side, options[side])
    end
  end
  return options.width or sides.width, options.height or sides.height
end

--- The width and height of a domain whose artifacts are square unless both sides are given.
---@param options table
---@param name string the domain's, for errors
---@param usual integer the width when none is given
---@return integer width
---@return integer height
function size.square_by_default(options, name, usual)
  local width, height = size.given(options, name)
  width = width or usual
  return width, height or width
end

return size
