local lazy = require "vagary.util.lazy"
local public = require "vagary.util.public"

--- Vagary searches for game content that is both valid and varied.
--- Each name loads on first use, from the module of the same name.
---@class vagary
local vagary = setmetatable({ version = require "vagary.version" }, {
  __tostring = function(self)
    return "vagary " .. self.version
  end,
})

local modules = {}
for _, name in ipairs(public) do
  modules[name] = "vagary." .. name
end
lazy.fields(vagary, modules)

return vagary
