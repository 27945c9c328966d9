-- The two ways to train networks to a sketch. Each returns the trained networks and the passes
-- that each of them took: fits for one, epochs for the other.
local core = require "vagary.core.terrain"
local heightmap = require "vagary.domains.terrain.heightmap"
local sketch = require "vagary.domains.terrain.sketch"
local tables = require "vagary.util.tables"

local trainers = {}

local FINEST = 6

--- The most times that the fast trainer fits a network.
trainers.max_fits = 3

--- The share of a parent's relief that is kept, by default.
trainers.likeness = 0.85

--- Calls `train(part, first)` on each run of `size` networks, and joins the arrays that it gives.
---@param networks vagary.cppn[]
---@param size integer
---@param train fun(part: vagary.cppn[], first: integer): vagary.cppn[], integer[]
---@return vagary.cppn[] networks
---@return integer[] passes
local function in_batches(networks, size, train)
  local trained, passes = {}, {}
  for first = 1, #networks, size do
    local part = table.move(networks, first, math.min(first + size - 1, #networks), 1, {})
    trained[#trained + 1], passes[#passes + 1] = train(part, first)
  end
  return tables.join(trained), tables.join(passes)
end

--- A network with its own draw of every octave up to `finest`.
---@param network vagary.cppn
---@param finest integer
---@param likeness number
---@param rng vagary.rng
---@return vagary.cppn
function trainers.roughen(network, finest, likeness, rng)
  network = core.vary(network, likeness, rng)
  for octave = 1, finest do
    network = not core.has_octave(network, octave) and core.grow(network, octave, rng) or network
  end
  return network
end

--- The octave whose slopes are about as wide as a tile of the level after a sketch's.
---@param wanted vagary.terrain.Sketch
---@return integer
function trainers.finest(wanted)
  return wanted.level + 3
end

--- Grows slopes down to about a tile of the next level and fits the output to the sketch, a thread
--- for each network. A network that still misses tiles grows more of the finest for another fit.
---@param networks vagary.cppn[]
---@param wanted vagary.terrain.Sketch
---@param options vagary.terrain.Options
---@param rng vagary.rng
---@return vagary.cppn[] networks
---@return integer[] passes
function trainers.fast(networks, wanted, options, rng)
  local finest = trainers.finest(wanted)
  return in_batches(networks, heightmap.jobs(), function(part, first)
    local fits = {}
    for i, network in ipairs(part) do
      part[i], fits[i] =
        trainers.roughen(network, finest, options.likeness, rng:split(first + i, 1)), 1
    end
    part = core.fit(part, wanted._symbols)
    for i in ipairs(part) do
      while
        fits[i] < trainers.max_fits
        and sketch.missed(wanted, heightmap.of(part[i], wanted.width)) > 0
      do
        fits[i] = fits[i] + 1
        local grown = core.grow(part[i], finest, rng:split(first + i, fits[i]))
        part[i] = core.fit({ grown or part[i] }, wanted._symbols)[1]
      end
    end
    return part, fits
  end)
end

--- The fast trainer as a domain's `repair`. With no sketch, it only adds detail.
---@param level integer
---@param wanted? vagary.terrain.Sketch
---@return fun(network: vagary.cppn, rng: vagary.rng): vagary.cppn
function trainers.repair(level, wanted)
  return function(network, rng)
    return wanted
        and trainers.fast({ network }, wanted, { likeness = trainers.likeness }, rng:split())[1]
      or trainers.roughen(network, math.min(level + 2, FINEST), trainers.likeness, rng)
  end
end

--- The paper's online backpropagation, until every tile is in its zone or the epochs run out.
---@param networks vagary.cppn[]
---@param wanted vagary.terrain.Sketch
---@param options vagary.terrain.Options
---@return vagary.cppn[] networks
---@return integer[] passes
function trainers.backprop(networks, wanted, options)
  return in_batches(networks, core.batch, function(part)
    local epochs, left, training = {}, options.epochs, true
    while training and left > 0 do
      local spent, most
      part, spent, most = core.backprop(part, wanted._symbols, options.rate, left)
      left, training = left - most, math.max(table.unpack(spent)) == most
      for i, count in ipairs(spent) do
        epochs[i] = (epochs[i] or 0) + count
      end
    end
    return part, epochs
  end)
end

return trainers
