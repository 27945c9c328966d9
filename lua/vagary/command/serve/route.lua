-- The parts from which a page's routes are made. A handler takes the app and the request, and
-- returns a body, its type and perhaps more headers. An error that it raises is the request's
-- fault.
local check = require "vagary.util.check"
local files = require "vagary.storage.files"
local json = require "vagary.storage.json"

local route = {}

---@class vagary.serve.Route
---@field method string
---@field limit integer the most bytes in a body
---@field handle fun(app: table, request: vagary.serve.Request): string, string, table?

local PAGES = files.bundled("command/serve/page/")
local MAX_JSON = 1 << 14
local TYPES = {
  html = "text/html; charset=utf-8",
  css = "text/css; charset=utf-8",
  js = "text/javascript; charset=utf-8",
  svg = "image/svg+xml",
}

---@param handle function
---@return vagary.serve.Route
function route.get(handle)
  return { method = "GET", limit = 0, handle = handle }
end

--- A route that takes a small JSON object.
---@param handle fun(app: table, given: table): string, string
---@return vagary.serve.Route
function route.post(handle)
  local function decoded(app, request)
    local given, message = json.decode(request.body, "the request")
    if message then
      error(message, 0)
    end
    return handle(app, check.value(given, "the request", "table"))
  end
  return { method = "POST", limit = MAX_JSON, handle = decoded }
end

--- A value as the body and the type of an answer.
---@param value table
---@return string
---@return string
function route.json(value)
  return json.encode(value, true), "application/json"
end

--- The routes of a page's files, and of those that all pages share. Only these names reach the file
--- system, and none of them comes from a request.
---@param page string the name of its folder
---@return table<string, vagary.serve.Route>
function route.files(page)
  local routes = {}
  for _, folder in ipairs { PAGES .. "shared/", PAGES .. page .. "/" } do
    for _, name in ipairs(assert(files.list(folder))) do
      local kind = TYPES[name:match("%.(%w+)$")]
      routes[name == "index.html" and "/" or "/" .. name] = kind
        and route.get(function()
          return assert(files.read(folder .. name)), kind
        end)
    end
  end
  return routes
end

return route
