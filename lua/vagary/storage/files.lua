-- Files and folders. Reading gives nil and a message; writing raises, and never leaves half a file.
-- Every writer comes through here, and none may replace a file that this run read as input.
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local lfs = require "vagary.storage.lfs"
local system = require "vagary.core.system"

local files = {}

--- The largest file that is read unless the caller sets another limit.
files.max_size = 1 << 30

--- What to do about a file that may not be replaced.
files.advice = "save under another name, or move that file away first"

-- By their real paths: the inputs of this run, each with its kind if it is a stored file, and the
-- checksums of what this run wrote.
local inputs, outputs = {}, {}

--- A path with the home folder in place of a leading "~", as a shell has it. Shells leave that
--- alone in quotes and after `--out=`, and never see the paths of scripts.
---@param path string
---@return string
function files.expand(path)
  local home = (path == "~" or path:find("^~/")) and os.getenv("HOME") or ""
  return home ~= "" and home .. path:sub(2) or path
end

--- The expanded path. It raises an error unless `path` is a string that can name a file.
---@param path any
---@return string
local function checked(path)
  if check.value(path, "path", "string") == "" or path:find("\0", 1, true) then
    errors.expected("path", "the name of a file", path)
  end
  return files.expand(path)
end

--- "file", "directory" or another of LuaFileSystem's modes; nil if nothing is there.
---@param path string
---@return string?
function files.kind(path)
  return (lfs.attributes(checked(path), "mode"))
end

--- The path of a file that ships inside the library, such as "domains/levels/corpus".
---@param name string
---@return string
function files.bundled(name)
  return errors.library:sub(2) .. name
end

--- The bytes of a file.
---@param path string
---@param limit? integer the most bytes to accept
---@return string? bytes
---@return string? message
function files.read(path, limit)
  path = checked(path)
  context.await_files()
  limit = limit or files.max_size
  local too_large = ("%s: larger than the limit of %d bytes"):format(path, limit)
  local file <close>, message = io.open(path, "rb")
  if not file then
    return nil, message
  elseif files.kind(path) == "file" and lfs.attributes(path, "size") > limit then
    return nil, too_large
  end
  local pieces, size = {}, 0
  while size <= limit do -- in pieces, since a pipe or a device has no size to ask for
    local piece, problem = file:read(1 << 16)
    if problem then
      return nil, ("%s: %s"):format(path, problem)
    elseif not piece then
      return table.concat(pieces)
    end
    pieces[#pieces + 1], size = piece, size + #piece
  end
  return nil, too_large
end

--- The bytes of a file of the user's, which from now on may not be replaced. What this run wrote
--- itself, and reads back unchanged, is no input.
---@param path string
---@param limit? integer the most bytes to accept
---@param kind? string that of a stored file, which holds all that is loaded from it, and so may be
--- replaced by another of its kind
---@return string? bytes
---@return string? message
function files.read_input(path, limit, kind)
  local bytes, message = files.read(path, limit)
  local real = bytes and system.real_path(checked(path))
  if real and not (outputs[real] and outputs[real] == system.crc32(bytes)) then
    inputs[real] = kind or inputs[real] or true
  end
  return bytes, message
end

--- Whether this run read a file as input, by this name or another.
---@param path string
---@return boolean
function files.is_input(path)
  return inputs[system.real_path(checked(path))] ~= nil
end

--- Raises an error if writing some bytes would change an input of this run.
---@param path string
---@param bytes? string
---@param kind? string that of a stored file
function files.check_replaceable(path, bytes, kind)
  local input = context.writes and inputs[system.real_path(checked(path))]
  if input and input ~= kind and files.read(path) ~= bytes then
    errors.raise("cannot write %s: this run read it as input; %s", path, files.advice)
  end
end

--- The names in a folder, sorted, without those that start with a dot.
---@param path string
---@return string[]? names
---@return string? message
function files.list(path)
  local ok, iterate, folder = pcall(lfs.dir, checked(path))
  if not ok then
    return nil, (tostring(iterate):gsub("^cannot open ", "")) -- leaves "PATH: reason"
  end
  local names = {}
  for name in iterate, folder do
    names[#names + 1] = not name:find("^%.") and name or nil
  end
  table.sort(names)
  return names
end

--- Makes a folder, and those above it.
---@param path string
function files.make_folder(path)
  if not context.writes or files.kind(path) == "directory" then
    return
  end
  path = files.expand(path)
  if path:find("^~/*$") then
    errors.raise("cannot tell which folder ~ is, since HOME is not set")
  end
  local parent = path:match("^(.*[^/])/+[^/]+/*$")
  if parent then
    files.make_folder(parent)
  end
  local ok, message = lfs.mkdir(path)
  if not ok and files.kind(path) ~= "directory" then
    errors.raise("cannot make the folder %s: %s", path, message)
  end
end

---@param path string
---@param bytes string
---@param mode "wb"|"ab"
---@return any ok
---@return string? message
local function write_whole(path, bytes, mode)
  local file, message = io.open(path, mode)
  if not file then
    return nil, (message or ""):sub(#path + 3)
  end
  local written, write_problem = file:write(bytes)
  local closed, close_problem = file:close()
  return written and closed, write_problem or close_problem
end

--- Writes a file under a temporary name and renames it, making its folder if need be.
---@param path string
---@param bytes string
---@param kind? string that of a stored file
function files.write(path, bytes, kind)
  path = checked(path)
  if not context.writes then
    return
  end
  local folder = path:match("^(.*/)") or "./"
  files.make_folder(folder)
  files.check_replaceable(path, bytes, kind)
  local was_input = files.is_input(path)
  -- The address tells two Lua states of one process apart.
  local temporary = ("%s.vagary-%d-%p.tmp"):format(folder, system.pid(), files)
  local ok, message = write_whole(temporary, bytes, "wb")
  if ok then
    ok, message = os.rename(temporary, path)
  end
  if not ok then
    os.remove(temporary)
    errors.raise("cannot write %s: %s", path, message)
  end
  local real = not was_input and system.real_path(path)
  if real then
    inputs[real], outputs[real] = nil, system.crc32(bytes)
  end
end

--- Adds to the end of a file. A failure leaves what was there, perhaps with a part of `bytes`.
---@param path string
---@param bytes string
function files.append(path, bytes)
  if context.writes then
    local ok, message = write_whole(checked(path), bytes, "ab")
    if not ok then
      errors.raise("cannot write %s: %s", path, message)
    end
  end
end

return files
