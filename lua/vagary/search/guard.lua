-- Lets a user's `mutate`, `crossover` or `repair` edit its argument in place without harming the
-- parent, which is still a member of the population.
--
-- A snapshot of each parent is taken first. If a parent has changed afterwards, the child gets its
-- own copy of the parts that changed, and the parent is put back as it was. Parts that did not
-- change stay shared, and keep their identity. A snapshot cannot see inside the core's editable
-- objects, such as grids, so the operator is handed copies of those from the start.
local errors = require "vagary.util.errors"

local guard = {}

local next, type, rawequal, getmetatable = next, type, rawequal, debug.getmetatable

--- For each table that a genome reaches, a snapshot holds three items in a row: the table, a copy
--- of its fields, and the number of those. One flat array costs less than a record for each table.
---@class vagary.search.Snapshot
---@field [integer] any
---@field editable? table<userdata, true> the core's editable objects that the genome reaches

--- The tables that an operator has edited, each mapped to a copy of what it held before.
---@alias vagary.search.Edits table<table, table>

--- Whether a value is one of the core's objects that can be changed in place.
---@param value any
---@return boolean
local function is_editable_object(value)
  local metatable = type(value) == "userdata" and getmetatable(value)
  return metatable and metatable.__editable and metatable.__pack ~= nil
end

--- The snapshot of a genome, or nil if nothing in the genome can be edited.
---@param genome any
---@return vagary.search.Snapshot?
local function snapshot_of(genome)
  if is_editable_object(genome) then
    return { editable = { [genome] = true } }
  elseif type(genome) ~= "table" then
    return nil
  end
  -- The snapshot is also the queue of tables to visit. Most genomes are one flat table, so the set
  -- of tables seen is made only when a second is found.
  local snapshot, seen, at = { genome, false, false }, nil, 1
  while snapshot[at] do
    local copy, size = { nil, nil, nil, nil }, 0 -- a short array then fits without growing
    for key, value in next, snapshot[at] do
      copy[key], size = value, size + 1
      local kind = type(value)
      if kind == "table" then
        seen = seen or { [genome] = true }
        if not seen[value] then
          seen[value] = true
          local last = #snapshot
          snapshot[last + 1], snapshot[last + 2], snapshot[last + 3] = value, false, false
        end
      elseif kind == "userdata" and is_editable_object(value) then
        snapshot.editable = snapshot.editable or {}
        snapshot.editable[value] = true
      end
    end
    snapshot[at + 1], snapshot[at + 2] = copy, size
    at = at + 3
  end
  return snapshot
end

--- Whether a table differs from a copy that was made of its fields.
---@param current table
---@param before table
---@param size integer the number of fields in `before`
---@return boolean
local function has_changed(current, before, size)
  local count = 0
  for key, value in next, current do
    local old = before[key]
    if not rawequal(old, value) then
      local both_are_nan = old ~= old and value ~= value
      if not both_are_nan then
        return true
      end
    end
    count = count + 1
  end
  return count ~= size
end

--- Adds to `edits` the tables that differ from a snapshot.
---@param edits? vagary.search.Edits
---@param snapshot? vagary.search.Snapshot
---@return vagary.search.Edits? edits nil as long as there are none
local function add_edits(edits, snapshot)
  if not snapshot then
    return edits
  end
  for i = 1, #snapshot, 3 do
    local current, before, size = snapshot[i], snapshot[i + 1], snapshot[i + 2]
    if has_changed(current, before, size) then
      edits = edits or {}
      edits[current] = before
    end
  end
  return edits
end

--- Puts edited tables back as they were.
---@param edits vagary.search.Edits
local function undo(edits)
  for current, before in next, edits do
    for key in next, current do
      rawset(current, key, before[key])
    end
    for key, value in next, before do
      rawset(current, key, value)
    end
  end
end

