-- What is saved of an exploration: its steps, its favourites, the answers to "Which is nearer?",
-- and the genomes and looks of what those name. Version 1 had no answers, looks or distance.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local work = {}

local KIND, VERSION = "exploration", 2

-- The history forgets its oldest steps beyond the first number. Beyond the second, a step keeps
-- only its results and near misses.
local MOST_STEPS, STEPS_WITH_OTHERS = 500, 20

-- Looks are saved so that content can be seen when the script cannot draw it. Past this many bytes,
-- the oldest steps go without.
local BYTES_OF_LOOKS = 16 << 20

--- The most bytes in a saved piece of work.
work.max_size = 1 << 30

--- Content is named by its id, which is its number in the order of finding.
---@class vagary.explore.Step
---@field number integer from 1
---@field action "start"|"like"|"other"|"region"|"distance"
---@field distance? string for "distance": its name
---@field stream integer the number of the step that first took this action
---@field from? integer the number of the step that was in view
---@field favourites? integer[] for "like"
---@field closeness? number for "like"
---@field box? vagary.explore.Side[] for "region"
---@field is_long? boolean whether its search was not cut short after a moment
---@field script? integer the checksum of the script that made it
---@field results integer[]
---@field others integer[] a sample of the other valid content that it found
---@field failures { name: string, count: integer, misses: integer[] }[]
---@field is_uncounted? boolean whether `failures` was lost, as version 1 did for a stopped search
---@field evaluations integer
---@field warning? string

---@class vagary.explore.Work
---@field seed integer
---@field steps vagary.explore.Step[]
---@field at integer the number of the step in view, or 0
---@field starred integer[]
---@field genomes table<integer, vagary.explore.Packed> by id
---@field looks table<integer, vagary.explore.Look> the latest of each id
---@field answers vagary.Judgement[] by ids
---@field distance? string the name of the one that the user has chosen to search by
---@field private _ids table<string, integer> by a genome's bytes
---@field private _last_id integer
local Work = {}
Work.__index = Work

---@param state table
---@return vagary.explore.Work
local function with_state(state)
  state._ids, state._last_id = {}, 0
  state.steps, state.at, state.starred, state.looks, state.answers = {}, 0, {}, {}, {}
  for id, genome in pairs(state.genomes) do
    state._ids[genome.plain or genome.linked], state._last_id = id, math.max(state._last_id, id)
  end
  return setmetatable(state, Work)
end

--- A piece of work with no steps.
---@param seed integer
---@return vagary.explore.Work
function work.new(seed)
  return with_state { seed = seed, genomes = {} }
end

--- The id of a genome, which it is given if it is new.
---@param genome vagary.explore.Packed
---@return integer
function Work:id_of(genome)
  local key = genome.plain or genome.linked
  if not self._ids[key] then
    self._last_id = self._last_id + 1
    self._ids[key] = self._last_id
  end
  self.genomes[self._ids[key]] = genome
  return self._ids[key]
end

--- Returns an id, or raises an error if it names nothing.
---@param id any
---@return integer
function Work:checked(id)
  id = math.tointeger(check.value(id, "id", "integer"))
  if not self.genomes[id] then
    errors.raise("id: there is no result %d", id)
  end
  return id
end

