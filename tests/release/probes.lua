-- For each title of lists/defaults.lua, a small call whose result depends on every option there.
local vagary = require "vagary"

local probes = {}

-- A probe is an action, and the options that keep it small. One of those is left out while its own
-- default is tried.
local function add(title, small, action)
  probes[title] = { small = small, action = action }
end

-- A probe that calls `action` with these arguments, and then the options.
local function add_call(title, small, action, ...)
  local arguments = { ... }
  add(title, small, function(options)
    local all = { table.unpack(arguments) }
    table.insert(all, options)
    return (action(table.unpack(all)))
  end)
end

-- Some lines of descent in a domain, with all that it says of their ends.
local function sample(domain, lines, steps)
  local rng, found = vagary.rng(1), {}
  for i = 1, lines do
    local genome = domain.random(rng)
    for _ = 1, steps do
      genome = domain.mutate(genome, rng)
    end
    local artifact, violations = genome, {}
    if domain.express then
      artifact = domain.express(genome)
    end
    for name, constraint in pairs(domain.constraints or {}) do
      violations[name] = constraint(artifact)
    end
    local objective = domain.objective and domain.objective(artifact)
    local picture = i == 1 and domain.draw and domain.draw(artifact)
    found[i] = { genome, artifact, violations, objective or false, picture or false }
  end
  return found
end

local function add_domain(title, make, lines, steps)
  add(title, {}, function(options)
    return sample(make(options), lines, steps)
  end)
end

local function add_plot(kind, small)
  add("plot." .. kind, small, function(options)
    return vagary.plot[kind](options):svg()
  end)
end

local function genomes_of(individuals)
  local genomes = {}
  for i, one in ipairs(individuals) do
    genomes[i] = { one.genome, one.score or false }
  end
  return genomes
end

local rng, points = vagary.rng(1), {}
for i = 1, 60 do
  points[i] = { rng:uniform(), rng:uniform() }
end
local distances, image = vagary.distances(points), vagary.image.new(2, 2, "#336699")
local series = { series = { { y = { 1, 20 } } } }

-- Parts and figures.
add_call("atlas", {}, vagary.atlas, { image })
add_call("cluster.dunn", {}, vagary.cluster.dunn, distances, vagary.cluster.medoids(distances, 3))
add_call("cluster.medoids", {}, vagary.cluster.medoids, distances, 12)
add_call("csv.encode", {}, vagary.csv.encode, { "a" }, { { math.pi } })
add_call("distances", {}, vagary.distances, points)
add_call("diversity", {}, vagary.diversity, points)
add_call("gallery", {}, vagary.gallery, { image })
add_call("network", { sizes = { 2, 1, 2 } }, vagary.network)
add_call("novelty", {}, vagary.novelty, points)
add_call("pick", {}, vagary.pick, points, 20)
add_plot("bars", series)
add_plot("expressive_range", { x = { 1, 2 }, y = { 1, 2 } })
add_plot("heatmap", { values = points })
add_plot("lines", series)
add_plot("scatter", series)
add_call("runs", {}, vagary.runs, 1, function(_, stream)
  return stream:uniform()
end)
add("network:train", { epochs = 2 }, function(options)
  return vagary.network({ sizes = { 2, 2 } }):train(points, nil, options)
end)

-- Searches, in a square of which a strip is feasible.
local square = vagary.genes.list(vagary.genes.number(0, 1), 2)
local function strip(point)
  return math.max(0, point[1] - 0.4)
end
local function height(point)
  return point[2]
end
local search =
  { domain = square, constraints = { strip = strip }, population = 30, generations = 4 }

local function searched(options)
  options.objective = height
  if options.method == "cma_mae" then
    options.domain = vagary.genes.numbers(2, 0, 1)
  end
  local done = vagary.search(options):run()
  return { genomes_of(done:individuals()), done.history }
end

add("search", search, searched)
add("search by dominated novelty", search, function(options)
  options.method = "dominated_novelty"
  return searched(options)
end)
add("generate", { domain = square, evaluations = 300 }, function(options)
  local calls = 0
  options.constraints = {
    counted = function()
      calls = calls + 1
      return true
    end,
  }
  return { genomes_of(vagary.generate(options)), calls }
end)
add("feature_map", { bounds = { { 0, 1 }, { 0, 1 } } }, function(options)
  local done = vagary.search { domain = square, method = "ga", objective = height, generations = 0 }
  local map = vagary.feature_map(options):add(done:run():feasible())
  return { map.coverage, map.qd_score }
end)
add("program", { "false" }, function(options)
  local judge <close> = vagary.program(options)
  local failing = vagary.search { domain = square, evaluate = judge, population = 1 }
  return (pcall(failing.step, failing))
end)
local sampling = { method = "random", evaluations = 100 }
add_call("compare.variety.outcome", sampling, vagary.compare.variety.outcome, square)

