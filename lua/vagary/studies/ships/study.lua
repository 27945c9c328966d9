local check = require "vagary.util.check"
local cluster = require "vagary.studies.cluster"
local distances = require "vagary.distance.distances"
local figures = require "vagary.studies.ships.figures"
local seeds = require "vagary.util.seeds"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

--- The measures, tables and figures of the study of visual styles (Liapis 2016, section 4).
local study = {}

local FIRST_MEASURES = {
  "feasible",
  "best",
  "nearest_neighbor",
  "inter_cluster",
  "intra_cluster",
  "cluster_size",
  "dunn",
  "first_term",
  "second_term",
  "third_term",
}
local MEASURES = tables.join { FIRST_MEASURES, { "dunn_paper" } }
local OF_CLUSTERS = { "inter_cluster", "intra_cluster", "cluster_size", "dunn", "dunn_paper" }

--- The names in a row of `study.row`: `style`, `method`, then each measure of an outcome,
--- then their standard deviations, which end in "_sd". `dunn_paper` and its own come last.
---@type string[]
study.columns = tables.join {
  { "style", "method" },
  FIRST_MEASURES,
  tables.map(FIRST_MEASURES, function(name)
    return name .. "_sd"
  end),
  { "dunn_paper", "dunn_paper_sd" },
}

--- The paper's Tables 1 and 2: `published[style][method]` is a row as `study.row` gives.
---@type table<string, table<string, table<string, number>>>
study.published = require "vagary.studies.ships.published"

--- The last population of one run, judged by one style. With no ships, only `feasible` and the
--- arrays are present.
---@class vagary.ships.Outcome
---@field feasible integer the number of ships
---@field best? number the highest value of the style's objective
---@field champion? vagary.schema the ship that has it
---@field first_term? number that ship's first feature
---@field second_term? number its second
---@field third_term? number its third
---@field nearest_neighbor? number the mean distance from a ship to the nearest other
---@field inter_cluster? number as for `vagary.cluster.medoids`
---@field intra_cluster? number likewise
---@field cluster_size? number likewise
---@field dunn? number likewise
---@field dunn_paper? number likewise
---@field medoids vagary.schema[] the ship at the centre of each cluster
---@field x number[] each ship's first feature
---@field y number[] each ship's second feature

local STYLE = {
  objective = { "function", required = true },
  features = { "function", required = true },
}
local OUTCOME = { clusters = { "integer", default = 6, min = 1 }, seed = seeds.rule }

