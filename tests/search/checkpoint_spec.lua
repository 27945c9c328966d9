local points = require "tests.support.points"
local support = require "tests.support"
local vagary = require "vagary"

local function load(path, options)
  options = options or {}
  options.domain = points.domain()
  return vagary.search.load(path, options)
end

describe("a saved search", function()
  for _, method in ipairs(points.methods) do
    it("goes on exactly, and may be extended: " .. method, function()
      local dir <close> = support.folder()
      local cells = method == "map_elites" and 12 or nil
      points
        .search({ method = method, generations = 3, seed = 9, cells = cells })
        :run()
        :save(dir / "s")
      local restored = assert(load(dir / "s", { generations = 8 }))
      assert.equal(3, restored.generation)
      local unbroken = points.search { method = method, generations = 8, seed = 9, cells = cells }
      assert.same(points.seen(unbroken:run()), points.seen(restored:run()))
    end)
  end

  it("keeps the candidates that are waiting to be told", function()
    local dir <close> = support.folder()
    local search = points.search { seed = 3 }
    for _ = 1, 3 do
      local asked = search:ask()
      local restored = assert(load(search:save(dir / "s") and dir / "s"))
      assert.same(points.seen(search:tell(asked)), points.seen(restored:tell(asked)))
    end
  end)

  it("is scored by `set` as it would have been before saving", function()
    local dir <close> = support.folder()
    local search = points.search():run():save(dir / "s")
    local restored = assert(load(dir / "s"))
    assert.same(points.seen(search:set { k = 2 }), points.seen(restored:set { k = 2 }))
  end)

  it("remembers the violations that it was told", function()
    local dir <close> = support.folder()
    local search = points.search { population = 1, initial = { { 0, 0 } } }
    search:ask()
    search:tell({ { constraints = { playtest = 0.25 } } }):save(dir / "s")
    local restored = assert(load(dir / "s"))
    assert.same({ near = 0, playtest = 0.25 }, restored:explain(restored:infeasible()[1]))
    assert.equal(0.25, restored:set({ k = 2 }):individuals()[1].violation)
  end)

  it("goes on exactly with a built-in domain", function()
    local dir <close> = support.folder()
    for _, name in ipairs { "hulls", "sketches", "ships" } do
      local domain = vagary[name] {}
      local search = vagary.search({ domain = domain, population = 16, generations = 3 }):run()
      local restored =
        assert(vagary.search.load(search:save(dir / name) and dir / name, { domain = domain }))
      assert.same(search:step():step().history, restored:step():step().history)
      assert.equal(search:individuals()[2]:draw():png(), restored:individuals()[2]:draw():png())
    end
  end)

  it("asks for the functions that it cannot hold", function()
    local dir <close> = support.folder()
    points.search({ distance = points.apart }):save(dir / "s")
    support.fails(function()
      load(dir / "s")
    end, "had its own distance; give it again")
  end)

  it("is named when cut off or damaged, and the one before is used", function()
    local dir <close> = support.folder()
    local search = points.search():step():save(dir / "s")
    local bytes = support.read(dir / "s")
    support.write(dir / "cut", bytes:sub(1, -10))
    assert.same({ nil, dir / "cut: the file is cut off" }, { load(dir / "cut") })
    search:step():save(dir / "s")
    support.write(dir / "s", bytes:sub(1, 99) .. "?" .. bytes:sub(101))
    local restored, message = load(dir / "s")
    assert.equal(1, restored.generation)
    assert.matches(dir / "s: the file is damaged", message, 1, true)
  end)

  it("does not let a damaged file replace the good one before it", function()
    local dir <close> = support.folder()
    local search = points.search():step():save(dir / "s")
    search:step():save(dir / "s")
    support.write(dir / "s", support.read(dir / "s"):sub(1, -10))
    search:step():save(dir / "s")
    assert.equal(3, assert(load(dir / "s")).generation)
    assert.equal(1, assert(load(dir / "s.previous")).generation)
  end)

  it(
    "opens from version 2 of the format with candidates that wait, and goes on as that did",
    function()
      for name, ids in pairs {
        first = "2 3 5 6 4 1",
        waiting = "21 18 20 5 23",
      } do
        local restored = assert(load(("tests/fixtures/search-%s-2.vagary"):format(name)))
        local members = restored:tell(restored:ask()):individuals()
        assert.equal(ids, table.concat(require("vagary.util.tables").pluck(members, "id"), " "))
      end
    end
  )

  it("opens from version 3 of the format", function()
    local restored = assert(load("tests/fixtures/search-3.vagary", { method = points.climbers }))
    local unbroken = points.search { method = points.climbers, population = 4, cache = true }
    assert.same(points.seen(unbroken:run()), points.seen(restored:run()))
  end)

  it("opens from version 1 of the format", function()
    local restored = assert(load("tests/fixtures/search-1.vagary"))
    assert.same({ 2, 56, 6 }, { restored.generation, restored.evaluations, #restored:archive() })
    assert.equal(20, #restored:run():individuals())
  end)
end)
