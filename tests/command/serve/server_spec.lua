local json = require "vagary.storage.json"
local server = require "tests.support.server"
local support = require "tests.support"

describe("vagary serve", function()
  it("says what to install where the module was not built", function()
    local hide = 'package.preload["vagary.core.http"] = error'
    local result =
      support.shell("LUA_INIT_5_4=" .. support.quote(hide) .. " " .. support.command("serve"))
    assert.equal(1, result.status)
    assert.matches("libmicrohttpd-dev", result.err, 1, true)
  end)

  if not (server.available and server.has("bash")) then
    return pending("needs libmicrohttpd and bash")
  end

  local running
  lazy_setup(function()
    running = server.start("tests/fixtures/terrain-work-1.vagary")
  end)
  lazy_teardown(function()
    running.stop()
  end)

  -- Sends bytes to our own server. Gives the status and the body of the answer, if there is one.
  local function exchange(bytes)
    local dir <close> = support.folder()
    local script = ("exec 3<>/dev/tcp/127.0.0.1/%d; cat $0 >&3; timeout 60 cat <&3"):format(
      running.port
    )
    local line = "env -u LD_PRELOAD bash -c %s %s"
    local out =
      support.shell(line:format(support.quote(script), support.write(dir / "request", bytes))).out
    return tonumber(out:match("^HTTP/1.1 (%d+)")), out:match("\r\n\r\n(.*)")
  end

  local function request(line, headers, body)
    headers = headers or {}
    local lines = { line .. " HTTP/1.1", "Connection: close", table.unpack(headers) }
    lines[#lines + 1] = headers.host ~= false
        and "Host: " .. (headers.host or "127.0.0.1:" .. running.port)
      or nil
    lines[#lines + 1] = body and "Content-Length: " .. #body
    return exchange(table.concat(lines, "\r\n") .. "\r\n\r\n" .. (body or ""))
  end

  local function current()
    local status, body = request("GET /api/work")
    assert.equal(200, status)
    return json.decode(body, "work")
  end

  it("serves its page and the work that it was given", function()
    assert.matches("<title>Vagary terrain</title>", select(2, request("GET /")), 1, true)
    assert.equal(200, request("GET /main.js", { host = "localhost:" .. running.port }))
    assert.equal(2, #current().steps)
    assert.equal(2 * 5 * 5, #select(2, request("GET /terrain/2/1/heightmap.raw?size=5")))
    assert.matches("^v/1\1", (select(2, request("GET /terrain/2/1/heightmap.exr?size=5"))))
    assert.equal(2 * 5 * 5, #select(2, request("GET /terrain/2/1/preview.raw?size=5")))
  end)

  it("listens on the loopback address only", function()
    local sockets = io.open("/proc/net/tcp")
    if not sockets then
      return pending("needs Linux")
    end
    local listening = ("(%%x+):%04X 00000000:0000 0A"):format(running.port)
    assert.equal("0100007F", sockets:read("a"):match(listening))
    sockets:close()
  end)

  it("refuses a foreign Host or Origin, and changes nothing", function()
    local ours = "127.0.0.1:" .. running.port
    for _, headers in ipairs {
      { host = "example.invalid:" .. running.port },
      { host = ours .. ".example.invalid" },
      { host = "localhost.example.invalid:1" },
      { host = "localhost:1", "Origin: http://localhost:2" },
      { host = "localhost:1", "Origin: http://" .. ours },
      { "Origin: http://example.invalid" },
      { "Origin: null" },
      { "Origin: http://127.0.0.1:1" },
      { "Origin: http://" .. ours .. ".example.invalid" },
      { "Sec-Fetch-Site: cross-site" },
    } do
      assert.equal(403, request("GET /api/work", headers))
      assert.equal(403, request("POST /api/new", headers, "{}"))
    end
    -- From version 1.0, libmicrohttpd itself refuses a request with no Host, or with two.
    for _, headers in ipairs { { host = false }, { "Host: example.invalid" } } do
      assert.matches("^40[03]$", tostring((request("GET /api/work", headers))))
      assert.matches("^40[03]$", tostring((request("POST /api/new", headers, "{}"))))
    end
    assert.equal(2, #current().steps)
    assert.equal(200, request("POST /api/visit", { "Origin: http://" .. ours }, '{"step":1}'))
    assert.equal(
      200,
      request("GET /", { "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document" })
    )
  end)

  it("answers through a forwarded port", function()
    for _, host in ipairs { "localhost:9000", "127.0.0.1:1", "[::1]:9000", "LocalHost" } do
      local headers = { host = host, "Origin: http://" .. host }
      assert.equal(200, request("POST /api/visit", headers, '{"step":1}'))
    end
  end)

  it("serves no file but its own", function()
    for _, path in ipairs {
      "/../routes.lua",
      "/%2e%2e/routes.lua",
      "/..%2froutes.lua",
      "/terrain/1/1/../../../../routes.lua",
      "/" .. support.root .. "/Makefile",
      "/jsconfig.json",
    } do
      assert.equal(404, request("GET " .. path))
    end
  end)

  it("refuses an oversized request before its body comes", function()
    assert.equal(413, request("POST /api/generate", { "Content-Length: 100000" }))
    assert.equal(413, request("POST /api/open", { "Content-Length: 999999999999" }))
    assert.equal(411, request("POST /api/open", { "Transfer-Encoding: chunked" }))
    assert.equal(431, request("GET /", { ("X: y\r\n"):rep(250) .. "X: y" }))
    assert.not_equal(200, request("GET /" .. ("a"):rep(100000)))
    assert.equal(2, #current().steps)
  end)

  it("refuses a malformed request, and stays up", function()
    for _, case in ipairs {
      { "generate", "{", "not valid JSON" },
      { "generate", ("["):rep(5000), "nested" },
      { "generate", "7", "expected a table" },
      { "generate", '{"sketch":"012012012"}', "sketch: expected" },
      { "generate", '{"sketch":"000000000","origin":{"step":9,"candidate":1}}', "no candidate" },
      { "refine", '{"step":1,"candidate":1e99}', "candidate: expected an integer" },
      { "retry", "{}", "step: expected an integer" },
      { "visit", '{"step":"\255"}', "step: expected an integer" },
      { "open", "\137VAGARY\n", "cut off" },
      { "open", "", "file:1:1: expected a square" },
    } do
      local status, body = request("POST /api/" .. case[1], {}, case[2])
      assert.equal(400, status)
      assert.matches(case[3], json.decode(body, "answer").error, 1, true)
      assert.not_matches("%.lua", body)
    end
    assert.equal(400, request("GET /terrain/1/1/relief.png?size=99999"))
    assert.equal(400, request("GET /terrain/99999999999999999999/1/relief.png"))
    assert.equal(400, request("GET /terrain/1/9/preview.png"))
    assert.equal(405, request("GET /api/new"))
    assert.not_equal(200, request("POST /api/new", { "Content-Length: -1" }))
    assert.not_equal(200, exchange("\22\3\1\255\r\n\r\n"))
    assert.equal(2, #current().steps)
  end)

  it("gives one line for a port that is taken, a bad flag or a bad file", function()
    for message, words in pairs {
      ["cannot listen on 127.0.0.1:" .. running.port] = { "--port", running.port },
      ["--port: expected an integer from 0 to 65535"] = { "--port", "eighty" },
      ["Makefile:1:1: expected a zone"] = { "Makefile", "--port", 0 },
    } do
      local result = support.vagary("serve", table.unpack(words))
      assert.not_equal(0, result.status)
      assert.matches("vagary: " .. message, result.err, 1, true)
    end
  end)

  it("stops cleanly on Ctrl-C", function()
    local another <close> = server.start()
    assert.equal(0, another.stop())
  end)
end)
