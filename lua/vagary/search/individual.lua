local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local required = require "vagary.util.required"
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
---@field id integer the number of its evaluation, from 1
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
  local carried = { _draw = settings.domain.draw, _distance = settings.distance }
  carried._given = settings.given
  return tables.merge(Individual, { __stored_as = Individual }, carried)
end

--- Whether a value is an individual.
---@param value any
---@return boolean
function individual.is(value)
  local metatable = type(value) == "table" and debug.getmetatable(value)
  return metatable and metatable.__name == Individual.__name or false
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
    return one.violation == 0 and one.id > 0
  end)
end

individual.raise_missing, individual.required = required.raise_missing, required.column

return individual
