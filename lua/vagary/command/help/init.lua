local catalogue = require "vagary.command.help.catalogue"
local check = require "vagary.util.check"
local comments = require "vagary.command.help.comments"
local errors = require "vagary.util.errors"
local finder = require "vagary.command.help.finder"
local page = require "vagary.command.help.page"
local tables = require "vagary.util.tables"
local version = require "vagary.version"

local MOST_MATCHES = 25

---@return vagary.help.Page
local function overview()
  local text = page.new("Vagary " .. version)
  text:prose([[
Start with vagary.generate, which makes valid and varied content in one call.

help(vagary.generate), help(search), help(search.run) and help "budget" each explain their
argument. show(x) draws it.]])
  text:list(
    "In vagary",
    tables.map(catalogue.get().modules, function(module)
      return { module.name, catalogue.summary(module) }
    end)
  )
  return text
end

--- The page that says that nothing matches, and which name is nearest.
---@param word string
---@return vagary.help.Page
local function nothing_called(word)
  local known = tables.map(catalogue.get().entries, function(entry)
    return (entry.title:gsub("^vagary%.", ""))
  end)
  local hint = check.suggestion(word:gsub("^vagary%.", ""), known)
  return page.new(("Nothing is called %s%s"):format(errors.describe(word), hint))
end

--- The page of a name; failing that, a list of what the word may refer to, with the best first.
---@param word string
---@return vagary.help.Page
local function look_up(word)
  local entry = finder.entry(word) or finder.entry(word:lower())
  if entry then
    return page.of(entry)
  end
  local found = finder.matches(word)
  local direct = #found.advised + #found.named + #found.fields
  if direct == 1 and found.named[1] then
    return page.of(found.named[1])
  elseif direct + #found.mentions + #found.field_mentions == 0 then
    return nothing_called(word)
  end
  local text, listed = page.new(errors.describe(word)), {}
  local function unlisted(matches)
    return tables.filter(matches, function(match)
      local name = match.title or match.name
      local is_new = not listed[name]
      listed[name] = true
      return is_new
    end)
  end
  text:matches("Best matches", unlisted(found.advised))
  text:matches("Names", unlisted(found.named))
  text:matches("Fields and options", unlisted(found.fields))
  local mentions = unlisted(tables.join { found.mentions, found.field_mentions })
  text:matches("Mentioned in", tables.first(mentions, MOST_MATCHES))
  return text
end

--- A function from outside the catalogue, with the comment above it in its file.
---@param action function
---@return vagary.help.Page
local function page_of_function(action)
  local path, line = catalogue.origin(action)
  local block = path and comments.read(path).at[line]
  local entry = catalogue.entry(block, block and block.name or "function", "function")
  local text = page.of(entry)
  text:prose(entry.undocumented and "It has no documentation of its own." or "")
  text:prose(path and ("Defined at %s:%d."):format(path, line) or "")
  return text
end

--- The class of the plain tables that the library hands out.
---@param value table
---@return string?
local function class_of_table(value)
  local row = rawget(value, 1) or value
  if rawget(value, "random") and rawget(value, "mutate") then
    return "vagary.Domain"
  end
  return type(row) == "table" and rawget(row, "evaluations") and "vagary.HistoryRow" or nil
end

---@param value any
---@return vagary.help.Page
local function page_for(value)
  if value == nil or value == "" or value == "vagary" or rawequal(value, package.loaded.vagary) then
    return overview()
  elseif type(value) == "string" then
    return look_up(value)
  end
  local entry = catalogue.find(value)
    or type(value) == "table" and catalogue.get().types[class_of_table(value)]
  if entry then
    return page.of(entry)
  elseif type(value) == "function" then
    return page_of_function(value)
  end
  return page.new(("There is no documentation for %s."):format(errors.describe(value)))
end

--- Prints the documentation of a function, a module or an object, from the same comments as the
--- reference. A string is a name, such as "search:run" or "vagary.Domain", or else a word to look
--- for, such as "parallel". Your own functions show the `---` comment above them. With no argument
--- it lists everything.
---@param subject? any
local function help(subject)
  io.stdout:write(tostring(page_for(subject)), "\n")
end

return help
