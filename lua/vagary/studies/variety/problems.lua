-- The problems of the variety benchmark: the shapes of valid region that a user's game may have,
-- and the built-in domains.
local genes = require "vagary.genes"
local hard_problems = require "vagary.studies.variety.hard_problems"
local hulls = require "vagary.domains.hulls"
local levels = require "vagary.domains.levels"
local new_rng = require "vagary.rng"
local ships = require "vagary.domains.ships"
local sketches = require "vagary.domains.sketches"
local sprites = require "vagary.domains.sprites"
local tables = require "vagary.util.tables"
local terrain = require "vagary.domains.terrain"

---@class vagary.variety.Problem
---@field name string
---@field about string what is valid, in a few words
---@field domain fun(): vagary.Domain makes the domain, with its constraints
---@field tuned? boolean whether the defaults of "spread" were chosen on it
---@field exist? integer how many valid things there are, if they are few
---@field apart? number how far apart its results must be
---@field region? fun(artifact: any): integer which of its separate valid regions holds an artifact
---@field cost? integer for a slow domain, the number by which the budget is divided

--- A gene with constraints.
---@param gene vagary.Domain
---@param constraints table<string, function>
---@return vagary.Domain
local function constrained(gene, constraints)
  return tables.merge(gene, { constraints = constraints })
end

--- How far a value is outside a range.
---@param value number
---@param low number
---@param high number
---@return number
local function outside(value, low, high)
  return math.max(0, low - value, value - high)
end

---@param a number[]
---@param b number[]
---@return number
local function distance(a, b)
  local sum = 0
  for i = 1, #a do
    local difference = a[i] - b[i]
    sum = sum + difference * difference
  end
  return math.sqrt(sum)
end

--- A thin shell round the middle of the unit cube, which holds about 2% of it.
---@param size integer
---@param tuned? boolean
---@return vagary.variety.Problem
local function band(size, tuned)
  local function domain()
    local radius = 1.1 * math.sqrt(size / 12)
    local middle = tables.map(tables.upto(size), function()
      return 0.5
    end)
    return constrained(genes.numbers(size, 0, 1), {
      on_band = function(x)
        return outside(distance(middle, x), radius - 0.004, radius + 0.004)
      end,
    })
  end
  local about = ("a thin shell in %d reals"):format(size)
  return { name = "band_" .. size, about = about, domain = domain, tuned = tuned }
end

--- Twelve small balls, scattered in the unit cube. From 7 reals on, random points all but never
--- fall into one.
---@param size integer
---@param tuned? boolean
---@return vagary.variety.Problem
local function islands(size, tuned)
  local rng, radius = new_rng(size), 0.02 * size
  local centres = tables.map(tables.upto(12), function()
    return tables.map(tables.upto(size), function()
      return rng:uniform(0.1, 0.9)
    end)
  end)
  local function nearest_ball(genome)
    local x, nearest, least = table.move(genome, 1, size, 1, {}), 1, math.huge
    for ball, centre in ipairs(centres) do
      local away = distance(centre, x)
      if away < least then
        nearest, least = ball, away
      end
    end
    return nearest, least
  end
  local function domain()
    return constrained(genes.numbers(size, 0, 1), {
      ashore = function(genome)
        return outside(select(2, nearest_ball(genome)), 0, radius)
      end,
    })
  end
  local about = ("12 small balls in %d reals"):format(size)
  local name = "islands_" .. size
  return { name = name, about = about, domain = domain, tuned = tuned, region = nearest_ball }
end

--- The unit cube without one corner.
---@param size integer
---@param tuned? boolean
---@return vagary.variety.Problem
local function open(size, tuned)
  local function domain()
    return constrained(genes.numbers(size, 0, 1), {
      not_in_corner = function(x)
        return outside(x[1] + x[2], 0, 1.8)
      end,
    })
  end
  local about = ("98%% of a cube of %d reals"):format(size)
  return { name = "open_" .. size, about = about, domain = domain, tuned = tuned }
end

---@return vagary.Domain
local function spells()
  local spell = genes.record {
    power = genes.integer(1, 100),
    radius = genes.number(0, 8),
    mana = genes.integer(1, 200),
    school = genes.choice { "fire", "frost", "storm", "shadow", "life" },
    instant = genes.boolean(),
  }
  return constrained(spell, {
    priced = function(s)
      local worth = s.power * (1 + s.radius / 4) * (s.instant and 1.5 or 1)
      return outside(s.mana / worth, 0.95, 1.05)
    end,
  })
end

