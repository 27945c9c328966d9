local pretty = require "vagary.command.show.pretty"
local screen = require "vagary.command.screen"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function shown(value, options)
  local pieces, real = {}, io.stdout
  local fake = {
    write = function(_, ...)
      pieces[#pieces + 1] = table.concat { ... }
    end,
  }
  rawset(io, "stdout", fake)
  local ok, problem =
    pcall(vagary.show, value, options or { color = "none", columns = 80, rows = 38 })
  rawset(io, "stdout", real)
  assert(ok, problem)
  return table.concat(pieces)
end

local function search_of(domain)
  return vagary.search { domain = domain, population = 30, generations = 5, boost = true }:run()
end

local POINTS = {
  random = function(rng)
    return { rng:uniform(), rng:uniform() }
  end,
  mutate = function(point, rng)
    return { point[1] + rng:normal(0, 0.1), point[2] }
  end,
  features = function(point)
    return point
  end,
}

describe("vagary.show", function()
  it("puts two rows of pixels in each line", function()
    local picture = vagary.image.new(20, 2, "#ff0000"):fill(1, 2, 20, 1, "#0000ff")
    local blocks = ("▀"):rep(20) .. "\27[0m\n"
    local full = shown(picture, { color = "full", columns = 20 })
    assert.equal("\27[38;2;255;0;0m\27[48;2;0;0;255m" .. blocks, full:match("^.-\n"))
    local indexed = shown(picture, { color = "256", columns = 20 })
    assert.equal("\27[38;5;196m\27[48;5;21m" .. blocks, indexed:match("^.-\n"))
  end)

  it("averages when it shrinks, so that a thin line stays", function()
    local picture = vagary.image.new(80, 40, "#000000"):fill(2, 1, 1, 40, "#ffffff")
    assert.matches("^\27%[38;2;63;63;63m", shown(picture, { color = "full", columns = 20 }))
  end)

  it("fits everything within the columns and rows", function()
    local hulls, corpus = search_of(vagary.hulls()), vagary.levels.corpus()
    local series = { { name = "a", y = { 1, 0 / 0, 3, 1e6 } }, { name = "b", y = { 2, 2, -1, 0 } } }
    local values = {
      hulls,
      hulls.history,
      hulls:individuals()[1],
      hulls:map { cells = 20 },
      search_of(vagary.ships()),
      search_of(vagary.sketches()),
      search_of(POINTS),
      corpus,
      vagary.terrain.templates.I2,
      vagary
        .delenox {
          domain = vagary.hulls(),
          runs = 1,
          population = 20,
          generations = 2,
          epochs = 1,
          iterations = 0,
        }
        :run(),
      vagary.atlas(hulls:individuals()),
      vagary.image.new(1, 1),
      vagary.image.new(3000, 1, "#ffffff"),
      vagary.image.new(1, 3000, "#ffffff"),
      vagary.plot.lines { series = series, log_y = true, title = ("long "):rep(30) },
      vagary.plot.scatter { series = {} },
      vagary.plot.bars { series = series },
      vagary.plot.heatmap { values = { { 1, 2 }, { false, 4 } } },
      vagary.plot.expressive_range { x = { 1, 2, 2 }, y = { 1, 5, 5 } },
    }
    for _, room in ipairs { { 40, 14, "256" }, { 80, 22, "none" }, { 120, 40, "full" } } do
      for i, value in ipairs(values) do
        local text = shown(value, { columns = room[1], rows = room[2], color = room[3] })
        local where = ("value %d in %d x %d"):format(i, room[1], room[2])
        assert.is_true(select(2, text:gsub("\n", "")) <= room[2], where)
        for line in text:gmatch("[^\n]+") do
          assert.is_true(screen.width(line) <= room[1], where)
        end
        assert.is_true(room[3] ~= "none" or not text:find("[\27\128-\255]"), where)
      end
    end
  end)

  it("folds a long level, and loses none of it", function()
    local level = vagary.levels.corpus()[1]
    local text = shown(level, { color = "256", columns = 80, rows = 38 })
    assert.is_true(select(2, text:gsub("▀", "")) >= level.width * level.height // 2)
  end)

  it("gives a map its own text where there is no colour", function()
    assert.equal("B.#\n.RB\n", shown(vagary.sketches.parse("B.#\n.RB\n")))
  end)

  it("says how much of a population there was room for", function()
    local text = shown(search_of(vagary.hulls()):individuals())
    assert.matches("the first %d+ of 30\n$", text)
  end)

  it("plots a rising line from the bottom left to the top right", function()
    local text = shown(vagary.plot.lines { series = { { x = { 0, 10 }, y = { 0, 100 } } } })
    assert.matches("^ +100 | +%*+\n", text)
    assert.matches("\n +0 |%*+\n", text)
  end)

  it("charts a history with its own measures", function()
    local measures = {
      twice = function(search)
        return 2 * search.generation
      end,
    }
    local search = vagary.search { domain = POINTS, generations = 4, measures = measures }:run()
    assert.matches("%* feasible  o infeasible.*twice +_.*# 0 to 8", shown(search.history))
  end)

  it("draws with a function that it is given", function()
    local options = { color = "none", columns = 20, rows = 6 }
    function options.draw()
      return vagary.image.new(4, 4, "#ffffff")
    end
    assert.matches("^##+\n", shown({ "anything" }, options))
    assert.matches("##  ##", shown(search_of(POINTS), options))
    assert.matches("##  ##", shown({ vagary.cppn(), vagary.cppn() }, options))
  end)

  describe("given individuals that have no pictures", function()
    local function individuals_of(artifacts)
      local domain = vagary.genes.integer(1, #artifacts)
      function domain.express(place)
        return artifacts[place]
      end
      local places = tables.upto(#artifacts)
      function domain.features()
        return { 0, 0 }
      end
      local found = vagary.search { domain = domain, initial = places, population = #places }
      found = found:newcomers()
      assert.same(places, tables.pluck(found, "genome"))
      return found
    end

    it("makes a table of records, with an empty cell for a missing field", function()
      local weapons = individuals_of {
        { damage = 80, rate = 1 / 3, element = "fire", tags = { "slow" } },
        { damage = 1234567, rate = 10.0, element = "\27[2J" },
      }
      local lines = {
        "    damage  element    rate  tags",
        '1       80  fire     0.3333  { "slow" }',
        "2  1234567  \\027[2J      10",
      }
      assert.equal(table.concat(lines, "\n") .. "\n", shown(weapons))
    end)

    it("lists strings and arrays of words", function()
      assert.equal("1  Ash\n2  #.\n   .#\n", shown(individuals_of { "Ash", "#.\n.#\n" }))
      assert.equal('1  { "a", "b" }\n2  {}\n', shown(individuals_of { { "a", "b" }, {} }))
    end)

    it("gives a field a line if the table would be too wide", function()
      local wide = individuals_of { { first = "some words", second = "more words" } }
      local text = shown(wide, { color = "none", columns = 24, rows = 10 })
      assert.matches('^1  {\n +first = "some.*\n +second = "more.*\n   }\n$', text)
    end)

    it("says how many there was room for, and plots many as points", function()
      local weapon =
        vagary.genes.record { a = vagary.genes.number(0, 1), b = vagary.genes.boolean() }
      local weapons = vagary.generate { domain = weapon, count = 60, evaluations = 200 }
      local room = { color = "none", columns = 40, rows = 10 }
      assert.matches("\n 8 [^\n]+\nthe first 8 of 20\n$", shown(tables.first(weapons, 20), room))
      assert.matches("\n9 [^\n]+\n$", shown(tables.first(weapons, 9), room))
      assert.matches("^feature 2 against feature 1", shown(weapons, room))
      assert.matches("^feature 2 against feature 1", shown(search_of(POINTS), room))
    end)
  end)

  it("refuses a wrong option", function()
    support.fails(function()
      vagary.show(1, { colour = "none" })
    end, 'did you mean "color"')
  end)
end)

describe("a value as text", function()
  it("is Lua's syntax, with sorted keys", function()
    local value = { 1, 2.0, "a\n", z = { true }, a = 1 / 3, ["b c"] = vagary.novelty }
    local text = '{ 1, 2.0, "a\\n", a = 0.333333, '
      .. '["b c"] = function vagary.novelty(points, [options]), z = { true } }'
    assert.equal(text, pretty.text(value, 200))
  end)

  it("is bounded, whatever the size, the depth or the cycles", function()
    local wide, deep = {}, {}
    for i = 1, 100000 do
      wide[i], deep = wide, { deep, deep, ("x"):rep(100) }
    end
    assert.matches("^{\n  <cycle>,.*%.%.%. 99960 more,\n}$", pretty.text(wide, 80))
    assert.is_true(#pretty.text(deep, 80) < 2000)
    assert.is_true(#pretty.text(("x"):rep(1e6), 80) < 21000)
  end)

  it("survives a broken __tostring, and sends no commands to the terminal", function()
    assert.matches("__tostring failed", pretty.text(setmetatable({}, { __tostring = error }), 80))
    assert.equal("\\027[2J", pretty.text("\27[2J", 80))
  end)
end)
