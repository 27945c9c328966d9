-- The protocol of docs/artifacts.md, checked in the same way over every domain.
local files = require "vagary.storage.files"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- What differs between the domains.
--   writes     the endings that `save` takes
--   default    the format of a path with no known ending
--   options    other options of `draw`, each of which changes the picture
--   sizes      options, with the width and height that they give
--   refused    options, with a part of the error that they give
--   unbounded  the metrics that may pass 1
local DOMAINS = {
  hulls = {
    writes = { "png" },
    default = "png",
    options = { color = "#ff0000" },
    sizes = {
      { {}, 49, 49 },
      { { width = 21, height = 30 }, 21, 30 },
      { { size = 21 }, 21, 21 },
      { { size = 40, width = 21 }, 21, 21 },
      { { size = 40, height = 21 }, 40, 21 },
    },
    refused = { { { width = 0 }, "width: expected an integer from 1 to 4096" } },
    unbounded = { outline = true },
  },
  sprites = {
    writes = { "png" },
    default = "png",
    sizes = {
      { {}, 32, 32 },
      { { width = 21, height = 30 }, 21, 30 },
      { { size = 21 }, 21, 21 },
      { { size = 40, height = 21 }, 40, 21 },
    },
    refused = { { { size = 1025 }, "size: expected an integer from 1 to 1024" } },
    unbounded = { outline = true },
  },
  sketches = {
    writes = { "txt", "png", "tmx", "tmj" },
    default = "txt",
    options = { explain = true },
    sizes = {
      { {}, 8, 8 },
      { { width = 12, height = 5 }, 12, 5 },
      { { width = 12 }, 12, 12 },
      { { size = 12 }, 12, 12 },
      { { size = { 12, 5 }, height = 5 }, 12, 5 },
    },
    refused = {
      { { size = 12, height = 5 }, "size gives a height of 12, but height is 5" },
      { { size = { 12, 5 }, width = 5 }, "size gives a width of 12, but width is 5" },
    },
  },
  tiles = {
    new = { layout = "rooms", width = 12, height = 9 },
    writes = { "txt", "png", "tmx", "tmj" },
    default = "txt",
    options = { path = { { x = 2, y = 2 } } },
    sizes = { { {}, 32, 24 }, { { width = 12 }, 12, 12 }, { { size = 12 }, 12, 12 } },
    refused = { { { size = 12, height = 5 }, "size gives a height of 12, but height is 5" } },
  },
  ships = {
    new = { min_weapons = 2, min_thrusters = 2 },
    writes = { "png" },
    default = "png",
    options = { palette = 2, canvas = true },
    sizes = {
      { {}, 200, 360 },
      { { width = 120, height = 90 }, 120, 90 },
      { { width = 120 }, 120, 360 },
      { { size = 120 }, 120, 120 },
    },
    refused = {
      { { size = 121 }, "expected an even number" },
      { { size = 120, width = 100 }, "size gives a width of 120, but width is 100" },
    },
  },
  levels = {
    new = { width = 40 },
    writes = { "txt", "png", "tmx", "tmj" },
    default = "txt",
    options = { path = { { x = 2, y = 2 } } },
    sizes = { { { width = 30, height = 14 }, 30, 14 }, { { width = 30 }, 30, 14 } },
    refused = {
      { { height = 20 }, "height: expected that of the corpus, 14, got 20" },
      { { size = 30 }, "height: expected that of the corpus, 14, got 30" },
      { { width = 23 }, "width: expected an integer from 24 to 16384" },
    },
    unbounded = { coins = true, enemies = true, pipes = true },
  },
  terrain = {
    new = { sketch = vagary.terrain.templates.I2, plain = true },
    writes = { "png", "raw", "r16", "exr" },
    sizes = {
      { {}, 27, 27 },
      { { width = 9, height = 9 }, 9, 9 },
      { { height = 3 }, 3, 3 },
      { { size = 81, level = 4 }, 81, 81 },
      { { level = 2 }, 9, 9 },
    },
    refused = {
      { { size = 10 }, "a square of 3, 9, 27 or 81 a side, got 10 x 10" },
      { { width = 9, height = 27 }, "a square of 3, 9, 27 or 81 a side, got 9 x 27" },
      { { size = 27, level = 2 }, "9 a side at level 2" },
      { { size = 9, sketch = vagary.terrain.templates.I1 }, "the sketch's 3 a side" },
    },
  },
}

local ENDINGS = "png txt tmx tmj raw r16 exr jpg jpeg gif bmp svg json csv pdf webp tif vagary"

local function express(domain, genome)
  return domain.express and domain.express(genome) or genome
end

-- A new artifact, which is the same for the same seed.
local function artifact_of(domain, seed)
  return express(domain, domain.random(vagary.rng(seed)))
