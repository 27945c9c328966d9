-- The released defaults. Each is `{ default, another value }`, and may name options `with`
-- which it matters. Leaving the option out must give what the default gives, and the other value
-- something else. probes.lua has a call under each title.
-- Entries are never removed or changed: programs rely on them.
local ACTIVATIONS = { "sigmoid", "step", "gaussian", "sine", "ramp", "fold" }
local SCALE = { scale = { 1, 2 } }
local CAVES, ROOMS = { layout = "caves" }, { layout = "rooms" }
local EXAMPLE = "######\n#..#.#\n#....#\n##..##\n#....#\n######"
local CELLS = { method = "map_elites", population = 60 }
local CMA_MAE = { method = "cma_mae", cells = 4, generations = 6 }
local LIKE = { like = { { 0.5, 0.5 } }, evaluations = 400 }

local function plus(shared, own)
  for name, values in pairs(shared) do
    own[name] = own[name] or values
  end
  return own
end

local CPPN = {
  activations = { ACTIVATIONS, { "sine" } },
  add_link = { 0.1, 0.11 },
  add_node = { 0.05, 0.06 },
  change_activation = { 0.05, 0.06 },
  hidden = { 0, 1 },
  step = { 0.25, 0.5 },
  weight = { 3, 2 },
}
local TERRAIN = {
  add_link = { 0.15, 0.16 },
  add_node = { 0.1, 0.11 },
  hidden = { 4, 5 },
  step = { 2, 1 },
  weight = { 1, 2 },
}
local PLOT = { height = { 400, 300 }, width = { 640, 500 } }
local SERIES = plus(PLOT, { log_y = { false, true } })
local DISTANCE = { distance = { "euclidean", "manhattan" } }

