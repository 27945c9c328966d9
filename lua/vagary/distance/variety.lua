local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local items = require "vagary.distance.items"
local new_rng = require "vagary.rng"
local pairwise = require "vagary.distance.pairwise"
local tables = require "vagary.util.tables"
local vendi = require "vagary.core.vendi"

local WHERE = "vagary.variety"

local MOST = 2048

-- Things whose looks are this far apart are just told apart at a glance.
local SCALE_OF_LOOKS = 0.5

-- The random artifacts that give a domain's scale.
local SAMPLES = 32

--- The functions are given each item, or its artifact if it is an individual.
---@class vagary.VarietyOptions
---@field distance? vagary.Distance "euclidean" over any `features`; otherwise "looks" if the items
--- can be drawn, or else that of their search
---@field features? fun(item: any): number[] in place of an individual's own
---@field scale? number two things this far apart count as 1.87. It is 0.5 for "looks". Otherwise it
--- is half the mean distance between the domain's random artifacts, or 1 if there is no domain.
---@field domain? vagary.Domain for artifacts, the domain that draws them and gives that scale

local RULES = {
  distance = pairwise.rule,
  features = { "function" },
  scale = { "number", min = 1e-300, max = 1e300 },
  domain = { "table", fields = { random = { "function" } } },
}

--- Random artifacts of a domain, which are the same at every call.
---@param domain vagary.Domain
---@return any[]
local function random_artifacts(domain)
  local rng, artifacts = new_rng(1), {}
  for i = 1, SAMPLES do
    local genome = domain.random(rng)
    if domain.repair then
      genome = domain.repair(genome, rng)
    end
    artifacts[i] = domain.express and domain.express(genome) or genome
  end
  return artifacts
end

--- The scale that a domain gives a distance. Its functions need not cope with infeasible content,
--- so an artifact on which they fail is passed over.
---@param domain vagary.Domain
---@param options { distance: vagary.Distance, features?: function }
---@return number
local function scale_of(domain, options)
  local function mean_distance(artifacts)
    local space = items.space(artifacts, options, WHERE)
    return core.diversity(pairwise.prepare(space.points, space.distance))
  end
  local scale = mean_distance(tables.filter(random_artifacts(domain), function(artifact)
    local is_measured, problem = pcall(mean_distance, { artifact, artifact })
    if not is_measured then
      errors.pass_on_if_outside(problem)
    end
    return is_measured
  end)) / 2
  if scale == 0 then
    errors.raise(
      "%s: the domain's random artifacts give this distance no scale; give `scale`",
      WHERE
    )
  end
  return scale
end

--- The effective number of different things in a list of up to 2,048: 1 if all are alike, and their
--- count if none are. It is the Vendi score (Friedman and Dieng 2023), the exponential of the
--- entropy of the eigenvalues of the similarities exp(-(distance / scale)²). The scale never
--- depends on the items, so lists from one domain can be compared.
---@param list any[] individuals, artifacts, arrays of numbers, or what the options' functions take
---@param options? vagary.VarietyOptions
---@return number
local function variety(list, options)
  items.check(list, WHERE)
  options = check.options(options, WHERE, RULES)
  if #list > MOST then
    errors.raise("%s: items: expected at most %d, got %d; take a sample", WHERE, MOST, #list)
  elseif #list == 0 then
    return 0.0
  end
  options.distance = items.judging_distance(list[1], options, WHERE)
  local space = items.space(list, options, WHERE)
  local given = items.is_individual(list[1]) and getmetatable(list[1])._given or {}
  local domain = options.domain or given.domain
  local scale = options.scale or options.distance == "looks" and SCALE_OF_LOOKS
  if not scale and domain then
    local features = options.features or given.features or domain.features
    scale = scale_of(domain, { distance = options.distance, features = features })
  end
  local distances = core.distances(pairwise.prepare(space.points, space.distance, nil, true))
  return vendi.score(distances, scale or 1)
end

return variety
