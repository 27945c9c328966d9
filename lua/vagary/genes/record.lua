-- The gene that is a table of named genes.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local parts = require "vagary.genes.parts"
local tables = require "vagary.util.tables"

local record = {}

--- One field of a record.
---@class vagary.genes.Field
---@field key string
---@field part vagary.genes.Workings
---@field offset integer where its features start among the record's
---@field scale number what its features are multiplied by

--- The fields in sorted order, and how many features they have in all.
---@param given any
---@param name string what errors call it
---@return vagary.genes.Field[]
---@return integer
local function fields_of(given, name)
  if type(given) ~= "table" then
    errors.expected(name, "a table of genes by name", given)
  elseif given._workings then
    errors.raise("%s: expected a table of genes by name, got one gene", name)
  end
  local fields, width = {}, 0
  for i, key in ipairs(tables.keys(given)) do
    check.value(key, name .. ": a key", "string")
    local part = parts.workings_of(given[key], name .. "." .. key)
    fields[i] = { key = key, part = part, offset = width, scale = parts.scale_of(part) }
    width = width + part.width
  end
  gene.check_width(width, name:match("^[^:]*"))
  return fields, width
end

--- The measures of a record's features. Each field that can vary has a reach of 1 among them.
---@param varying vagary.genes.Field[] the fields that can vary
---@param width integer
---@return table
local function measures_of(varying, width)
  local terms, squared_radius, has_choices, nonzeros = {}, 0, false, 0
  for _, field in ipairs(varying) do
    table.move({ field.offset, field.scale, field.part.middle }, 1, 3, #terms + 1, terms)
    squared_radius = squared_radius + field.part.radius ^ 2 / #varying
    has_choices = has_choices or field.part.has_choices
    nonzeros = nonzeros + field.part.nonzeros
  end
  return {
    width = width,
    reach = math.sqrt(#varying),
    nonzeros = nonzeros,
    middle = gene.sum(terms, #terms, { width = width, nonzeros = nonzeros }),
    radius = math.sqrt(squared_radius),
    has_choices = has_choices,
  }
end

--- The record that a value stands for, or nil and what is wrong with it.
---@param value any
---@param fields vagary.genes.Field[]
---@return table?
---@return string?
local function accept(value, fields)
  local keys = tables.pluck(fields, "key")
  if type(value) ~= "table" then
    return gene.refusal("a table with the fields " .. table.concat(keys, ", "), value)
  end
  local genome = {}
  for _, field in ipairs(fields) do
    local accepted, problem = field.part.accept(value[field.key])
    if accepted == nil then
      return nil, gene.within("." .. field.key, problem)
    end
    genome[field.key] = accepted
  end
  for _, key in ipairs(tables.keys(value)) do
    if genome[key] == nil then
      return nil, ("unknown field %s%s"):format(errors.describe(key), check.suggestion(key, keys))
    end
  end
  return genome
end

--- Appends the terms of a record's features, as `write` does.
---@param fields vagary.genes.Field[]
---@param genome table
---@param terms any[]
---@param used integer
---@param offset integer
---@param scale number
---@param key_of? table<string, string> where the genome has each field, if it may lack some
---@return integer?
function record.write(fields, genome, terms, used, offset, scale, key_of)
  for i = 1, #fields do
    local field = fields[i]
    local key, start, size = field.key, offset + field.offset, scale * field.scale
    if key_of and not key_of[key] then
      terms[used + 1], terms[used + 2], terms[used + 3] = start, size, field.part.middle
      used = used + 3
    else
      key = key_of and key_of[key] or key
      used = field.part.write(genome[key], terms, used, start, size)
      if not used then
        return gene.blame(terms, genome, key)
      end
    end
  end
  return used
end

---@param given table<string, vagary.Gene> which may be empty
---@param name string what errors call that
---@return vagary.Gene
function record.new(given, name)
  local fields, width = fields_of(given, name)
  local varying = tables.filter(fields, function(field)
    return field.part.reach > 0
  end)
  local workings, keys = measures_of(varying, width), tables.pluck(fields, "key")

  workings.kind, workings.fields, workings.varying, workings.parts = "record", fields, #varying, {}
  for _, field in ipairs(fields) do
    workings.parts[field.key] = field.part
  end

  function workings.covering(other)
    local both = {}
    for _, field in ipairs(fields) do
      local theirs = other.parts[field.key]
      both[field.key] = { _workings = theirs and parts.covering(field.part, theirs) }
      if not both[field.key]._workings then
        return nil
      end
    end
    return #other.fields == #fields and record.new(both, name)._workings or nil
  end

  function workings.random(rng)
    local genome = {}
    for i = 1, #fields do
      genome[keys[i]] = fields[i].part.random(rng)
    end
    return genome
  end

  function workings.mutate(genome, rng)
    local child = {}
    for i = 1, #keys do
      local value = genome[keys[i]]
      if value == nil then
        error("a field is missing")
      end
      child[keys[i]] = value
    end
    for _, i in ipairs(parts.draw_some(#varying, rng)) do
      local field = varying[i]
      child[field.key] = field.part.mutate(child[field.key], rng)
    end
    return child
  end

  function workings.crossover(a, b, rng)
    local child = {}
    for i = 1, #fields do
      local key = keys[i]
      child[key] = parts.inherit(fields[i].part, a[key], b[key], rng)
    end
    return child
  end

  function workings.accept(value)
    return accept(value, fields)
  end

  function workings.write(genome, terms, used, offset, scale)
    if type(genome) ~= "table" then
      return nil
    end
    return record.write(fields, genome, terms, used, offset, scale)
  end

  return gene.new("genes.record", workings)
end

return record
