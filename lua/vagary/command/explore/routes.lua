-- What the page of an exploration can ask for. It names content by numbers and formats by fixed
-- words, so it can send neither code nor a path.
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local route = require "vagary.command.serve.route"
local tables = require "vagary.util.tables"
local takeaway = require "vagary.command.explore.takeaway"
local view = require "vagary.command.explore.view"
local work = require "vagary.command.explore.work"

local routes = {}

--- The quiz of the script that is in use.
---@param self vagary.explore.Exploration
---@return vagary.explore.Quiz
local function quiz_of(self)
  return (self.edition or errors.raise("the script has not loaded")).quiz
end

--- What each POST to /api/NAME does with its JSON object.
---@type table<string, fun(self: vagary.explore.Exploration, given: table)>
local ACTIONS = {
  like = function(self, given)
    if not self.work.starred[1] then
      errors.raise("star some results first")
    end
    local closeness = given.closeness
      and check.value(given.closeness, "closeness", { "number", min = 0, max = 1 })
    local favourites = tables.copy(self.work.starred)
    self:take_step { action = "like", favourites = favourites, closeness = closeness or nil }
  end,
  other = function(self)
    self:take_step { action = "other" }
  end,
  region = function(self, given)
    self:take_step { action = "region", box = work.checked_box(given.box) }
  end,
  longer = function(self)
    self:repeat_step(self.work:step(self.work.at) or errors.raise("there is no step yet"), true)
  end,
  stop = function(self)
    self:cancel()
  end,
  visit = function(self, given)
    local number = math.tointeger(check.value(given.step, "step", "integer"))
    if not self.work:step(number) then
      errors.raise("step: there is no step %d", number)
    end
    self:stop()
    self.work.at, self.seconds = number, nil
    self:changed(true)
  end,
  star = function(self, given)
    local place = check.value(given.place, "place", { "integer", min = 1, optional = true })
    self.work:star(given.id, check.value(given.is_starred, "is_starred", "boolean"), place)
    self:changed(true)
  end,
  select = function(self, given)
    self.selected = self.work:checked(given.id)
    self:changed()
  end,
  point = function(self, given)
    self.pointed = self.work:checked(given.id)
    self:changed()
  end,
  take = function(self, given)
    local format = check.value(given.format, "format", { "string", choices = takeaway.formats })
    self:take_away(format, given.with_broken == true)
  end,
  reload = function(self)
    if not self.source.path then
      errors.raise("there is no script to load again")
    end
    self:reload()
  end,
  compare = function(self)
    self.is_comparing = true
    self:changed()
  end,
  answer = function(self, given)
    quiz_of(self):answer(given)
    self:changed(true)
  end,
  pass = function(self, given)
    local ids = check.value(given.question, "question", "table")
    quiz_of(self):pass(tables.map({ 1, 2, 3 }, function(i)
      return self.work:checked(ids[i])
    end))
    self:changed()
  end,
  take_back = function(self)
    quiz_of(self):take_back()
    self:changed(true)
  end,
  search_by = function(self, given)
    local names = tables.pluck(quiz_of(self).scores or {}, "name")
    self:search_by(check.value(given.distance, "distance", { "string", choices = names }))
  end,
  done = function(self)
    self.is_done = self.source.is_at_prompt or errors.raise("Ctrl-C stops this server")
  end,
}

local BY_PATH = tables.merge(route.files("explore"), {
  ["/api/view"] = route.get(function(self, request)
    local is_same = request.query.since == ("%s-%d"):format(self.token, self.version)
    return route.json(is_same and { is_same = true } or view.of(self))
  end),
  ["/api/range"] = route.get(function(self, request)
    return route.json(view.range(self, request.query))
  end),
  ["/api/pictures"] = route.get(function(self, request)
    return view.pictures(self, request.query.ids or ""), "application/octet-stream"
  end),
  ["/favourites.zip"] = route.get(function(self)
    local zip = self.download and self.download.zip or errors.raise("nothing has been packed")
    return zip, "application/zip", { ["Content-Disposition"] = "attachment" }
  end),
})

for name, act in pairs(ACTIONS) do
  BY_PATH["/api/" .. name] = route.post(function(self, given)
    act(self, given)
    return route.json(view.of(self))
  end)
end

--- The route for a path, if there is one.
---@param path string
---@return vagary.serve.Route?
function routes.find(path)
  return BY_PATH[path]
end

return routes
