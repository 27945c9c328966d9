-- Small, real objects of every released class, by the class's name in the reference. A class has
-- several where no single object has all of its optional fields.
local support = require "tests.support"
local vagary = require "vagary"

local function add_parts(made)
  local cppn, image = vagary.cppn { seed = 1 }, vagary.image.new(2, 2, "#336699")
  local grid = vagary.grid.parse("#.\n##")
  made.atlas = { vagary.atlas { image } }
  made["atlas.Frame"] = made.atlas[1].frames
  made.clustering = { vagary.cluster.medoids({ { 0, 1 }, { 1, 0 } }, 2) }
  made.cppn = { cppn }
  made.CppnDescription = { cppn:describe() }
  made.CppnNode = cppn:describe().nodes
  made.grid = { grid }
  made.Segment = grid:segments()
  made.hull = { vagary.hulls.express(cppn, 9) }
  made.HullColors = vagary.hulls.schemes
  made.image = { image }
  made.network = { vagary.network { sizes = { 2, 1, 2 } } }
  made.plot = {
    vagary.plot.lines {
      series = { { name = "a", y = { 1, 2 }, error = { 1, 1 }, dashed = true } },
      title = "A title",
      x_label = "x",
      y_label = "y",
    },
    vagary.plot.heatmap { values = { { 1 } } },
  }
  made["plot.Series"] = made.plot[1].series
  made.report = { vagary.report("A title") }
  made.rng = { vagary.rng(1) }
  local sprites = vagary.sprites { size = 8 }
  made.sprite = { sprites.express(sprites.random(vagary.rng(1))) }
  made.tiled = { vagary.tiled({ { 1 } }, { image }) }
  made.vector = { vagary.vector { 1, 2 } }
end

local function never()
  return false
end

local function add_searches(made)
  local domain = vagary.hulls { size = 9 }
  local search = vagary.search {
    domain = domain,
    method = "map_elites",
    objective = domain.metrics.area,
    population = 40,
    generations = 1,
  }
  local hopeless = vagary.search {
    domain = domain,
    constraints = { never = never },
    population = 4,
    generations = 1,
  }
  made.Search = { search:run(), hopeless:run() }
  local cached = vagary.search { domain = domain, population = 4, generations = 0, cache = true }
  made.Results = {
    vagary.generate { domain = domain, constraints = { never = never }, evaluations = 10 },
  }
  made.program = { vagary.program { "cat" } }
  made.Gene = { vagary.genes.integer(1, 9) }
  made.Individual = search:feasible()
  made.HistoryRow = { search.history[1], hopeless.history[1], cached:run().history[1] }
  made.FeatureMap = { search:map() }
  made["search:ask"] = vagary.search({ domain = domain, population = 2 }):ask()
  made["search:failures"] = hopeless:failures()

  local task = {
    domain = domain,
    features = { { "width", 0, 1 }, { "height", 0, 1 } },
    unseen = { { "outline", 0, 2 }, { "solidity", 0, 1 } },
    objective = "area",
  }
  local options = { population = 20, evaluations = 40, draw = true }
  made["compare.Task"] = { task }
  made["compare.Outcome"] = { vagary.compare.outcome(task, options) }

  local qd, variety = vagary.compare.qd, vagary.compare.variety
  made["qd.Outcome"] =
    { qd.outcome { problem = "arm", method = "random", evaluations = 10, draw = true } }
  made["qd.Outcome.curve"] = { made["qd.Outcome"][1].curve }
  made["variety.Problem"] = variety.problems
  options = { method = "random", count = 2, evaluations = 50, draw = true }
  made["variety.Outcome"] = {
    variety.outcome(domain, options),
    variety.outcome(vagary.genes.numbers(2, 0, 1), options),
  }
end

local function add_delenox(made)
  local function loop(search)
    return vagary.delenox {
      domain = vagary.hulls { size = 9 },
      search = search,
      iterations = 1,
      runs = 1,
      generations = 1,
      population = 40,
      features = 2,
      epochs = 1,
    }
  end
  local fruitful, barren = loop({}):run(), loop({ constraints = { never = never } })
  made.Delenox = { fruitful }
  made.DelenoxSummary = { fruitful:summary() }
  made.DelenoxRecord = { fruitful.history[2], barren:run().history[2] }
end

