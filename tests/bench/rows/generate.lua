-- `generate`, beside what one would write without it. The two sides do different work, which each
-- row states. The answers are how many of the results are valid.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local genes, COUNT = vagary.genes, 20

local function imbalance(weapon)
  return math.max(0, math.abs(weapon.damage * weapon.rate - 60) - 3)
end

local function is_balanced(weapon)
  return math.abs(weapon.damage * weapon.rate - 60) <= 3
end

local function weapons()
  local domain = genes.record {
    damage = genes.integer(2, 80),
    rate = genes.number(0.5, 10),
    element = genes.choice { "none", "fire", "ice" },
  }
  local made
  local function work()
    local results =
      vagary.generate { domain = domain, constraints = { balanced = imbalance }, count = COUNT }
    made = tables.pluck(results, "artifact")
  end
  return work, {}, function()
    return { #tables.filter(made, is_balanced) }
  end
end

-- Draws as many weapons as `generate` judges, and keeps the valid. It then takes, again and again,
-- the one farthest from those that it has.
local function by_hand()
  local chosen
  local function work()
    local valid, room = {}, {}
    for _ = 1, 10000 do
      local weapon =
        { damage = math.random(2, 80), rate = 0.5 + 9.5 * math.random(), element = math.random(3) }
      valid[#valid + 1] = is_balanced(weapon) and weapon or nil
    end
    chosen = { valid[1] }
    while #chosen < COUNT do
      local last, farthest = chosen[#chosen], 1
      for i, weapon in ipairs(valid) do
        local square = ((weapon.damage - last.damage) / 78) ^ 2
          + ((weapon.rate - last.rate) / 9.5) ^ 2
          + (weapon.element == last.element and 0 or 1)
        room[i] = math.min(room[i] or square, square)
        farthest = room[i] > room[farthest] and i or farthest
      end
      chosen[#chosen + 1] = valid[farthest]
    end
  end
  math.randomseed(1)
  work()
  return work, { #tables.filter(chosen, is_balanced) }
end

local function dungeons(make)
  return function()
    local domain, made = require "tests.support.planned_dungeons"(1), nil
    local function work()
      made = make(domain)
    end
    return work,
      { width = 48, height = 32, count = COUNT },
      function()
        return {
          #tables.filter(made, function(map)
            return map:regions() == 1
          end),
        }
      end
  end
end

local function drawn(domain)
  local rng = vagary.rng(1)
  return tables.map(tables.upto(COUNT), function()
    return domain.random(rng)
  end)
end

local function generated(domain)
  return tables.pluck(vagary.generate { domain = domain, count = COUNT }, "artifact")
end

local DIGGER =
  { "rot-js's Digger: rooms and corridors, with no plan or choice", "dungeons_peer.cjs" }

return {
  {
    name = "`generate`: 20 weapons, searched for and spread in 10,000 evaluations",
    peer = { "plain Lua: 10,000 drawn, and the farthest of the valid picked", by_hand },
    prepare = weapons,
  },
  {
    name = "20 random dungeons of 48 × 32 to a plan of keys, locks, a boss and secrets",
    peer = DIGGER,
    prepare = dungeons(drawn),
  },
  {
    name = "`generate`: 20 of those, spread in 10,000 evaluations",
    peer = DIGGER,
    prepare = dungeons(generated),
    once = true,
  },
}
