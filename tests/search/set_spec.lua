-- Each option that `search:set` must act on at once, changed alone.
local points = require "tests.support.points"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local function ids(individuals)
  local found = tables.pluck(individuals, "id")
  table.sort(found)
  return found
end

local function stretched(p)
  return { 100 * p[1] + 1000, p[2] }
end

local function twice_apart(a, b)
  return 2 * points.apart(a, b)
end

local function height(p)
  return p[2]
end

local function past_the_middle(p)
  return math.max(0, p[1] - 5) / 8
end

describe("an option set just after the first population", function()
  -- Ties and rounding would depend on the order before `set`. On a fine lattice there are neither.
  local scattered = {
    random = function(rng)
      return { rng:integer(0, 9 * 1024) / 1024, rng:integer(0, 9 * 1024) / 1024 }
    end,
  }

  for _, case in ipairs {
    { option = "k", value = 6 },
    { option = "l", value = 4 },
    { option = "archive_limit", value = 1 },
    { option = "distance", value = twice_apart },
    { option = "features", value = stretched },
    { option = "constraints", value = { left = past_the_middle } },
    { option = "objective", value = height, method = "fi2pop" },
    { option = "method", value = "fi2ns" },
  } do
    it("gives the search that had it from the start: " .. case.option, function()
      local change = { [case.option] = case.value }
      local expected = points.search(tables.merge({ method = case.method }, change), scattered)
      local search = points.search({ method = case.method }, scattered)
      assert.are_not.same(points.seen(expected), points.seen(search)) -- which also starts them
      search:set(change)
      assert.same(points.seen(expected), points.seen(search))
      assert.same(points.seen(expected:run()), points.seen(search:run()))
    end)
  end
end)

describe("an option set later in a search", function()
  it("k scores everyone afresh, against the archive from before this generation", function()
    local search = points.search():step():step()
    local archive = search:archive()
    local members = search:step():set({ k = 1 }):feasible()
    assert.is_true(#members > 1)
    for _, one in ipairs(members) do
      local nearest = math.huge
      for i, other in ipairs(tables.join { members, archive }) do
        if i > #members or other ~= one then
          nearest = math.min(nearest, points.apart(one.genome, other.genome))
        end
      end
      assert.equal(nearest, one.score)
    end
  end)

  it("archive_limit forgets the oldest at once", function()
    local search = points.search():run()
    local before = tables.pluck(search:archive(), "id")
    search:set { archive_limit = 3 }
    assert.same({ table.unpack(before, #before - 2) }, tables.pluck(search:archive(), "id"))
  end)
end)

describe("the cells of map_elites", function()
  -- Asserts that the search holds the first of `ranked` in each cell, and no other feasible one.
  local function assert_sorted_into(search, ranked, sizes, cell_of)
    local held, kept = {}, {}
    for _, one in ipairs(ranked) do
      local x, y = cell_of(one.genome)
      x, y = math.min(math.max(x, 0), sizes[1] - 1), math.min(math.max(y, 0), sizes[2] - 1)
      local cell = 1 + x + sizes[1] * y
      if not held[cell] then
        held[cell], kept[#kept + 1] = true, one
      end
    end
    assert.same(ids(kept), ids(search:feasible()))
    assert.same(tables.keys(held), select(2, search:map():elites()))
    assert.equal(#kept / (sizes[1] * sizes[2]), search.history[#search.history].coverage)
  end

  local function four_by_four()
    local bounds = { { 0, 8 }, { 0, 8 } }
    return points.search({ method = "map_elites", cells = { 4, 4 }, bounds = bounds }):run()
  end

  it("are drawn again for new bounds", function()
    local search = four_by_four()
    local before = search:feasible()
    search:set { bounds = { { 0, 16 }, { -4, 12 } } }
    assert_sorted_into(search, before, { 4, 4 }, function(p)
      return p[1] // 4, (p[2] + 4) // 4
    end)
  end)

  it("are drawn again for a new number of cells", function()
    local search = four_by_four()
    local before = search:feasible()
    search:set { cells = { 2, 8 } }
    assert_sorted_into(search, before, { 2, 8 }, function(p)
      return p[1] // 4, p[2]
    end)
  end)

  -- With no bounds, these points from 0 to 4 give cells of side 1 from -2 to 6.
  local function unbounded()
    return vagary.search {
      domain = points.domain(),
      method = "map_elites",
      cells = { 8, 8 },
      population = 3,
      initial = { { 0, 4 }, { 1, 0 }, { 4, 2 } },
    }
  end

  local function around_the_first(p)
    return p[1] + 2, p[2] + 2
  end

  it("are spread around the population again for new features", function()
    local search = unbounded()
    local before = search:feasible()
    assert_sorted_into(search, before, { 8, 8 }, around_the_first)
    search:set { features = stretched }
    assert_sorted_into(search, before, { 8, 8 }, around_the_first)
  end)

  it("stay where they are for a new objective", function()
    local search = unbounded():step():step():step()
    local before = search:feasible()
    search:set { objective = height }
    assert_sorted_into(search, before, { 8, 8 }, around_the_first)
  end)
end)
