local check = require "vagary.util.check"
local feature_map = require "vagary.search.feature_map"
local methods = require "vagary.studies.qd.methods"
local problems = require "vagary.studies.qd.problems"
local progress = require "vagary.util.progress"
local reporting = require "vagary.studies.qd.report"
local search = require "vagary.search"
local tables = require "vagary.util.tables"

--- The standard benchmark of quality-diversity search: how well each method fills a map of 10,000
--- cells, on the sphere and on the arm.
local qd = {}

--- "sphere" and "arm".
---@type string[]
qd.problems = tables.pluck(problems, "name")

--- The names of the methods. The last is the baseline, "random".
---@type string[]
qd.methods = tables.pluck(methods, "name")

---@class vagary.qd.Options
---@field problem string one of `qd.problems`
---@field method string one of `qd.methods`
---@field evaluations? integer 135,000 on the sphere, and 105,000 on the arm
---@field seed? integer|vagary.rng
---@field draw? boolean whether to make a picture
local RULES = {
  problem = { "string", required = true, choices = qd.problems },
  method = { "string", required = true, choices = qd.methods },
  evaluations = { "integer", min = 1 },
  seed = { "any" },
  draw = { "boolean" },
}

---@class vagary.qd.Outcome
---@field problem string
---@field method string
---@field evaluations integer
---@field qd_score number
---@field coverage number
---@field curve { evaluations: integer[], qd_score: number[] } at about 100 points of the run
---@field picture? vagary.image the map, coloured by objective

local CURVE_POINTS = 100

---@generic T
---@param items T[]
---@param name string
---@return T
local function named(items, name)
  return tables.filter(items, function(item)
    return item.name == name
  end)[1]
end

--- One run of one method. If the method keeps no cells, all that it evaluates is offered to a map.
---@param options vagary.qd.Options
---@return vagary.qd.Outcome
function qd.outcome(options)
  options = check.options(options, "vagary.compare.qd.outcome", RULES)
  local problem = named(problems, options.problem)
  local method = named(methods, options.method)
  local evaluations = options.evaluations or problem.evaluations
  local given = problem.options(method.gaussian)
  given = tables.merge(given, method.options(evaluations))
  given.evaluations, given.seed = evaluations, options.seed

  local onlooker, curve, next_point = nil, { evaluations = {}, qd_score = {} }, 0
  if given.method ~= "map_elites" and given.method ~= "cma_mae" then
    onlooker =
      feature_map { cells = given.cells, bounds = given.bounds, qd_offset = given.qd_offset }
  end
  local function note(running)
    local row = running.history[#running.history]
    local scored = onlooker and onlooker:add(running:newcomers()) or row
    if row.evaluations >= next_point then
      next_point = math.min(row.evaluations + evaluations // CURVE_POINTS, evaluations)
      table.insert(curve.evaluations, row.evaluations)
      table.insert(curve.qd_score, scored.qd_score)
    end
  end
  given.on_generation = note
  local _ <close> = progress.unwarned()
  local finished = search.new(given):run()
  local map = onlooker or finished:map()
  return {
    problem = problem.name,
    method = method.name,
    evaluations = evaluations,
    qd_score = map.qd_score,
    coverage = map.coverage,
    curve = curve,
    picture = options.draw and reporting.picture(map, given.bounds, problem.shades) or nil,
  }
end

--- Adds the maps, the curves and a table for each problem to a report.
---@param report vagary.report
---@param outcomes vagary.qd.Outcome[] those of one problem have equal `evaluations`
function qd.report(report, outcomes)
  check.value(report, "report", "vagary.report")
  reporting.add(report, check.value(outcomes, "outcomes", { "table", each = { "table" } }))
end

return qd
