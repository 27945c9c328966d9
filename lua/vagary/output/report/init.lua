local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local markup = require "vagary.output.markup"
local pictures = require "vagary.output.pictures"
local style = require "vagary.output.report.style"
local table_html = require "vagary.output.report.table"
local tables = require "vagary.util.tables"
local version = require "vagary.version"

local element, escape = markup.element, markup.escape

--- A page of text, tables and figures that works offline.
local report = {}

--- A report being written. Each method adds to its end and returns it.
---@class vagary.report
---@field title string
local Report = classes.new("vagary.report")

local PAGE_WIDTH = 1090

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<link rel="icon" href="data:,"/>
<title>%s</title>
<style>
%s</style>
</head>
<body>
<header><div><h1>%s</h1>%s</div></header>
<main>
%s
</main>
<footer>Made with Vagary %s</footer>
</body>
</html>
]]

--- An empty report. `vagary.report(title)` is the same.
---@param title string
---@return vagary.report
function report.new(title)
  check.value(title, "report: title", "string")
  local fields =
    { title = title, _blocks = {}, _links = {}, _files = {}, _taken = {}, _figures = 0 }
  return setmetatable(fields, Report)
end

---@param self vagary.report
---@param html string
---@return vagary.report
local function add(self, html)
  self._blocks[#self._blocks + 1] = html
  return self
end

---@param caption? string|number
---@return string
local function caption_html(caption)
  return caption and element("figcaption", {}, escape(caption)) or ""
end

--- Starts a section. A report with three or more lists them under its title.
---@param text string
---@return vagary.report self
function Report:heading(text)
  local html = escape(check.value(text, "report:heading: text", "string"))
  local id = "section-" .. #self._links + 1
  self._links[#self._links + 1] = element("a", { href = "#" .. id }, html)
  return add(self, element("h2", { id = id }, html))
end

--- Adds plain text. An empty line starts a new paragraph.
---@param text string
---@return vagary.report self
function Report:text(text)
  local html = escape(check.value(text, "report:text: text", "string"))
  return add(self, element("p", {}, (html:gsub("\n[ \t\r]*\n", "</p>\n<p>"))))
end

--- Adds text in a fixed-width font, with its lines and spaces kept.
---@param text string
---@return vagary.report self
function Report:code(text)
  local html = escape(check.value(text, "report:code: text", "string"))
  return add(self, element("pre", {}, element("code", {}, html)))
end

---@class vagary.report.TableOptions
---@field caption? string
---@field digits? integer|table<string, integer> digits after the point, for all columns or by
--- column; 4 significant digits unless given
---@field labels? table<string, string>|string[] headings to show in place of the columns' names,
--- by name or in order

local TABLE = {
  caption = { "string" },
  digits = { "integer|table", min = 0, max = 17 },
  labels = { "table" },
}

--- Adds a table. A cell is text, a number, or `{ value, note = ..., strong = true, marked = true }`
--- for a second line in small print, bold type or a highlight. NaN shows as a dash.
---@param columns string[]|vagary.Table a study's table needs no other argument
---@param rows? table[] each keyed by column name, or an array
---@param options? vagary.report.TableOptions
---@return vagary.report self
function Report:table(columns, rows, options)
  if not check.problem(columns, { "vagary.table" }) then
    return self:table(columns._headings, columns._cells, { caption = columns.caption })
  end
  options = check.options(options, "report:table", TABLE)
  local html = table_html(columns, rows, options)
  return add(self, element("figure", {}, html .. caption_html(options.caption)))
end

--- A path as a link has it. With its colons encoded, it cannot be read as another kind of address.
---@param path string
---@return string
local function address_of(path)
  local address = path:gsub("[^A-Za-z0-9._/-]", function(byte)
    return ("%%%02X"):format(byte:byte())
  end)
  return address
end

--- Adds a row of links to other files in the page's folder, such as sprite sheets and maps.
---@param links string[][] each `{ path, text }`, with the path as seen from the page
---@return vagary.report self
function Report:links(links)
  check.value(links, "report:links: links", { "table", each = { "table" } })
  local items = tables.map(links, function(link, i)
    local name = ("report:links: links[%d]"):format(i)
    local path = check.value(link[1], name .. "[1]", "string")
    local text = check.value(link[2], name .. "[2]", { "string", default = path })
    if path == "" or path:find("^/") then
      errors.raise("%s: expected a path from the page's folder, got %q", name, path)
    end
    return element("li", {}, element("a", { href = address_of(path) }, escape(text)))
  end)
  return add(self, element("ul", { class = "links" }, table.concat(items, "\n")))
end

--- Gives a file a name that is not yet taken.
---@param self vagary.report
---@param file { stem: string, extension: string, name?: string, address?: string }
---@return string address
local function name_file(self, file)
  local name, copy = file.stem .. file.extension, 1
  while self._taken[name:lower()] do
    copy = copy + 1
    name = ("%s-%d%s"):format(file.stem, copy, file.extension)
  end
  self._taken[name:lower()], file.name = file, name
  file.address = address_of(name)
  return file.address
end

--- Keeps a file to be written beside the page, under a safe name.
---@param self vagary.report
---@param stem string
---@param extension string
---@param bytes string
---@return string address
local function attach(self, stem, extension, bytes)
  stem = markup.text(stem):gsub('[\0-\31/\\:*?"<>|]', "-"):gsub("^%.", "-")
  stem = stem:sub(1, (utf8.offset(stem, 51) or 0) - 1)
  local file = { stem = stem, extension = extension, bytes = bytes }
  self._files[#self._files + 1] = file
  return name_file(self, file)
end

--- Keeps some files to be written beside the page, and adds a row of links to them.
---@param offered string[][] each `{ name, bytes }`
function Report:_offer(offered)
  self:links(tables.map(offered, function(file)
    local stem, extension = file[1]:match("^(.*)(%.%w+)$")
    attach(self, stem, extension, file[2])
    return { self._files[#self._files].name }
  end))
end

--- Leaves a name to another file in the page's folder. A figure that has it takes a new one.
---@param name string
function Report:_reserve(name)
  local file = self._taken[name:lower()]
  self._taken[name:lower()] = true
  if type(file) == "table" then
    local old, new = file.address, name_file(self, file)
    local renamed = {}
    for _, attribute in ipairs { ' href="%s"', ' src="%s"' } do
      renamed[attribute:format(old)] = attribute:format(new)
    end
    for i, block in ipairs(self._blocks) do
      self._blocks[i] = block:gsub(' %l+="[^"]*"', renamed)
    end
  end
end

---@param value any
---@return boolean
local function is_plot(value)
  return not check.problem(value, { "vagary.plot" })
end

--- The attributes of a picture's element, and the class of its panel. A small picture is enlarged
--- by a whole factor, a long strip scrolls, and anything else too wide for the page shrinks.
---@param picture vagary.image
---@param scale? number
---@param share integer how many pictures share the row
---@return table attributes
---@return string class
local function image_layout(picture, scale, share)
  local fit = math.min((PAGE_WIDTH // share - 12) // picture.width, 400 // picture.height, 8)
  scale = scale or math.max(fit, 1)
  local width, height = math.ceil(picture.width * scale), math.ceil(picture.height * scale)
  local class = "pixels"
  if width > 1.5 * PAGE_WIDTH and width > 5 * height then
    class = "pixels wide"
  elseif scale < 1 or width > PAGE_WIDTH and scale < 2 then
    class = "smooth"
  end
  local background = "background:" .. pictures.background { picture }
  return { width = width, height = height, style = background }, class
end

---@class vagary.report.FigureOptions
---@field caption? string
---@field name? string the file's name without its ending; several pictures get "-1", "-2"...
---@field labels? (string|number)[] a line under each picture
---@field scale? number how much larger to show images; by default, a whole factor that suits them

local FIGURE = {
  caption = { "string" },
  name = { "string" },
  labels = { "table", each = { "string|number" } },
  scale = { "number", min = 0.01, max = 256 },
}

--- Adds an image, a plot, an individual or an artifact, or an array of them side by side. Each is
--- drawn now, and becomes a PNG or SVG file beside the page.
---@param content any
---@param options? vagary.report.FigureOptions
---@return vagary.report self
function Report:figure(content, options)
  options = check.options(options, "report:figure", FIGURE)
  local several = type(content) == "table" and not is_plot(content) and not content.draw
  local items = several and pictures.check_list(content, "report:figure") or { content or false }
  local plots = 0
  self._figures = self._figures + 1
  local stem = options.name or "figure-" .. self._figures
  local panels = tables.map(items, function(item, i)
    local name, label =
      #items > 1 and stem .. "-" .. i or stem, options.labels and options.labels[i]
    local attributes, class
    if is_plot(item) then
      attributes, class, plots = { width = item.width, height = item.height }, "plot", plots + 1
      attributes.src = attach(self, name, ".svg", item:svg())
    else
      local picture = pictures.of(item, ("report:figure: item %d"):format(i))
      attributes, class = image_layout(picture, options.scale, math.min(#items, 6))
      attributes.src = attach(self, name, ".png", picture:png())
    end
    attributes.alt = label or class == "plot" and item.title or options.caption or name
    local link = element("a", { href = attributes.src }, element("img", attributes))
    return element("figure", { class = "panel " .. class }, link .. caption_html(label)) .. "\n"
  end)
  local layout = { class = "panels" }
  if plots > 1 and plots == #items then
    local least, most = items[1].width * 2 // 3, (items[1].width + 12) * plots
    layout = { class = "panels plots", style = ("--least:%dpx;max-width:%dpx"):format(least, most) }
  end
  local html = #items > 0 and element("div", layout, "\n" .. table.concat(panels))
    or "<p>Nothing to show.</p>"
  return add(self, element("figure", {}, html .. caption_html(options.caption)))
end

--- The text of the page.
---@return string
function Report:html()
  local title = escape(self.title)
  local contents = #self._links >= 3 and element("nav", {}, table.concat(self._links, "\n")) or ""
  return PAGE:format(title, style, title, contents, table.concat(self._blocks, "\n"), version)
end

--- Writes `index.html` and the pictures into a folder, making it if need be.
---@param folder string
---@return vagary.report self
function Report:save(folder)
  files.kind(check.value(folder, "report:save: folder", "string")) -- refuses an empty name
  for _, file in ipairs(self._files) do
    files.write(folder .. "/" .. file.name, file.bytes)
  end
  files.write(folder .. "/index.html", self:html())
  return self
end

---@return string
function Report:__tostring()
  return ("report %q: %d parts, %d pictures"):format(self.title, #self._blocks, #self._files)
end

return classes.callable(report)
