-- One version of the script, with what it has said of the content so far. It asks its host for the
-- cards and the neighbours that the page needs.
local Host = require "vagary.command.explore.host"
local Quiz = require "vagary.command.explore.quiz"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

-- The most seconds for judging again what earlier versions found.
local SURVEY_SECONDS = 10

--- The nearest neighbours of one piece of content.
---@class vagary.explore.Neighbours
---@field id integer
---@field nearest? { id: integer, distance: number }[] nil until they are known
---@field among? integer
---@field typical? number the median distance
---@field problem? string

--- What all the editions of an exploration share.
---@class vagary.explore.Shared
---@field work vagary.explore.Work
---@field version integer goes up with every change that the page can see

---@class vagary.explore.Edition
---@field host vagary.explore.Host
---@field text? string the script
---@field checksum integer of that
---@field cards table<integer, vagary.explore.Card> by id
---@field formats? string[] those in which its content can be taken away
---@field neighbours? vagary.explore.Neighbours
---@field quiz vagary.explore.Quiz
---@field private _shared vagary.explore.Shared
---@field private _is_drawn table<integer, true>
---@field private _is_surveyed? boolean
---@field private _cancel table<string, fun()> for each kind of job that is running
---@field private _began table<string, number> when the last of each kind did
local Edition = {}
Edition.__index = Edition

---@param source vagary.explore.Source
---@param shared vagary.explore.Shared
---@return vagary.explore.Edition
function Edition.new(source, shared)
  local self = { host = Host.new(source), text = source.text, cards = {} }
  self.checksum = system.crc32(source.text or "")
  self._shared, self._is_drawn, self._cancel, self._began = shared, {}, {}, {}
  self.quiz = Quiz.new(self, shared.work)
  return setmetatable(self, Edition)
end

--- Starts a job, in place of any of the same kind.
---@param kind string
---@param task { job: string }
---@param listener fun(news: table)
function Edition:start(kind, task, listener)
  self:cancel(kind)
  self._began[kind] = system.clock()
  self._cancel[kind] = self.host:start(task, function(news)
    if news.is_over then
      self._cancel[kind] = nil
    end
    self._shared.version = self._shared.version + 1
    listener(news)
  end)
end

---@param kind string
function Edition:cancel(kind)
  if self._cancel[kind] then
    self._cancel[kind]()
    self._cancel[kind] = nil
  end
end

---@param kind string
---@return boolean
function Edition:is_running(kind)
  return self._cancel[kind] ~= nil
end

--- Whether any job has been running for some seconds.
---@param seconds number
---@return boolean
function Edition:has_run_for(seconds)
  for kind in pairs(self._cancel) do
    if system.clock() - self._began[kind] >= seconds then
      return true
    end
  end
  return false
end

--- Ends every job. What they were to do is not tried again.
function Edition:cancel_all()
  for _, kind in ipairs(tables.keys(self._cancel)) do
    self:cancel(kind)
  end
  self._is_surveyed = true
  if self.neighbours and not self.neighbours.nearest then
    self.neighbours.problem = "The measuring was stopped."
  end
end

--- Takes in cards, and gives their ids, each once.
---@param cards vagary.explore.Card[]
---@return integer[]
function Edition:take(cards)
  local ids, shared = {}, self._shared
  for _, card in ipairs(cards) do
    local id = card.id or shared.work:id_of(card.genome)
    if card.look then
      card.look.stamp = shared.version
      shared.work.looks[id], self._is_drawn[id], card.look = card.look, true, nil
    end
    shared.work.looks[id] = shared.work.looks[id] or card.spare_look
    if card.broken or card.problem then
      self.cards[id], card.genome = card, nil
    end
    self.formats = self.formats or card.formats
    table.insert(ids, id)
  end
  return tables.distinct(ids)
end

--- Whether some content is known to break no constraint.
---@param id integer
---@return boolean
function Edition:is_valid(id)
  local card = self.cards[id]
  return card ~= nil and card.broken ~= nil and next(card.broken) == nil
end

--- Some content, as a job takes it.
---@param ids integer[]
---@return vagary.explore.Known[]
function Edition:known(ids)
  return tables.map(ids, function(id)
    local features = self:is_valid(id) and self.cards[id].features or nil
    return { id = id, genome = self._shared.work.genomes[id], features = features }
  end)
end

--- All the valid content of the history and the favourites.
---@return integer[]
function Edition:found()
  local work = self._shared.work
  local ids = tables.distinct(tables.join { work.starred, work:ids_in("results", "others") })
  return tables.filter(ids, function(id)
    return self:is_valid(id)
  end)
end

--- Has the looks of some content made, unless they have been, or others are being made.
---@param ids integer[]
function Edition:draw(ids)
  if self._cancel.drawing then
    return
  end
  local missing = tables.filter(ids, function(id)
    local is_missing = not self._is_drawn[id]
    self._is_drawn[id] = true -- also if it fails, so that it is not tried for ever
    return is_missing
  end)
  if missing[1] then
    local task = { job = "describe", known = self:known(missing), is_drawn = true }
    self:start("drawing", task, function(news)
      self:take(news.cards or {})
      for _, id in ipairs(news.problem and missing or {}) do
        self.cards[id] = self.cards[id] or { problem = news.problem }
      end
    end)
  end
end

--- Has what earlier versions found judged again, once.
function Edition:survey()
  if self._is_surveyed or self._cancel.survey then
    return
  end
  local unknown = tables.filter(self._shared.work:ids_in("results", "others"), function(id)
    return not self.cards[id]
  end)
  self._is_surveyed = unknown[1] == nil
  if unknown[1] then
    local task = { job = "describe", known = self:known(unknown), seconds = SURVEY_SECONDS }
    self:start("survey", task, function(news)
      self:take(news.cards or {})
      if news.is_over then
        self._is_surveyed, self.neighbours = true, nil
      end
    end)
  end
end

--- Has the neighbours of some valid content found, unless they have been.
---@param id integer
function Edition:find_neighbours(id)
  if self.neighbours and self.neighbours.id == id or not self:is_valid(id) then
    return
  end
  local others = tables.filter(self:found(), function(other)
    return other ~= id
  end)
  local task = { job = "neighbours", one = self:known({ id })[1], known = self:known(others) }
  self.neighbours = { id = id }
  self:start("neighbours", task, function(news)
    if self.neighbours and (news.nearest or news.problem) then
      self.neighbours = tables.merge(news, { id = id })
    end
  end)
end

return Edition
