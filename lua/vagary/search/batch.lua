-- The candidates of one generation, as columns: one array for each thing that is known of them.
-- Most candidates of MAP-Elites are dropped at once, so an individual is made only when it is asked
-- for, and is the same one from then on.
local individual = require "vagary.search.individual"
local tables = require "vagary.util.tables"

local setmetatable = setmetatable

-- Violations that add up to more than a float can hold count as this.
local MOST_VIOLATION = 1.7976931348623157e308

--- All that the judges say of one candidate, checked. In this form it can be sent, cached or
--- stored.
---@class vagary.search.Verdict
---@field constraints table<string, number>
---@field features? vagary.vector
---@field objective? number
---@field info? any

--- The running totals of a search's evaluations.
---@class vagary.search.Tally
---@field evaluations integer
---@field failures table<string, integer> how many individuals broke each constraint
---@field length? integer how many numbers the features have, once any are known
---@field miss? vagary.Individual the first of the infeasible with the least violation
---@field missed? table<string, number> its violations, by name
---@field cached? integer how many evaluations the cache has spared
---@field widenings? integer how often the search has allowed less likeness to its favourites

--- Each column is indexed by a candidate's place. All but the first two may have gaps.
---@class vagary.search.Batch
---@field genomes any[]
---@field artifacts any[]
---@field parents table<integer, integer> the id of each one's first parent
---@field mates table<integer, integer> that of its second
---@field constraints table<string, table<integer, number>> a column of violations for each name
---@field violations number[] their sums, once they are added up
---@field features table<integer, vagary.vector>
---@field objectives table<integer, number>
---@field infos table<integer, any>
---@field scores table<integer, number>
---@field has_total table<integer, true> whether one number was given in place of all constraints
---@field settled table<integer, number> the total of one whose constraints were judged earlier
---@field rejected table<integer, { by: string, objective: number? }> the later stage that made one
--- infeasible, and the objective that it had until then
---@field made table<integer, vagary.Individual>
---@field generation integer
---@field first_id integer that of the candidate at place 1
---@field settings vagary.search.Settings
---@field told? vagary.Result[] what the user has said of each
---@field originals? vagary.Individual[] the individuals that are being judged again
---@field seed? integer for `math.random`, which is then seeded for each candidate
---@field deadline? number a time on the clock, after which no more are begun
---@field is_slow? boolean whether the judges are expected to take long
---@field has_failures? boolean whether any has broken a constraint
---@field spared? integer how many of them the cache spared
---@field is_judged? boolean whether its verdicts have all been put in
---@field allowance? integer under `repeats`, the most calls that it may have
---@field calls? integer how many it has had
---@field keeps? fun(rehearsal: vagary.search.Batch): vagary.Individual[] whom the method would keep
---@field unconfirmed? table<integer, true> those that have not had their fresh calls
local Batch = {}
Batch.__index = Batch

--- Candidates of which nothing is known yet.
---@param candidates { genomes: any[], artifacts: any[], parents: table?, mates: table? }
---@param settings vagary.search.Settings
---@param generation integer
---@param first_id? integer
---@return vagary.search.Batch
function Batch.new(candidates, settings, generation, first_id)
  local count = #candidates.genomes
  return setmetatable({
    genomes = candidates.genomes,
    artifacts = candidates.artifacts,
    parents = candidates.parents or {},
    mates = candidates.mates or {},
    constraints = {},
    violations = tables.array(count),
    features = tables.array(count),
    objectives = tables.array(settings.objective and count or 0),
    infos = {},
    scores = {},
    has_total = {},
    settled = {},
    rejected = {},
    made = tables.array(count),
    generation = generation,
    first_id = first_id or 1,
    settings = settings,
  }, Batch)
end

--- The batch of some individuals that have been judged.
---@param individuals vagary.Individual[]
---@param settings vagary.search.Settings
---@param generation integer
---@return vagary.search.Batch
function Batch.of(individuals, settings, generation)
  local candidates = { genomes = tables.pluck(individuals, "genome") }
  candidates.artifacts = tables.pluck(individuals, "artifact")
  local batch = Batch.new(candidates, settings, generation)
  batch.violations = tables.pluck(individuals, "violation")
  batch.features = tables.pluck(individuals, "features")
  batch.objectives = tables.pluck(individuals, "objective")
  batch.made = tables.copy(individuals)
  return batch
end

