-- For each released table of options, a small, real call that takes it. A call is given the options
-- under test, and adds whatever else it needs.
local lfs = require "lfs"
local objects = require "tests.release.objects"
local support = require "tests.support"
local vagary = require "vagary"

local calls = {}

local function merge(needed, options)
  local merged = {}
  for _, source in ipairs { needed, options } do
    for name, value in pairs(source) do
      merged[name] = value
    end
  end
  return merged
end

-- A call of `action` with these arguments, and then the options over those that are `needed`.
local function call(action, arguments, needed)
  return function(options)
    local all = { table.unpack(arguments) }
    table.insert(all, merge(needed or {}, options))
    return action(table.unpack(all))
  end
end

-- Adds the call of a function of the library, such as "cluster.dunn".
local function add(path, arguments, needed)
  local function action(...)
    local value = vagary
    for name in path:gmatch("[^.]+") do
      value = value[name]
    end
    return value(...)
  end
  calls[path] = call(action, arguments, needed)
end

-- Adds the call of a method, such as "grid:draw", on the first object of its class.
local function add_method(title, arguments, needed)
  local class, name = title:match("(.*):(.*)")
  local object = objects[class][1]
  local function action(...)
    return object[name](object, ...)
  end
  calls[title] = call(action, arguments, needed)
end

local image, level, corpus = objects.image[1], objects.level[1], objects.corpus[1]
local autoencoder, loop = objects.level_autoencoder[1], objects.Delenox[1]
local hulls, points = vagary.hulls { size = 9 }, { { 0, 1 }, { 1, 0 } }
local series = { { y = { 1, 2 } } }

-- Adds the call of a class's `save`, for a picture unless the option is one of Tiled's.
local function add_save(class)
  calls[class .. ":save"] = function(options)
    local dir <close> = support.folder()
    objects[class][1]:save(dir / (options.objects and "a.tmx" or "a.png"), options)
  end
end

local SAVED = "grid heightmap hull image level map ship sketch sprite terrain.Sketch"
for class in SAVED:gmatch("%S+") do
  add_save(class)
end

-- Parts and figures.
add("atlas", { { image } })
add("cluster.dunn", { points, objects.clustering[1] })
add("cluster.medoids", { points, 2 })
add("cppn", {})
add("cppn.domain", {})
add("cppn.build", {}, objects.CppnDescription[1])
add("csv.encode", { { "a" }, {} })
add("distances", { points })
add("diversity", { points })
add("feature_map", {})
add("gallery", { { image } })
add("hulls", {})
add("network", {}, { sizes = { 2, 2, 2 } })
add("novelty", { points })
add("plot.bars", {}, { series = series })
add("plot.expressive_range", {}, { x = { 1 }, y = { 1 } })
add("plot.heatmap", {}, { values = points })
add("plot.lines", {}, { series = series })
add("plot.scatter", {}, { series = series })
add("runs", { 1, tostring })
add("sprites", {})
add("tiled", { { { 1 } }, { image } })
add_method("cppn:mutate", { vagary.rng(1) })
add_method("FeatureMap:draw", {})
add_method("grid:draw", {})
add_method("hull:draw", {})
add_method("hull:paint", {})
add_method("network:loss", { points, points })
add_method("report:figure", { image })
add_method("report:table", { { "a" }, {} })
add_method("sprite:draw", {})

calls["a node of cppn.build"] = function(options)
  local node = merge({ activation = "sine", weights = { 1 } }, options)
  vagary.cppn.build { inputs = 1, outputs = 1, nodes = { node } }
end

-- An experiment makes its folder under the current one, so it is declared in a scratch folder. The
-- module is loaded first, since the library's path may be relative.
function calls.experiment(options)
  local experiment = vagary.experiment
  local dir <close> = support.folder()
  assert(lfs.chdir(dir.path))
  local ok, problem = pcall(experiment, options)
  assert(lfs.chdir(support.root))
  assert(ok, problem)
end

calls["a parameter of experiment"] = function(options)
  calls.experiment { parameters = { merge({ "size" }, options) } }
end

calls["a series of plot.lines"] = function(options)
  vagary.plot.lines { series = { merge(series[1], options) } }
end

