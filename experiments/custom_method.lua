-- A method of your own: surprise search (Gravina, Liapis and Yannakakis 2016). Novelty search
-- rewards being unlike the past. Surprise search rewards being unlike what the past leads one to
-- expect.
local vagary = require "vagary"

local experiment = vagary.experiment {
  name = "custom_method",
  title = "A method of your own",
  summary = "An example: surprise search, written in this script, beside two rivals and chance.",
  parameters = {
    { "runs", 6, "runs of each method", min = 1, extends = true },
    { "generations", 60, "generations of each search", min = 0 },
  },
}

local CLUSTERS, NEAREST, ROUNDS = 20, 2, 5

--- One round of k-means. A centroid that no behaviour is nearest to stays where it is.
---@param centroids vagary.vector[]
---@param members vagary.Individual[]
---@return vagary.vector[]
local function moved(centroids, members)
  local sums, counts, after = {}, {}, {}
  for _, one in ipairs(members) do
    local nearest, least = 1, math.huge
    for i, centroid in ipairs(centroids) do
      local distance = centroid:distance(one.features)
      if distance < least then
        nearest, least = i, distance
      end
    end
    sums[nearest], counts[nearest] = (sums[nearest] or 0) + one.features, (counts[nearest] or 0) + 1
  end
  for i, centroid in ipairs(centroids) do
    after[i] = sums[i] and sums[i] / counts[i] or centroid
  end
  return after
end

--- The mean distance from an individual's behaviour to the nearest predictions.
---@param one vagary.Individual
---@param predictions vagary.vector[]
---@return number
local function surprise_of(one, predictions)
  local distances = {}
  for i, prediction in ipairs(predictions) do
    distances[i] = prediction:distance(one.features)
  end
  table.sort(distances)
  return vagary.stats.mean { table.unpack(distances, 1, math.min(NEAREST, #distances)) }
end

-- The state is the population, the centroids of its behaviours, and where those are expected next.
local surprise = { name = "surprise" }

function surprise.start()
  return { members = {}, centroids = {}, predictions = {} }
end

function surprise.ask(state, context)
  local genomes, count = {}, #state.members
  for i = 1, context.population do
    -- The members are in order, so the earlier of two draws wins a tournament.
    local place = count > 0
      and math.min(context.rng:integer(1, count), context.rng:integer(1, count))
    genomes[i] = place and context.child(state.members[place]) or context.random()
  end
  return genomes
end

function surprise.tell(state, judged, context)
  local all = table.move(judged, 1, #judged, #state.members + 1, { table.unpack(state.members) })
  local before = state.centroids
  if context.generation == 0 then
    for i = 1, math.min(CLUSTERS, #all) do
      before[i], state.predictions[i] = all[i].features, all[i].features
    end
  end
  for _, one in ipairs(all) do -- the paper has no constraints; here the infeasible come last
    one.score = one.violation > 0 and -one.violation or surprise_of(one, state.predictions)
  end
  table.sort(all, function(a, b)
    return a.score > b.score or a.score == b.score and a.id < b.id
  end)

  local members = table.move(all, 1, math.min(context.population, #all), 1, {})
  local centroids, predictions = before, {}
  for _ = 1, ROUNDS do
    centroids = moved(centroids, members)
  end
  for i, centroid in ipairs(centroids) do -- each goes on as it has just gone
    predictions[i] = 2 * centroid - before[i]
  end
  return { members = members, centroids = centroids, predictions = predictions }
end

function surprise.members(state)
  return state.members
end

-- The baseline: nothing is bred.
local chance = { name = "chance", start = surprise.start, members = surprise.members }

function chance.ask(_, context)
  local genomes = {}
  for i = 1, context.population do
    genomes[i] = context.random()
  end
  return genomes
end

function chance.tell(_, judged)
  return { members = judged }
end

local hulls = vagary.hulls { sturdy = true }
local features = vagary.combine.features(hulls.metrics, { "area", "outline" })
local METHODS = {
  { name = "Surprise search", method = surprise },
  { -- the same survival and selection, so that only the score differs
    name = "Novelty search",
    method = { feasible = "novelty", survival = "best", selection = "tournament" },
  },
  { name = "Spread", method = "spread" },
  { name = "Random hulls", method = chance },
}

local rows, maps = {}, {}
for _, rival in ipairs(METHODS) do
  local results = vagary.runs(experiment.parameters.runs, function(_, rng)
    local search = vagary.search {
      domain = hulls,
      features = features,
      method = rival.method,
      population = 50,
      generations = experiment.parameters.generations,
      seed = rng,
    }
    local map = vagary.feature_map { cells = { 20, 20 }, bounds = { { 0, 1 }, { 0.5, 1.7 } } }
    map:add(search:newcomers())
    while search.generation < search.generations do
      map:add(search:step():newcomers())
    end
    return { cells = map.filled, picture = map:draw { size = 32 } }
  end, { name = rival.name })
  local cells = {}
  for run, result in ipairs(results) do
    cells[run] = result.cells
  end
  rows[#rows + 1] = { method = rival.name, cells = vagary.stats.mean(cells) }
  rows[#rows].least, rows[#rows].most = math.min(table.unpack(cells)), math.max(table.unpack(cells))
  maps[#rows] = results[1].picture
end

local COLUMNS = { "method", "cells", "least", "most" }
experiment:results(COLUMNS, rows)
experiment.report:links({ { "results.csv", "Results" } }):heading("Kinds of hull reached")
for i, row in ipairs(rows) do
  local caption = row.method .. ", first run. Area grows to the right, and outline upwards."
  experiment.report:figure(maps[i], { caption = caption })
end
experiment.report:table(COLUMNS, rows, {
  caption = "The cells, of 400, that held a valid hull at some time in a run.",
  labels = { "Method", "Mean", "Least", "Most" },
  digits = 1,
})
