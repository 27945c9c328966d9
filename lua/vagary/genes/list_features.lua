-- The features of a list. They come in up to three stretches:
--
-- 1. Each place has its item's features, scaled to a reach of 1. An empty place has the item's
--    middle, which favours no item.
-- 2. Each place that may be empty has one number that tells whether it is filled. It is as large as
--    it can be while an empty place stays within 1 of every item.
-- 3. If the items are or hold choices, the mean of their features follows, which ignores their
--    order. It reaches as far as the other two stretches together.
local gene = require "vagary.genes.gene"
local parts = require "vagary.genes.parts"

--- The part of a list's workings that has to do with features.
---@param item vagary.genes.Workings
---@param least integer
---@param most integer
---@return table
local function list_features(item, least, most)
  local write_item, item_width, item_scale = item.write, item.width, parts.scale_of(item)
  local optional, has_mean = most - least, item.has_choices
  local filled_offset = most * item_width
  local mean_offset = filled_offset + optional
  local width = mean_offset + (has_mean and item_width or 0)
  gene.check_width(width, "genes.list")

  local item_radius = item.reach > 0 and item.radius or 0
  local filled = math.sqrt(1 - item_radius ^ 2)
  local varying_places = item.reach > 0 and most or optional
  local mean_scale = item_scale * math.sqrt(varying_places)

  -- Writes what does not depend on the items of a list that has `length` of them.
  local function write_length(length, terms, used, offset, scale)
    for place = least + 1, length do
      terms[used + 1] = offset + filled_offset + place - least - 1
      terms[used + 2], terms[used + 3], used = scale, filled, used + 3
    end
    for place = length + 1, most do
      terms[used + 1] = offset + (place - 1) * item_width
      terms[used + 2], terms[used + 3], used = scale * item_scale, item.middle, used + 3
    end
    if has_mean and length == 0 then
      terms[used + 1] = offset + mean_offset
      terms[used + 2], terms[used + 3], used = scale * mean_scale, item.middle, used + 3
    end
    return used
  end

  local function write(genome, terms, used, offset, scale)
    local length = type(genome) == "table" and #genome or -1
    local has_only_other_keys = length == 0 and next(genome) ~= nil
    if length < 0 or has_only_other_keys then
      return nil
    elseif length < least or length > most then
      if not terms.is_loose then
        return nil
      end
      length = math.min(length, most)
    end
    local place_scale, share = scale * item_scale, scale * mean_scale / length
    for i = 1, length do
      used = write_item(genome[i], terms, used, offset + (i - 1) * item_width, place_scale)
      if not used then
        return gene.blame(terms, genome, i)
      elseif has_mean then
        used = write_item(genome[i], terms, used, offset + mean_offset, share)
      end
    end
    return write_length(length, terms, used, offset, scale)
  end

  -- In the middle, every place has the item's middle, and those that may be empty are half filled.
  local terms = {}
  local used = write_length(0, terms, 0, 0, 1)
  for place = 1, optional do
    terms[used + 1], terms[used + 2], terms[used + 3] = filled_offset + place - 1, 0.5, filled
    used = used + 3
  end

  local stretches = has_mean and 2 or 1
  local squared_reach = stretches * varying_places
  local squared_radius = squared_reach * item_radius ^ 2 + optional * (filled / 2) ^ 2
  local nonzeros = most * item.nonzeros + optional
  nonzeros = nonzeros + (has_mean and math.min(most * item.nonzeros, item_width) or 0)
  return {
    nonzeros = nonzeros,
    write = write,
    width = width,
    reach = math.sqrt(squared_reach),
    middle = gene.sum(terms, used, { width = width, nonzeros = nonzeros }),
    radius = math.sqrt(squared_radius / math.max(squared_reach, 1)),
    has_choices = has_mean,
  }
end

return list_features