calls["the colors of hull:paint"] = function(options)
  objects.hull[1]:paint { colors = options }
end

calls["csv.save"] = function(options)
  local dir <close> = support.folder()
  vagary.csv.save(dir / "a.csv", { "a" }, {}, options)
end

calls["network:train"] = function(options)
  local network = vagary.network { sizes = { 2, 2 }, output = "softmax" }
  local targets = points
  if options.loss == "likelihood" then
    targets = { 1, 2 }
  end
  network:train(points, targets, merge({ epochs = 1 }, options))
end

-- What it draws goes to a file, to keep it out of the results of the specs.
function calls.show(options)
  local stdout = io.stdout
  local file <close> = io.tmpfile()
  rawset(io, "stdout", file)
  local ok, problem = pcall(vagary.show, image, options)
  rawset(io, "stdout", stdout)
  assert(ok, problem)
end

-- Searches.
local search = { domain = hulls, objective = hulls.metrics.area, population = 8, generations = 1 }

function calls.search(options)
  return vagary.search(merge(search, options)):run()
end

calls["search.load"] = function(options)
  local dir <close> = support.folder()
  calls.search({}):save(dir / "search.vagary")
  assert(vagary.search.load(dir / "search.vagary", merge(search, options)))
end

calls["Search:set"] = function(options)
  calls.search({}):set(options)
end

calls["the domain of search"] = function(options)
  calls.search { domain = merge(hulls, options) }
end

-- It has no constraints, because some scores need an objective, which only the feasible have.
calls["the method of search"] = function(options)
  local method = options
  if not options.score then
    method = merge({ feasible = "novelty" }, options)
  end
  calls.search { method = method, constraints = {} }
end

calls["a result of Search:tell"] = function(options)
  local asked = vagary.search { domain = hulls, population = 1, objective = hulls.metrics.area }
  asked:ask()
  asked:tell { merge({ violation = 0 }, options) }
end

add_method("Search:map", {})
add_method("Search:pick", { 2 })
add("explore", { hulls })
add("generate", {}, merge(search, { count = 2 }))
add("pick", { points, 2 })
add("program", {}, { "cat" })
add("compare.qd.outcome", {}, { problem = "arm", method = "random", evaluations = 10 })
add("compare.variety.outcome", { hulls }, { method = "random", count = 2, evaluations = 10 })

calls["search of numbers"] = function(options)
  local needed = { domain = vagary.genes.numbers(2, 0, 1), objective = objects.vector[1].sum }
  calls.search(merge(needed, options))
end

local task = objects["compare.Task"][1]
add("compare.outcome", { task }, { population = 8, evaluations = 20 })

calls["the task of compare.outcome"] = function(options)
  vagary.compare.outcome(merge(task, options), { population = 8, evaluations = 20 })
end

-- DeLeNoX.
add("delenox", {}, { domain = hulls })
add("delenox.figures.features", { loop })
add("delenox.figures.report", { objects.report[1], { loop } })
add("delenox.figures.samples", { loop })

calls["delenox.load"] = function(options)
  local dir <close> = support.folder()
  loop:save(dir / "loop.vagary")
  assert(vagary.delenox.load(dir / "loop.vagary", merge({ domain = hulls }, options)))
end

calls["the domain of delenox"] = function(options)
  vagary.delenox { domain = merge(hulls, options) }
end

-- Levels.
local styles = { a = corpus[1], b = corpus[5] }
add("levels", {}, { autoencoder = objects["study.autoencoders"][1].tiles[1].model })
add("levels.classifier", {}, { autoencoder = autoencoder, styles = styles, epochs = 1 })
add("levels.fault", { level })
add("levels.generator", {}, { autoencoder = autoencoder, corpus = level, epochs = 1 })
add("levels.parse", { "--\nXX" })
add("levels.repairer", {}, { corpus = level, hidden = 2, epochs = 1 })
add("levels.study.autoencoders", { corpus })
add("levels.study.recognition", { objects["levels.Trained"], styles })
add("levels.study.repair", { corpus, autoencoder })
add_method("level:draw", {})
add_method("level:play", {})
add_method("level_generator:generate", {})
add_method("level_repairer:repair", { level })

