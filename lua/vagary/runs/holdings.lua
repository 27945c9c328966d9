-- Describes what a value holds, as a short text for each of its parts, in a way that is the same in
-- every process. A function holds its code, its upvalues and the script's globals that it names.
local errors = require "vagary.util.errors"
local loaded_files = require "vagary.runs.loaded_files"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local holdings = {}

local getmetatable = debug.getmetatable

-- A table with more fields than this has one checksum for them all, as has anything beyond
-- MOST_FACTS.
local MOST_FIELDS, MOST_FACTS = 64, 2000

-- Nothing deeper than this counts. Of the library's own arrays, only SAMPLED items do.
local DEEPEST, SAMPLED = 100, 32

-- These options may differ between tries, and change no result.
local IGNORED = { jobs = true, on_generation = true, on_iteration = true }

-- What stands for an object that also holds timings or other passing things.
local STANDS_FOR = {
  ["vagary.experiment"] = function(experiment)
    return { experiment.parameters }
  end,
  ["vagary.report"] = function()
    return {}
  end,
  ["vagary.program"] = function(program)
    return { program._command, program._options }
  end,
  ["vagary.search"] = function(search)
    return { search._state.generation, search._state.rng }
  end,
}

local IS_PLAIN = { number = true, string = true, boolean = true, ["nil"] = true }

-- The globals of Lua itself.
local IS_STANDARD = {}
for name in pairs(_G) do
  IS_STANDARD[name] = true
end
IS_STANDARD.arg = true

--- The library's objects keep scratch work and caches, so each is described once, as it first was.
---@type table<any, { sum: string, users: function[] }>
local first_seen = setmetatable({}, { __mode = "k" })

--- The times and names that only this process has had. A function that holds one, to say how long
--- it has taken or where its scratch file is, is still the same function.
---@type table<any, true>
local passing, passing_count = {}, 0

--- From now on, notes the first few values that `os` gives of that kind.
function holdings.watch()
  passing[system.pid()] = true
  for _, name in ipairs { "clock", "date", "time", "tmpname" } do
    local original = os[name]
    rawset(os, name, function(...)
      local value = original(...)
      local is_of_now = select("#", ...) <= (name == "date" and 1 or 0)
      if is_of_now and passing_count < MOST_FACTS and type(value) ~= "table" then
        passing[value], passing_count = true, passing_count + 1
      end
      return value
    end)
  end
end

---@param text string
---@return string
local function checksum(text)
  return ("#%08x"):format(system.crc32(text))
end

--- A number, a string, a boolean or nil as a short text.
---@param value any
---@return string?
function holdings.text_of(value)
  if math.type(value) == "float" then
    return (("%.17g"):format(value):gsub(",", "."))
  elseif type(value) == "string" then
    return #value > 40 and checksum(value) or errors.describe(value)
  end
  return IS_PLAIN[type(value)] and tostring(value) or nil
end

---@param value any
---@return string?
local function class_of(value)
  local name = getmetatable(value) and rawget(getmetatable(value), "__name")
  return type(name) == "string" and name:find("^vagary%.") and name or nil
end

---@param value any
---@return boolean
local function is_users_function(value)
  return errors.place_of(value) ~= nil
end

---@param value any
---@return boolean
local function is_librarys(value)
  return type(value) == "function" and not is_users_function(value)
    or type(value) == "table" and class_of(value) ~= nil and not STANDS_FOR[class_of(value)]
end

