-- What the terrain page can ask for.
local Download = require "vagary.command.serve.download"
local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local heightmap = require "vagary.domains.terrain.heightmap"
local reader = require "vagary.domains.terrain.reader"
local route = require "vagary.command.serve.route"
local sketch = require "vagary.domains.terrain.sketch"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local templates = require "vagary.domains.terrain.templates"
local work = require "vagary.command.serve.work"

local routes = {}

local MAX_SIDE = 4097
local BINARY = "application/octet-stream"

--- All that the server remembers.
---@class vagary.serve.App
---@field work vagary.serve.Work
---@field saving vagary.serve.Saving
---@field token string names the work in the addresses of pictures, so that browsers may keep them
---@field notice? string what the user should know of how this work came to be in hand
---@field download? vagary.serve.Download the last that the page asked for

---@return string
local function new_token()
  return ("%x-%x"):format(os.time(), math.floor(system.clock() * 1e6))
end

--- What the server starts with.
---@param saving vagary.serve.Saving
---@return vagary.serve.App
function routes.new_app(saving)
  return { saving = saving, work = saving.work, token = new_token() }
end

--- Makes a piece of work the one in hand. The last is set aside in a file of its own, unless saving
--- has failed: then the page has asked whether to drop it.
---@param app vagary.serve.App
---@param piece vagary.serve.Work
local function take_up(app, piece)
  local is_kept = not app.work:is_blank() and not app.saving.problem
  app.notice = is_kept and ("The work before this is in %s."):format(app.saving:set_aside()) or nil
  app.work, app.saving.work, app.token = piece, piece, new_token()
  if is_kept then
    app.saving:touch()
  end
end

--- Attends to the file of work and to a download.
---@param app vagary.serve.App
---@return boolean is_busy
function routes.tick(app)
  app.saving:write()
  if app.download then
    app.download:listen()
  end
  return false
end

--- Puts what a file holds in hand: a saved piece of work, or a sketch for the editor.
---@param app vagary.serve.App
---@param bytes string
---@param name string what to call the file in a message
---@return string? message why it is not a sketch; damaged work raises an error instead
function routes.open(app, bytes, name)
  if bytes:find("^\137V") then
    take_up(app, work.decode(bytes))
    return nil
  end
  local draft, message = reader.decode(bytes, name)
  if not draft then
    return message .. "; this is not saved work or a sketch"
  end
  app.work:edit(draft)
end

--- All that the page shows.
---@param app vagary.serve.App
---@return string
---@return string
local function view(app)
  local state, outlines = app.work.state, {}
  for name, template in pairs(templates) do
    outlines[name] = template._symbols
  end
  local steps = tables.map(state.steps, function(step)
    return {
      action = step.action,
      from = step.from,
      selected = step.selected,
      level = step.sketch.level + 1,
    }
  end)
  local candidates = tables.map(state.at > 0 and app.work:candidates(state.at) or {}, function(one)
    return { map = one.map._symbols, missed = one.missed, painted = one.sketch.painted }
  end)
  return route.json({
    token = app.token,
    saved = app.work.saved,
    notice = app.notice,
    palettes = tables.map({ 1, 2, 3, 4 }, sketch.colors),
    templates = outlines,
    draft = state.draft._symbols,
    origin = state.origin,
    at = state.at,
    steps = steps,
    sketch = state.at > 0 and state.steps[state.at].sketch._symbols or "",
    candidates = candidates,
  })
end

--- What each POST to /api/NAME does with its JSON object.
---@type table<string, fun(piece: vagary.serve.Work, given: table, app: vagary.serve.App)>
local ACTIONS = {
  draft = function(piece, given)
    piece:edit(sketch.of(given.sketch), given.origin)
  end,
  generate = function(piece, given)
    piece:edit(sketch.of(given.sketch), given.origin)
    piece:generate(given.origin and "edit" or "sketch", piece.state.draft, given.origin)
  end,
  continue = function(piece, place)
    piece:generate("continue", piece:candidate(place).sketch, place)
  end,
  refine = function(piece, place)
    piece:generate("refine", piece:candidate(place).map, place)
  end,
  edit = function(piece, place)
    piece:edit(piece:candidate(place).map, place)
  end,
  retry = function(piece, given)
    piece:generate("retry", piece:candidates(given.step)[1].sketch)
  end,
  select = function(piece, place)
    piece:select(place)
  end,
  visit = function(piece, given)
    piece:visit(given.step)
  end,
  new = function(piece, _, app)
    take_up(app, work.new(piece.state.seed + 1))
  end,
}

