-- The released modules, each with the paths of its members. `arrays` has the strings that an array
-- holds.
-- Entries are never removed or changed: programs rely on them.
return {
  atlas = {
    callable = true,
    functions = "new",
  },
  cluster = {
    functions = "dunn medoids nearest_neighbor",
  },
  combine = {
    functions = "constraints distance features objective",
  },
  compare = {
    functions = [[
      outcome report rows qd.outcome qd.report variety.outcome variety.report variety.rows
    ]],
    values = "variety.problems",
    arrays = {
      columns = [[
        domain method coverage coverage_se coverage_p qd_score qd_score_se qd_score_p best best_se
        best_p diversity diversity_se diversity_p unseen_coverage unseen_coverage_se
        unseen_coverage_p pixel_diversity pixel_diversity_se pixel_diversity_p feasible_share
        feasible_share_se feasible_share_p
      ]],
      ["qd.methods"] = [[
        mixed cma_mae separable cma_me line map_elites dominated_novelty local_competition spread ns
        ga random
      ]],
      ["qd.problems"] = "sphere arm",
      ["variety.columns"] = "problem method found least least_se least_p mean mean_se mean_p",
      ["variety.methods"] = "generate random fins map_elites",
    },
  },
  cppn = {
    callable = true,
    functions = "build domain new",
    arrays = {
      activations = "sigmoid step gaussian sine ramp fold",
    },
  },
  csv = {
    functions = "encode save",
  },
  delenox = {
    callable = true,
    functions = [[
      figures.diversity figures.features figures.losses figures.report figures.samples figures.trend
      load new outline_variety pixel_diversity study.baselines study.fleet study.ships
    ]],
    values = [[
      study.baseline_titles.untrained study.baseline_titles.pixels study.baseline_titles.drift
    ]],
  },
  distances = { callable = true },
  diversity = { callable = true },
  experiment = {
    callable = true,
    functions = "new",
  },
  explore = {
    callable = true,
    functions = "new favourites",
  },
  export = { callable = true },
  feature_map = {
    callable = true,
    functions = "new",
  },
  gallery = { callable = true },
  generate = { callable = true },
  genes = {
    functions = "boolean choice integer list number numbers permutation record",
  },
  grid = {
    callable = true,
    functions = "new parse",
  },
  help = { callable = true },
  hulls = {
    callable = true,
    functions = "express new fleet",
    values = "schemes",
  },
  image = {
    functions = "new read",
  },
  levels = {
    callable = true,
    functions = [[
      autoencoder classifier corpus fault figures.corpus figures.generation figures.level
      figures.reconstruction figures.repair figures.search figures.styles generator legend load new
      parse read repairer study.autoencoders study.harvest study.recognition study.repair
      figures.errors study.search study.shortfall
    ]],
  },
  network = {
    callable = true,
    functions = "load new",
  },
  novelty = { callable = true },
  open = { callable = true },
  pick = { callable = true },
  plot = {
    functions = "bars expressive_range heatmap lines scatter",
    values = "colors",
  },
  program = { callable = true },
  report = {
    callable = true,
    functions = "new",
  },
  rng = { callable = true },
  runs = { callable = true },
  search = {
    callable = true,
    functions = "load new",
  },
  ships = {
    callable = true,
    functions = [[
      new parse parts sigmoid study.outcome study.report study.row study.sprites styles.B.features
      styles.B.objective styles.H.features styles.H.objective styles.O.features styles.O.objective
      styles.S.features styles.S.objective styles.all.features styles.all.objective study.baseline
    ]],
    values = [[
      study.published.B.fi2pop study.published.B.fins study.published.B.fins_all
      study.published.H.fi2pop study.published.H.fins study.published.H.fins_all
      study.published.O.fi2pop study.published.O.fins study.published.O.fins_all
      study.published.S.fi2pop study.published.S.fins study.published.S.fins_all
    ]],
    arrays = {
      ["study.columns"] = [[
        style method feasible best nearest_neighbor inter_cluster intra_cluster cluster_size dunn
        first_term second_term third_term feasible_sd best_sd nearest_neighbor_sd inter_cluster_sd
        intra_cluster_sd cluster_size_sd dunn_sd first_term_sd second_term_sd third_term_sd
        dunn_paper dunn_paper_sd
      ]],
    },
  },
  show = { callable = true },
  sketches = {
    callable = true,
    functions = [[
      distance metrics.base_distance metrics.corridors metrics.resource_distance
      metrics.resource_fairness metrics.symmetry metrics.wall_share new parse read study.differs
      study.measures.diversity study.outcome study.report study.rows symmetric_distance
      metrics.distance_fairness
    ]],
    values = "study.published",
    arrays = {
      ["study.columns"] = [[
        maps setup method runs_with_feasible first_generation first_generation_se feasible
        feasible_se diversity diversity_se
      ]],
    },
  },
  sprites = {
    callable = true,
    functions = "new",
  },
  stats = {
    functions = "bonferroni deviation mean median shapiro_wilk standard_error student welch",
  },
  store = {
    functions = "load register save",
  },
  terrain = {
    callable = true,
    functions = "express new parse read refine study.report study.strip",
    values = [[
      study.published.I1 study.published.I2 study.published.L1 study.published.L2 study.published.S1
      study.published.S2 templates.I1 templates.I2 templates.L1 templates.L2 templates.S1
      templates.S2 study.titles.I1 study.titles.I2 study.titles.L1 study.titles.L2 study.titles.S1
      study.titles.S2
    ]],
  },
  tiled = {
    callable = true,
    functions = "new",
  },
  tiles = {
    callable = true,
    functions = "new benchmark.codes benchmark.outcome benchmark.report likeness sokoban",
    values = "benchmark.problems",
    arrays = {
      ["benchmark.methods"] = [[
        generate generate_unaided sampling random es ga random_diverse es_diverse ga_diverse
      ]],
    },
  },
  vector = { callable = true },
}
