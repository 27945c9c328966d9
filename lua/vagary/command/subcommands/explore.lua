-- vagary explore
local context = require "vagary.util.context"
local converters = require "vagary.command.converters"
local serving = require "vagary.command.serve.command"

local command = { summary = "Look at a domain in a local web page, and pick favourites." }

---@param parser table
function command.configure(parser)
  parser
    :argument(
      "subject",
      "A script that returns a domain or options for generate; hulls, \z
    levels, ships, sketches, sprites, terrain or tiles; a Tiled map or a PNG file; or the \z
    folder of a finished run."
    )
    :convert(converters.path())
  parser
    :option("--work", "The file of saved work (NAME.explored.vagary, or one in a run's folder).")
    :convert(converters.path("--work"))
  parser
    :option("--domain", "For a run: the script or built-in domain that its content is of.")
    :convert(converters.path("--domain"))
  serving.add_flags(parser)
end

---@param arguments table
---@return integer status
function command.run(arguments)
  local flags = serving.read_flags(arguments)
  context.seed = flags.seed
  local source, problem =
    require("vagary.command.explore.sources").named(arguments.subject, arguments.domain)
  if not source then
    return serving.complain(problem --[[@as string]], 2)
  end
  local Saving, work = require "vagary.command.serve.saving", require "vagary.command.explore.work"
  local saving
  saving, problem = Saving.open(work, arguments.work or source.work, flags.seed)
  problem = problem or require "vagary.command.explore.server"(source, saving, flags.port)
  return problem and serving.complain(problem, 1) or 0
end

return command
