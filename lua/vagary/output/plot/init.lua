local axis = require "vagary.output.plot.axis"
local cell_plots = require "vagary.output.plot.cells"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local convert = require "vagary.output.plot.convert"
local errors = require "vagary.util.errors"
local formats = require "vagary.output.formats"
local frame = require "vagary.output.plot.frame"
local items = require "vagary.output.plot.items"
local markup = require "vagary.output.markup"
local numbers = require "vagary.util.numbers"
local series_plots = require "vagary.output.plot.series"
local tables = require "vagary.util.tables"

--- Charts, as SVG, PDF or PNG.
local plot = {}

--- The colours of series, in order: Okabe and Ito's, which colour-blind readers can tell apart,
--- with a dark grey and a wine red in place of their black and yellow.
plot.colors =
  { "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#3c4250", "#882255" }

--- A chart. It keeps a copy of its data, and of the options that it was given, as fields.
---@class vagary.plot: vagary.plot.Options
---@field kind "lines"|"scatter"|"bars"|"boxes"|"heatmap"|"expressive_range"|"panels"
---@field series? vagary.plot.Series[] with `x` and `color` filled in; of panels, those of them all
---@field values? number[][] of a heat map or an expressive range, in rows from the top
local Plot = classes.new("vagary.plot")

---@class vagary.plot.Options
---@field title? string
---@field x_label? string
---@field y_label? string
---@field width? integer in pixels: 640, or 480 for an expressive range
---@field height? integer 400
---@field size? "column"|"page" for print, in black 8-point type: 83 mm wide for a journal's column,
--- or 175 mm for its page. A pixel is then 2/3 of a point.

---@class vagary.plot.Series
---@field name? string its entry in the legend
---@field items? table[] individuals, or rows such as a search's history. `x` and `y` are then each
--- a field's name or a function of the artifact; the first two objectives or features unless given.
---@field x? number[]|string|function 1, 2, 3... unless given
---@field y? number[]|string|function NaN, infinity or false leaves a gap
---@field error? number[] how far each error bar reaches above and below
---@field band? boolean on a line, show the error as a band alone
---@field color? string|integer "#rrggbb", or a place in `plot.colors`
---@field dashed? boolean

---@class vagary.plot.SeriesOptions: vagary.plot.Options
---@field series vagary.plot.Series[] an array of individuals will do for one
---@field dashes? boolean give each line its own dashes, to tell them apart in grey; true with
--- `size`
---@field x_range? number[] `{ low, high }`; by default the axis fits the data
---@field y_range? number[]
---@field log_y? boolean a logarithmic y axis, on which values of 0 or less are gaps

local COMMON = {
  title = { "string" },
  x_label = { "string" },
  y_label = { "string" },
  width = { "integer", default = 640, min = 200, max = 10000 },
  height = { "integer", default = 400, min = 150, max = 10000 },
  size = { "string", choices = { "column", "page" } },
}
local SIZES = { column = { width = 354, height = 266 }, page = { width = 744, height = 330 } }
local NAMES, RANGE = { "table", each = { "string|number" } }, { "table" }
local ANY_SERIES = { series = { "table", required = true }, y_range = RANGE, log_y = { "boolean" } }
local SERIES = {
  name = { "string|number" },
  items = { "table", each = { "table" } },
  x = { "any" },
  y = { "any" },
  error = { "any" },
  band = { "boolean" },
  color = { "string|integer", min = 1 },
  dashed = { "boolean" },
}

---@param range any
---@param name string
---@param positive? boolean
---@return number[]
local function check_range(range, name, positive)
  range = numbers.array(range, name)
  local least = positive and 1e-300 or -1e300
  if #range ~= 2 or not (least < range[1] and range[1] < range[2] and range[2] < 1e300) then
    errors.raise("%s: expected { low, high } with %slow < high", name, positive and "0 < " or "")
  end
  return range
end

