-- The released classes, by their names in the reference without "vagary.". A table that has no name
-- there is listed under the function or field that gives it. objects.lua makes one of each.
-- Entries are never removed or changed: programs rely on them.
return {
  atlas = {
    fields = "image frames",
    methods = "json save",
  },
  ["atlas.Frame"] = {
    fields = "name x y width height left top source_width source_height",
  },
  clustering = {
    fields = [[
      medoids members assignment cost inter_cluster intra_cluster cluster_size dunn dunn_paper
    ]],
  },
  ["compare.Outcome"] = {
    fields = [[
      coverage qd_score best diversity unseen_coverage pixel_diversity feasible_share curve picture
      samples
    ]],
  },
  corpus = {
    fields = "legend notes jumps misfit",
    methods = "styles straightened",
  },
  cppn = {
    fields = "inputs outputs hidden",
    methods = "describe mutate graphviz evaluate evaluate_all image",
  },
  CppnDescription = {
    fields = "inputs outputs nodes",
  },
  CppnNode = {
    fields = "activation bias weights",
  },
  Delenox = {
    fields = "iteration iterations history encoder domain name",
    methods = "step run artifacts features summary save",
  },
  DelenoxRecord = {
    fields = "iteration genomes feasible_share encoder losses warning largest_network",
  },
  DelenoxSummary = {
    fields = [[
      mode iteration size feasible_share hidden_nodes pixel_diversity outline_variety
      largest_network
    ]],
  },
  Experiment = {
    fields = "parameters rng report",
    methods = "path save results keep once fail finish",
  },
  FeatureMap = {
    fields = "filled coverage qd_score",
    methods = "add elites draw",
  },
  Gene = {
    methods = "random mutate crossover features",
  },
  grid = {
    fields = "width height",
    methods = [[
      draw get set copy area bounds outline flood segments count_segments largest save opening
    ]],
  },
  heightmap = {
    fields = "width height",
    methods = "get heights png raw draw save exr",
  },
  HistoryRow = {
    fields = [[
      generation evaluations feasible infeasible best score violation archive coverage qd_score
      cached
    ]],
  },
  hull = {
    fields = "width height",
    methods = "draw save paint get column grid",
  },
  HullColors = {
    fields = "hull trim accent glass glow",
  },
  image = {
    fields = "width height",
    methods = "save get set fill paste copy crop resize scale mirror png",
  },
  Individual = {
    fields = "genome artifact violation score features objective id",
    methods = "draw",
  },
  legend = {
    fields = "symbols tags empty source unclear wrap",
    methods = "kind solid",
  },
  level = {
    fields = "width height legend scroll name unknown",
    methods = [[
      get fill wall trench crop style difference play draw save with part count find distance path
      distances regions longest_path dead_ends chokepoints sees mismatch rooms
    ]],
  },
  level_autoencoder = {
    fields = "network window height hidden channels losses",
    methods = "windows encode decode reconstruct simplify error save",
  },
  level_classifier = {
    fields = "network autoencoder styles accuracy",
    methods = "classify save",
  },
  level_generator = {
    fields = "network autoencoder means deviations",
    methods = "generate save",
  },
  level_repairer = {
    fields = "network window",
    methods = "repair save",
  },
  ["levels.Fault"] = {
    fields = "level kind x width",
  },
  ["levels.Found"] = {
    fields = "levels chosen originality differences feature_distance nearest random paste tally",
  },
  ["levels.Measure"] = {
    fields = "measure value",
  },
  ["levels.Outcome"] = {
    fields = "playable reach progress path misfit",
  },
  ["levels.Repair"] = {
    fields = "playable method changed first last",
  },
  ["levels.Score"] = {
    fields = "mended unlike unlike_minimal",
  },
  ["levels.Tally"] = {
    fields = "drawn valid playable overlays pastes tiles pasted_tiles",
  },
  ["levels.Test"] = {
    fields = "styles random clean untrained tiles",
  },
  ["levels.Trained"] = {
    fields = "model dependent independent errors style",
  },
  ["levels.Trial"] = {
    fields = "fault repaired report plain original scores",
  },
  map = {
    fields = "width height legend",
    methods = [[
      get fill with part count find distance path distances regions longest_path dead_ends
      chokepoints sees mismatch difference rooms draw save
    ]],
  },
  ["map:rooms"] = {
    fields = "x y width height",
  },
  network = {
    fields = "sizes activations tied groups code_layer",
    methods = [[
      forward encode decode forward_all encode_all decode_all weights biases set_weights set_biases
      copy train loss save
    ]],
  },
  parts = {
    fields = "names palettes",
    methods = "get draw save",
  },
  plot = {
    fields = "kind series values title x_label y_label width height",
    methods = "svg save",
  },
  ["plot.Series"] = {
    fields = "name x y error color dashed",
  },
  program = {
    methods = "close",
  },
  ["qd.Outcome"] = {
    fields = "problem method evaluations qd_score coverage curve picture",
  },
  ["qd.Outcome.curve"] = {
    fields = "evaluations qd_score",
  },
  ["refinement.seconds"] = {
    fields = "evolution training",
  },
  report = {
    fields = "title",
    methods = "heading text code table figure html save links",
  },
  Results = {
    fields = "warning nearest_miss",
  },
  rng = {
    methods = "uniform normal integer chance pick shuffle split copy",
  },
  Run = {
    fields = "experiment path parameters seed kept",
  },
  Search = {
    fields = "generation generations evaluations history domain warning nearest_miss",
    methods = [[
      step run individuals feasible infeasible newcomers archive explain failures map set ask tell
      save pick
    ]],
  },
  ["search:ask"] = {
    fields = "genome artifact",
  },
  ["search:failures"] = {
    fields = "name count",
  },
  Segment = {
    fields = "x y area",
  },
  ship = {
    fields = [[
      top middle_x middle_y aspect outline solidity mismatch center_of_mass width height area
      weapons thrusters schema
    ]],
    methods = "grid ratios violations draw save get",
  },
  ["ship:ratios"] = {
    fields = "aspect center_of_mass middle_x middle_y mismatch outline solidity top",
  },
  ["ship:violations"] = {
    fields = "bounds connected line_of_fire overlap size thruster_path thrusters weapons",
  },
  ["ships.Outcome"] = {
    fields = [[
      feasible best champion first_term second_term third_term nearest_neighbor inter_cluster
      intra_cluster cluster_size dunn medoids x y dunn_paper
    ]],
  },
  ["ships.Row"] = {
    fields = "style method samples x y champion medoids",
  },
  sketch = {
    fields = "width height",
    methods = "get with count passable violation draw save",
  },
  ["sketches.Outcome"] = {
    fields = "first_generation population feasible diversity curve samples",
  },
  ["sketches.Row"] = {
    fields = [[
      runs_with_feasible first_generation feasible diversity significant outcomes maps setup method
    ]],
  },
  sprite = {
    fields = "width height",
    methods = "get grid draw save",
  },
  ["study.autoencoders"] = {
    fields = "default paper slower tiles map sweep foreign paper_sweep",
  },
  ["study.sprites"] = {
    fields = "name ship image",
  },
  ["terrain.Candidate"] = {
    fields = "network sketch map missed passes",
    methods = "continue refine edit_and_refine finish draw",
  },
  ["terrain.Refinement"] = {
    fields = "sketch candidates distance matched seconds",
    methods = "retry draw",
  },
  ["terrain.Sketch"] = {
    fields = "level zones width height painted",
    methods = "get with draw save",
  },
  tiled = {
    fields = "width height tileset",
    methods = "tmx save",
  },
  ["tiles.Legend"] = {
    fields = "kinds symbols solid ground wall neighbours",
  },
  ["tiles.Outcome"] = {
    fields = "valid maps controls",
  },
  ["tiles.Point"] = {
    fields = "x y",
  },
  ["tiles.Problem"] = {
    fields = "name plain help controls quality controllability difference apart distance",
  },
  ["tiles.Solution"] = {
    fields = "moves remaining sure",
  },
  ["variety.Outcome"] = {
    fields = "found least mean picture points",
  },
  ["variety.Problem"] = {
    fields = "name about domain tuned exist cost",
  },
  vector = {
    methods = "array slice sum mean min max dot norm distance clamp running_sums abs sin cos",
  },
}
