local is_feasible = require("tests.support.delenox_loops").is_feasible
local report_page = require "tests.support.report_page"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- The share of places at which one picture is transparent and the other is not.
local function share_unlike(a, b)
  local count = 0
  for y = 1, a.height do
    for x = 1, a.width do
      count = count + ((select(4, a:get(x, y)) == 0) ~= (select(4, b:get(x, y)) == 0) and 1 or 0)
    end
  end
  return count / (a.width * a.height)
end

describe("the DeLeNoX experiments", function()
  local function run(name, out, ...)
    local sizes = { "runs=3", "population=40", "generations=4", "epochs=10" }
    local words = tables.join { { "run", name, "--out", out }, sizes, { ... } }
    local done = support.vagary(table.unpack(words))
    assert.equal(0, done.status, done.err)
    return support.read(out .. "/results.csv")
  end

  it("writes ships, sheets, results and the paper's figures", function()
    local folder <close> = support.folder()
    local results = run("delenox", folder / "a", "mode=both", "iterations=2")
    assert.matches("^mode,iteration,hidden_nodes,feasible_share,pixel_diversity\r?\n", results)
    assert.matches("transforming,1,.*transforming,2,.*static,1,.*static,2,", results)
    local ship = assert(vagary.image.read(folder / "a/ships/0001.png"))
    local hull = vagary.hulls.express(vagary.open(folder / "a").genomes[1], 49)
    assert.equal(hull:draw():png(), ship:png())
    local frames = { sheet = "0001.png", painted = "painted/0001.png", fleet = "fleet/01.png" }
    for sheet, frame in pairs(frames) do
      assert.matches(
        '"' .. frame .. '"',
        support.read(folder / ("a/" .. sheet .. ".json")),
        1,
        true
      )
    end
    assert.matches(
      "^mode,iteration,hidden_nodes,largest_network,",
      support.read(folder / "a/iterations.csv")
    )
    local page = support.read(folder / "a/index.html")
    for _, figure in ipairs { "samples-2.png", "features.png", "diversity-2.svg", "losses.svg" } do
      assert.matches(figure, page, 1, true)
    end
  end)

  it("opens its report with a fleet of sturdy ships that lie apart", function()
    local folder <close> = support.folder()
    run("delenox", folder / "a", "iterations=2", "preset=sturdy", "fleet=5", "baseline_runs=0")
    local sturdy, sprites = vagary.hulls { sturdy = true }, {}
    for i, genome in ipairs(vagary.open(folder / "a").kept.fleet) do
      local hull = sturdy.express(genome)
      assert.is_true(is_feasible(sturdy, hull))
      sprites[i] = assert(vagary.image.read(folder / ("a/fleet/%02d.png"):format(i)))
      assert.equal(hull:paint():png(), sprites[i]:png())
      for j = 1, i - 1 do
        assert.is_true(share_unlike(sprites[i], sprites[j]) >= 0.18)
      end
    end
    assert.equal(5, #sprites)
    local page = support.read(folder / "a/index.html")
    assert.equal("fleet-numbered.png", page:match '<img[^>]* src="([^"]*)"')
    report_page.expect_content_first(folder / "a")
    assert.not_matches("baseline", page:match "^(.*)Settings")
  end)

  it("measures as many of its own ships as the baselines have", function()
    local folder <close> = support.folder()
    run("delenox", folder / "a", "iterations=1", "baseline_runs=1", "keep=4")
    local text = support.read(folder / "a/baselines.csv")
    assert.matches("learnt,4,.*untrained,4,.*pixels,4,.*drift,4,.*random,4,", text)
    local history = vagary.open(folder / "a").kept.transforming
    for set, record in pairs { random = history[1], learnt = history[2] } do
      local ships = tables.map(tables.first(record.genomes, 4), function(genome)
        return vagary.hulls.express(genome, 49)
      end)
      local written = tonumber(text:match(set .. ",4,([^,]+),"))
      assert.near(vagary.delenox.pixel_diversity(ships), written, 1e-9)
    end
  end)

  it("gives the same bytes when extended on other workers as when unbroken", function()
    local folder <close> = support.folder()
    run("delenox", folder / "a", "iterations=1", "--jobs", 1)
    run("delenox", folder / "a", "iterations=2", "--jobs", 2, "--resume")
    run("delenox", folder / "b", "iterations=2", "--jobs", 1)
    local line = "diff -r -x checkpoint -x run.json -x kept %s/a %s/b"
    assert.equal("", support.shell(line:format(folder.path, folder.path)).out)
  end)

  it("compares variants", function()
    local folder <close> = support.folder()
    local results =
      run("variants", folder / "a", "iterations=2", "seeds=2", "variants=static,varied")
    assert.matches("paper,1,.*static,1,.*varied,1,.*paper,2,.*static,2,.*varied,2,", results)
    assert.not_matches("drift", results)
    local baselines = support.read(folder / "a/baselines.csv")
    assert.matches("untrained,1,.*pixels,1,.*drift,1,.*random,1,0,.*untrained,2,", baselines)
    report_page.expect_content_first(folder / "a")
    assert.matches("variant = paper", support.read(folder / "a/index.html"))
  end)

  it("runs on sprites and on modular ships", function()
    local folder <close> = support.folder()
    for _, domain in ipairs { "sprites", "ships" } do
      local words = { "iterations=1", "domain=" .. domain, "method=dominated_novelty" }
      assert.matches("transforming,1,", run("delenox", folder / domain, table.unpack(words)))
      report_page.expect_content_first(folder / domain)
      assert.is_truthy(vagary.image.read(folder / (domain .. "/ships/0001.png")))
    end
  end)
end)
