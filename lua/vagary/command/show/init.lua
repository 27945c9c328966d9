local charts = require "vagary.command.show.charts"
local check = require "vagary.util.check"
local layout = require "vagary.command.show.layout"
local pixels = require "vagary.command.show.pixels"
local plot = require "vagary.output.plot"
local pretty = require "vagary.command.show.pretty"
local records = require "vagary.command.show.records"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"

---@class vagary.ShowOptions
---@field columns? integer the width to fit, in characters; the terminal's, or 80 in a pipe
---@field rows? integer the height to fit; the terminal's less 2 for the prompt, or 38 in a pipe
---@field color? "full"|"256"|"none" 24-bit colour if COLORTERM says so, and otherwise 256 colours;
--- none in a pipe or under NO_COLOR
---@field draw? fun(artifact: any): vagary.image draws an artifact, in place of its own `draw`; an
--- array of tables or objects is then taken as several
local RULES = {
  columns = { "integer", min = 20, max = 4096 },
  rows = { "integer", min = 6, max = 4096 },
  color = { "string", choices = { "full", "256", "none" } },
  draw = { "function" },
}

---@alias vagary.show.View vagary.command.Screen|vagary.ShowOptions

---@param value any
---@return string? the `__name` of its metatable
local function kind_of(value)
  return rawget(debug.getmetatable(value) or {}, "__name")
end

---@param value any
---@param name string
---@return boolean
local function has_method(value, name)
  local indexed = type(value) == "table"
    or type(value) == "userdata" and (debug.getmetatable(value) or {}).__index ~= nil
  return indexed and type(value[name]) == "function"
end

---@param value any
---@return boolean
local function has_picture(value)
  if kind_of(value) == "vagary.individual" then
    return value:_drawable() ~= nil
  end
  local is_domain = has_method(value, "mutate") and has_method(value, "random")
  return kind_of(value) == "vagary.image" or has_method(value, "draw") and not is_domain
end

--- What an object says of itself, if that is one line.
---@param value any
---@param on vagary.show.View
---@return string?
local function caption_of(value, on)
  local text = (debug.getmetatable(value) or {}).__tostring and pretty.text(value, on.columns)
  return text and not text:find("\n") and screen.fit(text, on.columns):gsub(" +$", "") or nil
end

--- Without colour, content that has a text of its own, such as a map, reads best as that.
---@param value any
---@param on vagary.show.View
---@return string[]
local function one(value, on)
  local artifact = kind_of(value) == "vagary.individual" and value.artifact or value
  local plain = on.color == "none"
    and not on.draw
    and (debug.getmetatable(artifact) or {}).__tostring
  local text = plain and pretty.text(artifact, on.columns) or ""
  local lines = text:find("\n") and { text }
    or pixels.lines(layout.one(value, on.columns, 2 * (on.rows - 1), on.draw), on)
  lines[#lines + 1] = caption_of(value, on)
  return lines
end

--- Individuals with no pictures are points, at their first two features.
---@param individuals vagary.Individual[]
---@param on vagary.show.View
---@return string[]
local function scatter(individuals, on)
  local series = { x = {}, y = {} }
  for _, individual in ipairs(individuals) do
    local features = individual.features
    if features and #features >= 2 then
      series.x[#series.x + 1], series.y[#series.y + 1] = features[1], features[2]
    end
  end
  local chart = plot.scatter { series = { series }, x_label = "feature 1", y_label = "feature 2" }
  return series.x[1] and charts.plot(chart, on) or { pretty.text(individuals, on.columns) }
end

---@param items any[]
---@param on vagary.show.View
---@return string[]
local function many(items, on)
  if not on.draw and not has_picture(items[1]) then
    return records.suit(items) and records.lines(items, on) or scatter(items, on)
  end
  local sheet, shown = layout.many(items, on.columns, 2 * (on.rows - 1), on.draw)
  local lines = pixels.lines(sheet, on)
  lines[#lines + 1] = shown < #items and ("the first %d of %d"):format(shown, #items) or nil
  return lines
end

---@param value any
---@param test fun(item: any): any
---@return boolean
local function is_array_of(value, test)
  return type(value) == "table" and rawlen(value) > 0 and #tables.filter(value, test) == #value
end

---@param row any
---@return any
local function is_history_row(row)
  return type(row) == "table" and row.generation and row.feasible and row.infeasible
end

---@param item any
---@return boolean
local function is_content(item)
  return has_picture(item) or kind_of(item) == "vagary.individual"
end

--- What stands for a search or a DeLeNoX loop.
---@param value any
---@return any[]?
local function population_of(value)
  if kind_of(value) == "vagary.search" then
    return value:feasible()[1] and value:feasible() or value:individuals()
  end
  return kind_of(value) == "vagary.delenox" and value:artifacts() or nil
end

---@param item any
---@return boolean
local function is_compound(item)
  return type(item) == "table" or type(item) == "userdata"
end

---@param value any
---@param on vagary.show.View
---@return string[]
local function lines_of(value, on)
  local is_list = is_array_of(value, on.draw and is_compound or is_content)
  local population = population_of(value)
  if kind_of(value) == "vagary.plot" then
    return charts.plot(value, on)
  elseif population then
    local room = tables.merge(on, { rows = on.rows - 1, draw = on.draw or value.domain.draw })
    local lines = lines_of(population, room)
    return tables.join { lines, { caption_of(value, on) } }
  elseif has_picture(value) or on.draw and not is_list then
    return one(value, on)
  elseif is_list then
    return many(value, on)
  elseif is_array_of(value, is_history_row) then
    return charts.history(value, on)
  elseif kind_of(value) == "vagary.individual" then
    return { tostring(value), pretty.text(value.artifact, on.columns) }
  elseif type(value) == "table" and kind_of(rawget(value, "image")) == "vagary.image" then
    return one(value.image, on)
  end
  return { pretty.text(value, on.columns) }
end

--- Draws something in the terminal, scaled to fit. It takes an image, an individual, anything with
--- a `draw` method, an array of those, a search (its feasible individuals, best first), a search's
--- `history`, a DeLeNoX loop (its latest set), a feature map, an atlas or a plot. A few individuals
--- that have no pictures, such as weapons, make a table. Any other value is printed as text.
---@param value any
---@param options? vagary.ShowOptions
local function show(value, options)
  local on = screen.current()
  on.rows = on.rows - 2
  on = tables.merge(on, check.options(options, "vagary.show", RULES))
  io.stdout:write(table.concat(lines_of(value, on), "\n"), "\n")
end

return show
