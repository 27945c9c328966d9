-- The things that can be explored: a script, a built-in domain, an example, a run's folder, or a
-- value.
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local kept = require "vagary.command.explore.kept"
local scripts = require "vagary.command.scripts"
local studio = require "vagary.command.explore.studio"
local system = require "vagary.core.system"

local sources = {}

---@class vagary.explore.Source
---@field title string
---@field path? string the script, which is watched
---@field text? string what it holds now; or the code of a built-in domain
---@field value? any in place of a script
---@field content? any a search or a list to begin with
---@field parameters? table<string, any> those of the run that the content is from
---@field is_at_prompt? boolean whether a call of `vagary.explore` waits for it
---@field distance? string the name of the distance to search by, if not the usual
---@field work? string where the work is saved, unless the user says otherwise

--- The names of the built-in domains.
sources.domains = { "hulls", "levels", "ships", "sketches", "sprites", "terrain", "tiles" }

local ARGUMENTS = { tiles = '{ layout = "rooms" }' }
local IS_EXAMPLE = { tmx = true, tmj = true, json = true, png = true }
local ENDING = ".explored.vagary"

-- DeLeNoX's report shows its hulls painted, and so does the page.
local PAINTED_HULLS = [[
local vagary = require "vagary"

local hulls = vagary.hulls()
function hulls.draw(hull, options)
  return hull:paint(options)
end
return hulls
]]

-- This stops a script at its first search. The user sees it only if that is in another process.
local STOPPED =
  "the script's first search is in a worker; to explore it, end the script in `return`"

--- The code of a built-in domain.
---@param name string
---@param arguments? string
---@return string
local function code_of(name, arguments)
  local call = arguments or ARGUMENTS[name]
  return ('local vagary = require "vagary"\n\nreturn vagary.%s%s\n'):format(
    name,
    call and " " .. call or "()"
  )
end

--- A built-in domain, a script, or a file that is an example for maps.
---@param word string
---@return vagary.explore.Source?
---@return string? problem
local function of_domain(word)
  for _, name in ipairs(sources.domains) do
    if word == name then
      return { title = name, text = code_of(name), work = name .. ENDING }
    end
  end
  if not files.kind(word) and not word:find("[/.]") then
    local names = { table.unpack(sources.domains) }
    names[#names + 1] = files.kind(word .. ".lua") and word .. ".lua"
    local problem = "no domain, script or folder is called %s%s"
    return nil, problem:format(errors.describe(word), check.suggestion(word, names))
  end
  local ending = word:lower():match("%.(%w+)$")
  if IS_EXAMPLE[ending] and files.kind(word) == "file" then
    local text =
      code_of("tiles", ("{ examples = %q }"):format(system.real_path(files.expand(word))))
    return { title = word:match("[^/]*$"), text = text, work = word:sub(1, -#ending - 2) .. ENDING }
  end
  local text, problem = scripts.read(word)
  local stem = word:gsub("%.lua$", "")
  return text and { title = word:match("[^/]*$"), path = word, text = text, work = stem .. ENDING },
    problem
end

--- What a word on the command line names.
---@param word string
---@param domain? string for a run's folder: a script or a built-in domain
---@return vagary.explore.Source?
---@return string? problem
function sources.named(word, domain)
  local folder = word:gsub("(.)/+$", "%1")
  if not files.kind(folder .. "/run.json") then
    if domain then
      return nil, "--domain: it is only for the folder of a finished run"
    end
    local source, problem = of_domain(word)
    if not source and files.kind(folder) == "directory" then
      problem = folder .. " is not the folder of a finished run"
    end
    return source, problem
  end
  local found, problem = kept.content(folder, domain ~= nil)
  local source = found and { text = found.domain and code_of(found.domain, found.arguments) }
  if found and found.is_painted then
    source.text = PAINTED_HULLS
  end
  if found and domain then
    source, problem = of_domain(domain)
  end
  if source then
    -- Without a domain the genomes are of another kind, so that work has its own file.
    source.work = folder .. (source.text and "/explored.vagary" or "/viewed.vagary")
    source.title, source.parameters = folder:match("[^/]*$"), source.path and found.parameters
    source.content, source.value = found.items, found.items
  end
  return source, problem
end

--- What a script returns. One that does not end in `return` is stopped at its first search, and
--- gives the options of that.
---@param text string
---@param path string
---@param parameters? table<string, any> for an experiment
---@return any
function sources.value_of(text, path, parameters)
  local chunk, problem = scripts.compile(text, path)
  if not chunk then
    error(problem, 0)
  elseif not scripts.compile(text .. "\ndo end", path) then -- nothing may follow a `return`
    return chunk()
  end
  local options
  local _ <close> = context.within {
    jobs = 1,
    parameters = parameters,
    session = false,
    search_records = false,
    on_search = function(search)
      options = options or studio.content_options(search._settings.given)
      error(STOPPED, 0)
    end,
  }
  local has_ended, value = xpcall(chunk, errors.trace)
  if not has_ended and not options then
    error(value, 0)
  end
  return options or value
end

--- Runs a source's script, if it has one.
---@param source vagary.explore.Source
---@return vagary.explore.Studio
function sources.load(source)
  if not source.text then
    return studio.new(source.value, source.content, "vagary.explore", source.distance)
  end
  local path = source.path or source.title
  if source.path then
    scripts.prepare(path)
  end
  local value = sources.value_of(source.text, path, source.parameters)
  return studio.new(value, source.content, "what " .. path .. " returns", source.distance)
end

return sources
