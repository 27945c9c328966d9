local Search = require "vagary.search.object"
local check = require "vagary.util.check"
local checkpoint = require "vagary.search.checkpoint"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local given_genomes = require "vagary.search.given_genomes"
local progress = require "vagary.util.progress"
local search_options = require "vagary.search.options"
local tables = require "vagary.util.tables"

--- The search for content that is valid and varied. `vagary.search { ... }` makes one.
local search = {}

--- A new search. Its first population is made when it is first needed.
---@param options vagary.SearchOptions
---@return vagary.Search
function search.new(options)
  return Search._new(search_options.settle(options, "vagary.search"))
end

local WHERE = "vagary.search.load"

-- The options that only watch a search, which can go on without them.
local ONLY_WATCHES = { on_generation = true, measures = true }

-- What `load` needs of a file before it can make the search. The rest is checked as it is restored.
local SAVED = {
  "table",
  fields = {
    options = { "table" },
    functions = { "table", each = { "string" } },
    origin = { "table", optional = true },
  },
}

--- Raises an error if an option that decides how a search starts is not what it was. A file of
--- version 1 does not say what they were.
---@param loaded vagary.Search
---@param options vagary.SearchOptions
---@param saved table
local function check_origin(loaded, options, saved)
  local given = checkpoint.origin(loaded._settings)
  for _, name in ipairs(tables.keys(given)) do
    if options[name] ~= nil and not saved.origin then
      progress.warn(("%s: %s has no effect on a search that has begun"):format(WHERE, name))
    elseif options[name] ~= nil and given[name] ~= saved.origin[name] then
      errors.raise("%s: %s cannot be changed; leave it out, or make a new search", WHERE, name)
    end
  end
end

--- Restores a search that `search:save` wrote, to go on exactly as it would have. A file holds no
--- functions, so give the domain again, and any option that was a function. Those are taken to be
--- what they were; if one has changed since, pass it to `search:set` next. Other options are
--- remembered, and any that is given acts as it would in `search:set`. If the file is damaged, the
--- one saved before it is used, and the message says so.
---@param path string
---@param options vagary.SearchOptions
---@return vagary.Search? search
---@return string? message
function search.load(path, options)
  check.value(options, WHERE .. ": options", "table")
  local saved, message = framed_file.read_checkpoint(path, checkpoint.kind, checkpoint.version)
  if saved == nil then
    return nil, message
  elseif not pcall(check.value, saved, "search", SAVED) then
    return nil, path .. ": not a search"
  end

  local as_saved, changes, replaced = tables.merge(saved.options), tables.merge(options), {}
  for _, name in ipairs(saved.functions) do
    if options[name] == nil and not ONLY_WATCHES[name] then
      errors.raise("%s: the search in %s had its own %s; give it again", WHERE, path, name)
    end
    replaced[name] = not search_options.holds_function(options[name]) or nil
    as_saved[name], changes[name] = options[name], nil
  end
  for _, name in ipairs(search_options.fixed) do
    as_saved[name], changes[name] = options[name], nil
  end
  local initial = type(options.initial) == "table" and options.initial
  if initial then
    as_saved.initial = nil -- the population may have shrunk since, and have no room for it
  end
  local loaded = Search._new(search_options.settle(as_saved, WHERE))
  if initial then
    local genomes = given_genomes.accept(initial, loaded.domain, WHERE .. ": initial")
    loaded._settings.origin.initial = genomes
  end
  check_origin(loaded, options, saved)
  loaded._settings.origin = { checksums = saved.origin or checkpoint.origin(loaded._settings) }

  local ok, problem = pcall(checkpoint.restore, loaded, saved)
  if not ok then
    errors.pass_on_if_outside(problem)
    return nil, ("%s: cannot be restored with this domain: %s"):format(path, problem)
  end
  loaded:_revise(changes, WHERE, replaced)
  return loaded, message
end

return classes.callable(search)
