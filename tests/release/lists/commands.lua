-- The released subcommands and flags. Entries are never removed or changed: programs rely on them.
return {
  -- Each of these succeeds, when they are run in this order in an empty folder. `serve` does not
  -- end by itself, so here it only reads its flags; routes_spec.lua starts it with them.
  lines = {
    "--version",
    "--help",
    "-h",
    "list",
    "list --help",
    "list -h",
    "new mine",
    "new --help",
    "new -h",
    "run --help",
    "run -h",
    "run mine.lua --help",
    "run custom_distance generations=1 --out there --seed 7 --jobs 1",
    "run custom_distance generations=1 --out there --seed 7 --jobs 1 --resume",
    "run custom_distance generations=1 --out there --seed 7 --jobs 1 --resume --edited",
    "repl",
    "repl there",
    "repl --help",
    "repl -h",
    "serve work.vagary --port 0 --seed 7 --jobs 1 --help",
    "serve -h",
  },
  -- Every experiment writes these.
  files = "index.html results.csv run.json checkpoint/settings.vagary",
  run_json = [[
    format experiment parameters seed version blas instructions jobs ranks resumed timings
  ]],
}
