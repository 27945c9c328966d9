local comments = require "vagary.command.help.comments"
local support = require "tests.support"

-- What a script prints in a stock interpreter.
local function printed(source)
  local line = support.lua
    .. " -e "
    .. support.quote('vagary = require "vagary"; help = vagary.help; ' .. source)
  local result = support.shell(line)
  assert.equal("", result.err)
  return result.out
end

describe("the reader of comments", function()
  it("splits types that hold spaces from their descriptions", function()
    local source = comments.parse(table.concat({
      "--- Does it.",
      "--- Twice.",
      "---@param each? fun(a: any, b: { x: integer }): number called for each,",
      "--- in order",
      "---@return table<string, number>|nil sums by name",
      "function Thing:go(each)",
    }, "\n"))
    local block = source.at[6]
    assert.same({ "Does it.\nTwice.", "Thing", "go" }, { block.text, block.owner, block.name })
    assert.same({
      name = "each",
      optional = true,
      type = "fun(a: any, b: { x: integer }): number",
      text = "called for each,\nin order",
    }, block.params[1])
    assert.same(
      { name = "sums", type = "table<string, number>|nil", text = "by name" },
      block.returns[1]
    )
  end)

  it("leaves out private fields, and keeps a declaration that has no comment", function()
    local source = comments.parse(
      "---@class a.B: a.A\n---@field x number\n---@field package _y any\n"
        .. "local B = {}\nfunction B.f(\n  p,\n  q\n)"
    )
    assert.same({ "a.B", "a.A", 1 }, { source[1].class, source[1].parent, #source[1].fields })
    assert.same({ "", { "p", "q" } }, { source[2].text, source[2].arguments })
  end)
end)

describe("vagary.help", function()
  it("explains functions, modules, C methods, objects and names", function()
    local cases = {
      { "vagary.novelty", "^vagary%.novelty%(points, %[options%]%).*k%?  +how many neighbours" },
      { "vagary.search", "^vagary%.search%(options%).*population%?.*load%(path, options%)" },
      { "vagary.generate", "^vagary%.generate%(options%).*count%?.*apart%?.*like%?" },
      { "vagary.hulls", "\nOptions\n  width%?.*\n  activations%?" },
      { "vagary.rng(1).normal", "^rng:normal%(%[mean%], %[sd%]%).*standard deviation" },
      { "vagary.image.new(1, 1)", "^vagary%.image\n.*Fields.*width.*Methods.*save%(.*paste%(" },
      { "vagary.search { domain = vagary.hulls() }.run", "^search:run%(%)" },
      { "vagary.sketches()", "^vagary%.Domain" },
      { "'search:step'", "^search:step%(%)\n\n  Runs one generation" },
      { "'stats.welch'", "^vagary%.stats%.welch%(a, b%)" },
      { "'archive_limit'", "SearchOptions%.archive_limit" },
      { "'map_elites'", "SearchOptions%.method" },
      { "'novlety'", 'did you mean "novelty"' },
      { "'%['", "^Nothing is called" },
      { "", "In vagary\n  agreement " },
      { "42", "^There is no documentation for 42" },
      { "print", "no documentation of its own" },
    }
    local source = {}
    for i, case in ipairs(cases) do
      source[i] = ("help(%s) io.write('\\0')"):format(case[1])
    end
    local pages = printed(table.concat(source, " ")):gmatch("(%Z*)%z")
    for _, case in ipairs(cases) do
      assert.matches(case[2], pages())
    end
  end)

  it("puts the right entry first for an everyday word, in any case or number", function()
    local cases = {
      { "parallel", "vagary.runs(" },
      { "CPUs", "vagary.runs(" },
      { "cores", "vagary.runs(" },
      { "Processes", "vagary.runs(" },
      { "use all threads", "vagary.runs(" },
      { "checkpoints", "search:save(" },
      { "save", "vagary.store.save(" },
      { "PNG", "vagary.image " },
      { "seed", "vagary.rng(" },
      { "fitness", "vagary.GenerateOptions.objective?" },
      { "budget", "vagary.SearchOptions.evaluations?" },
      { "diverse", "vagary.generate(" },
      { "evolve", "vagary.generate(" },
      { "deck of cards", "vagary.generate(" },
      { "weapons", "vagary.generate(" },
      { "similar", "vagary.GenerateOptions.like?" },
      { "favourites", "vagary.GenerateOptions.like?" },
      { "shortlist", "vagary.pick(" },
      { "custom", "vagary.genes " },
      { "Strategies", "vagary.sketches " },
      { "dungeons", "vagary.tiles " },
      { "t-test", "vagary.stats " },
    }
    local source = {}
    for i, case in ipairs(cases) do
      source[i] = ("help(%q) io.write('\\0')"):format(case[1])
    end
    local pages = printed(table.concat(source, " ")):gmatch("(%Z*)%z")
    for _, case in ipairs(cases) do
      local opening = ("%q\n\nBest matches\n  %s"):format(case[1], case[2])
      assert.equal(opening, pages():sub(1, #opening))
    end
  end)

  it("finds a name in any case or number, and a word in a field's text", function()
    assert.equal(printed('help "csv"'), printed('help "CSV"'))
    assert.equal(printed('help "tiled"'), printed('help "Tiled"'))
    assert.equal(printed('help "gallery"'), printed('help "galleries"'))
    assert.matches("Mentioned in.*SearchOptions%.archive_limit", printed('help "oldest"'))
  end)

  it("lists a match once", function()
    assert.equal(1, select(2, printed('help "jobs"'):gsub("RunsOptions%.jobs", "")))
  end)

  it("has topics whose names all exist, and whose words can all be reached", function()
    local finder, seen = require "vagary.command.help.finder", {}
    for _, topic in ipairs(require "vagary.command.help.topics") do
      for name in topic.see:gmatch("%S+") do
        assert(finder.target(name), "nothing is called " .. name)
      end
      for word in topic.words:gmatch("[^, ][^,]*") do
        assert(not finder.entry(word), word .. " is a name, so help shows its page")
        assert(not seen[finder.plain(word)], word .. " is listed twice")
        seen[finder.plain(word)] = true
      end
    end
  end)

  it("shows the comment above a user's own function", function()
    local dir <close> = support.folder()
    support.write(
      dir / "mine.lua",
      "--- Doubles.\n---@param x number any\nlocal function twice(x) end\nreturn twice"
    )
    local text = printed(("help(dofile(%q))"):format(dir / "mine.lua"))
    assert.matches("^twice%(x%)\n\n  Doubles%..*x  any %(number%).*mine%.lua:3", text)
  end)

  it("notices a function or a C method that has no comment", function()
    local text = printed([[
      vagary.stats.mode = function() end
      getmetatable(vagary.rng(1)).__methods.peek = print
      print(table.concat(require("tests.support.reference").gaps(), "\n"))]])
    assert.matches("vagary.stats.mode has no documentation", text, 1, true)
    assert.matches("rng:peek has no documentation", text, 1, true)
  end)
end)

describe("vagary help", function()
  it("prints what help does in a script", function()
    assert.equal(printed("help()"), support.vagary("help").out)
    assert.equal(printed("help 'search:run'"), support.vagary("help", "search:run").out)
  end)
end)
