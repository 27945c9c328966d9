-- A table of results as plain text, Markdown, LaTeX and CSV, in which users' text stays text.
local classes = require "vagary.util.classes"
local csv = require "vagary.output.csv"
local formats = require "vagary.output.formats"
local markup = require "vagary.output.markup"
local tables = require "vagary.util.tables"

--- A table of a study's results. It prints, and `report:table` takes it.
---@class vagary.Table
---@field caption string what the figures are
---@field columns string[] the fields of the rows
---@field rows table[] the figures in full, as the CSV has them
---@field package _headings string[] of the table as it is shown
---@field package _cells { [1]: string, strong: boolean? }[][]
---@field package _names integer how many columns hold names; the rest hold numbers
local Table = classes.new("vagary.table")

--- A text as valid UTF-8, on one line.
---@param text string
---@return string
local function one_line(text)
  return (markup.text(text):gsub("[\t\r\n]", " "))
end

--- The heading and the rows, each an array of texts that are padded to line up.
---@param self vagary.Table
---@param escape fun(text: string): string
---@param strong string the format of a cell in bold
---@return string[][] lines
---@return integer[] widths
local function lay_out(self, escape, strong)
  local lines = tables.map(self._cells, function(row)
    return tables.map(row, function(cell)
      return (cell.strong and strong or "%s"):format(escape(cell[1]))
    end)
  end)
  table.insert(lines, 1, tables.map(self._headings, escape))
  local widths = {}
  for j = 1, #self._headings do
    widths[j] = 3
    for _, line in ipairs(lines) do
      widths[j] = math.max(widths[j], utf8.len(line[j]) or 0)
    end
    for _, line in ipairs(lines) do
      local padding = (" "):rep(widths[j] - utf8.len(line[j]))
      line[j] = j <= self._names and line[j] .. padding or padding .. line[j]
    end
  end
  return lines, widths
end

---@param lines string[][]
---@param between string what stands between two cells
---@param line_format string
---@return string
local function joined(lines, between, line_format)
  return table.concat(tables.map(lines, function(line)
    return line_format:format(table.concat(line, between))
  end))
end

---@return string
function Table:__tostring()
  return one_line(self.caption) .. "\n" .. joined(lay_out(self, one_line, "%s"), "  ", "%s\n")
end

---@param text string
---@return string
local function markdown_text(text)
  return (one_line(text):gsub("[\\`*_%[%]<>|&~$#!@:]", "\\%0"))
end

--- The table as GitHub's Markdown, with its caption under it.
---@return string
function Table:markdown()
  local lines, widths = lay_out(self, markdown_text, "**%s**")
  local rule = tables.map(widths, function(width, j)
    return ("-"):rep(width - 1) .. (j <= self._names and "-" or ":")
  end)
  table.insert(lines, 2, rule)
  return joined(lines, " | ", "| %s |\n") .. "\n" .. markdown_text(self.caption) .. "\n"
end

-- Besides LaTeX's own characters, these are those that its default font lacks or joins, and the
-- bracket and star that would be read as part of the \\ before them.
local LATEX = {
  ["\\"] = "\\textbackslash{}",
  ["^"] = "\\textasciicircum{}",
  ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}",
  [">"] = "\\textgreater{}",
  ["|"] = "\\textbar{}",
  ["`"] = "\\textasciigrave{}",
  ['"'] = '\\texttt{"}',
  ["["] = "{[}",
  ["*"] = "{*}",
  ["±"] = "$\\pm$",
  ["\0"] = "{}", -- stands between hyphens, which would otherwise join into a dash
}
for character in ("#$%&_{}"):gmatch(".") do
  LATEX[character] = "\\" .. character
end

---@param text string
---@return string
local function latex_text(text)
  return (one_line(text):gsub("%-%-", "-\0-\0"):gsub(utf8.charpattern, LATEX))
end

local TABULAR = [[
%% %s
\begin{tabular}{%s}
\toprule
%s\midrule
%s\bottomrule
\end{tabular}
]]

--- The table as a LaTeX `tabular`, with its caption in a comment. It needs the package booktabs.
---@return string
function Table:latex()
  local lines = lay_out(self, latex_text, "\\textbf{%s}")
  local heading = table.remove(lines, 1)
  return TABULAR:format(
    latex_text(self.caption),
    ("l"):rep(self._names) .. ("r"):rep(#heading - self._names),
    joined({ heading }, " & ", "%s \\\\\n"),
    joined(lines, " & ", "%s \\\\\n")
  )
end

--- The `rows`, as `vagary.csv.encode` writes them.
---@return string
function Table:csv()
  return csv.encode(self.columns, self.rows)
end

local FORMATS = {
  name = "table:save",
  needs_ending = true,
  formats.bytes("csv", Table.csv),
  formats.bytes("md", Table.markdown),
  formats.bytes("tex", Table.latex),
  formats.text,
}

--- Writes the table as the path's ending says: .csv, .md, .tex or .txt.
---@param path string
---@param options? table must be empty, since these formats have none
---@return vagary.Table self
function Table:save(path, options)
  return formats.save(FORMATS, self, path, options)
end

return Table
