-- What is explored, once it has been loaded: the options for `generate`, and any content to begin
-- with.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local genomes = require "vagary.command.explore.genomes"
local individual = require "vagary.search.individual"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"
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
---@field distances table<string, vagary.GenerateOptions> the options under each distance, by name
---@field distance string the name of the one in `options`
---@field reads? vagary.explore.Reads in a host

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

--- The options without their `distances`, which no search takes; and those, checked.
---@param options table
---@param name string
---@return vagary.GenerateOptions
---@return table<string, vagary.Distance>
local function split_distances(options, name)
  local given = options.distances
  options = tables.merge(options)
  options.distances = nil
  if given == nil and type(options.domain) == "table" and options.domain.distances ~= nil then
    local domain = options.domain
    given, options.domain =
      domain.distances, setmetatable(tables.merge(domain), getmetatable(domain))
    options.domain.distances = nil
  end
  check.value(given, name .. ": distances", { "table", optional = true })
  for _, key in ipairs(tables.keys(given or {})) do
    if type(key) ~= "string" then
      errors.raise("%s: distances: expected names as keys, got %s", name, errors.describe(key))
    end
    check.value(given[key], ("%s: distances.%s"):format(name, key), pairwise.rule)
  end
  return options, given or {}
end

--- The name of the distance that some options have. It is "own" for the domain's, and "script" for
--- one that they give but do not name.
---@param options vagary.GenerateOptions
---@param named table<string, vagary.Distance>
---@return string
local function name_of_distance(options, named)
  for _, name in ipairs(tables.keys(named)) do
    if named[name] == options.distance then
      return name
    end
  end
  if options.distance == "looks" or suits_looks(options) then
    return "looks"
  end
  return (options.distance or options.features) and "script" or "own"
end

--- The options under each distance that the page can compare and search by.
---@param options vagary.GenerateOptions which have been checked
---@param named table<string, vagary.Distance>
---@param first any an artifact or an individual to begin with, if there is one
---@return table<string, vagary.GenerateOptions>
local function options_by_distance(options, named, first)
  local domain, all = options.domain, {}
  local function by(distance)
    local changed = tables.merge(options, { _by_looks = false })
    changed.distance = distance
    changed.apart, changed.within = nil, nil -- these are in the units of another distance
    return changed
  end
  local has_features = domain.features or options.evaluate
  if domain._is_absent then
    has_features = individual.is(first) and first.features
  end
  if has_features or domain.distance then
    all.own = by(nil)
    all.own.features = nil
  end
  if domain.draw or domain._is_absent and first and items.looks_if_any(first, "looks") then
    all.looks = by("looks")
  end
  for name, distance in pairs(named) do
    all[name] = by(distance)
  end
  local usual = name_of_distance(options, named)
  if not named[usual] or named[usual] == options.distance then
    all[usual] = (usual ~= "own" or all.own) and options or nil
  end
  return all
end

--- The settings of a search with some options.
---@param options vagary.GenerateOptions
---@param where string what to call them in an error
---@return vagary.search.Settings
function studio.settle(options, where)
  return settle(tables.merge({ method = "spread" }, options), where)
end

--- Makes sense of what a script has returned, or of what `vagary.explore` was given.
---@param value any a domain, options for `generate`, a search, or a list
---@param content? any a search or a list, in place of any that the value has
---@param name string what to call the value in an error
---@param distance? string the name of the distance to search by, if the value still has it
---@return vagary.explore.Studio
function studio.new(value, content, name, distance)
  local options, shown, others = options_in(value), content_in(content or value)
  if not options and not (shown and (content == nil or content == value)) then
    errors.expected(name, "a domain, options for vagary.generate, a search or a list", value)
  end
  local given, named = split_distances(options or studio.without_domain(), name)
  -- It is decided here, since some steps add options or drop them.
  given = tables.merge({ _by_looks = suits_looks(given) }, given)
  local self = { options = given, settings = studio.settle(given, name) }
  self.distances = options_by_distance(given, named, shown and shown[1])
  self.distance = name_of_distance(given, named)
  if self.distances[distance] then
    self.options, self.distance = self.distances[distance], distance
    self.settings = studio.settle(self.options, name)
  end
  self.can_breed, self.heritage = not given.domain._is_absent, genomes.heritage(given.domain)
  local function genome_of(item)
    if not self.can_breed then
      return exhibit_of(item)
    elseif individual.is(item) then
      return item.genome
    end
    return item
  end
  self.shown = shown and shown[1] ~= nil and tables.map(shown, genome_of) or nil
  self.others = others and tables.map(others, genome_of)
  return self
end

return studio
