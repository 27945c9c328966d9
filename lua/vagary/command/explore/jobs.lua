-- The work that needs the user's script. Each job runs in a process of its own, and sends plain
-- data to the server with `tell`.
local cards = require "vagary.command.explore.cards"
local distances = require "vagary.command.explore.distances"
local genomes = require "vagary.command.explore.genomes"
local individual = require "vagary.search.individual"
local judge = require "vagary.search.judge"
local space = require "vagary.distance.space"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local takeaway = require "vagary.command.explore.takeaway"

---@type table<string, fun(studio: vagary.explore.Studio, task: table, tell: fun(news: table))>
local jobs = { step = require "vagary.command.explore.step" }
jobs.ask, jobs.score = distances.ask, distances.score

local BETWEEN_REPORTS, NEIGHBOURS, SECONDS_FOR_NEIGHBOURS = 0.1, 6, 3

--- Gives the cards of stored genomes, or of as many as there are seconds for.
---@param task { known: vagary.explore.Known[], is_drawn: boolean, seconds: number? }
function jobs.describe(studio, task, tell)
  local began, made = system.clock(), {}
  local told_at = began
  for i, one in ipairs(task.known) do
    made[#made + 1] = cards.of_stored(one.genome, studio, task.is_drawn)
    made[#made].id = one.id
    local now = system.clock()
    local is_last = i == #task.known or task.seconds and now - began > task.seconds
    if is_last or now - told_at > BETWEEN_REPORTS then
      tell { cards = made }
      made, told_at = {}, now
    end
    if is_last then
      return
    end
  end
end

--- Gives the nearest of some valid content to one piece, and the median distance of them all.
---@param task { one: vagary.explore.Known, known: vagary.explore.Known[] }
function jobs.neighbours(studio, task, tell)
  local settings, began = studio.settings, system.clock()
  local function measured(known)
    if type(settings.distance) == "string" then
      return known.features and { features = known.features }
    end
    local genome = genomes.unpack(known.genome, studio.heritage)
    return (judge.measure(individual.express({ genome }, settings, 0)[1], settings))
  end
  local own, found = measured(task.one), {}
  for _, other in ipairs(own and task.known or {}) do
    local one = system.clock() - began < SECONDS_FOR_NEIGHBOURS and measured(other)
    if one then
      local distance = space.of({ one }, settings, 0, { own }, math.max).clearance[1]
      found[#found + 1] = { id = other.id, distance = distance }
    end
  end
  table.sort(found, function(a, b)
    return a.distance < b.distance or a.distance == b.distance and a.id < b.id
  end)
  local middle = found[(#found + 1) // 2]
  tell {
    nearest = tables.first(found, NEIGHBOURS),
    among = #found,
    typical = middle and middle.distance,
  }
end

--- Gives the bytes of a ZIP file of the favourites, and the files that it should hold but cannot.
---@param task vagary.explore.Order
function jobs.takeaway(studio, task, tell)
  local zip, missing = takeaway.zip(studio, task)
  tell { zip = zip, missing = missing }
end

return jobs
