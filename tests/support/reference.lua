-- The reference as Markdown, and the names for editors, from the catalogue that also serves help().
local catalogue = require "vagary.command.help.catalogue"
local files = require "vagary.storage.files"
local lazy = require "vagary.util.lazy"
local markdown = require "tests.support.markdown"
local tables = require "vagary.util.tables"

local reference = {}

local NOTE = "Written by `make reference` from the `---` comments in lua/vagary. Edit those."

local function heading_of(entry)
  local is_type = entry.kind == "class" or entry.kind == "alias"
  return (is_type and "Type " or "") .. entry.title
end

-- Escapes what Markdown would take for markup, outside code spans.
local function escaped(text)
  return (
    text:gsub("([^`]*)(`?[^`]*`?)", function(words, code)
      return words:gsub("[\\<*]", "\\%0"):gsub("%]%(", "]\\(") .. code
    end)
  )
end

local function prose(text)
  return (
    ("\n\n" .. text)
      :gsub("\n\n([^\n]+)", "\0%1")
      :gsub("%z(%Z*)", function(paragraph)
        local literal = paragraph:find("^  ")
        return "\n\n" .. (literal and "```text\n" .. paragraph .. "\n```" or escaped(paragraph))
      end)
      :gsub("^\n+", "")
  )
end

local function link(entry, label, folder)
  local anchor = markdown.anchor(heading_of(entry))
  return ("[%s](%s%s.md#%s)"):format(label, folder or "", entry.page, anchor)
end

-- An annotation, with a link for each of the library's types.
local function type_text(annotation)
  local text = annotation:gsub("[<%[%]*]", "\\%0"):gsub("vagary%.[%w_.]*[%w_]", function(name)
    local entry = catalogue.get().types[name]
    return entry and link(entry, name)
  end)
  return text
end

local function row(cells)
  local safe = tables.map(cells, function(cell)
    return (cell:gsub("%s+", " "):gsub("|", "\\|"))
  end)
  return "| " .. table.concat(safe, " | ") .. " |"
end

