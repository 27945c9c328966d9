-- What every gene shares. Each kind of gene gives its workings, and this makes a domain of them.
--
-- Features are gathered as terms, so that the zeros among them cost nothing. A term is three items
-- in a row of one flat array: an offset into the features, a scale, and a number or a vector. The
-- core adds the terms up.
local core = require "vagary.core.genes"
local errors = require "vagary.util.errors"
local is_rng = require("vagary.core.rng").is

local gene = {}

--- The most numbers that a gene's features may have. That is 8 MB for each individual.
gene.MAX_WIDTH = 1 << 20

--- How one kind of gene works. Its operators trust their arguments.
---@class vagary.genes.Workings
---@field random fun(rng: vagary.rng): any
---@field mutate fun(genome: any, rng: vagary.rng): any
---@field crossover fun(a: any, b: any, rng: vagary.rng): any
---@field accept fun(value: any): any, string? the genome, or nil and what is wrong with the value
---@field write fun(genome: any, terms: any[], used: integer, offset: integer, scale: number): any
--- appends the terms of a genome's features, moved by `offset` and multiplied by `scale`, after the
--- first `used` items of `terms`. It returns how many are then used, or nil for a wrong genome.
---@field width integer how many numbers the features have
---@field reach number the greatest distance between two genomes; 0 if there is only one genome
---@field middle number|vagary.vector features that favour no genome, which stand for an absent one
---@field radius number the greatest distance from the middle, as a share of the reach; less than 1
---@field has_choices? boolean whether the gene is or holds a choice

--- Raises an error that says what is wrong with a genome, if anything is.
---@param workings vagary.genes.Workings
---@param genome any
---@param name string
---@param advice? string
local function check_genome(workings, genome, name, advice)
  local _, problem = workings.accept(genome)
  if problem then
    errors.raise("%s%s", gene.within(name, problem), advice or "")
  end
end

--- Raises the error for an operator that was not given a random stream.
---@param domain vagary.Gene
---@param name string
---@param first any the operator's first argument
---@param rng any
local function refuse_rng(domain, name, first, rng)
  if rawequal(first, domain) then
    errors.raise("%s: call it with a dot, not a colon", name)
  end
  errors.expected(name .. ": rng", "a vagary.rng", rng)
end

local FEATURES_ADVICE = ". These features describe the genome, so a domain that has its own"
  .. " `express` must be given its own `features` too"

--- Puts the name of a part, such as ".damage" or "[3]", before what is wrong inside that part.
---@param part string
---@param problem string
---@return string
function gene.within(part, problem)
  local names_a_part = problem:find("^[.[]")
  return part .. (names_a_part and "" or ": ") .. problem
end

--- "expected ..., got ...", after a nil, as `accept` returns it.
---@param expected string
---@param value any
---@return nil
---@return string
function gene.refusal(expected, value)
  return nil, ("expected %s, got %s"):format(expected, errors.describe(value))
end

--- The length of a table that is an array with no holes and no other keys, or else nil.
---@param value any
---@return integer?
function gene.array_length(value)
  if type(value) ~= "table" then
    return nil
  end
  local length, count = rawlen(value), 0
  for key in next, value do
    if math.type(key) ~= "integer" or key < 1 or key > length then
      return nil
    end
    count = count + 1
  end
  return count == length and length or nil
end

--- Raises an error if features would have too many numbers.
---@param width integer
---@param where string
function gene.check_width(width, where)
  if width > gene.MAX_WIDTH then
    local problem = "%s: too large: its features would be %d numbers, and the limit is %d"
    errors.raise(problem, where, width, gene.MAX_WIDTH)
  end
end

--- A domain that works as `workings` says. A genome is examined only once an operator has failed on
--- it, so the good ones cost nothing.
---@param where string the function that makes the gene, for errors
---@param workings vagary.genes.Workings
---@return vagary.Gene
function gene.new(where, workings)
  local domain = { _workings = workings }
  local mutate, crossover, write = workings.mutate, workings.crossover, workings.write
  local terms, width = {}, workings.width

  function domain.random(rng)
    if not is_rng(rng) then
      refuse_rng(domain, where .. ": random", rng, rng)
    end
    return workings.random(rng)
  end

  function domain.mutate(genome, rng)
    if not is_rng(rng) then
      refuse_rng(domain, where .. ": mutate", genome, rng)
    end
    local ok, child = pcall(mutate, genome, rng)
    if not ok then
      check_genome(workings, genome, where .. ": mutate: genome")
      error(child, 0)
    end
    return child
  end

  function domain.crossover(a, b, rng)
    if not is_rng(rng) then
      refuse_rng(domain, where .. ": crossover", a, rng)
    end
    local ok, child = pcall(crossover, a, b, rng)
    if not ok then
      check_genome(workings, a, where .. ": crossover: a")
      check_genome(workings, b, where .. ": crossover: b")
      error(child, 0)
    end
    return child
  end

  function domain.features(genome)
    local used = write(genome, terms, 0, 0, 1)
    if not used then
      if rawequal(genome, domain) then
        errors.raise("%s: features: call it with a dot, not a colon", where)
      end
      check_genome(workings, genome, where .. ": features: genome", FEATURES_ADVICE)
    end
    return core.features(terms, used, width)
  end

  local trusted = { [domain.mutate] = true, [domain.crossover] = true, [domain.features] = true }
  domain._batch = { trusted = trusted, accept = workings.accept }
  return domain
end

return gene
