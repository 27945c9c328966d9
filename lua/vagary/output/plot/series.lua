-- Plots of series, as SVG: lines, scatter, bars and boxes, alone or in panels.
local axis = require "vagary.output.plot.axis"
local frame = require "vagary.output.plot.frame"
local markup = require "vagary.output.markup"
local tables = require "vagary.util.tables"

local series_plots = {}

-- Paths round a point, so that series differ by more than colour.
local MARKERS = {
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z",
  "m-2.8-2.8h5.6v5.6h-5.6z",
  "m0-4l3.8 6.6h-7.6z",
  "m0-4l4 4-4 4-4-4z",
  "m0 4l3.8-6.6h-7.6z",
  "m-1.2-3.8h2.4v2.6h2.6v2.4h-2.6v2.6h-2.4v-2.6h-2.6v-2.4h2.6z",
  "m4 0l-6.6 3.8v-7.6z",
}

-- The lengths of dashes and gaps. Their number and that of the markers have no common factor.
local DASHES = { false, "8 3", "2 2.5", "8 2.5 2 2.5", "4 4", "14 3" }

local MOST_MARKS = 12 -- markers and error bars along one line

---@param x number
---@param y number
---@return string
local function pair(x, y)
  return markup.coordinate(x) .. " " .. markup.coordinate(y)
end

--- Whether point `i` of a series can be drawn. NaN and infinity are gaps.
---@param plot vagary.plot
---@param series vagary.plot.Series
---@param i integer
---@return boolean
local function is_shown(plot, series, i)
  local x, y = series.x[i], series.y[i]
  return math.abs(x) < 1e300 and math.abs(y) < 1e300 and (y > 1e-300 or not plot.log_y)
end

--- The ends of the error bar at point `i`.
---@param series vagary.plot.Series
---@param i integer
---@return number low
---@return number high
local function error_bar(series, i)
  local spread = series.error and math.abs(series.error[i]) or 0
  spread = spread < 1e300 and spread or 0
  return series.y[i] - spread, series.y[i] + spread
end

--- Axes that hold all the points and their error bars, unless the plot sets its own ranges.
---@param plot vagary.plot
---@return vagary.plot.Axis x
---@return vagary.plot.Axis y
local function axes_of(plot)
  local left, right, low, high = math.huge, -math.huge, math.huge, -math.huge
  local whole_x, whole_y = true, true
  for _, series in ipairs(plot.series) do
    for i, y in ipairs(series.y) do
      if is_shown(plot, series, i) then
        local x, below, above = series.x[i], error_bar(series, i)
        left, right = math.min(left, x), math.max(right, x)
        low, high = math.min(low, plot.log_y and below <= 0 and y or below), math.max(high, above)
        whole_x, whole_y = whole_x and x % 1 == 0, whole_y and above % 1 == 0
      end
    end
  end
  if plot.kind == "bars" then
    low, high = plot.log_y and low / 2 or math.min(low, 0), math.max(high, 0)
  end
  local x_range, y_range = plot.x_range or { left, right }, plot.y_range or { low, high }
  local exact_x = plot.x_range ~= nil or plot.kind == "lines"
  local y_axis = plot.log_y and axis.log or axis.linear
  return axis.linear(x_range[1], x_range[2], math.max(plot.width / 100, 3), exact_x, whole_x),
    y_axis(y_range[1], y_range[2], math.max(plot.height / 70, 4), plot.y_range ~= nil, whole_y)
end

