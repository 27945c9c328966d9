-- The gene that is an array of items of one gene, with a fixed or a varying length.
local check = require "vagary.util.check"
local content = require "vagary.util.content"
local errors = require "vagary.util.errors"
local gene = require "vagary.genes.gene"
local list_features = require "vagary.genes.list_features"
local parts = require "vagary.genes.parts"

--- What a list may hold.
---@class vagary.genes.Shape
---@field item vagary.genes.Workings
---@field least integer
---@field most integer

--- One way to change a list in place. It returns false, and leaves the list alone, if it cannot
--- make it different.
---@alias vagary.genes.Edit fun(items: any[], shape: vagary.genes.Shape, rng: vagary.rng): boolean

---@type vagary.genes.Edit
local function change(items, shape, rng)
  if #items == 0 or shape.item.reach == 0 then
    return false
  end
  for _, i in ipairs(parts.draw_some(#items, rng)) do
    items[i] = shape.item.mutate(items[i], rng)
  end
  return true
end

---@type vagary.genes.Edit
local function insert(items, shape, rng)
  if #items == shape.most then
    return false
  end
  for _ = 1, parts.draw_count(shape.most - #items, rng) do
    table.insert(items, rng:integer(1, #items + 1), shape.item.random(rng))
  end
  return true
end

---@type vagary.genes.Edit
local function remove(items, shape, rng)
  if #items == shape.least then
    return false
  end
  for _ = 1, parts.draw_count(#items - shape.least, rng) do
    table.remove(items, rng:integer(1, #items))
  end
  return true
end

--- Two random places, or nil if the items in them happen to be the same.
---@param items any[]
---@param rng vagary.rng
---@return integer?
---@return integer?
local function draw_unlike(items, rng)
  if #items < 2 then
    return nil
  end
  local one = rng:integer(1, #items)
  local other = (one + rng:integer(0, #items - 2)) % #items + 1
  if content.same(items[one], items[other]) then
    return nil
  end
  return one, other
end

---@type vagary.genes.Edit
local function swap(items, _, rng)
  local one, other = draw_unlike(items, rng)
  if one and other then
    items[one], items[other] = items[other], items[one]
  end
  return one ~= nil
end

---@type vagary.genes.Edit
local function copy_over(items, _, rng)
  local one, other = draw_unlike(items, rng)
  if one and other then
    items[one] = items[other]
  end
  return one ~= nil
end

-- A mutation draws one of these, so each is as likely as it is frequent here.
local EDITS = { change, change, change, change, insert, remove, swap, copy_over }

--- The list that a value stands for, or nil and what is wrong with it.
---@param value any
---@param shape vagary.genes.Shape
---@return any[]?
---@return string?
local function accept(value, shape)
  local length, wanted = gene.array_length(value), ("%d items"):format(shape.most)
  if shape.least < shape.most then
    wanted = ("%d to %s"):format(shape.least, wanted)
  end
  if not length then
    return gene.refusal("an array of " .. wanted, value)
  elseif length < shape.least or length > shape.most then
    return nil, ("expected %s, got %d"):format(wanted, length)
  end
  local genome = {}
  for i = 1, length do
    local accepted, problem = shape.item.accept(value[i])
    if accepted == nil then
      return nil, gene.within(("[%d]"):format(i), problem)
    end
    genome[i] = accepted
  end
  return genome
end

---@param item_gene vagary.Gene
---@param least integer
---@param most? integer
---@return vagary.Gene
local function list(item_gene, least, most)
  local item = parts.workings_of(item_gene, "genes.list: gene")
  local fewest = most == nil and 1 or 0 -- a list that is always empty must be a slip
  least = check.value(least, "genes.list: least", { "integer", min = fewest, max = gene.MAX_WIDTH })
  local most_rule = { "integer", default = least, min = 1, max = gene.MAX_WIDTH }
  most = check.value(most, "genes.list: most", most_rule)
  if least > most then
    errors.raise("genes.list: empty range: least (%d) is above most (%d)", least, most)
  end
  local shape = { item = item, least = least, most = most }
  local workings = list_features(item, least, most)

  workings.kind, workings.shape = "list", shape

  function workings.covering(other)
    local theirs = other.shape
    local both = parts.covering(item, theirs.item)
    local shortest, longest = math.min(least, theirs.least), math.max(most, theirs.most)
    return both and list({ _workings = both }, shortest, longest)._workings
  end

  local function length_of(genome)
    local length = type(genome) == "table" and #genome or -1
    assert(length >= least and length <= most, "the wrong length")
    return length
  end

  function workings.random(rng)
    local genome = {}
    for i = 1, rng:integer(least, most) do
      genome[i] = item.random(rng)
    end
    return genome
  end

  function workings.mutate(genome, rng)
    local child = table.move(genome, 1, length_of(genome), 1, {})
    -- If the list can vary at all, then `change`, `insert` or `remove` will succeed.
    local is_done = workings.reach == 0
    while not is_done do
      is_done = EDITS[rng:integer(1, #EDITS)](child, shape, rng)
    end
    return child
  end

  function workings.crossover(a, b, rng)
    if rng:uniform() < 0.5 then
      a, b = b, a
    end
    -- The child is as long as `a`, and keeps those of its items that lie past the end of `b`.
    local child = table.move(a, 1, length_of(a), 1, {})
    for i = 1, math.min(#child, length_of(b)) do
      child[i] = parts.inherit(item, a[i], b[i], rng)
    end
    return child
  end

  function workings.accept(value)
    return accept(value, shape)
  end

  return gene.new("genes.list", workings)
end

return list