--- A plot with its options checked and its texts made valid.
---@param kind string
---@param options table
---@param ... table the rules besides the common ones
---@return vagary.plot
local function new_plot(kind, options, ...)
  local self = check.options(options, "plot." .. kind, tables.merge(COMMON, ...))
  for key, pixels in pairs(SIZES[self.size] or {}) do
    self[key] = options[key] and self[key] or pixels
  end
  for _, key in ipairs { "title", "x_label", "y_label" } do
    self[key] = self[key] and markup.text(self[key])
  end
  for _, key in ipairs { "x_range", "y_range", "range" } do
    local name = ("plot.%s: %s"):format(kind, key)
    self[key] = self[key] and check_range(self[key], name, key == "y_range" and self.log_y)
  end
  self.kind = kind
  return setmetatable(self, Plot)
end

---@param given any[]
---@param count integer
---@param name string
---@param what string what there should be one for
local function check_count(given, count, name, what)
  if #given ~= count then
    errors.raise("%s: expected %d items, one for each %s, got %d", name, count, what, #given)
  end
end

--- 1, 2, 3... for each item of an array.
---@param array any[]
---@return integer[]
local function places(array)
  return tables.upto(#array)
end

--- Puts the coordinates of `items`, if there are any, in place of the ways to find them.
---@param holder table a series, or an expressive range
---@param where string
---@param has_x boolean whether the plot is of two coordinates
local function read_items(holder, where, has_x)
  if holder.items then
    if has_x or holder.x then
      holder.x = items.column(holder.items, holder.x, 1, where .. "x")
    end
    holder.y = items.column(holder.items, holder.y, has_x and 2 or 1, where .. "y")
    holder.items = nil
  end
end

---@param self vagary.plot
---@return vagary.plot
local function copy_series(self)
  self.series = tables.map(self.series, function(given, i)
    local where = ("plot.%s: series[%d]"):format(self.kind, i)
    given = items.are_individuals(given) and { items = given } or given
    local series = check.options(given, where, SERIES)
    read_items(
      series,
      where .. ".",
      self.kind == "scatter" or self.kind == "lines" and not series.y
    )
    for _, key in ipairs { "y", "x", "error" } do
      if series[key] ~= nil or key == "y" then
        series[key] = numbers.array(series[key], where .. "." .. key, true)
        check_count(series[key], #series.y, where .. "." .. key, "y")
      end
    end
    series.x, series.name = series.x or places(series.y), series.name and markup.text(series.name)
    series._style = math.tointeger(series.color) or i
    if type(series.color) ~= "string" then
      series.color = plot.colors[(series._style - 1) % #plot.colors + 1]
    elseif not series.color:find("^#%x%x%x%x%x%x$") then
      errors.expected(where .. ".color", '"#rrggbb" or a place in plot.colors', series.color)
    end
    return series
  end)
  return self
end

--- Lines, with error bars where a series has `error`.
---@param options vagary.plot.SeriesOptions
---@return vagary.plot
function plot.lines(options)
  local self = new_plot("lines", options, ANY_SERIES, { x_range = RANGE, dashes = { "boolean" } })
  if self.dashes == nil then
    self.dashes = self.size and true
  end
  return copy_series(self)
end

--- Points, with a marker and a colour for each series.
---@param options vagary.plot.SeriesOptions
---@return vagary.plot
function plot.scatter(options)
  return copy_series(new_plot("scatter", options, ANY_SERIES, { x_range = RANGE }))
end

---@class vagary.plot.BarOptions: vagary.plot.Options
---@field categories? (string|number)[] the name of each group of bars
---@field series vagary.plot.Series[] each has a `y` for every category
---@field y_range? number[]
---@field log_y? boolean

--- Bars from zero, in a group for each category, with error bars where a series has `error`.
---@param options vagary.plot.BarOptions
---@return vagary.plot
function plot.bars(options)
  local self = copy_series(new_plot("bars", options, ANY_SERIES, { categories = NAMES }))
  local categories = self.categories or places(self.series[1] and self.series[1].y or {})
  self.categories = tables.map(categories, markup.text)
  for i, series in ipairs(self.series) do
    check_count(series.y, #categories, ("plot.bars: series[%d].y"):format(i), "category")
  end
  return self
end

--- A box for each series, whose `y` is a sample. It spans the quartiles, with a line at the median.
--- Whiskers reach the last values within 1.5 boxes of it, and those beyond are marked.
---@param options vagary.plot.SeriesOptions
---@return vagary.plot
function plot.boxes(options)
  local self = copy_series(new_plot("boxes", options, ANY_SERIES))
  self.categories = tables.map(self.series, function(series, i)
    series.x = tables.map(series.y, function()
      return i
    end)
    return series.name or tostring(i)
  end)
  return self
end

---@class vagary.plot.HeatmapOptions: vagary.plot.Options
---@field values number[][] rows from the top; NaN or false leaves a cell empty
---@field rows? (string|number)[] their names
---@field columns? (string|number)[] their names
---@field range? number[] the values `{ low, high }` at the ends of the colour scale
---@field digits? integer digits after the point in the cells; 3 significant digits unless given

local HEATMAP = {
  values = { "table", required = true },
  rows = NAMES,
  columns = NAMES,
  range = RANGE,
  digits = { "integer", min = 0, max = 17 },
}

--- A table of numbers as coloured cells, with each number written in where it fits.
---@param options vagary.plot.HeatmapOptions
---@return vagary.plot
function plot.heatmap(options)
  local self = new_plot("heatmap", options, HEATMAP)
  self.values = tables.map(self.values, function(row, j)
    return numbers.array(row, ("plot.heatmap: values[%d]"):format(j), true)
  end)
  self.rows = tables.map(self.rows or places(self.values), markup.text)
  self.columns = tables.map(self.columns or places(self.values[1] or {}), markup.text)
  check_count(self.rows, #self.values, "plot.heatmap: rows", "row of values")
  for j, row in ipairs(self.values) do
    check_count(row, #self.columns, ("plot.heatmap: values[%d]"):format(j), "column")
  end
  return self
end

---@class vagary.plot.ExpressiveRangeOptions: vagary.plot.Options
---@field items? table[] individuals, as in a series
---@field x? number[]|string|function one metric of each artifact
---@field y? number[]|string|function another
---@field bins? integer cells along each side: 20
---@field x_range? number[] `{ low, high }`, outside which points are left out; by default it fits
--- them
---@field y_range? number[]
---@field range? number[] the counts `{ low, high }` at the ends of the colour scale, to compare
--- plots

local EXPRESSIVE_RANGE = {
  items = SERIES.items,
  x = { "any" },
  y = { "any" },
  bins = { "integer", default = 20, min = 1, max = 500 },
  x_range = RANGE,
  y_range = RANGE,
  range = RANGE,
  width = tables.merge(COMMON.width, { default = 480 }),
}

--- A range with round ends that holds the finite values.
---@param values number[]
---@return number[]
local function range_of(values)
  local low, high = math.huge, -math.huge
  for _, value in ipairs(values) do
    if math.abs(value) < 1e300 then
      low, high = math.min(low, value), math.max(high, value)
    end
  end
  local round = axis.linear(low, high, 5)
  return { math.min(round.low, low), math.max(round.high, high) }
end

---@param value number
---@param range number[]
---@param bins integer
---@return integer? bin nil outside the range
local function bin_of(value, range, bins)
  local share = (value - range[1]) / (range[2] - range[1])
  return share >= 0 and share <= 1 and math.min(math.floor(share * bins) + 1, bins) or nil
end

--- How many artifacts fall in each cell of a grid over two metrics (Smith and Whitehead 2010).
--- The colour scale is logarithmic once a cell holds 20, unless `range` is given.
---@param options vagary.plot.ExpressiveRangeOptions
---@return vagary.plot
function plot.expressive_range(options)
  local self = new_plot("expressive_range", options, EXPRESSIVE_RANGE)
  read_items(self, "plot.expressive_range: ", true)
  self.x = numbers.array(self.x, "plot.expressive_range: x", true)
  self.y = numbers.array(self.y, "plot.expressive_range: y", true)
  check_count(self.y, #self.x, "plot.expressive_range: y", "x")
  self.x_range, self.y_range = self.x_range or range_of(self.x), self.y_range or range_of(self.y)
  self.values = {}
  for j = 1, self.bins do
    self.values[j] = {}
    for i = 1, self.bins do
      self.values[j][i] = 0
    end
  end
  for n, x in ipairs(self.x) do
    local i, j = bin_of(x, self.x_range, self.bins), bin_of(self.y[n], self.y_range, self.bins)
    if i and j then
      local row = self.values[self.bins + 1 - j]
      row[i] = row[i] + 1
    end
  end
  return self
end

---@class vagary.plot.PanelOptions: vagary.plot.Options
---@field plots vagary.plot[]
---@field columns? integer plots in a row: up to 3, or 1 at the size "column"
---@field same_y? boolean give all the plots of series one y axis, unless they have a `y_range`

local PANELS = {
  plots = { "table", required = true, each = { "vagary.plot" } },
  columns = { "integer", min = 1, max = 100 },
  same_y = { "boolean" },
}

--- Several plots in a grid, as one figure. They take its size, and its axes' labels if they have
--- none. If they name the same series, they share one legend.
---@param options vagary.plot.PanelOptions
---@return vagary.plot
function plot.panels(options)
  local self = new_plot("panels", options, PANELS)
  local count = math.max(#self.plots, 1)
  local most = self.size == "column" and 1 or count == 4 and 2 or 3
  self.columns = self.columns or math.min(count, most)
  if not options.width and not self.size then
    self.width = 350 * self.columns
  end
  if not options.height then
    self.height = math.ceil(count / self.columns) * (self.size and 240 or 280) + 40
  end
  self.series = {}
  self.plots = tables.map(self.plots, function(one, i)
    if one.plots then
      errors.raise("plot.panels: plots[%d]: panels cannot hold panels", i)
    end
    self.series = tables.join { self.series, one.series or {} }
    local panel = tables.merge({ x_label = self.x_label, y_label = self.y_label }, one)
    panel.size, panel.dashes = self.size, one.dashes or one.dashes == nil and self.size ~= nil
    return panel
  end)
  return self
end

--- The elements of a plot, or of a panel.
---@param one vagary.plot
---@return string
local function elements_of(one)
  if one.kind == "panels" then
    return series_plots.panels(one, elements_of)
  end
  return (one.values and cell_plots or series_plots).elements(one)
end

--- The text of the plot's SVG file.
---@return string
function Plot:svg()
  return frame.document(self, elements_of(self))
end

local DPI = { "number", default = 300, min = 10, max = 2400 }

-- The text of an SVG picture is also an XML file, and a page that a browser shows.
local FORMATS = {
  name = "plot:save",
  formats.bytes("svg", Plot.svg),
  formats.bytes("xml", Plot.svg),
  formats.bytes("html", Plot.svg),
  {
    ending = "pdf",
    write = function(self, path)
      convert(self:svg(), path, "pdf", 1)
    end,
  },
  {
    ending = "png",
    rules = { dpi = DPI },
    write = function(self, path, options)
      convert(self:svg(), path, "png", (options.dpi or DPI.default) / 96)
    end,
  },
}

--- Writes the plot as SVG, or as PDF or PNG if the name ends so. Those two need librsvg's
--- `rsvg-convert`. An ending that names another format is an error.
---@param path string
---@param options? { dpi: number? } for a PNG: 300, at which it has about 3 pixels for each one here
---@return vagary.plot self
function Plot:save(path, options)
  return formats.save(FORMATS, self, path, options)
end

---@return string
function Plot:__tostring()
  local size = self.series and ("%d series"):format(#self.series)
    or ("%d x %d cells"):format(#(self.values[1] or {}), #self.values)
  return ("plot (%s, %s)%s"):format(self.kind, size, self.title and ": " .. self.title or "")
end

return plot
