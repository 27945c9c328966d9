-- Everyday words, and where `help` sends them. Case and plurals do not matter, and a word belongs
-- to one topic. A word that is itself a name, such as "csv", needs no topic.

---@class vagary.help.Topic
---@field words string separated by commas
---@field see string names, or fields as "Class.field", best first and separated by spaces

---@type vagary.help.Topic[]
return {
  -- Running.
  {
    words = "parallel, parallelism, parallelise, parallelize, concurrent, concurrency, core, \z
      multicore, thread, threading, multithreading, multiprocessing, cpu, processor, process, \z
      worker, job, fork, mpi, mpirun, rank, slurm, hpc, distributed",
    see = "runs SearchOptions.jobs RunsOptions.jobs",
  },
  {
    words = "speed, speed up, fast, faster, slow, performance",
    see = "runs SearchOptions.jobs SearchOptions.cache SearchOptions.evaluate \z
      GenerateOptions.evaluations GenerateOptions.seconds",
  },
  {
    words = "python, external, outside, subprocess, executable, pipe, stdin, judge, \z
      simulator, solver",
    see = "program SearchOptions.evaluate ProgramOptions.timeout search:ask search:tell",
  },
  { words = "memoise, memoize, remember, twice", see = "SearchOptions.cache" },
  { words = "repeat, replicate, trial, batch", see = "runs experiment" },
  {
    words = "resume, checkpoint, restart, interrupt, crash",
    see = "search:save search.load runs experiment:once",
  },
  {
    words = "budget, evaluation, time limit, time, timeout, second, deadline, stop",
    see = "SearchOptions.evaluations SearchOptions.seconds SearchOptions.generations \z
      SearchOptions.on_generation",
  },
  {
    words = "seed, random, randomness, reproducible, reproduce, repeatable, deterministic",
    see = "rng SearchOptions.seed",
  },
  { words = "parameter, argument, command line, flag, config", see = "experiment" },
  { words = "callback, hook, progress, log", see = "SearchOptions.on_generation Search.history" },
  {
    words = "warning, warn, fewer, miss",
    see = "Results.warning Search.warning Results.nearest_miss runs",
  },

  -- Files and pictures.
  {
    words = "save, write, serialise, serialize, persist",
    see = "store.save search:save image:save experiment:save",
  },
  { words = "load, read, import, restore", see = "store.load search.load open image.read" },
  { words = "output, json", see = "export tiled atlas csv image:save" },
  { words = "love, love2d, defold, luajit", see = "export" },
  { words = "png, picture, bitmap, render", see = "image gallery show" },
  { words = "display, view, preview, visualise, visualize", see = "show gallery plot" },
  {
    words = "tmx, tilemap, tile map, tileset, godot, unity, game engine",
    see = "tiles export tiled atlas",
  },
  { words = "sprite sheet, spritesheet, texture", see = "atlas" },
  { words = "spreadsheet, excel, pandas", see = "csv experiment:results" },
  { words = "chart, graph, svg", see = "plot report" },
  { words = "html, web page", see = "report" },
  { words = "statistics, significance, p value, t test, average, variance", see = "stats" },
  { words = "baseline, comparison", see = "compare stats" },

  -- Searching.
  {
    words = "evolve, evolution, genetic algorithm, optimise, optimize, algorithm",
    see = "generate search SearchOptions.method",
  },
  {
    words = "objective, fitness, quality, goal, reward, maximise, maximize, minimise, minimize",
    see = "GenerateOptions.objective SearchOptions.objective combine.objective",
  },
  {
    words = "diverse, varied, different, distinct, unique, duplicate, novel, unlike",
    see = "generate GenerateOptions.apart pick search:pick looks variety diversity novelty",
  },
  {
    words = "similar, similarity, alike, variation, variant, relative, family, close",
    see = "GenerateOptions.like GenerateOptions.closeness SearchOptions.within distances",
  },
  {
    words = "cma, cmaes, emitter, evolution strategy, pyribs",
    see = "SearchOptions.method SearchOptions.learning_rate genes.numbers compare.qd",
  },
  { words = "neighbour, neighbor, nearest", see = "novelty distances SearchOptions.distance" },
  {
    words = "favourite, favorite",
    see = "GenerateOptions.like GenerateOptions.closeness SearchOptions.within pick",
  },
  {
    words = "choose, select, shortlist, subset, representative",
    see = "pick search:pick cluster.medoids",
  },
  { words = "interactive, human, designer", see = "search:ask search:tell search:set" },
  {
    words = "constraint, valid, validity, invalid, rule, requirement, playable, solvable",
    see = "GenerateOptions.constraints generate Results.nearest_miss search:explain \z
      combine.constraints",
  },
  {
    words = "feature, behaviour, behavior, descriptor",
    see = "SearchOptions.features combine.features feature_map",
  },
  {
    words = "quality diversity, qd, illumination",
    see = "SearchOptions.method feature_map search:map",
  },
  { words = "custom, genome, genotype, gene, representation", see = "genes generate Domain cppn" },
  { words = "neural network, neural, machine learning, autoencoder", see = "network delenox" },

  -- Content.
  {
    words = "weapon, loot, card, deck, item, enemy, monster, spell, quest, loadout",
    see = "generate genes genes.record genes.list",
  },
  { words = "roster, role, noisy", see = "generate genes.variant csv.read" },
  { words = "content, procedural, pcg, make, create", see = "generate genes Domain" },
  { words = "dungeon, maze, cave, roguelike, corridor, puzzle", see = "tiles tiles.sokoban" },
  { words = "wfc, wave function collapse", see = "tiles" },
  { words = "pathfinding, bfs, a star, reachable", see = "map:distance map:path map:regions" },
  { words = "strategy, rts", see = "sketches tiles terrain" },
  { words = "platformer, mario", see = "levels" },
  { words = "landscape, island, mountain, world, elevation", see = "terrain" },
  { words = "spaceship", see = "ships hulls" },
  { words = "pixel art, icon, character", see = "sprites hulls" },
}
