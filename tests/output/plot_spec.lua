local axis = require "vagary.output.plot.axis"
local markup = require "tests.support.markup"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

local plot = vagary.plot

local function ticks(scale)
  return table.concat(tables.pluck(scale.ticks, "text"), " ")
end

-- One plot of each kind over the same numbers.
local function every_kind(values, name)
  local series = { { name = name, x = values, y = values, error = values } }
  local function titled(options)
    return tables.merge({ title = name, x_label = name, y_label = name }, options)
  end
  return {
    plot.lines(titled { series = series }),
    plot.lines(titled { series = series, log_y = true }),
    plot.scatter(titled { series = series }),
    plot.bars(titled { series = series }),
    plot.bars(titled { series = series, log_y = true }),
    plot.boxes(titled { series = series }),
    plot.boxes(titled { series = series, log_y = true, size = "column" }),
    plot.panels(titled { plots = { plot.lines(titled { series = series }) }, same_y = true }),
    plot.heatmap(titled { values = { values }, rows = { name } }),
    plot.expressive_range(titled { x = values, y = values }),
  }
end

describe("plot", function()
  it("picks round ticks", function()
    assert.equal("0 20 40 60 80 100", ticks(axis.linear(3, 97, 5)))
    assert.equal("-0.2 -0.1 0.0 0.1 0.2 0.3", ticks(axis.linear(-0.15, 0.3, 5)))
    assert.equal("1 2 3", ticks(axis.linear(1, 3, 6, true, true)))
    assert.equal("0 5e8 1e9 1.5e9 2e9", ticks(axis.linear(0, 2e9, 5)))
    assert.equal("0.02 0.05 0.1 0.2 0.5", ticks(axis.log(0.03, 0.4, 5)))
    assert.equal("1e-6 1e-5 0.0001 0.001 0.01", ticks(axis.log(2e-6, 0.01, 5)))
  end)

  it("puts points where their values say, and breaks a line at a gap", function()
    local svg = plot.lines({ series = { { y = { 0, 10, false, 5, 5 } } } }):svg()
    local x1, y1, x2, y2, x4, y4 = svg:match('d="M(%S+) (%S+)L(%S+) (%S+)M(%S+) ([%d.]+)L')
    assert.near(3, (x4 - x1) / (x2 - x1), 1e-3)
    assert.near(0.5, (y4 - y1) / (y2 - y1), 1e-3)
    assert.is_true(y2 - y1 < 0)
  end)

  it("gives bars heights in proportion", function()
    local svg = plot.bars({ categories = { "a", "b" }, series = { { y = { 3, -1 } } } }):svg()
    local first, second = svg:match('"#0072b2" height="([%d.]+)".-"#0072b2" height="([%d.]+)"')
    assert.near(3, first / second, 1e-3)
  end)

  it("counts an expressive range, with the highest y in the top row", function()
    local x, y, unit = { 0, 0.2, 1, 2, 0 / 0 }, { 0, 0.4, 1, 1, 1 }, { 0, 1 }
    local range = plot.expressive_range { x = x, y = y, bins = 2, x_range = unit, y_range = unit }
    assert.same({ { 0, 1 }, { 2, 0 } }, range.values)
  end)

  it("draws a box at the quartiles, whiskers within 1.5 boxes, and what lies beyond", function()
    local sample = { 20, 1, 3, 4, 5, 6, false, 9 }
    local svg = plot.boxes({ series = { { y = sample } }, y_range = { 0, 20 } }):svg()
    local zero = svg:match('<line [^>]* y1="([%d.]+)"')
    local outlier = svg:match('d="M%S+ ([%d.]+)m%-3.2')
    local found = {
      svg:match('d="M%S+ ([%d.]+)H[%d.]+L%S+ ([%d.]+)L.-V([%d.]+).-V([%d.]+).-d="M%S+ ([%d.]+)H'),
    }
    for i, expected in ipairs { 3.5, 7.5, 1, 9, 5 } do
      assert.near(expected, 20 * (zero - found[i]) / (zero - outlier), 0.01)
    end
  end)

  it("takes individuals, by their features, a field or a function", function()
    local found =
      vagary.generate { domain = vagary.genes.numbers(2, 0, 10), count = 3, evaluations = 50 }
    local function tenth(point)
      return point[2] / 10
    end
    local series =
      plot.scatter({ series = { found, { items = found, x = "id", y = tenth } } }).series
    assert.same({ found[3].features[1], found[3].id }, { series[1].x[3], series[2].x[3] })
    assert.near(series[1].y[3], series[2].y[3], 1e-12)
    assert.same(series[1].x, plot.expressive_range({ items = found }).x)
    support.fails(function()
      plot.lines { series = { { items = found, y = "scor" } } }
    end, 'no item has the field "scor"')
  end)

  it("gives panels one legend and one y axis, and lines for print their own dashes", function()
    local plots = tables.map({ 1, 100 }, function(top)
      local series = tables.map({ "a", "b", "c" }, function(name)
        return { name = name, y = { 0, top } }
      end)
      return plot.lines { series = series }
    end)
    local svg = plot.panels({ plots = plots, same_y = true, size = "page" }):svg()
    assert.same({ 1, 2 }, { select(2, svg:gsub(">b<", "")), (select(2, svg:gsub(">100<", ""))) })
    assert.matches('dasharray="8 3".*dasharray="2 2.5"', svg)
    assert.not_matches("dasharray", plots[1]:svg())
  end)

  it("saves a PDF or a PNG of a column's width", function()
    if support.shell("command -v rsvg-convert").status ~= 0 then
      return pending("needs rsvg-convert")
    end
    local dir <close> = support.folder()
    local chart = plot.lines { series = { { y = { 1, 2 } } }, size = "column" }
    chart:save(dir / "it's $a.pdf"):save(dir / "a.png", { dpi = 144 })
    assert.matches("^%%PDF", support.read(dir / "it's $a.pdf"))
    assert.near(2 * 236, vagary.image.read(dir / "a.png").width, 1)
  end)

  it("says what to install for a PDF", function()
    local dir <close> = support.folder()
    local script = ("require('vagary').plot.lines({ series = {} }):save(%q)"):format(dir / "a.pdf")
    local line = 'lua=$(command -v %s); PATH=/nowhere "$lua" -e %s'
    local result = support.shell(line:format(support.lua, support.quote(script)))
    assert.matches("needs rsvg-convert; install librsvg2-bin", result.err, 1, true)
    assert.is_nil(io.open(dir / "a.pdf"))
  end)

  it("keeps its own copy of the data, and can be stored", function()
    local y = { 3, 4 }
    local lines = plot.lines { title = "T", series = { { y = y }, { y = vagary.vector(y) } } }
    y[1] = 9
    assert.same({ { 1, 2 }, { 3, 4 } }, { lines.series[1].x, lines.series[1].y })
    assert.equal(lines:svg(), value_codec.decode(value_codec.encode(lines)):svg())
    assert.equal("plot (lines, 2 series): T", tostring(lines))
  end)

  it("draws awkward data with finite coordinates", function()
    for _, values in ipairs {
      {},
      { 0 },
      { 5, 5 },
      { 0 / 0, 1 / 0, -1 / 0 },
      { 1e-320, 1e-299, 2e-299 },
      { -1e299, 1e299, 1e308, 1e-200 },
      { 1e15, 1e15 + 1 },
      { 1, 1 + 1e-11 },
      { math.mininteger, math.maxinteger },
    } do
      for _, chart in ipairs(every_kind(values, "a")) do
        local svg = chart:svg()
        assert(not svg:find("NaN") and not svg:find("inf") and #svg < 20000, svg)
      end
    end
  end)

  it("keeps text as text", function()
    if not markup.available() then
      return pending("needs xmllint")
    end
    local dir <close> = support.folder()
    for _, chart in ipairs(every_kind({ 1, 2 }, markup.awkward .. "\1\255")) do
      chart:save(dir / "a.svg")
      local found = markup.query(dir / "a.svg", "concat(/*/*[1], count(//*[name()='script']))")
      assert.equal(markup.awkward .. "\u{FFFD}\u{FFFD}0", found)
    end
  end)

  it("names a mistake", function()
    for expected, case in pairs {
      ["series[1].x: expected 2 items, one for each y"] = {
        "lines",
        { series = { { x = { 1 }, y = { 1, 2 } } } },
      },
      ['series[1].y[1]: expected a number, got "1"'] = {
        "scatter",
        { series = { { y = { "1" } } } },
      },
      ["color"] = { "lines", { series = { { y = {}, color = '"/>' } } } },
      ["y_range: expected { low, high }"] = { "bars", { series = {}, y_range = { 1, 1 } } },
      ["values[2]: expected 1 items"] = { "heatmap", { values = { { 1 }, { 1, 2 } } } },
      ['did you mean "x_label"'] = { "lines", { series = {}, xlabel = "x" } },
    } do
      support.fails(function()
        plot[case[1]](case[2])
      end, expected)
    end
  end)
end)
