-- Each method against its definition, worked out by brute force from what the search evaluated.
local pareto = require "vagary.core.pareto"
local points = require "tests.support.points"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function ids(individuals)
  local found = tables.pluck(individuals, "id")
  table.sort(found)
  return found
end

-- The k nearest of `others`, the earlier winning a tie, and their mean distance.
local function nearest(one, others, k)
  local ranked = tables.map(others, function(other, i)
    return { other = other, i = i, d = points.apart(one.genome, other.genome) }
  end)
  table.sort(ranked, function(a, b)
    return a.d < b.d or a.d == b.d and a.i < b.i
  end)
  ranked = tables.first(ranked, k)
  local sum = 0
  for _, near in ipairs(ranked) do
    sum = sum + near.d
  end
  return #ranked > 0 and sum / #ranked or 0, tables.pluck(ranked, "other")
end

local function without(individuals, one)
  return tables.filter(individuals, function(other)
    return other ~= one
  end)
end

local function assert_novelty(members, past, zero_if_infeasible)
  for i, one in ipairs(members) do
    local novelty = nearest(one, tables.join { without(members, one), past }, 4)
    assert.equal(zero_if_infeasible and one.violation > 0 and 0 or novelty, one.score)
    assert.is_true(i == 1 or members[i - 1].score >= one.score)
  end
end

-- Steps a search by ask and tell. `check` gets the feasible from before, the newcomers that are
-- feasible and those that are not, and the archives from before.
local function follow(search, check)
  local domain, count, before, archives = search.domain, 0, {}, { {}, {} }
  for _ = 0, 8 do
    local asked, good, bad = search:ask(), {}, {}
    for _, candidate in ipairs(asked) do
      count = count + 1
      local p = candidate.genome
      local one = { id = count, genome = p, objective = domain.objective(p) }
      one.violation = domain.constraints.near(p)
      table.insert(one.violation == 0 and good or bad, one)
    end
    search:tell(asked)
    assert.same(ids(tables.join { good, bad }), tables.pluck(search:newcomers(), "id"))
    check(before, good, bad, archives)
    before, archives = search:feasible(), { search:archive() }
  end
end

-- The ids of the best `count` by `scores`, the earlier winning a tie.
local function best(pool, scores, count)
  local order = tables.keys(pool)
  table.sort(order, function(a, b)
    return scores[a] > scores[b] or scores[a] == scores[b] and a < b
  end)
  return tables.map(tables.first(order, count), function(i)
    return { pool[i].id, scores[i] }
  end)
end

-- The first two of some ids that are not in an archive.
local function two_new(found, archive)
  local is_held = {}
  for _, one in ipairs(archive) do
    is_held[one.id] = true
  end
  return tables.first(
    tables.filter(found, function(id)
      return not is_held[id]
    end),
    2
  )
end

local function standing(individuals)
  return tables.map(individuals, function(one)
    return { one.id, one.score }
  end)
end

