-- One step of iterative refining, and the paper's actions on the candidates that it gives.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local diversity = require "vagary.distance.diversity"
local domain = require "vagary.domains.terrain.domain"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local gallery = require "vagary.output.gallery"
local heightmap = require "vagary.domains.terrain.heightmap"
local new_search = require("vagary.search").new
local seeds = require "vagary.util.seeds"
local sketch = require "vagary.domains.terrain.sketch"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local trainers = require "vagary.domains.terrain.trainers"

local refinement = {}

--- The options of a refinement. An action keeps those of the step before it, unless given others.
---@class vagary.terrain.Options: vagary.terrain.Genetics
---@field seed? integer|vagary.rng
---@field count? integer the networks to train, 8 by default
---@field trainer? "fast"|"backprop" "fast" by default; "backprop" is the paper's
---@field novelty? boolean false trains the first networks, with no search; true by default
---@field population? integer of the novelty search, 20 by default, and at least `count`
---@field generations? integer of the novelty search, 20 by default
---@field k? integer the neighbours that novelty is measured against, 5 by default
---@field l? integer the networks archived each generation, 5 by default
---@field likeness? number fast: the share of a parent's relief that is kept, 0.85 by default
---@field rate? number backprop: the learning rate, 0.1 by default
---@field epochs? integer backprop: the most epochs, 100000 by default

local RULES = tables.merge(domain.rules, {
  seed = seeds.rule,
  count = { "integer", default = 8, min = 1, max = 1000 },
  trainer = { "string", default = "fast", choices = { "fast", "backprop" } },
  novelty = { "boolean", default = true },
  population = { "integer", default = 20, min = 2, max = 10000 },
  generations = { "integer", default = 20, min = 0 },
  k = { "integer", default = 5, min = 1 },
  l = { "integer", default = 5, min = 0 },
  likeness = { "number", default = trainers.likeness, min = 0, max = 1 },
  rate = { "number", default = 0.1, min = 0, max = 1000 },
  epochs = { "integer", default = 100000, min = 1 },
})

--- The candidates for one sketch.
---@class vagary.terrain.Refinement
---@field sketch vagary.terrain.Sketch what the networks were trained to
---@field candidates vagary.terrain.Candidate[] fittest first; identical maps appear once
---@field distance number the paper's eq. 3: the mean height difference between the refined maps
---@field matched number the share of painted tiles in their zones, over all trained networks
---@field seconds { evolution: number, training: number } the time that each phase took
local Refinement = classes.new("vagary.terrain.refinement")

--- A trained network and its map.
---@class vagary.terrain.Candidate
---@field network vagary.cppn from x and y, each -1 to 1, to a height
---@field sketch vagary.terrain.Sketch what it was trained to
---@field map vagary.terrain.Sketch its zones at the next level of detail
---@field missed integer how many painted tiles of `sketch` it puts in another zone
---@field passes integer the epochs of backpropagation that it took, or the fits
local Candidate = classes.new("vagary.terrain.candidate")

--- The candidates that trained networks make, and their heights at the next level.
---@param networks vagary.cppn[]
---@param wanted vagary.terrain.Sketch
---@return vagary.terrain.Candidate[]
---@return vagary.heightmap[]
function refinement.candidates(networks, wanted)
  local candidates, heights = {}, heightmap.of_each(networks, 3 * wanted.width)
  for i, middles in ipairs(heightmap.of_each(networks, wanted.width)) do
    candidates[i] = setmetatable({
      network = networks[i],
      sketch = wanted,
      map = sketch.from_heights(heights[i]),
      missed = sketch.missed(wanted, middles),
    }, Candidate)
  end
  return candidates, heights
end

--- The networks to train: the fittest of a novelty search that starts from new networks, or from
--- mutations of a parent.
---@param level integer
---@param parent? vagary.cppn
---@param options vagary.terrain.Options
---@param rng vagary.rng
---@return vagary.cppn[]
local function evolve(level, parent, options, rng)
  local networks, initial = domain.new(level, options), {}
  for i = 1, math.max(options.count, options.novelty and options.population or 0) do
    initial[i] = parent and networks.mutate(parent, rng) or networks.random(rng)
  end
  if not options.novelty then
    return initial
  end
  local search = new_search {
    domain = networks,
    method = "ns",
    initial = initial,
    population = #initial,
    generations = options.generations,
    k = options.k,
    l = options.l,
    seed = rng,
  }
  return tables.pluck(tables.first(search:run():feasible(), options.count), "genome")
end

