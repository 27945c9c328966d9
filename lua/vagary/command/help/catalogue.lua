-- Everything public, with its documentation. The names come from walking the real modules and
-- metatables, and the words from their comments, so a name that has none shows up as such.
local classes = require "vagary.util.classes"
local comments = require "vagary.command.help.comments"
local files = require "vagary.storage.files"
local public = require "vagary.util.public"
local tables = require "vagary.util.tables"

local catalogue = {}

---@class vagary.help.Entry: vagary.help.Block
---@field title string such as "vagary.search.load", "search:run" or "vagary.Domain"
---@field kind "module"|"function"|"value"|"class"|"alias"
---@field members vagary.help.Entry[] of a module, or the methods of a class
---@field page? string the public name that it is listed under; a private class has none
---@field call? vagary.help.Entry what calling a module does
---@field handle? string what an object of a class is called in its methods' titles
---@field paths? string[] the files that declare a class
---@field undocumented? boolean

---@class vagary.help.Catalogue
---@field modules vagary.help.Entry[] one for each public name
---@field types table<string, vagary.help.Entry> classes and aliases by name
---@field entries vagary.help.Entry[] all that are public
---@field of table<any, vagary.help.Entry> by module, function, "file:line", or a class's `__name`
---@field sources table<string, vagary.help.Source> by path

---@param name any
---@return boolean
local function is_public(name)
  return type(name) == "string" and not name:find("^_")
end

---@param block? vagary.help.Block
---@param title string
---@param kind string
---@return vagary.help.Entry
function catalogue.entry(block, title, kind)
  local blank = { text = "", params = {}, returns = {}, fields = {} }
  local entry = tables.merge(blank, block, { title = title, kind = kind, members = {} })
  entry.undocumented = entry.text == "" and not entry.class and not entry.alias
  return entry
end

--- The file and line that define a function written in Lua.
---@param action function
---@return string? path
---@return integer line
function catalogue.origin(action)
  local info = debug.getinfo(action, "S")
  return info.source:match("^@(.*)"), info.linedefined
end

---@param self vagary.help.Catalogue
---@param value any
---@return vagary.help.Block?
local function block_of_function(self, value)
  if type(value) == "function" then
    local path, line = catalogue.origin(value)
    return self.sources[path] and self.sources[path].at[line]
  end
end

---@param self vagary.help.Catalogue
---@param folder string
local function read_folder(self, folder)
  for _, name in ipairs(assert(files.list(folder))) do
    local path = folder .. name
    if name:find("%.lua$") then
      self.sources[path] = comments.read(path)
    elseif files.kind(path) == "directory" then
      read_folder(self, path .. "/")
    end
  end
end

--- The class that a block declares. Several files may each add to one.
---@param self vagary.help.Catalogue
---@param block vagary.help.Block
---@param path string
---@return vagary.help.Entry
local function add_type(self, block, path)
  local name = block.class or block.alias --[[@as string]]
  local entry = self.types[name]
  if entry then
    entry.fields = tables.join { entry.fields, block.fields }
    entry.text = entry.text ~= "" and entry.text or block.text
  else
    entry = catalogue.entry(block, name, block.class and "class" or "alias")
    entry.paths, self.types[name] = {}, entry
  end
  table.insert(entry.paths, path)
  entry.runtime = entry.runtime or block.runtime or debug.getregistry()[name] and name
  return entry
end

---@param self vagary.help.Catalogue
---@param path string
local function add_types(self, path)
  local locals = {}
  for _, block in ipairs(self.sources[path]) do
    local class = locals[block.owner]
    if block.class or block.alias then
      locals[not block.owner and block.name or block] = add_type(self, block, path)
    elseif class and is_public(block.name) then
      class.handle = class.handle or block.owner:gsub("(%l)(%u)", "%1_%2"):lower()
      local method = catalogue.entry(block, class.handle .. ":" .. block.name, "function")
      table.insert(class.members, method)
      self.of[path .. ":" .. block.line] = method
    end
  end
end

---@param items { name: string }[]
---@param name string
---@return table?
function catalogue.named(items, name)
  return tables.filter(items, function(item)
    return item.name == name
  end)[1]
end

