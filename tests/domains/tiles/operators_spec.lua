local vagary = require "vagary"

describe("a domain of tiles", function()
  local maps = vagary.tiles { size = 6, connected = false, kinds = { wall = "#", floor = "." } }

  it("crosses two maps into one with tiles of both", function()
    local walls, floors = maps.parse(("######\n"):rep(6)), maps.parse(("......\n"):rep(6))
    local rng, mixed = vagary.rng(1), 0
    for _ = 1, 20 do
      local openness = maps.metrics.openness(maps.crossover(walls, floors, rng))
      mixed = mixed + (openness > 0 and openness < 1 and 1 or 0)
    end
    assert.is_true(mixed >= 15)
  end)

  it("finds the symmetry of a mirror, of a flip and of a half turn", function()
    for _, text in ipairs { "#..#\n....\n", "#...\n#...\n", "#...\n...#\n" } do
      assert.equal(1, maps.metrics.symmetry(maps.parse(text)))
    end
    assert.equal(0.75, maps.metrics.symmetry(maps.parse("#...\n....\n")))
  end)
end)
