local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local function sample()
  local shared = { "shared" }
  return {
    numbers = { 0, 255, 256, -1, math.mininteger, 1.0, 0.1 + 0.2, 5e-324, math.huge },
    [true] = false,
    [2.5] = "\0\255é",
    twice = { shared, shared },
    vector = vagary.vector { 1 / 3, -2 },
  }
end

describe("vagary.store", function()
  it("gives back exactly what was saved", function()
    local dir <close> = support.folder()
    local value = sample()
    value.cycle, value.rng, value.image = value, vagary.rng(5), vagary.image.new(2, 1, "#01020304")
    vagary.store.save(dir / "v", value)
    local loaded = assert(vagary.store.load(dir / "v"))
    assert.same(value.numbers, loaded.numbers)
    assert.same(
      { "integer", "float" },
      { math.type(loaded.numbers[2]), math.type(loaded.numbers[6]) }
    )
    assert.is_true(loaded.cycle == loaded and loaded.twice[1] == loaded.twice[2])
    assert.equal(value.rng:uniform(), loaded.rng:uniform())
    assert.same({ 1, 2, 3, 4 }, { loaded.image:get(2, 1) })
  end)

  it("opens version 1 of the format", function()
    local loaded = assert(vagary.store.load("tests/fixtures/value-1.vagary"))
    assert.same(sample(), loaded.plain)
    assert.equal(vagary.rng(5):uniform(), loaded.rng:uniform())
    assert.same({ 1, 2, 3, 4 }, { loaded.image:get(2, 1) })
  end)

  it("opens an individual in version 1 of the format", function()
    local old = assert(vagary.store.load("tests/fixtures/individual-1.vagary"))
    assert.equal("individual 848: feasible, score 0.4227", tostring(old))
    assert.same({ 64, 80 }, { #old.features, old:draw().width })
  end)

  it("gives an object all its methods in a process that has not loaded its domain", function()
    local dir <close> = support.folder()
    local code = 'require "vagary.looks" assert(require("vagary").store.load(%q).save)'
    for _, kind in ipairs { "grid", "heightmap", "hull", "sketch", "sprite" } do
      local script = code:format(("tests/fixtures/%s-1.vagary"):format(kind))
      assert.equal("", support.vagary("run", support.write(dir / "a.lua", script)).err, kind)
    end
  end)

  it("keeps a registered metatable, and refuses to lose another", function()
    local Point = vagary.store.register("test.point", {})
    assert.equal(
      Point,
      getmetatable(value_codec.decode(value_codec.encode(setmetatable({}, Point))))
    )
    support.fails(function()
      value_codec.encode { a = setmetatable({}, {}) }
    end, "value.a has a metatable")
  end)

  it("refuses every cut and every changed byte, naming the file", function()
    local dir <close> = support.folder()
    vagary.store.save(dir / "v", { 1, "two" })
    local bytes = support.read(dir / "v")
    for at = 1, #bytes do
      local changed = bytes:sub(1, at - 1) .. string.char(bytes:byte(at) ~ 16) .. bytes:sub(at + 1)
      for _, bad in ipairs { changed, bytes:sub(1, at - 1) } do
        local value, message = vagary.store.load(support.write(dir / "bad", bad))
        assert.is_nil(value)
        assert.matches(dir / "bad: ", message, 1, true)
      end
    end
  end)

  it("refuses nesting past the limit, and leaves the old file as it was", function()
    local dir <close> = support.folder()
    local deep = {}
    for _ = 1, 5000 do
      deep = { deep }
    end
    vagary.store.save(dir / "v", "old")
    support.fails(function()
      vagary.store.save(dir / "v", deep)
    end, "nested more than 2000 deep")
    assert.equal("old", vagary.store.load(dir / "v"))
  end)

  it("opens the figures and results that version 1 stored", function()
    local dir <close> = support.folder()
    local kept = assert(vagary.store.load("tests/fixtures/results-1.vagary"))
    assert.matches("<svg.*Stored plot", kept.plot:svg())
    assert.matches("Stored report.*Some words", kept.report:html())
    assert.matches('"one.png"', kept.atlas:json())
    kept.tiled:save(dir / "map.tmx")
    assert.matches('<map height="1".*\n1,0\n', support.read(dir / "map.tmx"))
    assert.same({ "overground" }, select(2, kept.corpus:styles()))
    assert.equal(2, #kept.clustering.medoids)
    assert.is_true(kept.outcome.playable)
    assert.equal(0, kept.refinement:retry({ count = 1 }).candidates[1].missed)
  end)
end)
