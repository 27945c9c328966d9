local Search = require "vagary.search.object"
local check = require "vagary.util.check"
local checkpoint = require "vagary.search.checkpoint"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local saving = require "vagary.search.saving"
local settle = require("vagary.search.options").settle
local tables = require "vagary.util.tables"

--- The search for content that is valid and varied. `vagary.search { ... }` makes one.
local search = {}

--- A new search. Its first population is made when it is first needed.
---@param options vagary.SearchOptions
---@return vagary.Search
function search.new(options)
  return Search._new(settle(options, "vagary.search"))
end

-- The options that only watch a search, which can go on without them.
local ONLY_WATCHES = { on_generation = true, measures = true }

-- What `load` needs of a file before it can make the search. The rest is checked as it is restored.
local SAVED = {
  "table",
  fields = { options = { "table" }, functions = { "table", each = { "string" } } },
}

--- Restores a search that `search:save` wrote, to go on exactly as it would have. A file holds no
--- functions, so give the domain again, and any option that was a function. Other options are
--- remembered; give one, such as `generations`, to change it. Nothing is evaluated again, so if a
--- function has changed since, pass it to `search:set` next. If the file is damaged, the one saved
--- before it is used, and the message says so.
---@param path string
---@param options vagary.SearchOptions
---@return vagary.Search? search
---@return string? message
function search.load(path, options)
  check.value(options, "vagary.search.load: options", "table")
  local saved, message = framed_file.read_checkpoint(path, checkpoint.kind, checkpoint.version)
  if saved == nil then
    return nil, message
  elseif not pcall(check.value, saved, "search", SAVED) then
    return nil, path .. ": not a search"
  end
  for _, name in ipairs(saved.functions) do
    if options[name] == nil and not ONLY_WATCHES[name] then
      errors.raise("vagary.search.load: the search in %s had its own %s; give it again", path, name)
    end
  end
  local loaded = search.new(tables.merge(saved.options, options))
  local ok, problem = pcall(saving.restore, loaded, saved)
  if not ok then
    return nil, ("%s: cannot be restored with this domain: %s"):format(path, problem)
  end
  return loaded, message
end

return classes.callable(search)
