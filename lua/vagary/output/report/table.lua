-- A table of a report, as HTML.
local check = require "vagary.util.check"
local format = require "vagary.util.format"
local markup = require "vagary.output.markup"
local rows_of = require "vagary.output.rows"
local tables = require "vagary.util.tables"

local element, escape = markup.element, markup.escape

local CELL = {
  { "any" },
  note = { "string|number" },
  strong = { "boolean" },
  marked = { "boolean" },
}

---@param value string|number|boolean
---@param digits? integer
---@return string
local function text_of(value, digits)
  if math.type(value) ~= "float" then
    return tostring(value)
  elseif value ~= value then
    return "–"
  elseif digits then
    return format.fixed(value, digits)
  end
  local large = math.abs(value) >= 1e4 and math.abs(value) < 1e15
  return large and format.fixed(value, 0) or format.number(value, 4)
end

---@param given any
---@param digits? integer
---@return { text: string, note: string?, strong: boolean?, marked: boolean? }
local function cell_of(given, digits)
  local cell = type(given) == "table" and check.options(given, "report:table: a cell", CELL)
    or { given }
  if type(cell[1]) ~= "number" then
    check.value(cell[1], "report:table: a cell's value", "string|number|boolean")
  end
  cell.text, cell.note = text_of(cell[1], digits), cell.note and text_of(cell.note, digits)
  return cell
end

--- Whether most of the cells of a column start with a number, so that it reads best right-aligned.
---@param cells table[][]
---@param column integer
---@return boolean
local function is_numeric(cells, column)
  local balance = 0
  for _, row in ipairs(cells) do
    local text = row[column].text
    if text:find("^[-+<> ]*%.?%d") and #text <= 32 then
      balance = balance + 1
    elseif text:find("[A-Za-z]") then
      balance = balance - 1
    end
  end
  return balance > 0
end

---@param cell table
---@param numeric boolean
---@return string
local function cell_html(cell, numeric)
  local names = { numeric and "number" or nil }
  names[#names + 1] = cell.strong and "strong" or nil
  names[#names + 1] = cell.marked and "marked" or nil
  local note = cell.note and element("small", {}, escape(cell.note)) or ""
  return element(
    "td",
    { class = #names > 0 and table.concat(names, " ") },
    escape(cell.text) .. note
  )
end

---@param columns string[]
---@param rows table[]
---@param options vagary.report.TableOptions
---@return string
return function(columns, rows, options)
  local given = rows_of.cells(columns, rows, "report:table", "string|number|boolean|table")
  local cells = tables.map(given, function(row)
    return tables.map(row, function(cell, j)
      local digits = options.digits
      if type(digits) == "table" then
        digits = digits[columns[j]] or digits[j]
        digits = digits
          and check.value(digits, "report:table: digits", { "integer", min = 0, max = 17 })
      end
      return cell_of(cell, digits)
    end)
  end)
  local numeric = {}
  local header = tables.map(columns, function(column, j)
    numeric[j] = is_numeric(cells, j)
    local label = options.labels and (options.labels[column] or options.labels[j]) or column
    check.value(label, "report:table: labels", "string|number")
    return element("th", { class = numeric[j] and "number", scope = "col" }, escape(label))
  end)
  local body = tables.map(cells, function(row)
    local html = tables.map(row, function(cell, j)
      return cell_html(cell, numeric[j])
    end)
    return element("tr", {}, table.concat(html)) .. "\n"
  end)
  local html =
    '<div class="scroll"><table>\n<thead><tr>%s</tr></thead>\n<tbody>\n%s</tbody></table></div>'
  return html:format(table.concat(header), table.concat(body))
end
