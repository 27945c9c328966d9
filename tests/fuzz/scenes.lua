-- The library in ordinary use at a small size. The fuzzers start from the calls that these make,
-- the files that they write and the objects that they return.
local plain = require "vagary.storage.plain"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local scenes = {}

local function drop() end

-- Shows an object, stores it, compares it with its copy, and calls its methods.
local function handle(object, calls)
  local copy = value_codec.decode(value_codec.encode(object))
  drop(tostring(object), object == copy, object.width)
  for _, call in ipairs(calls or {}) do
    object[call[1]](object, table.unpack(call, 2))
  end
  return object
end

-- Calls every function of a domain, and gives an artifact and its genome.
local function try_domain(domain)
  local rng = vagary.rng(1)
  local genome = domain.mutate(domain.random(rng), rng)
  genome = domain.crossover and domain.crossover(genome, domain.random(rng), rng) or genome
  genome = domain.repair and domain.repair(genome, rng) or genome
  local artifact = domain.express and domain.express(genome) or genome
  for _, group in ipairs { domain.constraints, domain.metrics or {} } do
    for _, name in ipairs(require("vagary.util.tables").keys(group)) do
      group[name](artifact)
    end
  end
  drop(domain.features(artifact), domain.draw(artifact))
  drop(domain.input and domain.draw_input(domain.input(artifact)))
  return artifact, handle(genome)
end

