local vagary = require "vagary"

-- Bars of any heights, drawn on a background, with no silhouette of their own.
local function bars(background)
  local domain = vagary.genes.list(vagary.genes.integer(1, 8), 8)
  function domain.input(heights)
    return vagary.vector(heights) / 8
  end
  function domain.draw(heights)
    local picture = vagary.image.new(8, 9, background)
    for x, height in ipairs(heights) do
      picture:fill(x, 1, 1, height, "#ffffff")
    end
    return picture
  end
  return domain
end

local function loop(domain, more)
  local options = { domain = domain, iterations = 1, runs = 2, generations = 2, population = 12 }
  options.epochs, options.features, options.keep = 2, 4, 4
  for key, value in pairs(more or {}) do
    options[key] = value
  end
  return vagary.delenox(options):run()
end

describe("DeLeNoX on a domain that can only be drawn", function()
  it("measures the shapes in its pictures, on transparency or not", function()
    for _, background in ipairs { "#00000000", "#203040" } do
      local run = loop(bars(background), { preset = "diverse" })
      local set, summary = run:artifacts(), run:summary()
      assert.near(
        vagary.diversity(set, { distance = "manhattan" }) / 72,
        summary.pixel_diversity,
        1e-12
      )
      assert.is_true(summary.outline_variety > 1)
      assert.equal(vagary.variety(set, { domain = run.domain }), run:variety())
    end
  end)

  it("measures the solid tiles of maps", function()
    local run = loop(vagary.tiles { layout = "caves", size = 12 }, { preset = "diverse" })
    local differ = vagary.diversity(run:artifacts(), { distance = run:artifacts()[1].difference })
    assert.near(differ, run:summary().pixel_diversity, 1e-12)
  end)

  it("has looks for a baseline, which is not drift", function()
    local function variety(baseline)
      return loop(bars("#00000000"), { baseline = baseline, generations = 25 }):variety()
    end
    assert.is_true(variety("looks") > 1.2 * variety("drift"))
  end)
end)
