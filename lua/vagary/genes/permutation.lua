-- The gene that is an order of the integers from 1 to n.
local check = require "vagary.util.check"
local gene = require "vagary.genes.gene"
local vector = require "vagary.core.vector"

local move = table.move

--- Two different places from 1 to n, the lesser first.
---@param n integer
---@param rng vagary.rng
---@return integer
---@return integer
local function draw_places(n, rng)
  local one, other = rng:integer(1, n), rng:integer(1, n - 1)
  if other >= one then
    return one, other + 1
  end
  return other, one
end

--- Changes an order in place. It swaps neighbours, swaps any two, moves one item, or reverses a
--- stretch.
---@param order integer[]
---@param n integer at least 2
---@param rng vagary.rng
local function rearrange(order, n, rng)
  local kind = rng:uniform()
  if kind < 0.3 then
    local i = rng:integer(1, n - 1)
    order[i], order[i + 1] = order[i + 1], order[i]
    return
  end
  local first, last = draw_places(n, rng)
  if kind < 0.55 then
    order[first], order[last] = order[last], order[first]
  elseif kind < 0.675 then
    table.insert(order, last, table.remove(order, first))
  elseif kind < 0.8 then
    table.insert(order, first, table.remove(order, last))
  else
    for i = 0, (last - first - 1) // 2 do
      order[first + i], order[last - i] = order[last - i], order[first + i]
    end
  end
end

--- Order crossover. The child keeps a stretch of `a` where it is, and the other places take the
--- other items from left to right, in the order that they have in `b`.
---@param a integer[]
---@param b integer[]
---@param n integer
---@param rng vagary.rng
---@return integer[]
local function order_crossover(a, b, n, rng)
  local first, after = draw_places(n + 1, rng)
  local child, is_kept, place = move(a, 1, n, 1, {}), {}, 1
  for i = first, after - 1 do
    is_kept[a[i]] = true
  end
  for i = 1, n do
    if not is_kept[b[i]] then
      place = place == first and after or place
      child[place], place = b[i], place + 1
    end
  end
  return child
end

--- The order that a value stands for, or nil and what is wrong with it.
---@param value any
---@param n integer
---@return integer[]?
---@return string?
local function accept(value, n)
  local length = gene.array_length(value)
  if not length then
    return gene.refusal(("an array of the integers from 1 to %d"):format(n), value)
  elseif length ~= n then
    return nil, ("expected %d items, got %d"):format(n, length)
  end
  local order, seen, rule = {}, {}, { "integer", min = 1, max = n }
  for i = 1, n do
    local problem = check.problem(value[i], rule)
    if problem then
      return nil, ("[%d]: %s"):format(i, problem)
    elseif seen[value[i]] then
      return nil, ("[%d]: expected each integer once, got %d again"):format(i, value[i])
    end
    order[i], seen[value[i]] = math.tointeger(value[i]), true
  end
  return order
end

---@param n integer
---@return vagary.Gene
local function permutation(n)
  n = check.value(n, "genes.permutation: n", { "integer", min = 1, max = gene.MAX_WIDTH })
  local gaps = math.max(n - 1, 1)
  -- An item has been met in the genome that is being described if its mark is that genome's turn.
  local sorted, halves, marks, turn = {}, {}, {}, 0
  for i = 1, n do
    sorted[i], halves[i], marks[i] = i, 0.5, 0
  end

  -- An order is farthest from its reverse, and every order is half as far from the middle.
  local reach = math.sqrt(n * (n ^ 2 - 1) / 3) / gaps
  local workings = { width = n, reach = reach, middle = vector.new(halves), radius = 0.5 }

  workings.kind = "permutation"

  function workings.covering(other)
    return other.width == n and workings or nil
  end

  function workings.random(rng)
    return rng:shuffle(move(sorted, 1, n, 1, {}))
  end

  function workings.mutate(genome, rng)
    assert(rawlen(genome) == n, "the wrong length")
    local child = move(genome, 1, n, 1, {})
    if n > 1 then
      rearrange(child, n, rng)
    end
    return child
  end

  function workings.crossover(a, b, rng)
    assert(rawlen(a) == n and rawlen(b) == n, "the wrong length")
    return order_crossover(a, b, n, rng)
  end

  function workings.accept(value)
    return accept(value, n)
  end

  function workings.write(genome, terms, used, offset, scale)
    if type(genome) ~= "table" or #genome ~= n then
      return nil
    end
    turn = turn + 1
    for place = 1, n do
      local item = genome[place]
      local mark = marks[item]
      if not mark or mark == turn then
        return nil
      end
      marks[item] = turn
      terms[used + 1], terms[used + 2], terms[used + 3] =
        offset + item - 1, scale, (place - 1) / gaps
      used = used + 3
    end
    return used
  end

  return gene.new("genes.permutation", workings)
end

return permutation
