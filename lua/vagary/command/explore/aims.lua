-- Turns what a step asks for into options for `generate`.
local boxes = require "vagary.command.explore.boxes"
local cards = require "vagary.command.explore.cards"
local genomes = require "vagary.command.explore.genomes"
local given_genomes = require "vagary.search.given_genomes"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"

local aims = {}

local POPULATION_IN_A_BOX, MOST_MUTATIONS = 12, 2

--- A stored genome, with its features if they are known.
---@class vagary.explore.Known
---@field id integer
---@field genome vagary.explore.Packed
---@field features? vagary.vector

--- Those of some stored genomes that the script can still use.
---@param known vagary.explore.Known[]
---@param studio vagary.explore.Studio
---@return any[]
---@return string? problem that of the first which it cannot
local function usable(known, studio)
  local found, problem = {}, nil
  for _, one in ipairs(known) do
    local is_usable, genome = pcall(function()
      local unpacked = genomes.unpack(one.genome, studio.heritage)
      unpacked = given_genomes.accept({ unpacked }, studio.settings.domain, "genomes")[1]
      return one.features and unpacked or cards.judge(unpacked, studio).genome
    end)
    if is_usable then
      found[#found + 1] = genome
    else
      problem = problem or tostring(genome):match("[^\n]*")
    end
  end
  return found, problem
end

--- Each function changes the options for one action.
---@type table<string, fun(options: table, task: vagary.explore.StepTask, studio: table)>
local AIM = {}

function AIM.start() end

--- The studio's options have the distance already.
AIM.distance = AIM.start

--- If no favourite is of use, the search starts afresh. That shows whether the script is at fault.
function AIM.like(options, task, studio)
  local favourites, problem = usable(task.known, studio)
  if favourites[1] == nil then
    progress.warn(("these are fresh results, as no favourite suits the script: %s"):format(problem))
    return
  end
  options.like, options.closeness = favourites, task.closeness
  options.within, options.initial = nil, nil
end

function AIM.other(options, task, studio)
  options.like, options.closeness, options.within, options.initial = nil, nil, nil, nil
  options.unlike = tables.copy(options.unlike or {})
  for _, known in ipairs(task.known) do
    local one = { genome = usable({ known }, studio)[1], features = known.features, id = 0 }
    if one.genome ~= nil then
      table.insert(options.unlike, setmetatable(one, individual.class(studio.settings)))
    end
  end
end

--- A function that gives a mutant of one of some stored genomes, if any of them is of use. Such a
--- genome is far likelier than a random one to lie where they do.
---@param known vagary.explore.Known[]
---@param studio vagary.explore.Studio
---@return (fun(rng: vagary.rng): any)?
local function offspring_of(known, studio)
  local parents = tables.filter(known, function(one)
    return usable({ one }, studio)[1] ~= nil
  end)
  return parents[1]
    and function(rng)
      local genome = genomes.unpack(rng:pick(parents).genome, studio.heritage)
      for _ = 1, rng:integer(1, MOST_MUTATIONS) do
        genome = studio.settings.domain.mutate(genome, rng)
      end
      return genome
    end
end

--- The box is a last constraint, since a metric need not cope with content that breaks the others.
--- Its violation is tiny, so that valid content outside it is ranked above the broken.
function AIM.region(options, task, studio)
  local settings = studio.settings
  options.like, options.closeness, options.within = nil, nil, nil
  options.initial = offspring_of(task.known, studio)
  options.population = options.population or POPULATION_IN_A_BOX
  options.batch = nil
  function options.evaluate(artifact)
    local batch = judge.alone(artifact, settings)
    local result, gap = batch:verdict(1), 0
    if batch.violations[1] == 0 then
      gap = boxes.gap(cards.measures(artifact, result, settings.domain), task.box)
    end
    result.constraints[boxes.constraint] = 1e-9 * gap / (1 + gap)
    return result
  end
end

--- The options of the search for a step.
---@param task vagary.explore.StepTask
---@param studio vagary.explore.Studio
---@return vagary.GenerateOptions
function aims.options(task, studio)
  local options = tables.merge(studio.options)
  AIM[task.action](options, task, studio)
  return options
end

return aims
