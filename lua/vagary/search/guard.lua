-- Lets a user's `mutate`, `crossover`, `repair` or `express` edit its argument in place without
-- harming the genome, which may still be that of a member of the population.
--
-- A snapshot of the argument is taken first. If it has changed afterwards, the result gets its own
-- copy of the parts that changed, and the argument is put back as it was. Parts that did not change
-- stay shared, and keep their identity.
local snapshot = require "vagary.core.snapshot"

local guard = {}

local next, type, getmetatable, take = next, type, debug.getmetatable, snapshot.take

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

--- Whether some functions are all known to leave their arguments alone, as those of genes do.
---@param domain vagary.Domain
---@param functions table<any, function?>
---@return boolean
function guard.trusts(domain, functions)
  local trusted = domain._batch and domain._batch.trusted or {}
  for _, one in pairs(functions) do
    if not trusted[one] then
      return false
    end
  end
  return true
end

--- Wraps a function so that it leaves its first two arguments as they were.
---@generic F: function
---@param work F
---@return F
function guard.protect(work)
  local spent = nil
  return function(first, second, third)
    local held <close> = take(first, second, spent)
    spent = nil -- in case `work` comes back here
    local result = work(first, second, third)
    local edited = held and held:edited()
    spent = held
    return edited and unshared(result, edited) or result
  end
end

return guard
