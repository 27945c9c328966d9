-- The genomes that a user hands to a search, as `like`, `initial` or `archive`. It is easy to pass
-- an artifact, or content of another domain, and the error must then name the argument.
local Batch = require "vagary.search.batch"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local guard = require "vagary.search.guard"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local new_rng = require "vagary.rng"
local tables = require "vagary.util.tables"

local given_genomes = {}

--- An item of a list as a genome. An individual stands for its genome, and a gene checks its own.
---@param genome any
---@param domain vagary.Domain
---@param name string what to call the list in an error
---@param place integer
---@return any
function given_genomes.one(genome, domain, name, place)
  local accept, problem = domain._batch and domain._batch.accept, nil
  if genome == nil then
    errors.expected(("%s[%d]"):format(name, place), "a genome", nil)
  elseif individual.is(genome) then
    genome = genome.genome
  end
  if accept then
    genome, problem = accept(genome)
  end
  if problem then
    errors.raise("%s", gene.within(("%s[%d]"):format(name, place), problem))
  end
  return genome
end

--- The genomes in a list.
---@param list any[]
---@param domain vagary.Domain
---@param name string the argument
---@return any[]
function given_genomes.accept(list, domain, name)
  if #list == 0 and next(list) ~= nil then
    errors.expected(name, "an array of genomes or individuals, even if there is only one", list)
  end
  local genomes = {}
  for i = 1, #list do
    genomes[i] = given_genomes.one(list[i], domain, name, i)
  end
  return genomes
end

--- The genomes of the `like` option: an array, or one favourite that cannot be taken for an array.
---@param like any
---@param domain vagary.Domain
---@param name string
---@return any[]
function given_genomes.favourites(like, domain, name)
  local is_table = type(like) == "table" and not individual.is(like)
  if is_table and next(like) == nil then
    errors.raise("%s: expected at least one favourite, got none", name)
  end
  local is_array = is_table and rawget(like, 1) ~= nil
  return given_genomes.accept(is_array and like or { like }, domain, name)
end

--- Does to a genome all that a search would, so that it raises any error that a search would meet.
---@param genome any
---@param settings vagary.search.Settings
---@param tally vagary.search.Tally
---@return vagary.Individual[] individuals the genome and a child of it
local function try_out(genome, settings, tally)
  local mutate = guard.protect(function(parent)
    return settings.domain.mutate(parent, new_rng(1))
  end)
  local genomes, plain = { genome, (mutate(genome)) }, tables.merge(settings)
  plain.evaluate, plain.batch, plain.jobs, plain.cache = nil, nil, nil, nil
  local candidates = { genomes = genomes, artifacts = individual.express(genomes, plain, 0) }
  local batch = Batch.new(candidates, plain, 0)
  judge.batch(batch, tally, new_rng(1))
  return batch:individuals()
end

--- What sort of value something is, such as "a number" or "a vagary.hull".
---@param value any
---@return string
local function kind_of(value)
  local is_object = type(value) == "table" or type(value) == "userdata"
  return is_object and errors.describe(value) or "a " .. type(value)
end

--- Whether a value is of the sort that the domain's artifacts are.
---@param value any
---@param sample any a genome of the domain
---@param domain vagary.Domain
---@return boolean
local function looks_like_artifact(value, sample, domain)
  return domain.express ~= nil and kind_of(domain.express(sample)) == kind_of(value)
end

--- Raises the error for a given genome that the domain's functions have failed on.
---@param name string
---@param genome any
---@param sample any a genome of the domain
---@param domain vagary.Domain
---@param problem any what they raised
function given_genomes.refuse(name, genome, sample, domain, problem)
  errors.pass_on_if_outside(problem)
  local wanted, got = kind_of(sample), kind_of(genome)
  if wanted == got then
    local cause = tostring(problem):gsub("\nstack traceback:.*", "")
    errors.raise(
      "%s: expected a genome of this domain, got one that it cannot use: %s",
      name,
      cause
    )
  end
  local advice = ""
  if looks_like_artifact(genome, sample, domain) then
    advice = "; that is an artifact, so give its individual or its genome"
  elseif wanted == "a table" and type(genome) ~= "userdata" then
    advice = "; the option is an array of genomes, even if there is only one"
  end
  errors.raise("%s: expected a genome of this domain (%s), got %s%s", name, wanted, got, advice)
end

--- After an error early in a search, raises a better one if a given genome is to blame: one on
--- which the domain's functions fail, though they work on a random genome.
---@param settings vagary.search.Settings
---@param problem any the error
function given_genomes.blame(settings, problem)
  local has_given = type(settings.initial) == "table" or settings.like or settings.archive
  if not has_given or type(problem) ~= "string" then
    return
  end
  errors.pass_on_if_outside(problem)
  local tally, sample = { evaluations = 0, failures = {} }, nil
  local is_sound, tried = pcall(function()
    sample = settings.domain.random(new_rng(1))
    return try_out(sample, settings, tally)
  end)
  if not is_sound then
    errors.pass_on_if_outside(tried)
    return
  end
  -- Features and an objective that no random genome has reached may be at fault themselves.
  local proven = tables.merge(settings)
  if tried[1].violation > 0 and tried[2].violation > 0 then
    proven.features, proven.objective = tried[1].features and settings.features, nil
  end
  for _, option in ipairs { "like", "initial", "archive" } do
    local genomes = type(settings[option]) == "table" and settings[option] or {}
    for i = 1, #genomes do
      local is_of_the_kind = kind_of(genomes[i]) == kind_of(sample)
      local works, cause = pcall(try_out, genomes[i], is_of_the_kind and proven or settings, tally)
      if not works then
        local name = ("%s: %s[%d]"):format(settings.where, option, i)
        given_genomes.refuse(name, genomes[i], sample, settings.domain, cause)
      end
    end
  end
end

return given_genomes
