local choice = require "vagary.genes.choice"
local errors = require "vagary.util.errors"
local list = require "vagary.genes.list"
local numbers = require "vagary.genes.numbers"
local permutation = require "vagary.genes.permutation"
local record = require "vagary.genes.record"
local scalars = require "vagary.genes.scalars"
local variant = require "vagary.genes.variant"

--- Ready-made domains for content that is numbers, choices, orders, lists and records. Genes nest,
--- and their genomes are plain Lua values.
local genes = {}

--- A domain made by `vagary.genes`. Its functions are called without `self`, and never edit their
--- arguments. Add `constraints`, `objective`, `draw` or any other field of a domain to it.
---@class vagary.Gene: vagary.Domain
---@field random fun(rng: vagary.rng): any a new genome
---@field mutate fun(genome: any, rng: vagary.rng): any a different genome, most often a near one
---@field crossover fun(a: any, b: any, rng: vagary.rng): any a child of two genomes
---@field features fun(genome: any): vagary.vector numbers that are evenly scaled under Euclidean
--- distance

--- Raises an error if a function was called with a colon.
---@param name string
---@param first any its first argument
local function refuse_colon(name, first)
  if rawequal(first, genes) then
    errors.raise("genes.%s: call it with a dot, not a colon", name)
  end
end

--- A real number from `low` to `high`, both included. Its feature runs from 0 to 1.
---@param low number
---@param high number
---@return vagary.Gene
function genes.number(low, high)
  refuse_colon("number", low)
  return scalars.number(low, high)
end

--- An integer from `low` to `high`, both included. Its feature runs from 0 to 1.
---@param low integer
---@param high integer
---@return vagary.Gene
function genes.integer(low, high)
  refuse_colon("integer", low)
  return scalars.integer(low, high)
end

--- One of some values, which may be of any type. The genome is the value itself, and any two
--- different values are 1 apart. A value that is listed twice is drawn twice as often.
---@param values any[]
---@return vagary.Gene
function genes.choice(values)
  refuse_colon("choice", values)
  return choice(values)
end

--- `true` or `false`. Its feature is 1 or 0.
---@return vagary.Gene
function genes.boolean()
  return scalars.boolean()
end

--- An array of the integers from 1 to `n`, in any order. Its features are the position of each
--- integer, from 0 to 1.
---@param n integer
---@return vagary.Gene
function genes.permutation(n)
  refuse_colon("permutation", n)
  return permutation(n)
end

--- An array of `least` to `most` items of one gene. Lists are compared place by place, and also by
--- what they hold in any order if their items are or hold choices.
---@param gene vagary.Gene
---@param least integer
---@param most? integer `least` unless given
---@return vagary.Gene
function genes.list(gene, least, most)
  refuse_colon("list", gene)
  return list(gene, least, most)
end

--- A table with a gene for each of its fields. Every field counts equally towards distance.
---@param fields table<string, vagary.Gene>
---@return vagary.Gene
function genes.record(fields)
  refuse_colon("record", fields)
  if type(fields) == "table" and next(fields) == nil then
    errors.raise("genes.record: fields: expected at least one field, got none")
  end
  return record.new(fields, "genes.record: fields")
end

--- One of several records, with its name in `field`, such as monsters whose fields go by their
--- role. Fields of one name are compared across the records, on a scale that covers them all.
---@param field string
---@param records table<string, vagary.Gene|table> each a `genes.record`, or the fields for one
---@return vagary.Gene
function genes.variant(field, records)
  refuse_colon("variant", field)
  return variant(field, records)
end

--- A `vagary.vector` of `n` real numbers, bred in C. `genes.numbers(n, low, high)` keeps them
--- within bounds, and their features run from 0 to 1. `genes.numbers(n, { start, step })` has no
--- bounds: the numbers begin as start + step * N(0, 1), and are their own features. Each of `low`,
--- `high` and `start` is one number or an array of `n`. With `gaussian = true` beside the step,
--- every mutation and crossover adds step * N(0, 1) to every number, as in most papers.
---@param n integer
---@param low number|number[]|table the lower bounds, or `{ start, step }`
---@param high? number|number[] the upper bounds
---@param spread? table `{ start, step }` for numbers that have bounds too
---@return vagary.Gene
function genes.numbers(n, low, high, spread)
  refuse_colon("numbers", n)
  return numbers(n, low, high, spread)
end

return genes
