-- Finding, loading and describing the scripts that the command runs.
local Session = require "vagary.experiment.session"
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local text = require "vagary.storage.text"

local scripts = {}

---@return string
local function built_in_folder()
  return (os.getenv("VAGARY_HOME") or ".") .. "/experiments"
end

--- The names of the built-in experiments.
---@return string[]
function scripts.names()
  local names = {}
  for _, file in ipairs(files.list(built_in_folder()) or {}) do
    names[#names + 1] = file:match("^(.*)%.lua$")
  end
  return names
end

--- The text of a script.
---@param path string
---@return string? source
---@return string? problem
function scripts.read(path)
  local source, problem = text.read(path)
  if not source then -- Lua itself takes any bytes, such as a comment in Latin-1
    source = files.kind(path) == "file" and files.read(path, text.max_size) or nil
  end
  return source, not source and problem or nil
end

--- The function that a script's text is.
---@param source string
---@param path string
---@return function? chunk
---@return string? mistake
function scripts.compile(source, path)
  return load(source:gsub("^#[^\n]*", ""), "@" .. path, "t")
end

--- Gives a script what it expects: the modules beside it, `arg`, and a seeded `math.random`.
---@param path string
function scripts.prepare(path)
  local folder = (path:match("^(.*)/") or "."):gsub("[?;]", "")
  package.path = ("%s;%s/?.lua;%s/?/init.lua"):format(package.path, folder, folder)
  math.randomseed(context.seed)
  rawset(_G, "arg", { [0] = path })
end

---@class vagary.command.Script
---@field name string
---@field path string
---@field chunk function
---@field declares boolean whether it may call `vagary.experiment`

--- A built-in experiment by its name, or any script by its path.
---@param word string
---@return vagary.command.Script? script
---@return string? problem
function scripts.load(word)
  local path = built_in_folder() .. "/" .. word .. ".lua"
  if word:find("/") or word:find("%.lua$") or not files.kind(path) then
    path = word
  end
  if not word:find("[/.]") and (path == "" or files.kind(path) ~= "file") then
    local names = scripts.names()
    names[#names + 1] = files.kind(word .. ".lua") and word .. ".lua"
    return nil,
      ("no experiment is called %s%s"):format(errors.describe(word), check.suggestion(word, names))
  end
  local source, problem = scripts.read(path)
  if not source then
    return nil, problem
  end
  local chunk, mistake = scripts.compile(source, path)
  local name = path:match("([^/]*)$"):gsub("%.lua$", "")
  local declares = source:gsub("%-%-[^\n]*", ""):find("%.experiment%f[%W]") ~= nil
  return chunk and { name = name, path = path, chunk = chunk, declares = declares }, mistake
end

--- Runs a script as far as its declaration.
---@param script vagary.command.Script
---@return { described: vagary.ExperimentOptions, declared: table[] }?
---@return string? problem
function scripts.describe(script)
  local nothing = { described = {}, declared = {} }
  if not script.declares then
    return nothing
  end
  local _ <close> = context.within { session = Session.new { name = script.name, describe = true } }
  local ok, found = pcall(script.chunk)
  if ok or type(found) == "table" and found.described then
    return ok and nothing or found
  end
  return nil, tostring(found)
end

return scripts
