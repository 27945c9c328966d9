-- The released options of each function and method. calls.lua has a call under each title.
-- Entries are never removed or changed: programs rely on them.
return {
  ["a node of cppn.build"] = "activation bias weights",
  ["a parameter of experiment"] = "type min max choices extends",
  ["a result of Search:tell"] = "features objective constraints violation",
  ["a series of plot.lines"] = "name x y error color dashed",
  atlas = "names padding trim draw prefix",
  ["cluster.dunn"] = "between",
  ["cluster.medoids"] = "tries seed",
  ["compare.outcome"] = "evaluations method population seed",
  ["compare.qd.outcome"] = "problem method evaluations seed draw",
  ["compare.variety.outcome"] = "method count evaluations exist seed draw",
  cppn = "inputs outputs seed activations hidden add_node add_link change_activation weight step",
  ["cppn.build"] = "inputs outputs nodes",
  ["cppn.domain"] = [[
    inputs outputs activations hidden add_node add_link change_activation weight step
  ]],
  ["cppn:mutate"] = "activations hidden add_node add_link change_activation weight step",
  ["csv.encode"] = "digits excel",
  ["csv.save"] = "digits excel",
  delenox = [[
    domain preset mode iterations runs generations population keep method objective search features
    growth layers temperature epochs corruption training memory seed jobs name on_iteration baseline
    keep_by
  ]],
  ["delenox.figures.features"] = "count",
  ["delenox.figures.report"] = "count draw",
  ["delenox.figures.samples"] = "count draw",
  ["delenox.load"] = [[
    domain preset mode iterations runs generations population keep method objective search features
    growth layers temperature epochs corruption training memory seed jobs name on_iteration baseline
    keep_by
  ]],
  distances = "distance",
  diversity = "distance",
  experiment = "name title summary parameters",
  explore = "domain port work",
  export = "scale",
  feature_map = "cells bounds qd_offset features objective seed",
  ["FeatureMap:draw"] = "size draw",
  gallery = "columns scale gap background draw labels numbered",
  generate = [[
    domain constraints count apart objective like closeness evaluations seconds evaluate jobs cache
    seed method population generations within features distance k l archive_limit archive boost
    selection tournament_size elites crossover mutation initial on_generation measures cells bounds
    qd_offset learning_rate separable
  ]],
  ["grid:draw"] = "scale color background",
  ["grid:save"] = "scale color background",
  ["heightmap:draw"] = "scale",
  ["heightmap:save"] = "scale",
  ["hull:draw"] = "scale color background",
  ["hull:paint"] = "seed colors scale",
  ["hull:save"] = "scale color background",
  hulls = [[
    size width height activations hidden add_node add_link change_activation weight step sturdy
  ]],
  ["hulls.fleet"] = "count apart sturdy",
  ["image:save"] = "scale",
  ["level:draw"] = "scale style path changes",
  ["level:play"] = "height gap wrap goal",
  ["level:save"] = "scale style path changes",
  ["level_generator:generate"] = "width noise seed",
  ["level_repairer:repair"] = "jump fallback minimal",
  levels = "corpus autoencoder width styles jump blend noise copy seed height size",
  ["levels.autoencoder"] = [[
    corpus window hidden channels recipe loss epochs batch rate optimizer momentum decay on_epoch
    seed
  ]],
  ["levels.classifier"] = [[
    autoencoder styles hidden split fold epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.corpus"] = "legend scroll wrap layers tiles",
  ["levels.fault"] = "kind jump seed",
  ["levels.generator"] = [[
    autoencoder corpus hidden noise epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.parse"] = "legend scroll wrap layers tiles",
  ["levels.read"] = "legend scroll wrap layers tiles",
  ["levels.repairer"] = [[
    corpus window hidden epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.study.autoencoders"] = "window hidden epochs runs faults seed",
  ["levels.study.recognition"] = "window hidden epochs runs faults seed",
  ["levels.study.repair"] = "window hidden epochs runs faults seed",
  ["map:chokepoints"] = "blocked open neighbours",
  ["map:dead_ends"] = "blocked open neighbours",
  ["map:distance"] = "blocked open neighbours",
  ["map:distances"] = "blocked open neighbours",
  ["map:draw"] = "scale path",
  ["map:longest_path"] = "quick blocked open neighbours",
  ["map:path"] = "blocked open neighbours",
  ["map:regions"] = "blocked open neighbours",
  ["map:save"] = "scale path",
  ["map:sees"] = "blocked open",
  network = "sizes activation output groups tied seed",
  ["network:loss"] = [[
    epochs batch loss optimizer rate momentum decay weight_decay corruption noise precision seed
    on_epoch on_progress
  ]],
  ["network:train"] = [[
    epochs batch loss optimizer rate momentum decay weight_decay corruption noise precision seed
    on_epoch on_progress
  ]],
  novelty = "k archive distance",
  ["parts:draw"] = "palette scale",
  pick = "apart features distance objective",
  ["plot.bars"] = "categories series y_range log_y title x_label y_label width height",
  ["plot.expressive_range"] = "x y bins x_range y_range range title x_label y_label width height",
  ["plot.heatmap"] = "values rows columns range digits title x_label y_label width height",
  ["plot.lines"] = "series x_range y_range log_y title x_label y_label width height",
  ["plot.scatter"] = "series x_range y_range log_y title x_label y_label width height",
  program = "timeout on_failure",
  ["report:figure"] = "caption name labels scale",
  ["report:table"] = "caption digits labels",
  runs = "seed jobs name warnings",
  search = [[
    domain method population generations seed constraints features distance objective k l
    archive_limit archive boost selection tournament_size elites crossover mutation initial
    on_generation measures cells bounds qd_offset evaluations seconds count apart like closeness
    within evaluate jobs cache learning_rate separable
  ]],
  ["search.load"] = [[
    domain method population generations seed constraints features distance objective k l
    archive_limit archive boost selection tournament_size elites crossover mutation initial
    on_generation measures cells bounds qd_offset evaluations seconds count apart like closeness
    within evaluate jobs cache learning_rate separable
  ]],
  ["Search:map"] = "cells bounds qd_offset features objective seed",
  ["Search:pick"] = "apart objective",
  ["Search:set"] = [[
    method population generations constraints features distance objective k l archive_limit boost
    selection tournament_size elites crossover mutation on_generation measures cells bounds
    qd_offset evaluations seconds count apart like closeness within evaluate jobs cache
    learning_rate separable
  ]],
  ["ship:draw"] = "scale palette canvas explain",
  ["ship:save"] = "scale palette canvas explain",
  ships = "parts style palette width height min_size min_weapons min_thrusters max_commands size",
  ["ships.parts"] = "background",
  ["ships.study.baseline"] = "population generations seed",
  ["ships.study.outcome"] = "clusters seed",
  show = "columns rows color draw",
  ["sketch:draw"] = "scale explain",
  ["sketch:save"] = "scale explain objects",
  sketches = [[
    size bases resources walls start_counts changes symmetric width height symmetry smooth
  ]],
  ["sketches.read"] = "layers tiles",
  ["sprite:draw"] = "scale",
  ["sprite:save"] = "scale",
  sprites = [[
    size width height palette solidity plainness activations hidden add_node add_link
    change_activation weight step
  ]],
  terrain = "level sketch plain hidden add_node add_link weight step width height size",
  ["terrain.Candidate:continue"] = [[
    seed count trainer novelty population generations k l likeness rate epochs hidden add_node
    add_link weight step
  ]],
  ["terrain.Candidate:draw"] = "scale",
  ["terrain.Candidate:edit_and_refine"] = [[
    seed count trainer novelty population generations k l likeness rate epochs hidden add_node
    add_link weight step
  ]],
  ["terrain.Candidate:refine"] = [[
    seed count trainer novelty population generations k l likeness rate epochs hidden add_node
    add_link weight step
  ]],
  ["terrain.refine"] = [[
    seed count trainer novelty population generations k l likeness rate epochs hidden add_node
    add_link weight step
  ]],
  ["terrain.Refinement:draw"] = "scale",
  ["terrain.Refinement:retry"] = [[
    seed count trainer novelty population generations k l likeness rate epochs hidden add_node
    add_link weight step
  ]],
  ["terrain.Sketch:draw"] = "scale",
  ["terrain.Sketch:save"] = "scale",
  ["the budget of levels.study.search"] = "population generations baselines seed",
  ["the colors of hull:paint"] = "hull trim accent glass glow",
  ["the domain of delenox"] = "input",
  ["the domain of search"] = [[
    random mutate crossover repair express constraints features distance objective draw
  ]],
  ["the method of search"] = "score feasible infeasible survival selection",
  ["the read of tiles"] = "layers tiles",
  ["the sturdy of hulls"] = "body square axis edge",
  ["the style of ships"] = "objective features",
  ["the task of compare.outcome"] = "domain features unseen objective labels",
  ["the tileset of tiles"] = "tiles image size margin spacing",
  tiled = "names layer background",
  tiles = [[
    width height size layout kinds solid counts pinned border symmetry connected neighbours ground
    wall doors pools tileset rooms room_size loops templates template_share open examples pattern
    edges turned
  ]],
  ["tiles.benchmark.outcome"] = "method seed evaluations seconds count controlled",
}
