local maps = require "tests.support.maps"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local YARD = [[
  ############
  #..........#
  #..k.......#
  #.....##...#
  #.....##...#
  #..........#
  #.@.....k..#
  #..........#
  #...###....#
  #...###....#
  #..........#
  ############
]]

local LAYOUTS = {
  free = { border = true, connected = true },
  rooms = {},
  caves = {},
  examples = { examples = YARD, pattern = 2 },
}

local IMAGES = { mirror = { "x" }, flip = { "y" }, rotation = { "xy" }, quarters = { "x", "y" } }

local function valid_maps(options, count, more)
  local domain = vagary.tiles(tables.merge({ kinds = maps.kinds }, options))
  local request = { domain = domain, count = count, evaluations = 60 * count }
  local found = vagary.generate(tables.merge(request, more))
  assert.equal(count, #found, found.warning)
  return tables.pluck(found, "artifact"), domain
end

local function count_of(map, symbol)
  return select(2, tostring(map):gsub(symbol, ""))
end

-- The set of a map's squares of some side.
local function squares_of(map, side, squares)
  local rows = maps.rows(map)
  for y = 1, map.height - side + 1 do
    for x = 1, map.width - side + 1 do
      local parts = tables.map(tables.upto(side), function(i)
        return table.concat(rows[y + i - 1], "", x, x + side - 1)
      end)
      squares[table.concat(parts)] = true
    end
  end
  return squares
end

local function assert_made_of(examples, made, side)
  local known = {}
  for _, example in ipairs(examples) do
    squares_of(example, side, known)
  end
  for _, map in ipairs(made) do
    for square in pairs(squares_of(map, side, {})) do
      assert(known[square], square)
    end
  end
end

for _, layout in ipairs(tables.keys(LAYOUTS)) do
  local base = tables.merge(LAYOUTS[layout], { layout = layout, width = 21, height = 16 })

  describe("the layout " .. layout, function()
    it("keeps its counts, pins and border, and is one area", function()
      local options = { counts = { start = 1, key = { 2, 4 } }, connected = true }
      options.pinned = { { 4, 5, "start" }, { x = 9, y = 9, kind = "wall" } }
      for _, map in ipairs((valid_maps(tables.merge(base, options), 6))) do
        local rows = maps.rows(map)
        assert.same({ "@", "#", 1 }, { rows[5][4], rows[9][9], count_of(map, "@") })
        assert.is_true(count_of(map, "k") >= 2 and count_of(map, "k") <= 4)
        assert.matches("^#+\n.*\n#+\n$", tostring(map))
        assert.is_nil(tostring(map):find("[^#]\n") or tostring(map):find("\n[^#]"))
        assert.equal(1, maps.regions(rows, "#"))
      end
    end)

    for symmetry, images in pairs(IMAGES) do
      it("has the symmetry " .. symmetry .. ", in its pieces too", function()
        local options = tables.merge(base, { symmetry = symmetry, counts = { key = 4 } })
        for _, map in ipairs((valid_maps(options, 3))) do
          local rows = maps.rows(map)
          for _, image in ipairs(images) do
            local unlike = maps.places(rows, function(symbol, x, y)
              return symbol
                ~= rows[image:find("y") and 17 - y or y][image:find("x") and 22 - x or x]
            end)
            assert.same({}, unlike)
          end
          assert.equal(4, map:count("key"))
        end
      end)
    end

    it("gives the same maps for a seed, with each instruction set", function()
      local first = nil
      support.each_isa(function()
        local domain = vagary.tiles(tables.merge(base, { kinds = maps.kinds }))
        local rng = vagary.rng(4)
        local map = domain.random(rng)
        for _ = 1, 30 do
          map = domain.crossover(domain.mutate(map, rng), domain.random(rng), rng)
        end
        first = first or map
        assert.equal(first, map)
      end)
    end)

    it("finds relatives of a map that was read from text", function()
      local made, domain = valid_maps(base, 2)
      local favourite = assert(domain.parse(tostring(made[1])))
      for _, map in ipairs((valid_maps(base, 3, { like = { favourite } }))) do
        assert.is_true(map ~= favourite)
        assert.is_true(map:difference(favourite) < made[2]:difference(favourite))
      end
    end)

    it("breeds maps of any small size", function()
      local rng = vagary.rng(1)
      for _ = 1, 25 do
        local least = layout == "rooms" and 5 or layout == "examples" and 3 or 1
        local size = { width = rng:integer(least, 9), height = rng:integer(least, 9) }
        size.symmetry, size.kinds = rng:pick { "mirror", "rotation", "quarters" }, maps.kinds
        local domain = vagary.tiles(tables.merge(base, size))
        local map =
          domain.crossover(domain.mutate(domain.random(rng), rng), domain.random(rng), rng)
        assert.same({ size.width, size.height }, { map.width, map.height })
        assert.equal(0, domain.constraints.fixed(map))
      end
    end)
  end)
end

describe("a dungeon with a lock and a key", function()
  it("comes twenty times, each of them valid and unlike the others", function()
    local found = vagary.generate { domain = maps.dungeons(), constraints = maps.lock_and_key }
    assert.equal(20, #found)
    for i, one in ipairs(found) do
      local rows = maps.rows(one.artifact)
      local start, key, exit = table.unpack(tables.map({ "@", "k", ">" }, function(wanted)
        local places = maps.places(rows, function(symbol)
          return symbol == wanted
        end)
        assert.equal(1, #places)
        return places[1]
      end))
      local locked, open = maps.field(rows, { start }, "#+"), maps.field(rows, { start }, "#")
      assert.is_true(locked[key.y][key.x] and not locked[exit.y][exit.x])
      assert.is_true(open[exit.y][exit.x] >= 60)
      for j = 1, i - 1 do
        assert.is_true(one.artifact:difference(found[j].artifact) > 0.25)
      end
    end
  end)
end)

describe("rooms", function()
  it("are as many and as large as asked, and apart", function()
    for _, map in ipairs((valid_maps({ layout = "rooms", rooms = 5, room_size = { 4, 5 } }, 5))) do
      local rooms = map:rooms()
      assert.equal(5, #rooms)
      for i, room in ipairs(rooms) do
        assert.is_true(math.min(room.width, room.height) >= 4)
        assert.is_true(math.max(room.width, room.height) <= 5)
        for _, other in ipairs(tables.first(rooms, i - 1)) do
          local across = math.max(room.x - other.x - other.width, other.x - room.x - room.width)
          local down = math.max(room.y - other.y - other.height, other.y - room.y - room.height)
          assert.is_true(math.max(across, down) >= 1)
        end
      end
    end
  end)

  it("have more ways round with loops", function()
    local function islands_of_wall(loops)
      local options = { layout = "rooms", room_size = { 3, 4 }, loops = loops }
      local domain, rng, sum = vagary.tiles(options), vagary.rng(1), 0
      for _ = 1, 20 do
        sum = sum + maps.regions(maps.rows(domain.random(rng)), ".", 8) - 1
      end
      return sum / 20
    end
    assert.is_true(islands_of_wall(0) < 1 and islands_of_wall(1) > 4)
  end)

  it("include the user's templates whole", function()
    local shrine = ".....\n.#k#.\n.###.\n.....\n"
    local options = { layout = "rooms", templates = shrine, counts = { start = 1 } }
    for _, map in ipairs((valid_maps(options, 5))) do
      assert.is_true(squares_of(map, 4, {})[".....#k#.###...."])
    end
  end)
end)

describe("caves", function()
  it("have their doors between two walls", function()
    for _, map in ipairs((valid_maps({ layout = "caves", counts = { door = 2 } }, 8))) do
      for _, door in ipairs(map:find("door")) do
        local ways = maps.neighbours(maps.rows(map), door, "#")
        assert.is_true(#ways == 2 and (ways[1].x == ways[2].x or ways[1].y == ways[2].y))
      end
    end
  end)

  it("are about as open as asked", function()
    for _, open in ipairs { 0.35, 0.65 } do
      local domain, rng = vagary.tiles { layout = "caves", size = 40, open = open }, vagary.rng(1)
      assert.near(open, domain.metrics.openness(domain.random(rng)), 0.08)
    end
  end)
end)

describe("examples", function()
  it("lend every square of a map, which also meets a global constraint", function()
    local options = { examples = YARD, width = 20, height = 14, counts = { start = 1, key = 1 } }
    local function far(map)
      return math.max(0, 18 - (map:distance("start", "key") or 0))
    end
    local made = valid_maps(options, 4, { constraints = { far = far }, evaluations = 1000 })
    assert_made_of({ maps.parse(YARD) }, made, 3)
    for _, map in ipairs(made) do
      assert.is_true(map:distance("start", "key") >= 18)
    end
  end)

  it("fill a map that is woven in many blocks", function()
    for _, symmetry in ipairs { false, "rotation" } do
      local options = { kinds = maps.kinds, examples = YARD, width = 150, height = 70 }
      options.symmetry = symmetry or nil
      local map = vagary.tiles(options).random(vagary.rng(1))
      local turned = maps.parse(YARD:gsub(" ", ""):reverse())
      assert_made_of({ maps.parse(YARD), symmetry and turned or nil }, { map }, 3)
      assert.is_true(map:count("wall") > 2 * (150 + 70))
    end
  end)

  it("are never results themselves", function()
    local options = { examples = "#####\n#...#\n#.k.#\n#...#\n#####", pattern = 2 }
    local domain = vagary.tiles(tables.merge(options, { kinds = maps.kinds }))
    local example = domain.parse(options.examples)
    assert.equal(0, domain.constraints.patterns(example))
    assert.is_true(domain.constraints.new(example) > 0)
    assert.equal(0, domain.constraints.new(example:with(3, 3, "floor")))
  end)

  it("favour no direction when they are turned", function()
    local options = { size = 32, pattern = 2, turned = true, edges = false, kinds = maps.kinds }
    options.examples = ".....\n.###.\n.#k#.\n.###.\n.....\n"
    local domain, across, down = vagary.tiles(options), 0, 0
    for seed = 1, 40 do
      local map = domain.random(vagary.rng(seed))
      across = across + map:part(1, 1, 31, 32):mismatch(map:part(2, 1, 31, 32))
      down = down + map:part(1, 1, 32, 31):mismatch(map:part(1, 2, 32, 31))
    end
    assert.near(1, across / down, 0.1)
  end)

  it("may have more kinds than a word has bits, with any instruction set", function()
    local kinds, example = { floor = "." }, ""
    for i = 1, 150 do
      kinds["ornament" .. i] = utf8.char(0x100 + i)
      example = example .. ".." .. kinds["ornament" .. i]
    end
    example = ("%s\n%s.\n%s\n"):format(("."):rep(451), example, ("."):rep(451))
    for pattern = 1, 2 do
      local first
      support.each_isa(function()
        local domain =
          vagary.tiles { kinds = kinds, examples = example, size = 30, pattern = pattern }
        local map = domain.random(vagary.rng(1))
        first = first or tostring(map)
        assert.equal(first, tostring(map))
        assert.is_true(map:count("floor") < 880)
        assert.is_nil(first:find("[^.\n][\196-\198]")) -- two ornaments side by side
      end)
    end
  end)

  it("can be Lode Runner's levels", function()
    local folder = support.outside("loderunner")
    if not folder then
      return pending("needs VAGARY_DATA")
    end
    local kinds = { rock = "B", brick = "b", empty = ".", rope = "-", ladder = "#", gold = "G" }
    kinds.enemy, kinds.player = "E", "M"
    local options = { kinds = kinds, examples = folder, counts = { player = 1, gold = { 5, 12 } } }
    local made, domain = valid_maps(options, 3)
    local examples = {}
    for name in require("lfs").dir(folder) do
      examples[#examples + 1] = name:find("%d%.txt$") and assert(domain.read(folder .. "/" .. name))
        or nil
    end
    assert_made_of(examples, made, 3)
  end)
end)

describe("a domain of tiles", function()
  it("holds its promises beside a search's own constraints", function()
    local domain = vagary.tiles { size = 3, kinds = maps.kinds, counts = { key = 1 } }
    local options = { domain = domain, population = 2, generations = 0 }
    options.constraints = { walled = domain.metrics.openness }
    function options.initial()
      return domain.parse("kk#\n###\n###")
    end
    local search = vagary.search(options):run()
    assert.same({ walled = 2 / 9, counts = 0.5 }, search:explain(search:individuals()[1]))
  end)

  it("lets a single piece stand alone in a symmetric map", function()
    local options = { layout = "rooms", symmetry = "mirror", counts = { start = 1 } }
    for _, map in ipairs((valid_maps(options, 3))) do
      assert.equal(1, map:count("start"))
      for line in tostring(map):gsub("@", "."):gmatch("[^\n]+") do
        assert.equal(line, line:reverse())
      end
    end
  end)

  it("makes no hole in the border opposite a single piece that is pinned in it", function()
    local options = { layout = "rooms", symmetry = "mirror", counts = { start = 1 } }
    options.pinned = { { 1, 12, "start" } }
    for _, map in ipairs((valid_maps(options, 3))) do
      assert.same({ "start", "wall" }, { map:get(1, 12), map:get(32, 12) })
    end
  end)

  it("takes for pieces what is pinned too, and a potion of water, but not water", function()
    local kinds = tables.merge(maps.kinds, { deep_water = "~", water_potion = "p" })
    local options = { layout = "caves", kinds = kinds, pinned = { { 1, 1, "start" } } }
    options.counts = { deep_water = 4, water_potion = 1 }
    local form = require "vagary.storage.plain"(vagary.tiles(options).random(vagary.rng(1)))
    assert.same({ "start", "water_potion" }, tables.pluck(form.pieces, "kind"))
  end)

  it("takes its pins as a text", function()
    local domain = vagary.tiles { width = 3, height = 2, kinds = maps.kinds, pinned = "@??\n?#?" }
    assert.matches("^@..\n.#.\n$", tostring(domain.random(vagary.rng(1))))
  end)

  it("gives a network an input that it can draw again", function()
    local domain = maps.dungeons()
    local map = domain.random(vagary.rng(1))
    assert.equal(32 * 24 * 6, #domain.input(map))
    assert.equal(map:draw(), domain.draw_input(domain.input(map)))
  end)

  it("names a mistake", function()
    for expected, options in pairs {
      ['kinds: floor and wall are both "#"'] = { kinds = { wall = "#", floor = "#" } },
      ["kinds.wall: expected one character"] = { kinds = { wall = "##", floor = "." } },
      ['got "kye" (did you mean "key"?)'] = { counts = { kye = 1 } },
      ["counts.key: expected { least, most }, got { 3, 2 }"] = { counts = { key = { 3, 2 } } },
      ["10 tiles do not fit on a map of 3 x 3"] = { size = 3, counts = { key = 10 } },
      ["they do not fit beside"] = { size = 3, border = true, counts = { key = 2 } },
      ["pinned[1]: x: expected an integer from 1 to 32"] = { pinned = { { 33, 1, "key" } } },
      ["pinned: expected a text of 32 x 24"] = { pinned = "??\n??" },
      ["would have to be both"] = {
        symmetry = "mirror",
        pinned = { { 1, 1, "wall" }, { 32, 1, "floor" } },
      },
      ["loops is for the layout rooms, not caves"] = { layout = "caves", loops = 1 },
      ["got the key max"] = { counts = { key = { min = 1, max = 2 } } },
      ["counts.exit: no example has that kind"] = { examples = YARD, counts = { exit = 1 } },
      ["rows go in one text"] = { layout = "rooms", templates = { "#.#", "..." } },
      ["needs some maps"] = { layout = "examples" },
      ["examples: text:2:1: expected one of"] = { examples = "..\nx.\n" },
      ["does not fit inside a map of 9 x 9"] = {
        layout = "rooms",
        size = 9,
        templates = "........\n........\n",
      },
      ["width: expected an integer from 1 to 1024"] = { width = 1025 },
    } do
      support.fails(function()
        vagary.tiles(tables.merge({ kinds = maps.kinds }, options))
      end, expected)
    end
  end)
end)
