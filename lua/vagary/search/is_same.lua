--- Whether two values have the same content. Tables are compared field by field, to any depth, and
--- may hold themselves.
---@param a any
---@param b any
---@return boolean
local function is_same(a, b)
  if a == b then
    return true
  elseif type(a) ~= "table" or type(b) ~= "table" then
    return a ~= a and b ~= b
  end
  -- Pairs of inner tables wait in a stack. Most content is one flat table, and so needs none.
  local waiting, has_met = nil, nil
  while a do
    for key, ours in next, a do
      local theirs = rawget(b, key)
      if type(ours) ~= "table" or type(theirs) ~= "table" then
        if not is_same(ours, theirs) then
          return false
        end
      elseif ours ~= theirs then
        waiting, has_met = waiting or {}, has_met or {}
        has_met[ours] = has_met[ours] or {}
        if not has_met[ours][theirs] then
          has_met[ours][theirs] = true
          table.insert(waiting, ours)
          table.insert(waiting, theirs)
        end
      end
    end
    for key in next, b do
      if rawget(a, key) == nil then
        return false
      end
    end
    b = waiting and table.remove(waiting)
    a = waiting and table.remove(waiting)
  end
  return true
end

return is_same
