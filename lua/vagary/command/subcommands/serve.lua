-- vagary serve
local converters = require "vagary.command.converters"
local files = require "vagary.storage.files"
local lfs = require "vagary.storage.lfs"
local serving = require "vagary.command.serve.command"

local command = { summary = "Sketch terrain and refine it in a local web page." }

---@param parser table
function command.configure(parser)
  parser:argument("file", "Saved work to go on with, or a sketch as text or PNG."):args("?")
  parser
    :option("--work", "The file in which the work is saved as it changes (NAME.served.vagary).")
    :convert(converters.path("--work"))
  serving.add_flags(parser)
end

--- Where the work is saved, unless the user says otherwise.
---@param file? string
---@return string
local function work_path_for(file)
  if file and file:find("%.served[%-%d]*%.vagary$") then
    return file
  end
  return (file and file:gsub("%.%w+$", "") or "terrain") .. ".served.vagary"
end

--- Whether the work was saved since a file was last changed, and so has gone on from that file.
---@param work_path string
---@param file string
---@return boolean
local function is_later(work_path, file)
  local saved = lfs.attributes(files.expand(work_path), "modification")
  local changed = lfs.attributes(files.expand(file), "modification")
  return saved ~= nil and changed ~= nil and saved >= changed
end

--- Opens a file in the app, as the page's Open does.
---@param app vagary.serve.App
---@param path string
---@return string? problem
local function open(app, path)
  local bytes, message = files.read(path, require("vagary.command.serve.work").max_size)
  if not bytes then
    return message
  end
  local ok, problem = pcall(require("vagary.command.serve.routes").open, app, bytes, path)
  if not ok then
    return path .. ": " .. require("vagary.command.serve").reason(problem)
  end
  return problem
end

---@param arguments table
---@return integer status
function command.run(arguments)
  local routes, work = require "vagary.command.serve.routes", require "vagary.command.serve.work"
  local flags, file = serving.read_flags(arguments), arguments.file ~= "" and arguments.file or nil
  local path = arguments.work or work_path_for(file)
  local saving, problem = require("vagary.command.serve.saving").open(work, path, flags.seed)
  if not saving then
    return serving.complain(problem --[[@as string]], 1)
  end
  local app = routes.new_app(saving)
  if file and not is_later(path, file) then
    problem = open(app, file)
  elseif file and file ~= path then
    app.notice = ("This is %s, which is newer than %s."):format(path, file)
  end
  local site = { app = app, find = routes.find, tick = routes.tick }
  problem = problem or require("vagary.command.serve").run(flags.port, site)
  problem = saving:finish() or problem
  return problem and serving.complain(problem, 1) or 0
end

return command