local function add_items(parts, heading, items)
  local lines = { row { heading, "Type", "Meaning" }, "|---|---|---|" }
  for _, item in ipairs(items) do
    local name = item.name ~= "" and ("`%s%s`"):format(item.name, item.optional and "?" or "") or ""
    lines[#lines + 1] = row { name, type_text(item.type), escaped(item.text) }
  end
  parts[#parts + 1] = items[1] and table.concat(lines, "\n")
end

local function add_returns(parts, returns)
  local words = tables.map(returns, function(item)
    local name = item.name ~= "" and (" `%s`"):format(item.name) or ""
    return type_text(item.type) .. name .. (item.text ~= "" and " " .. escaped(item.text) or "")
  end)
  parts[#parts + 1] = words[1] and "Returns " .. table.concat(words, "; ") .. "."
end

local function add_entry(parts, entry, level)
  parts[#parts + 1] = ("#"):rep(level) .. " " .. heading_of(entry)
  if entry.kind == "function" or entry.call then
    parts[#parts + 1] = "`" .. catalogue.signature(entry.call or entry, entry.title) .. "`"
  end
  parts[#parts + 1] = entry.text ~= "" and prose(entry.text) or nil
  parts[#parts + 1] = entry.type and "Type: " .. type_text(entry.type)
  add_items(parts, "Parameter", entry.params)
  add_returns(parts, entry.returns)
  add_items(parts, "Field", catalogue.fields(entry))
  local others = tables.filter(entry.members, function(member)
    return member ~= entry.call
  end)
  for _, member in ipairs(tables.join { { entry.call or nil }, others }) do
    add_entry(parts, member, level + 1)
  end
end

local function types_of(module)
  return tables.filter(catalogue.get().entries, function(entry)
    return entry.page == module.name and heading_of(entry) ~= entry.title
  end)
end

local function page_of(module)
  local parts = { "<!-- " .. NOTE .. " -->" }
  add_entry(parts, module, 1)
  for _, entry in ipairs(types_of(module)) do
    add_entry(parts, entry, 2)
  end
  parts[#parts + 1] = "[All names](../reference.md)"
  return table.concat(parts, "\n\n") .. "\n"
end

local INDEX = [[
<!-- %s -->

# Reference

Every public name of `local vagary = require "vagary"`. In [the REPL](repl.md), `help(x)` prints the
same text. `vagary.version` is the release, as a string.

A `?` after a name, or brackets round an argument, marks what may be left out. An option's default
ends its description. Coordinates start at 1, top left. Misuse raises an error that names the
argument; a file that cannot be read gives `nil, message`.

| Name | What it is | Objects |
|---|---|---|
%s

## In an editor

The sources carry LuaCATS annotations, and `lua/vagary/meta` adds the types that are written in C.
For the Lua language server, add the `lua` folder to `workspace.library`.
]]

local function index()
  local rows = tables.map(catalogue.get().modules, function(module)
    local objects = tables.filter(types_of(module), function(class)
      return class.members[1]
    end)
    local links = tables.map(objects, function(class)
      return link(class, class.handle or class.title, "reference/")
    end)
    local name = ("[`%s`](reference/%s.md)"):format(module.title, module.name)
    return row { name, escaped(catalogue.summary(module)), table.concat(links, ", ") }
  end)
  return INDEX:format(NOTE, table.concat(rows, "\n"))
end

-- An editor cannot see through a module's __call, or find its lazy fields, so those get
-- declarations of their own.
local function declaration(module)
  local lines, call = { ('%s = require "%s"'):format(module.title, module.title) }, module.call
  local sources = lazy.sources(require(module.title))
  for _, field in ipairs(tables.keys(sources)) do
    lines[#lines + 1] = ('%s.%s = require "%s"'):format(module.title, field, sources[field])
  end
  for _, param in ipairs(call and call.params or {}) do
    lines[#lines + 1] = ("---@param %s%s %s"):format(
      param.name,
      param.optional and "?" or "",
      param.type
    )
  end
  for _, result in ipairs(call and call.returns or {}) do
    lines[#lines + 1] = "---@return " .. result.type
  end
  lines[#lines + 1] = call
    and ("function %s(%s) end"):format(module.title, table.concat(call.arguments, ", "))
  return table.concat(lines, "\n")
end

local function names()
  local declarations = table.concat(tables.map(catalogue.get().modules, declaration), "\n\n")
  return ("---@meta _\n-- %s\n\n---@class vagary\nlocal vagary = {}\n\n%s\n"):format(
    NOTE,
    declarations
  )
end

-- The text of each generated file, by its path from the top of the project.
function reference.files()
  local made = { ["docs/reference.md"] = index(), ["lua/vagary/meta/names.lua"] = names() }
  for _, module in ipairs(catalogue.get().modules) do
    made[("docs/reference/%s.md"):format(module.name)] = page_of(module)
  end
  return made
end

-- The pages on disk that no public name accounts for.
function reference.leftovers()
  local made, paths = reference.files(), {}
  for _, name in ipairs(files.list("docs/reference") or {}) do
    paths[#paths + 1] = not made["docs/reference/" .. name] and "docs/reference/" .. name or nil
  end
  return paths
end

-- What is public and has no documentation, and the types that are named but never declared.
function reference.gaps()
  local gaps = {}
  for _, entry in ipairs(catalogue.get().entries) do
    gaps[#gaps + 1] = entry.undocumented and entry.title .. " has no documentation" or nil
    for _, name in ipairs(catalogue.mentions(entry)) do
      local unknown = not catalogue.get().types[name]
      gaps[#gaps + 1] = unknown and ("%s names the unknown type %s"):format(entry.title, name)
        or nil
    end
  end
  return gaps
end

return reference
