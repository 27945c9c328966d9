-- The released experiments. `parameters` has each default as `--help` shows it, where a type in
-- capitals means that there is none. Each of the `runs` is a small one: when it is `given` those
-- parameters, it writes those `columns` and `rows` in results.csv, those `files`, and those `kept`
-- values.
-- Entries are never removed or changed: programs rely on them.
-- luacheck: no max string line length
return {
  compare = {
    parameters = [[
      domains=hulls,sketches,ships
      methods=ga,fi2pop,ns,mcns,fins,fi2ns,map_elites,dominated_novelty,local_competition runs=20
      evaluations=10000 population=100
    ]],
    choices = {
      domains = "hulls sketches ships",
      methods = "ga fi2pop ns mcns fins fi2ns map_elites dominated_novelty local_competition",
    },
    runs = {
      {
        given = "domains=hulls methods=ga,fins runs=1 evaluations=60 population=20",
        columns = [[
          domain method coverage coverage_se coverage_p qd_score qd_score_se qd_score_p best best_se
          best_p diversity diversity_se diversity_p unseen_coverage unseen_coverage_se
          unseen_coverage_p pixel_diversity pixel_diversity_se pixel_diversity_p feasible_share
          feasible_share_se feasible_share_p
        ]],
      },
    },
  },
  custom_constraints = {
    parameters = "symmetry=0.92 runs=12 generations=300",
    runs = {
      {
        given = "runs=1 generations=2",
        columns = "run generations connected far_apart fair_shares symmetric",
        kept = "maps",
      },
    },
  },
  custom_distance = {
    parameters = "generations=40",
    runs = {
      {
        given = "generations=1",
        columns = "search pixels outline thickness",
      },
    },
  },
  custom_domain = {
    parameters = "generations=30",
    runs = {
      {
        given = "generations=1",
        columns = "generation coverage qd_score",
      },
    },
  },
  custom_style = {
    parameters = "runs=6 generations=40",
    runs = {
      {
        given = "runs=1 generations=2",
        columns = "style objective schema",
        kept = "darts gunboats",
      },
    },
  },
  delenox = {
    parameters = [[
      mode=transforming iterations=6 runs=100 generations=50 population=200 keep=10 k=20 l=5
      epochs=1000 features=64 corruption=0.1 domain=hulls boost=BOOLEAN preset=paper method=STRING
      cells=400 layers= growth=NUMBER temperature=NUMBER memory=
    ]],
    choices = {
      mode = "transforming static both",
      domain = "hulls sprites ships",
      preset = "paper varied",
      method = "fins fi2ns mcns map_elites dominated_novelty local_competition",
      memory = "training archives sets",
    },
    runs = {
      {
        given = "mode=both iterations=1 runs=2 generations=2 population=40 epochs=2",
        columns = "mode iteration hidden_nodes feasible_share pixel_diversity",
        files = "ships/0001.png sheet.png sheet.json painted.png painted.json",
        kept = "encoder genomes static transforming",
      },
    },
  },
  levels = {
    parameters = [[
      corpus=PATH legend=PATH file=PATH classes= window=4 hidden=31 epochs=INTEGER runs=5 faults=200
      searches=6 population=30 generations=30
    ]],
    runs = {
      {
        given = "file=broken.txt runs=1 searches=1 generations=2 population=20 epochs=2 faults=2",
        columns = "measure value",
        rows = [[
          generated_levels playable_share originality difference levels corpus_playable_share
          wrong_tiles wrong_tiles_independent wrong_tiles_paper wrong_tiles_paper_independent
          wrong_tiles_paper_slower wrong_tiles_channels wrong_tiles_hidden_1 wrong_tiles_hidden_2
          wrong_tiles_hidden_4 wrong_tiles_hidden_7 wrong_tiles_hidden_14 style_accuracy
          style_accuracy_clean faults repaired_share repaired_by_network_share
          repaired_locally_share repair_changed_tiles plain_wall_share plain_trench_share
        ]],
        files = "generated/1-1.txt repaired/broken.txt",
        kept = "autoencoder tile_autoencoder",
      },
    },
  },
  ships = {
    parameters = [[
      styles=B,O,H,S methods=fi2pop,fins,fins_all runs=50 generations=100 population=100 k=15 l=1
      boost=true parts=PATH background=STRING width=200 height=360 min_weapons=0 min_thrusters=0
    ]],
    choices = {
      styles = "B O H S",
      methods = "fi2pop fins fins_all",
    },
    runs = {
      {
        given = "styles=B methods=fins runs=1 generations=3 population=40",
        columns = [[
          style method feasible best nearest_neighbor inter_cluster intra_cluster cluster_size dunn
          first_term second_term third_term feasible_sd best_sd nearest_neighbor_sd inter_cluster_sd
          intra_cluster_sd cluster_size_sd dunn_sd first_term_sd second_term_sd third_term_sd
        ]],
        files = "ships/B-fins-best.png ships/B-fins-1.png sheet.png sheet.json schemas.csv",
        kept = "ships",
      },
    },
  },
  sketches = {
    parameters = [[
      maps=small,large setups=R,R500,Rs,M,M500,Ms methods=ns,mcns,fi2ns,fi2ns_boost,fins,fins_boost
      runs=20 generations=100 mutation=0.01 k=20 l=5 random_maps=1000000
    ]],
    choices = {
      maps = "small large",
      setups = "R R500 Rs M M500 Ms",
      methods = "ns mcns fi2ns fi2ns_boost fins fins_boost",
    },
    runs = {
      {
        given = "maps=small setups=R methods=fins runs=1 generations=2 random_maps=100",
        columns = [[
          maps setup method runs_with_feasible first_generation first_generation_se feasible
          feasible_se diversity diversity_se
        ]],
        kept = "maps",
      },
    },
  },
  terrain = {
    parameters = [[
      sketch=PATH size=257 trainer=fast epochs=100000 runs=20 templates=L1,L2,I1,I2,S1,S2
    ]],
    choices = {
      trainer = "fast backprop",
      templates = "L1 L2 I1 I2 S1 S2",
    },
    runs = {
      {
        given = "templates=L1 runs=1",
        columns = "template novelty run distance matched shown",
      },
      {
        given = "sketch=sketch.txt size=9",
        columns = "candidate level painted missed nodes",
        files = "candidates/1.txt candidates/1.png candidates/1-height.png candidates/1-height.raw",
        kept = "candidates",
      },
    },
  },
  variants = {
    parameters = [[
      variants=static,stacked,growing,soft,training_memory,archive_memory,set_memory,map_elites,dominated_novelty,local_competition,varied
      seeds=8 iterations=6 runs=20 generations=50 population=200 epochs=200 domain=hulls
    ]],
    choices = {
      variants = [[
        static stacked growing soft training_memory archive_memory set_memory map_elites
        dominated_novelty local_competition varied
      ]],
      domain = "hulls sprites ships",
    },
    runs = {
      {
        given = "variants=static seeds=2 iterations=1 runs=1 generations=2 population=40 epochs=2",
        columns = "variant seed hidden_nodes feasible_share pixel_diversity outline_variety",
      },
    },
  },
}
