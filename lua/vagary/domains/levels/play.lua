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

---@param search function of the core
---@param level vagary.level
---@param jump vagary.levels.Jump
---@return ...
local function call(search, level, jump)
  local upward = level.scroll == "up"
  return search(level._tiles, level.height, level.legend._traits, jump.height, jump.gap, upward)
end

---@param level vagary.level
---@param at integer a place in its tiles
---@return { x: integer, y: integer }
local function place_of(level, at)
  return { x = (at - 1) // level.height + 1, y = (at - 1) % level.height + 1 }
end

--- The path takes a slower search, so it is found when it is first read.
---@param key any
---@return { x: integer, y: integer }[]?
function Outcome:__index(key)
  if key == "path" then
    local trail, path = select(4, call(core.trace, self._level, self._jump)), {}
    for i = #trail, 1, -1 do
      path[#path + 1] = place_of(self._level, trail[i])
    end
    self.path = path
    return path
  end
end

---@return string
function Outcome:__tostring()
  return self.playable and ("playable in %d steps"):format(#self.path - 1)
    or ("not playable: stuck after %d tiles, %d%% of the way"):format(
      self.reach,
      math.floor(100 * self.progress)
    )
end

local RULES = {
  height = { "integer", default = 4, min = 1, max = 32 },
  gap = { "integer", default = 9, min = 1, max = 64 },
}
local DEFAULT = check.options(nil, "jump", RULES)

--- A checked jump, with its defaults.
---@param given? vagary.levels.Jump
---@param where string
---@return vagary.levels.Jump
function play.jump(given, where)
  return given == nil and DEFAULT or check.options(given, where, RULES)
end

--- The outcome for a checked jump. `_foothold` is the farthest place where a stuck player stands.
---@param level vagary.level
---@param jump vagary.levels.Jump
---@return vagary.levels.Outcome
function play.outcome(level, jump)
  local playable, reach, foothold = call(core.play, level, jump)
  return setmetatable({
    playable = playable,
    reach = reach,
    progress = reach / (level.scroll == "up" and level.height or level.width),
    _foothold = foothold > 0 and place_of(level, foothold),
    _level = level,
    _jump = jump,
  }, Outcome)
end

return play
