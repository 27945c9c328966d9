-- The infeasible population of "spread": a few lines of descent, each of which climbs towards
-- feasibility by itself. A line that arrives or stalls makes way for a new one. One shared
-- population would gather round a single feasible region, and so would never find the others.
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"

local climbers = {}

local LINES = 6

-- A line has stalled after this many children with no gain, and half as many again as it had had
-- before them. So the longer it has been climbing, the longer it may wait.
local PATIENCE = 40

--- How a line stands.
---@class vagary.search.Line
---@field tries integer the children that it has had
---@field gained integer how many it had had when its violation last fell

--- A line with its present member.
---@class vagary.search.Climber: vagary.search.Line
---@field head vagary.Individual
---@field score number the head's

---@param climber vagary.search.Climber
---@return boolean
local function has_stalled(climber)
  return climber.tries - climber.gained > PATIENCE + climber.gained / 2
end

--- A line after a generation, or nil if it has arrived. Its best child takes over unless it is
--- worse. A tie goes to the child, so that the line can cross a plateau.
---@param head vagary.Individual
---@param line vagary.search.Line
---@param children vagary.Individual[]
---@return vagary.search.Climber?
local function advanced(head, line, children)
  local tries, gained = line.tries, line.gained
  for _, child in ipairs(children) do
    tries = tries + 1
    if child.violation == 0 then
      return nil
    elseif child.violation < head.violation then
      gained = tries
    end
    if child.violation <= head.violation then
      head = child
    end
  end
  return { head = head, score = head.score, tries = tries, gained = gained }
end

--- Sorts the newcomers by where they came from.
---@param turn vagary.search.Turnover
---@return table<vagary.Individual, vagary.Individual[]> children_of for the head of each line
---@return vagary.Individual[] fresh the infeasible that have no parent, least violation first
local function sort_out(turn)
  local children_of, fresh = {}, {}
  for _, head in ipairs(turn.pools[2].members) do
    children_of[head] = {}
  end
  for _, one in ipairs(turn.newcomers[2]) do
    one.score = 1 - one.violation
  end
  for _, one in ipairs(tables.join(turn.newcomers)) do
    local parent = turn.orders[one] and turn.orders[one].parent
    if children_of[parent] then
      table.insert(children_of[parent], one)
    elseif one.violation > 0 and not parent then
      table.insert(fresh, one)
    end
  end
  return children_of, ranking.sort(fresh, "score")
end

--- The next infeasible population.
---@param turn vagary.search.Turnover
---@param has_feasible boolean whether anything feasible has been found
---@return vagary.search.Pool pool
---@return integer ended how many lines have arrived or stalled
function climbers.next(turn, has_feasible)
  local before, going_on = turn.pools[2], {}
  local children_of, fresh = sort_out(turn)
  for place, head in ipairs(before.members) do
    local climber = advanced(head, before.lines[place], children_of[head])
    -- Until something is feasible, the nearest miss is the best hope, and is never given up.
    local is_best_hope = place == 1 and not has_feasible
    if climber and (is_best_hope or not has_stalled(climber)) then
      table.insert(going_on, climber)
    end
  end
  local ended = #before.members - #going_on

  for _, one in ipairs(tables.first(fresh, math.max(LINES - #going_on, 0))) do
    table.insert(going_on, { head = one, score = one.score, tries = 0, gained = 0 })
  end
  going_on = ranking.sort(going_on, "score")
  local lines = tables.map(going_on, function(climber)
    return { tries = climber.tries, gained = climber.gained }
  end)
  return { members = tables.pluck(going_on, "head"), lines = lines, past = {}, archive = {} }, ended
end

return climbers