return {
  atlas = { padding = { 2, 3 } },
  ["cluster.dunn"] = { between = { "medoids", "points" } },
  ["cluster.medoids"] = { tries = { 100, 50 } },
  ["compare.variety.outcome"] = { count = { 20, 19 }, evaluations = { 10000, 500 } },
  ["cppn.domain"] = plus(CPPN, { inputs = { 2, 3 }, outputs = { 1, 2 } }),
  ["csv.encode"] = { digits = { 10, 9 }, excel = { false, true } },
  delenox = {
    corruption = { 0.1, 0.2 },
    epochs = { 1000, 999, with = { iterations = 0 } },
    features = { 64, 63 },
    generations = { 50, 2 },
    growth = { 1, 2 },
    iterations = { 6, 2 },
    keep = { 10, 9 },
    keep_by = { "score", "pixels" },
    method = { "fins", "fi2ns" },
    mode = { "transforming", "static" },
    population = { 200, 199 },
    preset = { "paper", "varied" },
    runs = { 100, 2, with = { generations = 0 } },
    seed = { 1, 2 },
    temperature = { 1, 2 },
  },
  distances = DISTANCE,
  diversity = DISTANCE,
  feature_map = {
    cells = { { 20, 20 }, { 10, 10 } },
    qd_offset = { 0, -1 },
    seed = { 1, 2, with = { cells = 7 } },
  },
  gallery = { numbered = { false, true }, scale = { 1, 2 } },
  generate = {
    closeness = { 0.65, 0.6, with = LIKE },
    count = { 20, 19 },
    distance = { "euclidean", "manhattan" },
    evaluations = { 10000, 9999 },
    method = { "spread", "fins" },
    seed = { 1, 2 },
  },
  ["grid:draw"] = SCALE,
  ["heightmap:draw"] = SCALE,
  ["hull:paint"] = SCALE,
  hulls = plus(CPPN, { height = { 49, 48 }, sturdy = { false, true }, width = { 49, 47 } }),
  ["hulls.fleet"] = { apart = { 0.18, 0.2 }, count = { 48, 47, with = { apart = 0.01 } } },
  ["level:draw"] = SCALE,
  ["level:play"] = { gap = { 9, 10 }, goal = { "end", "coins" }, height = { 4, 5 } },
  ["level_generator:generate"] = { noise = { 0.1, 0.11 }, width = { 128, 127 } },
  levels = { blend = { 0.8, 0.75 }, copy = { 24, 8 }, noise = { 0.01, 0.02 } },
  ["levels.autoencoder"] = {
    channels = { "solid", "tiles" },
    hidden = { 31, 30 },
    recipe = { "default", "paper" },
    window = { 4, 3 },
  },
  ["levels.classifier"] = {
    fold = { 5, 4, with = { split = "clean" } },
    hidden = { { 32, 16 }, { 32 } },
  },
  ["levels.generator"] = { hidden = { 15, 13 }, noise = { 0.1, 0.2 } },
  ["levels.repairer"] = { hidden = { 96, 2 }, window = { 8, 7 } },
  ["map:draw"] = SCALE,
  network = { activation = { "sigmoid", "tanh" }, tied = { false, true } },
  ["network:train"] = {
    batch = { 32, 31 },
    corruption = { 0, 0.1 },
    decay = { 0, 0.1 },
    epochs = { 100, 99 },
    loss = { "squared", "absolute" },
    momentum = { 0.9, 0.8 },
    noise = { 0, 0.1 },
    optimizer = { "adam", "sgd" },
    rate = { 0.001, 0.002 },
    weight_decay = { 0, 0.1 },
  },
  novelty = plus(DISTANCE, { k = { 20, 19 } }),
  pick = DISTANCE,
  ["plot.bars"] = SERIES,
  ["plot.expressive_range"] = plus(PLOT, { bins = { 20, 19 }, width = { 480, 500 } }),
  ["plot.heatmap"] = PLOT,
  ["plot.lines"] = SERIES,
  ["plot.scatter"] = SERIES,
  program = { on_failure = { "error", "infeasible" } },
  runs = { seed = { 1, 2 } },
  search = {
    boost = { false, true },
    cache = { false, true },
    cells = { { 20, 20 }, { 10, 10 }, with = CELLS },
    closeness = { 0.65, 0.6, with = LIKE },
    count = { 30, 29, with = { method = "spread" } },
    crossover = { 0.5, 0.48 },
    distance = { "euclidean", "manhattan" },
    elites = { 1, 2 },
    generations = { 100, 2 },
    k = { 20, 19 },
    l = { 5, 4 },
    learning_rate = { 0.01, 0.02, with = CMA_MAE },
    method = { "fins", "fi2ns" },
    mutation = { 0.01, 0.012, with = { generations = 100 } },
    population = { 100, 99 },
    qd_offset = { 0, -1, with = CELLS },
    seed = { 1, 2 },
    selection = { "roulette", "uniform" },
    separable = { false, true, with = CMA_MAE },
    tournament_size = { 2, 3, with = { selection = "tournament" } },
  },
  ["search by dominated novelty"] = { k = { 3, 4 } },
  ["ship:draw"] = plus(SCALE, { explain = { false, true } }),
  ships = {
    height = { 360, 358 },
    max_commands = { 64, 32 },
    min_size = { 1024, 1000 },
    min_thrusters = { 0, 1 },
    min_weapons = { 0, 1 },
    palette = { 1, 2 },
    style = { "all", "B" },
    width = { 200, 198 },
  },
  ["sketch:draw"] = SCALE,
  sketches = {
    bases = { 2, 3 },
    changes = { { 0.05, 0.2 }, { 0.05, 0.3 } },
    resources = { { 4, 10 }, { 4, 9 } },
    smooth = { false, true },
    start_counts = { "most", "least" },
    walls = { 0.5, 0.4 },
    width = { 8, 9 },
  },
  sprites = plus(CPPN, { plainness = { 0.6, 0.5 }, solidity = { 0.65, 0.6 }, width = { 32, 30 } }),
  terrain = plus(TERRAIN, { level = { 3, 2 }, width = { 27, 9 } }),
  ["terrain.refine"] = {
    count = { 8, 2 },
    generations = { 20, 1 },
    k = { 5, 4 },
    l = { 5, 4, with = { generations = 4 } },
    likeness = { 0.85, 0.8 },
    novelty = { true, false },
    population = { 20, 8 },
    rate = { 0.1, 0.2, with = { trainer = "backprop", epochs = 5 } },
    trainer = { "fast", "backprop", with = { epochs = 5 } },
  },
  ["the sturdy of hulls"] = {
    axis = { 12, 13 },
    body = { 0.75, 0.8 },
    edge = { 16, 17 },
    square = { 4, 5 },
  },
  ["the tileset of tiles"] = { margin = { 0, 1 }, size = { 16, 15 }, spacing = { 0, 1 } },
  tiles = {
    border = { true, false, with = CAVES },
    connected = { false, true },
    edges = { true, false, with = { examples = EXAMPLE, pattern = 2, size = 12 } },
    height = { 24, 23 },
    kinds = { { wall = "#", floor = "." }, { wall = "X", floor = "." } },
    layout = { "free", "caves" },
    loops = { 0.25, 0.27, with = ROOMS },
    neighbours = { 4, 8 },
    open = { { 0.42, 0.58 }, { 0.42, 0.6 }, with = CAVES },
    pattern = { 3, 2, with = { examples = EXAMPLE } },
    room_size = { { 3, 8 }, { 3, 7 }, with = ROOMS },
    solid = { { "wall" }, {} },
    template_share = { 0.3, 0.35, with = { layout = "rooms", templates = "...\n.#.\n..." } },
    turned = { false, true, with = { examples = EXAMPLE } },
    width = { 32, 31, with = { height = 8 } },
  },
  ["tiles.benchmark.outcome"] = { controlled = { false, true }, count = { 100, 2 } },
}
