local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local distances = vagary.distances
local tiles = vagary.tiles { width = 9, height = 6 }

local function maps(count)
  local rng = vagary.rng(5)
  return tables.map(tables.upto(count), function()
    return tiles.random(rng)
  end)
end

local function fails(action, text, ...)
  local arguments = table.pack(...)
  support.fails(function()
    action(table.unpack(arguments, 1, arguments.n))
  end, text)
end

describe("distances.cosine", function()
  local cosine = distances.cosine()

  it("is 1 less the cosine, at any length", function()
    support.each_isa(function()
      assert.near(1 - 11 / math.sqrt(5 * 25), cosine({ 1, 2 }, { 3, 4 }), 1e-15)
      assert.near(1 - 11 / math.sqrt(5 * 25), cosine({ 1e-300, 2e-300 }, { 3e300, 4e300 }), 1e-15)
      assert.equal(0, cosine({ 0.1, 0.2, 0.7 }, { 0.3, 0.6, 2.1 }))
      assert.near(2, cosine({ 1, 0 }, { -3, 0 }), 1e-15)
      assert.near(1, cosine({ 0, 0 }, { 5, 1 }), 1e-15)
      assert.equal(0, cosine({ 0, 0 }, { 0, 0 }))
    end)
    fails(cosine, "expected 2 features, as before, got 3", { 1, 2 }, { 1, 2, 3 })
  end)

  it("gives a whole matrix as it gives each pair", function()
    local points = { { 1, 2, 0 }, { 0, 0, 0 }, { -1, 5, 2 } }
    local matrix = distances(points, { distance = cosine })
    assert.equal(cosine(points[1], points[3]), matrix[3][1])
  end)
end)

describe("distances.edit", function()
  local edit = distances.edit()

  it("counts letters, items or columns", function()
    assert.equal(3, edit("kitten", "sitting"))
    assert.equal(1, edit("café", "cafe"))
    assert.equal(3, edit("", "abc"))
    assert.equal(2, edit({ "jab", "jab", "kick", 1.5 }, { "jab", "kick", 1.5, true }))
    assert.equal(0, edit({ 1, 2 }, vagary.vector { 1, 2 }))
    assert.equal(1, edit(tiles.parse("#.#\n..#"), tiles.parse("##\n.#")))
    fails(edit, "a length of at most 16384, got 20000", ("a"):rep(20000), "a")
    fails(edit, "expected a map, a grid, a picture, a text or an array", { hp = 1 }, "a")
  end)

  it("agrees with the recursive definition", function()
    local function plain(a, b)
      if a == "" or b == "" then
        return #a + #b
      end
      local replaced = plain(a:sub(2), b:sub(2)) + (a:byte() == b:byte() and 0 or 1)
      return math.min(replaced, plain(a:sub(2), b) + 1, plain(a, b:sub(2)) + 1)
    end
    local rng = vagary.rng(1)
    local function word()
      return (
        ("x"):rep(rng:integer(0, 6)):gsub(".", function()
          return rng:pick { "a", "b", "c" }
        end)
      )
    end
    for _ = 1, 60 do
      local a, b = word(), word()
      assert.equal(plain(a, b), edit(a, b))
    end
  end)
end)

