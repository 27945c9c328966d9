-- The released names that an option can take. An option that ends in [] takes an array of them.
-- calls.lua has a call under each title.
-- Entries are never removed or changed: programs rely on them.
return {
  ["a node of cppn.build"] = {
    activation = "sigmoid step gaussian sine ramp fold",
  },
  ["a parameter of experiment"] = {
    extends = "searches",
    type = "integer number boolean string path",
  },
  ["cluster.dunn"] = {
    between = "medoids points means",
  },
  ["compare.qd.outcome"] = {
    method = [[
      mixed cma_mae separable cma_me line map_elites dominated_novelty local_competition spread ns
      ga random
    ]],
    problem = "sphere arm",
  },
  ["compare.variety.outcome"] = {
    method = "generate random fins map_elites",
  },
  cppn = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  delenox = {
    baseline = "untrained pixels drift",
    keep_by = "score pixels",
    ["memory[]"] = "training archives sets",
    method = "fins fi2ns ns mcns map_elites dominated_novelty local_competition",
    mode = "transforming static",
    objective = "detail",
    preset = "paper varied sturdy diverse",
  },
  distances = {
    distance = "euclidean manhattan hamming",
  },
  diversity = {
    distance = "euclidean manhattan hamming",
  },
  generate = {
    method = "fins fi2ns fi2pop ns mcns ga map_elites dominated_novelty local_competition spread",
  },
  hulls = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  ["level:draw"] = {
    style = "overground underground treetops",
  },
  ["level:play"] = {
    goal = "end coins",
  },
  levels = {
    ["styles[]"] = "overground underground treetops",
  },
  ["levels.autoencoder"] = {
    channels = "solid tiles",
    loss = "absolute squared likelihood",
    optimizer = "sgd rmsprop adadelta adam",
    recipe = "default paper",
  },
  ["levels.classifier"] = {
    optimizer = "sgd rmsprop adadelta adam",
    split = "random clean none",
  },
  ["levels.fault"] = {
    kind = "wall trench",
  },
  ["levels.generator"] = {
    optimizer = "sgd rmsprop adadelta adam",
  },
  ["levels.parse"] = {
    scroll = "right up",
  },
  ["levels.repairer"] = {
    optimizer = "sgd rmsprop adadelta adam",
  },
  network = {
    activation = "sigmoid hardtanh tanh relu linear",
    output = "sigmoid hardtanh tanh relu linear softmax",
  },
  ["network:train"] = {
    loss = "squared absolute cross_entropy likelihood",
    optimizer = "sgd rmsprop adadelta adam",
    precision = "single mixed",
  },
  novelty = {
    distance = "euclidean manhattan hamming",
  },
  pick = {
    distance = "euclidean manhattan hamming",
  },
  program = {
    on_failure = "error infeasible",
  },
  search = {
    distance = "euclidean manhattan hamming",
    method = "fins fi2ns fi2pop ns mcns ga map_elites dominated_novelty local_competition spread",
    selection = "roulette tournament uniform roulette_above_least",
  },
  ["search of numbers"] = {
    method = "cma_mae",
  },
  ships = {
    palette = "cobalt ember frost moss",
    style = "B O H S all",
  },
  show = {
    color = "full 256 none",
  },
  sketches = {
    start_counts = "most least uniform",
  },
  ["sketches with four bases"] = {
    symmetry = "mirror flip quarters rotation",
  },
  sprites = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  ["terrain.refine"] = {
    trainer = "fast backprop",
  },
  ["the arguments of export"] = {
    ending = "lua json tmx tmj",
  },
  ["the arguments of heightmap:save"] = {
    ending = "png raw r16 exr",
  },
  ["the arguments of level_autoencoder:reconstruct"] = {
    method = "dependent independent mean",
  },
  ["the arguments of map:save"] = {
    ending = "txt png tmx tmj",
  },
  ["the arguments of ship:grid"] = {
    which = "footprint outline mismatch connected overlap line_of_fire thruster_path",
  },
  ["the arguments of sketch:count"] = {
    tile = "open wall base resource",
  },
  ["the arguments of sketches.study.differs"] = {
    measure = "runs_with_feasible first_generation feasible diversity",
  },
  ["the method of search"] = {
    feasible = [[
      novelty objective violation minimal_criteria death_penalty dominated_novelty local_competition
    ]],
    infeasible = [[
      novelty objective violation minimal_criteria death_penalty dominated_novelty local_competition
    ]],
    score = [[
      novelty objective violation minimal_criteria death_penalty dominated_novelty local_competition
    ]],
    selection = "roulette tournament uniform roulette_above_least",
    survival = "offspring best cells",
  },
  tiles = {
    layout = "free rooms caves examples",
    symmetry = "mirror flip quarters rotation",
  },
  ["tiles.benchmark.outcome"] = {
    method = "generate generate_unaided sampling random es ga random_diverse es_diverse ga_diverse",
  },
}
