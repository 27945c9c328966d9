-- The paths in Tiled's documents. In a file they lead from its folder, and in memory from the root,
-- so that a map can be saved anywhere.
local files = require "vagary.storage.files"
local lfs = require "vagary.storage.lfs" --[[@as table<string, function>]]
local schema = require "vagary.output.tiled.schema"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local paths = {}

local FIELDS = { "source", "image", "template", "target" }

--- A copy of a document in which each path is `change(path)`.
---@param fields table
---@param change fun(path: string): string
---@return table
function paths.changed(fields, change)
  local copy = tables.merge(fields)
  for _, name in ipairs(fields.type == "file" and { "value" } or FIELDS) do
    -- A drive's letter, a URL or one of Tiled's own pictures is the same from anywhere.
    if type(copy[name]) == "string" and copy[name] ~= "" and not copy[name]:find("^%a*:[/\\]") then
      copy[name] = change(copy[name])
    end
  end
  local function changed(part)
    return paths.changed(part, change)
  end
  copy.properties = fields.properties and tables.map(fields.properties, changed)
  for _, part in ipairs(schema.parts) do
    local held = fields[part[1]]
    copy[part[1]] = held and (part.item and tables.map(held, changed) or changed(held))
  end
  return copy
end

--- The names along a path from the root, with no dots among them.
---@param path string
---@return string[]
local function names_in(path)
  local names = {}
  for name in path:gmatch("[^/]+") do
    if name == ".." then
      table.remove(names)
    elseif name ~= "." then
      names[#names + 1] = name
    end
  end
  return names
end

--- The absolute path of a file's folder, which need not be there yet.
---@param file string
---@return string
local function folder_of(file)
  local folder = files.expand(file):match("^(.-)[^/]*$")
  folder = folder:find("^/") and folder or assert(lfs.currentdir()) .. "/" .. folder
  return system.real_path(folder) or folder
end

--- A function that makes a path in a file absolute.
---@param file string
---@return fun(path: string): string
function paths.from(file)
  local folder = folder_of(file)
  return function(path)
    path = path:gsub("\\", "/")
    return "/" .. table.concat(names_in(path:find("^/") and path or folder .. "/" .. path), "/")
  end
end

--- A function that gives an absolute path as it is written in a file.
---@param file string
---@return fun(path: string): string
function paths.within(file)
  local from = names_in(folder_of(file))
  return function(path)
    local to, shared = names_in(path), 0
    while from[shared + 1] and from[shared + 1] == to[shared + 1] do
      shared = shared + 1
    end
    return paths.plain(("../"):rep(#from - shared) .. table.concat(to, "/", shared + 1))
  end
end

--- A relative path in a form that Tiled does not take for a URL.
---@param path string
---@return string
function paths.plain(path)
  return path:find("^[^/]*:") and "./" .. path or path
end

return paths
