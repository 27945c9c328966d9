-- Fields of a module that are themselves modules, and load only when they are first used.
local tables = require "vagary.util.tables"

local lazy = {}

--- Gives a module fields that load on first use. Reading such a field loads it, and `pairs` loads
--- them all, so a caller cannot tell them from ordinary fields.
---@param module table
---@param sources table<string, string> for each field, the name to `require`
function lazy.fields(module, sources)
  local metatable = getmetatable(module) or {}

  function metatable.__index(_, field)
    if sources[field] then
      module[field] = require(sources[field])
    end
    return rawget(module, field)
  end

  function metatable.__pairs()
    for _, field in ipairs(tables.keys(sources)) do
      local _ = module[field]
    end
    return next, module, nil
  end

  -- The REPL completes these names without loading them.
  metatable.__fields = tables.keys(sources)
  setmetatable(module, metatable)
end

return lazy
