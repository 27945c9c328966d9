-- Genes of every kind, each with a test of its genomes that does not use the library.
local genes = require "vagary.genes"

local function ranged(kind, low, high)
  return function(x)
    return math.type(x) == kind and x >= low and x <= high
  end
end

local function array_of(least, most, is_item)
  return function(items)
    for i = 1, #items do
      if not is_item(items[i]) then
        return false
      end
    end
    return #items >= least and #items <= most
  end
end

local function is_boolean(x)
  return type(x) == "boolean"
end

local function is_card(x)
  return x == false or x == "joker" or x.cost == 1 or x.cost == 2
end

local function is_order(order)
  local sorted = { table.unpack(order) }
  table.sort(sorted)
  return table.concat(sorted, " ") == "1 2 3 4 5 6"
end

local card = genes.choice { { cost = 1 }, false, { cost = 2 }, "joker", { cost = 1 } }
local is_deck, is_unit = array_of(0, 4, is_card), ranged("float", 0, 1)
local is_seven, is_vast = ranged("integer", 7, 7), ranged("float", 9e19, 2e20)
local TINY, HUGE, LEAST = 1 + 2 ^ -52, math.maxinteger, math.mininteger

-- stylua: ignore
return {
  { "a number", genes.number(-2, 3), ranged("float", -2, 3) },
  { "a range of two floats", genes.number(1, TINY), ranged("float", 1, TINY) },
  { "a vast number", genes.number(-8e307, 8e307), ranged("float", -8e307, 8e307) },
  { "an integer", genes.integer(2.0, 80), ranged("integer", 2, 80) },
  { "a vast integer", genes.integer(0, HUGE), ranged("integer", 0, HUGE) },
  { "the least integers", genes.integer(LEAST, LEAST + 2), ranged("integer", LEAST, LEAST + 2) },
  { "a boolean", genes.boolean(), is_boolean },
  { "a choice", card, is_card },
  { "a permutation", genes.permutation(6), is_order },
  { "a list of booleans", genes.list(genes.boolean(), 3), array_of(3, 3, is_boolean) },
  { "a list of a constant", genes.list(genes.integer(7, 7), 1, 3), array_of(1, 3, is_seven) },
  { "a list of lists", genes.list(genes.list(card, 0, 4), 0, 2), array_of(0, 2, is_deck) },
  { "bounded numbers", genes.numbers(4, 0, { 0, 1, 0, 0.5 }), function(x)
    return array_of(4, 4, is_unit)(x) and x[1] == 0 and x[3] == 0 and x[4] <= 0.5
  end },
  { "unbounded numbers", genes.numbers(3, { 0, 1 }), array_of(3, 3, ranged("float", -1e3, 1e3)) },
  { "numbers with too fine a step", genes.numbers(2, { 1e20, 1 }), array_of(2, 2, is_vast) },
  { "a variant", genes.variant("role", {
    tank = genes.record { hp = genes.integer(6, 20), gear = genes.list(card, 0, 2) },
    healer = { hp = genes.integer(2, 8), gear = genes.boolean(), heal = genes.number(0, 1) },
    rock = {},
  }), function(x)
    if x.role == "tank" then
      return ranged("integer", 6, 20)(x.hp) and array_of(0, 2, is_card)(x.gear) and x.heal == nil
    elseif x.role == "healer" then
      return ranged("integer", 2, 8)(x.hp) and is_boolean(x.gear) and is_unit(x.heal)
    end
    return x.role == "rock" and next(x, next(x)) == nil
  end },
  { "a record", genes.record {
    on = genes.boolean(), card = card, fixed = genes.number(1, 1), order = genes.permutation(6),
    points = genes.list(genes.numbers(2, 0, 1), 1, 2),
  }, function(x)
    local points_fit = array_of(1, 2, array_of(2, 2, is_unit))(x.points)
    local scalars_fit = is_boolean(x.on) and is_card(x.card) and x.fixed == 1
    return scalars_fit and is_order(x.order) and points_fit
  end },
}
