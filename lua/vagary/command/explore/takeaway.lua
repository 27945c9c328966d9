-- The favourites as files, with a script that makes those files again.
local cards = require "vagary.command.explore.cards"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local genomes = require "vagary.command.explore.genomes"
local heightmap = require "vagary.domains.terrain.heightmap"
local lua_source = require "vagary.storage.lua_source"
local reads = require "vagary.command.explore.reads"
local tables = require "vagary.util.tables"
local work = require "vagary.command.explore.work"
local zip = require "vagary.storage.zip"

local takeaway = {}

---@class vagary.explore.Order
---@field format string
---@field genomes vagary.explore.Packed[]
---@field parameters? table<string, any> for the script
---@field script? string the text of a script that returns the domain
---@field path? string that of the script

-- The last lines of the script for each format. The download is made by running the same lines.
local LINES = {
  png = [[
for i, one in ipairs(favourites) do
  one:draw():save(("%sfavourite-%d.png"):format(here, i))
end
]],
  atlas = 'vagary.atlas(favourites):save(here .. "favourites.png")\n',
  tiled = 'vagary.export(favourites, here .. "favourite.tmx")\n',
  json = 'vagary.export(favourites, here .. "favourites.json")\n',
  lua = 'vagary.export(favourites, here .. "favourites.lua")\n',
}

-- Terrain is sampled afresh, at a size that the engine which reads the format takes.
local HEIGHTMAP = [[
for i, one in ipairs(favourites) do
  local size = %d -- or any other
  vagary.terrain.express(one.genome, size):save(("%%sfavourite-%%d.%s"):format(here, i))
end
]]
LINES.unreal, LINES.unity = HEIGHTMAP:format(1009, "png"), HEIGHTMAP:format(1025, "raw")
LINES.godot = HEIGHTMAP:format(1025, "exr")

--- The names of the formats.
takeaway.formats = tables.keys(LINES)

local FIRST_LINES = [[
-- Makes the files beside it again, from the favourites' genomes. In this folder:
--   vagary run remake.lua
local vagary = require "vagary"

local here = arg[0]:match("^.*/") or ""
local favourites = vagary.explore.favourites(here .. "genomes.vagary", here .. "domain.lua"%s)
]]

local NO_SCRIPT = [[
-- These favourites were picked at the REPL. Put the code of their domain here, and return it.
error("domain.lua: it does not return the domain yet", 0)
]]

--- The individuals of some stored genomes.
---@param studio vagary.explore.Studio
---@param packed vagary.explore.Packed[]
---@return vagary.Individual[]
function takeaway.individuals(studio, packed)
  return tables.map(packed, function(genome, i)
    local one = cards.judge(genomes.unpack(genome, studio.heritage), studio)
    one.id = i
    return one
  end)
end

--- The files that the lines of a format write, when they are given the favourites and an empty
--- folder; and copies of those that the script reads.
---@param studio vagary.explore.Studio
---@param order vagary.explore.Order
---@return { name: string, bytes: string }[]
---@return vagary.explore.Copy[] copies
---@return string[] missing
local function written_for(studio, order)
  local favourites = takeaway.individuals(studio, order.genomes)
  if order.format == "tiled" and favourites[1]:_drawable() then
    pcall(favourites[1].draw, favourites[1]) -- which reads the pictures of the user's tilesets
  end
  local reserved = os.tmpname()
  local here = reserved .. "-favourites/"
  files.make_folder(here)
  local _ <close> = errors.finally(function()
    for _, name in ipairs(files.list(here) or {}) do
      os.remove(here .. name)
    end
    os.remove(here)
    os.remove(reserved)
  end)
  local vagary = { terrain = { express = heightmap.of } }
  vagary.atlas, vagary.export = require "vagary.output.atlas", require "vagary.output.export"
  local names = { vagary = vagary, favourites = favourites, here = here, ipairs = ipairs }
  assert(load(LINES[order.format], "=remake.lua", "t", names))()
  local copies, missing = reads.copies(studio.reads, order.path, here)
  local members = tables.map(assert(files.list(here)), function(name)
    local bytes = assert(files.read(here .. name))
    return {
      name = name,
      bytes = name:find("%.t[ms]x$") and reads.relinked(bytes, here, copies) or bytes,
    }
  end)
  return members, copies, missing
end

--- The bytes of a ZIP file with the favourites in a format, their genomes, the scripts, and the
--- files that those read.
---@param studio vagary.explore.Studio
---@param order vagary.explore.Order
---@return string
---@return string[] missing the files that the script reads, and which could not be put in
function takeaway.zip(studio, order)
  local members, copies, missing = written_for(studio, order)
  local kept = work.new(1)
  for _, genome in ipairs(order.genomes) do
    kept:star(kept:id_of(genome), true)
  end
  local script = order.script or studio.can_breed and NO_SCRIPT or "return nil -- it has none\n"
  local more = ""
  if next(order.parameters or {}) then
    more = ', dofile(here .. "parameters.lua")'
    local bytes = lua_source.encode(order.parameters, "the run's parameters")
    table.insert(members, { name = "parameters.lua", bytes = bytes })
  end
  table.insert(members, { name = "genomes.vagary", bytes = kept:encode() })
  table.insert(members, { name = "domain.lua", bytes = script })
  table.insert(
    members,
    { name = "remake.lua", bytes = FIRST_LINES:format(more) .. LINES[order.format] }
  )
  local bytes_of = {}
  for _, member in ipairs(members) do
    bytes_of[member.name] = member.bytes
  end
  for _, copy in ipairs(copies) do
    if not bytes_of[copy.name] then
      table.insert(members, copy)
    elseif bytes_of[copy.name] ~= copy.bytes then
      table.insert(missing, copy.name)
    end
  end
  return zip.encode(members), missing
end

return takeaway
