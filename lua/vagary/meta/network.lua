---@meta

--- A dense network. Layer 1 takes `sizes[1]` inputs to `sizes[2]` units, and so on. It computes in
--- 32-bit floats.
---@class vagary.network
---@field sizes integer[] the number of inputs, then the units of each layer
---@field activations string[] the activation of each layer
---@field tied boolean whether mirror layers share their weights
---@field groups integer the units in each softmax of the last layer
---@field code_layer integer the layer whose outputs are the code: the middle of a symmetric
--- network, or else the narrowest hidden one
local Network = {}

--- The outputs for one input.
---@param input number[]|vagary.vector what goes into `from_layer`
---@param from_layer? integer the first layer to apply; 1
---@param to_layer? integer the last layer to apply; the last of all
---@return vagary.vector
function Network:forward(input, from_layer, to_layer) end

--- The code of one input: the outputs of `code_layer`.
---@param input number[]|vagary.vector
---@return vagary.vector
function Network:encode(input) end

--- The outputs for a code: the layers after `code_layer`.
---@param code number[]|vagary.vector
---@return vagary.vector
function Network:decode(code) end

--- `forward` for many inputs at once.
---@param inputs (number[]|vagary.vector)[]
---@param from_layer? integer
---@param to_layer? integer
---@return vagary.vector[]
function Network:forward_all(inputs, from_layer, to_layer) end

--- `encode` for many inputs at once.
---@param inputs (number[]|vagary.vector)[]
---@return vagary.vector[]
function Network:encode_all(inputs) end

--- `decode` for many codes at once.
---@param codes (number[]|vagary.vector)[]
---@return vagary.vector[]
function Network:decode_all(codes) end

--- A layer's weights: for each unit, a vector with a weight for each input.
---@param layer integer
---@return vagary.vector[]
function Network:weights(layer) end

--- A layer's biases, one for each unit.
---@param layer integer
---@return vagary.vector
function Network:biases(layer) end

--- Replaces a layer's weights, and with them those of its mirror in a tied network.
---@param layer integer
---@param weights (number[]|vagary.vector)[] as `weights` gives them
---@return vagary.network self
function Network:set_weights(layer, weights) end

--- Replaces a layer's biases.
---@param layer integer
---@param biases number[]|vagary.vector
---@return vagary.network self
function Network:set_biases(layer, biases) end

--- A network with the same shape and parameters, which trains apart from this one.
---@return vagary.network
function Network:copy() end
