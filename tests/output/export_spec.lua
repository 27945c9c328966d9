local dkjson = require "dkjson"
local files = require "vagary.storage.files"
local maps = require "tests.support.maps"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local AWKWARD = {
  text = 'a "quote", \\, ]], \0, \r\n and é',
  ["end"] = { 0.1, -1e300, 2 ^ 53, 1 / 3, true, false },
  ["not a name"] = { inner = {} },
}

local function lacks_luajit()
  return support.shell("command -v luajit").status ~= 0
end

-- Runs a script under LuaJIT in a folder. Returns { status, out, err }.
local function luajit(dir, script)
  support.write(dir / "script.lua", script)
  return support.shell(("cd %s && LUA_PATH='./?.lua' luajit script.lua"):format(dir.path))
end

describe("export", function()
  it("gives the same plain tables as Lua and as JSON, for every domain", function()
    local dir <close> = support.folder()
    local items = { AWKWARD }
    for name in ("tiles hulls sprites sketches ships"):gmatch("%S+") do
      local search = vagary.search { domain = vagary[name](), population = 2, generations = 0 }
      items[#items + 1] = search:run():individuals()[1]
    end
    items[#items + 1] = vagary.levels.parse("-o\nXX")
    assert.same({ dir / "a.lua" }, vagary.export(items, dir / "a.lua"))
    vagary.export(items, dir / "a.json")
    local loaded = assert(loadfile(dir / "a.lua", "t", {}))()
    assert.same(dkjson.decode(support.read(dir / "a.json")), loaded)
    assert.same(AWKWARD, loaded[1])
    assert.equal(#items + 2, select(2, support.read(dir / "a.json"):gsub("\n", "")))
    assert.equal(tostring(items[2].artifact), table.concat(loaded[2].rows, "\n") .. "\n")
  end)

  it("keeps a short table of numbers on one line", function()
    local dir <close> = support.folder()
    vagary.export({ { 1, 2.5, true, hp = 3 } }, dir / "a.lua")
    assert.equal("return { { 1, 2.5, true, hp = 3 } }\n", support.read(dir / "a.lua"))
  end)

  it("gives a map's kinds and pieces", function()
    local dir <close> = support.folder()
    vagary.export({ maps.dungeons().parse("#.k\n@.#") }, dir / "a.lua")
    assert.same({
      width = 3,
      height = 2,
      rows = { "#.k", "@.#" },
      kinds = maps.kinds,
      solid = { "wall" },
      pieces = { { kind = "key", x = 3, y = 1 }, { kind = "start", x = 1, y = 2 } },
    }, dofile(dir / "a.lua")[1])
  end)

  it("gives a set of maps one tileset", function()
    local dir <close> = support.folder()
    local set = { vagary.levels.parse("-o\nXX"), (vagary.levels.parse("E-\nSS")) }
    local paths = vagary.export(set, dir / "a.tmx")
    assert.same({ "a-1.tmx", "a-2.tmx", "a-tiles.png", "a.tsx" }, files.list(dir.path))
    assert.same(set, { vagary.levels.read(paths[1]), (vagary.levels.read(paths[2])) })
  end)

  it("names a mistake, and writes nothing", function()
    local dir <close> = support.folder()
    for expected, case in pairs {
      ["expected a name that ends in .lua, .json, .csv, .tmx or .tmj"] = { { 1 }, "a.png" },
      ["items[2].f"] = { { 1, { f = print } }, "a.lua" },
      ["LuaJIT would round"] = { { math.maxinteger - 1 }, "a.lua" },
      ["items[1]: expected a map, a level or a sketch"] = { { {} }, "a.tmx" },
      ["items: expected an array"] = { maps.parse("#"), "a.json" },
    } do
      support.fails(function()
        vagary.export(case[1], dir / case[2])
      end, expected)
    end
    assert.same({}, files.list(dir.path))
  end)
end)

describe("LuaJIT", function()
  it("reads an export exactly, however large", function()
    if lacks_luajit() then
      return pending("needs luajit")
    end
    local dir <close> = support.folder()
    local many = tables.map(tables.upto(40000), function(i)
      return { name = "n" .. i, inner = { i + 0.5 } }
    end)
    vagary.export({ AWKWARD, many }, dir / "a.lua")
    local script = [[local odd, many = unpack(require "a")
      io.write(odd.text, ("%.17g"):format(odd["end"][4]), #many, many[40000].inner[1])]]
    local result = luajit(dir, script)
    assert.equal(
      AWKWARD.text .. ("%.17g"):format(1 / 3) .. "4000040000.5",
      result.out .. result.err
    )
  end)

  it("plays the example for LÖVE, where the door needs the key", function()
    if lacks_luajit() then
      return pending("needs luajit")
    end
    local dir <close> = support.folder()
    local request = { domain = maps.dungeons(), constraints = maps.lock_and_key }
    local found = vagary.generate(tables.merge(request, { count = 2, evaluations = 1500 }))
    vagary.export(found, dir / "dungeons.lua")
    support.write(dir / "main.lua", support.read("docs/love/main.lua"))

    -- LÖVE is a table of functions that do nothing, but for the title, which is printed.
    local function titles(...)
      local path, keys = tables.join { ... }, {}
      for i = 2, #path do
        local across, down = path[i].x - path[i - 1].x, path[i].y - path[i - 1].y
        keys[i - 1] = ({ "left", "", "right" })[across + 2] .. ({ "up", "", "down" })[down + 2]
      end
      local script = [[local idle = setmetatable({ setTitle = print }, {
          __index = function() return function() end end,
        })
        love = { window = idle, keyboard = idle, graphics = idle }
        require "main"
        love.load()
        for key in (%q):gmatch("%%S+") do love.keypressed(key) love.draw() end]]
      local result = luajit(dir, script:format(table.concat(keys, " ")))
      return result.out .. result.err
    end
    local map = found[1].artifact
    local to_key = map:path("start", "key", { blocked = "door" })
    assert.equal("Dungeon 1\nDungeon 2\n", titles(to_key, map:path("key", "exit")))

    local corridor = maps.dungeons().parse("#######\n#k@+.>#\n#######")
    vagary.export({ corridor }, dir / "dungeons.lua")
    assert.equal("Dungeon 1\n", titles(corridor:path("start", "exit")))
  end)

  it("is told at once that Vagary needs Lua 5.4", function()
    if lacks_luajit() then
      return pending("needs luajit")
    end
    local dir <close> = support.folder()
    local script = ("package.path = %q; require 'vagary'"):format(support.root .. "/lua/?/init.lua")
    assert.matches("Vagary needs Lua 5.4, and this is LuaJIT", luajit(dir, script).err)
  end)
end)
