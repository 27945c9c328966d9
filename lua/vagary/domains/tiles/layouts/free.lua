-- The layout "free": any tile can be of any kind.
local canvas = require "vagary.core.canvas"
local finisher = require "vagary.domains.tiles.layouts.finisher"

--- How a layout makes the tiles of a new map, and its plan if it has one. In a Tiled map's art, it
--- makes the cells instead.
---@class vagary.tiles.Layout
---@field random fun(rng: vagary.rng): string, string?
---@field mutate fun(parent: vagary.map, rng: vagary.rng): string, string?
---@field crossover fun(one: vagary.map, other: vagary.map, rng: vagary.rng): string, string?
---@field constraints? table<string, fun(map: vagary.map): integer> each counts a map's faults
---@field evaluations? { least: integer, each: integer } in place of the default budget
---@field features? fun(map: vagary.map): number[] what tells maps apart besides their outlines

---@param settings vagary.tiles.Settings
---@param rules userdata
---@return vagary.tiles.Layout
return function(settings, rules)
  local finished = finisher(settings, rules, 0, false)
  return {
    random = function(rng)
      return finished(canvas.free_random(rules, nil, rng), rng, true)
    end,
    mutate = function(parent, rng)
      return finished(canvas.free_mutate(rules, parent._tiles, rng), rng)
    end,
    crossover = function(one, other, rng)
      return finished(canvas.cross(rules, one._tiles, rng, other._tiles), rng)
    end,
  }
end
