local maps = require "tests.support.maps"
local support = require "tests.support"
local vagary = require "vagary"

-- Calls `check(map, rows, walk, solid)` for many random maps, each with a way to walk on it.
local function each_map(count, check)
  local rng = vagary.rng(1)
  for _ = 1, count do
    local width, height, walls = rng:integer(1, 11), rng:integer(1, 11), rng:uniform(0, 0.6)
    local text = (("."):rep(width) .. "\n"):rep(height):gsub("%.", function()
      return rng:chance(walls) and "#" or rng:pick { ".", ".", ".", ".", ".", ".", "+", "k", "@" }
    end)
    local walk, solid = table.unpack(rng:pick {
      { {}, "#" },
      { { blocked = "door" }, "#+" },
      { { blocked = { "door", "key" }, open = { "wall" } }, "+k" },
    })
    walk.neighbours = rng:pick { 4, 8 }
    local map = maps.parse(text)
    check(map, maps.rows(map), walk, solid)
  end
end

local function places_of(rows, symbols)
  return maps.places(rows, function(symbol)
    return symbols:find(symbol, 1, true)
  end)
end

describe("a map agrees with brute force", function()
  it("on its counts, its places and its kinds", function()
    each_map(50, function(map, rows)
      assert.equal(#places_of(rows, "#"), map:count("wall"))
      assert.same(places_of(rows, "k+"), map:find { "key", "door" })
      assert.equal(rows[#rows][1], maps.kinds[map:get(1, map.height)])
    end)
  end)

  it("on its distances and paths", function()
    each_map(300, function(map, rows, walk, solid)
      local field = maps.field(rows, places_of(rows, "@"), solid, walk.neighbours)
      assert.same(field, map:distances("start", walk))
      local nearest = nil
      for _, place in ipairs(places_of(rows, "k")) do
        local steps = field[place.y][place.x] or nil
        assert.equal(steps, map:distance("start", { place.x, place.y }, walk))
        assert.equal(steps, map:distance(place, "start", walk))
        nearest = steps and math.min(steps, nearest or steps) or nearest
      end
      assert.equal(nearest, map:distance("start", "key", walk))

      local path = map:path("start", "key", walk)
      assert.equal(nearest, path and #path - 1)
      for i, place in ipairs(path or {}) do
        assert.equal(i - 1, field[place.y][place.x])
        local last = path[i - 1] or place
        local across, down = math.abs(place.x - last.x), math.abs(place.y - last.y)
        assert.is_true(math.max(across, down) <= 1 and across + down <= walk.neighbours // 4)
      end
      assert.is_true(not path or map:get(path[#path].x, path[#path].y) == "key")
    end)
  end)

  it("on its regions, dead ends, chokepoints and longest path", function()
    each_map(120, function(map, rows, walk, solid)
      local regions, longest = maps.regions(rows, solid, walk.neighbours), 0
      local function open_places(test)
        return maps.places(rows, function(symbol, x, y)
          return not solid:find(symbol, 1, true) and test { x = x, y = y }
        end)
      end
      local dead_ends = open_places(function(place)
        return #maps.neighbours(rows, place, solid, walk.neighbours) == 1
      end)
      local chokepoints = open_places(function(place)
        local field, reached = maps.field(rows, { place }, solid, walk.neighbours)
        longest = math.max(longest, field[reached[#reached].y][reached[#reached].x])
        local symbol, beside = rows[place.y][place.x], #reached > 1 and reached[2]
        rows[place.y][place.x] = solid:sub(1, 1)
        local _, left = maps.field(rows, { beside or nil }, solid, walk.neighbours)
        rows[place.y][place.x] = symbol
        return #left < #reached - 1
      end)
      assert.equal(regions, map:regions(walk))
      assert.same(dead_ends, map:dead_ends(walk))
      assert.same(chokepoints, map:chokepoints(walk))
      assert.equal(longest, map:longest_path(walk))
      walk.quick = true
      assert.is_true(map:longest_path(walk) <= longest and 2 * map:longest_path(walk) >= longest)
    end)
  end)

  it("on what it sees", function()
    -- The line is sampled finely. It is stopped inside a solid tile, or between two at a corner.
    local function sees(rows, from, to, solid)
      local function is_solid(x, y)
        local is_end = x == from.x and y == from.y or x == to.x and y == to.y
        return not is_end and solid:find(rows[y][x], 1, true)
      end
      local x, y = from.x, from.y
      for i = 1, 1999, 2 do
        local next_x = math.floor(from.x + (to.x - from.x) * i / 2001 + 0.5)
        local next_y = math.floor(from.y + (to.y - from.y) * i / 2001 + 0.5)
        local is_pinched = next_x ~= x and next_y ~= y and is_solid(x, next_y)
        if is_solid(next_x, next_y) or is_pinched and is_solid(next_x, y) then
          return false
        end
        x, y = next_x, next_y
      end
      return true
    end
    local rng, seen = vagary.rng(2), 0
    each_map(300, function(map, rows, walk, solid)
      local from, to = rng:pick(places_of(rows, "#.+k@")), rng:pick(places_of(rows, "#.+k@"))
      local expected = sees(rows, from, to, solid)
      assert.equal(expected, map:sees(from, to, walk))
      assert.equal(expected, map:sees(to, from, walk))
      seen = seen + (expected and 1 or 0)
    end)
    assert.is_true(seen > 50 and seen < 250)
  end)

  it("on how it differs from another, with each instruction set", function()
    local domain, rng = vagary.tiles { width = 37, height = 9, kinds = maps.kinds }, vagary.rng(1)
    local one, other = domain.random(rng), domain.random(rng)
    local rows = maps.rows(other)
    local differing = #maps.places(maps.rows(one), function(symbol, x, y)
      return symbol ~= rows[y][x]
    end)
    support.each_isa(function()
      assert.equal(differing, one:mismatch(other))
      assert.equal(differing / (37 * 9), one:difference(other))
      local features = { domain.features(one), domain.features(other) }
      local novelty = vagary.novelty(features, { k = 1, distance = domain.distance })
      assert.near(differing / (37 * 9), novelty[1], 1e-12)
    end)
  end)
end)

describe("a map", function()
  it("of 1,024 a side is walked from end to end", function()
    local wall, floor = ("#"):rep(1023), ("."):rep(1024)
    local snake = maps.parse((("%s\n%s.\n%s\n.%s\n"):format(floor, wall, floor, wall)):rep(256))
    assert.equal(512 * 1025 - 1, snake:distance({ 1, 1 }, { 1, 1024 }))
    assert.equal(512 * 1025 - 1, snake:longest_path())
    assert.same({ { x = 1, y = 1 }, { x = 1, y = 1024 } }, snake:dead_ends())
    assert.equal(1, snake:regions())
  end)

  it("is cut and edited into copies", function()
    local map = maps.parse("@..\n.#.\n..k")
    assert.equal("#.\n.k\n", tostring(map:part(2, 2, 9, 9)))
    assert.equal("@..\n.++\n..k\n", tostring(map:fill(2, 2, 5, 1, "door")))
    assert.equal("@.+\n.#.\n..k\n", tostring(map:with(3, 1, "door")))
    assert.equal("@..\n.#.\n..k\n", tostring(map))
  end)

  it("equals one of another domain that has the same symbols", function()
    local other = vagary.tiles { kinds = { a = "#", b = "é", c = "." }, solid = { "a" } }
    assert.is_true(maps.parse("#.") == other.parse("#."))
    assert.equal(1, maps.parse("#."):mismatch(other.parse("#é")))
  end)

  it("opens from the first stored version, with its rooms and its tileset", function()
    local map = assert(vagary.store.load("tests/fixtures/map-1.vagary"))
    assert.same({ 12, 9, 1 }, { map.width, map.height, map:count("start") })
    assert.equal(1, map:regions())
    local room = map:rooms()[1]
    assert.not_equal("wall", map:get(room.x, room.y))
    assert.same({ 16, 32, 48, 255 }, { map:draw():get(1, 1) })
  end)

  it("names a mistake", function()
    local map = maps.parse("@.k")
    for expected, call in pairs {
      ['got "kye" (did you mean "key"?)'] = { "distance", "start", "kye" },
      ["to: x: expected an integer from 1 to 3, got 4"] = { "path", "start", { 4, 1 } },
      ["from: expected a kind or { x, y }, got 1"] = { "distance", 1, 1 },
      ['unknown option "blocks"'] = { "regions", { blocks = "door" } },
      ["neighbours: expected 4 or 8"] = { "regions", { neighbours = 6 } },
      ["expected a map of 3 x 1, got one of 1 x 1"] = { "mismatch", maps.parse("#") },
    } do
      support.fails(function()
        map[call[1]](map, table.unpack(call, 2))
      end, expected)
    end
    support.fails(function()
      map.regions()
    end, "self: expected")
  end)
end)

describe("a level", function()
  it("answers the questions of a map, by the kinds of its legend", function()
    local level = assert(vagary.levels.parse("-X-\n-Xo\n---"))
    assert.equal(5, level:distance({ 1, 1 }, "coin"))
    assert.equal(1, level:regions())
  end)
end)
