-- vagary serve
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"

local command = { summary = "Sketch terrain and refine it in a local web page." }

local FLAGS = {
  { "port", { "integer", min = 0, max = 65535 } },
  { "seed", { "integer", default = 1 } },
  { "jobs", { "integer", min = 1, max = 1024 } },
}
local USUAL_PORT = 8642

---@param parser table
function command.configure(parser)
  parser:argument("file", "Saved work to go on with, or a sketch as text or PNG."):args("?")
  parser:option("--port", ("The port on 127.0.0.1; 0 is any that is free (%d)."):format(USUAL_PORT))
  parser:option("--seed", "The seed of new work (1).")
  parser:option("--jobs", "The cores to use (all).")
end

---@param message string
---@param status integer
---@return integer
local function complain(message, status)
  io.stderr:write("vagary: ", message, "\n")
  return status
end

--- What the server starts with.
---@param seed integer
---@param path? string
---@return vagary.serve.App?
---@return string? message
local function first_app(seed, path)
  local routes, work = require "vagary.command.serve.routes", require "vagary.command.serve.work"
  local app = routes.take_up({}, work.new(seed))
  if not path then
    return app
  end
  local bytes, message = files.read(path, work.max_size)
  if not bytes then
    return nil, message
  end
  local ok, problem = pcall(routes.open, app, bytes, path)
  if not ok then
    return nil, path .. ": " .. require("vagary.command.serve").reason(problem)
  elseif problem then
    return nil, problem
  end
  return app
end

---@param http table
---@param port? integer the usual one if nil, or any other if that is taken
---@param app vagary.serve.App
---@return integer status
local function listen(http, port, app)
  local found, bound = http.listen(port or USUAL_PORT)
  if not found and not port then
    found, bound = http.listen(0)
  end
  local server <close> = found
  if not server then
    return complain(("cannot listen on 127.0.0.1:%d: %s"):format(port or 0, bound), 1)
  end
  local _, problem = pcall(function()
    io.write(("Open http://127.0.0.1:%d/ in a browser. Ctrl-C stops the server.\n"):format(bound))
    io.stdout:flush()
    require("vagary.command.serve").run(server, bound, app)
  end)
  return tostring(problem):find("interrupted!$") and 0 or complain(tostring(problem), 1)
end

---@param arguments table
---@return integer status
function command.run(arguments)
  local flags = {}
  for _, flag in ipairs(FLAGS) do
    local name, given = flag[1], arguments[flag[1]]
    local value = given and (tonumber(given) or given) or flag[2].default
    local problem = value and check.problem(value, flag[2])
    if problem then
      return complain(("--%s: %s"):format(name, problem), 2)
    end
    flags[name] = value and math.tointeger(value)
  end
  local built, http = pcall(require, "vagary.core.http")
  if not built then
    local advice = "install it (libmicrohttpd-dev on Debian and Ubuntu), and build Vagary again"
    return complain("serve needs libmicrohttpd: " .. advice, 1)
  end
  context.jobs = flags.jobs or system.cores()
  local app, message = first_app(flags.seed, arguments.file ~= "" and arguments.file or nil)
  return app and listen(http, flags.port, app) or complain(message --[[@as string]], 1)
end

return command
