-- All that the page knows of one piece of content, as plain data.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local genomes = require "vagary.command.explore.genomes"
local heightmap = require "vagary.domains.terrain.heightmap"
local individual = require "vagary.search.individual"
local json = require "vagary.storage.json"
local judge = require "vagary.search.judge"
local pictures = require "vagary.output.pictures"
local pretty = require "vagary.command.show.pretty"
local scenes = require "vagary.output.scenes"
local tables = require "vagary.util.tables"

local cards = {}

---@class vagary.explore.Card
---@field genome? vagary.explore.Packed for content that is new to the server
---@field id? integer for content that it knows
---@field broken? table<string, number> the violation of each constraint that it breaks
---@field measures? table<string, number> its metrics and its objective, if it breaks none
---@field unmeasured? string[] the metrics that gave it no finite number
---@field features? vagary.vector
---@field look? vagary.explore.Look
---@field formats? string[] those that it can be taken away in, on the first drawn card of a job
---@field problem? string in place of all those, if the script fails on it
---@field spare_look? vagary.explore.Look then its genome in words, for want of a better look

--- A picture, a table or a text.
---@class vagary.explore.Look
---@field png? string
---@field width? integer
---@field height? integer
---@field ground? string a colour that the picture shows up on
---@field fields? string[][] a name and a value for each row
---@field text? string
---@field stamp? integer the version of the exploration at which it was made

local MOST_FIELDS, DEEPEST, MOST_FEATURES, LONGEST_TEXT, COLUMNS = 24, 3, 8, 4000, 36