--- Evolves networks and trains them to a sketch.
---@param wanted vagary.terrain.Sketch
---@param parent? vagary.cppn
---@param given? vagary.terrain.Options
---@param where string the action, for errors
---@param before? table the refinement or candidate that passes on its options and random stream
---@return vagary.terrain.Refinement
function refinement.run(wanted, parent, given, where, before)
  if check.value(wanted, where .. ": sketch", "vagary.terrain.sketch").level == #sketch.sides then
    errors.raise("%s: level %d is the finest, so there is no next level", where, wanted.level)
  end
  check.options(given, where, RULES)
  local options = check.options(tables.merge(before and before._options, given), where, RULES)
  local rng = seeds.stream(options.seed or before and before._rng)
  options.seed = nil
  local start = system.clock()
  local networks = evolve(wanted.level, parent, options, rng:split("evolution"))
  local evolved = system.clock()
  local trained, passes = trainers[options.trainer](networks, wanted, options, rng:split("fits"))
  local seconds = { evolution = evolved - start, training = system.clock() - evolved }
  local candidates, heights, seen, missed = {}, {}, {}, 0
  local all, maps = refinement.candidates(trained, wanted)
  for i, candidate in ipairs(all) do
    candidate.passes, candidate._options, candidate._rng = passes[i], options, rng:split(i)
    candidates[#candidates + 1] = not seen[candidate.map._symbols] and candidate or nil
    heights[i], seen[candidate.map._symbols] = maps[i]:heights(), true
    missed = missed + candidate.missed
  end
  return setmetatable({
    sketch = wanted,
    candidates = candidates,
    distance = diversity(heights, { distance = "manhattan" }) / #heights[1],
    matched = 1 - missed / math.max(1, #trained * wanted.painted),
    seconds = seconds,
    _options = options,
    _rng = rng:split("retry"),
  }, Refinement)
end

--- The paper's Retry: the same sketch again, from a new population of new networks.
---@param options? vagary.terrain.Options
---@return vagary.terrain.Refinement
function Refinement:retry(options)
  check.value(self, "self", Refinement.__name)
  return refinement.run(self.sketch, nil, options, "retry", self)
end

--- The candidates side by side, hill-shaded.
---@param options? { scale?: integer } as for a candidate's `draw`
---@return vagary.image
function Refinement:draw(options)
  local pictures = tables.map(self.candidates, function(candidate)
    return candidate:draw(options)
  end)
  return gallery(pictures, { columns = math.min(4, #pictures) })
end

---@return string
function Refinement:__tostring()
  local exact = tables.filter(self.candidates, function(candidate)
    return candidate.missed == 0
  end)
  return ("%d terrain candidates at level %d, %s apart; %d match every painted tile"):format(
    #self.candidates,
    self.sketch.level + 1,
    format.fixed(self.distance, 3),
    #exact
  )
end

--- The paper's Continue: more candidates for the same sketch, bred from this one.
---@param options? vagary.terrain.Options
---@return vagary.terrain.Refinement
function Candidate:continue(options)
  check.value(self, "self", Candidate.__name)
  return refinement.run(self.sketch, self.network, options, "continue", self)
end

--- The paper's Refine: this candidate's map becomes the sketch, for candidates a level finer.
---@param options? vagary.terrain.Options
---@return vagary.terrain.Refinement
function Candidate:refine(options)
  check.value(self, "self", Candidate.__name)
  return refinement.run(self.map, self.network, options, "refine", self)
end

--- The paper's Edit & Refine: as `refine`, with an edited copy of this candidate's map.
---@param edited vagary.terrain.Sketch such as `candidate.map:with(x, y, zone)`
---@param options? vagary.terrain.Options
---@return vagary.terrain.Refinement
function Candidate:edit_and_refine(edited, options)
  check.value(self, "self", Candidate.__name)
  return refinement.run(edited, self.network, options, "edit_and_refine", self)
end

--- The paper's Finish: the network's heights at any resolution, up to 8193 a side.
---@param width? integer 1025 by default
---@param height? integer the width unless given
---@return vagary.heightmap
function Candidate:finish(width, height)
  check.value(self, "self", Candidate.__name)
  width = check.value(width or 1025, "finish: width", heightmap.side)
  height = check.value(height or width, "finish: height", heightmap.side)
  return heightmap.of(self.network, width, height)
end

--- A hill-shaded picture of the terrain.
---@param options? { scale?: integer } pixels a side for each tile of `map`; by default 243 in all
---@return vagary.image
function Candidate:draw(options)
  local side = check.value(self, "self", Candidate.__name).map.width
  local scale = { "integer", default = 243 // side, min = 1, max = heightmap.side.max // side }
  return self:finish(side * check.options(options, "draw", { scale = scale }).scale):draw()
end

---@return string
function Candidate:__tostring()
  return ("terrain candidate at level %d, %d hidden nodes; misses %d of %d painted tiles"):format(
    self.map.level,
    self.network.hidden,
    self.missed,
    self.sketch.painted
  )
end

return refinement
