-- Imports run one way, as docs/architecture.md sets out.
local imports = require "tests.support.imports"
local public = require "vagary.util.public"
local support = require "tests.support"
local tables = require "vagary.util.tables"

-- The place of each word in a list of them.
local function ranks(words)
  local rank, count = {}, 0
  for word in words:gmatch("%S+") do
    count = count + 1
    rank[word] = count
  end
  return rank
end

-- A part may use itself and the parts before it. "core" is the bindings, as Lua names them.
local LIBRARY = ranks [[
  core version vector rng util storage output runs cppn network genes distance search delenox
  domains studies experiment command
]]
local CORE = ranks "base image grid cppn neighbours distance network genes search domains"

local library = imports.sources("lua/vagary", "%.lua$")

local function module_of(path)
  return (path:gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", "."))
end

-- What a library file imports that it may not. A public name that only hands on another module has
-- no rank, so the library cannot reach up through one.
local function upward_imports(path, text)
  local own, wrong = LIBRARY[path:match("^[%w_]+")], {}
  for _, name in ipairs(imports.required(text)) do
    -- The whole of `vagary` is for users, and for the command, which hands it to them.
    local rank = name == "" and LIBRARY.command or LIBRARY[name:match("^[%w_]+")]
    if not own or not rank or rank > own then
      table.insert(wrong, ("%s requires vagary.%s"):format(path, name))
    end
  end
  return wrong
end

local function is_forwarder(path, text)
  return public[module_of(path)] and text:find('^return %(require "vagary%.[%w_.]+"%)\n$') ~= nil
end

describe("the library", function()
  it("imports only from its own part and those below it", function()
    local wrong = {}
    for _, path in ipairs(tables.keys(library)) do
      local is_for_users = path == "init.lua" or is_forwarder(path, library[path])
      -- The template is a user's script, and meta/ is read only by editors and the help.
      local is_not_loaded = path == "command/template.lua" or path:find("^meta/")
      if not is_for_users and not is_not_loaded then
        table.insert(wrong, upward_imports(path, library[path]))
      end
    end
    assert.same({}, tables.join(wrong))
  end)

  it("has no circle of imports", function()
    local graph = {}
    for path, text in pairs(library) do
      graph[module_of(path)] = imports.required(text)
    end
    assert.is_nil(imports.circle(graph))
  end)

  it("has only public names at its top", function()
    for path in pairs(library) do
      local name = path:match("^([%w_]+)%.lua$")
      assert(not name or public[name] or name == "init" or name == "version", path)
    end
  end)

  it("loads no study until one is used", function()
    local script = [[
      local vagary = require "vagary"
      local function studies()
        local count = 0
        for name in pairs(package.loaded) do
          count = count + (name:find("^vagary%.studies%.") and 1 or 0)
        end
        return count
      end
      for name in ("hulls sprites sketches ships levels terrain tiles"):gmatch("%S+") do
        vagary.search { domain = vagary[name](), population = 4, generations = 1 }:run()
      end
      io.write(type(vagary.delenox.new), " ", studies(), " ")
      io.write(type(vagary.sketches.study), " ", tostring(studies() > 0))
    ]]
    local result = support.shell(support.lua .. " -e " .. support.quote(script))
    assert.equal("function 0 table true", result.out .. result.err)
  end)
end)

describe("the experiments", function()
  it("require only public names", function()
    for path, text in pairs(imports.sources("experiments", "%.lua$")) do
      for _, name in ipairs(imports.required(text)) do
        assert(name == "" or public[name], ("%s requires vagary.%s"):format(path, name))
      end
    end
  end)
end)

describe("the core", function()
  local core = imports.sources("src/core", "%.[ch]$")

  it("knows nothing of Lua", function()
    for path, text in pairs(core) do
      assert(not text:find("lua_State") and not text:find("#include <lua"), path)
    end
  end)

  it("includes only from its own part and those below it", function()
    for path, text in pairs(core) do
      local own = assert(CORE[path:match("^[%w_]+")], path)
      for _, header in ipairs(imports.included(text)) do
        local rank = CORE[header:match("^core/([%w_]+)/")]
        assert(rank and rank <= own, ("%s includes %s"):format(path, header))
      end
    end
  end)

  it("has no files that call each other, nor have its bindings", function()
    assert.is_nil(imports.circle(imports.calls(imports.sources("src", "%.c$"))))
  end)
end)

describe("the check of imports", function()
  it("finds an import that runs upward, or through a public name", function()
    local text = [[
      local a = require "vagary.util.check" -- require "vagary.command.main"
      local b = require("vagary.studies.stats").mean
      local ok, c = pcall(require, "vagary.gallery")
    ]]
    assert.same({
      "search/a.lua requires vagary.studies.stats",
      "search/a.lua requires vagary.gallery",
    }, upward_imports("search/a.lua", text))
  end)

  it("finds C files that call each other through a shared header", function()
    local graph = imports.calls {
      ["loop.c"] = "\nvoid *vg_take(int n) {\n  return &vg_method;\n}\n",
      ["method.c"] = "\nconst vg_kind vg_method = {plan};\nstatic void plan(void) { vg_take(1); }",
      ["other.c"] = "\nint vg_other(void) { /* not vg_method */ return 0; }",
    }
    assert.same({}, graph["other.c"])
    assert.equal("loop.c -> method.c -> loop.c", imports.circle(graph))
  end)
end)
