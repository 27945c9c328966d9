local json = require "vagary.storage.json"
local lfs = require "lfs"
local support = require "tests.support"
local vagary = require "vagary"

local SCRIPT = [[
local vagary = require "vagary"
local experiment = vagary.experiment { title = "<script>", summary = "Echoes.", parameters = {
  { "count", 2, "how many", min = 1, max = 9 },
  { "rate", 0.5, "how fast" },
  { "loud", false, "whether loud" },
  { "kinds", { "a" }, "which", choices = { "a", "b" } },
  { "label", "plain", "any text" },
  { "file", nil, "a file", type = "path" },
} }
local p = experiment.parameters
experiment:results({ "label", "rate" }, { p }):keep("genome", { p.count, experiment.rng:uniform() })
experiment:save("deep/er.txt", p.label)
]]

local function run_in(dir, ...)
  support.write(dir / "echo.lua", SCRIPT)
  return support.shell(("cd %s && %s"):format(support.quote(dir.path), support.command("run", ...)))
end

describe("vagary run", function()
  it("parses parameters, and writes a folder that opens again", function()
    local dir <close> = support.folder()
    local label = [[=SUM(1) "é" <script>alert(1)</script>]]
    local out = [[it's "a" földer]]
    local result = run_in(
      dir,
      "echo.lua",
      "count=3",
      "rate=1",
      "loud=true",
      "kinds=b,a",
      "label=" .. label,
      "--seed",
      "7",
      "--out",
      out
    )
    assert.same({ 0, "Report: " .. out .. "/index.html\n" }, { result.status, result.out })
    local record = assert(json.read(dir / out .. "/run.json"))
    assert.same(
      { count = 3, rate = 1, loud = true, kinds = { "b", "a" }, label = label },
      record.parameters
    )
    assert.same({ 7, vagary.version }, { record.seed, record.version })
    assert.matches("OpenBLAS", record.blas.build)
    assert.equal(label, support.read(dir / out .. "/deep/er.txt"))
    assert.is_nil(support.read(dir / out .. "/index.html"):find("<script>", 1, true))
    assert.same({ 3, vagary.rng(7):uniform() }, vagary.open(dir / out).genome)
  end)

  it("keeps a script's own files and its report's figures apart", function()
    local dir <close> = support.folder()
    support.write(
      dir / "a.lua",
      [[
        local vagary = require "vagary"
        local experiment = vagary.experiment {}
        experiment:save("a.png", vagary.image.new(1, 1))
        experiment.report:figure(vagary.image.new(2, 2), { name = "a" })
        experiment.report:figure(vagary.image.new(3, 3), { name = "b" })
        experiment:save("b.png", vagary.image.new(4, 4))
      ]]
    )
    assert.equal(0, support.vagary("run", dir / "a.lua", "--out", dir / "out").status)
    local widths = {}
    for name in ("a b"):gmatch("%S") do
      widths[#widths + 1] = vagary.image.read(dir / "out/" .. name .. ".png").width
    end
    for _, address in support.read(dir / "out/index.html"):gmatch(' (%l+)="([^"]+%.png)"') do
      widths[#widths + 1] = vagary.image.read(dir / "out/" .. address).width
    end
    assert.same({ 1, 4, 2, 2, 3, 3 }, widths)
  end)

  it("refuses a bad argument in one line, before it makes anything", function()
    local dir <close> = support.folder()
    for text, words in pairs {
      ['unknown parameter "cont" (did you mean "count"?)'] = { "echo.lua", "cont=1" },
      ["count: expected an integer from 1 to 9, got 10"] = { "echo.lua", "count=10" },
      ["count: expected an integer from 1 to 9, got 1.5"] = { "echo.lua", "count=1.5" },
      ['rate: expected a number, got "fast"'] = { "echo.lua", "rate=fast" },
      ["rate: expected a number, got inf"] = { "echo.lua", "rate=1e999" },
      ["loud: expected true or false"] = { "echo.lua", "loud=2" },
      ['kinds: expected one of a, b, got ""'] = { "echo.lua", "kinds=a," },
      ["file: no such file or folder: nowhere"] = { "echo.lua", "file=nowhere" },
      ["count: given twice"] = { "echo.lua", "count=1", "count=2" },
      ["expected key=value"] = { "echo.lua", "count" },
      ["--jobs: expected an integer from 1"] = { "echo.lua", "--jobs", "0" },
      ["--seed: expected an integer"] = { "echo.lua", "--seed", "x" },
      ["--sed"] = { "echo.lua", "--sed", "1" },
      ['(did you mean "sketches"?)'] = { "skeches" },
      ["missing.lua"] = { "missing.lua" },
    } do
      local result = run_in(dir, table.unpack(words))
      assert.are_not.equal(0, result.status)
      assert.matches(text, result.err, 1, true)
      assert.matches("^[^\n]*\n$", result.err)
      assert.is_nil(lfs.attributes(dir / "out"))
    end
  end)

  it("lists parameters and defaults under --help", function()
    local dir <close> = support.folder()
    assert.matches(
      "Echoes.*count=2 +how many.*kinds=a +which %(a, b%)",
      run_in(dir, "echo.lua", "--help").out
    )
    assert.is_nil(lfs.attributes(dir / "out"))
    assert.matches("sketches +%S", support.vagary("list").out)
  end)

  it("overwrites nothing unasked", function()
    local dir <close> = support.folder()
    assert.equal("Report: out/echo/index.html\n", run_in(dir, "echo.lua").out)
    assert.equal("Report: out/echo-2/index.html\n", run_in(dir, "echo.lua").out)
    assert.equal("Report: out/echo-2/index.html\n", run_in(dir, "echo.lua", "--resume").out)
    assert.matches("holds an earlier run", run_in(dir, "echo.lua", "--out", "out/echo").err)
    assert.matches("is not empty", run_in(dir, "echo.lua", "--out", ".", "--resume").err)
  end)

  it("runs a plain script, and reports a mistake at its own line", function()
    local dir <close> = support.folder()
    support.write(
      dir / "plain.lua",
      '\239\187\191print "hello"\r\nrequire("vagary").rng(1):integer(5, 1)\r\n'
    )
    local result = run_in(dir, "plain.lua")
    assert.same({ 1, "hello\n" }, { result.status, result.out })
    assert.matches("^vagary: plain.lua:2: ", result.err)
    assert.is_nil(lfs.attributes(dir / "out"))
  end)
end)
