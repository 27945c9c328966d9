-- What an exploration keeps through edits, stops and restarts, and what it gives away.
local exploring = require "tests.support.exploring"
local reads = require "vagary.command.explore.reads"
local side_files = require "vagary.storage.side_files"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local view = require "vagary.command.explore.view"
local work_format = require "vagary.command.explore.work"

local points, await, opened, post =
  exploring.points, exploring.await, exploring.opened, exploring.post
local act, save_script, at, star =
  exploring.act, exploring.save_script, exploring.at, exploring.star

local FOREVER = "(function() while true do end end)()"

local function item(page, id)
  return tables.filter(view.of(page).items, function(each)
    return each.id == id
  end)[1]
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
    return support.write(dir / "game.lua", text)
  end

  -- The folder into which the favourites are unpacked.
  local function unpacked(page, format)
    assert.is_nil(act(page, "take", { format = format }).download.problem)
    local zip = support.write(dir / (format .. ".zip"), page.download.zip)
    assert.equal(0, support.shell(("unzip -q %s -d %s"):format(zip, dir / format)).status)
    return dir / format
  end

  it("opens with its pictures, though the script is broken or has other genes", function()
    local drawn = points("0.8"):gsub(
      "return { domain",
      'domain.draw = function(p) return require("vagary").image.new(2 + p.x // 1, 3) end\n%0'
    )
    local work, picture = dir / "work.vagary"
    do
      local page <close> = opened(script(drawn), work)
      star(page, 2)
      picture = view.pictures(page, "2,3")
      assert.matches("PNG.*PNG", picture)
      save_script(page, (points("0.8"):gsub("record {", "%0 z = genes.boolean(),")))
      act(page, "visit", { step = 1 })
    end
    for _, text in ipairs { support.read(dir / "game.lua"), "return return" } do
      local page <close> = opened(script(text), work)
      assert.equal(2, #page.work.steps)
      assert.is_true(view.pictures(page, "2,3") == picture)
    end
  end)

  it("shows the genes of old work that the script can no longer use", function()
    local work =
      support.write(dir / "w.vagary", support.read("tests/fixtures/exploration-1.vagary"))
    local page <close> = opened(script((points("0.8"):gsub("%(%-1, 1%)", "(0, 1e-9)"))), work)
    local favourite = item(page, page.work.starred[1])
    assert.truthy(favourite.problem)
    assert.same({ "x", "y" }, tables.pluck(favourite.fields, 1))
  end)

  it("opens the second version of its file, with looks and answers", function()
    local path = "tests/fixtures/exploration-2.vagary"
    local work = work_format.decode(support.read(path))
    assert.same({ 2, 2, "across" }, { #work.steps, #work.starred, work.distance })
    assert.equal("x", work.looks[work.starred[1]].fields[1][1])
    local items, judgements = vagary.explore.answers(path, load(points "0.8")())
    local function by(name)
      return vagary.agreement(items, judgements, {
        distance = function(a, b)
          return math.abs(a[name] - b[name])
        end,
      })
    end
    assert.same({ 10, 1 }, { #judgements, by "x" })
    assert.is_true(by "y" < 0.5)
  end)

  it("asks what the distances disagree on, and names one that fails", function()
    local page <close> = opened(script((points("0.8"):gsub(
      "count = 8",
      [[%0, distances = {
      own = function(a, b) return math.abs(a.x - b.x) end,
      up = function(a, b) return math.abs(a.y - b.y) end,
    }]]
    ))))
    local function is_first_nearer(question, name)
      local shown, first, second = table.unpack(tables.map(question, function(id)
        return at(page, id)[name]
      end))
      return math.abs(shown - first) < math.abs(shown - second)
    end
    local questions = act(page, "compare").quiz.questions
    assert.equal(8, #questions)
    for _, question in ipairs(questions) do
      assert.not_equal(is_first_nearer(question, "x"), is_first_nearer(question, "y"))
    end
    act(
      page,
      "answer",
      { shown = questions[1][1], nearer = questions[1][2], farther = questions[1][3] }
    )
    local text = support.read(dir / "game.lua"):gsub("a.y %- b.y", "a.z - b.z")
    local scores = save_script(page, text).quiz.scores
    assert.equal(is_first_nearer(questions[1], "x") and 1 or 0, scores[1].share)
    assert.matches("field 'z'", scores[2].problem)
    local problem = save_script(page, (text:gsub("up =", "7, %0"))).problem
    assert.matches("distances: expected names", problem.message)
  end)

  it("gives up a script whose constraint never returns, and leaves nothing at work", function()
    local page <close> = opened(script(points "0.8"))
    local good = page.edition
    support.write(dir / "game.lua", points(FOREVER))
    await(page, function()
      return page.making
    end)
    local now = act(page, "stop")
    assert.equal(good, page.edition)
    assert.is_false(now.is_busy)
    assert.matches("stopped", now.problem.message)
    assert.equal(8, #act(page, "other").step.results)
  end)

  it("can stop such a script when it judges saved work", function()
    local work = dir / "work.vagary"
    do
      local page <close> = opened(script(points "0.8"), work)
      act(page, "other")
      act(page, "visit", { step = 1 })
    end
    local page <close> = exploring.opening(script(points(FOREVER)), work)
    await(page, function()
      return page.is_judging
    end)
    assert.is_false(act(page, "stop").is_busy)
  end)

  it("keeps the counts of a search that is stopped before it finds anything", function()
    local text = points("0"):gsub("600", "1 << 50"):gsub("math.max%(0,", "math.max(1,")
    local page <close> = exploring.opening(script(text))
    local making = await(page, function()
      return page.making and page.making.step.evaluations > 0
    end).making
    post(page, "stop")
    local failure = view.of(page).step.failures[1]
    assert.same({ "in_disc", making.evaluations }, { failure.name, failure.count })
    assert.equal(making.evaluations, making.failures[1].count)
  end)

  it("takes an open end of a box as no limit, and lists a rule that never failed", function()
    local page <close> = opened(script(points "9"))
    assert.same({ { name = "in_disc", count = 0, misses = {} } }, view.of(page).step.failures)
    local results = act(page, "region", { box = { { name = "x", low = 0.9 } } }).step.results
    assert.equal(8, #results)
    for _, id in ipairs(results) do
      assert.is_true(at(page, id).x >= 0.9)
    end
  end)

  it("leaves out near copies in a box, and says so", function()
    local page <close> = opened(script [[
local vagary = require "vagary"
local domain = vagary.genes.record { x = vagary.genes.number(0, 1) }
function domain.draw(p) return vagary.image.new(8, 8, { math.floor(255 * p.x), 0, 0 }) end
return { domain = domain, distance = "looks", evaluations = 400, count = 8 }
]])
    local step = act(page, "region", { box = { { name = "x", low = 0.9, high = 0.95 } } }).step
    assert.equal(1, #step.results)
    assert.matches("7 more that were found are near copies", step.warning)
  end)

  it("shows the painted fleet of a DeLeNoX run first", function()
    local words = { "run", "delenox", "iterations=1", "runs=2", "generations=4", "population=30" }
    words = tables.join { words, { "epochs=1", "features=4", "baseline_runs=0", "preset=sturdy" } }
    local result = support.vagary(table.unpack(tables.join { words, { "--out", dir / "run" } }))
    assert.equal(0, result.status, result.err)
    local page <close> = opened(dir / "run")
    assert.equal(support.read(dir / "run/fleet/01.png"), view.pictures(page, "1"):sub(5))
  end)

  it(
    "points a map at the copy of its tileset, and leaves it one that may be written again",
    function()
      support.shell("mkdir " .. dir / "out")
      local copies = { { name = "art/a.tsx", path = support.write(dir / "a.tsx", "") } }
      local map = side_files.signed('<map><tileset source="../a.tsx"/></map>\n')
      local linked = reads.relinked(map, dir / "out/", copies)
      assert.matches('source="art/a.tsx"', linked, 1, true)
      assert.equal("ours", side_files.state(support.write(dir / "map.tmx", linked)))
    end
  )

  if support.shell("command -v unzip").status ~= 0 then
    return pending("needs unzip")
  end

  it("packs the files that the script reads, and names those that it cannot", function()
    support.shell("mkdir -p " .. dir / "game/art")
    vagary.image.new(4, 4, "#ff0000"):save(dir / "game/art/tiles.png")
    support.write(dir / "game/size.lua", "return 3")
    local outside = support.write(dir / "outside.txt", "")
    local page <close> = opened(support.write(
      dir / "game/game.lua",
      ([[
local vagary = require "vagary"
local art = assert(vagary.image.read(arg[0]:gsub("[^/]*$", "art/tiles.png", 1) .. ""))
local domain = vagary.genes.record { scale = vagary.genes.integer(1, (require "size")) }
function domain.draw(one) return art:scale(one.scale) end
io.open(%q):close()
return { domain = domain, count = 2, evaluations = 50 }
]]):format(outside)
    ))
    star(page, 1)
    local folder = unpacked(page, "png")
    assert.same({ outside }, page.download.missing)
    local given = support.read(folder .. "/favourite-1.png")
    local line = "rm -r %s && cd %s && rm favourite-1.png && %s"
    local result =
      support.shell(line:format(dir / "game", folder, support.command("run", "remake.lua")))
    assert.equal(0, result.status, result.err)
    assert.equal(given, support.read(folder .. "/favourite-1.png"))
  end)

  it("packs terrain as heightmaps", function()
    local text = 'return { domain = require("vagary").terrain { plain = true }, evaluations = 60 }'
    local page <close> = opened(script(text), dir / "work.vagary")
    star(page, 1)
    local raw = support.read(unpacked(page, "unity") .. "/favourite-1.raw")
    page.saving:write(true)
    local genome = vagary.explore.favourites(dir / "work.vagary", dir / "game.lua")[1].genome
    assert.is_true(vagary.terrain.express(genome, 1025):raw() == raw)
  end)
end)
