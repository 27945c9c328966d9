-- Plots and histories as lines of text. In colour, curves are drawn in braille dots; without it,
-- each series has a letter of its own.
local axis = require "vagary.output.plot.axis"
local format = require "vagary.util.format"
local image = require "vagary.output.image"
local pixels = require "vagary.command.show.pixels"
local plot = require "vagary.output.plot"
local pretty = require "vagary.command.show.pretty"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"

local charts = {}

local MARKS = "*o+x#@%&"
local DOTS = { [0] = 1, 8, 2, 16, 4, 32, 64, 128 } -- braille's bits, two to a row
local SPARKS = { "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█" }
local PLAIN_SPARKS = { "_", ".", "-", "=", "*", "#" }
local GUTTER = 9

---@param value any
---@return boolean
local function is_finite(value)
  return type(value) == "number" and math.abs(value) < 1e300
end

--- The least and greatest finite number in some arrays, of those above `floor`.
---@param arrays any[][]
---@param floor? number
---@return number low
---@return number high
local function extent(arrays, floor)
  local low, high = math.huge, -math.huge
  for _, value in ipairs(tables.join(arrays)) do
    if is_finite(value) and value > (floor or -math.huge) then
      low, high = math.min(low, value), math.max(high, value)
    end
  end
  return low, high
end

--- Text in a series' colour; without colour, its mark in place of each character.
---@param on vagary.command.Screen
---@param chart vagary.plot
---@param index integer
---@param text string
---@return string
local function inked(on, chart, index, text)
  local place = (index - 1) % #MARKS + 1
  return on.color == "none" and MARKS:sub(place, place):rep(screen.width(text))
    or screen.styled(on, tonumber(chart.series[index].color:sub(2), 16), text)
end

