-- Users' text files, however their editor saved them. Every reader of text starts here.
local files = require "vagary.storage.files"
local text_faults = require "vagary.storage.text_faults"

local text = {}

--- The largest text file that is read.
text.max_size = 1 << 26

---@param bytes string
---@param unit string the `string.unpack` format of one code unit
---@return string?
local function from_wide(bytes, unit)
  local size, characters, at = unit:packsize(), {}, 1
  if #bytes % size ~= 0 then
    return nil
  end
  while at <= #bytes do
    local code
    code, at = unit:unpack(bytes, at)
    local low = code >= 0xD800 and code < 0xDC00 and at <= #bytes and unit:unpack(bytes, at)
    if low and low >= 0xDC00 and low < 0xE000 then
      code, at = 0x10000 + (code - 0xD800 << 10) + low - 0xDC00, at + size
    end
    if code > 0x10FFFF then
      return nil
    end
    characters[#characters + 1] = utf8.char(code)
  end
  return table.concat(characters)
end

-- How a wide encoding starts: with its byte-order mark, or with two ASCII characters.
local WIDE = {
  { "^\255\254\0\0", "<I4" },
  { "^\0\0\254\255", ">I4" },
  { "^\255\254", "<I2" },
  { "^\254\255", ">I2" },
  { "^[\1-\127]\0[\1-\127]\0", "<I2" },
  { "^\0[\1-\127]\0[\1-\127]", ">I2" },
}

--- Bytes in UTF-8, UTF-16 or UTF-32 as UTF-8, with no byte-order mark and "\n" ending lines.
---@param bytes string
---@param name string what to call the source in a message
---@return string? text
---@return string? message
function text.decode(bytes, name)
  local decoded = bytes ---@type string?
  for _, wide in ipairs(WIDE) do
    if bytes:find(wide[1]) then
      decoded = from_wide(bytes, wide[2])
      break
    end
  end
  if not decoded then
    return nil, name .. ": cut off or damaged UTF-16 or UTF-32 text"
  end
  decoded =
    decoded:gsub("^\239\187\191", ""):gsub("\26$", ""):gsub("\r?\r\n", "\n"):gsub("\r", "\n")
  local bad = select(2, utf8.len(decoded)) or decoded:find("\0", 1, true)
  if bad then
    local problem = "not UTF-8 or UTF-16 text; save the file as UTF-8"
    return nil, text_faults.at_byte(name, decoded, bad, problem)
  end
  return decoded
end

--- Any bytes as valid UTF-8, with U+FFFD in place of each byte that is not.
---@param bytes string
---@return string
function text.mended(bytes)
  local pieces, at = {}, 1
  repeat
    local _, bad = utf8.len(bytes, at)
    pieces[#pieces + 1] = bytes:sub(at, bad and bad - 1)
    at = bad and bad + 1
  until not bad
  return table.concat(pieces, "\u{FFFD}")
end

--- The text of a file, decoded as by `text.decode`.
---@param path string
---@return string? text
---@return string? message
function text.read(path)
  local bytes, message = files.read_input(path, text.max_size)
  if not bytes then
    return nil, message
  end
  return text.decode(bytes, path)
end

return text
