-- An experiment to make your own. `vagary run FILE.lua --help` lists its parameters.
local vagary = require "vagary"

local experiment = vagary.experiment {
  name = "NAME",
  title = "TITLE",
  summary = "Small symmetric creatures, each in one piece, and as unlike each other as can be.",
  parameters = { -- name, default, help; set one with key=value
    { "size", 11, "pixels along a side", min = 5, max = 32 },
    { "fill", 0.5, "the greatest share of pixels that are set", min = 0.1, max = 1 },
    { "generations", 100, "generations of the search", min = 0, extends = "searches" },
  },
}
local size, fill = experiment.parameters.size, experiment.parameters.fill
local half = (size + 1) // 2
local COLORS = { "#5fd0ff", "#8be36b", "#ffc94d", "#ff7a8a", "#c49bff" }

-- The domain: how to make, change, judge and draw one piece of content.
local creatures = {}

-- A genome is the left half's pixels, row by row, each 0 or 1.
function creatures.random(rng)
  local bits = {}
  for i = 1, half * size do
    bits[i] = rng:integer(0, 1)
  end
  return bits
end

function creatures.mutate(bits, rng)
  local child = { table.unpack(bits) }
  for _ = 1, rng:integer(1, 4) do
    local i = rng:integer(1, #child)
    child[i] = 1 - child[i]
  end
  return child
end

-- The artifact is what the genome stands for. The functions below are given it.
function creatures.express(bits)
  local body = vagary.grid(size, size)
  for i, bit in ipairs(bits) do
    local x, y = (i - 1) % half + 1, (i - 1) // half + 1
    body:set(x, y, bit == 1):set(size + 1 - x, y, bit == 1)
  end
  return { body = body, bits = bits }
end

-- 0 is satisfied. A number that shrinks as content gets closer shows the search the way.
creatures.constraints = {
  one_piece = function(creature)
    local _, largest = creature.body:count_segments(8) -- touching at a corner counts
    return 1 - largest / math.max(creature.body:area(), 1)
  end,
  lean = function(creature)
    return math.max(0, creature.body:area() / size ^ 2 - fill)
  end,
}

-- Two creatures are as far apart as their features are.
function creatures.features(creature)
  return creature.bits
end

function creatures.draw(creature)
  return creature.body:draw { color = COLORS[creature.body:area() // 2 % #COLORS + 1] }
end

local search = vagary.search {
  domain = creatures,
  method = "fins", -- `help(vagary.search)` in `vagary repl` lists the methods and options
  boost = true,
  generations = experiment.parameters.generations,
  seed = experiment.rng,
}
local found = search:run():feasible()

local feasible = { x = {}, y = {} }
for i, row in ipairs(search.history) do
  feasible.x[i], feasible.y[i] = row.generation, row.feasible
end
experiment:results({ "generation", "feasible", "infeasible" }, search.history)
experiment:keep("creatures", found) -- `vagary repl FOLDER` has them as run.creatures
experiment.report
  :figure(vagary.gallery(found, { scale = 6, gap = 18 }), { caption = tostring(search) })
  :figure(vagary.plot.lines { x_label = "generation", y_label = "feasible", series = { feasible } })
