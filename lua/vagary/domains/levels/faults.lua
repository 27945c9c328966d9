-- Seeded walls and trenches, to train repair on and to test it with.
local check = require "vagary.util.check"
local play = require "vagary.domains.levels.play"
local seeds = require "vagary.util.seeds"

local faults = {}

--- Which fault to make.
---@class vagary.levels.FaultOptions
---@field kind? "wall"|"trench" either, by chance, unless given
---@field jump? vagary.levels.Jump the jump that must fail
---@field seed? integer|vagary.rng

--- A level that a fault has made unplayable.
---@class vagary.levels.Fault
---@field level vagary.level the broken level
---@field kind "wall"|"trench"
---@field x integer the fault's first column
---@field width integer its columns

local TRIES = 100
local MARGIN = 4 -- columns kept whole at each end

--- A fault at a random place: a wall 1 to 3 tiles thick, or a trench 10 to 24 wide.
---@param level vagary.level
---@param options? vagary.levels.FaultOptions
---@return vagary.levels.Fault? fault nil if no place was found where it stops the player
function faults.random(level, options)
  check.value(level, "level", "vagary.level")
  options = check.options(options, "levels.fault", {
    kind = { "string", choices = { "wall", "trench" } },
    jump = { "table" },
    seed = seeds.rule,
  })
  local jump, rng = play.jump(options.jump, "levels.fault: jump"), seeds.stream(options.seed)
  local kind = options.kind or rng:pick { "wall", "trench" }
  for _ = 1, TRIES do
    local width = kind == "wall" and rng:integer(1, 3) or rng:integer(10, 24)
    if level.width >= width + 2 * MARGIN then
      local x = rng:integer(MARGIN + 1, level.width - width - MARGIN + 1)
      local broken = level[kind](level, x, width)
      if not play.outcome(broken, jump).playable then
        return { level = broken, kind = kind, x = x, width = width }
      end
    end
  end
end

return faults
