-- This much of the file has to load under every Lua.
if _VERSION ~= "Lua 5.4" then
  local host = rawget(_G, "jit") and "LuaJIT" or _VERSION
  local advice = "Generate under lua5.4, and load what vagary.export writes."
  error(("Vagary needs Lua 5.4, and this is %s. %s"):format(host, advice), 0)
end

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
