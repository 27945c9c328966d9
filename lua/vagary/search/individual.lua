local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local guard = require "vagary.search.guard"
local result_name = require "vagary.util.result_name"
local snapshot = require "vagary.core.snapshot"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local individual = {}

--- One member of a population. The search never changes one that it has handed out.
---@class vagary.Individual
---@field genome any
---@field artifact any what the genome expresses
---@field violation number the sum over the constraints; 0 if feasible
---@field score number its standing within its population, by the method; higher is better
---@field features? vagary.vector for the feasible; for the infeasible if the method uses them
---@field objective? number for the feasible, where there is an objective
---@field objectives? number[] for the feasible, the value of each of the `objectives`
---@field id integer the number of its evaluation, from 1
---@field parents integer[] the ids of its parents, for tracing its lineage: none, one or two
---@field info? any what `evaluate` or `tell` gave under that name
---@field _violations? table<string, number> those that were told, and cannot be worked out again
---@field _withheld? { objective: number? } what it had before `like` made it infeasible
---@field _is_avoided? boolean whether it stands for an item of `unlike`
---@field _is_unconfirmed? boolean under `repeats`, whether it only seems feasible
local Individual = classes.new("vagary.individual")

--- The function that draws the artifact, if there is one. It is the domain's `draw`, but an
--- individual that was read from a file has no domain, and then the artifact's own method serves.
---@return function?
function Individual:_drawable()
  local artifact = self.artifact
  local domain_draw = getmetatable(self)._draw
  if domain_draw then
    return domain_draw
  elseif type(artifact) == "table" or type(artifact) == "userdata" then
    return artifact.draw
  end
  return nil
end

--- A picture of the artifact, by the domain's `draw`.
---@param options? table passed on to it, such as `{ scale = 4 }`
---@return vagary.image
function Individual:draw(options)
  local draw = self:_drawable()
  if not draw then
    errors.raise("cannot draw this individual: its domain has no draw, or did not come with it")
  end
  return draw(self.artifact, options)
end

---@return string
function Individual:__tostring()
  local standing = self.violation == 0 and "feasible"
    or "violation " .. format.number(self.violation, 4)
  local objective = self.objective and ", objective " .. format.number(self.objective, 4) or ""
  local score = format.number(self.score or 0, 4)
  return ("individual %d: %s, score %s%s"):format(self.id, standing, score, objective)
end

--- The metatable for the individuals of a search. It carries the domain's `draw`, and the search's
--- distance and options. Those cannot be stored, so in a file these individuals are of the plain
--- class.
---@param settings vagary.search.Settings
---@return table
function individual.class(settings)
  if not settings.class then
    local carried = { _draw = settings.domain.draw, _distance = settings.distance }
    carried._given = settings.given
    settings.class = tables.merge(Individual, { __stored_as = Individual }, carried)
  end
  return settings.class
end

--- The class of one that is in a file.
individual.plain_class = Individual

--- Whether a value is an individual.
---@param value any
---@return boolean
function individual.is(value)
  local metatable = type(value) == "table" and debug.getmetatable(value)
  return metatable and metatable.__name == Individual.__name or false
end

--- Calls a function on an individual's artifact, and on its info if it has one.
---@param work function
---@param one { artifact: any, info: any }
---@return any
function individual.apply(work, one)
  if one.info == nil then
    return work(one.artifact)
  end
  return work(one.artifact, one.info)
end

--- A copy whose score can be set afresh.
---@param original vagary.Individual
---@return vagary.Individual
function individual.copy(original)
  local copy = {}
  for key, value in next, original do
    copy[key] = value
  end
  return setmetatable(copy, getmetatable(original))
end

-- The fields that come of judging.
local JUDGED =
  { violation = true, features = true, objective = true, info = true, _withheld = true }

--- Gives an individual that has been judged again all else that it had, such as its id and score.
---@param one vagary.Individual
---@param original vagary.Individual
---@param keeps_violations boolean whether its constraints were not judged again
function individual.inherit(one, original, keeps_violations)
  local violations = one._violations
  for key, value in next, original do
    if not JUDGED[key] then
      one[key] = value
    end
  end
  if keeps_violations then
    violations = original._violations
  end
  one._violations = violations
end

--- A value with something else in the place of each individual that it holds.
---@param root any
---@param change fun(one: vagary.Individual): any is called once for each
---@param in_place? boolean whether to edit the value's tables, and not to copy them
---@return any
function individual.replaced(root, change, in_place)
  local results = {}
  local function visit(value)
    if type(value) ~= "table" or results[value] then
      return type(value) == "table" and results[value] or value
    elseif individual.is(value) then
      results[value] = change(value)
      return results[value]
    end
    local target = in_place and value or debug.setmetatable({}, debug.getmetatable(value))
    local fields = {}
    results[value] = target
    for key, field in next, value do
      fields[visit(key)] = visit(field)
    end
    for key in next, target do
      rawset(target, key, fields[key])
    end
    for key, field in next, fields do
      rawset(target, key, field)
    end
    return target
  end
  return visit(root)
end

--- The individuals that a value holds, in the order of their ids.
---@param root any
---@return vagary.Individual[]
function individual.within(root)
  local found = {}
  individual.replaced(root, function(one)
    found[#found + 1] = one
    return one
  end)
  table.sort(found, function(a, b)
    return a.id < b.id
  end)
  return found
end

--- The artifacts of genomes. In a domain with no `express`, a genome is its own artifact.
---@param genomes any[]
---@param settings vagary.search.Settings
---@param generation integer
---@param deadline? number a time on the clock, after which no more are begun
---@return any[]
function individual.express(genomes, settings, generation, deadline)
  local express = settings.domain.express
  if not express then
    return genomes
  end
  local guarded, artifacts = express, tables.array(#genomes)
  if not guard.trusts(settings.domain, { express }) and snapshot.is_needed(genomes, #genomes) then
    guarded = guard.protect(function(genome)
      return express(genome)
    end)
  end
  for i = 1, #genomes do
    local artifact = guarded(genomes[i])
    if artifact == nil then
      errors.expected(result_name("express", express, generation), "an artifact", nil)
    end
    artifacts[i] = artifact
    if deadline and system.clock() >= deadline then
      break
    end
  end
  return artifacts
end

--- The individuals of some lists, in order, with each id only the first time that it comes.
---@param lists vagary.Individual[][]
---@return vagary.Individual[]
function individual.union(lists)
  local all, is_seen = {}, {}
  for _, one in ipairs(tables.join(lists)) do
    if not is_seen[one.id] then
      all[#all + 1], is_seen[one.id] = one, true
    end
  end
  return all
end

--- Those of some individuals that are feasible, and that the search found itself. Its starting
--- archive has negative ids.
---@param individuals vagary.Individual[]
---@return vagary.Individual[]
function individual.feasible_finds(individuals)
  return tables.filter(individuals, function(one)
    return one.violation == 0 and one.id > 0 and not one._is_unconfirmed
  end)
end

return individual
