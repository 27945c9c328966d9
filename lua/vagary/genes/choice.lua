-- The gene that is one of some given values. Values that hold the same are one option.
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local tables = require "vagary.util.tables"

-- Each option has one feature, which is this when it is chosen. Any two options are then 1 apart.
local CHOSEN = math.sqrt(0.5)
local MOST_SHOWN = 8

-- When so many values are alike to some depth, they are sorted by looking a table deeper.
local MOST_ALIKE, DEEPEST = 8, 12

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

--- Values, sorted by what they hold. A leaf is an array of them, and a branch has a shelf for each
--- summary. A value is looked into only as deep as it takes to tell it from most others.
---@class vagary.genes.Shelf
---@field [integer] any
---@field depth integer
---@field by_summary? table<string, vagary.genes.Shelf>

--- The leaf on which a value belongs.
---@param shelf vagary.genes.Shelf
---@param value any
---@return vagary.genes.Shelf
local function leaf_for(shelf, value)
  while shelf.by_summary do
    local summary = content.summary(value, shelf.depth)
    shelf.by_summary[summary] = shelf.by_summary[summary] or { depth = shelf.depth + 1 }
    shelf = shelf.by_summary[summary]
  end
  return shelf
end

--- The value on a shelf that holds the same as another, if there is one.
---@param shelf vagary.genes.Shelf
---@param value any
---@return any
local function find_same(shelf, value)
  for _, other in ipairs(can_be_copied(value) and leaf_for(shelf, value) or {}) do
    if content.same(value, other) then
      return other
    end
  end
end

---@param shelf vagary.genes.Shelf
---@param value any
local function shelve(shelf, value)
  local leaf = leaf_for(shelf, value)
  table.insert(leaf, value)
  if #leaf > MOST_ALIKE and leaf.depth <= DEEPEST then
    leaf.by_summary = {}
    for _, held in ipairs(leaf) do
      shelve(leaf, held)
    end
  end
end

--- Sorts values into options, in the order of their first appearance.
---@param values any[]
---@return any[][] options the values of each option
---@return table<any, integer> option_of the option of each value
---@return fun(value: any): integer? find_copy that of a copy, such as one read from a checkpoint
local function options_of(values)
  local options, option_of, shelf = {}, {}, { depth = 1 }
  for _, value in ipairs(values) do
    option_of[value] = option_of[value] or option_of[find_same(shelf, value)]
    if not option_of[value] then
      table.insert(options, {})
      option_of[value] = #options
      if can_be_copied(value) then
        shelve(shelf, value)
      end
    end
    table.insert(options[option_of[value]], value)
  end

  -- A copy is met again in every descendant, so the option that it matched is tried first.
  local matched = setmetatable({}, { __mode = "k" })
  local function find_copy(value)
    if not can_be_copied(value) then
      return nil
    elseif not (matched[value] and content.same(value, options[matched[value]][1])) then
      matched[value] = option_of[find_same(shelf, value)]
    end
    return matched[value]
  end
  return options, option_of, find_copy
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
  local options, option_of, find_copy = options_of(values)
  gene.check_width(#options, "genes.choice")
  local varies = #options > 1

  -- The pool holds every value, option by option. One that was given twice is drawn twice as often.
  local pool, before = tables.join(options), { 0 }
  for option = 2, #options do
    before[option] = before[option - 1] + #options[option - 1]
  end

  local workings = {
    kind = "choice",
    pool = pool,
    width = #options,
    nonzeros = 1,
    reach = varies and 1 or 0,
    middle = gene.sum({}, 0, { width = #options, nonzeros = 1 }),
    radius = CHOSEN,
    has_choices = varies,
  }

  function workings.covering(other)
    return choice(tables.join { pool, other.pool })._workings
  end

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
    if not option then -- which, if it may be measured, is as far from every option
      return terms.is_loose and genome ~= nil and used or nil
    end
    terms[used + 1], terms[used + 2], terms[used + 3] = offset + option - 1, scale, CHOSEN
    return used + 3
  end

  return gene.new("genes.choice", workings)
end

return choice
