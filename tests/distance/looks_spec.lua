local core = require "vagary.core.looks"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local looks = vagary.looks
local caves = vagary.tiles { layout = "caves" }

local function apart(a, b)
  return looks(a):distance(looks(b))
end

local function some(domain, count)
  local made = vagary.search { domain = domain, population = 150, generations = 0 }:run()
  return tables.pluck(tables.first(made:feasible(), count), "artifact")
end

local function moved(picture, x, y)
  return vagary.image.new(picture.width, picture.height):paste(picture, 1 + x, 1 + y)
end

local function ones(values)
  local grid = vagary.grid(#values[1], #values)
  for y, row in ipairs(values) do
    for x, value in ipairs(row) do
      grid:set(x, y, value == 1)
    end
  end
  return grid
end

describe("the looks of a map", function()
  it("are those worked out by hand for four tiles by four", function()
    local grid = ones { { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 0, 0 }, { 0, 0, 0, 0 } }
    local function asinh_root(x)
      return math.log(math.sqrt(x) + math.sqrt(x + 1))
    end
    local numbers, full = looks(grid), 1.25 / 4 * (math.sqrt(1.02) - math.sqrt(0.02))
    assert.equal(4 * 17 + 4, #numbers)
    for place, expected in pairs {
      [1] = 0.5 * (14 / 16) ^ 0.25, -- the share of clear cells, and then of each block
      [2] = 0,
      [3] = full,
      [18] = 0.5 * (2 / 16) ^ 0.25, -- of set cells
      [19] = full,
      [24] = full,
      [35] = asinh_root(3 / 16 * 4 / 16), -- changes across
      [36] = asinh_root(4 / 16) / 4,
      [69] = asinh_root(4 / 256), -- corners
      [70] = asinh_root(1 / 256), -- crossings
      [71] = 0.75 * 4 / 16, -- tiles unlike their reflections
    } do
      assert.near(expected, numbers[place], 1e-12, place)
    end
  end)

  it("change little when it moves by a tile, or is enlarged", function()
    local maps = some(caves, 9)
    for i = 1, 8 do
      local text, other = tostring(maps[i]), apart(maps[i], maps[i + 1])
      local shifted = caves.parse((text:gsub("([^\n]+)(.)\n", "%2%1\n")))
      local doubled = caves.parse((text:gsub("[^\n]", "%0%0"):gsub("[^\n]+\n", "%0%0")))
      assert.is_true(apart(maps[i], shifted) < 0.4 * other)
      assert.is_true(apart(maps[i], doubled) < 0.15 * other)
    end
  end)

  it("put noise near other noise, though half their tiles differ", function()
    local rng = vagary.rng(1)
    local function grid(is_set)
      local made = vagary.grid(24, 24)
      for i = 0, 24 * 24 - 1 do
        made:set(i % 24 + 1, i // 24 + 1, is_set(i % 24))
      end
      return made
    end
    local function noise()
      return rng:chance(0.5)
    end
    local halves = grid(function(x)
      return x < 12
    end)
    assert.is_true(5 * apart(grid(noise), grid(noise)) < apart(grid(noise), halves))
  end)

  it("tell thousands of kinds apart, in a vector that stays short", function()
    local function plain(kind)
      return core.of_map(("I4"):pack(kind):rep(16), 4, 5000)
    end
    local exact =
      core.of_map(("I4"):pack(1):rep(16), 4, 2):distance(core.of_map(("I4"):pack(2):rep(16), 4, 2))
    assert.equal(34 * 17 + 4, #plain(1))
    for _, kind in ipairs { 2, 33, 257, 4097, 5000 } do
      assert.near(exact, plain(1):distance(plain(kind)), 0.3 * exact)
    end
  end)

  it("are finite at any size, and see a sketch as a map", function()
    for _, text in ipairs { "#", "#.", "#\n.", "#.#.#.#" } do
      assert.is_true(looks(caves.parse(text)):norm() < 10)
    end
    local text = "B.#\n.R#\n..B\n"
    local kinds = { a = ".", b = "#", c = "B", d = "R" }
    assert.equal(
      looks(vagary.tiles({ kinds = kinds }).parse(text)),
      looks(vagary.sketches.parse(text))
    )
  end)
end)

describe("the looks of a picture", function()
  local pictures = tables.map(some(vagary.sprites(), 7), function(sprite)
    return sprite:draw()
  end)

  it("change little when it moves by a pixel, and not at all when it is enlarged", function()
    for i = 1, #pictures - 1 do
      local picture = pictures[i]
      assert.is_true(apart(picture, moved(picture, 0, 1)) < 0.5 * apart(picture, pictures[i + 1]))
      assert.near(0, apart(picture, picture:scale(3)), 2e-3)
      local odd = picture:crop(3, 2, 21, 27)
      assert.near(0, apart(odd, odd:scale(5)), 2e-3)
    end
  end)

  it("take transparency as shape, whatever colour it hides", function()
    local function square(background, color, side)
      return vagary.image.new(32, 32, background):fill(5, 5, side, side, color)
    end
    local small = square("#00000000", "#000000", 8)
    assert.equal(looks(small), looks(square("#ff00ff00", "#000000", 8)))
    local recoloured = apart(small, square("#00000000", "#ff0000", 8))
    assert.is_true(recoloured > 0.2)
    assert.is_true(apart(small, square("#00000000", "#000000", 24)) > 2 * recoloured)
    assert.equal(0, looks(vagary.image.new(5, 5)):norm())
  end)

  it("come from an artifact's or a domain's draw", function()
    local domain = vagary.genes.integer(1, 8)
    function domain.draw(n)
      return vagary.image.new(8, 8):fill(1, 1, n, 8, "#ffffff")
    end
    local one = vagary.search({ domain = domain, population = 2, generations = 0 }):feasible()[1]
    assert.equal(looks(domain.draw(one.artifact)), looks(one))
    local hull = some(vagary.hulls(), 1)[1]
    assert.equal(looks(hull:draw()), looks(hull))
    for _, wrong in ipairs { 3, "text", {}, io.stdout } do
      support.fails(function()
        looks(wrong)
      end, "vagary.looks: expected a map, a grid, an image or something with a `draw`")
    end
  end)

  it("are the same on every instruction set, as are a map's", function()
    local first = {}
    support.each_isa(function()
      for i, content in ipairs { pictures[1], pictures[2]:resize(50, 13), some(caves, 1)[1] } do
        first[i] = first[i] or looks(content)
        assert.near(0, first[i]:distance(looks(content)), 2e-3)
      end
    end)
  end)
end)

describe("the distance looks", function()
  it("is that between the vectors, in each function that takes a distance", function()
    local maps, by_looks = some(caves, 6), { distance = "looks" }
    local points = tables.map(maps, looks)
    assert.same(vagary.distances(points), vagary.distances(maps, by_looks))
    assert.equal(vagary.diversity(points), vagary.diversity(maps, by_looks))
    support.fails(function()
      vagary.distances({ maps[1], maps[2]:draw() }, by_looks)
    end, "items[2]: looks compare pictures with pictures")
  end)
end)

describe("the experiment likeness", function()
  local function shares(...)
    local dir <close> = support.folder()
    local result = support.vagary("run", "likeness", "epochs=2", "--out", dir / "out", ...)
    assert.equal(0, result.status, result.err)
    local found = {}
    for line in io.lines(dir / "out/results.csv") do
      local key, share = line:gsub('"', ""):match("(.*),([%d.]+)")
      found[key or ""] = tonumber(share)
    end
    return found, support.read(dir / "out/index.html")
  end

  it("runs with no data, and says that no people judged", function()
    local found, page = shares()
    assert.is_true(
      found["caves,moved,Looks, from the tiles"] > found["caves,moved,Tiles that differ"]
    )
    assert.matches("No people judged", page)
  end)

  it("finds that looks agree with people more than tiles that differ do", function()
    local folder = support.outside("likeness") or pending("needs $VAGARY_DATA")
    local found, page = shares("data=" .. folder)
    assert.near(0.658, found["zelda,blocks,Tiles that differ"], 0.0005)
    assert.is_true(found["zelda,blocks,Looks, from the tiles"] >= 0.72)
    assert.is_true(found["zelda,pictures,Looks, from the picture"] >= 0.65)
    assert.matches("456 participants", page)
  end)
end)
