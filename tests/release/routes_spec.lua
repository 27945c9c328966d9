local json = require "dkjson"
local routes = require "tests.release.lists.routes"
local server = require "tests.support.server"
local support = require "tests.support"
local survey = require "tests.release.survey"

-- Sends one request to our own server. Gives the status and the body of the answer.
local function request(port, line, body)
  local dir <close> = support.folder()
  local lines = {
    line .. " HTTP/1.1",
    "Host: 127.0.0.1:" .. port,
    "Connection: close",
    "Content-Length: " .. #body,
    "",
    body,
  }
  local path = support.write(dir / "request", table.concat(lines, "\r\n"))
  local script = ('exec 3<>/dev/tcp/127.0.0.1/%d; cat "$0" >&3; cat <&3'):format(port)
  local command = "env -u LD_PRELOAD bash -c %s %s"
  local answer = support.shell(command:format(support.quote(script), support.quote(path))).out
  return tonumber(answer:match("^HTTP/1.1 (%d+)")), answer:match("\r\n\r\n(.*)")
end

describe("the released routes", function()
  if not (server.available and server.has("bash")) then
    return pending("needs libmicrohttpd and bash")
  end

  local running
  before_each(function()
    running = server.start("tests/fixtures/terrain-work-1.vagary", "--seed", "7", "--jobs", "1")
  end)
  after_each(function()
    running.stop()
  end)

  it("still answer", function()
    local gone = {}
    for _, route in ipairs(routes.requests) do
      local status, answer = request(running.port, route[1], route.body or "")
      if status ~= 200 then
        table.insert(gone, ("%s, which answers %s %s"):format(route[1], status, answer))
      end
    end
    survey.expect_none(gone)
  end)

  it("keep the fields of their answer", function()
    local work = assert(json.decode((select(2, request(running.port, "GET /api/work", "")))))
    survey.expect_none(survey.class("work", routes.work, { work }))
    survey.expect_none(survey.class("step", routes.step, work.steps))
    survey.expect_none(survey.class("candidate", routes.candidate, work.candidates))
  end)
end)

describe("the released routes of explore", function()
  if not (server.available and server.has("bash")) then
    return pending("needs libmicrohttpd and bash")
  end

  -- The view, once the server has nothing left to do.
  local function settled(port)
    for _ = 1, 2000 do
      local view = json.decode((select(2, request(port, "GET /api/view", ""))))
      assert(not view.problem, view.problem and view.problem.message)
      if view.step and not view.is_busy and (not view.download or view.download.is_ready) then
        return view
      end
      support.shell("sleep 0.02")
    end
    error("the server is still busy")
  end

  it("still answer, with their fields", function()
    local dir <close> = support.folder()
    local script = 'return { domain = require("vagary").tiles { size = 8 }, evaluations = 200 }'
    local path, work = support.write(dir / "maps.lua", script), dir / "work.vagary"
    local running <close> = server.launch(
      support.command("explore", path, "--work", work, "--port", "0", "--seed", "7", "--jobs", "1")
    )
    local released, gone, view = routes.explore, {}, settled(running.port)
    for _, route in ipairs(released.requests) do
      local status, answer = request(running.port, route[1], route.body or "")
      if status ~= (route.status or 200) then
        table.insert(gone, ("%s, which answers %s %s"):format(route[1], status, answer))
      end
      view = route.body and settled(running.port) or view
    end
    survey.expect_none(gone)
    local range = json.decode((select(2, request(running.port, "GET /api/range", ""))))
    survey.expect_none(survey.class("view", released.view, { view }))
    survey.expect_none(survey.class("step", released.step, { view.step }))
    survey.expect_none(survey.class("steps", released.steps, view.steps))
    survey.expect_none(survey.class("items", released.items, view.items))
    survey.expect_none(survey.class("range", released.range, { range }))
  end)
end)
