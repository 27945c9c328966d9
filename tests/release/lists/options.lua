-- The released options of each function and method. calls.lua has a call under each title.
-- Entries are never removed or changed: programs rely on them.
return {
  ["a node of cppn.build"] = "activation bias weights",
  ["a parameter of experiment"] = "type min max choices extends",
  ["a result of Search:tell"] = "features objective constraints violation",
  ["a series of plot.lines"] = "name x y error color dashed",
  atlas = "names padding trim draw",
  ["cluster.dunn"] = "between",
  ["cluster.medoids"] = "tries seed",
  ["compare.outcome"] = "evaluations method population seed",
  cppn = "inputs outputs seed activations hidden add_node add_link change_activation weight step",
  ["cppn.build"] = "inputs outputs nodes",
  ["cppn.domain"] = [[
    inputs outputs activations hidden add_node add_link change_activation weight step
  ]],
  ["cppn:mutate"] = "activations hidden add_node add_link change_activation weight step",
  ["csv.encode"] = "digits",
  ["csv.save"] = "digits",
  delenox = [[
    domain preset mode iterations runs generations population keep method objective search features
    growth layers temperature epochs corruption training memory seed jobs name on_iteration
  ]],
  ["delenox.figures.features"] = "count",
  ["delenox.figures.report"] = "count draw",
  ["delenox.figures.samples"] = "count draw",
  ["delenox.load"] = [[
    domain preset mode iterations runs generations population keep method objective search features
    growth layers temperature epochs corruption training memory seed jobs name on_iteration
  ]],
  distances = "distance",
  diversity = "distance",
  experiment = "name title summary parameters",
  feature_map = "cells bounds qd_offset features objective seed",
  ["FeatureMap:draw"] = "size draw",
  gallery = "columns scale gap background draw labels",
  ["grid:draw"] = "scale color background",
  ["heightmap:draw"] = "scale",
  ["hull:draw"] = "scale color background",
  ["hull:paint"] = "seed colors scale",
  hulls = "size width height activations hidden add_node add_link change_activation weight step",
  ["level:draw"] = "scale style path changes",
  ["level:play"] = "height gap",
  ["level_generator:generate"] = "width noise seed",
  ["level_repairer:repair"] = "jump fallback",
  levels = "corpus autoencoder width styles jump blend noise copy seed",
  ["levels.autoencoder"] = [[
    corpus window hidden channels recipe loss epochs batch rate optimizer momentum decay on_epoch
    seed
  ]],
  ["levels.classifier"] = [[
    autoencoder styles hidden split fold epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.corpus"] = "legend scroll",
  ["levels.fault"] = "kind jump seed",
  ["levels.generator"] = [[
    autoencoder corpus hidden noise epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.parse"] = "legend scroll",
  ["levels.read"] = "legend scroll",
  ["levels.repairer"] = [[
    corpus window hidden epochs batch rate optimizer momentum decay on_epoch seed
  ]],
  ["levels.study.autoencoders"] = "window hidden epochs runs faults seed",
  ["levels.study.recognition"] = "window hidden epochs runs faults seed",
  ["levels.study.repair"] = "window hidden epochs runs faults seed",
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
  ["plot.bars"] = "categories series y_range log_y title x_label y_label width height",
  ["plot.expressive_range"] = "x y bins x_range y_range range title x_label y_label width height",
  ["plot.heatmap"] = "values rows columns range digits title x_label y_label width height",
  ["plot.lines"] = "series x_range y_range log_y title x_label y_label width height",
  ["plot.scatter"] = "series x_range y_range log_y title x_label y_label width height",
  ["report:figure"] = "caption name labels scale",
  ["report:table"] = "caption digits labels",
  runs = "seed jobs name",
  search = [[
    domain method population generations seed constraints features distance objective k l
    archive_limit archive boost selection tournament_size elites crossover mutation initial
    on_generation measures cells bounds qd_offset
  ]],
  ["search.load"] = [[
    domain method population generations seed constraints features distance objective k l
    archive_limit archive boost selection tournament_size elites crossover mutation initial
    on_generation measures cells bounds qd_offset
  ]],
  ["Search:map"] = "cells bounds qd_offset features objective seed",
  ["Search:set"] = [[
    method population generations constraints features distance objective k l archive_limit boost
    selection tournament_size elites crossover mutation on_generation measures cells bounds
    qd_offset
  ]],
  ["ship:draw"] = "scale palette canvas explain",
  ships = "parts style palette width height min_size min_weapons min_thrusters max_commands",
  ["ships.parts"] = "background",
  ["ships.study.outcome"] = "clusters seed",
  show = "columns rows color draw",
  ["sketch:draw"] = "scale explain",
  sketches = "size bases resources walls start_counts changes symmetric",
  ["sprite:draw"] = "scale",
  sprites = [[
    size width height palette solidity plainness activations hidden add_node add_link
    change_activation weight step
  ]],
  terrain = "level sketch plain hidden add_node add_link weight step",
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
  ["the colors of hull:paint"] = "hull trim accent glass glow",
  ["the domain of delenox"] = "input",
  ["the domain of search"] = [[
    random mutate crossover repair express constraints features distance objective draw
  ]],
  ["the method of search"] = "score feasible infeasible survival selection",
  ["the style of ships"] = "objective features",
  ["the task of compare.outcome"] = "domain features unseen objective",
  tiled = "names layer background",
}
