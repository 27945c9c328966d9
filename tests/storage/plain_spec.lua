local json = require "vagary.storage.json"
local plain = require "vagary.storage.plain"
local support = require "tests.support"
local vagary = require "vagary"

local function artifact_of(domain, seed)
  local genome = domain.random(vagary.rng(seed or 1))
  return domain.express and domain.express(genome) or genome
end

local function read_back(value)
  return (assert(json.decode(json.exact(value), "text")))
end

describe("a plain form", function()
  it("is a copy with no metatables, which follows __plain at any depth", function()
    local function boxed(content)
      return setmetatable({}, {
        __plain = function()
          return content
        end,
      })
    end
    local shared = setmetatable({ 1 }, {})
    local form = plain { a = boxed(vagary.vector { 1, 2 }), b = shared, c = boxed { shared } }
    assert.same({ a = { 1, 2 }, b = { 1 }, c = { { 1 } } }, form)
    assert.is_nil(getmetatable(form.b))
    assert.is_not_nil(getmetatable(shared))
  end)

  it("has the text's rows for grids, hulls, sketches and levels", function()
    assert.same({ width = 2, height = 2, rows = { "#.", ".." } }, plain(vagary.grid.parse "#.\n.."))
    assert.same({ "B.R", ".#B" }, read_back(vagary.sketches.parse "B.R\n.#B").rows)
    assert.same(
      { width = 3, height = 2, rows = { "---", "X-X" }, scroll = "right" },
      read_back(vagary.levels.parse "---\nX-X\n")
    )
    local hull, land = artifact_of(vagary.hulls { width = 9 }), vagary.terrain.templates.L1
    assert.equal(hull:grid(), vagary.grid.parse(table.concat(read_back(hull).rows, "\n")))
    assert.equal(tostring(land), table.concat(read_back(land).rows, "\n") .. "\n")
  end)

  it("has every cell of a sprite, a heightmap and an image", function()
    local sprite = artifact_of(vagary.sprites { width = 8, height = 6, palette = { "#102030" } })
    for _, cells in ipairs { sprite, artifact_of(vagary.terrain()) } do
      local form = read_back(cells)
      assert.same({ cells.width, cells.height }, { #form.rows[1], #form.rows })
      for y, row in ipairs(form.rows) do
        for x, value in ipairs(row) do
          assert.equal(cells:get(x, y), value)
        end
      end
    end
    assert.same({ "#102030ff" }, plain(sprite).palette)
    local picture = vagary.image.new(2, 1):set(2, 1, "#ff8000")
    assert.same({ { "#00000000", "#ff8000ff" } }, read_back(picture).rows)
  end)

  it("places a ship's parts so that they cover its footprint", function()
    local library = vagary.ships.parts()
    for seed = 1, 5 do
      local ship = artifact_of(vagary.ships(), seed)
      local form, built = read_back(ship), vagary.image.new(ship.width, ship.height)
      for _, part in ipairs(form.parts) do
        local picture = library._parts[part.name].shape:draw()
        built:paste(part.mirrored and picture:mirror() or picture, part.x, part.y)
      end
      assert.equal(vagary.grid.parse(table.concat(form.rows, "\n")):draw(), built)
      assert.equal(ship.schema, vagary.ships.parse(form.schema))
    end
  end)

  it("holds all of a CPPN", function()
    local network = vagary.cppn { hidden = 3, seed = 2 }
    local form = read_back(network)
    for _, node in ipairs(form.nodes) do
      node.weights = {}
      for _, link in ipairs(node.links) do
        node.weights[link.from] = link.weight
      end
      node.links = nil
    end
    assert.same(network:describe(), vagary.cppn.build(form):describe())
  end)
end)

describe("exact JSON", function()
  it("sorts keys, and tells floats from integers", function()
    local value =
      { b = { 1, 1.0, -0.0, 0.1, 1e21, math.mininteger }, a = { n = 3 }, c = {}, d = "é\n" }
    local text =
      '{"a":{"n":3},"b":[1,1.0,-0.0,0.1,1e+21,-9223372036854775808],"c":[],"d":"é\\n"}\n'
    assert.equal(text, json.exact(value))
    assert.equal("false\n", json.exact(false))
  end)

  it("says where a value that it cannot hold lies", function()
    local loop = {}
    loop.next = { loop }
    local deep = {}
    for _ = 1, 200 do
      deep = { deep }
    end
    for message, value in pairs {
      ["it.a[2]: expected a finite number"] = { a = { 1, 0 / 0 } },
      ['it["a b"]: expected a finite number'] = { ["a b"] = -math.huge },
      ["it[1]: not valid UTF-8 at byte 2"] = { "a\255" },
      ["it.a: a key is not valid UTF-8"] = { a = { ["\255"] = 1 } },
      ["it.next[1]: a cycle"] = loop,
      ["it.f: expected data"] = { f = print },
      ["it.mixed: mixed keys"] = { mixed = { 1, a = 2 } },
      ["it.gap: mixed keys"] = { gap = { [1] = 1, [3] = 3 } },
      ["it: a key: expected"] = { [{}] = 1 },
      ["nested more than 100 deep"] = deep,
    } do
      support.fails(function()
        json.exact(value, "it")
      end, message)
    end
  end)

  it("gives Python the same bits, in as few digits as it would use", function()
    if support.shell("command -v python3").status ~= 0 then
      return pending("needs python3")
    end
    local rng, numbers, bits = vagary.rng(1), { 5e-324, 0x1p-1022, 1e23, 1 / 3 }, {}
    for power = -1074, 1023 do
      numbers[#numbers + 1] = 2.0 ^ power
      numbers[#numbers + 1] = -string.unpack("d", string.pack("j", rng:integer(0, 0x7fe << 52)))
    end
    for i, number in ipairs(numbers) do
      bits[i] = ("%a"):format(number)
    end
    local judge <close> = vagary.program {
      "python3",
      "-c",
      [=[
import json, sys
from decimal import Decimal
sent = json.loads(input(), parse_float=Decimal)
for number, bits in zip(sent["numbers"], sent["bits"]):
    assert number == Decimal(repr(float.fromhex(bits))), (number, bits)
print(json.dumps({"features": [float(x) for x in sent["numbers"]], "objective": sent["big"] - 1}))
]=],
    }
    local result = judge { numbers = numbers, bits = bits, big = math.maxinteger }
    assert.same({ features = numbers, objective = math.maxinteger - 1 }, result)
  end)
end)