--- The label of a function, with the names and values of what it holds.
---@param work function
---@return string label
---@return string[] names
---@return table values
local function parts_of_function(work)
  local info, names, values = debug.getinfo(work, "Su"), {}, {}
  if info.what == "C" then -- the last digits of its address do not depend on where it was loaded
    return "a function " .. (info.nups == 0 and ("%p"):format(work):sub(-3) or ""), names, values
  end
  local code = string.dump(work, true)
  for upvalue = 1, info.nups do
    local name, value = debug.getupvalue(work, upvalue)
    if value ~= _G then
      names[#names + 1], values[#names + 1] = name, value
    elseif is_users_function(work) then
      local named = tables.filter(tables.keys(_G), function(global)
        return type(global) == "string" and not IS_STANDARD[global] and code:find(global, 1, true)
      end)
      for _, global in ipairs(named) do
        names[#names + 1], values[#names + 1] = global, _G[global]
      end
    end
  end
  return "a function " .. checksum(code), names, values
end

--- The label of a table, with the names and values of its fields. Keys that have only an identity
--- have no order, so they are only counted.
---@param value table
---@param most? integer how many items of an array to take
---@return string label
---@return any[] names
---@return table values
local function parts_of_table(value, most)
  local length, named, unnamed, metatable = rawlen(value), {}, 0, getmetatable(value)
  for key in next, value do
    local is_item = math.type(key) == "integer" and key >= 1 and key <= length
    named[key] = IS_PLAIN[type(key)] and not is_item and not IGNORED[key] or nil
    unnamed = unnamed + (IS_PLAIN[type(key)] and 0 or 1)
  end
  local keys = tables.keys(named)
  local names, values =
    tables.join { tables.thinned(tables.upto(length), most or length), keys }, {}
  for i, key in ipairs(names) do
    values[i] = rawget(value, key)
  end
  if metatable and not class_of(value) then
    names[#names + 1], values[#names + 1] = "(metatable)", metatable
  end
  local listed = checksum(unnamed .. table.concat(tables.map(keys, holdings.text_of), " "))
  return ("a table of %d items and the fields %s"):format(length, listed), names, values
end

--- A label for a value, and the names and values of its parts.
---@param value any
---@param modules table<any, true>
---@param most? integer
---@return string label
---@return any[] names
---@return table values
local function parts_of(value, modules, most)
  local metatable, class = getmetatable(value), class_of(value)
  if modules[value] or metatable and rawget(metatable, "__mode") then
    return "a module or a cache", {}, {}
  elseif type(value) == "function" then
    return parts_of_function(value)
  elseif type(value) == "table" then
    return parts_of_table(STANDS_FOR[class] and STANDS_FOR[class](value) or value, most)
  end
  local bytes = class and metatable.__pack and metatable.__pack(value)
  local sum = type(bytes) == "string" and checksum(bytes) or ""
  return ("a %s %s"):format(class or type(value), sum), {}, {}
end

--- One checksum of all that one of the library's objects holds, but for the user's functions, which
--- are listed.
---@param value any
---@param modules table<any, true>
---@param depth integer
---@return { sum: string, users: function[] }
local function first_sight(value, modules, depth)
  local text = holdings.text_of(value)
  if text or depth > DEEPEST or is_users_function(value) then
    return { sum = text or "", users = { is_users_function(value) and value or nil } }
  elseif not first_seen[value] then
    first_seen[value] = { sum = "", users = {} } -- for as long as a cycle may come back to it
    local label, names, values = parts_of(value, modules, SAMPLED)
    local sums, users = { label }, {}
    for i = 1, #names do
      local part = first_sight(values[i], modules, depth + 1)
      sums[i + 1], users[i] = part.sum, part.users
    end
    first_seen[value] =
      { sum = checksum(table.concat(sums, " ")), users = tables.distinct(tables.join(users)) }
  end
  return first_seen[value]
end

--- As `parts_of`, but one of the library's objects has only the user's functions for its parts.
---@param value any
---@param modules table<any, true>
---@return string label
---@return any[] names
---@return table values
local function users_parts_of(value, modules)
  if not is_librarys(value) then
    return parts_of(value, modules)
  end
  local seen = first_sight(value, modules, 0)
  return "a value " .. seen.sum, tables.upto(#seen.users), seen.users
end

--- One checksum of all that a value holds.
---@param value any
---@param modules table<any, true>
---@param met table<any, true>
---@param depth integer
---@return string
local function sum_of(value, modules, met, depth)
  local text = holdings.text_of(value)
  if text or met[value] or depth > DEEPEST then
    return text or ""
  end
  met[value] = true
  local label, names, values = users_parts_of(value, modules)
  local sums = { label }
  for i = 1, #names do
    sums[i + 1] = sum_of(values[i], modules, met, depth + 1)
  end
  return checksum(table.concat(sums, " "))
end

--- How many fields a table has.
---@param value any
---@return integer
local function size_of(value)
  local size = 0
  for _ in next, type(value) == "table" and value or {} do
    size = size + 1
  end
  return size
end

--- What a value holds.
---@param root any
---@param is_whole boolean false leaves out the checksums of large tables, which take time
---@return table<string, string> facts a text for each part, by its path. That of a large table is
--- its size, and its checksum is under the same path with a "#" at its end.
function holdings.of(root, is_whole)
  local modules, facts, count, met = {}, {}, 0, {}
  for name, module in pairs(package.loaded) do
    modules[module] = not loaded_files.modules[name] or nil
  end
  local function visit(value, path)
    count, facts[path] = count + 1, holdings.text_of(value) or met[value]
    if facts[path] then
      facts[path] = not passing[value] and facts[path] or nil
      return
    end
    met[value] = "the same as " .. checksum(path)
    local size = modules[value] and 0 or size_of(value)
    if size > MOST_FIELDS and not is_librarys(value) or count > MOST_FACTS then
      facts[path] = ("a %s of %d fields"):format(type(value), size)
      facts[path .. "#"] = is_whole and sum_of(value, modules, {}, 0) or nil
      return
    end
    local label, names, values = users_parts_of(value, modules)
    facts[path] = label
    for i, name in ipairs(names) do
      visit(values[i], ("%s%s%s"):format(path, type(value) == "function" and "/" or ".", name))
    end
  end
  visit(root, "")
  return facts
end

return holdings
