-- Small jobs on tables.
local tables = {}

--- An empty table with room for so many items, which spares it growing step by step.
---@type fun(count: integer): table
local array = require("vagary.core.ranking").array
tables.array = array

---@param a any
---@param b any
---@return boolean
local function before(a, b)
  local kind, other = type(a), type(b)
  if kind ~= other then
    return kind < other
  elseif kind == "boolean" then
    return b and not a
  end
  return (kind == "number" or kind == "string") and a < b
end

--- The keys in an order that is the same in every process, which that of `pairs` is not.
---@generic K
---@param map table<K, any>
---@return K[]
function tables.keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, before)
  return keys
end

--- `change(item, index)` for each item of an array.
---@generic T, U
---@param items T[]
---@param change fun(item: T, index: integer): U
---@return U[]
function tables.map(items, change)
  local changed = array(#items)
  for i = 1, #items do
    changed[i] = change(items[i], i)
  end
  return changed
end

--- The items of an array that pass a test.
---@generic T
---@param items T[]
---@param test fun(item: T): any
---@return T[]
function tables.filter(items, test)
  local kept = {}
  for i = 1, #items do
    if test(items[i]) then
      kept[#kept + 1] = items[i]
    end
  end
  return kept
end

--- One field of each item of an array.
---@param items table[]
---@param key any
---@return any[]
function tables.pluck(items, key)
  local values = array(#items)
  for i = 1, #items do
    values[i] = items[i][key]
  end
  return values
end

--- A new array of the first `count` items, or of all if there are fewer.
---@generic T
---@param items T[]
---@param count integer
---@return T[]
function tables.first(items, count)
  count = math.min(count, #items)
  return table.move(items, 1, count, 1, array(count))
end

--- `count` items at even steps over an array, or all of them if there are no more.
---@generic T
---@param items T[]
---@param count integer
---@return T[]
function tables.thinned(items, count)
  local kept = {}
  count = math.min(count, #items)
  for i = 1, count do
    kept[i] = items[(i - 1) * #items // count + 1]
  end
  return kept
end

--- The items of an array, each once, in order of first appearance.
---@generic T
---@param items T[]
---@return T[]
function tables.distinct(items)
  local kept, is_kept = {}, {}
  for _, item in ipairs(items) do
    if not is_kept[item] then
      kept[#kept + 1], is_kept[item] = item, true
    end
  end
  return kept
end

--- The items at some places of an array.
---@generic T
---@param items T[]
---@param places integer[]
---@return T[]
function tables.at(items, places)
  local found = array(#places)
  for i = 1, #places do
    found[i] = items[places[i]]
  end
  return found
end

--- The integers from 1 to `count`.
---@param count integer
---@return integer[]
function tables.upto(count)
  local integers = array(count)
  for i = 1, count do
    integers[i] = i
  end
  return integers
end

--- A new array of the same items.
---@generic T
---@param items T[]
---@return T[]
function tables.copy(items)
  return table.move(items, 1, #items, 1, array(#items))
end

--- A new array of the items of several, in order.
---@generic T
---@param arrays T[][]
---@return T[]
function tables.join(arrays)
  local count = 0
  for _, items in ipairs(arrays) do
    count = count + #items
  end
  local joined = array(count)
  count = 0
  for _, items in ipairs(arrays) do
    table.move(items, 1, #items, count + 1, joined)
    count = count + #items
  end
  return joined
end

--- A new table with the fields of all those given; later ones win, and nil is skipped.
---@param ... table?
---@return table
function tables.merge(...)
  local merged = {}
  for i = 1, select("#", ...) do
    for key, value in pairs(select(i, ...) or {}) do
      merged[key] = value
    end
  end
  return merged
end

return tables
