-- Novelty as a search computes it: from vectors, which is what features are once evaluated.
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

local function euclidean(name, peer, archived, length)
  return {
    name = name,
    peer = peer,
    agree = 1e-4,
    prepare = function()
      local population, options = points(200, length, 1), { archive = points(archived, length, 99) }
      local function work()
        return vagary.novelty(population, options)
      end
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

local FAISS = { "faiss", "novelty_peer", "flat" }

return {
  euclidean("Novelty, 200 against 450, 64 features, k 20", FAISS, 250, 64),
  euclidean("Novelty, 200 against 100,000, 64 features", FAISS, 99800, 64),
  euclidean(
    "Novelty, 200 against 100,000, 2 features",
    { "SciPy's k-d tree, with its rebuild", "novelty_peer", "tree" },
    99800,
    2
  ),
  {
    name = "Hamming novelty, 500 maps against 1,000",
    peer = { "faiss binary index", "novelty_peer", "binary" },
    agree = 1e-9,
    prepare = function()
      local rng = vagary.rng(1)
      local population, options = maps(500, rng), { archive = maps(500, rng), distance = "hamming" }
      local function work()
        return vagary.novelty(population, options)
      end
      return work, { population = arrays(population), archive = arrays(options.archive) }, work()
    end,
  },
}
