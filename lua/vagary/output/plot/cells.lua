-- Plots of coloured cells, as SVG: heat maps and expressive ranges.
local axis = require "vagary.output.plot.axis"
local format = require "vagary.util.format"
local frame = require "vagary.output.plot.frame"
local markup = require "vagary.output.markup"

local cell_plots = {}

-- From light to dark with steadily falling brightness, so that it reads in grey too.
local RAMP = {
  { 252, 244, 196 },
  { 170, 218, 165 },
  { 68, 174, 176 },
  { 38, 110, 170 },
  { 32, 40, 104 },
}
local EMPTY = "#f5f6f8"

--- The colour at a share of the way along the scale.
---@param share number
---@return string
function cell_plots.color_at(share)
  local place = math.max(0, math.min(1, share)) * (#RAMP - 1)
  local stop = math.min(math.floor(place), #RAMP - 2)
  local from, to, color = RAMP[stop + 1], RAMP[stop + 2], "#"
  for c = 1, 3 do
    color = color .. ("%02x"):format(math.floor(from[c] + (to[c] - from[c]) * (place - stop) + 0.5))
  end
  return color
end

---@param plot vagary.plot
---@param value number
---@return boolean
local function is_shown(plot, value)
  return math.abs(value) < 1e300 and (value > 0 or plot.kind == "heatmap")
end

--- The axis of the colours.
---@param plot vagary.plot
---@return vagary.plot.Axis
local function color_axis(plot)
  local low, high, whole = math.huge, -math.huge, true
  for _, row in ipairs(plot.values) do
    for _, value in ipairs(row) do
      if is_shown(plot, value) then
        low, high, whole = math.min(low, value), math.max(high, value), whole and value % 1 == 0
      end
    end
  end
  if plot.range then
    return axis.linear(plot.range[1], plot.range[2], 5, true)
  elseif plot.kind == "expressive_range" then
    return high >= 20 and axis.log(1, high, 5, true)
      or axis.linear(0, math.max(high, 1), 5, true, true)
  end
  return axis.linear(low, high, 5, true, whole)
end

---@param area vagary.plot.Frame
---@param colors vagary.plot.Axis
local function draw_key(area, colors)
  local steps, height = 48, math.max(area.bottom - area.top, 0)
  for i = 1, steps do
    area:add("rect", {
      x = area.right + 14,
      y = area.bottom - height * i / steps,
      width = 12,
      height = height / steps,
      fill = cell_plots.color_at((i - 0.5) / steps),
      ["shape-rendering"] = "crispEdges",
    })
  end
  for _, tick in ipairs(colors.ticks) do
    local y = area.bottom - height * axis.share(colors, tick.at)
    area:text(tick.text, area.right + 31, y, { ["text-anchor"] = "start" })
  end
end

--- A heat map's numbers are written in their cells where they fit.
---@param area vagary.plot.Frame
---@param colors vagary.plot.Axis
local function draw_cells(area, colors)
  local plot = area.plot
  local full_width, full_height =
    math.max(area.right - area.left, 0), math.max(area.bottom - area.top, 0)
  area:add(
    "rect",
    { x = area.left, y = area.top, width = full_width, height = full_height, fill = EMPTY }
  )
  for j, row in ipairs(plot.values) do
    local width, height = full_width / #row, full_height / #plot.values
    for i, value in ipairs(row) do
      if is_shown(plot, value) then
        local x, y = area.left + (i - 1) * width, area.top + (j - 1) * height
        local share = axis.share(colors, value)
        local text = plot.digits and format.fixed(value, plot.digits)
          or math.abs(value) >= 1000 and math.abs(value) < 1e9 and format.fixed(value, 0)
          or format.number(value, 3)
        local cell =
          { x = x, y = y, width = width, height = height, fill = cell_plots.color_at(share) }
        cell["shape-rendering"] = "crispEdges"
        area:add("rect", cell, markup.element("title", {}, text))
        if
          plot.kind == "heatmap"
          and height >= 16
          and width >= math.max(frame.text_width(text), 34)
        then
          area:text(
            text,
            x + width / 2,
            y + height / 2,
            { fill = share > 0.6 and "#fff" or "#1d2230" }
          )
        end
      end
    end
  end
end

--- The elements of a heat map or an expressive range.
---@param plot vagary.plot
---@return string
function cell_plots.elements(plot)
  local x_axis, y_axis
  if plot.kind == "heatmap" then
    x_axis, y_axis = axis.named(plot.columns), axis.named(plot.rows)
    y_axis.low, y_axis.high = y_axis.high, y_axis.low -- the first row is at the top
  else
    x_axis = axis.linear(plot.x_range[1], plot.x_range[2], plot.width / 100, true)
    y_axis = axis.linear(plot.y_range[1], plot.y_range[2], plot.height / 80, true)
  end
  local colors, margin = color_axis(plot), 60
  for _, tick in ipairs(colors.ticks) do
    margin = math.max(margin, 40 + frame.text_width(tick.text))
  end
  local area = frame.new(plot, x_axis, y_axis, { margin = margin })
  draw_cells(area, colors)
  draw_key(area, colors)
  return area:elements()
end

return cell_plots
