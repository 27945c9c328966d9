-- Values as bytes and back, exactly: numbers, strings, booleans, tables with shared parts and
-- cycles, registered classes and the core's objects. Decoding runs no code from the bytes.
--
-- A class or core type with `__pack(object)` and `__unpack(value)` is stored as the value that
-- `__pack` gives; `__unpack` must check that value as untrusted.
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

local pack, unpack, math_type = string.pack, string.unpack, math.type

local value_codec = {}

--- The deepest nesting of tables.
local MAX_DEPTH = 2000

local NIL, FALSE, TRUE, BYTE, INTEGER, FLOAT, STRING, SEEN, TABLE, CLASS, PACKED =
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10

-- This tag is only ever sent to a forked process, and is in no file.
local INHERITED = 11

--- Objects that a process and its fork both have, so that each can be sent as its number.
---@class vagary.storage.Heritage
---@field objects any[]
---@field place table<any, integer>

--- The keys of a table other than 1 to `length`, sorted.
---@param value table
---@param length integer
---@return any[]
local function other_keys(value, length)
  local others = {}
  for key in next, value do
    if math_type(key) ~= "integer" or key < 1 or key > length then
      others[key] = true
    end
  end
  return tables.keys(others)
end

--- The bytes of a value. Raises an error that says where an unstorable part lies.
---@param root any
---@param name? string what to call the value in an error
---@param heritage? vagary.storage.Heritage
---@return string
function value_codec.encode(root, name, heritage)
  local out, count, seen, seen_count, path = {}, 0, {}, 0, {}
  local inherited = heritage and heritage.place or {}

  local function refuse(depth, reason)
    local where = name or "value"
    for i = 1, math.min(depth, 8) do
      local key = path[i]
      where = where .. (type(key) == "string" and "." .. key or "[" .. errors.describe(key) .. "]")
    end
    errors.raise("%s %s", where, reason)
  end

  local function put(bytes)
    count = count + 1
    out[count] = bytes
  end

  local function remember(value)
    seen_count = seen_count + 1
    seen[value] = seen_count
  end

  local write

  local function write_table(value, depth)
    local length = 0
    while rawget(value, length + 1) ~= nil do
      length = length + 1
    end
    local keys = other_keys(value, length)
    remember(value)
    put(pack("<BI4I4", TABLE, length, #keys))
    for i = 1, length do
      path[depth] = i
      write(rawget(value, i), depth)
    end
    for _, key in ipairs(keys) do
      path[depth] = key
      write(key, depth)
      write(rawget(value, key), depth)
    end
  end

  local function write_object(value, depth)
    local metatable = debug.getmetatable(value)
    if metatable and rawget(metatable, "__stored_as") == false then
      metatable = nil -- it asks to be stored as a plain table
    end
    local class = metatable and classes.name_of(metatable)
    if depth >= MAX_DEPTH then
      refuse(depth, ("is nested more than %d deep"):format(MAX_DEPTH))
    elseif class and metatable.__pack then
      put(pack("B", PACKED))
      write(class, depth)
      path[depth + 1] = class
      write(metatable.__pack(value), depth + 1)
      remember(value)
    elseif
      type(value) ~= "table"
      or metatable and metatable.__name and not class and metatable.__name:find("^vagary%.")
    then
      refuse(depth, ("is %s, which cannot be stored or sent"):format(errors.describe(value)))
    elseif metatable and not class and inherited[metatable] then
      put(pack("<BBI4", CLASS, INHERITED, inherited[metatable]))
      write_table(value, depth + 1)
    elseif metatable and not class then
      refuse(depth, "has a metatable that would be lost; name it with vagary.store.register")
    else
      if class then
        put(pack("B", CLASS))
        write(class, depth)
      end
      write_table(value, depth + 1)
    end
  end

  function write(value, depth)
    local kind = math_type(value) or type(value)
    if kind == "float" then
      put(pack("<Bd", FLOAT, value))
    elseif kind == "integer" then
      put(value >= 0 and value < 256 and pack("BB", BYTE, value) or pack("<Bi8", INTEGER, value))
    elseif kind == "nil" or kind == "boolean" then
      put(pack("B", value and TRUE or value == false and FALSE or NIL))
    elseif seen[value] then
      put(pack("<BI4", SEEN, seen[value]))
    elseif kind == "string" then
      remember(value)
      put(pack("<Bs4", STRING, value))
    elseif inherited[value] then
      put(pack("<BI4", INHERITED, inherited[value]))
    else
      write_object(value, depth)
    end
  end

  write(root, 0)
  return table.concat(out)
end

--- The bytes of a value, or nil if it cannot be stored. Ctrl-C and a lack of memory are passed on.
---@param root any
---@param heritage? vagary.storage.Heritage
---@return string?
function value_codec.try_encode(root, heritage)
  local is_storable, bytes = pcall(value_codec.encode, root, nil, heritage)
  if not is_storable then
    errors.pass_on_if_outside(bytes)
    return nil
  end
  return bytes
end

--- The value in bytes made by `value_codec.encode`. Raises an error if they are anything else.
---@param bytes string
---@param heritage? vagary.storage.Heritage
---@return any
function value_codec.decode(bytes, heritage)
  local at, seen, seen_count = 1, {}, 0

  local function take(layout, size)
    if size > #bytes - at + 1 then
      error("it ends too soon", 0)
    end
    local value
    value, at = unpack(layout, bytes, at)
    return value
  end

  local function remember(value)
    seen_count = seen_count + 1
    seen[seen_count] = value
    return value
  end

  local read

  local function read_table(depth)
    local value, length, others = remember {}, take("<I4", 4), take("<I4", 4)
    for i = 1, length do
      value[i] = read(depth)
    end
    for _ = 1, others do
      local key = read(depth)
      if key == nil or key ~= key then
        error("a key of a table is nil or NaN", 0)
      end
      value[key] = read(depth)
    end
    return value
  end

  local function read_object(tag, depth)
    local is_inherited = bytes:byte(at) == INHERITED
    local name = read(depth)
    if is_inherited then
      take("B", 1)
      return debug.setmetatable(read_table(depth), name)
    end
    local class = type(name) == "string" and classes.find(name)
    if not class then
      error(("it holds an object of the unknown class %s"):format(errors.describe(name)), 0)
    elseif tag == PACKED and class.__unpack then
      return remember(class.__unpack(read(depth)))
    elseif
      tag == CLASS
      and not class.__unpack
      and not class.__methods
      and take("B", 1) == TABLE
    then
      return setmetatable(read_table(depth), class)
    end
    error("an object is stored in the wrong form", 0)
  end

  function read(depth)
    local tag = bytes:byte(at)
    at = at + 1
    if tag == FLOAT then
      return take("<d", 8)
    elseif tag == BYTE or tag == INTEGER then
      return tag == BYTE and take("B", 1) or take("<i8", 8)
    elseif tag == STRING then
      local size = take("<I4", 4)
      at = at - 4
      return remember(take("<s4", 4 + size))
    elseif tag == SEEN then
      return seen[take("<I4", 4)] or error("a reference leads nowhere", 0)
    elseif tag == INHERITED and heritage then
      return heritage.objects[take("<I4", 4)]
    elseif tag == TRUE or tag == FALSE then
      return tag == TRUE
    elseif tag == NIL then
      return nil
    elseif depth > MAX_DEPTH then
      error("it is nested too deep", 0)
    elseif tag == TABLE then
      return read_table(depth + 1)
    elseif tag == CLASS or tag == PACKED then
      return read_object(tag, depth + 1)
    end
    error(tag and "it holds an unknown kind of value" or "it ends too soon", 0)
  end

  local value = read(0)
  if at <= #bytes then
    error("bytes follow the value", 0)
  end
  return value
end

return value_codec
