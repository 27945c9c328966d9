local Saving = require "vagary.command.serve.saving"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local context = require "vagary.util.context"
local distances = require "vagary.command.explore.distances"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local progress = require "vagary.util.progress"
local scripts = require "vagary.command.scripts"
local sources = require "vagary.command.explore.sources"
local studio = require "vagary.command.explore.studio"
local tables = require "vagary.util.tables"
local takeaway = require "vagary.command.explore.takeaway"
local work_format = require "vagary.command.explore.work"

--- A local web page on which to look at content, pick favourites and ask for more.
local explore = {}

---@class vagary.ExploreOptions
---@field domain? vagary.Domain|vagary.GenerateOptions that of a list which does not bring its own,
--- such as one of genomes, or one that was read from a file
---@field port? integer on 127.0.0.1; 8642, or any that is free
---@field work? string a file in which the steps and the favourites are saved, and from which they
--- are opened again. Without it they are not saved.
local RULES = {
  domain = { "table" },
  port = { "integer", min = 0, max = 65535 },
  work = { "string" },
}

---@param loaded vagary.explore.Studio
---@param work vagary.explore.Work
---@return vagary.Individual[]
local function starred_in(work, loaded)
  return takeaway.individuals(loaded, tables.at(work.genomes, work.starred))
end

--- Opens the page, and waits until its Done button or Ctrl-C. `vagary.explore(subject, options)` is
--- the same.
---@param subject table a search, a list of individuals or artifacts, a domain, or options for
--- `vagary.generate`
---@param options? vagary.ExploreOptions
---@return vagary.Individual[] favourites
function explore.new(subject, options)
  options = check.options(options, "vagary.explore", RULES)
  local source = { title = "explore", is_at_prompt = true, value = options.domain or subject }
  source.content = options.domain and check.value(subject, "vagary.explore", "table")
  local loaded = studio.new(source.value, source.content, "vagary.explore")
  local saving, problem = Saving.open(work_format, options.work, context.seed)
  problem = problem or require "vagary.command.explore.server"(source, saving, options.port)
  if problem then
    errors.raise("vagary.explore: %s", problem)
  end
  return starred_in(saving.work, loaded)
end

--- Saved work, and the domain that it is of.
---@param where string the function that was called
---@param path string
---@param domain? string|vagary.Domain|vagary.GenerateOptions
---@param parameters? table<string, any>
---@return vagary.explore.Work
---@return vagary.explore.Studio
local function opened(where, path, domain, parameters)
  check.value(path, where .. ": path", "string")
  check.value(parameters, where .. ": parameters", { "table", optional = true })
  local saving, problem = Saving.open(work_format, path, 1)
  if not saving or not files.kind(path) then
    errors.raise("%s: %s", where, problem or path .. ": there is no such file")
  end
  if type(domain) == "string" then
    local text, unread = scripts.read(domain)
    domain = sources.value_of(text or errors.raise("%s: %s", where, unread), domain, parameters)
  end
  return saving.work, studio.new(domain or studio.without_domain(), nil, where .. ": domain")
end

--- The favourites in a file of saved work, expressed and judged afresh.
---@param path string
---@param domain? string|vagary.Domain|vagary.GenerateOptions or the path of the script that was
--- explored; nil for content that was explored without a domain
---@param parameters? table<string, any> for an experiment's script, in place of its defaults
---@return vagary.Individual[]
function explore.favourites(path, domain, parameters)
  return starred_in(opened("vagary.explore.favourites", path, domain, parameters))
end

--- The answers to "Which is nearer?" in a file of saved work, as `vagary.agreement` takes them. The
--- arguments are those of `explore.favourites`. Answers about content that no longer suits the
--- domain are left out, with a warning.
---@param path string
---@param domain? string|vagary.Domain|vagary.GenerateOptions
---@param parameters? table<string, any>
---@return vagary.Individual[] items
---@return vagary.Judgement[] judgements
function explore.answers(path, domain, parameters)
  local work, loaded = opened("vagary.explore.answers", path, domain, parameters)
  local found, ids = {}, {}
  for _, id in ipairs(work:ids_in_answers()) do
    local suits, list = pcall(takeaway.individuals, loaded, { work.genomes[id] })
    if suits then
      found[#found + 1], ids[#ids + 1], list[1].id = list[1], id, id
    else
      errors.pass_on_if_outside(list)
    end
  end
  local judgements = distances.by_places(work.answers, ids)
  if #judgements < #work.answers then
    local text = "%d of the %d answers are about content that no longer suits the domain"
    progress.warn(text:format(#work.answers - #judgements, #work.answers))
  end
  return found, judgements
end

return classes.callable(explore)
