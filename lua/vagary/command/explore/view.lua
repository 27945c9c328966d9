-- An exploration as the page takes it: plain data for JSON. explore/api.js gives its shape.
local tables = require "vagary.util.tables"

local view = {}

-- The lines of the script that are shown on each side of an error.
local CONTEXT = 2

--- The names and the numbers of a table, as pairs in the order of the names.
---@param numbers? table<string, number>
---@return { [1]: string, [2]: number }[]
local function pairs_of(numbers)
  return tables.map(tables.keys(numbers or {}), function(name)
    return { name, numbers[name] }
  end)
end

---@param self vagary.explore.Exploration
---@param id integer
---@param edition? vagary.explore.Edition
---@return table
local function item_of(self, id, edition)
  local look = self.work.looks[id] or {}
  local card = edition and edition.cards[id] or self.edition and self.edition.cards[id] or {}
  return {
    id = id,
    stamp = look.png and ("%s-%d"):format(self.token, look.stamp),
    width = look.width,
    height = look.height,
    ground = look.ground,
    fields = look.fields,
    text = look.text,
    broken = pairs_of(card.broken),
    measures = pairs_of(card.measures),
    unmeasured = card.unmeasured,
    problem = card.problem,
  }
end

--- An error, with the lines round the first place in the script that it names.
---@param message string
---@param source vagary.explore.Source
---@return table
local function problem_of(message, source)
  local problem = { message = message:gsub("\nstack traceback:.*", ""), lines = {} }
  local name = source.path and source.path:match("[^/]*$"):sub(-40):gsub("%p", "%%%0")
  problem.line = name and math.tointeger(tonumber(message:match(name .. ":(%d+)")))
  local number = 0
  for line in (problem.line and source.text .. "\n" or ""):gmatch("(.-)\r?\n") do
    number = number + 1
    if math.abs(number - problem.line) <= CONTEXT then
      table.insert(problem.lines, { number, line:sub(1, 300) })
    end
  end
  return problem
end

--- The step in view. The constraints that nothing broke are listed too.
---@param step vagary.explore.Step
---@param edition? vagary.explore.Edition
---@return table
local function details_of(step, edition)
  local failures, is_listed = tables.copy(step.failures), {}
  for _, failure in ipairs(failures) do
    is_listed[failure.name] = true
  end
  local is_known = edition and step.script == edition.checksum and not step.is_uncounted
  for _, name in ipairs(is_known and edition.host.loaded.constraints or {}) do
    failures[#failures + 1] = not is_listed[name] and { name = name, count = 0, misses = {} } or nil
  end
  return {
    number = step.number,
    results = step.results,
    evaluations = step.evaluations,
    warning = step.warning,
    box = step.box,
    is_repeat = step.stream ~= step.number,
    is_uncounted = step.is_uncounted,
    failures = failures,
  }
end

---@param step vagary.explore.Step
---@return table
local function entry_of(step)
  return {
    number = step.number,
    action = step.action,
    distance = step.distance,
    is_repeat = step.stream ~= step.number,
    is_long = step.is_long,
    from = step.from,
    count = #step.results,
    first = step.results[1],
  }
end

---@param self vagary.explore.Exploration
---@return table
local function quiz_of(self)
  local quiz = self.edition.quiz
  return {
    questions = quiz.questions,
    scores = quiz.scores,
    answers = #self.work.answers,
    in_use = self.edition.host.loaded.distance,
    problem = quiz.problem and quiz.problem:match("[^\n]*"),
  }
end

--- All that the page shows, but for the expressive range.
---@param self vagary.explore.Exploration
---@return table
function view.of(self)
  local step, edition = self:in_view()
  local work, making = self.work, self.making
  local ids = self:shown()
  for _, each in ipairs(work.steps) do
    ids[#ids + 1] = each.results[1]
  end
  local items = tables.map(tables.distinct(ids), function(id)
    return item_of(self, id, edition)
  end)
  local good = self.edition or edition
  return tables.merge(self.saving:status(), {
    token = self.token,
    version = self.version,
    title = self.source.title,
    is_watched = self.source.path ~= nil,
    is_at_prompt = self.source.is_at_prompt,
    is_loading = self.trial ~= nil and not self.trial.host.loaded,
    is_busy = self:is_busy(),
    can_breed = good and good.host.loaded.can_breed or false,
    lacks_domain = good and not good.host.loaded.can_breed,
    is_judging = self.is_judging,
    formats = good and good.formats or {},
    making = making and {
      evaluations = making.step.evaluations,
      budget = making.budget,
      found = #making.step.results,
      seconds = making.seconds,
      failures = details_of(making.step, making.edition).failures,
    },
    seconds = self.seconds,
    problem = self.problem and problem_of(self.problem, self.source),
    steps = tables.map(work.steps, entry_of),
    step = step and details_of(step, edition),
    starred = work.starred,
    neighbours = edition and edition.neighbours,
    download = self.download and {
      number = self.download.number,
      is_ready = self.download.zip ~= nil,
      missing = self.download.missing,
      problem = self.download.problem,
    },
    quiz = self.is_comparing and self.edition and quiz_of(self) or nil,
    items = items,
  })
end

--- The PNG files of some content, each after four bytes that give its length. A browser takes far
--- longer to ask for small pictures one by one than to show them.
---@param self vagary.explore.Exploration
---@param ids string with commas between them
---@return string
function view.pictures(self, ids)
  local parts = {}
  for id in ids:gmatch("[^,]+") do
    local look = self.work.looks[math.tointeger(tonumber(id)) or 0]
    parts[#parts + 1] = (">s4"):pack(look and look.png or "")
  end
  return table.concat(parts)
end

--- The names of the measures, and two of them for all that has been found. A name that is not among
--- them gives way to one that varies.
---@param self vagary.explore.Exploration
---@param wanted { x: string?, y: string? }
---@return table
function view.range(self, wanted)
  local edition = self.edition
  local found, first, varies = edition and edition:found() or {}, {}, {}
  for _, id in ipairs(found) do
    for name, value in pairs(edition.cards[id].measures) do
      first[name] = first[name] or value
      varies[name] = varies[name] or value ~= first[name]
    end
  end
  local names = tables.keys(first)
  local function choice(name, other)
    local varied = tables.filter(names, function(each)
      return varies[each] and each ~= other
    end)
    return first[name] and name or varied[1] or names[1]
  end
  local x = choice(wanted.x, wanted.y)
  local y, points = choice(wanted.y, x), {}
  for _, id in ipairs(found) do
    local measures = edition.cards[id].measures
    points[#points + 1] = measures[x] and measures[y] and { id, measures[x], measures[y] } or nil
  end
  return { names = names, x = x, y = y, points = points }
end

return view
