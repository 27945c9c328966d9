local context = require "vagary.util.context"
local core = require "vagary.core.terrain"
local heightmap = require "vagary.domains.terrain.heightmap"
local refinement = require "vagary.domains.terrain.refinement"
local siblings = require "vagary.domains.terrain.siblings"
local sketches = require "tests.support.terrain"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local terrain = vagary.terrain

-- The mean difference between the heights of two maps.
local function apart(a, b)
  local first, second, sum = a:heights(), b:heights(), 0
  for i = 1, #first do
    sum = sum + math.abs(first[i] - second[i])
  end
  return sum / #first
end

-- The mean and the least of that, over all pairs of some maps.
local function spread(maps)
  local distances = {}
  for i, map in ipairs(maps) do
    for j = 1, i - 1 do
      distances[#distances + 1] = apart(map, maps[j])
    end
  end
  return vagary.stats.mean(distances), math.min(table.unpack(distances))
end

local function assert_all_fit(networks, wanted)
  local candidates = refinement.candidates(networks, wanted)
  assert.same({ 0, 0, 0, 0, 0, 0, 0, 0 }, tables.pluck(candidates, "missed"))
end

describe("the terrain page's candidates", function()
  it("differ and match every tile, at each of three refinements", function()
    local wanted, parent, rng = terrain.parse("010\n11?\n010"), nil, vagary.rng(1)
    for _, floors in ipairs { { 0.1, 0.06 }, { 0.06, 0.035 }, { 0.04, 0.02 } } do
      local networks = siblings.varied(wanted, parent, rng)
      assert_all_fit(networks, wanted)
      local candidates, maps = refinement.candidates(networks, wanted)
      local mean, least = spread(maps)
      assert.is_true(mean > floors[1] and least > floors[2])
      local roughness = tables.map(maps, terrain().metrics.roughness)
      assert.is_true(math.max(table.unpack(roughness)) > 1.3 * math.min(table.unpack(roughness)))
      wanted, parent = candidates[1].map, networks[1]
    end
  end)

  it("match every tile of rugged sketches at levels 1 and 2", function()
    for level = 1, 2 do
      for seed, kind in ipairs(sketches.kinds) do
        local wanted = sketches[kind](level, vagary.rng(seed))
        assert_all_fit(siblings.varied(wanted, nil, vagary.rng(seed)), wanted)
      end
    end
  end)

  it("grow together when a fit misses tiles", function()
    local wanted, rng = sketches.noise(1, vagary.rng(2)), vagary.rng(1)
    local description = siblings.varied(wanted, nil, rng)[1]:describe()
    for i = 1, #description.nodes - 1 do
      description.nodes[i].bias = 1e4 -- so that every slope lies off the map
    end
    local stuck = vagary.cppn.build(description)
    local networks = siblings.varied(wanted, stuck, rng)
    assert_all_fit(networks, wanted)
    assert.is_true(networks[1].hidden > stuck.hidden)
    assert.equal(8, core.join(networks).outputs)
  end)

  it("stay nearer to their parent when they are to be like it", function()
    local wanted = terrain.templates.S2
    local parent = siblings.varied(wanted, nil, vagary.rng(1))[4]
    local distances = tables.map({ siblings.near, siblings.varied }, function(breed)
      local networks = breed(wanted, parent, vagary.rng(2))
      assert_all_fit(networks, wanted)
      return vagary.stats.mean(tables.map(heightmap.of_each(networks, 27), function(map)
        return apart(map, heightmap.of(parent, 27))
      end))
    end)
    assert.is_true(distances[1] < 0.7 * distances[2])
  end)

  it("are the same from any number of threads, and so are their heights", function()
    local function made(jobs)
      context.jobs = jobs
      local networks = siblings.varied(terrain.templates.I2, nil, vagary.rng(3))
      local maps = heightmap.of_each(networks, 50)
      context.jobs = 1
      return { networks, maps }
    end
    assert.same(made(1), made(3))
  end)

  it("have the same heights sampled together as alone, even beside a stranger", function()
    local networks = siblings.varied(terrain.templates.I1, nil, vagary.rng(4))
    local stranger = siblings.varied(terrain.templates.I1, nil, vagary.rng(5))[1]
    assert.is_nil(core.join { networks[1], stranger })
    support.each_isa(function()
      for _, list in ipairs { networks, { networks[1], stranger } } do
        for i, map in ipairs(heightmap.of_each(list, 21)) do
          assert.equal(heightmap.of(list[i], 21), map)
        end
      end
    end)
  end)
end)
