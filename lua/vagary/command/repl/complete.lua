-- What Tab offers. It follows fields and indices, and never calls a function to find out more:
-- past a call, it goes by the documented type of the result.
local catalogue = require "vagary.command.help.catalogue"
local keywords = require("vagary.storage.lua_source").keywords
local tables = require "vagary.util.tables"

--- What an expression is known to be: a value, or failing that a type.
---@alias vagary.repl.Known { value: any, type: string?, entry: vagary.help.Entry? }

---@param value any
---@param key any
---@return any
local function field_of(value, key)
  local ok, found = pcall(function()
    return value[key]
  end)
  return ok and found or nil
end

--- Every name that indexing a value may find.
---@param value any
---@param names table<any, true> to add to
---@param depth integer
local function add_names(value, names, depth)
  local metatable = debug.getmetatable(value) or {}
  local index = rawget(metatable, "__index")
  local listed = rawget(metatable, "__fields")
  for key in next, type(value) == "table" and value or {} do
    names[key] = true
  end
  for _, name in ipairs(listed or {}) do
    names[name] = true
  end
  if index and depth < 8 then
    local methods = type(index) == "table" and index or rawget(metatable, "__methods") or metatable
    add_names(methods, names, depth + 1)
    add_names(type(value) == "table" and rawget(value, "kept") or nil, names, depth + 1)
  end
end

---@param known vagary.repl.Known
---@return vagary.help.Entry?
local function class_of(known)
  return known.type and catalogue.get().types[known.type:match("^([%w_.]*)%??$")]
end

--- The documentation of something that is called.
---@param known vagary.repl.Known
---@return vagary.help.Entry?
local function callee_of(known)
  local entry = known.entry or known.value ~= nil and catalogue.find(known.value) or nil
  return entry and entry.call or entry
end

--- One step along an expression: ".name", ":name", "[1]", or a call.
---@param known vagary.repl.Known
---@param step string
---@return vagary.repl.Known
local function follow(known, step)
  local name, class = step:match("^[.:](.*)"), class_of(known)
  if step:find("^%s*[({]") then
    local result = (callee_of(known) or { returns = {} }).returns[1]
    return { type = result and result.type }
  elseif known.value ~= nil then
    local key = name or tonumber(step:sub(2, -2)) or step:match("^%[[\"'](.*)[\"']%]$")
    return { value = key and field_of(known.value, key) }
  elseif name and class then
    local field = catalogue.named(catalogue.fields(class), name)
    return { type = field and field.type, entry = catalogue.named(class.members, name) }
  end
  return { type = not name and known.type and known.type:match("^(.*)%[%]%??$") or nil }
end

-- The last step of an expression, in its reversed text.
local STEPS = { "^[%w_]+[.:]", "^%b][", "^%b)(", "^%b}{%s*" }

--- What the expression that ends a text stands for.
---@param text string
---@param scope table
---@return vagary.repl.Known
local function resolve(text, scope)
  local backwards = text:reverse()
  for _, pattern in ipairs(not backwards:find("^[%w_]+%.%.") and STEPS or {}) do
    local step = backwards:match(pattern)
    if step then
      return follow(resolve(text:sub(1, -#step - 1), scope), step:reverse())
    end
  end
  return { value = field_of(scope, backwards:match("^[%w_]*"):reverse()) }
end

---@param known vagary.repl.Known
---@param methods_only boolean
---@return string[]
local function members(known, methods_only)
  local class, names = class_of(known), {}
  if class then
    local fields = methods_only and {} or catalogue.fields(class)
    return tables.pluck(tables.join { class.members, fields }, "name")
  end
  add_names(known.value, names, 1)
  return tables.filter(tables.keys(names), function(name)
    return not methods_only or type(field_of(known.value, name)) == "function"
  end)
end

--- The options, if the text ends where a key goes in a documented function's table.
---@param text string
---@param scope table
---@return vagary.help.Item[]?
local function options_at(text, scope)
  local backwards = text:find("[{,]%s*$") and text:reverse() or ""
  local at = backwards:find("[%]%[(){}]")
  while at and backwards:find("^[%])}]", at) do
    local _, last = backwards:find(
      ({ ["]"] = "^%b][", [")"] = "^%b)(", ["}"] = "^%b}{" })[backwards:sub(at, at)],
      at
    )
    at = last and backwards:find("[%]%[(){}]", last + 1)
  end
  if not at or backwards:sub(at, at) ~= "{" then
    return nil
  end
  local before = text:sub(1, -at - 1):gsub("%s+$", "")
  local flat = before:gsub("%b()", function(inner)
    return ("_"):rep(#inner)
  end)
  local open = before:find("[(,]$") and flat:match("^.*()%(")
  local callee = callee_of(resolve(open and before:sub(1, open - 1) or before, scope))
  local param = callee and table.remove(tables.filter(callee.params, catalogue.options))
  return param and catalogue.fields(catalogue.options(param))
end

--- The words that an option's documentation quotes, if the text ends at its value's opening quote.
---@param text string
---@param scope table
---@return string[]?
local function option_values(text, scope)
  local before, name = text:match("^(.-)([%w_]+)%s*=%s*[\"']$")
  local option, words = before and catalogue.named(options_at(before, scope) or {}, name), {}
  for word in (option and option.type .. option.text or ""):gmatch('"([%w_]+)"') do
    words[#words + 1] = word
  end
  return before and words
end

--- The names that could finish the last word of a text, in order.
---@param text string the entry so far, up to the cursor
---@param scope table the globals
---@return string[] names
---@return string stem the part of them that is already typed
return function(text, scope)
  local stem = text:reverse():match("^[%w_]*"):reverse()
  local before = text:sub(1, -#stem - 1)
  local names
  if before:find("[^.][.:]$") then
    names = members(resolve(before:sub(1, -2), scope), before:find(":$") ~= nil)
  else
    local options = options_at(before, scope)
    names = options and tables.pluck(options, "name") or option_values(before, scope)
  end
  if not names then
    names = members({ value = scope }, false)
    for _, word in ipairs(tables.keys(keywords)) do
      names[#names + 1] = word
    end
  end
  local found = {}
  for _, name in ipairs(names) do
    local usable = type(name) == "string" and name:find(stem == "" and "^%a[%w_]*$" or "^[%w_]+$")
    found[name] = usable and name:sub(1, #stem) == stem or nil
  end
  return tables.keys(found), stem
end
