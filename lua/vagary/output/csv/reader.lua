-- Reads tables as spreadsheets save them: RFC 4180, with commas, semicolons, tabs or bars.
local cells = require "vagary.output.csv.cells"
local columns = require "vagary.output.csv.columns"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"
local texts = require "vagary.storage.text"

local reader = {}

reader.separators = { ",", ";", "\t", "|" }

--- One row of a file.
---@class vagary.csv.Line
---@field [integer] string its cells
---@field number integer the line on which it starts
---@field filled integer how many of its cells are not empty

--- Ends the reading, with what is wrong at a line.
---@param number integer
---@param problem string
---@param ... any
local function refuse(number, problem, ...)
  error({ line = number, problem = problem:format(...) })
end

---@param cell string
---@return string
local function trimmed(cell)
  local spaced = cell:gsub("\u{A0}", "  ") -- which keeps every byte in its place
  local first = spaced:find("%S")
  return first and cell:sub(first, #spaced:match("^.*%S")) or ""
end

--- The text of the quoted cell whose first letter is at `at`, and where it ends; or nil.
---@param text string
---@param at integer
---@return string?
---@return integer?
local function quoted_at(text, at)
  local quote = text:find('"', at, true)
  while quote and text:sub(quote + 1, quote + 1) == '"' do
    quote = text:find('"', quote + 2, true)
  end
  if quote then
    return text:sub(at, quote - 1):gsub('""', '"'), text:match("^ *()", quote + 1)
  end
end

--- The rows of a text that are not empty, up to `most`. It stops at a misplaced quote.
---@param text string which ends in a line break
---@param separator string
---@param most number
---@return vagary.csv.Line[]
---@return integer? broken the line of that quote
local function split(text, separator, most)
  local plain, lines, at, number = "^([^\n" .. separator .. "]*)()", {}, 1, 1
  while at <= #text and #lines < most do
    local line = { number = number, filled = 0 }
    repeat
      local after = text:match('^ *"()', at)
      local cell
      if after then
        cell, after = quoted_at(text, after)
      else
        cell, after = text:match(plain, at)
        cell = trimmed(cell)
      end
      local ending = cell and text:sub(after, after)
      if not cell or ending ~= separator and ending ~= "\n" then
        return lines, number
      end
      line[#line + 1], line.filled = cell, line.filled + (cell == "" and 0 or 1)
      at, number = after + 1, number + select(2, cell:gsub("\n", ""))
    until ending == "\n"
    lines[#lines + 1], number = line.filled > 0 and line or nil, number + 1
  end
  return lines
end

-- The separator and the header are found from so many rows.
local SAMPLE = 50

--- The place of the header: the first row that fills over half as many cells as the fullest. Those
--- above it are titles and notes.
---@param lines vagary.csv.Line[]
---@return integer
local function header_among(lines)
  local fullest = math.max(0, table.unpack(tables.pluck(tables.first(lines, SAMPLE), "filled")))
  for place, line in ipairs(lines) do
    if 2 * line.filled > fullest then
      return place
    end
  end
  return 1
end

--- The separator that cuts the header, and the most rows below it, into as many cells.
---@param text string
---@return string
local function separator_of(text)
  local best, rival, most = ",", nil, 0
  for _, separator in ipairs(reader.separators) do
    local lines, fitting = split(text, separator, SAMPLE), 0
    local first = header_among(lines)
    for place = first, #lines do
      fitting = fitting + (#lines[first] > 1 and #lines[place] == #lines[first] and 1 or 0)
    end
    if fitting > most then
      best, rival, most = separator, nil, fitting
    elseif fitting == most and most > 0 then
      rival = separator
    end
  end
  if rival then
    local problem = "either %s or %s could be the separator; give the option `separator`"
    refuse(1, problem, errors.describe(best), errors.describe(rival))
  end
  return best
end

--- The decimal mark that the cells show, or nil if they show neither or both.
---@param lines vagary.csv.Line[]
---@param first integer
---@param column? integer all unless given
---@return string?
local function mark_shown(lines, first, column)
  local shown = {}
  for place = first, #lines do
    for _, cell in ipairs(column and { lines[place][column] } or lines[place]) do
      if cell:find("[.,]") then
        local by_point, by_comma = cells.number(cell, "."), cells.number(cell, ",")
        shown["."] = shown["."] or by_point and not by_comma
        shown[","] = shown[","] or by_comma and not by_point
      end
    end
  end
  return not shown[","] and shown["."] and "." or not shown["."] and shown[","] and "," or nil
end

--- The names of the columns. One that has none is called by its place, as "column 3".
---@param header vagary.csv.Line
---@param has_titles boolean whether rows above it were passed over
---@return string[]
local function names_in(header, has_titles)
  local is_taken, numbers = {}, 0
  local names = tables.map(header, function(cell, column)
    return trimmed(cell) == "" and "column " .. column or cells.unguarded(trimmed(cell))
  end)
  for _, name in ipairs(names) do
    numbers = numbers + (type(cells.value(name)) == "number" and 1 or 0)
  end
  if has_titles and 2 * numbers >= header.filled then
    refuse(
      header.number,
      'this row has far more cells than the header above it; if its commas \z
      are decimal commas, give the option separator = ";"'
    )
  end
  for _, name in ipairs(names) do
    if is_taken[name] then
      refuse(header.number, "the header has two columns named %s", errors.describe(name))
    end
    is_taken[name] = true
  end
  return names
end

--- Makes the function that gives the row for a line.
---@param lines vagary.csv.Line[]
---@param first integer the place of the header
---@param separator string
---@param decimal? string
---@return fun(line: vagary.csv.Line): table
local function row_maker(lines, first, separator, decimal)
  local names = names_in(lines[first], first > 1)
  local paths, order, marks = columns.paths(names), tables.upto(#names), {}
  table.sort(order, function(a, b) -- "hp" goes in before "hp.max"
    return #paths[a] < #paths[b] or #paths[a] == #paths[b] and a < b
  end)
  decimal = decimal or mark_shown(lines, first + 1)
  for column = 1, #names do
    marks[column] = decimal or mark_shown(lines, first + 1, column)
  end
  return function(line)
    if table.concat(line, "", #names + 1) ~= "" then
      local problem =
        "%d cells, but the header on line %d has %d; a cell that holds %s needs quotes"
      refuse(line.number, problem, #line, lines[first].number, #names, errors.describe(separator))
    end
    local row = {}
    for _, column in ipairs(order) do
      local cell = line[column] or ""
      if cell ~= "" then
        local value, other = cells.value(cell, marks[column])
        -- Between commas, a point is a decimal point unless the file shows otherwise.
        if other and (separator ~= "," or cell:find(",")) then
          local problem = '%s could be %s or %s; give the option decimal = "." or ","'
          refuse(line.number, problem, cell, value, other)
        end
        columns.put(row, paths[column], value)
      end
    end
    return row
  end
end

--- The rows of a text, by the names in its header.
---@param text string
---@param options vagary.csv.ReadOptions
---@return table[]
local function rows_in(text, options)
  local hint = text:match('^"?sep=(.)"?\n') -- which Excel honours
  text = (hint and text:gsub("^[^\n]*", "", 1) or text) .. "\n"
  local separator = options.separator or hint and hint:match("[,;\t|]") or separator_of(text)
  local lines, broken = split(text, separator, math.huge)
  if broken then
    refuse(broken, 'a quoted cell does not end where it should; within one, write a quote as ""')
  end
  local first = header_among(lines)
  if not lines[first] then
    refuse(1, "there is no header row")
  end
  local row_of = row_maker(lines, first, separator, options.decimal)
  return tables.map(table.move(lines, first + 1, #lines, 1, {}), row_of)
end

--- The rows of a file. It is an error if they cannot be read.
---@param path string
---@param options vagary.csv.ReadOptions
---@return table[]
function reader.read(path, options)
  local text, message = texts.read(path)
  if not text then
    errors.raise("csv.read: %s", message)
  end
  local ok, result = pcall(rows_in, text, options) ---@type boolean, any
  if not ok and type(result) == "table" and result.problem then
    errors.raise("csv.read: %s:%d: %s", path, result.line, result.problem)
  end
  return ok and result or error(result, 0)
end

return reader
