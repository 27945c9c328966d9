-- The playability check: its options and its result. The search itself is src/core/play.c.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.level"

local play = {}

--- How the player jumps.
---@class vagary.levels.Jump
---@field height? integer the tallest wall that it climbs, 1 to 32 tiles; 4 unless given
---@field gap? integer the widest gap that it crosses on level ground, 1 to 64; 9 unless given

--- How far a player gets.
---@class vagary.levels.Outcome
---@field playable boolean whether the end can be reached
---@field reach integer the farthest column touched; for a level that scrolls up, the rows climbed
---@field progress number `reach` as a share of the level's length; 1 if playable
---@field path { x: integer, y: integer }[] a shortest way to the end, or to the farthest foothold
local Outcome = classes.new("vagary.level_outcome")

function Outcome:__tostring()
  return self.playable and ("playable in %d steps"):format(#self.path - 1)
    or ("not playable: stuck after %d tiles, %d%% of the way"):format(
      self.reach,
      math.floor(100 * self.progress)
    )
end

--- A checked jump, with its defaults.
---@param given? vagary.levels.Jump
---@param where string
---@return vagary.levels.Jump
function play.jump(given, where)
  return check.options(given, where, {
    height = { "integer", default = 4, min = 1, max = 32 },
    gap = { "integer", default = 9, min = 1, max = 64 },
  })
end

--- The outcome for a checked jump. If `brief`, the path holds only its last place.
---@param level vagary.level
---@param jump vagary.levels.Jump
---@param brief? boolean
---@return vagary.levels.Outcome
function play.outcome(level, jump, brief)
  local height, upward, path = level.height, level.scroll == "up", {}
  local playable, reach, trail =
    core.play(level._tiles, height, level.legend._traits, jump.height, jump.gap, upward, not brief)
  for i = #trail, 1, -1 do
    path[#path + 1] = { x = (trail[i] - 1) // height + 1, y = (trail[i] - 1) % height + 1 }
  end
  local progress = reach / (upward and height or level.width)
  local outcome = { playable = playable, reach = reach, progress = progress, path = path }
  return setmetatable(outcome, Outcome)
end

return play
