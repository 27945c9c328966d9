-- Novelty from vectors, which is what features are once evaluated. `vagary.novelty` is handed its
-- whole archive at each call. A search keeps its own in the core, and adds a few to it each time.
local core = require "vagary.core.neighbours"
local vagary = require "vagary"

-- Park and Miller's generator, which the peer repeats, so that 100,000 points need not be sent.
local function points(count, length, state)
  local rows = {}
  for i = 1, count do
    local row = {}
    for d = 1, length do
      state = state * 48271 % 2147483647
      row[d] = state / 2147483647
    end
    rows[i] = vagary.vector(row)
  end
  return rows
end

-- A call as a search makes it. The archive takes in its five oldest again, and forgets five.
local function in_a_search(population, options)
  local all, next_oldest = options.archive, 0
  local archive = core.archive(all)
  return function()
    archive = core.archive(table.move(all, next_oldest + 1, next_oldest + 5, 1, {}), archive, 5)
    next_oldest = (next_oldest + 5) % #all
    return core.novelty(population, archive, options.distance or "euclidean", 20)
  end
end

local function called(population, options)
  return function()
    return vagary.novelty(population, options)
  end
end

local function euclidean(name, peer, archived, length, work_for)
  return {
    name = name,
    peer = peer,
    agree = 1e-4,
    prepare = function()
      local population, options = points(200, length, 1), { archive = points(archived, length, 99) }
      local work = work_for(population, options)
      return work, { archived = archived, length = length }, work()
    end,
  }
end

local function maps(count, rng)
  local domain, rows = vagary.sketches { size = 16, bases = { 2, 10 }, resources = { 4, 30 } }, {}
  for i = 1, count do
    rows[i] = domain.features(domain.random(rng))
  end
  return rows
end

local function arrays(vectors)
  local rows = {}
  for i, vector in ipairs(vectors) do
    rows[i] = vector:array()
  end
  return rows
end

local function hamming(name, work_for)
  return {
    name = name,
    peer = { "faiss binary index", "novelty_peer", "binary" },
    agree = 1e-9,
    prepare = function()
      local rng = vagary.rng(1)
      local population, options = maps(500, rng), { archive = maps(500, rng), distance = "hamming" }
      local work = work_for(population, options)
      return work, { population = arrays(population), archive = arrays(options.archive) }, work()
    end,
  }
end

local FAISS = { "faiss", "novelty_peer", "flat" }
local TREE = { "SciPy's k-d tree, with its rebuild", "novelty_peer", "tree" }
local KEPT = "The same, with the archive kept as a search keeps it"

return {
  euclidean("Novelty, 200 against 450, 64 features, k 20", FAISS, 250, 64, called),
  euclidean("Novelty, 200 against 100,000, 64 features", FAISS, 99800, 64, called),
  euclidean(KEPT, FAISS, 99800, 64, in_a_search),
  euclidean("Novelty, 200 against 100,000, 2 features", TREE, 99800, 2, called),
  euclidean(KEPT, TREE, 99800, 2, in_a_search),
  hamming("Hamming novelty, 500 maps against 1,000", called),
  hamming(KEPT, in_a_search),
}
