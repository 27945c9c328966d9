-- What every plot has, as SVG: the title, legend and axes round an area for the data.
local axis = require "vagary.output.plot.axis"
local markup = require "vagary.output.markup"
local tables = require "vagary.util.tables"

local element = markup.element

---@class vagary.plot.Frame
---@field left number the data area's edges, in pixels
---@field right number
---@field top number
---@field bottom number
---@field ink string the colour of titles and names
local Frame = {}
Frame.__index = Frame

local frame = {}

local INK, SOFT, GRID = "#1d2230", "#5f6778", "#e6e8ec"
local FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"
local PRINT_FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
local POINTS = 2 / 3 -- in a pixel of a plot for print, so that its labels are 8 points high
local CHARACTER = 7.2 -- the width of one at the labels' size, in the widest of those fonts

--- About how wide a label is.
---@param text string
---@return number
function frame.text_width(text)
  return utf8.len(text) * CHARACTER
end

---@param scale vagary.plot.Axis
---@return number
local function widest_tick(scale)
  local widest = 0
  for _, tick in ipairs(scale.ticks) do
    widest = math.max(widest, frame.text_width(tick.text))
  end
  return widest
end

--- The text, cut short if it is wider than `room`.
---@param text string
---@param room number
---@return string
local function shorten(text, room)
  local fits = math.max(2, math.floor(room / CHARACTER + 0.01))
  return utf8.len(text) > fits and text:sub(1, utf8.offset(text, fits) - 1) .. "…" or text
end

