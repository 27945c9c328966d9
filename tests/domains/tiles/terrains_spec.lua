local dkjson = require "dkjson"
local maps = require "tests.support.maps"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local WAYS = { corner = { 2, 4, 6, 8 }, edge = { 1, 3, 5, 7 }, mixed = { 1, 2, 3, 4, 5, 6, 7, 8 } }

-- A tileset with each choice of "Sand" or "Rock" for the ways of a sort of set, unless it is left
-- out.
local function tileset(dir, sort, is_left_out, more)
  local tiles = {}
  for bits = 0, (1 << #WAYS[sort]) - 1 do
    local colors = { 0, 0, 0, 0, 0, 0, 0, 0 }
    for i, way in ipairs(WAYS[sort]) do
      colors[way] = 1 + (bits >> i - 1 & 1)
    end
    local is_kept = not (is_left_out and is_left_out(bits))
    tiles[#tiles + 1] = is_kept and { tileid = bits, wangid = colors } or nil
  end
  tiles[#tiles + 1] = { tileid = 300, wangid = tiles[1].wangid }
  local set =
    { name = "t", tilewidth = 8, tileheight = 8, tiles = { { id = 300, probability = 0.1 } } }
  set.wangsets =
    { { type = sort, colors = { { name = "Sand" }, { name = "Rock" } }, wangtiles = tiles } }
  local file = support.write(dir / "t.tsj", dkjson.encode(tables.merge(set, more)))
  return { file = file, terrains = { floor = "Sand", wall = "Rock" } }
end

local function saved(dir, map)
  map:save(dir / "a.tmj")
  return dkjson.decode(support.read(dir / "a.tmj"))
end

describe("a Wang set", function()
  for sort, ways in pairs(WAYS) do
    it("of the sort " .. sort .. " gives tiles that fit, and that show every wall", function()
      local dir <close> = support.folder()
      local function is_checkered(bits)
        return sort == "corner" and (bits == 5 or bits == 10)
      end
      for _, layout in ipairs { "caves", "rooms" } do
        local options = { layout = layout, kinds = maps.kinds, counts = { key = 2 } }
        options.tileset = tileset(dir, sort, is_checkered)
        local domain = vagary.tiles(options)
        local map = vagary.generate({ domain = domain, count = 1, evaluations = 32 })[1].artifact
        local file = saved(dir, map)
        local data = file.layers[1].data
        local function is_rock(at, way)
          local bits = data[at] == 301 and 0 or data[at] - 1
          for i, other in ipairs(ways) do
            if other == way then
              return bits >> i - 1 & 1
            end
          end
        end
        for at = 1, #data - map.width do
          for ours, theirs in pairs(at % map.width > 0 and { [2] = 8, [3] = 7, [4] = 6 } or {}) do
            assert(is_rock(at, ours) == is_rock(at + 1, theirs))
          end
          for ours, theirs in pairs { [4] = 2, [5] = 1, [6] = 8 } do
            assert(is_rock(at, ours) == is_rock(at + map.width, theirs))
          end
        end
        assert.same({ { firstgid = 1, source = "t.tsj" } }, file.tilesets)
        assert.equal(map, assert(domain.read(dir / "a.tmj")))
      end
    end)
  end

  it("draws its tiles by their probabilities", function()
    local dir <close> = support.folder()
    local sand =
      vagary.tiles({ tileset = tileset(dir, "corner") }).parse((("."):rep(66) .. "\n"):rep(50))
    local rare = tables.filter(saved(dir, sand).layers[1].data, function(number)
      return number == 301
    end)
    assert.near(300, #rare, 50)
  end)

  it("names a shape that it lacks, unless a turned tile will do", function()
    local dir <close> = support.folder()
    local function lacks_a_corner(bits)
      return bits == 2
    end
    support.fails(function()
      vagary.tiles { tileset = tileset(dir, "corner", lacks_a_corner) }
    end, 'no tile with "Rock" at its bottom right, and "Sand" elsewhere')
    local flipping = tileset(dir, "corner", lacks_a_corner, { transformations = { vflip = true } })
    local domain = vagary.tiles { tileset = flipping }
    assert.equal(2 | 1 << 30, saved(dir, domain.parse("...\n.##\n.##")).layers[1].data[5])
    support.fails(function()
      saved(dir, domain.parse("...\n.#.\n..."))
    end, 'the wall at 2, 2: the tileset has no tile for "Rock" that is one cell thin')
    flipping.terrains.wall = "Rok"
    support.fails(function()
      vagary.tiles { tileset = flipping }
    end, 'did you mean "Rock"')
  end)
end)
