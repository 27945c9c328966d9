-- Documentation as text for a terminal.
local catalogue = require "vagary.command.help.catalogue"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"

local page = {}

---@class vagary.help.Page
---@field [integer] string its lines
---@field on vagary.command.Screen
---@field width integer
local Page = {}
Page.__index = Page

--- Adds words, wrapped. The first line starts with `lead`, and the others with `indent` spaces.
---@param lead string
---@param indent integer
---@param text string
function Page:wrap(lead, indent, text)
  local line, empty = lead, true
  for word in text:gmatch("%S+") do
    if screen.width(line .. word) >= self.width and screen.width(line) > indent then
      self[#self + 1], line, empty = line:gsub(" +$", ""), (" "):rep(indent), true
    end
    line, empty = line .. (empty and "" or " ") .. word, false
  end
  self[#self + 1] = line:gsub(" +$", "")
end

--- Adds paragraphs. One that is indented or a list keeps its lines.
---@param text string
function Page:prose(text)
  for paragraph in (text .. "\n\n"):gmatch("\n*(.-[^\n])\n\n") do
    self[#self + 1] = ""
    if ("\n" .. paragraph):find("\n[ -] ") then
      self[#self + 1] = "  " .. paragraph:gsub("\n", "\n  ")
    else
      self:wrap("  ", 2, paragraph)
    end
  end
end

--- Adds a heading and rows of { name, words, note }, in two columns.
---@param heading string
---@param rows string[][]
function Page:list(heading, rows)
  local widest = 0
  for _, row in ipairs(rows) do
    widest = math.max(widest, #row[1] <= self.width * 0.4 and #row[1] or 0)
  end
  if rows[1] then
    self[#self + 1] = "\n" .. screen.styled(self.on, "strong", heading)
  end
  for _, row in ipairs(rows) do
    local lead = "  " .. screen.styled(self.on, "name", row[1]) .. (" "):rep(widest - #row[1] + 2)
    if #row[1] > widest then
      self[#self + 1], lead = lead, (" "):rep(widest + 4)
    end
    local note = (row[3] or ""):gsub("%S+", function(word)
      return screen.styled(self.on, "faint", word)
    end)
    self:wrap(lead, widest + 4, row[2] .. " " .. note)
  end
end

--- The row of a parameter, a result or a field. An alias is spelt out, and what is optional has
--- a "?".
---@param item vagary.help.Item
---@return string[]
local function item_row(item)
  local types = catalogue.get().types
  local kind = (types[item.type] or {}).alias and types[item.type].type or item.type
  if item.name == "" then
    return { kind, item.text }
  end
  return { item.name .. (item.optional and "?" or ""), item.text, "(" .. kind .. ")" }
end

--- Adds parameters, results or fields.
---@param heading string
---@param items vagary.help.Item[]
function Page:items(heading, items)
  self:list(heading, tables.map(items, item_row))
end

--- Adds a line for each member of a module or a class, without its owner's name.
---@param heading string
---@param entries vagary.help.Entry[]
function Page:index(heading, entries)
  local rows = tables.map(entries, function(entry)
    return { catalogue.signature(entry, entry.name), catalogue.summary(entry) }
  end)
  self:list(heading, rows)
end

--- Adds a line for each entry or field that a word has found.
---@param heading string
---@param matches (vagary.help.Entry|vagary.help.Item)[]
function Page:matches(heading, matches)
  local rows = tables.map(matches, function(match)
    if match.title then
      return { catalogue.signature(match), catalogue.summary(match) }
    end
    return item_row(match)
  end)
  self:list(heading, rows)
end

--- Adds a function's parameters, with the fields of those that are tables, and its results.
---@param entry vagary.help.Entry
function Page:usage(entry)
  local plain = tables.filter(entry.params, function(param)
    return param.text ~= "" or not catalogue.options(param)
  end)
  self:items("Parameters", plain)
  for _, param in ipairs(tables.filter(entry.params, catalogue.options)) do
    local class = catalogue.options(param) --[[@as vagary.help.Entry]]
    local heading = param.name == "options" and "Options" or "Fields of " .. class.title
    self:items(heading, catalogue.fields(class))
  end
  self:items("Returns", entry.returns)
end

---@return string
function Page:__tostring()
  return table.concat(self, "\n")
end

--- A page with only a title.
---@param title string
---@return vagary.help.Page
function page.new(title)
  local on = screen.current()
  local first = screen.styled(on, "strong", title)
  return setmetatable({ first, on = on, width = math.min(on.columns, 100) }, Page)
end

--- The whole of an entry.
---@param entry vagary.help.Entry
---@return vagary.help.Page
function page.of(entry)
  local main = entry.call or entry
  local kind = entry.type and ": " .. entry.type or ""
  local self = page.new(catalogue.signature(main, entry.title) .. kind)
  self:prose(entry.text)
  self:prose(entry.call and entry.call.text or "")
  self:usage(main)
  self:items("Fields", catalogue.fields(entry))
  local others = tables.filter(entry.members, function(member)
    return member ~= entry.call
  end)
  self:index(entry.kind == "class" and "Methods" or "In " .. entry.title, others)
  return self
end

return page
