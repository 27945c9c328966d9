-- All that the server remembers of an exploration, and what the page can do to it.
--
-- A script that has just been saved is on trial. It takes the place of the last good one only when
-- it has made a step. If it fails before that, nothing has changed but that the page shows the
-- error.
local Edition = require "vagary.command.explore.edition"
local Watch = require "vagary.command.explore.watch"
local boxes = require "vagary.command.explore.boxes"
local errors = require "vagary.util.errors"
local scripts = require "vagary.command.scripts"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

-- A search in a box starts from this many of the finds that lie nearest to it.
local STARTS_IN_A_BOX = 24

-- A job that takes this many seconds can be stopped, and a search that has been silent for as long
-- may never end.
local LONG = 2

-- The questions whose content is drawn before they are asked.
local QUESTIONS_AHEAD = 3

--- A step that is being made.
---@class vagary.explore.Making
---@field step vagary.explore.Step
---@field edition vagary.explore.Edition
---@field began number
---@field heard_at? number when its search last reported
---@field seconds integer the whole ones since then, for the page
---@field budget? integer the most evaluations

---@class vagary.explore.Exploration: vagary.explore.Shared
---@field source vagary.explore.Source
---@field saving vagary.serve.Saving
---@field token string tells this server's pictures from those of another
---@field edition? vagary.explore.Edition the last good one
---@field trial? vagary.explore.Edition
---@field making? vagary.explore.Making
---@field seconds? number how long the last step took
---@field problem? string the error of the script, or of the last action
---@field selected? integer the content whose neighbours are wanted
---@field pointed? integer the content under the pointer
---@field download? { number: integer, zip: string?, missing: string[]?, problem: string? }
---@field is_comparing? boolean whether the page has opened "Which is nearer?"
---@field is_judging? boolean whether a job other than a search is taking long
---@field is_done? boolean whether the page has asked the server to stop
---@field private _watch vagary.explore.Watch
---@field private _wish? vagary.explore.Step the trial's first step, if not that in view again
---@field private _is_tried? boolean whether the trial has been given its first step
---@field private _supplied? integer the version for which the page's needs were last met
local Exploration = {}
Exploration.__index = Exploration

---@param source vagary.explore.Source
---@param saving vagary.serve.Saving
---@return vagary.explore.Exploration
function Exploration.new(source, saving)
  local self = { source = source, saving = saving, work = saving.work, version = 1 }
  self.token, self._watch = ("%x-%x"):format(os.time(), system.pid()), Watch.new()
  self._watch:add { source.path }
  setmetatable(self, Exploration):_begin_trial(self.work.distance)
  return self
end

--- Starts to load the script.
---@private
---@param distance? string the name of the one to search by
---@param wish? vagary.explore.Step
function Exploration:_begin_trial(distance, wish)
  self:_drop_trial()
  self.trial = Edition.new(tables.merge(self.source, { distance = distance }), self)
  self._wish = wish
end

--- Notes a change that the page can see.
---@param is_saved? boolean whether it is a change to the work
function Exploration:changed(is_saved)
  self.version = self.version + 1
  if is_saved then
    self.saving:touch()
  end
end

--- The step that the page shows, and the edition whose cards go with it.
---@return vagary.explore.Step?
---@return vagary.explore.Edition?
function Exploration:in_view()
  local making = self.making
  if making and (making.step.results[1] or not self.work.steps[1]) then
    return making.step, making.edition
  end
  return self.work:step(self.work.at), self.edition
end

--- Makes an edition the good one.
---@private
---@param edition vagary.explore.Edition
function Exploration:_accept(edition)
  if edition == self.trial then
    if self.edition then
      self.edition.host:close()
    end
    self.edition, self.trial, self.problem, self.download = edition, nil, nil, nil
    self.work.distance = self._wish and self._wish.distance or self.work.distance
  end
end

--- Gives up the trial, if there is one.
---@private
function Exploration:_drop_trial()
  if self.making and self.making.edition == self.trial then
    self.making = nil
  end
  if self.trial then
    self.trial.host:close()
  end
  self.trial, self._is_tried = nil, false
end

--- Puts the step that is being made in the history.
---@private
function Exploration:_finish()
  local making = self.making
  self.making, self.seconds = nil, system.clock() - making.began
  self:_accept(making.edition)
  self.work:add(making.step)
  self:changed(true)
end

