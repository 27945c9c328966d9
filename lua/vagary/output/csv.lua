local check = require "vagary.util.check"
local format = require "vagary.util.format"
local formats = require "vagary.output.formats"
local rows_of = require "vagary.output.rows"
local tables = require "vagary.util.tables"
local texts = require "vagary.storage.text"

--- Tables as comma-separated text that spreadsheets, R and pandas read.
local csv = {}

---@class vagary.csv.Options
---@field digits? integer significant digits of a number that is not an integer: 10; 17 is exact
---@field excel? boolean for opening in Excel: start with a byte-order mark, without which it
--- garbles accents, and put an apostrophe before `-inf`, which it takes for a formula

local RULES = { digits = { "integer", default = 10, min = 1, max = 17 }, excel = { "boolean" } }

--- Whether a spreadsheet would run the text as a formula. A signed number is not one.
---@param text string
---@return boolean
local function is_formula(text)
  local number = text:find("^[-+]%d*%.?%d+$") or text:find("^[-+]%d*%.?%d+[eE][-+]?%d+$")
  return not number and text:find("^ *[-+=@\t\r]") ~= nil
end

---@param cell string|number|boolean
---@param options vagary.csv.Options
---@return string
local function field(cell, options)
  if cell == -math.huge and options.excel then
    return "'-inf"
  elseif type(cell) == "number" then
    return cell == cell and format.number(cell, options.digits) or ""
  end
  local text = texts.mended(tostring(cell))
  text = is_formula(text) and "'" .. text or text
  if text:find('[",;\t\r\n]') or text:find("^ ") or text:find(" $") then
    return '"' .. text:gsub('"', '""') .. '"'
  end
  return text
end

--- A header line and a line for each row. A missing cell or NaN is empty, and infinity is `inf`.
--- Numbers have a decimal point in every locale, and text that a spreadsheet would run as a formula
--- gets an apostrophe in front. A byte that is not UTF-8 becomes U+FFFD.
---@param columns string[]
---@param rows table[] each keyed by column name; or an array; or an individual, which gives its own
--- fields and its artifact's
---@param options? vagary.csv.Options
---@return string
function csv.encode(columns, rows, options)
  options = check.options(options, "csv.encode", RULES)
  local cells = rows_of.cells(columns, rows, "csv.encode", "string|number|boolean")
  local lines = tables.map(tables.join { { columns }, cells }, function(row)
    local fields = tables.map(row, function(cell)
      return field(cell, options)
    end)
    local line = table.concat(fields, ",")
    return (line == "" and '""' or line) .. "\n" -- readers skip an empty line
  end)
  return (options.excel and "\u{FEFF}" or "") .. table.concat(lines)
end

local FORMATS = { name = "csv.save", formats.bytes("csv", tostring), formats.text }

--- Writes what `csv.encode` gives to a file. An ending that names a format other than CSV or plain
--- text is an error.
---@param path string
---@param columns string[]
---@param rows table[]
---@param options? vagary.csv.Options
function csv.save(path, columns, rows, options)
  formats.save(FORMATS, csv.encode(columns, rows, options), path)
end

return csv