--- Measures the quality and diversity of some ships. As in the paper, distances are over a style's
--- first two features alone.
---@param individuals vagary.Individual[] such as `search:feasible()`
---@param style vagary.ShipStyle
---@param options? { clusters?: integer, seed?: integer|vagary.rng } 6 clusters unless given
---@return vagary.ships.Outcome
function study.outcome(individuals, style, options)
  style = check.options(style, "study.outcome: style", STYLE)
  options = check.options(options, "study.outcome", OUTCOME)
  local ships = tables.pluck(check.value(individuals, "individuals", "table"), "artifact")
  local result, points = { feasible = #ships, medoids = {} }, {}
  for i, ship in ipairs(ships) do
    local terms, score = style.features(ship), style.objective(ship)
    points[i] = { terms[1], terms[2] or 0 }
    if not result.best or score > result.best then
      result.best, result.champion = score, ship.schema
      result.first_term, result.second_term, result.third_term = terms[1], terms[2], terms[3]
    end
  end
  result.x, result.y = tables.pluck(points, 1), tables.pluck(points, 2)
  if #ships > 0 then
    local rows = distances(points)
    local clusters = cluster.medoids(rows, options.clusters, { seed = options.seed })
    result.nearest_neighbor = cluster.nearest_neighbor(rows)
    for _, name in ipairs(OF_CLUSTERS) do
      result[name] = clusters[name]
    end
    result.medoids = tables.map(clusters.medoids, function(i)
      return ships[i].schema
    end)
  end
  return result
end

---@class vagary.ships.BaselineOptions
---@field population? integer that of the searches to compare with: 100
---@field generations? integer theirs: 100
---@field seed? integer|vagary.rng
local BASELINE = {
  population = { "integer", default = 100, min = 1 },
  generations = { "integer", default = 100, min = 0 },
  seed = seeds.rule,
}

-- The share of a population that is feasible at the end of the paper's runs.
local USUALLY_FEASIBLE = 0.42

---@param domain vagary.Domain
---@param ship vagary.ship
---@return boolean
local function is_feasible(domain, ship)
  for _, constraint in pairs(domain.constraints) do
    local violation = constraint(ship)
    if violation ~= 0 and violation ~= true then
      return false
    end
  end
  return true
end

--- What random ships achieve with the evaluations of one search. `best` is over them all, and
--- `feasible` is their number in a population's worth. Distances depend on the number of ships, so
--- they are among the best and the first others, 42% of a population in all, as a search ends with.
---@param domain vagary.Domain the ships' domain
---@param styles vagary.ShipStyle[]
---@param options? vagary.ships.BaselineOptions
---@return vagary.ships.Outcome[] one for each style
function study.baseline(domain, styles, options)
  check.value(domain, "study.baseline: domain", "table")
  check.value(styles, "study.baseline: styles", { "table", each = { "table", fields = STYLE } })
  options = check.options(options, "study.baseline", BASELINE)
  local rng, rounds = seeds.stream(options.seed), options.generations + 1
  local kept = math.ceil(USUALLY_FEASIBLE * options.population)
  local first, leaders, best, feasible = {}, {}, {}, 0
  for _ = 1, rounds * options.population do
    local ship = domain.express(domain.random(rng))
    if is_feasible(domain, ship) then
      local individual = { artifact = ship }
      feasible = feasible + 1
      first[#first + 1] = feasible <= kept and individual or nil
      for i, style in ipairs(styles) do
        local score = style.objective(ship)
        if not leaders[i] or score > best[i] then
          leaders[i], best[i] = individual, score
        end
      end
    end
  end
  return tables.map(styles, function(style, i)
    local sample = tables.first(tables.distinct(tables.join { { leaders[i] }, first }), kept)
    local outcome = study.outcome(sample, style, { seed = rng:split(i) })
    outcome.feasible = feasible / rounds
    return outcome
  end)
end

--- The outcomes of every run of one method in one style, with their means and deviations under
--- the names in `study.columns`.
---@class vagary.ships.Row
---@field style string
---@field method string
---@field samples table<string, number[]> each measure in every run that has it
---@field x number[] the first feature of every ship of every run
---@field y number[] the second
---@field champion? vagary.schema the best ship of all the runs
---@field medoids vagary.schema[] those of the run whose clusters lie furthest apart

--- Sums up the runs of one method in one style.
---@param style string
---@param method string
---@param outcomes vagary.ships.Outcome[]
---@return vagary.ships.Row
function study.row(style, method, outcomes)
  check.value(outcomes, "study.row: outcomes", { "table", each = { "table" } })
  local row = { style = check.value(style, "style", "string"), samples = {}, medoids = {} }
  row.method = check.value(method, "method", "string")
  for _, name in ipairs(MEASURES) do
    local values = {}
    for _, run in ipairs(outcomes) do
      values[#values + 1] = run[name]
    end
    row.samples[name], row[name], row[name .. "_sd"] =
      values, stats.mean(values), values[1] and stats.deviation(values) or 0 / 0
  end
  local best, widest = -math.huge, -math.huge
  for _, run in ipairs(outcomes) do
    if run.best and run.best > best then
      best, row.champion = run.best, run.champion
    end
    if run.inter_cluster and run.inter_cluster > widest then
      widest, row.medoids = run.inter_cluster, run.medoids
    end
  end
  row.x, row.y = tables.join(tables.pluck(outcomes, "x")), tables.join(tables.pluck(outcomes, "y"))
  return row
end

--- Adds to a report the ships, then the paper's Tables 1 and 2 beside its own values, its Figures 2
--- and 4, and Welch's tests between the methods. Each style is drawn in the next palette. A row
--- whose method is "random" is a baseline, and its ships are not shown.
---@param report vagary.report
---@param rows vagary.ships.Row[]
---@param domain vagary.Domain the ships' domain
function study.report(report, rows, domain)
  check.value(report, "study.report: report", "vagary.report")
  check.value(rows, "study.report: rows", { "table", each = { "table" } })
  figures.add_all(report, rows, check.value(domain, "study.report: domain", "table"))
end

--- The champions and medoids of a study, each drawn in its style's palette.
---@param rows vagary.ships.Row[]
---@param domain vagary.Domain the ships' domain
---@return { name: string, ship: vagary.ship, image: vagary.image }[] named as "B-fins-best.png"
function study.sprites(rows, domain)
  check.value(rows, "study.sprites: rows", { "table", each = { "table" } })
  return figures.sprites(rows, check.value(domain, "study.sprites: domain", "table"))
end

return study
