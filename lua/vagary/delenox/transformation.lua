-- The transformation phase: a denoising autoencoder with tied weights learns a set's features.
local network = require "vagary.network"
local options = require "vagary.delenox.options"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"

local transformation = {}

--- The autoencoder whose encoder has these sizes.
---@param sizes integer[]
---@param rng vagary.rng
---@return vagary.network
local function autoencoder(sizes, rng)
  local mirrored = tables.join { sizes }
  for i = #sizes - 1, 1, -1 do
    mirrored[#mirrored + 1] = sizes[i]
  end
  return network.new { sizes = mirrored, tied = true, seed = rng }
end

--- Trains in place, and gives the loss of each epoch. With less weight decay, features grow so
--- sharp that the thinnest artifacts, which lie near all their thresholds, seem the most novel.
---@param net vagary.network
---@param inputs vagary.vector[]
---@param epochs integer
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return number[]
local function train(net, inputs, epochs, settings, rng)
  local bar <close> = progress.start("epoch", epochs)
  local recipe = {
    batch = math.min(200, (#inputs + 4) // 5),
    rate = 0.03,
    weight_decay = 3e-5,
    precision = "mixed",
  }
  return net:train(
    inputs,
    nil,
    tables.merge(recipe, settings.training, {
      epochs = epochs,
      corruption = settings.corruption,
      seed = rng,
      on_progress = function(done)
        bar:advance(done - bar.done)
      end,
    })
  )
end

--- A stacked autoencoder (Vincent et al. 2008): each layer learns to restore the code of the layer
--- before. The losses are those of the first layer, which are comparable with a single one's.
---@param sizes integer[]
---@param inputs vagary.vector[]
---@param epochs integer
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return vagary.network
---@return number[] losses
local function train_stack(sizes, inputs, epochs, settings, rng)
  local stack, first_losses = autoencoder(sizes, rng), nil
  for layer = 1, #sizes - 1 do
    local single = autoencoder({ sizes[layer], sizes[layer + 1] }, rng)
    local losses = train(single, inputs, epochs, settings, rng)
    stack:set_weights(layer, single:weights(1)):set_biases(layer, single:biases(1))
    stack:set_biases(2 * #sizes - 1 - layer, single:biases(2))
    inputs, first_losses = single:encode_all(inputs), first_losses or losses
  end
  return stack, first_losses
end

--- Divides the sums into the code's units.
---@param net vagary.network
---@param temperature number
local function soften(net, temperature)
  local function divided(numbers)
    return tables.map(numbers:array(), function(number)
      return number / temperature
    end)
  end
  local layer = net.code_layer
  net:set_weights(layer, tables.map(net:weights(layer), divided))
  net:set_biases(layer, divided(net:biases(layer)))
end

--- A new encoder, trained on the inputs.
---@param inputs vagary.vector[]
---@param epochs integer
---@param iteration integer
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
---@return { encoder: vagary.network, losses: number[] }
function transformation.learn(inputs, epochs, iteration, settings, rng)
  local features = options.feature_count(settings, iteration)
  local sizes = tables.join { { #inputs[1] }, settings.layers, { features } }
  local encoder, losses
  if #sizes > 2 then
    encoder, losses = train_stack(sizes, inputs, epochs, settings, rng)
  else
    encoder = autoencoder(sizes, rng)
    losses = train(encoder, inputs, epochs, settings, rng)
  end
  if settings.temperature ~= 1 then
    soften(encoder, settings.temperature)
  end
  return { encoder = encoder, losses = losses }
end

--- Raises the error that the training options would raise later, if any.
---@param settings vagary.DelenoxOptions
---@param rng vagary.rng
function transformation.check(settings, rng)
  train(autoencoder({ 2, 1 }, rng), { { 0, 1 } }, 0, settings, rng)
end

return transformation
