-- The one binary file format: a header that names the kind of content and its version, the value
-- as `value_codec` writes it, and a checksum of both.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

local framed_file = {}

local MAGIC = "\137VAGARY\n"
local HEADER = "<s1I2I8" -- the kind, its version, the size of the body

--- A body with its header and checksum.
---@param kind string
---@param version integer
---@param body string
---@return string
function framed_file.frame(kind, version, body)
  local bytes = MAGIC .. HEADER:pack(kind, version, #body) .. body
  return bytes .. ("<I4"):pack(system.crc32(bytes))
end

--- The body of the frame that starts at byte `at`.
---@param bytes string
---@param at integer
---@param kind string
---@param version integer the newest version that the caller reads
---@return string? body
---@return integer|string next where the next frame starts, or what is wrong
---@return integer? version
function framed_file.unframe(bytes, at, kind, version)
  local magic = bytes:sub(at, at + #MAGIC - 1)
  if magic ~= MAGIC:sub(1, #magic) then
    return nil, "not a Vagary file"
  end
  local ok, found, found_version, size, start = pcall(string.unpack, HEADER, bytes, at + #MAGIC)
  if not ok or size < 0 or size > #bytes - start - 3 then
    return nil, "the file is cut off"
  end
  local stop = start + size
  if ("<I4"):unpack(bytes, stop) ~= system.crc32(bytes:sub(at, stop - 1)) then
    return nil, "the file is damaged: its checksum does not match"
  elseif found ~= kind then
    return nil, ("expected a stored %s, got %s"):format(kind, errors.describe(found))
  elseif found_version > version then
    local reason = "it has version %d of its format, and this Vagary reads up to %d"
    return nil, reason:format(found_version, version)
  end
  return bytes:sub(start, stop - 1), stop + 4, found_version
end

--- Writes a value to a file.
---@param path string
---@param kind string such as "network"
---@param version integer
---@param value any
function framed_file.write(path, kind, version, value)
  files.write(path, framed_file.frame(kind, version, value_codec.encode(value, kind)), kind)
end

--- The value in a file and the version that wrote it; or nil and a message that names the file.
---@param path string
---@param kind string
---@param version integer the newest version that the caller reads
---@return any value
---@return integer|string version_or_message
function framed_file.read(path, kind, version)
  local bytes, message = files.read_input(path, nil, kind)
  if not bytes then
    return nil, message --[[@as string]]
  end
  local body, problem, found_version = framed_file.unframe(bytes, 1, kind, version)
  if not body then
    return nil, ("%s: %s"):format(path, problem)
  end
  local ok, value = pcall(value_codec.decode, body)
  if not ok then
    return nil, ("%s: cannot be read: %s"):format(path, value)
  end
  return value, found_version --[[@as integer]]
end

--- Where the next frame might start, from byte `at` on; past the end if nowhere.
---@param bytes string
---@param at integer
---@return integer
function framed_file.next_frame(bytes, at)
  return bytes:find(MAGIC, at, true) or #bytes + 1
end

--- Raises an error if a file is there that is none of ours, whole or cut off.
---@param path string
local function check_previous(path)
  local file <close> = files.kind(path) == "file" and io.open(files.expand(path), "rb") or nil
  local start = file and file:read(#MAGIC) or ""
  if start ~= MAGIC:sub(1, #start) and start:find("[^\0]") then -- a crash can leave zeros
    errors.raise("cannot write %s: the file there is not Vagary's; %s", path, files.advice)
  end
end

--- As `write`, but a good file that is already there is kept as PATH.previous.
---@param path string
---@param kind string
---@param version integer
---@param value any
function framed_file.write_checkpoint(path, kind, version, value)
  local bytes = framed_file.frame(kind, version, value_codec.encode(value, kind))
  local before = files.kind(path) == "file" and files.read(path)
  if before and framed_file.unframe(before, 1, kind, version) then
    check_previous(path .. ".previous")
    files.write(path .. ".previous", before, kind)
  end
  files.write(path, bytes, kind)
end

--- The value in a checkpoint; or that in the one before it, with a message that says so.
---@param path string
---@param kind string
---@param version integer
---@return any value
---@return string? message
function framed_file.read_checkpoint(path, kind, version)
  local value, message = framed_file.read(path, kind, version)
  if value ~= nil then
    return value
  end
  local previous = files.kind(path) and framed_file.read(path .. ".previous", kind, version) or nil
  return previous, message .. (previous and ("; using %s.previous"):format(path) or "")
end

return framed_file