---@param series vagary.plot.Series
---@param x number
---@param y number
---@return string
local function marker(series, x, y)
  return "M" .. pair(x, y) .. MARKERS[(series._style - 1) % #MARKERS + 1]
end

---@param area vagary.plot.Frame
---@param series vagary.plot.Series
---@param i integer
---@param x number
---@return string
local function whisker(area, series, i, x)
  local low, high = error_bar(series, i)
  local bottom, top = pair(x, area:y(low)), pair(x, area:y(high))
  return low < high and ("M%sm-3 0h6m-3 0L%sm-3 0h6"):format(bottom, top) or ""
end

--- Adds a path made of pieces, unless there are none.
---@param area vagary.plot.Frame
---@param pieces string[]
---@param attributes table
local function add_path(area, pieces, attributes)
  attributes.d = table.concat(pieces)
  if attributes.d ~= "" then
    area:add("path", attributes)
  end
end

---@param plot vagary.plot
---@param series vagary.plot.Series
---@return table
local function line_style(plot, series)
  local own_dashes = plot.dashes and DASHES[(series._style - 1) % #DASHES + 1]
  return {
    fill = "none",
    stroke = series.color,
    ["stroke-width"] = 1.8,
    ["stroke-linejoin"] = "round",
    ["stroke-dasharray"] = series.dashed and "5 4" or own_dashes,
  }
end

--- The unbroken stretches of a series, each an array of indices.
---@param plot vagary.plot
---@param series vagary.plot.Series
---@return integer[][]
local function stretches_of(plot, series)
  local stretches, current = {}, nil
  for i = 1, #series.y do
    if not is_shown(plot, series, i) then
      current = nil
    elseif current then
      current[#current + 1] = i
    else
      current = { i }
      stretches[#stretches + 1] = current
    end
  end
  return stretches
end

--- A long line has a band for its error, and its marks thinned out and staggered between series.
---@param area vagary.plot.Frame
---@param series vagary.plot.Series
---@param index integer
local function draw_line(area, series, index)
  local stride = #series.y <= 2 * MOST_MARKS and 1 or math.ceil(#series.y / MOST_MARKS)
  if area.plot.dashes and #series.y > 6 then -- close markers would hide the dashes
    stride = math.ceil(#series.y / 4)
  end
  local phase = (index - 1) * stride // #area.plot.series
  local line, band, marks, whiskers = {}, {}, {}, {}
  for _, stretch in ipairs(stretches_of(area.plot, series)) do
    local start = #band
    for n, i in ipairs(stretch) do
      local x, y, low, high = area:x(series.x[i]), area:y(series.y[i]), error_bar(series, i)
      line[#line + 1] = (n == 1 and "M" or "L") .. pair(x, y)
      if series.error and (stride > 1 or series.band) then
        band[start + n] = (n == 1 and "M" or "L") .. pair(x, area:y(high))
        band[start + 2 * #stretch + 1 - n] = "L" .. pair(x, area:y(low))
      end
      if (i - 1) % stride == phase or #stretch == 1 then
        marks[#marks + 1], whiskers[#whiskers + 1] =
          marker(series, x, y), whisker(area, series, i, x)
      end
    end
  end
  add_path(area, band, { fill = series.color, opacity = 0.12 })
  if not series.band or #series.y == 1 then
    add_path(area, whiskers, { fill = "none", stroke = series.color })
  end
  add_path(area, line, line_style(area.plot, series))
  add_path(area, marks, { fill = series.color })
end

---@param area vagary.plot.Frame
---@param series vagary.plot.Series
local function draw_points(area, series)
  local whiskers = {}
  local opacity = math.max(0.3, math.min(0.85, 14 / math.sqrt(#series.y)))
  for i, y in ipairs(series.y) do
    if is_shown(area.plot, series, i) then
      local x = area:x(series.x[i])
      area:add("path", { d = marker(series, x, area:y(y)), fill = series.color, opacity = opacity })
      whiskers[#whiskers + 1] = whisker(area, series, i, x)
    end
  end
  add_path(area, whiskers, { fill = "none", stroke = series.color })
end

---@param area vagary.plot.Frame
---@param series vagary.plot.Series
---@param index integer
local function draw_bars(area, series, index)
  local count, whiskers = #area.plot.series, {}
  local width = math.min((area:x(2) - area:x(1)) * 0.78 / count, 64)
  local base = math.max(area.top, math.min(area.bottom, area:y(0)))
  for i, value in ipairs(series.y) do
    if is_shown(area.plot, series, i) then
      local x, y = area:x(i) + (index - (count + 1) / 2) * width, area:y(value)
      area:add("rect", {
        x = x - width * 0.46,
        y = math.min(y, base),
        width = width * 0.92,
        height = math.abs(y - base),
        fill = series.color,
      }, markup.element("title", {}, markup.escape(value)))
      whiskers[#whiskers + 1] = whisker(area, series, i, x)
    end
  end
  add_path(area, whiskers, { fill = "none", stroke = "#1d2230" })
end

--- The value that lies a share of the way through a sorted sample, as R and NumPy have it.
---@param sorted number[]
---@param share number
---@return number
local function quantile(sorted, share)
  local place = 1 + share * (#sorted - 1)
  local below, above = sorted[math.floor(place)] + 0.0, sorted[math.ceil(place)]
  return below + place % 1 * (above - below)
end

---@param area vagary.plot.Frame
---@param series vagary.plot.Series
---@param index integer
local function draw_box(area, series, index)
  local sorted = tables.at(series.y, tables.join(stretches_of(area.plot, series)))
  if #sorted == 0 then
    return
  end
  table.sort(sorted)
  local lower, upper = quantile(sorted, 0.25), quantile(sorted, 0.75)
  local x, half = area:x(index), math.min((area:x(2) - area:x(1)) * 0.3, 32)
  local low, high, outliers = lower, upper, {}
  for _, value in ipairs(sorted) do
    if math.max(lower - value, value - upper) > 1.5 * (upper - lower) then
      table.insert(outliers, "M" .. pair(x, area:y(value)) .. MARKERS[1])
    else
      low, high = math.min(low, value), math.max(high, value)
    end
  end
  local function level(value, reach)
    return "M" .. pair(x - reach, area:y(value)) .. "H" .. markup.coordinate(x + reach)
  end
  local function stem(from, to)
    return "M"
      .. pair(x, area:y(from))
      .. "V"
      .. markup.coordinate(area:y(to))
      .. level(to, half / 2)
  end
  local top = area:y(upper)
  local box = { level(lower, half), "L", pair(x + half, top), "L", pair(x - half, top), "z" }
  add_path(area, box, { fill = series.color, ["fill-opacity"] = 0.4, stroke = area.ink })
  add_path(area, { stem(lower, low), stem(upper, high) }, { stroke = area.ink })
  add_path(
    area,
    { level(quantile(sorted, 0.5), half) },
    { stroke = area.ink, ["stroke-width"] = 2 }
  )
  add_path(area, outliers, { fill = "none", stroke = area.ink })
end

local DRAW = { lines = draw_line, scatter = draw_points, bars = draw_bars, boxes = draw_box }

--- A series' mark in the legend.
---@param area vagary.plot.Frame
---@param series vagary.plot.Series
---@param x number
---@param y number
local function swatch(area, series, x, y)
  local kind = area.plot.kind
  if kind == "lines" then
    local half = area.plot.dashes and 20 or 11
    add_path(area, { "M", pair(x - half, y), "h", 2 * half }, line_style(area.plot, series))
  end
  local shape = kind == "bars" and "M" .. pair(x, y) .. "m-4-6h12v12h-12z" or marker(series, x, y)
  add_path(area, { shape }, { fill = series.color })
end

--- The elements of a plot of lines, points, bars or boxes.
---@param plot vagary.plot
---@return string
function series_plots.elements(plot)
  local x_axis, y_axis = axes_of(plot)
  x_axis = plot.categories and axis.named(plot.categories) or x_axis
  local has_legend = plot.kind ~= "boxes" and not plot._shares_legend
  local area =
    frame.new(plot, x_axis, plot._y_axis or y_axis, { swatch = has_legend and swatch or nil })
  area:grid(plot.kind == "scatter")
  area:clipped(function()
    for index, series in ipairs(plot.series) do
      DRAW[plot.kind](area, series, index)
    end
  end)
  return area:elements()
end

--- All that a plot's legend shows, as text that is equal for equal legends.
---@param plot vagary.plot
---@return string
local function legend_of(plot)
  local entries = tables.map(plot.series or {}, function(series)
    return series.name
        and ("%q %s %d %s"):format(series.name, series.color, series._style, series.dashed)
      or ""
  end)
  return ("%s %s %s"):format(plot.kind, plot.dashes, table.concat(entries))
end

--- The elements of several plots in a grid.
---@param figure vagary.plot
---@param elements_of fun(plot: vagary.plot): string
---@return string
function series_plots.panels(figure, elements_of)
  local plots, first = figure.plots, figure.plots[1] or {}
  local shares_legend = #tables.distinct(tables.map(plots, legend_of)) == 1
    and first.series ~= nil
    and first.kind ~= "boxes"
  local heading = tables.merge(figure, { kind = first.kind, dashes = first.dashes })
  heading.series = first.series
  local area = frame.heading(heading, shares_legend and swatch or nil)
  local top = area.top - 18
  local width = figure.width / figure.columns
  local height = (figure.height - top) / math.ceil(#plots / figure.columns)
  for i, plot in ipairs(plots) do
    local panel = tables.merge(plot, { width = width, height = height, _is_panel = true })
    panel._shares_legend = shares_legend
    if figure.same_y and plot.series and not plot.y_range then
      panel._y_axis = select(2, axes_of(tables.merge(panel, { series = figure.series })))
    end
    local corner = pair((i - 1) % figure.columns * width, top + (i - 1) // figure.columns * height)
    area:add("g", { transform = ("translate(%s)"):format(corner) }, elements_of(panel))
  end
  return area:elements()
end

return series_plots