--- For every table and every marked object that `root` reaches, the tables that hold it.
---@param root any
---@param marked table
---@return table<any, table[]>
local function holders_within(root, marked)
  local holders, queue = { [root] = {} }, { root }
  for _, current in ipairs(queue) do
    if type(current) == "table" then
      for _, value in next, current do
        if type(value) == "table" or marked[value] then
          if not holders[value] then
            holders[value] = {}
            table.insert(queue, value)
          end
          table.insert(holders[value], current)
        end
      end
    end
  end
  return holders
end

--- The set of the marked values that `root` reaches, and of every table on a path to one of them.
---@param root any
---@param marked table
---@return table<any, true>
local function paths_to(root, marked)
  local holders, queue, on_a_path = holders_within(root, marked), {}, {}
  for value in next, holders do
    if marked[value] then
      table.insert(queue, value)
    end
  end
  for _, value in ipairs(queue) do
    if not on_a_path[value] then
      on_a_path[value] = true
      table.move(holders[value], 1, #holders[value], #queue + 1, queue)
    end
  end
  return on_a_path
end

--- A value like `root` that shares none of the marked tables and objects with it. Only they, and
--- the tables that lead to them, are copied.
---@param root any
---@param marked table its keys are the values that must not be shared
---@return any
local function unshared(root, marked)
  if type(root) ~= "table" and not marked[root] then
    return root
  end
  local copies = {}
  for original in next, paths_to(root, marked) do
    local metatable = getmetatable(original)
    if type(original) == "table" then
      copies[original] = debug.setmetatable({}, metatable)
    else
      copies[original] = metatable.__unpack(metatable.__pack(original))
    end
  end
  for original, copy in next, copies do
    if type(original) == "table" then
      for key, value in next, original do
        rawset(copy, key, copies[value] or value)
      end
    end
  end
  return copies[root] or root
end

--- Whether a domain's operators are all known to leave their arguments alone, as those of genes do.
---@param domain vagary.Domain
---@return boolean
function guard.trusts(domain)
  local harmless = domain._harmless
  return type(harmless) == "table"
    and harmless[domain.mutate] == true
    and (not domain.crossover or harmless[domain.crossover] == true)
    and not domain.repair
end

--- Whether the genome of any of these parents could be edited in place. Numbers, strings and most
--- of the core's objects cannot, and breeding them is faster with no guard.
---@param parents vagary.Individual[]
---@return boolean
function guard.is_needed(parents)
  local safe_metatable = nil -- genomes are nearly always of one type, which is then tested once
  for i = 1, #parents do
    local genome = parents[i].genome
    local metatable = getmetatable(genome)
    if metatable == nil or metatable ~= safe_metatable then
      if type(genome) == "table" or is_editable_object(genome) then
        return true
      end
      safe_metatable = metatable
    end
  end
  return false
end

--- Wraps a function that makes children, so that it leaves their parents as they were.
---@param make_child vagary.search.MakeChild
---@return vagary.search.MakeChild protected
---@return table undo_edits a value to close afterwards, in case an error came in mid-edit
function guard.protect(make_child)
  local snapshots = {} -- by genome, since one parent may have many children
  local parent_snapshot, mate_snapshot = nil, nil

  -- Gives the genome to hand to the operators, and its snapshot if it needs one.
  local function watch(genome)
    local snapshot = snapshots[genome] or snapshot_of(genome)
    if not snapshot then
      return genome, nil
    end
    snapshots[genome] = snapshot
    if snapshot.editable then
      return unshared(genome, snapshot.editable), snapshot
    end
    return genome, snapshot
  end

  local function protected(parent, mate, mutations)
    parent, parent_snapshot = watch(parent)
    mate_snapshot = nil
    if mate ~= nil then
      mate, mate_snapshot = watch(mate)
    end
    local child = make_child(parent, mate, mutations)
    local edits = add_edits(add_edits(nil, parent_snapshot), mate_snapshot)
    if edits then
      child = unshared(child, edits)
      undo(edits)
    end
    return child
  end

  local undo_edits = errors.finally(function()
    undo(add_edits(add_edits(nil, parent_snapshot), mate_snapshot) or {})
  end)
  return protected, undo_edits
end

return guard
