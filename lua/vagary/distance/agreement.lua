local check = require "vagary.util.check"
local core = require "vagary.core.neighbours"
local errors = require "vagary.util.errors"
local items = require "vagary.distance.items"
local pairwise = require "vagary.distance.pairwise"

local WHERE = "vagary.agreement"

--- Shown one item, so many people found a second more like it than a third. The items are given by
--- their places. It may also be the array `{ shown, nearer, farther, people }`.
---@class vagary.Judgement
---@field shown integer
---@field nearer integer
---@field farther integer
---@field people? number 1

--- The functions are given each item, or its artifact if it is an individual.
---@class vagary.AgreementOptions
---@field distance? vagary.Distance "euclidean" over any `features`; otherwise "looks" if the items
--- can be drawn, or else that of their search
---@field features? fun(item: any): number[] in place of an individual's own

local RULES = { distance = pairwise.rule, features = { "function" } }

-- Two distances that differ by less than this share differ only by rounding.
local ROUNDING = 1e-12

--- A function that gives the distance from one place in a space to another, and measures it once.
---@param space vagary.search.Space
---@return fun(from: integer, to: integer): number
local function measurer(space)
  local points, distance, known = space.points, space.distance, {}
  return function(from, to)
    local key = from * (#points + 1) + to
    if not known[key] and type(distance) == "function" then
      known[key] = pairwise.checked(distance(points[from], points[to]), space.name)
    elseif not known[key] then
      known[key] = core.diversity({ points[from], points[to] }, distance)
    end
    return known[key]
  end
end

local FIELDS = { "shown", "nearer", "farther", "people" }

--- The four numbers of a judgement.
---@param judgement any
---@param place integer
---@param rules vagary.util.Rule[] for each of them
---@return any ...
local function fields_of(judgement, place, rules)
  if type(judgement) ~= "table" then
    errors.expected(("%s: judgements[%d]"):format(WHERE, place), "a table", judgement)
  end
  local values = {}
  for i, field in ipairs(FIELDS) do
    values[i] = judgement[field] or judgement[i] or rules[i].default
    if check.problem(values[i], rules[i]) then
      check.value(values[i], ("%s: judgements[%d].%s"):format(WHERE, place, field), rules[i])
    end
  end
  return table.unpack(values)
end

--- The share of people's judgements that a distance agrees with. A tie counts half; chance is 0.5.
---@param list any[] individuals, artifacts, arrays of numbers, or what the options' functions take
---@param judgements vagary.Judgement[]
---@param options? vagary.AgreementOptions
---@return number
local function agreement(list, judgements, options)
  items.check(list, WHERE)
  check.value(judgements, WHERE .. ": judgements", "table")
  options = check.options(options, WHERE, RULES)
  options.distance = items.judging_distance(list[1], options, WHERE)
  local between = measurer(items.space(list, options, WHERE))
  local place = { "integer", min = 1, max = #list }
  local rules = { place, place, place, { "number", min = 0, max = 1e15, default = 1 } }
  local agreed, all = 0.0, 0.0
  for i = 1, #judgements do
    local shown, nearer, farther, people = fields_of(judgements[i], i, rules)
    local near, far = between(shown, nearer), between(shown, farther)
    if math.abs(near - far) <= ROUNDING * far then
      agreed = agreed + people / 2
    elseif near < far then
      agreed = agreed + people
    end
    all = all + people
  end
  if all == 0 then
    errors.raise("%s: judgements: expected at least one, got none", WHERE)
  end
  return agreed / all
end

return agreement
