-- The gene that is a vector of real numbers, with bounds or without. The core breeds it.
local check = require "vagary.util.check"
local core = require "vagary.core.genes"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local scalars = require "vagary.genes.scalars"
local vector = require "vagary.core.vector"

local VECTOR = debug.getmetatable(vector.new {})
-- Within these limits, squared distances neither overflow nor vanish.
local STEP = { "number", min = 1e-100, max = 1e100 }
local SPREAD = { start = { "any" }, step = { "any" }, gaussian = { "boolean" } }
local SPREAD_KEYS = { "start", "step" }

--- Where the numbers lie. It has `low` and `high`, or `start` and `step`, or all four.
---@class vagary.genes.Space
---@field n integer
---@field low? vagary.vector
---@field high? vagary.vector
---@field start? vagary.vector
---@field step? number
---@field is_gaussian? boolean

---@param value any
---@return boolean
local function is_vector(value)
  return type(value) == "userdata" and debug.getmetatable(value) == VECTOR
end

--- A vector of n numbers, from an array of them or from one number that stands for them all.
---@param value any
---@param n integer
---@param name string
---@return vagary.vector
local function spread_out(value, n, name)
  check.value(value, name, "number|table|vagary.vector")
  local numbers = value
  if type(value) == "number" then
    numbers = {}
    for i = 1, n do
      numbers[i] = value
    end
  end
  numbers = vector.new(numbers, name)
  if #numbers ~= n then
    errors.raise("%s: expected one number or an array of %d, got %d", name, n, #numbers)
  end
  return numbers
end

--- Gives a space its `start`, its `step` and its kind of change.
---@param space vagary.genes.Space
---@param spread any `{ start, step }`, by place or by name
local function add_spread(space, spread)
  check.value(spread, "genes.numbers: spread", "table")
  local named = {}
  for key, value in pairs(spread) do
    local name = SPREAD_KEYS[key] or key
    if named[name] ~= nil then
      errors.raise("genes.numbers: %s: given twice, by place and by name", name)
    elseif math.type(name) then
      errors.raise("genes.numbers: expected { start, step }, or both low and high")
    end
    named[name] = value
  end
  check.options(named, "genes.numbers", SPREAD)
  space.start = spread_out(named.start, space.n, "genes.numbers: start")
  space.step = check.value(named.step, "genes.numbers: step", STEP)
  space.is_gaussian = named.gaussian
  for i = 1, space.low and space.n or 0 do
    local bounds = { "number", min = space.low[i], max = space.high[i] }
    check.value(space.start[i], "genes.numbers: start", bounds)
  end
end

---@param n integer
---@param low any
---@param high any
---@return vagary.genes.Space
---@return number reach
---@return vagary.vector middle
local function bounded_space(n, low, high)
  local is_uniform = type(low) == "number" and type(high) == "number"
  low, high = spread_out(low, n, "genes.numbers: low"), spread_out(high, n, "genes.numbers: high")
  local free, middle = 0, {}
  for i = 1, n do
    local where = is_uniform and "genes.numbers" or ("genes.numbers: number %d"):format(i)
    scalars.check_range(low[i] + 0.0, high[i] + 0.0, where)
    local can_vary = low[i] < high[i]
    free, middle[i] = free + (can_vary and 1 or 0), can_vary and 0.5 or 0
  end
  return { n = n, low = low, high = high }, math.sqrt(free), vector.new(middle)
end

--- The vector that a value stands for, or nil and what is wrong with it.
---@param value any
---@param space vagary.genes.Space
---@return vagary.vector?
---@return string?
local function accept(value, space)
  local length = is_vector(value) and #value or gene.array_length(value)
  if not length then
    return gene.refusal(("an array of %d numbers"):format(space.n), value)
  elseif length ~= space.n then
    return nil, ("expected %d numbers, got %d"):format(space.n, length)
  end
  local rule = { "number" }
  for i = 1, length do
    if space.low then
      rule.min, rule.max = space.low[i], space.high[i]
    end
    local problem = check.problem(value[i], rule)
    if problem then
      return nil, ("[%d]: %s"):format(i, problem)
    end
  end
  return vector.new(value)
end

---@param n integer
---@param low number|number[]|table
---@param high? number|number[]
---@param spread? table
---@return vagary.Gene
local function numbers(n, low, high, spread)
  n = check.value(n, "genes.numbers: n", { "integer", min = 1, max = gene.MAX_WIDTH })
  local workings = { width = n, radius = 0.5 }
  local space
  if type(low) == "table" and high == nil then
    space = { n = n }
    add_spread(space, low)
    workings.reach, workings.middle = 4 * space.step * math.sqrt(n), space.start
  else
    space, workings.reach, workings.middle = bounded_space(n, low, high)
    if spread ~= nil then
      add_spread(space, spread)
    end
  end
  local held = core.space(n, space.low, space.high, space.start, space.step, space.is_gaussian)

  function workings.random(rng)
    return core.random(held, rng)
  end

  function workings.mutate(genome, rng)
    return core.mutate(held, genome, rng)
  end

  function workings.crossover(a, b, rng)
    return core.crossover(held, a, b, rng)
  end

  function workings.accept(value)
    return accept(value, space)
  end

  function workings.write(genome, terms, used, offset, scale)
    local features = genome
    if not is_vector(genome) or #genome ~= n then
      features = accept(genome, space)
    end
    if features and space.low then
      features = core.fractions(held, features)
    end
    if not features then
      return nil
    end
    terms[used + 1], terms[used + 2], terms[used + 3] = offset, scale, features
    return used + 3
  end

  local domain = gene.new("genes.numbers", workings)
  domain._batch.space = held
  function domain._batch.breed(...)
    return core.breed(held, ...)
  end
  return domain
end

return numbers
