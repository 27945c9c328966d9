-- What records and lists share: they hold other genes as their parts.
local errors = require "vagary.util.errors"

local parts = {}

-- The chance that a mutation, having changed one part, goes on to another.
local GOES_ON = 0.4
-- The chance that a child's part is a cross of its parents' parts, and not one of the two.
local CROSSES = 0.2
-- A search uses only the outermost domain's. Ignoring these on a part would give wrong content.
local OUTERMOST_ONLY = { "constraints", "express", "repair" }

--- The workings of a gene that is to be a part. Anything but a gene is an error.
---@param value any
---@param name string
---@return vagary.genes.Workings
function parts.workings_of(value, name)
  if type(value) == "function" then
    errors.raise("%s: expected a gene, got a function; call it, as in genes.boolean()", name)
  elseif type(value) == "table" and value._workings == nil and value.random ~= nil then
    errors.raise("%s: expected a gene, got another kind of domain; only genes can nest", name)
  elseif type(value) ~= "table" or type(value._workings) ~= "table" then
    errors.expected(name, "a gene, such as genes.number(0, 1)", value)
  end
  for _, key in ipairs(OUTERMOST_ONLY) do
    if value[key] ~= nil then
      errors.raise("%s: has `%s`, which only the outermost gene may have", name, key)
    end
  end
  return value._workings
end

--- A gene whose features describe the genomes of two others on one scale, if there is one.
---@param a vagary.genes.Workings
---@param b vagary.genes.Workings
---@return vagary.genes.Workings?
function parts.covering(a, b)
  if a == b then
    return a
  end
  return a.kind == b.kind and a.covering and a.covering(b) or nil
end

--- What a part's features are multiplied by, so that its greatest distance is 1.
---@param part vagary.genes.Workings
---@return number
function parts.scale_of(part)
  return part.reach > 0 and 1 / part.reach or 0
end

--- How many parts a mutation changes: one, and then each further one with a fixed chance.
---@param most integer
---@param rng vagary.rng
---@return integer
function parts.draw_count(most, rng)
  local count = 1
  while count < most and rng:uniform() < GOES_ON do
    count = count + 1
  end
  return count
end

--- The parts that a mutation changes, as different integers from 1 to `count`.
---@param count integer
---@param rng vagary.rng
---@return integer[]
function parts.draw_some(count, rng)
  if count == 0 then
    return {}
  end
  local drawn, wanted = { rng:integer(1, count) }, parts.draw_count(count, rng)
  while #drawn < wanted do
    local candidate, is_new = rng:integer(1, count), true
    for i = 1, #drawn do
      is_new = is_new and drawn[i] ~= candidate
    end
    if is_new then
      drawn[#drawn + 1] = candidate
    end
  end
  return drawn
end

--- One part of a child: that of either parent, or sometimes a cross of the two.
---@param part vagary.genes.Workings
---@param a any
---@param b any
---@param rng vagary.rng
---@return any
function parts.inherit(part, a, b, rng)
  assert(a ~= nil and b ~= nil, "a parent lacks a part")
  local draw = rng:uniform()
  if draw < CROSSES then
    return part.crossover(a, b, rng)
  elseif draw < (1 + CROSSES) / 2 then
    return a
  end
  return b
end

return parts
