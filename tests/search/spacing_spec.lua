-- The core's ways to choose points that lie apart.
local neighbours = require "vagary.core.neighbours"
local spaces = require "tests.support.spaces"
local spacing = require "vagary.core.spacing"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local manhattan = spaces.distances.manhattan

local function on_line(...)
  return { points = spaces.line(...), distance = "manhattan" }
end

local function sorted(places)
  table.sort(places)
  return places
end

-- Calls `check(space, distance, rng)` on seeded spaces under each name. Ties and twins are common.
local function each_space(rounds, check)
  for _, name in ipairs(spaces.names) do
    for seed = 1, rounds do
      local rng = vagary.rng(seed)
      local points = spaces.lattice(rng, rng:integer(2, 30), rng:integer(1, 5), rng:pick { 2, 40 })
      check({ points = points, distance = name }, spaces.distances[name], rng)
    end
  end
end

-- What every function makes of a space.
local function all_choices(space, size, radius)
  local places, gaps, square, gains = spacing.spread(space, {}, size)
  return {
    farthest = { spacing.farthest(space, {}, size) },
    apart = spacing.apart(space, {}, size, radius, tables.upto(#space.points)),
    spread = { places, gaps, gains },
    hard = spacing.spread(space, places, size, square, true),
    unclashing = spacing.unclashing(square, radius),
  }
end

describe("spacing.farthest", function()
  it("starts farthest from the first point, and then fills the widest gap", function()
    local places, gaps = spacing.farthest(on_line(3, 0, 10, 5, 9), {}, 5)
    assert.same({ 3, 2, 4, 1, 5 }, places)
    assert.same({ math.huge, 10, 5, 2, 1 }, gaps)
  end)

  it("goes on from those that are held, however near they are", function()
    local places, gaps = spacing.farthest(on_line(4, 4, 0, 9), { 2, 1 }, 3)
    assert.same({ { 2, 1, 4 }, { math.huge, 0, 5 } }, { places, gaps })
  end)

  it("counts clearance as the distance from a point already chosen", function()
    local space = tables.merge(on_line(0, 2, 6, 10), { clearance = { 10, 8, 4, 0 } })
    assert.same({ { 1, 3, 2 }, { 10, 4, 2 } }, { spacing.farthest(space, {}, 4) })
  end)

  it("takes the farthest of all each time, until only twins are left", function()
    each_space(15, function(space, distance, rng)
      local size = rng:integer(1, 12)
      local places, gaps = spacing.farthest(space, {}, size)
      local chosen = tables.at(space.points, places)
      assert.equal(math.min(size, spaces.count_different(space.points)), #places)
      for i = 2, #chosen do
        local widest = 0
        for _, point in ipairs(space.points) do
          widest = math.max(widest, spaces.nearest(point, chosen, distance, i - 1))
        end
        assert.same(
          { widest, widest },
          { gaps[i], spaces.nearest(chosen[i], chosen, distance, i - 1) }
        )
      end
    end)
  end)
end)

describe("spacing.apart", function()
  it("takes points in order, and allows exactly the radius", function()
    assert.same({ 1, 3, 5 }, spacing.apart(on_line(0, 1, 2, 3, 4), {}, 5, 2))
    assert.same({ 1, 3 }, spacing.apart(on_line(0, 1, 2, 3, 4), {}, 2, 2))
    assert.same({ 2, 4 }, spacing.apart(on_line(0, 1, 2, 3, 4), { 2 }, 5, 2))
  end)

  it("refuses a twin at radius 0", function()
    assert.same({ 1, 3 }, spacing.apart(on_line(7, 7, 8), {}, 3, 0))
  end)

  it("refuses a point whose clearance is under the radius", function()
    local space = tables.merge(on_line(0, 5, 10), { clearance = { 1, 2, 0 } })
    assert.same({ 2 }, spacing.apart(space, {}, 3, 2))
  end)

  it("lets a better point replace one rival, but not two", function()
    assert.same({ 3, 2 }, spacing.apart(on_line(0, 4, 1), {}, 3, 3, { 1, 1, 9 }))
    assert.same({ 1, 2 }, spacing.apart(on_line(0, 4, 2), {}, 3, 3, { 1, 1, 9 }))
    assert.same({ 1, 2 }, spacing.apart(on_line(0, 4, 1), {}, 3, 3, { 1, 1, 1 }))
  end)

  it("lets a better point replace the worst of a full choice", function()
    assert.same({ 1, 4 }, spacing.apart(on_line(0, 4, 8, 12), {}, 2, 3, { 5, 2, 1, 3 }))
  end)

  it("equals a plain greedy pass", function()
    each_space(15, function(space, distance, rng)
      local radius, expected = distance(space.points[1], space.points[2]), {}
      local size = rng:integer(1, 12)
      for place, point in ipairs(space.points) do
        local gap = spaces.nearest(point, tables.at(space.points, expected), distance)
        expected[#expected + 1] = #expected < size and gap >= radius and gap > 0 and place or nil
      end
      assert.same(expected, spacing.apart(space, {}, size, radius))
    end)
  end)

  it("keeps the radius and lowers no merit as it trades", function()
    each_space(15, function(space, distance, rng)
      local radius = distance(space.points[1], space.points[2]) / 2
      local merits = rng:shuffle(tables.upto(#space.points))
      local before = spacing.apart(space, {}, 5, radius)
      local after = spacing.apart(space, before, #before, radius, merits)
      local least = spaces.least(tables.at(space.points, after), distance)
      assert.is_true(#after == #before and least >= radius and least > 0)
      for i, place in ipairs(before) do
        assert.is_true(merits[after[i]] >= merits[place])
      end
    end)
  end)
end)

describe("spacing.spread", function()
  -- The sum of d^-power over all pairs.
  local function energy(points, distance, power)
    local sum = 0
    for i = 1, #points do
      for j = 1, i - 1 do
        sum = sum + distance(points[i], points[j]) ^ -power
      end
    end
    return sum
  end

  it("swaps a crowded member for a point with more room, and says what that gained", function()
    local places, gaps, _, gains = spacing.spread(on_line(0, 1, 10, 5), { 1, 2, 3 }, 3)
    assert.same({ { 1, 3, 4 }, { 10, 10, 5 } }, { places, gaps })
    assert.same({ 0, 0 }, tables.first(gains, 2))
    assert.near(1 - (2 * 5 ^ -12 / (1 + 9 ^ -12)) ^ (1 / 12), gains[3], 1e-12)
  end)

  it("drops the most crowded of a choice that is too large", function()
    local places = spacing.spread(on_line(0, 1, 5, 9, 10), { 1, 2, 3, 4, 5 }, 3)
    assert.same({ 1, 3, 5 }, sorted(places))
  end)

  it("gives a twin the place of its member, for no gain", function()
    local places, _, _, gains = spacing.spread(on_line(0, 0, 6), {}, 3)
    assert.same({ { 2, 3 }, { 0, 1 } }, { places, gains })
  end)

  it("keeps away from what the clearance measures", function()
    local space = tables.merge(on_line(0, 5, 9, 10), { clearance = { 10, 5, 1, 0 } })
    assert.same({ 1, 2 }, sorted((spacing.spread(space, {}, 2))))
    assert.same({ 1, 2, 3 }, sorted((spacing.spread(space, {}, 4))))
  end)

  it("gives different points in farthest-point order, with their gaps", function()
    each_space(15, function(space, distance, rng)
      local size = rng:integer(2, 12)
      local places, gaps = spacing.spread(space, {}, size)
      local chosen = tables.at(space.points, places)
      assert.equal(math.min(size, spaces.count_different(space.points)), #places)
      assert.equal(#places, spaces.count_different(chosen))
      assert.is_true(spaces.is_farthest_first(chosen, distance))
      for i = 2, #chosen do
        assert.equal(spaces.nearest(chosen[i], chosen, distance, i - 1), gaps[i])
      end
    end)
  end)

  for power, is_hard in pairs { [12] = false, [48] = true } do
    it("never raises the energy of power " .. power, function()
      local lowered = 0
      each_space(15, function(space, distance)
        local start = spacing.apart(space, {}, 5, 0)
        local places = spacing.spread(space, start, #start, nil, is_hard)
        local before = energy(tables.at(space.points, start), distance, power)
        local after = energy(tables.at(space.points, places), distance, power)
        assert.is_true(after <= before * (1 + 1e-6))
        lowered = lowered + (after < before / 2 and 1 or 0)
      end)
      assert.is_true(lowered > 15)
    end)
  end

  it("gives the same from a square as from measuring again", function()
    each_space(10, function(space)
      local start, _, square = spacing.spread(space, {}, 6)
      local places, gaps = spacing.spread(space, start, 4)
      assert.same({ places, gaps }, tables.first({ spacing.spread(space, start, 4, square) }, 2))
    end)
  end)

  it("chooses alike at any scale", function()
    for _, scale in ipairs { 1e-300, 1e-30, 1, 1e30, 1e300 } do
      local space = on_line(0, scale, 10 * scale, 5 * scale, 9 * scale)
      assert.same({ 1, 3, 4 }, sorted((spacing.spread(space, {}, 3))))
    end
  end)
end)

describe("spacing.unclashing", function()
  it("leaves out the point that stands in the way of two", function()
    local places, _, square = spacing.spread(on_line(1, 0, 2), {}, 3)
    assert.same({ 2, 3 }, sorted(tables.at(places, spacing.unclashing(square, 2))))
  end)

  it("gives points that are apart, to which no other could be added", function()
    each_space(15, function(space, distance)
      local radius = distance(space.points[1], space.points[2])
      local places, _, square = spacing.spread(space, {}, 30)
      local chosen = tables.at(space.points, tables.at(places, spacing.unclashing(square, radius)))
      assert.is_true(spaces.least(chosen, distance) >= radius)
      for _, point in ipairs(space.points) do
        local gap = spaces.nearest(point, chosen, distance)
        assert.is_true(gap < radius or gap == 0)
      end
    end)
  end)
end)

describe("a space", function()
  it("may be empty", function()
    for _, distance in ipairs { "hamming", manhattan } do
      local none = { farthest = { {}, {} }, spread = { {}, {}, {} } }
      none.apart, none.hard, none.unclashing = {}, {}, {}
      assert.same(none, all_choices({ points = {}, distance = distance }, 3, 1))
    end
  end)

  it("of points with no numbers holds only twins", function()
    for _, name in ipairs(spaces.names) do
      local choices = all_choices({ points = { {}, {}, {} }, distance = name }, 3, 0)
      assert.same({ 1, 1, 1 }, { #choices.farthest[1], #choices.apart, #choices.hard })
    end
  end)

  it("may hold distances too large for a number", function()
    local choices = all_choices(on_line(-1.7e308, 1.7e308, 1.6e308), 2, 1)
    assert.same({ { 2, 1 }, { math.huge, math.huge } }, choices.farthest)
    assert.equal(1, sorted(choices.hard)[1])
    assert.equal(2, #choices.unclashing)
  end)

  it("gives the same under a function as under its name", function()
    each_space(15, function(space, distance, rng)
      local size, radius = rng:integer(1, 12), distance(space.points[1], space.points[2])
      local asked = { points = space.points, distance = distance }
      assert.same(all_choices(space, size, radius), all_choices(asked, size, radius))
    end)
  end)

  for _, name in ipairs(spaces.names) do
    it("gives the same " .. name .. " choices on every instruction set", function()
      for _, shape in ipairs { { 3, 9 }, { 17, 300 }, { 64, 1 }, { 131, 5 } } do
        local points = spaces.lattice(vagary.rng(1), 37, table.unpack(shape))
        local distance = spaces.distances[name]
        local radius = distance(points[1], points[2])
        local expected = all_choices({ points = points, distance = distance }, 9, radius)
        support.each_isa(function(isa)
          assert.same(expected, all_choices({ points = points, distance = name }, 9, radius), isa)
        end)
      end
    end)
  end
end)

describe("a distance function", function()
  local CALLS = {
    farthest = { {}, 3 },
    apart = { {}, 3, 1 },
    spread = { { 1, 2 }, 3 },
  }

  local function call(name, distance, points)
    local space = { points = points or spaces.line(0, 1, 5, 9), distance = distance, name = "gap" }
    return (spacing[name](space, table.unpack(CALLS[name])))
  end

  it("counts for the lesser of its two directions in apart and spread", function()
    local function uphill(a, b)
      return a[1] < b[1] and (b[1] - a[1]) * 100 or a[1] - b[1]
    end
    for _, points in ipairs { spaces.line(0, 1, 5), spaces.line(5, 1, 0) } do
      local space = { points = points, distance = uphill }
      assert.equal(2, #spacing.apart(space, {}, 3, 2))
      assert.same({ 5, 5, 1 }, (select(2, spacing.spread(space, {}, 3))))
    end
  end)

  for _, name in ipairs(tables.keys(CALLS)) do
    it("must give a distance to " .. name, function()
      for _, result in ipairs { { 0 / 0 }, { -1 }, { math.huge }, { "1" }, { {} }, {} } do
        support.fails(function()
          call(name, function()
            return table.unpack(result)
          end)
        end, "gap: expected a finite number of at least 0")
      end
    end)

    it("may raise any value at any call from " .. name, function()
      local thrown, total = {}, 0
      local expected = call(name, function(a, b)
        total = total + 1
        return manhattan(a, b)
      end)
      for fatal = 1, total do
        local left = fatal
        local _, caught = pcall(call, name, function(a, b)
          left = left - 1
          return left > 0 and manhattan(a, b) or error(thrown)
        end)
        assert.equal(thrown, caught)
      end
      assert.same(expected, call(name, "manhattan"))
    end)

    it("may call " .. name .. " itself, and collect garbage", function()
      local nested = call(name, function(a, b)
        call(name, manhattan)
        collectgarbage("step")
        return manhattan(a, b)
      end)
      assert.same(call(name, "manhattan"), nested)
    end)

    it("gets an error if it recurses without end or yields in " .. name, function()
      local function endless()
        return #call(name, endless)
      end
      support.fails(endless, "stack overflow")
      support.fails(
        coroutine.wrap(function()
          call(name, coroutine.yield)
        end),
        "yield"
      )
    end)

    it("may empty the points under " .. name, function()
      local points = spaces.line(0, 1, 5, 9)
      local places = call(name, function()
        table.move({}, 1, 4, 1, points)
        return 1
      end, points)
      assert.equal(3, #places)
    end)
  end
end)

describe("a wrong argument of spacing", function()
  local space = on_line(0, 1, 2)
  local square = select(3, spacing.spread(space, {}, 3))

  for _, case in ipairs {
    { "space: expected a table", "farthest", 1, {}, 1 },
    { "distance: expected", "farthest", { points = {}, distance = "given" }, {}, 1 },
    { "points: expected", "farthest", { distance = manhattan }, {}, 1 },
    { "points[2]", "farthest", { points = { { 1 }, { 1, 2 } }, distance = "hamming" }, {}, 1 },
    { "points[1]", "farthest", on_line(0 / 0), {}, 1 },
    { "clearance: expected", "farthest", tables.merge(space, { clearance = { 1 } }), {}, 1 },
    { "size: expected", "farthest", space, {}, 0 },
    { "chosen: expected", "farthest", space, { 1, 2 }, 1 },
    { "a place: expected", "farthest", space, { 4 }, 2 },
    { "a place: expected", "apart", space, { 0 }, 2, 1 },
    { "chosen: expected", "apart", space, { 1, 2, 3, 1 }, 9, 1 },
    { "radius: expected", "apart", space, {}, 2, -1 },
    { "radius: expected", "apart", space, {}, 2, 0 / 0 },
    { "merits: expected", "apart", space, {}, 2, 1, { 1, 2 } },
    { "size: expected", "spread", space, {}, 4097 },
    { "a place: expected", "spread", on_line(), { 1 }, 1 },
    { "square: expected", "spread", space, {}, 2, {} },
    { "square: expected one of 2 points", "spread", space, { 1, 2 }, 2, square },
    { "square: expected", "unclashing", vagary.vector { 1 }, 1 },
    { "radius: expected", "unclashing", square, "far" },
  } do
    it(("is named by %s: %s"):format(case[2], case[1]), function()
      support.fails(function()
        spacing[case[2]](table.unpack(case, 3))
      end, case[1])
    end)
  end
end)

describe("neighbours.distances_to", function()
  -- How many points, how many others, their length and their greatest number.
  local SHAPES = { { 1, 1, 1, 9 }, { 20, 33, 2, 5 }, { 9, 17, 70, 1 }, { 70, 5, 9, 300 } }

  for _, name in ipairs(spaces.names) do
    it("equals brute force for " .. name .. " distance, on every instruction set", function()
      for _, shape in ipairs(SHAPES) do
        local rng = vagary.rng(1)
        local points = spaces.lattice(rng, shape[1], shape[3], shape[4])
        local others = spaces.lattice(rng, shape[2], shape[3], shape[4])
        local expected = tables.map(points, function(point)
          return spaces.nearest(point, others, spaces.distances[name])
        end)
        support.each_isa(function(isa)
          assert.same(expected, neighbours.distances_to(points, others, name), isa)
        end)
      end
    end)
  end

  it("gives nothing for no points", function()
    assert.same({}, neighbours.distances_to({}, { { 1 } }, "euclidean"))
  end)

  it("names a wrong argument", function()
    for text, arguments in pairs {
      ["others: expected at least one"] = { { { 1 } }, {}, "euclidean" },
      ["features[1]"] = { { { 1, 2 } }, { { 1 } }, "euclidean" },
      ["distance: expected"] = { { { 1 } }, { { 1 } }, "given" },
    } do
      support.fails(function()
        neighbours.distances_to(table.unpack(arguments))
      end, text)
    end
  end)
end)
