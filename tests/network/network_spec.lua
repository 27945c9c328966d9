local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local XOR = { { 0, 0 }, { 0, 1 }, { 1, 0 }, { 1, 1 } }

local function filled(count, value)
  local items = {}
  for i = 1, count do
    items[i] = value
  end
  return items
end

-- A network whose outputs are its inputs, so that its loss shows what training does to them.
local function identity(size)
  local rows = {}
  for i = 1, size do
    rows[i] = filled(size, 0)
    rows[i][i] = 1
  end
  local net = vagary.network { sizes = { size, size }, activation = "linear" }
  return net:set_weights(1, rows):set_biases(1, filled(size, 0))
end

describe("a network", function()
  it("computes a worked example, whole or layer by layer", function()
    local net =
      vagary.network { sizes = { 2, 1, 2 }, activation = "relu", output = "linear", tied = true }
    net:set_weights(1, { { 2, -1 } }):set_biases(1, { 0.5 }):set_biases(2, { 1, 0 })
    assert.same({ 5.5 }, net:encode({ 3, 1 }):array())
    assert.same({ 12, -5.5 }, net:forward({ 3, 1 }):array())
    assert.same({ 3, -1 }, net:decode({ 1 }):array())
    assert.equal(net:encode { 3, 1 }, net:forward({ 3, 1 }, 1, 1))
    assert.equal(net:decode { 1 }, net:forward({ 1 }, 2))
    assert.same({ -1 }, net:weights(2)[2]:array())
    assert.equal("tied network 2 -> 1 relu -> 2 linear, 5 parameters", tostring(net))
  end)

  it("takes its code from the middle, or else from the narrowest layer", function()
    local cases = { [9] = { 4, 9, 4 }, [7] = { 8, 3, 7, 3, 8 }, [2] = { 1, 5, 2, 6, 3 } }
    for code, sizes in pairs(cases) do
      local net = vagary.network { sizes = sizes }
      assert.equal(code, #net:encode(filled(sizes[1], 1)))
      assert.equal(code, net.sizes[net.code_layer + 1])
    end
  end)

  it("gives the same outputs for many inputs as for each", function()
    local net, rng, inputs =
      vagary.network { sizes = { 3, 70, 20, 70, 3 }, tied = true }, vagary.rng(1), {}
    for i = 1, 101 do
      inputs[i] = { rng:normal(), rng:normal(), rng:normal() }
    end
    support.each_isa(function()
      local outputs, decoded = net:forward_all(inputs), net:decode_all(net:encode_all(inputs))
      for i, input in ipairs(inputs) do
        assert.near(net:forward(input)[3], outputs[i][3], 1e-6)
        assert.equal(outputs[i], decoded[i])
      end
    end)
    assert.same({}, net:forward_all {})
  end)

  it("keeps each softmax group summing to 1, however large its sums", function()
    local net = vagary.network { sizes = { 1, 4 }, output = "softmax", groups = 2 }
    net:set_weights(1, filled(4, { 0 })):set_biases(1, { 1e6, -1e6, 0, math.log(3) })
    for i, share in ipairs { 1, 0, 0.25, 0.75 } do
      assert.near(share, net:forward({ 0 })[i], 1e-5)
    end
    assert.near(1e6, net:loss({ { 0 } }, { { 2, 2 } }, { loss = "likelihood" }), 1)
    assert.near(math.log(4) / 2, net:loss({ { 0 } }, { { 1, 1 } }, { loss = "likelihood" }), 1e-5)
  end)

  it("starts within 1 / sqrt(inputs) of zero, by its seed", function()
    local function first(seed)
      return vagary.network({ sizes = { 400, 1 }, seed = seed }):weights(1)[1]
    end
    assert.near(0.049, math.max(table.unpack(first(1):array())), 0.001)
    assert.near(-0.049, math.min(table.unpack(first(1):array())), 0.001)
    assert.equal(first(1), first(1))
    assert.not_equal(first(1), first(2))
  end)
end)

describe("training", function()
  it("learns exclusive-or from class numbers with every optimiser", function()
    local classes = { 1, 2, 2, 1 }
    for optimizer, rate in pairs { sgd = 0.5, rmsprop = 0.01, adadelta = 1, adam = 0.01 } do
      local net = vagary.network { sizes = { 2, 8, 2 }, activation = "tanh", output = "softmax" }
      net:train(
        XOR,
        classes,
        { epochs = 800, loss = "likelihood", optimizer = optimizer, rate = rate }
      )
      for i, output in ipairs(net:forward_all(XOR)) do
        assert.is_true(output[classes[i]] > 0.9, optimizer)
      end
    end
  end)

  it("zeroes the stated share of inputs, and adds noise of the stated deviation", function()
    local net, inputs = identity(50), filled(2000, vagary.vector(filled(50, 1)))
    support.each_isa(function()
      for _, share in ipairs { 0, 0.01, 0.1, 0.5, 1 } do
        local deviation = math.sqrt(share * (1 - share) / 1e5)
        assert.near(share, net:loss(inputs, nil, { corruption = share }), 4 * deviation + 1e-9)
      end
    end)
    assert.near(0.09, net:loss(inputs, nil, { noise = 0.3 }), 0.002)
  end)

  it("zeroes inputs independently, and afresh in each epoch", function()
    local net = vagary.network { sizes = { 100, 1 }, activation = "linear" }
    net:set_weights(1, { filled(100, 1) }):set_biases(1, { 0 })
    local options = { epochs = 2, rate = 0, corruption = 0.1 }
    local losses =
      net:train(filled(5000, vagary.vector(filled(100, 1))), filled(5000, { 90 }), options)
    assert.near(100 * 0.1 * 0.9, losses[1], 0.6) -- the binomial's variance
    assert.not_equal(losses[1], losses[2])
  end)

  it("reports each epoch, and stops when told", function()
    local net, seen, progress = vagary.network { sizes = { 2, 2, 2 } }, {}, 0
    local before = net:copy()
    local losses = net:train(XOR, nil, {
      on_epoch = function(epoch, loss)
        seen[epoch] = loss
        return epoch == 3
      end,
      on_progress = function(epochs)
        progress = epochs
      end,
    })
    assert.same({ 3, 3, seen }, { #losses, progress, losses })
    assert.same(losses, before:train(XOR, nil, { epochs = 3 }))
    assert.same({}, net:train(XOR, nil, { epochs = 0 }))
    assert.equal(value_codec.encode(before), value_codec.encode(net))
  end)

  it("keeps its examples when the caller's are collected", function()
    local net, inputs = vagary.network { sizes = { 2, 2, 2 } }, tables.map(XOR, vagary.vector)
    local expected = net:copy():train(XOR, nil, { epochs = 4 })
    local function forget(epoch)
      inputs[epoch] = nil
      collectgarbage()
    end
    assert.same(expected, net:train(inputs, nil, { epochs = 4, on_epoch = forget }))
  end)

  it("says when it diverges, and leaves a network that can be stored", function()
    local net = vagary.network { sizes = { 2, 4, 2 }, activation = "linear" }
    support.fails(function()
      net:train(XOR, nil, { optimizer = "sgd", rate = 1000 })
    end, "overflowed in epoch", "lower the rate")
    assert.equal(net:biases(2), value_codec.decode(value_codec.encode(net)):biases(2))
  end)
end)

describe("a stored network", function()
  it("comes back exactly", function()
    local dir <close> = support.folder()
    for _, tied in ipairs { false, true } do
      local net = vagary.network { sizes = { 2, 17, 3, 17, 2 }, output = "softmax", tied = tied }
      net:train(XOR, nil, { epochs = 5 })
      net:save(dir / "net.vagary")
      local loaded = assert(vagary.network.load(dir / "net.vagary"))
      assert.equal(tostring(net), tostring(loaded))
      assert.equal(net:forward { 1, 2 }, loaded:forward { 1, 2 })
      assert.same(net:train(XOR), loaded:train(XOR))
    end
  end)

  it("is read from version 1 of the format", function()
    local net = assert(vagary.network.load("tests/fixtures/network-1.vagary"))
    assert.equal("tied network 2 -> 1 relu -> 2 linear, 5 parameters", tostring(net))
    assert.same({ 12, -5.5 }, net:forward({ 3, 1 }):array())
  end)

  it("gives nil and a message that names a file that holds none", function()
    local dir <close> = support.folder()
    framed_file.write(dir / "table", "network", 1, {})
    support.write(dir / "cut", support.read("tests/fixtures/network-1.vagary"):sub(1, -9))
    local reasons = { table = "expected a network", cut = "cut off", absent = "No such" }
    for name, reason in pairs(reasons) do
      local net, message = vagary.network.load(dir / name)
      assert.is_nil(net)
      assert.matches(dir / name, message, 1, true)
      assert.matches(reason, message, 1, true)
    end
  end)

  it("is refused or sound, whichever byte is damaged", function()
    local net = vagary.network { sizes = { 3, 2, 3 }, output = "softmax", tied = true }
    local unpack, bytes, refused = getmetatable(net).__unpack, getmetatable(net).__pack(net), 0
    for at = 1, #bytes do
      assert.is_false(pcall(unpack, bytes:sub(1, at - 1)))
      for _, byte in ipairs { "\0", "\1", "\5", "\127", "\255" } do
        local ok, damaged = pcall(unpack, bytes:sub(1, at - 1) .. byte .. bytes:sub(at + 1))
        refused = refused + (ok and 0 or 1)
        assert.is_true(not ok or #damaged:forward { 0, 0, 0 } == 3)
      end
    end
    assert.is_true(refused > 100)
    assert.is_false(pcall(unpack, bytes:sub(1, -5) .. ("<f"):pack(0 / 0)))
  end)
end)

describe("misuse of a network", function()
  it("names the option at fault", function()
    for text, options in pairs {
      ["sizes: expected a table"] = {},
      ["sizes: expected 2 to 33"] = { sizes = { 3 } },
      ["sizes[2]: expected an integer from 1"] = { sizes = { 3, 0 } },
      ["at most 134217728 weights"] = { sizes = { 1 << 20, 1 << 20 } },
      ['did you mean "relu"'] = { sizes = { 3, 3 }, activation = "rellu" },
      ["expected 2 names"] = { sizes = { 3, 3, 3 }, activation = { "relu" } },
      ["only the last layer"] = { sizes = { 3, 3, 3 }, activation = "softmax" },
      ["tied: expected"] = { sizes = { 3, 2, 4 }, tied = true },
      ["groups: only for"] = { sizes = { 3, 4 }, groups = 2 },
      ["groups: expected a number that divides"] = {
        sizes = { 3, 4 },
        output = "softmax",
        groups = 3,
      },
    } do
      support.fails(function()
        vagary.network(options)
      end, text, "network_spec.lua:")
    end
  end)

  it("names the argument at fault", function()
    local net = vagary.network { sizes = { 2, 4, 3 }, activation = "linear" }
    local classifier = vagary.network { sizes = { 2, 3 }, output = "softmax" }
    local one, target = { { 1, 2 } }, { { 1, 2, 3 } }
    for text, call in pairs {
      ["input: expected 2 numbers, got 3"] = { net, "forward", { 1, 2, 3 } },
      ["input: expected an array of numbers, got nil"] = { net, "encode" },
      ["input[2]: expected a finite number, got NaN"] = { net, "encode", { 1, 0 / 0 } },
      ["an output overflowed"] = { net, "forward", { 1e300, 1 } },
      ["to_layer: expected an integer from 2 to 2"] = { net, "forward", {}, 2, 1 },
      ["codes[1]: expected 4 numbers, got 2"] = { net, "decode_all", one },
      ["no hidden layer"] = { classifier, "decode", { 1 } },
      ["layer: expected an integer from 1 to 2"] = { net, "weights", 3 },
      ["expected 4 rows"] = { net, "set_weights", 1, one },
      ["biases: expected numbers from"] = { net, "set_biases", 2, { 1e300, 0, 0 } },
      ["at least one example"] = { net, "train", {}, {} },
      ["targets: needed"] = { net, "train", one },
      ["targets: expected 4, one for each input, got 1"] = { net, "train", XOR, target },
      ["options go third"] = { net, "train", one, { epochs = 3 } },
      ['did you mean "epochs"'] = { net, "train", one, target, { epoch = 3 } },
      ["needs a softmax output"] = { net, "loss", one, target, { loss = "likelihood" } },
      ["needs a sigmoid or softmax"] = { net, "train", one, target, { loss = "cross_entropy" } },
      ["has none"] = { net, "train", one, target, { optimizer = "adadelta", momentum = 0.5 } },
      ["targets[1]: expected an integer from 1 to 3"] = {
        classifier,
        "train",
        one,
        { 0 },
        { loss = "likelihood" },
      },
    } do
      support.fails(function()
        call[1][call[2]](call[1], table.unpack(call, 3))
      end, text, "network_spec.lua:")
    end
  end)
end)
