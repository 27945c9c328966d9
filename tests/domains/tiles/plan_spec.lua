local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- Room i of a plan holds the i-th small letter, and its lock is that capital.
local LETTERS = "abcdefghi"
local KINDS = { wall = "#", floor = ".", enemy = "!", door = "+", water = "~" }
for letter in LETTERS:gmatch(".") do
  KINDS["item_" .. letter], KINDS["bar_" .. letter] = letter, letter:upper()
end

local ARENA = "#########\n#.......#\n#.#...#.#\n#.......#\n####.####\n"
local HALL = ".......\n.#.#.#.\n.......\n"

local PLAN = {
  { holds = "item_a" },
  { holds = "item_b" },
  { lock = "bar_c", holds = "item_c" },
  { lock = "bar_d", holds = { "item_d", "item_e" }, template = ARENA },
  { lock = "bar_f", holds = "item_f", side = true, count = 2 },
}

local function floors(options)
  local usual = { layout = "rooms", width = 48, height = 32, kinds = KINDS, plan = PLAN }
  usual.counts = { enemy = { 6, 10 } }
  return vagary.tiles(tables.merge(usual, options))
end

-- The set of the symbols that can be reached from "a" in a map's text, without entering `shut`.
local function flood(text, shut, is_diagonal)
  local line = text:find("\n")
  local steps = { 1, -1, line, -line }
  if is_diagonal then
    steps = { 1, -1, line, -line, line + 1, line - 1, 1 - line, -1 - line }
  end
  local bytes, wall, barred = { text:byte(1, -1) }, ("#"):byte(), shut:byte()
  local stack, reached = { (text:find("a")) }, { a = true }
  while stack[1] do
    local from = table.remove(stack)
    for i = 1, #steps do
      local byte = bytes[from + steps[i]]
      if byte ~= wall and byte ~= barred then
        bytes[from + steps[i]], stack[#stack + 1] = wall, from + steps[i]
        reached[byte == 46 and "." or string.char(byte)] = true
      end
    end
  end
  return reached, string.char(table.unpack(bytes))
end

local function random_plan(rng)
  local plan, length = {}, rng:integer(2, 8)
  for i = 1, length do
    local letter = LETTERS:sub(i, i)
    plan[i] = { holds = "item_" .. letter, side = i > 1 and rng:uniform() < 0.25 }
    plan[i].lock = i > 1 and rng:uniform() < 0.6 and "bar_" .. letter or nil
    plan[i].template = rng:uniform() < 0.12 and HALL or nil
  end
  return plan
end

local function assert_follows(plan, map, is_diagonal)
  local text, goal = tostring(map), 1
  local function check(condition, what)
    assert(condition, what .. "\n" .. text)
  end
  for i, entry in ipairs(plan) do
    goal = entry.side and goal or i
    check(select(2, text:gsub(LETTERS:sub(i, i), "")) == 1, "one of each item")
  end
  check(not select(2, flood(text, "#", is_diagonal)):find("[^#\n]"), "one area")
  for i, entry in ipairs(plan) do
    local reached = entry.lock and flood(text, LETTERS:sub(i, i):upper(), is_diagonal)
    for j = 1, not reached and 0 or entry.side and #plan or goal do
      local is_behind = j == i or j > i and not entry.side
      check(not reached[LETTERS:sub(j, j)] == is_behind, ("lock %d and room %d"):format(i, j))
    end
  end
end

local function loops_of(map)
  local ends = 0
  for _, room in ipairs(map:rooms()) do
    ends = ends + #room.neighbours
  end
  return ends // 2 - #map:rooms() + 1
end

describe("a plan", function()
  it("is kept by 1,000 maps, over random plans and all three operators", function()
    local rng = vagary.rng(1)
    for _ = 1, 50 do
      local plan, is_diagonal = random_plan(rng), rng:uniform() < 0.2
      local options = { plan = plan, width = rng:integer(36, 50), height = rng:integer(26, 34) }
      options.loops, options.neighbours = rng:pick { 0.25, 1 }, is_diagonal and 8 or 4
      options.counts = { enemy = { 3, 9 }, door = rng:integer(0, 3) }
      options.pinned = rng:uniform() < 0.2 and { { 9, 9, "floor" }, { 20, 15, "wall" } } or nil
      local domain = floors(options)
      local map = domain.random(rng)
      for i = 1, 20 do
        assert_follows(plan, map, is_diagonal)
        assert.equal(0, domain.constraints.plan(map) + domain.constraints.counts(map))
        map = i % 5 == 0 and domain.crossover(map, domain.random(rng), rng)
          or domain.mutate(map, rng)
      end
    end
  end)

  it("gives floors that differ, mostly with a loop, and keeps its rooms to itself", function()
    local found, with_loops = vagary.generate { domain = floors(), evaluations = 500 }, 0
    assert.equal(20, #found)
    for i, map in ipairs(tables.pluck(found, "artifact")) do
      local rooms, enemies = map:rooms(), {}
      for place, kind in ipairs { "item_a", "item_b", "item_c", "item_d" } do
        assert.equal(rooms[place], map:room_at(kind))
      end
      assert.equal(rooms[4], map:room_at "item_e")
      assert.is_true(map:distance("item_a", "item_d") < map:distance("item_a", "item_e"))
      local arena = map:part(rooms[4].x, rooms[4].y, rooms[4].width, rooms[4].height)
      assert.equal(ARENA, (tostring(arena):gsub("[de]", ".")))
      for place = 1, 6 do
        assert.is_true(rooms[place].neighbours[1] > 6)
        assert.is_true(place < 4 or #rooms[place].neighbours == 1)
      end
      for _, at in ipairs(map:find "enemy") do
        local place = select(2, map:room_at(at))
        enemies[place] = (enemies[place] or 0) + 1
        assert.is_true(place > 6 and enemies[place] <= 2)
      end
      for j = 1, i - 1 do
        assert.is_true(map:difference(found[j].artifact) > 0.2)
      end
      with_loops = with_loops + math.min(loops_of(map), 1)
    end
    assert.is_true(with_loops > 10)
  end)

  it("puts a room with no lock beyond the one before it", function()
    local plan = { { holds = "item_a" }, { holds = "item_b" }, { holds = "item_c" } }
    local domain, rng = floors { plan = plan, loops = 1 }, vagary.rng(1)
    for _ = 1, 20 do
      local map = domain.random(rng)
      local room = map:room_at "item_b"
      local walled = map:fill(room.x, room.y, room.width, room.height, "wall")
      assert.is_nil(flood(tostring(walled), "#").c)
    end
  end)

  it("takes one kind for several locks, and a count that includes its own pieces", function()
    local locked = { lock = "bar_b", holds = "item_b", count = 3 }
    local options = { plan = { { holds = "item_a" }, locked }, counts = { item_b = 5 } }
    local map = floors(options).random(vagary.rng(1))
    assert.same({ 3, 5 }, { map:count "bar_b", map:count "item_b" })
    assert.is_true(map:rooms()[2].depth < map:rooms()[3].depth)
  end)

  it("counts a template's own pieces towards what its room holds", function()
    local plan =
      { { holds = "item_a" }, { holds = { "item_b", "item_c" }, template = "b.!\n..!\n" } }
    local map = floors({ plan = plan, counts = {} }).random(vagary.rng(1))
    assert.same({ 1, 1, 2 }, { map:count "item_b", map:count "item_c", map:count "enemy" })
  end)

  it("has rooms side by side only where there are too few to lie between", function()
    local plan = tables.first(PLAN, 3)
    local map = floors({ plan = plan, rooms = 3, counts = {} }).random(vagary.rng(1))
    assert.equal(3, #map:rooms())
    assert_follows(plan, map)
  end)

  it("mostly leaves a key where it was in a mutation", function()
    local domain, rng, sum = floors(), vagary.rng(1), 0
    for _ = 1, 40 do
      local map = domain.random(rng)
      local child = domain.mutate(map, rng)
      assert.not_equal(map, child)
      sum = sum + (child:find("item_b")[1].x == map:find("item_b")[1].x and 1 or 0)
    end
    assert.is_true(sum >= 30)
  end)

  it("is a constraint that an edit can break, and that a file keeps", function()
    local domain, dir <close> = floors(), support.folder()
    local map = domain.random(vagary.rng(2))
    map:save(dir / "a.tmx")
    assert.equal(0, domain.constraints.plan(domain.read(dir / "a.tmx")))
    assert.equal(0, domain.constraints.plan(domain.parse(tostring(map))))
    for _, kind in ipairs { "bar_c", "item_b", "bar_f" } do
      local at = map:find(kind)[1]
      assert.is_true(domain.constraints.plan(map:with(at.x, at.y, "floor")) > 0)
    end
    local from, to = map:find("item_a")[1], map:find("item_c")[1]
    local tunnelled = map
    for _, at in ipairs(map:path(from, to, { open = "wall", blocked = "bar_c" })) do
      tunnelled = map:get(at.x, at.y) == "wall" and tunnelled:with(at.x, at.y, "floor") or tunnelled
    end
    assert.is_true(domain.constraints.plan(tunnelled) > 0)
  end)

  it("finds relatives of a floor that was read from text", function()
    local domain = floors()
    local favourite = domain.parse(tostring(domain.random(vagary.rng(3))))
    local found =
      vagary.generate { domain = domain, like = { favourite }, count = 3, evaluations = 200 }
    assert.equal(3, #found)
    for _, one in ipairs(found) do
      assert.is_true(one.artifact:difference(favourite) < 0.25)
    end
  end)

  it("is refused with the cause", function()
    local first = { holds = "item_a" }
    for expected, options in pairs {
      ["plan[2]: holds: expected one of"] = { plan = { first, { holds = { "item_b", "kye" } } } },
      ['(did you mean "door"?)'] = { plan = { first, { lock = "dor" } } },
      ['plan[1]: unknown option "hold"'] = { plan = { { hold = "item_a" } } },
      ["expected an array with no gaps, got the key holds"] = { plan = first },
      ["expected from 1 to 100 rooms, got 0"] = { plan = {} },
      ["plan[1]: the player starts in the first room"] = { plan = { { lock = "door" } } },
      ["cannot be both a lock and"] = { plan = { first, { lock = "item_a" } } },
      ["wall is what the map is made of"] = { plan = { first, { lock = "wall" } } },
      ["plan is for the layout rooms, not caves"] = { layout = "caves" },
      ["a way round each lock"] = { symmetry = "mirror" },
      ["it needs 7 rooms, but `rooms` allows 5"] = { rooms = 5 },
      ["counts.item_f allows 1, but the plan has 2"] = { counts = { item_f = 1 } },
      ["any more would bar its way"] = { counts = { bar_c = 2 } },
      ["item_a itself, so that cannot be pinned"] = { pinned = { { 5, 5, "item_a" } } },
      ["template 1 has a item_b, which the plan holds"] = { templates = ".b.\n...\n" },
      ["do not fit on a map of 14 x 12: too few rooms fit"] = { width = 14, height = 12 },
      ["plan[4]: template 1, of 9 x 5, does not fit"] = { width = 10 },
      ["the pieces in `counts` do not fit"] = { width = 30, height = 24, counts = { enemy = 500 } },
      ["it has one opening, but"] = { plan = { first, PLAN[4], PLAN[3] } },
      ["must be one area"] = { plan = { first, { template = ".#.\n.#.\n" } } },
      ["no open tile on its edge"] = {
        solid = { "wall", "water" },
        plan = { first, { template = "~~~\n~.~\n~~~\n" } },
      },
    } do
      support.fails(function()
        floors(options)
      end, expected)
    end
  end)
end)