describe("distances.patterns", function()
  local function shares(map, size)
    local found, across, down = {}, map.width - size + 1, map.height - size + 1
    for i = 0, across * down - 1 do
      local key = tostring(map:part(i % across + 1, i // across + 1, size, size))
      found[key] = (found[key] or 0) + 1 / (across * down)
    end
    return found
  end

  it("is the Jensen-Shannon distance between tallies of blocks", function()
    local a, b = table.unpack(maps(2))
    for size = 1, 4 do
      local both, sum = { shares(a, size), shares(b, size) }, 0
      for i, own in ipairs(both) do
        for key, p in pairs(own) do
          sum = sum + p / 2 * math.log(2 * p / (p + (both[3 - i][key] or 0)), 2)
        end
      end
      local patterns = distances.patterns { size = size }
      assert.near(math.sqrt(sum), patterns(a, b), 1e-12)
      assert.equal(0, patterns(a, a))
    end
  end)

  it("goes by symbols, whatever holds them, and sees a grid that has changed", function()
    local patterns = distances.patterns()
    local other = vagary.tiles { kinds = { a = "#", b = "~", c = "." } }
    assert.equal(0, patterns(tiles.parse("#.\n.."), other.parse("#.\n..")))
    assert.equal(0, patterns(tiles.parse("#.\n.."), { { "#", "." }, { ".", "." } }))
    assert.near(1, patterns("abab", "cdcd"), 1e-15)
    local a, b = vagary.grid(2, 2), vagary.grid(2, 2)
    assert.equal(0, patterns(a, b))
    b:set(1, 1)
    assert.equal(1, patterns(a, b))
    fails(patterns, "row 2: expected 2 cells", { { 1, 2 }, { 1 } }, "a")
  end)
end)

describe("distances.compression", function()
  local compression = distances.compression()

  it("is 0 for a copy, small for a near one, about 1 for a stranger, and symmetric", function()
    local big, rng = vagary.tiles(), vagary.rng(1)
    local a, b = big.random(rng), big.random(rng)
    local near = a:fill(3, 3, 2, 2, "wall"):with(9, 9, "floor")
    assert.equal(0, compression(a, big.parse(tostring(a))))
    assert.is_true(compression(a, near) > 0 and compression(a, near) < 0.3)
    assert.near(1, compression(a, b), 0.25)
    assert.equal(compression(a, b), compression(b, a))
    fails(compression, "at most 32000", ("a"):rep(32001), "a")
  end)
end)

describe("distances.up_to", function()
  local TEXT = "##..\n#...\n#...\n...."
  local SEEN = {
    mirror = "..##\n...#\n...#\n....",
    flip = "....\n#...\n#...\n##..",
    half = "....\n...#\n...#\n..##",
    quarter = ".###\n...#\n....\n....",
    diagonal = "###.\n#...\n....\n....",
  }
  local function rows(text)
    local all = {}
    for line in text:gmatch("[^\n]+") do
      all[#all + 1] = { line:byte(1, -1) }
    end
    return all
  end
  local function picture(text)
    return vagary.grid.parse(text):draw()
  end
  local PARSERS = { tiles.parse, vagary.sketches.parse, vagary.grid.parse, picture, rows }

  it("makes a thing equal to just the views that its symmetries give", function()
    for names, equals in pairs {
      ["mirror"] = "mirror",
      ["flip flip"] = "flip",
      ["turn"] = "half quarter",
      ["mirror flip"] = "flip half mirror",
      ["turn mirror"] = "diagonal flip half mirror quarter",
    } do
      local symmetries = {}
      for name in names:gmatch("%a+") do
        symmetries[#symmetries + 1] = name
      end
      for _, parse in ipairs(PARSERS) do
        for _, inner in ipairs { "hamming", distances.edit(), parse ~= rows and "looks" or nil } do
          local distance = distances.up_to(inner, symmetries)
          local found = tables.filter(tables.keys(SEEN), function(name)
            return distance(parse(TEXT), (parse(SEEN[name]))) == 0
          end)
          assert.equal(equals, table.concat(found, " "))
        end
      end
    end
  end)

  it("turns an oblong only to match the other", function()
    local distance = distances.up_to("hamming", { "turn" })
    assert.equal(1 / 6, distance(tiles.parse("#..\n..."), tiles.parse("...\n.##")))
    assert.equal(0, distance(tiles.parse("#..\n..."), tiles.parse(".#\n..\n..")))
    fails(distance, "expected one size", tiles.parse("#"), tiles.parse("##\n##"))
    fails(distances.up_to, "symmetries[1]", "looks", { "spin" })
  end)
end)

describe("vagary.agreement", function()
  local points = { { 0 }, { 1 }, { 5 }, { -1 } }

  it("weighs judgements by their people, and counts a tie as half", function()
    local judgements = { { 1, 2, 3, 5 }, { shown = 1, nearer = 3, farther = 2 }, { 1, 2, 4, 2 } }
    assert.equal((5 + 0 + 1) / 8, vagary.agreement(points, judgements))
    local function backwards(a, b)
      return 10 - math.abs(a[1] - b[1])
    end
    assert.equal((0 + 1 + 1) / 8, vagary.agreement(points, judgements, { distance = backwards }))
    local function alike()
      return { 1 }
    end
    assert.equal(0.5, vagary.agreement(points, judgements, { features = alike }))
  end)

  it("takes Hamming distance between maps to be the share of tiles that differ", function()
    local some = { tiles.parse("#..."), tiles.parse("##.."), (tiles.parse("...#")) }
    assert.equal(
      0.75,
      vagary.agreement(some, { { 1, 2, 3, 3 }, { 1, 3, 2 } }, { distance = "hamming" })
    )
  end)

  it("names a bad judgement", function()
    fails(
      vagary.agreement,
      "judgements[1].farther: expected an integer from 1 to 4",
      points,
      { { 1, 2, 5 } }
    )
    fails(vagary.agreement, "expected at least one", points, {})
  end)
end)

describe("vagary.variety", function()
  local variety = vagary.variety

  it("counts the things that differ, however often each comes", function()
    assert.equal(0, variety {})
    assert.near(1, variety { { 3 }, { 3 }, { 3 } }, 1e-9)
    assert.near(3, variety { { 0 }, { 50 }, { 100 }, { 0 }, { 50 }, { 100 } }, 1e-9)
    local thirds = math.exp(-(2 / 3 * math.log(2 / 3) + 1 / 3 * math.log(1 / 3)))
    assert.near(thirds, variety { { 0 }, { 0 }, { 50 } }, 1e-9)
  end)

  it("follows the formula for a pair, whose eigenvalues are (1 ± k) / 2", function()
    local p = (1 + math.exp(-1)) / 2
    local expected = math.exp(-p * math.log(p) - (1 - p) * math.log(1 - p))
    assert.near(expected, variety({ { 0 }, { 7 } }, { scale = 7 }), 1e-12)
    assert.near(1.87, expected, 0.005)
  end)

  it("takes its scale from the domain, and not from the items or their units", function()
    local function of(factor, high)
      local function features(x)
        return { factor * x }
      end
      local options = { domain = vagary.genes.number(0, 1), features = features }
      return variety({ 0, high / 2, high }, options)
    end
    assert.near(of(1, 1), of(1000, 1), 1e-9)
    assert.is_true(of(1, 1) > 2.9 and of(1, 0.01) < 1.05)
    local found =
      vagary.generate { domain = vagary.genes.number(0, 1000), count = 3, evaluations = 300 }
    assert.near(3, variety(found), 0.1)
  end)

  it("goes by looks where there are any", function()
    local some = maps(5)
    assert.equal(variety(tables.map(some, vagary.looks), { scale = 0.5 }), variety(some))
    fails(variety, "at most 2048", tables.upto(2049))
  end)
end)