--- Adds an element.
---@param name string
---@param attributes table
---@param content? string
function Frame:add(name, attributes, content)
  self.parts[#self.parts + 1] = element(name, attributes, content)
end

--- Adds a label, centred on (x, y) unless the attributes say otherwise.
---@param text string
---@param x number
---@param y number
---@param attributes? table `turn` is an angle
function Frame:text(text, x, y, attributes)
  local all = tables.merge({ x = x, y = y, dy = "0.35em", ["text-anchor"] = "middle" }, attributes)
  if all.turn then
    local centre = markup.coordinate(x) .. " " .. markup.coordinate(y)
    all.transform, all.turn = ("rotate(%d %s)"):format(all.turn, centre), nil
  end
  self:add("text", all, markup.escape(text))
end

--- The pixel column of a value.
---@param value number
---@return number
function Frame:x(value)
  return self.left + axis.share(self.x_axis, value) * (self.right - self.left)
end

--- The pixel row of a value.
---@param value number
---@return number
function Frame:y(value)
  return self.bottom - axis.share(self.y_axis, value) * (self.bottom - self.top)
end

--- Lays out the named series in rows under the title.
---@param self vagary.plot.Frame
---@param swatch fun(frame: vagary.plot.Frame, series: table, x: number, y: number)
local function add_legend(self, swatch)
  local x, plot, rows = math.huge, self.plot, 0
  local mark = plot.dashes and 40 or 22
  for _, series in ipairs(plot.series) do
    local name = series.name and shorten(series.name, plot.width - 70)
    local width = name and frame.text_width(name) + mark + 20
    if name and x + width > plot.width then
      x, rows, self.top = 16, rows + 1, self.top + 19
    end
    if name and self.top > plot.height / 2 then
      return self:text("…", x + 10, self.top - 12)
    elseif name then
      swatch(self, series, x + mark / 2, self.top - 12)
      self:text(name, x + mark + 5, self.top - 12, { ["text-anchor"] = "start", fill = self.ink })
      x = x + width
    end
  end
  self.top = self.top + (rows > 0 and 6 or 0)
end

--- Sets the bottom edge and writes the ticks along it, slanted or thinned out if they are crowded.
---@param self vagary.plot.Frame
local function add_x_ticks(self)
  local ticks, plot = self.x_axis.ticks, self.plot
  local room = #ticks > 1 and self:x(ticks[2].at) - self:x(ticks[1].at) or plot.width
  local widest = math.min(widest_tick(self.x_axis), plot.height * 0.4)
  local slanted = widest + 4 > room and widest > 4 * CHARACTER
  local stride = math.max(1, math.ceil((slanted and 16 or widest + 4) / math.max(room, 0.01)))
  self.bottom = plot.height - (plot.x_label and 50 or 30) - (slanted and widest * 0.6 or 0)
  for i = 1, #ticks, stride do
    local x, style = self:x(ticks[i].at), slanted and { ["text-anchor"] = "end", turn = -40 } or nil
    local text = shorten(ticks[i].text, slanted and math.min(widest, x * 1.3) or room * stride)
    self:text(text, x, self.bottom + (slanted and 10 or 14), style)
  end
end

---@param self vagary.plot.Frame
local function add_y_ticks(self)
  local ticks = self.y_axis.ticks
  for i = 1, #ticks, math.max(1, math.ceil(#ticks * 14 / math.max(self.bottom - self.top, 1))) do
    local text = shorten(ticks[i].text, self.plot.width * 0.3)
    self:text(text, self.left - 8, self:y(ticks[i].at), { ["text-anchor"] = "end" })
  end
end

--- Draws lines across the data area at the ticks, and one along its bottom.
---@param vertical? boolean at the ticks of x too
function Frame:grid(vertical)
  local function line(x1, y1, x2, y2, stroke)
    self:add("line", { x1 = x1, y1 = y1, x2 = x2, y2 = y2, stroke = stroke })
  end
  for _, tick in ipairs(self.y_axis.ticks) do
    line(self.left, self:y(tick.at), self.right, self:y(tick.at), GRID)
  end
  for _, tick in ipairs(self.x_axis.ticks) do
    local x = self:x(tick.at)
    line(x, vertical and self.top or self.bottom, x, self.bottom, GRID)
    line(x, self.bottom, x, self.bottom + 4, SOFT)
  end
  line(self.left, self.bottom, self.right, self.bottom, SOFT)
end

--- Calls `draw`, hiding whatever it puts more than a marker's width outside the data area.
---@param draw fun()
function Frame:clipped(draw)
  local outside = self.parts
  self.parts = {}
  draw()
  local content = table.concat(self.parts, "\n")
  local x, y = self.left - 5, self.top - 5
  local width, height = math.max(self.right + 5 - x, 0), math.max(self.bottom + 5 - y, 0)
  local box = table.concat(tables.map({ x, y, width, height }, markup.coordinate), " ")
  self.parts = outside
  self:add("svg", { x = x, y = y, width = width, height = height, viewBox = box }, content)
end

--- All that has been added.
---@return string
function Frame:elements()
  return table.concat(self.parts, "\n")
end

--- The finished document.
---@param plot vagary.plot
---@param elements string
---@return string
function frame.document(plot, elements)
  local function length(pixels)
    return plot.size and markup.coordinate(pixels * POINTS) .. "pt" or pixels
  end
  local title = element("title", {}, markup.escape(plot.title or plot.kind))
  local ground = element("rect", { width = plot.width, height = plot.height, fill = "#fff" })
  return element("svg", {
    xmlns = "http://www.w3.org/2000/svg",
    width = length(plot.width),
    height = length(plot.height),
    viewBox = ("0 0 %d %d"):format(plot.width, plot.height),
    role = "img",
    fill = plot.size and "#000" or SOFT,
    ["font-family"] = plot.size and PRINT_FONT or FONT,
    ["font-size"] = 12,
  }, table.concat({ "", title, ground, elements, "" }, "\n")) .. "\n"
end

--- A frame with only its title and its legend, under which `top` lies.
---@param plot vagary.plot
---@param swatch? function draws a series' mark in the legend; there is none without it
---@return vagary.plot.Frame
function frame.heading(plot, swatch)
  local self = setmetatable({ plot = plot, parts = {}, ink = plot.size and "#000" or INK }, Frame)
  self.top = plot.title and 44 or 18
  if plot.title then
    local fitting = 11 * (plot.width - 32) / frame.text_width(plot.title .. " ")
    local size = math.max(10, math.min((plot.size or plot._is_panel) and 13 or 15, fitting))
    local style =
      { ["text-anchor"] = "start", ["font-size"] = size, ["font-weight"] = 600, fill = self.ink }
    self:text(shorten(plot.title, (plot.width - 32) * 11 / size), 16, 22, style)
  end
  if swatch then
    add_legend(self, swatch)
  end
  return self
end

--- A frame with everything but the data and the grid.
---@param plot vagary.plot
---@param x_axis vagary.plot.Axis
---@param y_axis vagary.plot.Axis
---@param options { swatch: function?, margin: number? } the legend's marks; room on the right
---@return vagary.plot.Frame
function frame.new(plot, x_axis, y_axis, options)
  local self = frame.heading(plot, options.swatch)
  self.x_axis, self.y_axis = x_axis, y_axis
  self.left = (plot.y_label and 42 or 22) + math.min(widest_tick(y_axis), plot.width * 0.3)
  self.right = plot.width - (options.margin or 26)
  add_x_ticks(self)
  add_y_ticks(self)
  if plot.x_label then
    local text = shorten(plot.x_label, plot.width)
    self:text(text, (self.left + self.right) / 2, plot.height - 15, { fill = self.ink })
  end
  if plot.y_label then
    local text = shorten(plot.y_label, plot.height)
    self:text(text, 17, (self.top + self.bottom) / 2, { fill = self.ink, turn = -90 })
  end
  return self
end

return frame