--- Joins a class to its real metatable, and adds whatever that has and the comments lack.
---@param self vagary.help.Catalogue
---@param class vagary.help.Entry
local function add_runtime(self, class)
  local metatable = classes.find(class.runtime) or {}
  local methods = rawget(metatable, "__methods") or metatable
  self.of[class.runtime] = class
  for _, name in ipairs(tables.join { tables.keys(methods), rawget(metatable, "__fields") }) do
    local member = catalogue.named(class.members, name)
    if is_public(name) and not member and not catalogue.named(class.fields, name) then
      local title = (class.handle or class.title) .. (methods[name] and ":" or ".") .. name
      member = catalogue.entry(block_of_function(self, methods[name]), title, "function")
      member.name = name
      table.insert(class.members, member)
    end
    self.of[methods[name] or class] = methods[name] and member or class
  end
end

---@param source? vagary.help.Source
---@param owner? string
---@param name? string
---@return vagary.help.Block?
local function declaration(source, owner, name)
  for _, block in ipairs(name and source or {}) do
    if block.name == name and block.owner == owner and block.text ~= "" then
      return block
    end
  end
end

--- The source of a table that is one of the library's modules.
---@param self vagary.help.Catalogue
---@param value table
---@return vagary.help.Source?
local function source_of(self, value)
  for name, module in pairs(package.loaded) do
    if rawequal(module, value) and tostring(name):find("^vagary%.") then
      local stem = files.bundled((name:sub(#"vagary." + 1):gsub("%.", "/")))
      local source = self.sources[stem .. ".lua"] or self.sources[stem .. "/init.lua"]
      -- A public name's file may only hand on another module, and then returns no local of its own.
      if source and source.returned then
        return source
      end
    end
  end
end

--- The entry for a value that is reached from `vagary`, with those of all that it holds.
---@param self vagary.help.Catalogue
---@param value any
---@param title string
---@param block? vagary.help.Block the comment on the line that gives it this name
---@return vagary.help.Entry
local function walk(self, value, title, block)
  local source = type(value) == "table" and source_of(self, value) or nil
  local own = block_of_function(self, value) or source and declaration(source, nil, source.returned)
  if not block or own and own.text ~= "" and not block.type and not block.arguments then
    block = own
  end
  local nested = source and not (block and (block.type or block.class))
  local kind = type(value) == "function" and "function" or nested and "module" or "value"
  local entry = catalogue.entry(block, title, kind)
  entry.name = title:match("[^.]*$")
  if type(value) == "function" or type(value) == "table" then
    self.of[value] = self.of[value] or entry
  end
  for _, key in ipairs(nested and tables.filter(tables.keys(value), is_public) or {}) do
    local inner = declaration(source, source.returned, key)
    table.insert(entry.members, walk(self, value[key], title .. "." .. key, inner))
  end
  entry.call = nested
    and (getmetatable(value) or {}).__call
    and catalogue.named(entry.members, "new")
  return entry
end

--- The names of the library's types in an annotation.
---@param annotation? string
---@return string[]
local function type_names(annotation)
  local names = {}
  for name in (annotation or ""):gmatch("vagary%.[%w_.]*[%w_]") do
    names[#names + 1] = name
  end
  return names
end

--- The names of the types that an entry refers to.
---@param entry vagary.help.Entry
---@return string[]
function catalogue.mentions(entry)
  local items = tables.join { entry.params, entry.returns, entry.fields }
  local annotations = table.concat(tables.pluck(items, "type"), " ")
  return type_names(("%s %s %s"):format(annotations, entry.type, entry.parent))
end

--- The public name whose files declare a type, if there is one. It is the last part of the file's
--- path that is a public name: "feature_map" for search/feature_map/init.lua. The files in meta/
--- are named for one object, so meta/hull.lua belongs to "hulls".
---@param entry vagary.help.Entry
---@return string?
local function home_of(entry)
  for _, path in ipairs(entry.paths) do
    local relative = path:sub(#files.bundled("") + 1)
    local home
    for part in relative:gsub("%.lua$", ""):gmatch("[^/]+") do
      if public[part] then
        home = part
      elseif public[part .. "s"] and relative:find("^meta/") then
        home = part .. "s"
      end
    end
    if home then
      return home
    end
  end
end

--- Lists an entry as public, with its members and every type that they lead to.
---@param self vagary.help.Catalogue
---@param entry vagary.help.Entry
---@param page string
local function publish(self, entry, page)
  entry.page, self.entries[#self.entries + 1] = page, entry
  for _, member in ipairs(entry.members) do
    publish(self, member, page)
  end
  for _, name in ipairs(catalogue.mentions(entry)) do
    local used = self.types[name]
    if used and not used.page then
      publish(self, used, home_of(used) or page)
    end
  end
end

--- The paths of the sources, with those of meta/ last. So every class lists the methods that are
--- written in Lua before those that are written in C, wherever its file lies.
---@param self vagary.help.Catalogue
---@return string[]
local function reading_order(self)
  local library, meta = {}, {}
  for _, path in ipairs(tables.keys(self.sources)) do
    local is_meta = path:find(files.bundled("meta/"), 1, true) == 1
    table.insert(is_meta and meta or library, path)
  end
  return tables.join { library, meta }
end

---@return vagary.help.Catalogue
local function build()
  local self = { modules = {}, types = {}, entries = {}, of = {}, sources = {} }
  read_folder(self, files.bundled(""))
  for _, name in ipairs(public) do
    table.insert(self.modules, walk(self, require("vagary." .. name), "vagary." .. name))
  end
  for _, path in ipairs(reading_order(self)) do
    add_types(self, path)
  end
  for _, name in ipairs(tables.keys(self.types)) do
    if self.types[name].runtime then
      add_runtime(self, self.types[name])
    end
  end
  for _, module in ipairs(self.modules) do
    publish(self, module, module.name)
  end
  -- A domain's artifacts reach users as `any`, so no signature need lead to their classes.
  for _, name in ipairs(tables.keys(self.types)) do
    local class = self.types[name]
    if not class.page and class.runtime and home_of(class) then
      publish(self, class, home_of(class) --[[@as string]])
    end
  end
  return self
end

local built

--- The catalogue, made on first use.
---@return vagary.help.Catalogue
function catalogue.get()
  built = built or build()
  return built
end

--- The entry for a module, a function or an object of the library.
---@param value any
---@return vagary.help.Entry?
function catalogue.find(value)
  local of, metatable = catalogue.get().of, debug.getmetatable(value)
  if type(value) == "function" then
    return of[value] or of[("%s:%d"):format(catalogue.origin(value))]
  end
  return type(value) == "table" and of[value] or metatable and of[rawget(metatable, "__name")]
end

--- A class's fields, and then those that it inherits.
---@param class vagary.help.Entry
---@return vagary.help.Item[]
function catalogue.fields(class)
  local parent = catalogue.get().types[class.parent]
  local inherited = tables.filter(parent and catalogue.fields(parent) or {}, function(field)
    return not catalogue.named(class.fields, field.name)
  end)
  return tables.join { class.fields, inherited }
end

--- The class of a parameter that is a table of options, as against an object or a domain.
---@param param vagary.help.Item
---@return vagary.help.Entry?
function catalogue.options(param)
  local class = catalogue.get().types[param.type:match("^[%w_.]*")]
  return class and class.kind == "class" and not class.runtime and not class.members[1] and class
    or nil
end

--- How a function is called, such as "vagary.novelty(points, [options])".
---@param entry vagary.help.Entry
---@param title? string in place of its own
---@return string
function catalogue.signature(entry, title)
  local typed = entry.type and entry.type:match("^fun(%b())")
  if entry.kind ~= "function" or not (entry.arguments or typed or entry.params[1]) then
    return title or entry.title
  elseif typed then
    return (title or entry.title) .. typed:gsub(":[^,)]*", "")
  end
  local words = tables.map(entry.arguments or tables.pluck(entry.params, "name"), function(name)
    local param = catalogue.named(entry.params, name)
    return param and param.optional and "[" .. name .. "]" or name
  end)
  if words[#words] == "..." and not catalogue.named(entry.params, "...") then
    words[#words] = nil -- it is there only to warn of stray arguments
  end
  return ("%s(%s)"):format(title or entry.title, table.concat(words, ", "))
end

--- The first sentence of an entry.
---@param entry vagary.help.Entry
---@return string
function catalogue.summary(entry)
  local text = entry.text:gsub("\n\n.*", ""):gsub("%s+", " ")
  return text:match("^(.-%.) [%u`]") or text
end

return catalogue