for seed = 1, 3 do
  describe("with seed " .. seed, function()
    for _, method in ipairs { "ns", "mcns" } do
      it(method .. " scores one population against one archive", function()
        local search = points.search { method = method, seed = seed }
        follow(search, function(_, _, _, archives)
          local all = search:individuals()
          assert_novelty(all, archives[1], method == "mcns")
          local added = two_new(tables.pluck(all, "id"), archives[1])
          local expected = tables.join { tables.pluck(archives[1], "id"), added }
          assert.same(expected, tables.pluck(search:archive(), "id"))
        end)
      end)
    end

    it("fins keeps the infeasible out of novelty, and scores them by violation", function()
      local search = points.search { seed = seed }
      follow(search, function(before, good, _, archives)
        assert_novelty(search:feasible(), archives[1])
        assert.same(ids(tables.join { tables.first(before, 1), good }), ids(search:feasible()))
        for _, one in ipairs(search:infeasible()) do
          assert.equal(1 - one.violation, one.score)
        end
      end)
    end)

    it("fi2ns has an archive for each population", function()
      local search = points.search { method = "fi2ns", seed = seed }
      follow(search, function(_, _, _, archives)
        assert_novelty(search:feasible(), archives[1])
        assert_novelty(search:infeasible(), archives[2])
      end)
      assert.is_true(#select(2, search:archive()) > 0)
    end)

    for _, method in ipairs { "fi2pop", "ga" } do
      it(method .. " scores by the objective, and never loses its best", function()
        local search = points.search { method = method, seed = seed }
        follow(search, function(before)
          for _, one in ipairs(search:individuals()) do
            local penalty = method == "ga" and -math.huge or 1 - one.violation
            assert.equal(one.violation == 0 and one.genome[1] // 2 - 10 or penalty, one.score)
          end
          assert.is_true(not before[1] or search:feasible()[1].score >= before[1].score)
        end)
      end)
    end

    it("dominated_novelty keeps those farthest from their k nearest fitter", function()
      local search = points.search { method = "dominated_novelty", seed = seed }
      follow(search, function(before, good, bad)
        local pool = tables.join { before, good }
        local scores = tables.map(pool, function(one, place)
          local fitter = {}
          for i, other in ipairs(pool) do
            if i < place and points.apart(one.genome, other.genome) == 0 then
              return 0
            elseif
              other.objective > one.objective or other.objective == one.objective and i < place
            then
              table.insert(fitter, other)
            end
          end
          return #fitter == 0 and math.huge or nearest(one, fitter, 4)
        end)
        assert.same(best(pool, scores, 20 - math.min(#bad, 10)), standing(search:feasible()))
      end)
    end)

    it("local_competition ranks by novelty and by neighbours beaten", function()
      local search = points.search { method = "local_competition", seed = seed }
      follow(search, function(before, good, bad, archives)
        local pool, novelty, beaten = tables.join { before, good }, {}, {}
        for i, one in ipairs(pool) do
          local mean, near = nearest(one, tables.join { without(pool, one), archives[1] }, 4)
          novelty[i] = mean
          beaten[i] = #tables.filter(near, function(other)
            return other.objective < one.objective
          end)
        end
        local kept = best(pool, pareto.scores { novelty, beaten }, 20 - math.min(#bad, 10))
        assert.same(kept, standing(search:feasible()))
        local added = table.move(search:archive(), #archives[1] + 1, #archives[1] + 2, 1, {})
        local most_novel = tables.pluck(best(pool, novelty, #pool), 1)
        assert.same(two_new(most_novel, archives[1]), tables.pluck(added, "id"))
      end)
    end)

    it("map_elites keeps the first best of each kind in each cell", function()
      local bounds = { { 0, 8 }, { -2, 10 } }
      local search = points.search {
        method = "map_elites",
        seed = seed,
        cells = { 4, 3 },
        bounds = bounds,
        qd_offset = -20,
      }
      local held = { {}, {} }
      follow(search, function(_, good, bad)
        for kind, newcomers in ipairs { good, bad } do
          for _, one in ipairs(newcomers) do
            local x = math.min(math.max(one.genome[1] // 2, 0), 3)
            local cell = 1 + x + 4 * math.min(math.max((one.genome[2] + 2) // 4, 0), 2)
            one.worth = kind == 1 and one.objective or -one.violation
            local rival = held[kind][cell]
            held[kind][cell] = rival and rival.worth >= one.worth and rival or one
          end
        end
        local elites = tables.map(held, function(cells)
          return tables.map(tables.keys(cells), function(cell)
            return cells[cell]
          end)
        end)
        assert.same(ids(elites[1]), ids(search:feasible()))
        assert.same(ids(elites[2]), ids(search:infeasible()))
        local row, map, score = search.history[#search.history], search:map(), 0
        for _, one in ipairs(elites[1]) do
          score = score + one.objective + 20
        end
        assert.same({ #elites[1] / 12, score }, { row.coverage, row.qd_score })
        assert.same({ row.coverage, score }, { map.coverage, map.qd_score })
        assert.same(tables.keys(held[1]), select(2, map:elites()))
      end)
    end)
  end)
end

describe("Pareto ranking", function()
  it("gives the fronts that peeling off the undominated gives", function()
    local rng = vagary.rng(1)
    for _ = 1, 40 do
      local a, b, left, rank, depth = {}, {}, {}, {}, 0
      for i = 1, rng:integer(1, 25) do
        a[i], b[i], left[i] = rng:integer(0, 5), rng:integer(0, 5), i
      end
      while left[1] do
        depth = depth + 1
        local pool = left
        left = tables.filter(pool, function(i)
          rank[i] = depth
          return tables.filter(pool, function(j)
            return a[j] >= a[i] and b[j] >= b[i] and a[j] + b[j] > a[i] + b[i]
          end)[1]
        end)
      end
      for i, score in ipairs(pareto.scores { a, b }) do
        assert.equal(depth - rank[i], math.floor(score))
      end
    end
  end)

  it("prefers the ends of a front, then the least crowded", function()
    local scores = pareto.scores { { 0, 1, 2, 8 }, { 8, 7, 6, 0 } }
    assert.same({ 0.75, (2 / 8 + 2 / 8) / 4, (7 / 8 + 7 / 8) / 4, 0.75 }, scores)
  end)
end)

describe("a centroidal tessellation", function()
  it("puts each elite in the cell of its nearest centroid, and spreads them evenly", function()
    local search =
      points.search { method = "map_elites", cells = 16, bounds = { { 0, 8 }, { 0, 8 } } }
    local map = search:run():map()
    local centroids, elites, numbers = map._cells.centroids, map:elites()
    assert.equal(16, #centroids)
    for i, one in ipairs(elites) do
      local apart = vagary.distances(tables.join { centroids, { one.features } })[17]
      assert.equal(math.min(table.unpack(apart, 1, 16)), apart[numbers[i]])
    end
    assert.is_true(math.min(table.unpack(vagary.novelty(centroids, { k = 1 }))) > 1)
  end)

  it("works with no bounds and no objective, and draws", function()
    local domain = points.domain()
    domain.objective = nil
    function domain.draw()
      return vagary.image.new(4, 4, "#ff0000")
    end
    local search = points.search({ method = "map_elites", cells = 30, domain = domain }):run()
    local map = search:map()
    assert.is_true(map.filled > 5 and map.qd_score == map.filled)
    local sheet, red = map:draw { size = 4 }, 0
    for i = 0, sheet.width * sheet.height - 1 do
      red = red + (sheet:get(i % sheet.width + 1, i // sheet.width + 1) == 255 and 1 or 0)
    end
    assert.equal(16 * map.filled, red)
  end)
end)
