local complete = require "vagary.command.repl.complete"
local history = require "vagary.command.repl.history"
local support = require "tests.support"
local tmux = require "tests.support.tmux"
local vagary = require "vagary"

local function piped(text, ...)
  return support.shell(
    ("printf %%s %s | %s"):format(support.quote(text), support.command("repl", ...))
  )
end

describe("vagary repl, from a pipe", function()
  it("prints expressions, joins lines and keeps locals", function()
    local result =
      piped("1 + 1\nlocal a, b = 3, {\n4 }\na *\n2, b\n_ + 1\nlocal function f()\nend\nf()\nnil")
    assert.same({ 0, "2\n6\t{ 4 }\n7\nnil\n" }, { result.status, result.out })
    assert.matches("^vagary: input is not a terminal[^\n]*\n$", result.err)
  end)

  it("goes on after an error, and fails at the end", function()
    local result = piped("vagary.rng('x')\nx = = 1\nerror { code = 7 }\n'alive'\nif true then")
    assert.same({ 1, "alive\n" }, { result.status, result.out })
    assert.matches(
      "\ninput:1: seed: [^\n]*\ninput:1: unexpected symbol.*\n{ code = 7 }\n.*'end' expected",
      result.err
    )
  end)

  it("changes a distance and a constraint in the middle of a search", function()
    local result = piped([[
      s = vagary.search { domain = vagary.hulls(), population = 30, generations = 3 }:run()
      before = s:feasible()[1].score
      _ = s:set { distance = function() return 7 end }
      before ~= 7, s:feasible()[1].score
      _ = s:set { constraints = { never = function() return 0.5 end } }
      #s:feasible(), #s:archive(), s:step().generation]])
    assert.equal("true\t7.0\n0\t0\t4\n", result.out)
  end)

  it("opens a finished run, and refuses any other folder", function()
    local dir <close> = support.folder()
    support.vagary("run", "custom_style", "runs=1", "generations=5", "--out", dir / "out")
    local result = piped("run.parameters.runs, run.darts[1].schema ~= nil", dir / "out/")
    assert.matches(
      "^run = run of custom_style in .*/out; kept: darts, gunboats\n1\ttrue\n$",
      result.out
    )
    result = piped("1", dir.path)
    assert.same({ 1, "" }, { result.status, result.out })
    assert.matches("is not the folder of a finished run", result.err)
  end)
end)

describe("completion", function()
  local scope = { vagary = vagary, rng = vagary.rng(1), list = { { alpha = 1, _beta = 2 } } }
  scope.search = vagary.search { domain = vagary.hulls() }
  scope.picture = vagary.image.new(1, 1)

  for text, expected in pairs {
    ["x = pic"] = "picture",
    ["whi"] = "while",
    ["vagary.s"] = "search ships show sketches sprites stats store study",
    ["f(1, vagary.stats.me"] = "mean median",
    ["search.gen"] = "generation generations",
    ["search:s"] = "save set step",
    ["search:gen"] = "",
    ["picture.w"] = "width",
    ["picture:s"] = "save scale set",
    ["'a'..rng:n"] = "normal",
    ["list[1]."] = "alpha",
    ["list[1]._"] = "_beta",
    ["search:run():feasible()[1].g"] = "genome",
    ["vagary.search { domain = d }:st"] = "step",
    ["vagary.search { domain = vagary.hulls { width = 9 },\n  po"] = "population",
    ["vagary.novelty(f(a), { "] = "archive distance k",
    ["vagary.search { domain = vag"] = "vagary",
    ['vagary.search { domain = d, method = "fi'] = "fi2ns fi2pop fins",
    ['vagary.search { domain = "wh'] = "",
    ["nothing.at.al"] = "",
    ["1):"] = "",
  } do
    it(("of %q"):format(text), function()
      assert.equal(expected, table.concat(complete(text, scope), " "))
      assert.equal(0, scope.search.evaluations)
    end)
  end
end)

describe("the history file", function()
  it("keeps entries of several lines, and only the latest thousand", function()
    local dir <close> = support.folder()
    support.write(dir / "history", ("old\n"):rep(1999))
    history.append(dir / "history", "do\n\tx = 1\nend")
    local entries = history.read(dir / "history")
    assert.same({ 1000, "do\n\tx = 1\nend" }, { #entries, entries[1000] })
    assert.equal(("old\n"):rep(999) .. "do\n\t\tx = 1\n\tend\n", support.read(dir / "history"))
  end)
end)

local REPL = support.command("repl")
local in_tmux = tmux.available and it or pending
local with_readline = tmux.available and package.searchpath("readline", package.path) and it
  or pending

local function started(line)
  local terminal = tmux.start(line or REPL)
  terminal:expect("\n>$")
  return terminal
end

-- Enters a line that prints "working" and never ends, and stops it.
local function interrupt(terminal, line)
  terminal:enter(line):expect("\nworking$")
  terminal:press("C-c"):expect("\ninterrupted\n>$")
end

describe("vagary repl, in a terminal", function()
  with_readline("edits, completes and remembers", function()
    local terminal <close> = started(REPL .. "; " .. REPL)
    terminal:press("stats.med", "C-a", "vagary.", "C-e", "Tab", " { 1, 5, 9 }", "Enter")
    terminal:expect("> vagary.stats.median { 1, 5, 9 }\n5.0\n>$")
    terminal:enter("for i = 6, 7 do"):expect("\n>>$")
    terminal:enter("print(i * i) end"):expect("\n36\n49\n>$")
    terminal:press("C-d"):expect("leaves.\n>$")
    terminal
      :press("Up", "Enter")
      :expect("leaves.\n> for i = 6, 7 do\nprint%(i %* i%) end\n36\n49\n>$")
    terminal:press("C-d"):expect("status 0")
    assert.matches("^vagary.stats.median", support.read(terminal.dir / "vagary/history"))
  end)

  with_readline("runs pasted lines one by one", function()
    local terminal <close> = started()
    terminal:command("set-buffer", 'local a = ("x")\n  :rep(3)\nlocal b = #a\nb * 14')
    terminal:command("paste-buffer", "-p")
    terminal:press("Enter"):expect("\n42\n>$")
  end)

  with_readline("drops the entry at each Ctrl-C", function()
    local terminal <close> = started()
    for i = 1, 5 do
      terminal:enter("if true then"):expect("\n>>$")
      terminal:press("vagary.s", "Tab", "Tab", "x" .. i):expect("x" .. i .. "$")
      terminal:press("C-c"):expect("x" .. i .. "%^C\n>$")
    end
    terminal:enter("6 * 7"):expect("\n42\n>$")
  end)

  with_readline("edits again after Ctrl-Z and fg", function()
    local terminal <close> = started("echo shell; PS1='>' sh -i")
    terminal:enter(REPL):expect("leaves.\n>$")
    terminal:press("C-z"):expect("Stopped.*\n>$")
    terminal:enter("fg"):expect("fg\n.*repl")
    terminal:press("vagary.nov", "Tab"):expect("vagary.novelty$")
  end)

  in_tmux("stops a search or a training any number of times, and goes on", function()
    local terminal <close> = started()
    terminal:enter(
      "s = vagary.search { domain = vagary.hulls(), generations = 1e9, archive_limit = 50 }"
    )
    terminal:enter("once = function() print('working') s:set { on_generation = os.clock } end")
    terminal:enter("require('vagary.util.context').progress = false")
    for _ = 1, 3 do
      interrupt(terminal, "s:set { on_generation = once }:run()")
    end
    terminal:enter(
      "g = s.generation s:step() print(s.generation - g, #s.history - g, #s:individuals())"
    )
    terminal:expect("\n1%s+2%s+100\n>$")
    terminal:enter("n, x = vagary.network { sizes = { 2, 4, 2 } }, { { 0, 1 }, { 1, 0 } }")
    interrupt(terminal, "print('working') while true do n:train(x, x, { epochs = 1e6 }) end")
    terminal:enter("n:loss(x, x) < 1"):expect("\ntrue\n>$")
  end)

  in_tmux("ends the workers at Ctrl-C, and can start more", function()
    local terminal <close> = started()
    terminal:enter("pid = require('vagary.core.system').pid")
    terminal:enter(
      "vagary.runs(2, function() print('pid ' .. pid()) while true do end end, { jobs = 2 })"
    )
    local pids = { terminal:expect("pid (%d+).*pid (%d+)") }
    terminal:press("C-c"):expect("\ninterrupted\n>$")
    for _, pid in ipairs(pids) do
      assert.not_equal(0, support.shell("kill -0 " .. pid).status)
    end
    terminal
      :enter("vagary.runs(3, function(i) return i * i end, { jobs = 2 })")
      :expect("{ 1, 4, 9 }\n>$")
  end)

  in_tmux("draws in colour, to fit, unless NO_COLOR is set", function()
    local line = "show(vagary.image.new(400, 100, '#ff0000'))"
    local terminal <close> = started(REPL .. "; NO_COLOR=1 " .. REPL)
    terminal:enter(line):expect("\n" .. ("▀"):rep(100) .. "\nimage 400 x 100\n>$")
    assert.matches("\27[38;5;196m", terminal:screen(true), 1, true)
    terminal:press("C-d"):expect("leaves.\n>$")
    terminal:enter(line):expect("\n" .. ("#"):rep(100) .. "\nimage 400 x 100\n>$")
  end)

  in_tmux("works without lua-readline, and says what to install", function()
    local terminal <close> = started([[LUA_INIT="package.preload.readline = error" ]] .. REPL)
    terminal:expect("install lua%-readline")
    terminal:enter("x = {"):expect("\n>>$")
    terminal:press("C-c"):expect("%^C\n>$")
    interrupt(terminal, "print('working') while true do end")
    terminal:enter("6 * 7"):expect("\n42\n>$")
    terminal:press("C-d"):expect("status 0")
  end)

  in_tmux("leaves show, help and Ctrl-C working in the stock interpreter", function()
    local terminal <close> = started(support.lua .. " -i -l vagary")
    terminal:enter("vagary.show(vagary.grid.parse('#.'))"):expect("▀\n#.\n>$")
    terminal:enter("vagary.help(vagary.rng)"):expect("vagary.rng%(seed%).*\n>$")
    terminal:enter("s = vagary.search { domain = vagary.hulls(), generations = 1e9 }:step()")
    terminal:enter("print('working') s:run()"):expect("\nworking$")
    terminal:press("C-c"):expect("interrupted!.*\n>$")
    terminal:enter("#s:step():individuals()"):expect("\n100\n>$")
  end)
end)
