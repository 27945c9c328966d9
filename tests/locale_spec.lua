local files = require "vagary.storage.files"
local support = require "tests.support"

-- Reads and writes numbers by every route that an experiment has.
local SCRIPT = [[
local vagary = require "vagary"
local experiment = vagary.experiment {
  name = "numbers",
  parameters = { { "rate", 0.25, "a share", min = 0.125 }, { "steps", { 0.5, 1.5 }, "a list" } },
}
local p, report = experiment.parameters, experiment.report
assert(p.rate == 0.75 and p.steps[2] == 2.5)
assert(require("vagary.storage.json").decode("[1.25]", "text")[1] == 1.25)
assert(require("vagary.storage.json").exact { 0.1, 2.0, 1.5e-7 } == "[0.1,2.0,1.5e-07]\n")

local hulls = vagary.hulls { width = 13 }
local search = vagary.search {
  domain = hulls, method = "map_elites", population = 20, generations = 2, cells = { 3, 3 },
  bounds = { { 0, 0.9 }, { 0.1, 0.9 } }, objective = hulls.metrics.area,
  features = vagary.combine.features(hulls.metrics, { "area", "solidity" }),
}:run()
local best, points = search:feasible()[1], { { 0.5, 1.25 }, { 1.5, 0.125 }, { 2.5, 1e-7 } }
local tile, x, y = best.artifact:draw(), { 0.5, 1.5, 2.5 }, { 1.25, 0.125, 0.75 }
local level = vagary.levels.parse("-----\nXX-XX\n")

experiment:results({ "generation", "best", "coverage" }, search.history)
experiment:save("network.dot", best.genome:graphviz())
vagary.atlas({ tile, tile }):save(experiment:path("atlas.png"))
vagary.tiled({ { 1, 0 } }, { tile }):save(experiment:path("map.tmx"))
report:table({ "x", "y" }, points):figure(search:map():draw())
report:figure(vagary.gallery({ tile }, { labels = { 0.5 } }))
report:figure {
  vagary.plot.lines { series = { { x = x, y = y, error = y } } },
  vagary.plot.scatter { series = { { x = x, y = y } } },
  vagary.plot.heatmap { values = points, rows = x },
  vagary.plot.expressive_range { x = x, y = y, bins = 3 },
}
local shown = {
  search, best, best.genome, best.artifact, best.features, search:map(), level:play(),
  vagary.cluster.medoids(vagary.distances(points), 2), vagary.network { sizes = { 2, 2 } },
  select(2, pcall(vagary.search, { domain = hulls, mutation = 1.5 })),
}
for i, object in ipairs(shown) do
  shown[i] = tostring(object)
end
experiment:save("text.txt", table.concat(shown, "\n"))
print(("%.1f"):format(0.5))
]]

local function contents(folder)
  local found = {}
  for _, name in ipairs(assert(files.list(folder))) do
    found[name] = name ~= "checkpoint" and files.read(folder .. "/" .. name) or nil
  end
  found["run.json"] = assert(require("vagary.storage.json").decode(found["run.json"], "run.json"))
  found["run.json"].timings = nil
  return found
end

describe("a decimal-comma locale", function()
  it("changes nothing that an experiment reads or writes", function()
    local dir <close> = support.folder()
    local source = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
    support.shell(
      ("localedef -c -i %s %s"):format(support.write(dir / "in", source), dir / "comma")
    )
    if not files.kind(dir / "comma/LC_NUMERIC") then
      return pending("needs localedef")
    end
    local script, outputs = support.write(dir / "numbers.lua", SCRIPT), {}
    for locale, half in pairs { C = "0.5\n", comma = "0,5\n" } do
      local start = support.quote(("assert(os.setlocale(%q, 'numeric'))"):format(locale))
      local command = support.command("run", script, "rate=0.75", "steps=0.5,2.5", "--out", "out")
      local line = "cd %s && rm -rf out && LOCPATH=. LUA_INIT_5_4=%s %s"
      local result = support.shell(line:format(support.quote(dir.path), start, command))
      assert.equal(0, result.status, result.err)
      assert.equal(half, result.out:sub(1, 4))
      outputs[locale] = contents(dir / "out")
    end
    assert.matches("0%.75", outputs.C["index.html"])
    for name, content in pairs(outputs.C) do
      assert.same(content, outputs.comma[name], name)
    end
  end)
end)
