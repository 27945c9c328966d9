-- A piece of work in the page: the sketch in the editor, every step taken, and which is in view.
local check = require "vagary.util.check"
local cppns = require "vagary.core.cppn"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local heightmap = require "vagary.domains.terrain.heightmap"
local heightmaps = require "vagary.core.heightmap"
local refinement = require "vagary.domains.terrain.refinement"
local rng = require "vagary.rng"
local siblings = require "vagary.domains.terrain.siblings"
local sketch = require "vagary.domains.terrain.sketch"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local work = {}

local KIND, VERSION = "terrain work", 1
local MAX_STEPS, MAX_CANDIDATES = 1000, 8

--- The most bytes in a saved piece of work.
work.max_size = 1 << 28

--- A candidate's place in the history.
---@class vagary.serve.Place
---@field step integer
---@field candidate integer

---@class vagary.serve.Step
---@field action "sketch"|"continue"|"refine"|"edit"|"retry" what made it
---@field from? vagary.serve.Place the candidate that it was bred from
---@field sketch vagary.terrain.Sketch
---@field networks vagary.cppn[]
---@field selected integer

--- What is saved.
---@class vagary.serve.State
---@field seed integer
---@field steps vagary.serve.Step[]
---@field at integer the step in view, or 0 for the editor
---@field draft vagary.terrain.Sketch what is in the editor
---@field origin? vagary.serve.Place the candidate whose map the draft was copied from

---@class vagary.serve.Work
---@field state vagary.serve.State
---@field saved boolean whether nothing has been painted or generated since it was last downloaded
---@field private _size integer the bytes that the networks take
---@field private _candidates table<integer, vagary.terrain.Candidate[]> by step, made on first use
---@field private _samples table<integer, vagary.heightmap[]> for previews, of one step at a time
local Work = { __name = "vagary.serve.work" }
Work.__index = Work

---@param networks vagary.cppn[]
---@return integer
local function size_of(networks)
  local size = 0
  for _, network in ipairs(networks) do
    size = size + #cppns.pack(network)
  end
  return size
end

---@param state vagary.serve.State
---@return vagary.serve.Work
local function with_state(state)
  local size = size_of(tables.join(tables.pluck(state.steps, "networks")))
  return setmetatable(
    { state = state, saved = true, _size = size, _candidates = {}, _samples = {} },
    Work
  )
end

--- A new piece of work, with open sea in the editor.
---@param seed integer
---@return vagary.serve.Work
function work.new(seed)
  return with_state { seed = seed, steps = {}, at = 0, draft = sketch.of(("0"):rep(9)) }
end

---@param place? vagary.serve.Place
---@param steps vagary.serve.Step[] those that it may name
---@param where string
---@return vagary.serve.Place?
local function checked_place(place, steps, where)
  if place == nil then
    return nil
  end
  local number = { "integer", required = true, min = 1 }
  place = check.options(place, where, { step = number, candidate = number })
  if not (steps[place.step] and steps[place.step].networks[place.candidate]) then
    errors.raise("%s: there is no candidate %d in step %d", where, place.candidate, place.step)
  end
  return place
end

---@param value any
---@param where string
---@return vagary.terrain.Sketch
local function checked_sketch(value, where)
  if check.value(value, where, "vagary.terrain.sketch").level == #sketch.sides then
    errors.raise("%s: level %d is the finest, and cannot be refined", where, value.level)
  end
  return value
end

