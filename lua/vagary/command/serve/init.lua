-- The server of the terrain page. It runs on the caller's thread, a request at a time.
local guard = require "vagary.command.serve.guard"
local json = require "vagary.storage.json"
local routes = require "vagary.command.serve.routes"
local tables = require "vagary.util.tables"

local serve = {}

local HEADERS = {
  ["Cache-Control"] = "no-store",
  ["Content-Security-Policy"] = "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  ["Cross-Origin-Resource-Policy"] = "same-origin",
  ["X-Content-Type-Options"] = "nosniff",
}

---@param list string[][] pairs of a name and a value
---@return table<string, string>
local function by_name(list)
  local values = {}
  for _, pair in ipairs(list) do
    local name = pair[1]:lower()
    values[name] = values[name] and values[name] .. ", " .. pair[2] or pair[2]
  end
  return values
end

---@param server userdata
---@param status integer
---@param body string
---@param kind string
---@param more? table<string, string>
local function respond(server, status, body, kind, more)
  local headers, words = tables.merge(HEADERS, { ["Content-Type"] = kind }, more), {}
  for _, name in ipairs(tables.keys(headers)) do
    table.move({ name, headers[name] }, 1, 2, #words + 1, words)
  end
  server:respond(status, body, table.unpack(words))
end

---@param server userdata
---@param status integer
---@param reason string
---@param more? table<string, string>
local function refuse(server, status, reason, more)
  local text = utf8.len(reason) and reason or reason:gsub("[\128-\255]", "?")
  respond(server, status, json.encode({ error = text }, true), "application/json", more)
end

--- An error's message without the place in the source. Ctrl-C is passed on.
---@param problem any
---@return string
function serve.reason(problem)
  if type(problem) ~= "string" or problem:find("interrupted!$") then
    error(problem, 0)
  end
  return (problem:gsub('^[^\n"]-%.lua:%d+: ', ""))
end

---@param server userdata
---@param port integer
---@param app vagary.serve.App
---@param request vagary.serve.Request
local function settle(server, port, app, request)
  local status, reason = guard.refusal(request, port)
  local route = routes.find(request.path)
  if status then
    refuse(server, status, reason)
  elseif not route then
    refuse(server, 404, "there is nothing at that address")
  elseif route.method ~= (request.method == "HEAD" and "GET" or request.method) then
    refuse(server, 405, "that address takes " .. route.method, { Allow = route.method })
  elseif request.length > route.limit then
    refuse(server, 413, ("larger than the limit of %d bytes"):format(route.limit))
  else
    local ok, body, kind, more
    if request.body then
      ok, body, kind, more = pcall(route.handle, app, request)
    else
      ok, body = pcall(server.admit, server)
    end
    if not ok then
      refuse(server, 400, serve.reason(body))
    elseif body then
      respond(server, 200, body, kind, more)
    end
  end
end

--- Answers requests until an error, such as Ctrl-C, stops it.
---@param server userdata from `vagary.core.http`
---@param port integer
---@param app vagary.serve.App
function serve.run(server, port, app)
  while true do
    local request = server:next(50)
    if request then
      request.headers, request.query = by_name(request.headers), by_name(request.query)
      settle(server, port, app, request)
    end
  end
end

return serve
