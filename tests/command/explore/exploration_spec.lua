-- An exploration, driven as the page drives it but with no server between.
local Exploration = require "vagary.command.explore.exploration"
local Saving = require "vagary.command.serve.saving"
local exploring = require "tests.support.exploring"
local sources = require "vagary.command.explore.sources"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local view = require "vagary.command.explore.view"
local work_format = require "vagary.command.explore.work"

local points, await, opened, post =
  exploring.points, exploring.await, exploring.opened, exploring.post
local act, save_script, at, star =
  exploring.act, exploring.save_script, exploring.at, exploring.star

local function gap(page, a, b)
  return math.sqrt((at(page, a).x - at(page, b).x) ^ 2 + (at(page, a).y - at(page, b).y) ^ 2)
end

local function least_gap(page, ids, others)
  local least = math.huge
  for _, id in ipairs(ids) do
    for _, other in ipairs(others) do
      least = math.min(least, gap(page, id, other))
    end
  end
  return least
end

describe("an exploration", function()
  local dir
  before_each(function()
    dir = support.folder()
  end)
  after_each(function()
    local _ <close> = dir
  end)
  local function script(text)
    support.write(dir / "game.lua", text)
    return dir / "game.lua"
  end

  it("gives relatives that are the nearer, the closer it is asked to keep", function()
    local page <close> = opened(script(points "0.8"))
    local favourite = view.of(page).step.results[1]
    star(page, favourite)
    local function farthest(closeness)
      return math.max(
        table.unpack(tables.map(act(page, "like", closeness).step.results, function(id)
          return gap(page, id, favourite)
        end))
      )
    end
    local loose, close = farthest { closeness = 0.5 }, farthest { closeness = 0.9 }
    assert.is_true(close < 0.15 and loose > 3 * close and loose < 0.65)
  end)

  it("moves away from all that has been seen", function()
    local page <close> = opened(script(points "0.8"))
    local first = view.of(page).step.results
    local second = act(page, "other").step.results
    local third = act(page, "other").step.results
    assert.is_true(least_gap(page, second, first) > 0.2)
    assert.is_true(least_gap(page, third, tables.join { first, second }) > 0.15)
    assert.same(first, act(page, "visit", { step = 1 }).step.results)
  end)

  it("fills a box with valid content", function()
    local page <close> = opened(script(points "0.8"))
    local box = { { name = "x", low = 0.5, high = 0.9 }, { name = "y", low = 0.4, high = 0.5 } }
    local results = act(page, "region", { box = box }).step.results
    assert.equal(8, #results)
    for _, id in ipairs(results) do
      local x, y = at(page, id).x, at(page, id).y
      assert.is_true(x >= 0.5 and y >= 0.4 and y <= 0.5 and x ^ 2 + y ^ 2 <= 0.64)
    end
  end)

  it("finds the neighbours that brute force does", function()
    local page <close> = opened(script(points "0.8"))
    local own = view.of(page).step.results[2]
    local others = tables.filter(tables.pluck(view.range(page, {}).points, 1), function(id)
      return id ~= own
    end)
    table.sort(others, function(a, b)
      return gap(page, a, own) < gap(page, b, own)
    end)
    local nearest = act(page, "select", { id = own }).neighbours.nearest
    assert.same(tables.first(others, 6), tables.pluck(nearest, "id"))
  end)

  it("counts failures, and shows misses that are just outside", function()
    local page <close> = opened(script(points "0.8"))
    local step = view.of(page).step
    local failure = step.failures[1]
    assert.equal("in_disc", failure.name)
    assert.is_true(failure.count > 50 and failure.count < step.evaluations)
    assert.equal(4, #failure.misses)
    for _, id in ipairs(failure.misses) do
      assert.is_true(page.edition.cards[id].broken.in_disc < 0.05)
    end
  end)

  it("follows the script, and keeps a favourite that no longer is valid", function()
    local page <close> = opened(script(points "0.8"))
    local favourite = view.of(page).step.results[1]
    star(page, favourite)
    local now = save_script(page, points "0.1")
    assert.same({ favourite }, now.starred)
    assert.truthy(page.edition.cards[favourite].broken.in_disc)
    for _, id in ipairs(now.step.results) do
      assert.is_true(math.abs(at(page, id).x) <= 0.1)
    end
  end)

  it("follows a module that the script requires", function()
    support.write(dir / "size.lua", "return 0.8")
    local page <close> = opened(script(points '(require "size")'))
    support.write(dir / "size.lua", "return 0.1")
    local now = await(page, function()
      return #page.work.steps == 2
    end)
    assert.is_true(math.abs(at(page, now.step.results[1]).x) <= 0.1)
  end)

  it("names the line of an error, and goes on with the last good script", function()
    local page <close> = opened(script(points "0.8"))
    local before = view.of(page).step.results
    for _, radius in ipairs { "0.8 +", "p.z", "error {}", "os.exit(1)" } do
      local now = save_script(page, points(radius))
      assert.same(before, now.step.results)
      assert.equal(radius ~= "error {}" and 3 or nil, now.problem.line, now.problem.message)
    end
    local later = act(page, "other")
    assert.equal(2, later.step.number)
    assert.truthy(later.problem)
    assert.is_nil(save_script(page, points "0.7").problem)
  end)

  it("stops a script that never ends, in a search or as it loads", function()
    local page <close> = opened(script(points "0.8"))
    local forever = "(function() while true do end end)()"
    support.write(dir / "game.lua", points(forever))
    await(page, function()
      return page.making
    end)
    post(page, "stop")
    assert.is_nil(view.of(page).making)
    support.write(dir / "game.lua", "return " .. forever)
    await(page, function()
      return view.of(page).is_loading
    end)
    post(page, "stop")
    assert.is_false(view.of(page).is_loading)
    assert.equal(8, #save_script(page, points "0.5").step.results)
  end)

  it("keeps what a long search has found when it is stopped", function()
    local source = assert(sources.named(script(points("0.8"):gsub("600", "1 << 50"))))
    local page <close> = Exploration.new(source, Saving.open(work_format, nil, 1))
    local found = await(page, function()
      return page.making and page.making.step.results[1]
    end).step.results
    local now = act(page, "stop")
    assert.same(found, now.step.results)
    assert.matches("^stopped after", now.step.warning)
  end)

  it("breeds from favourites that hold the script's own classes and constants", function()
    local text = [[
      local Gem, RED, BLUE = {}, { name = "red" }, { name = "blue" }
      Gem.__index = Gem
      function Gem:is_red() return self.color == RED end
      local function gem(size, color) return setmetatable({ size = size, color = color }, Gem) end
      local domain = {
        random = function(rng) return gem(rng:uniform(), rng:pick { RED, BLUE }) end,
        mutate = function(old, rng) return gem(old.size + rng:normal(0, 0.05), old.color) end,
        features = function(one) return { one.size } end,
        constraints = { red = Gem.is_red },
      }
      return { domain = domain, evaluations = 300, count = 5 }
    ]]
    local page <close> = opened(script(text))
    star(page, view.of(page).step.results[1])
    assert.equal(5, #act(page, "like").step.results)
    assert.equal(5, #save_script(page, "local unused = 1\n" .. text).step.results)
  end)

  it("opens its saved work as it was, and never writes over another's", function()
    local path = dir / "work.vagary"
    local before
    do
      local page <close> = opened(script(points "0.8"), path)
      act(page, "other")
      before = star(page, view.of(page).step.results[3])
    end
    do
      local one <close>, other = opened(dir / "game.lua", path), opened(dir / "game.lua", path)
      local _ <close> = other
      assert.same({ before.step, before.steps }, { view.of(one).step, view.of(one).steps })
      star(one, 1)
      star(other, 2)
    end
    local options = dofile(dir / "game.lua")
    assert.equal(2, #vagary.explore.favourites(path, options))
    assert.equal(2, #vagary.explore.favourites(dir / "work-2.vagary", options))
  end)

  it("opens the first version of its file, and refuses a damaged one", function()
    local path = "tests/fixtures/exploration-1.vagary"
    local favourites = vagary.explore.favourites(path, load(points "0.8")())
    assert.equal(2, #favourites)
    assert.equal(4, #assert(Saving.open(work_format, path, 1)).work.steps)
    support.write(dir / "cut.vagary", support.read(path):sub(1, -9))
    assert.matches(
      "cut.vagary",
      select(2, Saving.open(work_format, dir / "cut.vagary", 1)),
      1,
      true
    )
  end)

  it("packs each format with a script that makes the same files again", function()
    if support.shell("command -v unzip").status ~= 0 then
      return pending("needs unzip")
    end
    local page <close> = opened(script('return require("vagary").sketches { size = 6 }'))
    star(page, 1)
    assert.same({ "png", "atlas", "tiled", "json", "lua" }, star(page, 2).formats)
    for _, format in ipairs(view.of(page).formats) do
      act(page, "take", { format = format })
      local folder = dir / format
      support.write(folder .. ".zip", page.download.zip)
      local line = "cd %s && unzip -q %s.zip -d %s && cp -r %s given && rm %s/favourite* && %s && \z
        diff -r %s given && rm -r given"
      local remake = support.command("run", format .. "/remake.lua")
      local result = support.shell(
        line:format(support.quote(dir.path), format, format, format, format, remake, format)
      )
      assert.equal(0, result.status, result.out .. result.err)
    end
  end)

  it("stops a script that returns nothing at its first search, and writes no folder", function()
    local ending = [[
local vagary = require "vagary"
local experiment = vagary.experiment { name = "never-written", parameters = { { "top", 9, "" } } }
local domain = vagary.genes.record { n = vagary.genes.integer(1, 99) }
local function low(one)
  return one.n <= experiment.parameters.top
end
vagary.generate { domain = domain, constraints = { low = low }, count = 3 }
error("it went on")
]]
    local page <close> = opened(script(ending), dir / "first.vagary")
    local now = star(page, 1)
    assert.is_nil(now.problem)
    assert.equal(9, #now.step.results)
    assert.is_nil(io.open("out/never-written"))
    page.saving:write(true)
    local favourites = vagary.explore.favourites(dir / "first.vagary", page.source.path)
    assert.equal(at(page, now.starred[1]).n, favourites[1].artifact.n)
    assert.equal(2, save_script(page, "\nerror('before any')\n").problem.line)
  end)

  it("gives a run's parameters to its script, whose searches may be in runs", function()
    local path = script [[
local vagary = require "vagary"
local experiment = vagary.experiment { parameters = { { "length", 3, "" } } }
local domain = vagary.genes.numbers(experiment.parameters.length, 0, 1)
local found = vagary.runs(2, function()
  return vagary.generate { domain = domain, count = 2, evaluations = 50 }
end)
experiment:keep("found", found[1])
]]
    assert.equal(0, support.vagary("run", path, "length=5", "--out", dir / "run").status)
    local source = assert(sources.named(dir / "run", path))
    local page <close> = opened(source)
    assert.is_nil(star(page, 1).problem)
    assert.truthy(at(page, act(page, "other").step.results[1])["feature 5"])
    act(page, "take", { format = "json" })
    assert.matches("parameters.lua", page.download.zip, 1, true)
    assert.not_equal(source.work, sources.named(dir / "run").work)
  end)

  it("starts afresh if no favourite suits a sound script, and blames an unsound one", function()
    local page <close> = opened(script(points "0.8"))
    star(page, 1)
    act(page, "like")
    assert.equal(3, save_script(page, points "nothing").problem.line)
    local now = save_script(page, (points("0.8"):gsub("record {", "%0 z = genes.boolean(),")))
    assert.is_nil(now.problem)
    assert.equal(8, #now.step.results)
    assert.matches("^these are fresh results", now.step.warning)
  end)

  it("searches longer when asked, and measures what is nested or says that it cannot", function()
    local page <close> = opened(script [[
local genes = require("vagary").genes
local domain = genes.record { stats = genes.record { speed = genes.number(0, 1) } }
domain.metrics = { void = function() return 0 / 0 end }
return domain
]])
    local now = act(page, "longer")
    assert.same({ 10000, true }, { now.step.evaluations, now.steps[2].is_long })
    assert.equal("stats.speed", now.items[1].fields[1][1])
    assert.truthy(at(page, now.step.results[1])["stats.speed"])
    assert.same({ "void" }, now.items[1].unmeasured)
  end)

  it("shows a search, a list with its domain, and a list with none", function()
    local search = vagary.search { domain = vagary.hulls(), generations = 2, population = 40 }:run()
    local list = vagary.generate { domain = vagary.sprites(), count = 3, evaluations = 200 }
    for value, expected in pairs {
      [search] = { #search:pick(24), true },
      [list] = { 3, true },
      [tables.pluck(list, "artifact")] = { 3, false },
      [{ "sword", { cost = 3 } }] = { 2, false },
    } do
      local page <close> = opened { title = "", value = value }
      local now = view.of(page)
      assert.same(expected, { #now.step.results, now.can_breed })
      assert.truthy(now.items[1].stamp or now.items[1].text)
    end
  end)

  it("breeds from the content that a run has kept", function()
    local words = { "run", "sketches", "maps=small", "setups=R", "runs=1", "generations=5" }
    words = tables.join { words, { "random_maps=10", "--out", dir / "run" } }
    assert.equal(0, support.vagary(table.unpack(words)).status)
    local page <close> = opened(dir / "run")
    star(page, 1)
    assert.equal(24, #act(page, "like").step.results)
  end)

  it("refuses requests that name nothing", function()
    local page <close> = opened(script(points "0.8"))
    for _, case in ipairs {
      { "like", {}, "star some" },
      { "star", { id = 9999, is_starred = true }, "no result 9999" },
      { "visit", { step = 7 }, "no step 7" },
      { "region", { box = { { name = "x", low = 1, high = 0 } } }, "high" },
      { "take", { format = "../x" }, "format" },
      { "done", {}, "Ctrl-C" },
    } do
      support.fails(function()
        post(page, case[1], case[2])
      end, case[3])
    end
  end)
end)
