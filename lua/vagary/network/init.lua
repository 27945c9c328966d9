local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.network"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local seeds = require "vagary.util.seeds"
local training = require "vagary.network.training"

--- Dense neural networks: autoencoders, classifiers and anything else that maps numbers to numbers.
local network = {}

local VERSION = 1
local ACTIVATIONS = { "sigmoid", "hardtanh", "tanh", "relu", "linear", "softmax" }

---@class vagary.NetworkOptions
---@field sizes integer[] the number of inputs, then the units of each layer
---@field activation? string|string[] "sigmoid" (default), "hardtanh", "tanh", "relu" or "linear";
--- or an array, one for each layer
---@field output? string the last layer's activation, if it differs: any of those, or "softmax"
---@field groups? integer the units in each softmax; the whole layer by default
---@field tied? boolean whether each layer of the second half transposes its mirror's weights
---@field seed? integer|vagary.rng for the first weights
local RULES = {
  sizes = { "table", required = true, each = { "integer", min = 1, max = 1 << 20 } },
  activation = {
    "string|table",
    default = "sigmoid",
    choices = ACTIVATIONS,
    each = { "string", choices = ACTIVATIONS },
  },
  output = { "string", choices = ACTIVATIONS },
  groups = { "integer", min = 1, max = 1 << 20 },
  tied = { "boolean", default = false },
  seed = seeds.rule,
}

--- The activation of each layer.
---@param options vagary.NetworkOptions
---@return string[]
local function activations(options)
  local layers, given, names = #options.sizes - 1, options.activation, {}
  if
    type(given) == "table"
    and #given ~= layers
    and not (options.output and #given == layers - 1)
  then
    errors.raise(
      "network: activation: expected %d names, one for each layer, got %d",
      layers,
      #given
    )
  end
  for layer = 1, layers do
    names[layer] = type(given) == "table" and given[layer] or given
  end
  names[layers] = options.output or names[layers]
  return names
end

--- A new network. Each weight and bias starts uniform within 1 / sqrt(the layer's inputs) of zero.
--- `vagary.network { ... }` is the same.
---@param options vagary.NetworkOptions
---@return vagary.network
function network.new(options)
  options = check.options(options, "network", RULES)
  local sizes = options.sizes
  if #sizes < 2 or #sizes > 33 then
    errors.raise("network: sizes: expected 2 to 33 of them, got %d", #sizes)
  end
  local names = activations(options)
  if options.groups and names[#names] ~= "softmax" then
    errors.raise('network: groups: only for output = "softmax"')
  end
  local groups, rng = options.groups or sizes[#sizes], seeds.stream(options.seed)
  return training.at_user_line(core.new, sizes, names, groups, options.tied, rng)
end

--- Reads a network that `save` wrote, exactly.
---@param path string
---@return vagary.network? network
---@return string? message why the file could not be read
function network.load(path)
  local value, message = framed_file.read(path, "network", VERSION)
  if type(message) == "string" then
    return nil, message
  elseif check.problem(value, { "vagary.network" }) then
    return nil, ("%s: expected a network, got %s"):format(path, errors.describe(value))
  end
  return value
end

---@class vagary.network
local Network = core.methods

--- Trains by gradient descent on batches, shuffled in each epoch. The optimiser starts afresh in
--- each call. Large networks use up to `--jobs` threads, with the same result for any number.
---@param inputs (number[]|vagary.vector)[]
---@param targets? (number[]|vagary.vector|integer)[] the inputs if nil; "likelihood" takes classes
---@param options? vagary.TrainingOptions
---@return number[] losses the mean loss of each epoch, measured as it trained
function Network:train(inputs, targets, options)
  return training.train(check.value(self, "self", "vagary.network"), inputs, targets, options)
end

--- The mean loss over some examples. The network does not change.
---@param inputs (number[]|vagary.vector)[]
---@param targets? (number[]|vagary.vector|integer)[] the inputs themselves if nil
---@param options? vagary.TrainingOptions only `loss`, `corruption`, `noise` and `seed` count
---@return number
function Network:loss(inputs, targets, options)
  return training.loss(check.value(self, "self", "vagary.network"), inputs, targets, options)
end

--- Writes the network to a file that `vagary.network.load` reads.
---@param path string
---@return vagary.network self
function Network:save(path)
  framed_file.write(path, "network", VERSION, check.value(self, "self", "vagary.network"))
  return self
end

return classes.callable(network)
