local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"

---@class vagary.NoveltyOptions
---@field k? integer how many neighbours count; 20
---@field archive? any[] further points, which are neighbours but get no score
---@field distance? vagary.Distance "euclidean" unless given

local RULES = {
  k = { "integer", default = 20, min = 1, max = (1 << 31) - 1 },
  archive = { "table" },
  distance = pairwise.rule,
}

--- For each point, the mean distance to its k nearest among the other points and the archive; to
--- all of them if there are fewer, and 0 if there are none (Lehman and Stanley's novelty). The
--- answer is exact. A point is not its own neighbour; its duplicate is.
---@param points any[] arrays of numbers, or whatever a distance function takes
---@param options? vagary.NoveltyOptions
---@return number[]
local function novelty(points, options)
  options = check.options(options, "vagary.novelty", RULES)
  local rows, distance, archive = items.for_core(points, options, "vagary.novelty")
  return (core.novelty(rows, archive, distance, options.k))
end

return novelty
