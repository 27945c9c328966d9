-- Processor time and peak memory at the papers' sizes and at ten times those, as the tables of
-- docs/performance.md. Each measurement has a process of its own. Linux only.
--   build/vagary run tests/bench/scale.lua --jobs 1
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local worker = require "vagary.core.worker"

require("vagary.util.context").progress = false

local function kilobytes(field)
  local status <close> = assert(io.open("/proc/self/status"))
  return tonumber(status:read("a"):match(field .. ":%s*(%d+)"))
end

local function row(...)
  return "| " .. table.concat({ ... }, " | ") .. " |"
end

local function apart(measure)
  local child <close> = worker.spawn(function(parent)
    parent:send(measure())
  end)
  return assert(child:receive())
end

local function cost(work, times)
  return apart(function()
    local start = os.clock()
    work(times)
    return ("%s s, %d MB"):format(format.fixed(os.clock() - start, 2), kilobytes("VmHWM") // 1024)
  end)
end

-- The work of a search with `field` multiplied.
local function searching(domain, paper, field)
  return function(times)
    local options = tables.merge(paper, { domain = domain(), [field] = paper[field] * times })
    vagary.search(options):run()
  end
end

local function maps()
  return vagary.sketches { size = 16 }
end

local function train_on_hulls(times)
  local hulls, rng, inputs = vagary.hulls(), vagary.rng(1), {}
  for i = 1, 1000 * times do
    inputs[i] = hulls.input(hulls.express(hulls.random(rng)))
  end
  local net = vagary.network { sizes = { 1225, 64, 1225 }, tied = true }
  net:train(inputs, nil, { epochs = 50, corruption = 0.1 })
end

local function train_on_levels(times)
  local own, corpus = assert(vagary.levels.corpus()), {}
  for i = 1, 22 * times do
    corpus[i] = own[(i - 1) % #own + 1]
  end
  vagary.levels.autoencoder { corpus = corpus, epochs = 50 }
end

local function show(name, work)
  print(row(name, cost(work, 1), cost(work, 10)))
end

print(row("Work", "As given", "Ten times") .. "\n|---|---|---|")
for _, case in ipairs {
  { "Map sketches of 16 × 16", maps, { population = 100, generations = 100 } },
  { "Hulls", vagary.hulls, { population = 200, generations = 50 } },
  { "Ships", vagary.ships, { population = 100, generations = 100, k = 15, l = 1 } },
} do
  local name, domain, paper = table.unpack(case)
  show(("%s, population %d"):format(name, paper.population), searching(domain, paper, "population"))
  show(
    ("%s, %d generations"):format(name, paper.generations),
    searching(domain, paper, "generations")
  )
end
show("An encoder, 50 epochs on 1,000 hulls", train_on_hulls)
show("A level autoencoder, 50 epochs on 22 levels", train_on_levels)

local genes = vagary.genes

local function generating(options_for)
  return function(times)
    vagary.generate(options_for(times))
  end
end

local function random_maps(count)
  local domain, rng = vagary.tiles { layout = "caves" }, vagary.rng(1)
  return tables.map(tables.upto(count), function()
    return domain.random(rng)
  end)
end

local function rows(count)
  local rng = vagary.rng(1)
  return tables.map(tables.upto(count), function(i)
    return { name = "Monster " .. i, health = rng:integer(1, 200), attack = rng:integer(1, 20) }
  end)
end

local FIGHTER = genes.record { health = genes.integer(1, 200), attack = genes.integer(1, 20) }

local function roster(count, owned)
  local function even(_, rate)
    return math.max(0, math.abs(rate - 0.5) - 0.05)
  end
  local function duel(one)
    return { info = 1 / (1 + 600 / (one.health * one.attack)) + 0.2 * (math.random() - 0.5) }
  end
  local options = { domain = FIGHTER, count = count, unlike = rows(owned), repeats = 10 }
  return tables.merge(options, { evaluate = duel, constraints = { even = even } })
end

-- stylua: ignore start
show("`generate` by looks, 20 sprites", generating(function(times)
  return { domain = vagary.sprites(), count = 20 * times }
end))
show("Planned dungeons, of 1,536 tiles", generating(function(times)
  return { domain = require "tests.support.planned_dungeons"(times) }
end))
show("Five maps like a Tiled one, of 1,024 tiles", generating(function(times)
  local size = math.floor(32 * times ^ 0.5)
  return { domain = vagary.tiles { examples = "docs/village/village.tmx", size = size }, count = 5 }
end))
show("Decks of 30, among 600 cards", generating(function(times)
  return { domain = genes.list(genes.choice(tables.upto(600 * times)), 30) }
end))
show("A noisy roster of 20", generating(function(times) return roster(20 * times, 10) end))
show("The same, unlike 10 rows", generating(function(times) return roster(20, 10 * times) end))
-- stylua: ignore end
show("The variety of 100 caves", function(times)
  vagary.variety(random_maps(100 * times))
end)
show("Writing and reading a CSV of 10,000 rows", function(times)
  local path = os.tmpname()
  vagary.export(rows(10000 * times), path .. ".csv")
  vagary.csv.read(path .. ".csv")
  os.remove(path)
  os.remove(path .. ".csv")
end)
show("NSGA-II, 100 generations of 100", function(times)
  local ends = { vagary.vector { 0 }.sum, vagary.vector { 0 }.norm }
  local domain = genes.numbers(30, -1, 0)
  vagary.search({ domain = domain, objectives = ends, population = 100 * times }):run()
end)
show("A study of 30 runs, with its tests", function(times)
  local study = vagary.study {
    search = { domain = FIGHTER, evaluations = 1000 },
    vary = { method = { "random", "fins", "spread" } },
    runs = 10 * times,
  }
  study:tests()
end)

local function live()
  collectgarbage()
  return collectgarbage("count") // 1
end

print(
  "\n" .. row("Generation", "Resident", "Live", "Live without the history") .. "\n|---|---|---|---|"
)
print(apart(function()
  local search, lines = vagary.search { domain = maps(), archive_limit = 500 }, {}
  for i, last in ipairs { 200, 2000, 10000 } do
    search:set({ generations = last }):run()
    local resident, all = kilobytes("VmRSS") // 1024, live()
    local rest = apart(function()
      for generation = #search.history, 1, -1 do
        search.history[generation] = nil
      end
      search.history.shrink = true -- a new key makes Lua give up the empty array
      return ("%d kB"):format(live())
    end)
    lines[i] = row(last, resident .. " MB", ("%d kB"):format(all), rest)
  end
  return table.concat(lines, "\n")
end))
