-- The public names, as a sorted array and as a set. `vagary.NAME` is the module "vagary.NAME";
-- every other module is private.
local names = {
  "agreement",
  "atlas",
  "cluster",
  "combine",
  "compare",
  "cppn",
  "csv",
  "delenox",
  "distances",
  "diversity",
  "experiment",
  "explore",
  "export",
  "feature_map",
  "gallery",
  "generate",
  "genes",
  "grid",
  "help",
  "hulls",
  "image",
  "levels",
  "looks",
  "network",
  "novelty",
  "open",
  "pick",
  "plot",
  "program",
  "report",
  "rng",
  "runs",
  "search",
  "ships",
  "show",
  "sketches",
  "sprites",
  "stats",
  "store",
  "terrain",
  "tiled",
  "tiles",
  "variety",
  "vector",
}

for _, name in ipairs(names) do
  names[name] = true
end

return names