local function add_levels(made)
  local levels = vagary.levels
  local corpus = assert(levels.corpus())
  local level = corpus[1]
  local autoencoder = levels.autoencoder { corpus = level, hidden = 2, epochs = 1 }
  local styles = { a = corpus[1], b = corpus[5] }
  local dir <close> = support.folder()
  local legend = { X = { "solid" }, ["-"] = { "empty" } }
  local walled = support.write(dir / "a.txt", ("XXXXXXXX\n"):rep(8))
  local unfit = assert(levels.corpus(walled, { legend = legend, wrap = true }))
  local from_above = assert(levels.legend { F = { "floor" }, W = { "wall" }, D = { "door" } })
  made.corpus = { corpus, unfit }
  made.level = { level, (levels.parse("--\n~X")) }
  made.legend = { corpus.legend, unfit.legend }
  made["levels.Outcome"] =
    { level:play(), levels.parse("WDW\nWFW", { legend = from_above }):play() }
  made["levels.Fault"] = { levels.fault(level) }
  made.level_autoencoder = { autoencoder }
  made.level_classifier =
    { levels.classifier { autoencoder = autoencoder, styles = styles, epochs = 1 } }
  made.level_generator =
    { levels.generator { autoencoder = autoencoder, corpus = level, hidden = 2, epochs = 1 } }
  made.level_repairer = { levels.repairer { corpus = level, hidden = 2, epochs = 1 } }
  made["levels.Repair"] = { (select(2, made.level_repairer[1]:repair(level:wall(30)))) }

  local size = { hidden = 2, epochs = 1, runs = 1, faults = 1 }
  local trained = levels.study.autoencoders(corpus, size)
  made["study.autoencoders"] = { trained }
  made["levels.Trained"] = trained.foreign
  made["levels.Test"] = levels.study.recognition(trained.default, styles, size)
  made["levels.Trial"] = levels.study.repair(corpus, autoencoder, size)
  made["levels.Measure"] = levels.figures.corpus(vagary.report("A title"), corpus)
  local domain = levels { autoencoder = trained.tiles[1].model, width = 24 }
  local search = vagary.search { domain = domain, population = 2, generations = 0 }
  local searched = levels.study.search(
    { autoencoder = trained.tiles[1].model, width = 24 },
    { population = 8, generations = 1 }
  )
  made["levels.Found"] = { levels.study.harvest(search:run():individuals(), domain), searched }
  made["levels.Tally"] = { searched.tally }
  made["levels.Score"] = { made["levels.Trial"][1].scores.trained }
end

local function add_ships(made)
  local domain, study = vagary.ships(), vagary.ships.study
  local search = vagary.search { domain = domain, population = 40, generations = 3 }
  local outcome = study.outcome(search:run():feasible(), vagary.ships.styles.all)
  local ship = domain.express("UT01 UB03 UC00")
  made.parts = { (vagary.ships.parts()) }
  made.schema = { ship.schema }
  made.ship = { ship }
  made["ship:ratios"] = { ship:ratios() }
  made["ship:violations"] = { ship:violations() }
  made["ships.Outcome"] = { outcome }
  made["ships.Row"] = { study.row("B", "fins", { outcome }) }
  made["study.sprites"] = study.sprites(made["ships.Row"], domain)
end

local function add_sketches(made)
  local domain, study = vagary.sketches(), vagary.sketches.study
  local search = vagary.search {
    domain = domain,
    initial = domain.seeded,
    measures = study.measures,
    population = 4,
    generations = 1,
  }
  local cell = { maps = "small", setup = "R", method = "fins" }
  made.sketch = { domain.seeded(vagary.rng(1)) }
  made["sketches.Outcome"] = { study.outcome(search:run()) }
  made["sketches.Row"] = study.rows({ cell }, made["sketches.Outcome"])
end

local function add_terrain(made)
  local sketch = vagary.terrain.templates.L1
  local refinement = vagary.terrain.refine(sketch, { count = 1, novelty = false })
  made["terrain.Sketch"] = { sketch }
  made["terrain.Refinement"] = { refinement }
  made["refinement.seconds"] = { refinement.seconds }
  made["terrain.Candidate"] = refinement.candidates
  made.heightmap = { refinement.candidates[1]:finish(3) }
end

local function add_tiles(made)
  local map = vagary.tiles({ layout = "rooms" }).random(vagary.rng(1))
  local benchmark = vagary.tiles.benchmark
  local trial = { method = "generate", seed = 1, evaluations = 20, count = 2, controlled = true }
  made.map = { map }
  made["map:rooms"] = map:rooms()
  made["tiles.Point"] = map:find("floor")
  made["tiles.Legend"] = { map.legend }
  made["tiles.Problem"] = benchmark.problems
  made["tiles.Outcome"] = { benchmark.outcome(benchmark.problems[1], trial) }
  made["tiles.Solution"] = { vagary.tiles.sokoban("@$.\n") }
end

local made = {}
add_parts(made)
add_searches(made)
add_delenox(made)
add_levels(made)
add_ships(made)
add_sketches(made)
add_terrain(made)
add_tiles(made)
return made
