local catalogue = require "vagary.command.help.catalogue"
local check = require "vagary.util.check"
local comments = require "vagary.command.help.comments"
local errors = require "vagary.util.errors"
local page = require "vagary.command.help.page"
local tables = require "vagary.util.tables"
local version = require "vagary.version"

local MOST_MATCHES = 25

---@return vagary.help.Page
local function overview()
  local text = page.new("Vagary " .. version)
  text:prose([[
help(vagary.search), help(search), help(search.run) and help "population" each explain their
argument. show(x) draws it.]])
  text:list(
    "In vagary",
    tables.map(catalogue.get().modules, function(module)
      return { module.name, catalogue.summary(module) }
    end)
  )
  return text
end

--- The entry with a name, in which "vagary." may be left out and ":" and "." are alike.
---@param name string
---@return vagary.help.Entry?
local function entry_called(name)
  local all, wanted = catalogue.get().entries, name:gsub(":", ".")
  for _, kinds in ipairs { "module function value", "class alias" } do
    for _, entry in ipairs(all) do
      local title = entry.title:gsub(":", ".")
      if kinds:find(entry.kind) and (title == wanted or title == "vagary." .. wanted) then
        return entry
      end
    end
  end
end

--- The page of a name; failing that, the fields that have it and the entries that mention it.
---@param word string
---@return vagary.help.Page
local function look_up(word)
  local entry = entry_called(word)
  if entry then
    return page.of(entry)
  end
  local named, fields, mentions, known = {}, {}, {}, {}
  for _, one in ipairs(catalogue.get().entries) do
    local field = catalogue.named(one.fields, word)
    fields[#fields + 1] = field and tables.merge(field, { name = one.title .. "." .. word })
    for _, other in ipairs(one.fields or {}) do -- those that take the word as a value
      local takes = other ~= field and other.text:find('"' .. word .. '"', 1, true) or nil
      fields[#fields + 1] = takes and tables.merge(other, { name = one.title .. "." .. other.name })
    end
    known[#known + 1] = one.title:gsub("^vagary%.", "")
    if one.name == word and one.kind ~= "class" then
      named[#named + 1] = one
    elseif (one.title .. " " .. one.text:gsub("\n", " ")):lower():find(word:lower(), 1, true) then
      mentions[#mentions + 1] = one
    end
  end
  if #named == 1 and #fields == 0 then
    return page.of(named[1])
  elseif #named + #fields + #mentions == 0 then
    local hint = check.suggestion(word:gsub("^vagary%.", ""), known)
    return page.new(("Nothing is called %s%s"):format(errors.describe(word), hint))
  end
  local text = page.new(errors.describe(word))
  text:index("Names", named)
  text:items("Fields and options", fields)
  text:index("Mentioned in", tables.first(mentions, MOST_MATCHES))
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
--- for. Your own functions show the `---` comment above them. With no argument it lists everything.
---@param subject? any
local function help(subject)
  io.stdout:write(tostring(page_for(subject)), "\n")
end

return help
