-- Fields of a module that are themselves modules, and load only when they are first used.
local tables = require "vagary.util.tables"

local lazy = {}

---@type table<table, table<string, string>>
local sources_of = {}

--- For each lazy field of a module, the name to `require`. Any other table has none.
---@param module table
---@return table<string, string>
function lazy.sources(module)
  return sources_of[module] or {}
end

--- Loads all the lazy fields of a module, for code that goes through a table's raw fields.
---@param module table
function lazy.load_all(module)
  for _, field in ipairs(tables.keys(lazy.sources(module))) do
    local _ = module[field]
  end
end

--- Gives a module fields that load on first use. Reading such a field loads it, and `pairs` loads
--- them all, so a caller cannot tell them from ordinary fields.
---@param module table
---@param sources table<string, string> for each field, the name to `require`
function lazy.fields(module, sources)
  sources_of[module] = sources
  local metatable = getmetatable(module) or {}

  function metatable.__index(_, field)
    if sources[field] then
      module[field] = require(sources[field])
    end
    return rawget(module, field)
  end

  function metatable.__pairs()
    lazy.load_all(module)
    return next, module, nil
  end

  -- The REPL completes these names without loading them.
  metatable.__fields = tables.keys(sources)
  setmetatable(module, metatable)
end

return lazy
