-- The gene that is one of some given values. Values that hold the same are one option.
local content = require "vagary.util.content"
local core = require "vagary.core.genes"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local tables = require "vagary.util.tables"

-- Each option has one feature, which is this when it is chosen. Any two options are then 1 apart.
local CHOSEN = math.sqrt(0.5)
local SUMMARY_DEPTH = 2
local MOST_SHOWN = 8

---@param value any
---@return boolean
local function can_be_copied(value)
  return type(value) == "table" or type(value) == "userdata"
end

---@param values any
local function check_values(values)
  local count = gene.array_length(values)
  if type(values) ~= "table" then
    errors.expected("genes.choice: values", "an array of values", values)
  elseif not count then
    errors.raise("genes.choice: values: expected an array, got a table with holes or other keys")
  elseif count == 0 then
    errors.raise("genes.choice: values: expected at least one value, got none")
  end
  for i = 1, count do
    if type(values[i]) == "number" and values[i] ~= values[i] then
      errors.expected(
        ("genes.choice: values[%d]"):format(i),
        "a value that equals itself",
        values[i]
      )
    end
  end
end

--- Sorts values into options, in the order of their first appearance.
---@param values any[]
---@return any[][] options the values of each option
---@return table<any, integer> option_of the option of each value
local function options_of(values)
  local options, option_of, by_summary = {}, {}, {}
  for _, value in ipairs(values) do
    if not option_of[value] and can_be_copied(value) then
      local summary = content.summary(value, SUMMARY_DEPTH)
      by_summary[summary] = by_summary[summary] or {}
      for _, other in ipairs(by_summary[summary]) do
        if content.same(value, other) then
          option_of[value] = option_of[other]
          break
        end
      end
      if not option_of[value] then
        table.insert(by_summary[summary], value)
      end
    end
    if not option_of[value] then
      table.insert(options, {})
      option_of[value] = #options
    end
    table.insert(options[option_of[value]], value)
  end
  return options, option_of
end

--- A function that finds the option of a copy of a value, such as one read from a checkpoint.
---@param options any[][]
---@return fun(value: any): integer?
local function copy_finder(options)
  -- A copy is met again in every descendant, so the option that it matched is tried first.
  local matched = setmetatable({}, { __mode = "k" })
  return function(value)
    if not can_be_copied(value) then
      return nil
    elseif matched[value] and content.same(value, options[matched[value]][1]) then
      return matched[value]
    end
    for option, values in ipairs(options) do
      if content.same(value, values[1]) then
        matched[value] = option
        return option
      end
    end
    return nil
  end
end

--- What a genome must be, for errors.
---@param options any[][]
---@return string
local function describe_options(options)
  local firsts = tables.pluck(options, 1)
  if #firsts > MOST_SHOWN or #tables.filter(firsts, can_be_copied) > 0 then
    return ("one of the choice's %d values"):format(#firsts)
  end
  return "one of " .. table.concat(tables.map(firsts, errors.describe), ", ")
end

---@param values any[]
---@return vagary.Gene
local function choice(values)
  check_values(values)
  local options, option_of = options_of(values)
  gene.check_width(#options, "genes.choice")
  local find_copy, varies = copy_finder(options), #options > 1

  -- The pool holds every value, option by option. One that was given twice is drawn twice as often.
  local pool, before = tables.join(options), { 0 }
  for option = 2, #options do
    before[option] = before[option - 1] + #options[option - 1]
  end

  local workings = {
    width = #options,
    reach = varies and 1 or 0,
    middle = core.features({}, 0, #options),
    radius = CHOSEN,
    has_choices = varies,
  }

  function workings.random(rng)
    return pool[rng:integer(1, #pool)]
  end

  function workings.mutate(genome, rng)
    local option = option_of[genome] or find_copy(genome)
    local own = #options[option]
    if not varies then
      return genome
    end
    local drawn = rng:integer(1, #pool - own)
    return pool[drawn <= before[option] and drawn or drawn + own]
  end

  function workings.crossover(a, b, rng)
    local genome = a
    if rng:uniform() < 0.5 then
      genome = b
    end
    assert(option_of[genome] or find_copy(genome), "not one of the values")
    return genome
  end

  function workings.accept(value)
    local option = option_of[value] or find_copy(value)
    if not option then
      return gene.refusal(describe_options(options), value)
    end
    return options[option][1]
  end

  function workings.write(genome, terms, used, offset, scale)
    local option = option_of[genome] or find_copy(genome)
    if not option then
      return nil
    end
    terms[used + 1], terms[used + 2], terms[used + 3] = offset + option - 1, scale, CHOSEN
    return used + 3
  end

  return gene.new("genes.choice", workings)
end

return choice
