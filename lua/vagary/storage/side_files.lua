-- Files that go beside the one that was asked for, under names that the user did not choose. Such
-- a file may replace only one of ours. We know ours by a checksum at its end, which an editor
-- either drops or leaves wrong.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"

local side_files = {}

local LABEL = "Vagary checksum"

---@param digits string
---@return string
local function png_chunk(digits)
  local chunk = "tEXt" .. LABEL .. "\0" .. digits
  return (">I4"):pack(#chunk - 4) .. chunk .. (">I4"):pack(system.crc32(chunk))
end

---@param digits string
---@return string
local function xml_comment(digits)
  return ("<!-- %s %s -->\n"):format(LABEL, digits)
end

---@param digits string
---@return string
local function json_field(digits)
  return (',"%s":"%s"'):format(LABEL, digits)
end

-- By a file's first byte: how its checksum is written, and how many bytes come after that.
local FORMATS = {
  ["\137"] = { mark = png_chunk, tail = 12 },
  ["<"] = { mark = xml_comment, tail = 0 },
  ["{"] = { mark = json_field, tail = 2 },
}

--- A PNG file, an XML document or a line with a JSON object, with its checksum added.
---@param bytes string
---@return string
function side_files.signed(bytes)
  local format = FORMATS[bytes:sub(1, 1)]
  local body = bytes:sub(1, #bytes - format.tail)
  return body .. format.mark(("%08x"):format(system.crc32(body))) .. bytes:sub(#body + 1)
end

---@param bytes string
---@return boolean
local function is_signed(bytes)
  local format = FORMATS[bytes:sub(1, 1)]
  if not format then
    return false
  elseif format.mark ~= png_chunk then
    bytes = bytes:gsub("\r\n", "\n") -- as Git may check a file out
  end
  local body_size = #bytes - format.tail - #format.mark("00000000")
  local unsigned = bytes:sub(1, body_size) .. bytes:sub(#bytes - format.tail + 1)
  return body_size > 0 and side_files.signed(unsigned) == bytes
end

--- What is at a path: nothing; the same as `bytes`, signed or not; another file of ours; or a file
--- of the user's, which an input of this run always is.
---@param path string
---@param bytes? string unsigned
---@param is_ours? fun(found: string): any knows a file of ours that has no checksum
---@return "none"|"same"|"ours"|"theirs"
function side_files.state(path, bytes, is_ours)
  if not context.writes or not files.kind(path) then
    return "none"
  end
  local found = files.kind(path) == "file" and files.read(path)
  if not found then
    return "theirs"
  elseif bytes and (found == bytes or found == side_files.signed(bytes)) then
    return "same"
  elseif files.is_input(path) then
    return "theirs"
  elseif found:find(LABEL, 1, true) then
    return is_signed(found) and "ours" or "theirs"
  end
  return is_ours and is_ours(found) and "ours" or "theirs"
end

--- Raises an error if a file of the user's is in the way.
---@param path string
---@param is_ours? fun(found: string): any as for `state`
function side_files.check(path, is_ours)
  if side_files.state(path, nil, is_ours) == "theirs" then
    files.check_replaceable(path)
    local problem = "cannot write %s: the file there is not as Vagary wrote it; %s"
    errors.raise(problem, path, files.advice)
  end
end

return side_files
