-- Small, seeded changes to valid bytes and values.
local tables = require "vagary.util.tables"

local mutate = {}

-- stylua: ignore
local NUMBERS = {
  0, 1, -1, 2, 3, 7, 8, 17, 63, 64, 65, 255, 256, 257, 1025, 65535, 65536, 1 << 24, (1 << 31) - 1,
  1 << 31, -(1 << 31), (1 << 32) + 1, 1 << 53, math.maxinteger, math.mininteger,
  0.5, -0.0, 2.0, 1e-320, 1e-40, 1e38, 1e39, 1e308, -1e308, 2.0 ^ 63, 1 / 0, -1 / 0, 0 / 0,
}
-- stylua: ignore
local TOKENS = {
  "", "\0", "\n", "\r\n", "\n\n", " ", "\t", "%", "%s%n", "\\", '"', "[", "]", "{", "}", ",", ":",
  "-", "?", "#", "null", "true", "[]", "{}", '""', "-1", "0.5", "1e999", "99999999999999999999",
  "\\u0000", "\\ud800", "\255", "\255\254", "\239\187\191", "é", "\u{1F600}", "/*", "//",
}
local LAYOUTS = { "B", "<I2", "<I4", "<I4", "<f", "<d" }

local function nothing() end

local function splice(bytes, at, removed, added)
  return bytes:sub(1, at - 1) .. added .. bytes:sub(at + removed)
end

-- Overwrites an aligned field with an extreme number, or with one near its own.
local function change_field(bytes, at, rng)
  local layout = rng:pick(LAYOUTS)
  local size, number = layout:packsize(), rng:pick(NUMBERS)
  at = at - (at - 1) % size
  if at + size - 1 <= #bytes and rng:chance(0.3) then
    number = layout:unpack(bytes, at) + rng:pick { -1, 1 }
  end
  if not layout:find("[fd]") then
    number = (math.tointeger(number) or -1) & (1 << 8 * size) - 1
  end
  return splice(bytes, at, size, layout:pack(number))
end

function mutate.bytes(bytes, rng)
  local last = rng:chance(0.4) and math.min(#bytes, 48) or #bytes -- headers matter most
  local at, choice = rng:integer(1, math.max(1, last)), rng:integer(1, 12)
  local from = rng:integer(1, #bytes + 1)
  local piece = bytes:sub(from, from + rng:pick { 0, 0, 3, 15 })
  if choice <= 4 then
    bytes = change_field(bytes, at, rng)
  elseif choice <= 6 then
    bytes = splice(bytes, at, #piece, piece)
  elseif choice <= 8 then
    bytes = splice(bytes, at, rng:integer(0, 2), rng:pick(TOKENS))
  elseif choice == 9 then
    bytes = splice(bytes, at, rng:pick { 1, 4, 8, #bytes }, "")
  elseif choice == 10 then
    bytes = splice(bytes, at, 0, rng:pick { piece, rng:pick(TOKENS) }:rep(rng:pick { 1, 9, 20000 }))
  else
    bytes = splice(bytes, at, 1, string.char((bytes:byte(at) or 0) ~ 1 << rng:integer(0, 7)))
  end
  return rng:chance(0.25) and mutate.bytes(bytes, rng) or bytes
end

-- The name of a value's class, or its Lua type.
function mutate.kind(value)
  return (debug.getmetatable(value) or {}).__name or type(value)
end

-- Valid values by kind, to put where they do not belong.
function mutate.pool()
  local pool, known = { kinds = {}, of = {} }, {}
  function pool.add(value)
    local kind = mutate.kind(value)
    if value ~= nil and value == value and not known[value] then
      if not pool.of[kind] then
        pool.kinds[#pool.kinds + 1], pool.of[kind] = kind, {}
      end
      known[value] = true
      table.insert(pool.of[kind], value)
    end
  end
  return pool
end

-- Anything at all.
function mutate.any(rng, pool)
  local choice = rng:integer(1, 8)
  if choice <= 3 then
    return rng:pick(pool.of[rng:pick(pool.kinds)])
  elseif choice <= 5 then
    return rng:pick(choice == 4 and NUMBERS or TOKENS)
  elseif choice <= 7 then
    local callable = pool.storable and 0 or nothing
    return rng:pick { true, false, {}, { {} }, { 1, "x" }, { x = 1 }, callable }
  end
end

local function change_table(value, rng, pool)
  local copy, keys = {}, {}
  for key, item in next, value do
    copy[key], keys[key] = item, (type(key) == "string" or math.type(key)) and true or nil
  end
  keys = tables.keys(keys)
  local choice = rng:integer(1, 10)
  if #keys == 0 or choice == 1 then
    copy[#copy + 1] = copy[1]
  elseif choice == 2 then
    copy[#copy] = nil
  else
    local key = rng:pick(keys)
    copy[key] = mutate.value(copy[key], rng, pool)
  end
  return setmetatable(copy, getmetatable(value))
end

-- A changed copy, mostly of the same type. Objects are opened only if the pool is `storable`.
function mutate.value(value, rng, pool)
  local kind = mutate.kind(value)
  local open = kind == "table" or type(value) == "table" and pool.storable
  if rng:chance(open and 0.12 or 0.35) then
    return mutate.any(rng, pool)
  elseif kind == "number" then
    return rng:chance(0.3) and value + rng:pick { -1, 1, value } or rng:pick(NUMBERS)
  elseif kind == "string" then
    return mutate.bytes(value, rng)
  elseif open then
    return change_table(value, rng, pool)
  end
  return pool.of[kind] and rng:pick(pool.of[kind])
end

return mutate