--- The violations of one constraint.
---@param name string
---@return table<integer, number>
function Batch:column(name)
  local column = self.constraints[name] or tables.array(#self.genomes)
  self.constraints[name] = column
  return column
end

--- One candidate's violations, by name.
---@param place integer
---@return table<string, number>
function Batch:violations_of(place)
  local violations = {}
  for name, column in pairs(self.constraints) do
    violations[name] = column[place]
  end
  return violations
end

---@param place integer
---@return vagary.search.Verdict
function Batch:verdict(place)
  return {
    constraints = self:violations_of(place),
    features = self.features[place],
    objective = self.objectives[place],
    info = self.infos[place],
  }
end

---@param place integer
---@param verdict vagary.search.Verdict
function Batch:put(place, verdict)
  for name, violation in pairs(verdict.constraints) do
    self:column(name)[place] = violation
  end
  self.features[place], self.objectives[place] = verdict.features, verdict.objective
  self.infos[place] = verdict.info
end

--- Sums each candidate's violations, in the order of their names, and counts the failures.
---@param failures table<string, integer>
function Batch:add_up(failures)
  local totals, settled, count = self.violations, self.settled, #self.genomes
  for place = 1, count do
    totals[place] = 0
  end
  for place, total in pairs(settled) do
    totals[place] = place <= count and total or nil
  end
  for _, name in ipairs(tables.keys(self.constraints)) do
    local column, broken = self.constraints[name], 0
    for place = 1, count do
      local violation = column[place]
      if violation and violation > 0 then
        local total = totals[place] + violation
        totals[place], broken = total < MOST_VIOLATION and total or MOST_VIOLATION, broken + 1
      end
    end
    if broken > 0 then
      failures[name], self.has_failures = (failures[name] or 0) + broken, true
    end
  end
end

--- Makes a feasible candidate infeasible, for a stage that comes after the constraints.
---@param place integer
---@param name string the stage's
---@param violation number
---@param failures table<string, integer>
function Batch:reject(place, name, violation, failures)
  self.rejected[place] = { by = name, objective = self.objectives[place] }
  self.violations[place], self.objectives[place] = violation, nil
  failures[name], self.has_failures = (failures[name] or 0) + 1, true
end

--- Notes the first of the infeasible with the least violation, if it is the nearest miss so far.
---@param tally vagary.search.Tally
function Batch:find_miss(tally)
  local least, nearest = tally.miss and tally.miss.violation or math.huge, nil
  local violations = self.violations
  for place = 1, self.has_failures and #violations or 0 do
    local violation = violations[place]
    if violation > 0 and violation < least and (self.settled[place] or 0) == 0 then
      least, nearest = violation, place
    end
  end
  if nearest then
    local rejection = self.rejected[nearest]
    tally.miss = self:individual(nearest)
    tally.missed = rejection and { [rejection.by] = least } or self:violations_of(nearest)
  end
end

--- Gives the candidates their scores, whether or not their individuals have been made.
---@param scores number[]
function Batch:set_scores(scores)
  self.scores = scores
  for place, one in pairs(self.made) do
    one.score = scores[place]
  end
end

--- Makes the individuals at some places, unless they have been made.
---@private
---@param first integer
---@param last integer
function Batch:make(first, last)
  local made, class, last_id = self.made, individual.class(self.settings), self.first_id - 1
  local genomes, artifacts, violations = self.genomes, self.artifacts, self.violations
  local scores, features, objectives = self.scores, self.features, self.objectives
  local parents, mates, was_told = self.parents, self.mates, self.told or self.settings.evaluate
  local has_mates, has_scores = first == last or next(mates), first == last or next(scores)
  local has_more = was_told or self.originals or self.settings.like
  for place = first, last do
    if not made[place] then
      local one = setmetatable({
        genome = genomes[place],
        artifact = artifacts[place],
        violation = violations[place],
        score = has_scores and scores[place] or 0,
        id = last_id + place,
        features = features[place],
        objective = objectives[place],
        parents = has_mates and { parents[place], mates[place] } or { parents[place] },
      }, class)
      if has_more then
        one.info, one._withheld = self.infos[place], self.rejected[place]
        -- `search:explain` could not work out again what was told.
        one._violations = was_told and self:violations_of(place) or nil
        if self.originals then
          individual.inherit(one, self.originals[place], self.settled[place] ~= nil)
        end
      end
      made[place] = one
    end
  end
end

--- The individual at a place.
---@param place integer
---@return vagary.Individual
function Batch:individual(place)
  if not self.made[place] then
    self:make(place, place)
  end
  return self.made[place]
end

--- A new array of all the individuals.
---@return vagary.Individual[]
function Batch:individuals()
  self:make(1, #self.genomes)
  return tables.copy(self.made)
end

return Batch
