-- Lets a `mutate`, `crossover` or `repair` edit its argument in place without harm. A snapshot of
-- the parents is taken first. If they have changed afterwards, the child gets its own copy of what
-- changed, and the parents are put back. Parts that did not change stay shared, and keep their
-- identity. The core's editable objects, such as grids, are copied beforehand instead.
local guard = {}

local next, type, rawequal, getmetatable = next, type, rawequal, debug.getmetatable

--- Three items for each table that a genome reaches: the table, a copy, and its count of fields.
---@class vagary.search.Snapshot
---@field [integer] any
---@field editable? table<userdata, true>

---@param value any
---@return boolean
local function is_editable(value)
  local metatable = type(value) == "userdata" and getmetatable(value)
  return metatable and metatable.__editable and metatable.__pack ~= nil
end

--- The snapshot of a genome, or false if nothing in it can be edited.
---@param genome any
---@return vagary.search.Snapshot|false
function guard.snapshot(genome)
  if type(genome) ~= "table" then
    return is_editable(genome) and { editable = { [genome] = true } }
  end
  local snapshot, seen, at = { genome, false, false }, nil, 1
  while snapshot[at] do
    local copy, size = { nil, nil, nil, nil }, 0 -- room for a short array, which then never grows
    for key, value in next, snapshot[at] do
      copy[key], size = value, size + 1
      local kind = type(value)
      if kind == "table" then
        seen = seen or { [genome] = true }
        if not seen[value] then
          local last = #snapshot
          seen[value], snapshot[last + 1] = true, value
          snapshot[last + 2], snapshot[last + 3] = false, false
        end
      elseif kind == "userdata" and is_editable(value) then
        snapshot.editable = snapshot.editable or {}
        snapshot.editable[value] = true
      end
    end
    snapshot[at + 1], snapshot[at + 2] = copy, size
    at = at + 3
  end
  return snapshot
end

--- Adds to `changed` the tables that differ from a snapshot.
---@param snapshot vagary.search.Snapshot|false|nil
---@param changed? table<table, table>
---@return table<table, table>? changed each with what it held; nil while there are none
function guard.changes(snapshot, changed)
  for i = 1, snapshot and #snapshot or 0, 3 do
    ---@cast snapshot vagary.search.Snapshot
    local current, before, left = snapshot[i], snapshot[i + 1], snapshot[i + 2]
    for key, value in next, current do
      local old = before[key]
      if not rawequal(old, value) and (old == old or value == value) then -- NaN stays NaN
        left = -1
        break
      end
      left = left - 1
    end
    if left ~= 0 then
      changed = changed or {}
      changed[current] = before
    end
  end
  return changed
end

--- The marked values that `root` reaches, and every table on a way to one, each mapped to true.
---@param root any
---@param marked table
---@return table
local function leading_to(root, marked)
  local holders, reached, found = { [root] = {} }, { root }, {}
  for _, current in ipairs(reached) do
    found[#found + 1] = marked[current] and current or nil
    for _, value in next, type(current) == "table" and current or {} do
      if type(value) == "table" or marked[value] then
        reached[#reached + 1] = not holders[value] and value or nil
        holders[value] = holders[value] or {}
        table.insert(holders[value], current)
      end
    end
  end
  local leading = {}
  for _, value in ipairs(found) do
    if not leading[value] then
      leading[value] = true
      table.move(holders[value], 1, #holders[value], #found + 1, found)
    end
  end
  return leading
end

--- `root` with its own copies of the marked tables and objects.
---@param root any
---@param marked table
---@return any
function guard.separate(root, marked)
  if type(root) ~= "table" and not marked[root] then
    return root
  end
  local copies = leading_to(root, marked)
  for value in next, copies do
    local metatable = getmetatable(value)
    copies[value] = type(value) == "table" and debug.setmetatable({}, metatable)
      or metatable.__unpack(metatable.__pack(value))
  end
  for original, copy in next, copies do
    for key, value in next, type(original) == "table" and original or {} do
      rawset(copy, key, copies[value] or value)
    end
  end
  return copies[root] or root
end

--- Puts changed tables back as they were.
---@param changed? table<table, table>
function guard.restore(changed)
  for current, before in next, changed or {} do
    for key in next, current do
      rawset(current, key, before[key])
    end
    for key, value in next, before do
      rawset(current, key, value)
    end
  end
end

return guard
