local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local sketches = vagary.sketches
local LARGE = { size = 16, bases = { 2, 10 }, resources = { 4, 30 } }
local STEPS = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } }

local function map_of(text)
  return assert(sketches.parse((text:gsub(" ", "\n"))))
end

local function places_of(map, tile)
  local places = {}
  for place = 0, map.width * map.height - 1 do
    places[#places + 1] = map:get(place % map.width + 1, place // map.width + 1) == tile and place
      or nil
  end
  return places
end

-- The steps from a place to each place that can be reached.
local function walk(map, from)
  local steps, queue = { [from] = 0 }, { from }
  for _, place in ipairs(queue) do
    for _, step in ipairs(STEPS) do
      local x, y = place % map.width + step[1], place // map.width + step[2]
      local inside = x >= 0 and y >= 0 and x < map.width and y < map.height
      if inside and not steps[y * map.width + x] and map:get(x + 1, y + 1) ~= "wall" then
        steps[y * map.width + x], queue[#queue + 1] = steps[place] + 1, y * map.width + x
      end
    end
  end
  return steps
end

local function slow_violation(map)
  local bases, resources, rivals, supplies =
    places_of(map, "base"), places_of(map, "resource"), 0, 0
  for _, base in ipairs(bases) do
    local steps = walk(map, base)
    for _, other in ipairs(bases) do
      rivals = rivals + (steps[other] and 0 or 1)
    end
    for _, resource in ipairs(resources) do
      supplies = supplies + (steps[resource] and 0 or 1)
    end
  end
  return (rivals / math.max(#bases * (#bases - 1), 1) + supplies / math.max(#bases * #resources, 1))
    / 2
end

-- A domain of a random size and density.
local function any_domain(rng, longest)
  local width, height = rng:integer(1, longest), rng:integer(1, longest)
  local most = math.min(width * height // 2, 24)
  return sketches {
    size = { width, height },
    bases = { 0, most },
    resources = { 0, most },
    start_counts = "uniform",
    walls = rng:uniform(0.1, 0.6),
  }
end

describe("a map sketch", function()
  it("has the distance from feasibility of the paper's equation", function()
    assert.equal(0, map_of("B.R ##. R.B"):violation())
    assert.near(2 / 3 / 2 + 3 / 6 / 2, map_of("B.B#B R###R"):violation(), 1e-15)
    assert.equal(1, map_of("B#B #R#"):violation()) -- corners do not join
    assert.equal(0, map_of("R#R"):violation())
  end)

  it("agrees with brute force at every size, on every instruction set", function()
    local rng, maps = vagary.rng(1), {}
    for i = 1, 400 do
      local domain = i % 4 == 0 and sketches(LARGE)
        or i % 8 == 1 and sketches { size = { 8, rng:integer(2, 16) } }
        or any_domain(rng, i % 40 == 2 and 70 or 18)
      maps[i] = domain.random(rng)
    end
    maps[#maps + 1] = map_of(
      (("B"):rep(16) .. " "):rep(8) .. (("B#"):rep(8) .. " #R" .. ("#B"):rep(7) .. " "):rep(4)
    )
    maps[#maps + 1] =
      map_of(
        "B"
          .. (("."):rep(15) .. " " .. ("#"):rep(15) .. ". " .. ("."):rep(16) .. " ." .. ("#"):rep(
            15
          ) .. " ."):rep(4):sub(1, -4)
          .. "R"
      )
    for _, map in ipairs(maps) do
      local expected = slow_violation(map)
      support.each_isa(function()
        assert.near(expected, map:violation(), 1e-14, tostring(map))
      end)
    end
  end)

  it("gives its tiles, and a changed copy", function()
    local map = map_of("B.#R .##.")
    assert.same(
      { 4, 2, "resource", 3 },
      { map.width, map.height, map:get(4, 1), map:count("wall") }
    )
    assert.equal("B.#R\n.##B\n", tostring(map:with(4, 2, "base")))
    assert.equal("B.#R\n.##.\n", tostring(map))
    assert.equal(5, map:passable():area())
    assert.same({ 2, 0, 1, 3, 0, 1, 1, 0 }, sketches().features(map):array())
    support.fails(function()
      map:get(5, 1)
    end, "x: expected an integer from 1 to 4")
  end)

  it("is stored, and refuses damaged bytes", function()
    local map = map_of("B.#R .##. R..B")
    assert.equal(map, framed_file.read("tests/fixtures/sketch-1.vagary", "value", 1))
    assert.equal(map, value_codec.decode(value_codec.encode(map)))
    for _, bytes in ipairs {
      "",
      "\n",
      "B.",
      "B.\n.\n\n",
      "B\0\n",
      "B.\n.x\n",
      ("."):rep(1025) .. "\n",
    } do
      support.fails(function()
        getmetatable(map).__unpack(bytes)
      end, "stored map sketch: not valid")
    end
  end)

  it("is drawn, with what is cut off on request", function()
    local map = map_of("B.R#R")
    local plain, explained = map:draw(), map:draw { explain = true }
    assert.same({ 50, 10 }, { plain.width, plain.height })
    assert.equal(plain:crop(1, 1, 40, 10), explained:crop(1, 1, 40, 10))
    assert.not_equal(plain, explained)
  end)

  it("is saved as text that reads back, or as a Tiled map of its tiles", function()
    local dir <close> = support.folder()
    local map = map_of("B.# .#R"):save(dir / "a.txt"):save(dir / "a.tmx")
    assert.equal(map, sketches.read(dir / "a.txt"))
    assert.matches("\n3,1,2,\n1,2,4\n", support.read(dir / "a.tmx"), 1, true)
  end)
end)

describe("sketches.parse", function()
  it("takes text however an editor saved it", function()
    for _, text in ipairs {
      "B.\n#R",
      "\239\187\191B.\r\n#R\r\n\r\n",
      "\n  b. \n  #r\t\n  ",
      "\255\254B\0.\0\n\0#\0R\0",
    } do
      assert.equal("B.\n#R\n", tostring(sketches.parse(text)))
    end
  end)

  it("gives the line and column of a fault", function()
    for text, expected in pairs {
      ["\n B.\n .é"] = 'text:3:3: expected . (open), # (wall), B (base) or R (resource), got "é"',
      ["B..\nB."] = "text:2:3: expected 3 tiles like the first row, got 2",
      ["B\n\nB"] = "text:2:1: a blank line inside the map",
      [" \n"] = "text:1:1: expected rows of tiles, got none",
      [("."):rep(1025)] = "text:1:1025: a map is at most 1024 tiles wide",
      [(".\n"):rep(1025)] = "text:1025:1: a map is at most 1024 tiles high",
    } do
      assert.same({ nil, expected }, { sketches.parse(text) })
    end
    assert.matches("absent.txt", select(2, sketches.read("absent.txt")))
  end)

  it("gives a map or a message for any damage to a text", function()
    local rng = vagary.rng(2)
    for _ = 1, 2000 do
      local text = ("B.#R\n"):rep(3):gsub(".", function()
        return rng:chance(0.08) and rng:pick { "", "\n", " ", string.char(rng:integer(0, 255)) }
      end)
      local map, message = sketches.parse(text)
      assert(map and map == sketches.parse(tostring(map)) or message:find("^text:"), text)
    end
  end)
end)

describe("the distances between maps", function()
  -- The map as seen after mirroring x, mirroring y and exchanging them, by the bits of `view`.
  local function view_of(map, view)
    local seen = map
    for y = 1, map.height do
      for x = 1, map.width do
        local u = view & 1 == 0 and x or map.width + 1 - x
        local v = view & 2 == 0 and y or map.height + 1 - y
        seen = seen:with(x, y, view & 4 == 0 and map:get(u, v) or map:get(v, u))
      end
    end
    return seen
  end

  it("count mismatched tiles", function()
    assert.equal(0.5, sketches.distance(map_of("B.#R"), map_of("R.##")))
    support.fails(function()
      sketches.symmetric_distance(map_of("B."), map_of("B ."))
    end, "expected a map of 2 x 1, got one of 1 x 2")
  end)

  it("can ignore reflections and rotations", function()
    local rng = vagary.rng(3)
    for _, size in ipairs { 8, 11, 16, { 9, 13 }, { 70, 2 } } do
      local domain = sketches { size = size, symmetric = true }
      local a, b, least, likeness = domain.random(rng), domain.random(rng), 1, 0
      for view = 0, a.width == a.height and 7 or 3 do
        local seen = view_of(a, view)
        assert.equal(0, domain.distance(a, seen))
        least = math.min(least, sketches.distance(seen, b))
        likeness = view > 0 and math.max(likeness, 1 - sketches.distance(seen, a)) or 0
      end
      support.each_isa(function()
        assert.same({ least, least }, { domain.distance(a, b), domain.distance(b, a) })
        assert.equal(likeness, domain.metrics.symmetry(a))
      end)
    end
  end)
end)

describe("the metrics of a map", function()
  local metrics = sketches.metrics

  it("match a worked example", function()
    local map = map_of("BR.R.RB R#####. #R#....")
    assert.equal(7 / 21, metrics.wall_share(map))
    assert.equal(1, metrics.corridors(map))
    assert.equal(4 / 9, metrics.corridors(map_of("... ... ...")))
    assert.equal(6 / 10, metrics.base_distance(map))
    assert.equal(1.5 / 10, metrics.resource_distance(map))
    assert.equal(9 / 10, metrics.resource_fairness(map)) -- two and one; the middle one is contested
    assert.same(
      { 0, 1 },
      { metrics.base_distance(map_of("#")), metrics.resource_fairness(map_of("#")) }
    )
  end)

  it("agree with a walk from each base", function()
    local rng = vagary.rng(4)
    for _ = 1, 100 do
      local map = any_domain(rng, 26).random(rng)
      local bases, walks, rivals, owned = places_of(map, "base"), {}, {}, {}
      for i, base in ipairs(bases) do
        walks[i], owned[i] = walk(map, base), 0
      end
      local function nearest(place)
        local least, owner = math.huge, nil
        for i, steps in ipairs(walks) do
          local far = steps[place] ~= 0 and steps[place] or math.huge
          least, owner = math.min(least, far), far < least and i or far > least and owner
        end
        return least < math.huge and least or nil, owner
      end
      for _, base in ipairs(bases) do
        rivals[#rivals + 1] = nearest(base)
      end
      local sum, squares = 0, 0
      for _, resource in ipairs(places_of(map, "resource")) do
        local _, owner = nearest(resource)
        if owner then
          sum, squares, owned[owner] = sum + 1, squares + 2 * owned[owner] + 1, owned[owner] + 1
        end
      end
      local mean = #rivals > 0 and vagary.stats.mean(rivals) or 0
      assert.near(math.min(1, mean / (map.width + map.height)), metrics.base_distance(map), 1e-12)
      assert.near(
        sum > 0 and sum ^ 2 / squares / #bases or 1,
        metrics.resource_fairness(map),
        1e-12
      )
    end
  end)
end)
