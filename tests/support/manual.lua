-- Tries a page of the manual, and lists what is wrong with it. tests/docs_spec.lua has the rules.
local files = require "vagary.storage.files"
local markdown = require "tests.support.markdown"
local parameters = require "vagary.experiment.parameters"
local scripts = require "vagary.command.scripts"
local support = require "tests.support"
local tables = require "vagary.util.tables"

local manual = {}

local function read(path)
  return markdown.parse(support.read(path))
end

-- The relative links and pictures that lead nowhere.
function manual.broken_links(path)
  local problems, folder = {}, path:match("^(.*/)") or "./"
  for _, link in ipairs(read(path).links) do
    local file, anchor = link.target:match("^([^#]*)#?(.*)")
    local target = file == "" and path or folder .. file
    local found = file:find("^%a+:")
      or files.kind(target)
        and (anchor == "" or not target:find("%.md$") or read(target).anchors[anchor])
    if not found then
      problems[#problems + 1] = ("%s:%d: nothing is at %s"):format(path, link.line, link.target)
    end
  end
  return problems
end

-- The words of a line of shell, up to a comment, a pipe, a redirection or another command.
local function words_of(line)
  local masked = line:gsub("([\"'])(.-)%1", function(_, inner)
    return (
      inner:gsub("[%s#|&;<>]", function(character)
        return ("\0%02x"):format(character:byte())
      end)
    )
  end)
  local words = {}
  for word in masked:gsub("%s%d?[#|&<>].*", ""):gsub(";.*", ""):gmatch("%S+") do
    words[#words + 1] = word:gsub("%z(%x%x)", function(code)
      return string.char(tonumber(code, 16))
    end)
  end
  return words
end

-- The arguments of the vagary command in a line, and whether another program starts it.
local function arguments_in(line)
  local words = words_of((line:gsub("^%s*%$ ", "")))
  local launched = words[1] == "mpirun" or words[1] == "srun"
  for i, word in ipairs(line:find("[%[|] ?[%l-]") and line:find("%u%u") and {} or words) do
    if (i == 1 or launched) and word:find("%f[^/%z]vagary$") and words[i + 1] then
      return table.move(words, i + 1, #words, 1, {}), launched
    end
  end
end

local function commands_of(page)
  local commands = {}
  for _, block in ipairs(page.blocks) do
    local is_shell = block.language == "sh" or block.language == ""
    for line in (is_shell and block.text:gsub("\\\n", " ") or ""):gmatch("[^\n]+") do
      local arguments, launched = arguments_in(line)
      local live = block.language == "sh" and not launched
      commands[#commands + 1] = arguments
        and { arguments = arguments, line = block.line, live = live }
    end
  end
  return commands
end

local function failure_of(dir, line)
  local result = support.shell(("cd %s && %s"):format(support.quote(dir.path), line))
  return result.status ~= 0 and ("status %d: %s"):format(result.status, result.err) or nil
end

local function is_quick(arguments, dir)
  local verb, name = arguments[1], arguments[2]
  if verb == "run" or verb == "repl" then
    return not name or name:find("^custom_") or files.kind(dir / name)
  end
  return verb ~= "serve" and verb ~= "explore"
end

-- Checks a study's parameters as the command would, except that a path need not exist.
local function parameter_problem(arguments)
  local script, problem = scripts.load(arguments[2])
  if not script then
    return problem
  end
  local declared = tables.map(assert(scripts.describe(script)).declared, function(one)
    return tables.merge(one, { type = one.type == "path" and "string" or one.type })
  end)
  local words = tables.filter(arguments, function(word)
    return word:find("^[^-].*=") and not word:find("%$")
  end)
  return select(2, parameters.parse(declared, words))
end

local function command_problem(command, dir)
  local arguments = command.arguments
  if command.live and is_quick(arguments, dir) then
    return failure_of(dir, support.command(table.unpack(arguments)))
  elseif arguments[1] ~= "run" then
    -- These answer --help at once, so each flag is looked for in what they say.
    local help = support.vagary(arguments[1], "--help")
    for _, word in ipairs(arguments) do
      local flag = word:match("^%-%-[%w-]+")
      if help.status ~= 0 or flag and not (help.out .. "--version"):find(flag, 1, true) then
        return "unknown command or option " .. word
      end
    end
    return nil
  end
  local name = arguments[2] or "NAME"
  local readers_own = name:find("^[%u-]") or name:find("[./$]") and not files.kind(name)
  local flags = table.move(
    arguments,
    name:find("^%-") and 2 or 3,
    #arguments,
    4,
    { "run", "--help", "custom_domain" }
  )
  flags = tables.map(flags, function(word)
    return (word:gsub("^%$HOME/", "~/")) -- No shell expands these words.
  end)
  return failure_of(dir, support.command(table.unpack(flags)))
    or not readers_own and parameter_problem(arguments)
    or nil
end

-- Runs Lua that has the page's own line numbers, in a new process in the folder.
local function lua_problem(path, source, dir)
  local prelude = ("package.path = %q .. package.path; package.cpath = %q .. package.cpath"):format(
    ("%s/lua/?.lua;%s/lua/?/init.lua;"):format(support.build, support.build),
    support.build .. "/lib/?.so;"
  )
  local script = ("%s; assert(load(%q, %q))()"):format(prelude, source, "@" .. path)
  support.write(dir / ".page.lua", script)
  return failure_of(dir, support.lua .. " .page.lua")
end

-- The examples and commands that fail.
function manual.failures(path)
  local dir <close> = support.folder()
  support.shell("cp -R docs/village " .. support.quote(dir.path)) -- the pages' Tiled map
  local page, problems, source, saved = read(path), {}, "", {}
  for _, block in ipairs(page.blocks) do
    local name = block.language == "lua" and block.text:match("^%-%- ([%w_-]+%.lua)\n")
    if name then
      support.write(dir / name, block.text)
      saved[name] = ("\n"):rep(block.line - 1) .. block.text
    elseif block.language == "lua" then
      source = source .. ("\n"):rep(block.line - 1 - select(2, source:gsub("\n", ""))) .. block.text
    end
  end
  problems[1] = source ~= "" and lua_problem(path, source, dir) or nil
  for _, command in ipairs(commands_of(page)) do
    local problem, line = command_problem(command, dir), table.concat(command.arguments, " ")
    problems[#problems + 1] = problem
      and ("%s:%d: vagary %s: %s"):format(path, command.line, line, problem)
    saved[command.live and command.arguments[2] or ""] = nil
  end
  for _, name in ipairs(tables.keys(saved)) do
    problems[#problems + 1] = lua_problem(path, saved[name], dir)
  end
  return problems
end

return manual