---@param chart vagary.plot
---@param on vagary.command.Screen
---@return string?
local function legend(chart, on)
  local names, used = {}, 0
  for i, series in ipairs(chart.series) do
    used = used + screen.width(series.name or "") + 4
    if series.name and used < on.columns then
      names[#names + 1] = inked(on, chart, i, "■") .. " " .. pretty.harmless(series.name)
    end
  end
  return names[1] and "  " .. table.concat(names, "  ")
end

--- The dots of every series, as rows of cells that hold their bits and their last series.
---@param chart vagary.plot
---@param x_axis vagary.plot.Axis
---@param y_axis vagary.plot.Axis
---@param width integer
---@param height integer
---@return table<integer, { bits: integer, series: integer }> cells by row * width + column, from 0
local function trace(chart, x_axis, y_axis, width, height)
  local cells = {}
  local function dot(x, y, index)
    x, y = math.floor(x + 0.5), math.floor(y + 0.5)
    if x >= 0 and x < 2 * width and y >= 0 and y < 4 * height then
      local at = y // 4 * width + x // 2
      cells[at] =
        { bits = (cells[at] and cells[at].bits or 0) | DOTS[y % 4 * 2 + x % 2], series = index }
    end
  end
  for index, series in ipairs(chart.series) do
    local last_x, last_y
    for i, value in ipairs(series.y) do
      local x, y
      if is_finite(series.x[i]) and is_finite(value) and (value > 0 or not chart.log_y) then
        x = axis.share(x_axis, series.x[i]) * (2 * width - 1)
        y = (1 - axis.share(y_axis, value)) * (4 * height - 1)
        dot(x, y, index)
      end
      local steps = x and last_x and math.max(math.abs(x - last_x), math.abs(y - last_y)) or 0
      for step = 1, chart.kind == "lines" and steps or 0 do
        dot(x + (last_x - x) * step / steps, y + (last_y - y) * step / steps, index)
      end
      last_x, last_y = x, y
    end
  end
  return cells
end

--- The labels of an axis along a line, each centred on its place where there is room.
---@param scale vagary.plot.Axis
---@param width integer
---@return string
local function tick_line(scale, width)
  local line = ""
  for _, tick in ipairs(scale.ticks) do
    local size = screen.width(tick.text)
    local start = math.floor(axis.share(scale, tick.at) * (width - 1) - size / 2 + 1)
    local gap = math.max(math.min(start, width - size), 0) - screen.width(line)
    line = (gap > 0 or line == "") and line .. (" "):rep(gap) .. tick.text or line
  end
  return line
end

---@param chart vagary.plot
---@param on vagary.command.Screen
---@return string[]
local function curves(chart, on)
  local width, height =
    math.min(on.columns - GUTTER - 2, 100), math.max(math.min(on.rows - 5, 14), 3)
  local xs = chart.x_range or { extent(tables.pluck(chart.series, "x")) }
  local ys = chart.y_range or { extent(tables.pluck(chart.series, "y"), chart.log_y and 0 or nil) }
  local x_axis = axis.linear(xs[1], xs[2], width / 12, true)
  local y_axis = (chart.log_y and axis.log or axis.linear)(
    ys[1],
    ys[2],
    height / 3,
    chart.y_range ~= nil
  )
  local cells, labels, lines = trace(chart, x_axis, y_axis, width, height), {}, {}
  local upright, corner, level =
    table.unpack(on.color == "none" and { "|", "+", "-" } or { "│", "└", "─" })
  for _, tick in ipairs(y_axis.ticks) do
    labels[math.floor((1 - axis.share(y_axis, tick.at)) * (4 * height - 1) + 0.5) // 4] = tick.text
  end
  for row = 0, height - 1 do
    local label = screen.fit(labels[row] or "", GUTTER - 1):gsub(" +$", "")
    local line = { (" "):rep(GUTTER - 1 - screen.width(label)), label, " ", upright }
    for column = 0, width - 1 do
      local cell = cells[row * width + column]
      line[#line + 1] = cell and inked(on, chart, cell.series, utf8.char(0x2800 + cell.bits)) or " "
    end
    lines[#lines + 1] = table.concat(line):gsub(" +$", "")
  end
  lines[#lines + 1] = (" "):rep(GUTTER) .. corner .. level:rep(width)
  lines[#lines + 1] = (" "):rep(GUTTER + 1) .. tick_line(x_axis, width)
  lines[#lines + 1] = legend(chart, on)
  return lines
end

--- A bar across for each value, as long as its size.
---@param chart vagary.plot
---@param on vagary.command.Screen
---@return string[]
local function bars(chart, on)
  local low, high = extent(tables.pluck(chart.series, "y"))
  local label_width, lines = math.min(on.columns // 4, 20), {}
  local unit = math.min(on.columns - label_width - 13, 60) / math.max(-low, high, 1e-300)
  for i, category in ipairs(chart.categories) do
    for index, series in ipairs(chart.series) do
      local value = series.y[i]
      local length = is_finite(value) and math.floor(math.abs(value) * unit + 0.5) or 0
      local label = screen.fit(index == 1 and pretty.harmless(category) or "", label_width)
      local bar = inked(on, chart, index, ("▆"):rep(length))
      lines[#lines + 1] = ("%s %s %s"):format(label, bar, format.number(value, 4))
    end
  end
  if #lines > on.rows - 2 then
    local rest = ("and %d more"):format(#lines - on.rows + 3)
    lines = tables.join { tables.first(lines, on.rows - 3), { rest } }
  end
  lines[#lines + 1] = legend(chart, on)
  return lines
end

--- A table of numbers as cells, brighter for greater.
---@param chart vagary.plot
---@param on vagary.command.Screen
---@return string[]
local function cells(chart, on)
  local values, floor = chart.values, chart.kind == "expressive_range" and 0 or -math.huge
  local low, high = table.unpack(chart.range or { extent(values, floor) })
  if low > high then
    return { "no values" }
  end
  local picture, margin = image.new(#values[1], #values), chart.rows and on.columns // 5 or 0
  for y, row in ipairs(values) do
    for x, value in ipairs(row) do
      if is_finite(value) and value > floor then
        local share = high > low and math.max(0, math.min(1, (value - low) / (high - low))) or 1
        picture:set(x, y, 50 + 200 * share ^ 2, 60 + 175 * share, 150 - 60 * share ^ 2)
      end
    end
  end
  local room, tall = on.columns - margin - 1, 2 * math.max(on.rows - 3, 1)
  local across = math.min(room // picture.width, chart.rows and 8 or 2) * picture.width
  local down = math.min(tall // picture.height, 2) * picture.height
  local lines =
    pixels.lines(picture:resize(across > 0 and across or room, down > 0 and down or tall), on)
  for y, line in ipairs(chart.rows and lines or {}) do
    local name = chart.rows[(y - 1) * #values // #lines + 1]
    lines[y] = screen.fit(pretty.harmless(name), margin - 1) .. " " .. line
  end
  local names = chart.columns and axis.named(tables.map(chart.columns, pretty.harmless))
  lines[#lines + 1] = names and (" "):rep(margin) .. tick_line(names, across > 0 and across or room)
  lines[#lines + 1] = ("from %s (dark) to %s (bright)"):format(
    format.number(low, 4),
    format.number(high, 4)
  )
  return lines
end

--- Any of `vagary.plot`'s charts.
---@param chart vagary.plot
---@param on vagary.command.Screen
---@return string[]
function charts.plot(chart, on)
  local lines = (chart.values and cells or chart.kind == "bars" and bars or curves)(chart, on)
  local axes = chart.y_label and chart.x_label and chart.y_label .. " against " .. chart.x_label
  local words = { chart.title }
  words[#words + 1] = axes or chart.y_label or chart.x_label
  if words[1] then
    local title = screen.fit(pretty.harmless(table.concat(words, ": ")), on.columns):gsub(" +$", "")
    table.insert(lines, 1, screen.styled(on, "strong", title))
  end
  return lines
end

--- One column of a history in a line, with its first and last value.
---@param name string
---@param values any[]
---@param on vagary.command.Screen
---@return string?
local function sparkline(name, values, on)
  local known, low, high = tables.filter(values, is_finite), extent { values }
  if #known == 0 or low == 0 and high == 0 then
    return nil
  end
  local marks, line = on.color == "none" and PLAIN_SPARKS or SPARKS, {}
  local width = math.max(math.min(on.columns - 36, 76), 1)
  for i = 1, width do
    local value = values[(i - 1) * (#values - 1) // math.max(width - 1, 1) + 1]
    local share = is_finite(value) and (high > low and (value - low) / (high - low) or 0.5)
    line[i] = share and marks[math.floor(share * (#marks - 1) + 1.5)] or " "
  end
  local ends = ("%s to %s"):format(format.number(known[1], 4), format.number(known[#known], 4))
  return ("%s %s %s"):format(
    screen.fit(name, GUTTER),
    screen.styled(on, "name", table.concat(line)),
    ends
  )
end

local CHARTED = { generation = true, evaluations = true, feasible = true, infeasible = true }

--- A search's history: a chart of the two populations, and a line for each other measure.
---@param rows vagary.HistoryRow[]
---@param on vagary.command.Screen
---@return string[]
function charts.history(rows, on)
  local names, sparks, x = {}, {}, tables.pluck(rows, "generation")
  for _, row in ipairs(rows) do
    for name in pairs(row) do
      names[name] = not CHARTED[name] or nil
    end
  end
  for _, name in ipairs(tables.keys(names)) do
    local values = tables.map(rows, function(row)
      return row[name] or false
    end)
    sparks[#sparks + 1] = sparkline(tostring(name), values, on)
  end
  local series = tables.map({ "feasible", "infeasible" }, function(name)
    return { name = name, x = x, y = tables.pluck(rows, name) }
  end)
  local chart = plot.lines { series = series, x_label = "generation", y_label = "individuals" }
  return tables.join { charts.plot(chart, tables.merge(on, { rows = on.rows - #sparks })), sparks }
end

return charts
