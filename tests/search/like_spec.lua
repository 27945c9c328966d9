-- The options `like`, `closeness` and `within`, with distances measured afresh.
local points = require "tests.support.points"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local with_warnings = require "tests.support.warnings"

-- The lattice of `points` with no constraint, on which copies of a favourite turn up often.
local lattice = points.domain { constraints = {} }

-- Points that start in a square of this side. Two of them are 2/3 of it apart, on average.
local function square(side)
  return points.domain {
    random = function(rng)
      return { side * rng:uniform(), side * rng:uniform() }
    end,
    mutate = function(p, rng)
      return { p[1] + rng:normal(0, side / 20), p[2] + rng:normal(0, side / 20) }
    end,
    constraints = {},
  }
end

local function generate(...)
  local options = { domain = lattice, count = 8, evaluations = 400, objective = false }
  return with_warnings(vagary.generate, tables.merge(options, ...))
end

local function run(search)
  return (with_warnings(search.run, search))
end

local function from_nearest(favourites, p)
  local least = math.huge
  for _, favourite in ipairs(favourites) do
    least = math.min(least, points.apart(favourite, p))
  end
  return least
end

-- The greatest distance of some individuals from the favourites. None may be a copy.
local function reach(individuals, favourites)
  assert.is_true(#individuals > 0)
  local greatest = 0
  for _, one in ipairs(individuals) do
    local distance = from_nearest(favourites, one.artifact)
    assert.is_true(distance > 0)
    greatest = math.max(greatest, distance)
  end
  return greatest
end

local function texts(artifacts)
  local found = tables.map(artifacts, function(p)
    return table.concat(p, ",")
  end)
  table.sort(found)
  return found
end

describe("the relatives of favourites", function()
  for name, distance in pairs { features = "manhattan", ["a distance function"] = points.apart } do
    it("are valid, within the radius, no copies and all different, by " .. name, function()
      local rng = vagary.rng(1)
      for seed = 1, 6 do
        local within, favourites = rng:integer(2, 4), {}
        for i = 1, rng:integer(1, 3) do
          favourites[i] = { rng:integer(0, 4), rng:integer(0, 4) }
        end
        local before = texts(favourites)
        local results = generate {
          domain = points.domain { distance = distance },
          like = favourites,
          within = within,
          count = 6,
          seed = seed,
        }
        assert.equal(6, #results)
        assert.is_true(reach(results, favourites) <= within)
        local found = texts(tables.pluck(results, "artifact"))
        for i, one in ipairs(results) do
          assert.is_true(points.apart(one.artifact, { 0, 0 }) <= 9)
          assert.are_not.equal(found[i - 1], found[i])
        end
        assert.same(before, texts(favourites))
      end
    end)
  end

  it("are all the neighbours of each favourite, if those are too few", function()
    local results, warnings = generate { like = { { 1, 1 }, { 50, 50 } }, within = 1, count = 9 }
    local expected = { "0,1", "1,0", "1,2", "2,1", "49,50", "50,49", "50,51", "51,50" }
    assert.same(expected, texts(tables.pluck(results, "artifact")))
    assert.matches('found only 8 of 9.*the constraint "like"', warnings[1])
  end)

  it("are the same for an individual, alone or in an array, as for its genome", function()
    local favourite = generate({ count = 1, evaluations = 1 })[1]
    local expected = tables.pluck(generate { like = { favourite.genome } }, "artifact")
    assert.equal(8, #expected)
    assert.same(expected, tables.pluck(generate { like = favourite }, "artifact"))
    assert.same(expected, tables.pluck(generate { like = { favourite } }, "artifact"))
  end)

  it("keep `apart` too", function()
    local results = generate { like = { { 4, 4 } }, within = 4, apart = 3, count = 4 }
    assert.equal(4, #results)
    assert.is_true(reach(results, { { 4, 4 } }) <= 4)
    for i = 2, #results do
      local earlier = tables.pluck(tables.first(results, i - 1), "artifact")
      assert.is_true(from_nearest(earlier, results[i].artifact) >= 3)
    end
  end)

  it("are valid even if the favourite is not", function()
    local results = generate { domain = points.domain(), like = { { 6, 6 } }, within = 5 }
    assert.is_true(reach(results, { { 6, 6 } }) <= 5)
    for _, one in ipairs(results) do
      assert.is_true(points.apart(one.artifact, { 0, 0 }) <= 9)
    end
  end)

  it("are near in the domain's `input` too, unless the user chooses the measure", function()
    local function first(p)
      return { p[1] }
    end
    local function leap(p, rng)
      return { p[1] + rng:normal(0, 0.02), p[2] + rng:integer(-2, 2) }
    end
    local domain = tables.merge(square(1), { features = first, input = tables.copy, mutate = leap })
    local options = { domain = domain, like = { { 0.5, 0.5 } }, closeness = 0.9 }
    local radius = 0.1 * 2 / 3
    assert.is_true(reach(generate(options), options.like) < 1.3 * radius)
    assert.is_true(reach(generate(options, { features = first }), options.like) >= 1)
  end)
end)

describe("closeness", function()
  it("orders families, as a share of the distance between random artifacts", function()
    for seed, side in ipairs { 0.001, 1, 1000 } do
      local like, last = { { side / 2, side / 2 } }, 0
      for _, closeness in ipairs { 0.9, 0.65, 0.3 } do
        local results =
          generate { domain = square(side), like = like, closeness = closeness, seed = seed }
        local found, radius = reach(results, like), (1 - closeness) * side * 2 / 3
        assert.is_true(found > last)
        assert.near(radius, found, 0.3 * radius)
        last = found
      end
    end
  end)

  it("of 1 leaves nothing, and the warning names `like`", function()
    local results = generate { like = { { 4, 4 } }, closeness = 1 }
    assert.equal(0, #results)
    assert.matches('the constraint "like" failed most', results.warning)
  end)

  it("gives way only by default, and to about twice its radius", function()
    local options = { like = { { 4, 4 } }, count = 100, evaluations = 3000, population = 50 }
    local fixed = reach(generate(options, { closeness = 0.65 }), options.like)
    local widened = reach(generate(options), options.like)
    assert.is_true(fixed <= 0.35 * 6.6 * 1.3) -- random points of the lattice are 6.6 apart
    assert.is_true(widened > fixed and widened < 2.1 * (fixed + 1))
  end)

  it("is 0.65 while there are enough relatives", function()
    local options = { domain = square(1), like = { { 0.5, 0.5 } }, evaluations = 1300 }
    local expected = tables.pluck(generate(options, { closeness = 0.65 }), "artifact")
    assert.same(expected, tables.pluck(generate(options), "artifact"))
  end)

  it("has a scale even if all random genomes are alike", function()
    local function origin()
      return { 0, 0 }
    end
    local domain = tables.merge(square(1), { random = origin })
    assert.equal(8, #generate { domain = domain, like = { { 3, 3 } }, closeness = 0.5 })
  end)
end)

describe("a search with favourites", function()
  local HOME, AWAY = { { 3, 3 } }, { { 5, 3 } }

  for _, method in ipairs(points.methods) do
    local function search_at_home(changes)
      return points.search(tables.merge({ method = method, like = HOME, within = 3 }, changes))
    end

    it("counts exactly the relatives as feasible: " .. method, function()
      local search, feasible, rejected = search_at_home(), 0, 0
      for _ = 1, 5 do
        for _, one in ipairs(search:step():newcomers()) do
          local distance = from_nearest(HOME, one.artifact)
          local is_valid = points.apart(one.artifact, { 0, 0 }) <= 9
          local is_relative = distance > 0 and distance <= 3
          assert.equal(is_valid and is_relative, one.violation == 0)
          assert.equal(is_valid and not is_relative, search:explain(one).like > 0)
          feasible = feasible + (one.violation == 0 and 1 or 0)
          rejected = rejected + (is_valid and not is_relative and 1 or 0)
        end
      end
      assert.is_true(feasible > 0 and rejected > 0)
      assert.is_true(reach(search:pick(50), HOME) <= 3)
    end)

    it("follows `set` at once: " .. method, function()
      local search = run(search_at_home())
      search:set { like = AWAY, within = 2 }
      for _, one in ipairs(tables.join { search:feasible(), search:pick(50) }) do
        assert.is_true(reach({ one }, AWAY) <= 2)
      end
      assert.is_true(reach(run(search:set { generations = 12 }):pick(50), AWAY) <= 2)
    end)

    it("goes on from a checkpoint as it would have: " .. method, function()
      local dir <close> = support.folder()
      local search = search_at_home():step():step():save(dir / "search")
      local loaded = assert(vagary.search.load(dir / "search", { domain = points.domain() }))
      assert.same(points.seen(run(search)), points.seen(run(loaded)))
      assert.is_true(reach(loaded:pick(50), HOME) <= 3)
    end)
  end

  it("takes favourites from `set`, and `closeness` in place of `within`", function()
    local search = run(points.search { method = "spread" })
    search:set { like = HOME, within = 6, generations = 12 }
    local far = reach(run(search):pick(50), HOME)
    assert.is_true(far > 3 and far <= 6)
    search:set { closeness = 0.7, generations = 18 }
    assert.is_true(reach(run(search):pick(50), HOME) <= 2)
  end)

  it("measures its scale again only if a change bears on it", function()
    local drawn, domain = 0, square(10)
    local counted = tables.merge(domain, {
      random = function(rng)
        drawn = drawn + 1
        return domain.random(rng)
      end,
    })
    local search = run(vagary.search { domain = counted, like = { { 5, 5 } }, generations = 2 })
    local before = drawn
    run(search:set { population = 40, generations = 4 })
    assert.equal(before, drawn)
    run(search:set { closeness = 0.5, generations = 6 })
    assert.is_true(drawn > before)
  end)

  it("keeps a widened radius in a checkpoint", function()
    local dir <close> = support.folder()
    local options = { domain = lattice, method = "spread", like = HOME, evaluations = 2500 }
    local search = run(vagary.search(options)):save(dir / "search")
    local loaded = assert(vagary.search.load(dir / "search", { domain = lattice }))
    assert.is_true(reach(loaded:feasible(), HOME) > 3)
    local more = { evaluations = 2800 }
    assert.same(points.seen(run(search:set(more))), points.seen(run(loaded:set(more))))
  end)

  it("judges likeness by the features that are told", function()
    local search = points.search { like = HOME, within = 1 }
    local candidates = search:ask()
    for i, one in ipairs(candidates) do
      one.violation, one.features = 0, { 3, 2 + i }
    end
    assert.same({ 2 }, tables.pluck(search:tell(candidates):feasible(), "id"))
  end)

  it("refuses a bad favourite in `set`, and stays as it was", function()
    local search = points.search({ like = HOME, within = 3 }):step()
    local before = points.seen(search)
    support.fails(function()
      search:set { like = { { 1, 1 }, "sword" } }
    end, "search:set: like[2]")
    assert.same(before, points.seen(search))
  end)
end)

describe("bad options of likeness", function()
  it("are named", function()
    local like = { { 1, 1 } }
    for text, options in pairs {
      ["like: expected at least one favourite"] = { like = {} },
      ["like[2]"] = { like = { { 1, 1 }, { 1, 1, 1 } } },
      ["array of genomes, even if there is only one"] = { like = { 1, 1 } },
      ["closeness: there is nothing to be close to"] = { closeness = 0.5 },
      ["within: there is nothing to be close to"] = { within = 1 },
      ["closeness or within, not both"] = { like = like, closeness = 0.5, within = 1 },
      ["closeness: expected"] = { like = like, closeness = 1.5 },
      ["within: expected"] = { like = like, within = -1 },
      ['adds a constraint "like"'] = { like = like, constraints = { like = next } },
    } do
      support.fails(function()
        generate(options)
      end, "vagary.generate", text)
    end
  end)
end)

describe("several favourites", function()
  -- The second's relatives must keep to a narrow strip, so they lie close, and seldom turn up.
  local favourites = { { 10, 10 }, { 90, 50 }, { 10, 90 } }
  local function in_strip(p)
    return p[1] < 50 and 0 or math.max(0, math.abs(p[2] - 50) - 0.25)
  end
  local function shares(options)
    local counts = { 0, 0, 0 }
    local results =
      generate({ domain = square(100), constraints = { in_strip = in_strip } }, options)
    for _, one in ipairs(results) do
      local place = one.artifact[1] > 50 and 2 or one.artifact[2] < 50 and 1 or 3
      counts[place] = counts[place] + 1
    end
    return counts, results.warning
  end

  it("share the results equally", function()
    for seed = 1, 5 do
      assert.same(
        { 6, 6, 6 },
        (shares { like = favourites, count = 18, evaluations = 900, seed = seed })
      )
    end
  end)

  it("leave the share of one that has no relatives to the others, with no warning", function()
    local counts, warning = shares { like = { { 10, 10 }, { 900, 900 }, { 10, 90 } }, count = 9 }
    assert.same({ 9, 0 }, { counts[1] + counts[3], counts[2] })
    assert.is_true(counts[1] >= 3 and counts[3] >= 3)
    assert.is_nil(warning)
  end)
end)
