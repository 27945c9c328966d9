-- Genes of one number, one integer or one boolean.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"

local scalars = {}

local abs, floor, math_type, tointeger = math.abs, math.floor, math.type, math.tointeger

--- Raises an error unless the range from `low` to `high` holds something and has a width that a
--- number of their kind can hold.
---@param low number
---@param high number
---@param where string
function scalars.check_range(low, high, where)
  local width, problem = high - low, nil
  if low > high then
    problem = "%s: empty range: low (%s) is above high (%s)"
  elseif width < 0 or width == math.huge then
    problem = "%s: the range from low (%s) to high (%s) is too wide: high - low overflows"
  end
  if problem then
    errors.raise(problem, where, errors.describe(low), errors.describe(high))
  end
end

--- A mutation's move, as a share of the range: N(0, 1) * 10^-u, with u from 0.3 to 3. Most moves
--- are small, and a few cross much of the range.
---@param rng vagary.rng
---@return number
local function draw_move(rng)
  return rng:normal() * 10 ^ (-0.3 - 2.7 * rng:uniform())
end

--- Where a child lies on the line through its parents, which are at 0 and 1.
---@param rng vagary.rng
---@return number
local function draw_blend(rng)
  return 1.5 * rng:uniform() - 0.25
end

--- Completes the workings of a number or an integer, whose one feature runs from 0 to 1.
---@param kind "number"|"integer"
---@param low number
---@param high number
---@param workings table its three operators
---@return vagary.Gene
local function ranged_gene(kind, low, high, workings)
  local rule, is_whole = { kind, min = low, max = high }, kind == "integer"
  local divisor = high > low and high - low or 1
  workings.width, workings.middle, workings.radius = 1, 0.5, 0.5
  workings.reach = high > low and 1 or 0
  workings.kind, workings.low, workings.high = "range", low, high

  function workings.covering(other)
    return scalars.number(math.min(low, other.low), math.max(high, other.high))._workings
  end

  function workings.accept(value)
    local problem = check.problem(value, rule)
    if problem then
      return nil, problem
    end
    return is_whole and tointeger(value) or value + 0.0
  end

  function workings.write(genome, terms, used, offset, scale)
    local is_in_range = math_type(genome) and genome >= low and genome <= high
    if not is_in_range or (is_whole and genome % 1 ~= 0) then
      if not (terms.is_loose and check.is_finite(genome)) then
        return nil
      end
      genome = genome + 0.0
    end
    terms[used + 1], terms[used + 2], terms[used + 3] = offset, scale, (genome - low) / divisor
    return used + 3
  end

  return gene.new("genes." .. kind, workings)
end

---@param low number
---@param high number
---@return vagary.Gene
function scalars.number(low, high)
  low = check.value(low, "genes.number: low", "number") + 0.0
  high = check.value(high, "genes.number: high", "number") + 0.0
  scalars.check_range(low, high, "genes.number")
  local range, workings = high - low, {}

  local function clamped(value)
    if value > high then
      return high
    end
    return value >= low and value or low
  end

  function workings.random(rng)
    return clamped(low + range * rng:uniform())
  end

  function workings.mutate(genome, rng)
    local move = draw_move(rng) * range
    local child = clamped(genome + move)
    if child == genome then
      child = clamped(genome - move)
    end
    if child == genome then
      -- The move was lost to rounding, which happens when the range holds few floats.
      child = genome < high and high or low
    end
    return child
  end

  function workings.crossover(a, b, rng)
    return clamped(a + draw_blend(rng) * (b - a))
  end

  return ranged_gene("number", low, high, workings)
end

---@param low integer
---@param high integer
---@return vagary.Gene
function scalars.integer(low, high)
  low = check.value(low, "genes.integer: low", "integer")
  high = check.value(high, "genes.integer: high", "integer")
  scalars.check_range(low, high, "genes.integer")
  local range, workings = high - low, {}

  -- The move is compared with the room that is left before it is added, so nothing overflows.
  local function moved(genome, move)
    if move >= high - genome then
      return high
    elseif move <= low - genome then
      return low
    end
    return tointeger(genome) + move
  end

  function workings.random(rng)
    return rng:integer(low, high)
  end

  function workings.mutate(genome, rng)
    local move = draw_move(rng) * range
    if abs(move) < 1 then
      move = move < 0 and -1 or 1
    end
    move = floor(move + 0.5)
    local child = moved(genome, move)
    if child == genome then
      child = moved(genome, -move)
    end
    return child
  end

  function workings.crossover(a, b, rng)
    return moved(a, floor(draw_blend(rng) * (b - a) + 0.5))
  end

  return ranged_gene("integer", low, high, workings)
end

---@return vagary.Gene
function scalars.boolean()
  local workings = { kind = "boolean", width = 1, reach = 1, middle = 0.5, radius = 0.5 }

  function workings.covering()
    return workings
  end

  function workings.random(rng)
    return rng:uniform() < 0.5
  end

  function workings.mutate(genome)
    assert(type(genome) == "boolean", "not a boolean")
    return not genome
  end

  function workings.crossover(a, b, rng)
    assert(type(a) == "boolean" and type(b) == "boolean", "not a boolean")
    if rng:uniform() < 0.5 then
      return a
    end
    return b
  end

  function workings.accept(value)
    if type(value) ~= "boolean" then
      return gene.refusal("true or false", value)
    end
    return value
  end

  function workings.write(genome, terms, used, offset, scale)
    if terms.is_loose and (genome == 0 or genome == 1) then -- as a spreadsheet may have it
      genome = genome == 1
    end
    if genome == true then
      terms[used + 1], terms[used + 2], terms[used + 3] = offset, scale, 1
      return used + 3
    end
    return genome == false and used or nil
  end

  return gene.new("genes.boolean", workings)
end

return scalars
