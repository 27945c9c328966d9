-- Finds the content in the folder of a finished run, and the built-in domain that it belongs to.
local individual = require "vagary.search.individual"
local open = require "vagary.experiment.open"
local tables = require "vagary.util.tables"

local kept = {}

-- Content is looked for this deep in what a run has kept.
local DEPTH = 3

---@class vagary.explore.Kept
---@field items? any[] individuals; or genomes if there is a domain, and artifacts if not
---@field domain? string the name of a built-in domain
---@field parameters? table<string, any> the run's
---@field is_painted? boolean whether they are hulls that the run's report shows painted
---@field arguments? string for that domain, as code

--- For each kind of artifact: its built-in domain, whether that takes its size, and its genome if
--- it holds one.
local KINDS = {
  ["vagary.hull"] = { domain = "hulls", is_sized = true },
  ["vagary.sprite"] = { domain = "sprites", is_sized = true },
  ["vagary.ship"] = { domain = "ships", genome = "schema" },
  ["vagary.sketch"] = { domain = "sketches", is_sized = true, is_genome = true },
  ["vagary.terrain.candidate"] = { domain = "terrain", genome = "network" },
  ["vagary.heightmap"] = { domain = "terrain", is_sized = true },
  ["vagary.map"] = { is_genome = true },
  ["vagary.level"] = {},
}

---@param item any
---@return any
local function artifact_of(item)
  if individual.is(item) then
    return item.artifact
  end
  return item
end

---@param value any
---@return table?
local function kind_of(value)
  local metatable = debug.getmetatable(value)
  return metatable and KINDS[rawget(metatable, "__name")]
end

--- Adds the individuals and the artifacts within a value to a list.
---@param value any
---@param depth integer
---@param found any[]
local function collect(value, depth, found)
  if individual.is(value) or kind_of(value) then
    table.insert(found, value)
  elseif type(value) == "table" and not debug.getmetatable(value) and depth > 0 then
    for _, key in ipairs(tables.keys(value)) do
      collect(value[key], depth - 1, found)
    end
  end
end

--- The size of an artifact as the options of its domain, if that takes one.
---@param artifact any
---@return string?
local function size_of(artifact)
  local kind = kind_of(artifact)
  return kind
      and kind.is_sized
      and ("{ width = %d, height = %d }"):format(artifact.width, artifact.height)
    or nil
end

--- The most numerous of some items that have one kind and size.
---@param items any[]
---@return any[]
local function largest_group(items)
  local groups, largest = {}, {}
  for _, item in ipairs(items) do
    local key = tostring(kind_of(artifact_of(item))) .. (size_of(artifact_of(item)) or "")
    groups[key] = groups[key] or {}
    table.insert(groups[key], item)
    largest = #groups[key] > #largest and groups[key] or largest
  end
  return largest
end

--- The genomes of some items of one kind, if they have any.
---@param items any[]
---@return any[]?
local function genomes_of(items)
  local kind, genomes = kind_of(artifact_of(items[1])) or {}, {}
  for i, item in ipairs(items) do
    if individual.is(item) then
      genomes[i] = item.genome
    elseif kind.genome or kind.is_genome then
      genomes[i] = kind.genome and item[kind.genome] or item
    else
      return nil
    end
  end
  return genomes
end

--- Whether a built-in domain gives a genome the artifact that the run has. It does not if the run
--- had options of its own, such as parts for its ships.
---@param name string
---@param genome any
---@param artifact any
---@return boolean
local function is_made_by(name, genome, artifact)
  if kind_of(artifact).genome == "network" then
    return true -- a candidate is its network, at any size
  end
  local size = size_of(artifact) and { width = artifact.width, height = artifact.height }
  local is_made, made = pcall(function()
    local express = require("vagary." .. name)(size).express
    return express and express(genome) or genome
  end)
  return is_made and made == artifact
end

--- What there is to explore in a run.
---@param folder string
---@param has_domain boolean whether the user has given one
---@return vagary.explore.Kept?
---@return string? problem
function kept.content(folder, has_domain)
  local run, problem = open(folder)
  if not run then
    return nil, problem
  elseif run.experiment == "delenox" and type(run.kept.genomes) == "table" then
    local names = { hulls = "hulls", sprites = "sprites", ships = "ships" }
    local domain = names[(run.parameters or {}).domain] or "hulls"
    local items = tables.join { run.kept.fleet or {}, run.kept.genomes }
    return { items = items, domain = domain, is_painted = domain == "hulls" }
  end
  local found = {}
  collect(run.kept, DEPTH, found)
  local items = largest_group(found)
  if not items[1] and run.experiment == "levels" then
    return { domain = "levels" }
  elseif not items[1] then
    return nil, folder .. ": the run kept no individuals or artifacts; see experiment:keep"
  end
  local genomes, artifact = genomes_of(items), artifact_of(items[1])
  local name = (kind_of(artifact) or {}).domain
  if has_domain then
    return genomes and { items = genomes, parameters = run.parameters },
      folder .. ": the run kept no genomes for the domain"
  elseif genomes and name and is_made_by(name, genomes[1], artifact) then
    return { items = genomes, domain = name, arguments = size_of(artifact) }
  end
  return { items = items }
end

return kept
