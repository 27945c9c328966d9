-- The files of code that a script has loaded, on which its recorded work may depend.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"

local loaded_files = {}

--- The checksum of each file as it was when it was first loaded, by its path.
---@type table<string, integer>
loaded_files.checksums = {}

--- The names of the modules that came from those files, as a set.
---@type table<string, true>
loaded_files.modules = {}

local present, is_watching = {}, false

--- The checksum of a file as this process first saw it, or nil if there is no such file.
---@param path string
---@return integer?
function loaded_files.checksum(path)
  if not present[path] and files.kind(path) == "file" then
    present[path] = system.crc32(files.read(path) or "")
  end
  return present[path]
end

--- Notes that the script uses a file, if it is one and is not the library's.
---@param path any
---@return boolean is_noted
function loaded_files.note(path)
  local is_users = is_watching
    and type(path) == "string"
    and ("@" .. path):find(errors.library, 1, true) ~= 1
  if is_users then
    loaded_files.checksums[path] = loaded_files.checksums[path] or loaded_files.checksum(path)
  end
  return is_users and loaded_files.checksums[path] ~= nil
end

--- From now on, notes what `require`, `dofile` and `loadfile` read.
function loaded_files.watch()
  is_watching = true
  local search_path = package.searchers[2]
  package.searchers[2] = function(name)
    local loader, path = search_path(name)
    loaded_files.modules[name] = loaded_files.note(path) or nil
    return loader, path
  end
  for _, name in ipairs { "dofile", "loadfile" } do
    local load_file = _G[name]
    rawset(_G, name, function(...)
      loaded_files.note((...))
      return load_file(...)
    end)
  end
end

return loaded_files