calls["levels.autoencoder"] = function(options)
  local needed = { corpus = level, hidden = 2, epochs = 1 }
  if options.loss == "likelihood" then
    needed.channels = "tiles"
  end
  vagary.levels.autoencoder(merge(needed, options))
end

for _, name in ipairs { "corpus", "read" } do
  calls["levels." .. name] = function(options)
    local dir <close> = support.folder()
    assert(vagary.levels[name](support.write(dir / "a.txt", tostring(level)), options))
  end
end

-- Ships, sketches and terrain.
add("ships", {})
add("ships.study.outcome", { {}, vagary.ships.styles.B })
add("sketches", {})
calls["sketches with four bases"] = call(vagary.sketches, {}, { bases = 4 })
add("terrain", {})
add("terrain.refine", { objects["terrain.Sketch"][1] }, { count = 1, novelty = false, epochs = 1 })
add_method("parts:draw", {})
add_method("ship:draw", {})
add_method("sketch:draw", {})
add_method("heightmap:draw", {})
add_method("terrain.Sketch:draw", {})
add_method("terrain.Refinement:draw", {})
add_method("terrain.Refinement:retry", {})
add_method("terrain.Candidate:continue", {})
add_method("terrain.Candidate:draw", {})
add_method("terrain.Candidate:edit_and_refine", { objects["terrain.Candidate"][1].map })
add_method("terrain.Candidate:refine", {})

calls["ships.parts"] = function(options)
  vagary.ships.parts(nil, options)
end

calls["the style of ships"] = function(options)
  vagary.ships { style = merge(vagary.ships.styles.B, options) }
end

add("ships.study.baseline", { vagary.ships(), { vagary.ships.styles.B } })
add("hulls.fleet", { objects.hull })

calls["the sturdy of hulls"] = function(options)
  vagary.hulls { sturdy = options }
end

calls["the budget of levels.study.search"] = function(options)
  vagary.levels.study.search(
    { autoencoder = objects["study.autoencoders"][1].tiles[1].model },
    options
  )
end

-- Tiles.
local benchmark_trial = { method = "random", seed = 1, evaluations = 10, count = 2 }
add("tiles.benchmark.outcome", { objects["tiles.Problem"][1] }, benchmark_trial)
for name in ("chokepoints dead_ends draw longest_path regions"):gmatch("%S+") do
  add_method("map:" .. name, {})
end
for name in ("distance path sees"):gmatch("%S+") do
  add_method("map:" .. name, { objects["tiles.Point"][1], objects["tiles.Point"][2] })
end
add_method("map:distances", { "floor" })

function calls.tiles(options)
  local examples = options.layout == "examples" and tostring(objects.map[1]) or nil
  vagary.tiles(merge({ examples = examples }, options))
end

calls["the tileset of tiles"] = function(options)
  vagary.tiles { tileset = merge({ tiles = { wall = image, floor = image } }, options) }
end

calls["the read of tiles"] = call(vagary.tiles().read, { "tests/fixtures/tiled-1/sketch.tmx" })
add("sketches.read", { "tests/fixtures/tiled-1/sketch.tmx" })

function calls.export(options, ending)
  local dir <close> = support.folder()
  vagary.export(objects.map, dir / ("a." .. (ending or "tmx")), options)
end

-- Choices that are plain arguments. Each is handed over under its name in the reference.
calls["the arguments of level_autoencoder:reconstruct"] = function(arguments)
  autoencoder:reconstruct(level, arguments.method)
end

calls["the arguments of ship:grid"] = function(arguments)
  objects.ship[1]:grid(arguments.which)
end

calls["the arguments of sketch:count"] = function(arguments)
  objects.sketch[1]:count(arguments.tile)
end

calls["the arguments of sketches.study.differs"] = function(arguments)
  vagary.sketches.study.differs(objects["sketches.Row"][1], arguments.measure)
end

calls["the arguments of export"] = function(arguments)
  calls.export(nil, arguments.ending)
end

for _, class in ipairs { "heightmap", "map" } do
  calls[("the arguments of %s:save"):format(class)] = function(arguments)
    local dir <close> = support.folder()
    objects[class][1]:save(dir / ("a." .. arguments.ending))
  end
end

return calls
