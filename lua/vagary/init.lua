--- Vagary searches for game content that is both valid and varied.
--- Each name loads on first use, from the module of the same name.
---@class vagary
local vagary = { version = require "vagary.version" }

local public = require "vagary.util.public"

return setmetatable(vagary, {
  __index = function(_, name)
    if public[name] then
      vagary[name] = require("vagary." .. name)
    end
    return rawget(vagary, name)
  end,
  __pairs = function()
    for _, name in ipairs(public) do
      local _ = vagary[name]
    end
    return next, vagary, nil
  end,
  __tostring = function()
    return "vagary " .. vagary.version
  end,
})