--- How each file of a candidate's heights is made, and its type.
---@type table<string, fun(map: vagary.heightmap): string, string>
local OF_HEIGHTS = {
  ["relief.png"] = function(map)
    return map:draw():png(), "image/png"
  end,
  ["heightmap.png"] = function(map)
    return map:png(), "image/png"
  end,
  ["heightmap.raw"] = function(map)
    return map:raw(), BINARY
  end,
  ["heightmap.exr"] = function(map)
    return map:exr(), BINARY
  end,
}

-- What the page shows is made in the same ways, from a candidate's preview.
local PREVIEWS =
  { ["preview.png"] = OF_HEIGHTS["relief.png"], ["preview.raw"] = OF_HEIGHTS["heightmap.raw"] }

local TILES = "tiles.txt"

--- One of a candidate's files, and its type.
---@param candidate vagary.terrain.Candidate
---@param name string
---@param size integer
---@param on_progress? fun(share: number)
---@return string
---@return string
local function file_of(candidate, name, size, on_progress)
  if name == TILES then
    return tostring(candidate.map), "text/plain; charset=utf-8"
  end
  return OF_HEIGHTS[name](heightmap.of(candidate.network, size, size, on_progress))
end

---@param app vagary.serve.App
---@return string
---@return string
local function progress_of(app)
  local download = app.download or errors.raise("no file is being made")
  local is_ready = download.bytes ~= nil
  return route.json { share = download.share, is_ready = is_ready, problem = download.problem }
end

---@param app vagary.serve.App
local function drop_download(app)
  if app.download then
    app.download:cancel()
  end
  app.download = nil
end

---@type table<string, vagary.serve.Route>
local FIXED = tables.merge(route.files("terrain"), {
  ["/api/work"] = route.get(view),
  ["/terrain.vagary"] = route.get(function(app)
    app.work.saved = true
    return app.work:encode(), BINARY, { ["Content-Disposition"] = "attachment" }
  end),
  ["/api/saving"] = route.get(function(app)
    app.saving:write(true)
    return route.json(app.saving:status())
  end),
  ["/api/make"] = route.post(function(app, given)
    local names = tables.join { tables.keys(OF_HEIGHTS), { TILES } }
    local name = check.value(given.file, "file", { "string", choices = names })
    local size = check.value(given.size, "size", { "integer", min = 1, max = MAX_SIDE })
    local candidate = app.work:candidate(check.value(given.place, "place", "table"))
    drop_download(app)
    app.download = Download.start(function(on_progress)
      return file_of(candidate, name, math.tointeger(size), on_progress)
    end)
    return progress_of(app)
  end),
  ["/api/progress"] = route.get(progress_of),
  ["/api/cancel"] = route.post(function(app)
    drop_download(app)
    return view(app)
  end),
  ["/made"] = route.get(function(app)
    local bytes = app.download and app.download.bytes or errors.raise("no file has been made")
    return bytes, app.download.kind, { ["Content-Disposition"] = "attachment" }
  end),
  ["/api/open"] = {
    method = "POST",
    limit = work.max_size,
    handle = function(app, request)
      local message = routes.open(app, request.body, "file")
      if message then
        error(message, 0)
      end
      app.saving:touch()
      return view(app)
    end,
  },
})

for name, act in pairs(ACTIONS) do
  FIXED["/api/" .. name] = route.post(function(app, given)
    app.notice = nil
    act(app.work, given, app)
    app.saving:touch()
    return view(app)
  end)
end

--- The route for a path, if there is one.
---@param path string
---@return vagary.serve.Route?
function routes.find(path)
  local step, number, name = path:match("^/terrain/(%d+)/(%d+)/([^/]+)$")
  if not (OF_HEIGHTS[name] or PREVIEWS[name] or name == TILES) then
    return FIXED[path]
  end
  return route.get(function(app, request)
    local given = request.query.size or "1025"
    local size = given:find("^%d+$") and tonumber(given)
    if not size or size < 1 or size > MAX_SIDE then
      errors.expected("size", "an integer from 1 to " .. MAX_SIDE, given)
    end
    local place = { step = tonumber(step), candidate = tonumber(number) }
    local body, kind
    if PREVIEWS[name] then
      body, kind = PREVIEWS[name](app.work:preview(place, size))
    else
      body, kind = file_of(app.work:candidate(place), name, size)
    end
    local lasting = request.query.work == app.token
    return body, kind, { ["Cache-Control"] = lasting and "private, max-age=86400" or nil }
  end)
end

return routes