---@param step any
---@param earlier vagary.serve.Step[]
---@return vagary.serve.Step
local function checked_step(step, earlier)
  local where = "step " .. #earlier + 1
  local actions = { "sketch", "continue", "refine", "edit", "retry" }
  step = check.options(step, where, {
    action = { "string", required = true, choices = actions },
    from = { "table" },
    sketch = { "any", required = true },
    networks = { "table", required = true, each = { "vagary.cppn" } },
    selected = { "integer", required = true, min = 1 },
  })
  checked_sketch(step.sketch, where .. ": sketch")
  step.networks = tables.first(step.networks, #step.networks)
  check.value(#step.networks, where .. ": candidates", { "integer", min = 1, max = MAX_CANDIDATES })
  check.value(step.selected, where .. ": selected", { "integer", max = #step.networks })
  for _, network in ipairs(step.networks) do
    if network.inputs ~= 2 or network.outputs ~= 1 then
      errors.raise("%s: expected networks with 2 inputs and 1 output", where)
    end
  end
  step.from = checked_place(step.from, earlier, where .. ": from")
  return step
end

---@param body string
---@return vagary.serve.Work
local function decoded(body)
  local state = check.options(value_codec.decode(body), "the work", {
    seed = { "integer", required = true },
    steps = { "table", required = true },
    at = { "integer", required = true, min = 0 },
    draft = { "any", required = true },
    origin = { "table" },
  })
  local steps = {}
  for i = 1, check.value(#state.steps, "steps", { "integer", max = MAX_STEPS }) do
    steps[i] = checked_step(check.value(state.steps[i], "step " .. i, "table"), steps)
  end
  check.value(state.at, "the step in view", { "integer", max = #steps })
  checked_sketch(state.draft, "the draft")
  state.steps, state.origin = steps, checked_place(state.origin, steps, "origin")
  return with_state(state)
end

--- The work in the bytes of a saved file, which are not trusted. Raises an error if they hold none.
---@param bytes string
---@return vagary.serve.Work
function work.decode(bytes)
  local body, problem = framed_file.unframe(bytes, 1, KIND, VERSION)
  return body and decoded(body) or error(problem, 0)
end

--- Whether nothing has been painted or generated in it.
---@return boolean
function Work:is_blank()
  return #self.state.steps == 0 and self.state.draft._symbols:find("^0+$") ~= nil
end

--- The bytes of its file.
---@return string
function Work:encode()
  return framed_file.frame(KIND, VERSION, value_codec.encode(self.state))
end

--- The candidates of a step.
---@param number integer
---@return vagary.terrain.Candidate[]
function Work:candidates(number)
  number = check.value(number, "step", { "integer", min = 1, max = #self.state.steps })
  local step = self.state.steps[number]
  self._candidates[number] = self._candidates[number]
    or refinement.candidates(step.networks, step.sketch)
  return self._candidates[number]
end

--- One candidate.
---@param place vagary.serve.Place
---@return vagary.terrain.Candidate
function Work:candidate(place)
  place = checked_place(place, self.state.steps, "candidate")
  return self:candidates(place.step)[place.candidate]
end

--- The samples a side of the previews of some networks. The more nodes, the finer their ground.
---@param networks vagary.cppn[]
---@return integer
local function preview_side(networks)
  return math.max(96, math.min(math.floor(3.4 * math.sqrt(networks[1].hidden)), 192))
end

--- A candidate's heights, near enough for the page to show. They are interpolated from samples
--- that are taken once for the whole step.
---@param place vagary.serve.Place
---@param side integer
---@return vagary.heightmap
function Work:preview(place, side)
  place = checked_place(place, self.state.steps, "candidate")
  local networks = self.state.steps[place.step].networks
  if not self._samples[place.step] then
    self._samples = { [place.step] = heightmap.of_each(networks, preview_side(networks)) }
  end
  return heightmaps.resample(self._samples[place.step][place.candidate], side)
end

--- Adds a step to the history, and brings it into view.
---@param action string
---@param wanted vagary.terrain.Sketch
---@param from? vagary.serve.Place
function Work:generate(action, wanted, from)
  local state, room = self.state, work.max_size - (1 << 24)
  if #state.steps >= MAX_STEPS or self._size > room then
    errors.raise("the history is full: save this work, and start another")
  end
  from = checked_place(from, state.steps, "candidate")
  local parent = from and self:candidate(from).network
  local breed = action == "continue" and siblings.near or siblings.varied
  local stream = rng(state.seed):split(#state.steps + 1)
  local networks = breed(checked_sketch(wanted, action), parent, stream)
  local step = { action = action, from = from, sketch = wanted, networks = networks, selected = 1 }
  table.insert(state.steps, step)
  state.at = #state.steps
  self.saved, self._size = false, self._size + size_of(networks)
end

--- Brings a step into view, or the editor for 0.
---@param number integer
function Work:visit(number)
  self.state.at = check.value(number, "step", { "integer", min = 0, max = #self.state.steps })
end

--- Picks a candidate, and brings its step into view.
---@param place vagary.serve.Place
function Work:select(place)
  place = checked_place(place, self.state.steps, "candidate")
  self.state.at, self.state.steps[place.step].selected = place.step, place.candidate
end

--- Puts a sketch in the editor, and brings that into view.
---@param draft vagary.terrain.Sketch
---@param origin? vagary.serve.Place
function Work:edit(draft, origin)
  local state = self.state
  origin = checked_place(origin, state.steps, "origin")
  state.draft, state.origin, state.at = checked_sketch(draft, "sketch"), origin, 0
  self.saved = false
end

return work