local loop =
  { iterations = 1, runs = 1, generations = 2, population = 20, features = 2, epochs = 2 }
add("delenox", loop, function(options)
  options.domain = vagary.hulls { size = 9 }
  local history = vagary.delenox(options):run().history
  return { #history, history[#history].genomes, history[#history].encoder }
end)

-- Domains.
add_domain("cppn.domain", vagary.cppn.domain, 10, 50)
add_domain("hulls", vagary.hulls, 10, 50)
add_domain("ships", vagary.ships, 20, 300)
add_domain("sketches", vagary.sketches, 10, 5)
add_domain("sprites", vagary.sprites, 20, 50)
add_domain("terrain", vagary.terrain, 5, 50)
add_domain("tiles", vagary.tiles, 20, 2)
add_domain("the sturdy of hulls", function(options)
  return vagary.hulls { sturdy = options }
end, 60, 20)

local sheet = vagary.image.new(40, 40, "#336699")
for i = 1, 40 do
  sheet:fill(i, i * i % 40 + 1, 1, 1, "#ffffff")
end
add_domain("the tileset of tiles", function(options)
  options.image, options.tiles = sheet:crop(2, 1, 39, 39), { wall = 2, floor = 3 }
  return vagary.tiles { size = 4, tileset = options }
end, 1, 0)

local hulls = vagary.hulls { sturdy = true }
local hull_search =
  vagary.search { domain = hulls, method = "spread", count = 80, generations = 20 }
local fleet = hull_search:run():feasible()
add("hulls.fleet", {}, function(options)
  return genomes_of(vagary.hulls.fleet(fleet, options))
end)

local levels = vagary.levels
local corpus = assert(levels.corpus())
local level = corpus[1]:crop(1, 40)
local coder = levels.autoencoder { corpus = level, hidden = 2, epochs = 1 }
local tile_coder = levels.autoencoder { channels = "tiles" }
local learning = { corpus = level, hidden = 2, epochs = 1 }
local styles = { a = corpus[1], b = corpus[5] }
add_call("levels.autoencoder", learning, levels.autoencoder)
add_call(
  "levels.classifier",
  { autoencoder = coder, styles = styles, epochs = 1 },
  levels.classifier
)
add_call("levels.generator", { autoencoder = coder, corpus = level, epochs = 1 }, levels.generator)
add_call("levels.repairer", learning, levels.repairer)
add("levels", { autoencoder = tile_coder, width = 48 }, function(options)
  return sample(levels(options), 10, 2)
end)
local generator = levels.generator { autoencoder = coder, corpus = level, epochs = 1 }
add_call("level_generator:generate", {}, generator.generate, generator)

-- Whether walls of 4 and 5 tiles can be climbed, and gaps of 9 and 10 crossed.
add("level:play", {}, function(options)
  local flat = levels.parse((("-"):rep(40) .. "\n"):rep(13) .. ("X"):rep(40)):fill(2, 1, 1, 1, "o")
  local outcomes = {}
  for more = 0, 1 do
    table.insert(outcomes, flat:fill(20, 10 - more, 1, 4 + more, "X"):play(options).playable)
    table.insert(outcomes, flat:fill(15, 14, 9 + more, 1, "-"):play(options).playable)
  end
  return outcomes
end)

add("terrain.refine", { count = 2, population = 8, generations = 2 }, function(options)
  return vagary.terrain.refine(vagary.terrain.templates.L1, options).candidates
end)
local benchmark = vagary.tiles.benchmark
local trial = { method = "generate", seed = 1, evaluations = 300, count = 4 }
add_call("tiles.benchmark.outcome", trial, benchmark.outcome, benchmark.problems[1])

for class, object in pairs {
  grid = vagary.grid.parse("#.\n##"),
  heightmap = vagary.terrain.express(vagary.terrain().random(rng), 9),
  level = level,
  map = vagary.tiles({ size = 4 }).random(rng),
  ship = vagary.ships().express("UT01 UB03 UC00"),
  sketch = vagary.sketches().random(rng),
} do
  add_call(class .. ":draw", {}, object.draw, object)
end
add_call("hull:paint", {}, fleet[1].artifact.paint, fleet[1].artifact)

return probes
