-- Training and encoding. Both sides start from the same weights. Their shuffles and corruption
-- differ, so a training row compares two things: the losses of a few steps on all the examples at
-- once, which must match closely, and the final loss of the timed recipe, which must be near.
local hull_inputs = require "tests.support.hull_inputs"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function arrays(vectors)
  return tables.map(vectors, vectors[1].array)
end

local function describe(net, inputs, recipe)
  local rows = tables.map(arrays(inputs), function(numbers)
    return (table.concat(numbers, " "):gsub("%.0", ""):gsub(" ", ""))
  end)
  local weights, biases = { arrays(net:weights(1)) }, arrays { net:biases(1), net:biases(2) }
  weights[2] = not net.tied and arrays(net:weights(2)) or nil
  return { rows = rows, weights = weights, biases = biases, recipe = recipe }
end

local function training(net, inputs, recipe)
  local trained
  local function work()
    trained = net:copy()
    trained:train(inputs, nil, recipe)
  end
  local function answer()
    local exact = tables.merge(recipe, { epochs = 3, batch = #inputs, corruption = 0 })
    local losses = net:copy():train(inputs, nil, exact)
    losses[4] = trained:loss(inputs, nil, { loss = recipe.loss })
    return losses
  end
  return work, describe(net, inputs, recipe), answer
end

local function losses_agree(ours, theirs)
  for i, share in ipairs { 1e-3, 1e-3, 1e-3, 0.1 } do
    local near = math.abs(ours[i] - theirs[i]) <= share * theirs[i]
    if not near then
      return false
    end
  end
  return true
end

local function hull_network()
  return vagary.network { sizes = { 1225, 64, 1225 }, tied = true }
end

local function epoch_row(name, precision)
  local recipe = { epochs = 20, batch = 200, rate = 0.03, weight_decay = 3e-5, corruption = 0.1 }
  return {
    name = name,
    peer = { "NumPy", "network_peer", "hull_epochs" },
    per = recipe.epochs,
    agree = losses_agree,
    prepare = function()
      recipe.precision = precision
      return training(hull_network(), hull_inputs(1000, 20), recipe)
    end,
  }
end

-- 2,900 windows of 4 x 14 solid or empty tiles from our levels, round again if they have fewer.
local function level_windows()
  local corpus, windows = assert(vagary.levels.corpus()), {}
  local model = vagary.levels.autoencoder { corpus = corpus, epochs = 1 }
  while #windows < 2900 do
    for _, level in ipairs(corpus) do
      windows = tables.join { windows, model:windows(level) }
    end
  end
  return tables.first(windows, 2900)
end

return {
  epoch_row("An autoencoder epoch as DeLeNoX trains it, 1,000 × 1,225 → 64", "mixed"),
  epoch_row("The same in single precision", "single"),
  {
    name = "Encoding a hull, 1,225 → 64",
    peer = { "NumPy, 200 at a time", "network_peer", "encode" },
    per = 200,
    agree = 1e-5,
    prepare = function()
      local net, inputs, codes = hull_network(), hull_inputs(200, 20), {}
      local function work()
        for i = 1, #inputs do
          codes[i] = net:encode(inputs[i])
        end
      end
      return work,
        describe(net, inputs),
        function()
          return tables.join(arrays(codes))
        end
    end,
  },
  {
    name = "The level paper's autoencoder, 2,900 windows, 500 epochs",
    peer = { "PyTorch", "network_peer", "level_recipe" },
    once = true,
    agree = losses_agree,
    prepare = function()
      local net = vagary.network { sizes = { 56, 31, 56 }, activation = "hardtanh" }
      local recipe = { epochs = 500, batch = 32, loss = "absolute", optimizer = "sgd", rate = 0.1 }
      return training(net, level_windows(), recipe)
    end,
  },
}
