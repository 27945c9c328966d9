local maps = require "tests.support.maps"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

describe("the rooms of a map", function()
  local domain =
    vagary.tiles { layout = "rooms", kinds = maps.kinds, loops = 0.6, counts = { door = 4 } }

  it("have the neighbours that a walk outside all other rooms reaches", function()
    local rng = vagary.rng(1)
    for _ = 1, 5 do
      local map = domain.random(rng)
      local rooms = map:rooms()
      for i, room in ipairs(rooms) do
        local found, rows = {}, maps.rows(map)
        local starts = maps.places(rows, function(_, x, y)
          local place = select(2, map:room_at { x, y })
          rows[y][x] = place and place ~= i and rows[y][x] ~= "#" and "r" or rows[y][x]
          return place == i
        end)
        for _, at in ipairs(select(2, maps.field(rows, starts, "#r"))) do
          for _, beside in ipairs(maps.neighbours(rows, at, "#.+")) do
            found[select(2, map:room_at(beside))] = true
          end
        end
        assert.same(tables.keys(found), room.neighbours)
        local nearest =
          math.min(table.unpack(tables.pluck(tables.at(rooms, room.neighbours), "depth")))
        assert.equal(i == 1 and 0 or nearest + 1, room.depth)
      end
    end
  end)

  it("outlast an edit, whose walls cut them off", function()
    local map = domain.random(vagary.rng(1))
    local rooms = map:rooms()
    local last, at = rooms[#rooms], map:find("floor")[1]
    assert.same(rooms, map:with(at.x, at.y, "key"):rooms())
    local walled = map:fill(last.x, last.y, last.width, last.height, "wall"):rooms()
    assert.same(
      { #rooms, {}, false },
      { #walled, walled[#rooms].neighbours, walled[#rooms].depth or false }
    )
    local alone =
      { x = 1, y = 1, width = last.width, height = last.height, depth = 0, neighbours = {} }
    assert.same({ alone }, map:part(last.x, last.y, last.width, last.height):rooms())
    assert.is_nil(map:room_at { 1, 1 })
  end)

  it("are not changed by a script that changes their tables", function()
    local map = domain.random(vagary.rng(1))
    map:rooms()[1].x, map:rooms()[2].neighbours[1] = 0, 0
    assert.same(domain.random(vagary.rng(1)):rooms(), map:rooms())
  end)

  it("are in exports and in Tiled's files", function()
    local map, dir <close> = domain.random(vagary.rng(1)), support.folder()
    vagary.export({ map }, dir / "all.lua")
    assert.same(map:rooms(), dofile(dir / "all.lua")[1].rooms)
    vagary.export({ map }, dir / "all.tmx")
    map:save(dir / "one.tmj", { scale = 3 })
    for _, name in ipairs { "all-1.tmx", "one.tmj" } do
      local read = assert(domain.read(dir / name, { layers = { "tiles", "pieces", "rooms" } }))
      assert.equal(map, read)
      assert.same(map:rooms(), read:rooms())
    end
    local second = require("dkjson").decode(support.read(dir / "one.tmj")).layers[3].objects[2]
    assert.equal(table.concat(map:rooms()[2].neighbours, ","), second.properties[2].value)
  end)

  it("have no door against another", function()
    local rng = vagary.rng(1)
    local map = domain.random(rng)
    for _ = 1, 300 do
      map = domain.mutate(map, rng)
      assert.is_nil(
        tostring(map):find("++", 1, true) or tostring(map):find("%+" .. ("."):rep(32) .. "%+")
      )
    end
  end)

  it("look for a free doorway, if chance has offered only one against a door", function()
    local kinds, rng = { wall = "#", floor = ".", door = "+" }, vagary.rng(1)
    local doors = vagary.tiles { layout = "rooms", kinds = kinds, counts = { door = 4 } }
    for _ = 1, 2000 do
      local text = tostring(doors.random(rng))
      assert.is_nil(text:find("++", 1, true) or text:find("%+" .. ("."):rep(32) .. "%+"))
    end
  end)

  it("have once the template that holds the only exit", function()
    local options = { layout = "rooms", kinds = maps.kinds, counts = { key = 1, exit = 1 } }
    options.templates = ".....\n.#>#.\n..k..\n"
    local found = vagary.generate { domain = vagary.tiles(options), count = 8, evaluations = 300 }
    assert.equal(8, #found)
    for _, one in ipairs(found) do
      assert.equal(1, one.artifact:distance("key", "exit"))
      assert.equal(1, #tables.filter(one.artifact:rooms(), function(room)
        return tostring(one.artifact:part(room.x, room.y, room.width, room.height)):find(
          "^.....\n%.#.#%.\n.....\n$"
        )
      end))
    end
  end)
end)
