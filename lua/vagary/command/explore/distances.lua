-- The distances that "Which is nearer?" compares: the questions on which they disagree, and how far
-- each agrees with the answers. These are jobs, so they may run the user's functions.
local agreement = require "vagary.distance.agreement"
local errors = require "vagary.util.errors"
local genomes = require "vagary.command.explore.genomes"
local individual = require "vagary.search.individual"
local items = require "vagary.distance.items"
local judge = require "vagary.search.judge"
local seeds = require "vagary.util.seeds"
local space = require "vagary.distance.space"
local studios = require "vagary.command.explore.studio"
local tables = require "vagary.util.tables"

local distances = {}

-- A question is the best of this many at random. The best of all would be a freak.
local TRIES = 24

--- A distance, and some content as it takes that.
---@class vagary.explore.Measured
---@field name string
---@field distance? vagary.Distance
---@field individuals? vagary.Individual[]
---@field problem? string in place of those two

--- Calls a function, and gives the first line of its error in place of raising it.
---@param work function
---@return any result
---@return string? problem
local function attempt(work, ...)
  local is_done, result = pcall(work, ...)
  if is_done then
    return result
  end
  errors.pass_on_if_outside(result)
  return nil, tostring(result):match("[^\n]*")
end

--- Those of some stored genomes that the script can still express, each with its artifact.
---@param known vagary.explore.Known[]
---@param studio vagary.explore.Studio
---@return { id: integer, artifact: any, features: vagary.vector? }[]
local function expressed(known, studio)
  local found = {}
  for _, one in ipairs(known) do
    local artifact = attempt(function()
      local genome = genomes.unpack(one.genome, studio.heritage)
      return individual.express({ genome }, studio.settings, 0)[1]
    end)
    if artifact ~= nil then
      table.insert(found, { id = one.id, artifact = artifact, features = one.features })
    end
  end
  return found
end

--- Some content, as one of the studio's distances takes it.
---@param name string
---@param content { artifact: any, features: vagary.vector? }[]
---@param studio vagary.explore.Studio
---@return vagary.explore.Measured
local function measured_by(name, content, studio)
  local settings = studios.settle(studio.distances[name], "distances." .. name)
  local has_same_features = settings.features == studio.settings.features
  local individuals = tables.map(content, function(one)
    if one.features and has_same_features and type(settings.distance) == "string" then
      local known = { artifact = one.artifact, features = one.features }
      return setmetatable(known, individual.class(settings))
    end
    return (judge.measure(one.artifact, settings))
  end)
  return { name = name, individuals = individuals, distance = settings.distance }
end

--- Some content under each distance.
---@param content { artifact: any, features: vagary.vector? }[]
---@param studio vagary.explore.Studio
---@return vagary.explore.Measured[]
local function measured_by_all(content, studio)
  return tables.map(tables.keys(studio.distances), function(name)
    local measured, problem = attempt(measured_by, name, content, studio)
    return measured or { name = name, problem = problem }
  end)
end

--- Gives each distance's agreement with the answers. Those about content that the script can no
--- longer express are left out.
---@param studio vagary.explore.Studio
---@param task { known: vagary.explore.Known[], answers: vagary.Judgement[] }
---@param tell fun(news: table)
function distances.score(studio, task, tell)
  local content = expressed(task.known, studio)
  local judgements = distances.by_places(task.answers, tables.pluck(content, "id"))
  local scores = tables.map(measured_by_all(content, studio), function(each)
    local share, problem = nil, each.problem
    if judgements[1] and not problem then
      share, problem =
        attempt(agreement, each.individuals, judgements, { distance = each.distance })
    end
    return { name = each.name, share = share, count = #judgements, problem = problem }
  end)
  tell { scores = scores }
end

--- Answers about ids, as judgements about places in a list of ids. One that names another is left
--- out.
---@param answers vagary.Judgement[]
---@param ids integer[]
---@return vagary.Judgement[]
function distances.by_places(answers, ids)
  local place, judgements = {}, {}
  for i, id in ipairs(ids) do
    place[id] = i
  end
  for _, answer in ipairs(answers) do
    local shown, nearer, farther = place[answer.shown], place[answer.nearer], place[answer.farther]
    if shown and nearer and farther then
      table.insert(judgements, { shown = shown, nearer = nearer, farther = farther })
    end
  end
  return judgements
end

--- Makes a function that says how much nearer the second of three places is to the first than the
--- third is: from -1 to 1, and 0 for a tie or an error.
---@param each vagary.explore.Measured
---@return fun(trio: integer[]): number
local function margin_under(each)
  local whole = items.space(each.individuals, { distance = each.distance }, "distances")
  local function margin(trio)
    local others = space.part(whole, { trio[2], trio[3] })
    local near, far = table.unpack(space.distances_to(others, { whole.points[trio[1]] }))
    return near + far > 0 and (far - near) / (far + near) or 0
  end
  return function(trio)
    return attempt(margin, trio) or 0
  end
end

--- A name for a question, whichever way round its two choices are.
---@param shown integer
---@param one integer
---@param other integer
---@return string
function distances.key(shown, one, other)
  return ("%d %d %d"):format(shown, math.min(one, other), math.max(one, other))
end

--- Gives questions, one at a time. Each takes two of the distances at random, and is a case where
--- they clearly disagree, if one turns up. Either choice is as likely to come first.
---@param studio vagary.explore.Studio
---@param task { known: vagary.explore.Known[], asked: table<string, true>, count: integer,
--- seed: integer }
---@param tell fun(news: table)
function distances.ask(studio, task, tell)
  local content, margins, rng = expressed(task.known, studio), {}, seeds.stream(task.seed)
  for _, each in ipairs(measured_by_all(content, studio)) do
    margins[#margins + 1] = each.individuals and attempt(margin_under, each) or nil
  end
  local places = tables.upto(#content)
  for _ = 1, #content >= 3 and task.count or 0 do
    local best, most = nil, -math.huge
    rng:shuffle(margins)
    for _ = 1, TRIES do
      rng:shuffle(places)
      local ids = tables.pluck(tables.at(content, tables.first(places, 3)), "id")
      local one, other =
        margins[2] and margins[1](places) or 0, margins[2] and margins[2](places) or 0
      local discord = math.max(math.min(one, -other), math.min(-one, other))
      if discord > most and not task.asked[distances.key(table.unpack(ids))] then
        best, most = ids, discord
      end
    end
    if best then
      task.asked[distances.key(table.unpack(best))] = true
      tell { question = best }
    end
  end
end

return distances
