-- The released subcommands and flags. Entries are never removed or changed: programs rely on them.
return {
  -- Each of these succeeds, when they are run in this order in an empty folder. `serve` and
  -- `explore` do not end by themselves, so here they only read their flags; routes_spec.lua starts
  -- them.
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
    "explore there --work work.vagary --domain hulls --port 0 --seed 7 --jobs 1 --help",
    "explore -h",
  },
  -- A subcommand, a flag, and the start of the default that `--help` gives in brackets.
  defaults = {
    { "explore", "--jobs", "all)" },
    { "explore", "--port", "8642)" },
    { "explore", "--seed", "1)" },
    { "explore", "--work", "NAME.explored.vagary" },
    { "run", "--jobs", "all," },
    { "run", "--seed", "1)" },
    { "serve", "--jobs", "all)" },
    { "serve", "--port", "8642)" },
    { "serve", "--seed", "1)" },
  },
  -- Every experiment writes these.
  files = "index.html results.csv run.json checkpoint/settings.vagary",
  run_json = [[
    format experiment parameters seed version blas instructions jobs ranks resumed timings
  ]],
}