function scenes.basics()
  local rng, vector = vagary.rng(1), vagary.vector { 0.5, 2, -1 }
  local cpu, system = require "vagary.core.cpu", require "vagary.core.system"
  drop(#vector, vector[1], cpu.available(), cpu.blas(), cpu.use(cpu.current()))
  drop(system.random_state(system.random_state()))
  drop(system.core_quota("nowhere"), system.name(), system.lock(io.tmpfile()))
  drop(system.restore_environment(), system.real_path("."))
  drop(system.cores(), system.is_terminal(2), require("vagary.core.rng").is(rng))
  -- stylua: ignore
  return {
    handle(vector, { { "array" } }),
    handle(rng, {
      { "uniform", 1, 2 }, { "normal", 0, 1 }, { "integer", 1, 6 }, { "chance", 0.5 },
      { "pick", { 1, 2 } }, { "shuffle", { 1, 2, 3 } }, { "split", "a" }, { "copy" },
    }),
    handle(vagary.image.new(9, 7, "#336699"), {
      { "get", 2, 3 }, { "set", 2, 3, 10, 20, 30, 40 }, { "fill", 1, 2, 3, 4, { 1, 2, 3 } },
      { "paste", vagary.image.new(3, 3), 2, 2 }, { "copy" }, { "crop", 2, 2, 3, 3 },
      { "resize", 4, 11 }, { "scale", 2 }, { "mirror" }, { "save", "image.png" },
    }),
    vagary.image.read("image.png"),
    handle(vagary.grid.parse("##..#\n#..##\n"), {
      { "get", 1, 1 }, { "set", 3, 1, true }, { "copy" }, { "area" }, { "bounds" }, { "outline" },
      { "flood", 1, 1 }, { "segments" }, { "count_segments" }, { "largest" }, { "draw" },
      { "opening", 2 },
    }),
  }
end

function scenes.cppns()
  local hull, genome = try_domain(vagary.hulls { width = 13, sturdy = true })
  local sprite = try_domain(vagary.sprites { width = 8 })
  drop(plain(sprite))
  local point, shapes = { 0.1, 0.2, 0.3 }, { hull:grid(), hull:grid() }
  drop(vagary.delenox.pixel_diversity(shapes), vagary.delenox.outline_variety(shapes))
  drop(require("vagary.core.variety").bits(shapes[1]))
  -- stylua: ignore
  return {
    vagary.cppn.build(genome:describe()),
    handle(hull, { { "get", 1, 1 }, { "column", 2 }, { "paint" } }),
    handle(sprite, { { "get", 1, 1 }, { "grid" } }),
    handle(vagary.cppn { inputs = 3, outputs = 3, hidden = 4 }, {
      { "evaluate", point }, { "evaluate_all", { point, point } }, { "image", 8 }, { "graphviz" },
    }),
  }
end

function scenes.genes()
  local genes, rng = vagary.genes, vagary.rng(1)
  local bounded, unbounded = genes.numbers(3, 0, { 1, 2, 3 }), genes.numbers(3, { 0, 0.5 })
  local record = genes.record {
    count = genes.integer(1, 6),
    deck = genes.list(genes.choice { "a", { 1 }, false }, 0, 3),
    is_on = genes.boolean(),
    order = genes.permutation(4),
    size = genes.number(0, 1),
    weights = bounded,
  }
  for _, gene in ipairs { record, bounded, unbounded } do
    local genome = gene.mutate(gene.random(rng), rng)
    drop(gene.features(gene.crossover(genome, gene.random(rng), rng)))
  end
  local deck = genes.list(genes.choice(vagary.genes.permutation(90).random(rng)), 3)
  local sparse = deck.features(deck.random(rng))
  drop(vagary.novelty { sparse, deck.features(deck.random(rng)) }, sparse + 1, sparse:array())
  return { bounded.random(rng), sparse }
end

function scenes.arithmetic()
  local x = vagary.vector { 0.5, 2, -1, 4, 0 }
  drop(x + x, x - 1, 2 * x, -x, x ^ 3)
  -- stylua: ignore
  return {
    1 / x,
    handle(x, {
      { "sum", 2, 3 }, { "mean" }, { "min" }, { "max", 2 }, { "dot", x }, { "distance", 1 },
      { "norm" }, { "clamp", 0, 1, x }, { "slice", 2, 4 }, { "abs" }, { "sin" }, { "cos" },
      { "running_sums" },
    }),
  }
end

function scenes.emitters()
  local domain = vagary.genes.numbers(3, -1, 1, { 0, 0.5 })
  local options =
    { domain = domain, method = "cma_mae", population = 8, crossover = 0.3, cells = 9 }
  options.generations, options.initial = 2, domain.random
  local search = vagary.search(options):run()
  search:save("cma_mae.vagary")
  local loaded = assert(vagary.search.load("cma_mae.vagary", { domain = domain }))
  local many = vagary.search { domain = vagary.genes.numbers(9, 0, 1), population = 4 }
  return { loaded, search:map { cells = { 2, 2, 2 } }, many:map { cells = 3 } }
end

function scenes.objectives()
  local domain = vagary.genes.numbers(3, 0, 1)
  local objectives = { vagary.vector { 0 }.sum, vagary.vector { 0 }.norm }
  local options = { domain = domain, method = "nsga2", population = 6, generations = 2 }
  options.objectives = objectives
  return { vagary.search(options):run():front() }
end

function scenes.networks()
  local inputs = { { 0, 0, 1, 1 }, { 0, 1, 1, 0 }, { 1, 0, 0.5, 0 } }
  local tied = vagary.network { sizes = { 4, 2, 4 }, tied = true }
  local deep = vagary.network { sizes = { 4, 5, 2 }, activation = "tanh", output = "softmax" }
  deep:train(inputs, { 1, 2, 1 }, { loss = "likelihood", epochs = 2, rate = 0.01, batch = 2 })
  -- stylua: ignore
  return {
    handle(deep, { { "set_weights", 1, deep:weights(1) }, { "set_biases", 2, deep:biases(2) } }),
    handle(tied, {
      { "train", inputs, inputs, { epochs = 2, corruption = 0.1 } }, { "loss", inputs }, { "copy" },
      { "forward", inputs[1] }, { "encode", inputs[1] }, { "decode", { 0, 1 } },
      { "forward_all", inputs }, { "encode_all", inputs }, { "decode_all", { { 0, 1 } } },
      { "save", "network.vagary" },
    }),
    vagary.network.load("network.vagary"),
  }
end

function scenes.searches()
  local domain, made = vagary.hulls { width = 13 }, {}
  for _, method in ipairs { "fins", "local_competition", "map_elites" } do
    local options = { domain = domain, method = method, population = 6, generations = 1, k = 2 }
    if method == "map_elites" then
      options.features = vagary.combine.features(domain.metrics, { "area", "solidity" })
      options.cells, options.bounds = 4, { { 0, 1 }, { 0, 1 } }
    end
    options.objective = domain.metrics.area
    made[#made + 1] = vagary.search(options):run()
    made[#made]:step()
    made[#made]:save(method .. ".vagary")
  end
  local options = { domain = domain, iterations = 1, runs = 1, generations = 1, population = 10 }
  options.features, options.epochs = 2, 1
  local loop = vagary.delenox(options):run()
  loop:save("delenox.vagary")
  return { loop, made[3]:map(), table.unpack(made) }
end

-- The core's spacing takes a name or a function, and each has a scene so that both are sampled.
local function try_spacing(distance)
  do
    local take, edited = require("vagary.core.snapshot").take, { 1, { 2 }, vagary.rng(1) }
    local held <close> = take(edited, { "mate" }, take {})
    edited[2][1], edited.name = edited[3]:uniform(), true
    held:edited()
    held:undo(true)
  end
  local spacing = require "vagary.core.spacing"
  local points, merits = { { 0, 1 }, { 1, 2 }, { 4, 4 }, { 3, 1 }, { 0, 1 } }, { 2, 1, 5, 4, 3 }
  local space = { points = points, distance = distance, name = "gap", clearance = merits }
  local places, _, square = spacing.spread(space, { 1, 2, 3, 4 }, 3)
  spacing.spread(space, places, 3, square, true)
  spacing.farthest(space, { 2 }, 3)
  spacing.apart(space, { 1 }, 3, 0.5, merits)
  spacing.unclashing(square, 0.5)
  vagary.pick(points, 3, { distance = distance, apart = 0.5 })
  vagary.pick(points, 2, {
    distance = distance,
    objective = function(point)
      return point[1]
    end,
  })
  return { square }
end

function scenes.spacing_by_name()
  return try_spacing("hamming")
end

function scenes.spacing_by_function()
  return try_spacing(function(a, b)
    return a == b and 0 or 1
  end)
end

function scenes.variety()
  local domain = vagary.genes.numbers(2, 0, 1)
  local found = vagary.generate { domain = domain, count = 3, apart = 0.1, evaluations = 30 }
  vagary.generate { domain = domain, count = 2, like = found[1], evaluations = 30 }
  local search = vagary.search { domain = domain, method = "spread", count = 3, evaluations = 30 }
  search:run():pick(2, { apart = 0.1 })
  local neighbours, vectors = require "vagary.core.neighbours", require "vagary.core.vector"
  local archive = neighbours.archive({ { 2, 2 } }, neighbours.archive { { 0, 1 }, { 3, 1 } }, 1)
  neighbours.novelty({ { 1, 1 } }, archive, "euclidean", 1)
  drop(vectors.bytes(vagary.vector { 1 }), vectors.common_length({ vagary.vector { 1 } }, 1))
  require("vagary.core.snapshot").is_needed({ vagary.vector { 1 }, {} }, 2)
  require("vagary.core.snapshot").take({ 1, 2.5 }):undo()
  neighbours.distances_to({ { 0, 1 }, { 2, 2 } }, { { 1, 1 } }, "manhattan")
  return { vagary.pick(found, 2), search }
end

function scenes.measures()
  local points, bits, wide = { { 0, 0.5 }, { 1, 2 }, { 4, 4 }, { 3, 1 } }, {}, {}
  local maps, rng = vagary.sketches { size = 8 }, vagary.rng(1)
  for i = 1, 70 do
    bits[i], wide[i] = maps.features(maps.random(rng)), { rng:uniform(), i, 1, 2, 3, 4, 5, 6, 7 }
  end
  vagary.novelty(wide, { k = 3, archive = wide })
  vagary.novelty(bits, { k = 3, distance = "hamming" })
  vagary.diversity(points, { distance = "manhattan" })
  vagary.stats.welch({ 1, 2, 4 }, { 2, 5, 9 })
  vagary.stats.shapiro_wilk { 1, 2, 4, 8, 9 }
  local tile = vagary.image.new(2, 2, "#ffffff")
  local plot = vagary.plot.lines { series = { { name = "a", x = { 1, 2 }, y = { 0.5, 2 } } } }
  return {
    vagary.cluster.medoids(vagary.distances(points), 2, { tries = 2 }),
    vagary.report("r"):figure(plot):table({ "x", "y" }, points),
    vagary.csv.encode({ "x", "y" }, points),
    vagary.gallery({ tile, tile }, { columns = 2, scale = 2, gap = 1 }),
    vagary.atlas { tile, tile },
    vagary.tiled({ { 1, 0 } }, { tile }),
    plot,
  }
end

function scenes.sketches()
  local domain = vagary.sketches { size = 8 }
  local small, large = try_domain(domain), try_domain(vagary.sketches { size = 20 })
  local calls = { { "get", 1, 1 }, { "with", 1, 1, "wall" }, { "count", "base" }, { "passable" } }
  local core = require "vagary.core.sketch"
  drop(core.distance(small, small), core.symmetric_distance(large, large))
  return { handle(small, calls), handle(large, calls), vagary.sketches.parse(tostring(small)) }
end

function scenes.shaped_sketches()
  return { (try_domain(vagary.sketches { size = 8, symmetry = "mirror" })) }
end

local KINDS = { wall = "#", floor = ".", player = "@", crate = "$", target = "o", door = "+" }

-- Breeds in a layout for long enough that each of its steps is taken.
local function try_layout(options)
  options.kinds, options.counts = KINDS, { player = 1, crate = { 1, 2 }, target = 2 }
  options.counts.door = options.layout and 1
  options.width, options.height, options.connected = 12, 9, true
  local domain, rng = vagary.tiles(options), vagary.rng(1)
  local map = try_domain(domain)
  map = domain.parse(tostring(map))
  for _ = 1, 12 do
    map = domain.mutate(map, rng)
  end
  return { map, map.legend }
end

function scenes.tiles_free()
  return try_layout { symmetry = "rotation", pinned = { { 2, 2, "floor" } } }
end

function scenes.tiles_in_rooms()
  return try_layout { layout = "rooms", templates = "...\n.#.\n" }
end

function scenes.tiles_from_a_plan()
  local plan = { { holds = "player" }, { lock = "door", holds = "target", template = "..\n..\n" } }
  local options =
    { kinds = KINDS, size = 12, room_size = 2, counts = { crate = { 1, 2 } }, plan = plan }
  local domain = vagary.tiles(options)
  local map = domain.mutate(domain.parse(tostring((try_domain(domain)))), vagary.rng(1))
  return { handle(map, { { "rooms" }, { "room_at", { 3, 3 } }, { "save", "plan.tmx" } }) }
end

function scenes.tiles_in_caves()
  return try_layout { layout = "caves", symmetry = "mirror" }
end

function scenes.tiles_from_examples()
  return try_layout { examples = "......\n.@.$..\n......\n.o.#..\n......\n", pattern = 2 }
end

function scenes.tiles_in_own_art()
  local here = debug.getinfo(1, "S").source:match("^@(.*)/")
  local village = here .. "/../../docs/village/village"
  -- The first read is the one that is starved of memory, which LuaExpat does not survive cleanly.
  vagary.export({ vagary.tiles().random(vagary.rng(1)) }, "own.tmj", { embed = true })
  assert(vagary.tiles.read "own-1.tmj")
  local part = assert(vagary.tiles.read(village .. ".tmx")):part(2, 3, 8, 7)
  part:save("own.tmx")
  local lakes = { file = village .. ".tsx", terrains = { wall = "Water", floor = "Grass" } }
  drop(try_domain(vagary.tiles { layout = "caves", size = 9, tileset = lakes }))
  return { (try_domain(vagary.tiles { examples = part })), handle(part.legend._stacks) }
end

function scenes.tile_maps()
  local domain = vagary.tiles { kinds = KINDS, counts = { player = 1 } }
  local map = assert(domain.parse("@.$.o\n.#+#.\n.....\n"))
  drop(vagary.tiles.sokoban(map, 50), vagary.tiles.likeness("abcab", "bca"))
  drop(require("vagary.core.system").inflate("x\156K\4\0\0b\0b", 1))
  vagary.export({ map }, "maps.lua")
  -- stylua: ignore
  return {
    handle(map, {
      { "distance", "player", { 5, 3 }, { blocked = "door" } }, { "path", { 1, 1 }, "target" },
      { "distances", "player", { neighbours = 8 } }, { "regions" }, { "longest_path" },
      { "dead_ends" }, { "chokepoints" }, { "sees", "player", "target" }, { "count", "wall" },
      { "find", { "wall", "door" } }, { "mismatch", map }, { "part", 2, 1, 2, 2 }, { "get", 1, 1 },
      { "fill", 1, 1, 2, 2, "wall" }, { "save", "map.tmx" }, { "save", "map.tmj" }, { "rooms" },
    }),
  }
end

function scenes.ships()
  local pictures = {}
  for i, name in ipairs { "B00", "N00", "C00", "W00", "T00" } do
    pictures[name] = vagary.image.new(4 + i, 6, "#808890")
  end
  local parts = assert(vagary.ships.parts(pictures))
  local ship, schema = try_domain(vagary.ships { parts = parts })
  return {
    handle(ship, { { "draw", { explain = true } }, { "ratios" }, { "get", 1, 1 } }),
    handle(parts, { { "save", "parts" } }),
    (vagary.ships.parse(tostring(schema))),
    vagary.ships.sigmoid(#schema),
  }
end

function scenes.levels()
  local levels = vagary.levels
  local level = assert(levels.parse("------------\n----o-------\n-E--<>---S--\nXXX-XXXXXXXX\n"))
  local corpus = { level, level:wall(8) }
  local tags = { ["-"] = "air", X = "diggable", H = "ladder", o = "gold", M = "spawn" }
  local mine = assert(levels.parse("--o-H-\nM-XXH-\nXXXXXX\n", { legend = tags, wrap = true }))
  local coder = levels.autoencoder { corpus = mine, channels = "tiles", hidden = 2, epochs = 1 }
  local mines = levels { corpus = mine, autoencoder = coder }
  mines.express(mines.random(vagary.rng(1))):play()
  local model = levels.autoencoder { corpus = corpus, window = 2, hidden = 3, epochs = 1 }
  local generator = levels.generator { autoencoder = model, corpus = level, hidden = 2, epochs = 1 }
  local repairer = levels.repairer { corpus = corpus, epochs = 1 }
  local styles = { a = { corpus[1] }, b = { corpus[2] } }
  local classifier = levels.classifier { autoencoder = model, styles = styles, epochs = 1 }
  return {
    handle(
      level,
      { { "draw", { path = level:play().path } }, { "get", 1, 1 }, { "difference", level } }
    ),
    handle(model, { { "error", corpus }, { "reconstruct", level }, { "save", "coder.vagary" } }),
    handle(generator, { { "generate", { width = 8 } }, { "save", "generator.vagary" } }),
    handle(repairer, { { "repair", corpus[2] }, { "save", "repairer.vagary" } }),
    handle(classifier, { { "classify", level }, { "save", "classifier.vagary" } }),
    handle(levels.legend { X = { "solid" }, ["-"] = { "empty" } }, { { "kind", "X" } }),
  }
end

function scenes.distances()
  local distances, grid = vagary.distances, assert(vagary.grid.parse("#..\n##.\n"))
  local map, sketch = vagary.tiles().parse("#.#\n..#\n"), vagary.sketches.parse("B.\n#R\n")
  local turning = distances.up_to("hamming", { "turn" })
  for _, content in ipairs { map, sketch, grid, grid:draw() } do
    local other = require("vagary.distance.symbols").view(content, 1, "content")
    drop(distances.edit()(content, other), distances.patterns()(content, other))
    drop(distances.compression()(content, other), turning(content, other))
    drop(vagary.variety { content, other }, vagary.delenox.pixel_diversity { content })
  end
  drop(vagary.agreement({ { 1, 0 }, { 1, 1 } }, { { 1, 1, 2 } }, { distance = distances.cosine() }))
  return { vagary.looks(map) }
end

function scenes.terrain()
  local sketch = assert(vagary.terrain.parse("010\n1?1\n010\n"))
  local options = { count = 2, population = 3, generations = 1 }
  local step = vagary.terrain.refine(sketch, options)
  vagary.terrain.refine(sketch, { count = 2, novelty = false, trainer = "backprop", epochs = 3 })
  local map = step.candidates[1]:finish(9, 7)
  require("vagary.core.heightmap").summary(map)
  require("vagary.core.heightmap").resample(map, 5)
  require("vagary.core.heightmap").floats(map, 1)
  local siblings = require("vagary.domains.terrain.siblings").varied(sketch, nil, vagary.rng(1))
  require("vagary.domains.terrain.heightmap").of_each(siblings, 3)
  return {
    handle(map, { { "get", 1, 1 }, { "heights" }, { "png" }, { "raw" }, { "draw" } }),
    handle(sketch, { { "get", 1, 1 }, { "with", 1, 1, 0 }, { "draw" } }),
    step,
    step.candidates[1],
  }
end

return scenes
