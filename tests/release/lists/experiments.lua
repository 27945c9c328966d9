-- The released experiments. `parameters` has each default as `--help` shows it, where a type in
-- capitals means that there is none. Each of the `runs` is a small one: when it is `given` those
-- parameters, it writes those `columns` and `rows` in results.csv, other `tables` with their
-- columns, those `files`, and those `kept` values.
-- Entries are never removed or changed: programs rely on them.
-- luacheck: no max string line length
return {
  benchmark = {
    parameters = [[
      problems=binary-v0,zelda-v0,sokoban-v0
      methods=generate,generate_unaided,sampling,random,es,ga,random_diverse,es_diverse,ga_diverse
      runs=10 evaluations=20100 seconds=0 count=100 controllability=false
    ]],
    choices = {
      methods = [[
        generate generate_unaided sampling random es ga random_diverse es_diverse ga_diverse
      ]],
      problems = [[
        binary-v0 binary-wide-v0 binary-large-v0 zelda-v0 zelda-enemies-v0 zelda-large-v0 sokoban-v0
        sokoban-complex-v0 sokoban-large-v0
      ]],
    },
    runs = {
      {
        given = "problems=binary-v0 runs=1 evaluations=200 count=4 controllability=true",
        columns = "problem method run valid diverse",
        files = "maps/binary-v0-1.json controls/binary-v0-1.json",
      },
    },
  },
  compare = {
    parameters = [[
      domains=hulls,sketches,ships
      methods=ga,fi2pop,ns,mcns,fins,fi2ns,map_elites,dominated_novelty,local_competition runs=20
      evaluations=10000 population=100
    ]],
    choices = {
      domains = "hulls sketches ships",
      methods = [[
        ga fi2pop ns mcns fins fi2ns map_elites dominated_novelty local_competition spread
      ]],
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
        files = "hulls.png hulls.json",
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
        files = "pixels.png pixels.json outline.png outline.json thickness.png thickness.json",
      },
    },
  },
  custom_domain = {
    parameters = "generations=30",
    runs = {
      {
        given = "generations=1",
        columns = "generation coverage qd_score",
        files = "sheet.png sheet.json",
      },
    },
  },
  custom_style = {
    parameters = "runs=6 generations=40",
    runs = {
      {
        given = "runs=1 generations=2",
        columns = "style objective schema",
        files = "darts.png darts.json gunboats.png gunboats.json",
        kept = "darts gunboats",
      },
    },
  },
  delenox = {
    parameters = [[
      mode=transforming iterations=6 runs=100 generations=50 population=200 keep=10 k=20 l=5
      epochs=1000 features=64 corruption=0.1 domain=hulls boost=BOOLEAN preset=paper method=STRING
      cells=400 layers= growth=NUMBER temperature=NUMBER memory= keep_by=STRING fleet=48
      baseline_runs=10
    ]],
    choices = {
      domain = "hulls sprites ships",
      keep_by = "score pixels",
      memory = "training archives sets",
      method = "fins fi2ns mcns map_elites dominated_novelty local_competition",
      mode = "transforming static both",
      preset = "paper varied sturdy diverse",
    },
    runs = {
      {
        given = "mode=both iterations=1 runs=2 generations=2 population=40 epochs=2",
        columns = "mode iteration hidden_nodes feasible_share pixel_diversity",
        tables = {
          ["baselines.csv"] = "set size pixel_diversity outline_variety",
          ["iterations.csv"] = [[
            mode iteration hidden_nodes largest_network feasible_share pixel_diversity
            outline_variety
          ]],
        },
        files = [[
          ships/0001.png sheet.png sheet.json painted.png painted.json fleet/01.png fleet.png
          fleet.json
        ]],
        kept = "encoder genomes static transforming fleet",
      },
    },
  },
  levels = {
    parameters = [[
      corpus=PATH legend=PATH file=PATH classes= window=4 hidden=31 epochs=INTEGER runs=5 faults=200
      searches=6 population=30 generations=30 baselines=1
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
          random_playable_share random_valid_share overlay_paste_share overlay_pasted_tiles
          feature_distance nearest originality_compared difference_compared
          feature_distance_compared nearest_compared originality_random difference_random
          feature_distance_random nearest_random originality_paste difference_paste
          feature_distance_paste nearest_paste wrong_tiles_hidden_1_paper wrong_tiles_hidden_2_paper
          wrong_tiles_hidden_4_paper wrong_tiles_hidden_7_paper wrong_tiles_hidden_14_paper
          style_accuracy_untrained style_accuracy_clean_untrained style_accuracy_tiles
          style_accuracy_clean_tiles repair_unlike_held_out_trained repair_unlike_held_out_untrained
          repair_unlike_held_out_flat repair_unlike_held_out_typical repair_unlike_learnt_trained
          repair_unlike_learnt_untrained repair_unlike_learnt_flat repair_unlike_learnt_typical
        ]],
        tables = {
          ["errors.csv"] = "levels wrong_tiles",
          ["repair.csv"] = "damage method faults mended unlike unlike_minimal",
          ["search.csv"] = "search method levels difference feature_distance nearest originality",
        },
        files = "generated/1-1.txt repaired/broken.txt tiled/1-1.tmx",
        kept = "autoencoder tile_autoencoder",
      },
    },
  },
  qd = {
    parameters = [[
      problems=sphere,arm
      methods=mixed,cma_mae,separable,cma_me,line,map_elites,dominated_novelty,local_competition,spread,ns,ga,random
      runs=1 evaluations=0
    ]],
    choices = {
      methods = [[
        mixed cma_mae separable cma_me line map_elites dominated_novelty local_competition spread ns
        ga random
      ]],
      problems = "sphere arm",
    },
    runs = {
      {
        given = "problems=sphere methods=map_elites,random evaluations=200",
        columns = "problem method run evaluations qd_score coverage",
      },
    },
  },
  ships = {
    parameters = [[
      styles=B,O,H,S methods=fi2pop,fins,fins_all runs=50 generations=100 population=100 k=15 l=1
      boost=true parts=PATH background=STRING width=200 height=360 min_weapons=0 min_thrusters=0
      baseline=true
    ]],
    choices = {
      methods = "fi2pop fins fins_all",
      styles = "B O H S",
    },
    runs = {
      {
        given = "styles=B methods=fins runs=1 generations=3 population=40",
        columns = [[
          style method feasible best nearest_neighbor inter_cluster intra_cluster cluster_size dunn
          first_term second_term third_term feasible_sd best_sd nearest_neighbor_sd inter_cluster_sd
          intra_cluster_sd cluster_size_sd dunn_sd first_term_sd second_term_sd third_term_sd
          dunn_paper dunn_paper_sd
        ]],
        tables = {
          ["baseline.csv"] = [[
            style method feasible best nearest_neighbor inter_cluster intra_cluster cluster_size
            dunn first_term second_term third_term feasible_sd best_sd nearest_neighbor_sd
            inter_cluster_sd intra_cluster_sd cluster_size_sd dunn_sd first_term_sd second_term_sd
            third_term_sd dunn_paper dunn_paper_sd
          ]],
          ["schemas.csv"] = "file schema",
        },
        files = "ships/B-fins-best.png ships/B-fins-1.png sheet.png sheet.json schemas.csv",
        kept = "ships",
      },
    },
  },
  sketches = {
    parameters = [[
      maps=small,large setups=R,R500,Rs,M,M500,Ms methods=ns,mcns,fi2ns,fi2ns_boost,fins,fins_boost
      runs=20 generations=100 mutation=0.01 k=20 l=5 random_maps=1000000
      selection=roulette_above_least
    ]],
    choices = {
      maps = "small large",
      methods = "ns mcns fi2ns fi2ns_boost fins fins_boost",
      selection = "roulette_above_least roulette",
      setups = "R R500 Rs M M500 Ms",
    },
    runs = {
      {
        given = "maps=small setups=R methods=fins runs=1 generations=2 random_maps=100",
        columns = [[
          maps setup method runs_with_feasible first_generation first_generation_se feasible
          feasible_se diversity diversity_se
        ]],
        files = "maps/small-1.tmx",
        kept = "maps",
      },
    },
  },
  terrain = {
    parameters = [[
      sketch=PATH size=257 trainer=fast epochs=100000 runs=20 templates=L1,L2,I1,I2,S1,S2
    ]],
    choices = {
      templates = "L1 L2 I1 I2 S1 S2",
      trainer = "fast backprop",
    },
    runs = {
      {
        given = "templates=L1 runs=1",
        columns = "template novelty run distance matched shown",
        files = "candidates/1.txt",
        kept = "candidates",
      },
      {
        given = "sketch=sketch.txt size=9",
        columns = "candidate level painted missed nodes",
        files = [[
          candidates/1.txt candidates/1.png candidates/1-height.png candidates/1-height.raw
          candidates/1-height.exr
        ]],
        kept = "candidates",
      },
    },
  },
  variants = {
    parameters = [[
      variants=static,stacked,growing,soft,training_memory,archive_memory,set_memory,map_elites,dominated_novelty,local_competition,varied
      seeds=8 iterations=6 runs=20 generations=50 population=200 epochs=200 domain=hulls
      baselines=untrained,pixels,drift,random
    ]],
    choices = {
      baselines = "diverse_untrained untrained pixels drift random",
      domain = "hulls sprites ships",
      variants = [[
        static stacked growing soft training_memory archive_memory set_memory map_elites
        dominated_novelty local_competition varied sturdy diverse
      ]],
    },
    runs = {
      {
        given = "variants=static seeds=2 iterations=1 runs=1 generations=2 population=40 epochs=2",
        columns = "variant seed hidden_nodes feasible_share pixel_diversity outline_variety",
        tables = {
          ["baselines.csv"] = [[
            variant seed hidden_nodes feasible_share pixel_diversity outline_variety
          ]],
        },
      },
    },
  },
  variety = {
    parameters = [[
      problems=band_2,band_3,band_8,band_12,band_20,islands_2,islands_3,islands_5,islands_7,islands_12,islands_20,spells,weapons,decks,tours,queens,verdicts,heroes,open_2,open_6,open_15,rectangles,hulls,sketches,sprites,ships,levels,terrain
      runs=10 evaluations=10000 count=20
    ]],
    choices = {
      problems = [[
        band_2 band_3 band_8 band_12 band_20 islands_2 islands_3 islands_5 islands_7 islands_12
        islands_20 spells weapons decks tours queens verdicts heroes open_2 open_6 open_15
        rectangles hulls sketches sprites ships levels terrain
      ]],
    },
    runs = {
      {
        given = "problems=band_2,hulls runs=1 evaluations=200 count=4",
        columns = "problem method found least least_se least_p mean mean_se mean_p",
        files = "sheets/hulls.png",
      },
    },
  },
}