--- Makes something a favourite, or no longer one.
---@param id integer
---@param is_starred boolean
---@param place? integer among the favourites; the last
function Work:star(id, is_starred, place)
  id = self:checked(id)
  self.starred = tables.filter(self.starred, function(other)
    return other ~= id
  end)
  if is_starred then
    table.insert(self.starred, math.min(place or math.maxinteger, #self.starred + 1), id)
  end
end

--- Adds an answer, or raises an error if it is none.
---@param given any
---@return vagary.Judgement
function Work:answer(given)
  local answer = {}
  for _, name in ipairs { "shown", "nearer", "farther" } do
    answer[name] = self:checked(check.value(given, "an answer", "table")[name])
  end
  table.insert(self.answers, answer)
  return answer
end

--- The ids that the answers name, each once.
---@return integer[]
function Work:ids_in_answers()
  return tables.distinct(tables.join(tables.map(self.answers, function(answer)
    return { answer.shown, answer.nearer, answer.farther }
  end)))
end

--- The step with a number, if the history has it.
---@param number integer
---@return vagary.explore.Step?
function Work:step(number)
  return self.steps[1] and self.steps[number - self.steps[1].number + 1]
end

--- The number that the next step will have.
---@return integer
function Work:next_number()
  return self.steps[1] and self.steps[#self.steps].number + 1 or 1
end

--- Adds a step to the history, and brings it into view.
---@param step vagary.explore.Step
function Work:add(step)
  table.insert(self.steps, step)
  self.at = step.number
  if #self.steps > MOST_STEPS then
    table.remove(self.steps, 1)
  end
  if #self.steps > STEPS_WITH_OTHERS then
    self.steps[#self.steps - STEPS_WITH_OTHERS].others = {}
  end
end

--- The ids in some of the steps' lists, each once, the newest step's first.
---@param ... "results"|"others"|"favourites"
---@return integer[]
function Work:ids_in(...)
  local lists = {}
  for i = #self.steps, 1, -1 do
    for _, list in ipairs { ... } do
      table.insert(lists, self.steps[i][list] or {})
    end
  end
  return tables.distinct(tables.join(lists))
end

--- The ids of all that the page shows as cards, those that matter most first.
---@private
---@return integer[]
function Work:_ids_with_cards()
  local lists = { self.starred }
  for _, step in ipairs(self.steps) do
    table.insert(lists, { step.results[1] })
  end
  for i = #self.steps, 1, -1 do
    table.insert(lists, self.steps[i].results)
    table.insert(lists, tables.join(tables.pluck(self.steps[i].failures, "misses")))
  end
  return tables.distinct(tables.join(lists))
end

--- The bytes of its file, which leaves out the genomes that nothing names.
---@return string
function Work:encode()
  local state = { seed = self.seed, steps = self.steps, at = self.at, starred = self.starred }
  state.answers, state.distance, state.genomes, state.looks = self.answers, self.distance, {}, {}
  local with_cards, room = self:_ids_with_cards(), BYTES_OF_LOOKS
  local others = tables.join { self:ids_in("others", "favourites"), self:ids_in_answers() }
  for _, id in ipairs(tables.join { with_cards, others }) do
    state.genomes[id] = self.genomes[id]
  end
  for i, id in ipairs(with_cards) do
    local look = self.looks[id]
    if look and (room > 0 or i <= #self.starred) then
      state.looks[id], room = look, room - #(look.png or look.text or "")
    end
  end
  return framed_file.frame(KIND, VERSION, value_codec.encode(state))
end

local NUMBER = { "integer", required = true, min = 1, max = 1 << 40 }
local COUNT = { "integer", required = true, min = 0 }
local LIST = { "table", required = true }
local SIDE = {
  name = { "string", required = true },
  low = { "number" },
  high = { "number" },
}
local LOOK = {
  png = { "string" },
  width = { "integer", min = 1 },
  height = { "integer", min = 1 },
  ground = { "string" },
  fields = { "table", each = { "table", fields = { { "string" }, { "string" } } } },
  text = { "string" },
  stamp = { "integer" },
}
local ACTIONS = { "start", "like", "other", "region", "distance" }
local STEP = {
  number = NUMBER,
  action = { "string", required = true, choices = ACTIONS },
  distance = { "string" },
  stream = NUMBER,
  from = { "integer" },
  favourites = { "table" },
  closeness = { "number", min = 0, max = 1 },
  box = { "table" },
  is_long = { "boolean" },
  script = { "integer" },
  results = LIST,
  others = LIST,
  failures = LIST,
  is_uncounted = { "boolean" },
  evaluations = COUNT,
  warning = { "string" },
}

--- Returns a box, or raises an error if it is none.
---@param box any
---@return vagary.explore.Side[]
function work.checked_box(box)
  check.value(
    #check.value(box, "box", "table"),
    "the sides of box",
    { "integer", min = 1, max = 2 }
  )
  return tables.map(box, function(side)
    side = check.options(check.value(side, "box", "table"), "box", SIDE)
    check.value(side.high, "box: high", { "number", min = side.low, optional = true })
    return side
  end)
end

---@param stored any
---@param self vagary.explore.Work with the steps before it
---@return vagary.explore.Step
local function checked_step(stored, self)
  local function ids(list)
    return tables.map(list, function(id)
      return self:checked(id)
    end)
  end
  local step = check.options(check.value(stored, "a step", "table"), "a step", STEP)
  if self.steps[1] and step.number ~= self:next_number() then
    errors.raise("step %d is out of order", step.number)
  end
  step.results, step.others = ids(step.results), ids(step.others)
  step.favourites = step.action == "like" and ids(step.favourites or {}) or nil
  step.box = step.action == "region" and work.checked_box(step.box) or nil
  step.failures = tables.map(step.failures, function(failure)
    local rules = { name = SIDE.name, count = COUNT, misses = LIST }
    failure = check.options(check.value(failure, "a failure", "table"), "a failure", rules)
    failure.misses = ids(failure.misses)
    return failure
  end)
  return step
end

--- The work in the bytes of a saved file, which are not trusted. Raises an error if they hold none.
---@param bytes string
---@return vagary.explore.Work
function work.decode(bytes)
  local body, problem, version = framed_file.unframe(bytes, 1, KIND, VERSION)
  local stored = check.options(value_codec.decode(body or error(problem, 0)), "the work", {
    seed = { "integer", required = true },
    steps = LIST,
    at = COUNT,
    starred = LIST,
    genomes = LIST,
    looks = { "table" },
    answers = { "table" },
    distance = { "string" },
  })
  local known = {}
  for id, genome in pairs(stored.genomes) do
    genome = check.value(genome, "a genome", "table")
    genome = check.options(genome, "a genome", { plain = { "string" }, linked = { "string" } })
    check.value(genome.plain or genome.linked, "the bytes of a genome", "string")
    known[check.value(id, "an id", NUMBER)] = genome
  end
  local self = with_state { seed = stored.seed, genomes = known, distance = stored.distance }
  for _, step in ipairs(stored.steps) do
    step = checked_step(step, self)
    if version == 1 and (step.warning or ""):find("^stopped") then
      step.is_uncounted = true
    end
    self:add(step)
  end
  for id, look in pairs(stored.looks or {}) do
    look = check.options(check.value(look, "a look", "table"), "a look", LOOK)
    self.looks[self:checked(id)], look.stamp = look, 0
  end
  for _, answer in ipairs(stored.answers or {}) do
    self:answer(answer)
  end
  for _, id in ipairs(stored.starred) do
    self:star(id, true)
  end
  self.at = self:step(stored.at) and stored.at or self.at
  return self
end

return work
