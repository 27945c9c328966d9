local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"

local function clamp(x)
  return math.max(0, math.min(1, x))
end

local ACTIVATIONS = {
  sigmoid = function(x)
    return 1 / (1 + math.exp(-x))
  end,
  step = function(x)
    return x > 0 and 1 or 0
  end,
  gaussian = function(x)
    return math.exp(-x * x / 2)
  end,
  sine = function(x)
    return (1 + math.sin(2 * x)) / 2
  end,
  ramp = function(x)
    return clamp(0.5 + x / 4)
  end,
  fold = function(x)
    return clamp(math.abs(x) / 2)
  end,
}
local SMOOTH = { "sigmoid", "gaussian", "sine", "ramp", "fold" }

local function plain_outputs(description, point)
  local values = { table.unpack(point) }
  for _, node in ipairs(description.nodes) do
    local sum = node.bias
    for from, weight in pairs(node.weights) do
      sum = sum + weight * values[from]
    end
    values[#values + 1] = ACTIVATIONS[node.activation](sum)
  end
  return { table.unpack(values, #values - description.outputs + 1) }
end

local function census(genome)
  local links, activations = {}, {}
  for i, node in ipairs(genome:describe().nodes) do
    activations[i] = node.activation
    for from in pairs(node.weights) do
      links[#links + 1] = from .. ">" .. genome.inputs + i
    end
  end
  table.sort(links)
  return links, table.concat(activations, " ")
end

describe("vagary.cppn", function()
  it("follows the formula of each activation", function()
    support.each_isa(function()
      for _, name in ipairs(vagary.cppn.activations) do
        local nodes = { { activation = name, weights = { 1 } } }
        local net = vagary.cppn.build { inputs = 1, nodes = nodes }
        for x = -12, 12, 0.125 do
          assert.near(ACTIVATIONS[name](x), net:evaluate({ x })[1], 1e-5)
        end
      end
    end)
  end)

  it("agrees with a plain evaluation, whatever its size", function()
    local rng = vagary.rng(1)
    support.each_isa(function()
      for _, hidden in ipairs { 0, 3, 20, 200 } do
        local net =
          vagary.cppn { inputs = 3, outputs = 2, hidden = hidden, activations = SMOOTH, seed = rng }
        local points, description = {}, net:describe()
        for i = 1, 70 do
          points[i] = { rng:normal(), rng:normal(), rng:normal() }
        end
        local outputs = net:evaluate_all(points)
        assert.equal(hidden, net.hidden)
        assert.equal(net:evaluate(points[70]), outputs[70])
        for i, point in ipairs(points) do
          for j, expected in ipairs(plain_outputs(description, point)) do
            assert.near(expected, outputs[i][j], 2e-3)
          end
        end
      end
    end)
  end)

  it("stays within 0 and 1 for huge inputs", function()
    support.each_isa(function()
      for seed = 1, 60 do
        local value = vagary.cppn({ hidden = seed % 3, seed = seed }):evaluate({ 1e300, -1e300 })[1]
        assert.is_true(value >= 0 and value <= 1)
      end
    end)
  end)

  it("mutates at the paper's rates, and leaves the parent alone", function()
    local parent, rng = vagary.cppn { hidden = 6, seed = 2 }, vagary.rng(3)
    local links, activations = census(parent)
    local mutate, counts = vagary.cppn.domain().mutate, { 0, 0, 0, 0 }
    for _ = 1, 4000 do
      local child = mutate(parent, rng)
      local child_links, child_activations = census(child)
      local kind = child.hidden > 6 and 1
        or #child_links > #links and 2
        or child_activations ~= activations and 3
        or child ~= parent and 4
      counts[kind] = counts[kind] + 1
    end
    for kind, rate in ipairs { 0.05, 0.1, 0.05, 0.8 } do
      assert.near(rate, counts[kind] / 4000, 0.015)
    end
    assert.equal(vagary.cppn { hidden = 6, seed = 2 }, parent)
  end)

  it("draws new weights within `weight` of 0, and moves them by up to `step`", function()
    local options = { weight = 5, step = 0.5, add_node = 0, add_link = 0, change_activation = 0 }
    local domain, rng, largest, farthest = vagary.cppn.domain(options), vagary.rng(1), 0, 0
    for _ = 1, 100 do
      local parent = domain.random(rng)
      local before = parent:describe().nodes[1].weights[1]
      local after = domain.mutate(parent, rng):describe().nodes[1].weights[1]
      largest = math.max(largest, math.abs(before))
      farthest = math.max(farthest, math.abs(after - before))
    end
    assert.near(0.95, largest / options.weight, 0.05)
    assert.near(0.95, farthest / options.step, 0.05)
  end)

  it("stays acyclic and within its activations as it grows", function()
    local options =
      { outputs = 3, add_node = 0.3, add_link = 0.4, activations = { "sine", "fold" } }
    local domain, rng = vagary.cppn.domain(options), vagary.rng(4)
    local genome = domain.random(rng)
    for _ = 1, 150 do
      genome = domain.mutate(genome, rng)
      assert.equal(genome, vagary.cppn.build(genome:describe())) -- which refuses a backward link
    end
    assert.is_true(genome.hidden > 30)
    assert.equal("", (select(2, census(genome)):gsub("sine ?", ""):gsub("fold ?", "")))
  end)

  it("can add each missing link, and no more", function()
    local node = { activation = "ramp", weights = { 1 } }
    local sparse, rng, seen = vagary.cppn.build { nodes = { node, node, node } }, vagary.rng(5), {}
    local only_links, full = { add_node = 0, add_link = 1, change_activation = 0 }, sparse
    for _ = 1, 100 do
      seen[table.concat(census(sparse:mutate(rng, only_links)), " ")] = true
      full = full:mutate(rng, only_links)
    end
    assert.equal(6, #require("vagary.util.tables").keys(seen))
    assert.equal(2 + 3 + 4, #census(full))
  end)

  it("paints what it evaluates", function()
    support.each_isa(function()
      for outputs, order in ipairs { { 1, 1, 1 }, { 1, 1, 1, 2 }, { 1, 2, 3 }, { 1, 2, 3, 4 } } do
        local net = vagary.cppn { inputs = 3, outputs = outputs, hidden = 5, activations = SMOOTH }
        local picture = net:image(70, 5)
        for x = 1, 70, 3 do
          local u, v = (2 * x - 1) / 70 - 1, 3 / 5 - 1
          local expected = net:evaluate { u, v, math.sqrt(u * u + v * v) }
          for channel, value in ipairs { picture:get(x, 2) } do
            assert.near(255 * (expected[order[channel]] or 1), value, 0.6)
          end
        end
      end
    end)
  end)

  local example = {
    nodes = {
      { activation = "sine", bias = 0.5, weights = { 2 } },
      { activation = "sigmoid", weights = { [2] = -1.5, [3] = 0.25 } },
    },
  }

  it("prints, and exports to Graphviz", function()
    local net = vagary.cppn.build(example)
    assert.equal("cppn: 2 in, 1 hidden, 1 out, 3 links", tostring(net))
    assert.matches('n2 -> n4 [label="-1.50", style=dashed];', net:graphviz(), 1, true)
    assert.matches('n3 [label="sine\\n+0.50", peripheries=1];', net:graphviz(), 1, true)
  end)

  it("reads a stored genome", function()
    local net = framed_file.read("tests/fixtures/cppn-1.vagary", "value", 1)
    assert.equal(vagary.cppn.build(example), net)
  end)

  it("refuses damaged bytes, or gives a sound genome", function()
    local net, rng = vagary.cppn { hidden = 4 }, vagary.rng(6)
    local class, refused = getmetatable(net), 0
    local bytes = class.__pack(net)
    for at = 1, #bytes do
      local changed = bytes:sub(1, at - 1) .. string.char(rng:integer(0, 9)) .. bytes:sub(at + 1)
      local ok, genome = pcall(class.__unpack, changed)
      if ok then
        assert.equal(genome, vagary.cppn.build(genome:describe()))
      end
      refused = refused + (ok and 0 or 1)
      assert.is_false((pcall(class.__unpack, bytes:sub(1, at - 1))))
    end
    assert.is_true(refused > #bytes / 3)
  end)

  it("names what is wrong", function()
    for text, action in pairs {
      ['did you mean "sine"'] = { vagary.cppn.new, { activations = { "sin" } } },
      ["at least one"] = { vagary.cppn.new, { activations = {} } },
      ["more than 1"] = { vagary.cppn.domain, { add_node = 0.9 } },
      ["point: expected 2 numbers, got 1"] = { vagary.cppn().evaluate, vagary.cppn(), { 1 } },
      ["at most 3 inputs"] = { vagary.cppn().image, vagary.cppn { inputs = 4 }, 8 },
      ["too much work"] = { vagary.cppn().image, vagary.cppn { hidden = 900 }, 10000 },
      ["nodes[1]: a key of weights"] = {
        vagary.cppn.build,
        { nodes = { { activation = "step", weights = { [3] = 1 } } } },
      },
    } do
      support.fails(function()
        action[1](table.unpack(action, 2))
      end, text)
    end
  end)
end)
