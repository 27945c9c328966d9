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
    functions = "outcome report rows",
    arrays = {
      columns = [[
        domain method coverage coverage_se coverage_p qd_score qd_score_se qd_score_p best best_se
        best_p diversity diversity_se diversity_p unseen_coverage unseen_coverage_se
        unseen_coverage_p pixel_diversity pixel_diversity_se pixel_diversity_p feasible_share
        feasible_share_se feasible_share_p
      ]],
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
      load new outline_variety pixel_diversity
    ]],
  },
  distances = { callable = true },
  diversity = { callable = true },
  experiment = {
    callable = true,
    functions = "new",
  },
  feature_map = {
    callable = true,
    functions = "new",
  },
  gallery = { callable = true },
  grid = {
    callable = true,
    functions = "new parse",
  },
  help = { callable = true },
  hulls = {
    callable = true,
    functions = "express new",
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
    ]],
  },
  network = {
    callable = true,
    functions = "load new",
  },
  novelty = { callable = true },
  open = { callable = true },
  plot = {
    functions = "bars expressive_range heatmap lines scatter",
    values = "colors",
  },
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
      styles.S.features styles.S.objective styles.all.features styles.all.objective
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
      templates.S2
    ]],
  },
  tiled = {
    callable = true,
    functions = "new",
  },
  vector = { callable = true },
}
