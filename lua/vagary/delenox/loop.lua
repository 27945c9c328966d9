local check = require "vagary.util.check"
local exploration = require "vagary.delenox.exploration"
local framed_file = require "vagary.storage.framed_file"
local inputs = require "vagary.delenox.inputs"
local journal = require "vagary.runs.journal"
local measures = require "vagary.delenox.measures"
local options = require "vagary.delenox.options"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local transformation = require "vagary.delenox.transformation"

--- What an iteration found and learnt. Iteration 0 is the random set that the first encoder learns.
---@class vagary.DelenoxRecord
---@field iteration integer
---@field genomes any[] the set: what each run kept, run after run
---@field feasible_share number of the runs' last populations, or of the random genomes drawn
---@field largest_network? number for CPPNs, the most hidden nodes in a run's last population, as a
--- mean over the runs
---@field encoder vagary.network whose `encode` gives the next iteration's features
---@field losses? number[] of each epoch; nil if the encoder is that of the iteration before
---@field warning? string why the set is empty, if it is

--- A DeLeNoX loop in progress.
---@class vagary.Delenox
---@field iteration integer the iterations so far
---@field iterations integer where `run` stops; it may be assigned to
---@field history vagary.DelenoxRecord[] a record for each iteration, from 0
---@field encoder? vagary.network the latest
---@field domain vagary.Domain
---@field name string
---@field package _settings vagary.DelenoxOptions
---@field package _summaries table<vagary.DelenoxRecord, vagary.DelenoxSummary>
---@field package _state { rng: vagary.rng, history: vagary.DelenoxRecord[], legacies: string[] }
local Loop = { __name = "vagary.delenox" }