--- The names of an artifact's fields, if it is a table that has only a few, all with names.
---@param artifact any
---@return string[]?
local function field_names(artifact)
  local metatable = debug.getmetatable(artifact)
  if type(artifact) ~= "table" or metatable and metatable.__tostring then
    return nil
  end
  local names = {}
  for key in next, artifact do
    if type(key) ~= "string" or #names == MOST_FIELDS then
      return nil
    end
    names[#names + 1] = key
  end
  table.sort(names)
  return names[1] and names
end

--- The fields of an artifact, each a name and a value. Those of a record within it have names such
--- as "stats.speed".
---@param artifact any
---@param prefix? string
---@param depth? integer
---@return { [1]: string, [2]: any }[]
local function fields_of(artifact, prefix, depth)
  prefix, depth = prefix or "", depth or 1
  return tables.join(tables.map(field_names(artifact) or {}, function(name)
    local value = artifact[name]
    if depth < DEEPEST and field_names(value) then
      return fields_of(value, prefix .. name .. ".", depth + 1)
    end
    return { { prefix .. name, value } }
  end))
end

---@param value any
---@return string
local function text_of(value)
  local metatable = debug.getmetatable(value)
  local text
  if type(value) == "number" and math.abs(value) >= 1e4 and math.abs(value) < 1e15 then
    text = ("%.0f"):format(value)
  elseif type(value) == "number" then
    text = format.number(value, 4)
  elseif check.problem(value, { "vagary.vector" }) == nil then
    text = table.concat(tables.map(value:array(), text_of), "  ")
  elseif type(value) == "string" or metatable and metatable.__tostring then
    text = tostring(value)
  else
    text = pretty.text(value, COLUMNS)
  end
  return #text > LONGEST_TEXT and text:sub(1, LONGEST_TEXT) .. "..." or text
end

--- A value as a table, or else as a text.
---@param value any
---@return vagary.explore.Look
local function words_of(value)
  local fields = fields_of(value)
  if not fields[1] then
    return { text = text_of(value) }
  end
  return {
    fields = tables.map(fields, function(field)
      return { field[1], text_of(field[2]) }
    end),
  }
end

--- The picture of an individual, or else its words. Broken content need not be drawable.
---@param one vagary.Individual
---@return vagary.explore.Look
local function look_of(one)
  local picture = check.problem(one.artifact, { "vagary.image" }) == nil and one.artifact
  if type(one:_drawable()) == "function" and one.violation == 0 then
    picture = pictures.of(one, "the domain")
  elseif type(one:_drawable()) == "function" then
    local is_drawn, drawn = pcall(pictures.of, one, "the domain")
    picture = is_drawn and drawn
  end
  if picture then
    local look = { png = picture:png(), width = picture.width, height = picture.height }
    look.ground = pictures.background { picture }
    return look
  end
  return words_of(one.artifact)
end

--- The numbers that describe valid content: the domain's metrics, the artifact's own numbers, and
--- the objective. If those are too few for a scatter, its first features are added.
---@param artifact any
---@param known { objective: number?, features: vagary.vector? }
---@param domain vagary.Domain
---@return table<string, number>
---@return string[] unmeasured
function cards.measures(artifact, known, domain)
  local measures, count, unmeasured = {}, 0, {}
  local function add(name, value)
    if check.is_finite(value) and not measures[name] then
      measures[name], count = value, count + 1
    end
  end
  for name, metric in pairs(domain.metrics or {}) do
    add(tostring(name), metric(artifact))
    unmeasured[#unmeasured + 1] = not measures[tostring(name)] and tostring(name) or nil
  end
  table.sort(unmeasured)
  for _, field in ipairs(fields_of(artifact)) do
    add(field[1], field[2])
  end
  for i = 1, count < 2 and known.features and math.min(#known.features, MOST_FEATURES) or 0 do
    add("feature " .. i, known.features[i])
  end
  add("objective", known.objective)
  return measures, unmeasured
end

--- Whether an individual is terrain that its genome gives at any size.
---@param one vagary.Individual
---@return boolean
local function is_terrain(one)
  if check.problem(one.artifact, { "vagary.heightmap" }) then
    return false
  end
  local is_made, made = pcall(heightmap.of, one.genome, one.artifact.width, one.artifact.height)
  return is_made and made == one.artifact
end

--- The formats in which an individual can be taken away.
---@param one vagary.Individual
---@return string[]
local function formats_for(one)
  local lists = {}
  lists[#lists + 1] = is_terrain(one) and { "unreal", "unity", "godot" } or nil
  lists[#lists + 1] = type(one:_drawable()) == "function" and { "png", "atlas" } or nil
  lists[#lists + 1] = scenes.of(one.artifact, {}) and { "tiled" }
  lists[#lists + 1] = pcall(json.exact, one.artifact) and { "json", "lua" } or nil
  return tables.join(lists)
end

--- The card of an individual.
---@param one vagary.Individual
---@param violations table<string, number>
---@param studio vagary.explore.Studio
---@param is_drawn boolean whether it needs its look
---@return vagary.explore.Card
function cards.of(one, violations, studio, is_drawn)
  local card = { broken = {}, features = one.features, look = is_drawn and look_of(one) or nil }
  for name, violation in pairs(violations) do
    card.broken[name] = violation > 0 and violation or nil
  end
  if is_drawn and one.violation == 0 and not studio.has_told_formats then
    card.formats, studio.has_told_formats = formats_for(one), true
  end
  card.measures = {}
  if one.violation == 0 then
    card.measures, card.unmeasured = cards.measures(one.artifact, one, studio.settings.domain)
  end
  return card
end

--- Expresses and judges one genome.
---@param genome any
---@param studio vagary.explore.Studio
---@return vagary.Individual
---@return table<string, number> violations
function cards.judge(genome, studio)
  local settings = studio.settings
  local batch = judge.alone(individual.express({ genome }, settings, 0)[1], settings)
  batch.genomes[1] = genome
  return batch:individual(1), batch:violations_of(1)
end

--- The card of a stored genome. If the script can no longer use it, the card says why.
---@param packed vagary.explore.Packed
---@param studio vagary.explore.Studio
---@param is_drawn boolean
---@return vagary.explore.Card
function cards.of_stored(packed, studio, is_drawn)
  local is_sound, card = pcall(function()
    local one, violations = cards.judge(genomes.unpack(packed, studio.heritage), studio)
    return cards.of(one, violations, studio, is_drawn)
  end)
  if not is_sound then
    errors.pass_on_if_outside(card)
    local is_read, look = pcall(function()
      return words_of(genomes.unpack(packed, studio.heritage))
    end)
    return { problem = tostring(card):match("[^\n]*"), spare_look = is_read and look or nil }
  end
  return card
end

return cards
