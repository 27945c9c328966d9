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
    between = "medoids points",
  },
  cppn = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  delenox = {
    ["memory[]"] = "training archives sets",
    method = "fins fi2ns ns mcns map_elites dominated_novelty local_competition",
    mode = "transforming static",
    preset = "paper varied",
  },
  distances = {
    distance = "euclidean manhattan hamming",
  },
  diversity = {
    distance = "euclidean manhattan hamming",
  },
  hulls = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  ["level:draw"] = {
    style = "overground underground treetops",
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
  search = {
    distance = "euclidean manhattan hamming",
    method = "fins fi2ns fi2pop ns mcns ga map_elites dominated_novelty local_competition",
    selection = "roulette tournament uniform",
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
  sprites = {
    ["activations[]"] = "sigmoid step gaussian sine ramp fold",
  },
  ["terrain.refine"] = {
    trainer = "fast backprop",
  },
  ["the arguments of level_autoencoder:reconstruct"] = {
    method = "dependent independent mean",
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
    selection = "roulette tournament uniform",
    survival = "offspring best cells",
  },
}
