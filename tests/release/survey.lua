-- Compares what the library has with the lists of what was released. It loads no part of the
-- library, so that a fresh interpreter can use it too.
local names = require "tests.release.lists.names"

local survey = {}

-- The words of an entry in a list, as an array. An absent entry has none.
function survey.words(text)
  local words = {}
  for word in (text or ""):gmatch("%S+") do
    table.insert(words, word)
  end
  return words
end

-- The keys of a table, sorted.
function survey.keys(map)
  local keys = {}
  for key in pairs(map) do
    table.insert(keys, key)
  end
  table.sort(keys)
  return keys
end

-- Raises an error that names all that has gone, if anything has.
function survey.expect_none(gone)
  if #gone > 0 then
    error("released, but gone:\n  " .. table.concat(gone, "\n  "), 2)
  end
end

-- The released words that an array lacks.
function survey.lacking(array, released)
  local present, gone = {}, {}
  for _, item in ipairs(array) do
    present[item] = true
  end
  for _, word in ipairs(survey.words(released)) do
    if not present[word] then
      table.insert(gone, word)
    end
  end
  return gone
end

function survey.is_callable(value)
  local metatable = getmetatable(value)
  return type(value) == "function" or (type(metatable) == "table" and metatable.__call ~= nil)
end

-- A member of a table, found by indexing.
function survey.by_index(owner, name)
  return owner[name]
end

-- A member of a table, found by `pairs`.
function survey.by_pairs(owner, name)
  for key, value in pairs(owner) do
    if key == name then
      return value
    end
  end
end

local function follow(value, path, find)
  for name in path:gmatch("[^.]+") do
    if type(value) ~= "table" then
      return nil
    end
    value = find(value, name)
  end
  return value
end

-- The released members that a module lacks, when each is looked for with `find`.
function survey.module(name, module, find)
  local released, gone = names[name], {}
  if released.callable and not survey.is_callable(module) then
    table.insert(gone, ("calling vagary.%s"):format(name))
  end
  for _, path in ipairs(survey.words(released.functions)) do
    if not survey.is_callable(follow(module, path, find)) then
      table.insert(gone, ("the function vagary.%s.%s"):format(name, path))
    end
  end
  for _, path in ipairs(survey.words(released.values)) do
    if follow(module, path, find) == nil then
      table.insert(gone, ("the value vagary.%s.%s"):format(name, path))
    end
  end
  for path, items in pairs(released.arrays or {}) do
    for _, item in ipairs(survey.lacking(follow(module, path, find) or {}, items)) do
      table.insert(gone, ("%q in vagary.%s.%s"):format(item, name, path))
    end
  end
  return gone
end

-- A member of the first object that has it. Some objects raise an error for an unknown name.
local function member(objects, name)
  for _, object in ipairs(objects) do
    local ok, value = pcall(survey.by_index, object, name)
    if ok and value ~= nil then
      return value
    end
  end
end

-- The released methods and fields that none of these objects has.
function survey.class(class, released, objects)
  local gone = {}
  for _, name in ipairs(survey.words(released.methods)) do
    if not survey.is_callable(member(objects, name)) then
      table.insert(gone, ("the method %s:%s"):format(class, name))
    end
  end
  for _, name in ipairs(survey.words(released.fields)) do
    if member(objects, name) == nil then
      table.insert(gone, ("the field %s.%s"):format(class, name))
    end
  end
  return gone
end

return survey
