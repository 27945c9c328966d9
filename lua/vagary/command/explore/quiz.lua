-- "Which is nearer?", for one edition of the script: the questions that wait, and the scores.
local distances = require "vagary.command.explore.distances"
local new_rng = require "vagary.rng"
local tables = require "vagary.util.tables"

-- Questions are made so many at a time, once fewer than FEW are left. They are about a sample of
-- POOL of the finds.
local AT_A_TIME, FEW, POOL = 8, 5, 40

---@class vagary.explore.Quiz
---@field questions integer[][] each has the id of what is shown, and those of the two choices
---@field scores? { name: string, share: number?, count: integer, problem: string? }[]
---@field problem? string
---@field private _edition vagary.explore.Edition
---@field private _work vagary.explore.Work
---@field private _asked table<string, true> by their keys, the questions that have been made
---@field private _rounds integer how often questions have been asked for
---@field private _spent_at? integer how many finds there were when no new question could be made
---@field private _is_scored? boolean
local Quiz = {}
Quiz.__index = Quiz

---@param edition vagary.explore.Edition
---@param work vagary.explore.Work
---@return vagary.explore.Quiz
function Quiz.new(edition, work)
  local self = { questions = {}, _edition = edition, _work = work, _asked = {}, _rounds = 0 }
  for _, answer in ipairs(work.answers) do
    self._asked[distances.key(answer.shown, answer.nearer, answer.farther)] = true
  end
  return setmetatable(self, Quiz)
end

--- Takes a question out of those that wait.
---@param ids integer[]
function Quiz:pass(ids)
  local key = distances.key(table.unpack(ids))
  self.questions = tables.filter(self.questions, function(question)
    return distances.key(table.unpack(question)) ~= key
  end)
end

--- Keeps an answer.
---@param answer vagary.Judgement by ids
function Quiz:answer(answer)
  answer = self._work:answer(answer)
  self:pass { answer.shown, answer.nearer, answer.farther }
  self._is_scored = false
end

--- Takes back the last answer, and asks its question again.
function Quiz:take_back()
  local answer = table.remove(self._work.answers)
  if answer then
    local first, second = answer.nearer, answer.farther
    table.insert(
      self.questions,
      1,
      { answer.shown, math.min(first, second), math.max(first, second) }
    )
    self._is_scored = false
  end
end

--- Has more questions made, if few are left.
---@private
function Quiz:_ask()
  local edition = self._edition
  if #self.questions >= FEW or edition:is_running("questions") or edition:is_running("survey") then
    return
  end
  local found, made = edition:found(), 0
  if #found == self._spent_at then
    return
  end
  self._rounds = self._rounds + 1
  local rng = new_rng(self._work.seed):split(#self._work.answers, self._rounds)
  rng:shuffle(found)
  local task =
    { job = "ask", asked = self._asked, count = AT_A_TIME, seed = rng:integer(1, 1 << 40) }
  task.known, self._spent_at = edition:known(tables.first(found, POOL)), #found
  edition:start("questions", task, function(news)
    if news.question then
      table.insert(self.questions, news.question)
      self._asked[distances.key(table.unpack(news.question))], made = true, made + 1
    elseif news.is_over then
      self.problem, self._spent_at = news.problem, made == 0 and #found or nil
    end
  end)
end

--- Has whatever it lacks made.
function Quiz:supply()
  self:_ask()
  if self._is_scored or self._edition:is_running("scores") then
    return
  end
  self._is_scored = true
  local task = { job = "score", answers = self._work.answers }
  task.known = self._edition:known(self._work:ids_in_answers())
  self._edition:start("scores", task, function(news)
    self.scores, self.problem = news.scores or self.scores, news.problem or self.problem
  end)
end

return Quiz
