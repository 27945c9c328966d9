-- The released defaults that would take too long to try, or that no result shows. Under each
-- heading of docs/reference/, the row of each option must still hold these words.
-- Entries are never removed or changed: programs rely on them.
return {
  ["Type vagary.ExploreOptions"] = { port = "8642" },
  ["Type vagary.GenerateOptions"] = { evaluations = "200 for each result", jobs = "; 1" },
  ["Type vagary.levels.Options"] = { copy = "24" },
  ["Type vagary.levels.RepairOptions"] = { fallback = "true unless", minimal = "true unless" },
  ["Type vagary.levels.SearchBudget"] = {
    baselines = "true unless",
    generations = "30",
    population = "30",
  },
  ["Type vagary.levels.StudyOptions"] = { faults = "200", hidden = "31", runs = "5", window = "4" },
  ["Type vagary.ProgramOptions"] = { timeout = "60" },
  ["Type vagary.qd.Options"] = { evaluations = "135,000 on the sphere, and 105,000 on the arm" },
  ["Type vagary.SearchOptions"] = { cache = "64 MB", jobs = "; 1", separable = "300" },
  ["Type vagary.ships.BaselineOptions"] = { generations = "100", population = "100" },
  ["Type vagary.terrain.Options"] = { epochs = "100000" },
  ["Type vagary.TrainingOptions"] = { precision = '"single" (default)' },
  ["vagary.tiles.sokoban"] = { limit = "100,000" },
}