--- Takes in a message from the job that makes a step.
---@private
---@param making vagary.explore.Making
---@param news table
function Exploration:_hear(making, news)
  local step, edition = making.step, making.edition
  self._watch:add(news.paths or {})
  if news.problem then
    self.problem = news.problem
    if edition == self.trial then
      self:_drop_trial()
    elseif making == self.making then
      self.making = nil
    end
  elseif news.results then
    step.results, making.budget = edition:take(news.results), news.budget
    step.evaluations, step.warning = news.evaluations or 0, news.warning
    step.failures, making.heard_at = news.failures or {}, system.clock()
    if news.is_final then
      self:_finish()
    end
  elseif news.others then
    step.others, step.failures, edition.neighbours =
      edition:take(news.others), news.failures or {}, nil
    for _, failure in ipairs(step.failures) do
      failure.misses = edition:take(failure.misses)
    end
    self:changed(true)
  end
end

--- The content that the search of a step needs to know of.
---@private
---@param step vagary.explore.Step
---@param edition vagary.explore.Edition
---@return integer[]
function Exploration:_needed_by(step, edition)
  if step.action == "other" then
    local seen = {}
    for _, earlier in ipairs(self.work.steps) do
      seen[#seen + 1] = earlier.number < step.stream and earlier.results or nil
    end
    return tables.join(seen)
  elseif step.action ~= "region" then
    return step.favourites or {}
  end
  local measured = self.edition or edition
  local found, gaps = measured:found(), {}
  for _, id in ipairs(found) do
    gaps[id] = boxes.gap(measured.cards[id].measures, step.box)
  end
  table.sort(found, function(a, b)
    return gaps[a] < gaps[b] or gaps[a] == gaps[b] and a < b
  end)
  return tables.first(found, STARTS_IN_A_BOX)
end

--- Starts to make a step, with the newest script that has loaded.
---@param wish vagary.explore.Step with only its action, and what that needs
function Exploration:take_step(wish)
  self:stop()
  local edition = self._is_tried and self.trial or self.edition
  if not edition then
    errors.raise("the script has not loaded")
  end
  local number = self.work:next_number()
  local step = tables.merge(wish, { number = number, stream = wish.stream or number })
  step.from, step.script = self.work.at > 0 and self.work.at or nil, edition.checksum
  step.results, step.others, step.failures, step.evaluations = {}, {}, {}, 0
  local task = tables.merge(wish, { job = "step", seed = self.work.seed, stream = step.stream })
  task.known = edition:known(self:_needed_by(step, edition))
  local making = { step = step, edition = edition, began = system.clock(), seconds = 0 }
  self.making = making
  if edition.text == self.source.text then
    self.problem = nil
  end
  edition:cancel("survey")
  edition:start("step", task, function(news)
    self:_hear(making, news)
  end)
  self:changed()
end

--- Takes a step again, as a new one.
---@param step vagary.explore.Step
---@param is_long? boolean
function Exploration:repeat_step(step, is_long)
  local wish = { action = step.action, favourites = step.favourites, box = step.box }
  wish.closeness, wish.stream, wish.is_long = step.closeness, step.stream, is_long
  wish.distance = step.distance
  self:take_step(wish)
end

--- Takes a step by another of the script's distances, which later steps use too.
---@param name string
function Exploration:search_by(name)
  self:stop()
  self:_begin_trial(name, { action = "distance", distance = name })
  self:changed()
end

--- Ends the step that is being made. It is kept if it has found anything.
---@param keeps_empty? boolean whether it is kept in any case, for its counts of failures
function Exploration:stop(keeps_empty)
  local making = self.making
  if making then
    making.edition:cancel("step")
    if making.step.results[1] or keeps_empty then
      making.step.warning = ("stopped after %d evaluations"):format(making.step.evaluations)
      self:_finish()
    end
    self.making = nil
    self:changed()
  end
end

--- What Stop does. It ends the loading of a script, or else a search, or else every other job. A
--- script whose first search has found nothing, and has fallen silent, is given up.
function Exploration:cancel()
  local making = self.making
  local is_alive = making and system.clock() - (making.heard_at or -math.huge) < LONG
  if self.trial and not self.trial.host.loaded then
    self:_drop_trial()
    self.problem = "the script was stopped while it loaded"
  elseif
    making
    and making.edition == self.trial
    and not making.step.results[1]
    and not is_alive
  then
    self:_drop_trial()
    self.problem = "the script was stopped before its search had found anything"
  elseif making then
    self:stop(making.step.evaluations > 0)
  elseif self.is_judging then
    self.edition:cancel_all()
    self.download = self.download and self.download.zip and self.download
  end
  self:changed()
end

--- Has the favourites packed for download.
---@param format string
---@param with_broken? boolean whether to take those that break a constraint too
function Exploration:take_away(format, with_broken)
  local edition = self.edition
  local usable = tables.filter(edition and self.work.starred or {}, function(id)
    local card = edition.cards[id] or {}
    return not card.problem and (with_broken or next(card.broken or {}) == nil)
  end)
  if not usable[1] then
    errors.raise("there are no valid favourites to take away")
  end
  local download = { number = self.version }
  local task = { job = "takeaway", format = format, script = edition.text, path = self.source.path }
  task.parameters = self.source.parameters
  task.genomes, self.download = tables.at(self.work.genomes, usable), download
  edition:start("takeaway", task, function(news)
    download.zip, download.missing = news.zip or download.zip, news.missing or download.missing
    download.problem = news.problem and news.problem:match("[^\n]*"):gsub("^remake%.lua:%d+: ", "")
  end)
  self:changed()
end

--- Whether saved work is being opened, and needs no new step. It needs one only if its last step is
--- in view, and the script has been edited since.
---@private
---@return boolean
function Exploration:_is_resuming()
  local last = self.work.steps[#self.work.steps]
  if self.edition or self._wish or not last then
    return false
  end
  return not self.source.path or self.work.at ~= last.number or last.script == self.trial.checksum
end

--- Goes on with a trial that has just loaded. It takes the step in view again, unless saved work is
--- being opened.
---@private
function Exploration:_try()
  local trial = self.trial
  local loaded, step = trial.host.loaded, self.making and self.making.step
  step = step or self.work:step(self.work.at)
  self._watch:add(loaded.paths)
  self._is_tried = true
  if loaded.problem then
    self:_drop_trial()
    self.problem = loaded.problem
  elseif self:_is_resuming() then
    self:_accept(trial)
  elseif self._wish then
    self:take_step(self._wish)
  else
    self:repeat_step(step or { action = "start" })
  end
  self:changed()
end

--- Loads the script again.
function Exploration:reload()
  local text, problem = scripts.read(self.source.path)
  self.source.text = text or self.source.text
  if text then
    self:_begin_trial(self.work.distance)
  else
    self:_drop_trial()
    self.problem = problem
  end
  self:changed()
end

--- The content whose looks the page shows.
---@return integer[]
function Exploration:shown()
  local step, edition = self:in_view()
  local lists =
    { { self.selected }, { self.pointed }, step and step.results or {}, self.work.starred }
  if edition and edition.neighbours and edition.neighbours.id == self.selected then
    table.insert(lists, tables.pluck(edition.neighbours.nearest or {}, "id"))
  end
  for _, failure in ipairs(step and step.failures or {}) do
    table.insert(lists, failure.misses)
  end
  if self.is_comparing and self.edition then
    table.insert(lists, tables.join(tables.first(self.edition.quiz.questions, QUESTIONS_AHEAD)))
  end
  return tables.join(lists)
end

--- Asks the good edition for whatever the page lacks.
---@private
function Exploration:_supply()
  local _, edition = self:in_view()
  if not edition or edition ~= self.edition then
    return
  end
  local wanted = self:shown()
  for _, step in ipairs(self.work.steps) do
    local first = step.results[1]
    wanted[#wanted + 1] = first and not self.work.looks[first] and first or nil
  end
  edition:draw(wanted)
  if self.selected then
    edition:find_neighbours(self.selected)
  end
  if not self.making then
    edition:survey()
  end
  if self.is_comparing then
    edition.quiz:supply()
  end
end

--- Attends to the script, its jobs and the file of work. It never waits.
---@return boolean is_busy whether it should be called again soon
function Exploration:tick()
  local news = self.source.path and self._watch:news()
  if news == "edited" or news == "saved" and self.problem then
    self:reload()
  end
  if self.trial then
    self.trial.host:listen()
  end
  if self.trial and self.trial.host.loaded and not self._is_tried then
    self:_try()
  end
  if self.edition then
    self.edition.host:listen()
  end
  if self._supplied ~= self.version then
    self._supplied = self.version
    self:_supply()
  end
  if self.making and system.clock() - self.making.began >= self.making.seconds + 1 then
    self.making.seconds = self.making.seconds + 1
    self:changed()
  end
  local is_judging = not self.making and self.edition ~= nil and self.edition:has_run_for(LONG)
  if self.saving:write() or is_judging ~= (self.is_judging or false) then
    self.is_judging = is_judging
    self:changed()
  end
  return self:is_busy()
end

--- Whether more is on its way.
---@return boolean
function Exploration:is_busy()
  local is_trying = self.trial and self.trial.host:is_busy()
  return is_trying or self.edition ~= nil and self.edition.host:is_busy()
end

--- Saves the work, and ends every process.
function Exploration:__close()
  self:stop()
  self:_drop_trial()
  if self.edition then
    self.edition.host:close()
  end
  self.saving:write(true)
end

return Exploration
