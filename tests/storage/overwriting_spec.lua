local files = require "vagary.storage.files"
local lfs = require "lfs"
local support = require "tests.support"
local vagary = require "vagary"

local function map_of(kinds, text)
  local domain = vagary.tiles { kinds = kinds }
  return assert(domain.parse(text)), domain
end

local plain, caves = map_of({ wall = "#", floor = "." }, "#.\n.#")
local other, crypts = map_of({ wall = "#", floor = ".", altar = "a" }, "a.\n.#")

describe("an input", function()
  it("is not replaced, by whatever name", function()
    local dir <close> = support.folder()
    local path = support.write(dir / "mine.txt", "##\n..\n\n")
    assert(lfs.link(dir.path, dir / "link", true))
    assert(caves.read(dir / "link/mine.txt"))
    for _, name in ipairs { "mine.txt", "link/mine.txt", "new/../mine.txt" } do
      support.fails(function()
        plain:save(dir / name)
      end, "this run read it as input")
    end
    assert.equal("##\n..\n\n", support.read(path))
    assert(os.rename(path, dir / "old.txt"))
    plain:save(path)
    other:save(path)
    assert.equal(other, crypts.read(path))
  end)

  it("is so for every reader", function()
    local dir <close> = support.folder()
    local png = vagary.image.new(3, 3, "#808080"):png()
    for name, case in pairs {
      image = { vagary.image.read, png },
      terrain = { vagary.terrain.read, png },
      level = { vagary.levels.read, "--\nXX\n" },
      sketch = { vagary.sketches.read, "B.\n.B\n" },
      store = { vagary.store.load, support.read("tests/fixtures/value-1.vagary") },
    } do
      assert(case[1](support.write(dir / name, case[2])))
      support.fails(function()
        vagary.csv.save(dir / name, { "a" }, {})
      end, "as input")
    end
  end)

  it("is not what the run wrote itself, until that is edited", function()
    local dir <close> = support.folder()
    assert(caves.read(plain:save(dir / "a.txt") and dir / "a.txt"))
    other:save(dir / "a.txt")
    assert(caves.read(support.write(dir / "a.txt", "##\n")))
    support.fails(function()
      plain:save(dir / "a.txt")
    end, "as input")
  end)

  it("may be saved again if it is a stored value or a checkpoint", function()
    local dir <close> = support.folder()
    local path = support.write(dir / "a.vagary", support.read("tests/fixtures/value-1.vagary"))
    assert(vagary.store.load(path))
    vagary.store.save(path, 7)
    assert.equal(7, vagary.store.load(path))

    local options = { domain = vagary.genes.numbers(2, 0, 1), generations = 1 }
    vagary.search(options):run():save(dir / "made")
    path = support.write(dir / "search", support.read(dir / "made"))
    local search = assert(vagary.search.load(path, options))
    for _ = 1, 3 do
      search:step()
      search:save(path)
    end
    assert.equal(4, vagary.search.load(path, options).generation)
  end)
end)

describe("a file beside the one that was named", function()
  it("leaves the user's sheet alone, though it was never read", function()
    local dir <close> = support.folder()
    local art = vagary.image.new(8, 8, "#ff0000"):save(dir / "a-tiles.png")
    plain:save(dir / "a.tmx")
    other:save(dir / "a.tmx")
    assert.equal(art, vagary.image.read(dir / "a-tiles.png"))
    assert.same({ "a-tiles-2.png", "a-tiles.png", "a.tmx" }, files.list(dir.path))
    assert.matches('source="a-tiles-2.png"', support.read(dir / "a.tmx"), 1, true)
  end)

  for _, ending in ipairs { "tmx", "tmj" } do
    it("replaces our own ." .. ending .. " files, and keeps edited ones", function()
      local dir <close> = support.folder()
      vagary.export({ plain, plain }, dir / ("a." .. ending))
      local before = files.list(dir.path)
      local paths = vagary.export({ other, other }, dir / ("a." .. ending))
      assert.same(before, files.list(dir.path))
      assert.equal(other, crypts.read(paths[1]))
      local edited = support.read(paths[2]):gsub("right%-down", "left-down")
      support.write(paths[2], edited)
      support.fails(function()
        vagary.export({ plain, plain }, dir / ("a." .. ending))
      end, "a-2." .. ending, "not as Vagary wrote it")
      assert.equal(edited, support.read(paths[2]))
      assert.equal(other, crypts.read(paths[1]))
    end)

    it("keeps the tileset of earlier ." .. ending .. " maps", function()
      local dir <close> = support.folder()
      local earlier = vagary.export({ plain, plain }, dir / ("it's é&a." .. ending))
      local sheet = support.read(dir / "it's é&a-tiles.png")
      local later = vagary.export({ other }, dir / ("it's é&a." .. ending))
      other:save(dir / ("it's é&a." .. ending))
      assert.equal(plain, caves.read(earlier[2]))
      assert.equal(other, crypts.read(later[1]))
      assert.equal(sheet, support.read(dir / "it's é&a-tiles.png"))
    end)
  end

  it("replaces a map that the last release wrote", function()
    local dir <close> = support.folder()
    support.write(dir / "a-1.tmx", support.read("tests/fixtures/tiled-1/level.tmx"))
    assert.equal(plain, caves.read(vagary.export({ plain }, dir / "a.tmx")[1]))
  end)

  it("keeps a ship's part that was repainted", function()
    local dir <close> = support.folder()
    local parts = vagary.ships.parts():save(dir.path):save(dir.path)
    local path = dir / ("%s/%s.png"):format(parts.palettes[1], parts.names[1])
    local art = vagary.image.new(3, 3, "#ff0000"):png()
    support.write(path, art)
    support.fails(function()
      parts:save(dir.path)
    end, "not as Vagary wrote it")
    assert.equal(art, support.read(path))
  end)

  it("is refused for an atlas's index and a checkpoint's backup", function()
    local dir <close> = support.folder()
    support.write(dir / "a.json", '{"monsters": []}')
    support.fails(function()
      vagary.atlas({ plain }):save(dir / "a.png")
    end, "a.json")
    assert.same({ "a.json" }, files.list(dir.path))
    vagary.atlas({ plain }):save(dir / "b.png")
    vagary.atlas({ plain, other }):save(dir / "b.png")

    local search = vagary.search { domain = vagary.genes.numbers(2, 0, 1) }
    search:save(dir / "s")
    support.write(dir / "s.previous", "my notes")
    support.fails(function()
      search:save(dir / "s")
    end, "s.previous")
  end)
end)
