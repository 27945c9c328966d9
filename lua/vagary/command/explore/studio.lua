-- What is explored, once it has been loaded: the options for `generate`, and any content to begin
-- with.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local genomes = require "vagary.command.explore.genomes"
local individual = require "vagary.search.individual"
local settle = require("vagary.search.options").settle
local suits_looks = require("vagary.search.options").suits_looks
local tables = require "vagary.util.tables"

local studio = {}

---@class vagary.explore.Studio
---@field options vagary.GenerateOptions
---@field settings vagary.search.Settings those options, with the domain's functions filled in
---@field shown? any[] the genomes of the first step, if that is not a search
---@field others? any[] more of them, for the expressive range
---@field can_breed boolean false for content that came without its domain
---@field has_told_formats? boolean
---@field heritage vagary.storage.Heritage

--- How many results a step has, unless the options say otherwise.
studio.count = 24

local MOST_SHOWN = 120

-- The options of a search that say what its content is. The others say how it went about it.
local OF_CONTENT = {
  "domain",
  "constraints",
  "features",
  "distance",
  "objective",
  "apart",
  "evaluate",
  "jobs",
  "cache",
}

---@param given vagary.SearchOptions
---@return vagary.GenerateOptions
function studio.content_options(given)
  local options = {}
  for _, name in ipairs(OF_CONTENT) do
    options[name] = given[name]
  end
  return options
end

--- The options for content that has no domain. Each genome is an artifact with what is known of it.
---@return vagary.GenerateOptions
function studio.without_domain()
  local known = {}
  local function refuse()
    errors.raise("this content came without its domain, so no more of it can be made")
  end
  local domain = { random = refuse, mutate = refuse, _is_absent = true }
  function domain.express(exhibit)
    known[exhibit.artifact] = exhibit.result
    return exhibit.artifact
  end
  local function evaluate(artifact)
    return known[artifact]
  end
  return { domain = domain, evaluate = evaluate }
end

---@param item any an individual or an artifact
---@return table genome for `studio.without_domain`
local function exhibit_of(item)
  if not individual.is(item) then
    return { artifact = item, result = {} }
  end
  local result = { features = item.features, objective = item.objective }
  result.violation = item.violation
  return { artifact = item.artifact, result = result }
end

--- The options in a domain, or in a table of options.
---@param value any
---@return vagary.GenerateOptions?
local function options_in(value)
  if type(value) ~= "table" then
    return nil
  elseif check.problem(value, { "vagary.search" }) == nil then
    return studio.content_options(value._settings.given)
  elseif value.domain ~= nil then
    return value
  elseif value.random ~= nil or value.mutate ~= nil then
    return { domain = value }
  end
  local given = individual.is(value[1]) and getmetatable(value[1])._given
  return given and studio.content_options(given) or nil
end

--- The content in a search or a list: that to show, and the rest.
---@param value any
---@return any[]?
---@return any[]?
local function content_in(value)
  if check.problem(value, { "vagary.search" }) == nil then
    local found =
      individual.feasible_finds(individual.union { value:feasible(), (value:archive()) })
    local can_pick = found[1] and (found[1].features or type(value._settings.distance) ~= "string")
    return can_pick and value:pick(studio.count) or tables.first(found, studio.count), found
  elseif type(value) == "table" and value[1] ~= nil and value.random == nil then
    return tables.first(value, MOST_SHOWN), value
  end
end

--- Makes sense of what a script has returned, or of what `vagary.explore` was given.
---@param value any a domain, options for `generate`, a search, or a list
---@param content? any a search or a list, in place of any that the value has
---@param name string what to call the value in an error
---@return vagary.explore.Studio
function studio.new(value, content, name)
  local options, shown, others = options_in(value), content_in(content or value)
  if not options and not (shown and (content == nil or content == value)) then
    errors.expected(name, "a domain, options for vagary.generate, a search or a list", value)
  end
  options = options or studio.without_domain()
  -- It is decided here, since some steps add options or drop them.
  options = tables.merge({ _by_looks = suits_looks(options) }, options)
  local settings = settle(tables.merge({ method = "spread" }, options), name)
  local can_breed = not options.domain._is_absent
  local function genome_of(item)
    if not can_breed then
      return exhibit_of(item)
    elseif individual.is(item) then
      return item.genome
    end
    return item
  end
  return {
    options = options,
    settings = settings,
    shown = shown and shown[1] ~= nil and tables.map(shown, genome_of) or nil,
    others = others and tables.map(others, genome_of),
    can_breed = can_breed,
    heritage = genomes.heritage(options.domain),
  }
end

return studio
