local lfs = require "lfs"
local report_page = require "tests.support.report_page"
local support = require "tests.support"
local vagary = require "vagary"

local function inside(dir, ...)
  return support.shell(("cd %s && %s"):format(support.quote(dir.path), support.command(...)))
end

describe("vagary new", function()
  it("writes an experiment that runs, and whose content meets its constraints", function()
    local dir <close> = support.folder()
    assert.equal(
      "Wrote bugs.lua. Run it with: vagary run bugs.lua\n",
      inside(dir, "new", "bugs").out
    )
    assert.equal(0, inside(dir, "run", "bugs.lua", "size=9", "evaluations=3000").status)
    assert.matches("<h1>Bugs</h1>", support.read(dir / "out/bugs/index.html"))
    report_page.expect_content_first(dir / "out/bugs")
    local creatures = assert(vagary.open(dir / "out/bugs")).creatures
    assert.equal(24, #creatures)
    for _, creature in ipairs(creatures) do
      assert.equal(1, #creature.artifact.body:segments(4))
      assert.is_true(creature.artifact.body:area() <= 40)
    end
  end)

  it("never overwrites a file, a folder or a link", function()
    local dir <close> = support.folder()
    support.write(dir / "a.lua", "mine")
    lfs.mkdir(dir / "b.lua")
    lfs.link("nowhere", dir / "c.lua", true)
    for _, name in ipairs { "a", "a.lua", "b", "c" } do
      local result = inside(dir, "new", name)
      assert.equal(1, result.status)
      assert.matches("^vagary: %a.lua is already there[^\n]*\n$", result.err)
    end
    assert.equal("mine", support.read(dir / "a.lua"))
  end)

  it("keeps an odd name as text, and refuses an empty one", function()
    local dir <close> = support.folder()
    local name = [[sub/it's "100%" <é>]]
    local command = inside(dir, "new", name).out:match("with: vagary (.*)\n")
    local result =
      support.shell(("cd %s && %s %s evaluations=1"):format(dir.path, support.command(), command))
    assert.equal(0, result.status, result.err)
    for _, empty in ipairs { "", ".lua", "sub/", ".." } do
      assert.matches("expected the name of a script", inside(dir, "new", empty).err)
    end
  end)
end)

describe("a mistake in a script", function()
  for name, change in pairs {
    ["of syntax"] = { "return creature.bits\n", "return creature.bits bits\n" },
    ["in a gene"] = { "genes.integer%(0, 1%)", "genes.integer(1, 0)" },
    ["in a mutation"] = {
      "function creatures.express",
      "function creatures.mutate(bits) return 1 - bits[0] end %0",
    },
    ["in a call to the core"] = { "body:set%(x, y,", "body:set(x, 'one'," },
    ["in a constraint"] = { "body:area%(%) / size", "body:arae() / size" },
    ["in a drawing"] = { "COLORS%[mix", "COLOURS[mix" },
    ["in a search's options"] = { "vagary.generate {", "vagary.generate { metod = 'ns'," },
    ["in the report"] = { "scale = 6", "scale = -6" },
    ["on a worker"] = {
      "local half",
      "vagary.runs(2, function() vagary.rng() end, { jobs = 2 }) %0",
    },
  } do
    it(name .. " is reported at its line", function()
      local dir <close> = support.folder()
      local source = support.read("lua/vagary/command/template.lua")
      local line = select(2, source:sub(1, (assert(source:find(change[1])))):gsub("\n", "")) + 1
      support.write(dir / "mine.lua", (source:gsub(change[1], change[2], 1)))
      local result = inside(dir, "run", "mine.lua", "evaluations=2000")
      assert.not_equal(0, result.status)
      assert.matches(("^vagary: [^\n]*mine%%.lua:%d: "):format(line), result.err)
    end)
  end
end)

describe("the example", function()
  local function results(name, ...)
    local dir <close> = support.folder()
    local result = inside(dir, "run", name, "--out", "out", ...)
    assert.equal(0, result.status, result.err)
    report_page.expect_content_first(dir / "out")
    local rows = {}
    for line in support.read(dir / "out/results.csv"):gmatch("[^\r\n]+") do
      local row = {}
      for cell in line:gmatch("[^,]+") do
        row[#row + 1] = tonumber(cell) or cell
      end
      rows[#rows + 1] = row
    end
    return table.move(rows, 2, #rows, 1, {}), vagary.open(dir / "out")
  end

  it("custom_distance spreads hulls further by a distance when it searches by it", function()
    local pixels, outline, thickness = table.unpack((results("custom_distance")))
    assert.is_true(outline[3] > pixels[3])
    assert.is_true(thickness[4] > pixels[4])
  end)

  it("custom_method reaches more kinds of hull than chance does", function()
    local rows = results("custom_method", "runs=1", "generations=20")
    assert.is_true(rows[1][2] > 2 * rows[#rows][2])
  end)

  it("custom_style makes darts that are longer, and gunboats wider", function()
    local _, run = results("custom_style", "runs=1", "generations=20")
    assert.is_true(run.darts[1].height > 1.5 * run.darts[1].width)
    assert.is_true(run.gunboats[1].width > run.gunboats[1].height)
  end)

  it("custom_constraints finds maps that meet them", function()
    local _, run = results("custom_constraints", "runs=3", "symmetry=0.8")
    assert.is_true(#run.maps > 0)
    for _, map in ipairs(run.maps) do
      assert.equal(0, map:violation())
      assert.is_true(vagary.sketches.metrics.symmetry(map) >= 0.8)
      assert.is_true(vagary.sketches.metrics.base_distance(map) >= 0.7)
    end
  end)

  it("custom_domain fills its map with ever better trees", function()
    local rows = results("custom_domain", "generations=5")
    assert.is_true(rows[6][2] > 0.8 and rows[6][3] > rows[1][3])
  end)
end)
