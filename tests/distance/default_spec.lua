local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function generate(domain, more)
  return vagary.generate(tables.merge({ domain = domain, count = 6, evaluations = 400 }, more))
end

local function ids(results)
  return tables.pluck(results, "id")
end

local function least(points, distance)
  return math.min(table.unpack(vagary.novelty(points, { k = 1, distance = distance })))
end

local function bars()
  return {
    random = function(rng)
      return rng:integer(1, 16)
    end,
    mutate = function(_, rng)
      return rng:integer(1, 16)
    end,
    draw = function(n)
      return vagary.image.new(16, 16):fill(1, 1, n, 16, "#ffffff")
    end,
  }
end

describe("generate", function()
  local free = vagary.tiles { size = 16 }

  it("gives sprites whose silhouettes differ by a fifth", function()
    local shapes = tables.map(
      vagary.generate { domain = vagary.sprites(), count = 16 },
      function(one)
        return { (tostring(one.artifact:grid()):gsub("\n", "")):byte(1, -1) }
      end
    )
    assert.is_true(least(shapes, "hamming") >= 0.2)
  end)

  it("gives free maps whose blocks differ by a tenth in their shares of wall", function()
    local shares = tables.map(vagary.generate { domain = free, count = 16 }, function(one)
      return tables.map(tables.upto(16), function(i)
        return one.artifact:part((i - 1) % 4 * 4 + 1, (i - 1) // 4 * 4 + 1, 4, 4):count("wall") / 16
      end)
    end)
    assert.is_true(least(shares, "manhattan") / 16 >= 0.1)
  end)

  it("spreads by looks, and leaves the features the domain's", function()
    for _, domain in ipairs { free, vagary.sketches(), vagary.sprites { size = 12 } } do
      local results = generate(domain)
      local by_features = generate(domain, { features = vagary.looks, distance = "euclidean" })
      assert.same(ids(by_features), ids(results))
      assert.equal(domain.features(results[1].artifact), results[1].features)
    end
  end)

  it("keeps the domain's distance if the script has had any say in it", function()
    local function features(map)
      return free.features(map)
    end
    local released = ids(generate(free, { distance = "hamming" }))
    assert.are_not.same(released, ids(generate(free)))
    assert.same(released, ids(generate(free, { features = free.features })))
    assert.same(released, ids(generate(tables.merge(free, { features = features }))))
    for _, more in ipairs { { apart = 0.4 }, { like = generate(free)[1], within = 0.1 } } do
      local named = tables.merge(more, { distance = "hamming" })
      assert.same(ids(generate(free, named)), ids(generate(free, more)))
    end
    local symmetric = vagary.sketches { symmetric = true }
    local own = generate(symmetric, { distance = symmetric.distance })
    assert.same(ids(own), ids(generate(symmetric)))
  end)

  it("leaves a search, and the `apart` of a pick, in the domain's units", function()
    local function searched(distance)
      local options = { domain = free, distance = distance, population = 12, generations = 2 }
      return ids(vagary.search(options):run():feasible())
    end
    assert.same(searched("hamming"), searched(nil))
    local results = generate(free)
    local by_tiles = vagary.pick(results, 6, { apart = 0.45, distance = "hamming" })
    assert.same(ids(by_tiles), ids(vagary.pick(results, 6, { apart = 0.45 })))
    assert.same(ids(vagary.pick(results, 3, { distance = "looks" })), ids(vagary.pick(results, 3)))
  end)

  it("spreads a domain that has only draw, with no warning", function()
    local _, warnings = require "tests.support.warnings"(function()
      local widths = tables.pluck(generate(bars(), { count = 2 }), "artifact")
      assert.is_true(math.abs(widths[1] - widths[2]) >= 14)
    end)
    assert.same({}, warnings)
  end)

  it("does not spread marks on paper by making most of them nearly blank", function()
    local glyphs = vagary.genes.list(vagary.genes.integer(0, 1), 32)
    local function draw(bits)
      local picture = vagary.image.new(10, 10, "#f4ecd8")
      for i = 0, 31 do
        if bits[i + 1] == 1 then
          picture:set(2 + i % 4, 2 + i // 4, 0, 0, 0):set(9 - i % 4, 2 + i // 4, 0, 0, 0)
        end
      end
      return picture
    end
    local domain = { random = glyphs.random, mutate = glyphs.mutate, draw = draw }
    local faint = tables.filter(generate(domain, { count = 16, evaluations = 6000 }), function(one)
      return vagary.vector(one.artifact):sum() <= 3
    end)
    assert.is_true(#faint <= 2)
  end)
end)

describe("a search", function()
  local function scores(options)
    options.population, options.generations = 16, 3
    return tables.pluck(vagary.search(options):run():feasible(), "score")
  end

  it("by looks scores as one whose features are looks", function()
    local domain = bars()
    local function features(n)
      return vagary.looks(domain.draw(n))
    end
    for _, method in ipairs { "fins", "dominated_novelty" } do
      local shared = { domain = domain, method = method, objective = math.abs }
      local by_looks = scores(tables.merge(shared, { distance = "looks" }))
      assert.same(scores(tables.merge(shared, { features = features })), by_looks)
    end
    domain.draw = nil
    support.fails(function()
      scores { domain = domain, distance = "looks" }
    end, 'distance "looks": expected a map, a grid, an image or something with a `draw`')
  end)

  it("by cosine compares the features, or else the artifacts", function()
    local cosine, domain = vagary.distances.cosine(), bars()
    local function features(n)
      return { n, 4 }
    end
    local expected = scores {
      domain = domain,
      distance = function(a, b)
        return cosine(features(a), features(b))
      end,
    }
    assert.same(expected, scores { domain = domain, features = features, distance = cosine })
    assert.same(
      expected,
      scores { domain = tables.merge(domain, { express = features }), distance = cosine }
    )
  end)

  it("by looks goes on exactly from a checkpoint", function()
    local dir <close> = support.folder()
    local search = vagary.search { domain = bars(), distance = "looks", population = 8 }:step()
    search:save(dir / "a.vagary")
    local loaded = assert(vagary.search.load(dir / "a.vagary", { domain = bars() }))
    assert.same(
      tables.pluck(search:step():feasible(), "score"),
      tables.pluck(loaded:step():feasible(), "score")
    )
  end)
end)
