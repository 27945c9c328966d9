-- Serves the page of an exploration, for the command and for `vagary.explore`.
local Exploration = require "vagary.command.explore.exploration"
local routes = require "vagary.command.explore.routes"
local serve = require "vagary.command.serve"

--- Serves until Ctrl-C, or until the page says that it is done.
---@param source vagary.explore.Source
---@param saving vagary.serve.Saving
---@param port? integer
---@return string? problem
return function(source, saving, port)
  do
    local exploration <close> = Exploration.new(source, saving)
    local problem = serve.run(port, {
      app = exploration,
      find = routes.find,
      tick = exploration.tick,
      opens_browser = true,
    })
    if problem then
      return problem
    end
  end
  return saving:finish()
end
