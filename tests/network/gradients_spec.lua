-- Training against an independent network: plain Lua in doubles, differentiated numerically.
local support = require "tests.support"
local training = require "vagary.network.training"
local vagary = require "vagary"

local ACTIVATE = {
  sigmoid = function(z)
    return 1 / (1 + math.exp(-z))
  end,
  hardtanh = function(z)
    return math.max(-1, math.min(1, z))
  end,
  tanh = function(z)
    return 1 - 2 / (1 + math.exp(2 * z))
  end,
  relu = function(z)
    return math.max(0, z)
  end,
  linear = function(z)
    return z
  end,
  softmax = math.exp,
}

-- model[layer][unit] holds the unit's weights, and its bias at 0.
local function model_of(net)
  local model = { activations = net.activations, groups = net.groups }
  for layer = 1, #model.activations do
    model[layer] = {}
    for unit, weights in ipairs(net:weights(layer)) do
      model[layer][unit] = weights:array()
      model[layer][unit][0] = net:biases(layer)[unit]
    end
  end
  return model
end

local function forward(model, x)
  for layer, units in ipairs(model) do
    local y = {}
    for unit, weights in ipairs(units) do
      local sum = weights[0]
      for i = 1, #x do
        sum = sum + weights[i] * x[i]
      end
      y[unit] = ACTIVATE[model.activations[layer]](sum)
    end
    x = y
  end
  for first = 1, model.activations[#model] == "softmax" and #x or 0, model.groups do
    local sum = 0
    for i = first, first + model.groups - 1 do
      sum = sum + x[i]
    end
    for i = first, first + model.groups - 1 do
      x[i] = x[i] / sum
    end
  end
  return x
end

local function mean_loss(model, inputs, targets, loss)
  local sum, softmax = 0, model.activations[#model] == "softmax"
  for row, input in ipairs(inputs) do
    for i, y in ipairs(forward(model, input)) do
      local t = targets[row][i]
      if loss == "squared" or loss == "absolute" then
        sum = sum + math.abs(y - t) ^ (loss == "squared" and 2 or 1)
      elseif softmax then
        sum = sum - t * math.log(y) * model.groups
      else
        sum = sum - t * math.log(y) - (1 - t) * math.log(1 - y)
      end
    end
  end
  return sum / (#inputs * #targets[1])
end

local function random_rows(rng, count, width, low, high)
  local rows = {}
  for row = 1, count do
    rows[row] = {}
    for i = 1, width do
      rows[row][i] = rng:uniform(low, high)
    end
  end
  return rows
end

-- What one step of plain descent at rate 1 should make of every parameter.
local function expected_step(net, inputs, targets, loss)
  local model, after = model_of(net), model_of(net)
  for layer, units in ipairs(model) do
    local mirror = net.tied and 2 * layer ~= #model + 1 and model[#model + 1 - layer]
    for unit, weights in ipairs(units) do
      for i = 0, #weights do
        local function loss_at(value)
          weights[i] = value
          if mirror and i > 0 then
            mirror[i][unit] = value
          end
          return mean_loss(model, inputs, targets, loss)
        end
        local w = weights[i]
        after[layer][unit][i] = w - (loss_at(w + 1e-6) - loss_at(w - 1e-6)) / 2e-6
        loss_at(w)
      end
    end
  end
  return after, mean_loss(model, inputs, targets, loss)
end

local function largest_difference(a, b)
  local largest = 0
  for layer, units in ipairs(a) do
    for unit, weights in ipairs(units) do
      for i = 0, #weights do
        largest = math.max(largest, support.gap(weights[i], b[layer][unit][i]))
      end
    end
  end
  return largest
end

local function check_gradient(options, loss, rows)
  local rng, sizes = vagary.rng(7), options.sizes
  local net = vagary.network(options)
  local inputs = random_rows(rng, rows, sizes[1], -3, 3)
  local targets = random_rows(rng, rows, sizes[#sizes], 0, 1)
  local expected, expected_loss = expected_step(net, inputs, targets, loss)
  local recipe = { epochs = 1, batch = rows, optimizer = "sgd", rate = 1, loss = loss }
  assert.is_true(largest_difference(expected, model_of(net)) > 1e-3)
  support.each_isa(function(isa)
    for _, plain in ipairs { false, true } do
      local trained = net:copy()
      local what = ("%s, %s, %s"):format(net, loss, plain and "plain" or isa)
      assert.near(
        expected_loss,
        training.train(trained, inputs, targets, recipe, plain)[1],
        2e-5,
        what
      )
      assert.near(0, largest_difference(expected, model_of(trained)), 1e-5, what)
    end
    assert.near(expected_loss, net:loss(inputs, targets, { loss = loss }), 2e-5)
    for i, y in ipairs(forward(model_of(net), inputs[1])) do
      assert.near(y, net:forward(inputs[1])[i], 1e-5)
    end
  end)
end

describe("a network's gradient", function()
  local LOSSES = {
    sigmoid = { "squared", "absolute", "cross_entropy" },
    softmax = { "squared", "absolute", "cross_entropy", "likelihood" },
  }
  for _, output in ipairs { "sigmoid", "hardtanh", "tanh", "relu", "linear", "softmax" } do
    it("is right for every hidden activation and loss under " .. output, function()
      for _, activation in ipairs { "sigmoid", "hardtanh", "tanh", "relu", "linear" } do
        for _, loss in ipairs(LOSSES[output] or { "squared", "absolute" }) do
          for _, tied in ipairs { false, true } do
            local options = { sizes = { 6, 3, 6 }, activation = activation, output = output }
            options.tied, options.groups = tied, output == "softmax" and 3 or nil
            check_gradient(options, loss, 3)
          end
        end
      end
    end)
  end

  it("is right for deep networks, tied or not", function()
    local activation = { "tanh", "relu", "hardtanh", "sigmoid" }
    check_gradient(
      { sizes = { 5, 4, 2, 4, 5 }, activation = activation, tied = true },
      "squared",
      4
    )
    check_gradient({ sizes = { 5, 3, 3, 5 }, activation = "tanh", tied = true }, "squared", 4)
    check_gradient({ sizes = { 4, 6, 5, 3 }, output = "softmax" }, "likelihood", 4)
    check_gradient({ sizes = { 3, 1 } }, "cross_entropy", 1)
  end)

  it("is right across blocks of weights and pieces of a batch", function()
    check_gradient({ sizes = { 99, 2, 99 }, tied = true }, "squared", 2)
    check_gradient({ sizes = { 2, 35, 2 }, activation = "tanh" }, "squared", 19)
  end)
end)

describe("an optimiser", function()
  -- One bias b with a zero input and a target of 0: the loss is b^2 and the gradient 2b.
  local function path(options)
    local net = vagary.network({ sizes = { 1, 1 }, activation = "linear" }):set_biases(1, { 1 })
    local biases = {}
    options.epochs = 2
    options.on_epoch = function(epoch)
      biases[epoch] = net:biases(1)[1]
    end
    net:train({ { 0 } }, { { 0 } }, options)
    return biases
  end

  local root = math.sqrt
  local delta = 2 * root(1e-6 / (0.4 + 1e-6))
  local g = 2 * (1 - delta)
  local EXAMPLES = {
    { { optimizer = "sgd" }, 0.8, 0.64 },
    { { optimizer = "sgd", momentum = 0.5 }, 0.8, 0.8 - 0.1 * (0.5 * 2 + 1.6) },
    { { optimizer = "sgd", decay = 1 }, 0.8, 0.8 - 0.05 * 1.6 },
    { { optimizer = "rmsprop", rate = 0.01 }, 0.9, 0.9 - 0.018 / root(0.0396 + 0.0324) },
    { { optimizer = "rmsprop", rate = 0.01, momentum = 0.5 }, 0.9, 0.85 - 0.018 / root(0.072) },
    {
      { optimizer = "adadelta" },
      1 - delta,
      1 - delta - g * root((0.1 * delta ^ 2 + 1e-6) / (0.36 + 0.1 * g ^ 2 + 1e-6)),
    },
    { { rate = 0.25 }, 0.75, 0.75 - 0.25 * (0.33 / 0.19) / root(0.006246 / 0.001999) },
  }

  it("decays weights, but not biases", function()
    local net = vagary.network { sizes = { 1, 1 }, activation = "linear" }
    net:set_weights(1, { { 2 } }):set_biases(1, { 1 })
    net:train({ { 0 } }, { { 1 } }, { epochs = 2, optimizer = "sgd", weight_decay = 1 })
    assert.near(2 * 0.9 * 0.9, net:weights(1)[1][1], 1e-6)
    assert.equal(1, net:biases(1)[1])
  end)

  it("takes the two steps that its formula gives", function()
    support.each_isa(function()
      for i, example in ipairs(EXAMPLES) do
        local biases = path(example[1])
        assert.near(example[2], biases[1], 1e-5, "example " .. i)
        assert.near(example[3], biases[2], 1e-5, "example " .. i)
      end
    end)
  end)
end)
