-- The infeasible population of "spread": a few lines of descent, each of which climbs towards
-- feasibility by itself. A line that arrives or stalls makes way for a new one. One shared
-- population would gather round a single feasible region, and so would never find the others.
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"

local climbers = {}

-- More lines would leave more work unfinished when the budget ends.
local LINES = 3

-- A line has stalled after this many children with no gain, and as many again as it had had before
-- them. So the longer it has been climbing, the longer it may wait.
local PATIENCE = 300

--- A line of descent.
---@class vagary.search.Climber
---@field head vagary.Individual its present member
---@field tries integer the children that it has had
---@field gained integer how many it had had when its violation last fell

---@param climber vagary.search.Climber
---@return boolean
local function has_stalled(climber)
  return climber.tries - climber.gained > PATIENCE + climber.gained
end

--- A line after a generation, or nil if it has arrived. Its best child takes over unless it is
--- worse. A tie goes to the child, so that the line can cross a plateau.
---@param climber vagary.search.Climber
---@param children vagary.Individual[]
---@return vagary.search.Climber?
local function advanced(climber, children)
  local head, tries, gained = climber.head, climber.tries, climber.gained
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
  return { head = head, tries = tries, gained = gained }
end

--- The next lines, least violation first.
---@param before vagary.search.Climber[]
---@param judged vagary.Individual[] the infeasible among them are given their scores
---@param operator_of table<vagary.Individual, string> for those that this method bred
---@return vagary.search.Climber[]
---@return integer ended how many lines have arrived or stalled
function climbers.next(before, judged, operator_of)
  local children_of, fresh, going_on = {}, {}, {}
  for _, climber in ipairs(before) do
    children_of[climber.head.id] = {}
  end
  for _, one in ipairs(judged) do
    local parent = operator_of[one] and one.parents[1]
    one.score = one.violation > 0 and 1 - one.violation or one.score
    if children_of[parent] then
      table.insert(children_of[parent], one)
    elseif one.violation > 0 and not parent then
      table.insert(fresh, one)
    end
  end

  for _, climber in ipairs(before) do
    local after = advanced(climber, children_of[climber.head.id])
    if after and not has_stalled(after) then
      table.insert(going_on, after)
    end
  end
  local ended = #before - #going_on
  local openings = math.max(LINES - #going_on, 0)
  for _, one in ipairs(tables.first(ranking.sort(fresh, "score"), openings)) do
    table.insert(going_on, { head = one, tries = 0, gained = 0 })
  end
  local scores = tables.pluck(tables.pluck(going_on, "head"), "score")
  return tables.at(going_on, ranking.order(scores)), ended
end

return climbers
