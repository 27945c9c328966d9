local check = require "vagary.util.check"
local columns = require "vagary.output.csv.columns"
local csv = require "vagary.output.csv"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local formats = require "vagary.output.formats"
local json = require "vagary.storage.json"
local lua_source = require "vagary.storage.lua_source"
local scenes = require "vagary.output.scenes"
local tables = require "vagary.util.tables"
local writer = require "vagary.output.tiled.writer"

---@param artifacts any[]
---@return string
local function as_json(artifacts)
  local lines = tables.map(artifacts, function(artifact, i)
    return "\n" .. json.exact(artifact, ("export: items[%d]"):format(i)):gsub("\n$", "")
  end)
  return "[" .. table.concat(lines, ",") .. "\n]\n"
end

---@param artifacts any[]
---@return string
local function as_lua(artifacts)
  return lua_source.encode(artifacts, "export: items")
end

---@param artifacts any[]
---@param options vagary.csv.Options
---@return string
local function as_csv(artifacts, options)
  local names, rows = columns.flat(artifacts, "export: items")
  return csv.encode(names, rows, options)
end

--- A format of one file.
---@param ending string
---@param encode fun(artifacts: any[], options: table): string
---@param rules? table<string, vagary.util.Rule>
---@return vagary.output.Format
local function single(ending, encode, rules)
  local function write(job, path, options)
    files.write(path, encode(job.artifacts, options))
    job.paths = { path }
  end
  return { ending = ending, rules = rules, write = write }
end

--- A format of a Tiled map for each artifact.
---@param ending string
---@return vagary.output.Format
local function numbered(ending)
  local function write(job, path, options)
    local all = tables.map(job.artifacts, function(artifact, i)
      return scenes.of(artifact, { objects = true })
        or errors.expected(("export: items[%d]"):format(i), "a map, a level or a sketch", artifact)
    end)
    job.paths = all[1] and writer.save_all(all, path, options) or {}
  end
  local rules = { scale = { "integer", min = 1 }, embed = { "boolean" } }
  return { ending = ending, rules = rules, write = write }
end

local FORMATS = {
  name = "export",
  needs_ending = true,
  single("lua", as_lua),
  single("json", as_json),
  single("csv", as_csv, { excel = { "boolean" } }),
  numbered("tmx"),
  numbered("tmj"),
}

--- Writes content for a game, in the format that the path's ending names. ".lua" and ".json" give
--- one array of plain tables, which LuaJIT reads too. ".tmx" and ".tmj" give a Tiled map for each,
--- and one tileset for all: for "a.tmx" they are "a-1.tmx" and so on, "a.tsx" and "a-tiles.png".
--- ".csv" gives a row for each, with dotted columns for nested tables, which `csv.read` reads back.
---@param items any[] individuals, or artifacts
---@param path string
---@param options? { scale?: integer, embed?: boolean, excel?: boolean } for Tiled: pixels for each
--- pixel of a tile, and whether the tilesets go inside each map, as Phaser needs; for CSV, as for
--- `csv.encode`
---@return string[] paths the file, or those of the maps
local function export(items, path, options)
  if type(items) ~= "table" or #items == 0 and next(items) ~= nil then
    errors.expected("export: items", "an array, such as vagary.generate returns", items)
  end
  local artifacts = tables.map(items, function(item, i)
    check.value(item, ("export: items[%d]"):format(i), "any")
    if check.problem(item, { "vagary.individual" }) then
      return item
    end
    return item.artifact
  end)
  return formats.save(FORMATS, { artifacts = artifacts }, path, options).paths
end

return export
