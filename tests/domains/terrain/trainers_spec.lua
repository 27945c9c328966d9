local context = require "vagary.util.context"
local core = require "vagary.core.terrain"
local sketches = require "tests.support.terrain"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local trainers = require "vagary.domains.terrain.trainers"
local vagary = require "vagary"

local terrain = vagary.terrain

-- The value of each node of a described network, in double precision.
local function forward(nodes, x, y)
  local values = { x, y }
  for i, node in ipairs(nodes) do
    local sum = node.bias
    for from, weight in pairs(node.weights) do
      sum = sum + weight * values[from]
    end
    values[i + 2] = 1 / (1 + math.exp(-sum))
  end
  return values
end

-- Calls `visit(x, y, zone)` at the middle of each painted tile.
local function each_tile(sketch, visit)
  for y = 1, sketch.height do
    for x = 1, sketch.width do
      if sketch:get(x, y) then
        visit((2 * x - 1) / sketch.width - 1, (2 * y - 1) / sketch.width - 1, sketch:get(x, y))
      end
    end
  end
end

local function missed_by(network, sketch)
  local nodes, missed = network:describe().nodes, 0
  each_tile(sketch, function(x, y, zone)
    missed = missed + (forward(nodes, x, y)[#nodes + 2] * sketch.zones // 1 == zone and 0 or 1)
  end)
  return missed
end

-- One online update, with every derivative of the error taken by finite differences.
local function descend(nodes, x, y, target, rate)
  local moves = {}
  local function plan(owner, key)
    local weight, errors = owner[key], {}
    for i, nudge in ipairs { 1e-6, -1e-6 } do
      owner[key] = weight + nudge
      errors[i] = (target - forward(nodes, x, y)[#nodes + 2]) ^ 2 / 2
    end
    owner[key] = weight
    moves[#moves + 1] = { owner, key, weight - rate * (errors[1] - errors[2]) / 2e-6 }
  end
  for _, node in ipairs(nodes) do
    plan(node, "bias")
    for from in pairs(node.weights) do
      plan(node.weights, from)
    end
  end
  for _, move in ipairs(moves) do
    move[1][move[2]] = move[3]
  end
end

-- Networks of many shapes.
local function assorted(count)
  local domain, rng, networks = terrain { add_node = 0.3, add_link = 0.4 }, vagary.rng(5), {}
  for i = 1, count do
    networks[i] = domain.random(rng)
    for _ = 2, i do
      networks[i] = domain.mutate(networks[i], rng)
    end
  end
  return networks
end

describe("the paper's terrain trainer", function()
  it("follows the gradient tile by tile, whatever shapes are trained together", function()
    local sketch, networks = terrain.parse("0?1\n101\n010"), assorted(18)
    local expected = tables.map(networks, function(network)
      local nodes = network:describe().nodes
      for _ = 1, 3 do
        each_tile(sketch, function(x, y, zone)
          descend(nodes, x, y, (zone + 0.5) / 2, 2)
        end)
      end
      return nodes
    end)
    support.each_isa(function()
      local trained, epochs = trainers.backprop(networks, sketch, { rate = 2, epochs = 3 })
      for i, nodes in ipairs(expected) do
        assert.equal(3, epochs[i])
        for n, node in ipairs(trained[i]:describe().nodes) do
          assert.near(nodes[n].bias, node.bias, 1e-4)
          assert.same(tables.keys(nodes[n].weights), tables.keys(node.weights))
          for from, weight in pairs(node.weights) do
            assert.near(nodes[n].weights[from], weight, 1e-4)
          end
        end
      end
    end)
  end)

  it("stops each network at the first epoch that leaves every tile in its zone", function()
    local sketch, networks = terrain.templates.S1, assorted(6)
    local trained, epochs = trainers.backprop(networks, sketch, { rate = 0.1, epochs = 100000 })
    for i, network in ipairs(networks) do
      assert.equal(0, missed_by(trained[i], sketch))
      local sooner = trainers.backprop({ network }, sketch, { rate = 0.1, epochs = epochs[i] - 1 })
      assert.is_true(missed_by(sooner[1], sketch) > 0)
      assert.equal(trained[i], trainers.backprop(sooner, sketch, { rate = 0.1, epochs = 9 })[1])
    end
  end)

  it("says how many tiles a candidate misses", function()
    local made = terrain.refine(terrain.templates.I2, { trainer = "backprop", epochs = 300 })
    for _, candidate in ipairs(made.candidates) do
      assert.is_true(candidate.missed > 0)
      assert.equal(missed_by(candidate.network, made.sketch), candidate.missed)
      assert.equal(300, candidate.passes)
    end
    assert.is_true(made.matched < 1)
  end)
end)

describe("the fast terrain trainer", function()
  it("matches every painted tile of rugged sketches at levels 1 and 2", function()
    for level = 1, 2 do
      for seed, kind in ipairs(sketches.kinds) do
        local sketch = sketches[kind](level, vagary.rng(seed))
        local made = terrain.refine(sketch, { seed = seed })
        assert.same({ 8, 1 }, { #made.candidates, made.matched })
        assert.equal(0, missed_by(made.candidates[8].network, sketch))
      end
    end
    support.each_isa(function()
      assert.equal(1, terrain.refine(sketches.noise(2, vagary.rng(9)), { count = 2 }).matched)
    end)
  end)

  it("matches 97% of pure noise at level 3", function()
    assert.is_true(terrain.refine(sketches.noise(3, vagary.rng(1)), { count = 2 }).matched >= 0.97)
  end)

  it("grows more nodes when a fit misses tiles", function()
    -- A network with every octave, whose slopes all lie off the map.
    local rng, sketch = vagary.rng(1), sketches.noise(1, vagary.rng(2))
    local description = terrain.refine(sketch, { count = 1 }).candidates[1].network:describe()
    for i = 1, #description.nodes - 1 do
      description.nodes[i].bias = 1e4
    end
    local stuck = vagary.cppn.build(description)
    assert.is_true(missed_by(core.fit({ stuck }, sketch._symbols)[1], sketch) > 0)
    local trained, fits = trainers.fast({ stuck }, sketch, { likeness = 0.85 }, rng)
    assert.same({ 2, 0 }, { fits[1], missed_by(trained[1], sketch) })
    assert.is_true(trained[1].hidden > stuck.hidden)
  end)

  it("keeps to the sketch between the middles of tiles", function()
    for _, candidate in ipairs(terrain.refine(terrain.templates.S2).candidates) do
      local off = 0
      for at = 0, 728 do
        local x, y = at % 27, at // 27
        local wanted = candidate.sketch:get(x // 3 + 1, y // 3 + 1)
        off = off + (math.abs(candidate.map:get(x + 1, y + 1) // 2 - wanted) > 1 and 1 or 0)
      end
      assert.is_true(off < 8)
    end
  end)

  it("cuts down the cliff that a mutation makes", function()
    local network = terrain.refine(terrain.templates.I1, { count = 1 }).candidates[1].network
    local description = network:describe()
    description.nodes[#description.nodes].weights[network.hidden + 2] = 2
    local calm = core.vary(vagary.cppn.build(description), 1, vagary.rng(1)):describe()
    assert.is_true(calm.nodes[#calm.nodes].weights[network.hidden + 2] < 0.3)
  end)

  it("gives candidates as far apart as the paper's with novelty search", function()
    for name, sketch in pairs(terrain.templates) do
      local sum = 0
      for seed = 1, 3 do
        sum = sum + terrain.refine(sketch, { seed = seed }).distance
      end
      assert.is_true(sum / 3 >= terrain.study.published[name].novelty.distance, name)
    end
  end)

  it("gives the same networks from any number of threads", function()
    local function networks(jobs)
      context.jobs = jobs
      local made = terrain.refine(terrain.templates.I2)
      context.jobs = 1
      return tables.pluck(made.candidates, "network")
    end
    local alone = networks(1)
    assert.same(alone, networks(2))
    assert.same(alone, networks(3))
  end)

  it("leaves weights finite when they start absurd", function()
    local network = vagary.cppn.build {
      nodes = {
        { activation = "sigmoid", weights = { 1e30, -1e30 } },
        { activation = "sigmoid", bias = 1e30, weights = { 1e30, 1e30, 1e30 } },
        { activation = "sigmoid", bias = -1e30, weights = { 1e30, 1e30, 1e30, -1e30 } },
      },
    }
    local options = { likeness = 1, rate = 1000, epochs = 5 }
    for _, train in ipairs { trainers.fast, trainers.backprop } do
      local trained = train({ network }, terrain.templates.I1, options, vagary.rng(1))[1]
      local class = getmetatable(trained)
      assert.equal(trained, class.__unpack(class.__pack(trained)))
    end
  end)
end)
