-- The files of the user's that a script runs or reads, and their places in a download.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local side_files = require "vagary.storage.side_files"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

local reads = {}

---@class vagary.explore.Reads
---@field run string[] by `require`, `dofile` or `loadfile`
---@field opened string[] for reading, by the script or by the library on its behalf

---@class vagary.explore.Copy
---@field name string its place in the download
---@field bytes string
---@field path string that of the original

--- From now on, notes each such file of this process.
---@return vagary.explore.Reads
function reads.track()
  local noted, library, is_noted = { run = {}, opened = {} }, errors.library:sub(2), {}
  local function note(list, path)
    if type(path) == "string" and path:sub(1, #library) ~= library and is_noted[path] ~= list then
      list[#list + 1], is_noted[path] = path, list
    end
  end
  local function wrap(holder, name, list)
    local plain = holder[name]
    rawset(holder, name, function(path, ...)
      local is_written = holder == io and name == "open" and tostring((...)):find("[wa+]")
      note(list, not is_written and path)
      return plain(path, ...)
    end)
  end
  wrap(_G, "dofile", noted.run)
  wrap(_G, "loadfile", noted.run)
  wrap(io, "open", noted.opened)
  wrap(io, "lines", noted.opened)
  table.insert(package.searchers, 2, function(name)
    note(noted.run, (package.searchpath(name, package.path)))
  end)
  return noted
end

--- The path of a file from a folder, if it is within that folder.
---@param path string
---@param folder string
---@return string?
local function within(path, folder)
  local home, name = files.expand(path):match("^(.-)([^/]*)$")
  local inner, outer = system.real_path(home .. "."), system.real_path(folder)
  if inner and outer and (inner .. "/"):sub(1, #outer + 1) == outer .. "/" then
    return (inner .. "/"):sub(#outer + 2) .. name
  end
end

--- The places at which a copy of a script may look for a file, once that copy is at the top of a
--- folder and is run there. The script may have gone by its own folder, or by the working one.
---@param path string
---@param script? string its path
---@return string[]
local function places_of(path, script)
  local places = {}
  places[#places + 1] = script and within(path, script:match("^.*/") or ".")
  places[#places + 1] = within(path, ".")
  return tables.distinct(places)
end

--- Copies of the files noted so far. A module from elsewhere is taken to be installed.
---@param noted vagary.explore.Reads
---@param script? string its path
---@param scratch string a folder of ours, whose files do not count
---@return vagary.explore.Copy[] copies
---@return string[] missing the paths of those that have no place in the folder
function reads.copies(noted, script, scratch)
  local copies, missing, is_taken = {}, {}, {}
  local modules = #noted.run
  for i, path in ipairs(tables.join { noted.run, noted.opened }) do
    local is_theirs = path ~= "" and files.kind(path) == "file" and not within(path, scratch)
    local bytes = is_theirs and files.read(path)
    local is_installed = i <= modules
      and path:find("^/")
      and not (script and within(path, script:match("^.*/") or "."))
    local places = bytes and not is_installed and places_of(path, script) or {}
    for _, name in ipairs(places) do
      copies[#copies + 1] = not is_taken[name] and { name = name, bytes = bytes, path = path }
        or nil
      is_taken[name] = true
    end
    if bytes and not places[1] and not is_installed then
      table.insert(missing, path)
    end
  end
  return copies, tables.distinct(missing)
end

--- A Tiled file that was written in some folder, with its links to the user's files turned to their
--- copies. A link to a file that has none becomes its whole path.
---@param text string
---@param folder string
---@param copies vagary.explore.Copy[]
---@return string
function reads.relinked(text, folder, copies)
  local linked = text:gsub('( source=")(%.%./[^"]*)', function(start, link)
    local target = system.real_path(folder .. link)
    for _, copy in ipairs(copies) do
      if target and system.real_path(files.expand(copy.path)) == target then
        target = copy.name
        break
      end
    end
    return target and not target:find('[&<"]') and start .. target
  end)
  if linked == text then
    return text
  end
  return side_files.signed((linked:gsub("<!%-%- Vagary checksum %x+ %-%->\n$", "")))
end

return reads
