-- What every step of a repair asks: where the player is stuck, and what has changed so far.
local play = require "vagary.domains.levels.play"

local changes = {}

--- Some neighbouring columns.
---@alias vagary.levels.Run { first: integer, last: integer }

--- The farthest place where the player can stand, or nil if the end can be reached; and the reach.
---@param level vagary.level
---@param jump vagary.levels.Jump
---@return { x: integer, y: integer }? foothold
---@return integer reach
function changes.stuck_at(level, jump)
  local outcome = play.outcome(level, jump)
  local nowhere = { x = 0, y = math.max(1, level.height - 1) }
  return not outcome.playable and (outcome._foothold or nowhere) or nil, outcome.reach
end

--- The runs of neighbouring columns in which two levels differ.
---@param a vagary.level
---@param b vagary.level
---@return vagary.levels.Run[]
function changes.runs(a, b)
  local runs = {}
  for x = 1, a.width do
    if a:_columns(x, x) ~= b:_columns(x, x) then
      local run = runs[#runs]
      if run and run.last == x - 1 then
        run.last = x
      else
        runs[#runs + 1] = { first = x, last = x }
      end
    end
  end
  return runs
end

--- The tiles that a repair builds with: empty space and plain ground. All others are taken to be
--- the designer's work, and are changed only as far as the player needs.
---@param legend vagary.legend
---@return string empty
---@return string ground
function changes.plain_tiles(legend)
  return legend:_tile(legend.empty), legend:_tile(legend:_ground())
end

--- A repair with some of its changes in a run of columns undone.
---@param repaired vagary.level
---@param broken vagary.level
---@param run vagary.levels.Run
---@param undo fun(change: { x: integer, y: integer, old: string, is_added: boolean }): boolean
---@return vagary.level
function changes.undone(repaired, broken, run, undo)
  local columns, solids = {}, broken.legend._solids
  for x = run.first, run.last do
    local now, before = repaired:_columns(x, x), broken:_columns(x, x)
    columns[#columns + 1] = now == before and now
      or before:gsub("()(.)", function(y, old)
        local new = now:sub(y, y)
        if new ~= old then
          local is_added = solids:byte(new:byte() + 1) > solids:byte(old:byte() + 1)
          return undo { x = x, y = y, old = old, is_added = is_added } and old or new
        end
      end)
  end
  return repaired:_splice(run.first, table.concat(columns))
end

return changes
