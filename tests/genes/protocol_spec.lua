-- What holds for every gene.
local codec = require "vagary.storage.value_codec"
local examples = require "tests.genes.examples"
local methods = require "vagary.search.methods"
local points = require "tests.support.points"
local support = require "tests.support"
local vagary = require "vagary"

-- A genome as text, which shows what it holds and not which of its parts are shared.
local function text(value)
  if type(value) == "userdata" then
    return text(value:array())
  elseif type(value) ~= "table" then
    return ("%q"):format(value)
  end
  local fields = {}
  for key, field in pairs(value) do
    table.insert(fields, key .. "=" .. text(field))
  end
  table.sort(fields)
  return "{" .. table.concat(fields, ",") .. "}"
end

local function genomes_of(search)
  local genomes = {}
  for i, individual in ipairs(search:individuals()) do
    genomes[i] = individual.genome
  end
  return genomes
end

for _, example in ipairs(examples) do
  local name, gene, is_valid = table.unpack(example)

  describe(name, function()
    it("breeds valid genomes, leaves parents alone, and always mutates", function()
      local rng = vagary.rng(1)
      local genome = gene.random(rng)
      local width = #gene.features(genome)
      for _ = 1, 400 do
        local mate = gene.random(rng)
        local before = text { genome, mate }
        local mutant, child = gene.mutate(genome, rng), gene.crossover(genome, mate, rng)
        assert(before == text { genome, mate }, "a parent was edited")
        assert(is_valid(mate) and is_valid(mutant) and is_valid(child), before)
        assert(text(mutant) ~= text(genome), before)
        assert(gene.features(mutant) ~= gene.features(genome), before)
        assert(#gene.features(child) == width)
        assert(text(gene._batch.accept(child)) == text(child))
        genome = mutant
      end
    end)

    it("treats a copy as it does the original", function()
      for seed = 1, 30 do
        local genome = gene.random(vagary.rng(seed))
        local copy = codec.decode(codec.encode(genome))
        assert.equal(gene.features(genome), gene.features(copy))
        local mutant = gene.mutate(genome, vagary.rng(seed))
        assert.equal(text(mutant), text(gene.mutate(copy, vagary.rng(seed))))
      end
    end)

    it("runs under every method", function()
      for _, method in ipairs(gene._batch.space and methods.names or points.methods) do
        local calls = 0
        local function count()
          calls = calls + 1
          return calls % 3
        end
        local search = vagary.search {
          domain = gene,
          method = method,
          population = 10,
          generations = 3,
          cells = (method == "map_elites" or method == "cma_mae") and 8 or nil,
          objective = count,
          constraints = {
            most = function()
              return count() > 0
            end,
          },
        }
        local genomes = genomes_of(search:run())
        assert(#genomes > 0, method)
        for _, genome in ipairs(genomes) do
          assert(is_valid(genome), method)
        end
      end
    end)

    it("goes on from a checkpoint as if it had not stopped", function()
      local dir <close> = support.folder()
      local whole = vagary.search { domain = gene, population = 10, generations = 6 }:run()
      vagary.search({ domain = gene, population = 10, generations = 3 }):run():save(dir / "s")
      local resumed = assert(vagary.search.load(dir / "s", { domain = gene, generations = 6 }))
      assert.equal(text(genomes_of(whole)), text(genomes_of(resumed:run())))
    end)
  end)
end

describe("genomes from workers", function()
  it("have the features that they had there", function()
    for _, example in ipairs(examples) do
      local gene = example[2]
      local results = vagary.runs(4, function(_, rng)
        local genome = gene.random(rng)
        return { genome = genome, features = gene.features(genome) }
      end, { jobs = 2 })
      assert.equal(4, #results)
      for _, result in ipairs(results) do
        assert.equal(result.features, gene.features(result.genome))
      end
    end
  end)
end)
