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

local function live()
  collectgarbage()
  return collectgarbage("count") // 1
end

print(
  "\n" .. row("Generation", "Resident", "Live", "Live without the history") .. "\n|---|---|---|---|"
)
print(apart(function()
  local search, rows = vagary.search { domain = maps(), archive_limit = 500 }, {}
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
    rows[i] = row(last, resident .. " MB", ("%d kB"):format(all), rest)
  end
  return table.concat(rows, "\n")
end))