end

-- What a file holds, judged by its bytes alone.
local function format_of(path, artifact)
  local bytes = support.read(path)
  if bytes:find("^\137PNG") then
    return "png"
  elseif bytes:find("^v/1\1") then
    return "exr"
  elseif bytes:find("^<%?xml.*<map ") then
    return "tmx"
  elseif bytes:find('^{.*"type": ?"map"') then
    return "tmj"
  elseif bytes == tostring(artifact) then
    return "txt"
  elseif #bytes == 2 * artifact.width * artifact.height then
    return "raw"
  end
end

-- Asserts that each pixel of `small` is a square in `large`.
local function assert_scaled(small, large, factor)
  assert.same({ small.width * factor, small.height * factor }, { large.width, large.height })
  for y = 1, large.height do
    for x = 1, large.width do
      local r, g, b, a = large:get(x, y)
      local r0, g0, b0, a0 = small:get((x - 1) // factor + 1, (y - 1) // factor + 1)
      if r ~= r0 or g ~= g0 or b ~= b0 or a ~= a0 then
        error(("the pixel at %d, %d differs"):format(x, y))
      end
    end
  end
end

-- Asserts that saving a value is refused with these words, and leaves the folder empty.
local function assert_refused(value, name, options, ...)
  local dir <close> = support.folder()
  support.fails(function()
    value:save(dir / name, options)
  end, ...)
  assert.same({}, files.list(dir.path))
end

local function through_store(value)
  local dir <close> = support.folder()
  vagary.store.save(dir / "value.vagary", value)
  return assert(vagary.store.load(dir / "value.vagary"))
end

local function assert_unlike_other_types(value)
  local others = { {}, io.stdout, "text", vagary.grid(1, 1), vagary.image.new(1, 1) }
  table.insert(others, vagary.levels.parse("X"))
  table.insert(others, vagary.terrain.templates.L1)
  table.insert(others, vagary.ships().express("UT00UC00"))
  for _, other in ipairs(others) do
    assert.is_false(value == other or other == value)
  end
end

for _, name in ipairs(tables.keys(DOMAINS)) do
  local case = DOMAINS[name]

  describe("an artifact of " .. name, function()
    local domain, artifact, search

    setup(function()
      domain = vagary[name](case.new)
      artifact = artifact_of(domain, 6) -- many seeds give an empty hull, but not this one
      search = vagary.search { domain = domain, population = 10, generations = 1, seed = 1 }:run()
    end)

    it("is compared by value, also after it is stored", function()
      local twin = artifact_of(domain, 6)
      assert.is_false(rawequal(artifact, twin))
      assert.is_true(artifact == twin)
      assert.is_true(artifact == through_store(artifact))
      assert.is_false(artifact == artifact_of(domain, 7))
      assert_unlike_other_types(artifact)
    end)

    it("is drawn alike by itself, its domain and its individual", function()
      local individual = search:individuals()[1]
      local own = individual.artifact
      assert.equal(own:draw(), domain.draw(own))
      assert.equal(own:draw(), individual:draw())
      local options = tables.merge(case.options, { scale = 2 })
      assert.equal(own:draw(options), domain.draw(own, options))
      assert.equal(own:draw(options), individual:draw(options))
      assert_scaled(own:draw(), domain.draw(own, { scale = 2 }), 2)
      support.fails(function()
        domain.draw(own, { scael = 2 })
      end, 'unknown option "scael"')
    end)

    it("is saved in the format that the ending names, or not at all", function()
      local dir <close> = support.folder()
      local listed, written = {}, {}
      for i, ending in ipairs(case.writes) do
        listed[i], written[ending] = "." .. ending, true
        for _, file in ipairs { "a." .. ending, "b." .. ending:upper() } do
          assert.is_true(rawequal(artifact, artifact:save(dir / file)))
          assert.equal(ending == "r16" and "raw" or ending, format_of(dir / file, artifact))
        end
      end
      for ending in ENDINGS:gmatch("%S+") do
        if not written[ending] then
          assert_refused(artifact, "a." .. ending, nil, "." .. ending, table.unpack(listed))
        end
      end
    end)

    it("is saved in its default format under a name that tells none", function()
      local dir <close> = support.folder()
      for _, file in ipairs { "plain", "run.12", "a.jpg/inside" } do
        if case.default then
          artifact:save(dir / file)
          assert.equal(case.default, format_of(dir / file, artifact))
        else
          assert_refused(artifact, file, nil, "expected a name that ends in")
        end
      end
    end)

    it("is saved with the options of draw", function()
      local dir <close> = support.folder()
      local function saved(options)
        artifact:save(dir / "a.png", options)
        return assert(vagary.image.read(dir / "a.png"))
      end
      assert_scaled(artifact:draw(), saved { scale = 3 }, 3)
      for key, value in pairs(case.options or {}) do
        assert.equal(artifact:draw { [key] = value }, saved { [key] = value })
        assert.not_equal(artifact:draw(), saved { [key] = value })
      end
      if name ~= "terrain" then -- whose plain PNG holds the heights
        assert.equal(artifact:draw(), saved())
      end
    end)

    it("refuses the options that a format cannot honour", function()
      for _, ending in ipairs(case.writes) do
        local file = "a." .. ending
        assert_refused(artifact, file, { scael = 2 }, 'unknown option "scael" (did you mean')
        assert_refused(artifact, file, { scale = 0 }, "scale")
        assert_refused(artifact, file, "large", "expected a table of options")
        if ending == "tmx" or ending == "tmj" then
          assert_refused(artifact, file, case.options, "has no meaning for a ." .. ending)
        elseif ending ~= "png" then
          assert_refused(artifact, file, { scale = 2 }, '"scale" has no meaning for a .' .. ending)
        end
      end
    end)

    it("has the size that its domain is given", function()
      for _, row in ipairs(case.sizes) do
        local made = artifact_of(vagary[name](row[1]), 1)
        if name == "ships" then -- the size is that of the canvas
          assert.same({ made.width, made.height }, { made:draw().width, made:draw().height })
          made = made:draw { canvas = true }
        end
        assert.same({ row[2], row[3] }, { made.width, made.height })
      end
      for _, row in ipairs(case.refused) do
        support.fails(function()
          vagary[name](row[1])
        end, row[2])
      end
    end)

    it("has metrics and violations from 0 to 1", function()
      local rng, unbounded = vagary.rng(1), case.unbounded or {}
      local function assert_within(functions, made, exceptions)
        for key, measure in pairs(functions) do
          local value = measure(made)
          assert(type(value) == "number" and value >= 0, key)
          assert(value <= 1 or exceptions[key] and value < math.huge, key)
        end
      end
      assert(next(domain.metrics) and next(domain.constraints))
      for _ = 1, 20 do
        local genome = domain.random(rng)
        for _ = 1, 10 do
          local made = express(domain, genome)
          assert_within(domain.metrics, made, unbounded)
          assert_within(domain.constraints, made, {})
          genome = domain.mutate(genome, rng)
        end
      end
    end)

    it("has the violations that the search explains", function()
      for _, individual in ipairs(search:individuals()) do
        local violations, sum = {}, 0
        for key, constraint in pairs(domain.constraints) do
          violations[key] = constraint(individual.artifact)
          sum = sum + violations[key]
        end
        assert.same(violations, search:explain(individual))
        assert.near(sum, individual.violation, 1e-12)
      end
    end)
  end)
end

describe("==", function()
  it("compares a level's symbols, size and scroll, and not its name or its legend", function()
    local dir <close> = support.folder()
    local parse = vagary.levels.parse
    local level = parse("-o\nXX")
    assert.is_true(level == vagary.levels.read(support.write(dir / "named.txt", "-o\nXX")))
    assert.is_true(level == parse("-o\nXX", { legend = { X = "solid" } }))
    assert.is_false(level == parse("--\nXX"))
    assert.is_false(level == parse("-o\nXX", { scroll = "up" }))
    assert.is_false(level == parse("-XoX")) -- the same tiles, column after column
    assert.is_false(parse("é") == parse("ü")) -- each is the first symbol that its legend omits
  end)

  it("compares grids, images, schemas and terrain sketches by value", function()
    for make, texts in pairs {
      [vagary.grid.parse] = { "#.", ".#" },
      [vagary.ships.parse] = { "UT00", "UT01" },
      [vagary.terrain.parse] = { "000\n010\n000", "000\n0?0\n000" },
      [function(color)
        return vagary.image.new(2, 1, color)
      end] = { "#102030", "#102031" },
    } do
      local value = make(texts[1])
      assert.is_true(value == make(texts[1]) and value == through_store(value))
      assert.is_false(value == make(texts[2]))
      assert_unlike_other_types(value)
    end
  end)
end)

describe("save", function()
  it("scales the tiles of a Tiled map, and gives a level's the style asked for", function()
    local dir <close> = support.folder()
    local level = vagary.levels.parse("-o\nXX")
    for map, side in pairs { [vagary.sketches.parse("B#")] = 10, [level] = 8 } do
      map:save(dir / "a.tmx"):save(dir / "b.tmx", { scale = 3 })
      assert.matches(('tilewidth="%d"'):format(3 * side), support.read(dir / "b.tmx"))
      local small = vagary.image.read(dir / "a-tiles.png")
      assert_scaled(small, vagary.image.read(dir / "b-tiles.png"), 3)
    end
    level:save(dir / "a.tmx"):save(dir / "b.tmx", { style = "underground" })
    assert.not_equal(support.read(dir / "a-tiles.png"), support.read(dir / "b-tiles.png"))
  end)

  it("goes by the ending for grids and terrain sketches", function()
    local dir <close> = support.folder()
    for _, value in ipairs { vagary.grid.parse("#.\n.#"), vagary.terrain.parse("0?0\n010\n000") } do
      value:save(dir / "a.txt"):save(dir / "a.png", { scale = 5 })
      assert.equal(tostring(value), support.read(dir / "a.txt"))
      assert_scaled(value:draw { scale = 1 }, vagary.image.read(dir / "a.png"), 5)
      assert_refused(value, "a.tmx", nil, ".txt or .png")
    end
  end)

  it("writes no other output under the ending of another format", function()
    local picture = vagary.image.new(2, 2)
    local csv = {
      save = function(_, path)
        vagary.csv.save(path, { "a" }, { { 1 } })
      end,
    }
    for value, hint in pairs {
      [picture] = ".png",
      [vagary.atlas { picture }] = ".png",
      [vagary.tiled({ { 1 } }, { picture })] = ".tmx",
      [vagary.plot.lines { series = { { x = { 1 }, y = { 1 } } } }] = ".svg",
      [csv] = ".csv or .txt",
    } do
      assert_refused(value, "a.jpg", nil, "cannot write a .jpg file", hint)
      assert_refused(value, "a.GIF", nil, "cannot write a .gif file", hint)
    end
  end)

  it("scales an image", function()
    local dir <close> = support.folder()
    local picture = vagary.grid.parse("#.\n.#"):draw()
    assert.equal(picture, picture:save(dir / "a.png", { scale = 3 }))
    assert_scaled(picture, vagary.image.read(dir / "a.png"), 3)
  end)

  it("passes over the count that gsub adds to a path", function()
    local dir <close> = support.folder()
    local map = vagary.sketches.parse("B.\n.R")
    map:save((dir / "a.txt"):gsub("txt$", "png"))
    assert.equal(map:draw(), vagary.image.read(dir / "a.png"))
  end)

  it("is given the options of experiment:save, in a folder of any name", function()
    local dir <close> = support.folder()
    local script = support.write(
      dir / "script.lua",
      [[local vagary = require "vagary"
        vagary.experiment { name = "a" }
          :save("a.png", vagary.grid(2, 1), { scale = 4 })
          :save("a.txt", ("old text"):gsub("old", "new"))]]
    )
    local result = support.vagary("run", script, "--out", dir / "out.json")
    assert.equal(0, result.status, result.err)
    assert.equal(8, vagary.image.read(dir / "out.json/a.png").width)
    assert.equal("new text", support.read(dir / "out.json/a.txt"))
  end)
end)

describe("draw", function()
  it("may be a function of one argument in a user's domain", function()
    local domain = vagary.sketches()
    function domain.draw(map)
      return vagary.image.new(map.width, 1)
    end
    local search = vagary.search { domain = domain, population = 10, generations = 0 }:run()
    assert.equal(8, search:individuals()[1]:draw({ scale = 2 }).width)
  end)

  it("is enlarged in sheets for the individuals of terrain, but not for bare heightmaps", function()
    local domain = vagary.terrain { size = 9, plain = true }
    local search = vagary.search { domain = domain, population = 10, generations = 0 }:run()
    local individual = search:individuals()[1]
    local large = individual.artifact:draw { scale = 9 }
    assert.equal(vagary.gallery { large }, vagary.gallery { individual })
    assert.equal(
      vagary.gallery { large },
      vagary.gallery({ individual.artifact }, { draw = domain.draw })
    )
    local frames = vagary.atlas({ individual, individual.artifact }).frames
    assert.same({ 81, 9 }, tables.pluck(frames, "width"))
    local map = search:map { cells = 1 }
    assert.equal(map:draw { size = 81 }, map:draw())
  end)
end)

describe("the size of levels that scroll up", function()
  it("is their width and height, and a width on its own is still their length", function()
    local tower = vagary.levels.parse(("X------X\nX-XX---X\nX------X\nX---XX-X\n"):rep(10))
    local model = vagary.levels.autoencoder { corpus = tower, channels = "tiles", epochs = 1 }
    local function made(options)
      local domain = vagary.levels(tables.merge(options, { corpus = tower, autoencoder = model }))
      return artifact_of(domain, 6)
    end
    for _, options in ipairs { { width = 8, height = 30 }, { height = 30 }, { width = 30 } } do
      local level = made(options)
      assert.same({ 8, 30 }, { level.width, level.height })
    end
    support.fails(function()
      made { width = 30, height = 30 }
    end, "width: expected that of the corpus, 8, got 30")
  end)
end)