---@return vagary.Domain
local function weapons()
  local weapon = genes.record {
    damage = genes.integer(2, 80),
    rate = genes.number(0.5, 10),
    element = genes.choice { "none", "fire", "ice" },
  }
  return constrained(weapon, {
    balanced = function(w)
      return outside(w.damage * w.rate, 57, 63)
    end,
  })
end

---@return vagary.Domain
local function decks()
  local card = genes.record {
    cost = genes.integer(0, 7),
    kind = genes.choice { "creature", "spell", "trap" },
  }
  return constrained(genes.list(card, 8, 12), {
    affordable = function(deck)
      local total = 0
      for _, each in ipairs(deck) do
        total = total + each.cost
      end
      return outside(total, 24, 26) / 10
    end,
    creatures = function(deck)
      local creatures = tables.filter(deck, function(each)
        return each.kind == "creature"
      end)
      return outside(#creatures / #deck, 0.5, 0.75)
    end,
  })
end

---@return vagary.Domain
local function tours()
  local rng = new_rng(1)
  local towns = tables.map(tables.upto(14), function()
    return { rng:uniform(), rng:uniform() }
  end)
  return constrained(genes.permutation(#towns), {
    short = function(order)
      local length = 0
      for i = 2, #order do
        length = length + distance(towns[order[i - 1]], towns[order[i]])
      end
      return outside(length, 0, 4.2)
    end,
  })
end

---@return vagary.Domain
local function queens()
  return constrained(genes.permutation(10), {
    at_peace = function(rows)
      local attacks = 0
      for a = 1, #rows do
        for b = a + 1, #rows do
          attacks = attacks + (math.abs(rows[a] - rows[b]) == b - a and 1 or 0)
        end
      end
      return attacks / #rows
    end,
  })
end

---@return vagary.Domain
local function verdicts()
  return constrained(genes.numbers(5, 0, 1), {
    ordered = function(x)
      return x[1] < x[2] and x[2] < x[3]
    end,
    level = function(x)
      return math.abs(x[4] - x[5]) < 0.05
    end,
  })
end

---@return vagary.Domain
local function heroes()
  local skill = genes.integer(1, 20)
  local hero = genes.record {
    might = skill,
    wit = skill,
    grace = skill,
    luck = skill,
    calling = genes.choice { "knight", "thief", "sage" },
  }
  local needs = { knight = "might", thief = "grace", sage = "wit" }
  return constrained(hero, {
    fair = function(h)
      return h.might + h.wit + h.grace + h.luck == 44
    end,
    suited = function(h)
      return h[needs[h.calling]] >= 14
    end,
  })
end

---@return vagary.Domain
local function rectangles()
  local side = genes.integer(1, 60)
  return constrained(genes.record { width = side, height = side }, {
    area = function(r)
      return math.abs(r.width * r.height - 60) / 60
    end,
  })
end

--- A built-in domain.
---@param name string
---@param make fun(options: table): vagary.Domain
---@param options table
---@param tuned? boolean
---@return vagary.variety.Problem
local function built_in(name, make, options, tuned)
  local function domain()
    return make(options)
  end
  return { name = name, about = "the built-in domain", domain = domain, tuned = tuned }
end

--- The same problem for a domain that takes milliseconds to make an artifact.
---@param problem vagary.variety.Problem
---@return vagary.variety.Problem
local function slow(problem)
  return tables.merge(problem, { about = problem.about .. ", on a tenth of the budget", cost = 10 })
end

local problems = {
  band(2),
  band(3, true),
  band(8),
  band(12, true),
  band(20),
  islands(2),
  islands(3, true),
  islands(5),
  islands(7, true),
  islands(12, true),
  islands(20),
  { name = "spells", about = "a record whose price fits", domain = spells, tuned = true },
  { name = "weapons", about = "a record of balanced damage", domain = weapons },
  { name = "decks", about = "a list of 8 to 12 records, with two rules", domain = decks },
  { name = "tours", about = "a short route through 14 towns", domain = tours, tuned = true },
  { name = "queens", about = "10 queens that do not attack each other", domain = queens },
  { name = "verdicts", about = "5 reals, judged true or false", domain = verdicts, tuned = true },
  { name = "heroes", about = "a record, judged true or false", domain = heroes },
  open(2, true),
  open(6, true),
  open(15),
  { name = "rectangles", about = "the 12 of area 60", domain = rectangles, exist = 12 },
  built_in("hulls", hulls, {}, true),
  built_in("sketches", sketches, { size = 16, bases = { 2, 10 }, resources = { 4, 30 } }, true),
  built_in("sprites", sprites, {}, true),
  built_in("ships", ships, {}),
  slow(built_in("levels", levels, {})),
  slow(built_in("terrain", terrain, {})),
}

---@type vagary.variety.Problem[]
return tables.join { problems, hard_problems }
