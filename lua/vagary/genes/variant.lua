-- The gene that is one of several records, with that record's name in a field of its own.
--
-- Its features are those of one record that has the name and every field. Fields of one name share
-- their features, on a scale that covers them all. A field that a genome lacks is at its middle.
local check = require "vagary.util.check"
local choice = require "vagary.genes.choice"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local parts = require "vagary.genes.parts"
local record = require "vagary.genes.record"
local tables = require "vagary.util.tables"

local WHERE = "genes.variant"

--- The workings of each record, by name.
---@param field string
---@param given any
---@return table<string, vagary.genes.Workings>
local function records_of(field, given)
  if type(given) ~= "table" or given._workings or next(given) == nil then
    errors.expected(WHERE .. ": records", "a table of records by name", given)
  end
  local records = {}
  for _, name in ipairs(tables.keys(given)) do
    check.value(name, WHERE .. ": records: a key", "string")
    local place, value = WHERE .. ": records." .. name, given[name]
    if type(value) == "table" and value._workings == nil then
      value = record.new(value, place)
    end
    records[name] = parts.workings_of(value, place)
    if records[name].kind ~= "record" then
      errors.raise("%s: expected a genes.record, got another gene", place)
    elseif records[name].parts[field] then
      errors.raise('%s: has a field "%s", but that is where its name goes', place, field)
    end
  end
  return records
end

--- The one record whose features serve all.
---@param field string
---@param records table<string, vagary.genes.Workings>
---@return vagary.genes.Workings layout
---@return table<string, table<string, string>> uses for each record, which of its fields each field
--- of the layout describes
local function layout_of(field, records)
  local names, uses = tables.keys(records), {}
  local shared = { [field] = { _workings = parts.workings_of(choice(names), WHERE) } }
  for _, name in ipairs(names) do
    uses[name] = { [field] = field }
    for key, part in pairs(records[name].parts) do
      local slot = key
      -- Genes that cannot be compared, such as a number and a list, have features of their own.
      while shared[slot] and not parts.covering(shared[slot]._workings, part) do
        slot = slot .. "\0"
      end
      local covering = shared[slot] and parts.covering(shared[slot]._workings, part)
      shared[slot], uses[name][slot] = { _workings = covering or part }, key
    end
  end
  return record.new(shared, WHERE)._workings, uses
end

--- Gives a new genome those fields of another that suit its own record.
---@param genome table which is changed
---@param own vagary.genes.Workings its record
---@param donor table
local function take_over(genome, own, donor)
  for key, part in pairs(own.parts) do
    local accepted = part.accept(donor[key])
    if accepted ~= nil then
      genome[key] = accepted
    end
  end
end

---@param field string
---@param given table<string, vagary.Gene|table<string, vagary.Gene>>
---@return vagary.Gene
local function variant(field, given)
  check.value(field, WHERE .. ": field", "string")
  local records = records_of(field, given)
  local layout, uses = layout_of(field, records)
  local naming, can_switch = layout.parts[field], #tables.keys(records) > 1
  local workings = { kind = "variant", width = layout.width, nonzeros = layout.nonzeros }
  workings.reach, workings.middle, workings.radius = layout.reach, layout.middle, layout.radius
  workings.has_choices = layout.has_choices

  local function named(genome, name)
    genome[field] = name
    return genome
  end

  function workings.random(rng)
    local name = naming.random(rng)
    return named(records[name].random(rng), name)
  end

  function workings.mutate(genome, rng)
    local name = genome[field]
    -- The name is as likely to change as any one field that can.
    if not can_switch or rng:integer(0, records[name].varying) > 0 then
      return named(records[name].mutate(genome, rng), name)
    end
    name = naming.mutate(name, rng)
    local child = records[name].random(rng)
    take_over(child, records[name], genome)
    return named(child, name)
  end

  function workings.crossover(a, b, rng)
    if rng:uniform() < 0.5 then
      a, b = b, a
    end
    local own = records[a[field]]
    if own ~= assert(records[b[field]], "not one of the records") then
      local donor = b
      b = tables.merge(a)
      take_over(b, own, donor)
    end
    return named(own.crossover(a, b, rng), a[field])
  end

  function workings.accept(value)
    if type(value) ~= "table" then
      return gene.refusal(('a table with the field "%s"'):format(field), value)
    end
    local name, problem = naming.accept(value[field])
    if problem then
      return nil, gene.within("." .. field, problem)
    end
    local genome
    genome, problem = records[name].accept(named(tables.merge(value), nil))
    return genome and named(genome, name), problem
  end

  --- For a row whose name is not known, the fields that it shares with any record.
  local function shared_with(row)
    local used = {}
    for slot in pairs(layout.parts) do
      used[slot] = (row[slot] ~= nil or slot == field) and slot or nil
    end
    return used
  end

  function workings.write(genome, terms, used, offset, scale)
    if type(genome) ~= "table" then
      return nil
    end
    local key_of = uses[genome[field]] or terms.is_loose and shared_with(genome)
    return key_of and record.write(layout.fields, genome, terms, used, offset, scale, key_of) or nil
  end

  return gene.new(WHERE, workings)
end

return variant