---@type table<string, fun(loop: vagary.Delenox): any>
local FIELDS = {
  iteration = function(loop)
    return math.max(#loop._state.history - 1, 0)
  end,
  history = function(loop)
    return loop._state.history
  end,
  encoder = function(loop)
    return (loop.history[#loop.history] or {}).encoder
  end,
}

Loop.__fields = tables.keys(FIELDS)

---@param key any
---@return any
function Loop:__index(key)
  if FIELDS[key] then
    return FIELDS[key](self)
  end
  return Loop[key]
end

--- The set of the next iteration, and what its runs leave to theirs.
---@param loop vagary.Delenox
---@return vagary.DelenoxRecord
---@return string[] legacies
local function explore(loop)
  local settings, state = loop._settings, loop._state
  local rng = state.rng:split("explore", #state.history)
  if #state.history == 0 then
    return exploration.first_set(settings, rng), {}
  end
  local sets = options.remembers(settings, "sets") and tables.pluck(state.history, "genomes") or {}
  local shared = tables.join(table.move(sets, 2, #sets, 1, {}))
  local inherited = {
    encoder = loop.encoder,
    legacies = state.legacies,
    shared = shared,
  }
  if settings.baseline == "pixels" or settings.keep_by == "pixels" then
    inherited.pixel_distance = inputs.distance(loop.domain, state.history[1].genomes)
  end
  return exploration.explore(inherited, settings, rng)
end

--- The encoder that follows a new set. An empty set teaches nothing, so the last one stays.
---@param loop vagary.Delenox
---@param genomes any[]
---@return { encoder: vagary.network, losses: number[]? }
local function transform(loop, genomes)
  local settings, iteration = loop._settings, #loop.history
  if iteration > 0 and (settings.mode == "static" or #genomes == 0) then
    return { encoder = loop.encoder }
  end
  local sets = options.remembers(settings, "training") and tables.pluck(loop.history, "genomes")
    or {}
  sets[#sets + 1] = genomes
  local rng = loop._state.rng:split("transform", iteration)
  return journal.once(("training %x"):format(rng:integer(0, 1 << 62)), function()
    local examples = inputs.of(loop.domain, tables.join(sets))
    local epochs = settings.baseline and 0 or (settings.epochs + #sets - 1) // #sets
    return transformation.learn(examples, epochs, iteration, settings, rng)
  end)
end

--- Adds a record. The state is replaced at the end, so an interrupt leaves the loop as it was.
---@param loop vagary.Delenox
---@return boolean stop whether the callback asked to
local function advance(loop)
  local set, legacies = explore(loop)
  local record = tables.merge(set, transform(loop, set.genomes), { iteration = #loop.history })
  local history = tables.join { loop.history, { record } }
  loop._state = { rng = loop._state.rng, history = history, legacies = legacies }
  if record.warning then
    progress.warn(("in iteration %d, %s"):format(record.iteration, record.warning))
  end
  local callback = loop._settings.on_iteration
  return callback ~= nil and callback(loop) == true
end

---@param loop vagary.Delenox
---@return vagary.Delenox
local function started(loop)
  if #check.value(loop, "self", "vagary.delenox").history == 0 then
    advance(loop)
  end
  return loop
end

--- Runs one iteration: an exploration, then a transformation. The first also trains the first
--- encoder. After an error or an interrupt, the loop is at the end of its last whole iteration.
---@return vagary.Delenox self
function Loop:step()
  advance(started(self))
  return self
end

--- Runs up to `iterations`, or until `on_iteration` returns true.
---@return vagary.Delenox self
function Loop:run()
  check.value(self, "self", "vagary.delenox")
  local last = check.value(self.iterations, "iterations", { "integer", min = 0 })
  local bar <close> = progress.start(self.name .. ": set", last + 1)
  bar:skip(#self.history)
  while #self.history <= last and not advance(self) do
    bar:advance()
  end
  return self
end

---@param loop vagary.Delenox
---@param iteration? integer
---@return vagary.DelenoxRecord
local function record_of(loop, iteration)
  local last = started(loop).iteration
  local rule = { "integer", default = last, min = 0, max = last }
  return loop.history[check.value(iteration, "iteration", rule) + 1]
end

--- The artifacts of an iteration's set.
---@param iteration? integer the latest unless given; 0 is the first, random set
---@return any[]
function Loop:artifacts(iteration)
  local genomes = record_of(self, iteration).genomes
  return inputs.artifacts(self.domain, genomes)
end

--- The features of an iteration's set.
---@param iteration? integer the latest unless given
---@param encoder? vagary.network by default, the one that was trained on that set
---@return vagary.vector[]
function Loop:features(iteration, encoder)
  local record = record_of(self, iteration)
  encoder = check.value(encoder, "encoder", { "vagary.network", default = record.encoder })
  return encoder:encode_all(inputs.of(self.domain, record.genomes))
end

--- A set in numbers.
---@class vagary.DelenoxSummary
---@field mode string
---@field iteration integer
---@field size integer of the set
---@field feasible_share number as in its record
---@field hidden_nodes? number the mean, if the genomes are CPPNs
---@field largest_network? number as in its record
---@field pixel_diversity? number see `vagary.delenox.pixel_diversity`; nil with no pictures
---@field outline_variety? number see `vagary.delenox.outline_variety`; likewise

--- An iteration's set in numbers that need no encoder.
---@param iteration? integer the latest unless given
---@return vagary.DelenoxSummary
function Loop:summary(iteration)
  local record = record_of(self, iteration)
  if not self._summaries[record] then
    local artifacts, draw = self:artifacts(iteration), self.domain.draw
    local has_shapes = artifacts[1] ~= nil and measures.silhouette(artifacts[1], draw) ~= nil
    local grids = has_shapes and measures.silhouettes(artifacts, draw) or nil
    self._summaries[record] = {
      mode = self._settings.mode,
      iteration = record.iteration,
      size = #artifacts,
      feasible_share = record.feasible_share,
      hidden_nodes = measures.hidden_nodes(record.genomes),
      largest_network = record.largest_network,
      pixel_diversity = grids and measures.pixel_diversity(grids),
      outline_variety = grids and measures.outline_variety(grids),
    }
  end
  return tables.merge(self._summaries[record])
end

--- `vagary.variety` of an iteration's set by looks, of up to 1,000 taken at even steps.
---@param iteration? integer the latest unless given
---@return number? variety nil with no pictures
function Loop:variety(iteration)
  return measures.variety(self:artifacts(iteration), self.domain)
end

--- Writes a checkpoint for `vagary.delenox.load`: options, sets, encoders, populations, archives
--- and the random stream. The file that was there stays, with ".previous" added to its name.
---@param path string
---@return vagary.Delenox self
function Loop:save(path)
  check.value(self, "self", "vagary.delenox")
  local plain, functions =
    options.storable(tables.merge(self._settings, { iterations = self.iterations }))
  local saved = { options = plain, functions = functions, state = self._state }
  framed_file.write_checkpoint(path, options.kind, options.version, saved)
  return self
end

---@return string
function Loop:__tostring()
  local record = self.history[#self.history]
  local standing = record and ("a set of %d"):format(#record.genomes) or "not started"
  local text = "DeLeNoX (%s), iteration %d of %s: %s"
  return text:format(self.name, self.iteration, self.iterations, standing)
end

return Loop
