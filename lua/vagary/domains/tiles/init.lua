local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local lazy = require "vagary.util.lazy"
local new_domain = require "vagary.domains.tiles.domain"
local own_art = require "vagary.domains.tiles.own_art"
local puzzles = require "vagary.core.puzzles"
local solve = require "vagary.domains.tiles.sokoban"

--- Tile maps of your own kinds: dungeons, caves, puzzles, and maps that follow examples.
local tiles = {}

lazy.fields(tiles, { benchmark = "vagary.studies.tiles.benchmark" })

--- A domain of maps; `vagary.tiles { ... }` is the same. Its operators keep the counts, the pins,
--- the border and the symmetry as far as they can. Its constraints hold every result to them:
--- `counts`, `fixed`, `connected`, `doorways`, `rooms`, `plan`, `templates`, `patterns`, `new` and
--- `shapes`, each only where it applies, and each n / (n + 1) for n faults. A search adds its own
--- `constraints` to them.
---@param options? vagary.tiles.Options
---@return vagary.tiles.Domain
function tiles.new(options)
  return new_domain(options)
end

--- A Tiled map as it is, in its own art, with all its layers and objects. Its kinds are "wall",
--- "floor" and the classes of its tiles.
---@param path string
---@return vagary.map? map
---@return string? message why it cannot be read
function tiles.read(path)
  local map, message = own_art.read(check.value(path, "read: path", "string"), {})
  if map then
    return map
  end
  return nil, message or path .. ": not a Tiled map; a domain's `read` takes a text of its symbols"
end

--- Solves a Sokoban level: breadth first, and if that fails, best first in three ways. A wall runs
--- round the level. In a map, the kinds called player, crate and target are those, and so a kind
--- called "crate_on_target" is both. A text has the usual `#`, `@`, `+`, `$`, `*` and `.`.
---@param level vagary.map|string of up to 128 tiles a side
---@param limit? integer the most nodes that each of the four searches looks at: 100,000
---@return vagary.tiles.Solution? solution nil unless the level has one player, and as many targets
--- as crates
---@return string? message
function tiles.sokoban(level, limit)
  return solve(level, limit)
end

--- How alike two routes or solutions are, written as texts of up to 4,096 bytes: from 0 to 1, as
--- Python's `difflib.SequenceMatcher` has it. Swapping the two can change it.
---@param a string
---@param b string
---@return number
function tiles.likeness(a, b)
  return puzzles.likeness(a, b)
end

return classes.callable(tiles)
